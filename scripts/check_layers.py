"""Checks that includes go one way, as docs/architecture.md describes."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

LIBRARY = ["base", "sat", "formula", "format", "prepare", "count", "sample", "session"]

# The folders of src/ that each may include. The public header is open to all.
ALLOWED = {layer: set(LIBRARY[: height + 1]) for height, layer in enumerate(LIBRARY)} | {
    "proto": {"base", "proto"},
    "cli": {"base", "proto", "cli"},
    "aigcount": {"base", "proto", "cli", "aigcount"},
}

INCLUDE = re.compile(r'\s*#\s*include\s*["<]([^">]+)[">]')
# Engines read constraints from the working formula, which alone follows the store.
STORE_WALK = re.compile(r"\brc_formula_walk\b")
SUFFIXES = {".c", ".h", ".cpp", ".inc", ".def"}


def objection(layer: str, header: str) -> str | None:
    """Why code in `layer` may not include `header`, if it may not."""
    parts = header.split("/")
    if ".." in parts:
        return "name a header by its path below src/"
    if parts[0] == "cryptominisat5" and layer != "sat":
        return "only sat may include the solver"
    if parts[0] in ALLOWED and parts[0] not in ALLOWED.get(layer, set()):
        return f"{layer} may not include {parts[0]}"
    return None


def problems(root: Path) -> Iterator[str]:
    for path in sorted(path for top in ("src", "include", "examples") for path in (root / top).rglob("*")):
        if path.suffix not in SUFFIXES:
            continue
        name = path.relative_to(root)
        layer = name.parts[1] if name.parts[0] == "src" else name.parts[0]
        if name.parts[0] == "src" and layer not in ALLOWED:
            yield f"{name}: {layer} is not a layer"
        if path.suffix == ".cpp" and layer != "sat":
            yield f"{name}: only sat may hold C++"
        for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1):
            if (match := INCLUDE.match(line)) and (reason := objection(layer, match[1])):
                yield f"{name}:{number}: {match[1]}: {reason}"
            if layer in ("count", "sample") and STORE_WALK.search(line):
                yield f"{name}:{number}: only prepare may follow the store"


if __name__ == "__main__":
    sys.exit("\n".join(problems(Path(sys.argv[1]))) or 0)
