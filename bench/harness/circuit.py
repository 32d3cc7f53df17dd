"""The truth about a small AIGER circuit, from visiting its states one by one."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, product
from pathlib import Path

Bits = tuple[int, ...]


@dataclass(frozen=True)
class Circuit:
    inputs: list[int]
    latches: list[tuple[int, int, int]]  # literal, next, reset
    bad: list[int]
    constraints: list[int]
    gates: list[tuple[int, int, int]]  # each after those that it reads

    @staticmethod
    def read(path: Path) -> "Circuit":
        """Of the ASCII form as Yosys writes it."""
        header, *lines = path.read_text().splitlines()
        _, inputs, latches, outputs, gates, bad, constraints = map(int, header.split()[1:8])
        rows = ([*map(int, line.split()), 0] for line in lines)
        sizes = (inputs, latches, outputs, bad, constraints, gates)
        parts = [list(islice(rows, size)) for size in sizes]
        single = [[row[0] for row in part] for part in parts]
        triple = [[(row[0], row[1], row[2]) for row in parts[index]] for index in (1, 5)]
        return Circuit(single[0], triple[0], single[3], single[4], triple[1])

    def starts(self) -> list[Bits]:
        return list(product(*([reset] if reset < 2 else [0, 1] for _, _, reset in self.latches)))

    def step(self, state: Sequence[int], inputs: Sequence[int]) -> tuple[bool, list[int], Bits]:
        """Whether the constraints hold, the numbers of the bad states that hold, and the next state."""
        values = dict(zip([0, *self.inputs, *(latch[0] for latch in self.latches)], [0, *inputs, *state]))

        def value(literal: int) -> int:
            return values[literal & ~1] ^ literal & 1

        for gate, left, right in self.gates:
            values[gate] = value(left) & value(right)
        bad = [number for number, literal in enumerate(self.bad) if value(literal)]
        return all(map(value, self.constraints)), bad, tuple(value(latch[1]) for latch in self.latches)

    def failures(self, depth: int) -> Iterator[int]:
        """For each depth from 0, the pairs of a start and an input sequence that have met a bad state."""
        letters = list(product([0, 1], repeat=len(self.inputs)))
        running, failed = Counter(self.starts()), 0
        for _ in range(depth + 1):
            failed *= len(letters)
            following: Counter[Bits] = Counter()
            for (state, ways), letter in product(running.items(), letters):
                allowed, bad, after = self.step(state, letter)
                if allowed and bad:
                    failed += ways
                elif allowed:
                    following[after] += ways
            running = following
            yield failed
