"""Uses recount from outside the checkout, in each of the ways that docs/install.md gives."""

import json
import os
import re
import shlex
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ["RECOUNT_BUILD"])
HAS_SOLVER = os.environ["RECOUNT_HAVE_CRYPTOMINISAT"] == "ON"
MODULE = BUILD / "recount-cryptominisat.so"
USER = Path(__file__).resolve().with_name("user.c")


class Outside(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def call(self, *command, text="", **environment):
        result = subprocess.run(
            command,
            input=text,
            cwd=self.folder,
            env={**os.environ, **environment},
            capture_output=True,
            text=True,
        )
        self.assertEqual(result.returncode, 0, f"{command}\n{result.stdout}{result.stderr}")
        return result.stdout

    def assert_checker_counts(self, program):
        design = SOURCE / "examples/designs/fifo.aag"
        table = self.call(program, "-k", "6", design, "method=exact", RECOUNT="")
        self.assertEqual(table.split()[-2:], ["exact", "8"])

    def assert_program_counts(self, program):
        (self.folder / "f.cnf").write_text("p cnf 3 1\n1 2 3 0\n")
        self.assertIn("s mc 7\n", self.call(program, "count", "f.cnf"))
        replies = self.call(program, text="load f.cnf\ncount\nadd -1\ncount method=hash\n").splitlines()
        self.assertEqual([json.loads(reply).get("count") for reply in replies], [None, "7", None, "3"])

    def solver_replies(self, program):
        script = """
            add 1..12
            xor 1 2
            set method hash
            set delta 0.001
            count solver=cryptominisat budget=1000000
            count solver=cryptominisat gauss=off detach=off fresh=on
            count solver=native
            """
        return [json.loads(line) for line in self.call(program, text=script).splitlines()][-3:]

    def assert_is_close(self, reply):
        self.assertTrue(2048 / 1.8 <= int(reply.get("count", 0)) <= 2048 * 1.8, reply)

    def assert_solver_counts(self, program):
        if not HAS_SOLVER:
            return self.assert_solver_is_refused(program, "built without CryptoMiniSat")
        for reply in self.solver_replies(program):
            self.assert_is_close(reply)

    def assert_solver_is_refused(self, program, cause):
        *refusals, native = self.solver_replies(program)
        for reply in refusals:
            self.assertEqual(reply.get("error"), "unsupported", reply)
            self.assertRegex(reply["message"], cause)
        self.assert_is_close(native)

    def assert_project_counts(self, finding, targets, *flags):
        lines = ["cmake_minimum_required(VERSION 3.22)", "project(user C)", "enable_testing()", finding]
        for target in targets:
            lines.append(f'add_executable(with_{target} "{USER}")')
            lines.append(f"target_link_libraries(with_{target} PRIVATE recount::{target})")
        (self.folder / "CMakeLists.txt").write_text("\n".join(lines))
        self.call("cmake", "-B", "build", *flags)
        self.call("cmake", "--build", "build", "--parallel", "2")
        for target in targets:
            self.assertEqual(self.call(self.folder / "build" / f"with_{target}"), "7\n3\n")


class Prefix(Outside):
    def setUp(self):
        super().setUp()
        self.call("cmake", "--install", BUILD, "--prefix", self.folder / "first")
        self.prefix = (self.folder / "first").rename(self.folder / "moved here")
        self.libraries = next(self.prefix.rglob("librecount.so")).parent

    def test_the_program_runs_from_there(self):
        self.assert_program_counts(self.prefix / "bin/recount")

    def test_the_model_checker_finds_the_program_beside_it(self):
        self.assert_checker_counts(self.prefix / "bin/aigcount")

    def test_the_program_finds_the_solver(self):
        self.assert_solver_counts(self.prefix / "bin/recount")

    def test_so_does_a_link_to_it(self):
        (self.folder / "link").symlink_to(self.prefix / "bin/recount")
        self.assert_solver_counts(self.folder / "link")

    def test_so_does_a_copy_of_the_built_program(self):
        self.assert_solver_counts(shutil.copy(BUILD / "recount", self.folder))

    @unittest.skipUnless(MODULE.exists(), "the solver is no module in this build")
    def test_a_solver_that_cannot_be_loaded_is_reported_as_that(self):
        (module,) = self.prefix.rglob(MODULE.name)
        damages = [
            (lambda: module.write_text("no library " * 10), "invalid ELF header|Exec format error"),
            (lambda: shutil.copy(self.libraries / "librecount.so", module), "another release"),
            (module.unlink, "No such file"),
        ]
        for damage, cause in damages:
            damage()
            self.assert_solver_is_refused(self.prefix / "bin/recount", f"cannot be loaded.*({cause})")

    def test_every_version_is_the_header_s(self):
        header = (self.prefix / "include/recount/recount.h").read_text()
        version = ".".join(re.findall(r"#define RECOUNT_VERSION_(?:MAJOR|MINOR|PATCH) (\d+)", header))
        self.assertEqual(self.call(self.prefix / "bin/recount", "--version").split()[1], version)
        self.assertIn(f"Version: {version}\n", (self.libraries / "pkgconfig/recount.pc").read_text())
        self.assertTrue((self.libraries / f"librecount.so.{version}").is_file())
        client = (SOURCE / "clients/python/recount/__init__.py").read_text()
        self.assertIn(f'__version__ = "{version}"', client)

    def test_manual_and_completions(self):
        for name in (
            "man/man1/recount.1",
            "man/man1/aigcount.1",
            "bash-completion/completions/recount",
            "zsh/site-functions/_recount",
            "fish/vendor_completions.d/recount.fish",
        ):
            self.assertTrue((self.prefix / "share" / name).is_file(), name)

    def test_the_library_is_versioned_and_exports_exactly_its_header(self):
        library = self.libraries / "librecount.so"
        self.assertRegex(self.call("objdump", "-p", library), r"SONAME +librecount\.so\.0\n")
        symbols = self.call("nm", "--dynamic", "--defined-only", "--format=just-symbols", library).split()
        header = (self.prefix / "include/recount/recount.h").read_text()
        self.assertEqual(
            {symbol.partition("@")[0] for symbol in symbols} - {"RECOUNT_0"},
            set(re.findall(r"^RECOUNT_API [^(]*?(\w+)\(", header, re.M)),
        )

    def flags(self, *more):
        search = str(self.libraries / "pkgconfig")
        return shlex.split(
            self.call("pkg-config", "--cflags", "--libs", *more, "recount", PKG_CONFIG_PATH=search)
        )

    def test_pkg_config(self):
        self.call("cc", "-std=c99", "-pedantic-errors", USER, "-o", "user", *self.flags())
        self.assertEqual(self.call("./user", LD_LIBRARY_PATH=str(self.libraries)), "7\n3\n")

    def test_pkg_config_with_the_archive(self):
        (self.libraries / "librecount.so").unlink()
        self.call("cc", USER, "-o", "user", *self.flags("--static"))
        self.assertEqual(self.call("./user"), "7\n3\n")

    def test_find_package(self):
        self.assert_project_counts(
            "find_package(recount 0.1 REQUIRED)", ["recount", "static"], f"-DCMAKE_PREFIX_PATH={self.prefix}"
        )


@unittest.skipUnless((SOURCE / ".git").exists(), "not a git checkout")
class Fetched(Outside):
    def test_fetch_content(self):
        commit = self.call("git", "-C", SOURCE, "rev-parse", "HEAD").strip()
        finding = f"""
            include(FetchContent)
            FetchContent_Declare(recount GIT_REPOSITORY "{SOURCE.as_uri()}" GIT_TAG {commit})
            FetchContent_MakeAvailable(recount)"""
        self.assert_project_counts(finding, ["recount", "static"])
        self.assertIn("Total Tests: 0", self.call("ctest", "--test-dir", "build", "--show-only"))
        self.assertIn("CMAKE_BUILD_TYPE:STRING=\n", (self.folder / "build/CMakeCache.txt").read_text())


@unittest.skipUnless(shutil.which("dpkg-shlibdeps"), "not Debian")
class Package(Outside):
    def test_the_deb(self):
        self.call("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.folder)
        (package,) = self.folder.glob("recount_*.deb")
        self.call("dpkg-deb", "--extract", package, "root")
        self.assert_program_counts(self.folder / "root/usr/bin/recount")
        self.assert_solver_counts(self.folder / "root/usr/bin/recount")
        self.assert_checker_counts(self.folder / "root/usr/bin/aigcount")
        self.assert_depends_on_what_it_links(package)
        # Only CI's machine is ours to change, and there only if it has no recount of its own.
        if os.environ.get("CI") and os.geteuid() == 0 and not Path("/usr/bin/recount").exists():
            self.addCleanup(self.call, "dpkg", "--purge", "recount")
            self.call("dpkg", "--install", package)
            self.assert_program_counts("/usr/bin/recount")
            self.call(
                "cc", USER, "-o", "user", *self.call("pkg-config", "--cflags", "--libs", "recount").split()
            )
            self.assertEqual(self.call("./user"), "7\n3\n")

    def assert_depends_on_what_it_links(self, package):
        depends = {
            entry.split()[0] for entry in self.call("dpkg-deb", "--field", package, "Depends").split(",")
        }
        binaries = [self.folder / "root/usr/bin/recount", *(self.folder / "root").rglob("*recount*.so")]
        needed = set(re.findall(r"NEEDED +(\S+)", self.call("objdump", "-p", *binaries)))
        self.assertEqual(any("cryptominisat" in name for name in needed), HAS_SOLVER)
        for name in needed:
            owners = {
                line.partition(":")[0] for line in self.call("dpkg", "--search", f"*/{name}").splitlines()
            }
            self.assertTrue(owners & depends, f"{name} is in none of {depends}")
