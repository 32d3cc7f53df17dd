"""AIGER circuits, read and unrolled without any of recount's code."""

from collections.abc import Iterator
from dataclasses import dataclass
from io import BytesIO
from pathlib import Path

from .formula import Formula


def distance(stream: BytesIO) -> int:
    """In groups of seven bits, the lowest first."""
    (byte,) = stream.read(1)
    return byte if byte < 128 else byte - 128 + 128 * distance(stream)


@dataclass(frozen=True)
class Circuit:
    inputs: list[int]
    latches: list[tuple[int, int, int]]  # literal, next, reset
    bad: list[int]
    constraints: list[int]
    gates: list[tuple[int, int, int]]  # each after those that it reads

    @staticmethod
    def read(path: Path) -> "Circuit":
        """The binary form, or the ASCII form with its gates in order, as Yosys writes it."""
        stream = BytesIO(path.read_bytes())
        form, *header = stream.readline().split() or [b""]
        if form not in (b"aig", b"aag"):
            raise SystemExit(f"bench: {path} is not AIGER")
        _, inputs, latches, outputs, gates, bad, constraints, justice, fairness = [
            *map(int, header),
            *[0] * 4,
        ][:9]

        def rows(count: int) -> list[list[int]]:
            return [[*map(int, stream.readline().split()), 0] for _ in range(count)]

        def literals(count: int) -> list[int]:
            return [row[0] for row in rows(count)]

        def packed(own: int) -> list[int]:
            left = own - distance(stream)
            return [own, left, left - distance(stream)]

        binary, first_gate = form == b"aig", 2 * (inputs + latches + 1)
        pins = list(range(2, 2 * inputs + 2, 2)) if binary else literals(inputs)
        state = [[2 * (inputs + 1 + i)] * binary + row for i, row in enumerate(rows(latches))]
        shown, stated, assumed = literals(outputs), literals(bad), literals(constraints)
        literals(sum(literals(justice)) + fairness)
        logic = [packed(first_gate + 2 * i) for i in range(gates)] if binary else rows(gates)
        triples = [[(row[0], row[1], row[2]) for row in part] for part in (state, logic)]
        return Circuit(pins, triples[0], stated if bad or justice else shown, assumed, triples[1])

    def formulas(self, depth: int) -> Iterator[Formula]:
        """For each depth from 0, what aigcount asks: every gate of every step, projected on all inputs."""
        clauses, choices, size = ["1 0"], [], 1
        signals = {0: -1}

        def choose() -> int:
            nonlocal size
            size += 1
            choices.append(size)
            return size

        def conjoin(left: int, right: int) -> int:
            nonlocal size
            size += 1
            clauses.extend([f"-{size} {left} 0", f"-{size} {right} 0", f"{size} {-left} {-right} 0"])
            return size

        def both(left: int, right: int) -> int:
            return left * right if 1 in (left, right) else conjoin(left, right)

        def signal(literal: int) -> int:
            return -signals[literal - 1] if literal % 2 else signals[literal]

        state = [signal(reset) if reset < 2 else choose() for _, _, reset in self.latches]
        allowed, failed = 1, -1
        for _ in range(depth + 1):
            signals |= {pin: choose() for pin in self.inputs}
            signals |= {latch[0]: value for latch, value in zip(self.latches, state)}
            for gate, left, right in self.gates:
                signals[gate] = conjoin(signal(left), signal(right))
            state = [signal(latch[1]) for latch in self.latches]
            for constraint in self.constraints:
                allowed = both(allowed, signal(constraint))
            good = 1
            for bad in self.bad:
                good = both(good, -signal(bad))
            failed = -both(-failed, -both(allowed, -good))
            yield Formula(size, [*clauses, f"{failed} 0"], list(choices))
