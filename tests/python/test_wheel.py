"""Builds the Python client as a wheel, installs it into a clean environment and runs its tests there."""

import shutil
import subprocess
import sys
import tempfile
import unittest
import venv
from pathlib import Path

CLIENT = Path(__file__).parents[2] / "clients" / "python"


class Wheel(unittest.TestCase):
    def run_python(self, folder, python, *arguments):
        result = subprocess.run([python, "-B", *arguments], cwd=folder, capture_output=True, text=True)
        self.assertEqual(result.returncode, 0, result.stdout + result.stderr)
        return result.stdout + result.stderr

    def test_the_installed_package_passes_its_tests(self):
        with tempfile.TemporaryDirectory() as folder:
            source = shutil.copytree(CLIENT, Path(folder, "source"))
            self.run_python(
                folder, sys.executable, "-m", "pip", "wheel", "--no-index", "--no-build-isolation", source
            )
            (wheel,) = Path(folder).glob("recount-*-py3-none-any.whl")
            venv.create(Path(folder, "clean"))
            python = Path(folder, "clean/bin/python")
            self.run_python(
                folder, sys.executable, "-m", "pip", "--python", python, "install", "--no-index", wheel
            )
            self.assertTrue(list(Path(folder, "clean").rglob("recount/py.typed")))
            report = self.run_python(
                folder, python, "-W", "error", "-m", "unittest", "discover", CLIENT / "tests"
            )
        self.assertRegex(report, r"Ran [1-9]\d+ tests")
