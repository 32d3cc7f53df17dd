"""python3 -m bench BENCHMARK [FLAG...] [FILE...]"""

import argparse
import os
import sys
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from .harness import results
from .harness.bench import Bench, Benchmark
from .harness.tools import PEERS
from .suites import (accuracy, cheap, checker, client, cliffs, closeness, cold, dnf, editing, hard, limits,
                     listing, models, papers, parallel, reedit, sampling, server, solver, warm, weighted)

SUITES = [cold, models, warm, server, accuracy, sampling, weighted, papers, dnf, limits, client, checker,
          editing, cliffs, reedit, hard, cheap, closeness, parallel, solver, listing]
BENCHMARKS: dict[str, Benchmark] = {each.name: each for suite in SUITES for each in suite.BENCHMARKS}


def existing(text: str) -> Path:
    if not os.path.exists(text):
        raise argparse.ArgumentTypeError(f"{text} does not exist")
    return Path(text).resolve()


def positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be at least 1")
    return int(text)


def among(names: Sequence[str]) -> Callable[[str], list[str]]:
    def chosen(text: str) -> list[str]:
        known = {name.lower(): name for name in names}
        words = [word for word in text.lower().split(",") if word]
        if unknown := [word for word in words if word not in known]:
            raise argparse.ArgumentTypeError(f"{unknown[0]} is none of {', '.join(names)}")
        return [known[word] for word in words]

    return chosen


CACHE_FLAGS = {
    "only": "run just these, and take the others from the cache if they are there",
    "again": "run these even if they are in the cache",
}
FLAGS: dict[str, dict[str, Any]] = {
    "jobs": {"type": positive, "help": "files to work on side by side"},
    "timeout": {"type": float, "help": "seconds of wall time for each run"},
    "seconds": {"type": float, "help": "seconds of CPU time for each run"},
    "baseline": {"type": existing, "metavar": "PATH", "help": "another build of recount, to compare with"},
    "seeds": {"type": positive, "help": "how many seeds to try"},
    "samples": {"type": positive, "help": "how many samples to draw"},
    "rounds": {"type": positive, "help": "how often to repeat"},
    "size": {"type": positive, "help": "the smaller of the two generated sizes"},
    "depth": {"type": positive, "help": "the last step to unroll"},
    "cubes": {"type": positive, "help": "how many parts to split a count into"},
    "method": {"help": "recount's method"},
    "multisample": {"choices": ["on", "off"], "help": "several samples from each cell, for both samplers"},
    "config": {
        "action": "append",
        "metavar": "NAME:KEY=VALUE,...",
        "help": f"a configuration of recount, in place of: {' '.join(cold.CONFIGURATIONS)}",
    },
    "race": {
        "action": "append",
        "metavar": "TOOL",
        "help": "stop this tool or configuration once it has clearly lost, and leave it out of averages",
    },
}


def parse() -> argparse.Namespace:
    common = argparse.ArgumentParser(add_help=False)
    common.add_argument("files", nargs="*", type=existing, help="files or folders in place of the usual ones")
    common.add_argument("--recount", type=existing, default="build/recount", metavar="PATH")
    for key, name in PEERS.items():
        common.add_argument(f"--{key}", type=existing, metavar="PATH", help=f"the {name} program")
    common.add_argument("--versions", type=existing, metavar="PATH", help="a text of the peers' versions")
    common.add_argument(
        "--shared",
        type=existing,
        default=os.environ.get("RECOUNT_SHARED") or None,
        metavar="PATH",
        help="the folder with corpus/, hard/ and workloads/",
    )
    common.add_argument("--output", type=Path, default="build/bench", metavar="PATH", help="where results go")
    common.add_argument("--report-only", action="store_true", help="write the page again from saved results")

    parser = argparse.ArgumentParser(
        prog="python3 -m bench", description="Measures recount beside its peers."
    )
    commands = parser.add_subparsers(dest="benchmark", required=True, metavar="BENCHMARK")
    for benchmark in BENCHMARKS.values():
        command = commands.add_parser(benchmark.name, parents=[common], help=benchmark.title)
        for flag, default in benchmark.flags.items():
            command.add_argument(f"--{flag}", default=default, **FLAGS[flag])
        for flag, purpose in CACHE_FLAGS.items() if benchmark.contestants else []:
            names = ",".join(benchmark.contestants)
            command.add_argument(f"--{flag}", type=among(benchmark.contestants), metavar=names, help=purpose)
    return parser.parse_args()


def main() -> None:
    arguments = parse()
    benchmark = BENCHMARKS[arguments.benchmark]
    if not arguments.report_only:
        setting = results.conditions(arguments, benchmark)
        with tempfile.TemporaryDirectory(prefix="recount-bench-") as scratch:
            records = benchmark.measure(Bench(arguments, Path(scratch)))
        results.save(arguments.output, benchmark, setting, records)
    print(results.publish(arguments.output, benchmark))
    print(f"\nDetails are in {arguments.output / benchmark.name}.md\n")


if __name__ == "__main__":
    try:
        main()
    except OSError as error:
        sys.exit(f"bench: {error}")
    except KeyboardInterrupt:
        sys.exit(130)
