/* Control groups, as folders that are laid out like the kernel's; and Slurm's variables. */
#include "base/fixture.h"
#include "session/memory_limit.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const uint64_t MEBIBYTE = 1 << 20;

static void remove_path(void *path) { assert_int_equal(remove(path), 0); }

/* The pool releases its newest block first, so a folder is empty by the time it goes. */
static char *own_path(fixture *test, const char *path) {
    return memcpy(rc_allocate_owner(test->pool, strlen(path) + 1, remove_path), path, strlen(path) + 1);
}

static void put(fixture *test, const char *root, const char *name, const char *text) {
    char *path = rc_format(test->pool, "%s/%s", root, name);
    for (char *slash = path; (slash = strchr(slash + 1, '/')); *slash = '/') {
        *slash = '\0';
        if (mkdir(path, 0700) == 0)
            own_path(test, path);
    }
    FILE *file = fopen(access(path, F_OK) == 0 ? path : own_path(test, path), "w");
    assert_non_null(file);
    fputs(text, file);
    assert_int_equal(fclose(file), 0);
}

static const char *new_root(fixture *test) { return mkdtemp(own_path(test, "./cgroup-XXXXXX")); }

static uint64_t limit_of(fixture *test, const char *root, const char *membership) {
    put(test, root, "membership", membership);
    return rc_cgroup_memory_limit(rc_format(test->pool, "%s/membership", root), root);
}

static void version_2_has_the_least_limit_on_the_way_up(void **state) {
    fixture *test = *state;
    const char *root = new_root(test);
    put(test, root, "slurm/memory.max", "9000\n");
    put(test, root, "slurm/job:7/memory.max", "4000\n");
    put(test, root, "slurm/job:7/step/memory.max", "max\n");
    put(test, root, "slurm/job:7/step/task/memory.max", "6000\n");
    put(test, root, "slurm/job:8/memory.max", "10\n");
    assert_int_equal(limit_of(test, root, "0::/slurm/job:7/step/task\n"), 4000);
    assert_int_equal(limit_of(test, root, "0::/slurm\n"), 9000);
    assert_int_equal(limit_of(test, root, "0::/\n"), UINT64_MAX);
}

static void version_1_has_a_hierarchy_for_memory(void **state) {
    fixture *test = *state;
    const char *root = new_root(test);
    put(test, root, "memory/memory.limit_in_bytes", "9223372036854771712\n");
    put(test, root, "memory/job/memory.limit_in_bytes", "5000\n");
    put(test, root, "memory/other/memory.limit_in_bytes", "10\n");
    assert_int_equal(limit_of(test, root, "5:name=memory:/other\n4:memory:/job\n1:cpu:/other\n0::/\n"), 5000);
    assert_int_equal(limit_of(test, root, "4:cpu,memory:/job"), 5000);
    assert_int_equal(limit_of(test, root, "nonsense\n4:memory\n"), UINT64_MAX);
}

static void a_container_sees_its_group_as_the_root(void **state) {
    fixture *test = *state;
    const char *root = new_root(test);
    put(test, root, "memory.max", "7000\n");
    assert_int_equal(limit_of(test, root, "0::/\n"), 7000);
    assert_int_equal(limit_of(test, root, "0::/docker/0123\n"), 7000);
    assert_int_equal(rc_cgroup_memory_limit(rc_format(test->pool, "%s/absent", root), root), 7000);
}

static uint64_t slurm_limit(const char *node, const char *cpu, const char *on_node, const char *per_task) {
    const char *names[] = {"SLURM_MEM_PER_NODE", "SLURM_MEM_PER_CPU", "SLURM_CPUS_ON_NODE",
                           "SLURM_CPUS_PER_TASK"};
    const char *values[] = {node, cpu, on_node, per_task};
    for (size_t i = 0; i < RC_COUNT_OF(names); i++)
        assert_int_equal(values[i] ? setenv(names[i], values[i], 1) : unsetenv(names[i]), 0);
    return rc_slurm_memory_limit();
}

static void slurm_grants_memory_by_node_or_by_cpu(void **state) {
    (void)state;
    assert_int_equal(slurm_limit(NULL, NULL, "4", NULL), UINT64_MAX);
    assert_int_equal(slurm_limit("600", NULL, "4", NULL), 600 * MEBIBYTE);
    assert_int_equal(slurm_limit(NULL, "500", "4", "3"), 2000 * MEBIBYTE);
    assert_int_equal(slurm_limit(NULL, "500", NULL, "3"), 1500 * MEBIBYTE);
    assert_int_equal(slurm_limit(NULL, "500", NULL, NULL), 500 * MEBIBYTE);
    assert_int_equal(slurm_limit("0", NULL, "4", NULL), UINT64_MAX);
    assert_int_equal(slurm_limit("-1", "", "4", NULL), UINT64_MAX);
    assert_int_equal(slurm_limit(NULL, "4294967296", "4294967296", NULL), UINT64_MAX);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        FIXTURE_TEST(version_2_has_the_least_limit_on_the_way_up),
        FIXTURE_TEST(version_1_has_a_hierarchy_for_memory),
        FIXTURE_TEST(a_container_sees_its_group_as_the_root),
        FIXTURE_TEST(slurm_grants_memory_by_node_or_by_cpu),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
