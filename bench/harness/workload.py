"""Protocol scripts of edits and counts, each with a known answer for every count."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from .bench import Bench, exchanged, load_line
from .formula import Formula
from .record import Answer, Record
from .tools import Recount


@dataclass(frozen=True)
class Workload:
    name: str
    file: Path
    lines: list[str]  # those after the `load`
    answers: list[Answer]

    @staticmethod
    def read(script: Path, shared: Path) -> "Workload":
        load, *lines = (line for line in script.read_text("utf-8").splitlines() if line and line[0] != "#")
        known = (line.split() for line in script.with_suffix(".answers").read_text().splitlines())
        answers = [Answer(count, kind == "exact") for kind, count in known]
        return Workload(script.stem, shared / load.removeprefix("load "), lines, answers)

    def play(self, bench: Bench, tool: Recount) -> Iterator[Record]:
        """A record for each count, whose time includes the edits since the count before."""
        step, edits = 0, 0.0
        for exchange in bench.converse(tool, [load_line(self.file), *self.lines]):
            if not exchange.request.startswith("count"):
                edits += exchange.wall
                continue
            record = exchanged(self.name, tool.name, exchange).against(self.answers[step])
            record.step, record.wall = step, record.wall + edits
            yield record
            step, edits = step + 1, 0.0

    def formulas(self) -> Iterator[Formula]:
        """What a counter that is started anew must be given for each count."""
        scopes = [Formula.read(self.file)]
        for line in self.lines:
            match line.split():
                case ["add", *literals]:
                    scopes[-1] = scopes[-1].with_clauses([" ".join([*literals, "0"])])
                case ["push"]:
                    scopes.append(scopes[-1])
                case ["pop"]:
                    scopes.pop()
                case ["count", *literals]:
                    yield scopes[-1].with_clauses(f"{literal} 0" for literal in literals)
                case _:
                    raise SystemExit(f"bench: {self.name}: cannot give a peer the line: {line}")


def workloads(bench: Bench, *patterns: str) -> list[Workload]:
    return [Workload.read(file, bench.shared) for file in bench.files(*patterns) if file.suffix == ".recount"]
