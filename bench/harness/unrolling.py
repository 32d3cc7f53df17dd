"""The ways to count a circuit at each depth. Each gives a record for each depth that it reaches within a
limit on CPU time for all depths together, and an unanswered one where it stopped."""

import json
import re
import shutil
import tempfile
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path

from . import states
from .bench import Bench, usage
from .circuit import Circuit
from .record import Record
from .tools import Counter, Recount, note_reply

STATE_WORK = 25_000_000  # about ten seconds


def client(bench: Bench) -> Path:
    path: Path = bench.arguments.recount.with_name("aigcount")
    if not path.exists():
        raise SystemExit(f"bench: {path} is missing; build the target aigcount")
    return path


def session(bench: Bench, tool: Recount, circuit: Path, depth: int, seconds: float) -> Iterator[Record]:
    """The time is that of client and server together. The last depth also pays for their ending."""
    options = [f"{key}={value}" for key, value in tool.settings().items()]
    flags = ["--recount", str(tool.path), "--depth", str(depth), "--output", "json"]
    outcome = bench.runner.spend([client(bench), *flags, circuit, *options], seconds)
    rows = [json.loads(line) for line in outcome.output.splitlines() if line.endswith("}")]
    spent = 0.0
    for step in range(depth + 1):
        if step == len(rows):
            record = usage(circuit.stem, tool.name, outcome)
            record.cpu -= spent
        else:
            row = rows[step]
            record = Record(
                circuit.stem, tool.name, wall=row["time"], cpu=row["cpu_time"], memory=outcome.memory
            )
            note_reply(record, {"ok": True, **row})
        if step == depth:
            record.cpu = max(record.cpu, outcome.cpu - spent)
        record.step = step
        spent += record.cpu
        if spent > seconds or "signal 9" in record.note:
            record.answered, record.note = False, "timeout"
        yield record
        if not record.answered:
            return


def restarts(bench: Bench, tool: Counter, circuit: Path, depth: int, seconds: float) -> Iterator[Record]:
    """Each depth is a DIMACS file, and nobody is charged for writing it."""
    for step, formula in enumerate(Circuit.read(circuit).formulas(depth)):
        with bench.written(formula) as file:
            record = bench.count_within(tool, file, seconds)
        record.subject, record.step = circuit.stem, step
        seconds -= record.cpu
        yield record
        if not record.answered:
            return


def explicit_states(circuit: Path, depth: int) -> Iterator[Record]:
    for step, count in enumerate(states.failures(Circuit.read(circuit), depth, STATE_WORK)):
        yield Record(circuit.stem, "states", step, answered=True, count=str(Decimal(count)), exact=True)


def bmc3(bench: Bench, abc: Path, circuit: Path, depth: int, seconds: float) -> Record:
    """One record for all depths. Its step is the first bad depth, or one past the last."""
    with tempfile.TemporaryDirectory(dir=bench.scratch) as folder:
        copy = shutil.copy(circuit, Path(folder, "circuit.aig"))  # ABC's commands cannot hold every name
        outcome = bench.runner.spend([abc, "-c", f'read "{copy}"; fold; bmc3 -F {depth + 1}'], seconds)
    record = usage(circuit.stem, "ABC", outcome)
    if found := re.search(r"was asserted in frame (\d+)|No output asserted in (\d+) frames", outcome.output):
        record.answered, record.step = True, int(found[1] or found[2])
    elif "Explored all reachable states" in outcome.output:
        record.answered, record.step = True, depth + 1
    return record
