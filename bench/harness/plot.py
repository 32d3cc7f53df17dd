"""Line plots with time on a logarithmic axis, as SVG."""

import math
from collections.abc import Iterator, Mapping, Sequence
from html import escape

WIDTH, HEIGHT = 720, 420
LEFT, RIGHT, TOP, BOTTOM = 70, 560, 44, 366

# Okabe and Ito's colours, which stay apart for colour-blind readers. A peer has one colour in all plots.
COLOURS = ["#0072b2", "#009e73", "#56b4e9", "#000000", "#999999"]
PEER_COLOURS = {"ApproxMC": "#d55e00", "Ganak": "#e69f00", "sharpSAT": "#cc79a7"}

Series = Mapping[str, Sequence[tuple[int, float]]]


def duration(exponent: int) -> str:
    unit, base = ("s", 0) if exponent >= 0 else ("ms", -3) if exponent >= -3 else ("µs", -6)
    return f"{10.0 ** (exponent - base):g} {unit}"


def label(x: float, y: float, words: str, anchor: str = "middle", more: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}"{more}>{escape(words)}</text>'


class Axes:
    def __init__(self, series: Series) -> None:
        points = [point for line in series.values() for point in line] or [(1, 1.0)]
        self.last = max(1, *(x for x, _ in points))
        self.low = math.floor(math.log10(min(seconds for _, seconds in points)))
        self.high = max(self.low + 1, math.ceil(math.log10(max(seconds for _, seconds in points))))

    def x(self, value: int) -> float:
        return LEFT + (RIGHT - LEFT) * value / self.last

    def y(self, seconds: float) -> float:
        return BOTTOM - (BOTTOM - TOP) * (math.log10(seconds) - self.low) / (self.high - self.low)

    def grid(self) -> Iterator[str]:
        for exponent in range(self.low, self.high + 1):
            y = self.y(10.0**exponent)
            yield f'<path d="M{LEFT} {y:.1f}H{RIGHT}" stroke="#ddd"/>'
            yield label(LEFT - 8, y + 4, duration(exponent), "end")
        step = next(
            unit * 10**power
            for power in range(9)
            for unit in (1, 2, 5)
            if self.last <= 10 * unit * 10**power
        )
        for value in range(0, self.last + 1, step):
            yield label(self.x(value), BOTTOM + 20, str(value))


def time_plot(title: str, across: str, series: Series) -> str:
    axes = Axes(series)
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" width="{WIDTH}" '
        f'height="{HEIGHT}" font-family="sans-serif" font-size="13" fill="#222">',
        f'<title>{escape(title)}</title><rect width="100%" height="100%" fill="#fff"/>',
        label(LEFT, 24, title, "start", ' font-size="15" font-weight="bold"'),
        label((LEFT + RIGHT) / 2, HEIGHT - 12, across),
        *axes.grid(),
    ]
    for index, (name, line) in enumerate(series.items()):
        colour = PEER_COLOURS.get(name, COLOURS[index % len(COLOURS)])
        stroke = f'fill="none" stroke="{colour}" stroke-width="2"'
        points = " ".join(f"{axes.x(x):.1f},{axes.y(seconds):.1f}" for x, seconds in line)
        y = TOP + 10 + 22 * index
        parts += [f'<polyline points="{points}" {stroke}/>', f'<path d="M{RIGHT + 14} {y}h20" {stroke}/>']
        parts.append(label(RIGHT + 40, y + 4, name, "start"))
    return "\n".join([*parts, "</svg>\n"])
