"""A run that ran into a limit is done again once there is more room, and not before."""

import os
import resource
import signal

from harness import PATIENCE, wait_until
from lab import ENDLESS, Lab
from test_running import children


def granted(mebibytes, cpus=2):
    rest = {key: value for key, value in os.environ.items() if not key.startswith("SLURM")}
    return {**rest, "SLURM_MEM_PER_CPU": str(mebibytes), "SLURM_CPUS_ON_NODE": str(cpus)}


def cpu_limit(seconds):
    def apply():
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds + 1))
    return apply


class Limits(Lab):
    def setUp(self):
        super().setUp()
        self.file("models/endless", ENDLESS)

    def signal_the_worker(self, number, **options):
        process = self.spawn("run", "x.yaml", **options)
        wait_until(lambda: children(process))
        os.kill(children(process)[0], number)
        self.assertEqual(process.wait(PATIENCE), 0)

    def is_to_do(self, *flags, **options):
        return ": 1 of 1 run" in self.run_it("--check", *flags, **options)

    def test_caches_get_half_of_what_slurm_grants(self):
        reply = self.call(input=b"get\n", env=granted(300, cpus=3)).stdout
        self.assertIn(b'"memory":450,', reply)

    def test_killed_for_memory(self):
        self.experiment(jobs=2)
        self.signal_the_worker(signal.SIGKILL, env=granted(500))
        self.assert_has(self.rows()[0], error="crash")
        self.assertEqual(self.rows()[0]["limits"]["memory"], 500)
        self.assertFalse(self.is_to_do(env=granted(500)))
        self.assertFalse(self.is_to_do(env=granted(400)))
        self.assertTrue(self.is_to_do(env=granted(600)))
        self.assertTrue(self.is_to_do("--jobs=1", env=granted(500)))
        self.signal_the_worker(signal.SIGKILL, env=granted(600))
        self.assertEqual(self.rows()[0]["limits"]["memory"], 600)

    def test_another_death_is_no_matter_of_limits(self):
        self.experiment()
        self.signal_the_worker(signal.SIGUSR1, env=granted(500))
        self.assertNotIn("limits", self.rows()[0])
        self.assertFalse(self.is_to_do(env=granted(600)))

    def test_killed_for_cpu_time(self):
        self.experiment()
        self.run_it(preexec_fn=cpu_limit(1))
        self.assertEqual((self.rows()[0]["error"], self.rows()[0]["limits"]["cpu_time"]), ("crash", 1))
        self.assertFalse(self.is_to_do(preexec_fn=cpu_limit(1)))
        self.assertTrue(self.is_to_do(preexec_fn=cpu_limit(100)))
        self.assertTrue(self.is_to_do())

    def test_killed_after_its_grace(self):
        keys = {"script": ["count"] * 200, "timeout": 0.2}
        self.experiment(grace=1, **keys)
        self.signal_the_worker(signal.SIGSTOP)
        self.assertEqual(self.rows()[-1]["error"], "hung")
        self.assertFalse(self.is_to_do())
        self.experiment(grace=2, **keys)
        self.assertTrue(self.is_to_do())

    def test_stopped_for_memory(self):
        self.experiment(jobs=1, options={"method": "exact"})
        self.run_it(env=granted(1))
        self.assert_has(self.rows()[0], complete=False, reason="memory")
        self.assertFalse(self.is_to_do(env=granted(1)))
        self.assertTrue(self.is_to_do(env=granted(2)))
