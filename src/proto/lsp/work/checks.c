/* Conflicts, dead variables and redundant constraints. Each claim rests on a solver's "unsatisfiable", never
 * on a count, so it is certain. When time runs out, the checks say less.
 *
 * Every constraint gets a new variable that switches it off, and a question assumes the others on. */
#include "base/stop.h"
#include "proto/line/options.h"
#include "proto/lsp/work/task.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_SWITCHES = 50000, MOST_SHOWN = 20, MOST_NAMED_LINES = 6 };

typedef enum verdict { UNKNOWN, SATISFIABLE, UNSATISFIABLE } verdict;

typedef struct checker {
    rc_task *task;
    const rc_layout *layout;
    recount_session *session;
    double deadline;
    int32_t first_switch; /* that of part 0; 0 if the constraints have none */
    rc_pool *last;        /* holds `answer` */
    const recount_value *answer;
} checker;

static void open_checker(checker *c, rc_task *task) {
    *c = (checker){.task = task, .layout = task->draft->layout};
    c->session = rc_preferences_session(task->scratch, &task->draft->preferences);
    recount_value **options = rc_result_slot(task->scratch);
    rc_require(c->session, recount_get(c->session, options));
    double timeout = rc_real_field(*options, "timeout");
    c->deadline = timeout > 0 ? rc_clock() + timeout : 0;
    rc_task_load(task, c->session, task->draft->content.bytes.items);
}

static verdict solve(checker *c, const int32_t *assumptions, size_t size) {
    if (rc_task_is_cancelled(c->task) || (c->deadline > 0 && rc_clock() > c->deadline))
        return UNKNOWN;
    rc_pool_free(c->last);
    c->last = rc_pool_new(c->task->scratch);
    recount_value **answer = rc_result_slot(c->last);
    rc_require(c->session,
               recount_solve(c->session, rc_task_query(c->task, c->last, assumptions, size), answer));
    c->answer = *answer;
    if (!rc_boolean_field(*answer, "complete"))
        return UNKNOWN;
    return rc_boolean_field(*answer, "satisfiable") ? SATISFIABLE : UNSATISFIABLE;
}

/* ---- Switches */

static int32_t switch_of(const checker *c, size_t part) { return c->first_switch + (int32_t)part; }

static void add_switched(checker *c, const rc_part *part, int32_t off, rc_i32s *literals) {
    for (size_t at = 0, size; at < part->size; at += size + 1) {
        for (size = 0; at + size < part->size && part->literals[at + size] != 0;)
            size++;
        rc_assign(c->task->scratch, *literals, part->literals + at, size);
        rc_push(c->task->scratch, *literals, off);
        rc_require(c->session, (part->kind == RC_PART_XOR ? recount_xor : recount_add)(
                                   c->session, literals->items, literals->size));
    }
}

/* A DIMACS file is nothing but its parts, and is built anew because an XOR cannot be removed. */
static bool install_switches(checker *c, bool with_tree) {
    size_t count = c->layout->parts.size;
    if (count == 0 || count > MOST_SWITCHES || c->layout->parts.items[0].kind == RC_PART_TERM)
        return false;
    c->first_switch = (int32_t)recount_size(c->session, RECOUNT_VARIABLES) + 1;
    bool anew = c->layout->language == RC_DIMACS;
    if (anew)
        rc_require(c->session, recount_reset(c->session));
    rc_require(c->session, recount_vars(c->session, switch_of(c, count - 1)));
    rc_i32s literals = {0};
    for (size_t i = 0; i < count; i++) {
        const rc_part *part = &c->layout->parts.items[i];
        if (part->kind == RC_PART_TREE && !with_tree)
            continue;
        if (!anew)
            rc_part_remove(c->session, part);
        add_switched(c, part, switch_of(c, i), &literals);
    }
    return true;
}

/* The switches that the last answer blames, as they were assumed and in that order. */
static void take_core(const checker *c, rc_i32s *core) {
    const recount_value *failed = recount_value_field(c->answer, "failed");
    core->size = 0;
    for (size_t i = 0; i < recount_value_size(failed); i++)
        if (recount_value_literals(failed)[i] <= -c->first_switch)
            rc_push(c->task->scratch, *core, recount_value_literals(failed)[i]);
}

static const rc_part *part_of(const checker *c, int32_t assumption) {
    return &c->layout->parts.items[-assumption - c->first_switch];
}

/* Relates a note to the parts of a core, but for `own`. Returns their lines in words, or NULL for none. */
static const char *relate(const checker *c, rc_note *note, const rc_i32s *core, const rc_part *own) {
    rc_pool *pool = c->task->pool;
    rc_extent *related = rc_new(pool, rc_extent, MOST_SHOWN);
    size_t count = 0, lines = 0, last_line = 0;
    const char *list = "", *last = NULL;
    for (size_t i = 0; i < core->size; i++) {
        const rc_part *part = part_of(c, core->items[i]);
        size_t line = rc_content_line_at(&c->task->draft->content, part->extent.start) + 1;
        if (part != own && count < MOST_SHOWN)
            related[count++] = part->extent;
        if (part == own || line == last_line || ++lines > MOST_NAMED_LINES)
            continue;
        if (last)
            list = rc_format(pool, "%s%s%s", list, *list ? ", " : "", last);
        last = rc_format(pool, "%zu", last_line = line);
    }
    note->related = related;
    note->related_count = count;
    if (lines > MOST_NAMED_LINES)
        return rc_format(pool, "lines %s, %s and %zu more", list, last, lines - MOST_NAMED_LINES);
    return lines > 1 ? rc_format(pool, "lines %s and %s", list, last)
           : last    ? rc_format(pool, "line %s", last)
                     : NULL;
}

/* ---- Conflicts */

/* Tries the core without each member in turn. One that was needed is in every smaller core too, and cores
 * keep their order, so those before `i` stay where they are. */
static void shrink(checker *c, rc_i32s *core) {
    rc_i32s rest = {0};
    for (size_t i = 0; i < core->size;) {
        rc_assign(c->task->scratch, rest, core->items, i);
        rc_append(c->task->scratch, rest, core->items + i + 1, core->size - i - 1);
        verdict result = solve(c, rest.items, rest.size);
        if (result == UNKNOWN)
            return;
        if (result == UNSATISFIABLE)
            take_core(c, core);
        else
            i++;
    }
}

static void find_conflict(checker *c, rc_i32s *core) {
    if (!install_switches(c, true))
        return;
    rc_i32s all = {0};
    for (size_t i = 0; i < c->layout->parts.size; i++)
        rc_push(c->task->scratch, all, -switch_of(c, i));
    if (solve(c, all.items, all.size) != UNSATISFIABLE)
        return;
    take_core(c, core);
    shrink(c, core);
}

/* The feature tree is taken as given, so its parts are named but not marked. */
static void report_conflict(checker *c) {
    rc_task *task = c->task;
    rc_i32s core = {0};
    find_conflict(c, &core);
    rc_note note = {.extent = c->layout->header, .severity = RC_SEVERITY_ERROR, .code = "conflict"};
    for (size_t i = core.size; i-- > 0 && task->notes.size < MOST_SHOWN;) {
        const rc_part *part = part_of(c, core.items[i]);
        if (part->kind == RC_PART_TREE)
            continue;
        const char *others = relate(c, &note, &core, part);
        note.extent = part->extent;
        note.message = others ? rc_format(task->pool, "No solutions: this conflicts with %s.", others)
                              : "No solutions: this can never hold.";
        rc_push(task->pool, task->notes, note);
    }
    if (task->notes.size > 0)
        return;
    const char *lines = relate(c, &note, &core, NULL);
    note.message = lines ? rc_format(task->pool, "No solutions, because of %s.", lines) : "No solutions.";
    rc_push(task->pool, task->notes, note);
}

/* ---- Dead variables */

static void mark_alive(const checker *c, bool *alive) {
    const recount_value *model = recount_value_field(c->answer, "model");
    const int32_t *literals = recount_value_literals(model);
    for (size_t i = 0, size = recount_value_size(model); i < size; i++)
        if (literals[i] > 0)
            alive[literals[i]] = true;
}

static void report_dead(checker *c) {
    rc_task *task = c->task;
    size_t variables = recount_size(c->session, RECOUNT_VARIABLES);
    bool *alive = rc_new(task->scratch, bool, variables + 1);
    mark_alive(c, alive);
    for (size_t i = 0; i < c->layout->mentions.size; i++) {
        const rc_mention *named = &c->layout->mentions.items[i];
        if (!named->declaration || named->width != 1 || !named->name || (size_t)named->variable > variables ||
            alive[named->variable])
            continue;
        verdict result = solve(c, &named->variable, 1);
        if (result == UNKNOWN)
            return;
        if (result == SATISFIABLE) {
            mark_alive(c, alive);
            continue;
        }
        const char *message =
            c->layout->language == RC_UVL
                ? rc_format(task->pool, "Dead feature: no solution has %s.", named->name)
                : rc_format(task->pool, "Dead variable: %s is true in no solution.", named->name);
        rc_note note = {
            .extent = named->extent, .severity = RC_SEVERITY_WARNING, .code = "dead", .message = message};
        rc_push(task->pool, task->notes, note);
    }
}

void rc_work_check_solutions(rc_task *task) {
    checker c;
    open_checker(&c, task);
    verdict result = solve(&c, NULL, 0);
    task->finished = result != SATISFIABLE;
    if (result == UNSATISFIABLE)
        report_conflict(&c);
    if (result == SATISFIABLE && task->draft->preferences.dead && c.layout->mentions.size > 0)
        report_dead(&c);
}

/* ---- Redundancy */

/* Whether the parts that are on leave room to violate this one. `reasons` collects those that do not. */
static verdict can_violate(checker *c, size_t index, rc_i32s *on, bool *reasons) {
    const rc_part *part = &c->layout->parts.items[index];
    size_t others = on->size;
    verdict result = UNSATISFIABLE;
    for (size_t at = 0; at < part->size && result == UNSATISFIABLE; at++, on->size = others) {
        if (part->kind == RC_PART_XOR) {
            rc_push(c->task->scratch, *on, switch_of(c, index));
            at = part->size;
        }
        for (; at < part->size && part->literals[at] != 0; at++)
            rc_push(c->task->scratch, *on, -part->literals[at]);
        result = solve(c, on->items, on->size);
        rc_i32s core = {0};
        if (result == UNSATISFIABLE)
            take_core(c, &core);
        for (size_t i = 0; i < core.size; i++)
            reasons[-core.items[i] - c->first_switch] = true;
        rc_release(core);
    }
    return result;
}

static void report_redundant(checker *c, const rc_part *part, const bool *reasons) {
    rc_task *task = c->task;
    rc_i32s core = {0};
    for (size_t i = 0; i < c->layout->parts.size; i++)
        if (reasons[i])
            rc_push(task->scratch, core, -switch_of(c, i));
    rc_note note = {.extent = part->extent, .severity = RC_SEVERITY_HINT, .code = "redundant"};
    const char *lines = relate(c, &note, &core, NULL);
    bool tree = c->layout->language == RC_UVL;
    note.message = lines  ? rc_format(task->pool, "Redundant: this follows from %s%s.", lines,
                                     tree ? ", given the feature tree" : "")
                   : tree ? "Redundant: this follows from the feature tree."
                          : "Redundant: this always holds.";
    rc_push(task->pool, task->notes, note);
    rc_release(core);
}

/* From the last to the first, and a redundant one stays off, so that all of them can be deleted together. */
void rc_work_check_redundancy(rc_task *task) {
    checker c;
    open_checker(&c, task);
    task->finished = true;
    if (!install_switches(&c, false))
        return;
    size_t count = c.layout->parts.size;
    bool *reasons = rc_new(task->scratch, bool, count);
    rc_i32s on = {0};
    for (size_t i = 0; i < count; i++)
        if (c.layout->parts.items[i].kind != RC_PART_TREE)
            rc_push(task->scratch, on, -switch_of(&c, i));
    for (size_t i = on.size; i-- > 0;) {
        int32_t own = on.items[i];
        on.items[i] = rc_last(on);
        on.size--;
        memset(reasons, 0, count * sizeof *reasons);
        verdict result = can_violate(&c, (size_t)(-own - c.first_switch), &on, reasons);
        if (result == UNKNOWN)
            return;
        if (result == UNSATISFIABLE)
            report_redundant(&c, part_of(&c, own), reasons);
        else
            rc_push(task->scratch, on, own);
    }
}
