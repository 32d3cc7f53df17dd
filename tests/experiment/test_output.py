"""The table, the page, and the folder as a stored format."""

import hashlib
import json
import os
import resource
import shutil
import subprocess
import unittest
from pathlib import Path

from harness import PATIENCE, dimacs
from lab import AWKWARD_NAMES, EXAMPLE, Lab, Page


def spelled(value):
    return "" if value is None else value if isinstance(value, str) else json.dumps(value, separators=",:")


class Table(Lab):
    def test_it_has_what_the_lines_have(self):
        self.models(1)
        self.file("models/wide", dimacs(5000, [[1]]))
        self.file("models/weighted", "p cnf 1 1\nc p weight 1 0.001 0\n1 0\n")
        self.experiment(script=["count", "solve 1", "marginals vars=1", "count 5001", "stats"],
                        grid=[{"seed": 2**63 - 1}, {"fresh": True}])
        self.run_it()
        table, rows = self.table(), self.rows()
        self.assertEqual(len(table), 30)
        for cells, row in zip(table, rows):
            for group in ("options", "stats"):
                row |= {f"{group}.{key}": value for key, value in row.pop(group, {}).items()}
            self.assertLessEqual(set(row), set(cells))
            for key, cell in cells.items():
                if isinstance(row.get(key), (float, list)):
                    self.assertEqual(json.loads(cell), row[key])
                else:
                    self.assertEqual(cell, spelled(row.get(key)))
            content = (self.folder / row["file"]).read_bytes()
            self.assertEqual(row["sha256"], hashlib.sha256(content).hexdigest())
        self.assertEqual(table[-5]["count"], str(2**4999))


class AwkwardNames(Lab):
    def setUp(self):
        super().setUp()
        for name in AWKWARD_NAMES:
            self.file(f"{name}.cnf", dimacs(2, [[1]]))
        self.experiment(files="*.cnf", script=["count", '@=tag count "</pre><b>"'])
        self.run_it()
        self.names = sorted(f"{name}.cnf" for name in AWKWARD_NAMES)

    def test_in_the_lines_and_the_table(self):
        self.assertEqual(sorted(row["file"] for row in self.rows() if row.get("count") == "2"), self.names)
        table = self.table()
        self.assertEqual([row["file"].removeprefix("'") for row in table],
                         [row["file"] for row in self.rows()])
        self.assertFalse({cell.lstrip()[:1] for row in table for cell in row.values()} & set("=+-@"))
        self.assertEqual(table[1]["id"], "'=tag")

    def assert_is_text_in(self, page):
        self.assertEqual(sorted(row[0] for row in page.rows("files")), self.names)
        self.assertEqual(sorted(row[0] for row in page.rows("problems")), self.names)
        self.assertEqual(sorted(each["text"] for each in page.all("figcaption")), self.names)
        self.assertIn("</pre><b>", page.all("pre")[0]["text"])
        self.assertIn("</pre><b>", page.rows("problems")[0][-1])
        self.assertEqual(page.all("script") + page.all("img") + page.all("b"), [])

    def test_in_the_page(self):
        self.assert_is_text_in(self.page())

    @unittest.skipUnless(shutil.which("chromium"), "Chromium is not installed")
    def test_in_a_browser(self):
        flags = ["--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking",
                 "--host-resolver-rules=MAP * ~NOTFOUND", f"--user-data-dir={self.folder / 'browser'}"]
        done = subprocess.run(["chromium", *flags, "--dump-dom", (self.results / "report.html").as_uri()],
                              capture_output=True, check=True, timeout=PATIENCE)
        self.assert_is_text_in(Page(done.stdout.decode()))

    def test_a_name_that_is_not_utf_8(self):
        self.file(os.fsdecode(b"caf\xe9\x1b.cnf"), dimacs(3, []))
        self.experiment(files="caf*")
        self.run_it()
        self.assert_has(self.table()[0], file="caf\ufffd\x1b.cnf", count="8")
        self.assertEqual(self.page().rows("files")[0][0], "caf\ufffd\ufffd.cnf")


class Report(Lab):
    def rewrite(self, change):
        """Puts figures of the test's choosing into the stored runs, and makes the page from them."""
        for path, text in self.stored().items():
            rows = [json.loads(line) for line in text.splitlines()]
            path.write_text("".join(json.dumps(row | change(row)) + "\n" for row in rows))
        return self.call("run", "x.yaml", "--report")

    def setUp(self):
        super().setUp()
        self.models(1)
        self.experiment(EXAMPLE)
        self.run_it()

    def test_the_figures(self):
        def change(row):
            seed, exact = row["options"]["seed"], row["options"]["method"] == "exact"
            if (exact, seed, row["step"]) == (True, 3, 2):
                return {"complete": False, "reason": "budget"}
            power = 5 - 2 * row["step"] + (0 if exact else [0, 0.1, 1][seed - 1])
            return {"time": 10 if exact else seed, "load_time": 1, "log10": power,
                    "count": f"{10 ** power:.0f}"}
        self.rewrite(change)
        page = self.page()
        self.assertEqual(page.rows("summary"),
                         [["method=hash", "3 of 3", "5.0 s", "7.0 s", "6", "0", "0", "0", "4 of 6", "9"],
                          ["method=exact", "2 of 3", "21.0 s", "21.0 s", "5", "1", "0", "5", "–", "–"]])
        self.assertEqual(page.rows("files"), [["models/0.cnf", "10", "2", "5.0 s", "21.0 s (2 of 3)"]])
        self.assertEqual(page.rows("problems"), [["models/0.cnf", "method=exact seed=3", "2", "budget", ""]])

        lines = [[float(point.split(",")[1]) for point in each["points"].split()]
                 for each in page.all("polyline")]
        quick, slow, estimates, counts = [heights for heights in lines if heights != [5, 5]]
        ticks = {each["text"].strip(): float(each["y"]) - 4 for each in page.all("text")
                 if each["text-anchor"] == "end"}
        self.assertEqual((len(quick), len(slow)), (3, 2))
        for height, tick in [(quick[1], "5 s"), (counts[0], "1000"), (counts[1], "10")]:
            self.assertAlmostEqual(height, ticks[tick], delta=0.11)
        self.assertLess(estimates[0], counts[0])

    def test_it_needs_nothing_else(self):
        page = self.page()
        self.assertEqual([each for each in page.elements if {"src", "href"} & set(each)], [])
        self.assertNotRegex(page.all("style")[0]["text"], r"url\(|@import")

    def test_contradictions_and_mixed_versions_are_pointed_out(self):
        other = {"count": "1", "version": "0.0"}
        done = self.rewrite(lambda row: other if row["options"]["seed"] == 2 else {})
        self.assertIn(b"contradict", done.stderr)
        self.assertEqual([row[1:4] for row in self.page().rows("problems")],
                         [["method=exact seed=2", step, "contradiction"] for step in "12"])
        self.assertIn("several versions", (self.results / "report.html").read_text())

    def test_a_negative_count_is_not_taken_for_zero(self):
        done = self.rewrite(
            lambda row: {"count": f"-12{row['options']['seed']}.5", "log10": None, "exact": True})
        self.assertIn(b"contradict", done.stderr)
        self.assertEqual(self.page().rows("files")[0][1], "-121.5")
        self.assertNotIn("<circle", (self.results / "report.html").read_text().partition("id='counts'")[2])

    def test_counts_of_any_size_have_a_place(self):
        self.file("models/0.cnf", dimacs(9000, []))
        self.experiment(script=["count", "weight 1 1e-9000", "count 1", "add 0", "count"])
        self.run_it()
        self.assertNotRegex((self.results / "report.html").read_text(), r"\b(nan|inf)\b")
        first, second, third = [float(each["cy"]) for each in self.page().all("circle")[1:]]
        self.assertTrue(0 < first < second < third < 200)


class Folder(Lab):
    def test_version_1_goes_on_opening(self):
        shutil.copytree(Path(__file__).with_name("version-1"), self.folder, dirs_exist_ok=True)
        before = self.stored()
        self.assertIn("0 of 4 runs to do\n8 rows: 4 answered, 4 failed", self.run_it())
        self.assertEqual(self.stored(), before)
        self.assertEqual([(row["options.method"], row["count"], row["error"]) for row in self.table()],
                         [(method, "", "format") for method in ("hash", "exact") for _ in range(2)] +
                         [(method, count, "") for method in ("hash", "exact") for count in ("6", "2")])

    def test_what_is_not_ours_is_left_alone(self):
        self.models(1)
        self.experiment()
        for name, text, mention in [("recount.json", '{"schema":2}', "of version 2"),
                                    ("recount.json", "", "damaged"),
                                    ("results.csv", "mine", "is not recount's")]:
            self.file(f"results/{name}", text)
            self.assertIn(mention, self.refusal())
            self.assertEqual([path.read_text() for path in self.results.iterdir()], [text])
            shutil.rmtree(self.results)
        self.file("results", "a file")
        self.assertIn("Not a directory", self.refusal())

    def test_a_full_disk_leaves_the_earlier_results(self):
        self.models()
        self.experiment(EXAMPLE)
        self.run_it()

        def content():
            return {path: path.is_file() and path.read_bytes() for path in self.results.rglob("*")}
        before = content()
        message = self.refusal(preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096)))
        self.assertIn("cannot write results/results.jsonl", message)
        self.assertEqual(content(), before)
