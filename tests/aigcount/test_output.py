"""What aigcount shows: its table, JSON, CSV, plot, progress bar and man page."""

import csv
import json
import math
import os
import re
import signal
import subprocess
from decimal import Decimal
from xml.etree import ElementTree

from bench.harness.circuit import Circuit
from bench.harness.states import failures
from circuits import AIGCOUNT, DESIGNS, CheckerCase, binary_form
from harness import PATIENCE, ROOT, pigeons
from screen import Screen

FIFO = DESIGNS / "fifo.aag"
SVG = "{http://www.w3.org/2000/svg}"


def endless_at_depth_one():
    """Its bad state needs a latch that starts at 0, and a place for each pigeon."""
    clauses, gates = pigeons(), []
    inputs = max(map(max, clauses))
    started = 2 * inputs + 2

    def conjoin(first, literals):
        for literal in literals:
            gates.append((started + 2 * len(gates) + 2, max(first, literal), min(first, literal)))
            first = gates[-1][0]
        return first
    broken = [conjoin(1, [2 * abs(literal) + (literal > 0) for literal in clause]) for clause in clauses]
    bad = conjoin(started, [literal ^ 1 for literal in broken])
    return binary_form(Circuit(list(range(2, started, 2)), [(started, 1, 0)], [bad], [], gates))


class Output(CheckerCase):
    def spawn(self, *arguments, **options):
        return super().spawn(*map(str, arguments), executable=AIGCOUNT, **options)

    def points(self, name):
        return ElementTree.parse(self.folder / name).findall(f".//{SVG}circle")

    def test_a_long_count_is_cut_unless_asked_for(self):
        always = binary_form(Circuit(list(range(2, 120, 2)), [], [1], [], []))
        for locale, times in [("C.UTF-8", "×"), ("C", "x")]:
            done = self.check(always, "-k", 10, env={**os.environ, "LC_ALL": locale})
            counts = [line.split("exact")[1].strip() for line in done.stdout.splitlines()[1:]]
            self.assertEqual((counts[0], counts[10]), (str(2**59), f"2.3 {times} 10^195"))
        self.assertEqual(self.check(always, "-k", 10, "--all-digits").stdout.split()[-1], str(2**649))

    def test_the_path_among_the_examples_prints_four_plain_columns(self):
        command = [AIGCOUNT.parent / "examples/aigcount", FIFO, "-k", "40", "method=hash", "threads=1"]
        header, *lines = subprocess.check_output(command, text=True, timeout=PATIENCE).splitlines()
        self.assertEqual(header, "depth  probability   answer    sequences")
        for line, row in zip(lines, self.rows(*command[1:]), strict=True):
            answer = "exact" if row["exact"] else "estimate"
            chance = float(line.split()[1])
            self.assertEqual(line, f"{row['depth']:5}  {chance:<12g}  {answer:8}  {row['count']}")
            self.assertAlmostEqual(chance, row["probability"], delta=chance * 1e-5)

    def test_the_interval_in_the_table_is_rounded_outwards(self):
        for path, epsilon in [(FIFO, 0.8), (DESIGNS / "arbiter.aag", 0.3)]:
            arguments = [path, "-k", 14, "method=hash", "threads=1", f"epsilon={epsilon}", "delta=0.1"]
            rows, lines = self.rows(*arguments), self.check(*arguments).stdout.splitlines()[1:]
            self.assertFalse(rows[-1]["exact"])
            for row, line in zip(rows, lines, strict=True):
                shown = re.search(r"(\S+) to (\S+) \(90%\)$", line)
                self.assertEqual(shown is None, row["exact"], line)
                if shown:
                    self.assertTrue(0.9 * row["lower"] < float(shown[1]) <= row["lower"], line)
                    self.assertTrue(row["upper"] <= float(shown[2]) < 1.1 * row["upper"], line)

    def test_no_estimate_exceeds_the_whole(self):
        gates = [(22 + 2 * i, 20 + 2 * i, 2 * i + 2) for i in range(9)]
        nearly = binary_form(Circuit(list(range(2, 22, 2)), [], [gates[-1][0] ^ 1], [], gates))
        last = self.rows(nearly, "-k", 1, "method=hash")[-1]
        self.assert_has(last, exact=False, upper=1, count_upper=str(2**20))
        self.assertLessEqual(int(last["count"]), 2**20)

    def test_json_and_csv_agree_with_the_truth(self):
        path = DESIGNS / "arbiter.aag"
        rows = self.rows(path, "-k", 40, "method=exact")
        table = csv.DictReader(self.check(path, "-k", 40, "-o", "csv", "method=exact").stdout.splitlines())
        truths = failures(Circuit.read(path), 40)
        for depth, (row, cells, truth) in enumerate(zip(rows, table, truths, strict=True)):
            chance = truth / 8 ** (depth + 1)
            self.assert_has(row, depth=depth, count=str(truth), count_lower=str(truth), exact=True)
            self.assertAlmostEqual(row["probability"], chance, delta=chance * 1e-15)
            self.assertAlmostEqual(row["log10"], math.log10(chance) if truth else None)
            self.assertEqual(list(cells), list(row))
            for key in row.keys() - {"time", "cpu_time"}:
                value = cells[key] if isinstance(row[key], str) else json.loads(cells[key] or "null")
                self.assertEqual(value, row[key], key)

    def test_a_chance_below_any_double_keeps_its_digits(self):
        done = self.check(b"aag 1 1 0 1 0\n2\n2\n", "-k", 0, "-b", "0=3e-500", "-o", "json", "method=exact")
        self.assertEqual(json.loads(done.stdout, parse_float=Decimal)["probability"], Decimal("3e-500"))

    def test_the_plot_rises_with_the_probability_and_keeps_names_as_text(self):
        name = self.file("<a> & 'b'.aag", FIFO.read_text())
        self.rows(name, "-k", 12, "--svg", "plot.svg", "method=exact")
        heights = [-float(point.get("cy")) for point in self.points("plot.svg")]
        self.assertEqual((len(heights), len(set(heights[:6])), len(set(heights))), (13, 1, 8))
        self.assertEqual(heights, sorted(heights))
        texts = list(ElementTree.parse(self.folder / "plot.svg").getroot().itertext())
        self.assertIn(f"{name}: probability of reaching a bad state", texts)
        self.assertIn("It is above 0 from depth 6 on.", texts)

    def test_ctrl_c_under_the_bar_gives_a_bound_and_the_plot(self):
        (self.folder / "hard.aig").write_bytes(endless_at_depth_one())
        screen = Screen(self, "hard.aig", "-k", 3, "--svg", "plot.svg", "threads=1")
        screen.expect(r"\d+%  depth 1 of 3  \d\.\d s")
        screen.type("\x03")
        screen.expect(r"1  \? +cancelled +at least 0\n")
        self.assertEqual(screen.process.wait(PATIENCE), 3)
        self.assertEqual(len(self.points("plot.svg")), 1)

    def test_a_signal_to_it_alone_stops_the_server_too(self):
        (self.folder / "hard.aig").write_bytes(endless_at_depth_one())
        process = self.spawn("hard.aig", "-o", "json", "threads=1")
        self.assert_has(json.loads(process.stdout.readline()), depth=0, count="0")
        process.send_signal(signal.SIGTERM)
        self.assert_ends(process, 3)  # the server shares standard error, which has ended too
        for line in process.stdout:
            self.assert_has(json.loads(line), depth=1, probability=None, reason="cancelled")

    def test_every_option_of_recount_is_taken(self):
        options = [f"{each['name']}={each['default']}" for each in self.last("hello")["options"]]
        options.remove("ack=on")
        self.assertEqual(self.rows(FIFO, "-k", 6, *options, "Progress=on", "ack=off")[-1]["count"], "8")
        done = self.check(FIFO, "-k", 8, "-o", "json", "verbosity=2", "method=exact")
        self.assertEqual((done.returncode, len(done.stdout.splitlines())), (0, 9))
        self.assertEqual({json.loads(line)["event"] for line in done.stderr.splitlines()}, {"phase"})

    def test_a_full_disk_is_an_error(self):
        with open("/dev/full", "w") as full:
            done = subprocess.run([AIGCOUNT, FIFO], stdout=full, stderr=subprocess.PIPE, timeout=PATIENCE)
        self.assertEqual(done.returncode, 1)
        self.assertIn(b"cannot write the output", done.stderr)

    def test_the_man_page_has_the_flags_of_the_help(self):
        page = re.sub(r"\\f[BIR]", "", (ROOT / "share/man/aigcount.1").read_text()).replace("\\-", "-")
        flags = re.findall(r"^ *(-\w, --[a-z-]+)", self.check("--help").stdout, re.M)
        self.assertEqual(re.findall(r"^-\w, --[a-z-]+", page, re.M), flags)
        self.assertIn("-k, --depth", flags)
        self.assertEqual(self.check("--unknown").returncode, 2)
