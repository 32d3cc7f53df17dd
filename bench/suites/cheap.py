"""Whether `auto` is exact wherever that costs next to nothing."""

from collections.abc import Iterator
from pathlib import Path

from ..harness.bench import Bench, Benchmark, load_line
from ..harness.competition import HALVES, within
from ..harness.figures import mean
from ..harness.record import Answer, Record, by_tool
from ..harness.report import Report, named
from ..harness.served import served
from . import hard

FILES = ["corpus/cnf/*", "corpus/weighted/*", "corpus/smt2/*", "corpus/fm/*/*", *hard.FILES]
CHEAP_SECONDS = 0.015
PROBE_SECONDS = 0.25  # of wall time, so it leaves room for a busy machine
PATIENCE = 120


def probe(bench: Bench, file: Path) -> Iterator[Record]:
    with served(bench.recount("probe", method="exact"), PATIENCE) as server:
        loaded = server.ask(load_line(file))
        timed = server.ask(f"count timeout={PROBE_SECONDS}") if loaded.reply["ok"] else loaded
    yield timed.record(bench.subject(file), "probe")


def measure(bench: Bench) -> list[Record]:
    auto, exact = bench.recount("auto"), bench.recount("exact", method="exact")

    def public(file: Path) -> Iterator[Record]:
        question = [exact.path, file, bench.subject(file), PROBE_SECONDS]
        for record in bench.cache.recall("probe", question, lambda: probe(bench, file)):
            yield record
            if record.answered and record.cpu <= CHEAP_SECONDS:
                truth = Answer(str(record.count), True)
                yield from (run.against(truth) for run in bench.count_once(auto, file))

    def reported(file: Path) -> Iterator[Record]:
        for tool in (auto, exact):
            if f"under {tool.name}" in rows[file]["note"]:
                yield from (
                    run.against(Answer(rows[file]["answer"], True)) for run in bench.count_once(tool, file)
                )

    rows = bench.rows("reports") if bench.arguments.shared and (bench.shared / "reports").exists() else {}
    promised = [file for file, row in rows.items() if "exact under" in (row["note"] or "")]
    return bench.each(bench.files(*FILES), public) + bench.each(promised, reported)


def is_exact(run: Record) -> bool:
    return run.answered and run.exact


def summarise(records: list[Record], report: Report) -> None:
    reports = within("reports", records)
    probes = {run.subject: run for run in by_tool(records)["probe"]}
    cheap = [run for run in by_tool(records)["auto"] if run.subject in probes]
    what = f"share of the {len(cheap)} cheap files, of {len(probes)}, on which auto is exact"
    report.target(what, mean(map(is_exact, cheap)), "at least", 0.95)
    for half in HALVES:
        runs = within(half, cheap)
        report.figure(f"the same for the {len(runs)} in the competition's {half}", mean(map(is_exact, runs)))
    unlike = [run.subject for run in cheap if is_exact(run) and hard.disagree(run, probes[run.subject])]
    report.target(
        named("exact counts unlike method=exact's", unlike), len(unlike) if cheap else None, "at most", 0
    )
    failing = [f"{run.subject} ({run.tool})" for run in reports if not (run.exact and run.right)]
    what = named(f"of {len(reports)} counts of reported files, those not exact and right", failing)
    report.target(what, len(failing) if reports else None, "at most", 0)
    report.table(
        "Cheap files on which auto is not exact",
        ["file", "exact ms", "auto ms, with loading", "method", "error"],
        [
            [
                run.subject,
                1000 * probes[run.subject].cpu,
                1000 * run.cpu,
                run.note,
                run.error if run.checkable else None,
            ]
            for run in cheap
            if not is_exact(run)
        ],
    )


BENCHMARKS = [
    Benchmark(
        "cheap",
        "Exact where that is cheap",
        measure,
        summarise,
        {"jobs": 1, "seconds": 10.0},
        ["probe", "auto", "exact"],
    )
]
