"""`recount enumerate`."""

import signal

from harness import Case, dimacs, pigeons, solutions

CLAUSES = [[1, 2, 3], [-1, 4], [2, -5], [-9, 10, 11]]


class Listing(Case):
    def setUp(self):
        super().setUp()
        self.file("f.cnf", dimacs(11, CLAUSES))

    def listed(self, *arguments, **options):
        done = self.call("enumerate", *arguments, **options)
        self.assertEqual((done.returncode, done.stderr), (0, b""))
        return [tuple(map(int, line.split())) for line in done.stdout.splitlines()]

    def test_each_solution_comes_once(self):
        for flags in [[], ["--method", "exact"], ["--solver", "native"], ["-n", "100000"]]:
            with self.subTest(flags):
                self.assertEqual(sorted(self.listed("f.cnf", *flags)),
                                 [(*row, 0) for row in solutions(11, CLAUSES)])

    def test_a_projection_from_standard_input(self):
        text = dimacs(11, CLAUSES) + "c p show 1 4 10 0\nc p weight 10 0 0\n"
        self.assertEqual(sorted(self.listed(input=text.encode())),
                         sorted({(row[0], row[3], row[9], 0) for row in solutions(11, CLAUSES)}))
        self.assertEqual(self.listed(input=b"p cnf 2 0\nc p show 0\n"), [(0,)])

    def test_no_solutions_is_no_error(self):
        self.assertEqual(self.listed(input=dimacs(1, [[1], [-1]]).encode()), [])

    def test_a_limit(self):
        count = len(solutions(11, CLAUSES))
        for limit, word in [(0, "are more"), (count - 1, "are more"), (count, "no more")]:
            self.assertEqual(len(set(self.listed("f.cnf", "-n", str(limit)))), limit)
            self.assertIn(word, self.call("enumerate", "f.cnf", f"--limit={limit}", "-v1").stderr.decode())

    def test_names_of_any_length(self):
        for name in ["x" * size for size in [1, 12, 13, 14, 15, 16, 200]]:
            text = f"c 1 größe\nc 2 {name}\nc 3 a b\n" + dimacs(4, [[1], [-3], [4]])
            done = self.call("enumerate", "--names", self.file("g.cnf", text))
            self.assertEqual(sorted(done.stdout.decode().splitlines()),
                             [f'größe {sign}{name} -"a b" 4 0' for sign in ["-", ""]])

    def test_solutions_stream_until_they_are_stopped(self):
        process = self.spawn("enumerate", self.file("wide.cnf", dimacs(200, CLAUSES)))
        first = process.stdout.readline()
        process.send_signal(signal.SIGTERM)
        lines = [first, *process.stdout.readall().splitlines(keepends=True)]
        self.assertTrue(all(line.endswith(b"200 0\n") for line in lines))
        self.assertIn(b"after %d solutions" % len(set(lines)), process.stderr.read())
        self.assertEqual(process.wait(), 3)

    def test_a_stop_before_the_first_solution(self):
        done = self.call("enumerate", self.file("hard.cnf", dimacs(930, pigeons())), "--budget", "5")
        self.assertEqual((done.returncode, done.stdout), (3, b""))

    def test_output_that_cannot_be_written(self):
        with open("/dev/full", "wb") as full:
            done = self.call("enumerate", self.file("wide.cnf", dimacs(200, CLAUSES)), stdout=full)
        self.assertEqual(done.returncode, 1)
        self.assertIn(b"No space", done.stderr)
