"""How many hard files are answered within a limit on CPU time, beside the peers and another build."""

import gzip
import math
import re
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

from ..harness.bench import Bench, Benchmark
from ..harness.competition import HALVES, track_of, within
from ..harness.figures import geometric_mean, mean
from ..harness.record import Record, answered, by_subject, by_tool, pairs
from ..harness.report import Cell, Report, named
from ..harness.tools import DELTA, Counter, Recount

FILES = ["hard/competition/*", "hard/software/*", "hard/models/*"]
OURS = ["auto", "exact"]
CONTESTANTS = [*OURS, "baseline", "Ganak", "ApproxMC"]
SHARE_TO_ANSWER = 128 / 193
LOG10_SLACK = 1e-4  # the known answers have few digits
ROUNDING = Decimal("1e-8")  # Ganak prints nine digits of a weighted count


def is_weighted(file: Path) -> bool:
    content = gzip.decompress(file.read_bytes()) if file.suffix == ".gz" else file.read_bytes()
    return re.search(rb"^c p weight ", content, re.M) is not None


def entrants(bench: Bench, file: Path) -> Iterator[Counter]:
    yield bench.recount("auto")
    yield bench.recount("exact", method="exact")
    if bench.arguments.baseline:
        yield Recount("baseline", bench.arguments.baseline)
    for peer in bench.peers("ganak", "approxmc") if track_of(file.name) else []:
        if not is_weighted(file):
            yield peer
        elif peer.name == "Ganak":
            yield replace(peer, more_flags=("--mode", "7"))


def measure(bench: Bench) -> list[Record]:
    known = bench.rows("hard")

    def count_with_each(file: Path) -> Iterator[Record]:
        logarithm = known.get(file, {}).get("log10", "-")
        for tool in entrants(bench, file):
            for record in bench.count_once(tool, file):
                record.reference = None if logarithm == "-" else str(10 ** Decimal(logarithm))
                yield record

    return bench.each(bench.files(*FILES), count_with_each)


def is_off(run: Record) -> bool:
    return run.checkable and math.log10(1 + run.error) > math.log10(1 + run.epsilon) + LOG10_SLACK


def disagree(ours: Record, theirs: Record) -> bool:
    """Of two exact counts. A weighted one may be off by rounding."""
    low, high = sorted(Decimal(str(run.count)) for run in (ours, theirs))
    whole = all(str(run.count).isdigit() for run in (ours, theirs))
    return ours.exact and theirs.exact and (low != high if whole else high - low > abs(high) * ROUNDING)


def short(subject: str) -> str:
    return subject.rpartition("/")[2].removeprefix("mc2022_").removesuffix(".cnf.gz")


def solved(runs: list[Record]) -> int | None:
    return len(answered(runs)) if runs else None


def beside(ours: list[Record], theirs: list[Record]) -> tuple[int | None, int | None]:
    """How many each answers of the files that both were run on."""
    shared = {run.subject for run in ours} & {run.subject for run in theirs}
    first, second = (solved([run for run in runs if run.subject in shared]) for runs in (ours, theirs))
    return first, second


def competition_targets(records: list[Record], part: str, report: Report) -> None:
    tools = by_tool(within(part, records))
    auto, peers = tools["auto"], tools["Ganak"] + tools["ApproxMC"]
    if part in HALVES:
        report.figure(f"{part}: files of {len(auto)} that auto answers", solved(auto))
    else:
        least = round(SHARE_TO_ANSWER * len(auto))
        report.target(f"{part}: files of {len(auto)} that auto answers", solved(auto), "at least", least)
    lost = [short(run.subject) for run in auto if not run.answered and run.subject in answered(peers)]
    what = named(f"{part}: files that only a peer answers", lost)
    report.target(what, len(lost) if auto and peers else None, "at most", 2)
    ours, theirs = beside(tools["exact"], tools["Ganak"])
    least_exact = None if theirs is None else math.ceil(1.25 * theirs)
    report.target(
        f"{part}: files that exact answers, beside 1.25 times Ganak's", ours, "at least", least_exact
    )


def track_targets(records: list[Record], tracks: list[str], report: Report) -> None:
    for track in tracks:
        tools = by_tool(within(track, records))
        ours, theirs = beside(tools["exact"], tools["Ganak"])
        report.target(f"{track}: files that exact answers, beside Ganak", ours, "at least", theirs)


def truth_targets(tools: dict[str, list[Record]], report: Report) -> None:
    checked = [run for name in OURS for run in tools[name] if run.checkable]
    exact = [run for run in checked if run.exact]
    off = sorted({short(run.subject) for run in exact if is_off(run)})
    what = named(f"of {len(exact)} exact counts, those off the known answer", off)
    report.target(what, len(off) if exact else None, "at most", 0)
    for rival in ("exact", "Ganak", "baseline"):
        both = [two for name in OURS if name != rival for two in pairs(tools[name], tools[rival])]
        unlike = sorted({short(ours.subject) for ours, theirs in both if disagree(ours, theirs)})
        report.target(
            named(f"exact counts unlike {rival}'s", unlike), len(unlike) if both else None, "at most", 0
        )
    missed = mean(is_off(run) for run in checked if not run.exact)
    report.target("share of estimates that are off", missed, "at most", DELTA)


def other_targets(tools: dict[str, list[Record]], report: Report) -> None:
    for run in tools["auto"]:
        if run.subject.endswith("-berger.uvl"):
            seconds = run.cpu if run.answered and run.exact else math.inf
            report.target(f"{short(run.subject)}: seconds until auto is exact", seconds, "at most", 3)
    if tools["baseline"]:
        ours, theirs = beside(tools["auto"], tools["baseline"])
        report.target("files that auto answers, beside the baseline", ours, "at least", theirs)
        both = pairs(tools["auto"], tools["baseline"])
        gain = geometric_mean(other.cpu / run.cpu for run, other in both if run.cpu and other.cpu)
        report.figure("speed-up on the baseline where both answer", gain)


def outcome_of(runs: list[Record]) -> Cell:
    if not runs:
        return None
    (run,) = runs
    if not run.answered:
        return run.note[:80]
    return f"{run.cpu:.2f} s{'' if run.exact else ', estimate'}{', OFF' if is_off(run) else ''}"


def tally(runs: list[Record]) -> Cell:
    exact = sum(run.answered and run.exact for run in runs)
    return f"{solved(runs)} of {len(runs)}, {exact} exactly" if runs else None


def summarise(records: list[Record], report: Report) -> None:
    tracks = sorted({track for run in records if (track := track_of(run.subject))})
    for part in ["competition", *HALVES] if tracks else []:
        competition_targets(records, part, report)
    track_targets(records, tracks, report)
    truth_targets(by_tool(records), report)
    other_targets(by_tool(records), report)
    names = [name for name in CONTESTANTS if by_tool(records)[name]]
    parts = [*sorted({run.subject.partition("/")[0] for run in records}), *HALVES, *tracks]
    groups = {part: by_tool(runs) for part in parts if (runs := within(part, records))}
    report.table(
        "Files answered",
        ["", *names],
        [[part, *(tally(tools[name]) for name in names)] for part, tools in groups.items()],
    )
    files = {subject: by_tool(runs) for subject, runs in by_subject(records).items()}
    report.table(
        "Each file",
        ["file", *names],
        [[short(subject), *(outcome_of(tools[name]) for name in names)] for subject, tools in files.items()],
    )


BENCHMARKS = [
    Benchmark(
        "hard",
        "Hard files answered",
        measure,
        summarise,
        {"jobs": 1, "seconds": 10.0, "baseline": None},
        CONTESTANTS,
    )
]
