/* When to stop: at the k-th hit, with k over the trials as the estimate (Dagum, Karp, Luby and Ross, SIAM
 * J. Computing 2000). docs/guarantees.md proves these bounds for our tolerance, a factor 1 + epsilon. */
#ifndef RC_COUNT_SIMULATE_RULE_H
#define RC_COUNT_SIMULATE_RULE_H

#include <stdint.h>

/* The least k. Both leave room for rounding an estimate above k to a whole number. */
uint64_t rc_rule_hits(double epsilon, double delta);

/* The tolerance that k hits give, rounded up to two digits. */
double rc_rule_epsilon(uint64_t hits, double delta);

/* With probability 1 - delta the chance of a hit is above this, at all moments at once. */
double rc_rule_lower_bound(uint64_t hits, uint64_t trials, double delta);

#endif
