"""A folder with formulas and an experiment, and readers of what a run leaves in it."""

import csv
import json
import random
from html.parser import HTMLParser

from harness import Case, dimacs, parse, pigeons

EXAMPLE = """\
files: [models/*.cnf]        # globs, relative to this file
script: |                    # protocol lines, run after each file is loaded
  count
  add 1 2
  count
grid: {method: [hash, exact], seed: [1, 2, 3]}
timeout: 60                  # seconds per query
output: results              # a folder
"""

ENDLESS = dimacs(31 * 30, pigeons())

AWKWARD_NAMES = ["two words", "it's", 'say "x", twice', "<script>alert(1)<", "<img src=x>&amp;",
                 "$(touch ran)", "`touch ran`", "=1+1", " =2", "+1", "-j", "@A1", "'=3", "a\nb", "a\\b",
                 "%j*[x]{a,b}", "größe 猫"]

# What may differ between two runs of the same thing.
CIRCUMSTANCES = {"time", "cpu_time", "load_time", "longest_time", "peak_memory", "stats", "host"}


def random_clauses(seed):
    rng = random.Random(seed)
    return [[rng.choice([-1, 1]) * variable for variable in rng.sample(range(1, 13), 3)] for _ in range(10)]


def answers(rows):
    return [{key: value for key, value in row.items() if key not in CIRCUMSTANCES} for row in rows]


class Page(HTMLParser):
    """The elements of a page in order, each with its attributes and the text up to the next."""

    def __init__(self, text):
        super().__init__()
        self.elements, self.tables, self.cell = [], {}, None
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.elements.append({**dict(attributes), "tag": tag, "text": ""})
        if tag == "table":
            self.table = self.tables[dict(attributes)["id"]] = []
        elif tag == "tr":
            self.table.append([])
        elif tag in ("td", "th"):
            self.cell = self.table[-1]
            self.cell.append("")

    def handle_endtag(self, tag):
        if tag in ("td", "table"):
            self.cell = None

    def handle_data(self, data):
        if self.elements:
            self.elements[-1]["text"] += data
        if self.cell:
            self.cell[-1] += data

    def all(self, tag):
        return [element for element in self.elements if element["tag"] == tag]

    def rows(self, table):
        return [[cell.rstrip("\n") for cell in row] for row in self.tables[table][1:]]


class Lab(Case):
    def setUp(self):
        super().setUp()
        self.results = self.folder / "results"

    def file(self, name, text):
        (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        return super().file(name, text)

    def models(self, count=2):
        for seed in range(count):
            self.file(f"models/{seed}.cnf", dimacs(12, random_clauses(seed)))

    def experiment(self, text=None, **keys):
        """JSON is YAML too."""
        self.file("x.yaml", text or json.dumps({"files": "models/*", **keys}))

    def run_it(self, *flags, status=0, **options):
        done = self.call("run", "x.yaml", *flags, **options)
        self.assertEqual((done.returncode, done.stderr), (status, b""), done.stdout)
        return done.stdout.decode()

    def refusal(self, *flags, status=1, **options):
        done = self.call("run", "x.yaml", *flags, **options)
        self.assertEqual(done.returncode, status, done)
        return done.stderr.decode()

    def rows(self):
        return [parse(line) for line in (self.results / "results.jsonl").read_bytes().splitlines()]

    def table(self):
        with open(self.results / "results.csv", newline="", encoding="utf-8") as file:
            return list(csv.DictReader(file, strict=True))

    def page(self):
        return Page((self.results / "report.html").read_text("utf-8"))

    def stored(self):
        return {path: path.read_bytes() for path in self.results.glob("runs/*.jsonl")}
