"""Long exact counts on two threads, and split into cubes."""

import json
import tempfile
from collections.abc import Iterator
from pathlib import Path

from ..harness.bench import Bench, Benchmark
from ..harness.competition import HALVES, within
from ..harness.figures import geometric_mean
from ..harness.process import WALL_PER_CPU
from ..harness.record import Record, by_subject, by_tool, pairs
from ..harness.report import Report, named
from ..harness.tools import note_reply
from . import hard

LONG_SECONDS = 2


def on_threads(bench: Bench, file: Path) -> Iterator[Record]:
    for name, threads in (("one thread", 1), ("two threads", 2)):
        yield bench.count(
            bench.recount(name, method="exact", threads=threads), file, 3 * bench.arguments.seconds
        )


def in_cubes(bench: Bench, file: Path) -> Iterator[Record]:
    """The work is the CPU time of the whole experiment."""
    with tempfile.TemporaryDirectory(dir=bench.scratch) as folder:
        plan = {"files": str(file), "cubes": bench.arguments.cubes, "jobs": 1, "options": {"method": "exact"}}
        Path(folder, "split.yaml").write_text(json.dumps(plan, ensure_ascii=False), encoding="utf-8")
        seconds = bench.arguments.seconds
        command = [bench.arguments.recount, "run", Path(folder, "split.yaml")]
        patience = WALL_PER_CPU * seconds * bench.arguments.cubes
        outcome = bench.runner.run(command, patience, cpu_limit=round(3 * seconds))
        if outcome.status != 0:
            raise SystemExit(f"bench: the experiment on {file} failed. {outcome.errors}")
        total = json.loads(Path(folder, "results/results.jsonl").read_text("utf-8"))
        parts = Path(folder, "results/cubes.jsonl").read_bytes().splitlines()
    longest = max(json.loads(part).get("cpu_time", 0) for part in parts)
    yield note_reply(
        Record(bench.subject(file), "cubes", cpu=outcome.cpu, figures={"longest": longest}), total
    )


def measure(bench: Bench) -> list[Record]:
    arguments = bench.arguments
    if arguments.cubes < 2:
        raise SystemExit("bench: --cubes must be at least 2")

    def run(file: Path) -> Iterator[Record]:
        for whole in bench.count_once(bench.recount("exact", method="exact"), file):
            if whole.answered and whole.cpu > LONG_SECONDS:
                question = [arguments.recount, file, whole.subject, arguments.seconds]
                yield whole
                yield from bench.cache.recall("threads", question, lambda: on_threads(bench, file))
                yield from bench.cache.recall(
                    "cubes", [*question, arguments.cubes], lambda: in_cubes(bench, file)
                )

    return bench.each(bench.files(*hard.FILES), run)


def shares(records: list[Record]) -> dict[str, float]:
    """Two threads that give no answer are charged the time until then."""
    alone = {run.subject: run.wall for run in by_tool(records)["one thread"] if run.answered}
    return {
        run.subject: run.wall / alone[run.subject]
        for run in by_tool(records)["two threads"]
        if run.subject in alone
    }


def summarise(records: list[Record], report: Report) -> None:
    tools, share = by_tool(records), shares(records)
    what = f"wall time of two threads over one, on {len(share)} files that need over {LONG_SECONDS} s"
    report.target(what, geometric_mean(share.values()), "at most", 0.7)
    for half in HALVES:
        part = shares(within(half, records))
        report.figure(
            f"the same for the {len(part)} in the competition's {half}", geometric_mean(part.values())
        )
    report.figure("the same at worst", max(share.values(), default=None))
    busy = geometric_mean(run.wall / run.cpu for run in tools["one thread"])
    report.figure("wall over CPU time of one thread", busy, "1 on a quiet machine")
    for name in ("two threads", "cubes"):
        both = pairs(tools["exact"], tools[name])
        unlike = [hard.short(whole.subject) for whole, other in both if hard.disagree(whole, other)]
        report.target(
            named(f"counts that {name} change", unlike), len(unlike) if both else None, "at most", 0
        )
    split = pairs(tools["exact"], tools["cubes"])
    report.figure("split counts that finish", f"{len(split)} of {len(tools['cubes'])}")
    report.figure(
        "their total work over the unsplit count's", geometric_mean(b.cpu / a.cpu for a, b in split)
    )
    report.figure(
        "their longest cube over it", geometric_mean(b.figures["longest"] / a.cpu for a, b in split)
    )
    report.table(
        "Each file",
        ["file", "CPU s", "two threads over one", "all cubes s", "longest cube s"],
        [
            [
                hard.short(subject),
                runs[0].cpu,
                share.get(subject),
                next((run.cpu if run.answered else run.note for run in runs if run.tool == "cubes"), None),
                next((run.figures["longest"] for run in runs if run.tool == "cubes" and run.answered), None),
            ]
            for subject, runs in by_subject(records).items()
        ],
    )


BENCHMARKS = [
    Benchmark(
        "parallel",
        "Long exact counts in parallel",
        measure,
        summarise,
        {"seconds": 10.0, "cubes": 16},
        ["exact", "threads", "cubes"],
    )
]
