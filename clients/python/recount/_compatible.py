"""Counter and Sampler, with the calls and results of pyapproxmc and pyunigen. Both can be asked again."""

import operator
from collections.abc import Iterable, Iterator
from typing import Any, cast

from ._errors import UnsatisfiableError
from ._session import Session

# Clauses are kept back until a query or until there are this many, which saves a round trip for each.
PENDING_CLAUSES = 100_000

# As in the server's limits. It is checked here so that the error comes from the call that caused it.
LARGEST_VARIABLE = 1 << 26

# The originals' cell counts fit a C int, and callers hand them to "%d" and to NumPy.
CELL_BITS = 31

INTEGER_FORMATS = {"b", "h", "i", "l", "q"}


def _zero_ended(flat: Iterable[int]) -> Iterator[list[int]]:
    clause: list[int] = []
    for literal in flat:
        if literal:
            clause.append(literal)
        else:
            yield clause
            clause = []
    if clause:
        raise ValueError("the last clause does not end with a zero")


def _rounded(count: int, bits: int) -> int:
    dropped = count.bit_length() - bits
    return count if dropped <= 0 else ((count >> (dropped - 1)) + 1) >> 1 << dropped


class _Formula:
    _rounds_cells = False

    def __init__(self, verbosity: int, **options: object) -> None:
        if verbosity < 0:
            raise ValueError("verbosity cannot be negative")
        self._session = Session(**options)  # type: ignore[arg-type]
        self._pending: list[list[int]] = []
        self._variables = 0
        self._projection: list[int] | None = None

    def add_clause(self, clause: Iterable[int]) -> None:
        literals = list(map(operator.index, clause))
        largest = max([0, *(abs(literal) for literal in literals)])
        if 0 in literals or largest > LARGEST_VARIABLE:
            raise ValueError(f"a literal is a non-zero integer of at most {LARGEST_VARIABLE}, with its sign")
        self._variables = max(self._variables, largest)
        self._pending.append(literals)
        if len(self._pending) >= PENDING_CLAUSES:
            self._flush()

    def add_clauses(self, clauses: Iterable[Iterable[int]] | Iterable[int]) -> None:
        """Takes clauses, or a flat array of integers in which each clause ends with 0."""
        try:
            flat = memoryview(cast(Any, clauses))
        except TypeError:
            listed = cast(Iterable[Iterable[int]], clauses)
        else:
            if flat.ndim != 1 or flat.format not in INTEGER_FORMATS:
                raise ValueError("an array of clauses has one dimension and a signed integer format")
            listed = list(_zero_ended(flat.tolist()))
        for clause in listed:
            self.add_clause(clause)

    def close(self) -> None:
        """Ends the server now, not when this object is collected."""
        self._session.close()

    def _flush(self) -> None:
        self._session.add_clauses(self._pending)
        self._pending = []

    def _prepare(self, variables: Iterable[int] | None) -> None:
        projection = None if variables is None else list(dict.fromkeys(map(operator.index, variables)))
        for variable in projection or ():
            if not 1 <= variable <= self._variables:
                raise ValueError(f"{variable} is not among the formula's {self._variables} variables")
        self._flush()
        self._session.project(projection)
        self._projection = projection

    def _count(self) -> tuple[int, int]:
        count = int(self._session.count())
        if self._rounds_cells:
            count = _rounded(count, CELL_BITS)
        doublings = max(0, (count & -count).bit_length() - 1)
        return count >> doublings, doublings


class Counter(_Formula):
    def __init__(self, verbosity: int = 0, seed: int = 1, epsilon: float = 0.8, delta: float = 0.2) -> None:
        super().__init__(verbosity, seed=seed, epsilon=epsilon, delta=delta)

    def count(self, projection: Iterable[int] | None = None) -> tuple[int, int]:
        """(cells, hashes), for cells * 2**hashes solutions. Signs in `projection` are ignored."""
        self._prepare(None if projection is None else map(abs, projection))
        return self._count()


class Sampler(_Formula):
    def __init__(
        self,
        verbosity: int = 0,
        seed: int = 1,
        epsilon: float = 0.8,
        delta: float = 0.2,
        kappa: float = 0.638,
        multisample: bool = False,
    ) -> None:
        super().__init__(
            verbosity, seed=seed, epsilon=epsilon, delta=delta, kappa=kappa, multisample=bool(multisample)
        )

    def sample(
        self,
        num: int = 5,
        sampling_set: Iterable[int] | None = None,
        cell_hash_count: tuple[int, int] | None = None,
    ) -> tuple[int, int, list[list[int]]]:
        """(cells, hashes, samples). A given `cell_hash_count` is handed back, and otherwise unused."""
        self._prepare(sampling_set)
        cells, hashes = cell_hash_count or self._count()
        try:
            samples = cast(list[list[int]], self._session.sample(num).models) if num else []
        except UnsatisfiableError:
            samples = []
        if self._projection:
            places = {variable: place for place, variable in enumerate(self._projection)}
            for sample in samples:
                sample.sort(key=lambda literal: places[abs(literal)])
        return cells, hashes, samples
