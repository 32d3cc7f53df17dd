/* Every threshold that steers the solver, the preparation, the engines and the portfolio.
 *
 * No answer's correctness may depend on a row: the testers draw each from its range, so that small formulas
 * take the paths of hard ones. `set tune.NAME VALUE` changes a row, to replay what they find. The rows are
 * no part of the interface; they come and go between releases, and a journal does not keep them. */
#ifndef RC_BASE_TUNING_H
#define RC_BASE_TUNING_H

#include <stddef.h>
#include <stdint.h>

/* Name, default, least, most. */
#define RC_TUNING(X) \
    /* The work counter. */ \
    X(poll_ticks, 32768, 16, 1 << 20) \
    X(slice_ticks, 80000, 64, 1 << 20)           /* of a search in which nothing else can happen */ \
    X(longest_slice, 16000000, 1 << 20, 1 << 25) /* of workers side by side */ \
    X(solo_ticks, 400000, 0, 1 << 22)            /* before a second thread is worth starting */ \
    /* The solver. */ \
    X(decay_permille, 53, 10, 250) /* by which the weight of a conflict grows */ \
    X(component_decay_permille, 30, 10, 250) \
    X(minimise_depth, 200, 0, 1000) \
    X(longest_backjump, 100, 0, 1 << 20) /* in levels */ \
    X(tier1_glue, 2, 0, 4) \
    X(tier2_glue, 6, 1, 12) \
    X(reduce_interval, 1000, 1, 10000) /* in conflicts */ \
    X(reduce_percent, 75, 10, 100) \
    X(focused_restart, 50, 1, 200) /* the fewest conflicts between two */ \
    X(restart_margin_percent, 115, 50, 150) \
    X(stable_restart, 512, 1, 4096) \
    X(component_restart, 64, 1, 512) \
    X(mode_conflicts, 2000, 1, 1 << 30) \
    X(rephase_conflicts, 1000, 1, 1 << 30) \
    X(largest_matrix, 1 << 22, 48, 1 << 26) /* in bits */ \
    /* The working formula. */ \
    X(tolerated_garbage, 4096, 0, 1 << 16) \
    X(small_edit, 32, 0, 256) /* in constraints */ \
    X(few_free_variables, 64, 0, 256) \
    X(scopes_considered, 64, 0, 128) \
    X(few_scoped_constraints, 64, 0, 256) \
    X(longest_clause, 4096, 2, 1 << 14) /* that is not cut up */ \
    /* Preparation. */ \
    X(equivalence_passes, 4, 0, 8) \
    X(worthwhile_divisor, 64, 1, 256) \
    X(elimination_rounds, 6, 0, 12) \
    X(elimination_pairs, 400, 0, 2000) \
    X(longest_resolvent, 16, 1, 64) \
    X(subsumption_occurrences, 200, 0, 1000) \
    X(eliminate_after_per_literal, 60, 0, 1000) /* ticks of search */ \
    X(gate_ticks_per_literal, 150, 0, 1000) \
    X(definability_conflicts, 500, 0, 5000) \
    X(simplify_per_literal, 100, 0, 1000) /* ticks */ \
    X(simplify_growth, 4, 2, 8) \
    X(simplifier_rounds, 3, 1, 6) \
    X(longest_vivified, 200, 3, 1000) \
    /* Preprocessing for an exact count. */ \
    X(direct_lead, 10000000, 0, 1 << 24) \
    X(direct_lead_per_literal, 100, 0, 1000) \
    X(unprojected_lead_per_literal, 1000, 0, 2000) \
    X(narrow_width, 26, 0, 32) /* up to which a search is expected to end within: */ \
    X(narrow_ticks, 200000000, 0, 1 << 28) \
    X(owed_percent, 100, 0, 400)             /* of what outdated stand-ins took: adds to that lead */ \
    X(direct_share_percent, 15, 1, 400)      /* of the stand-in's work */ \
    X(even_share_percent, 70, 1, 400)        /* the same until that is known to be much smaller */ \
    X(preprocessing_gain_percent, 12, 0, 50) /* of the variables */ \
    X(elimination_growth, 32, 0, 64)         /* in clauses, for one variable */ \
    X(completing_clauses, 16, 0, 64) \
    X(largest_linear_system, 1 << 24, 0, 1 << 26) /* in bits */ \
    X(probing_ticks, 10000000, 0, 1 << 24) \
    X(probing_per_literal, 2000, 0, 10000) \
    X(most_probing_ticks, 150000000, 0, 1 << 28) \
    X(sparsifying_conflicts, 300, 0, 2000) \
    X(probing_conflicts, 2000, 0, 10000) \
    /* The exact engine. */ \
    X(first_search_per_literal, 70, 0, 1000) /* ticks */ \
    X(first_search_ticks, 100000, 0, 1 << 20) \
    X(search_turn_percent, 200, 10, 400) /* of all ticks before it */ \
    X(sequential_turn_percent, 50, 10, 400) \
    X(order_trial_growth, 4, 1, 8) \
    X(order_turn_percent, 12, 0, 50) \
    X(greedy_tries, 6, 1, 16) \
    X(widest_annealed, 100, 0, 200) \
    X(first_sweeps, 8, 1, 128) \
    X(order_gain_tenths, 15, 1, 50) /* of a bit, which pays for a new start */ \
    X(defining_order_cost, 20, 0, 64) \
    X(defining_percent, 75, 0, 100) \
    X(team_ticks, 10000000, 0, 1 << 24) /* before a second thread joins */ \
    X(shortest_round, 100000, 16, 1 << 17) \
    X(longest_round, 2000000, 64, 1 << 21) \
    X(activity_weight, 10, 0, 100) \
    X(decisions_per_conflict, 20, 0, 1 << 20) /* beyond which that weight falls */ \
    X(depth_weight, 100, 0, 1000) \
    X(many_neighbours, 64, 0, 256) \
    X(largest_satellite_tree, 64, 0, 128) \
    X(hopeless_fill, 4000, 0, 20000) \
    X(longest_clique, 100, 2, 400) \
    X(thin_tree_depth, 16, 0, 64) \
    X(banded_gate_percent, 50, 0, 100) \
    X(bands, 6, 1, 16) \
    X(clauses_per_stray, 50, 1, 200) \
    X(few_foreign_clauses, 64, 0, 256) \
    X(few_removed, 4, 0, 16) \
    X(redundancy_percent, 12, 0, 400) /* of the last search */ \
    X(absent_clauses, 8, 0, 32) \
    X(conjoined_clauses, 256, 0, 1024) \
    X(longest_conjoined, 32, 2, 64) \
    X(conjoining_percent, 50, 0, 400) \
    X(conjoining_ticks, 20000, 1, 1 << 18) \
    X(kept_roots, 8, 1, 16) \
    X(uncollected_bytes, 1 << 20, 0, 1 << 22) \
    X(search_collection_bytes, INT64_C(1) << 40, 4096, INT64_C(1) << 40) \
    X(collected_per_step, 64, 1, 256) \
    /* Splitting into cubes. */ \
    X(cube_candidates, 200, 1, 1000) \
    X(cube_ticks, 20000000, 0, 1 << 26) /* for one decision's decomposition, and again for its solver */ \
    /* Hashing. */ \
    X(pilot_ticks, 200000, 64, 1 << 22) \
    X(pilot_per_literal, 8, 0, 64) \
    X(points_per_pilot, 25, 1, 200) \
    X(close_points, 256, 0, 2000) /* that `auto` takes unasked, within so many ticks: */ \
    X(close_hash_ticks, 6000000, 0, 1 << 26) \
    X(later_points, 128, 0, 2000)   /* the most of those after an edit */ \
    X(listed_count_bits, 13, 0, 14) /* up to which it lists all, within so many ticks: */ \
    X(listed_count_ticks, 48000000, 0, 1 << 28) \
    X(support_slack, 4, 0, 8) /* in bits */ \
    X(few_joined, 12, 0, 64) \
    X(few_new_constraints, 1000, 0, 4000) \
    X(few_literals, 2000, 0, 8000) \
    X(large_count_bits, 16, 0, 32) \
    X(kept_supports, 4, 1, 4) \
    X(usual_frames, 12, 4, 32) \
    X(spare_levels, 2, 0, 4) \
    X(reloading_cost, 100, 0, 400) \
    X(cells_per_thread, 256, 1, 1024) \
    X(listed_levels, 7, 0, 12) \
    X(unpruned_points, 256, 0, 1024) \
    X(level_margin, 2, 0, 4) \
    X(first_gallop, 24, 1, 64) \
    X(gallop_precision, 3, 1, 8) \
    X(points_per_part, 128, 4, 1024) \
    X(spare_worth, 4, 0, 16) \
    X(cell_lemmas, 500, 0, 2000) \
    X(cms_guards, 500, 16, 2000) \
    X(cms_conflicts, 20000, 1, 1 << 17) \
    X(largest_direct_tilt, 32, 1, 64) \
    X(few_marginals, 2, 0, 16) \
    X(listed_points, 1 << 20, 0, 1 << 20) \
    /* Simulation. */ \
    X(exhaustive_trials, 2048, 1, 1 << 14) \
    X(exhaustive_ticks, 200000, 0, 1 << 20) \
    X(simulation_hits, 4, 1, 4096)   /* that the pilot needs */ \
    X(simulation_blocks, 32, 1, 128) /* that it gets, and as many again for so many inputs: */ \
    X(simulation_inputs, 64, 1, 256) \
    X(simulation_factor, 8, 1, 16) \
    X(close_hits, 2000, 0, 10000) /* that `auto` takes unasked, within so many ticks: */ \
    X(close_ticks, 400000, 0, 1 << 22) \
    X(kept_hit_words, 1 << 18, 0, 1 << 18) \
    /* Importance sampling. */ \
    X(importance_after, 4000000, 0, 1 << 22) /* ticks that hashing has alone, to find its support */ \
    X(importance_percent, 100, 1, 400) /* of its further ones, and then of an eighth of its forecast */ \
    X(first_bucket_width, 8, 2, 8) \
    X(bucket_width_step, 3, 1, 4) \
    X(last_bucket_width, 20, 2, 20) \
    X(most_bucket_ticks, 400000000, 0, 1 << 29) \
    X(most_importance_ticks, INT64_C(20000000000), 0, INT64_C(1) << 35) \
    X(least_pilot_trials, 32, 8, 256) \
    X(least_importance_bits, 12, 8, 16) \
    X(embedded_count_ticks, 1000000000, 0, \
      1 << 30) /* that hashing is taken to need for weights of a large tilt */ \
    /* Unrollings. */ \
    X(constraint_percent, 10, 0, 400) /* of the gates' clauses, in a formula that is mostly gates */ \
    X(few_constraints, 2, 0, 64) \
    X(growing_questions, 8, 0, 16) \
    X(unrolled_steps, 6, 0, 8) \
    X(screening_ticks, 40000000, 0, 1 << 26) \
    X(trend_steps, 3, 1, 8) \
    X(decay_bits, 4, 0, 6) \
    X(most_parts, 8, 1, 16) \
    X(unopposed_percent, 90, 0, 95) \
    X(kept_parts, 64, 1, 128) \
    /* The portfolio. */ \
    X(shortest_turn, 200000, 16, 1 << 20) \
    X(longest_turn, 16000000, 64, 1 << 25) \
    X(silent_ticks, 4000000, 0, 1 << 23) /* before the first report of progress */ \
    X(exact_lead, 1200000, 0, 1 << 22) \
    X(exact_lead_per_literal, 130, 0, 1000) \
    X(least_exact_lead, 160000, 0, 1 << 20) \
    X(sparse_share_percent, 25, 1, 400) \
    X(weighted_share_percent, 150, 1, 400) \
    X(early_share_percent, 15, 0, 100) /* of the sparse share, for so many ticks: */ \
    X(early_ticks, 200000000, 0, 1 << 28) \
    X(long_race_ticks, 300000000, 0, 1 << 29) \
    X(sight_factor, 3, 0, 16) /* an end is in sight within so many times the ticks so far */ \
    X(dense_share_percent, 400, 1, 1600) \
    X(density_exponent, 8, 1, 16) \
    X(long_row_factor, 4, 1, 16) \
    X(turn_percent, 12, 0, 100) \
    X(parallel_share_percent, 75, 0, 200) \
    X(long_row, 384, 1, 1024) \
    X(hash_lead, 400000, 0, 1 << 22) \
    X(hash_lead_per_literal, 27, 0, 1000) \
    X(dense_support_percent, 24, 1, 200) \
    X(cheap_exact_ticks, 6000000, 0, 1 << 23) \
    X(exactness_ticks, 80000000, 0, 1 << 27) \
    X(patience, 3, 0, 8) \
    X(least_patience, 800000, 0, 1 << 22) \
    X(longest_lead, 8000000, 0, 1 << 24) \
    X(least_arrears, 2000000, 0, 1 << 23) \
    X(arrears_divisor, 8, 1, 32) \
    X(remembered_answers, 64, 1, 128) \
    /* Weights. */ \
    X(rational_ticks, 200000, 0, 1 << 22) /* that an unrounded count may take unasked, and then */ \
    X(rational_percent, 50, 0, 400)       /* of what the query has spent */ \
    X(dnf_exact_lead, 2000000, 0, 1 << 22) \
    X(least_successes, 200, 0, 400) /* of Karp and Luby's trials: a typical error of 7% at most */ \
    /* Finding models. */ \
    X(solver_turn, 200000000, 64, 1 << 30) \
    X(solver_scopes, 256, 1, 1024) \
    X(cube_blockers, 128, 1, 1024) \
    X(listing_ticks, 400, 0, 1 << 14) /* that a solver needs for one solution */

typedef struct rc_tuning {
#define RC_TUNING_MEMBER(name, preset, least, most) uint64_t name;
    RC_TUNING(RC_TUNING_MEMBER)
#undef RC_TUNING_MEMBER
} rc_tuning;

typedef struct rc_tuning_row {
    const char *name;
    size_t offset;
    uint64_t preset, least, most;
} rc_tuning_row;

enum { RC_TUNING_ROWS = sizeof(rc_tuning) / sizeof(uint64_t) };

extern const rc_tuning_row rc_tuning_rows[RC_TUNING_ROWS];
extern const rc_tuning rc_default_tuning;

/* Fails with `option` for an unknown row or a value outside its range, and then changes nothing. */
void rc_tuning_set(rc_tuning *tuning, const char *name, const char *value);

#endif
