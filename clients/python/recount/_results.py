"""Replies as typed values."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, TypeAlias

from ._words import Literal, Number, read_fraction, read_integer, read_literal, read_number

Reply: TypeAlias = dict[str, Any]
Model: TypeAlias = list[Literal]
Values: TypeAlias = dict[str, int]


def number_in(reply: Reply, key: str) -> Number | None:
    return None if reply.get(key) is None else read_number(reply[key])


def fraction_in(reply: Reply) -> Fraction | None:
    return read_fraction(reply["fraction"]) if "fraction" in reply else None


def model_of(words: list[Any]) -> Model:
    return [read_literal(word) for word in words] if words and isinstance(words[0], str) else words


def values_of(record: Reply) -> Values:
    return {name: value if isinstance(value, bool) else read_integer(value) for name, value in record.items()}


@dataclass(frozen=True)
class Edit:
    """The formula after an edit."""

    revision: int
    variables: int
    clauses: int


class Count:
    """A number of solutions, or their total weight. str() gives all its digits, however many."""

    def __init__(self, reply: Reply) -> None:
        self.reply = reply
        self.value: Number = read_number(reply["count"])
        self.exact: bool = reply["exact"]
        self.guaranteed: bool = reply["guaranteed"]
        self.method: str = reply["method"]
        self.epsilon: float = reply["epsilon"]
        self.delta: float = reply["delta"]
        self.log10: float | None = reply["log10"]
        self.revision: int = reply["revision"]
        self.stats: dict[str, float] = reply["stats"]

    @property
    def fraction(self) -> Fraction | None:
        """A weighted count without rounding, if it was found that way."""
        return fraction_in(self.reply)

    @property
    def lower(self) -> Number:
        return read_number(self.reply["lower"])

    @property
    def upper(self) -> Number:
        return read_number(self.reply["upper"])

    def __int__(self) -> int:
        return int(self.value)

    def __float__(self) -> float:
        return float(self.value)

    def __bool__(self) -> bool:
        return bool(self.value)

    def __eq__(self, other: object) -> bool:
        return self.value == (other.value if isinstance(other, Count) else other)

    def __hash__(self) -> int:
        return hash(self.value)

    def __str__(self) -> str:
        return str(self.reply["count"])

    def __repr__(self) -> str:
        return f"<Count {'exactly' if self.exact else 'about'} {self}>"


@dataclass(frozen=True)
class Marginal:
    """The solutions in which one variable is true. `never` and `always` are true only if certain."""

    variable: int
    name: str | None
    # Left out of repr(), which Python refuses for an integer of over 4,300 digits.
    count: Number = field(repr=False)
    share: float | None
    exact: bool
    never: bool
    always: bool
    fraction: Fraction | None = field(default=None, repr=False, compare=False)


@dataclass(frozen=True)
class Circuit:
    """A d-DNNF. `count` ignores weights, and `text` is None if it went to a file."""

    format: str
    variables: int
    nodes: int
    edges: int
    count: Number = field(repr=False)
    text: str | None = field(repr=False)


class Solution:
    """True if there is one. Otherwise `failed` has assumptions that cannot hold together."""

    def __init__(self, reply: Reply) -> None:
        self.satisfiable: bool = reply["satisfiable"]
        self.model: Model = model_of(reply.get("model", []))
        self.failed: Model = model_of(reply.get("failed", []))
        self.values: Values = values_of(reply.get("values", {}))

    def __bool__(self) -> bool:
        return self.satisfiable

    def __repr__(self) -> str:
        return f"<Solution {self.model}>" if self else f"<Solution none, failed {self.failed}>"


@dataclass(frozen=True)
class Constraint:
    """Something in force, as it was written. Its `number` holds until the next edit."""

    number: int
    kind: str
    text: str
    file: str | None = None
    line: int | None = None
    whole: bool = True

    def __str__(self) -> str:
        return self.text


def constraints_in(reply: Reply) -> list[Constraint]:
    return [
        Constraint(
            each["number"],
            each["kind"],
            each["text"],
            each.get("file"),
            each.get("line"),
            each.get("whole", True),
        )
        for each in reply["constraints"]
    ]


class Reasons:
    """True if the claim is proved. Then it holds because of `constraints`, and of no fewer of them."""

    def __init__(self, reply: Reply) -> None:
        self.proved: bool = reply["proved"]
        self.constraints: list[Constraint] = constraints_in(reply)

    def __bool__(self) -> bool:
        return self.proved

    def __iter__(self) -> Iterator[Constraint]:
        return iter(self.constraints)

    def __repr__(self) -> str:
        return f"<Reasons {[each.text for each in self] if self else 'none'}>"


class Models:
    """Reads like a list of models. `values` has the bit-vector constants of each, if there are any."""

    def __init__(self, reply: Reply) -> None:
        self.models: list[Model] = [
            model_of(words) for words in reply.get("samples", reply.get("models", []))
        ]
        self.values: list[Values] = [values_of(record) for record in reply.get("values", [])]

    def __len__(self) -> int:
        return len(self.models)

    def __iter__(self) -> Iterator[Model]:
        return iter(self.models)

    def __getitem__(self, index: int) -> Model:
        return self.models[index]

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.models}>"


class Enumeration(Models):
    def __init__(self, reply: Reply) -> None:
        super().__init__(reply)
        self.all: bool = reply["all"]


class Samples(Models):
    def __init__(self, reply: Reply) -> None:
        super().__init__(reply)
        self.exact: bool = reply["exact"]
        self.tolerance: float = reply["tolerance"]
        self.independent: bool = reply["independent"]


class Progress:
    """What a query has so far, while it runs or when it was stopped. `estimate` has no guarantee."""

    def __init__(self, reply: Reply) -> None:
        self.reply = reply
        self.done: float | None = reply.get("done")
        self.estimate: Number | None = number_in(reply, "count")
        self.lower: Number | None = number_in(reply, "lower")
        self.upper: Number | None = number_in(reply, "upper")
        self.models: list[Model] = Models(reply).models
