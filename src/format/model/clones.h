/* Feature cardinalities. The official conversion of UVL (ConvertFeatureCardinality in java-fm-metamodel)
 * puts below a feature F with the cardinality [m..n] a choice of a number i from m to n, and below that i
 * copies of F's subtree. A constraint on features below F is replaced by one for each copy.
 *
 * Here the choices share their copies: F has the clones F[1] to F[n], of which the first i are selected.
 * The solutions correspond one to one, and there are n copies instead of about n^2 / 2.
 *
 * So a feature has one instance, which is a variable, for each choice of a clone of every cloned feature
 * above it. Those features are its scopes. F's own variable is followed by its clones, each with its
 * subtree, so the variable of an instance is that of the first plus a multiple of each scope's stride. */
#ifndef RC_FORMAT_MODEL_CLONES_H
#define RC_FORMAT_MODEL_CLONES_H

#include "format/model/model.h"

/* Gives every feature its variables, and these their names. Returns false after an error. */
bool rc_clones_lay_out(rc_model *model);

/* The variable of a feature in the present clones of its scopes. */
int32_t rc_instance_of(const rc_model *model, int32_t feature);

/* The variable of the present clone of a cloned feature; for any other, its instance. */
int32_t rc_clone_of(const rc_model *model, int32_t feature);

/* The scope that the children of a feature lie in, or 0. */
int32_t rc_scope_below(const rc_model *model, int32_t feature);

/* Appends `scope` and the scopes around it, as far as they come after the feature `outermost` and are not in
 * the list yet. */
void rc_scopes_add(const rc_model *model, rc_i32s *scopes, int32_t scope, int32_t outermost);

/* How many choices of one clone for each scope there are. */
double rc_scopes_choices(const rc_model *model, const rc_i32s *scopes);

/* Moves on to the next such choice. After the last it is back at the first, and returns false. */
bool rc_scopes_advance(const rc_model *model, const rc_i32s *scopes);

#endif
