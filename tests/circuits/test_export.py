"""Exported circuits, judged by a checker that shares nothing with the program."""

import csv
import functools
import operator
import random
import sys
import unittest

import checker
from checker import Fault, literal_table
from harness import SHARED, Case, dimacs, pigeons, spell

FORMATS = ["d4", "c2d"]
WIDTH = 11
EVERYTHING = (1 << (1 << WIDTH)) - 1


def combine(operation, literals, start):
    return functools.reduce(operation, (literal_table(each, WIDTH) for each in literals), start)


def forget(table, variable):
    """Whether either value of the variable makes a solution."""
    either = (table | table >> (1 << variable - 1)) & literal_table(-variable, WIDTH)
    return either | either << (1 << variable - 1)


class RandomFormulas(Case):
    def setUp(self):
        super().setUp()
        self.chance = random.Random(1)
        self.client = self.serve()[1]
        self.counts = set()

    def literals(self, least, most):
        variables = self.chance.sample(range(1, WIDTH + 1), self.chance.randint(least, most))
        return [self.chance.choice([-1, 1]) * variable for variable in variables]

    def edit(self, line):
        self.assert_has(self.client.ask(line), ok=True)

    def check(self, table):
        """Under a new projection and new assumptions."""
        hidden = {abs(each) for each in self.literals(0, self.chance.choice([0, 3, WIDTH]))}
        shown = sorted(set(range(1, WIDTH + 1)) - hidden)
        assumed = self.literals(0, self.chance.choice([0, 2]))
        self.edit("project " + (" ".join(map(str, shown)) or "none"))
        wanted = functools.reduce(forget, hidden, combine(operator.and_, assumed, table))
        count = wanted.bit_count() >> len(hidden)
        self.counts.add(count)
        for form in FORMATS:
            reply = self.client.ask(f"compile {' '.join(map(str, assumed))} format={form}")
            self.assert_has(reply, ok=True, format=form, count=str(count))
            nodes = checker.read(reply["circuit"])
            self.assertEqual(checker.truth_table(nodes, WIDTH), wanted)
            variables = sum(1 << each for each in shown) if count else 0
            self.assertEqual(checker.variables_and_count(nodes), (variables, count))

    def test_clauses_and_xors_as_they_are_added(self):
        for _ in range(150):
            self.edit("reset")
            self.edit(f"vars {WIDTH}")
            table = EVERYTHING
            for _ in range(4):
                for _ in range(self.chance.randint(0, 8)):
                    is_xor, literals = self.chance.random() < 0.1, self.literals(2, 4)
                    self.edit(("xor " if is_xor else "add ") + spell([literals]))
                    table &= combine(operator.xor if is_xor else operator.or_, literals, 0)
                self.check(table)
        self.assertTrue(0 in self.counts and len(self.counts) > 150, len(self.counts))

    def test_terms(self):
        for _ in range(200):
            terms = [self.literals(2, 6) for _ in range(self.chance.randint(0, 12))]
            self.edit("load " + self.file("f.dnf", dimacs(WIDTH, terms).replace("cnf", "dnf")))
            tables = (combine(operator.and_, term, EVERYTHING) for term in terms)
            self.check(functools.reduce(operator.or_, tables, 0))
        self.assertTrue(0 in self.counts and len(self.counts) > 60, len(self.counts))

    def test_the_checker_finds_each_fault(self):
        for fault, text in [
            ("not decomposable", "nnf 3 2 1\nL 1\nL -1\nA 2 0 1\n"),
            ("not decomposable", "o 1 0\nt 2 0\no 3 0\n3 2 1 0\n1 3 1 0\n"),
            ("not smooth", "o 1 0\nt 2 0\n1 2 1 0\n1 2 -1 2 0\n"),
            ("not deterministic", "nnf 2 2 1\nL 1\nO 0 2 0 0\n"),
            ("not deterministic", "o 1 0\nt 2 0\n1 2 1 2 0\n1 2 2 1 0\n"),
            ("no decision", "nnf 3 2 2\nL 1\nL -1\nO 2 2 0 1\n"),
            ("wrong header", "nnf 2 2 1\nL 1\nA 1 0\n"),
        ]:
            with self.subTest(text), self.assertRaisesRegex(Fault, fault):
                nodes = checker.read(text)
                checker.variables_and_count(nodes)
                checker.truth_table(nodes, 2)


class Command(Case):
    def setUp(self):
        super().setUp()
        self.file("f.cnf", "p cnf 4 2\nc p show 1 2 4 0\n1 2 3 0\n-3 -1 0\n")

    def test_standard_output_a_file_and_the_reply_agree(self):
        for form in FORMATS:
            done = self.call("compile", "--format", form, input=(self.folder / "f.cnf").read_bytes())
            self.assertEqual((done.returncode, done.stderr), (0, b""))
            self.assertEqual(checker.variables_and_count(checker.read(done.stdout.decode())), (0b10110, 8))
            self.assertEqual(done.stdout.startswith(b"nnf"), form == "c2d")
            quiet = self.call("compile", "f.cnf", "--format", form, "--out", "a b.nnf", "-v1")
            self.assertEqual((quiet.returncode, quiet.stdout), (0, b""))
            self.assertIn(b"for 8 solutions", quiet.stderr)
            self.assertEqual((self.folder / "a b.nnf").read_bytes(), done.stdout)
            self.assert_has(self.last("load f.cnf", f'compile to="c d" format={form}'), ok=True, circuit=None)
            self.assertEqual((self.folder / "c d").read_bytes(), done.stdout)
            self.assert_has(self.last("load f.cnf", f"compile format={form}"), circuit=done.stdout.decode())

    def test_a_run_that_fails_or_stops_changes_no_file(self):
        self.file("hard.cnf", dimacs(930, pigeons()))
        self.file("old", "as it was")
        before = {path: path.read_bytes() for path in self.folder.iterdir()}
        for line, status, mention in [
            ("hard.cnf --out old --budget 5", 3, "budget"), ("hard.cnf --budget 5", 3, "without a circuit"),
            ("f.cnf --out old --format sdd", 2, "d4 or c2d"), ("f.cnf --out ./f.cnf", 2, "overwrite"),
            ("missing --out old", 1, "missing"), ("f.cnf --out no/folder", 1, "no/folder"),
        ]:
            with self.subTest(line):
                done = self.call("compile", *line.split())
                self.assertEqual((done.returncode, done.stdout), (status, b""))
                self.assertIn(mention, done.stderr.decode())
                self.assertEqual({path: path.read_bytes() for path in self.folder.iterdir()}, before)

    def test_output_that_cannot_be_written(self):
        with open("/dev/full", "wb") as full:
            done = self.call("compile", self.file("wide.cnf", "p cnf 50000 0\n"), stdout=full)
        self.assertEqual(done.returncode, 1)
        self.assertIn(b"No space", done.stderr)

    def test_the_journal_is_not_overwritten(self):
        replies = self.replies("add 1\ncompile to=journal\n", "serve", "--journal", "journal")
        self.assert_fails(replies[-1], "file", "journal")


@unittest.skipUnless(SHARED, "RECOUNT_SHARED is not set")
class FeatureModels(Case):
    def test_each_circuit_has_the_known_count(self):
        if hasattr(sys, "set_int_max_str_digits"):
            sys.set_int_max_str_digits(0)
        with open(SHARED / "corpus/answers.tsv", encoding="utf-8") as table:
            rows = [row for row in csv.DictReader(table, delimiter="\t")
                    if row["file"].startswith("fm/") and row["kind"] == "exact"]
        self.assertGreater(len(rows), 30)
        for row in rows:
            for form in FORMATS:
                with self.subTest(file=row["file"], form=form):
                    done = self.call("compile", SHARED / "corpus" / row["file"], "--format", form)
                    self.assertEqual(done.returncode, 0, done.stderr)
                    count = checker.variables_and_count(checker.read(done.stdout.decode()))[1]
                    self.assertEqual(count, int(row["answer"]))
