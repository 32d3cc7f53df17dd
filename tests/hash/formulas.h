/* Formulas whose counts have a closed form, and short ways to ask about them. */
#ifndef TESTS_HASH_FORMULAS_H
#define TESTS_HASH_FORMULAS_H

#include "session/harness.h"

/* The clauses 1 2 3, 4 5 6, ..., which have 7^count solutions. */
void add_triples(bench *test, int32_t count);

/* Variables 1..count with no two neighbours false: Fibonacci number count + 2 of solutions. */
void add_chain(bench *test, int32_t count);
double chain_solutions(int32_t count);

/* A random formula of three-literal clauses. */
void add_random_clauses(bench *test, int32_t variables, int clauses, uint64_t seed);

/* A new query with options given as "key=value key=value". */
recount_query *query_with(bench *test, const char *options);

/* Count with the bench's query, or with a new one; the reply is the bench's result. */
double count_now(bench *test);
double count_with(bench *test, const char *options);

double stat_of(const bench *test, const char *key);
bool is_within(double estimate, double truth, double epsilon);

#endif
