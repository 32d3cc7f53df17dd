/* A process is forked for each run, so that no run inherits another's heap and a crash takes only its own. */
#include "base/error.h"
#include "base/stop.h"
#include "cli/console/bar.h"
#include "cli/console/interrupt.h"
#include "cli/experiment/work/player.h"
#include "cli/experiment/work/work.h"
#include "cli/status.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

enum { TICK_MILLISECONDS = 200, CHUNK_BYTES = 1 << 16 };

typedef struct worker {
    rc_row_source source;
    pid_t process;
    int pipe;
    rc_chars text;
    size_t rows, whole_bytes; /* what it has sent */
    double silence;           /* seconds since then */
    bool hung;
} worker;

typedef struct crew {
    const rc_experiment *experiment;
    rc_results *results;
    const rc_u32s *runs;
    size_t places, started, ended;
    RC_VECTOR(worker) workers;
    struct pollfd *pipes;
    rc_bar bar;
    double began, drawn;
} crew;

/* A signal for the whole group is the supervisor's to act on: it must not look like a crash. */
static void become_worker(pid_t supervisor) {
    static const int ignored[] = {SIGINT, SIGTERM, SIGHUP};
    for (size_t i = 0; i < RC_COUNT_OF(ignored); i++)
        signal(ignored[i], SIG_IGN);
#ifdef PR_SET_PDEATHSIG /* without it, a worker outlives a killed supervisor until it sends its next row */
    if (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0)
        _exit(EXIT_FAILURE);
#endif
    if (getppid() != supervisor)
        _exit(EXIT_FAILURE);
}

/* False if the system has no room for one more. */
static bool start_worker(crew *self) {
    size_t run = self->runs->items[self->started];
    rc_row_source source = {self->experiment, run, .digest = rc_results_digest(self->results, run)};
    int ends[2];
    if (pipe(ends) != 0)
        return false;
    pid_t supervisor = getpid(), process = fork();
    if (process == 0) {
        become_worker(supervisor);
        close(ends[0]);
        for (size_t i = 0; i < self->workers.size; i++)
            close(self->workers.items[i].pipe);
        rc_play_run(&source, RC_MAX(self->experiment->memory / self->places, 1), ends[1]);
    }
    close(ends[1]);
    if (process < 0) {
        close(ends[0]);
        return false;
    }
    rc_push(self->experiment->pool, self->workers,
            (worker){.source = source, .process = process, .pipe = ends[0]});
    self->started++;
    return true;
}

/* False at the end of its output. */
static bool listen_to(rc_pool *pool, worker *each) {
    rc_reserve(pool, each->text, each->text.size + CHUNK_BYTES);
    ssize_t got = read(each->pipe, each->text.items + each->text.size, CHUNK_BYTES);
    for (ssize_t i = 0; i < got; i++)
        if (each->text.items[each->text.size++] == '\n') {
            each->rows++;
            each->whole_bytes = each->text.size;
            each->silence = 0;
        }
    return got > 0 || (got < 0 && errno == EINTR);
}

static int reap(worker *each) {
    int status = 0;
    close(each->pipe);
    while (waitpid(each->process, &status, 0) < 0 && errno == EINTR)
        continue;
    return status;
}

static const char *cause_of_death(rc_pool *pool, const worker *each, int status) {
    if (each->hung)
        return rc_format(pool, "the worker was killed at step %zu, long after its time-out", each->rows + 1);
    if (WIFSIGNALED(status))
        return rc_format(pool, "the worker died at step %zu of signal %d (%s)", each->rows + 1,
                         WTERMSIG(status), strsignal(WTERMSIG(status)));
    return rc_format(pool, "the worker ended at step %zu with status %d", each->rows + 1,
                     WEXITSTATUS(status));
}

/* The kernel and the schedulers enforce their limits with these signals. The status is that of a lack of
 * memory. */
static bool ran_into_a_limit(int status) {
    if (WIFSIGNALED(status))
        return WTERMSIG(status) == SIGKILL || WTERMSIG(status) == SIGXCPU;
    return WEXITSTATUS(status) == RC_EXIT_STOPPED;
}

static void finish(crew *self, worker *each) {
    const rc_experiment *experiment = self->experiment;
    rc_pool *scratch = rc_pool_new(experiment->pool);
    int status = reap(each);
    rc_row_failure failure = {each->hung ? "hung" : "crash", cause_of_death(scratch, each, status),
                              ran_into_a_limit(status)};
    each->text.size = each->whole_bytes;
    rc_row_write_failures(experiment->pool, &each->text, &each->source, each->rows, failure);
    if (!rc_results_write(self->results, each->source.run, &each->text)) {
        rc_bar_clear(&self->bar);
        const char *file = experiment->files.items[rc_file_of_run(experiment, each->source.run)];
        rc_complain("warning: ", rc_format(scratch, "a run of %s is dropped: its input has changed", file));
    }
    rc_release(each->text);
    rc_pool_free(scratch);
    *each = rc_pop(self->workers);
    self->ended++;
}

static void attend(crew *self) {
    for (size_t i = 0; i < self->workers.size; i++)
        self->pipes[i] = (struct pollfd){.fd = self->workers.items[i].pipe, .events = POLLIN};
    double before = rc_clock();
    (void)poll(self->pipes, self->workers.size, TICK_MILLISECONDS);
    /* A longer gap means that all were suspended, which is no worker's fault. */
    double passed = RC_MIN(rc_clock() - before, 1.0);
    for (size_t i = self->workers.size; i-- > 0;) {
        worker *each = &self->workers.items[i];
        each->silence += passed;
        if (self->pipes[i].revents && !listen_to(self->experiment->pool, each))
            finish(self, each);
        else if (each->silence > self->experiment->longest_timeout + self->experiment->grace)
            each->hung = kill(each->process, SIGKILL) == 0;
    }
}

static void draw(crew *self) {
    double now = rc_clock(), runs_done = (double)self->ended;
    if (now < self->drawn + TICK_MILLISECONDS / 2000.0)
        return;
    self->drawn = now;
    for (size_t i = 0; i < self->workers.size; i++)
        runs_done += (double)self->workers.items[i].rows / (double)self->experiment->steps.size;
    rc_pool *pool = rc_pool_new(self->experiment->pool);
    double share = runs_done / (double)self->runs->size, spent = now - self->began;
    const char *text = rc_format(pool, "%zu of %zu runs", self->ended, self->runs->size);
    if (self->ended >= self->places && spent > 1)
        text = rc_format(pool, "%s, about %s left", text, rc_human_duration(pool, spent / share - spent));
    rc_bar_draw(&self->bar, share, text);
    rc_pool_free(pool);
}

static void dismiss(crew *self) {
    for (size_t i = 0; i < self->workers.size; i++) {
        kill(self->workers.items[i].process, SIGKILL);
        reap(&self->workers.items[i]);
    }
    rc_bar_clear(&self->bar);
}

static void supervise(void *context) {
    crew *self = context;
    while (self->ended < self->runs->size && !rc_interrupt_came()) {
        while (self->started < self->runs->size && self->workers.size < self->places && start_worker(self))
            continue;
        if (self->workers.size == 0)
            rc_fail(RECOUNT_ERROR_LIMIT, "cannot start a worker: %s", strerror(errno));
        draw(self);
        attend(self);
    }
}

bool rc_work_locally(const rc_experiment *experiment, rc_results *results, const rc_u32s *runs) {
    crew self = {.experiment = experiment,
                 .results = results,
                 .runs = runs,
                 .places = RC_MIN(experiment->jobs, runs->size),
                 .bar.terminal = rc_terminal_of(stderr),
                 .began = rc_clock()};
    self.pipes = rc_new(experiment->pool, struct pollfd, self.places);
    rc_reserve(experiment->pool, self.workers, self.places);
    rc_error error;
    recount_status status = rc_protect(supervise, &self, &error);
    dismiss(&self);
    if (status != RECOUNT_OK)
        rc_fail_again(&error);
    return self.ended == runs->size;
}
