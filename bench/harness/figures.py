"""Averages that are None when there is nothing to average, so that a partial run still gets a report."""

import statistics
from collections.abc import Iterable

from .record import Record, pairs


def mean(values: Iterable[float]) -> float | None:
    """Of booleans, the share that is true."""
    listed = [float(value) for value in values]
    return statistics.fmean(listed) if listed else None


def median(values: Iterable[float]) -> float | None:
    listed = list(values)
    return statistics.median(listed) if listed else None


def geometric_mean(values: Iterable[float]) -> float | None:
    listed = list(values)
    return statistics.geometric_mean(listed) if listed else None


def ratio(top: float | None, bottom: float | None) -> float | None:
    return top / bottom if top is not None and bottom else None


def speedup(ours: Iterable[Record], theirs: Iterable[Record]) -> float | None:
    """By wall time and the geometric mean, over the subjects that both answered."""
    return geometric_mean(other.wall / record.wall for record, other in pairs(ours, theirs))


def mean_error(records: Iterable[Record]) -> float | None:
    return mean(record.error for record in records if record.checkable and record.reference_exact)


def share_right(records: Iterable[Record]) -> float | None:
    """Of the questions with a known answer. One that was not answered counts as missed."""
    return mean(record.right for record in records if record.reference is not None)


def share_missed(records: Iterable[Record]) -> float | None:
    right = share_right(records)
    return None if right is None else 1 - right


def mean_figure(records: Iterable[Record], name: str) -> float | None:
    return mean(record.figures[name] for record in records if record.answered and name in record.figures)
