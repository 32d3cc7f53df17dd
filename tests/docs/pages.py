"""The project's Markdown pages, split into prose and fenced blocks."""

import os
import re
import textwrap
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
FENCE = re.compile(r"^(?:<!-- *([^\n]*?) *-->\n+)?( *)```(\w*)[^\n]*\n(.*?)^\2```$", re.M | re.S)


@dataclass
class Block:
    line: int
    language: str
    remark: str  # the HTML comment just above it
    text: str


def pages():
    for folder, folders, files in os.walk(ROOT):
        folders[:] = sorted(name for name in folders if not name.startswith((".", "build", "node_modules")))
        yield from (Path(folder, name) for name in sorted(files) if name.endswith(".md"))


def blocks(text):
    return [
        Block(text.count("\n", 0, match.start(3)) + 1, match[3], match[1] or "", textwrap.dedent(match[4]))
        for match in FENCE.finditer(text)
    ]


def prose(text):
    return FENCE.sub("", text)
