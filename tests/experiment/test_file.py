"""What an experiment's file may say, and what becomes of its mistakes."""

import os

from harness import dimacs
from lab import EXAMPLE, Lab, answers


class Keys(Lab):
    def files(self, patterns):
        self.experiment(files=patterns)
        self.run_it()
        return [row["file"] for row in self.rows()]

    def test_patterns(self):
        for name in ["m/a10.cnf", "m/a9.cnf", "m/b.uvl", "m/[x].cnf", "m/.hidden.cnf", "m/d[1]/e/c.cnf"]:
            self.file(name, dimacs(1, []))
        (self.folder / "m/folder.cnf").mkdir()
        (self.folder / "m/loop").symlink_to(".")
        os.mkfifo(self.folder / "m/pipe.cnf")
        self.assertEqual(self.files(["./m/a*", "m/a9.cnf"]), ["m/a9.cnf", "m/a10.cnf"])
        self.assertEqual(self.files("m/[x].cnf"), ["m/[x].cnf"])
        self.assertEqual(self.files("m/{b,a9}.*"), ["m/a9.cnf", "m/b.uvl"])
        self.assertEqual(self.files("**/*.cnf"), ["m/[x].cnf", "m/a9.cnf", "m/a10.cnf", "m/d[1]/e/c.cnf"])
        self.assertEqual(self.files("m/d*/**"), ["m/d[1]/e/c.cnf"])
        self.assertEqual(self.files(f"{self.folder}/m/b*"), [f"{self.folder}/m/b.uvl"])

    def test_braces(self):
        names = ["m/a", "m/ab", "m/ac", "m/b,c", "m/d/e/f", "m/{g", "m/{h}/i"]
        for name in names:
            self.file(name, dimacs(1, []))
        self.assertEqual(self.files("m/a{,b}"), ["m/a", "m/ab"])
        self.assertEqual(self.files("m/{a{b,c},nothing}"), ["m/ab", "m/ac"])
        self.assertEqual(self.files("{m,n}/{a,b}{c,}"), ["m/a", "m/ac"])
        self.assertEqual(self.files("m/{b\\,c,a}"), ["m/a", "m/b,c"])
        self.assertEqual(self.files("m/{d/**,a}"), ["m/a", "m/d/e/f"])
        self.assertEqual(self.files("m/{*"), ["m/{g"])
        self.assertEqual(self.files("m/\\{h\\}/*"), ["m/{h}/i"])
        self.assertEqual(self.files("m/**/i"), ["m/{h}/i"])
        self.experiment(files="{a,b}" * 60)
        self.assertIn("the braces give more than 1000000 patterns", self.refusal())

    def test_paths_start_at_the_file(self):
        self.file("a [b]/one.cnf", dimacs(1, []))
        self.file("a [b]/two.txt", dimacs(2, []))
        self.file("a [b]/e.yaml",
                  "files: '*.cnf'\nscript: [count, load two.txt, count]\noutput: ../deep/er/\n")
        self.assertIn(b"See a [b]/../deep/er/report.html", self.call("run", "a [b]/e.yaml").stdout)
        self.results = self.folder / "deep/er"
        self.assertEqual([(row["file"], row["count"]) for row in self.rows()],
                         [("one.cnf", "2"), ("one.cnf", "4")])

    def test_grids_ranges_and_fixed_options(self):
        self.models(1)
        self.experiment("""
            files: models/0.cnf
            options: {epsilon: .50, fresh: true, threads: auto}
            grid:
              - {seed: [7..8, 8], method: HASH}
              - {method: [exact], epsilon: 2, timeout: none}
        """)
        self.run_it()
        fixed = {"fresh": True, "threads": "auto"}
        self.assertEqual([row["options"] for row in self.rows()],
                         [{**fixed, "epsilon": 0.5, "method": "hash", "seed": 7},
                          {**fixed, "epsilon": 0.5, "method": "hash", "seed": 8},
                          {**fixed, "epsilon": 2, "method": "exact", "timeout": None}])
        self.assertEqual([(row["method"], row["epsilon"]) for row in self.rows()],
                         [("hash", 0.5), ("hash", 0.5), ("exact", 0)])

    def test_however_it_is_saved(self):
        self.models(1)
        self.experiment(EXAMPLE)
        self.run_it()
        clean = answers(self.rows())
        for encoding, end in [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("cp1252", " \n"), ("utf-8", "\r")]:
            (self.folder / "x.yaml").write_bytes(f"# Größe\n{EXAMPLE}".replace("\n", end).encode(encoding))
            self.assertIn(" 0 of 6 runs to do", self.run_it())
            self.assertEqual(answers(self.rows()), clean)

    def test_check_writes_nothing(self):
        self.models()
        self.experiment(EXAMPLE)
        self.assertEqual(self.run_it("--check"), "2 files, 6 grid points, 2 steps: 12 of 12 runs to do\n")
        self.assertFalse(self.results.exists())


class Mistakes(Lab):
    def test_each_is_placed_before_anything_runs(self):
        self.models(1)
        for text, line, mention in [
            ("timout: 3", 2, 'did you mean "timeout"?'),
            ("banana: 3", 2, "the keys are files, script"),
            ("seed: 3", 2, 'belongs under "options" or "grid"'),
            ("grid:\n  method: hash\n  sed: [1]", 4, 'did you mean "seed"?'),
            ("grid:\n  method:\n  - hash\n  - exakt", 5, "method takes auto, hash"),
            ("grid: {seed: []}", 2, "seed has no value"),
            ("grid: {seed: [[1]]}", 2, "takes one value"),
            ("grid: {seed: 5..1}", 2, "the range 5..1"),
            ("grid: {seed: 1..2000, budget: 1..2000}", 2, "past the limit"),
            ("grid: [hash]", 2, "grid must be a map"),
            ("options: {epsilom: 1}", 2, 'did you mean "epsilon"?'),
            ("options: {seed: [1, 2]}", 2, 'belong under "grid"'),
            ("timeout: 1\noptions: {timeout: 2}", 3, "also given in line 2"),
            ("timeout: 1 min", 2, "timeout takes seconds"),
            ("jobs: 0", 2, "jobs takes a whole number"),
            ("output:", 2, "output has no value"),
            ("files: other", 2, "comes twice"),
            ("grid:\n\tseed: 1", 3, "not tabs"),
            ("options:\n  seed:\u00a01\n  delta: 0.1", 3, "no-break space"),
            ("```", 2, "Markdown"),
            ("\n# \x01", 3, "control characters"),
            ("slurm:\n  partiton: a", 3, 'did you mean "partition"?'),
            ("slurm: {memory: 4 gigs}", 2, "such as 500M or 4G"),
            ("slurm: {time: 2h}", 2, "2:00:00"),
            ("slurm: {flags: [--qos high]}", 2, "--name=value"),
            ("slurm: {flags: [--array=1]}", 2, "could not be followed"),
            ("script: |\n  count\n\n  # a comment\n  cuont", 6, "did you mean 'count'?"),
            ("script: |\n  count radio epsilom=1", 3, "did you mean epsilon?"),
            ("script:\n- count\n- set delta 2", 4, "delta takes"),
            ("script: |\n  push\n  count\n  pop 2", 5, "pop:"),
            ("script: |\n  sample many", 3, "sample:"),
            ("script: |\n  load nowhere.cnf\n  count", 3, "nowhere.cnf: No such file"),
            ("script: |\n  count\n  save a.cnf", 4, "'save' has no place"),
            ("script: |\n  count\n  compile to=a.nnf", 4, "'compile' has no place"),
            ("script:\n  count\n  count", 3, "`script: |`"),
            ("script: >\n  count\n  count", 2, "`script: |`"),
            ("script: add 1", 2, "asks nothing"),
        ]:
            with self.subTest(text):
                self.experiment(f"files: models/*\n{text}\n")
                message = self.refusal()
                self.assertRegex(message, rf"^recount: x\.yaml:{line}:\d+: [^\n]*\n$")
                self.assertIn(mention, message)
                self.assertFalse(self.results.exists())

    def test_in_files(self):
        for text, mention in [("# nothing", 'x.yaml:1:1: an experiment needs the key "files"'),
                              ("- a", "must be a map"), ("files: []", "files has no value"),
                              ("files:\n- x.yaml\n- no/*.cnf", 'x.yaml:3:3: no file matches "no/*.cnf"'),
                              ("files: [*.cnf]", "must be in quotes"), (f"files: {'[' * 2000}", "limit")]:
            self.experiment(text)
            self.assertIn(mention, self.refusal())

    def test_on_the_command_line(self):
        self.assertIn("x.yaml: No such file", self.refusal())
        for flags, mention in [(["--slrum"], "did you mean --slurm?"), (["--epsilon=1"], "experiment's file"),
                               (["-j"], "takes a value"), (["-j0"], "--jobs takes"),
                               (["--force=1"], "no value"),
                               (["--shard", "3/2"], "I/N"), (["--slurm", "--report"], "exclude each other"),
                               (["y.yaml"], "one experiment at a time")]:
            self.assertIn(mention, self.refusal(*flags, status=2))
        self.assertEqual(self.call("run").returncode, 2)
