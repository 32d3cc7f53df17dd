"""Sums gcov's counts for the core, folder by folder. scripts/coverage makes the counts."""

import argparse
import json
import signal
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
LEAST_PERCENT = 95

# Paths start with one of these. CryptoMiniSat's shim is left out, as much of it serves other releases.
CORE = (
    "src/sat/",
    "src/prepare/",
    "src/formula/simplify",
    "src/formula/support",
    "src/count/",
    "src/sample/",
    "src/session/portfolio",
    "src/session/auto",
)
LEFT_OUT = ("src/sat/cms",)

Reached = dict[str, dict[int, bool]]  # by file and line


def read_counts(build: Path) -> Reached:
    """A line of a header is reached if any object reaches it. An object that never ran has counts of 0."""
    notes = sorted(build.resolve().rglob("*.gcno"))
    if not notes:
        raise SystemExit(f"coverage: nothing in {build} was compiled with --coverage")
    done = subprocess.run(["gcov", "--json-format", "--stdout", *notes], capture_output=True, text=True)
    if done.returncode != 0:
        raise SystemExit(f"coverage: gcov failed: {done.stderr}")
    reached: Reached = defaultdict(dict)
    for unit in map(json.loads, done.stdout.splitlines()):
        # An object may be left over from a source that is gone.
        source = Path(unit["data_file"]).with_suffix("").as_posix().rpartition(".dir/")[2]
        for file in unit["files"] if (ROOT / source).exists() else []:
            path = Path(unit["current_working_directory"], file["file"]).resolve()
            name = path.relative_to(ROOT).as_posix() if path.is_relative_to(ROOT) else ""
            for line in file["lines"] if name.startswith(CORE) and not name.startswith(LEFT_OUT) else []:
                number = line["line_number"]
                reached[name][number] = reached[name].get(number, False) or line["count"] > 0
    return reached


def print_uncovered(reached: Reached, start: str) -> None:
    for name in sorted(name for name in reached if name.startswith(start)):
        text = (ROOT / name).read_text("utf-8").split("\n")
        for number in sorted(number for number, hit in reached[name].items() if not hit):
            print(f"{name}:{number}: {text[number - 1].strip()}")


def print_row(name: str, hits: list[bool]) -> None:
    print(f"{name:<32} {sum(hits):>6} of {len(hits):>6} lines  {1000 * sum(hits) // len(hits) / 10:5.1f}%")


def summarise(reached: Reached) -> bool:
    """Prints the table, and returns whether the total is enough."""
    folders: dict[str, list[bool]] = defaultdict(list)
    for name, lines in reached.items():
        folders[name.rpartition("/")[0]] += lines.values()
    every = [hit for hits in folders.values() for hit in hits]
    if not every:
        raise SystemExit("coverage: gcov knows no line of the core")
    for folder, hits in sorted(folders.items()):
        print_row(folder, hits)
    print_row("total", every)
    return 100 * sum(every) >= LEAST_PERCENT * len(every)


def main() -> None:
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="the build folder")
    parser.add_argument("--uncovered", nargs="?", const="", metavar="PATH", help="list the lines not reached")
    arguments = parser.parse_args()
    reached = read_counts(arguments.build)
    if arguments.uncovered is not None:
        print_uncovered(reached, arguments.uncovered)
    if not summarise(reached):
        sys.exit(f"coverage: the testers reach less than {LEAST_PERCENT}% of the core")


if __name__ == "__main__":
    main()
