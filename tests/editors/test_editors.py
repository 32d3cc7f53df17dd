"""Starts each editor with its plug-in. The steps are in the editor's own language, beside this file."""

import os
import pty
import shutil
import subprocess
import tempfile
import threading
import unittest
from pathlib import Path

HERE = Path(__file__).resolve().parent
EDITORS = HERE.parent.parent / "editors"

# Their counts are worked out in the steps that use them.
FILES = {
    "car.uvl": "features\n    Car\n        optional\n            Radio\n            Screen\n"
    "            Größe\nconstraints\n    Radio => Screen\n",
    "pairs.cnf": "p cnf 400 200\n" + "".join(f"{v} {v + 1} 0\n" for v in range(1, 401, 2)),
    "steps.recount": "add 1 2 3\ncount\n",
    "my.cnf": "[mysqld]\nport = 3306\n",
}


class EditorTest(unittest.TestCase):
    programs = ()

    def require(self, condition, lack):
        """CI must not pass by skipping."""
        if not condition:
            (self.fail if os.environ.get("CI") else self.skipTest)(lack)

    def setUp(self):
        missing = [program for program in self.programs if not shutil.which(program)]
        self.require(not missing, f"not installed: {' '.join(missing)}")
        home = tempfile.TemporaryDirectory(prefix="recount-")
        self.addCleanup(home.cleanup)
        self.folder = Path(home.name, "my models ä")
        self.folder.mkdir()
        for name, text in FILES.items():
            (self.folder / name).write_text(text, encoding="utf-8")
        self.environment = {key: value for key, value in os.environ.items() if not key.startswith("XDG_")} | {
            "HOME": home.name,
            "PATH": f"{Path(os.environ['RECOUNT']).parent}{os.pathsep}{os.environ['PATH']}",
            "EDITORS": str(EDITORS),
            "LC_ALL": "C.UTF-8",
            "TERM": "xterm",
        }

    def run_on_terminal(self, *command):
        """The steps write their verdict to a file, as the screen is the editor's."""
        ours, theirs = pty.openpty()

        def drain():
            try:
                while os.read(ours, 4096):
                    pass
            except OSError:
                pass

        reader = threading.Thread(target=drain)
        reader.start()
        try:
            streams = {"stdin": theirs, "stdout": theirs, "stderr": theirs}
            command = ["setsid", "--ctty", "--wait", *command]
            subprocess.run(command, cwd=self.folder, env=self.environment, timeout=300, **streams)
        finally:
            os.close(theirs)
            reader.join()
            os.close(ours)
        verdict = (self.folder / "verdict").read_text(encoding="utf-8")
        self.assertTrue(verdict == "passed", verdict)


class Neovim(EditorTest):
    programs = ("nvim",)

    def test_steps(self):
        self.run_on_terminal("nvim", "-n", "-i", "NONE", "-u", HERE / "neovim.lua", "car.uvl")


class Emacs(EditorTest):
    programs = ("emacs",)

    def test_steps(self):
        self.run_on_terminal("emacs", "-nw", "-q", "-f", "package-initialize", "-l", HERE / "emacs.el")


class VSCode(EditorTest):
    programs = ("node", "npm", "chromium")

    def test_steps(self):
        version = subprocess.check_output(["node", "--version"], text=True).strip()
        self.require(version.startswith("v20."), f"code-server needs Node.js 20, not {version}")
        subprocess.run([HERE / "setup-vscode"], check=True, timeout=900)
        subprocess.run(
            ["node", HERE / "vscode.js"], cwd=self.folder, env=self.environment, check=True, timeout=600
        )
