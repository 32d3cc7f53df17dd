"""`recount enumerate`: listing solutions to a file, beside copying that text to another."""

from collections.abc import Iterator
from pathlib import Path

from ..harness.bench import Bench, Benchmark, usage
from ..harness.figures import median, ratio
from ..harness.formula import Formula
from ..harness.process import Command
from ..harness.record import Record, by_subject, by_tool
from ..harness.report import Report

FILES = ["corpus/cnf/s953a_3_2.cnf", "corpus/cnf/77.sk_3_44.cnf"]
FEWER = 100
BLOCK_BYTES = 1 << 16


def chain(bench: Bench, variables: int) -> Path:
    """No two neighbours are both true. Each solution takes a step in the circuit."""
    clauses = [f"-{variable} -{variable + 1} 0" for variable in range(1, variables)]
    return Formula(variables, clauses).write(bench.generated(f"chain-{variables}.cnf"))


def measure(bench: Bench) -> list[Record]:
    wanted = bench.arguments.size
    listed, copied = bench.generated("listed"), bench.generated("copied")

    def run(file: Path, name: str, target: Path, command: Command) -> Record:
        target.unlink(missing_ok=True)
        redirected: Command = ["sh", "-c", 'exec "$@" > "$0"', target, *command]
        outcome = bench.runner.run(redirected, bench.arguments.timeout)
        record = usage(bench.subject(file), name, outcome)
        with target.open("rb") as text:
            record.figures = {"lines": sum(1 for _ in text), "bytes": target.stat().st_size}
        record.answered = outcome.status == 0
        return record

    def contest(file: Path) -> Iterator[Record]:
        command: Command = [bench.arguments.recount, "enumerate", "--threads", "1", file, "-n"]
        yield run(file, "fewer", listed, [*command, str(wanted // FEWER)])
        for _ in range(bench.arguments.rounds):
            yield run(file, "enumerate", listed, [*command, str(wanted)])
            yield run(file, "copy", copied, ["dd", f"if={listed}", f"bs={BLOCK_BYTES}", "status=none"])

    public = bench.files(*FILES) if bench.arguments.shared or bench.arguments.files else []
    return bench.each([chain(bench, 30), chain(bench, 100), *public], contest)


def summarise(records: list[Record], report: Report) -> None:
    for name, runs in by_subject(records).items():
        tools = by_tool(runs)
        seconds = {tool: median(run.cpu for run in own if run.answered) for tool, own in tools.items()}
        first = tools["enumerate"][0]
        slowdown = ratio(seconds["enumerate"], seconds["copy"])
        report.target(f"{name}: CPU time over the copy's", slowdown, "at most", 3)
        report.figure(
            f"{name}: CPU seconds",
            seconds["enumerate"],
            f"{first.figures['lines']:.0f} lines, {first.figures['bytes'] / 1e6:.0f} MB",
        )
        growth = ratio(first.memory, tools["fewer"][0].memory)
        report.target(f"{name}: memory over that for a hundredth", growth, "at most", 1.5)


BENCHMARKS = [
    Benchmark(
        "listing", "Listing solutions", measure, summarise, {"timeout": 60.0, "size": 10**6, "rounds": 5}
    )
]
