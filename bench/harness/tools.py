"""How to call each counter and sampler, and how to read what it prints."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from .process import Command, Outcome
from .record import Record

PEERS = {"approxmc": "ApproxMC", "ganak": "Ganak", "sharpsat": "sharpSAT", "unigen": "UniGen"}
EPSILON, DELTA = 0.8, 0.2


def note_reply(record: Record, reply: Mapping[str, Any]) -> Record:
    """Fills a record from a reply of recount's."""
    record.answered = bool(reply.get("ok")) and reply.get("complete", True)
    record.count, record.exact = reply.get("count"), reply.get("exact", False)
    record.epsilon = reply.get("epsilon") or 0.0
    record.note = str(reply.get("message") or reply.get("reason") or reply.get("method", ""))
    record.figures |= {
        key: value for key, value in reply.get("stats", {}).items() if isinstance(value, int | float)
    }
    return record


@dataclass(frozen=True)
class Recount:
    """One configuration. It runs on one thread unless its options say otherwise."""

    name: str
    path: Path
    options: Mapping[str, object] = field(default_factory=dict)

    def settings(self) -> dict[str, object]:
        return {"threads": 1, **self.options}

    def flags(self) -> list[str]:
        return [word for key, value in self.settings().items() for word in (f"--{key}", str(value))]

    def count(self, file: Path) -> Command:
        return [self.path, "count", "--output", "json", *self.flags(), file]

    def sample(self, file: Path, samples: int) -> Command:
        return [self.path, "sample", "-n", str(samples), *self.flags(), file]

    def read_count(self, record: Record, outcome: Outcome) -> None:
        if outcome.output.endswith("}\n"):
            note_reply(record, json.loads(outcome.output))


@dataclass(frozen=True)
class Peer:
    name: str
    path: Path
    more_flags: tuple[str, ...] = ()

    @property
    def projects(self) -> bool:
        return self.name != "sharpSAT"

    def count(self, file: Path) -> Command:
        flags: dict[str, list[str]] = {
            "ApproxMC": ["--verb", "0", "--epsilon", str(EPSILON), "--delta", str(DELTA)],
            "Ganak": ["--verb", "0"],
            "sharpSAT": [],
        }
        return [self.path, *flags[self.name], *self.more_flags, file]

    def sample(self, file: Path, samples: int, multisample: bool) -> Command:
        switch = ["--multisample", str(int(multisample))]
        return [self.path, "--verb", "0", "--samples", str(samples), *switch, file]

    def read_count(self, record: Record, outcome: Outcome) -> None:
        heads = r"s mc |c s exact arb int |c s exact quadruple float |# solutions *\n"
        found = re.search(rf"^(?:{heads})(\d+(?:\.\d+e[-+]\d+)?)$", outcome.output, re.M)
        if found and outcome.status >= 0:
            record.answered, record.count = True, found[1]
            record.exact = self.name != "ApproxMC"
            record.epsilon = 0.0 if record.exact else EPSILON


Counter = Recount | Peer


def sample_lines(outcome: Outcome) -> list[str]:
    return [line for line in outcome.output.splitlines() if line[:1] in "-123456789" and line.endswith(" 0")]
