"""Feature models in UVL, FeatureIDE's XML and SXFM: random ones against brute force, and other people's."""

import csv
import itertools
import json
import random
import unittest
from fractions import Fraction

import feature_models as models
from feature_models import ARITHMETIC, COMPARISONS, random_condition, random_tree
from harness import SHARED, Case


def give_attributes(chance, root):
    for feature in root.all():
        if feature is root or chance.random() < 0.7:
            feature.attributes["kg"] = Fraction(chance.randint(-4, 12), chance.choice([1, 1, 2, 4]))


def random_term(chance, root, depth):
    if depth > 0 and chance.random() < 0.6:
        return (chance.choice("++-*/"), *(random_term(chance, root, depth - 1) for _ in "ab"))
    owner = chance.choice([each.name for each in root.all() if each.attributes])
    return chance.choice(
        [
            ("constant", Fraction(chance.randint(-2, 16), 2)),
            ("attribute", owner, "kg"),
            ("attribute", owner, "kg"),
            (chance.choice(["floor", "ceil"]), owner, "kg"),
            (chance.choice(["sum", "avg"]), "kg"),
            (chance.choice(["sum", "avg"]), "kg", owner),
        ]
    )


def random_constraints(chance, root, comparison=None):
    def leaf():
        return (
            comparison()
            if comparison and chance.random() < 0.6
            else ("feature", chance.choice(root.all()).name)
        )

    return [random_condition(chance, leaf, chance.randint(0, 2)) for _ in range(chance.randint(1, 3))]


class RandomModels(Case):
    def setUp(self):
        super().setUp()
        self.chance = random.Random(self.id())
        self.client = self.serve("--method", "exact")[1]
        self.counts = set()

    def assert_count(self, name, text, wanted):
        reply = self.client.ask("load " + self.file(name, text))
        self.assertTrue(reply["ok"], f"{reply}\n{text}")
        self.assertEqual(self.client.ask("count")["count"], str(wanted), text)
        self.counts.add(wanted)

    def tearDown(self):
        self.assertGreater(len(self.counts), 5, "the models are too much alike")

    def comparison_of(self, root):
        def comparison():
            return (self.chance.choice(list(COMPARISONS)), *(random_term(self.chance, root, 2) for _ in "ab"))

        return comparison

    def test_arithmetic(self):
        for _ in range(150):
            root = random_tree(self.chance, self.chance.randint(3, 11))
            give_attributes(self.chance, root)
            constraints = random_constraints(self.chance, root, self.comparison_of(root))
            self.assert_count(
                "m.uvl", models.uvl(root, constraints), len(models.solutions(root, constraints))
            )

    def test_long_sums(self):
        """Against the usual dynamic programme for a knapsack, with weights of up to 70 bits."""
        for scale in [1, 1, 1, 1, 1, 1, 1, 2**64]:
            weights = [self.chance.randint(-5, 20) for _ in range(14)]
            ways = {0: 1}
            for weight in weights:
                ways = {
                    total: ways.get(total, 0) + ways.get(total - weight, 0)
                    for total in {*ways, *(each + weight for each in ways)}
                }
            word, bound = self.chance.choice(list(COMPARISONS)), self.chance.choice(sorted(ways))
            lines = "".join(f"   F{index} {{w {weight * scale}}}\n" for index, weight in enumerate(weights))
            text = (
                f"features\n R {{w 1}}\n  optional\n{lines}constraints\n sum(w) {word} {bound * scale + 1}\n"
            )
            self.assert_count(
                "m.uvl", text, sum(n for total, n in ways.items() if COMPARISONS[word](total, bound))
            )

    def test_clones_and_imports(self):
        (self.folder / "parts").mkdir()
        for _ in range(200):
            root = random_tree(self.chance, self.chance.randint(3, 7))
            give_attributes(self.chance, root)
            for feature in self.chance.sample(root.all(), self.chance.randint(1, 3)):
                feature.clones = tuple(sorted(self.chance.choices([0, 1, 1, 2, 2, 3], k=2)))
            constraints = random_constraints(
                self.chance, root, self.chance.choice([None, self.comparison_of(root)])
            )
            cut = self.chance.choice(root.all() + [None] * 3)
            inside = {each.name for each in cut.all()} if cut else set()
            own = [each for each in constraints if cut and models.names_in(each) <= inside]
            if cut:
                self.file("parts/inner.uvl", models.uvl(cut, own))
            text = models.uvl(root, [each for each in constraints if each not in own], cut)
            constraints = models.convert(root, constraints)
            if models.tree_count(root) <= 600:
                self.assert_count("m.uvl", text, len(models.solutions(root, constraints)))

    def test_a_constraint_across_many_clones(self):
        """It has thousands of copies, so it is encoded in another way. Whole selections are tried."""
        chance, verdicts = self.chance, []
        text = "features\n R\n  optional\n   N cardinality [0..3]\n    optional\n     E\n"
        text += "     M cardinality [0..3]\n      optional\n       F\n"
        text += "".join(f"   P{name} cardinality [0..4]\n    optional\n     {name}\n" for name in "ABCD")
        for _ in range(30):
            leaves = itertools.cycle(("feature", name) for name in chance.sample("ABCDEF", 6))
            condition = next(leaves)
            while len(models.names_in(condition)) < 6 or chance.random() < 0.5:
                other = random_condition(chance, leaves.__next__, 2)
                condition = (chance.choice(["&", "|", "|", "=>", "<=>"]), condition, other)
            self.client.ask("load " + self.file("m.uvl", f"{text}constraints\n {models.spell(condition)}\n"))
            for _ in range(20):
                literals = []

                def clones(parent, child, most, outer=""):
                    """Draws the number of clones and their children, and gives the children's truth."""
                    values = [
                        chance.random() < 0.5
                        for _ in range(min(most, chance.choice([0] + [1] * 20 + [2, 2, 4])))
                    ]
                    literals.extend(
                        f"{'-' * (index >= len(values))}{parent}{outer}[{index + 1}]" for index in range(most)
                    )
                    literals.extend(
                        f"{'-' * (not value)}{child}{outer}[{index}]" for index, value in enumerate(values, 1)
                    )
                    return values

                nested = [
                    (outer, inner)
                    for index, outer in enumerate(clones("N", "E", 3), 1)
                    for inner in clones("M", "F", 3, f"[{index}]")
                ]
                rows = itertools.product(*(clones("P" + name, name, 4) for name in "ABCD"), nested)
                verdicts.append(
                    all(
                        models.evaluate(
                            condition, {}, set(itertools.compress("ABCDEF", (*row[:4], *row[4]))), {}
                        )
                        for row in rows
                    )
                )
                self.assert_has(self.client.ask("solve " + " ".join(literals)), satisfiable=verdicts[-1])
            self.counts.add(sum(verdicts[-20:]))

    def typed_comparison(self, root, typed):
        chance = self.chance
        feature, other, word = chance.choice(typed), chance.choice(typed), chance.choice(list(COMPARISONS))
        value, number = ("value", feature.name), ("constant", Fraction(chance.randint(0, 2)))
        if feature.type == "String":
            text = chance.choice(
                [
                    ("constant", chance.choice(["", "a", "ab"])),
                    ("value", other.name),
                    ("attribute", root.all()[-1].name, "tag"),
                ]
            )
            length = chance.choice([number, ("len", other.name)])
            return chance.choice(
                [(chance.choice(["==", "!="]), value, text), (word, ("len", feature.name), length)]
            )
        return (
            word,
            *chance.sample(
                chance.choice(
                    [
                        (value, number),
                        (value, ("value", other.name)),
                        (value, ("attribute", root.all()[-1].name, "kg")),
                        (("-", value, ("value", other.name)), ("constant", Fraction(0))),
                        (("*", ("constant", Fraction(-2)), value), ("constant", Fraction(-2))),
                        (("*", value, ("attribute", root.all()[-1].name, "kg")), ("constant", Fraction(2))),
                        (
                            (chance.choice(["floor", "ceil"]), feature.name),
                            ("constant", Fraction(chance.randint(1, 3), 2)),
                        ),
                    ]
                ),
                2,
            ),
        )

    def test_typed_features(self):
        for _ in range(150):
            root = random_tree(self.chance, self.chance.randint(3, 5), ["optional", "or"])
            root.all()[-1].attributes = {"kg": Fraction(2), "tag": "a"}
            kind = self.chance.choice(list(models.DOMAINS))
            typed = self.chance.sample(root.all(), 3 if kind == "Integer" and len(root.all()) < 5 else 2)
            for feature in typed:
                feature.type = kind
            constraints = [
                each
                for _ in "ab"
                for each in random_constraints(self.chance, root, lambda: self.typed_comparison(root, typed))
            ]
            self.assert_count(
                "m.uvl", models.uvl(root, constraints), len(models.solutions(root, constraints))
            )

    def test_featureide(self):
        for _ in range(60):
            root = random_tree(
                self.chance, self.chance.randint(2, 10), ["optional", "mandatory", "or", "alternative"]
            )
            for feature in root.all():
                if any(word in ("or", "alternative") for word, *_ in feature.groups):
                    children = [child for *_, group in feature.groups for child in group]
                    feature.groups = [
                        self.chance.choice(
                            [("or", 1, len(children), children), ("alternative", 1, 1, children)]
                        )
                    ]
                feature.name += self.chance.choice(["", ' <&"ä> '])
            bound = ("atmost", 1, *(("feature", each.name) for each in self.chance.choices(root.all(), k=3)))
            constraints = random_constraints(self.chance, root, self.chance.choice([None, lambda: bound]))
            self.assert_count(
                "m.xml", models.featureide(root, constraints), len(models.solutions(root, constraints))
            )

    def test_sxfm(self):
        for _ in range(60):
            root = random_tree(self.chance, self.chance.randint(3, 10))
            clauses = [
                [(self.chance.random() < 0.5, each.name) for each in self.chance.sample(root.all(), size)]
                for size in self.chance.choices([1, 2, 3], k=2)
            ]
            wanted = sum(
                all(any((name in selected) != negated for negated, name in clause) for clause in clauses)
                for selected in models.selections(root)
            )
            self.assert_count("m.xml", models.sxfm(root, clauses), wanted)

    def test_require(self):
        chance = self.chance
        for _ in range(100):
            root = random_tree(chance, chance.randint(4, 10), ["optional", "or"])
            give_attributes(chance, root)
            self.client.ask("load " + self.file("m.uvl", models.uvl(root, [])))

            def operand():
                owner = (
                    "attribute",
                    chance.choice([each.name for each in root.all() if each.attributes]),
                    "kg",
                )
                parts = (random_constraints(chance, root)[0] for _ in range(chance.randint(1, 9)))
                return chance.choice(
                    [
                        (chance.choice(["atmost", "atleast", "exactly"]), chance.randint(0, 5), *parts),
                        ("<", (chance.choice(list(ARITHMETIC)), ("avg", "kg"), owner), ("sum", "kg")),
                    ]
                )

            constraints = random_constraints(chance, root, operand)
            for each in constraints:
                self.assert_has(self.client.ask("require " + models.spell(each)), ok=True)
            wanted = len(models.solutions(root, constraints))
            self.assertEqual(self.client.ask("count")["count"], str(wanted), models.uvl(root, constraints))
            self.counts.add(wanted)


@unittest.skipUnless(SHARED, "RECOUNT_SHARED is not set")
class SharedModels(Case):
    def outcome(self, path):
        """The reply to the load, and that to the count if the load went well."""
        loaded, counted = self.replies(f"load {json.dumps(str(path))}\ncount\n")
        return loaded, counted if loaded["ok"] else None

    def test_reports(self):
        with open(SHARED / "reports/answers.tsv", encoding="utf-8") as table:
            rows = [
                row for row in csv.DictReader(table, delimiter="\t") if row["file"].endswith((".uvl", ".xml"))
            ]
        self.assertGreaterEqual(len(rows), 9)
        for row in rows:
            with self.subTest(row["file"]):
                loaded, counted = self.outcome(SHARED / "reports" / row["file"])
                if row["answer"] == "error":
                    self.assert_fails(loaded, "format", "needs quotes")
                    continue
                self.assert_has(counted, count=row["answer"], exact=True)
                self.assertEqual("warnings" in loaded, row["note"].startswith("warn"))

    def test_xml_has_the_count_of_its_dimacs_twin(self):
        paths = sorted(SHARED.glob("hard/models/*.xml"))
        self.assertGreaterEqual(len(paths), 3)
        for path in paths:
            twin = self.outcome(path.with_suffix(".dimacs"))[1]
            self.assert_has(self.outcome(path)[1], count=twin["count"], exact=True)

    def test_every_example_of_featureide_is_counted(self):
        paths = [path for path in SHARED.glob("formats/featureide/**/*") if path.is_file()]
        self.assertGreater(len(paths), 100)
        replies = self.replies("".join(f"load {json.dumps(str(path))}\ncount\n" for path in paths))
        self.assertEqual(
            [
                path.name
                for path, loaded, counted in zip(paths, replies[::2], replies[1::2])
                if not loaded["ok"] or not counted["complete"]
            ],
            [],
        )

    def test_the_models_of_the_uvl_parser(self):
        faults = {
            "illegalname": "needs quotes",
            "missingreference": 'no feature "C"',
            "wrongindent": "indentation",
            "same_feature_names": "already declared",
            "wrong_attribute_name": "cannot import",
        }
        causes = "without an upper bound|has no value to compare|has no attribute|past the limit"
        counted = []
        for path in sorted(SHARED.glob("formats/uvl/**/*.uvl")):
            loaded, count = self.outcome(path)
            if path.parent.name == "faulty":
                self.assertIn(faults.pop(path.stem), loaded["message"])
                continue
            counted.append(loaded["ok"] and count["complete"])
            if not loaded["ok"]:
                self.assertRegex(loaded["message"], rf"line \d+: .*({causes})")
        self.assertEqual(faults, {})
        self.assertGreaterEqual(sum(counted), 0.9 * len(counted))
