"""scripts/test in a small project of its own, where it must say what it did not run."""

import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

SCRIPTS = Path(__file__).parents[2] / "scripts"

PROJECT = f"""
cmake_minimum_required(VERSION 3.22)
project(small NONE)
enable_testing()
add_test(NAME python COMMAND {sys.executable} -m unittest -v cases WORKING_DIRECTORY ${{CMAKE_SOURCE_DIR}})
add_test(NAME c COMMAND printf "[  SKIPPED ] corpus\\\\n[  SKIPPED ] 1 test(s):\\\\n[  SKIPPED ] corpus\\\\n")
add_test(NAME heavy COMMAND false)
set_property(TEST heavy PROPERTY LABELS full)
"""

CASES = """
import unittest
@unittest.skip("fish isn't installed")
class Fish(unittest.TestCase):
    def test_one(self): pass
    def test_two(self): pass
class Cluster(unittest.TestCase):
    @classmethod
    def setUpClass(cls): raise unittest.SkipTest("no cluster")
    def test_one(self): pass
class Plain(unittest.TestCase):
    def test_one(self): pass
"""


class Test(unittest.TestCase):
    def run_script(self, *arguments):
        with tempfile.TemporaryDirectory() as folder:
            scripts = shutil.copytree(SCRIPTS, Path(folder, "scripts"))
            (scripts / "setup").write_text('#!/bin/sh\necho "setup $*"\n')
            Path(folder, "CMakeLists.txt").write_text(PROJECT)
            Path(folder, "cases.py").write_text(CASES)
            return subprocess.run([scripts / "test", *arguments], capture_output=True, text=True)

    def test_the_quick_set_says_what_it_left_out(self):
        result = self.run_script()
        self.assertEqual(result.returncode, 0, result.stdout + result.stderr)
        self.assertIn("setup build test\n", result.stdout)
        skipped = "  c: corpus\n  python: fish isn't installed (2 cases)\n  python: no cluster\n"
        self.assertIn(f"Skipped here:\n{skipped}\n", result.stdout)
        self.assertRegex(result.stdout, r"Left out.*--all.*\n  heavy\n$")

    def test_all_runs_the_rest_and_fails_with_it(self):
        result = self.run_script("--all")
        self.assertNotEqual(result.returncode, 0)
        self.assertIn("setup build test full\n", result.stdout)
        self.assertIn("heavy (Failed)", result.stdout)
        self.assertNotIn("Left out", result.stdout)
