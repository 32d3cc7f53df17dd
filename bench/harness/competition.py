"""The parts of the competition's files, by their names, as in mc2022_track1_048.cnf.gz."""

import re
from collections.abc import Iterable

from .record import Record

NAME = re.compile(r"_track(\d+)_(\d+)\.")
HALVES = ["tuning half", "other half"]


def track_of(subject: str) -> str | None:
    found = NAME.search(subject)
    return f"track {found[1]}" if found else None


def half_of(subject: str) -> str | None:
    found = NAME.search(subject)
    return HALVES[int(found[2]) % 8 != 0] if found else None


def within(part: str, records: Iterable[Record]) -> list[Record]:
    """`part` is a folder, a track or a half."""
    return [
        record
        for record in records
        if part in (record.subject.partition("/")[0], track_of(record.subject), half_of(record.subject))
    ]
