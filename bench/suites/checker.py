"""Counts while a model checker unrolls: one session, beside counters started anew at each depth and ABC."""

import math
import shutil
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from ..harness import states, unrolling
from ..harness.bench import Bench, Benchmark, interleave
from ..harness.circuit import Circuit
from ..harness.figures import geometric_mean, mean_error, ratio, share_missed
from ..harness.record import Answer, Record, by_subject, by_tool
from ..harness.report import Cell, Report, named
from ..harness.tools import DELTA, Counter, Recount

Circuits = dict[str, dict[str, list[Record]]]  # the records of each circuit, by tool

DESIGNS = Path(__file__).resolve().parents[2] / "examples/designs"
SHARE_TO_FINISH = 24 / 28
RESTARTS = {"baseline": 10, "restart": 5, "ApproxMC": None}  # with the speed-up to reach
# Circuits in which a bad state is so likely that simulation should be quick.
DENSE = ["pdtvissoap0", "pdtviscoherence0"]
FINE_EPSILON = 0.02
# At the smaller tolerance the trials outweigh reading the circuit, which no vector speeds up.
VECTOR_EPSILONS = [FINE_EPSILON, 0.005]
VECTOR_SECONDS = 60.0
SEED_EPSILON, SEED_DEPTH = 0.1, 12


def in_session(bench: Bench, contestant: str, tool: Recount, circuit: Path, seconds: float) -> list[Record]:
    depth = bench.arguments.depth
    question = [unrolling.client(bench), tool.name, *tool.count(circuit), circuit.stem, depth, seconds]
    return bench.cache.recall(
        contestant, question, partial(unrolling.session, bench, tool, circuit, depth, seconds)
    )


def restarted(bench: Bench, tool: Counter, circuit: Path) -> list[Record]:
    limits = bench.arguments.depth, bench.arguments.seconds
    question = ["restarted", *tool.count(circuit), circuit.stem, *limits]
    return bench.cache.recall(tool.name, question, partial(unrolling.restarts, bench, tool, circuit, *limits))


def by_abc(bench: Bench, circuit: Path) -> list[Record]:
    abc = shutil.which("berkeley-abc")
    if not abc or circuit.suffix != ".aig":
        return []
    limits = bench.arguments.depth, bench.arguments.seconds
    trial = partial(unrolling.bmc3, bench, Path(abc), circuit, *limits)
    return bench.cache.recall("ABC", [Path(abc), circuit, circuit.stem, *limits], lambda: interleave([trial]))


def by_states(bench: Bench, circuit: Path) -> list[Record]:
    question = [Path(states.__file__), circuit, circuit.stem, bench.arguments.depth, unrolling.STATE_WORK]
    return bench.cache.recall(
        "states", question, partial(unrolling.explicit_states, circuit, bench.arguments.depth)
    )


def contest(bench: Bench, circuit: Path) -> Iterator[Record]:
    arguments = bench.arguments
    yield from in_session(bench, "session", bench.recount("session"), circuit, arguments.seconds)
    yield from in_session(bench, "exact", bench.recount("exact", method="exact"), circuit, arguments.seconds)
    earlier = [Recount("baseline", arguments.baseline)] if arguments.baseline else []
    tools: list[Counter] = [bench.recount("restart"), *earlier, *bench.peers("approxmc")]
    for tool in tools:
        yield from restarted(bench, tool, circuit)
    yield from by_abc(bench, circuit)
    if circuit.stem in DENSE:
        yield from in_session(
            bench, "fine", bench.recount("fine", epsilon=FINE_EPSILON), circuit, arguments.seconds
        )
        for epsilon in VECTOR_EPSILONS:
            for simd in ("auto", "off"):
                tool = bench.recount(f"simd={simd} {epsilon}", method="simulate", epsilon=epsilon, simd=simd)
                yield from in_session(bench, "simd", tool, circuit, VECTOR_SECONDS)


def over_seeds(bench: Bench, circuit: Path) -> Iterator[Record]:
    """The estimate at the last depth whose truth is known: as a first count, and after all before it."""
    model = Circuit.read(circuit)
    truths = states.failures(model, min(SEED_DEPTH, bench.arguments.depth), unrolling.STATE_WORK)
    if not any(truths):
        return
    depth, seconds = len(truths) - 1, bench.arguments.seconds
    *_, formula = model.formulas(depth)
    with bench.written(formula) as file:
        for seed in range(1, bench.arguments.seeds + 1):
            tool = bench.recount("simulate", method="simulate", epsilon=SEED_EPSILON, seed=seed)
            *_, last = unrolling.session(bench, tool, circuit, depth, seconds)
            for name, record in (
                ("first count", bench.count_within(tool, file, seconds)),
                ("after edits", last),
            ):
                record.subject, record.tool, record.step = f"{circuit.stem} at depth {depth}", name, seed
                yield record.against(Answer(str(truths[-1]), True))


def measure(bench: Bench) -> list[Record]:
    arguments, known = bench.arguments, bench.rows("hard")

    def run(circuit: Path) -> Iterator[Record]:
        facts = Record(circuit.stem, "known", figures={"depth": arguments.depth})
        if first := known.get(circuit, {}).get("first_bad_depth"):
            facts.figures["first_bad"] = arguments.depth + 1 if first == "none" else int(first)
        yield facts
        truths = by_states(bench, circuit)
        yield from truths
        for record in contest(bench, circuit):
            if record.tool != "ABC" and record.step < len(truths):
                record.against(Answer(str(truths[record.step].count), True))
            yield record

    def seeded(circuit: Path) -> list[Record]:
        question = [
            unrolling.client(bench),
            arguments.recount,
            circuit,
            circuit.stem,
            arguments.seeds,
            arguments.depth,
        ]
        return bench.cache.recall("seeds", question, partial(over_seeds, bench, circuit))

    circuits = bench.files("hard/aiger/*")
    dense = [circuit for circuit in circuits if circuit.stem in DENSE]
    return bench.each(circuits, run) + bench.each([*sorted(DESIGNS.glob("*.aag")), *dense], seeded)


def reach(runs: list[Record]) -> int:
    """The number of depths answered."""
    return sum(run.answered for run in runs)


def cpu(runs: list[Record]) -> float:
    return sum(run.cpu for run in runs)


def depths(tools: dict[str, list[Record]]) -> int:
    return int(tools["known"][0].figures["depth"]) + 1


def time_to_end(tools: dict[str, list[Record]], tool: str) -> float | None:
    if not tools[tool]:
        return None
    return cpu(tools[tool]) if reach(tools[tool]) == depths(tools) else math.inf


def first_bad(tools: dict[str, list[Record]]) -> float | None:
    found = [run.step for run in tools["ABC"] if run.answered]
    return tools["known"][0].figures.get("first_bad", found[0] if found else None)


def having(circuits: Circuits, *names: str) -> Circuits:
    return {circuit: tools for circuit, tools in circuits.items() if all(tools[name] for name in names)}


def count_of(circuits: Circuits, offenders: list[str]) -> int | None:
    return len(offenders) if circuits else None


def reach_targets(circuits: Circuits, report: Report) -> None:
    ran = having(circuits, "session")
    done = [name for name, tools in ran.items() if reach(tools["session"]) == depths(tools)]
    least = round(SHARE_TO_FINISH * len(circuits))
    report.target(
        f"circuits of {len(circuits)} that a session finishes", count_of(ran, done), "at least", least
    )
    wrong = [
        name
        for name, tools in ran.items()
        if (first := first_bad(tools)) is not None
        and any(
            (run.count != "0") != (run.step >= first)
            for run in tools["session"] + tools["exact"]
            if run.answered
        )
    ]
    report.target(named("circuits with a wrong first bad depth", wrong), count_of(ran, wrong), "at most", 0)
    buggy = [
        tools for tools in ran.values() if (first := first_bad(tools)) is not None and first < depths(tools)
    ]
    found = sum(reach(tools["session"]) > (first_bad(tools) or 0) for tools in buggy)
    report.figure("first bad depths reached", f"{found} of {len(buggy)}")


def common(tools: dict[str, list[Record]], rival: str) -> list[tuple[Record, Record]]:
    return [
        (ours, theirs)
        for ours, theirs in zip(tools["session"], tools[rival])
        if ours.answered and theirs.answered
    ]


def gain(tools: dict[str, list[Record]], rival: str) -> float | None:
    both = common(tools, rival)
    return ratio(cpu([theirs for _, theirs in both]), cpu([ours for ours, _ in both]))


def restart_targets(circuits: Circuits, report: Report) -> None:
    for rival, factor in RESTARTS.items():
        ran = having(circuits, "session", rival)
        whole = geometric_mean(each for tools in ran.values() if (each := gain(tools, rival)))
        each_depth = (pair for tools in ran.values() for pair in common(tools, rival))
        single = geometric_mean(
            theirs.cpu / ours.cpu for ours, theirs in each_depth if ours.cpu and theirs.cpu
        )
        behind = [name for name, tools in ran.items() if reach(tools["session"]) < reach(tools[rival])]
        for what, figure in ((f"over {len(ran)} circuits", whole), ("over their single depths", single)):
            if factor:
                report.target(f"speed-up on {rival}, {what}", figure, "at least", factor)
            else:
                report.figure(f"speed-up on {rival}, {what}", figure)
        report.target(
            named(f"circuits where {rival} gets further", behind), count_of(ran, behind), "at most", 0
        )


def abc_targets(circuits: Circuits, report: Report) -> None:
    times = {
        name: (time_to_end(tools, "session") or 0.0, cpu(tools["ABC"]))
        for name, tools in having(circuits, "session", "ABC").items()
        if (first_bad(tools) or 0) >= depths(tools)
    }
    shares = {name: ours / theirs for name, (ours, theirs) in times.items()}
    total = ratio(sum(ours for ours, _ in times.values()), sum(theirs for _, theirs in times.values()))
    report.target(f"time over ABC's on {len(times)} circuits without a bug, in sum", total, "at most", 1.5)
    report.target("the same by the geometric mean", geometric_mean(shares.values()), "at most", 1.5)
    worst = sorted(shares, key=lambda name: shares[name])[-1:]
    report.target(named("the same at worst", worst), max(shares.values(), default=None), "at most", 1.5)


def simulation_targets(circuits: Circuits, records: list[Record], report: Report) -> None:
    for name in sorted(circuits.keys() & DENSE):
        tools = circuits[name]
        report.target(f"{name}: seconds at epsilon {FINE_EPSILON}", time_to_end(tools, "fine"), "at most", 2)
        unlike = []
        for epsilon in VECTOR_EPSILONS:
            vector, portable = (f"simd={simd} {epsilon}" for simd in ("auto", "off"))
            slow, quick = time_to_end(tools, portable), time_to_end(tools, vector)
            factor = ratio(slow, quick) if slow != math.inf else None
            report.target(f"{name}: speed-up of vectors at epsilon {epsilon}", factor, "at least", 2.5)
            unlike += [
                a.count != b.count
                for a, b in zip(tools[vector], tools[portable])
                if a.answered and b.answered
            ]
        report.target(f"{name}: counts that vectors change", sum(unlike) if unlike else None, "at most", 0)
    for kind in ("first count", "after edits"):
        groups = by_subject(by_tool(records)[kind]).values()
        worst = max((share_missed(runs) or 0.0 for runs in groups), default=None)
        report.target(f"simulate, {kind}: share of seeds that miss, at worst", worst, "at most", DELTA)


def truth_targets(circuits: Circuits, report: Report) -> None:
    ours = [
        run for tools in circuits.values() for name in ("session", "exact", "fine") for run in tools[name]
    ]
    exact, estimates = (
        [run for run in ours if run.checkable and run.exact == kind] for kind in (True, False)
    )
    what = f"of {len(exact)} exact counts, {sum(run.reference != '0' for run in exact)} above 0"
    wrong = sum(not run.right for run in exact) if exact else None
    report.target(f"{what}: those unlike the explicit states'", wrong, "at most", 0)
    report.target(
        f"of {len(estimates)} estimates: share out of tolerance", share_missed(estimates), "at most", DELTA
    )


def outcome_of(tools: dict[str, list[Record]], tool: str) -> Cell:
    runs = tools[tool]
    if not runs:
        return None
    if runs[-1].answered:
        return cpu(runs)
    return f"{'stops' if runs[-1].note == 'timeout' else runs[-1].note[:80]} at {runs[-1].step}"


def each_circuit(circuits: Circuits, report: Report) -> None:
    contestants = [name for name in ("session", "exact", *RESTARTS, "ABC") if having(circuits, name)]
    rivals = [name for name in RESTARTS if name in contestants]

    def row(name: str, tools: dict[str, list[Record]]) -> list[Cell]:
        first = first_bad(tools)
        methods = " ".join(dict.fromkeys(run.note for run in tools["session"] if run.answered))
        return [
            name,
            "none" if first is not None and first >= depths(tools) else first,
            *(outcome_of(tools, tool) for tool in contestants),
            *(gain(tools, rival) for rival in rivals),
            methods,
            reach(tools["states"]),
        ]

    header = ["circuit", "first bad", *contestants, *(f"speed-up on {name}" for name in rivals)]
    report.table(
        "CPU seconds for all depths, or the first depth not reached",
        [*header, "methods", "depths with a known count"],
        [row(name, tools) for name, tools in circuits.items()],
    )
    report.table(
        "CPU milliseconds of a session for each depth",
        ["circuit", "from depth 0"],
        [
            [name, " ".join(f"{1000 * run.cpu:.0f}" for run in tools["session"])]
            for name, tools in having(circuits, "session").items()
        ],
    )


def summarise(records: list[Record], report: Report) -> None:
    circuits = having({name: by_tool(runs) for name, runs in by_subject(records).items()}, "known")
    reach_targets(circuits, report)
    restart_targets(circuits, report)
    abc_targets(circuits, report)
    simulation_targets(circuits, records, report)
    truth_targets(circuits, report)
    each_circuit(circuits, report)
    report.table(
        f"Simulation at epsilon {SEED_EPSILON}",
        ["formula", "estimate", "seeds", "answered", "share missed", "mean error"],
        [
            [subject, kind, len(runs), reach(runs), share_missed(runs), mean_error(runs)]
            for kind in ("first count", "after edits")
            for subject, runs in by_subject(by_tool(records)[kind]).items()
        ],
    )


BENCHMARKS = [
    Benchmark(
        "checker",
        "Counts while a model checker unrolls",
        measure,
        summarise,
        {"jobs": 1, "seconds": 10.0, "depth": 25, "seeds": 200, "baseline": None},
        ["session", "exact", *RESTARTS, "ABC", "fine", "simd", "seeds", "states"],
    )
]
