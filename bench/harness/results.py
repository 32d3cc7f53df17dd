"""The files that a run leaves: NAME.json with every record, and NAME.md and plots made from that alone."""

import argparse
import json
import os
import platform
import re
import subprocess
from dataclasses import asdict
from pathlib import Path

from .bench import Benchmark
from .record import Record
from .report import Report, table

FORMAT = 1


def hardware() -> str:
    model = re.search(r"^model name\s*: (.*)", Path("/proc/cpuinfo").read_text(), re.M)
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    return f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores, {memory:.0f} GiB"


def conditions(arguments: argparse.Namespace, benchmark: Benchmark) -> dict[str, str]:
    version = subprocess.run([arguments.recount, "--version"], capture_output=True, text=True).stdout
    found = {
        "hardware": hardware(),
        "load at the start": f"{os.getloadavg()[0]:.1f}",
        "program": version.strip(),
    }
    if arguments.versions:
        found["peers"] = "; ".join(arguments.versions.read_text().splitlines())
    for flag in benchmark.flags:
        if (value := getattr(arguments, flag)) is not None:
            found[f"--{flag}"] = " ".join(value) if isinstance(value, list) else str(value)
    return found


def save(folder: Path, benchmark: Benchmark, setting: dict[str, str], records: list[Record]) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    content = {"format": FORMAT, "conditions": setting, "records": [asdict(record) for record in records]}
    (folder / f"{benchmark.name}.json").write_text(json.dumps(content, indent=1) + "\n")


def publish(folder: Path, benchmark: Benchmark) -> str:
    """Writes the page and its plots from the saved records, and returns the summary."""
    source = folder / f"{benchmark.name}.json"
    content = json.loads(source.read_text())
    if content.get("format") != FORMAT:
        raise SystemExit(f"bench: {source} is not in format {FORMAT}")
    report = Report()
    benchmark.summarise([Record(**fields) for fields in content["records"]], report)
    head = f"# {benchmark.title}\n\n{report.summary()}"
    page = [head, table(["condition", ""], content["conditions"].items()), *report.sections]
    for name, text in {f"{benchmark.name}.md": "\n\n".join(page) + "\n", **report.plots}.items():
        (folder / name).write_text(text, encoding="utf-8")
    return head
