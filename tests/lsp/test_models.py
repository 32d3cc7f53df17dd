"""Imports, feature models in XML, minimal reasons and the quick fix."""

import random

from client import ServerTest, lines_of, position, units
from formulas import FLAT, ROWS, random_expression

BRAKES = 'features\n Brakes\n  alternative\n   Disc\n   "Rim brake"\n'
BIKE = "imports\n parts.Brakes as b\nfeatures\n Bike\n  optional\n   b.Brakes\n   Bell\n"
BIKE += "constraints\n b.Disc => Bell\n"
LAMP = """<featureModel>
<struct><and name="Lamp">
<feature name="Dimmer"/>
<alt mandatory="true" name="Bulb"><feature name="Led"/><feature name="Gas"/></alt>
</and></struct><constraints>
<rule><imp><var>Dimmer</var><var>Led</var></imp></rule>
  <rule>
    <disj><var>Led</var><var>Gas</var></disj>
  </rule>
</constraints></featureModel>
"""
DESK = """<feature_model><feature_tree>
:r Desk (d)
\t:o Drawer (w)
\t:o Lock (k)
</feature_tree><constraints>
c1: ~k or w
c2: ~k or ~w
</constraints></feature_model>
"""
ACTIONS = {"textDocument": {"codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}}}}


class Imports(ServerTest):
    def setUp(self):
        super().setUp()
        (self.folder / "parts").mkdir()
        self.brakes = self.folder / "parts/Brakes.uvl"

    def assert_comes_to(self, document, count):
        """Another file's edit leaves the version as it is."""
        document.status(lambda status: status.get("count") == str(count))
        document.since = len(self.client.seen)

    def test_the_importer_follows_the_disk_and_the_buffer(self):
        bike = self.open("bike.uvl", BIKE)
        missing = bike.diagnostics("format")[0]
        self.assertEqual(lines_of([missing]), [1])
        self.assertIn("cannot import parts/Brakes.uvl: No such file", missing["message"])
        self.brakes.write_text(BRAKES)
        self.assert_comes_to(bike, 5)
        brakes = self.open("parts/Brakes.uvl", BRAKES + "   Drum\n")
        self.assert_comes_to(bike, 7)
        brakes.append("constraints\n Disk\n")
        (error,) = bike.diagnostics("format")
        self.assertIn("parts/Brakes.uvl, line 8: there is no feature", error["message"])
        brakes.edit((7, 4), (7, 5), "c")
        self.assert_comes_to(bike, 1)
        self.client.notify("textDocument/didClose", textDocument=brakes.item)
        self.assert_comes_to(bike, 5)

    def test_an_edit_reaches_through_a_file_that_is_not_open(self):
        self.brakes.write_text("imports\n Pad\nfeatures\n Brakes\n  or\n   Disc\n   Pad.Pad\n")
        pad = self.open("parts/Pad.uvl", "features\n Pad\n")
        bike = self.open("bike.uvl", BIKE)
        self.assert_comes_to(bike, 6)
        pad.append("  optional\n   Soft\n")
        self.assert_comes_to(bike, 9)

    def test_a_script_runs_again(self):
        self.brakes.write_text(BRAKES)
        (self.folder / "bike.uvl").write_text(BIKE)
        script = self.open("s.recount", "load bike.uvl\nwhy b.Disc -Bell\ncount\n")
        self.assert_comes_to(script, 5)
        self.assertEqual(script.titles()[1], "impossible, because of 1 constraint")
        self.brakes.write_text(BRAKES + "   Drum\n")
        self.assert_comes_to(script, 7)

    def test_what_is_shown(self):
        self.brakes.write_text(BRAKES + "constraints\n !Disc\n")
        bike = self.open("bike.uvl", BIKE + " b.Brakes\n Bell\n")
        self.assertEqual(sorted(bike.titles()), [3, 8, 9, 10])
        self.assertEqual(sorted(bike.hints()), [3, 5, 6, 8, 9, 10])
        self.assertIsNone(bike.hover(1, 3))
        self.assertIn("b.Disc: selected in 0%", bike.hover(8, 4))
        self.assertEqual(bike.completions(8, 3)["b.Rim brake"]["newText"], 'b."Rim brake"')
        self.assertEqual(bike.sample(), "Bike\n  b.Brakes\n    b.Rim brake\n  Bell\n")
        self.assertEqual(lines_of(bike.diagnostics("dead")), [1])
        self.assertEqual(lines_of(bike.diagnostics("redundant")), [8])


class Formats(ServerTest):
    def test_featureide(self):
        lamp = self.open("model.xml", LAMP)
        self.assertEqual(
            lamp.titles(), {1: "3 solutions (exact)", 5: "removes 25.0% (4 → 3)", 6: "removes nothing"}
        )
        self.assertIn("Dimmer: selected in 33.3%", lamp.hover(5, 18))
        self.assertEqual(lamp.completions(5, 18)["Gas"]["newText"], "Gas")
        self.assertRegex(lamp.sample(), "^Lamp\n(  Dimmer\n)?  Bulb\n    (Led|Gas)\n$")
        lamp.edit((4, 0), (4, 6), "")
        self.assertIn("<and> of line 2 is not closed", lamp.diagnostics("format")[0]["message"])

    def test_sxfm(self):
        desk = self.open("desk.xml", DESK)
        self.assertEqual(desk.count(), 2)
        (dead,) = desk.diagnostics("dead")
        self.assertEqual(dead["message"], "Dead feature: no solution has Lock, because of lines 6 and 7.")
        self.assertEqual(desk.completions(5, 5)["Drawer"]["newText"], "w")

    def test_clones(self):
        desk = self.open("d.uvl", "features\n D cardinality [2]\n  optional\n   K\nconstraints\n K\n")
        self.assertEqual(desk.titles()[5], "removes 75.0% (4 → 1)")
        self.assertEqual(desk.sample(), "D\n  D[1]\n    K[1]\n  D[2]\n    K[2]\n")
        self.assertIn("K", desk.completions(5, 1))

    def test_an_estimated_figure_does_not_count_values(self):
        """Every selection can violate the constraint with some value, and yet it removes none."""
        self.start(method="hash")
        features = "".join(f"   F{number}\n" for number in range(12))
        either = " | ".join(f"F{number}" for number in range(12))
        model = self.open(
            "t.uvl", f"features\n Integer R\n  optional\n{features}constraints\n R > 3\n {either}\n"
        )
        self.assertNotRegex(model.titles()[16], "50%")


class Reasons(ServerTest):
    def test_they_are_minimal(self):
        chance, first, checked = random.Random(7), FLAT.count("\n"), 0
        cases = []
        for number in range(30):
            constraints = [random_expression(chance, 2) for _ in range(6)]
            tables = [rows for _, rows in constraints]
            if ROWS.intersection(*tables) and ROWS.intersection(*tables[:-1]) <= tables[-1]:
                cases.append(
                    (tables, self.open(f"{number}.uvl", FLAT + "".join(f"\t{t}\n" for t, _ in constraints)))
                )
        for tables, document in cases:
            for note in document.diagnostics("redundant"):
                lines = lines_of(each["location"] for each in note.get("relatedInformation", []))
                reasons = [tables[line - first] for line in lines if line >= first]
                violating = ROWS - tables[note["range"]["start"]["line"] - first]
                self.assertFalse(violating.intersection(*reasons))
                for index in range(len(reasons)):
                    self.assertTrue(violating.intersection(*reasons[:index], *reasons[index + 1 :]))
                    checked += 1
        self.assertGreater(checked, 5)


class Actions(ServerTest):
    def actions(self, document, line, **context):
        place = {"start": position(line), "end": position(line)}
        return self.client.call(
            "textDocument/codeAction",
            textDocument=document.item,
            range=place,
            context={"diagnostics": [], **context},
        )

    def fixed(self, name, text, line):
        """The text after the quick fix of a line, or None if there is no such fix."""
        document = self.open(name, text)
        self.assertIn(line, lines_of(document.diagnostics("redundant")))
        actions = self.actions(document, line, only=["quickfix"])
        lines = text.splitlines(True) + [""]
        self.assertEqual(units(text), len(text))
        for edit in reversed(actions[0]["edit"]["changes"][document.uri] if actions else []):
            start, end = (
                len("".join(lines[: at["line"]])) + at["character"]
                for at in (edit["range"]["start"], edit["range"]["end"])
            )
            text = text[:start] + edit["newText"] + text[end:]
        return text if actions else None

    def test_a_redundant_constraint_can_be_deleted(self):
        self.start(ACTIONS)
        model = "features\r\n R\r\n  optional\r\n   A\r\nconstraints\r\n A"
        self.assertEqual(self.fixed("a.uvl", model + "\r\n (R |\r\n A) \r\n", 6), model + "\r\n")
        self.assertEqual(self.fixed("b.uvl", model + "\r\n R", 6), model)
        self.assertEqual(self.fixed("c.uvl", model + "\r\n R // why", 6), model + "\r\n // why")
        self.assertIsNone(self.fixed("d.uvl", "features\n R {constraints [\n R\n ]}\n", 2))
        self.assertEqual(
            self.fixed("e.xml", LAMP, 6).splitlines(), LAMP.splitlines()[:6] + LAMP.splitlines()[9:]
        )
        self.assertEqual(self.fixed("f.cnf", "p cnf 12 2\n1 0\n1 12 0\n", 2), "p cnf 12 1\n1 0\n")
        self.assertIsNone(self.fixed("g.cnf", "1 0\n1 12 0\n", 1))

    def test_only_the_fix_comes_unasked(self):
        self.start({**ACTIONS, "workspace": {"workspaceEdit": {"documentChanges": True}}})
        lamp = self.open("lamp.xml", LAMP)
        lamp.diagnostics("redundant")
        self.assertEqual(
            [each["kind"] for each in self.actions(lamp, 7, triggerKind=1)], ["quickfix", "source"]
        )
        (fix,) = self.actions(lamp, 7, triggerKind=2)
        self.assertEqual(fix["edit"]["documentChanges"][0]["textDocument"], {"uri": lamp.uri, "version": 1})
        self.assertEqual(self.actions(lamp, 5, triggerKind=2), [])

    def test_an_editor_without_literals_gets_a_command(self):
        lamp = self.open("lamp.xml", LAMP)
        lamp.diagnostics("redundant")
        self.assertEqual(
            self.actions(lamp, 7),
            [{"title": "Show a random solution", "command": "recount.sample", "arguments": [lamp.uri]}],
        )
