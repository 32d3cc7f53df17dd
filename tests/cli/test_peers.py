"""Command lines that were written for ApproxMC, UniGen, Ganak or the competition."""

import random
import re
import subprocess
from fractions import Fraction

from harness import PATIENCE, RECOUNT, Case, dimacs, parse, pigeons, solutions

PROJECTED = "c p show 1 2 3 4 5 6 7 0\np cnf 500 1\n6 7 0\n"
WEIGHTED = "p cnf 2 1\n1 2 0\nc p weight 1 1/3 0\nc p weight -1 2/3 0\nc p weight 2 3 0\nc p weight -2 1 0\n"

# Simulation may promise more than was asked for.
ESTIMATED = r"^c s pac guarantees epsilon: (3|0\.\d+) delta: 0\.2$"


def easy_to_estimate():
    """Long random clauses: most assignments are solutions, but nothing falls into components."""
    choose = random.Random(1)
    clauses = [[v * choose.choice([-1, 1]) for v in choose.sample(range(1, 81), 12)] for _ in range(300)]
    return dimacs(80, clauses)


class Peers(Case):
    def setUp(self):
        super().setUp()
        self.file("p.cnf", PROJECTED)
        self.file("w.cnf", WEIGHTED)

    def lines(self, line, errors=""):
        done = self.call(*line.split())
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertRegex(done.stderr.decode(), rf"\A{errors}\Z")
        return done.stdout.decode().splitlines()

    def test_a_file_needs_no_command(self):
        for line in ["p.cnf", "--seed 5 p.cnf", "p.cnf -e 0.3", "--input p.cnf"]:
            self.assertEqual(self.lines(line), self.lines("count p.cnf"))
        self.assertEqual(self.lines("--samples 4 p.cnf"), self.lines("sample -n 4 p.cnf"))

    def test_a_flags_value_is_not_taken_for_a_file(self):
        self.file("3", PROJECTED)
        self.assert_has(self.replies("get\n", "--seed", "3")[0], seed=3)

    def test_links_with_the_peers_names(self):
        printed = {}
        for name in ["approxmc", "unigen", "ganak-2"]:
            (self.folder / name).symlink_to(RECOUNT)
            printed[name] = subprocess.run([self.folder / name], input=PROJECTED, text=True, check=True,
                                           capture_output=True, timeout=PATIENCE).stdout.splitlines()
        self.assertEqual(printed["approxmc"][-2:], ["c [appmc] Number of solutions is: 3*2**5", "s mc 96"])
        self.assertEqual(printed["unigen"], self.lines("sample p.cnf"))
        self.assertEqual(printed["ganak-2"], self.lines("count --mode 0 p.cnf"))

    def test_tuning_flags_get_one_note(self):
        flags = "--sparse 1 --arjun=0 --prob 0 --tdexpmult 1.1 --tdlook -1 --tmpdir=/none --maxtmp=10 --fast"
        note = "recount: note: .*: --sparse --arjun --prob --tdexpmult --tdlook --tmpdir --maxtmp --fast\n"
        self.assertEqual(self.lines(f"count {flags} p.cnf", note), self.lines("count p.cnf"))
        self.assertEqual(self.lines("sample --arjun 0 p.cnf", ".*--arjun\n"), self.lines("sample p.cnf"))

    def test_cells_and_hashes(self):
        for variables, clauses, count in [(1, [[1], [-1]], 0), (0, [], 1), (31, [range(1, 32)], 2**31 - 1),
                                          (5000, [range(1, 4)], 7 << 4997), (99, [range(1, 100)], 2**99 - 1),
                                          (200, [[v, v + 1] for v in range(1, 200, 2)], 3**100)]:
            self.file("f.cnf", dimacs(variables, clauses))
            *_, line, last = self.lines("count --verb 1 --method exact f.cnf")
            found = re.fullmatch(r"c \[appmc\] Number of solutions is: (\d+)\*2\*\*(\d+)", line)
            cells, hashes = map(int, found.groups())
            self.assertEqual(last, f"s mc {count}")
            self.assertLess(cells, 2**31)
            self.assertLessEqual(abs((cells << hashes) - count), count >> 31)

    def test_modes(self):
        self.assertEqual(self.lines("count --mode 0 p.cnf")[3:5],
                         ["c s exact arb int 96", "c s pac guarantees epsilon: 0 delta: 0"])
        count = f"{float(4 - Fraction(2, 3)):.8e}"
        self.assertEqual(self.lines("count --mode 1 w.cnf")[3:5],
                         [f"c o exact quadruple float {count}", "c s exact arb frac 10/3"])
        self.assertIn("c s exact arb frac 96", self.lines("count --mode 1 p.cnf"))
        self.assertIn(f"c s exact quadruple float {count}", self.lines("count --mode 7 w.cnf"))

    def test_ganak_estimates_only_when_allowed(self):
        self.file("f.cnf", easy_to_estimate())
        brief = "count --output json --timeout 0.2 f.cnf"
        self.assert_has(parse(self.call(*brief.split(), "--mode=0").stdout), complete=False, method="exact")
        self.assert_has(parse(self.call(*brief.split(), "--appmct=-1").stdout), complete=False)
        for flags in ["--appmct 0", "--appmct 0.01 --timeout 100", "--mode 0 --method hash"]:
            self.assertRegex(self.lines(f"count -e 3 {flags} f.cnf")[-2], ESTIMATED)

    def test_appmct_also_allows_an_estimate_in_place_of_a_fraction(self):
        self.file("f.cnf", easy_to_estimate() + "c p weight 1 0.4 0\n")
        for seconds in ["0", "0.01"]:
            lines = self.lines(f"count -e 3 --mode 1 --appmct {seconds} --timeout 30 f.cnf")
            self.assertRegex(lines[-2], ESTIMATED)

    def test_the_timeout_also_ends_the_exact_part(self):
        self.file("f.cnf", dimacs(930, pigeons()))
        for seconds in ["0.01", "1000"]:
            self.assertEqual(self.call("count", "--appmct", seconds, "--timeout=0.05", "f.cnf").returncode, 3)

    def test_flags_with_a_meaning(self):
        self.assertEqual(self.lines("count --maxrss=8 --maxcache=500 --task=pmc --threads -1 --th 1 p.cnf"),
                         self.lines("count p.cnf"))
        self.lines("count --task wmc p.cnf", "recount: warning: --task says wmc, but .* pmc\n")
        self.assertEqual(self.lines("count --ignore 1 p.cnf")[-1], f"s mc {3 << 498}")
        self.file("f.cnf", "c ind 1 0\n" + dimacs(3, [[2], [-3]]))
        whole = {" ".join(map(str, [*row, 0])) for row in solutions(3, [[2], [-3]])}
        self.assertEqual(set(self.lines("sample --nosolext 0 f.cnf")), whole)
        self.assertEqual(set(self.lines("sample --nosolext 1 f.cnf")), {"1 0", "-1 0"})

    def test_ganaks_compile_writes_the_circuit_and_counts(self):
        self.assertEqual(self.lines("--compile c.nnf w.cnf --mode 1"), self.lines("count --mode 1 w.cnf"))
        self.assertEqual((self.folder / "c.nnf").read_text().splitlines(), self.lines("compile w.cnf"))
        done = self.call("--compile=d.nnf", "--budget=10", self.file("f.cnf", dimacs(930, pigeons())))
        self.assertEqual((done.returncode, done.stdout.splitlines()[0]), (3, b"s UNKNOWN"))
        self.assertFalse((self.folder / "d.nnf").exists())

    def test_refusals(self):
        for flags, mention in [
            ("--mode 2", "complex"), ("--mode 6", "complex"), ("--task cpxmc", "complex"),
            ("--mode 3", "polynomial"), ("--mode 13", "polynomial"), ("--npolyvars 2", "polynomial"),
            ("--mode 4", "modular"), ("--mode 5", "modular"), ("--prime 7", "modular"),
            ("--mode 9", "'9'"), ("--mode 0", "--mode 1"), ("--task sat", "'sat'"), ("--sparse", "'w.cnf'"),
            ("--compile w.cnf", "overwrite"), ("--compile -", "takes a file"),
            ("--maxrss 0", "above 0"), ("--maxcache nan", "'nan'"), ("--nosolext 1", "--nosolext"),
        ]:
            with self.subTest(flags):
                done = self.call("count", *flags.split(), "w.cnf")
                self.assertEqual((done.returncode, done.stdout), (2, b""))
                self.assertIn(mention, done.stderr.decode())

    def test_version_after_a_command(self):
        for command in ["count", "sample -n 1", "serve", "smt", "run", "lsp"]:
            self.assertEqual(self.lines(f"{command} --version"), self.lines("--version"))
