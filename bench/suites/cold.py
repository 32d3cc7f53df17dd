"""The first count of a file, by several configurations of recount and several peers in one run."""

from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

from ..harness.bench import Bench, Benchmark, interleave
from ..harness.figures import (
    geometric_mean,
    mean,
    mean_error,
    mean_figure,
    median,
    ratio,
    share_right,
    speedup,
)
from ..harness.formula import Formula
from ..harness.plot import time_plot
from ..harness.record import Record, answered, by_subject, by_tool, pairs
from ..harness.report import Cell, Report
from ..harness.tools import PEERS, Counter, Peer, Recount

CONFIGURATIONS = ["auto:", "hash:method=hash", "exact:method=exact", "fine:epsilon=0.3"]


def configuration(bench: Bench, text: str) -> Recount:
    name, _, options = text.partition(":")
    return bench.recount(name, **dict(option.partition("=")[::2] for option in options.split(",") if option))


def contest(bench: Bench, tools: Sequence[Counter], file: Path, raced: Sequence[str] = ()) -> list[Record]:
    """Every tool on one file. A raced tool gets twice the time of the slowest of recount's other runs."""
    formula = Formula.read(file) if any(isinstance(tool, Peer) for tool in tools) else Formula(0)
    able = [tool for tool in tools if isinstance(tool, Recount) or tool.projects or not formula.projected]
    timeout = bench.arguments.timeout
    with bench.written(formula) as copy:

        def run(entrants: list[Counter], seconds: float) -> list[Record]:
            return interleave([partial(bench.count, tool, file, seconds, copy) for tool in entrants])

        records = run([tool for tool in able if tool.name.lower() not in raced], timeout)
        ours = [run.wall if run.answered else timeout for run in records if run.tool not in PEERS.values()]
        cap = min(timeout, 0.1 + 2 * max(ours, default=timeout))
        for record in run([tool for tool in able if tool.name.lower() in raced], cap):
            record.figures["cap"] = cap
            records.append(record)
    return records


def measure(bench: Bench) -> list[Record]:
    tools: list[Counter] = [configuration(bench, text) for text in bench.arguments.config or CONFIGURATIONS]
    tools += bench.peers("approxmc", "ganak", "sharpsat")
    raced = [name.lower() for name in bench.arguments.race or []]
    return bench.each(bench.files("corpus/cnf/*"), lambda file: contest(bench, tools, file, raced))


def unraced(records: list[Record]) -> dict[str, list[Record]]:
    return by_tool(record for record in records if "cap" not in record.figures)


def overall(records: list[Record], report: Report, baseline: str) -> None:
    tools = unraced(records)

    def row(name: str, runs: list[Record]) -> list[Cell]:
        both = pairs(runs, tools.get(baseline, []))
        done = list(answered(runs).values())
        return [
            name,
            f"{len(done)} of {len(runs)}",
            geometric_mean(run.wall for run in done),
            geometric_mean(other.wall / run.wall for run, other in both),
            geometric_mean(other.cpu / run.cpu for run, other in both if run.cpu and other.cpu),
            ratio(median(run.memory for run in done), 2**20),
            median(run.figures["sat_calls"] for run in done if "sat_calls" in run.figures),
            share_right(done),
            mean_error(done),
        ]

    header = [
        "tool",
        "answered",
        "mean wall s",
        f"speed-up on {baseline}",
        "the same by CPU time",
        "median MiB",
        "median SAT calls",
        "share in tolerance",
        "mean error",
    ]
    report.table("Overall", header, [row(name, runs) for name, runs in tools.items()])


def lost(records: list[Record], report: Report) -> None:
    def rows() -> Iterator[list[Cell]]:
        for subject, runs in by_subject(records).items():
            ours = next((run for run in runs if run.tool == "auto"), None)
            rivals = [run for run in runs if run.tool in PEERS.values() and run.answered]
            best = min(rivals, key=lambda run: run.wall, default=None)
            if ours and best and (not ours.answered or best.wall < ours.wall):
                yield [subject, ours.wall if ours.answered else ours.note, best.tool, best.wall]

    report.table("Files where a peer wins", ["file", "auto s", "peer", "peer s"], rows())


def every_run(records: list[Record], report: Report) -> None:
    report.table(
        "Every run",
        ["file", "tool", "wall s", "CPU s", "MiB", "SAT calls", "error", "note"],
        [
            [
                run.subject,
                run.tool,
                run.wall,
                run.cpu,
                run.memory / 2**20,
                mean_figure([run], "sat_calls"),
                run.error if run.checkable else None,
                run.note,
            ]
            for run in records
        ],
    )


def cactus(records: list[Record], report: Report, name: str) -> None:
    series = {
        tool
        if tool in PEERS.values()
        else f"recount {tool}": list(enumerate(sorted(run.wall for run in runs if run.answered), 1))
        for tool, runs in unraced(records).items()
    }
    title = "Time for the first count"
    report.plot(name, title, time_plot(title, "files answered within that time each", series))


def wrong_exact(records: list[Record]) -> int:
    return sum(
        run.exact and run.reference_exact and not run.right
        for run in records
        if run.checkable and run.tool not in PEERS.values()
    )


def hash_targets(ours: list[Record], approxmc: list[Record], report: Report) -> None:
    report.target(
        "hash: files answered, beside ApproxMC",
        len(answered(ours)) if ours else None,
        "at least",
        len(answered(approxmc)) if approxmc else None,
    )
    report.target("hash: speed-up on ApproxMC", speedup(ours, approxmc), "at least", 2.5)
    report.target(
        "hash: share of answers in tolerance", share_right(answered(ours).values()), "at least", 0.9
    )


def choice_targets(tools: dict[str, list[Record]], report: Report) -> None:
    auto = answered(tools["auto"])
    engines = [*tools["hash"], *tools["exact"]] if tools["auto"] and tools["hash"] and tools["exact"] else []
    best = answered(sorted(engines, key=lambda run: -run.wall))
    report.target(
        "auto: share answered of the files that either engine answers",
        mean(subject in auto for subject in best),
        "at least",
        0.97,
    )
    report.target(
        "auto: time over the better engine's", speedup(best.values(), auto.values()), "at most", 1.5
    )


def peer_targets(tools: dict[str, list[Record]], report: Report) -> None:
    auto, approxmc = tools["auto"], tools["ApproxMC"]
    theirs, both = answered(approxmc), pairs(auto, approxmc)
    by_peers = answered(run for name in PEERS.values() for run in tools[name]) if auto else {}
    report.target("auto: speed-up on ApproxMC", speedup(auto, approxmc), "at least", 5)
    report.target(
        "auto: the same where ApproxMC needs over 0.3 s",
        speedup(auto, [run for run in approxmc if run.wall > 0.3]),
        "at least",
        5,
    )
    slow = (
        run.subject in theirs and (not run.answered or run.wall > 2 * theirs[run.subject].wall + 0.05)
        for run in auto
        if approxmc
    )
    report.target("auto: share of files over twice ApproxMC's time plus 50 ms", mean(slow), "at most", 0.02)
    report.target(
        "auto: share answered of the files that any peer answers",
        mean(subject in answered(auto) for subject in by_peers),
        "at least",
        0.98,
    )
    report.target(
        "auto: median peak MiB, beside ApproxMC",
        median(run.memory / 2**20 for run, _ in both),
        "at most",
        median(other.memory / 2**20 for _, other in both),
    )


def error_beside_speed(tools: dict[str, list[Record]], report: Report) -> None:
    for name, runs in tools.items():
        if name not in PEERS.values() and (both := pairs(runs, tools.get("ApproxMC", []))):
            ours, theirs = mean_error(run for run, _ in both), mean_error(other for _, other in both)
            if ours is not None and theirs is not None:
                gain = speedup(runs, tools["ApproxMC"])
                report.figure(
                    f"{name}: mean error, at {gain:.3g} times ApproxMC's speed",
                    ours,
                    f"ApproxMC: {theirs:.3g}",
                )


def summarise(records: list[Record], report: Report) -> None:
    tools = by_tool(records)
    report.target("exact replies that differ from the known answer", wrong_exact(records), "at most", 0)
    hash_targets(tools["hash"], tools["ApproxMC"], report)
    choice_targets(tools, report)
    peer_targets(tools, report)
    error_beside_speed(unraced(records), report)
    overall(records, report, "ApproxMC")
    cactus(records, report, "cactus")
    lost(records, report)
    every_run(records, report)


BENCHMARKS = [
    Benchmark(
        "cold",
        "The first count of a CNF file",
        measure,
        summarise,
        {"jobs": 1, "timeout": 10.0, "config": None, "race": None},
    ),
]
