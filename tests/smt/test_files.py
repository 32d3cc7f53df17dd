"""The public SMT-LIB files in RECOUNT_SHARED."""

import csv
import json
import re
import unittest

from harness import SHARED, Case
from solver import fields, replies

BUDGET = "2000"

# These multiply 1024-bit numbers seven times over, which only `recount smt` can do without gates.
PAST_THE_GATES = {"solver-headline1.btor.smt2", "solver-headline6.btor.smt2"}


@unittest.skipUnless(SHARED, "RECOUNT_SHARED is not set")
class Files(Case):
    def bitwuzla(self):
        files = sorted((SHARED / "formats/smt2").glob("*.smt2"))
        self.assertGreater(len(files), 600)
        return [(path, re.findall(r":status (\w+)", path.read_text())) for path in files]

    def test_the_reported_files(self):
        with (SHARED / "reports/answers.tsv").open() as table:
            rows = [row for row in csv.DictReader(table, delimiter="\t") if row["file"].endswith(".smt2")]
        self.assertGreater(len(rows), 7)
        for row in rows:
            with self.subTest(row["file"]):
                done = self.call("count", "--output", "json", *row["flags"].split(),
                                 SHARED / "reports" / row["file"])
                self.assertEqual((json.loads(done.stdout)["count"], done.stderr), (row["answer"], b""))

    def test_a_script_counts_as_its_file_does(self):
        for path in sorted((SHARED / "corpus/smt2").glob("bench_*.smt2")):
            said = replies(path.read_text().replace("(exit)", "") + "(get-count :method exact)")
            self.assertEqual(fields(said[-1])["count"],
                             self.last(f"load {path}", "count method=exact")["count"])

    def test_no_answer_differs_from_a_status(self):
        undecided = 0
        for path, statuses in self.bitwuzla():
            said = self.call("smt", "--budget", BUDGET, path).stdout.decode().split()
            self.assertEqual(len(said), len(statuses), path.name)
            for answer, status in zip(said, statuses):
                self.assertIn(answer, [status, "unknown"], path.name)
            undecided += "unknown" in said
        self.assertLess(undecided, 60)

    def test_a_loaded_file_has_its_last_status(self):
        files = [(path, statuses) for path, statuses in self.bitwuzla() if path.name not in PAST_THE_GATES]
        said = self.replies("".join(f"load {path}\nsolve budget={BUDGET}\n" for path, _ in files))
        for (path, statuses), loaded, solved in zip(files, said[::2], said[1::2]):
            self.assert_has(loaded, ok=True, warnings=None)
            self.assertIn(solved["satisfiable"], [statuses[-1] == "sat", None], path.name)
        self.assertLess([solved["satisfiable"] for solved in said[1::2]].count(None), 60)
