"""`recount run --slurm`, against the real Slurm."""

import json
import os
import shutil
import signal
from contextlib import ExitStack, suppress
from pathlib import Path
from types import SimpleNamespace

from cluster import running_cluster
from harness import PATIENCE, dimacs, solutions, wait_until
from lab import AWKWARD_NAMES, ENDLESS, Lab, answers, random_clauses
from test_running import children


class OnSlurm(Lab):
    @classmethod
    def setUpClass(cls):
        stack = ExitStack()
        cls.addClassCleanup(stack.close)
        cls.cluster = stack.enter_context(running_cluster())

    def submit(self, path="x.yaml", status=0):
        with_a_filter = {**self.cluster.environment, "SQUEUE_USERS": "nobody"}
        done = self.call("run", "--slurm", "--", path, env=with_a_filter)
        self.assertEqual(done.returncode, status, done)
        return done.stderr.decode()

    def tasks(self, message):
        """What the controller knows of each task of the job that the message names."""
        job = message.split("Slurm job ")[1].split()[0]
        lines = self.cluster.ask("scontrol", "show", "job", job).split("JobId=" + job)
        return " ".join(" ".join(lines).split()) + " "

    def test_the_same_answers_here_resumed_and_there(self):
        home = self.folder / "it's \"$(touch ran)\" `touch ran` <%j>\n#SBATCH --hold"
        home.mkdir()
        for seed, name in enumerate(AWKWARD_NAMES):
            (home / f"{name}.cnf").write_text(dimacs(12, random_clauses(seed)))
        path = home / "=$(touch ran)'.yaml"
        path.write_text(json.dumps({
            "files": "*.cnf", "script": ["count", "add 1 2", "count", "sample 3"],
            "grid": {"method": ["auto", "hash", "exact"], "seed": [1, 2]},
            "slurm": {"partition": "short", "time": "0:10:00", "memory": "600M", "tasks": 4, "parallel": 3,
                      "flags": "--comment=$(touch ran)"}}))
        self.results = home / "results"
        self.assertEqual(self.call("run", path).returncode, 0)
        local = answers(self.rows())
        self.assertEqual([row["ok"] for row in local], [True] * len(AWKWARD_NAMES) * 18)

        shutil.rmtree(self.results)
        for enough in [10, 40]:
            process = self.spawn("run", "--jobs=2", path, start_new_session=True)
            wait_until(lambda: len(self.stored()) >= enough)
            os.killpg(process.pid, signal.SIGKILL)
            process.wait(PATIENCE)
        kept = self.stored()
        self.assertEqual(self.call("run", path).returncode, 0)
        self.assertEqual(answers(self.rows()), local)
        self.assertLessEqual(kept.items(), self.stored().items())

        shutil.rmtree(self.results)
        tasks = self.tasks(self.submit(path))
        self.assertEqual(answers(self.rows()), local)
        for setting in ["JobState=COMPLETED", "Partition=short", "TimeLimit=00:10:00", "MinMemoryNode=600M",
                        "ArrayTaskThrottle=3", "Comment=$(touch ran)"]:
            self.assertEqual(tasks.count(f" {setting} "), 4, setting)
        self.assertEqual(len(list(self.results.glob("slurm/*.log"))), 4)
        self.assertEqual(list(self.folder.rglob("ran")), [])
        self.assertEqual(self.submit(path), "")

    def test_the_cubes_of_a_count_are_tasks(self):
        self.models(1)
        self.experiment(cubes=16, grid={"method": ["exact", "hash"]}, slurm={"tasks": 16})
        self.run_it()
        local = answers(self.rows())
        self.assertEqual(local[0]["count"], str(len(solutions(12, random_clauses(0)))))
        shutil.rmtree(self.results)
        self.assertEqual(self.tasks(self.submit()).count(" JobState=COMPLETED "), 16)
        self.assertEqual(answers(self.rows()), local)

    def test_only_tasks_with_work_are_submitted(self):
        self.models(5)
        self.experiment(output="back\\slash")
        self.results = self.folder / "back\\slash"
        self.run_it()
        for changed in "023":
            self.file(f"models/{changed}.cnf", dimacs(1, []))
        tasks = self.tasks(self.submit())
        self.assertEqual([task for task in range(5) if f"ArrayTaskId={task} " in tasks], [0, 2, 3])
        self.assertEqual([row["count"] == "2" for row in self.rows()], [True, False, True, True, False])
        self.assertEqual((self.results / "slurm/tasks.log").read_text().count("1 of 1 run to do"), 3)

    def test_a_job_outlives_its_caller_and_a_cancelled_task_is_missing(self):
        self.models(1)
        self.file("models/endless", ENDLESS)
        self.experiment()
        first = self.spawn("run", "--slurm", "x.yaml", env=self.cluster.environment)
        job = first.stderr.readline().split()[-1].decode()
        wait_until(lambda: self.stored() and list(self.results.glob("slurm/*_1.log")))
        first.terminate()
        self.assertEqual(first.wait(PATIENCE), 3)
        self.assertIn(f"`scancel {job}`".encode(), first.stderr.read())

        second = self.spawn("run", "--slurm", "x.yaml", env=self.cluster.environment)
        self.assertIn(f"earlier Slurm job {job}\n".encode(), second.stderr.readline())
        self.cluster.ask("scancel", job)
        again = second.stderr.readline().split()[-1].decode()
        self.assertGreater(int(again), int(job))
        self.cluster.ask("scancel", again)
        self.assertEqual(second.wait(PATIENCE), 3)
        self.assertIn(b"its logs are in results/slurm", second.stderr.read())
        self.assertEqual([row.get("error") for row in self.rows()], [None, "missing"])

    def is_task(self, entry):
        with suppress(OSError):
            return (entry / "cwd").samefile(self.folder) and b"--shard" in (entry / "cmdline").read_bytes()

    def workers(self):
        tasks = [SimpleNamespace(pid=int(entry.name)) for entry in Path("/proc").glob("[0-9]*")
                 if self.is_task(entry)]
        return [child for task in tasks for child in children(task)]

    def kill_the_worker_of(self, process):
        """As the kernel does when a job's control group is out of memory."""
        wait_until(self.workers)
        os.kill(self.workers()[0], signal.SIGKILL)
        self.assertEqual(process.wait(PATIENCE), 0)

    def test_a_run_that_was_killed_for_memory_is_done_again_with_more(self):
        self.file("models/endless", ENDLESS)
        requests = [({}, 1000), ({"flags": "--mem-per-cpu=600"}, 1200), ({"memory": "2G"}, 2048)]
        for slurm, mebibytes in requests:
            self.experiment(options={"threads": 2}, slurm=slurm)
            self.kill_the_worker_of(self.spawn("run", "--slurm", "x.yaml", env=self.cluster.environment))
            self.assertEqual(self.rows()[0]["limits"]["memory"], mebibytes)
            self.assertEqual(self.submit(), "")

    def test_refusals(self):
        self.models(1)
        self.experiment(slurm={"partition": "nowhere"})
        self.assertRegex(self.submit(status=1), "invalid partition.*(?s:.*)sbatch did not take the job")
        self.assertIn("cannot start Slurm's squeue", self.refusal("--slurm", env={"PATH": str(self.folder)}))
