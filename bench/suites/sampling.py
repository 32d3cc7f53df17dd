"""Samplers: their speed beside UniGen, and how close they come to uniform."""

import collections
import json
import math
import random
import statistics
from collections.abc import Iterable, Iterator
from functools import partial
from pathlib import Path

from ..harness.bench import Bench, Benchmark, interleave, load_line, usage
from ..harness.figures import speedup
from ..harness.formula import Formula
from ..harness.process import Command
from ..harness.record import Record, answered, by_tool
from ..harness.report import Report
from ..harness.tools import sample_lines
from .cold import every_run

FILES = [
    "blasted_case110",
    "s953a_3_2",
    "77.sk_3_44",
    "blasted_case35",
    "blasted_case121",
    "blasted_case54",
    "s526_7_4",
    "s820a_7_4",
    "s444_15_7",
    "UserServiceImpl.sk_8_32",
]
SIGNIFICANCE = 0.001
BATCH = 50000


def measure_speed(bench: Bench) -> list[Record]:
    wanted, multisample = bench.arguments.samples, bench.arguments.multisample

    def draw(file: Path, name: str, command: Command) -> Record:
        outcome = bench.runner.run(command, bench.arguments.timeout)
        record = usage(bench.subject(file), name, outcome)
        record.answered = outcome.status == 0 and len(sample_lines(outcome)) >= wanted
        return record

    def contest(file: Path) -> list[Record]:
        commands = {
            method: bench.recount(method, method=method, multisample=multisample).sample(file, wanted)
            for method in ("hash", "auto")
        }
        with bench.written(Formula.read(file)) as copy:
            commands |= {
                peer.name: peer.sample(copy, wanted, multisample == "on") for peer in bench.peers("unigen")
            }
            return interleave([partial(draw, file, name, command) for name, command in commands.items()])

    return bench.each(bench.files(*(f"corpus/cnf/{name}.cnf" for name in FILES)), contest)


def summarise_speed(records: list[Record], report: Report) -> None:
    tools = by_tool(records)
    for name, runs in tools.items():
        report.figure(f"{name}: files finished", f"{len(answered(runs))} of {len(runs)}")
    for method, factor in (("hash", 3), ("auto", 20)):
        report.target(
            f"{method}: speed-up on UniGen", speedup(tools[method], tools["UniGen"]), "at least", factor
        )
    every_run(records, report)


def chi_square_tail(statistic: float, freedom: int) -> float:
    """Wilson and Hilferty's approximation, which is very close with hundreds of degrees of freedom."""
    spread = 2 / (9 * freedom)
    return statistics.NormalDist().cdf((1 - spread - (statistic / freedom) ** (1 / 3)) / math.sqrt(spread))


def fit(frequencies: Iterable[int], solutions: int) -> dict[str, float]:
    """How the frequencies of the solutions that were seen compare with the uniform distribution."""
    seen = list(frequencies)
    total = sum(seen)
    statistic = solutions * sum(times * times for times in seen) / total - total
    return {
        "samples": total,
        "distinct": len(seen),
        "chi_square": statistic,
        "p": chi_square_tail(statistic, solutions - 1),
        "divergence": sum(times / total * math.log2(times / total * solutions) for times in seen),
    }


def strays(bench: Bench, file: Path, samples: list[str]) -> int:
    """How many samples are no solutions. recount proposes a full model for each, which is checked here."""
    clauses = Formula.read(file).literals()
    requests = [f"solve {sample.removesuffix(' 0')}" for sample in samples]
    replies = bench.converse(bench.recount("auto"), [load_line(file), *requests])[1:]
    models = (set(json.loads(exchange.reply).get("model") or ()) for exchange in replies)
    return sum(
        not model.issuperset(map(int, sample.split()[:-1])) or any(map(model.isdisjoint, clauses))
        for sample, model in zip(samples, models)
    )


def measure_uniformity(bench: Bench) -> list[Record]:
    file, wanted = bench.files("corpus/cnf/blasted_case110.cnf")[0], bench.arguments.samples
    if file not in bench.answers:
        raise SystemExit(f"bench: the count of {file} is not known")
    solutions = int(bench.answers[file].count)
    seen: dict[str, list[collections.Counter[str]]] = {"hash": [], "exact": []}

    def draw(batch: tuple[str, int]) -> Iterator[Record]:
        method, start = batch
        tool = bench.recount(method, method=method, seed=1 + start // BATCH)
        outcome = bench.runner.run(tool.sample(file, min(BATCH, wanted - start)), bench.arguments.timeout)
        if outcome.status != 0:
            raise SystemExit(f"bench: sampling with {method} failed or timed out. {outcome.errors}")
        seen[method].append(collections.Counter(sample_lines(outcome)))
        yield usage(bench.subject(file), method, outcome)

    batches = by_tool(
        bench.each([(method, start) for method in seen for start in range(0, wanted, BATCH)], draw)
    )
    ideal = collections.Counter(random.Random(1).choices(range(solutions), k=wanted))
    records = [Record(bench.subject(file), "ideal", figures=fit(ideal.values(), solutions))]
    for method, parts in seen.items():
        tally = sum(parts, collections.Counter[str]())
        figures = fit(tally.values(), solutions) | {"strays": strays(bench, file, list(tally))}
        records.append(
            Record(
                bench.subject(file),
                method,
                answered=True,
                figures=figures,
                wall=sum(batch.wall for batch in batches[method]),
            )
        )
    return records


def summarise_uniformity(records: list[Record], report: Report) -> None:
    ideal, *samplers = records
    for run in samplers:
        report.target(f"{run.tool}: samples that are no solutions", run.figures["strays"], "at most", 0)
        report.target(f"{run.tool}: p of the chi-square test", run.figures["p"], "at least", SIGNIFICANCE)
        report.figure(
            f"{run.tool}: KL divergence in bits",
            run.figures["divergence"],
            f"an ideal sampler: {ideal.figures['divergence']:.3g}",
        )
    columns = ["samples", "distinct", "chi_square", "p", "divergence"]
    report.table(
        "Each sampler",
        ["sampler", *columns, "seconds"],
        [[run.tool, *(run.figures[name] for name in columns), run.wall or None] for run in records],
    )


BENCHMARKS = [
    Benchmark(
        "sampling",
        "The speed of sampling",
        measure_speed,
        summarise_speed,
        {"jobs": 1, "timeout": 60.0, "samples": 500, "multisample": "off"},
    ),
    Benchmark(
        "uniformity",
        "How uniform the samples are",
        measure_uniformity,
        summarise_uniformity,
        {"jobs": 1, "timeout": 600.0, "samples": 400000},
    ),
]
