"""The Python client: adding clauses in bulk, beside loading them from a file."""

import random
import time
from collections.abc import Callable, Iterator

from clients.python.recount import Session

from ..harness.bench import Bench, Benchmark
from ..harness.figures import median, ratio
from ..harness.formula import Formula
from ..harness.record import Record, by_tool
from ..harness.report import Report


def measure(bench: Bench) -> list[Record]:
    chance = random.Random(1)
    variables = range(1, bench.arguments.size // 4 + 4)
    clauses = [
        [chance.choice((v, -v)) for v in chance.sample(variables, 3)] for _ in range(bench.arguments.size)
    ]

    def formatted() -> list[str]:
        return [" ".join(map(str, clause)) + " 0" for clause in clauses]

    file = Formula(len(variables), formatted()).write(bench.generated("clauses.cnf"))
    ways: dict[str, Callable[[Session], object]] = {
        "add_clauses": lambda session: session.add_clauses(clauses),
        "load": lambda session: session.load(file),
        "formatting": lambda session: formatted(),
    }

    def time_each(step: int) -> Iterator[Record]:
        for name, way in ways.items():
            with Session(program=bench.arguments.recount) as session:
                start = time.perf_counter()
                way(session)
                yield Record(bench.subject(file), name, step, answered=True, wall=time.perf_counter() - start)

    return bench.each(range(bench.arguments.rounds), time_each)


def summarise(records: list[Record], report: Report) -> None:
    seconds = {name: median(run.wall for run in runs) or 0.0 for name, runs in by_tool(records).items()}
    allowed = 2 * seconds["load"] + seconds["formatting"]
    report.target(
        "add_clauses over twice load plus formatting", ratio(seconds["add_clauses"], allowed), "at most", 1
    )
    for name, figure in seconds.items():
        report.figure(f"seconds for {name}", figure)


BENCHMARKS = [
    Benchmark("client", "Adding clauses from Python", measure, summarise, {"size": 100000, "rounds": 7})
]
