"""Counts that are split into cubes and added up."""

import json
import math
import os
import shutil
import signal
from fractions import Fraction
from itertools import product

from harness import PATIENCE, dimacs, parse, solutions, wait_until
from lab import ENDLESS, Lab, answers, random_clauses


def models_of(clauses, variables=12):
    assignments = product(*((variable, -variable) for variable in range(1, variables + 1)))
    return [model for model in assignments if all(set(clause) & set(model) for clause in clauses)]


class Cubes(Lab):
    def cubes(self):
        return [parse(line) for line in (self.results / "cubes.jsonl").read_bytes().splitlines()]

    def test_sums_and_parts_against_brute_force(self):
        self.models(3)
        script = ["count", "add 1 2", "@tag COUNT -3 0 # a comment", "project 2 5..9", "count"]
        for cubes in [2, 5, 16, 100]:
            self.experiment(script=script, cubes=cubes, options={"method": "exact"})
            self.assertIn(
                f"{cubes} cubes: {3 * cubes} of {3 * cubes} runs to do\n9 rows: 9 answered", self.run_it()
            )
            parts = self.cubes()
            for row, (seed, step) in zip(self.rows(), product(range(3), range(3)), strict=True):
                models = models_of(random_clauses(seed) + [[], [[1, 2], [-3]], [[1, 2]]][step])
                shown = {2, 5, 6, 7, 8, 9} if step == 2 else range(1, 13)
                points = {frozenset(each for each in model if abs(each) in shown) for model in models}
                self.assert_has(row, count=str(len(points)), exact=True, complete=True, delta=0, cubes=cubes)
                self.assertAlmostEqual(row["log10"], math.log10(len(points)))
                own = [part for part in parts if (part["file"], part["step"]) == (row["file"], row["step"])]
                self.assertEqual([part["cube"] for part in own], list(range(1, cubes + 1)))
                self.assertAlmostEqual(row["cpu_time"], sum(part["cpu_time"] for part in own), places=5)
                for part in own:
                    literals = part["cube_literals"]
                    inside = [point for point in points if literals is not None and point >= set(literals)]
                    self.assertEqual(int(part["count"]), len(inside))
                if step == 0 and cubes <= 16:
                    self.assertGreaterEqual(sum(part["count"] != "0" for part in own), 0.75 * cubes)
            self.assertEqual(
                [cells["count"] for cells in self.table()], [row["count"] for row in self.rows()]
            )
            self.assertIn(f"sum of {cubes} cubes", (self.results / "report.html").read_text())

    def test_other_kinds_of_formula(self):
        files = {
            "none": ("p cnf 0 0\n", 1),
            "free": ("p cnf 200 1\n1 2 0\n", 3 << 198),
            "refuted": ("p cnf 2 2\n1 0\n-1 0\n", 0),
            "dnf": ("p dnf 4 2\n1 2 0\n-3 0\n", 10),
            "empty-dnf": ("p dnf 0 0\n", 0),
            "xor": ("p cnf 7 1\nx1 2 3 4 5 6 7 0\n", 64),
            "hidden": ("p cnf 3 1\nc p show 0\n1 2 3 0\n", 1),
            "factor": ("p cnf 2 1\nc MUST MULTIPLY BY 1024 0\n1 2 0\n", 3072),
            "uvl": ("features\n\tCar\n\t\tor\n\t\t\tA\n\t\t\tB\n\t\t\tC\n", 7),
            "smt": (
                "(declare-const x (_ BitVec 8))\n(assert (bvult (bvmul x x) #x10))\n",
                sum(x * x % 256 < 16 for x in range(256)),
            ),
        }
        for name, (text, _) in files.items():
            self.file(f"models/{name}", text)
        self.experiment(cubes=8, script=["count method=exact", "count"])
        self.run_it()
        for row in self.rows():
            self.assert_has(row, count=str(files[row["file"].removeprefix("models/")][1]), exact=True)

    def test_weights_add_up_without_rounding_even_where_they_cancel(self):
        self.models(1)
        for weights in [{1: "1/3", -2: "0.7", 5: "2.5e-400"}, {1: "-1", 4: "-1/7"}, {7: "-100"}]:
            script = [*(f"weight {literal} {weight}" for literal, weight in weights.items()), "count"]
            self.experiment(
                script=script, cubes=16, grid={"arithmetic": ["rational", "float"], "method": "exact"}
            )
            self.run_it()
            truth = sum(
                math.prod(Fraction(weights.get(literal, 1)) for literal in model)
                for model in models_of(random_clauses(0))
            )
            self.assertEqual(Fraction(self.rows()[0]["fraction"]), truth)
            for row in self.rows():
                self.assertLessEqual(abs(Fraction(row["count"]) - truth), abs(truth) / 10**15)
                self.assertEqual("neglog10" in row, truth < 0)

    def test_estimates_share_delta_out(self):
        clauses = [[3 * i + 1, 3 * i + 2, 3 * i + 3] for i in range(8)]
        self.file("models/a", dimacs(24, clauses))
        script = ["count", "set delta 0.4", "count", 'count Delta="0.04" epsilon=0.5']
        self.experiment(script=script, cubes=4, grid={"method": "hash", "seed": "1..10"})
        self.run_it()
        self.assertEqual(
            {(part["step"], part["delta"]) for part in self.cubes()}, {(1, 0.05), (2, 0.1), (3, 0.01)}
        )
        for row in self.rows():
            epsilon, delta = [(0.8, 0.2), (0.8, 0.4), (0.5, 0.04)][row["step"] - 1]
            self.assert_has(row, exact=False, guaranteed=True, method="hash", epsilon=epsilon, delta=delta)
            own = [
                part
                for part in self.cubes()
                if (part["options"], part["step"]) == (row["options"], row["step"])
            ]
            for key in ["count", "lower", "upper"]:
                self.assertEqual(int(row[key]), sum(int(part[key]) for part in own))
        self.assertGreaterEqual(
            sum(int(row["lower"]) <= 7**8 <= int(row["upper"]) for row in self.rows()), 27
        )

    def test_killed_and_resumed_or_in_shards(self):
        self.models(12)
        self.experiment(cubes=16, jobs=2)
        self.run_it()
        whole = answers(self.rows())
        self.assertEqual(
            [int(row["count"]) for row in whole],
            [len(solutions(12, random_clauses(seed))) for seed in range(12)],
        )
        shutil.rmtree(self.results)
        self.run_it("--shard", "2/3")
        self.assertIn("12 missing", self.run_it("--report", status=3))
        self.assert_has(self.rows()[0], ok=False, cubes_answered=5, message="11 of 16 cubes are still to do")
        process = self.spawn("run", "x.yaml", start_new_session=True)
        wait_until(lambda: len(self.stored()) > 80)
        os.killpg(process.pid, signal.SIGKILL)
        process.wait(PATIENCE)
        kept = self.stored()
        self.run_it()
        self.assertLessEqual(kept.items(), self.stored().items())
        self.assertEqual(answers(self.rows()), whole)

    def test_another_number_of_cubes_shares_no_run(self):
        self.models(1)
        for cubes, wanted in [(None, 1), (1, 0), (2, 2), (4, 4), (2, 0)]:
            self.experiment(**{"cubes": cubes} if cubes else {})
            self.assertIn(f": {wanted} of {cubes or 1} run", self.run_it())
            self.assertEqual(self.rows()[0]["count"], str(len(solutions(12, random_clauses(0)))))

    def test_cubes_that_do_not_fit_together_give_no_number(self):
        self.models(1)
        self.experiment(cubes=4)
        self.run_it()
        for path, text in self.stored().items():
            first, second = json.loads(text)["cube_literals"]
            for literals in [
                [first, -second],
                [-first, second],
                [first],
                [first, second, 99],
                [first, 99],
                None,
            ]:
                path.write_text(json.dumps({**json.loads(text), "cube_literals": literals}) + "\n")
                self.assertIn("1 row: 1 failed", self.run_it("--report"))
                self.assertEqual((self.rows()[0]["error"], self.rows()[0].get("count")), ("cubes", None))
            path.write_bytes(text)

    def test_a_cube_that_stops_or_fails_marks_the_sum(self):
        self.file("models/a", ENDLESS)
        self.file("models/b", "p cnf 2 1\n1 x 0\n")
        self.experiment(cubes=2, options={"budget": 10})
        self.assertIn("1 stopped, 1 failed", self.run_it())
        stopped, failed = self.rows()
        self.assert_has(stopped, complete=False, reason="budget", exact=False, guaranteed=False, lower="0")
        self.assert_has(failed, error="format", cubes_answered=0)
        self.assertIn("cube 1: load: models/b, line 2", failed["message"])

    def test_refusals(self):
        self.models(1)
        for keys, mention in [
            ({"cubes": 0}, "cubes takes a whole number"),
            ({"cubes": 4, "script": "sample 3"}, "'sample' does not go with cubes"),
            ({"cubes": 10**6, "grid": {"seed": "1..2"}}, "past the limit"),
        ]:
            self.experiment(**keys)
            self.assertIn(mention, self.refusal())
