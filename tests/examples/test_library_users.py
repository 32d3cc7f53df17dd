"""The two examples that link the library."""

import math
import os
import re
import subprocess
import unittest
from pathlib import Path

from harness import PATIENCE, ROOT, Case, solutions

PIN = ROOT / "examples/leakage/pin.smt2"


def run(name, *arguments):
    program = Path(os.environ["RECOUNT_BUILD"]) / "examples" / name
    return subprocess.run([program, *arguments], text=True, capture_output=True, timeout=PATIENCE)


class Count(unittest.TestCase):
    def test_counts_and_samples(self):
        rules = [[-3, 2], [-4, 2]]
        cars = solutions(4, rules)
        first, second, *samples = run("count").stdout.splitlines()
        self.assertEqual(first, f"cars: {len(cars)}")
        self.assertEqual(second, f"with a radio or navigation: {len(solutions(4, [*rules, [1, 3]]))}")
        self.assertEqual([tuple(map(int, line.split()[1:])) in cars for line in samples], [True] * 3)


class Leakage(Case):
    def test_the_pin_check(self):
        for outputs, line in [(["accepted"], "2 outputs: up to 1.00"), (["rounds"], "4 outputs: up to 2.00"),
                              (["rounds", "accepted"], "5 outputs: up to 2.32")]:
            self.assertEqual(run("leakage", PIN, *outputs).stdout, f"{line} bits leak\n")
        truth = math.log2(len({pin & pin >> 1 for pin in range(2**16)}))
        bits = [float(number) for number in re.findall(r"\d+\.\d+", run("leakage", PIN, "logged").stdout)]
        self.assertTrue(min(bits) - 0.01 <= truth <= max(bits) + 0.01, bits)

    def test_a_program_that_cannot_run(self):
        path = self.folder / self.file("p.smt2", "(declare-const x Bool) (assert (and x (not x)))")
        self.assertIn("contradict", run("leakage", path, "x").stdout)

    def test_mistakes(self):
        for arguments, status, mention in [([PIN], 2, "Usage"), ([PIN, "typo"], 1, "typo: no such constant"),
                                           ([self.folder / "missing", "x"], 1, "missing")]:
            done = run("leakage", *arguments)
            self.assertEqual((done.returncode, done.stdout), (status, ""))
            self.assertIn(mention, done.stderr)
