"""DNF formulas: accuracy against a closed form, and how the time grows with the terms."""

import math
import random
from collections.abc import Iterable, Sequence
from functools import partial
from pathlib import Path

from ..harness.bench import Bench, Benchmark, interleave
from ..harness.figures import mean_error, ratio, share_right
from ..harness.record import Answer, Record, by_subject, by_tool
from ..harness.report import Report
from ..harness.tools import DELTA

VARIABLES = 1000
WIDTH = 20


def write(path: Path, variables: int, terms: Sequence[Iterable[int]], chance: random.Random) -> Path:
    lines = (" ".join(str(chance.choice((1, -1)) * variable) for variable in term) + " 0" for term in terms)
    path.write_text("\n".join([f"p dnf {variables} {len(terms)}", *lines, ""]))
    return path


def disjoint(bench: Bench, terms: int, width: int) -> Path:
    """Terms on disjoint variables fail independently, which gives the count."""
    variables = terms * width
    blocks = [range(start + 1, start + width + 1) for start in range(0, variables, width)]
    path = write(bench.generated(f"disjoint-{terms}x{width}.dnf"), variables, blocks, random.Random(terms))
    bench.answers[path] = Answer(str(2**variables - math.prod([2**width - 1] * terms)), True)
    return path


def overlapping(bench: Bench, terms: int) -> Path:
    chance = random.Random(terms)
    chosen = [chance.sample(range(1, VARIABLES + 1), WIDTH) for _ in range(terms)]
    return write(bench.generated(f"random-{terms}.dnf"), VARIABLES, chosen, chance)


def measure(bench: Bench) -> list[Record]:
    known = [disjoint(bench, terms, width) for terms, width in ((5, 4), (20, 8), (50, 12))]
    for small in bench.shared.glob("inputs/terms.dnf") if bench.arguments.shared else ():
        rows = (line.split("\t") for line in small.with_name("answers.tsv").read_text().splitlines())
        bench.answers[small] = Answer(next(row[1] for row in rows if row[0] == small.name), True)
        known.append(small)
    records = bench.over_seeds([bench.recount("accuracy", method="hash")], known)
    sizes = [overlapping(bench, bench.arguments.size * factor) for factor in (1, 10)]
    tool = bench.recount("growth", method="hash")
    return records + interleave([partial(bench.count, tool, file, bench.arguments.timeout) for file in sizes])


def summarise(records: list[Record], report: Report) -> None:
    tools = by_tool(records)
    for name, runs in by_subject(tools["accuracy"]).items():
        report.target(f"{name}: share of {len(runs)} in tolerance", share_right(runs), "at least", 1 - DELTA)
        report.figure(f"{name}: mean error", mean_error(runs))
    small, large = (run.wall if run.answered else None for run in tools["growth"])
    report.target(f"{tools['growth'][0].subject}: seconds", small, "at most", 10)
    report.target("time with ten times the terms", ratio(large, small), "at most", 15)


BENCHMARKS = [
    Benchmark(
        "dnf",
        "Counts of DNF formulas",
        measure,
        summarise,
        {"jobs": 1, "timeout": 120.0, "seeds": 100, "size": 1000},
    )
]
