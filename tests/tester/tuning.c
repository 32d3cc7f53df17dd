#include "tester/tuning.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

typedef enum style { DEFAULTS, LEAST, LOW, MIXED, FEW_CHANGED } style;

static uint64_t log_uniform(rc_random *random, uint64_t least, uint64_t most) {
    double low = (double)least + 1;
    double value = low * pow(((double)most + 2) / low, rc_random_real(random)) - 1;
    if (value >= (double)most)
        return most;
    return value <= (double)least ? least : (uint64_t)value;
}

static uint64_t draw_row(rc_random *random, const rc_tuning_row *row, style kind) {
    if (kind == DEFAULTS || (kind == FEW_CHANGED && rc_random_below(random, 4) > 0))
        return row->preset;
    if (kind == LEAST || rc_random_below(random, kind == LOW ? 2 : 4) == 0)
        return row->least;
    if (kind == LOW)
        return log_uniform(random, row->least, row->preset);
    uint64_t choices[] = {row->most, row->preset, log_uniform(random, row->least, row->most)};
    return choices[rc_random_below(random, 3)];
}

/* The direct search answers a small formula before a preprocessed one can, unless all of these are least. */
static bool holds_back_stand_in(const rc_tuning_row *row) {
    static const char *const names[] = {
        "direct_lead",  "direct_lead_per_literal", "direct_share_percent",
        "owed_percent", "even_share_percent",      "preprocessing_gain_percent",
        "patience"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++)
        if (strcmp(row->name, names[i]) == 0)
            return true;
    return false;
}

/* The later choices of `auto` are reached only if the exact engine and simulation both stand back. */
static void favour_later_estimators(tuning *drawn, bool parts) {
    static const struct {
        const char *name;
        bool most, for_parts;
    } rows[] = {{"exact_lead", false, false},
                {"exact_lead_per_literal", false, false},
                {"least_exact_lead", false, false},
                {"cheap_exact_ticks", false, false},
                {"exactness_ticks", false, false},
                {"sparse_share_percent", false, false},
                {"dense_share_percent", false, false},
                {"weighted_share_percent", false, false},
                {"hash_lead", true, false},
                {"exhaustive_trials", false, false},
                {"exhaustive_ticks", false, false},
                {"simulation_blocks", false, false},
                {"simulation_factor", false, false},
                {"simulation_hits", true, false},
                {"importance_after", false, false},
                {"importance_percent", true, false},
                {"least_importance_bits", false, false},
                {"points_per_pilot", false, false},
                {"constraint_percent", true, true},
                {"few_constraints", true, true},
                {"unrolled_steps", false, true},
                {"decay_bits", false, true}};
    for (size_t i = 0; i < RC_TUNING_ROWS; i++)
        for (size_t j = 0; j < sizeof rows / sizeof *rows; j++)
            if (strcmp(rc_tuning_rows[i].name, rows[j].name) == 0 && (parts || !rows[j].for_parts))
                drawn->values[i] = rows[j].most ? rc_tuning_rows[i].most : rc_tuning_rows[i].least;
}

tuning tuning_draw(rc_random *random) {
    static const style styles[] = {DEFAULTS, LEAST, LOW, LOW, LOW, MIXED, MIXED, FEW_CHANGED};
    style kind = styles[rc_random_below(random, sizeof styles / sizeof *styles)];
    /* A stream of its own keeps the rest of a seed's script the same when the table gains a row. */
    rc_random rows = rc_random_new(rc_random_word(random));
    tuning drawn;
    for (size_t i = 0; i < RC_TUNING_ROWS; i++)
        drawn.values[i] = draw_row(&rows, &rc_tuning_rows[i], kind);
    if (kind != DEFAULTS && rc_random_below(&rows, 4) == 0)
        for (size_t i = 0; i < RC_TUNING_ROWS; i++)
            if (holds_back_stand_in(&rc_tuning_rows[i]))
                drawn.values[i] = rc_tuning_rows[i].least;
    if (kind != DEFAULTS && rc_random_below(&rows, 3) == 0)
        favour_later_estimators(&drawn, rc_random_below(&rows, 3) > 0);
    return drawn;
}

recount_status tuning_apply(const tuning *drawn, recount_session *session) {
    recount_status status = RECOUNT_OK;
    for (size_t i = 0; i < RC_TUNING_ROWS && status == RECOUNT_OK; i++) {
        char key[96];
        char value[24];
        snprintf(key, sizeof key, "tune.%s", rc_tuning_rows[i].name);
        snprintf(value, sizeof value, "%" PRIu64, drawn->values[i]);
        if (drawn->values[i] != rc_tuning_rows[i].preset)
            status = recount_set(session, key, value);
    }
    return status;
}

void tuning_print(FILE *stream, const tuning *drawn) {
    for (size_t i = 0; i < RC_TUNING_ROWS; i++)
        if (drawn->values[i] != rc_tuning_rows[i].preset)
            fprintf(stream, "set tune.%s %" PRIu64 "\n", rc_tuning_rows[i].name, drawn->values[i]);
}

static bool restore_defaults(tuning *drawn, size_t first, size_t count) {
    bool changed = false;
    for (size_t i = first; i < first + count && i < RC_TUNING_ROWS; i++) {
        changed = changed || drawn->values[i] != rc_tuning_rows[i].preset;
        drawn->values[i] = rc_tuning_rows[i].preset;
    }
    return changed;
}

void tuning_shrink(shrinker *state, tuning *drawn) {
    for (size_t run = RC_TUNING_ROWS; run > 0; run /= 2)
        for (size_t first = 0; first < RC_TUNING_ROWS; first += run)
            if (restore_defaults(drawn, first, run))
                shrink_judge(state);
}
