"""The benchmarks' arithmetic and bookkeeping. Nothing here depends on how fast anything is."""

import gzip
import json
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT))

from bench.harness.cache import Cache  # noqa: E402
from bench.harness.formula import Formula  # noqa: E402
from bench.harness.process import Runner  # noqa: E402
from bench.harness.record import Answer, Record  # noqa: E402
from bench.harness.report import Report  # noqa: E402
from bench.harness.workload import Workload  # noqa: E402
from bench.suites import checker, cold, hard, sampling  # noqa: E402


def run(subject, tool, wall):
    return Record(subject, tool, answered=wall is not None, wall=wall or 10, cpu=wall or 10, memory=1)


class Arithmetic(unittest.TestCase):
    def test_what_counts_as_right(self):
        for count, exact, answer, right in [
            ("180", False, Answer("100", True), True),
            ("181", False, Answer("100", True), False),
            ("55", False, Answer("100", True), False),
            ("215", False, Answer("100", False), True),
            ("0", False, Answer("100", True), False),
            ("9" * 5000, True, Answer("9" * 5000, True), True),
            ("9" * 5000, True, Answer("9" * 4999 + "8", True), False),
        ]:
            record = Record("f", "t", answered=True, count=count, exact=exact, epsilon=0 if exact else 0.8)
            self.assertEqual(record.against(answer).right, right, count[:9])

    def test_targets_hold_miss_or_are_not_measured(self):
        walls = {"auto": (1, 1, None), "hash": (1, 2, 4), "ApproxMC": (2, 8, 4)}
        report = Report()
        cold.summarise([run(f, tool, wall) for tool in walls for f, wall in zip("abc", walls[tool])], report)
        for line in [
            "| hash: speed-up on ApproxMC | 2 | at least 2.5 | MISSED |",
            "| auto: speed-up on ApproxMC | 4 | at least 5 | MISSED |",
            "| hash: files answered, beside ApproxMC | 3 | at least 3 | holds |",
            "| auto: share of files over twice ApproxMC's time plus 50 ms | 0.333 | at most 0.02 | MISSED |",
            "| auto: time over the better engine's | - | at most 1.5 | not measured |",
        ]:
            self.assertIn(line, report.summary())

    def test_hard_files_by_half_and_track(self):
        def count(number, tool, text):
            subject = f"competition/mc2022_track1_{number:03}.cnf.gz"
            return Record(subject, tool, answered=text is not None, count=text, exact=True)
        counts = {"auto": ("5", "7", None), "exact": ("5", None, None), "Ganak": ("5", "8", "9")}
        report = Report()
        hard.summarise([count(number, tool, text) for tool in counts
                        for number, text in zip((8, 12, 20), counts[tool])], report)
        for line in [
            "| tuning half: files that only a peer answers | 0 |",
            r"| other half: files that only a peer answers: track1\_020 | 1 |",
            "| competition: files that exact answers, beside 1.25 times Ganak's | 1 | at least 4 | MISSED |",
            "| track 1: files that exact answers, beside Ganak | 1 | at least 3 | MISSED |",
            r"| exact counts unlike Ganak's: track1\_012 | 1 | at most 0 | MISSED |",
        ]:
            self.assertIn(line, report.summary())

    def test_a_session_is_compared_on_the_depths_that_both_reach(self):
        times = {"session": (1, 1, None), "restart": (2, 8, 50), "baseline": (30, None)}
        records = [Record("c", tool, depth, answered=bool(cpu), cpu=cpu or 99, count="0", exact=True)
                   for tool in times for depth, cpu in enumerate(times[tool])]
        report = Report()
        checker.summarise([Record("c", "known", figures={"depth": 2, "first_bad": 1}), *records], report)
        for line in [
            "| circuits of 1 that a session finishes | 0 | at least 1 | MISSED |",
            "| circuits with a wrong first bad depth: c | 1 | at most 0 | MISSED |",
            "| speed-up on restart, over 1 circuits | 5 |",
            "| speed-up on restart, over their single depths | 4 | at least 5 | MISSED |",
            "| speed-up on baseline, over 1 circuits | 30 | at least 10 | holds |",
            "| circuits where restart gets further: c | 1 | at most 0 | MISSED |",
        ]:
            self.assertIn(line, report.summary())

    def test_chi_square(self):
        # The 0.1% point of the chi-square distribution with 100 degrees of freedom is 149.449.
        self.assertAlmostEqual(sampling.chi_square_tail(149.449, 100), 0.001, delta=0.00005)
        half = sampling.fit([20] * 50, 100)
        self.assertEqual(half["chi_square"], 1000)
        self.assertAlmostEqual(half["divergence"], 1)


class Running(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def test_a_peer_gets_a_clean_formula_for_each_count(self):
        file = self.folder / "f.cnf.gz"
        file.write_bytes(gzip.compress(b"p cnf 3 1\nc index 3\nc ind 2 0\np cnf 3 1\nc ind 1 0\n1  2 0\r\n"))
        workload = Workload("w", file, ["push", "add 3", "count -1", "pop", "count"], [])
        first, second = workload.formulas()
        self.assertEqual(
            first.write(self.folder / "out").read_text(), "p cnf 3 3\nc p show 1 2 0\n1 2 0\n3 0\n-1 0\n"
        )
        self.assertEqual(second, Formula(3, ["1 2 0"], [1, 2]))

    def test_a_run_is_stopped_and_has_its_own_memory(self):
        ballast = b"x" * 2**27
        outcome = Runner(self.folder).run(["sleep", "600"], 0.05)
        self.assertEqual(outcome.status, -9)
        self.assertLess(outcome.memory, len(ballast) / 4)

    def test_the_cache_follows_the_content_of_a_program(self):
        program, runs = self.folder / "program", []

        def recall(only=None, again=()):
            def trial():
                runs.append(Record("f", "t", len(runs)))
                return runs[-1:]
            return [record.step for record in Cache(self.folder, only, again).recall("t", [program], trial)]
        program.write_text("one")
        self.assertEqual([recall(["other"]), recall(), recall(), recall(["other"])], [[], [0], [0], [0]])
        self.assertEqual([recall(again=["t"]), recall()], [[1], [1]])
        program.write_text("another")
        self.assertEqual([recall(["other"]), recall()], [[], [2]])

    def test_the_checker_agrees_with_the_explicit_states(self):
        flags = ["--recount", os.environ["RECOUNT"], "--output", self.folder, "--depth", "8"]
        command = ["checker", "--only", "exact,restart,states", *flags, ROOT / "examples/designs/lock.aag"]
        subprocess.check_output([sys.executable, "-B", "-m", "bench", *command], cwd=ROOT)
        saved = json.loads((self.folder / "checker.json").read_text())
        records = [Record(**each) for each in saved["records"]]
        for tool in ["exact", "restart"]:
            self.assertEqual([each.right for each in records if each.tool == tool], [True] * 9)
        self.assertNotEqual(records[-1].reference, "0")

    def test_a_cold_run_leaves_records_a_page_and_a_plot(self):
        corpus = self.folder / "corpus"
        (corpus / "cnf").mkdir(parents=True)
        (corpus / "cnf/a|b.cnf").write_text("p cnf 2 1\n1 2 0\n")
        (corpus / "answers.tsv").write_text("file\tkind\tanswer\ncnf/a|b.cnf\texact\t4\n")
        flags = ["--recount", os.environ["RECOUNT"], "--shared", self.folder, "--output", self.folder]
        subprocess.run(
            [sys.executable, "-B", "-m", "bench", "cold", "--config", "<a>:seed=2", *flags],
            cwd=ROOT,
            check=True,
            capture_output=True,
        )
        (record,) = json.loads((self.folder / "cold.json").read_text())["records"]
        self.assertEqual((record["count"], record["reference"]), ("3", "4"))
        page = (self.folder / "cold.md").read_text()
        self.assertIn("differ from the known answer | 1 | at most 0 | MISSED", page)
        self.assertIn(r"| cnf/a\|b.cnf | \<a\> |", page)
        self.assertIn("recount <a>", list(ElementTree.parse(self.folder / "cactus.svg").getroot().itertext()))
