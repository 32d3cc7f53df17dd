"""What a benchmark is, and the services that it gets."""

import argparse
import csv
import json
import signal
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import TypeVar

from .cache import Cache
from .formula import Formula
from .process import Exchange, Outcome, Runner
from .record import Answer, Record
from .report import Report
from .tools import PEERS, Counter, Peer, Recount, note_reply

Item = TypeVar("Item")
Trial = Callable[[], Record]

# A run this short is repeated, as one reading would be mostly noise.
SHORT_SECONDS = 0.1
REPEATS = 5
SCRIPT_SECONDS = 1200


@dataclass(frozen=True)
class Benchmark:
    name: str
    title: str
    measure: Callable[["Bench"], list[Record]]
    summarise: Callable[[list[Record], Report], None]
    # The flags that it takes beyond the common ones, with their defaults: see FLAGS in __main__.py.
    flags: dict[str, object]
    # The names for --only and --again, if it keeps results in the cache.
    contestants: Sequence[str] = ()


def usage(subject: str, tool: str, outcome: Outcome) -> Record:
    record = Record(subject, tool, wall=outcome.wall, cpu=outcome.cpu, memory=outcome.memory)
    if outcome.status == -signal.SIGKILL:
        record.note = "timeout"
    elif outcome.status != 0:
        record.note = f"status {outcome.status} {outcome.errors.strip()[-200:]}"
    return record


def exchanged(subject: str, tool: str, exchange: Exchange) -> Record:
    record = Record(subject, tool, wall=exchange.wall, memory=exchange.memory)
    return note_reply(record, json.loads(exchange.reply))


def interleave(trials: Sequence[Trial]) -> list[Record]:
    """Runs the trials in turn, and the short ones several times over. Keeps the median run of each."""
    runs = [[trial()] for trial in trials]
    for _ in range(REPEATS - 1):
        for trial, earlier in zip(trials, runs):
            if earlier[0].answered and earlier[0].wall < SHORT_SECONDS:
                earlier.append(trial())
    return [sorted(repeats, key=lambda record: record.wall)[len(repeats) // 2] for repeats in runs]


def load_line(path: Path) -> str:
    return f"load {json.dumps(str(path), ensure_ascii=False)}"


class Bench:
    def __init__(self, arguments: argparse.Namespace, scratch: Path) -> None:
        self.arguments = arguments
        self.scratch = scratch
        self.runner = Runner(scratch)
        only, again = (getattr(arguments, flag, None) for flag in ("only", "again"))
        self.cache = Cache(arguments.output / "cache", only, again or [])

    @property
    def shared(self) -> Path:
        if not self.arguments.shared:
            raise SystemExit("bench: name the folder of benchmark files with --shared or RECOUNT_SHARED")
        return Path(self.arguments.shared)

    @cached_property
    def answers(self) -> dict[Path, Answer]:
        known = ((file, row) for file, row in self.rows("corpus").items() if row["kind"] != "-")
        return {file: Answer(row["answer"], row["kind"] == "exact") for file, row in known}

    def rows(self, folder: str) -> dict[Path, dict[str, str]]:
        """Of the answers.tsv in a shared folder, by file."""
        if not self.arguments.shared:
            return {}
        with (self.shared / folder / "answers.tsv").open(encoding="utf-8") as table:
            rows = csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE)
            return {(self.shared / folder / row["file"]).resolve(): row for row in rows}

    def files(self, *patterns: str) -> list[Path]:
        """The files and folders on the command line, or else what the patterns match in the shared folder."""
        if self.arguments.files:
            found = [file for path in self.arguments.files for file in sorted(path.rglob("*")) or [path]]
        else:
            found = [file for pattern in patterns for file in self.matching(pattern)]
        return [file.resolve() for file in found if file.is_file()]

    def matching(self, pattern: str) -> list[Path]:
        if found := sorted(self.shared.glob(pattern)):
            return found
        raise SystemExit(f"bench: nothing in {self.shared} matches {pattern}")

    def subject(self, file: Path) -> str:
        """A name for reports, which says nothing of the machine."""
        return f"{file.parent.name}/{file.name}"

    def recount(self, name: str, **options: object) -> Recount:
        return Recount(name, self.arguments.recount, options)

    def peers(self, *keys: str) -> list[Peer]:
        """Those of the named peers whose path was given."""
        return [Peer(PEERS[key], path) for key in keys if (path := getattr(self.arguments, key))]

    def generated(self, name: str) -> Path:
        """Where to put a file that a benchmark makes up."""
        (self.scratch / "generated").mkdir(exist_ok=True)
        return self.scratch / "generated" / name

    @contextmanager
    def written(self, formula: Formula) -> Iterator[Path]:
        with tempfile.TemporaryDirectory(dir=self.scratch) as folder:
            yield formula.write(Path(folder, "formula.cnf"))

    def count(self, tool: Counter, file: Path, seconds: float, copy: Path | None = None) -> Record:
        """One cold count of a file. A peer reads the clean copy instead, if there is one."""
        outcome = self.runner.run(tool.count(copy if copy and isinstance(tool, Peer) else file), seconds)
        record = usage(self.subject(file), tool.name, outcome)
        tool.read_count(record, outcome)
        return record.against(self.answers.get(file))

    def count_within(self, tool: Counter, file: Path, seconds: float) -> Record:
        """The same under a limit on CPU time, and without a known answer."""
        outcome = self.runner.spend(tool.count(file), seconds)
        record = usage(self.subject(file), tool.name, outcome)
        tool.read_count(record, outcome)
        if record.cpu > seconds:
            record.answered, record.note = False, "timeout"
        return record

    def count_once(self, tool: Counter, file: Path, clean: bool = False) -> list[Record]:
        """The same within --seconds, through the cache. With `clean`, the tool reads a copy."""
        seconds, subject = self.arguments.seconds, self.subject(file)

        def run() -> Iterator[Record]:
            with self.written(Formula.read(file)) if clean else nullcontext(file) as copy:
                yield replace(self.count_within(tool, copy, seconds), subject=subject)

        return self.cache.recall(tool.name, [*tool.count(file), subject, seconds, clean], run)

    def converse(self, tool: Recount, lines: Sequence[str]) -> list[Exchange]:
        """Sends a script over the pipe. Any line that is refused ends the benchmark."""
        settings = [f"set {key} {value}" for key, value in tool.settings().items()]
        exchanges = self.runner.converse([tool.path, "serve"], [*settings, *lines], SCRIPT_SECONDS)
        for exchange in exchanges:
            if '"ok":true' not in exchange.reply:
                raise SystemExit(f"bench: {exchange.request[:200]}: {exchange.reply}")
        return exchanges[len(settings) :]

    def each(self, items: Iterable[Item], work: Callable[[Item], Iterable[Record]]) -> list[Record]:
        """Works through the items, --jobs at a time, and keeps their order."""
        listed = list(items)
        records: list[Record] = []
        pool = ThreadPoolExecutor(getattr(self.arguments, "jobs", 1))
        try:
            for done, batch in enumerate(pool.map(lambda item: list(work(item)), listed), 1):
                records += batch
                if sys.stderr.isatty():
                    print(f"{done} of {len(listed)}", end="\r", file=sys.stderr)
        finally:
            pool.shutdown(cancel_futures=True)
        return records

    def over_seeds(self, tools: Sequence[Recount], files: Sequence[Path]) -> list[Record]:
        """A cold count of each file by each configuration, with each of the seeds 1 to --seeds."""

        def count(case: tuple[Path, int]) -> Iterator[Record]:
            file, seed = case
            for tool in tools:
                seeded = self.recount(tool.name, **tool.options, seed=seed)
                record = self.count(seeded, file, self.arguments.timeout)
                record.step = seed
                yield record

        return self.each([(file, seed + 1) for file in files for seed in range(self.arguments.seeds)], count)
