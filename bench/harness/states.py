"""The truth about a circuit, from visiting its states one by one. It shares no code with recount."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache, reduce
from itertools import product
from operator import and_

from .circuit import Circuit

Gates = list[tuple[int, int, int]]
State = tuple[int, ...]


@cache
def column(index: int, width: int) -> int:
    """The truth table of one of `width` inputs, as a number of 2^width bits."""
    table = (1 << (1 << index)) - 1 << (1 << index)
    for done in range(index + 1, width):
        table |= table << (1 << done)
    return table


class Exhausted(Exception):
    pass


class Explorer:
    """Tries all inputs of a state at once, as the bits of long numbers. Work is counted, in gates visited."""

    MOST_INPUTS = 22
    BITS_PER_WORK = 4096

    def __init__(self, circuit: Circuit, work: float) -> None:
        self.circuit, self.work = circuit, work
        self.watched = [*circuit.constraints, *circuit.bad]
        self.latches: list[tuple[int, int, int]] = []  # those that can ever matter
        while True:
            self.gates, read = self.cone(circuit.gates, self.watched + [latch[1] for latch in self.latches])
            needed = [latch for latch in circuit.latches if latch[0] in read]
            if needed == self.latches:
                break
            self.latches = needed

    @staticmethod
    def cone(gates: Gates, literals: list[int]) -> tuple[Gates, set[int]]:
        read, kept = {literal & ~1 for literal in literals}, []
        for gate in reversed(gates):
            if gate[0] in read:
                kept.append(gate)
                read.update((gate[1] & ~1, gate[2] & ~1))
        return kept[::-1], read

    def spend(self, operations: int, width: int = 0) -> None:
        self.work -= operations * (1 + 2**width // self.BITS_PER_WORK)
        if self.work < 0 or width > self.MOST_INPUTS:
            raise Exhausted

    def residual(self, gates: Gates, state: Sequence[int], literals: list[int]) -> tuple[Gates, list[int]]:
        """The gates and literals that are left once each latch is 0, 1 or, as its own literal, unknown."""
        self.spend(len(gates) + len(state))
        same = {literal: literal for literal in [0, *self.circuit.inputs]}
        same.update((latch[0], bit) for latch, bit in zip(self.latches, state))
        left_over = []
        for gate, left, right in gates:
            low, high = same[left & ~1] ^ left & 1, same[right & ~1] ^ right & 1
            if low > high:
                low, high = high, low
            same[gate] = gate if low > 1 else low * high
            if low > 1:
                left_over.append((gate, low, high))
        return left_over, [same[literal & ~1] ^ literal & 1 for literal in literals]

    def traps(self) -> Iterator[int]:
        """Literals that take the circuit where it stays and is never bad, such as a cleared `valid` latch."""
        later = [latch[1] if latch[1] < 2 else latch[0] for latch in self.latches]
        for index, (_, after, _) in enumerate(self.latches):
            for bit in (0, 1):
                state = [*later[:index], bit, *later[index + 1 :]]
                stays, *bad = self.residual(self.gates, state, [after, *self.circuit.bad])[1]
                if stays == bit and not any(bad):
                    yield after ^ 1 ^ bit

    def outcomes(
        self, gates: Gates, state: State, required: list[int], literals: list[int]
    ) -> list[tuple[State, int]]:
        """Each tuple of values of the literals, with the number of inputs that give it and all required."""
        gates, both = self.residual(gates, state, required + literals)
        required, literals = both[: len(required)], both[len(required) :]
        gates, read = self.cone(gates, both)
        pins = [pin for pin in self.circuit.inputs if pin in read]
        self.spend(len(gates), len(pins))
        everything = (1 << (1 << len(pins))) - 1
        tables = {0: 0} | {pin: column(index, len(pins)) for index, pin in enumerate(pins)}

        def table(literal: int) -> int:
            return tables[literal - 1] ^ everything if literal & 1 else tables[literal]

        for gate, left, right in gates:
            tables[gate] = table(left) & table(right)
        wanted = reduce(and_, map(table, required), everything)
        classes = [({0: 0}, wanted)] if wanted else []
        for variable in sorted({literal & ~1 for literal in literals} - {0}):
            self.spend(4 * len(classes), len(pins))
            classes = [
                (values | {variable: bit}, part)
                for values, rows in classes
                for bit in (0, 1)
                if (part := rows & table(variable + 1 - bit))
            ]
        self.spend(len(classes) * len(literals))
        unread = len(self.circuit.inputs) - len(pins)
        return [
            (tuple(values[literal & ~1] ^ literal & 1 for literal in literals), rows.bit_count() << unread)
            for values, rows in classes
        ]

    def failures(self, depth: int) -> Iterator[int]:
        circuit = self.circuit
        watching = self.cone(self.gates, self.watched)[0]
        going_on = circuit.constraints + [literal ^ 1 for literal in [*circuit.bad, *self.traps()]]

        @cache
        def failing(state: State) -> int:
            outcomes = self.outcomes(watching, state, circuit.constraints, circuit.bad)
            return sum(ways for bad, ways in outcomes if any(bad))

        @cache
        def moves(state: State) -> list[tuple[State, int]]:
            return self.outcomes(self.gates, state, going_on, [latch[1] for latch in self.latches])

        open_latches = [sum(latch[2] > 1 for latch in latches) for latches in (circuit.latches, self.latches)]
        self.spend(2 ** open_latches[1])
        first = product(*([reset] if reset < 2 else [0, 1] for _, _, reset in self.latches))
        running, failed = dict.fromkeys(first, 2 ** (open_latches[0] - open_latches[1])), 0
        for steps_left in range(depth, -1, -1):
            failed = (failed << len(circuit.inputs)) + sum(
                failing(state) * running[state] for state in running
            )
            yield failed
            following: Counter[State] = Counter()
            for state, ways in running.items() if steps_left else []:
                self.spend(len(moves(state)))
                for after, letters in moves(state):
                    following[after] += ways * letters
            running = following


def failures(circuit: Circuit, depth: int, work: float = float("inf")) -> list[int]:
    """For each depth from 0, while the work lasts, the starts and inputs that have met a bad state."""
    found = []
    try:
        for count in Explorer(circuit, work).failures(depth):
            found.append(count)
    except Exhausted:
        pass
    return found
