"""`recount smt` beside Z3: files with a known status, and designs through yosys-smtbmc."""

import os
import re
import shlex
import shutil
import subprocess
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from ..harness.bench import Bench, Benchmark, interleave, usage
from ..harness.process import Command
from ..harness.record import Record, answered, by_subject, by_tool
from ..harness.report import Report

DESIGNS = Path(__file__).resolve().parents[2] / "examples/designs"


def solvers(bench: Bench) -> dict[str, Command]:
    z3 = shutil.which("z3")
    return {"recount": [bench.arguments.recount, "smt"], **({"Z3": [z3]} if z3 else {})}


def decide(bench: Bench, file: Path) -> Iterator[Record]:
    statuses = re.findall(r":status\s+(\w+)", file.read_text(encoding="utf-8"))
    for name, command in solvers(bench).items():
        outcome = bench.runner.run([*command, file], bench.arguments.timeout)
        answers = re.findall(r"^(sat|unsat|unknown)$", outcome.output, re.M)
        refused = "(error" in outcome.output
        record = usage(bench.subject(file), name, outcome)
        record.answered = not refused and len(answers) == len(statuses) and "unknown" not in answers
        wrong = not refused and any({*pair} == {"sat", "unsat"} for pair in zip(answers, statuses))
        record.figures = {"refused": refused, "wrong": wrong}
        yield record


def measure_files(bench: Bench) -> list[Record]:
    return bench.each(bench.files("formats/smt2/*.smt2"), partial(decide, bench))


def summarise_files(records: list[Record], report: Report) -> None:
    for name, runs in by_tool(records).items():
        for key, what in [("refused", "files with an error"), ("wrong", "answers against the status")]:
            found = sum(run.figures[key] for run in runs)
            if name == "recount":
                report.target(f"{name}: {what}", found, "at most", 0)
            else:
                report.figure(f"{name}: {what}", found)
        report.figure(f"{name}: files decided", len(answered(runs)), f"of {len(runs)}")
    rows = [[run.subject, run.tool, run.note] for run in records if not run.answered]
    report.table("Not decided", ["file", "solver", "why"], rows)


def check(bench: Bench, design: Path, name: str) -> Record:
    """yosys-smtbmc starts whatever is called z3."""
    folder = bench.generated(name)
    folder.mkdir(exist_ok=True)
    (folder / "z3").write_text(f'#!/bin/sh\nexec {shlex.join(map(str, solvers(bench)[name]))} "$@"\n')
    (folder / "z3").chmod(0o755)
    model = folder / f"{design.stem}.smt2"
    subprocess.run(["yosys", "-q", "-f", "verilog -formal", "-p", "prep -auto-top", "-b", "smt2", "-o", model,
                    design], check=True)
    path = f"PATH={folder}{os.pathsep}{os.environ['PATH']}"
    flags = ["-s", "z3", "--unroll", "--noprogress", "-t", str(bench.arguments.depth)]
    outcome = bench.runner.run(["env", path, "yosys-smtbmc", *flags, model], bench.arguments.timeout)
    verdict, steps = re.search(r"Status: (\w+)", outcome.output), re.findall(r"step (\d+)", outcome.output)
    record = usage(design.stem, name, outcome)
    if verdict and steps:
        record.answered, record.note = True, f"{verdict[1]} at step {steps[-1]}"
    return record


def measure_designs(bench: Bench) -> list[Record]:
    designs = bench.files() if bench.arguments.files else sorted(DESIGNS.rglob("*.v"))
    return bench.each(designs, lambda design: interleave([partial(check, bench, design, name)
                                                          for name in solvers(bench)]))


def summarise_designs(records: list[Record], report: Report) -> None:
    for design, (ours, *others) in by_subject(records).items():
        beside = "".join(f"; {other.tool}: {other.cpu:.2f}, {other.note}" for other in others)
        report.figure(f"{design}: CPU seconds, with yosys-smtbmc's own", ours.cpu, ours.note + beside)


BENCHMARKS = [
    Benchmark("solver", "SMT-LIB files with a known status", measure_files, summarise_files,
              {"jobs": 1, "timeout": 5.0}),
    Benchmark("smtbmc", "Bounded model checking through yosys-smtbmc", measure_designs, summarise_designs,
              {"timeout": 120.0, "depth": 20}),
]
