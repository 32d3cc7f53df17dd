#include "count/exact/circuit/complement.h"

#include "base/error.h"

#include <assert.h>

/* What a node of the source has become, each over all its variables. */
typedef struct images {
    uint32_t copy, everything;
    uint32_t complement; /* RC_NONE if it is empty */
} images;

struct rc_complement {
    rc_pool *pool;
    const rc_circuit *source;
    rc_circuit *target;
    const uint32_t *renamed;
    uint32_t root;
    uint32_t unmarked, next; /* the nodes from the first on have marked their children */
    uint64_t *reached;
    images *nodes;
    bool *marks;
    rc_ticks *ticks;

    rc_u32s literals, free, children; /* of the branch that is being made */
    rc_u32s words;                    /* of the node */
};

/* The factors of a branch are its literals and then its children. */
typedef struct factors {
    rc_branch branch;
    size_t first, end;
    rc_lit decision; /* is passed over */
} factors;

/* The complement of some factors: a literal of the target, a node, or with neither nothing. */
typedef struct piece {
    rc_lit literal;
    uint32_t node;
} piece;

static const piece nothing = {RC_NONE, RC_NONE};

static bool is_nothing(piece part) { return part.literal == RC_NONE && part.node == RC_NONE; }

rc_complement *rc_complement_new(rc_pool *pool, const rc_circuit *source, uint32_t root, uint32_t variables,
                                 const uint32_t *renamed, rc_circuit *target) {
    rc_complement *self = rc_new(pool, rc_complement, 1);
    *self = (rc_complement){.pool = pool,
                            .source = source,
                            .target = target,
                            .renamed = renamed,
                            .root = root,
                            .unmarked = root + 1,
                            .reached = rc_new(pool, uint64_t, rc_words_for((size_t)root + 1)),
                            .nodes = rc_new(pool, images, (size_t)root + 1),
                            .marks = rc_new(pool, bool, 2 * (size_t)variables)};
    rc_bit_set(self->reached, root);
    rc_reserve(pool, self->words, RC_BRANCH_HEAD);
    return self;
}

/* ---- Making nodes */

static rc_lit renamed_literal(const rc_complement *self, rc_lit literal) {
    return rc_lit_of(self->renamed[rc_lit_variable(literal)], rc_lit_negated(literal));
}

static void put_free(rc_complement *self, rc_branch branch) {
    for (const uint32_t *variable = branch.free.begin; variable < branch.free.end; variable++)
        rc_push(self->pool, self->free, self->renamed[*variable]);
}

/* The factors as they are, or else all assignments of their variables. */
static void put_factors(rc_complement *self, factors some, bool as_they_are) {
    size_t literals = rc_list_size(some.branch.literals);
    for (size_t i = some.first; i < some.end; i++) {
        if (i >= literals) {
            const images *child = &self->nodes[some.branch.children.begin[i - literals]];
            rc_push(self->pool, self->children, as_they_are ? child->copy : child->everything);
        } else if (some.branch.literals.begin[i] != some.decision) {
            rc_lit literal = renamed_literal(self, some.branch.literals.begin[i]);
            if (as_they_are)
                rc_push(self->pool, self->literals, literal);
            else
                rc_push(self->pool, self->free, rc_lit_variable(literal));
        }
    }
}

static void put_piece(rc_complement *self, piece part) {
    if (part.literal != RC_NONE)
        rc_push(self->pool, self->literals, part.literal);
    else
        rc_push(self->pool, self->children, part.node);
}

static void end_branch(rc_complement *self) {
    rc_branch_append(self->pool, &self->words, &self->literals, &self->free, &self->children);
    self->literals.size = self->free.size = self->children.size = 0;
}

static uint32_t end_node(rc_complement *self) {
    rc_list words = {self->words.items, self->words.items + self->words.size};
    self->words.size = 0;
    return words.begin == words.end ? RC_NONE : rc_circuit_add(self->target, words, (rc_key){0}, self->ticks);
}

/* ---- Complements */

static factors factors_of(rc_branch branch, rc_lit decision) {
    return (factors){branch, 0, rc_list_size(branch.literals) + rc_list_size(branch.children), decision};
}

static piece complement_factor(const rc_complement *self, factors one) {
    size_t literals = rc_list_size(one.branch.literals);
    if (one.first >= literals)
        return (piece){RC_NONE, self->nodes[one.branch.children.begin[one.first - literals]].complement};
    rc_lit literal = one.branch.literals.begin[one.first];
    return literal == one.decision ? nothing : (piece){rc_lit_not(renamed_literal(self, literal)), RC_NONE};
}

/* The recursion is as deep as the logarithm of their number. */
static piece complement_factors(rc_complement *self, factors some) {
    if (some.end - some.first < 2)
        return some.end == some.first ? nothing : complement_factor(self, some);
    factors left = some;
    factors right = some;
    left.end = right.first = some.first + (some.end - some.first) / 2;
    piece not_left = complement_factors(self, left);
    piece not_right = complement_factors(self, right);
    if (!is_nothing(not_left)) {
        put_piece(self, not_left);
        put_factors(self, right, false);
        end_branch(self);
    }
    if (!is_nothing(not_right)) {
        put_factors(self, left, true);
        put_piece(self, not_right);
        end_branch(self);
    }
    return (piece){RC_NONE, end_node(self)};
}

static uint32_t complement_branches(rc_complement *self, const rc_branch *live, size_t count) {
    rc_lit decisions[] = {RC_NONE, RC_NONE};
    if (count == 2) {
        decisions[0] = rc_branches_decision(live[0], live[1], self->marks);
        if (decisions[0] == RC_NONE)
            rc_fail(RECOUNT_ERROR_UNSUPPORTED, "the circuit has a node that decides no variable");
        decisions[1] = rc_lit_not(decisions[0]);
    }
    piece rests[2];
    for (size_t i = 0; i < count; i++)
        rests[i] = complement_factors(self, factors_of(live[i], decisions[i]));
    for (size_t i = 0; i < count; i++) {
        if (is_nothing(rests[i]))
            continue;
        if (decisions[i] != RC_NONE)
            rc_push(self->pool, self->literals, renamed_literal(self, decisions[i]));
        put_free(self, live[i]);
        put_piece(self, rests[i]);
        end_branch(self);
    }
    return end_node(self);
}

static uint32_t copy_branches(rc_complement *self, const rc_branch *live, size_t count, bool as_they_are) {
    for (size_t i = 0; i < count; i++) {
        put_free(self, live[i]);
        put_factors(self, factors_of(live[i], RC_NONE), as_they_are);
        end_branch(self);
    }
    return end_node(self);
}

/* Those that have a solution. Returns how many. */
static size_t live_branches(const rc_complement *self, uint32_t node, rc_branch live[2]) {
    size_t count = 0;
    for (rc_list words = rc_circuit_words(self->source, node); words.begin < words.end;) {
        rc_branch branch = rc_branch_at(words.begin);
        bool possible = true;
        for (const uint32_t *child = branch.children.begin; child < branch.children.end; child++)
            possible &= rc_circuit_count(self->source, *child).size > 0;
        if (possible)
            live[count++] = branch;
        words.begin = branch.children.end;
    }
    assert(count > 0);
    return count;
}

bool rc_complement_step(rc_complement *self, rc_ticks *ticks) {
    if (self->next > self->root)
        return true;
    bool marking = self->unmarked > 0;
    uint32_t node = marking ? --self->unmarked : self->next++;
    self->ticks = ticks;
    ticks->spent++;
    if (!rc_bit(self->reached, node))
        return false;
    rc_branch live[2] = {0};
    size_t count = live_branches(self, node, live);
    if (marking) {
        for (size_t i = 0; i < count; i++)
            for (const uint32_t *child = live[i].children.begin; child < live[i].children.end; child++)
                rc_bit_set(self->reached, *child);
        return false;
    }
    self->nodes[node].copy = copy_branches(self, live, count, true);
    self->nodes[node].everything = copy_branches(self, live, 1, false);
    self->nodes[node].complement = complement_branches(self, live, count);
    return false;
}

uint32_t rc_complement_root(const rc_complement *self) { return self->nodes[self->root].complement; }
