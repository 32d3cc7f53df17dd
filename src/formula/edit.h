/* Changing the constraint store. Each edit copies its arguments, declares the variables that it mentions
 * and raises the revision.
 *
 * An edit is a transaction, and transactions nest: the outermost counts as one revision. One that fails is
 * left open, and whoever catches the failure calls rc_formula_rollback, which allocates nothing. */
#ifndef RC_FORMULA_EDIT_H
#define RC_FORMULA_EDIT_H

#include "formula/source.h"

/* An empty formula. It goes with the pool. */
rc_formula *rc_formula_new(rc_pool *pool);

void rc_formula_begin(rc_formula *formula);
void rc_formula_commit(rc_formula *formula);

/* Takes back open transactions, innermost first, until `kept` are left. */
void rc_formula_rollback(rc_formula *formula, size_t kept);

void rc_formula_declare(rc_formula *formula, int32_t variables);

/* Fails with `unsupported` if the formula is in DNF, as every edit of clauses or XORs does. */
void rc_formula_refuse_dnf(const rc_formula *formula);

/* Clauses separated by 0; the last 0 is optional. */
void rc_formula_add(rc_formula *formula, const int32_t *literals, size_t size);
void rc_formula_add_xor(rc_formula *formula, const int32_t *literals, size_t size);

/* Takes back the newest copy of a clause, or fails with `absent`. */
void rc_formula_remove(rc_formula *formula, const int32_t *literals, size_t size);

/* NULL projects on all variables. */
void rc_formula_project(rc_formula *formula, const rc_ranges *variables);
void rc_formula_set_name(rc_formula *formula, int32_t variable, const char *name);
void rc_formula_set_weight(rc_formula *formula, int32_t literal, mpq_srcptr weight);

/* Replaces the formula. Constraints that it shares with the old one keep their ids. */
void rc_formula_load(rc_formula *formula, const rc_source *source);

/* Adds all that a source has, other than a projection. Its helpers lie after the declared variables. */
void rc_formula_extend(rc_formula *formula, const rc_source *source);

/* These three open or close scopes when the outermost transaction commits, and must be its only edit. */
void rc_formula_push(rc_formula *formula);
void rc_formula_pop(rc_formula *formula, size_t scopes);
void rc_formula_reset(rc_formula *formula);

/* For a restored session, which goes on counting where it was. */
void rc_formula_set_revision(rc_formula *formula, uint64_t revision);

/* A source that loads as the formula in force. Its names and weights come by rising variable, and are
 * borrowed until the next edit. */
void rc_formula_export(rc_pool *pool, const rc_formula *formula, rc_source *source);

/* The same without the constraints and the statements. */
void rc_formula_export_attributes(rc_pool *pool, const rc_formula *formula, rc_source *source);

/* Valid until the next edit. */
const rc_statements *rc_formula_statements(const rc_formula *formula);

#endif
