"""`recount count`."""

import csv
import gzip
import math
import random
import signal
import subprocess
import unittest

from harness import PATIENCE, SHARED, Case, dimacs, parse, pigeons
from screen import Screen

PLAIN = "p cnf 9 2\n1 2 0\n8 9 0\n"
SHOW = "c p show 1 2 3 4 5 6 7 0\n"
WEIGHTS = "c p weight 1 0.25 0\nc p weight -1 0.5 0\n"


class Counting(Case):
    def lines(self, text, *flags):
        done = self.call("count", self.file("f.cnf", text), *flags)
        self.assertEqual((done.returncode, done.stderr), (0, b""))
        return done.stdout.decode().splitlines()

    def test_the_lines(self):
        expected = ["s SATISFIABLE", "c s type pmc", "c s log10-estimate 1.98227123303957",
                    "c s exact arb int 96", "s mc 96"]
        self.assertEqual(self.lines(PLAIN + SHOW), expected)
        self.assertEqual(self.lines(PLAIN + SHOW, "--output", "competition"), expected[:-1])
        verbose = self.lines(PLAIN + SHOW, "--verb", "1")
        self.assertEqual([line for line in verbose if not line.startswith(("c o ", "c [appmc] "))], expected)
        self.assertGreater(len(verbose), len(expected))

    def test_types(self):
        for text, kind, count in [(PLAIN, "mc", "int 288"), (PLAIN + WEIGHTS, "wmc", "frac 96/1"),
                                  (PLAIN + SHOW + WEIGHTS, "pwmc", "frac 32/1"),
                                  ("p cnf 1 0\nc p show 1 0\n", "pmc", "int 2")]:
            self.assertEqual(self.lines(text)[1:4:2], ["c s type " + kind, "c s exact arb " + count])

    def test_only_an_unrounded_weighted_count_is_arb(self):
        third = "p cnf 2 1\nc p weight 1 1/3 0\nc p weight -1 1 0\n1 2 0\n"
        self.assertEqual(self.lines(third)[3:], ["c s exact arb frac 5/3", "s mc 1.6666666666666667"])
        for flags in [["--arithmetic", "float"], ["--method", "hash"]]:
            self.assertEqual(self.lines(third, *flags)[3], "c s exact double float 1.6666666666666667")

    def test_a_negative_count(self):
        self.assertEqual(self.lines("p cnf 1 0\nc p weight 1 -100.5 0\nc p weight -1 0.5 0\n"), [
            "s SATISFIABLE", "c s type wmc", "c s neglog10-estimate 2", "c s exact arb frac -100/1",
            "s mc -100"])

    def test_no_solutions(self):
        self.assertEqual(self.lines("p cnf 1 2\n1 0\n-1 0\n"), [
            "s UNSATISFIABLE", "c s type mc", "c s log10-estimate -inf", "c s exact arb int 0", "s mc 0"])

    def test_a_weight_of_zero_is_not_unsatisfiable(self):
        lines = self.lines("p cnf 1 1\nc p weight 1 0 0\nc p weight -1 1 0\n1 0\n")
        self.assertEqual((lines[0], lines[-1]), ("s SATISFIABLE", "s mc 0"))

    def test_estimates_say_so(self):
        for method, quality in [("hash", "approx"), ("stac", "heuristic")]:
            lines = self.lines(dimacs(20, [range(1, 21)]), "--method", method)
            self.assertRegex(lines[3], rf"^c s {quality} arb int \d+$")
            self.assertAlmostEqual(float(lines[2].split()[-1]), math.log10(int(lines[4].split()[-1])))

    def test_compressed_standard_input(self):
        for file in [["-"], []]:
            done = self.call("count", *file, input=gzip.compress(PLAIN.encode()))
            self.assertTrue(done.stdout.endswith(b"\ns mc 288\n"))

    def test_a_terminal_is_not_waited_for(self):
        screen = Screen(self, "count")
        screen.expect("a FILE is missing")
        self.assertEqual(screen.process.wait(PATIENCE), 2)

    def test_json_has_warnings_and_errors(self):
        done = self.call("count", "--output=json", self.file("f.cnf", "p cnf 2 9\n1 0\n"))
        self.assert_has(parse(done.stdout), ok=True, count="2",
                        warnings=[done.stderr.decode().removeprefix("recount: warning: ").rstrip()])
        done = self.call("count", "--output=json", b"caf\xe9")
        self.assertEqual(done.returncode, 1)
        self.assert_fails(parse(done.stdout), "file", "caf\ufffd")

    def test_output_that_cannot_be_written(self):
        with open("/dev/full", "wb") as full:
            done = self.call("count", self.file("f.cnf", PLAIN), stdout=full)
        self.assertEqual(done.returncode, 1)
        self.assertIn(b"No space", done.stderr)

    @unittest.skipUnless(SHARED, "RECOUNT_SHARED is not set")
    def test_files_as_people_write_them(self):
        with open(SHARED / "inputs/answers.tsv", encoding="utf-8") as table:
            rows = list(csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE))
        self.assertGreater(len(rows), 30)
        for row in rows:
            with self.subTest(row["file"]):
                done = self.call("count", SHARED / "inputs" / row["file"])
                if row["answer"] == "error":
                    self.assertEqual((done.returncode, done.stdout), (1, b""))
                    self.assertIn(row["file"].encode(), done.stderr)
                    continue
                self.assertEqual(done.returncode, 0, done.stderr)
                count = done.stdout.split()[-1].decode()
                if b" approx " in done.stdout:
                    self.assertLessEqual(abs(math.log(float(count) / float(row["answer"]))), math.log(1.8))
                else:
                    self.assertEqual(f"{float(count):.12g}" if "." in count else count, row["answer"])
                if "warn" in row["note"]:
                    self.assertIn(b"warning", done.stderr)


class Flags(Case):
    def test_spellings_and_places(self):
        self.file("f", dimacs(20, [range(1, 21)]))
        self.file("-f", dimacs(20, [range(1, 21)]))
        replies = []
        for line in ["count f --epsilon 0.5 --delta 0.1 --seed 3 --method hash --output json --fresh",
                     "count -e 0.5 -d0.1 -s=3 --verb 0 --method=HASH --output=json --fresh f",
                     "-e .5 count --fresh 1 -d 1e-1 -s 3 -method hash --output json -- -f"]:
            replies.append({**parse(self.call(*line.split()).stdout), "stats": None})
        self.assert_has(replies[0], epsilon=0.5, delta=0.1, method="hash")
        self.assertEqual(replies, replies[:1] * 3)

    def test_mistakes(self):
        self.file("f.cnf", PLAIN)
        for line, mention in [
            ("count f.cnf --epsilom 1", "--epsilon"), ("count f.cnf -x", "-x"), ("count f.cnf -e", "value"),
            ("count f.cnf -e 0", "epsilon"), ("count f.cnf -e 1e-9", "epsilon"),
            ("count f.cnf -d 0,2", "0,2"),
            ("count missing --method quick", "quick"), ("count f.cnf --output xml", "xml"),
            ("count f.cnf --verb loud", "loud"), ("count f.cnf f.cnf", "one file"),
            ("count f.cnf -n 3", "-n"), ("cuont f.cnf", "'count'"), ("g.cnf", "no file"),
            ("serve f.cnf", "load"), ("sample f.cnf -n -1", "-1"), ("help nothing", "nothing"),
        ]:
            with self.subTest(line):
                done = self.call(*line.split())
                self.assertEqual((done.returncode, done.stdout), (2, b""))
                self.assertIn(mention, done.stderr.decode())


class Stopping(Case):
    def test_a_stopped_count_has_bounds_and_no_answer(self):
        done = self.call("count", self.file("f.cnf", dimacs(930, pigeons())), "--budget", "10")
        self.assertEqual((done.returncode, done.stdout.decode().splitlines()), (3, [
            "s UNKNOWN", "c s type mc", "c o stopped early: budget", "c o lower bound 0 with probability 1"]))

    def test_the_bar_shows_a_bound_and_ctrl_c_prints_one(self):
        """Sparse random clauses are easy to satisfy and hopeless to count."""
        chance = random.Random(1)
        clauses = [[chance.choice([-1, 1]) * variable for variable in chance.sample(range(1, 601), 3)]
                   for _ in range(1200)]
        screen = Screen(self, "count", self.file("f.cnf", dimacs(600, clauses)), stdout=subprocess.PIPE)
        screen.expect("at least")
        screen.type("\x03")
        self.assertEqual(screen.process.wait(PATIENCE), 3)
        lines = screen.process.stdout.read().decode().splitlines()
        self.assertEqual(lines[:3], ["s SATISFIABLE", "c s type mc", "c o stopped early: cancelled"])
        self.assertTrue(0 < int(lines[3].split()[4]) < 2**600, lines)

    def test_sigterm_after_a_progress_event(self):
        self.file("f.cnf", dimacs(930, pigeons()))
        process = self.spawn("count", "f.cnf", "--output=json", "--progress")
        self.assert_has(parse(process.stdout.readline()), event="progress")
        process.send_signal(signal.SIGTERM)
        self.assert_has(parse(process.stdout.readlines()[-1]), complete=False, reason="cancelled")
        self.assert_ends(process, 3)
