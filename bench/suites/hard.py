"""How many hard files are answered within a limit on CPU time, beside another build of recount."""

import csv
import math
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path

from ..harness.bench import Bench, Benchmark, usage
from ..harness.figures import geometric_mean, mean
from ..harness.process import Command
from ..harness.record import Record, answered, by_subject, by_tool, pairs
from ..harness.report import Report
from ..harness.tools import DELTA, Recount

FILES = ["hard/competition/*", "hard/software/*", "hard/models/*"]
LOG10_SLACK = 1e-4  # the known answers have few digits
WALL_PER_CPU = 10


def known_counts(bench: Bench) -> dict[Path, str]:
    if not bench.arguments.shared:
        return {}
    with (bench.shared / "hard/answers.tsv").open(encoding="utf-8") as table:
        return {
            (bench.shared / "hard" / row["file"]).resolve(): str(10 ** Decimal(row["log10"]))
            for row in csv.DictReader(table, delimiter="\t")
            if row["log10"] != "-"
        }


def count(bench: Bench, tool: Recount, file: Path) -> Record:
    seconds = bench.arguments.seconds
    limited: Command = ["sh", "-c", f'ulimit -t {math.ceil(seconds)} && exec "$@"', "sh", *tool.count(file)]
    outcome = bench.runner.run(limited, WALL_PER_CPU * math.ceil(seconds))
    record = usage(bench.subject(file), tool.name, outcome)
    tool.read_count(record, outcome)
    record.answered &= record.cpu <= seconds
    return record


def measure(bench: Bench) -> list[Record]:
    known = known_counts(bench)
    options = {"method": bench.arguments.method}
    programs = {"recount": bench.arguments.recount, "baseline": bench.arguments.baseline}

    def count_with_each(file: Path) -> Iterator[Record]:
        for name, path in programs.items():
            if path:
                record = count(bench, Recount(name, path, options), file)
                record.reference = known.get(file)
                yield record

    return bench.each(bench.files(*FILES), count_with_each)


def is_off(run: Record) -> bool:
    return run.checkable and math.log10(1 + run.error) > math.log10(1 + run.epsilon) + LOG10_SLACK


def disagree(ours: Record, theirs: Record) -> bool:
    """Of two exact counts. A weighted one may be off by rounding."""
    low, high = sorted(Decimal(str(run.count)) for run in (ours, theirs))
    return ours.exact and theirs.exact and high - low > high * Decimal("1e-11")


def outcome_of(run: Record) -> str:
    if not run.answered:
        return "timeout" if run.count is not None else run.note[:80]
    return f"{run.cpu:.2f} s, {'exact' if run.exact else 'estimate'}{', OFF' if is_off(run) else ''}"


def summarise(records: list[Record], report: Report) -> None:
    ours, theirs = by_tool(records)["recount"], by_tool(records)["baseline"]

    def solved(runs: list[Record], folder: str = "") -> int | None:
        return sum(run.answered for run in runs if run.subject.startswith(folder)) if runs else None

    report.target(f"files answered of {len(ours)}", solved(ours), "at least", solved(theirs))
    for folder in sorted({run.subject.partition("/")[0] for run in ours}):
        beside = f"baseline: {solved(theirs, folder + '/')}" if theirs else ""
        report.figure(f"in {folder}", solved(ours, folder + "/"), beside)
    report.figure("answered exactly", sum(run.answered and run.exact for run in ours))
    report.figure("answers that can be checked", sum(run.checkable for run in ours))
    report.target("exact counts that are off", sum(is_off(run) for run in ours if run.exact), "at most", 0)
    missed = mean(is_off(run) for run in ours if run.checkable and not run.exact)
    report.target("share of estimates that are off", missed, "at most", DELTA)
    if theirs:
        both = pairs(ours, theirs)
        report.target("exact counts unlike the baseline's", sum(disagree(*two) for two in both), "at most", 0)
        report.figure("answered by the baseline only", len(answered(theirs).keys() - answered(ours).keys()))
        gain = geometric_mean(other.cpu / run.cpu for run, other in both if run.cpu and other.cpu)
        report.figure("speed-up where both answer", gain)
    report.table(
        "Each file",
        ["file", "recount", "baseline"][: 3 if theirs else 2],
        [[subject, *map(outcome_of, runs)] for subject, runs in by_subject(records).items()],
    )


BENCHMARKS = [
    Benchmark(
        "hard",
        "Hard files answered",
        measure,
        summarise,
        {"jobs": 1, "seconds": 10.0, "method": "auto", "baseline": None},
    )
]
