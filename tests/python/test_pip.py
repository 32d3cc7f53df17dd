"""`pip install` of the whole project, from a git URL into a new virtual environment."""

import json
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
HAS_SOLVER = os.environ["RECOUNT_HAVE_CRYPTOMINISAT"] == "ON"

COUNT = """
import sys, recount
with recount.Session() as session:
    session.add(range(1, 8))
    count = session.count(method="hash", epsilon=0.2, solver=sys.argv[1])
print(recount.__file__.startswith(sys.prefix), count)
"""


@unittest.skipUnless((SOURCE / ".git").exists(), "not a git checkout")
class Pip(unittest.TestCase):
    def call(self, *command, text="", environment=None):
        result = subprocess.run(command, input=text, cwd=self.folder, env=environment, capture_output=True,
                                text=True)
        self.assertEqual(result.returncode, 0, result.stdout + result.stderr)
        return result.stdout

    def test_it_counts_with_an_empty_path_and_uninstalls(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        home = self.folder / "new venv"
        # The system's pip, setuptools and wheel stand in for a package index.
        self.call(sys.executable, "-m", "venv", "--without-pip", "--system-site-packages", home)
        python = home / "bin/python"
        self.call(python, "-m", "pip", "install", "--no-index", "--no-build-isolation", "--no-cache-dir",
                  f"git+{SOURCE.as_uri()}")

        bare = {"PATH": ""}
        for solver in ["native", "cryptominisat"][: 1 + HAS_SOLVER]:
            self.assertEqual(self.call(python, "-c", COUNT, solver, environment=bare), "True 127\n")
            script = f"add 1..7\ncount method=hash epsilon=0.2 solver={solver}\n"
            replies = self.call(home / "bin/recount", text=script, environment=bare).splitlines()
            self.assertEqual(json.loads(replies[-1]).get("count"), "127", replies)
        fifo = SOURCE / "examples/designs/fifo.aag"
        table = self.call(home / "bin/aigcount", "-k", "6", fifo, "method=exact", environment=bare)
        self.assertEqual(table.split()[-2:], ["exact", "8"])

        self.call(python, "-m", "pip", "uninstall", "--yes", "recount")
        self.assertEqual([path for path in home.rglob("*count*") if path.is_file()], [])
