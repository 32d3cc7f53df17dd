"""Costs that must grow smoothly: marginals by hashing, long lists of models, and the wait past a time-out."""

from collections.abc import Iterator
from itertools import pairwise, product
from pathlib import Path

from ..harness.bench import Bench, Benchmark, load_line
from ..harness.figures import median, ratio
from ..harness.formula import Formula
from ..harness.record import Record, by_subject, by_tool
from ..harness.report import Report
from ..harness.served import Server, served

PATIENCE = 120
MARGINALS = {24: [2, 4, 8, 9, 16], 36: [2, 4, 8, 9, 16, 32]}  # by the formula's variables
MODELS = [286, 2866, 28657]  # the last is all
STOPPED = ["count method=auto", "count method=exact", "count method=hash", "solve"]
RELOADED = "every other clause removed"


def triples(variables: int) -> Formula:
    return Formula(variables, [f"{first} {first + 1} {first + 2} 0" for first in range(1, variables, 3)])


def copied_chain() -> Formula:
    """No two neighbours among 21 variables are false, and 79 more copy them."""
    chain = [f"{variable} {variable + 1} 0" for variable in range(1, 21)]
    copies = [f"{sign * copy} {-sign * (copy - 21)} 0" for copy in range(22, 101) for sign in (1, -1)]
    return Formula(100, chain + copies)


def measure_marginals(bench: Bench) -> Iterator[Record]:
    for variables, sizes in MARGINALS.items():
        file = triples(variables).write(bench.generated("triples.cnf"))
        for seed in range(1, bench.arguments.rounds + 1):
            for size in sizes:
                with served(bench.recount("hash", method="hash", seed=seed), PATIENCE) as server:
                    server.require(load_line(file))
                    timed = server.ask(f"marginals vars=1..{size}")
                record = timed.record(f"of {variables} variables", "marginals", size)
                record.answered &= len(timed.reply.get("marginals", [])) == size
                yield record


def measure_models(bench: Bench) -> Iterator[Record]:
    file = copied_chain().write(bench.generated("chain.cnf"))
    for method in ("auto", "hash"):
        for size in MODELS * bench.arguments.rounds:
            with served(bench.recount(method, method=method), PATIENCE) as server:
                server.require(load_line(file))
                timed = server.ask(f"enumerate {size}")
            record = timed.record(f"method={method}", "models", size)
            record.answered &= len(set(map(tuple, timed.reply.get("models", [])))) == size
            yield record


def stopped(server: Server, subject: str, query: str, seconds: float) -> Record:
    timed = server.ask(f"{query} timeout={seconds:g}")
    record = timed.record(subject, query)
    record.figures |= {"timeout": seconds, "died": timed.reply.get("message") == "no reply"}
    return record


def measure_overruns(bench: Bench, file: Path) -> Iterator[Record]:
    """A short time-out falls into the preparation, and the next one into the search."""
    for query in STOPPED:
        with served(bench.recount(query), PATIENCE) as server:
            loaded = server.ask(load_line(file))
            if not loaded.reply["ok"]:
                yield loaded.record(bench.subject(file), "load")
                return
            for seconds in (bench.arguments.timeout / 10, bench.arguments.timeout):
                yield stopped(server, bench.subject(file), query, seconds)


def measure_reloads(bench: Bench) -> Iterator[Record]:
    size = bench.arguments.size
    clauses = [f"{first} {first + 1} {first + 2} 0" for first in range(1, 3 * size, 3)]
    whole = Formula(3 * size, clauses).write(bench.generated("whole.cnf"))
    half = Formula(3 * size, clauses[::2]).write(bench.generated("half.cnf"))
    # A solver may keep the clauses of a scope in another way than those that it takes to be for good.
    for query, scoped in product(STOPPED, (False, True)):
        with served(bench.recount(query), PATIENCE) as server:
            for line in [query, "push"] if scoped else []:
                server.require(line)
            server.require(load_line(whole))
            yield stopped(server, "before the reload", query, 5 * bench.arguments.timeout)
            server.require(load_line(half))
            for seconds in (bench.arguments.timeout / 10, bench.arguments.timeout):
                yield stopped(server, RELOADED, query, seconds)


def measure(bench: Bench) -> list[Record]:
    overruns = bench.each(bench.files("hard/*/*"), lambda file: measure_overruns(bench, file))
    return [*measure_marginals(bench), *measure_models(bench), *measure_reloads(bench), *overruns]


def summarise_growth(records: list[Record], what: str, bound: float, report: Report) -> None:
    rows: list[list[str | float | None]] = []
    for subject, runs in by_subject(records).items():
        sizes = sorted({run.step for run in runs})
        cost = {size: median(run.cpu for run in runs if run.step == size) for size in sizes}
        doubled = [(size, 2 * size) for size in sizes if 2 * size in cost]
        for small, large in sorted({*pairwise(sizes), *doubled}):
            growth = ratio(cost[large], cost[small])
            report.target(f"{what}, {subject}: {large:,} over {small:,}", growth, "at most", bound)
        for size in sizes:
            calls = median(run.figures.get("sat_calls", 0) for run in runs if run.step == size)
            rows.append([subject, size, cost[size], calls])
    report.target(f"{what}: incomplete answers", sum(not run.answered for run in records), "at most", 0)
    report.table(f"The cost of {what}", ["", what, "CPU s", "SAT calls"], rows)


def overrun(run: Record) -> float:
    return max(run.wall - run.figures["timeout"], 0.0)


def summarise(records: list[Record], report: Report) -> None:
    tools = by_tool(records)
    summarise_growth(tools["marginals"], "marginals", 3, report)
    summarise_growth(tools["models"], "models", 12, report)
    for query in STOPPED:
        for where, reloaded in (("on a file", False), ("after a reload", True)):
            runs = [run for run in tools[query] if (run.subject == RELOADED) == reloaded]
            longest = max(map(overrun, runs), default=None)
            report.target(f"{query}: seconds past the time-out {where}", longest, "at most", 0.2)
    stops = sorted((run for query in STOPPED for run in tools[query]), key=overrun, reverse=True)
    report.target("queries without a reply", sum(int(run.figures["died"]) for run in stops), "at most", 0)
    report.figure("queries with a time-out", len(stops))
    report.figure("files that recount does not open", len(tools["load"]))
    report.table(
        "The longest overruns",
        ["file", "query", "time-out s", "wall s", "CPU s"],
        [[run.subject, run.tool, run.figures["timeout"], run.wall, run.cpu] for run in stops[:30]],
    )
    report.table("Not opened", ["file", "why"], [[run.subject, run.note] for run in tools["load"]])


BENCHMARKS = [
    Benchmark(
        "cliffs",
        "Costs that must grow smoothly",
        measure,
        summarise,
        {"jobs": 1, "timeout": 1.0, "rounds": 5, "size": 200_000},
    )
]
