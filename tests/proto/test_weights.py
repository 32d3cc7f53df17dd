"""Fractions, and weighted DNF formulas, at sizes and tilts that the random testers do not reach."""

import collections
import csv
import itertools
import json
import math
import random
import statistics
import unittest
from decimal import Decimal
from fractions import Fraction

from harness import SHARED, Case, dimacs, pigeons

# How many standard deviations a statistic may be off: the chance is about 1e-5.
DEVIATIONS = 4.4


def weighted(form, variables, constraints, weights):
    lines = (f"c p weight {literal} {weight} 0\n" for literal, weight in weights.items())
    return dimacs(variables, constraints).replace("cnf", form) + "".join(lines)


def random_weights(chance, variables, least=1):
    return {literal: Fraction(chance.randint(least, 999), chance.choice([7, 1000, 10007]))
            for variable in range(1, variables + 1) for literal in (variable, -variable)}


def fraction_of(reply):
    return Fraction(*(int(Decimal(part)) for part in reply["fraction"].split("/")))


class Fractions(Case):
    def test_a_long_chain_has_every_digit(self):
        """No two neighbours are both true, which a recurrence counts."""
        for least, flags in [(1, "arithmetic=rational"), (-999, "")]:
            weights = random_weights(random.Random(1), 1500, least)
            true, false = 0, 1
            for variable in range(1, 1501):
                true, false = false * weights[variable], (true + false) * weights[-variable]
            self.file("f.cnf", weighted("cnf", 1500, [[-v, -v - 1] for v in range(1, 1500)], weights))
            reply = self.last("load f.cnf", f"marginals vars=1500 {flags}")
            self.assertEqual((fraction_of(reply), fraction_of(reply["marginals"][0])), (true + false, true))

    def test_a_costly_fraction_is_found_only_on_request(self):
        weights = {literal: f"{abs(literal)}e-{2000 + literal}" for literal in range(-60, 61) if literal}
        self.file("f.cnf", weighted("cnf", 60, [[v, v + 1] for v in range(1, 60)], weights))
        _, usual, asked = self.replies("load f.cnf\ncount\ncount arithmetic=rational\n")
        self.assert_has(usual, exact=True, fraction=None)
        self.assertAlmostEqual(Fraction(Decimal(usual["count"])) / fraction_of(asked), 1, 12)

    def test_weights_that_cancel_leave_the_rest(self):
        reply = self.last("add 1 2", "weight 1 1e60", "weight -1 -2e60", "weight 2 1/2", "weight -2 1/2",
                          "vars 3", "count arithmetic=float")
        self.assert_has(reply, count="0", fraction="0", exact=True)
        reply = self.last("vars 1", f"weight 1 {10**60 + 1}", "weight -1 -1e60", "count arithmetic=float")
        self.assert_has(reply, count="1", fraction="1", exact=True)

    def test_what_negative_weights_rule_out(self):
        for query in ["sample 1", "count method=hash"]:
            self.assert_fails(self.last("weight -2 -1", query), "unsupported", "literal -2", "negative")
        self.assert_has(self.last("weight 2 -1", "project 1", "sample 1"), ok=True)

    def test_a_stopped_count_with_negative_weights_may_be_below_zero(self):
        self.file("f.cnf", weighted("cnf", 930, pigeons(), {1: -1, -1: 1}))
        reply = self.last("load f.cnf", "count budget=100")
        self.assert_has(reply, complete=False, count=None, lower="-" + reply["upper"])

    @unittest.skipUnless(SHARED, "RECOUNT_SHARED is not set")
    def test_the_weighted_corpus(self):
        with open(SHARED / "corpus/answers.tsv", encoding="utf-8") as table:
            rows = [row for row in csv.DictReader(table, delimiter="\t")
                    if row["file"].startswith("weighted/") and row["kind"] == "exact"]
        self.assertGreater(len(rows), 5)
        for row in rows:
            path = json.dumps(str(SHARED / "corpus" / row["file"]))
            reply = self.last("load " + path, "count arithmetic=rational")
            self.assertAlmostEqual(fraction_of(reply) / Fraction(row["answer"]), 1, 10, row["file"])


class Terms(Case):
    """Eight variables, with terms that overlap and a tilt that hashing declines."""

    TERMS = [[1, 2], [2, 3], [1, 3], [-2, 4, 5], [1, -6, 7], [3, 8], [1, 2, 3]]
    WEIGHTS = {literal: Fraction(weight) for variable in range(1, 9)
               for literal, weight in [(variable, 1 + variable % 3 * 2), (-variable, 2)]}

    def setUp(self):
        super().setUp()
        self.file("f.dnf", weighted("dnf", 8, self.TERMS, self.WEIGHTS))
        rows = itertools.product(*[(-variable, variable) for variable in range(1, 9)])
        self.solutions = {row: math.prod(map(self.WEIGHTS.get, row)) for row in rows
                          if any(set(term) <= set(row) for term in self.TERMS)}
        self.total = sum(self.solutions.values())

    def ratios(self, times, options):
        """A subsumed term over 30 more variables makes the solutions too many to list."""
        self.file("wide.dnf", weighted("dnf", 38, [*self.TERMS, [1, 2, *range(9, 39)]], self.WEIGHTS))
        counts = f"count method=hash fresh=on {options}\n" * times
        replies = self.replies("set tune.least_successes 0\nload wide.dnf\n" + counts)[2:]
        self.assertEqual({(each["method"], each["exact"]) for each in replies}, {("karp-luby", False)})
        return [float(reply["count"]) / 2**30 / self.total for reply in replies]

    def test_estimates_miss_no_more_than_delta_allows(self):
        for epsilon, delta in [(0.8, 0.2), (0.1, 0.05)]:
            ratios = self.ratios(1000, f"epsilon={epsilon} delta={delta}")
            self.assertLess(sum(abs(math.log(ratio)) > math.log1p(epsilon) for ratio in ratios), 1000 * delta)

    def test_estimates_spread_as_the_stopping_rule_says(self):
        """The trials up to a number of successes have a negative binomial distribution."""
        whole = math.prod(self.WEIGHTS[v] + self.WEIGHTS[-v] for v in range(1, 9))
        terms = sum(math.prod(self.WEIGHTS[x] / (self.WEIGHTS[x] + self.WEIGHTS[-x]) for x in term)
                    for term in self.TERMS)
        successes = next(k for k in itertools.count(1) if 0.1 >= math.exp(-k * (math.log(1.1) - 1 / 11))
                         + math.exp(-(k - 1) * (0.1 - math.log(1.1))))
        spread = math.sqrt((1 - self.total / whole / terms) / successes)
        trials = [1 / ratio for ratio in self.ratios(2000, "epsilon=0.1 delta=0.1")]
        self.assertAlmostEqual(statistics.fmean(trials), 1, delta=DEVIATIONS * spread / math.sqrt(2000))
        self.assertAlmostEqual(statistics.stdev(trials) / spread, 1, delta=DEVIATIONS / math.sqrt(4000))

    def test_samples_follow_the_weights(self):
        for method, engine in [("hash", "karp-luby"), ("exact", "exact")]:
            reply = self.last("load f.dnf", f"sample 60000 method={method}")
            self.assert_has(reply, method=engine, exact=True, independent=True)
            seen = collections.Counter(map(tuple, reply["samples"]))
            self.assertLessEqual(set(seen), set(self.solutions))
            due = {row: 60000 * float(weight / self.total) for row, weight in self.solutions.items()}
            statistic = sum((seen[row] - due[row]) ** 2 / due[row] for row in due)
            self.assertAlmostEqual(statistic, len(due), delta=DEVIATIONS * math.sqrt(2 * len(due)))

    def test_chances_far_below_a_double(self):
        """Terms on disjoint variables fail independently."""
        rare = Fraction(1, 10**400)
        weights = {literal: weight for v in range(1, 41) for literal, weight in [(v, "1e-400"), (-v, 1)]}
        self.file("f.dnf", weighted("dnf", 40, [[v, v + 1] for v in range(1, 41, 2)], weights))
        truth = (1 + rare) ** 40 - ((1 + rare) ** 2 - rare**2) ** 20
        _, *counts, exact = self.replies(
            "load f.dnf\ncount method=hash\ncount method=exact arithmetic=float\ncount arithmetic=rational\n")
        self.assertEqual(fraction_of(exact), truth)
        for reply in counts:
            self.assertAlmostEqual(Fraction(Decimal(reply["count"])) / truth, 1, 12)

    def test_auto_estimates_what_it_cannot_compile(self):
        """With equal chances the count is that of the formula without weights, scaled."""
        chance = random.Random(1)
        terms = [[chance.choice([-1, 1]) * v for v in chance.sample(range(1, 201), 9)] for _ in range(300)]
        weights = {literal: "1/2" for literal in range(-200, 201) if literal}
        self.file("f.dnf", weighted("dnf", 200, terms, weights))
        self.file("plain.dnf", weighted("dnf", 200, terms, {}))
        reply = self.last("load f.dnf", "count epsilon=0.05")
        self.assert_has(reply, method="karp-luby", guaranteed=True)
        plain = int(self.last("load plain.dnf", "count epsilon=0.2")["count"])
        self.assertLess(abs(math.log(float(reply["count"]) * 2**200 / plain)), math.log(1.05 * 1.2))
