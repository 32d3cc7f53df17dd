"""Starts each editor with its plug-in. The steps are in the editor's own language, beside this file."""

import itertools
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


def pigeons(excuse, holes=14):
    """One pigeon too many for the holes, unless the variable 1 sends all away: no engine finishes that."""

    def sits(pigeon, hole):
        return 2 + pigeon * holes + hole

    flock = range(holes + 1)
    clauses = [[1, *(sits(pigeon, hole) for hole in range(holes))] for pigeon in flock]
    clauses += [
        [1, -sits(a, hole), -sits(b, hole)]
        for hole in range(holes)
        for a, b in itertools.combinations(flock, 2)
    ]
    clauses += [[-1, -sits(pigeon, hole)] for pigeon in flock for hole in range(holes)]
    lines = "".join(" ".join(map(str, [*clause, 0])) + "\n" for clause in [[excuse], *clauses])
    return f"p cnf {sits(holes, holes - 1)} {len(clauses) + 1}\n{lines}"


# Their counts are worked out in the steps that use them.
FILES = {
    "car.uvl": "features\n    Car\n        optional\n            Radio\n            Screen\n"
    "            Größe\nconstraints\n    Radio => Screen\n",
    "pairs.cnf": "p cnf 400 200\n" + "".join(f"{v} {v + 1} 0\n" for v in range(1, 401, 2)),
    "steps.recount": "add 1 2 3\ncount\n",
    "bike.uvl": "imports\n    parts.Brakes as b\nfeatures\n    Bike\n        optional\n"
    "            b.Brakes\n            Bell\nconstraints\n    b.Disc => Bell\n    b.Disc => b.Brakes\n",
    "parts/Brakes.uvl": "features\n    Brakes\n        alternative\n            Disc\n            Rim\n",
    "lamp.xml": '<?xml version="1.0"?>\n<featureModel><struct>\n<or name="Lamp">\n'
    '<feature name="Led"/><feature name="Gas"/><feature name="Oil"/>\n</or></struct></featureModel>\n',
    "pom.xml": "<project/>\n",
    "slow/figure.cnf": pigeons(1),
    "slow/count.cnf": pigeons(-1),
    "slow/.recount.yaml": "timeout: 2\nredundant: false\n",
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
        for name, text in FILES.items():
            (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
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
        self.run_on_terminal(self.programs[0], "-n", "-i", "NONE", "-u", HERE / "neovim.lua", "car.uvl")


class Emacs(EditorTest):
    programs = ("emacs",)

    def test_steps(self):
        command = [self.programs[0], "-nw", "-q", "-f", "package-initialize", "-l", HERE / "emacs.el"]
        self.run_on_terminal(*command)


class Current:
    """The same steps in conda-forge's release, which is years ahead of Debian's."""

    def setUp(self):
        if not shutil.which("micromamba"):
            self.skipTest("micromamba is not installed, so there is no current Neovim or Emacs")
        prefix = Path(os.environ["RECOUNT_BUILD"], "current-editors")
        subprocess.run([HERE / "setup-current", prefix], check=True, timeout=900)
        self.programs = (str(prefix / "bin" / self.programs[0]),)
        super().setUp()


class CurrentNeovim(Current, Neovim):
    pass


class CurrentEmacs(Current, Emacs):
    pass


class VSCode(EditorTest):
    programs = ("node", "npm", "chromium")

    def test_steps(self):
        version = subprocess.check_output(["node", "--version"], text=True).strip()
        self.require(version.startswith("v20."), f"code-server needs Node.js 20, not {version}")
        subprocess.run([HERE / "setup-vscode"], check=True, timeout=900)
        subprocess.run(
            ["node", HERE / "vscode.js"], cwd=self.folder, env=self.environment, check=True, timeout=600
        )
