"""The model checker in examples/, on one open formula, beside ApproxMC started anew at each depth."""

from collections.abc import Iterator
from pathlib import Path

from ..harness.bench import SCRIPT_SECONDS, Bench, Benchmark, usage
from ..harness.circuit import Circuit
from ..harness.figures import geometric_mean, ratio, share_right
from ..harness.formula import Formula
from ..harness.process import Outcome
from ..harness.record import Answer, Record, by_subject, by_tool
from ..harness.report import Report
from ..harness.tools import EPSILON, Peer

DESIGNS = Path(__file__).resolve().parents[2] / "examples/designs"
METHODS = ["auto", "hash", "exact"]


def check(bench: Bench, design: Path, seconds: float, *more: str) -> Outcome:
    recount = bench.arguments.recount
    flags = ["--recount", recount, "--depth", str(bench.arguments.depth), "threads=1"]
    return bench.runner.run([recount.parent / "examples/aigcount", design, *flags, *more], seconds)


def unroll(bench: Bench, design: Path, method: str, truths: list[Answer]) -> Iterator[Record]:
    """A record for each depth. The last has the time of the whole run, the checker's own work included."""
    outcome = check(bench, design, bench.arguments.timeout, f"method={method}")
    rows = [line.split() for line in outcome.output.splitlines()[1:]]
    for depth, truth in enumerate(truths):
        record = usage(design.stem, method, outcome) if truth is truths[-1] else Record(design.stem, method)
        record.step = depth
        if depth < len(rows) and rows[depth][2] in ("exact", "estimate"):
            record.answered, record.exact, record.count = True, rows[depth][2] == "exact", rows[depth][3]
            record.epsilon = 0.0 if record.exact else EPSILON
        yield record.against(truth)


def restart(bench: Bench, design: Path, peer: Peer, truths: list[Answer]) -> Iterator[Record]:
    """The peer is not charged for the unrolling, which the checker does for it beforehand."""
    prefix = bench.generated(design.stem)
    check(bench, design, SCRIPT_SECONDS, "--save", str(prefix), "budget=1")
    for depth, truth in enumerate(truths):
        with bench.written(Formula.read(Path(f"{prefix}{depth}.cnf"))) as file:
            record = bench.count(peer, file, bench.arguments.timeout)
        record.subject, record.step = design.stem, depth
        yield record.against(truth)


def measure(bench: Bench) -> list[Record]:
    def run(design: Path) -> Iterator[Record]:
        truths = [Answer(str(count), True) for count in Circuit.read(design).failures(bench.arguments.depth)]
        for method in METHODS:
            yield from unroll(bench, design, method, truths)
        for peer in bench.peers("approxmc"):
            yield from restart(bench, design, peer, truths)

    return bench.each(bench.files() if bench.arguments.files else sorted(DESIGNS.glob("*.aag")), run)


def seconds(runs: list[Record]) -> float:
    return sum(run.wall for run in runs)


def gain(tools: dict[str, list[Record]], tool: str) -> float | None:
    if "ApproxMC" not in tools or not all(run.answered for run in tools[tool]):
        return None
    return ratio(seconds(tools["ApproxMC"]), seconds(tools[tool]))


def summarise(records: list[Record], report: Report) -> None:
    designs = {name: by_tool(runs) for name, runs in by_subject(records).items()}
    for name, tools in designs.items():
        report.target(f"{name}: speed-up of auto on ApproxMC", gain(tools, "auto"), "at least", 10)
    for method in METHODS:
        gains = [factor for tools in designs.values() if (factor := gain(tools, method))]
        whole = geometric_mean(gains) if len(gains) == len(designs) else None
        report.figure(f"{method}: speed-up on ApproxMC, over all designs", whole)
    for method in METHODS:
        share = share_right(by_tool(records)[method])
        report.target(f"{method}: share of counts right", share, "at least", 1 if method == "exact" else 0.85)
    report.table(
        f"All depths from 0 to {max(record.step for record in records)}",
        ["design", "tool", "wall s", "CPU s", "speed-up", "depths answered", "exactly", "share right"],
        [
            [
                name,
                tool,
                seconds(runs),
                sum(run.cpu for run in runs),
                gain(tools, tool),
                sum(run.answered for run in runs),
                sum(run.exact for run in runs),
                share_right(runs),
            ]
            for name, tools in designs.items()
            for tool, runs in tools.items()
        ],
    )


BENCHMARKS = [
    Benchmark("checker", "Model checking", measure, summarise, {"jobs": 1, "timeout": 20.0, "depth": 30})
]
