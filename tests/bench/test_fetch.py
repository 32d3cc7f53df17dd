"""`python3 -m bench.fetch`, against a repository on the disk."""

import gzip
import hashlib
import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT))

from bench.fetch import read_sources  # noqa: E402

PLAIN, PACKED = b"p cnf 2 1\r\n1 2 0\r\n", b"p cnf 3 0\n"


def row(name, path, content):
    return f"\t{name}\t{path}\t{hashlib.sha256(content).hexdigest()[:12]}\n"


@unittest.skipUnless(shutil.which("git"), "git is not installed")
class Fetching(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.origin, self.target, self.sources = (Path(folder.name, name) for name in ["o", "t t", "s.tsv"])
        (self.origin / "sub folder").mkdir(parents=True)
        (self.origin / "sub folder/Größe.dimacs").write_bytes(PLAIN)
        (self.origin / "b.cnf.gz").write_bytes(gzip.compress(PACKED))
        self.git("init")
        self.git("config", "uploadpack.allowFilter", "true")
        self.git("add", ".")
        self.git("commit", "-m", "measured")
        self.head = f"{self.origin.as_uri()}\t{self.git('rev-parse', 'HEAD')}\tMIT\n"
        (self.origin / "b.cnf.gz").write_bytes(b"changed since")
        self.git("commit", "-am", "later")
        self.rows = (row("corpus/cnf/a.cnf", "sub folder/Größe.dimacs", PLAIN)
                     + row("corpus/cnf/b.cnf", "b.cnf.gz", PACKED) + row("hard/b.cnf.gz", "b.cnf.gz", PACKED))

    def git(self, *arguments):
        settings = ["-c", "user.name=test", "-c", "user.email=test@example.com", "-c", "core.autocrlf=false"]
        return subprocess.run(["git", *settings, *arguments], cwd=self.origin, check=True, text=True,
                              capture_output=True, env={"PATH": os.environ["PATH"]}).stdout.strip()

    def python(self, *arguments):
        return subprocess.run([sys.executable, "-B", "-m", *arguments], cwd=ROOT, text=True,
                              capture_output=True)

    def fetch(self, text, *parts):
        self.sources.write_text(text, encoding="utf-8")
        return self.python("bench.fetch", "--sources", self.sources, self.target, *parts)

    def fetched(self):
        return {str(file.relative_to(self.target)): file.read_bytes() for file in self.target.rglob("*")
                if file.is_file() and file.name != "answers.tsv"}

    def test_the_files_of_the_commit_arrive_and_can_be_measured(self):
        self.assertEqual(self.fetch(self.head + self.rows, "corpus/cnf/").stderr, "")
        self.assertEqual(self.fetched(), {"corpus/cnf/a.cnf": PLAIN, "corpus/cnf/b.cnf": PACKED})
        self.assertRegex(self.fetch(self.head + self.rows).stdout, r"\A1 from .*MIT")
        self.assertEqual(gzip.decompress(self.fetched()["hard/b.cnf.gz"]), PACKED)
        self.assertEqual(self.fetch(self.head + self.rows).stdout, "")
        done = self.python("bench", "cold", "--shared", self.target, "--recount", os.environ["RECOUNT"],
                           "--output", self.target / "results")
        self.assertEqual(done.returncode, 0, done.stderr)

    def test_a_server_that_cannot_filter(self):
        self.git("config", "uploadpack.allowFilter", "false")
        self.assertEqual(self.fetch(self.head + self.rows).stderr, "")
        self.assertEqual(len(self.fetched()), 3)

    def test_each_problem_is_named_and_the_rest_arrives(self):
        gone = f"{(self.origin / 'gone').as_uri()}\t{'1' * 40}\tMIT\n" + row("x.cnf", "x", b"")
        done = self.fetch(gone + self.head + row("y.cnf", "none", b"") + row("z.cnf", "b.cnf.gz", PLAIN)
                          + self.rows)
        self.assertEqual(done.returncode, 1)
        self.assertRegex(done.stderr, r"(?s)/gone: .*y.cnf: .* has no none\nz.cnf: the content is not")
        self.assertEqual(len(self.fetched()), 3)

    def test_mistakes_fetch_nothing(self):
        for text, parts, mention in [(self.head + row("../a", "b.cnf.gz", PACKED), [], "line 2"),
                                     (self.head + row("/a", "b.cnf.gz", PACKED), [], "line 2"),
                                     (self.rows, [], "line 1"), (self.head + self.rows, ["corp"], "in corp")]:
            self.assertIn(mention, self.fetch(text, *parts).stderr)
            self.assertFalse(self.target.exists())


class TheList(unittest.TestCase):
    def test_commits_are_whole_and_names_distinct(self):
        repositories = read_sources(ROOT / "bench/sources.tsv")
        names = [file.name for repository in repositories for file in repository.files]
        self.assertEqual(len(names), len(set(names)))
        self.assertEqual({len(repository.commit) for repository in repositories}, {40})
