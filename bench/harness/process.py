"""Runs programs under the stopwatches in measure.c and converse.c, so that no figure includes Python."""

import math
import mmap
import os
import subprocess
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

Command = Sequence[str | Path]

# A run that is limited by CPU time may wait this many times as long for a core.
WALL_PER_CPU = 20


@dataclass(frozen=True)
class Outcome:
    status: int  # negative for a signal
    wall: float
    cpu: float
    memory: int  # peak resident bytes
    output: str
    errors: str


@dataclass(frozen=True)
class Exchange:
    request: str
    reply: str
    wall: float
    memory: int  # resident bytes after the reply


class Runner:
    def __init__(self, scratch: Path) -> None:
        self.scratch = scratch
        for name in ("measure", "converse"):
            source = Path(__file__).with_name(f"{name}.c")
            compiler = os.environ.get("CC", "cc")
            subprocess.run([compiler, "-O2", "-D_GNU_SOURCE", source, "-o", scratch / name], check=True)

    def run(
        self, command: Command, seconds: float, text: str = "", memory: int = 0, cpu_limit: int = 0
    ) -> Outcome:
        """Runs in a folder of its own, as some peers leave files behind. `text` is standard input."""
        with tempfile.TemporaryDirectory(dir=self.scratch) as folder:
            given, output, errors, report = (Path(folder, name) for name in ("in", "out", "err", "report"))
            given.write_text(text, encoding="utf-8")
            with given.open() as stdin, output.open("w") as stdout, errors.open("w") as stderr:
                limits = [f"{seconds:f}", str(memory), str(cpu_limit)]
                measure: Command = [self.scratch / "measure", report, *limits, *command]
                subprocess.run(measure, stdin=stdin, stdout=stdout, stderr=stderr, cwd=folder)
            printed, complaints = (path.read_text("utf-8", "replace") for path in (output, errors))
            if not report.exists():
                raise SystemExit(f"bench: {complaints.strip()}")
            status, wall, cpu, kibibytes = report.read_text().split()
        return Outcome(int(status), float(wall), float(cpu), int(kibibytes) * 1024, printed, complaints)

    def spend(self, command: Command, seconds: float) -> Outcome:
        """Limits the CPU time, in whole seconds, so that a busy machine costs no answer."""
        whole = max(math.ceil(seconds), 1)
        return self.run(command, WALL_PER_CPU * whole, cpu_limit=whole)

    def converse(self, command: Command, requests: Sequence[str], seconds: float) -> list[Exchange]:
        """One timed round trip per request. Each request must get exactly one line back."""
        outcome = self.run([self.scratch / "converse", *command], seconds, "\n".join(requests) + "\n")
        if outcome.status != 0:
            raise SystemExit(f"bench: {command[0]} ended early or took over {seconds:g} s. {outcome.errors}")
        lines = (line.split(" ", 2) for line in outcome.output.split("\n"))
        return [
            Exchange(request, reply, float(wall), int(pages) * mmap.PAGESIZE)
            for request, (wall, pages, reply) in zip(requests, lines)
        ]
