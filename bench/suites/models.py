"""Feature models: exact counts beside sharpSAT, marginals, and the bounds of queries that were stopped."""

import json
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path

from ..harness.bench import Bench, Benchmark, exchanged, load_line, usage
from ..harness.figures import mean, median, ratio, speedup
from ..harness.record import REFERENCE_SLACK, Record, by_tool
from ..harness.report import Report
from ..harness.tools import DELTA, Counter
from . import cold

MEMORY_CAP_MIB = 2048
STOP_SECONDS = 10
BUDGETS = [10, 100, 1000]


def measure_models(bench: Bench) -> list[Record]:
    def count(file: Path) -> list[Record]:
        if file.suffix == ".uvl":
            return cold.contest(bench, [bench.recount("uvl")], file) if file in bench.answers else []
        tools: list[Counter] = [bench.recount("auto"), *bench.peers("sharpsat", "ganak", "approxmc")]
        return cold.contest(bench, tools, file, [name.lower() for name in bench.arguments.race or []])

    return bench.each(bench.files("corpus/fm/*/*"), count)


def summarise_models(records: list[Record], report: Report) -> None:
    tools = by_tool(records)
    known = [run for run in tools["auto"] + tools["uvl"] if run.reference is not None]
    report.target(
        "models with a known answer that are counted exactly and rightly",
        sum(run.exact and run.right for run in known),
        "at least",
        len(known),
    )
    report.target("speed-up on sharpSAT", speedup(tools["auto"], tools["sharpSAT"]), "at least", 1)
    dimacs = [run for run in records if run.tool != "uvl"]
    cold.overall(dimacs, report, "sharpSAT")
    cold.cactus(dimacs, report, "cactus-models")
    cold.lost(dimacs, report)
    cold.every_run(records, report)


def measure_marginals(bench: Bench) -> list[Record]:
    def ask(file: Path) -> Iterator[Record]:
        for _ in range(bench.arguments.rounds):
            load, count, marginals = bench.converse(
                bench.recount("auto"), [load_line(file), "count", "marginals"]
            )
            first = exchanged(bench.subject(file), "count", count)
            first.figures["load"] = load.wall
            yield first
            record = exchanged(bench.subject(file), "marginals", marginals)
            record.figures["marginals"] = len(json.loads(marginals.reply)["marginals"])
            yield record

    return bench.each(bench.files("corpus/fm/automotive01/*.dimacs"), ask)


def summarise_marginals(records: list[Record], report: Report) -> None:
    tools = by_tool(records)
    count, marginals = (median(run.wall for run in tools[name]) for name in ("count", "marginals"))
    report.target(
        "time of all marginals over the first count's, loading left out",
        ratio(marginals, count),
        "at most",
        10,
    )
    report.figure("marginals", median(run.figures["marginals"] for run in tools["marginals"]))
    report.figure("seconds to load", median(run.figures["load"] for run in tools["count"]))
    report.figure("seconds for the first count", count)
    report.figure("seconds for all marginals", marginals)


def stopped(bench: Bench, name: str, file: Path, seconds: float, **options: object) -> Record:
    """A count that may stop early, with the logarithms of its bounds."""
    tool = bench.recount(name, **options)
    outcome = bench.runner.run(tool.count(file), seconds)
    record = usage(bench.subject(file), name, outcome).against(bench.answers.get(file))
    tool.read_count(record, outcome)
    if outcome.output.endswith("}\n"):
        reply = json.loads(outcome.output)
        for bound in ("lower", "upper"):
            if reply.get(bound) is not None:
                record.figures[bound] = float(max(Decimal(reply[bound]), Decimal("0.1")).log10())
    return record


def measure_bounds(bench: Bench) -> list[Record]:
    def cut_short(file: Path) -> Iterator[Record]:
        for method in ("exact", "hash"):
            for budget in BUDGETS:
                yield stopped(bench, method, file, 30, method=method, budget=budget, timeout=0.25)

    files = bench.files("corpus/cnf/blasted_case1*", "corpus/cnf/log-*", "corpus/fm/[A-F]*/*.dimacs")
    records = bench.each([file for file in files if file in bench.answers], cut_short)
    for linux in sorted(bench.shared.glob("corpus/fm/Linux/*.dimacs")):
        records.append(
            stopped(bench, "Linux", linux, 3 * STOP_SECONDS, timeout=STOP_SECONDS, memory=MEMORY_CAP_MIB)
        )
    return records


def bounds_hold(record: Record) -> bool:
    truth = float(max(Decimal(str(record.reference)), Decimal("0.1")).log10())
    slack = 1e-9 if record.reference_exact else float(Decimal(REFERENCE_SLACK).log10())
    return record.figures["lower"] - slack <= truth <= record.figures.get("upper", truth) + slack


def summarise_bounds(records: list[Record], report: Report) -> None:
    tools = by_tool(records)
    for run in tools["Linux"]:
        report.target(
            f"Linux, timeout={STOP_SECONDS}: seconds to the exit", run.wall, "at most", STOP_SECONDS + 0.5
        )
        report.target("Linux: peak MiB, beside the cap", run.memory / 2**20, "at most", MEMORY_CAP_MIB)
        report.target("Linux: log10 of the lower bound", run.figures.get("lower"), "at least", 100)
    for method, share in (("exact", 1), ("hash", 1 - DELTA)):
        cut = [run for run in tools[method] if not run.answered and "lower" in run.figures]
        report.target(
            f"{method}: share of {len(cut)} stopped counts whose bounds hold",
            mean(map(bounds_hold, cut)),
            "at least",
            share,
        )


BENCHMARKS = [
    Benchmark(
        "models",
        "The first count of a feature model",
        measure_models,
        summarise_models,
        {"jobs": 1, "timeout": 20.0, "race": None},
    ),
    Benchmark(
        "marginals", "All marginals of a feature model", measure_marginals, summarise_marginals, {"rounds": 5}
    ),
    Benchmark("bounds", "The bounds of stopped counts", measure_bounds, summarise_bounds, {"jobs": 1}),
]
