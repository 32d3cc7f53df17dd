"""The conversation of scripts/demo shows what its comments say."""

import json
import os
import subprocess
import unittest
from pathlib import Path

SCRIPT = Path(__file__).parents[2] / "scripts" / "demo.recount"


class Demo(unittest.TestCase):
    def test_every_line_works_and_the_second_estimate_is_cheaper(self):
        output = subprocess.check_output([os.environ["RECOUNT"], "serve"], input=SCRIPT.read_bytes())
        replies = [json.loads(line) for line in output.splitlines()]
        self.assertEqual([reply for reply in replies if not reply["ok"]], [])
        first, second = (reply["stats"] for reply in replies if reply.get("exact") is False)
        self.assertLess(2 * second["sat_calls"], first["sat_calls"])
