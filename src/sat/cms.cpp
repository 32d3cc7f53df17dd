/* Ways of calling CryptoMiniSat 5.11 that give wrong answers, and that this file rules out:
 *
 *  - its set-up for counting without a sampling set returns points that are no solutions;
 *  - a sampling set that changes aborts a later solve that extracts only its variables;
 *  - detached XORs can be broken by a full model.
 *
 * It also forgets an interrupt between two solves and a limit after each, and it throws. */
#include <cryptominisat5/cryptominisat.h>

#include <chrono>
#include <condition_variable>
#include <cstdio>
#include <cstdlib>
#include <mutex>
#include <stdexcept>
#include <thread>

extern "C" {
#include "base/error.h"
#include "sat/cms.h"
}

namespace {

/* The solver cannot poll our stop, so a thread does, and interrupts it for as long as the stop holds. */
class Watchdog {
  public:
    explicit Watchdog(CMSat::SATSolver &watched) : solver(watched) {}
    Watchdog(const Watchdog &) = delete;
    Watchdog &operator=(const Watchdog &) = delete;

    ~Watchdog() {
        {
            const std::lock_guard<std::mutex> lock(mutex);
            leaving = true;
        }
        wake.notify_one();
        if (thread.joinable())
            thread.join();
    }

    void watch(rc_stop *current) {
        const std::lock_guard<std::mutex> lock(mutex);
        if (current != nullptr && !thread.joinable())
            thread = std::thread([this] { run(); });
        stop = current;
        if (parked && current != nullptr)
            wake.notify_one();
    }

  private:
    void run() {
        std::unique_lock<std::mutex> lock(mutex);
        while (!leaving) {
            parked = stop == nullptr;
            if (parked) {
                wake.wait(lock);
                parked = false;
            } else if (rc_stop_poll(stop)) {
                solver.interrupt_asap();
            }
            wake.wait_for(lock, std::chrono::milliseconds(4), [this] { return leaving; });
        }
    }

    CMSat::SATSolver &solver;
    std::mutex mutex;
    std::condition_variable wake;
    std::thread thread;
    rc_stop *stop = nullptr;
    bool parked = false;
    bool leaving = false;
};

struct State {
    std::vector<uint32_t> sampled; /* the solver keeps a pointer to it */
    CMSat::SATSolver solver;
    Watchdog watchdog{solver};
    std::vector<CMSat::Lit> literals;
    bool extract = false;

    uint32_t variable_of(int32_t literal) {
        const auto number = static_cast<uint32_t>(std::abs(literal));
        if (number > solver.nVars())
            solver.new_vars(number - solver.nVars());
        return number - 1;
    }

    const std::vector<CMSat::Lit> &convert(const int32_t *given, size_t size) {
        literals.clear();
        for (size_t i = 0; i < size; i++)
            literals.emplace_back(variable_of(given[i]), given[i] < 0);
        return literals;
    }

    void configure(const rc_cms_setup &setup) {
        for (size_t i = 0; i < setup.sampled_count; i++)
            sampled.push_back(variable_of(setup.sampled[i]));
        extract = setup.extract && !sampled.empty();
        if (!sampled.empty()) {
            solver.set_up_for_scalmc();
            solver.set_sampling_vars(&sampled);
        }
        if (setup.gauss)
            solver.set_allow_otf_gauss();
        else
            solver.set_find_xors(false);
        solver.set_xor_detach(setup.gauss && setup.detach && extract);
        solver.set_bva(0);
        solver.set_seed(setup.seed);
    }
};

} // namespace

struct rc_cms {
    State *state;
    bool broken; /* an exception left the solver half changed, and its destructor is not safe */
};

namespace {

/* rc_fail jumps, so it is called only once every C++ frame with a destructor has gone. */
template <typename Body> void guarded(rc_cms *cms, Body body) {
    rc_error error = {RECOUNT_ERROR_MEMORY, "the SAT solver ran out of memory"};
    try {
        body();
    } catch (const std::runtime_error &cause) { /* such as a library that is missing */
        cms->broken = true;
        snprintf(error.message, sizeof error.message, "the SAT solver cannot run: %s", cause.what());
    } catch (...) {
        cms->broken = true;
    }
    if (!cms->broken)
        return;
    if (cms->state != nullptr)
        cms->state->watchdog.watch(nullptr);
    rc_fail_again(&error);
}

void release(void *block) {
    const auto *cms = static_cast<rc_cms *>(block);
    if (!cms->broken)
        delete cms->state;
    else if (cms->state != nullptr)
        cms->state->watchdog.~Watchdog();
}

} // namespace

rc_cms *rc_cms_new(rc_pool *pool, const rc_cms_setup *setup) {
    auto *cms = static_cast<rc_cms *>(rc_allocate_owner(pool, sizeof(rc_cms), release));
    guarded(cms, [&] {
        cms->state = new State;
        cms->state->configure(*setup);
    });
    return cms;
}

void rc_cms_add_clause(rc_cms *cms, const int32_t *literals, size_t size) {
    guarded(cms, [&] { cms->state->solver.add_clause(cms->state->convert(literals, size)); });
}

void rc_cms_add_xor(rc_cms *cms, const int32_t *literals, size_t size) {
    guarded(cms, [&] {
        std::vector<unsigned> variables;
        bool odd = true;
        for (const CMSat::Lit literal : cms->state->convert(literals, size)) {
            variables.push_back(literal.var());
            odd = odd != literal.sign();
        }
        cms->state->solver.add_xor_clause(variables, odd);
    });
}

rc_verdict rc_cms_solve(rc_cms *cms, const int32_t *assumptions, size_t size, uint64_t conflicts,
                        rc_stop *stop) {
    if (rc_stop_poll(stop))
        return RC_UNDECIDED;
    State &state = *cms->state;
    const uint64_t before = rc_cms_conflicts(cms);
    CMSat::lbool verdict = CMSat::l_Undef;
    guarded(cms, [&] {
        const uint64_t limit = std::min(conflicts, rc_stop_allowance(stop));
        if (limit < UINT64_MAX / 2)
            state.solver.set_max_confl(limit);
        if (rc_stop_is_asynchronous(stop))
            state.watchdog.watch(stop);
        verdict = state.solver.solve(&state.convert(assumptions, size), state.extract);
        state.watchdog.watch(nullptr);
    });
    rc_stop_charge(stop, rc_cms_conflicts(cms) - before);
    if (verdict == CMSat::l_Undef)
        return RC_UNDECIDED;
    return verdict == CMSat::l_True ? RC_SATISFIABLE : RC_UNSATISFIABLE;
}

bool rc_cms_value(const rc_cms *cms, int32_t variable) {
    const std::vector<CMSat::lbool> &model = cms->state->solver.get_model();
    const auto index = static_cast<size_t>(variable) - 1;
    return index < model.size() && model[index] == CMSat::l_True;
}

void rc_cms_failed(const rc_cms *cms, rc_pool *pool, rc_i32s *failed) {
    const std::vector<CMSat::Lit> &conflict = cms->state->solver.get_conflict();
    if (failed->capacity < failed->size + conflict.size())
        failed->items = static_cast<int32_t *>(rc_vector_grow(
            pool, failed->items, &failed->capacity, failed->size + conflict.size(), sizeof(int32_t)));
    for (const CMSat::Lit literal : conflict) {
        const auto variable = static_cast<int32_t>(literal.var()) + 1;
        failed->items[failed->size++] = literal.sign() ? variable : -variable;
    }
}

uint64_t rc_cms_conflicts(const rc_cms *cms) { return cms->state->solver.get_sum_conflicts(); }

uint64_t rc_cms_propagations(const rc_cms *cms) { return cms->state->solver.get_sum_propagations(); }
