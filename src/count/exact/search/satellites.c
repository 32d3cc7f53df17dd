#include "count/exact/search/satellites.h"

/* What is left of a variable's binary clauses. For one or two, the sums tell which they are. */
typedef struct ties {
    uint32_t count;
    uint32_t other_variables;        /* added up */
    rc_lit own_parity, other_parity; /* the literals, under XOR */
    bool pinned;                     /* by another kind of clause */
} ties;

static bool is_satisfied(rc_lits clause, const int8_t *values) {
    for (size_t i = 0; i < clause.size; i++)
        if (values[clause.items[i]] > 0)
            return true;
    return false;
}

static void tie(ties *all, rc_lit own, rc_lit other) {
    ties *tied = &all[rc_lit_variable(own)];
    tied->count++;
    tied->other_variables += rc_lit_variable(other);
    tied->own_parity ^= own;
    tied->other_parity ^= other;
}

static void gather_ties(ties *all, const rc_input *input, const uint8_t *roles, const int8_t *values) {
    for (uint32_t i = 0; i < rc_cnf_size(&input->clauses); i++) {
        rc_lits clause = rc_cnf_clause(&input->clauses, i);
        if (is_satisfied(clause, values))
            continue;
        bool plain = clause.size == 2 && rc_input_is_native(input, i);
        for (size_t j = 0; plain && j < 2; j++)
            plain = roles[rc_lit_variable(clause.items[j])] == RC_PROJECTED && values[clause.items[j]] == 0;
        for (size_t j = 0; j < clause.size; j++)
            if (plain)
                tie(all, clause.items[j], clause.items[1 - j]);
            else
                all[rc_lit_variable(clause.items[j])].pinned = true;
    }
}

static bool is_leaf(const ties *own) {
    rc_lit both_signs = rc_lit_of(0, false) ^ rc_lit_of(0, true);
    bool equivalent = own->count == 2 && own->own_parity == both_signs && own->other_parity == both_signs;
    return !own->pinned && (own->count == 1 || equivalent);
}

/* Makes a satellite of a leaf, then of its host if that has become one, and so on. A large tree stays in the
 * search, whose order halves it: from its root down, a chain would take quadratic time. */
static void peel(rc_satellites *satellites, ties *all, uint32_t leaf, uint64_t largest) {
    rc_host *hosts = satellites->hosts.items;
    while (is_leaf(&all[leaf]) && hosts[leaf].projected <= largest) {
        ties own = all[leaf];
        uint32_t host = own.other_variables / own.count;
        all[leaf].count = 0;
        all[host].count -= own.count;
        all[host].other_variables -= own.count * leaf;
        all[host].own_parity ^= own.other_parity;
        all[host].other_parity ^= own.own_parity;
        satellites->host_of.items[leaf] = host;
        satellites->count++;
        hosts[host].direct.size++;
        hosts[host].degree += own.count;
        hosts[host].projected += hosts[leaf].projected;
        hosts[host].version = RC_MAX(hosts[host].version, hosts[leaf].version);
        leaf = host;
    }
}

static void add_to_chunks(rc_satellites *satellites, uint32_t host, uint32_t variable) {
    if (variable / RC_CHUNK_BITS == host / RC_CHUNK_BITS) {
        satellites->hosts.items[host].members |= 1U << variable % RC_CHUNK_BITS;
        return;
    }
    rc_stretch *stretch = &satellites->hosts.items[host].chunks;
    rc_chunk *chunks = satellites->chunks.items + stretch->start;
    if (stretch->size == 0 || chunks[stretch->size - 1].quotient != variable / RC_CHUNK_BITS)
        chunks[stretch->size++] = (rc_chunk){variable / RC_CHUNK_BITS, 0};
    chunks[stretch->size - 1].members |= 1U << variable % RC_CHUNK_BITS;
}

static void arrange(rc_satellites *satellites, rc_pool *pool, uint32_t variables) {
    rc_host *hosts = satellites->hosts.items;
    const uint32_t *host_of = satellites->host_of.items;
    uint32_t place = variables - satellites->count;
    size_t chunks = 0;
    for (rc_host *host = hosts; host < hosts + variables; host++) {
        uint32_t direct = host->direct.size;
        host->direct = (rc_stretch){place, 0};
        host->chunks.start = (uint32_t)chunks;
        place += direct;
        chunks += direct > 0 ? host->projected - 1 : 0;
    }
    rc_resize(pool, satellites->chunks, chunks + 1);
    rc_resize(pool, satellites->variables, (size_t)variables + 1);
    place = 0;
    for (uint32_t i = 0; i < variables; i++) {
        rc_stretch *direct = host_of[i] != RC_NONE ? &hosts[host_of[i]].direct : NULL;
        satellites->variables.items[direct ? direct->start + direct->size++ : place++] = i;
        for (uint32_t above = i; above != RC_NONE; above = host_of[above])
            add_to_chunks(satellites, above, i);
    }
}

void rc_satellites_find(rc_satellites *satellites, const rc_input *input, const rc_gate_finder *gates,
                        const int8_t *values, rc_ticks *ticks) {
    uint32_t variables = rc_input_variables(input);
    /* A satellite has fewer hosts above it than a tree has variables, so all chunks have 32-bit places. */
    uint64_t largest = RC_MIN(ticks->tuning->largest_satellite_tree, UINT32_MAX / ((uint64_t)variables + 1));
    rc_resize(input->pool, satellites->hosts, (size_t)variables + 1);
    rc_resize(input->pool, satellites->host_of, variables);
    for (uint32_t i = 0; i < variables; i++) {
        satellites->host_of.items[i] = RC_NONE;
        satellites->hosts.items[i] = (rc_host){.projected = gates->roles.items[i] == RC_PROJECTED,
                                               .version = input->versions.items[i]};
    }
    satellites->count = 0;
    ties *all = rc_new(input->pool, ties, variables);
    gather_ties(all, input, gates->roles.items, values);
    for (uint32_t i = 0; i < variables; i++)
        peel(satellites, all, i, largest);
    rc_free(all);
    arrange(satellites, input->pool, variables);
    ticks->spent += 2 * (uint64_t)variables + input->clauses.literals.size + satellites->chunks.size;
}
