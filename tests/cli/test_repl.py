"""The prompt, through a pseudo-terminal."""

import re
import termios

from harness import PATIENCE, Case, dimacs, pigeons
from pages import blocks, pages
from screen import Screen


class Repl(Case):
    def start(self, *arguments, **options):
        screen = Screen(self, *arguments, **options)
        screen.prompt()
        return screen

    def test_the_manuals_conversations(self):
        def timeless(text):
            return re.sub(r" in [\d.]+ m?s", "", text).strip()
        played = 0
        for page in pages():
            screen = None
            for block in blocks(page.read_text()):
                if block.remark.startswith("file: "):
                    self.file(block.remark.removeprefix("file: "), block.text)
                elif block.language == "prompt":
                    screen = screen or self.start()
                    for step in re.split(r"(?m)^recount(?:\[\d+\])?> ", block.text)[1:]:
                        shown = screen.enter(step.partition("\n")[0]).rpartition("\n")[0]
                        self.assertEqual(timeless(shown), timeless(step), page.name)
                        played += 1
        self.assertGreater(played, 10)

    def test_counts_and_their_changes(self):
        screen = self.start()
        self.assertIn("12 variables, 1 clause\n", screen.enter("add 1..12"))
        self.assertRegex(screen.enter("count"), r"\n4,095 \(exact\) in [\d.]+ m?s\n")
        for line, change in [("count", "unchanged"), ("count 1", "down 50.0%"),
                             ("count 1..6", "down by a factor of 32"), ("count 1..5", "up by a factor of 2"),
                             ("count 1 -1", "0 (exact)"), ("count", "was 0")]:
            self.assertIn(change, screen.enter(line))
        screen.enter("reset")
        screen.enter("vars 100")
        self.assertRegex(screen.enter("count"), rf"1\.268 × 10\^30 \(exact, 31 digits\) in .*s\n{2**100}\n")
        self.assertIn(f'"count":"{2**100}"', screen.enter("@all count"))

    def test_a_negative_count_and_a_circuit(self):
        screen = self.start()
        screen.enter("add 1 2")
        screen.enter("count")
        screen.enter("weight 1 -1000")
        self.assertRegex(screen.enter("count"), r"\n-1,999 \(exact\) in .*s, was 3\n")
        self.assertRegex(screen.enter("marginals vars=1"), r"1 .* -2,000\n")
        self.assertRegex(screen.enter("compile"), r"\no 1 0\n(.*\n)+\d+ nodes, \d+ edges in ")

    def test_another_file_is_not_compared_and_a_long_line_is_broken(self):
        screen = self.start(columns=40)
        for variables, ending in [(2, "s"), (30, "s"), (30, "s,\n  unchanged")]:
            screen.enter("load " + self.file("f.cnf", dimacs(variables, [])))
            self.assertRegex(screen.enter("count"), rf"\d m?{ending}\nrecount> ")

    def test_an_estimate_shows_its_interval(self):
        screen = self.start("--method", "hash")
        screen.enter("add 1..30")
        number = r"\d\.\d × 10\^\d+"
        self.assertRegex(screen.enter("count"), rf"≈ {number} \({number} to {number}, 80%\) in ")

    def test_marginals_and_samples_by_name(self):
        screen = self.start()
        self.assertIn('new: radio "rear light" 大小', screen.enter('add radio 0 -"rear light" 0 大小 -大小'))
        chart = screen.enter("marginals")
        self.assertRegex(chart, r"\n  radio        █{30} +100% always\n")
        self.assertRegex(chart, r'\n  "rear light" ·{30} +0% never\n')
        self.assertRegex(chart, r"\n  大小         █{15}·{15} +50\.0%\n")
        line = '\n  radio -"rear light" 大小\n'
        self.assertIn(line + "1 sample (exact, independent)", screen.enter("sample 1 大小"))
        self.assertIn(line + "satisfiable", screen.enter("solve 大小"))
        self.assertIn(line + "1 solution (there are no more)", screen.enter("enumerate 9 大小"))
        self.assertIn("unsatisfiable with -radio", screen.enter("solve -radio"))

    def test_constraints_as_people_say_them(self):
        screen = self.start()
        model = 'features\n Bike\n  or\n   Motor\n   Rack\n   "Wi-Fi"\n'
        screen.enter("load " + self.file("bike.uvl", model))
        self.assertIn("write 'require Motor => Rack'", screen.enter("add Motor => Rack"))
        screen.enter("require Motor=>!Ra\t")
        screen.enter("require Wi\t| Rack")
        self.assertIn('  2  Bike: or Motor, Rack, "Wi-Fi"  bike.uvl:3\n  3  Motor=>!Rack\n'
                      '  4  "Wi-Fi" | Rack\n4 constraints in force\n', screen.enter("list"))
        self.assertIn('  3  Motor=>!Rack\n  4  "Wi-Fi" | Rack\nimpossible because of these 2 constraints in ',
                      screen.enter("why Motor -Wi-Fi"))
        self.assertIn("\nnot redundant in ", screen.enter("why redundant=3"))
        screen.enter("undo")
        self.assertIn("\npossible in ", screen.enter("why Motor -Wi-Fi"))

    def test_the_prompt_shows_the_scopes(self):
        screen = self.start()
        for line, prompt in [("push", "recount[1]> "), ("push", "recount[2]> "), ("pop 2", "recount> ")]:
            self.assertTrue(screen.enter(line).endswith(prompt))

    def test_suggestions_and_help(self):
        screen = self.start()
        screen.enter("add radio x1")
        for line, answer in [("cuont", "did you mean 'count'"), ("count radoi", "did you mean 'radio'"),
                             ("add raido", "'raido' is a new variable; did you mean 'radio'"),
                             ("help", "enumerate N"), ("help xor", "example: xor 1"),
                             ("help set", "epsilon"), ("get", "0.8"), ("stats", "clauses"),
                             ("hello", "line_bytes"), ("save f", "saved")]:
            self.assertIn(answer, screen.enter(line))
        self.assertNotIn("warning", screen.enter("add x2"))

    def test_ctrl_c_cancels_the_query_and_keeps_the_formula(self):
        self.file("hard.cnf", dimacs(930, pigeons()))
        screen = self.start()
        screen.enter("load hard.cnf")
        for _ in range(2):
            screen.type("count\r")
            screen.expect(r"[·█]+.* \d+%")
            screen.type("\x03")
            self.assertIn("cancelled after", screen.prompt())
        self.assertIn("930 variables", screen.enter("add 0"))
        self.assertIn("0 (exact)", screen.enter("count"))

    def test_ctrl_c_discards_a_line_and_ctrl_d_leaves(self):
        screen = self.start()
        screen.type("add 1 2\x03")
        screen.prompt()
        self.assertIn("\n1 (exact)", screen.enter("count"))
        screen.type("\x04")
        self.assertEqual(screen.process.wait(PATIENCE), 0)
        self.assertEqual(termios.tcgetattr(screen.master), screen.modes)

    def test_history_outlives_the_run_and_is_shared(self):
        first, second = self.start(), self.start()
        first.enter('add "é b" 7')
        second.type("quit\r")
        self.assertEqual(second.process.wait(PATIENCE), 0)
        self.assertIn('new: "é b"', self.start().enter("\x1b[A\x1b[A"))

    def test_completion(self):
        (self.folder / "my models").mkdir()
        self.file("my models/car.cnf", "c 1 Radio\nc 2 rear light\nc 3 rear lock\nc 4 größe\np cnf 4 0\n")
        screen = self.start()
        self.assertIn("4 variables", screen.enter("lo\tmy\tc\t"))
        for keys in ["cou\trad\t-re\ti\tgrö\tmeth\tex\t", "@t cou\t1 2 -\"rear lo\t"]:
            self.assertRegex(screen.enter(keys), r'\n2 \(exact\)|"count":"2"')
        self.assertIn("größe", screen.enter("marg\tva\t1,g\t").split("\n", 1)[1])
        screen.enter("set eps\t0.25")
        screen.enter("set method ha\t")
        self.assertRegex(screen.enter("get"), r"(?s)epsilon +0\.25.*method +hash")
        screen.type("s\t")
        screen.expect(r"sample +save +set +solve +stats")

    def test_a_plain_terminal_gets_plain_text(self):
        screen = self.start(NO_COLOR="1", LANG="C")
        screen.enter("add 1..30")
        self.assertRegex(screen.enter("count method=hash"), r"~ \d\.\d x 10\^")
        self.assertIn("###...", screen.enter("marginals vars=1 method=exact"))
        self.assertTrue(screen.raw.isascii())
        self.assertNotRegex(screen.raw, rb"\x1b\[[0-9;]*m")

    def test_a_name_cannot_steer_the_terminal(self):
        screen = self.start()
        screen.enter(r'add "ab\u001b]0;x\u0007"')
        screen.enter("marginals")
        screen.enter(r'count "ac\u001b]0;x\u0007"')
        self.assertNotIn(b"\x1b]", screen.raw)
