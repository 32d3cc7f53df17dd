#ifndef RC_SAT_VERDICT_H
#define RC_SAT_VERDICT_H

typedef enum rc_verdict { RC_UNDECIDED, RC_SATISFIABLE, RC_UNSATISFIABLE } rc_verdict;

#endif
