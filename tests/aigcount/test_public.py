"""Public circuits: their counts against explicit states, and their first bad depth against ABC's.

RECOUNT_EFFORT=N gives recount N seconds of CPU time for each circuit, in place of 1, and the explicit states
N times the work. What either does not reach is left out."""

import csv
import os
import resource
import signal
import sys
import unittest
from fractions import Fraction

from bench.harness.circuit import Circuit
from bench.harness.states import failures
from circuits import CheckerCase
from harness import SHARED, parse

EFFORT = int(os.environ.get("RECOUNT_EFFORT", 1))
WORK = 2_500_000 * EFFORT
DEPTH, EPSILON, DELTA = 25, 0.8, 0.2


def limit_time():
    resource.setrlimit(resource.RLIMIT_CPU, (EFFORT, EFFORT))


@unittest.skipUnless(SHARED, "RECOUNT_SHARED is not set")
class Public(CheckerCase):
    def reached(self, path, depth, *options):
        """The rows that come before the server has used up its time. There may be none, but no error."""
        done = self.check(path, "-k", depth, "-o", "json", "threads=1", *options, preexec_fn=limit_time)
        if done.returncode not in (0, -signal.SIGKILL):
            self.assertIn(f"without a reply, of signal {signal.SIGKILL.value} ", done.stderr)
        return [parse(line.encode()) for line in done.stdout.splitlines()]

    def compare(self, rows, truths):
        """For each count above 0, None if it is exact, and else the factor by which it is off."""
        for row, truth in zip(rows, truths):
            count = int(row["count"])
            if row["exact"] or truth == 0:
                self.assertEqual(count, truth, row)
            if truth > 0:
                yield None if row["exact"] else max(Fraction(count, truth), Fraction(truth, count))

    def test_counts_and_first_bad_depths(self):
        with (SHARED / "hard/answers.tsv").open(encoding="utf-8") as table:
            answers = [row for row in csv.DictReader(table, delimiter="\t") if row["first_bad_depth"] != "-"]
        factors, bugs = [], 0
        for answer in answers:
            path, known = SHARED / "hard" / answer["file"], answer["first_bad_depth"]
            first = DEPTH + 1 if known == "none" else int(known)
            with self.subTest(path.name):
                truths = failures(Circuit.read(path), DEPTH, WORK)
                self.assertEqual([truth > 0 for truth in truths], [k >= first for k in range(len(truths))])
                rows = self.reached(path, min(max(first, len(truths) - 1), DEPTH))
                self.assertEqual([row for row in rows if (row["count"] == "0") != (row["depth"] < first)], [])
                bugs += len(rows) > first
                factors += self.compare(rows, truths)
                if any(truths):
                    factors += self.compare(self.reached(path, len(truths) - 1, "method=exact"), truths)
        estimates = [factor for factor in factors if factor]
        missed = sum(factor > 1 + EPSILON for factor in estimates)
        print(f"{bugs} first bad depths, {factors.count(None)} exact counts and {len(estimates)} "
              f"estimates above 0 were compared; {missed} of these missed", file=sys.stderr)
        self.assertLessEqual(missed, DELTA * len(estimates))
        self.assertLess(max(estimates, default=1), (1 + EPSILON) ** 2)
        self.assertGreaterEqual(min(bugs, factors.count(None)), 3)
