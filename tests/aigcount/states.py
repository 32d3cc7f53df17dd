"""The truth about a circuit, from trying each input in each state. It shares no code with recount."""

from collections import Counter
from fractions import Fraction
from itertools import product


def starts(circuit):
    return list(product(*([reset] if reset < 2 else [0, 1] for _, _, reset in circuit.latches)))


def step(circuit, state, inputs):
    """Whether the constraints hold, the numbers of the bad states that hold, and the next state."""
    values = dict(zip([0, *circuit.inputs, *(latch[0] for latch in circuit.latches)], [0, *inputs, *state]))

    def value(literal):
        return values[literal & ~1] ^ literal & 1

    for gate, left, right in circuit.gates:
        values[gate] = value(left) & value(right)
    bad = [number for number, literal in enumerate(circuit.bad) if value(literal)]
    return all(map(value, circuit.constraints)), bad, tuple(value(latch[1]) for latch in circuit.latches)


def chances(circuit, depth, biases):
    """For each depth from 0, the chance of having met a bad state if input i is 1 with chance biases[i]."""
    letters = {(): Fraction(1)}
    for bias in biases:
        letters = {(*letter, bit): chance * (bias if bit else 1 - bias)
                   for letter, chance in letters.items() for bit in (0, 1)}
    running, failed = {state: Fraction(1, len(starts(circuit))) for state in starts(circuit)}, 0
    for _ in range(depth + 1):
        following = Counter()
        for state, letter in product(running, letters):
            allowed, bad, after = step(circuit, state, letter)
            if allowed and bad:
                failed += running[state] * letters[letter]
            elif allowed:
                following[after] += running[state] * letters[letter]
        running = following
        yield failed
