"""require, undo, list and why."""

import itertools
import random

import feature_models as models
from harness import ADD_ENDLESS, Case

BIKE = """features
    Bike
        alternative
            Steel
            Carbon
        optional
            Motor {kg 4}
            Belt {kg 0.5}
            Rack {kg 1}
            "Rear light"
constraints
    Motor => Steel
    Rack => "Rear light"
"""


def texts(reply):
    return [each["text"] for each in reply["constraints"]]


class Require(Case):
    def test_new_names_and_numbers_are_declared(self):
        self.assert_has(self.last("require Motor => Belt & !Rack # a comment", "count"), count="5")
        self.assert_has(self.last("require a <=> !2", "count 2 names=on -a"), count="2")
        self.assert_has(self.last("declare x 2", "require x[0] | x[1]", "count"), count="3")
        self.assert_has(self.last('require "a # b" & atmost(1, "a # b", c)', "count"), count="1")

    def test_a_large_bound(self):
        names = ", ".join(f"v{number}" for number in range(40))
        self.assert_has(
            self.last(f"require atmost(2, {names})", "count method=exact"), count=str(1 + 40 + 780)
        )

    def test_mistakes_change_nothing(self):
        load = "load " + self.file("bike.uvl", BIKE)
        for line, error, words in [
            ("require Motr => Belt", "variable", 'did you mean "Motor"?'),
            ("require Motor -> Belt", "syntax", "=>"),
            ("require -Motor", "syntax", '"!"'),
            ("require Rear light", "syntax", "needs quotes"),
            ("require atmost(Motor, Belt)", "syntax", "a number"),
            ("require most(1, Motor)", "syntax", "atmost, atleast and exactly"),
            ("require Motor > 2", "unsupported", "only in the model's file"),
            ("require sum(kg, Motor) > 2", "unsupported", "subtree"),
            ("require Steel.kg > 2", "syntax", 'no attribute "kg"'),
            ("require sum(price) > 2", "syntax", '"price"'),
            ("require 0 | Belt", "syntax", "no variable"),
            ("require 99999999999", "limit", "variables"),
            ("add Motor => Belt", "syntax", "'require Motor => Belt'"),
            ("add !Motor | Belt", "syntax", "'require !Motor | Belt'"),
        ]:
            with self.subTest(line):
                _, reply, count = self.replies(f"{load}\n{line}\ncount\n")
                self.assert_fails(reply, error, words)
                self.assert_has(count, count="18", revision=1)

    def test_a_journal_keeps_the_words_and_the_attributes(self):
        script = f"load {self.file('bike.uvl', BIKE)}\nrequire Belt\nrequire Rack\nundo\nlist\n"
        before = self.replies(script, "serve", "--journal", "j")[-1]
        listed, _, count = self.replies("list\nrequire sum(kg) < 2\ncount\n", "serve", "--journal", "j")
        self.assertEqual((listed, texts(listed)[-1]), (before, "Belt"))
        self.assert_has(count, count="6")


class List(Case):
    def test_everything_is_in_its_authors_words(self):
        reply = self.last(
            "load " + self.file("bike.uvl", BIKE),
            "require atmost(1, Belt, Rack)",
            "add -Rack 9",
            'xor Belt "Rear light"',
            "remove -Rack -Belt",
            "remove -Motor Bike",
            "list",
        )
        self.assertEqual(
            texts(reply),
            [
                "Bike is the root",
                "Bike: alternative Steel, Carbon",
                'Bike: optional Motor, Belt, Rack, "Rear light"',
                "Motor => Steel",
                'Rack => "Rear light"',
                "!Rack | 9",
                'Belt xor "Rear light"',
            ],
        )
        self.assert_has(reply["constraints"][2], kind="tree", file="bike.uvl", line=6, whole=False, number=3)
        self.assert_has(reply["constraints"][5], kind="clause", literals=[-6, 9])

    def test_windows(self):
        add = "add " + " 0 ".join(map(str, range(1, 51)))
        for words, wanted in [
            ("", range(11, 51)),
            ("all", range(1, 51)),
            ("7", [7]),
            ("49..90", [49, 50]),
            ("60", []),
        ]:
            reply = self.last(add, f"list {words}")
            self.assertEqual((texts(reply), reply["total"]), (list(map(str, wanted)), 50))
        for words in ["0", "3..2", "x", "1..", "1.2"]:
            self.assert_fails(self.last(f"list {words}"), "syntax", "A..B")


class Undo(Case):
    def test_random_edits_are_taken_back_one_by_one(self):
        chance, client = random.Random(1), self.serve()[1]

        def state():
            client.ask("save state.cnf")
            stats = client.ask("stats")
            return (
                sorted((self.folder / "state.cnf").read_text().splitlines()),
                stats["scopes"],
                stats["projection"],
                sorted(texts(client.ask("list all"))),
            )

        def literal():
            return chance.choice(["", "-"]) + chance.choice(["1", "2", "3", "7", "a", "b", "c"])

        earlier, undone = [], 0
        for _ in range(1500):
            line = chance.choice(
                [
                    "undo",
                    "undo",
                    "undo",
                    "undo",
                    "undo",
                    "push",
                    "pop",
                    f"add {literal()} {literal()} 0 {literal()}",
                    f"add {literal()}",
                    f"xor {literal()} {literal()}",
                    f"remove {literal()}",
                    f"vars {chance.randrange(12)}",
                    f"name {chance.randint(1, 4)} {chance.choice('abcd')}",
                    f"weight {literal()} {chance.randrange(3)}/7",
                    "project " + chance.choice(["all", "none", "1 3..5", "c"]),
                    f"declare w{chance.randrange(3)} 2",
                    "require " + chance.choice(["a => e", "!atmost(1, 1, 2, a) | f", "1 | !1"]),
                ]
            )
            before = state()
            reply = client.ask(line)
            if line == "undo" and earlier:
                self.assertEqual(state(), earlier.pop())
                undone += 1
            elif not reply["ok"]:
                self.assertEqual(state(), before)
            elif line == "pop":
                while earlier.pop()[1] == before[1]:
                    pass
            else:
                self.assertNotEqual(line, "undo")
                earlier.append(before)
        self.assertGreater(undone, 300)

    def test_a_load_is_final_until_its_scope_closes(self):
        script = f"add 1\npush\nload {self.file('bike.uvl', BIKE)}\nundo\npop\nundo\nundo\n"
        replies = self.replies(script)
        self.assert_fails(replies[3], "absent", "load")
        self.assert_has(replies[5], ok=True, variables=0, clauses=0)
        self.assert_fails(replies[6], "absent", "no edit")

    def test_only_the_latest_edits_are_kept(self):
        script = "".join(f"add {number}\n" for number in range(1, 2501)) + "undo\n" * 2500
        left = [reply["clauses"] for reply in self.replies(script)[2500:] if reply["ok"]]
        self.assertTrue(1000 <= len(left) < 2500)
        self.assertEqual(left, list(range(2499, 2499 - len(left), -1)))
        self.assert_fails(self.last("add 1", "add 1..300000", "undo"), "absent", "final")


class Why(Case):
    def test_reasons_are_in_the_files_words(self):
        load = "load " + self.file("bike.uvl", BIKE)
        self.assertEqual(
            texts(self.last(load, "why Motor Carbon")), ["Bike: alternative Steel, Carbon", "Motor => Steel"]
        )
        self.assertEqual(
            texts(self.last(load, "require Motor => !Carbon & Bike", "why redundant=6")),
            ["Bike: alternative Steel, Carbon", "Motor => Steel"],
        )
        self.assert_has(self.last(load, "why Motor"), proved=False, constraints=[], complete=True)
        self.assert_has(self.last(load, "why Motor -Motor"), proved=True, constraints=[])
        self.assert_fails(self.last(load, "why redundant=6"), "absent", "5 are in force")
        self.assert_fails(
            self.last("load " + self.file("d.dnf", "p dnf 1 1\n1 0\n"), "why"), "unsupported", "DNF"
        )

    def test_random_reasons_are_sufficient_and_minimal(self):
        chance, client, proved = random.Random(2), self.serve()[1], 0
        names = "abcde"
        rows = {frozenset(itertools.compress(names, bits)) for bits in itertools.product([0, 1], repeat=5)}

        def leaf():
            bound = ("exactly", 2, *(("feature", name) for name in chance.sample(names, 4)))
            return bound if chance.random() < 0.1 else ("feature", chance.choice(names))

        for _ in range(60):
            client.ask("reset")
            client.ask("project " + " ".join(names))
            tables = []
            for _ in range(chance.randint(2, 6)):
                condition = ("|", *(models.random_condition(chance, leaf, 2) for _ in "ab"))
                client.ask("require " + models.spell(condition))
                tables.append({row for row in rows if models.evaluate(condition, {}, row, {})})
            for command in chance.choices(["add", "xor"], k=2):
                first, second = chance.sample(names, 2)
                client.ask(f"{command} {first} -{second}")
                holds = {"add": lambda a, b: a or b, "xor": lambda a, b: a != b}[command]
                tables.append({row for row in rows if holds(first in row, second not in row)})
            questions = [
                (f"{a} -{b}", {row for row in rows if a in row and b not in row}, None)
                for a, b in (chance.sample(names, 2) for _ in range(3))
            ]
            questions += [
                (f"redundant={number}", rows - table, number) for number, table in enumerate(tables, 1)
            ]
            for words, start, own in questions:
                reply = client.ask("why " + words)
                others = [table for number, table in enumerate(tables, 1) if number != own]
                self.assertEqual(reply["proved"], not start.intersection(*others))
                reasons = [tables[each["number"] - 1] for each in reply["constraints"]]
                if reply["proved"]:
                    proved += 1
                    self.assertNotIn(own, [each["number"] for each in reply["constraints"]])
                    self.assertFalse(start.intersection(*reasons))
                    for index in range(len(reasons)):
                        self.assertTrue(start.intersection(*reasons[:index], *reasons[index + 1 :]))
        self.assertGreater(proved, 100)

    def test_it_can_be_stopped(self):
        self.assert_has(self.last(ADD_ENDLESS, "why budget=50"), proved=None, complete=False, reason="budget")
        self.assert_has(self.last(ADD_ENDLESS, "why timeout=0.05"), proved=None, reason="timeout")
        self.assert_has(self.replies(ADD_ENDLESS + "\nwhy\ncancel\n")[1], proved=None, reason="cancelled")
