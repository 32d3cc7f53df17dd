"""Weighted counts: exact ones against the known answers, and estimates against brute force."""

import itertools
import math
import random
from pathlib import Path

from ..harness.bench import Bench, Benchmark
from ..harness.figures import mean_error, share_missed
from ..harness.formula import Formula
from ..harness.record import Answer, Record, by_subject, by_tool
from ..harness.report import Report
from ..harness.tools import DELTA
from .cold import every_run

VARIABLES, CLAUSES = 14, 12

# The range of the weights of true literals, in thousandths. A false literal has the rest of 1.
TILTS = {"small-tilt": (480, 520), "large-tilt": (10, 990)}


def generate(bench: Bench, name: str) -> Path:
    """Writes a random weighted formula, and enters its count by brute force among the known answers."""
    chance = random.Random(name)
    variables = range(1, VARIABLES + 1)
    formula = Formula(
        VARIABLES,
        [
            " ".join(str(chance.choice((1, -1)) * variable) for variable in chance.sample(variables, 3))
            + " 0"
            for _ in range(CLAUSES)
        ],
    )
    weights = {variable: chance.randint(*TILTS[name]) for variable in variables}
    weights |= {-variable: 1000 - weight for variable, weight in weights.items()}
    clauses = formula.literals()
    total = sum(
        math.prod(weights[literal] for literal in model)
        for model in itertools.product(*((variable, -variable) for variable in variables))
        if not any(clause.isdisjoint(model) for clause in clauses)
    )

    path = formula.write(bench.generated(f"{name}.cnf"))
    with path.open("a") as file:
        file.writelines(f"c p weight {literal} {weight / 1000} 0\n" for literal, weight in weights.items())
    bench.answers[path] = Answer(f"{total}e-{3 * VARIABLES}", True)
    return path


def measure(bench: Bench) -> list[Record]:
    exact = bench.recount("exact", method="exact")
    records = bench.each(
        bench.files("corpus/weighted/*"), lambda file: [bench.count(exact, file, bench.arguments.timeout)]
    )
    generated = [generate(bench, name) for name in TILTS]
    return records + bench.over_seeds([bench.recount("hash", method="hash")], generated)


def summarise(records: list[Record], report: Report) -> None:
    tools = by_tool(records)
    report.target(
        "exact: files that agree to 9 digits",
        sum(run.checkable and run.error < 1e-9 for run in tools["exact"]),
        "at least",
        len(tools["exact"]),
    )
    for name, runs in by_subject(tools["hash"]).items():
        report.target(f"hash, {name}: share of {len(runs)} that miss", share_missed(runs), "at most", DELTA)
        report.figure(f"hash, {name}: mean error", mean_error(runs))
    every_run(tools["exact"], report)


BENCHMARKS = [
    Benchmark("weighted", "Weighted counts", measure, summarise, {"jobs": 1, "timeout": 20.0, "seeds": 200})
]
