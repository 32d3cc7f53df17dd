"""Workers, their failures, and starting again."""

import gzip
import os
import shutil
import signal
from itertools import product
from pathlib import Path

from harness import PATIENCE, dimacs, solutions, wait_until
from lab import ENDLESS, EXAMPLE, Lab, answers, random_clauses
from screen import Screen


def children(process):
    def parent(entry):
        try:
            return int((entry / "stat").read_text().rpartition(")")[2].split()[1])
        except OSError:
            return None
    return [int(entry.name) for entry in Path("/proc").glob("[0-9]*") if parent(entry) == process.pid]


def is_running(number):
    try:
        return Path(f"/proc/{number}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


class Rows(Lab):
    def test_the_example_against_brute_force(self):
        self.models()
        self.experiment(EXAMPLE)
        self.assertIn("24 rows: 24 answered\n", self.run_it("-j", "3"))
        version = self.last("hello")["version"]
        cases = list(product(range(2), ["hash", "exact"], [1, 2, 3], [1, 2]))
        self.assertEqual(len(self.rows()), len(cases))
        for row, (model, method, seed, step) in zip(self.rows(), cases):
            self.assert_has(row, file=f"models/{model}.cnf", step=step, command="count", method=method,
                            options={"method": method, "seed": seed, "threads": 1, "timeout": 60},
                            ok=True, version=version, schema=1)
            truth = len(solutions(12, random_clauses(model) + [[1, 2]] * (step - 1)))
            ratio = int(row["count"]) / truth
            self.assertLessEqual(max(ratio, 1 / ratio), 1 + row["epsilon"])
            self.assertGreaterEqual(row["time"], round(row["stats"]["seconds"], 6))

    def test_a_row_holds_the_reply_that_the_server_gives(self):
        self.models(1)
        script = ["@first count -3", "sample 2 names=on", "set epsilon 0.3", "push", "xor 1 2",
                  "marginals vars=1", "pop", "count 99", "solve", "enumerate 2", "count"]
        self.experiment(script=script, options={"method": "hash", "seed": 5})
        self.run_it()
        replies = self.replies("\n".join(["load models/0.cnf", *script]),
                               "--method=hash", "--seed=5", "--threads=1")
        asked = [reply for line, reply in zip(script, replies[1:])
                 if line.split()[0] not in "set push xor pop"]
        self.assertEqual(len(self.rows()), len(asked))
        for row, reply in zip(self.rows(), answers(asked)):
            reply.pop("line", None)
            self.assert_has(row, **reply)

    def test_a_failed_load_or_edit_fails_the_rest_of_its_run(self):
        self.file("models/a", "p cnf 2 1\n1 x 0\n")
        self.file("models/b", "p cnf 2 5\n1 0\n")
        self.file("models/c", "p cnf 2 1\n2 0\n")
        self.experiment(script=["count", "remove 2", "count", "stats"])
        self.assertIn("9 rows: 4 answered, 5 failed", self.run_it())
        rows = self.rows()
        self.assertEqual([row.get("error") or row.get("count") or row["clauses"] for row in rows],
                         ["format"] * 3 + ["2", "absent", "absent", "2", "4", 0])
        self.assertIn("load: models/a, line 2", rows[0]["message"])
        self.assertEqual(["warnings" in row for row in rows[3:]], [True] + [False] * 5)

    def test_a_time_out_is_a_row(self):
        self.file("models/a", ENDLESS)
        self.experiment(script=["count", "add 0", "count timeout=none"], timeout=0.05)
        self.assertIn("1 answered, 1 stopped", self.run_it())
        self.assertEqual([(row.get("reason"), row["count"]) for row in self.rows()],
                         [("timeout", None), (None, "0")])
        self.assertIn("0 of 1 run to do", self.run_it())
        self.assertIn("1 of 1 run to do", self.run_it("--retry"))


class Interruptions(Lab):
    """The run of `models/1-endless` ends only if something is done to it."""

    def setUp(self):
        super().setUp()
        self.models(3)
        self.file("models/1-endless", ENDLESS)

    def start_until_stuck(self, **keys):
        self.experiment(jobs=1, script=["stats", "count", "count 1"], **keys)
        process = self.spawn("run", "x.yaml", start_new_session=True,
                             preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_DFL))
        wait_until(lambda: len(self.stored()) == 1 and children(process))
        return process, children(process)[0]

    def assert_fails_alone(self, process, error):
        self.assert_ends(process)
        for row in self.rows():
            if row["step"] > 1:
                self.assertEqual(row.get("error"), error if "endless" in row["file"] else None)

    def test_a_crash_is_a_row(self):
        process, worker = self.start_until_stuck()
        os.kill(worker, signal.SIGKILL)
        self.assert_fails_alone(process, "crash")
        self.assertIn("signal 9", self.rows()[5]["message"])
        self.assertIn("0 of 4 runs", self.run_it("--check"))
        self.assertIn("1 of 4 runs", self.run_it("--check", "--retry"))

    def test_a_worker_that_hangs_is_killed(self):
        self.experiment(files="models/1-endless", script=["count"] * 1000, timeout=0.5, grace=1)
        process = self.spawn("run", "x.yaml")
        wait_until(lambda: children(process))
        os.kill(children(process)[0], signal.SIGSTOP)
        self.assert_ends(process)
        self.assertEqual(self.rows()[-1]["error"], "hung")

    def test_a_signal_to_all_is_no_crash(self):
        for number in [signal.SIGTERM, signal.SIGHUP]:
            process, worker = self.start_until_stuck()
            os.killpg(process.pid, number)
            self.assert_ends(process, 3)
            self.assertFalse(is_running(worker))
            self.assertEqual([row.get("error") for row in self.rows()], [None] * 3 + ["missing"] * 9)
            self.assertIn("Unfinished: 3 of 4 runs", (self.results / "report.html").read_text())
            shutil.rmtree(self.results)

    def test_workers_die_with_their_supervisor(self):
        process, worker = self.start_until_stuck()
        process.kill()
        wait_until(lambda: not is_running(worker))
        self.assertIn("3 of 4 runs", self.run_it("--check"))

    def test_a_second_start_is_refused_but_may_look(self):
        self.start_until_stuck()
        self.assertIn("another recount is at work", self.refusal())
        self.assertIn("3 answered, 9 missing", self.run_it("--report", status=3))

    def test_a_file_that_changes_meanwhile_is_not_stored_under_its_old_digest(self):
        self.experiment(jobs=1)
        process = self.spawn("run", "x.yaml")
        wait_until(lambda: len(self.stored()) == 1 and children(process))
        self.file("models/2.cnf", dimacs(1, []))
        os.kill(children(process)[0], signal.SIGKILL)
        self.assertEqual(process.wait(PATIENCE), 3)
        self.assertIn(b"models/2.cnf is dropped", process.stderr.read())
        self.assertIn("1 of 4 runs", self.run_it())
        self.assertEqual(self.rows()[-1]["count"], "2")

    def test_the_bar_and_ctrl_c(self):
        self.experiment(jobs=2)
        screen = Screen(self, "run", "x.yaml")
        screen.expect("75%  3 of 4 runs")
        screen.type("\x03")
        screen.expect("3 answered, 1 missing")
        self.assertEqual(screen.process.wait(PATIENCE), 3)


class StartingAgain(Lab):
    def setUp(self):
        super().setUp()
        self.models()
        self.file("extra", dimacs(3, []))
        self.keys = {"script": ["count", "load extra", "count"], "grid": {"seed": [1, 2], "epsilon": 0.5}}
        self.assertEqual(self.redone(), 4)

    def redone(self, *flags, **changes):
        self.keys |= changes
        self.experiment(**self.keys)
        before = self.stored()
        self.run_it(*flags)
        return len(self.stored().items() - before.items())

    def test_only_what_changed_is_run(self):
        self.assertEqual(self.redone(), 0)
        self.assertEqual(self.redone(grid={"epsilon": "5e-1", "seed": "1..3"}, jobs=5), 2)
        self.assertEqual(self.redone(script=" count \n# why\nload extra\n\ncount\nadd 1"), 0)
        self.file("models/0.cnf", (self.folder / "models/0.cnf").read_text())
        self.assertEqual(self.redone(), 0)
        self.assertEqual(self.redone(timeout=100), 6)
        self.assertEqual(self.redone(script=["count 1", "load extra", "count"]), 6)
        self.assertEqual(self.redone("--force"), 6)
        self.assertEqual(self.redone(files="models/1.cnf"), 0)
        self.assertEqual(len(self.rows()), 6)

    def test_a_change_is_seen_even_with_the_same_size_and_date(self):
        for name, runs in [("models/0.cnf", 2), ("extra", 4)]:
            path = self.folder / name
            status = path.stat()
            path.write_text(path.read_text().replace("p cnf 12", "p cnf 13").replace("p cnf 3", "p cnf 4"))
            os.utime(path, ns=(status.st_atime_ns, status.st_mtime_ns))
            self.assertEqual(self.redone(), runs)
        self.assertEqual(self.rows()[1]["count"], "16")

    def test_a_changed_import_is_a_change(self):
        top = "Imports\n parts.Mid as m\nfeatures\n Top\n  mandatory\n   m.Mid\n"
        self.file("parts/Mid.uvl", "imports\n Leaf as l\nfeatures\n Mid\n  mandatory\n   l.Leaf\n")
        leaf = self.folder / "parts/Leaf.uvl"
        for name, content in [("top", top.encode()), ("wide.uvl", top.encode("utf-16")),
                              ("top.gz", gzip.compress(top.encode()))]:
            (self.folder / name).write_bytes(content)
            for keys in [{"files": name}, {"files": "models/0.cnf", "script": [f"load {name}", "count"]}]:
                self.experiment(**keys)
                leaf.unlink(missing_ok=True)
                self.assertIn("failed", self.run_it())
                for features, count in [("A", "2"), ("AB", "4")]:
                    leaf.write_text("features\n Leaf\n  optional\n" + "".join(f"   {f}\n" for f in features))
                    self.assertIn("1 of 1 run", self.run_it())
                    self.assertEqual(self.rows()[-1]["count"], count)
                    before = self.stored()
                    self.run_it()
                    self.assertEqual(self.stored(), before)

    def test_damaged_runs_are_done_again(self):
        clean = answers(self.rows())
        damages = [lambda text: b"", lambda text: text[:-1], lambda text: text.splitlines(True)[0],
                   lambda text: b"\0" * 99 + text[99:]]
        for (path, text), damage in zip(self.stored().items(), damages):
            path.write_bytes(damage(text))
        self.assertEqual(self.redone(), 4)
        self.assertEqual(answers(self.rows()), clean)

    def test_shards_add_up(self):
        clean = answers(self.rows())
        shutil.rmtree(self.results)
        self.assertEqual([self.redone("--shard", f"{shard}/3") for shard in (3, 1, 2)], [1, 2, 1])
        self.assertFalse((self.results / "results.jsonl").exists())
        self.run_it("--report")
        self.assertEqual(answers(self.rows()), clean)
