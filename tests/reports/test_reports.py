"""Inputs that once went wrong. A row of answers.tsv names one, flags for it, and the count that it must give.

A `.recount` file is played as a script, and its last reply is judged; any other file is counted. The count
must be marked exact. The answer `error` stands for a refusal. A note that starts with `says: ` gives
part of the warning or error.
"""

import csv
import json
import os
import shlex
import subprocess
import unittest
from decimal import Decimal
from pathlib import Path

FOLDER = Path(__file__).parent


def rows():
    with (FOLDER / "answers.tsv").open(encoding="utf-8", newline="") as table:
        return list(csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE))


def replies(file, flags):
    is_script = file.suffix == ".recount"
    words = ["serve", *flags] if is_script else ["count", "--output", "json", *flags, file.name]
    done = subprocess.run(
        [os.environ["RECOUNT"], *words],
        input=file.read_bytes() if is_script else b"",
        cwd=FOLDER,
        capture_output=True,
        timeout=300,
    )
    return [json.loads(line) for line in done.stdout.splitlines()]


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
                if last["ok"]:
                    self.assertEqual((Decimal(last["count"]), last["exact"]), (Decimal(row["answer"]), True))

    def test_every_script_has_a_row(self):
        scripts = {file.name for file in FOLDER.glob("*.recount")}
        self.assertEqual(scripts - {row["file"] for row in rows()}, set())
