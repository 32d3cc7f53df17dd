/* Loading CryptoMiniSat, and the C++ runtime with it, takes longer than a small count, and most counts never
 * call it. So the program is not linked to it. It is linked to these definitions of the methods that cms.cpp
 * calls, which open the library at the first call and pass each call on. librecount does not contain them.
 *
 * The names are those of the Itanium C++ ABI on a 64-bit machine, as `nm -D` prints them. In that ABI a
 * method is a function whose first argument is the object. */
#include <cryptominisat5/cryptominisat.h>

#include <dlfcn.h>
#include <stdexcept>

namespace {

void *found(void *address) {
    if (address == nullptr)
        throw std::runtime_error(dlerror());
    return address;
}

void *find(const char *name) {
    static void *const library = found(dlopen(RC_CMS_LIBRARY, RTLD_NOW | RTLD_LOCAL));
    return found(dlsym(library, name));
}

/* An argument that is a reference is given by its address. */
template <typename Result, typename... Arguments> Result call(void *method, Arguments... arguments) {
    return reinterpret_cast<Result (*)(Arguments...)>(method)(arguments...);
}

} // namespace

#define METHOD(name) \
    [] { \
        static void *const method = find(name); \
        return method; \
    }()
#define MUTATING(name) METHOD("_ZN5CMSat9SATSolver" name)
#define CONSTANT(name) METHOD("_ZNK5CMSat9SATSolver" name)

namespace CMSat {

SATSolver::SATSolver(void *config, std::atomic<bool> *interrupt_asap) : data(nullptr) {
    call<void>(MUTATING("C1EPvPSt6atomicIbE"), this, config, interrupt_asap);
}

SATSolver::~SATSolver() { call<void>(MUTATING("D1Ev"), this); }

void SATSolver::set_up_for_scalmc() { call<void>(MUTATING("17set_up_for_scalmcEv"), this); }
void SATSolver::set_allow_otf_gauss() { call<void>(MUTATING("19set_allow_otf_gaussEv"), this); }
void SATSolver::set_find_xors(bool do_find_xors) {
    call<void>(MUTATING("13set_find_xorsEb"), this, do_find_xors);
}
void SATSolver::set_xor_detach(bool val) { call<void>(MUTATING("14set_xor_detachEb"), this, val); }
void SATSolver::set_bva(int val) { call<void>(MUTATING("7set_bvaEi"), this, val); }
void SATSolver::set_seed(uint32_t seed) { call<void>(MUTATING("8set_seedEj"), this, seed); }
void SATSolver::set_max_confl(uint64_t max_confl) {
    call<void>(MUTATING("13set_max_conflEm"), this, max_confl);
}

void SATSolver::set_sampling_vars(std::vector<uint32_t> *sampl_vars) {
    call<void>(MUTATING("17set_sampling_varsEPSt6vectorIjSaIjEE"), this, sampl_vars);
}

void SATSolver::new_vars(size_t n) { call<void>(MUTATING("8new_varsEm"), this, n); }
unsigned SATSolver::nVars() const { return call<unsigned>(CONSTANT("5nVarsEv"), this); }

bool SATSolver::add_clause(const std::vector<Lit> &lits) {
    return call<bool>(MUTATING("10add_clauseERKSt6vectorINS_3LitESaIS2_EE"), this, &lits);
}

bool SATSolver::add_xor_clause(const std::vector<unsigned> &vars, bool rhs) {
    return call<bool>(MUTATING("14add_xor_clauseERKSt6vectorIjSaIjEEb"), this, &vars, rhs);
}

lbool SATSolver::solve(const std::vector<Lit> *assumptions, bool only_indep_solution) {
    return call<lbool>(MUTATING("5solveEPKSt6vectorINS_3LitESaIS2_EEb"), this, assumptions,
                       only_indep_solution);
}

void SATSolver::interrupt_asap() { call<void>(MUTATING("14interrupt_asapEv"), this); }

const std::vector<lbool> &SATSolver::get_model() const {
    return *call<const std::vector<lbool> *>(CONSTANT("9get_modelEv"), this);
}

const std::vector<Lit> &SATSolver::get_conflict() const {
    return *call<const std::vector<Lit> *>(CONSTANT("12get_conflictEv"), this);
}

uint64_t SATSolver::get_sum_conflicts() { return call<uint64_t>(MUTATING("17get_sum_conflictsEv"), this); }
uint64_t SATSolver::get_sum_propagations() {
    return call<uint64_t>(MUTATING("20get_sum_propagationsEv"), this);
}

} // namespace CMSat

/* The solver's header includes <iostream>, so each start would set up streams that the program never uses.
 * The solver has a C++ runtime of its own, which these do not replace. Later libraries set their streams up
 * in another way. */
#if defined(_GLIBCXX_RELEASE) && _GLIBCXX_RELEASE < 13
std::ios_base::Init::Init() = default;
std::ios_base::Init::~Init() = default;
#endif
