#include "count/exact/search/team.h"

#include "base/job.h"
#include "count/exact/search/exchange.h"

enum { LEADER, HELPER, MEMBERS, MOST_REFUTED_LOANS = 8, CACHE_LINE = 128 };

typedef struct member {
    rc_compiler *compiler;
    rc_exchange exchange;
    rc_parcel parcels[2]; /* it writes them in turn */
    const rc_parcel *incoming;
    rc_parcel *outgoing;
    uint64_t allowed, spent;
    RC_VECTOR(rc_decision) finished; /* borrowed frames of this round, each with its `result` */
    char apart[CACHE_LINE];
} member;

struct rc_team {
    rc_pool *pool;
    member members[MEMBERS];
    uint64_t rounds, round_ticks;

    /* The helper's. */
    rc_compiler compiler;
    rc_circuit circuit;
    rc_ticks ticks;
    rc_statistics statistics;
};

/* The root's literals come first, since the leader's lemmas may rest on them. */
static void load_solver(rc_team *team, const rc_compiler *leader) {
    rc_compiler *helper = &team->compiler;
    rc_lits trail = rc_solver_trail(leader->solver);
    rc_cnf lemmas = {0};
    rc_solver_declare(helper->solver, rc_input_variables(leader->splitter.input));
    for (size_t i = 0; i < leader->frames.items[1].start; i++)
        rc_solver_add(helper->solver, (rc_lits){trail.items + i, 1});
    const rc_cnf *clauses = &leader->splitter.input->clauses;
    for (size_t i = 0; i < rc_cnf_size(clauses); i++)
        rc_solver_add(helper->solver, rc_cnf_clause(clauses, i));
    rc_solver_export_lemmas(leader->solver, 0, helper->pool, &lemmas, SIZE_MAX);
    rc_solver_add_lemmas(helper->solver, &lemmas);
    rc_cnf_release(&lemmas);
}

rc_team *rc_team_new(rc_compiler *leader) {
    rc_pool *pool = rc_pool_new(leader->pool);
    rc_pool *own = rc_pool_new(pool);
    rc_team *team = rc_new(pool, rc_team, 1);
    *team = (rc_team){pool,
                      {{leader, .exchange = {.pool = rc_pool_new(pool), .circuit = leader->circuit}},
                       {&team->compiler, .exchange = {.pool = own, .circuit = &team->circuit}}},
                      .round_ticks = leader->ticks->tuning->shortest_round,
                      .ticks = rc_ticks_new(leader->ticks->stop, leader->ticks->tuning)};
    rc_circuit_start(&team->circuit, own);
    team->compiler = (rc_compiler){.pool = own,
                                   .ticks = &team->ticks,
                                   .circuit = &team->circuit,
                                   .solver = rc_solver_new(own, &team->ticks),
                                   .statistics = &team->statistics,
                                   .splitter = {.pool = own,
                                                .ticks = &team->ticks,
                                                .input = leader->splitter.input,
                                                .gates = leader->splitter.gates,
                                                .satellites = leader->splitter.satellites,
                                                .circuit = &team->circuit}};
    load_solver(team, leader);
    rc_compiler_begin_idle(&team->compiler);
    rc_exchange_send(&team->members[LEADER].exchange, &team->members[LEADER].parcels[1], leader->ticks);
    leader->ticks->spent += team->ticks.spent;
    return team;
}

static bool is_blocked(const rc_compiler *compiler) {
    return compiler->frames.size > 0 && rc_last(compiler->frames).state == RC_WAITING &&
           rc_last(compiler->frames).loan != RC_RETURNED;
}

static void take_step(member *own) {
    rc_compiler *compiler = own->compiler;
    size_t frames = compiler->frames.size;
    rc_decision *top = &rc_last(compiler->frames);
    uint32_t partner = top->borrowed ? top->partner : RC_NONE;
    if (top->state == RC_WAITING)
        rc_compiler_take_back(compiler,
                              top->result == RC_NONE ? RC_NONE : own->exchange.own_nodes.items[top->result]);
    else
        rc_compiler_step(compiler);
    if (partner != RC_NONE && compiler->frames.size < frames)
        rc_push(own->exchange.pool, own->finished,
                (rc_decision){.partner = partner, .result = compiler->root});
}

static void work(void *context) {
    member *own = context;
    rc_ticks *ticks = own->compiler->ticks;
    uint64_t before = ticks->spent;
    uint64_t limit = ticks->limit;
    rc_ticks_allow(ticks, own->allowed);
    rc_exchange_receive(&own->exchange, own->incoming, own->outgoing, ticks);
    ticks->limit = RC_MAX(ticks->limit, ticks->spent + own->allowed / 2);
    while (own->compiler->frames.size > 0 && !is_blocked(own->compiler) && !rc_ticks_over(ticks))
        take_step(own);
    rc_exchange_send(&own->exchange, own->outgoing, ticks);
    ticks->limit = limit;
    own->spent = ticks->spent - before;
}

static void return_branch(rc_compiler *lender, uint32_t index, uint32_t node) {
    lender->frames.items[index].loan = RC_RETURNED;
    lender->frames.items[index].result = node;
}

/* The frames of the lender from the one that has the borrower's branch on; all, for a helper that has lent
 * none. */
static void find_work(rc_compiler *borrower, rc_compiler *lender) {
    if (!is_blocked(borrower))
        return;
    uint32_t first = borrower->frames.size > 1 ? rc_last(borrower->frames).partner : 0;
    for (uint32_t index = first, refuted = 0; index < lender->frames.size && refuted < MOST_REFUTED_LOANS;
         index++) {
        rc_decision *frame = &lender->frames.items[index];
        if (frame->last || frame->loan != RC_NOT_LENT)
            continue;
        frame->loan = RC_LENT;
        frame->partner = (uint32_t)borrower->frames.size;
        if (rc_compiler_borrow(borrower, lender, index))
            return;
        return_branch(lender, index, RC_NONE);
        refuted++;
    }
}

/* Rounds get shorter while one of the two runs out of work in them. */
static void end_round(rc_team *team, uint64_t leader_before, bool second_thread) {
    member *members = team->members;
    rc_compiler *leader = members[LEADER].compiler;
    const rc_tuning *tuning = leader->ticks->tuning;
    leader->statistics->lent_branches += members[HELPER].finished.size;
    leader->statistics->borrowed_branches += members[LEADER].finished.size;
    for (unsigned i = 0; i < MEMBERS; i++)
        while (members[i].finished.size > 0) {
            rc_decision done = rc_pop(members[i].finished);
            return_branch(members[!i].compiler, done.partner, done.result);
        }
    uint64_t least = RC_MIN(members[LEADER].spent, members[HELPER].spent);
    leader->ticks->spent =
        leader_before + 1 + members[LEADER].spent + members[HELPER].spent - (second_thread ? least : 0);
    team->round_ticks = least < team->round_ticks
                            ? RC_MAX(team->round_ticks / 2, tuning->shortest_round)
                            : RC_MIN(team->round_ticks + team->round_ticks / 4 + 1, tuning->longest_round);
    team->statistics.circuit_nodes = 0;
    rc_statistics_add(leader->statistics, &team->statistics);
    rc_statistics_clear_sums(&team->statistics);
}

void rc_team_round(rc_team *team, bool second_thread) {
    member *members = team->members;
    rc_compiler *leader = members[LEADER].compiler;
    rc_ticks_start(&team->ticks, leader->ticks->stop, leader->ticks->tuning);
    team->compiler.ranks = leader->ranks;
    team->compiler.sequential = leader->sequential;
    for (unsigned i = 0; i < MEMBERS; i++) {
        find_work(members[i].compiler, members[!i].compiler);
        members[i].outgoing = &members[i].parcels[team->rounds % 2];
        members[i].incoming = &members[!i].parcels[!(team->rounds % 2)];
        members[i].allowed = team->round_ticks;
    }
    team->rounds++;
    uint64_t before = leader->ticks->spent;
    if (second_thread) {
        rc_jobs_run((rc_job[MEMBERS]){0}, MEMBERS, work, members, sizeof *members);
    } else {
        work(&members[LEADER]);
        work(&members[HELPER]);
    }
    end_round(team, before, second_thread);
}

void rc_team_free(rc_team *team) {
    if (!team)
        return;
    rc_compiler_go_alone(team->members[LEADER].compiler);
    rc_pool_free(team->pool);
}
