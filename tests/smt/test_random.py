"""Random incremental scripts, against brute force and against Z3. RECOUNT_SEEDS multiplies their number."""

import itertools
import json
import os
import random

from harness import Case
from solver import expressions, fields, needs_z3, replies, z3_replies
from terms import BINARY, BOOL, CHAINS, Generator, apply, constant, literal, read_value, spell_sort

FACTOR = int(os.environ.get("RECOUNT_SEEDS", 1))

WORDS = {"x": 3, "y": 3, "p": BOOL, "z": 1}, [1, 2, 3, 3, 3, 4, 5]
SMALL_ARRAYS = {"m": (1, 2), "n": (1, 2), "i": 1, "x": 2}, [1, 2]
SPARSE_ARRAYS = {"m": (2, 1), "n": (2, 1), "x": 2}, [1, 2]
WIDE_WORDS = {"x": 65, "y": 65, "u": 8, "v": 8, "p": BOOL, "z": 32}, [1, 8, 8, 32, 64, 65, 65, 130]
LARGE_ARRAYS = {"m": (5, 2), "n": (5, 2), "o": (5, 2), "k": (2, 5), "i": 5, "j": 5, "x": 2}, [2, 5]


def domain(sort):
    if isinstance(sort, tuple):
        return list(itertools.product(domain(sort[1]), repeat=2**sort[0]))
    return range(2**sort) if sort else [False, True]


class Script:
    """Commands for both solvers, and for each check-sat what holds there."""

    def __init__(self, seed, world):
        self.chance = random.Random(seed)
        sorts, widths = world
        self.constants = [constant(name, sort) for name, sort in sorts.items()]
        self.scalars = [each for each in self.constants if not isinstance(each.sort, tuple)]
        self.make = Generator(self.chance, widths, [s for s in sorts.values() if isinstance(s, tuple)])
        self.make.known += self.constants
        self.steps, self.asserted, self.scopes = [], [], []
        for each in self.constants:
            self.add(f"(declare-const {each.text} {spell_sort(each.sort)})")
        for number in range(24):
            self.chance.choice([self.claim] * 3 + [self.check] * 3 + [self.equate, self.define, self.push,
                                                                      self.push, self.pop, self.pop])(number)
        self.check(0)

    def add(self, form, *terms, holding=None):
        self.steps.append((form.format(*[term.text for term in terms]),
                           form.format(*[term.for_z3 for term in terms]), holding))

    def claim(self, _):
        self.asserted.append(self.make.term(BOOL, self.chance.randint(1, 5)))
        self.add("(assert {})", self.asserted[-1])

    def equate(self, _):
        """Equations with a constant on one side are substituted, so they get extra weight."""
        sides = [[each, self.make.term(each.sort, self.chance.randint(0, 4))]
                 for each in self.chance.sample(self.constants, self.chance.randint(1, 2))]
        equations = [apply("=", BOOL, lambda a, b: a == b, *self.chance.sample(pair, 2)) for pair in sides]
        self.asserted.append(apply("and", BOOL, lambda *p: all(p), *equations))
        self.add("(assert {})", self.asserted[-1])

    def define(self, number):
        make, name = self.make, f"f{number}"
        sorts = [BOOL, *make.widths, *make.arrays]
        parameters = [constant(f"{name}_{i}", self.chance.choice(sorts))
                      for i in range(self.chance.randrange(3))]
        outer = make.known, make.recent
        make.known, make.recent = make.known + parameters * 2, make.recent[:]
        body = make.term(self.chance.choice(sorts), 3)
        make.known, make.recent = outer
        listed = " ".join(f"({each.text} {spell_sort(each.sort)})" for each in parameters)
        self.add(f"(define-fun {name} ({listed}) {spell_sort(body.sort)} {{}})", body)
        if not parameters:
            make.known.append(body._replace(text=name, for_z3=name))
            return
        make.functions.append((name, parameters, body))

    def push(self, _):
        count = self.chance.choice([1, 1, 2])
        self.scopes += [(self.asserted[:], self.make.known[:], self.make.functions[:])] * count
        self.add(f"(push {count})")

    def pop(self, _):
        count = self.chance.randint(min(1, len(self.scopes)), min(3, len(self.scopes)))
        for _ in range(count):
            self.asserted, self.make.known, self.make.functions = (kept[:] for kept in self.scopes.pop())
        self.make.recent = []
        self.add(f"(pop {count})")

    def check(self, _):
        assumed = self.make.several(BOOL, 3, self.chance.choice([0, 0, 1, 3]))
        form = f"(check-sat-assuming ({' {}' * len(assumed)}))" if assumed else "(check-sat)"
        shown = [self.make.term(self.chance.choice([BOOL, *self.make.widths, *self.make.arrays]), 3),
                 self.make.term(self.chance.choice(self.make.widths), 2), self.make.term(BOOL, 2)]
        self.add(form, *assumed, holding=(self.asserted[:], assumed, shown))

    def text(self, questions):
        return "\n".join(text + (questions(*holding) if holding else "") for text, _, holding in self.steps)

    def checks(self):
        return [holding for _, _, holding in self.steps if holding]


def arithmetic(make, sort, depth):
    """Two ways to write one polynomial with cases in it. Now and then the second has a slip."""
    chance = make.chance

    def join(name, a, b):
        return apply(name, sort, (CHAINS.get(name) or (lambda s, t: BINARY[name](s, t, sort))), a, b)

    if depth == 0:
        leaf = make.leaf(sort)
        return leaf, make.number(sort) if chance.random() < 0.04 else leaf
    (a, x), (b, y), (c, z) = (arithmetic(make, sort, chance.randrange(depth)) for _ in range(3))
    shift = chance.choice([1, 2, sort - 1, min(sort, 62)])
    power = literal(f"(_ bv{2**shift % 2**sort} {sort})", sort, 2**shift % 2**sort)
    test = apply("=", BOOL, lambda s, t: s == t, make.leaf(sort), make.leaf(sort))

    def choose(then, otherwise):
        return apply("ite", sort, lambda p, s, t: s if p else t, test, then, otherwise)

    return chance.choice([
        (join("bvmul", a, join("bvadd", b, c)), join("bvadd", join("bvmul", z, x), join("bvmul", x, y))),
        (join("bvmul", a, join("bvmul", b, c)), join("bvmul", join("bvmul", x, y), z)),
        (join("bvsub", a, join("bvsub", b, c)), join("bvsub", join("bvadd", z, x), y)),
        (join("bvshl", a, literal(f"(_ bv{shift} {sort})", sort, shift)), join("bvmul", power, x)),
        (join("bvmul", a, choose(b, c)), choose(join("bvmul", x, y), join("bvmul", x, z))),
        (join("bvurem", a, choose(b, c)), choose(join("bvurem", x, y), join("bvurem", x, z))),
    ])


def array_claim(chance, known, sort):
    """A literal about arrays alone, so that a lemma that is missing or too strong decides the answer."""
    def scalar(width):
        value = chance.randrange(2**width)
        return chance.choice([literal(f"(_ bv{value} {width})", width, value),
                              *[term for term in known if term.sort == width][:chance.randrange(3)]])

    def array(stores):
        if stores > 0:
            return apply("store", sort, lambda a, i, v: a[:i] + (v,) + a[i + 1:], array(stores - 1),
                         scalar(sort[0]), scalar(sort[1]))
        filled = apply(f"(as const {spell_sort(sort)})", sort, lambda v: [v] * 2**sort[0], scalar(sort[1]))
        return chance.choice([filled, *[term for term in known if term.sort == sort]])

    def read():
        return apply("select", sort[1], lambda a, i: a[i], array(chance.choice([0, 0, 1])), scalar(sort[0]))

    sides = chance.choice([[array(chance.randrange(3)) for _ in "ab"], [read(), read()],
                           [read(), scalar(sort[1])]])
    equation = apply("=", BOOL, lambda a, b: a == b, *sides)
    return equation if chance.random() < 0.6 else apply("not", BOOL, lambda p: not p, equation)


def listed(terms):
    return "(" + " ".join(term.text for term in terms) + ")"


class Scripts(Case):
    def verdicts(self, script):
        """Also checks the values after each `sat`."""
        said = replies(script.text(lambda asserted, assumed, shown:
                                   f"(get-value {listed(script.constants + shown)})(get-unsat-assumptions)"))
        self.assertEqual(len(said), 3 * len(script.checks()), said)
        for (asserted, assumed, shown), verdict, pairs in zip(script.checks(), said[::3], said[1::3]):
            if verdict == "sat":
                found = [read_value(pair[1], term.sort) for pair,
                         term in zip(pairs, script.constants + shown)]
                values = {each.text: value for each, value in zip(script.constants, found)}
                self.assertTrue(all(term.value(values) for term in asserted + assumed), values)
                self.assertEqual(found[len(values):], [term.value(values) for term in shown], values)
        return said[::3], said[2::3]

    def compare_with_z3(self, world, count):
        seen = set()
        for seed in range(count * FACTOR):
            with self.subTest(seed=seed):
                script = Script(seed, world)
                expected = z3_replies("\n".join(for_z3 for _, for_z3, _ in script.steps))
                self.assertEqual(self.verdicts(script)[0], expected)
                seen.update(expected)
        self.assertEqual(seen, {"sat", "unsat"})

    def check_counts(self, script, solutions):
        whole = "" if script.scalars == script.constants else f":project {listed(script.scalars)}"
        said = replies(script.text(
            lambda asserted, assumed, shown: f"(get-count {listed(assumed)} {whole})"
                                             f"(get-count {listed(assumed)} {listed(shown[1:])})"
                                             f"(get-probability {shown[2].text} {listed(assumed)} {whole})"
                                             f"(get-samples 3 {listed(assumed)} {whole})"), "--method",
                       "exact")
        self.assertEqual(len(said), 5 * len(solutions), said)
        for at, ((_, _, shown), rows) in enumerate(zip(script.checks(), solutions)):
            _, total, projected, share, samples = said[5 * at:5 * at + 5]
            seen = project(rows, script.scalars)
            self.assertEqual(fields(total)["count"], str(len(seen)))
            self.assertEqual(fields(projected)["count"], str(len(project(rows, shown[1:]))))
            if not rows:
                self.assertEqual([share[0], samples[0]], ["error", "error"])
                continue
            part = project([row for row in rows if shown[2].value(row)], script.scalars)
            self.assertAlmostEqual(float(fields(share)["probability"]), len(part) / len(seen))
            drawn = [tuple(read_value(pair[1], each.sort) for pair, each in zip(sample, script.scalars))
                     for sample in samples]
            self.assertEqual([sample in seen for sample in drawn], [True] * 3)

    def check_file(self, script, rows):
        lines = script.text(lambda *_: "").split("\n")
        lines.insert(len(script.constants), f"(declare-projvar {listed(script.scalars)[1:]}")
        path = self.folder / "script.smt2"
        path.write_text("\n".join(lines) + "(reset)")
        reply = json.loads(self.call("count", "--method", "exact", "--output", "json", path).stdout)
        self.assertEqual(reply["count"], str(len(project(rows, script.scalars))))

    def compare_with_brute_force(self, world, count):
        points = [dict(zip(world[0], row)) for row in itertools.product(*map(domain, world[0].values()))]
        sizes = set()
        for seed in range(count * FACTOR):
            with self.subTest(seed=seed):
                script = Script(seed, world)
                verdicts, cores = self.verdicts(script)
                solutions = []
                for (asserted, assumed, _), verdict, core in zip(script.checks(), verdicts, cores):
                    rows = satisfying(points, asserted)
                    solutions.append(satisfying(rows, assumed))
                    self.assertEqual(verdict, "sat" if solutions[-1] else "unsat")
                    blamed = [term for term in assumed if expressions(term.text)[0] in core]
                    self.assertTrue(solutions[-1] or not satisfying(rows, blamed), core)
                self.check_counts(script, solutions)
                self.check_file(script, solutions[-1])
                sizes.update(map(len, solutions))
        self.assertGreater(len(sizes), 10)

    def test_words_by_brute_force(self):
        self.compare_with_brute_force(WORDS, 60)

    def test_arrays_by_brute_force(self):
        self.compare_with_brute_force(SMALL_ARRAYS, 15)
        self.compare_with_brute_force(SPARSE_ARRAYS, 15)

    def test_the_axioms_of_arrays(self):
        for seed in range(500 * FACTOR):
            chance = random.Random(seed)
            sort = (chance.choice([1, 1, 2]), 1)
            known = [constant("m", sort), constant("n", sort), constant("i", sort[0]), constant("j", sort[0])]
            known = known[sort[0] - 1:]
            claims = [array_claim(chance, known, sort) for _ in range(chance.randint(1, 4))]
            cut = chance.randint(0, len(claims))
            rows = satisfying([{each.text: value for each, value in zip(known, row)}
                               for row in itertools.product(*[domain(each.sort) for each in known])], claims)
            verdict, pairs, count = replies(
                "".join(f"(declare-const {each.text} {spell_sort(each.sort)})" for each in known) +
                "".join(f"(assert {claim.text})" for claim in claims[:cut]) +
                f"(check-sat-assuming {listed(claims[cut:])})(get-value {listed(known)})"
                f"(get-count {listed(claims[cut:])} (i j) :method exact)")
            with self.subTest(seed=seed):
                self.assertEqual(verdict, "sat" if rows else "unsat")
                self.assertEqual(fields(count)["count"], str(len(project(rows, known[-2:]))))
                if rows:
                    self.assertIn({name: read_value(value, each.sort)
                                   for each, (name, value) in zip(known, pairs)}, rows)

    def test_arithmetic_is_rewritten_only_where_it_is_equal(self):
        """At 4 bits by brute force. Wider, a pair that differs at some point must not be called equal."""
        verdicts = []
        for seed in range(150 * FACTOR):
            chance = random.Random(seed)
            sort = chance.choice([4, 4, 4, 63, 64, 65, 70])
            make = Generator(chance, [sort], [])
            make.known = [constant("x", sort), constant("y", sort)]
            a, b = arithmetic(make, sort, chance.randint(1, 3 if sort == 4 else 2))
            numbers = range(16) if sort == 4 else [0, 1, 2**sort - 1, chance.getrandbits(sort)]
            differing = [(x, y) for x in numbers for y in numbers
                         if a.value({"x": x, "y": y}) != b.value({"x": x, "y": y})]
            x, y = differing[0] if differing else (1, 1)
            point = f"(= x (_ bv{x} {sort})) (= y (_ bv{y} {sort}))"
            question = "(get-count)" if sort == 4 else f"(check-sat-assuming ({point}))"
            said, = replies(f"(declare-const x {spell_sort(sort)})(declare-const y {spell_sort(sort)})"
                            f"(assert (distinct {a.text} {b.text})){question}", "--method", "exact")
            with self.subTest(seed=seed):
                if sort == 4:
                    self.assertEqual(fields(said)["count"], str(len(differing)))
                else:
                    self.assertEqual(said, "sat" if differing else "unsat")
            verdicts.append(bool(differing))
        self.assertGreater(verdicts.count(True), 10)

    @needs_z3
    def test_words_by_z3(self):
        self.compare_with_z3(WORDS, 40)
        self.compare_with_z3(WIDE_WORDS, 25)

    @needs_z3
    def test_arrays_by_z3(self):
        self.compare_with_z3(LARGE_ARRAYS, 40)


def satisfying(rows, terms):
    for term in terms:
        rows = [row for row in rows if term.value(row)]
    return rows


def project(rows, terms):
    return {tuple(term.value(row) for term in terms) for row in rows}
