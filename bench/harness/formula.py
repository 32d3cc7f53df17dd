"""Just enough DIMACS to hand the peers a file that they all accept."""

import gzip
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path


@dataclass(frozen=True)
class Formula:
    variables: int
    clauses: list[str] = field(default_factory=list)  # each a line that ends in 0
    projection: list[int] | None = None

    @staticmethod
    def read(path: Path) -> "Formula":
        """Reads a file with one clause a line, as all public benchmarks are."""
        content = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
        variables, clauses, shown = 0, [], None
        for line in content.decode("latin-1").split("\n"):
            words = line.split()
            if words[:1] == ["p"]:
                variables = int(words[2])
            elif words[:2] == ["c", "ind"] or words[:3] == ["c", "p", "show"]:
                shown = (shown or set()) | {int(word) for word in words if word.isdigit()} - {0}
            elif words and not words[0].startswith("c"):
                clauses.append(" ".join(words))
        return Formula(variables, clauses, None if shown is None else sorted(shown))

    def with_clauses(self, clauses: Iterable[str]) -> "Formula":
        return replace(self, clauses=[*self.clauses, *clauses])

    def write(self, path: Path) -> Path:
        lines = [f"p cnf {self.variables} {len(self.clauses)}"]
        if self.projection is not None:
            lines.append(" ".join(["c p show", *map(str, self.projection), "0"]))
        path.write_text("\n".join([*lines, *self.clauses, ""]))
        return path

    @property
    def projected(self) -> bool:
        return self.projection is not None and len(self.projection) < self.variables

    def literals(self) -> list[set[int]]:
        return [set(map(int, clause.split()[:-1])) for clause in self.clauses]
