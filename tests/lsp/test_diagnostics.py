"""Every claim is checked by brute force: a conflict is one and is minimal, and so on."""

import random

from client import ServerTest, lines_of, units
from formulas import BIKE, FLAT, ROWS, dimacs, random_constraints, random_expression, solutions


def redundant_from_the_end(variables, constraints):
    kept, whole = list(constraints), solutions(variables, constraints)
    for index in reversed(range(len(constraints))):
        if solutions(variables, kept[:index] + kept[index + 1 :]) == whole:
            del kept[index]
            yield index


class Diagnostics(ServerTest):
    def test_random_formulas(self):
        chance, cases, kinds = random.Random(3), [], set()
        names = "".join(f"c {variable} v{variable}\n" for variable in range(1, 7))
        for number in range(24):
            constraints = random_constraints(chance, 6, 9, xors=0.2)
            cases.append((constraints, self.open(f"{number}.cnf", names + dimacs(6, constraints))))
        for constraints, document in cases:
            found = solutions(6, constraints)
            if not found:
                kinds.add("conflict")
                core = [constraints[line - 7] for line in lines_of(document.diagnostics("conflict"))]
                self.assertFalse(solutions(6, core))
                for index in range(len(core)):
                    self.assertTrue(solutions(6, core[:index] + core[index + 1 :]))
                continue
            if dead := [index for index in range(6) if not any(values[index] for values in found)]:
                kinds.add("dead")
                self.assertEqual(lines_of(document.diagnostics("dead")), dead)
            if redundant := sorted(index + 7 for index in redundant_from_the_end(6, constraints)):
                kinds.add("redundant")
                self.assertEqual(lines_of(document.diagnostics("redundant")), redundant)
        self.assertEqual(kinds, {"conflict", "dead", "redundant"})

    def test_random_feature_models(self):
        """Nested constraints get variables of their own, and may share them."""
        self.start(method="exact")
        chance, cases, kinds = random.Random(5), [], set()
        for number in range(40):
            shared = random_expression(chance, 3)
            constraints = [random_expression(chance, 4, shared) for _ in range(2 + number % 8)]
            text = FLAT + "".join(f"\t{text}\n" for text, _ in constraints)
            cases.append(([rows for _, rows in constraints], self.open(f"{number}.uvl", text)))
        first = FLAT.count("\n")
        for tables, document in cases:
            found = ROWS.intersection(*tables)
            self.assertEqual(document.count(), len(found))
            if not found:
                kinds.add("conflict")
                core = [tables[line - first] for line in lines_of(document.diagnostics("conflict"))]
                self.assertFalse(ROWS.intersection(*core))
                continue
            titles, kept = document.titles(), dict(enumerate(tables, first))
            for line in reversed(list(kept)):
                without = len(ROWS.intersection(*tables[: line - first], *tables[line - first + 1 :]))
                self.assertIn(f"({without} → " if without > len(found) else "removes nothing", titles[line])
                if ROWS.intersection(*(rows for other, rows in kept.items() if other != line)) == found:
                    del kept[line]
            if redundant := [line for line in range(first, first + len(tables)) if line not in kept]:
                kinds.add("redundant")
                self.assertEqual(lines_of(document.diagnostics("redundant")), redundant)
        self.assertEqual(kinds, {"conflict", "redundant"})

    def test_conflict_names_the_tree(self):
        bike = self.open("bike.uvl", BIKE + "    Motor\n    !Steel\n")
        conflict = bike.diagnostics("conflict")
        self.assertEqual(lines_of(conflict), [13, 14, 15])
        related = [each["location"] for each in conflict[0]["relatedInformation"]]
        self.assertIn(4, lines_of(related))
        self.assertEqual(bike.status()["text"], "no solutions")
        self.assertEqual(bike.titles()[15], "removes 100% (2 → 0)")

    def test_dead_and_redundant_are_certain_with_estimates(self):
        self.start(method="stac")
        bike = self.open("bike.uvl", BIKE + "    Light => Carbon\n    (Steel & Carbon) => (Motor & Light)\n")
        (dead,) = bike.diagnostics("dead")
        self.assertEqual(
            dead["message"], "Dead feature: no solution has Motor, because of lines 13, 14 and 15."
        )
        (redundant,) = bike.diagnostics("redundant")
        self.assertEqual((redundant["range"]["start"]["line"], redundant["severity"]), (15, 4))

    def test_a_weight_of_zero_is_neither_dead_nor_a_conflict(self):
        text = "c 1 a\np cnf 1 2\nc p weight 1 0 0\nc p weight -1 1 0\n1 0\n1 0\n"
        document = self.open("w.cnf", text)
        self.assertEqual(document.status()["text"], "weighted count 0")
        last = document.heard("textDocument/publishDiagnostics", lambda params: params["diagnostics"])
        self.assertEqual([each["code"] for each in last["diagnostics"]], ["redundant"])

    def test_an_error_is_in_place_and_takes_the_count_away(self):
        bike = self.open("bike.uvl", BIKE)
        self.assertEqual(bike.count(), 10)
        start = '    "Größe 🚲" => '
        bike.append(start + "Lihgt\n")
        (error,) = bike.diagnostics("format")
        self.assertEqual(error["range"]["start"], {"line": 14, "character": units(start)})
        self.assertNotIn("count", bike.status())
        self.assertNotRegex(" ".join([*bike.titles().values(), *bike.hints().values()]), r"\d")
        bike.edit((14, units(start) + 2), (14, units(start) + 4), "gh")
        self.assertEqual(bike.count(), 8)
        bike.heard("textDocument/publishDiagnostics", lambda params: params["diagnostics"] == [])

    def test_closing_clears_them(self):
        document = self.open("f.cnf", "p cnf 2 1\n1 b 0\n")
        document.diagnostics("format")
        self.client.notify("textDocument/didClose", textDocument=document.item)
        self.client.heard("textDocument/publishDiagnostics", lambda params: params["diagnostics"] == [])
