"""Large input: how loading grows below the limits, and how soon input past them is refused."""

import gzip
import json
import math
import random
import time
from collections.abc import Iterator, Mapping
from pathlib import Path

from ..harness.bench import Bench, Benchmark, load_line, usage
from ..harness.record import Record
from ..harness.report import Report

MEMORY_CAP = 2**30
WIDTH = 3
BLOCK = 10000


def write_clauses(path: Path, clauses: int) -> None:
    """Random clauses over a quarter as many variables."""
    chance = random.Random(1)
    variables = max(clauses // 4, 2 * WIDTH)
    with path.open("w") as file:
        file.write(f"p cnf {variables} {clauses}\n")
        for start in range(0, clauses, BLOCK):
            size = min(BLOCK, clauses - start)
            drawn = chance.choices(range(1, variables + 1), k=WIDTH * size)
            file.write("%d -%d %d 0\n" * size % tuple(drawn))


def measure_loading(bench: Bench) -> list[Record]:
    records = []
    for clauses in (bench.arguments.size, 10 * bench.arguments.size):
        path = bench.generated(f"{clauses}-clauses.cnf")
        write_clauses(path, clauses)
        outcomes = [
            bench.runner.run([bench.arguments.recount, "serve"], 600, load_line(path) + "\n")
            for _ in range(7)
        ]
        outcome = sorted(outcomes, key=lambda each: each.wall)[3]
        if json.loads(outcome.output).get("clauses") != clauses:
            raise SystemExit(f"bench: loading failed: {outcome.output}")
        records.append(usage(bench.subject(path), "load", outcome))
        records[-1].answered, records[-1].figures = True, {"literals": WIDTH * clauses}
        path.unlink()
    return records


def summarise_loading(records: list[Record], report: Report) -> None:
    small, large = records
    report.target("time with ten times the clauses", large.wall / small.wall, "at most", 12)
    report.target("peak memory with ten times the clauses", large.memory / small.memory, "at most", 12)
    report.figure("peak bytes per literal", large.memory / large.figures["literals"])
    report.table(
        "Each size",
        ["file", "wall s", "CPU s", "MiB"],
        [[run.subject, run.wall, run.cpu, run.memory / 2**20] for run in records],
    )


def scripts_past(bench: Bench, limits: Mapping[str, float]) -> Iterator[tuple[str, str]]:
    """For each limit, a script whose last line is past it."""

    def past(name: str) -> int:
        return int(limits[name]) + 1

    def load(name: str, content: str) -> str:
        bench.generated(name).write_text(content)
        return load_line(bench.generated(name))

    yield "line_bytes", "add " + "1 " * (past("line_bytes") // 2)
    yield "variables", f"vars {past('variables')}"
    yield "variables in a file", load("wide.cnf", f"{past('variables')} 0\n")
    yield "scopes", "set ack off\n" + "push\n" * (past("scopes") - 1) + "push"
    depth = past("nesting")
    yield "nesting in UVL", load("deep.uvl", f"features\n\ta\nconstraints\n\t{'(' * depth}a{')' * depth}\n")
    depth = past("smt_nesting")
    yield "smt_nesting", load("deep.smt2", f"(declare-const a Bool)(assert {'(not ' * depth}a{')' * depth})")
    yield "samples", f"vars 30\nsample {past('samples')}"
    yield "reply_size", f"vars 100000\nsample {past('reply_size') // 100000 + 1}"
    width = math.isqrt(past("gates")) + 1
    yield "gates", f"declare x {width}\ndeclare y {width}\nassert (= x (bvmul x y))"
    yield "weight_exponent", f"weight 1 1e{past('weight_exponent')}"
    yield "bit_width", f"declare x {past('bit_width')}"
    yield "min_epsilon", f"count epsilon={limits['min_epsilon'] / 2}"
    yield "min_delta", f"count delta={limits['min_delta'] / 2}"


def experiments_past(limits: Mapping[str, float]) -> Iterator[tuple[str, str]]:
    depth = int(limits["nesting"]) + 1
    yield "nesting in YAML", f"files: {'[' * depth}{']' * depth}\n"
    yield "yaml_aliases", f"files: [&a a.cnf{', *a' * (int(limits['yaml_aliases']) + 1)}]\n"


def oversized(bench: Bench, size: int) -> tuple[Path, float]:
    """A small gzip file of more than `size` bytes of comments, and the time that decompressing takes."""
    text = (b"c" + b" " * 1022 + b"\n") * 16384
    member, members = gzip.compress(text), size // len(text) + 1
    path = bench.generated("oversized.cnf.gz")
    path.write_bytes(member * members)
    start = time.perf_counter()
    gzip.decompress(member)
    return path, (time.perf_counter() - start) * members


def measure_refusals(bench: Bench) -> list[Record]:
    def attempt(
        name: str, arguments: list[str | Path], script: str, refusal: str, grace: float = 0
    ) -> Record:
        outcome = bench.runner.run([bench.arguments.recount, *arguments], 60, script + "\n", MEMORY_CAP)
        record = usage(name, "recount", outcome)
        record.note = (outcome.output + outcome.errors).strip().rpartition("\n")[2][:200]
        record.answered = outcome.status >= 0 and refusal in record.note
        record.figures = {"grace": grace}
        return record

    limits = json.loads(bench.converse(bench.recount("auto"), ["hello"])[0].reply)["limits"]
    refused = '"error":"limit"'
    records = [attempt(name, ["serve"], script, refused) for name, script in scripts_past(bench, limits)]
    path, seconds = oversized(bench, limits["file_bytes"])
    records.append(attempt("file_bytes", ["serve"], load_line(path), refused, seconds))
    deep = "[" * (limits["nesting"] + 1) + "]" * (limits["nesting"] + 1)
    message = f"Content-Length: {len(deep)}\r\n\r\n{deep}"
    records.append(attempt("nesting in JSON", ["lsp"], message, "nesting"))
    for name, content in experiments_past(limits):
        bench.generated("experiment.yaml").write_text(content)
        records.append(attempt(name, ["run", bench.generated("experiment.yaml")], "", "limit"))
    if untried := limits.keys() - {record.subject.split()[0] for record in records}:
        raise SystemExit(f"bench: no input goes past {', '.join(sorted(untried))}")
    return records


def summarise_refusals(records: list[Record], report: Report) -> None:
    report.target(
        "inputs refused as past a limit, under a cap of 1 GiB",
        sum(run.answered for run in records),
        "at least",
        len(records),
    )
    report.target(
        "longest time to refuse, less that to decompress, in seconds",
        max(run.wall - run.figures["grace"] for run in records),
        "at most",
        2,
    )
    report.table(
        "Each limit",
        ["limit", "refused", "wall s", "MiB", "reply"],
        [
            [run.subject, "yes" if run.answered else "NO", run.wall, run.memory / 2**20, run.note]
            for run in records
        ],
    )


BENCHMARKS = [
    Benchmark(
        "loading", "Loading millions of clauses", measure_loading, summarise_loading, {"size": 1000000}
    ),
    Benchmark("limits", "Refusing input past the limits", measure_refusals, summarise_refusals, {}),
]
