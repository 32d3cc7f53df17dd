"""How often estimates miss their tolerance, over many seeds."""

from collections.abc import Iterator

from ..harness.bench import Bench, Benchmark
from ..harness.figures import mean_error, median, share_missed, share_right
from ..harness.record import Record, by_subject, by_tool
from ..harness.report import Report
from ..harness.tools import DELTA, EPSILON
from ..harness.workload import Workload, workloads
from .cold import wrong_exact

SETTINGS = {
    f"epsilon {epsilon}, delta {delta}": (epsilon, delta) for epsilon, delta in ((0.8, 0.2), (0.3, 0.05))
}
FILES = ["blasted_case110", "blasted_case35", "blasted_case121", "s526_7_4", "s953a_3_2"]


def each_file(records: list[Record], report: Report) -> None:
    report.table(
        "Each file",
        ["file", "configuration", "runs", "share missed", "mean error", "median s"],
        [
            [subject, tool, len(runs), share_missed(runs), mean_error(runs), median(run.wall for run in runs)]
            for subject, group in by_subject(records).items()
            for tool, runs in by_tool(group).items()
        ],
    )


def measure_cold(bench: Bench) -> list[Record]:
    tools = [
        bench.recount(name, method=bench.arguments.method, epsilon=epsilon, delta=delta)
        for name, (epsilon, delta) in SETTINGS.items()
    ]
    return bench.over_seeds(tools, bench.files(*(f"corpus/cnf/{name}.cnf" for name in FILES)))


def summarise_cold(records: list[Record], report: Report) -> None:
    for name, runs in by_tool(records).items():
        report.target(
            f"{name}: share of {len(runs)} that miss", share_missed(runs), "below", SETTINGS[name][1]
        )
        report.figure(f"{name}: mean error", mean_error(runs))
    each_file(records, report)


def measure_edited(bench: Bench) -> list[Record]:
    def last_answer(case: tuple[Workload, int]) -> Iterator[Record]:
        workload, seed = case
        *_, last = workload.play(bench, bench.recount("hash", method="hash", seed=seed))
        last.step = seed
        yield last

    scripts = workloads(bench, "workloads/tighten-s953a.recount", "workloads/whatif-case35.recount")
    return bench.each(
        [(each, seed + 1) for each in scripts for seed in range(bench.arguments.seeds)], last_answer
    )


def summarise_edited(records: list[Record], report: Report) -> None:
    for name, runs in by_subject(records).items():
        report.target(
            f"{name}: share of {len(runs)} last answers that miss by a factor {1 + EPSILON}",
            share_missed(runs),
            "at most",
            DELTA,
        )
        report.figure(f"{name}: mean error", mean_error(runs))


def measure_smt(bench: Bench) -> list[Record]:
    files = bench.files("corpus/smt2/*")
    first = bench.each(
        files, lambda file: [bench.count(bench.recount("auto"), file, bench.arguments.timeout)]
    )
    return first + bench.over_seeds([bench.recount(name, method=name) for name in ("hash", "stac")], files)


def summarise_smt(records: list[Record], report: Report) -> None:
    done = by_tool(run for run in records if run.answered)
    report.target("exact replies that differ from the known answer", wrong_exact(records), "at most", 0)
    report.target("hash: share of estimates in tolerance", share_right(done["hash"]), "at least", 1 - DELTA)
    report.figure("stac: share of estimates in tolerance", share_right(done["stac"]))
    for tool, runs in by_tool(records).items():
        report.figure(f"{tool}: runs that answered", f"{len(done[tool])} of {len(runs)}")
    each_file(records, report)


BENCHMARKS = [
    Benchmark(
        "accuracy",
        "Misses of a first estimate",
        measure_cold,
        summarise_cold,
        {"jobs": 1, "timeout": 60.0, "seeds": 200, "method": "hash"},
    ),
    Benchmark(
        "edited",
        "Misses of an estimate after twenty edits",
        measure_edited,
        summarise_edited,
        {"jobs": 1, "seeds": 200},
    ),
    Benchmark(
        "smt",
        "Counts of SMT-LIB bit-vector formulas",
        measure_smt,
        summarise_smt,
        {"jobs": 1, "timeout": 5.0, "seeds": 10},
    ),
]
