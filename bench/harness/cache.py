"""Results kept in the output folder, so that a run can be resumed and an unchanged program runs once."""

import hashlib
import json
import os
import tempfile
from collections.abc import Callable, Iterable, Sequence
from dataclasses import asdict
from functools import cache
from pathlib import Path

from .record import Record

FORMAT = 1


@cache
def digest_at(path: Path, modified: int, size: int) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()


def digest(path: Path) -> str:
    status = path.stat()
    return digest_at(path, status.st_mtime_ns, status.st_size)


def key_of(question: Sequence[object]) -> str:
    """A path stands for its content, so a program that was rebuilt is another program."""
    parts = [digest(part) if isinstance(part, Path) else part for part in question]
    return hashlib.sha256(json.dumps([FORMAT, *parts]).encode()).hexdigest()


class Cache:
    def __init__(self, folder: Path, only: Sequence[str] | None, again: Sequence[str]) -> None:
        self.folder, self.only, self.again = folder, only, again

    def recall(
        self, contestant: str, question: Sequence[object], run: Callable[[], Iterable[Record]]
    ) -> list[Record]:
        """`question` has all that the result depends on. If not kept nor wanted, it has no records."""
        key = key_of(question)
        entry = self.folder / contestant / f"{key}.json"
        if entry.exists() and contestant not in self.again:
            return [Record(**fields) for fields in json.loads(entry.read_text())]
        if self.only is not None and contestant not in [*self.only, *self.again]:
            return []
        records = list(run())
        if key_of(question) == key:
            entry.parent.mkdir(parents=True, exist_ok=True)
            with tempfile.NamedTemporaryFile("w", dir=entry.parent, delete=False) as draft:
                json.dump([asdict(record) for record in records], draft)
                draft.flush()
                os.fsync(draft.fileno())
            os.replace(draft.name, entry)
        return records
