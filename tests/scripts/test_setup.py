"""scripts/setup, with stand-ins for the package tools on an otherwise bare PATH."""

import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

SETUP = Path(__file__).parents[2] / "scripts" / "setup"
RECORD = 'echo "apt-get $*"'


def setup(purposes, **tools):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "env").symlink_to(shutil.which("env"))
        for name, body in {"sudo": '"$@"', **tools}.items():
            tool = Path(folder, name.replace("_", "-"))
            tool.write_text(f"#!/bin/sh\n{body}\n")
            tool.chmod(0o755)
        command = [shutil.which("bash"), SETUP, *purposes]
        return subprocess.run(command, env={"PATH": folder}, capture_output=True, text=True)


class Setup(unittest.TestCase):
    def test_installs_only_what_is_missing(self):
        query = 'case "$*" in *libgmp-dev) echo not-installed;; *) echo installed;; esac'
        result = setup(["build"], dpkg_query=query, apt_get=RECORD)
        self.assertEqual(result.returncode, 0)
        self.assertRegex(result.stdout, r"install --yes --no-install-recommends libgmp-dev\n$")

    def test_leaves_a_complete_machine_alone(self):
        result = setup(["build", "test", "full", "lint", "root"], dpkg_query="echo installed", apt_get=RECORD)
        self.assertEqual((result.returncode, result.stdout), (0, ""))

    def test_keeps_a_node_from_elsewhere(self):
        result = setup(["full"], dpkg_query="exit 1", apt_get=RECORD, node="")
        self.assertIn(" npm", result.stdout)
        self.assertNotIn("nodejs", result.stdout)

    def test_the_quick_tests_need_no_editor_browser_or_service(self):
        result = setup(["build", "test"], dpkg_query="exit 1", apt_get=RECORD)
        self.assertIn(" libcmocka-dev", result.stdout)
        self.assertNotRegex(result.stdout, "chromium|emacs|neovim|node|slurm|munge")

    def test_names_the_packages_on_another_system(self):
        result = setup([])
        self.assertEqual(result.returncode, 0)
        self.assertIn("libcryptominisat5-dev", result.stderr)

    def test_a_failed_installation_fails(self):
        self.assertEqual(setup([], dpkg_query="exit 1", apt_get="exit 100").returncode, 100)
