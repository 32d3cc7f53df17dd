"""A Markdown page: first each figure beside its target, then the tables and plots behind them."""

import operator
import re
from collections.abc import Iterable, Sequence

Cell = str | float | None
RELATIONS = {"at least": operator.ge, "at most": operator.le, "below": operator.lt}


def cell(value: Cell) -> str:
    if value is None:
        return "-"
    if isinstance(value, str):
        return re.sub(r"([\\`*_\[\]<>|&$~])", r"\\\1", " ".join(value.split()))
    return f"{value:,.0f}" if isinstance(value, int) or abs(value) >= 999.5 else f"{value:.3g}"


def table(header: Sequence[str], rows: Iterable[Sequence[Cell]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(map(cell, line)) + " |" for line in lines)


def named(what: str, names: list[str]) -> str:
    return f"{what}: {', '.join(names)}" if names else what


class Report:
    def __init__(self) -> None:
        self.targets: list[list[Cell]] = []
        self.sections: list[str] = []
        self.plots: dict[str, str] = {}

    def target(self, what: str, figure: float | None, relation: str, bound: float | None) -> None:
        if figure is None or bound is None:
            verdict = "not measured"
        else:
            verdict = "holds" if RELATIONS[relation](figure, bound) else "MISSED"
        self.targets.append([what, figure, f"{relation} {cell(bound)}", verdict])

    def figure(self, what: str, figure: Cell, beside: str = "") -> None:
        """A figure that has no target, or only a published one to be compared with."""
        self.targets.append([what, figure, beside, ""])

    def table(self, title: str, header: Sequence[str], rows: Iterable[Sequence[Cell]]) -> None:
        if listed := list(rows):
            self.sections.append(f"## {title}\n\n{table(header, listed)}")

    def plot(self, name: str, title: str, svg: str) -> None:
        self.plots[f"{name}.svg"] = svg
        self.sections.append(f"![{title}]({name}.svg)")

    def summary(self) -> str:
        return table(["what", "measured", "target", ""], self.targets)
