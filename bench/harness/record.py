"""The one shape in which every benchmark keeps its raw results."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal

# A reference that is itself an estimate may be off by this factor.
REFERENCE_SLACK = 1.2


@dataclass(frozen=True)
class Answer:
    count: str
    exact: bool


@dataclass
class Record:
    subject: str  # a file, a script or a generated formula
    tool: str
    step: int = 0  # a seed, or the position in a script
    answered: bool = False
    wall: float = 0.0
    cpu: float = 0.0
    memory: int = 0
    count: str | None = None
    exact: bool = False
    epsilon: float = 0.0
    reference: str | None = None
    reference_exact: bool = False
    figures: dict[str, float] = field(default_factory=dict)
    note: str = ""

    def against(self, answer: Answer | None) -> "Record":
        if answer:
            self.reference, self.reference_exact = answer.count, answer.exact
        return self

    @property
    def checkable(self) -> bool:
        return self.answered and self.count is not None and self.reference is not None

    @property
    def error(self) -> float:
        """max(count/reference, reference/count) - 1, the observed error of the ApproxMC papers."""
        assert self.count is not None and self.reference is not None
        low, high = sorted([Decimal(self.count), Decimal(self.reference)])
        if low == high:
            return 0.0
        return float(high / low - 1) if low else float("inf")

    @property
    def right(self) -> bool:
        """Whether the answer is what it claims to be: equal if exact, else within its tolerance."""
        if not self.checkable:
            return False
        if self.exact and self.reference_exact:
            return Decimal(str(self.count)) == Decimal(str(self.reference))
        return 1 + self.error <= (1 + self.epsilon) * (1 if self.reference_exact else REFERENCE_SLACK)


def by_tool(records: Iterable[Record]) -> dict[str, list[Record]]:
    groups = defaultdict(list)
    for record in records:
        groups[record.tool].append(record)
    return groups


def by_subject(records: Iterable[Record]) -> dict[str, list[Record]]:
    groups = defaultdict(list)
    for record in records:
        groups[record.subject].append(record)
    return groups


def answered(records: Iterable[Record]) -> dict[str, Record]:
    """The answers among one tool's records, by subject."""
    return {record.subject: record for record in records if record.answered}


def pairs(first: Iterable[Record], second: Iterable[Record]) -> list[tuple[Record, Record]]:
    """The records of two tools on each subject that both answered."""
    others = answered(second)
    return [(record, others[subject]) for subject, record in answered(first).items() if subject in others]
