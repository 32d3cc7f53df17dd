"""The typical error of default options over several seeds, and the speed at that error, beside ApproxMC."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from ..harness.bench import Bench, Benchmark
from ..harness.figures import geometric_mean, mean, mean_error, ratio
from ..harness.record import Record, by_subject, by_tool
from ..harness.report import Report, named
from ..harness.tools import Counter, Peer

SLOW_SECONDS = 0.3


def over_seeds(bench: Bench, tool: Counter, file: Path) -> Iterator[Record]:
    """A tool that does not answer with the first seed is spared the others."""
    for seed in range(1, bench.arguments.seeds + 1):
        if isinstance(tool, Peer):
            records = bench.count_once(replace(tool, more_flags=("--seed", str(seed))), file, clean=True)
        else:
            records = bench.count_once(replace(tool, options={"seed": seed}), file)
        for record in records:
            record.step = seed
            yield record.against(bench.answers.get(file))
            if seed == 1 and not record.answered:
                return


def measure(bench: Bench) -> list[Record]:
    tools: list[Counter] = [bench.recount("auto"), *bench.peers("approxmc")]
    return bench.each(
        bench.files("corpus/cnf/*"),
        lambda file: [run for tool in tools for run in over_seeds(bench, tool, file)],
    )


def seconds(runs: list[Record]) -> float | None:
    """A run that gave no answer is charged the time until then."""
    return mean(run.cpu for run in runs)


def answers(runs: list[Record]) -> bool:
    return any(run.answered for run in runs)


def gain(tools: dict[str, list[Record]]) -> float | None:
    return ratio(seconds(tools["ApproxMC"]), seconds(tools["auto"])) if answers(tools["ApproxMC"]) else None


def summarise(records: list[Record], report: Report) -> None:
    files = {subject: by_tool(runs) for subject, runs in by_subject(records).items()}
    errors = [(mean_error(tools["auto"]), mean_error(tools["ApproxMC"])) for tools in files.values()]
    both = [(ours, theirs) for ours, theirs in errors if ours is not None and theirs is not None]
    report.target(
        f"mean error on the {len(both)} files with an exact answer that both answer, beside ApproxMC's",
        mean(ours for ours, _ in both),
        "at most",
        mean(theirs for _, theirs in both),
    )
    report.figure(
        "mean error on all such files that it answers", mean(ours for ours, _ in errors if ours is not None)
    )
    gains = {subject: factor for subject, tools in files.items() if (factor := gain(tools))}
    slow = [
        factor for name, factor in gains.items() if (seconds(files[name]["ApproxMC"]) or 0) > SLOW_SECONDS
    ]
    what = f"speed-up on the {len(slow)} files where ApproxMC needs over {SLOW_SECONDS} s"
    report.target(what, geometric_mean(slow), "at least", 20)
    report.figure(f"speed-up on all {len(gains)} that it answers", geometric_mean(gains.values()))
    lost = [subject for subject in gains if not answers(files[subject]["auto"])]
    report.figure(named("files that only ApproxMC answers", lost), len(lost) if gains else None)
    ours = [run for run in by_tool(records)["auto"] if run.checkable]
    report.figure("share of answers that are exact", mean(run.exact for run in ours))
    wrong = sum(run.exact and run.reference_exact and not run.right for run in ours)
    report.target("exact counts unlike the known answer", wrong if ours else None, "at most", 0)
    report.table(
        "Each file, the largest error first",
        ["file", "mean error", "ApproxMC's", "share exact", "CPU s", "ApproxMC's", "speed-up"],
        [
            [
                subject,
                mean_error(tools["auto"]),
                mean_error(tools["ApproxMC"]),
                mean(run.answered and run.exact for run in tools["auto"]),
                seconds(tools["auto"]),
                seconds(tools["ApproxMC"]),
                gain(tools),
            ]
            for subject, tools in sorted(files.items(), key=lambda file: -(mean_error(file[1]["auto"]) or 0))
        ],
    )


BENCHMARKS = [
    Benchmark(
        "closeness",
        "The error of default options",
        measure,
        summarise,
        {"jobs": 1, "seconds": 10.0, "seeds": 10},
        ["auto", "ApproxMC"],
    )
]
