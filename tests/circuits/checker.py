"""Reads and checks a d-DNNF in d4's or c2d's format. It knows the two formats, and nothing of recount.

A circuit is a list of nodes, operands first and the root last: ("L", literal), ("A", operands) or
("O", operands, decided variable or 0). A set of variables has variable v as bit v. A truth table over n
variables has a bit for each assignment, and an assignment has variable v as bit v - 1.
"""

import functools
import graphlib
import math
import operator


class Fault(Exception):
    pass


def require(condition, fault):
    if not condition:
        raise Fault(fault)


def read_c2d(text):
    (word, *sizes), *lines = (line.split() for line in text.splitlines())
    nodes = []
    for kind, *words in lines:
        numbers = list(map(int, words))
        if kind == "L":
            (literal,) = numbers
            nodes.append(("L", literal))
            continue
        require(kind in ("A", "O"), "an unknown kind of node")
        decided, size, *operands = numbers if kind == "O" else [0, *numbers]
        require(size == len(operands), "a wrong number of operands")
        require(all(0 <= each < len(nodes) for each in operands), "an operand after its user")
        nodes.append((kind, operands, decided))
    count, edges, variables = map(int, sizes)
    require(word == "nnf" and count == len(nodes), "a wrong header")
    require(edges == sum(len(node[1]) for node in nodes if node[0] != "L"), "a wrong header")
    require(all(0 < abs(node[1]) <= variables for node in nodes if node[0] == "L"), "a wrong header")
    return nodes


def read_d4(text):
    kinds, arcs = {}, {}
    for first, second, *rest in (line.split() for line in text.splitlines()):
        require(rest[-1:] == ["0"], "a line without its 0")
        if first in ("a", "o", "t", "f"):
            require(int(second) == len(kinds) + 1, "nodes out of order")
            kinds[int(second)], arcs[int(second)] = first, []
        else:
            require(kinds.get(int(first)) in ("a", "o") and int(second) in kinds, "an arc without its nodes")
            arcs[int(first)].append((int(second), rest[:-1]))
    nodes, places = [], {}

    def place(key, node):
        if key not in places:
            places[key] = len(nodes)
            nodes.append(node)
        return places[key]

    graph = {name: [target for target, _ in arcs[name]] for name in kinds}
    for name in graphlib.TopologicalSorter(graph).static_order():
        operands = [
            place((name, i), ("A", [places[target], *(place(word, ("L", int(word))) for word in words)], 0))
            for i, (target, words) in enumerate(arcs[name])
        ]
        place(name, ("A" if kinds[name] in "at" else "O", operands, 0))
    return [*nodes, ("A", [places[1]], 0)]


def read(text):
    return read_c2d(text) if text.startswith("nnf") else read_d4(text)


def variables_and_count(nodes):
    """Checks that the circuit is decomposable and smooth. The count is right if it is also deterministic."""
    sets, counts = [], []
    for kind, operands, *_ in nodes:
        if kind == "L":
            sets.append(1 << abs(operands))
            counts.append(1)
            continue
        parts = [sets[each] for each in operands]
        sets.append(functools.reduce(operator.or_, parts, 0))
        require(kind == "O" or sum(parts) == sets[-1], "not decomposable")
        require(kind == "A" or len(set(parts)) < 2, "not smooth")
        counts.append((math.prod if kind == "A" else sum)(counts[each] for each in operands))
    return sets[-1], counts[-1]


@functools.cache
def literal_table(literal, width):
    return sum(1 << row for row in range(1 << width) if (row >> abs(literal) - 1 & 1) == (literal > 0))


def truth_table(nodes, width):
    """Checks that the circuit is deterministic, and that each OR decides the variable that it names."""
    everything, tables = (1 << (1 << width)) - 1, []
    for kind, operands, *decided in nodes:
        if kind == "L":
            tables.append(literal_table(operands, width))
            continue
        parts = [tables[each] for each in operands]
        if kind == "A":
            tables.append(functools.reduce(operator.and_, parts, everything))
            continue
        tables.append(functools.reduce(operator.or_, parts, 0))
        require(sum(parts) == tables[-1], "not deterministic")
        if decided != [0]:
            true = literal_table(decided[0], width)
            require(len(parts) == 2 and tables[-1] & true in parts, "no decision on the variable it names")
    return tables[-1]
