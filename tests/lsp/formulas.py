"""Formulas whose solutions are known by brute force, and one that nothing counts in time."""

import itertools
import random

BIKE = """\
features
    Bike
        mandatory
            Frame
                alternative
                    Steel
                    Carbon
        optional
            Motor
            Light
            "Größe 🚲"
constraints
    Motor => Light
    Carbon => !Motor
"""

FLAT = "features\n\tTop\n\t\toptional\n" + "".join(f"\t\t\tF{n}\n" for n in range(7)) + "constraints\n"
ROWS = frozenset(range(2**7))  # its solutions, with a bit for each feature


def random_expression(chance, depth, shared=None):
    """A constraint for FLAT, and the rows in which it holds."""
    if shared and chance.random() < 0.15:
        return shared
    if depth == 0 or chance.random() < 0.1:
        bit, value = chance.randrange(7), chance.randrange(2)
        return "!" * (1 - value) + f"F{bit}", {row for row in ROWS if row >> bit & 1 == value}
    (left, a), (right, b) = (random_expression(chance, depth - 1, shared) for _ in range(2))
    choices = [("&", a & b), ("|", a | b), ("=>", ROWS - a | b), ("<=>", ROWS - (a ^ b))]
    operator, rows = chance.choice(choices)
    return f"({left} {operator} {right})", rows


def random_constraints(chance, variables, count, xors=0.0):
    """Each is (is_xor, literals)."""

    def literals():
        return [chance.choice((v, -v)) for v in chance.sample(range(1, variables + 1), chance.randint(1, 3))]

    return [(chance.random() < xors, literals()) for _ in range(count)]


def dimacs(variables, constraints):
    lines = ["x" * is_xor + " ".join(map(str, literals)) + " 0\n" for is_xor, literals in constraints]
    return f"p cnf {variables} {len(constraints)}\n" + "".join(lines)


def solutions(variables, constraints):
    def holds(values, is_xor, literals):
        true = sum(values[abs(literal) - 1] == (literal > 0) for literal in literals)
        return true % 2 == 1 if is_xor else true > 0

    everything = itertools.product((False, True), repeat=variables)
    return [values for values in everything if all(holds(values, *each) for each in constraints)]


def hard():
    chance = random.Random(1)
    clauses = [[chance.choice((v, -v)) for v in chance.sample(range(1, 901), 3)] for _ in range(2700)]
    return dimacs(900, [(False, clause) for clause in clauses])
