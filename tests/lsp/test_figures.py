"""Counts, what constraints remove, shares and samples, against brute force and closed forms."""

import random
import re

from client import ServerTest
from formulas import BIKE, dimacs, random_constraints, solutions


class Figures(ServerTest):
    def test_random_formulas_and_edits(self):
        chance = random.Random(7)
        document = self.open("f.cnf", "p cnf 1 0\n")
        for _ in range(12):
            constraints = random_constraints(chance, 8, 5, xors=0.25)
            document.change({"text": dimacs(8, constraints)})
            found = solutions(8, constraints)
            self.assertEqual(document.count(), len(found))
            titles = document.titles()
            for index in range(len(constraints)):
                without = len(solutions(8, constraints[:index] + constraints[index + 1 :]))
                expected = "removes nothing" if without == len(found) else f"({without} → {len(found)})"
                self.assertIn(expected if without else "0 without it too", titles[index + 1])
            self.assertEqual(document.hints(), {line: title for line, title in titles.items() if line > 0})
            if found:
                variable = abs(constraints[0][1][0])
                true = sum(values[variable - 1] for values in found)
                self.assertIn(f"({true} of {len(found)})", document.hover(1, int(constraints[0][0])))

    def test_feature_model(self):
        bike = self.open("bike.uvl", BIKE)
        expected = {1: "10 solutions (exact)", 12: "removes 16.7% (12 → 10)", 13: "removes 16.7% (12 → 10)"}
        self.assertEqual(bike.titles(), expected)
        shares = {1: "100%", 3: "100%", 5: "60.0%", 6: "40.0%", 8: "20.0%", 9: "60.0%", 10: "50.0%"}
        self.assertEqual(bike.hints(last=10), shares)
        self.assertEqual(bike.hover(8, 14), "Motor: selected in 20.0% of the solutions (2 of 10)")
        self.assertIn("10 solutions (exact)", bike.hover(1, 0))
        self.assertEqual(bike.hover(12, 11), "This constraint removes 16.7%: 12 without it, 10 with it.")
        self.assertRegex(bike.hover(12, 15), "Light: selected in 60.0%.*\nThis constraint removes 16.7%")
        self.assertIsNone(bike.hover(11, 3))

    def test_bit_vectors(self):
        text = "(set-logic QF_BV)\n(declare-const x (_ BitVec 4))\n"
        text += "(assert (bvult x #x6))\n(assert (bvugt x #x1))\n"
        document = self.open("f.smt2", text)
        expected = {0: "4 solutions (exact)", 2: "removes 71.4% (14 → 4)", 3: "removes 33.3% (6 → 4)"}
        self.assertEqual(document.titles(), expected)
        self.assertIn("50.0%, 50.0%, 50.0%, 0%", document.hover(1, 15))
        self.assertRegex(document.sample(), r"^x = [2-5]\n$")

    def test_projection_weights_and_terms(self):
        projected = self.open("p.cnf", "p cnf 3 2\nc p show 1 2 0\n1 3 0\n2 -3 0\n")
        self.assertEqual(projected.titles()[2], "removes 25.0% (4 → 3)")
        self.assertIn("Variable 3: not in the projection", projected.hover(2, 2))
        weighted = self.open("w.cnf", "p cnf 2 1\nc p weight 1 0.25 0\nc p weight -1 0.75 0\n1 2 0\n")
        self.assertEqual(weighted.titles(), {0: "weighted count 1.25 (exact)", 3: "removes 37.5% (2 → 1.25)"})
        terms = self.open("t.dnf", "p dnf 3 2\n1 0\n2 3 0\n")
        self.assertEqual(
            terms.titles(), {0: "5 solutions (exact)", 1: "adds 60.0% (2 → 5)", 2: "adds 20.0% (4 → 5)"}
        )

    def test_negative_weights_make_no_shares(self):
        document = self.open("w.cnf", "p cnf 2 1\nc p weight 1 -3 0\nc p weight -1 1 0\n1 2 0\n")
        self.assertEqual(document.titles(), {0: "weighted count -5 (exact)", 3: "-4 without it"})
        self.assertIn("no share", document.hover(3, 0))

    def test_a_tiny_share_is_not_nothing(self):
        document = self.open("f.cnf", dimacs(300, [(False, range(1, 301))]))
        self.assertEqual(document.count(), 2**300 - 1)
        self.assertEqual(document.titles()[1], "removes <0.1%")

    def test_estimates_are_marked(self):
        self.start(method="hash", epsilon=0.3, delta=0.05)
        constraints = [(False, [v, v + 1]) for v in range(1, 21, 2)] + [(False, [1, 2, 3])]
        document = self.open("f.cnf", dimacs(20, constraints))
        self.assertFalse(document.status()["exact"])
        self.assertLess(abs(document.count() / 3**10 - 1), 0.3)
        titles = document.titles()
        self.assertRegex(titles[0], r"^≈ .* solutions \(approximate: .* to .*, 95%\)$")
        self.assertAlmostEqual(int(re.fullmatch(r"removes ≈ (\d+)%", titles[5])[1]), 25, delta=11)
        self.assertEqual(titles[11], "removes nothing")
        self.assertRegex(document.hover(5), r"Variable 9: true in ≈ \d+% of the solutions\n")

    def test_an_estimate_has_no_share_outside_the_projection(self):
        self.start(method="hash")
        shown = " ".join(map(str, range(1, 20)))
        document = self.open("f.cnf", f"p cnf 20 1\nc p show {shown} 0\n20 1 0\n")
        self.assertIn("Variable 20: not in the projection", document.hover(2))

    def test_only_what_is_asked_for_is_counted(self):
        document = self.open("f.cnf", dimacs(40, [(False, [v, v + 1]) for v in range(1, 41, 2)]))
        self.assertEqual(list(document.hints(5, 6)), [5, 6])
        known = [lens["range"]["start"]["line"] for lens in document.lenses() if "command" in lens]
        self.assertEqual(known, [0, 5, 6])

    def test_samples_are_solutions_and_vary(self):
        bike = self.open("bike.uvl", BIKE)
        samples = {bike.sample() for _ in range(150)}
        self.assertEqual(len(samples), 10)
        self.assertIn("Bike\n  Frame\n    Steel\n  Motor\n  Light\n  Größe 🚲\n", samples)
        command = bike.lenses()[0]["command"]
        self.client.call(
            "workspace/executeCommand", command=command["command"], arguments=command["arguments"]
        )
        self.assertIn("Frame", self.client.heard("window/showMessage")["message"])
        self.assertEqual(
            self.open("n.cnf", "c 1 a\nc 2 rear light\np cnf 2 2\n1 0\n-2 0\n").sample(), 'a -"rear light"\n'
        )

    def test_no_sample_without_solutions(self):
        document = self.open("f.cnf", "p cnf 1 2\n1 0\n-1 0\n")
        asked = self.client.ask(
            "workspace/executeCommand", command="recount.sample", arguments=[document.uri]
        )
        self.assertIn("No solution to show", self.client.reply(asked)["error"]["message"])

    def test_completion_on_a_half_typed_line(self):
        bike = self.open("bike.uvl", BIKE + "    Motor => Gr")
        offers = bike.completions(14, 15)
        self.assertLessEqual({"Bike", "Steel", "Light"}, set(offers))
        self.assertEqual(offers["Größe 🚲"]["newText"], '"Größe 🚲"')
        self.assertEqual(offers["Größe 🚲"]["range"]["start"]["character"], 13)
        numbered = self.open("n.cnf", "c 2 radio\np cnf 2 1\n1 -ra")
        self.assertEqual(numbered.completions(2, 5)["radio"]["newText"], "2")

    def test_completion_among_many_names_gives_the_best(self):
        names = [f"Part{n}Of" for n in range(1000)] + ["ProofOf", "Roof"]
        tree = "".join(f"\t\t\t{name}\n" for name in names)
        model = self.open("m.uvl", f"features\n\tTop\n\t\toptional\n{tree}constraints\n\tro")
        answer = model.at("textDocument/completion", 1006, 3)
        self.assertTrue(answer["isIncomplete"])
        self.assertLess(len(answer["items"]), 400)
        self.assertEqual([item["label"] for item in answer["items"][:3]], ["Roof", "ProofOf", "Part0Of"])
        model.edit((1006, 1), (1006, 3), "p999")
        self.assertIn("Part999Of", model.completions(1006, 5))
