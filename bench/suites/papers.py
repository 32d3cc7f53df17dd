"""The claims of the papers on ApproxMC2, BIRD2 and STAC, measured again on recount's versions."""

from collections.abc import Iterator
from pathlib import Path

from ..harness.bench import Bench, Benchmark
from ..harness.figures import geometric_mean, mean_error, mean_figure, share_right, speedup
from ..harness.record import Record, answered, by_tool, pairs
from ..harness.report import Report
from .cold import every_run

FILES = [
    *(f"blasted_case{number}" for number in (3, 14, 35, 41, 54, 57, 108, 110, 118, 120, 121, 126)),
    "blasted_case_1_b11_1",
    "blasted_case_3_b14_3",
    "s420_new1_7_4",
    "s444_3_2",
    "s526_7_4",
    "s641_3_2",
    "s820a_7_4",
    "s953a_3_2",
]

BIRD2 = {"method": "approxmc2", "solver": "cryptominisat", "gauss": "on", "detach": "on", "extract": "on"}
CONFIGURATIONS = {
    "approxmc1": {"method": "approxmc1", "reuse": "off"},
    "approxmc2 without reuse": {"method": "approxmc2", "reuse": "off"},
    "approxmc2": {"method": "approxmc2"},
    "all techniques": BIRD2,
    "no gauss": BIRD2 | {"gauss": "off"},
    "no detach": BIRD2 | {"detach": "off"},
    "no detach or extract": BIRD2 | {"detach": "off", "extract": "off"},
}

# Detaching works only with extracting, so that is measured with detaching off.
TECHNIQUES = [
    ("Gaussian elimination", "all techniques", "no gauss"),
    ("detaching XORs", "all techniques", "no detach"),
    ("extracting only the sampling variables", "no detach", "no detach or extract"),
]


def measure(bench: Bench) -> list[Record]:
    def count(file: Path) -> Iterator[Record]:
        for name, options in CONFIGURATIONS.items():
            yield bench.count(bench.recount(name, **options), file, bench.arguments.timeout)

    files = bench.files(*(f"corpus/cnf/{name}.cnf" for name in FILES))
    return bench.each(files, count) + bench.over_seeds([bench.recount("stac", method="stac")], files)


def calls_over(more: list[Record], fewer: list[Record]) -> float | None:
    calls = (
        (first.figures["sat_calls"], second.figures["sat_calls"]) for first, second in pairs(more, fewer)
    )
    return geometric_mean(first / second for first, second in calls if first and second)


def summarise(records: list[Record], report: Report) -> None:
    tools = by_tool(records)
    plain = tools["approxmc2 without reuse"]
    report.figure(
        "SAT calls of approxmc1 over approxmc2, neither reusing solutions",
        calls_over(tools["approxmc1"], plain),
        "paper: about 10 on large files",
    )
    report.figure("mean error of approxmc2", mean_error(tools["approxmc2"]), "paper: 0.021")
    report.figure("SAT calls of approxmc2 without reuse over with it", calls_over(plain, tools["approxmc2"]))
    for technique, on, off in TECHNIQUES:
        report.figure(
            f"speed-up from {technique}, on {len(pairs(tools[on], tools[off]))} files that finish "
            "both ways",
            speedup(tools[on], tools[off]),
        )
    report.figure("trials of stac", mean_figure(tools["stac"], "trials"), "paper: about 12")
    report.figure("SAT calls of stac", mean_figure(tools["stac"], "sat_calls"), "paper: about 80")
    report.figure("share of stac's estimates in tolerance", share_right(tools["stac"]), "paper: 0.77 to 0.91")
    report.table(
        "Each configuration",
        ["configuration", "files answered", "mean s", "mean SAT calls"],
        [
            [
                name,
                len(answered(runs)),
                geometric_mean(run.wall for run in runs if run.answered),
                mean_figure(runs, "sat_calls"),
            ]
            for name, runs in tools.items()
        ],
    )
    every_run([run for run in records if run.tool != "stac"], report)


BENCHMARKS = [
    Benchmark(
        "papers",
        "The published counters beside their papers",
        measure,
        summarise,
        {"jobs": 1, "timeout": 10.0, "seeds": 100},
    )
]
