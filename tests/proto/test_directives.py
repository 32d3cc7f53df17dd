"""What a DIMACS file says about its count: a preprocessor's factor, the type, and names to project on."""

import random
import shutil
from fractions import Fraction
from pathlib import Path

from harness import Case, dimacs, pigeons, solutions

FACTORS = {"1024": 1024, "1024 0": 1024, "2**70": 2**70, "3/8 0": Fraction(3, 8), "2.5e-1": Fraction(1, 4),
           "1": 1, "0": 0, "0 0": 0, "10 0": 10, "10": 10}


def times(factor):
    return f"c MUST MULTIPLY BY {factor}\n"


class Factor(Case):
    def load(self, text):
        return "load " + self.file("f.cnf", text)

    def test_counts_and_marginals_against_brute_force(self):
        chance = random.Random(1)
        for text, factor in FACTORS.items():
            clauses = [[chance.choice([-1, 1]) * v for v in chance.sample(range(1, 7), 3)] for _ in range(6)]
            rows = solutions(6, clauses)
            for method in ["exact", "hash"]:
                with self.subTest(factor=text, method=method):
                    script = f"{self.load(dimacs(6, clauses) + times(text))}\nset method {method}\n"
                    *_, count, again, marginals = self.replies(script + "count\ncount\nmarginals\n")
                    for reply in count, again, marginals:
                        self.assertEqual({Fraction(reply[key]) for key in ["count", "lower", "upper"]},
                                         {len(rows) * factor})
                    for each in marginals["marginals"]:
                        part = sum(each["variable"] in row for row in rows)
                        self.assertEqual(Fraction(each["count"]), part * factor)
                        if factor:
                            self.assertAlmostEqual(each["share"], part / len(rows))

    def test_estimates_and_the_bounds_of_a_stopped_count(self):
        for query in ["count method=hash", "count method=hash budget=1"]:
            plain, scaled = (self.last(self.load(dimacs(40, [range(1, 41), [-1, -2]]) + end), query)
                             for end in ["", times(1000)])
            self.assertFalse(scaled["exact"])
            for key in ["count", "lower", "upper"]:
                self.assertEqual(scaled[key], plain[key] and str(1000 * int(plain[key])))

    def test_progress_events(self):
        chance = random.Random(1)
        clauses = [[chance.choice([-1, 1]) * v for v in chance.sample(range(1, 601), 3)] for _ in range(1200)]
        _, client = self.serve()
        client.ask(self.load(dimacs(600, clauses) + times(3**500)))
        client.send("count progress=on")
        bounds = []
        while len(bounds) < 3:
            event = client.receive()
            bounds += [int(event["lower"])] if event["lower"] != "0" else []
        for bound in bounds:
            self.assertTrue(bound % 3**500 == 0 and bound // 3**500 < 2**600, bound)

    def test_with_weights(self):
        text = "p cnf 2 1\nc p weight 1 0.25 0\nc p weight -1 0.5 0\n1 2 0\n" + times("3/4")
        self.assertEqual(Fraction(self.last(self.load(text), "count")["count"]), Fraction(3, 4))

    def test_zero_needs_no_search_and_leaves_nothing_to_sample(self):
        load = self.load(dimacs(930, pigeons()) + times(0))
        self.assert_has(self.last(load, "count"), count="0", exact=True, complete=True, log10=None)
        self.assert_fails(self.last(load, "sample 1"), "unsatisfiable", "by 0")

    def test_a_list_or_circuit_says_that_it_lacks_the_factor(self):
        for query in ["enumerate 9", "compile"]:
            for factor in [0, 4]:
                reply = self.last(self.load("p cnf 2 1\n1 2 0\n" + times(factor)), query)
                self.assertIn("MUST MULTIPLY BY", reply["warnings"][0])
            self.assert_has(self.last(self.load("p cnf 2 1\n1 2 0\n" + times(1)), query), warnings=None)

    def test_edits_scopes_and_undo(self):
        self.file("other.cnf", "p cnf 2 1\n1 2 0\n")
        steps = [(self.load("p cnf 2 1\n1 2 0\n" + times(7)), 21), ("add 1", 14), ("undo", 21), ("push", 21),
                 ("load other.cnf", 3), ("pop", 21), ("project 1", 14), ("load other.cnf", 3), ("push", 3),
                 ("load f.cnf", 21), ("pop", 3), ("load f.cnf", 21), ("reset", 1)]
        replies = self.replies("".join(f"{line}\ncount\n" for line, _ in steps))
        self.assertEqual([int(reply["count"]) for reply in replies[1::2]], [count for _, count in steps])

    def test_save(self):
        for text in [*FACTORS, "1/3", "2**2000000"]:
            with self.subTest(text):
                before = self.last(self.load("p cnf 2 1\n1 2 0\n" + times(text)), "save saved.cnf", "stats")
                loaded, after = self.replies("load saved.cnf\nstats\n")
                self.assertEqual((loaded.get("warnings"), after["factor"]), (None, before["factor"]))
                version = (self.folder / "saved.cnf").read_text().splitlines()[0]
                self.assertEqual(version, f"c recount format {1 if text == '1' else 2}")

    def test_the_journal_also_after_compaction(self):
        journal = ["serve", "--journal", "journal"]
        load = self.load("c t mc\np cnf 2 1\n1 2 0\n" + times("7/2"))
        churn = f"add {'1 -2 ' * 5000}\nremove 1 -2\n" * 60
        for script in [f"{load}\n", churn, "push\nadd 1\nadd 2\nundo\npop\n"]:
            self.replies(script, *journal)
            count, stats = self.replies("count\nstats\n", *journal)
            self.assertEqual((Fraction(count["count"]), stats["factor"], stats["type"]), (10.5, "7/2", "mc"))
        self.assertLess((self.folder / "journal").stat().st_size, 5000 * 2 * 60)

    def test_a_journal_from_before_factors_opens_and_takes_one(self):
        shutil.copyfile(Path(__file__).with_name("version-2.journal"), self.folder / "journal")
        load = self.load("p cnf 1 0\n" + times(5))
        for script, count in [("", "2"), (f"{load}\n", "10"), ("", "10"), ("pop\n", "4")]:
            *_, reply = self.replies(script + "count\n", "serve", "--journal", "journal")
            self.assert_has(reply, count=count)

    def test_one_that_cannot_be_applied_is_an_error(self):
        for text, error, mention in [
            (times("many"), "format", 'line 2: the factor "many"'), (times(""), "format", "and a number"),
            (times("2 3"), "format", '"2 3"'), (times("2**-1"), "format", "2**-1"),
            (times("2**99999999"), "limit", "2**67108864"), (times(2) + times(3), "format", "line 3"),
            (times("1/2 + 3i 0"), "unsupported", "complex"),
        ]:
            self.assert_fails(self.last(self.load("p cnf 1 0\n" + text)), error, mention)

    def test_what_arjun_writes(self):
        """Variable 2 is defined by 1 and keeps its weights; the type is that of Arjun's input."""
        clauses = "1 -2 0\n-1 2 0\nc p show 1 0\nc p optshow 1 2 0\nc p exist 3 0\n"
        for head, factor, count in [("c t mc\n", times("4 0"), 8),
                                    ("c t mc\n", "c MUST MUTIPLY BY 2**3\n", 16),
                                    ("c t wmc\nc p weight 2 1/4 0\nc p weight -2 2 0\n", times("4 0"), 9)]:
            loaded, reply = self.replies(self.load("p cnf 3 2\n" + head + clauses + factor) + "\ncount\n")
            self.assertEqual((loaded.get("warnings"), reply.get("warnings"), Fraction(reply["count"])),
                             (None, None, count))


class Types(Case):
    SHOW, WEIGHT = "c p show 1 0\n", "c p weight 1 0.5 0\n"

    def count(self, text, *flags):
        done = self.call("count", self.file("f.cnf", text + "p cnf 2 1\n1 2 0\n"), *flags)
        return done.stdout.decode().splitlines(), done.stderr.decode()

    def test_the_declared_type_is_printed_and_a_false_one_gets_a_warning(self):
        contents = {"mc": "", "pmc": self.SHOW, "wmc": self.WEIGHT, "pwmc": self.SHOW + self.WEIGHT}
        for real, content in contents.items():
            for declared in contents:
                with self.subTest(real=real, declared=declared):
                    lines, errors = self.count(f"c t {declared}\n{content}")
                    self.assertEqual(lines[1], f"c s type {declared}")
                    self.assertEqual(lines[2:], self.count(content)[0][2:])
                    self.assertEqual(f'line 1: "c t {declared}" says' in errors, real != declared, errors)

    def test_other_comments(self):
        for text, warning in [
            ("c t is the time\nc p cnf 9 9\nc t\nc p\n", ""), ("c t mc\nc p show 2 1 0\n", ""),
            ("C T WPMC\n" + self.SHOW + self.WEIGHT, ""), ("c t sat\n", '"c t sat" is ignored'),
            ("c t mc\nc t wmc\n", "line 2: the type is already mc"), ("c p wieght 1 2 0\n", 'mean "weight"'),
            ("c p forall 1 0\n", '"c p forall" is no directive, and is ignored\n'),
        ]:
            lines, errors = self.count(text)
            self.assertEqual((lines[0], bool(errors)), ("s SATISFIABLE", bool(warning)), errors)
            self.assertIn(warning, errors)

    def test_other_fields_are_refused_by_name(self):
        for line, field in [
            ("c t amc-complex", "complex"), ("c t pcpxmc", "complex"), ("c p weight 1 0.4+0.2i 0", "complex"),
            ("c p weight 1 1/2 - 4i 0", "complex"), ("c p weight 1 4i", "complex"), ("w 1 1+i", "complex"),
            ("c p weight 1 1/2*x0 + 2 0", "polynomial"), ("c p weight 1 z0^-1 0", "polynomial"),
        ]:
            reply = self.last("load " + self.file("f.cnf", f"p cnf 1 0\n{line}\n"))
            self.assert_fails(reply, "unsupported", "line 2", f"{field} weights")
        self.assert_fails(self.last("weight 1 2+3i"), "unsupported", "complex weights")


class Named(Case):
    TEXT = "c t mc\nc 1 A\nc 3 B\np cnf 4 2\n1 2 0\n1 3 0\n"

    def test_the_flag(self):
        self.file("f.cnf", self.TEXT)
        lines = self.call("count", "--project", "named", "f.cnf").stdout.decode().splitlines()
        self.assertEqual((lines[1], lines[-1]), ("c s type pmc", "s mc 3"))
        samples = self.call("sample", "--project=named", "f.cnf").stdout.decode().splitlines()
        self.assertEqual(set(samples), {"1 3 0", "1 -3 0", "-1 3 0"})
        self.file("f.cnf", "p cnf 3 0\nc ind 1 0\n")
        self.assertTrue(self.call("count", "--project=all", "f.cnf").stdout.endswith(b"s mc 8\n"))
        for word, status, mention in [("named", 1, b"no variable has a name"), ("some", 2, b"named or all")]:
            done = self.call("count", "--project", word, "f.cnf")
            self.assertEqual((done.returncode, mention in done.stderr), (status, True))

    def test_the_command_yields_to_a_variable_of_that_name(self):
        load = "load " + self.file("f.cnf", self.TEXT)
        self.assert_has(self.last(load, "project named", "count"), count="3")
        self.assert_has(self.last(load, "name 4 named", "project named", "count"), count="2")
