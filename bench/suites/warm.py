"""The counts after the first, in one open session, beside peers that are started anew for each."""

from collections.abc import Iterator
from functools import partial

from ..harness.bench import Bench, Benchmark
from ..harness.figures import geometric_mean, mean_error, mean_figure, share_right
from ..harness.plot import time_plot
from ..harness.record import Record, by_subject, by_tool
from ..harness.report import Report
from ..harness.tools import PEERS, Peer
from ..harness.workload import Workload, workloads

# A script takes recount a few milliseconds, so each configuration plays it in turn and the median counts.
PLAYS = 9

# The kinds of script, which configuration is held against which baseline, and the speed-up to reach.
TARGETS = [
    *(
        (kinds, "hash", "ApproxMC", factor)
        for kinds, factor in (("tighten", 50), ("whatif", 50), ("cubes", 10))
    ),
    *((kinds, "auto", "ApproxMC", 200) for kinds in ("tighten", "whatif", "cubes")),
    ("tighten", "hash", "fresh", 4),
    ("whatif", "hash", "fresh", 4),
    ("configure", "auto", "sharpSAT", 30),
    ("edit", "auto", "sharpSAT", 30),
]


def restart(bench: Bench, workload: Workload, peer: Peer) -> Iterator[Record]:
    for step, formula in enumerate(workload.formulas()):
        with bench.written(formula) as file:
            record = bench.count(peer, file, bench.arguments.timeout)
        record.subject, record.step = workload.name, step
        yield record


def measure(bench: Bench) -> list[Record]:
    def run(workload: Workload) -> Iterator[Record]:
        feature_model = "fm" in workload.file.parts[-3:]
        tools = [bench.recount("auto")]
        if not feature_model:
            tools += [bench.recount("hash", method="hash"), bench.recount("fresh", method="hash", fresh="on")]
        turns = [[list(workload.play(bench, tool)) for tool in tools] for _ in range(PLAYS)]
        for plays in zip(*turns):
            yield from sorted(plays, key=warm_seconds)[PLAYS // 2]
        for peer in bench.peers("sharpsat" if feature_model else "approxmc"):
            question = [*peer.count(workload.file), workload.name, workload.lines, bench.arguments.timeout]
            for record in bench.cache.recall(peer.name, question, partial(restart, bench, workload, peer)):
                yield record.against(workload.answers[record.step])

    return bench.each(workloads(bench, "workloads/*"), run)


def warm_seconds(runs: list[Record]) -> float:
    """A peer that gave up is charged only the time until then."""
    return sum(run.wall for run in runs if run.step > 0)


def plot(records: list[Record], report: Report) -> None:
    hashed = {run.subject for run in records if run.tool == "hash"}
    names = {"auto": "recount auto", "hash": "recount hash", "fresh": "recount fresh=on"}
    series = {}
    for tool, runs in by_tool(run for run in records if run.subject in hashed).items():
        steps = sorted({run.step for run in runs})
        times = (geometric_mean(run.wall for run in runs if run.step == step) or 0.0 for step in steps)
        series[names.get(tool, tool)] = list(zip(steps, times))
    title = "Time for each count while the formula changes"
    report.plot("warm", title, time_plot(title, f"count (geometric mean over {len(hashed)} scripts)", series))


def summarise(records: list[Record], report: Report) -> None:
    scripts = {name: by_tool(runs) for name, runs in by_subject(records).items()}
    for kind, tool, baseline, factor in TARGETS:
        gains = (
            warm_seconds(tools[baseline]) / warm_seconds(tools[tool])
            for name, tools in scripts.items()
            if name.startswith(kind) and tool in tools and baseline in tools
        )
        report.target(f"{kind}: speed-up of {tool} on {baseline}", geometric_mean(gains), "at least", factor)
    for tool, runs in by_tool(records).items():
        if tool not in PEERS.values():
            report.target(f"{tool}: share of answers in tolerance", share_right(runs), "at least", 0.85)
    peer = {(run.subject, run.step): run for run in by_tool(records)["ApproxMC"] if run.answered}
    both = [run for run in by_tool(records)["auto"] if run.answered and (run.subject, run.step) in peer]
    theirs = mean_error(peer[run.subject, run.step] for run in both)
    report.target("auto: mean error, beside ApproxMC's", mean_error(both), "at most", theirs)
    plot(records, report)
    header = [
        "script",
        "tool",
        "first count s",
        "each later count s",
        "SAT calls each",
        "points reused each",
        "share in tolerance",
    ]
    report.table(
        "Each script",
        header,
        [
            [
                name,
                tool,
                runs[0].wall,
                warm_seconds(runs) / (len(runs) - 1),
                mean_figure(runs[1:], "sat_calls"),
                mean_figure(runs[1:], "reused"),
                share_right(runs),
            ]
            for name, tools in scripts.items()
            for tool, runs in tools.items()
        ],
    )


BENCHMARKS = [
    Benchmark(
        "warm",
        "Counts while the formula changes",
        measure,
        summarise,
        {"jobs": 1, "timeout": 20.0},
        ["ApproxMC", "sharpSAT"],
    )
]
