/* From Z3's terms to gates. Z3's own bit-blaster is made for solving: its passes may drop or add variables in
 * ways that keep a formula satisfiable but change its count. */
#ifndef RC_FORMAT_SMTLIB_BLAST_H
#define RC_FORMAT_SMTLIB_BLAST_H

#include "format/logic/words.h"
#include "format/smtlib/script.h"
#include "format/smtlib/z3_library.h"

typedef struct rc_blaster {
    const rc_z3 *z3;
    const rc_smt_script *script;
    rc_gates gates;
    RC_VECTOR(rc_word) words; /* by the id of a term; of width 0 until it is blasted */
    RC_VECTOR(Z3_ast) pending;
    RC_VECTOR(rc_word) operands;
} rc_blaster;

/* The bits of a term; a Boolean has one. Fails with `unsupported` for anything beyond QF_BV. */
rc_word rc_blast(rc_blaster *blaster, Z3_ast term);

#endif
