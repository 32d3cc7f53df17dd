"""Scripts of the line protocol."""

import os

from client import ServerTest, lines_of
from formulas import hard

SCRIPT = """\
add a b  # a comment
count
push
@tag COUNT -a
add -b
count
solve b
pop
enumerate 5
"""


class Scripts(ServerTest):
    def test_answers_stand_beside_their_queries(self):
        script = self.open("s.recount", SCRIPT)
        one = "1 solution (exact)"
        expected = {1: "3 solutions (exact)", 3: one, 5: one, 6: "unsatisfiable", 8: "3 models, and no more"}
        self.assertEqual(script.titles(), expected)
        self.assertEqual(script.hints(), {line: f"→ {title}" for line, title in expected.items()})
        self.assertEqual(script.hover(1), "3 solutions (exact)")
        self.assertIn("open a scope", script.hover(2))
        script.edit((0, 7), (0, 7), " c")
        self.assertEqual([script.titles()[line][0] for line in (1, 3, 5)], ["7", "3", "3"])
        self.assertEqual(script.count(), 3)

    def test_a_bad_line_is_marked_and_the_rest_runs(self):
        script = self.open("s.recount", "add 1 2\nad 1\ncount 9\ncount\nquit\ncount\n")
        self.assertEqual(script.count(), 3)
        self.assertEqual(lines_of(script.diagnostics("syntax") + script.diagnostics("variable")), [1, 2])
        self.assertEqual(list(script.hints()), [3])

    def test_nothing_is_written(self):
        (self.folder / "old.cnf").write_text("old")
        target = self.folder / "new.cnf"
        script = self.open("s.recount", f'add 1\nsave old.cnf\n@x\tSAVE "{target}"\ncount\n'
                                        f'@y COMPILE to="{target}"\ncount\n')
        self.assertEqual(script.titles()[4], "not carried out")
        self.assertEqual(script.count(), 1)
        self.assertEqual(lines_of(script.diagnostics("save")), [1, 2])
        self.assertEqual(
            [(path.name, path.read_text()) for path in self.folder.iterdir()], [("old.cnf", "old")]
        )

    def test_load_follows_its_file_and_opens_no_pipe(self):
        os.mkfifo(self.folder / "pipe")
        (self.folder / "f.cnf").write_text("p cnf 3 0\n")
        script = self.open("s.recount", "load pipe\nload f.cnf\ncount\n")
        self.assertEqual(script.count(), 8)
        self.assertEqual(lines_of(script.diagnostics("file")), [0])
        (self.folder / "f.cnf").write_text("p cnf 10 0\n")
        script.status(lambda status: status["count"] == "1024")

    def test_answers_before_an_edit_are_kept(self):
        script = self.open("s.recount", "vars 60\nsample 1\nsample 1\n")
        first, second = script.hover(1), script.hover(2)
        self.assertNotEqual(first, second)
        script.edit((0,), (0,), "# note\nad\n")
        script.append("add 1\ncount\n")
        self.assertEqual((script.hover(3), script.hover(4)), (first, second))
        self.assertEqual(script.count(), 2**59)

    def test_a_deleted_option_is_gone(self):
        clauses = " 0 ".join(f"{v} {v + 1}" for v in range(1, 21, 2))
        script = self.open("s.recount", f"set method hash\nadd {clauses}\ncount\n")
        self.assertFalse(script.status()["exact"])
        script.edit((0,), (1,), "")
        self.assertEqual(script.count(), 3**10)

    def test_an_edit_stops_a_long_query(self):
        (self.folder / "hard.cnf").write_text(hard())
        script = self.open("s.recount", "vars 2\ncount\nload hard.cnf\ncount timeout=1000\n")
        self.assertEqual(script.hints(1, 1), {1: "→ 4 solutions (exact)"})
        script.edit((2,), (3,), "")
        self.assertEqual(script.count(), 4)

    def test_completion(self):
        script = self.open("s.recount", 'add radio "rear light"\ncou\ncount -r\nset \n')
        script.status()
        self.assertIn("count", script.completions(1, 3))
        self.assertLessEqual({"radio", '"rear light"', "epsilon="}, set(script.completions(2, 8)))
        self.assertIn("epsilon", script.completions(3, 4))
