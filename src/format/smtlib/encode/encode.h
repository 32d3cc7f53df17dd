/* From a script's terms to the variables and clauses of its reading's source. */
#ifndef RC_FORMAT_SMTLIB_ENCODE_ENCODE_H
#define RC_FORMAT_SMTLIB_ENCODE_ENCODE_H

#include "format/smtlib/script.h"

/* ---- blast.c */

/* The bits of a term that is no array; a Bool has one. Valid until the next term is encoded. */
rc_word rc_smt_encode(rc_smt_script *script, rc_term term);

/* The same, but it leaves the equations of arrays that it meets to rc_smt_spell_out_equations. */
rc_word rc_smt_blast(rc_smt_script *script, rc_term term);

/* The bits of a term that has been encoded. */
rc_word rc_smt_word_of(const rc_smt_script *script, rc_term term);

/* `word` must lie outside the encoding. */
void rc_smt_keep_word(rc_smt_script *script, rc_term term, rc_word word);

/* ---- variables.c */

#define RC_SMT_UNCLEAR \
    "an array is read at a symbolic index, or compared, so it is unclear which of its elements count; give " \
    "a projection"

/* Gives variables to the constants, and then to the elements of arrays, that have none yet. */
void rc_smt_declare_constants(rc_smt_script *script);

/* Variables that are counted, for a read at a value. */
void rc_smt_declare_element(rc_smt_script *script, rc_term read);

/* Variables that are not counted, although the others do not determine them. So a count needs a projection.
 */
void rc_smt_declare_unknown(rc_smt_script *script, rc_term term);
void rc_smt_demand_projection(rc_smt_script *script);

/* The declaration of a term that is a variable, or NULL. */
const rc_smt_binding *rc_smt_declaration_of(const rc_smt_script *script, rc_term variable);

/* ---- arrays.c */

/* Steps of rc_smt_blast. The index of the read has been encoded. */
void rc_smt_blast_read(rc_smt_script *script, rc_term read);
void rc_smt_blast_equation(rc_smt_script *script, rc_term equation);

void rc_smt_spell_out_equations(rc_smt_script *script);

/* Requires that two arrays are equal, by making the first stand for the second. False if that is not
 * possible. */
bool rc_smt_define_array(rc_smt_script *script, rc_term variable, rc_term array);

/* ---- substitute.c */

/* Requires a Bool, and uses its equations to simplify it and the terms that come later. The clauses of those
 * then depend on these, so it is not for a text whose outline promises that any one assertion can be removed.
 */
void rc_smt_require_and_substitute(rc_smt_script *script, rc_term term);

/* A term that has the same value in every solution. */
rc_term rc_smt_simplify(rc_smt_script *script, rc_term term);

/* ---- measure.c */

/* The reads at values of an array variable, by rising index. Fails if it is not clear that they are all that
 * is read of it. */
rc_u32s rc_smt_elements_of(rc_smt_script *script, rc_term array);

/* Projects the source on the variables that hold the values of these terms. */
void rc_smt_project(rc_smt_script *script, const rc_term *terms, size_t count);

/* Gives the source the weights, unless it has had them. */
void rc_smt_encode_weights(rc_smt_script *script);

#endif
