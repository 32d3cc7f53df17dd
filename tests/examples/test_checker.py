"""The model checker against explicit-state computations, of the circuits and of what the Verilog means."""

import dataclasses
import os
import random
import shutil
import subprocess
import unittest
from collections import Counter
from itertools import product
from pathlib import Path

from bench.harness.circuit import Circuit
from harness import PATIENCE, ROOT, Case

AIGCOUNT = Path(os.environ["RECOUNT_BUILD"]) / "examples/aigcount"
DESIGNS = ROOT / "examples/designs"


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
    matched, failures = state
    if failures == 3 or matched == 4:
        return True, matched == 4, state
    right = key == [2, 0, 3, 1][matched]
    return True, False, (matched + 1, failures) if right else (0, failures + (matched > 0))


MEANINGS = {"fifo": (fifo, 4, [(0, False)]), "arbiter": (arbiter, 8, [(0, 0)]),
            "lock": (lock, 4, [(0, failures) for failures in range(4)])}


def meant_failures(name, depth):
    move, letters, starts = MEANINGS[name]
    states = Counter(starts)
    for _ in range(depth + 1):
        before, states = states, Counter()
        for state, letter in product(before, range(letters)):
            allowed, bad, after = (True, True, None) if state == "failed" else move(state, letter)
            if allowed:
                states["failed" if bad else after] += before[state]
        yield states["failed"]


def random_circuit(rng):
    inputs, latches, gates = rng.randint(0, 2), rng.randint(0, 4), rng.randint(0, 12)
    first_gate = 2 * (inputs + latches + 1)
    end = first_gate + 2 * gates
    return Circuit(
        [2 * (i + 1) for i in range(inputs)],
        [(own, rng.randrange(end), rng.choice([0, 1, own])) for own in range(2 * inputs + 2, first_gate, 2)],
        [rng.randrange(end // 2, end) for _ in range(rng.randint(1, 2))],
        [rng.randrange(end) | 1 for _ in range(rng.randint(0, 1))],
        [(own, *sorted([rng.randrange(own), rng.randrange(own)])[::-1]) for own in range(first_gate, end, 2)])


def spell(rows):
    return "".join(" ".join(map(str, row)) + "\n" for row in rows).encode()


def sections(circuit, word, variables):
    """The header and the properties, with an output, a justice and a fairness line that must be ignored."""
    header = [word, variables, len(circuit.inputs), len(circuit.latches), 1, len(circuit.gates),
              len(circuit.bad), len(circuit.constraints), 1, 1]
    return spell([header]), spell([[each] for each in [1, *circuit.bad, *circuit.constraints, 2, 0, 1, 0]])


def binary_form(circuit):
    header, properties = sections(circuit, "aig", len(circuit.inputs + circuit.latches + circuit.gates))
    packed = bytearray()
    for distance in (each for own, left, right in circuit.gates for each in (own - left, left - right)):
        while distance >= 128:
            packed.append(distance % 128 + 128)
            distance //= 128
        packed.append(distance)
    return header + spell(latch[1:] for latch in circuit.latches) + properties + packed + b"c\nA comment\n"


def ascii_form(circuit, rng):
    """With the variables renumbered, with gaps, and the gates in any order."""
    numbers = [0, *rng.sample(range(1, 41), 40)]

    def moved(literals):
        return [2 * numbers[literal // 2] + literal % 2 for literal in literals]
    renamed = dataclasses.replace(circuit, bad=moved(circuit.bad), constraints=moved(circuit.constraints))
    header, properties = sections(renamed, "aag", 40)
    defined = [[literal] for literal in circuit.inputs] + circuit.latches
    gates = rng.sample(circuit.gates, len(circuit.gates))
    return header + spell(map(moved, defined)) + properties + spell(map(moved, gates))


class Checker(Case):
    def check(self, circuit, *arguments):
        if isinstance(circuit, bytes):
            (self.folder / "circuit").write_bytes(circuit)
            circuit = "circuit"
        return subprocess.run([AIGCOUNT, circuit, *map(str, arguments)], cwd=self.folder, text=True,
                              capture_output=True, timeout=PATIENCE)

    def table(self, circuit, depth, *arguments):
        done = self.check(circuit, "--depth", depth, *arguments)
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
            self.assertIn(state, circuit.starts())
            met = []
            for inputs in steps:
                allowed, bad, state = circuit.step(state, inputs)
                self.assertTrue(allowed and len(inputs) == len(circuit.inputs))
                met.append("".join(f"b{number}" for number in bad))
            self.assertEqual(met, [""] * (len(steps) - 1) + [properties])
            self.assertTrue(properties)
        return witnesses

    def test_the_circuits_mean_what_the_verilog_says(self):
        self.assertEqual({path.stem for path in DESIGNS.glob("*.v")}, set(MEANINGS))
        for name in MEANINGS:
            truths = list(meant_failures(name, 30))
            self.assertEqual(list(Circuit.read(DESIGNS / f"{name}.aag").failures(30)), truths)
            self.assertGreater(truths[10], 0)

    def test_exact_counts_and_probabilities(self):
        for name, (_, letters, starts) in MEANINGS.items():
            rows = self.table(DESIGNS / f"{name}.aag", 30, "method=exact")
            for depth, (row, truth) in enumerate(zip(rows, meant_failures(name, 30))):
                self.assertEqual(row[2:], ["exact", str(truth)], name)
                chance = truth / len(starts) / letters ** (depth + 1)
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
            truths = list(circuit.failures(4))
            growing += len(set(truths)) > 2
            with self.subTest(circuit=circuit):
                self.assertEqual(self.counts(binary_form(circuit), 4), truths)
                self.assertEqual(self.counts(ascii_form(circuit, rng), 4), truths)
                last = dataclasses.replace(circuit, bad=circuit.bad[-1:])
                alone = self.counts("circuit", 4, "--property", len(circuit.bad) - 1)
                self.assertEqual(alone, list(last.failures(4)))
                done = self.check("circuit", "-k", 4, "-w", 3, f"method={['exact', 'hash'][index % 2]}")
                self.assertEqual(done.returncode, 0, done.stderr)
                self.assertEqual(len(self.replayed(circuit, done.stdout)), 3 if truths[-1] else 0)
        self.assertGreater(growing, 15)

    def test_a_wide_gate_with_a_chance_below_any_double(self):
        inputs = list(range(2, 2402, 2))
        gates = [(2400 + 2 * i, 2398 + 2 * i, 2 * i) for i in range(1, 1200)]
        rows = self.table(binary_form(Circuit(inputs, [], [gates[-1][0]], [], gates)), 0)
        self.assertEqual(rows, [["0", "5.80771e-362", "exact", "1"]])

    def test_outputs_are_bad_states_in_the_old_format_however_it_is_saved(self):
        clean = b"aag 3 2 0 1 1\n2\n4\n7\n6 2 4\n"
        for text in [clean, clean[:-1], b"\xef\xbb\xbf" + clean.replace(b"\n", b"\r\n"),
                     clean.replace(b"\n", b" \n\n").replace(b" ", b"\t ")]:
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
                                   ([path, "-r", "true"], "ended without a reply")]:
            self.assert_refused(self.check(*arguments), mention)

    def test_a_flood_of_refused_edits_does_not_block_it(self):
        refuser = self.folder / self.file("refuser", """#!/bin/sh
            while read -r line; do echo '{"ok":false,"message":"add: out of memory"}'; done""")
        refuser.chmod(0o755)
        gates = [(own, own - 1, 2) for own in range(6, 60000, 2)]
        done = self.check(binary_form(Circuit([2, 4], [], [gates[-1][0]], [], gates)), "-r", refuser)
        self.assert_refused(done, "add: out of memory")
