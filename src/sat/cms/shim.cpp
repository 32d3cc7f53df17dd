/* Ways of calling CryptoMiniSat that give wrong answers, and that this file rules out:
 *
 *  - its set-up for counting without a sampling set returns points that are no solutions;
 *  - a sampling set that changes aborts a later solve that extracts only its variables;
 *  - detached XORs can be broken by a full model.
 *
 * It also forgets an interrupt between two solves and a limit after each, and it throws.
 *
 * Releases differ, and cmake/CryptoMiniSat.cmake defines RC_CMS_HAS_ for each method that it finds. 5.8 has
 * no seed, and always looks for XORs. Up to 5.11.21 the solver keeps a pointer to the sampling set, and can
 * detach XORs. From 5.11.22 it copies the set, and XORs are never clauses, so there is nothing to detach. */
#include <cryptominisat5/cryptominisat.h>

#include <chrono>
#include <condition_variable>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>

#include "sat/cms/shim.h"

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

    void watch(const rc_shim_search *current) {
        const std::lock_guard<std::mutex> lock(mutex);
        if (current != nullptr && !thread.joinable())
            thread = std::thread([this] { run(); });
        search = current;
        if (parked && current != nullptr)
            wake.notify_one();
    }

  private:
    void run() {
        std::unique_lock<std::mutex> lock(mutex);
        while (!leaving) {
            parked = search == nullptr;
            if (parked) {
                wake.wait(lock);
                parked = false;
            } else if (search->must_stop(search->context)) {
                solver.interrupt_asap();
            }
            wake.wait_for(lock, std::chrono::milliseconds(4), [this] { return leaving; });
        }
    }

    CMSat::SATSolver &solver;
    std::mutex mutex;
    std::condition_variable wake;
    std::thread thread;
    const rc_shim_search *search = nullptr;
    bool parked = false;
    bool leaving = false;
};

} // namespace

struct rc_shim_solver {
    std::vector<uint32_t> sampled; /* outlives the solver, which may point to it */
    CMSat::SATSolver solver;
    Watchdog watchdog{solver};
    std::vector<CMSat::Lit> literals;
    bool extract = false;
    /* After an exception the solver is half changed, and neither a call nor its destructor is safe. */
    rc_error failure = {};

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
#ifdef RC_CMS_HAS_SET_SAMPL_VARS
            solver.set_sampl_vars(sampled);
#else
            solver.set_sampling_vars(&sampled);
#endif
        }
        if (setup.gauss)
            solver.set_allow_otf_gauss();
#ifdef RC_CMS_HAS_SET_FIND_XORS
        if (!setup.gauss)
            solver.set_find_xors(false);
#endif
#ifdef RC_CMS_HAS_SET_XOR_DETACH
        solver.set_xor_detach(setup.gauss && setup.detach && extract);
#endif
#ifdef RC_CMS_HAS_SET_SEED
        solver.set_seed(setup.seed);
#endif
#ifdef RC_CMS_HAS_SET_BVA
        solver.set_bva(0);
#endif
    }
};

namespace {

void describe(rc_error *error, recount_status status, const char *what, const char *cause = "") {
    error->status = status;
    (void)snprintf(error->message, sizeof error->message, "%s%s", what, cause);
}

template <typename Body> bool attempt(rc_error *error, Body body) {
    /* A C++ runtime that was loaded late allocates a thread's exception state at its first use, and ends the
     * process if it cannot. So that first use must not be the throw of bad_alloc. */
    [[maybe_unused]] const volatile int in_flight = std::uncaught_exceptions();
    try {
        body();
        return true;
    } catch (const std::bad_alloc &) {
        describe(error, RECOUNT_ERROR_MEMORY, "the SAT solver ran out of memory");
    } catch (const std::system_error &cause) {
        describe(error, RECOUNT_ERROR_MEMORY, "the SAT solver cannot start a thread: ", cause.what());
    } catch (const std::exception &cause) {
        describe(error, RECOUNT_ERROR_UNSUPPORTED, "CryptoMiniSat failed: ", cause.what());
    } catch (...) { /* its own two exceptions derive from nothing */
        describe(error, RECOUNT_ERROR_LIMIT, "too many variables, or too long a clause, for CryptoMiniSat");
    }
    return false;
}

template <typename Body> bool guarded(rc_shim_solver *self, rc_error *error, Body body) {
    if (self->failure.status == RECOUNT_OK && attempt(&self->failure, body))
        return true;
    self->watchdog.watch(nullptr);
    *error = self->failure;
    return false;
}

bool create(rc_shim_solver **self, const rc_cms_setup *setup, rc_error *error) {
    return attempt(error, [&] { *self = new rc_shim_solver; }) &&
           guarded(*self, error, [&] { (*self)->configure(*setup); });
}

void destroy(rc_shim_solver *self) {
    if (self->failure.status != RECOUNT_OK)
        self->watchdog.~Watchdog();
    else
        delete self;
}

bool add_clause(rc_shim_solver *self, const int32_t *literals, size_t size, rc_error *error) {
    return guarded(self, error, [&] { self->solver.add_clause(self->convert(literals, size)); });
}

bool add_xor(rc_shim_solver *self, const int32_t *literals, size_t size, rc_error *error) {
    return guarded(self, error, [&] {
        std::vector<unsigned> variables;
        bool odd = true;
        for (const CMSat::Lit literal : self->convert(literals, size)) {
            variables.push_back(literal.var());
            odd = odd != literal.sign();
        }
        self->solver.add_xor_clause(variables, odd);
    });
}

bool solve(rc_shim_solver *self, const rc_shim_search *search, rc_verdict *verdict, rc_error *error) {
    return guarded(self, error, [&] {
        if (search->conflicts < UINT64_MAX / 4) /* the solver adds its past conflicts, signed in 5.8 */
            self->solver.set_max_confl(search->conflicts);
        if (search->must_stop != nullptr)
            self->watchdog.watch(search);
        const CMSat::lbool found =
            self->solver.solve(&self->convert(search->assumptions, search->size), self->extract);
        self->watchdog.watch(nullptr);
        if (found == CMSat::l_Undef)
            *verdict = RC_UNDECIDED;
        else
            *verdict = found == CMSat::l_True ? RC_SATISFIABLE : RC_UNSATISFIABLE;
    });
}

bool value(const rc_shim_solver *self, int32_t variable) {
    const std::vector<CMSat::lbool> &model = self->solver.get_model();
    const auto index = static_cast<size_t>(variable) - 1;
    return index < model.size() && model[index] == CMSat::l_True;
}

int32_t failed(const rc_shim_solver *self, size_t index) {
    const std::vector<CMSat::Lit> &conflict = self->solver.get_conflict();
    if (index >= conflict.size())
        return 0;
    const auto variable = static_cast<int32_t>(conflict[index].var()) + 1;
    return conflict[index].sign() ? variable : -variable;
}

uint64_t conflicts(rc_shim_solver *self) { return self->solver.get_sum_conflicts(); }

} // namespace

const rc_shim rc_cms_shim = {RECOUNT_VERSION_NUMBER,
                             CMSat::SATSolver::get_version,
                             create,
                             destroy,
                             add_clause,
                             add_xor,
                             solve,
                             value,
                             failed,
                             conflicts};
