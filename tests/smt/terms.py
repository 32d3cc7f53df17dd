"""Random terms over every operator, and their values by Python's arithmetic.

A sort is a width, BOOL, or (index width, element width) for an array, whose value is a tuple."""

import functools
import operator
from typing import Callable, NamedTuple

BOOL = 0


class Term(NamedTuple):
    text: str
    for_z3: str  # Debian's Z3 lacks some operators
    sort: object
    value: Callable  # of the constants' values by name


def spell_sort(sort):
    if isinstance(sort, tuple):
        return f"(Array {spell_sort(sort[0])} {spell_sort(sort[1])})"
    return f"(_ BitVec {sort})" if sort else "Bool"


def read_value(reply, sort):
    if isinstance(sort, tuple):
        if reply[0] != "store":
            return (read_value(reply[1], sort[1]),) * 2**sort[0]
        below, index = read_value(reply[1], sort), read_value(reply[2], sort[0])
        return below[:index] + (read_value(reply[3], sort[1]),) + below[index + 1:]
    if sort == BOOL:
        return {"true": True, "false": False}[reply]
    bits = {"#b": 1, "#x": 4}[reply[:2]]
    assert bits * (len(reply) - 2) == sort, reply
    return int(reply[2:], 2**bits)


def signed(a, w):
    return a - (a >> w - 1 << w)


def fits(number, w):
    return -2**(w - 1) <= number < 2**(w - 1)


def sdiv(a, b, w):
    s, t = signed(a, w), signed(b, w)
    return (abs(s) // abs(t) * (-1 if (s < 0) != (t < 0) else 1)) if t else (1 if s < 0 else -1)


def rotate(a, distance, w):
    return (a << w | a) >> -distance % w


DIVISIONS = {
    "bvudiv": lambda a, b, w: a // b if b else -1,
    "bvurem": lambda a, b, w: a % b if b else a,
    "bvsdiv": sdiv,
    "bvsrem": lambda a, b, w: a - b * sdiv(a, b, w),
    "bvsmod": lambda a, b, w: signed(a, w) % signed(b, w) if b else a,
}
CHAINS = {"bvand": operator.and_, "bvor": operator.or_, "bvxor": operator.xor, "bvadd": operator.add,
          "bvmul": operator.mul}
BINARY = DIVISIONS | {name + "_i": meaning for name, meaning in DIVISIONS.items()} | {
    "bvsub": lambda a, b, w: a - b,
    "bvnand": lambda a, b, w: ~(a & b),
    "bvnor": lambda a, b, w: ~(a | b),
    "bvxnor": lambda a, b, w: ~(a ^ b),
    "bvshl": lambda a, b, w: a << min(b, w),
    "bvlshr": lambda a, b, w: a >> min(b, w),
    "bvashr": lambda a, b, w: signed(a, w) >> min(b, w),
    "ext_rotate_left": rotate,
    "ext_rotate_right": lambda a, b, w: rotate(a, -b, w),
    "bvrol": rotate,
    "bvror": lambda a, b, w: rotate(a, -b, w),
}
UNARY = {"bvnot": lambda a, w: ~a, "bvneg": lambda a, w: -a} | {
    name + "0": lambda a, w, meaning=meaning: meaning(a, 0, w) for name, meaning in DIVISIONS.items()}
REDUCTIONS = {"bvredor": lambda a, w: a != 0, "bvredand": lambda a, w: a == 2**w - 1,
              "bvredxor": lambda a, w: bin(a).count("1")}
ORDERS = {"lt": operator.lt, "le": operator.le, "gt": operator.gt, "ge": operator.ge}
PREDICATES = {"bvu" + name: lambda a, b, w, test=test: test(a, b) for name, test in ORDERS.items()} | {
    "bvs" + name: lambda a, b, w, test=test: test(signed(a, w), signed(b, w)) for name, test in ORDERS.items()
} | {
    "bvuaddo": lambda a, b, w: a + b >= 2**w,
    "bvusubo": lambda a, b, w: a - b < 0,
    "bvumulo": lambda a, b, w: a * b >= 2**w,
    "bvsaddo": lambda a, b, w: not fits(signed(a, w) + signed(b, w), w),
    "bvssubo": lambda a, b, w: not fits(signed(a, w) - signed(b, w), w),
    "bvsmulo": lambda a, b, w: not fits(signed(a, w) * signed(b, w), w),
    "bvsdivo": lambda a, b, w: b != 0 and not fits(sdiv(a, b, w), w),
    "bvumul_noovfl": lambda a, b, w: a * b < 2**w,
    "bvsmul_noovfl": lambda a, b, w: signed(a, w) * signed(b, w) < 2**(w - 1),
    "bvsmul_noudfl": lambda a, b, w: signed(a, w) * signed(b, w) >= -2**(w - 1),
}
CONNECTIVES = {
    "and": lambda *p: all(p), "or": lambda *p: any(p), "xor": lambda *p: sum(p) % 2,
    "=>": lambda *p: p[-1] or not all(p[:-1]), "implies": lambda *p: p[-1] or not all(p[:-1]),
    "iff": lambda *p: len(set(p)) == 1,
}
THRESHOLDS = {"at-most": operator.le, "at-least": operator.ge, "pble": operator.le, "pbge": operator.ge,
              "pbeq": operator.eq}
COSTLY = ("mul", "div", "rem", "mod", "ext_rotate", "bvro")


def beyond(operation, extension, low, high):
    """The exact result of an operation on a and b is below `low` or above `high`."""
    wide = f"((_ {extension}_extend {{v}}) a) ((_ {extension}_extend {{v}}) b)"
    return f"(let ((r ({operation} {wide}))) (or (bvslt r {low}) (bvsgt r {high})))"


LEAST, MOST, ZERO = "(bvneg (_ bv{half} {wide}))", "(bvnot (bvneg (_ bv{half} {wide})))", "(_ bv0 {wide})"
ONES = "((_ zero_extend {v}) (bvnot (_ bv0 {w})))"

# Z3 4.8 does not know these, or in the case of the signed products folds them wrongly on values.
FOR_Z3 = {
    "bvuaddo": beyond("bvadd", "zero", ZERO, ONES),
    "bvusubo": beyond("bvsub", "zero", ZERO, ONES),
    "bvumulo": beyond("bvmul", "zero", ZERO, ONES),
    "bvsaddo": beyond("bvadd", "sign", LEAST, MOST),
    "bvssubo": beyond("bvsub", "sign", LEAST, MOST),
    "bvsmulo": beyond("bvmul", "sign", LEAST, MOST),
    "bvsmul_noovfl": "(not " + beyond("bvmul", "sign", "r", MOST) + ")",
    "bvsmul_noudfl": "(not " + beyond("bvmul", "sign", LEAST, "r") + ")",
    "bvsdivo": "(and (= a (_ bv{half} {w})) (= (bvnot b) (_ bv0 {w})))",
    "bvnego": "(= a (_ bv{half} {w}))",
    "bvrol": "(ext_rotate_left a b)",
    "bvror": "(ext_rotate_right a b)",
    "bvredxor": "(bvxor #b0 {bits})",
} | {name + "0": f"({name} a (_ bv0 {{w}}))" for name in DIVISIONS}


def apply(head, sort, meaning, *arguments):
    for_z3 = f"({head} {' '.join(a.for_z3 for a in arguments)})"
    if head in FOR_Z3:
        w = arguments[0].sort
        body = FOR_Z3[head].format(w=w, v=w + 2, wide=2 * w + 2, half=2**(w - 1),
                                   bits=" ".join(f"((_ extract {i} {i}) a)" for i in range(w)))
        for_z3 = f"(let ({' '.join(f'({name} {a.for_z3})' for name, a in zip('ab', arguments))}) {body})"
    parts = [a.value for a in arguments]
    wrap = tuple if isinstance(sort, tuple) else bool if sort == BOOL else lambda number: number % 2**sort
    return Term(f"({head} {' '.join(a.text for a in arguments)})", for_z3, sort,
                lambda values: wrap(meaning(*[part(values) for part in parts])))


def literal(text, sort, value):
    return Term(text, text, sort, lambda values: value)


def constant(name, sort):
    return Term(name, name, sort, lambda values: values[name])


class Generator:
    """`known` holds the terms that may be used as they are: constants and definitions."""

    def __init__(self, chance, widths, arrays):
        self.chance, self.widths, self.arrays = chance, widths, arrays
        self.known, self.recent, self.functions = [], [], []

    def term(self, sort, depth):
        again = [term for term in self.recent[-12:] if term.sort == sort]
        if again and self.chance.random() < 0.15:
            return self.chance.choice(again)
        if depth <= 0:
            return self.leaf(sort)
        depth -= self.chance.randint(1, 2)
        functions = [function for function in self.functions if function[2].sort == sort]
        if functions and self.chance.random() < 0.15:
            return self.call(*self.chance.choice(functions), depth)
        if self.chance.random() < 0.12:
            head = self.chance.choice(["ite", "ite", "if"])
            made = apply(head, sort, lambda c, a, b: a if c else b, self.term(BOOL, depth),
                         *self.several(sort, depth))
        else:
            made = (self.array if isinstance(sort, tuple) else self.word if sort
                    else self.boolean)(sort, depth)
        self.recent.append(made)
        return made

    def call(self, name, parameters, body, depth):
        """A call of a definition, or the same as a `let`."""
        given = {each.text: self.term(each.sort, depth) for each in parameters}
        made = apply(name, body.sort, None, *given.values())._replace(value=lambda values: body.value(
            values | {parameter: argument.value(values) for parameter, argument in given.items()}))
        if self.chance.random() < 0.3:
            bindings = " ".join(f"({parameter} {argument.text})" for parameter, argument in given.items())
            return made._replace(text=f"(let ({bindings}) {body.text})")
        return made

    def several(self, sort, depth, count=2):
        return [self.term(sort, depth) for _ in range(count)]

    def pick(self, table, width):
        """Wide multipliers would make the scripts slow for both solvers."""
        names = [name for name in table if width <= 8 or not any(part in name for part in COSTLY)]
        name = self.chance.choice(names)
        return name, table[name]

    def number(self, w):
        value = self.chance.choice([0, 1, 2, 2**w - 1, 2**(w - 1), self.chance.randrange(2**w)]) % 2**w
        return literal(self.chance.choice([f"(_ bv{value} {w})", f"#b{value:0{w}b}"]), w, value)

    def leaf(self, sort):
        fitting = [term for term in self.known if term.sort == sort]
        if fitting and self.chance.random() < 0.8:
            return self.chance.choice(fitting)
        if isinstance(sort, tuple):
            return apply(f"(as const {spell_sort(sort)})", sort, lambda v: [v] * 2**sort[0],
                         self.leaf(sort[1]))
        if sort == BOOL:
            return self.boolean(sort, 0) if self.chance.random() < 0.9 else literal("true", BOOL, True)
        words = [term for term in self.known if isinstance(term.sort, int) and term.sort]
        if fitting or self.chance.random() < 0.3:
            return self.number(sort)
        return self.resize(self.chance.choice(words), sort)

    def resize(self, a, w):
        if a.sort > w:
            low = self.chance.randint(0, a.sort - w)
            return apply(f"(_ extract {low + w - 1} {low})", w, lambda v: v >> low, a)
        if w % a.sort == 0 and self.chance.random() < 0.4:
            return apply(f"(_ repeat {w // a.sort})", w, lambda v: v * (2**w - 1) // (2**a.sort - 1), a)
        if self.chance.random() < 0.5:
            return apply(f"(_ sign_extend {w - a.sort})", w, lambda v: signed(v, a.sort), a)
        return apply(f"(_ zero_extend {w - a.sort})", w, lambda v: v, a)

    def array(self, sort, depth):
        return apply("store", sort, lambda a, i, v: a[:i] + (v,) + a[i + 1:], self.term(sort, depth + 1),
                     self.term(sort[0], depth - 1), self.term(sort[1], depth - 1))

    def word(self, w, depth):
        arrays = [sort for sort in self.arrays if sort[1] == w]
        if arrays and self.chance.random() < 0.6:
            sort = self.chance.choice(arrays)
            return apply("select", w, operator.getitem, self.term(sort, depth), self.term(sort[0], depth))
        kind, inner = self.chance.randrange(12), self.chance.choice(self.widths)
        if kind == 0:
            return self.resize(self.term(inner, depth), w)
        if kind == 1 and w > 1:
            low = self.chance.randint(1, w - 1)
            return apply("concat", w, lambda a, b: a << low | b, self.term(w - low, depth),
                         self.term(low, depth))
        if kind == 2:
            distance, side = self.chance.randrange(2 * w + 1), self.chance.choice(["left", "right"])
            return apply(f"(_ rotate_{side} {distance})", w,
                         lambda a: rotate(a, distance if side == "left" else -distance, w),
                         self.term(w, depth))
        if kind < 6 and w == 1:
            if kind == 3:
                return apply("bvcomp", w, operator.eq, *self.several(inner, depth))
            name, meaning = self.pick(REDUCTIONS, w)
            return apply(name, w, lambda a: meaning(a, inner), self.term(inner, depth))
        if kind < 4:
            name, meaning = self.pick(UNARY, w)
            return apply(name, w, lambda a: meaning(a, w), self.term(w, depth))
        if kind < 8:
            name, meaning = self.pick(CHAINS, w)
            return apply(name, w, lambda *a: functools.reduce(meaning, a),
                         *self.several(w, depth, self.chance.choice([2, 2, 3])))
        name, meaning = self.pick(BINARY, w)
        return apply(name, w, lambda a, b: meaning(a, b, w), *self.several(w, depth))

    def threshold(self, depth):
        name, test = self.pick(THRESHOLDS, 1)
        weights = [self.chance.randint(1, 5) if "pb" in name else 1 for _ in range(self.chance.randint(1, 4))]
        bound = self.chance.randint(0, sum(weights) + 1)
        return apply(f"(_ {name} {bound} {' '.join(map(str, weights)) if 'pb' in name else ''})", BOOL,
                     lambda *p: test(sum(map(operator.mul, weights, p)), bound),
                     *self.several(BOOL, depth, len(weights)))

    def boolean(self, sort, depth):
        kind, w = self.chance.randrange(4 * (depth <= 0), 14), self.chance.choice(self.widths)
        if kind < 2:
            name, meaning = self.pick(CONNECTIVES, 1)
            count = 2 if name in ("implies", "iff") else self.chance.randint(2, 3)
            return apply(name, BOOL, meaning, *self.several(BOOL, depth, count))
        if kind == 2:
            return apply("not", BOOL, operator.not_, self.term(BOOL, depth))
        if kind == 3:
            return self.threshold(depth)
        if kind == 4:
            bit = self.chance.randrange(w)
            if self.chance.random() < 0.5:
                return apply("bvnego", BOOL, lambda a: not fits(-signed(a, w), w), self.term(w, depth))
            word = self.term(w, depth)
            tested = apply(f"(_ bit2bool {bit})", BOOL, lambda a: a >> bit & 1, word)
            return tested._replace(for_z3=f"(= #b1 ((_ extract {bit} {bit}) {word.for_z3}))")
        if kind < 9:
            parts = self.several(self.chance.choice([w, *self.arrays]), depth,
                                 self.chance.choice([2, 2, 2, 3]))
            if kind < 7:
                return apply("=", BOOL, lambda *a: len(set(a)) == 1, *parts)
            return apply("distinct", BOOL, lambda *a: len(set(a)) == len(a), *parts)
        name, meaning = self.pick(PREDICATES, w)
        return apply(name, BOOL, lambda a, b: meaning(a, b, w), *self.several(w, depth))
