"""The session itself: round trips, cancelling, threads, and wear over thousands of queries."""

import json
import random
import subprocess
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from ..harness.bench import SCRIPT_SECONDS, Bench, Benchmark, interleave, load_line
from ..harness.figures import geometric_mean, median, ratio
from ..harness.formula import Formula
from ..harness.record import Record, by_tool, pairs
from ..harness.report import Report

SMALL_FILE = "corpus/cnf/blasted_case35.cnf"
TRIPS = 2000
PARTS = 10
THREAD_FILES = [
    "blasted_case104",
    "blasted_case142",
    "blasted_squaring16",
    "doublyLinkedList.sk_8_37",
    "min-12",
    "min-20s",
    "prod-3s",
]


def measure_trips(bench: Bench) -> list[Record]:
    file = bench.files(SMALL_FILE)[0]
    records = []
    for step in range(bench.arguments.rounds):
        counts = bench.converse(bench.recount("auto"), [load_line(file)] + ["count"] * (TRIPS + 1))[2:]
        echoes = bench.runner.converse(["cat"], ["count"] * TRIPS, SCRIPT_SECONDS)
        for tool, trips in (("recount", counts), ("cat", echoes)):
            wall = median(trip.wall for trip in trips) or 0.0
            records.append(Record(bench.subject(file), tool, step, answered=True, wall=wall))
    return records


def summarise_trips(records: list[Record], report: Report) -> None:
    ours, cat = (median(run.wall * 1e6 for run in by_tool(records)[tool]) for tool in ("recount", "cat"))
    report.target("a cached count over a line echoed by cat", ratio(ours, cat), "at most", 5)
    report.figure("microseconds for a cached count", ours)
    report.figure("microseconds for cat", cat)


def cancel_once(bench: Bench, file: Path, method: str, delay: float) -> Record:
    with subprocess.Popen(
        [bench.arguments.recount, "serve"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        encoding="utf-8",
        bufsize=1,
    ) as server:
        assert server.stdin and server.stdout
        server.stdin.write(f"{load_line(file)}\n")
        server.stdout.readline()
        server.stdin.write(f"count method={method} timeout={delay + 10}\n")
        time.sleep(delay)
        start = time.perf_counter()
        server.stdin.write("cancel\n")
        reply = json.loads(server.stdout.readline())
        wall = time.perf_counter() - start
        server.stdin.write("solve\n")
        server.stdout.readline()
        works = json.loads(server.stdout.readline()).get("satisfiable") is not None
    return Record(
        bench.subject(file),
        method,
        answered=works and reply.get("reason") == "cancelled",
        wall=wall,
        figures={"delay": delay},
    )


def measure_cancel(bench: Bench) -> list[Record]:
    file = bench.files("corpus/fm/Linux/*.dimacs")[0]
    return [
        cancel_once(bench, file, method, delay)
        for method in ("auto", "hash", "exact")
        for delay in (0.02, 0.1, 0.5, 2.0)
    ]


def summarise_cancel(records: list[Record], report: Report) -> None:
    report.target(
        "longest wait for a cancelled count, in seconds", max(run.wall for run in records), "at most", 0.2
    )
    report.target(
        "counts that stopped, with the next command working",
        sum(run.answered for run in records),
        "at least",
        len(records),
    )
    report.table(
        "Each cancel",
        ["method", "sent after s", "wait s"],
        [[run.tool, run.figures["delay"], run.wall] for run in records],
    )


def measure_threads(bench: Bench) -> list[Record]:
    tools = [
        bench.recount(str(threads), method="hash", epsilon=0.1, delta=0.05, threads=threads)
        for threads in (1, 2)
    ]
    return bench.each(
        bench.files(*(f"corpus/cnf/{name}.cnf" for name in THREAD_FILES)),
        lambda file: interleave(
            [partial(bench.count, tool, file, bench.arguments.timeout) for tool in tools]
        ),
    )


def summarise_threads(records: list[Record], report: Report) -> None:
    both = pairs(by_tool(records)["1"], by_tool(records)["2"])
    shares = [two.wall / one.wall for one, two in both if one.wall > 1]
    report.target(
        f"wall time of two threads over one, on {len(shares)} files that need over a second",
        geometric_mean(shares),
        "at most",
        0.65,
    )
    report.table(
        "Each file",
        ["file", "one thread s", "two threads s", "ratio"],
        [[one.subject, one.wall, two.wall, two.wall / one.wall] for one, two in both],
    )


def measure_churn(bench: Bench) -> list[Record]:
    file = bench.files(SMALL_FILE)[0]
    variables = range(1, Formula.read(file).variables + 1)
    chance = random.Random(1)
    rounds = max(1, bench.arguments.rounds // PARTS)
    lines = []
    for _ in range(rounds * PARTS):
        clause = " ".join(str(chance.choice((1, -1)) * variable) for variable in chance.sample(variables, 3))
        lines += ["push", f"add {clause}", "count", "pop"]

    def run(method: str) -> Iterator[Record]:
        exchanges = bench.converse(bench.recount(method, method=method), [load_line(file), "count", *lines])[
            2:
        ]
        for part in range(PARTS):
            stretch = exchanges[4 * rounds * part : 4 * rounds * (part + 1)]
            yield Record(
                bench.subject(file),
                method,
                part,
                answered=True,
                wall=sum(each.wall for each in stretch),
                memory=max(each.memory for each in stretch),
            )

    return bench.each(["hash", "auto"], run)


def summarise_churn(records: list[Record], report: Report) -> None:
    for method, parts in by_tool(records).items():
        report.target(
            f"{method}: time of the last tenth over the first", parts[-1].wall / parts[0].wall, "at most", 1.5
        )
        early = max(part.memory for part in parts[: PARTS // 2])
        report.target(
            f"{method}: peak memory over that of the first half",
            max(part.memory for part in parts) / early,
            "at most",
            1.1,
        )
    report.table(
        "Each tenth",
        ["method", "tenth", "seconds", "MiB"],
        [[run.tool, run.step + 1, run.wall, run.memory / 2**20] for run in records],
    )


BENCHMARKS = [
    Benchmark("roundtrip", "A cached count over the pipe", measure_trips, summarise_trips, {"rounds": 5}),
    Benchmark("cancel", "Stopping a long count", measure_cancel, summarise_cancel, {}),
    Benchmark("threads", "Two threads beside one", measure_threads, summarise_threads, {"timeout": 15.0}),
    Benchmark(
        "churn",
        "Thousands of rounds of push, add, count and pop",
        measure_churn,
        summarise_churn,
        {"jobs": 1, "rounds": 10000},
    ),
]
