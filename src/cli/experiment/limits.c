#include "cli/experiment/limits.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

const char *rc_slurm_request(const rc_experiment *experiment, rc_pool *pool) {
    static const char *const variables[] = {"SBATCH_MEM_PER_NODE", "SBATCH_MEM_PER_CPU", "SBATCH_TIMELIMIT",
                                            "SBATCH_PARTITION",    "SBATCH_QOS",         "SBATCH_CLUSTERS"};
    const char *request = rc_format(pool, "--cpus-per-task=%u", experiment->threads);
    for (size_t i = 0; i < experiment->slurm_flags.size; i++)
        request = rc_format(pool, "%s %s", request, experiment->slurm_flags.items[i]);
    for (size_t i = 0; i < RC_COUNT_OF(variables); i++)
        if (getenv(variables[i]))
            request = rc_format(pool, "%s %s=%s", request, variables[i], getenv(variables[i]));
    return request;
}

/* MiB. The caches get half of what the process may use. */
static uint64_t memory_of_a_worker(const rc_experiment *experiment) {
    return 2 * experiment->memory / experiment->jobs;
}

/* As `ulimit -t` sets them; UINT64_MAX without a limit. */
static uint64_t cpu_seconds(void) {
    struct rlimit cap;
    return getrlimit(RLIMIT_CPU, &cap) == 0 && cap.rlim_cur != RLIM_INFINITY ? cap.rlim_cur : UINT64_MAX;
}

static void put_whole(const rc_json *json, const char *key, uint64_t number) {
    rc_json_key(json, key);
    rc_json_raw(json, rc_format(json->pool, "%" PRIu64, number));
}

void rc_limits_write(const rc_json *json, const rc_experiment *experiment) {
    rc_json_key(json, "limits");
    rc_json_raw(json, "{");
    put_whole(json, "memory", memory_of_a_worker(experiment));
    put_whole(json, "grace", (uint64_t)experiment->grace);
    if (cpu_seconds() <= INT64_MAX)
        put_whole(json, "cpu_time", cpu_seconds());
    const char *request = getenv(RC_SLURM_REQUEST_VARIABLE);
    if (request) {
        rc_json_key(json, "slurm");
        rc_json_text(json, request);
    }
    rc_json_raw(json, "}");
}

static bool is_above(double now, const json_t *limits, const char *key) {
    return json_object_get(limits, key) && now > rc_tree_number(limits, key);
}

bool rc_limits_were_raised(const rc_experiment *experiment, rc_pool *pool, const json_t *row, bool on_slurm) {
    const json_t *limits = json_object_get(row, "limits");
    if (!limits)
        return false;
    if (is_above(experiment->grace, limits, "grace"))
        return true;
    if (on_slurm) {
        const char *request = rc_tree_text(limits, "slurm");
        return !request || strcmp(request, rc_slurm_request(experiment, pool)) != 0;
    }
    return is_above((double)memory_of_a_worker(experiment), limits, "memory") ||
           is_above((double)cpu_seconds(), limits, "cpu_time");
}
