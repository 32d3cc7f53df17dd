"""An exact count after one edit, beside that of a new session with the same edit."""

import json
import random
import tempfile
from collections.abc import Iterator
from pathlib import Path

from ..harness.bench import Bench, Benchmark, load_line
from ..harness.figures import geometric_mean, median
from ..harness.formula import Formula
from ..harness.record import Record, by_subject, by_tool
from ..harness.report import Report
from ..harness.served import Timed, served

FILES = ["corpus/cnf/*", "corpus/weighted/*", "corpus/fm/*/*.dimacs*", "hard/*/*.cnf*", "hard/*/*.dimacs"]
LEAST_SECONDS, MOST_SECONDS = 0.02, 1.0
PATIENCE = 120
TARGETS = {"add": 20, "remove": 6, "project": 4}
EDITS = {
    "add": "adding a clause",
    "remove": "removing one of the file's own",
    "project": "a variable leaves the projection",
}


def cold_seconds(bench: Bench, file: Path) -> float | None:
    with served(bench.recount("exact", method="exact"), PATIENCE) as server:
        if not server.ask(load_line(file)).reply["ok"]:
            return None
        timed = server.ask(f"count timeout={2 * MOST_SECONDS}")
    return timed.cpu if timed.reply.get("exact") else None


def select(bench: Bench) -> list[Path]:
    """The times are kept, so that later runs and other builds work on the same files."""
    cache: Path = bench.arguments.output / "reedit-files.json"
    seconds: dict[str, float | None] = json.loads(cache.read_text()) if cache.exists() else {}
    files = bench.files(*FILES)
    for file in files:
        if bench.subject(file) not in seconds:
            seconds[bench.subject(file)] = cold_seconds(bench, file)
    cache.parent.mkdir(parents=True, exist_ok=True)
    cache.write_text(json.dumps(seconds, indent=1) + "\n")
    return [file for file in files if LEAST_SECONDS <= (seconds[bench.subject(file)] or 0) <= MOST_SECONDS]


def as_loaded(bench: Bench, file: Path) -> Formula:
    with tempfile.TemporaryDirectory(dir=bench.scratch) as folder:
        with served(bench.recount("save"), PATIENCE) as server:
            server.require(load_line(file))
            server.require(f"save {json.dumps(f'{folder}/saved.cnf', ensure_ascii=False)}")
        return Formula.read(Path(folder, "saved.cnf"))


def edits(formula: Formula, dice: random.Random) -> Iterator[tuple[str, str]]:
    shown = list(range(1, formula.variables + 1)) if formula.projection is None else formula.projection
    if len(shown) >= 3:
        yield "add", " ".join(str(dice.choice((1, -1)) * variable) for variable in dice.sample(shown, 3))
        hidden = dice.choice(shown)
        yield "project", " ".join(str(variable) for variable in shown if variable != hidden)
    if clauses := [clause for clause in formula.clauses if not clause.startswith("x")]:
        yield "remove", dice.choice(clauses)


def count_after(bench: Bench, file: Path, edit: str, warm: bool) -> Timed:
    with served(bench.recount("exact", method="exact", timeout=bench.arguments.timeout), PATIENCE) as server:
        server.require(load_line(file))
        if warm:
            server.require("count")
        server.require(edit)
        return server.ask("count")


def measure_file(bench: Bench, file: Path) -> Iterator[Record]:
    formula, dice = as_loaded(bench, file), random.Random(bench.subject(file))
    for step in range(bench.arguments.rounds):
        for command, words in edits(formula, dice):
            new, warm = (count_after(bench, file, f"{command} {words}", warm) for warm in (False, True))
            record = warm.record(bench.subject(file), command, step)
            record.reference = new.reply["count"] if new.reply.get("exact") else None
            record.reference_exact = True
            record.figures["new"] = new.cpu
            yield record


def measure(bench: Bench) -> list[Record]:
    return bench.each(select(bench), lambda file: measure_file(bench, file))


def differs(run: Record) -> bool:
    """A weighted count has at most 17 digits, and may be off by rounding."""
    if not run.checkable or run.count == run.reference:
        return False
    whole = all(str(count).isdigit() and len(str(count)) > 17 for count in (run.count, run.reference))
    return whole or run.error > 1e-11


def gain(runs: list[Record]) -> float | None:
    """A count that was stopped enters with the time that it had, unless both were."""
    return geometric_mean(run.figures["new"] / run.cpu for run in runs if run.answered or run.reference)


def summarise(records: list[Record], report: Report) -> None:
    for command, what in EDITS.items():
        gained = gain(by_tool(records)[command])
        report.target(f"speed-up on a new session after {what}", gained, "at least", TARGETS[command])
    report.target("counts that differ from the new session's", sum(map(differs, records)), "at most", 0)
    report.figure("counts compared", sum(run.checkable for run in records))
    report.figure("stopped after the edit only", sum(bool(run.reference) > run.answered for run in records))
    report.figure("files", len(by_subject(records)))
    report.table(
        "Speed-up on each file",
        ["file", "new session, CPU s", *EDITS, "differing"],
        [
            [
                subject,
                median(run.figures["new"] for run in runs),
                *(gain(by_tool(runs)[command]) for command in EDITS),
                sum(map(differs, runs)),
            ]
            for subject, runs in by_subject(records).items()
        ],
    )


BENCHMARKS = [
    Benchmark(
        "reedit",
        "An exact count after one edit",
        measure,
        summarise,
        {"jobs": 1, "timeout": 10.0, "rounds": 3},
    )
]
