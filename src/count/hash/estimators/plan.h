/* How large the cells and how many the rounds must be for a guarantee. docs/guarantees.md has the proofs. */
#ifndef RC_COUNT_HASH_ESTIMATORS_PLAN_H
#define RC_COUNT_HASH_ESTIMATORS_PLAN_H

#include <stddef.h>

typedef struct rc_plan {
    double threshold; /* a cell is small if it has fewer points */
    size_t rounds;    /* odd */
} rc_plan;

rc_plan rc_plan_hash(double epsilon, double delta);

/* The constants of Chakraborty, Meel and Vardi (IJCAI 2016). */
rc_plan rc_plan_approxmc(double epsilon, double delta);

/* The tolerance that a plan for `epsilon` has once its threshold is raised. */
double rc_plan_epsilon(double epsilon, double threshold, double larger);

#endif
