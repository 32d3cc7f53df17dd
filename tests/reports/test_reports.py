"""Inputs that once went wrong. A row of answers.tsv names one, flags for it, and the count that it must give.

A `.recount` file is played as a script, and its last reply is judged; any other file is counted. The count
must be marked exact. The answer `error` stands for a refusal. A note that starts with `says: ` gives
part of the warning or error. A file with the answer `-` has a test of its own.
"""

import csv
import json
import os
import shlex
import statistics
import subprocess
import unittest
from decimal import Decimal
from pathlib import Path

FOLDER = Path(__file__).parent


def rows():
    with (FOLDER / "answers.tsv").open(encoding="utf-8", newline="") as table:
        return list(csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE))


def run(words, script=b""):
    done = subprocess.run([os.environ["RECOUNT"], *words], input=script, cwd=FOLDER, capture_output=True,
                          timeout=300)
    return [json.loads(line) for line in done.stdout.splitlines()]


def played(script):
    return run(["serve"], script.encode())


def replies(file, flags):
    if file.suffix == ".recount":
        return run(["serve", *flags], file.read_bytes())
    return run(["count", "--output", "json", *flags, file.name])


class Reports(unittest.TestCase):
    def test_each_gives_its_answer(self):
        self.assertTrue(rows())
        for row in rows():
            with self.subTest(file=row["file"], flags=row["flags"]):
                self.assertTrue((FOLDER / row["file"]).is_file())
                *earlier, last = replies(FOLDER / row["file"], shlex.split(row["flags"]))
                self.assertEqual([reply for reply in earlier if not reply.get("ok", True)], [])
                self.assertEqual(last["ok"], row["answer"] != "error", last)
                if row["note"].startswith("says: "):
                    said = [last.get("message", ""), *last.get("warnings", [])]
                    self.assertIn(row["note"].removeprefix("says: "), "\n".join(said))
                if last["ok"] and row["answer"] != "-":
                    self.assertEqual((Decimal(last["count"]), last["exact"]), (Decimal(row["answer"]), True))

    def test_nine_marginals_cost_about_as_much_as_eight(self):
        eight, nine = replies(FOLDER / "nine-marginals.recount", [])[-2:]
        self.assertEqual([len(reply["marginals"]) for reply in (eight, nine)], [8, 9])
        found = eight["marginals"] + nine["marginals"]
        misses = [each for each in found if not 1 / 1.8 <= int(each["count"]) / (4 * 7**7) <= 1.8]
        self.assertLessEqual(len(misses), 0.2 * len(found))  # the guarantee
        self.assertAlmostEqual(statistics.median(each["share"] for each in found), 4 / 7, delta=0.1)
        self.assertLess(nine["stats"]["sat_calls"], 3 * eight["stats"]["sat_calls"])

    def test_many_models_are_all_listed(self):
        listed = played("load many-models.cnf\nenumerate 100000\n")[-1]
        lines = (FOLDER / "many-models.cnf").read_text().splitlines()
        clauses = [set(map(int, line.split()[:-1])) for line in lines if line[0] not in "cp"]
        models = {frozenset(model) for model in listed["models"]}
        self.assertEqual((listed["all"], listed["found"], len(models)), (True, 28657, 28657))
        self.assertTrue(all(clause & model for model in models for clause in clauses))

    def test_every_input_has_a_row(self):
        inputs = {file.name for file in FOLDER.glob("*.*") if file.suffix not in (".py", ".tsv", ".txt")}
        self.assertEqual(inputs - {row["file"] for row in rows()}, {"Brakes.uvl"})  # which is imported
