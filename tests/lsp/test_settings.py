"""Settings from the editor and from .recount.yaml."""

from client import Client, ServerTest
from formulas import BIKE, dimacs, hard

PAIRS = dimacs(20, [(False, [v, v + 1]) for v in range(1, 21, 2)])


class Settings(ServerTest):
    def test_a_change_counts_again(self):
        document = self.open("f.cnf", PAIRS)
        self.assertTrue(document.status()["exact"])
        self.client.notify("workspace/didChangeConfiguration", settings={"recount": {"method": "hash"}})
        document.status(lambda status: not status["exact"])

    def test_they_are_asked_for(self):
        self.client = Client()
        self.addCleanup(self.stop, self.client)
        self.client.settings = {"method": "hash"}
        self.client.initialize({"workspace": {"configuration": True}})
        self.open("f.cnf", PAIRS).status(lambda status: not status["exact"])

    def test_the_nearest_file_wins_however_it_was_saved(self):
        self.start(method="exact", figures="off")
        (self.folder / "a/b").mkdir(parents=True)
        (self.folder / ".recount.yaml").write_text("method: stac\n")
        (self.folder / "a/.recount.yaml").write_text("version: 1\r\nmethod: hash\r\ndelta: 0.1\r\n", "utf-16")
        document = self.open("a/b/f.cnf", PAIRS)
        ((line, title),) = document.titles().items()
        self.assertIn("90%", title)
        (self.folder / "a/.recount.yaml").write_text("# nothing\n")
        document.status(lambda status: status["exact"])

    def test_a_bad_file_is_reported_and_changes_nothing(self):
        cases = {
            "method: hash\nepsilno: 1\n": r'yaml:2:1: .*did you mean "epsilon"',
            "method: hash\nepsilon: -1\n": r"yaml:2:10: .*epsilon",
            "dead: maybe\n": "true or false",
            "version: 2\nnew: 1\n": "version 1",
            "seed: " + "[" * 5000: "nesting",
        }
        for number, (text, cause) in enumerate(cases.items()):
            (self.folder / str(number)).mkdir()
            (self.folder / f"{number}/.recount.yaml").write_text(text)
            document = self.open(f"{number}/f.cnf", PAIRS)
            self.assertRegex(document.diagnostics("settings")[0]["message"], cause)
            self.assertEqual(document.count(), 3**10)

    def test_a_bad_setting_leaves_the_others(self):
        self.start(epsilon="much", method="hash")
        document = self.open("f.cnf", PAIRS)
        self.assertIn("epsilon", document.diagnostics("settings")[0]["message"])
        self.assertFalse(document.status()["exact"])

    def test_views_can_be_turned_off(self):
        self.start(figures="lenses", shares=False, dead=False)
        bike = self.open("bike.uvl", BIKE + "    !Motor\n")
        self.assertEqual((len(bike.lenses()), bike.hints()), (4, {}))
        first = bike.heard("textDocument/publishDiagnostics", lambda params: params["diagnostics"])
        self.assertEqual({each["code"] for each in first["diagnostics"]}, {"redundant"})

    def test_a_count_that_timed_out_is_no_count(self):
        self.start(timeout=0.2)
        document = self.open("hard.cnf", hard())
        self.assertEqual((document.status()["state"], document.status().get("count")), ("stopped", None))
        self.assertIn("timed out", document.hover(0))
        self.assertEqual(document.hints(1, 5), {})
