"""`recount sample`. How even the samplers are is tested with the library."""

import signal

from harness import Case, dimacs, pigeons, solutions

CLAUSES = [[1, 2, 3], [-1, 4], [2, -5]]


class Sampling(Case):
    def setUp(self):
        super().setUp()
        self.file("f.cnf", dimacs(5, CLAUSES))

    def samples(self, *arguments):
        done = self.call("sample", *arguments)
        self.assertEqual((done.returncode, done.stderr), (0, b""))
        return [tuple(map(int, line.split())) for line in done.stdout.splitlines()]

    def test_the_lines_are_the_solutions(self):
        for flags in [[], ["--method", "hash"], ["--method", "hash", "--multisample", "1", "--kappa", "0.5"]]:
            with self.subTest(flags):
                samples = self.samples("-n", "1000", "f.cnf", *flags)
                self.assertEqual(len(samples), 1000)
                self.assertEqual(set(samples), {(*row, 0) for row in solutions(5, CLAUSES)})

    def test_the_seed_decides(self):
        self.assertEqual(self.samples("f.cnf", "-s", "2"),
                         self.samples("--samples", "500", "f.cnf", "--seed=2"))
        self.assertNotEqual(self.samples("f.cnf", "-s", "2"), self.samples("f.cnf", "-s", "3"))
        self.assertEqual(self.samples("f.cnf", "-n", "0"), [])

    def test_projection_extension_and_names(self):
        self.file("g.cnf", "c 1 a b\nc 2 c\np cnf 3 3\nc p show 1 2 0\n-1 0\n2 0\n3 0\n")
        self.assertEqual(self.samples("g.cnf", "-n1"), [(-1, 2, 0)])
        self.assertEqual(self.call("sample", "-n1", "--names", "--extend", "g.cnf").stdout, b'-"a b" c 3 0\n')

    def test_sampleout(self):
        self.assertEqual(self.samples("f.cnf", "--sampleout", "out"), [])
        written = (self.folder / "out").read_bytes()
        verbose = self.call("sample", "f.cnf", "--verb", "1")
        self.assertEqual(written, verbose.stdout)
        self.assertIn(b"500 independent samples", verbose.stderr)
        self.file("none.cnf", dimacs(1, [[1], [-1]]))
        for source, target, status in [("none.cnf", "out", 1), ("missing", "out", 1), ("out", "./out", 2),
                                       ("f.cnf", "no/folder", 1), ("f.cnf", "/dev/full", 1)]:
            with self.subTest(source=source, target=target):
                done = self.call("sample", source, "--sampleout", target)
                self.assertEqual((done.returncode, done.stdout), (status, b""))
                self.assertEqual((self.folder / "out").read_bytes(), written)

    def test_samples_stream_until_they_are_stopped(self):
        process = self.spawn("sample", "-n", str(10**15), "f.cnf")
        first = process.stdout.readline()
        process.send_signal(signal.SIGTERM)
        lines = [first, *process.stdout.readall().splitlines(keepends=True)]
        self.assertTrue(all(line.endswith(b" 0\n") for line in lines))
        self.assertIn(b"after %d samples" % len(lines), process.stderr.read())
        self.assertEqual(process.wait(), 3)

    def test_a_time_out_before_the_first_sample(self):
        done = self.call("sample", self.file("hard.cnf", dimacs(930, pigeons())), "--timeout", "0.05")
        self.assertEqual((done.returncode, done.stdout), (3, b""))
