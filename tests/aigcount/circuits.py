"""Circuits made up for the tests, and the way to run aigcount on one."""

import dataclasses
import os
import subprocess
from pathlib import Path

from bench.harness.circuit import Circuit
from harness import PATIENCE, ROOT, Case, parse

AIGCOUNT = Path(os.environ["RECOUNT_BUILD"]) / "aigcount"
DESIGNS = ROOT / "examples/designs"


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


class CheckerCase(Case):
    def check(self, circuit, *arguments, **options):
        if isinstance(circuit, bytes):
            (self.folder / "circuit").write_bytes(circuit)
            circuit = "circuit"
        return subprocess.run([AIGCOUNT, circuit, *map(str, arguments)], cwd=self.folder, encoding="utf-8",
                              capture_output=True, timeout=PATIENCE, **options)

    def rows(self, circuit, *arguments):
        done = self.check(circuit, "--output", "json", *arguments)
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        return [parse(line.encode()) for line in done.stdout.splitlines()]
