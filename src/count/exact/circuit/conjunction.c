#include "count/exact/circuit/conjunction.h"

typedef enum side { SATISFYING, FALSIFYING, WHOLE } side;

/* Sets of sides. */
enum { CAN_SATISFY = 1 << SATISFYING, CAN_FALSIFY = 1 << FALSIFYING, MIXED = CAN_SATISFY | CAN_FALSIFY };

enum { TICKS_PER_NODE = 10, TICKS_PER_STEP = 100 };

/* The nodes for the sides of a mixed node, or of a free variable of the clause. */
typedef struct cut {
    uint32_t nodes[WHOLE + 1];
    uint8_t wanted; /* sides */
} cut;

/* The phases go through the nodes downwards and upwards in turn. */
typedef enum phase { REACHING, CLASSIFYING, WANTING, COPYING } phase;

struct rc_conjunction {
    rc_pool *pool;
    rc_circuit *circuit;
    rc_ticks *ticks;
    uint32_t root, result;
    phase phase;
    size_t cursor;
    uint64_t *reached;
    uint8_t *sides;         /* by node */
    uint32_t *node_cuts;    /* by mixed node */
    uint32_t *literal_cuts; /* by literal of the clause: its cut plus 1; 0 for other literals */
    RC_VECTOR(cut) cuts;    /* those of the literals, and then by rising node */
    const rc_lit *clause;
    size_t clause_size;
    rc_u32s factors;        /* the cuts in one branch */
    rc_u32s buffer, helper; /* the words of a copy, and of a node below it */
};

static uint32_t add_node(rc_conjunction *work, uint32_t *words, size_t size) {
    return rc_circuit_add(work->circuit, (rc_list){words, words + size}, (rc_key){0}, work->ticks);
}

rc_conjunction *rc_conjunction_new(rc_pool *pool, rc_circuit *circuit, uint32_t root, rc_lits clause,
                                   uint32_t variables) {
    size_t nodes = (size_t)root + 1;
    rc_conjunction *work = rc_new(pool, rc_conjunction, 1);
    *work = (rc_conjunction){.pool = pool,
                             .circuit = circuit,
                             .root = root,
                             .result = RC_NONE,
                             .cursor = nodes,
                             .reached = rc_new(pool, uint64_t, rc_words_for(nodes)),
                             .sides = rc_new(pool, uint8_t, nodes),
                             .node_cuts = rc_new(pool, uint32_t, nodes),
                             .literal_cuts = rc_new(pool, uint32_t, 2 * (size_t)variables),
                             .clause = rc_duplicate(pool, clause.items, clause.size, sizeof(rc_lit)),
                             .clause_size = clause.size};
    rc_bit_set(work->reached, root);
    rc_resize(pool, work->cuts, clause.size);
    rc_reserve(pool, work->buffer, RC_BRANCH_HEAD);
    for (uint32_t i = 0; i < clause.size; i++)
        work->literal_cuts[clause.items[i]] = i + 1;
    return work;
}

/* Plus 1; 0 if the clause does not have the variable. */
static uint32_t variable_cut(const rc_conjunction *work, uint32_t variable) {
    return work->literal_cuts[rc_lit_of(variable, false)] | work->literal_cuts[rc_lit_of(variable, true)];
}

/* Every child has a solution, so a branch can satisfy if any factor can, and falsify if all can. */
static unsigned sides_of(const rc_conjunction *work, rc_branch branch) {
    uint32_t found = 0;
    for (const rc_lit *literal = branch.literals.begin; literal < branch.literals.end; literal++)
        found |= work->literal_cuts[*literal];
    if (found)
        return CAN_SATISFY;
    for (const uint32_t *variable = branch.free.begin; variable < branch.free.end; variable++)
        found |= variable_cut(work, *variable);
    unsigned any = found ? CAN_SATISFY : 0;
    unsigned all = CAN_FALSIFY;
    for (const uint32_t *child = branch.children.begin; child < branch.children.end; child++) {
        any |= work->sides[*child];
        all &= work->sides[*child];
    }
    return (any & CAN_SATISFY) | all;
}

static void classify(rc_conjunction *work, uint32_t node) {
    unsigned sides = 0;
    for (rc_list words = rc_circuit_words(work->circuit, node); words.begin < words.end;) {
        rc_branch branch = rc_branch_at(words.begin);
        sides |= sides_of(work, branch);
        words.begin = branch.children.end;
    }
    work->sides[node] = (uint8_t)sides;
    work->ticks->spent += TICKS_PER_NODE + work->circuit->nodes.items[node].word_count / 2;
    if (sides != MIXED)
        return;
    work->node_cuts[node] = (uint32_t)work->cuts.size;
    rc_push(work->pool, work->cuts,
            (cut){.nodes[WHOLE] = node, .wanted = node == work->root ? CAN_SATISFY : 0});
}

static void list_factors(rc_conjunction *work, rc_branch branch) {
    work->factors.size = 0;
    for (const uint32_t *variable = branch.free.begin; variable < branch.free.end; variable++)
        if (variable_cut(work, *variable) != 0)
            rc_push(work->pool, work->factors, variable_cut(work, *variable) - 1);
    for (const uint32_t *child = branch.children.begin; child < branch.children.end; child++)
        if (work->sides[*child] == MIXED)
            rc_push(work->pool, work->factors, work->node_cuts[*child]);
}

static cut *factor_at(const rc_conjunction *work, size_t index) {
    return &work->cuts.items[work->factors.items[index]];
}

/* A branch satisfies the clause at its first factor that does, so that also takes the other side of all
 * factors but the last. */
static void pass_wants_on(rc_conjunction *work, cut parent) {
    rc_list words = rc_circuit_words(work->circuit, parent.nodes[WHOLE]);
    work->ticks->spent += TICKS_PER_NODE + rc_list_size(words) / 2;
    while (words.begin < words.end) {
        rc_branch branch = rc_branch_at(words.begin);
        words.begin = branch.children.end;
        if (sides_of(work, branch) != MIXED)
            continue;
        list_factors(work, branch);
        for (size_t i = 0; i < work->factors.size; i++)
            factor_at(work, i)->wanted |= parent.wanted | (i + 1 < work->factors.size ? CAN_FALSIFY : 0);
    }
}

static void cut_literal(rc_conjunction *work, size_t index) {
    rc_lit literal = work->clause[index];
    uint32_t words[][RC_BRANCH_HEAD + 1] = {
        [SATISFYING] = {[RC_BRANCH_LITERALS] = 1, [RC_BRANCH_HEAD] = literal},
        [FALSIFYING] = {[RC_BRANCH_LITERALS] = 1, [RC_BRANCH_HEAD] = rc_lit_not(literal)},
        [WHOLE] = {[RC_BRANCH_FREE] = 1, [RC_BRANCH_HEAD] = rc_lit_variable(literal)}};
    for (side kept = SATISFYING; kept <= WHOLE; kept++)
        work->cuts.items[index].nodes[kept] = add_node(work, words[kept], RC_BRANCH_HEAD + 1);
}

/* A node over the variables of the factors, with their solutions in which some factor satisfies the clause:
 * either the first does, or it does not and one of the later ones does. */
static uint32_t join_factors(rc_conjunction *work) {
    uint32_t count = (uint32_t)work->factors.size;
    uint32_t later = factor_at(work, count - 1)->nodes[SATISFYING];
    for (uint32_t first = count - 1; first-- > 0;) {
        const uint32_t *nodes = factor_at(work, first)->nodes;
        uint32_t words[] = {0, 0, 2, nodes[FALSIFYING], later, 0, 0, count - first, nodes[SATISFYING]};
        rc_assign(work->pool, work->helper, words, RC_COUNT_OF(words));
        for (uint32_t i = first + 1; i < count; i++)
            rc_push(work->pool, work->helper, factor_at(work, i)->nodes[WHOLE]);
        later = add_node(work, work->helper.items, work->helper.size);
    }
    return later;
}

/* Copies all but the factors. Returns where the copy begins. */
static size_t buffer_rest(rc_conjunction *work, rc_branch branch) {
    rc_u32s *buffer = &work->buffer;
    size_t start = buffer->size;
    uint32_t head[RC_BRANCH_HEAD] = {[RC_BRANCH_LITERALS] = rc_list_size(branch.literals)};
    rc_append(work->pool, *buffer, head, RC_BRANCH_HEAD);
    rc_append(work->pool, *buffer, branch.literals.begin, rc_list_size(branch.literals));
    size_t first_free = buffer->size;
    for (const uint32_t *variable = branch.free.begin; variable < branch.free.end; variable++)
        if (variable_cut(work, *variable) == 0)
            rc_push(work->pool, *buffer, *variable);
    buffer->items[start + RC_BRANCH_FREE] = (uint32_t)(buffer->size - first_free);
    for (const uint32_t *child = branch.children.begin; child < branch.children.end; child++)
        if (work->sides[*child] != MIXED)
            rc_push(work->pool, *buffer, *child);
    return start;
}

/* Adds nodes, so `branch` is void afterwards. */
static void buffer_side(rc_conjunction *work, rc_branch branch, side kept) {
    rc_u32s *buffer = &work->buffer;
    list_factors(work, branch);
    size_t start = buffer_rest(work, branch);
    if (kept == SATISFYING)
        rc_push(work->pool, *buffer, join_factors(work));
    for (size_t i = 0; kept == FALSIFYING && i < work->factors.size; i++)
        rc_push(work->pool, *buffer, factor_at(work, i)->nodes[FALSIFYING]);
    const uint32_t *children = rc_branch_at(buffer->items + start).children.begin;
    buffer->items[start + RC_BRANCH_CHILDREN] = (uint32_t)(buffer->items + buffer->size - children);
}

static uint32_t copy_side(rc_conjunction *work, uint32_t node, side kept) {
    uint32_t size = work->circuit->nodes.items[node].word_count;
    work->buffer.size = 0;
    work->ticks->spent += size;
    for (size_t at = 0, length; at < size; at += length) {
        uint32_t *words = rc_circuit_words(work->circuit, node).begin + at;
        rc_branch branch = rc_branch_at(words);
        unsigned sides = sides_of(work, branch);
        length = (size_t)(branch.children.end - words);
        if (sides == MIXED)
            buffer_side(work, branch, kept);
        else if (sides == 1U << kept)
            rc_append(work->pool, work->buffer, words, length);
    }
    return add_node(work, work->buffer.items, work->buffer.size);
}

static void copy(rc_conjunction *work, size_t index) {
    cut *mixed = &work->cuts.items[index];
    if (index < work->clause_size) {
        cut_literal(work, index);
        return;
    }
    for (side kept = SATISFYING; kept < WHOLE; kept++)
        if (mixed->wanted >> kept & 1)
            mixed->nodes[kept] = copy_side(work, mixed->nodes[WHOLE], kept);
}

static void reach_next(rc_conjunction *work) {
    uint32_t node = (uint32_t)--work->cursor;
    if (rc_bit(work->reached, node)) {
        rc_circuit_mark_children(work->circuit, node, work->reached);
        work->ticks->spent += TICKS_PER_NODE;
    }
    work->phase = work->cursor == 0 ? CLASSIFYING : REACHING;
}

static void classify_next(rc_conjunction *work) {
    uint32_t node = (uint32_t)work->cursor++;
    if (rc_bit(work->reached, node))
        classify(work, node);
    if (node < work->root)
        return;
    work->cursor = work->cuts.size;
    work->phase = WANTING;
    if (work->sides[node] != MIXED)
        work->result = work->sides[node] == CAN_SATISFY ? node : add_node(work, work->buffer.items, 0);
}

static void want_next(rc_conjunction *work) {
    cut mixed = work->cuts.items[--work->cursor];
    if (mixed.wanted != 0 && work->cursor >= work->clause_size)
        pass_wants_on(work, mixed);
    work->phase = work->cursor == 0 ? COPYING : WANTING;
}

static void copy_next(rc_conjunction *work) {
    copy(work, work->cursor++);
    if (work->cursor == work->cuts.size)
        work->result = rc_last(work->cuts).nodes[SATISFYING];
}

uint32_t rc_conjunction_step(rc_conjunction *work, rc_ticks *ticks) {
    static void (*const steps[])(rc_conjunction *) = {
        [REACHING] = reach_next, [CLASSIFYING] = classify_next, [WANTING] = want_next, [COPYING] = copy_next};
    work->ticks = ticks;
    for (uint64_t end = ticks->spent + TICKS_PER_STEP; work->result == RC_NONE && ticks->spent < end;
         ticks->spent++)
        steps[work->phase](work);
    return work->result;
}
