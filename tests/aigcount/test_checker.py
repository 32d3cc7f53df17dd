"""The model checker against explicit-state computations, of the circuits and of what the Verilog means."""

import dataclasses
import gzip
import random
import shutil
import subprocess
import unittest
from collections import Counter
from fractions import Fraction
from itertools import product

from bench.harness.circuit import Circuit
from bench.harness.formula import Formula
from bench.harness.states import failures
from circuits import DESIGNS, CheckerCase, ascii_form, binary_form, random_circuit
from states import chances, starts, step


# The designs again, without Yosys or AIGER: from a state and an input to (allowed, bad, next state).
def fifo(state, pins):
    held, full = state
    reads = pins & 2 and held > 0
    writes = pins & 1 and (not full or reads)
    return True, held > 4, (held + bool(writes) - bool(reads), not reads and (full or writes and held == 3))


def arbiter(state, requests):
    turn, waited = state
    granted = next((client % 3 for client in range(turn, turn + 3) if requests >> client % 3 & 1), None)
    after = ((turn + (granted == turn)) % 3, waited + 1 if requests & 4 and granted != 2 else 0)
    return waited == 0 or requests & 4, waited >= 4, after


def lock(state, key):
    matched, misses = state
    if misses == 3 or matched == 4:
        return True, matched == 4, state
    right = key == [2, 0, 3, 1][matched]
    return True, False, (matched + 1, misses) if right else (0, misses + (matched > 0))


MEANINGS = {"fifo": (fifo, 4, [(0, False)]), "arbiter": (arbiter, 8, [(0, 0)]),
            "lock": (lock, 4, [(0, misses) for misses in range(4)])}


def meant_failures(name, depth):
    move, letters, first = MEANINGS[name]
    states = Counter(first)
    for _ in range(depth + 1):
        before, states = states, Counter()
        for state, letter in product(before, range(letters)):
            allowed, bad, after = (True, True, None) if state == "failed" else move(state, letter)
            if allowed:
                states["failed" if bad else after] += before[state]
        yield states["failed"]


class Checker(CheckerCase):
    def table(self, circuit, depth, *arguments):
        done = self.check(circuit, "--depth", depth, "--all-digits", *arguments)
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        rows = [line.split() for line in done.stdout.splitlines()[1:]]
        self.assertEqual([int(row[0]) for row in rows], list(range(depth + 1)))
        return rows

    def counts(self, circuit, depth, *arguments):
        rows = self.table(circuit, depth, "method=exact", *arguments)
        self.assertEqual({row[2] for row in rows}, {"exact"})
        return [int(row[3]) for row in rows]

    def replayed(self, circuit, text):
        """The witnesses in the text. Each must start in a reset state and end in its first bad state."""
        witnesses = text.split(".\n")
        self.assertEqual(witnesses.pop(), "")
        for witness in witnesses:
            status, properties, *vectors = witness.splitlines()
            state, *steps = [tuple(map(int, vector)) for vector in vectors]
            self.assertEqual(status, "1")
            self.assertIn(state, starts(circuit))
            met = []
            for inputs in steps:
                allowed, bad, state = step(circuit, state, inputs)
                self.assertTrue(allowed and len(inputs) == len(circuit.inputs))
                met.append("".join(f"b{number}" for number in bad))
            self.assertEqual(met, [""] * (len(steps) - 1) + [properties])
            self.assertTrue(properties)
        return witnesses

    def test_the_circuits_mean_what_the_verilog_says(self):
        self.assertEqual({path.stem for path in DESIGNS.glob("*.v")}, set(MEANINGS))
        for name in MEANINGS:
            truths = list(meant_failures(name, 30))
            self.assertEqual(failures(Circuit.read(DESIGNS / f"{name}.aag"), 30), truths)
            self.assertGreater(truths[10], 0)

    def test_exact_counts_and_probabilities(self):
        for name, (_, letters, first) in MEANINGS.items():
            rows = self.table(DESIGNS / f"{name}.aag", 30, "method=exact")
            for depth, (row, truth) in enumerate(zip(rows, meant_failures(name, 30))):
                self.assertEqual(row[2:], ["exact", str(truth)], name)
                chance = truth / len(first) / letters ** (depth + 1)
                self.assertAlmostEqual(float(row[1]), chance, delta=chance * 1e-5)

    def test_estimates_keep_their_guarantee(self):
        """Within a factor 1.8, with probability 0.8. The depths of one run share their luck."""
        factors = []
        for name, (seed, method) in product(MEANINGS, enumerate(["hash", "hash", "auto"], 1)):
            rows = self.table(DESIGNS / f"{name}.aag", 30, f"method={method}", f"seed={seed}", "threads=1")
            for row, truth in zip(rows, meant_failures(name, 30)):
                if row[2] == "exact":
                    self.assertEqual(int(row[3]), truth, (name, row))
                else:
                    factors.append(max(int(row[3]) / truth, truth / int(row[3])))
        self.assertGreater(len(factors), 100)
        self.assertGreaterEqual(sum(factor <= 1.8 for factor in factors), 0.85 * len(factors))
        self.assertLess(max(factors), 4)

    @unittest.skipUnless(shutil.which("yosys"), "Yosys is not installed")
    def test_yosys_makes_both_forms(self):
        for name, output in product(MEANINGS, ["a b.aag", "a b.aig"]):
            subprocess.run([DESIGNS / "to-aiger", DESIGNS / f"{name}.v", self.folder / output], check=True)
            self.assertEqual((self.folder / output).read_bytes()[:3].decode(), output[-3:])
            self.assertEqual(self.counts(output, 9), list(meant_failures(name, 9)))

    def test_witnesses_replay(self):
        for name, method in product(MEANINGS, ["exact", "hash"]):
            path = DESIGNS / f"{name}.aag"
            done = self.check(path, "-k", 12, "-w", 20, f"method={method}")
            self.assertEqual((done.returncode, len(done.stderr.splitlines())), (0, 14))
            witnesses = self.replayed(Circuit.read(path), done.stdout)
            self.assertEqual(len(witnesses), 20)
            self.assertGreater(len(set(witnesses)), 5)

    def test_random_circuits(self):
        rng, growing = random.Random(8), 0
        for index in range(60):
            circuit = random_circuit(rng)
            truths = failures(circuit, 4)
            total = len(starts(circuit)) << 5 * len(circuit.inputs)
            fair = [Fraction(1, 2)] * len(circuit.inputs)
            self.assertEqual([*chances(circuit, 4, fair)][4] * total, truths[4])
            growing += len(set(truths)) > 2
            with self.subTest(circuit=circuit):
                self.assertEqual(self.counts(binary_form(circuit), 4), truths)
                self.assertEqual(self.counts(ascii_form(circuit, rng), 4), truths)
                last = dataclasses.replace(circuit, bad=circuit.bad[-1:])
                alone = self.counts("circuit", 4, "--property", len(circuit.bad) - 1)
                self.assertEqual(alone, failures(last, 4))
                done = self.check("circuit", "-k", 4, "-w", 3, f"method={['exact', 'hash'][index % 2]}")
                self.assertEqual(done.returncode, 0, done.stderr)
                self.assertEqual(len(self.replayed(circuit, done.stdout)), 3 if truths[-1] else 0)
        self.assertGreater(growing, 15)

    def test_biases_by_name_and_number(self):
        path, third, half = DESIGNS / "lock.aag", Fraction(1, 3), Fraction(1, 2)
        for texts, biases in [(["key=1/3"], [third, third]), (["key[1]=0.9"], [half, Fraction(9, 10)]),
                              (["0=1e-3"], [Fraction(1, 1000), half]), (["key=1", "i1=1/3"], [1, third])]:
            rows = self.rows(path, "-k", 9, "method=exact", *(f"--bias={text}" for text in texts))
            for row, truth in zip(rows, chances(Circuit.read(path), 9, biases), strict=True):
                self.assertAlmostEqual(row["probability"], truth, delta=truth * 1e-12)
                self.assertIsNone(row["count"])

    def test_biases_on_random_circuits(self):
        rng, between = random.Random(3), 0
        for _ in range(40):
            circuit = random_circuit(rng)
            biases = [Fraction(rng.randint(0, 5), 5) for _ in circuit.inputs]
            rows = self.rows(binary_form(circuit), "-k", 3, "method=exact",
                             *(f"-b{index}={bias}" for index, bias in enumerate(biases)))
            for row, truth in zip(rows, chances(circuit, 3, biases), strict=True):
                self.assertAlmostEqual(row["probability"], truth, delta=truth * 1e-12)
                between += 0 < truth < 1
        self.assertGreater(between, 30)

    def test_witnesses_follow_a_bias(self):
        either = b"aag 3 2 0 1 1\n2\n4\n7\n6 3 5\n"
        done = self.check(either, "-k", 0, "-w", 20, "-b", "0=0", "names=on", "extend=on")
        self.assertEqual((done.returncode, done.stdout), (0, "1\nb0\n\n01\n.\n" * 20))
        done = self.check(either, "-k", 0, "-w", 1, "-b", "0=0", "-b", "1=0")
        self.assertEqual((done.returncode, done.stdout), (0, ""))
        self.assertIn("no counterexample", done.stderr)

    def test_every_gate_is_sent_and_every_input_is_projected(self):
        """Also a gate that nothing reads, and one that is constant. The benchmarks' formulas are the same."""
        circuit = Circuit([2, 4], [(6, 8, 0)], [6], [3], [(8, 6, 2), (10, 4, 2), (12, 2, 0)])
        self.counts(binary_form(circuit), 2, "--s", "f")
        for depth, expected in enumerate(circuit.formulas(2)):
            saved = Formula.read(self.folder / f"f{depth}.cnf")
            self.assertEqual((saved.projection, saved.literals()), (expected.projection, expected.literals()))
            self.assertEqual(len(saved.projection), 2 * (depth + 1))
            self.assertGreaterEqual(len(saved.clauses), 9 * (depth + 1))

    def test_a_wide_gate_with_a_chance_below_any_double(self):
        inputs = list(range(2, 2402, 2))
        gates = [(2400 + 2 * i, 2398 + 2 * i, 2 * i) for i in range(1, 1200)]
        rows = self.table(binary_form(Circuit(inputs, [], [gates[-1][0]], [], gates)), 0)
        self.assertEqual(rows, [["0", "5.80771e-362", "exact", "1"]])

    def test_outputs_are_bad_states_in_the_old_format_however_it_is_saved(self):
        clean = b"aag 3 2 0 1 1\n2\n4\n7\n6 2 4\n"
        for text in [clean, clean[:-1], b"\xef\xbb\xbf" + clean.replace(b"\n", b"\r\n"),
                     clean.replace(b"\n", b" \n\n").replace(b" ", b"\t "), clean.replace(b"\n", b"\r"),
                     clean.decode().encode("utf-16"), b"\n" + clean, clean + b"c\n\0\xff\n"]:
            self.assertEqual(self.counts(text, 1), [3, 15])

    def test_saved_formulas_have_the_same_counts(self):
        counts = self.counts(DESIGNS / "lock.aag", 6, "--save", 'a "b" #')
        for depth in [0, 6]:
            done = self.call("count", "--method", "exact", f'a "b" #{depth}.cnf')
            self.assertIn(f"s mc {counts[depth]}\n".encode(), done.stdout)

    def test_a_stopped_count_is_marked(self):
        done = self.check(DESIGNS / "fifo.aag", "-k", 14, "method=hash", "budget=1")
        self.assertEqual(done.returncode, 3)
        self.assertRegex(done.stdout.splitlines()[-1], r"^ +14 +\? +budget +at least \d+$")

    def assert_refused(self, done, mention):
        self.assertEqual(done.returncode, 1, done)
        self.assertIn(mention, done.stderr)

    def test_bad_files(self):
        for text, mention in [
            (b"", "circuit: this is not AIGER"),
            (b"p cnf 1 1\n", "not AIGER"),
            (gzip.compress(b"aag 1 1 0 1 0\n2\n2\n"), "compressed"),
            (b"aag 1 1 0\n", "circuit:1: the line has too few"),
            (b"aag 99999999999 1 0 1 0\n", "circuit:1: a number is too large"),
            (b"aag 1 2 0 1 0\n2\n4\n2\n", "circuit:1: the header has more"),
            (b"aig 2 1 0 1 0\n2\n", "circuit:1: in the binary form"),
            (b"aag 1 1 0 1 0\n2\n", "circuit:3: the file ends too early"),
            (b"aag 1 1 0 1 0\n2\n\nx\n", "circuit:4: a number was expected"),
            (b"aag 1 1 0 1 0\n2 2\n2\n", "circuit:2: the line is too long"),
            (b"aag 1 1 0 1 0\n2\n4\n", "circuit:3: a literal is larger"),
            (b"aag 1 1 0 1 0\n3\n2\n", "circuit:2: a negated literal"),
            (b"aag 2 2 0 1 0\n2\n2\n2\n", "circuit:3: a negated literal"),
            (b"aag 2 1 1 1 0\n2\n4 2 2\n4\n", "circuit:3: a latch resets"),
            (b"aag 2 1 0 1 0\n2\n4\n", "literal 4 is used, but not defined"),
            (b"aag 3 1 0 1 2\n2\n4\n4 6 2\n6 4 2\n", "depends on itself"),
            (b"aag 1 1 0 0 0\n2\n", "no bad state"),
            (b"aig 2 1 0 1 1\n4\n\x02", "ends among its gates"),
            (b"aig 2 1 0 1 1\n4\n\x05\x00", "a gate is malformed"),
            (b"aig 2 1 0 1 1\n4\n" + b"\x80" * 20, "a gate is malformed"),
            (b"aig 2 1 0 1 1\n4\n\x00\x00", "depends on itself"),
        ]:
            self.assert_refused(self.check(text), mention)

    def test_damaged_files_never_crash_it(self):
        rng = random.Random(1)
        for index in range(100):
            circuit = random_circuit(rng)
            text = bytearray(binary_form(circuit) if index % 2 else ascii_form(circuit, rng))
            text[rng.randrange(len(text))] = rng.choice(b"0123456789 \n\x00\xff")
            done = self.check(bytes(text), "-k", 1)
            self.assertEqual(done.stderr[:10], "aigcount: " if done.returncode else "", text)

    def test_bad_calls(self):
        path = DESIGNS / "lock.aag"
        for arguments, mention in [(["missing"], "missing: No such file"), (["."], "Is a directory"),
                                   ([path, "-k", "-1"], "--depth takes"), ([path, "-p", 1], "are 0 to 0"),
                                   ([path, "epsilom=1"], "epsilon"), ([path, "ack=on"], "the replies"),
                                   ([path, path], "only one circuit"), ([path, "-s", "no/where"], "no/where"),
                                   ([path, "-r", "./missing"], "cannot start ./missing"),
                                   ([path, "-r", "true"], "ended without a reply"),
                                   ([path, "-r", "echo"], "no reply of recount's: serve"),
                                   ([path, "-o", "xml"], "json, csv or plain"),
                                   ([path, "--svg", "no/where.svg"], "no/where.svg"),
                                   ([path, "-b", "key"], "INPUT=CHANCE"),
                                   ([path, "-b", "key=2"], "at most 1"),
                                   ([path, "-b", "key=0,5"], "comma"), ([path, "-b", "key=-1"], "negative"),
                                   ([path, "-b", "kez[0]=1"], "did you mean 'key[0]'"),
                                   ([path, "-b", "2=1"], "numbers are 0 to 1")]:
            self.assert_refused(self.check(*arguments), mention)

    def test_a_flood_of_refused_edits_does_not_block_it(self):
        refuser = self.folder / self.file("refuser", """#!/bin/sh
            while read -r line; do echo '{"ok":false,"message":"add: out of memory"}'; done""")
        refuser.chmod(0o755)
        gates = [(own, own - 1, 2) for own in range(6, 600000, 2)]
        done = self.check(binary_form(Circuit([2, 4], [], [gates[-1][0]], [], gates)), "-r", refuser)
        self.assert_refused(done, "add: out of memory")
