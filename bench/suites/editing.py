"""Typing constraints into a feature model through the language server, beside a cold count of each text."""

import json
import random
import re
import subprocess
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from ..harness.bench import Bench, Benchmark
from ..harness.figures import median, ratio, share_right
from ..harness.record import Answer, Record, by_subject, by_tool
from ..harness.report import Report

Message = dict[str, Any]
SHAPES = ["{} => {}", "!{} | !{}", "{} & {} => {}", "{} => {} | {}"]
LINES_IN_VIEW = 40
OWN_EDITS = [
    ("changed", "from a changed constraint to its count", 50),
    ("deleted", "from a deleted constraint to its count", 50),
    ("figures", f"for the figures of {LINES_IN_VIEW} constraints", 1000),
]
SECONDS_BETWEEN_WORDS = 0.15
# What users get, for the server and for the cold count alike.
THREADS = "auto"


def lines_between(first: int, end: int) -> Message:
    return {"start": {"line": first, "character": 0}, "end": {"line": end, "character": 0}}


class Editor:
    """One document in a server of its own. Like VS Code, it asks for the hints in view after each change."""

    def __init__(self, program: Path, file: Path) -> None:
        self.uri, self.text, self.version, self.requests = file.as_uri(), file.read_text("utf-8"), 1, 0
        self.server = subprocess.Popen([program, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.request("initialize", {"capabilities": {}, "initializationOptions": {"threads": THREADS}})
        self.send(method="textDocument/didOpen", params={"textDocument": self.item() | {"text": self.text}})

    def item(self) -> Message:
        return {"uri": self.uri, "version": self.version}

    def send(self, **message: object) -> None:
        assert self.server.stdin
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.server.stdin.flush()

    def request(self, method: str, params: Message) -> int:
        self.requests += 1
        self.send(id=self.requests, method=method, params=params)
        return self.requests

    def wait(self, wanted: Callable[[Message], bool]) -> Message:
        assert self.server.stdout
        while header := self.server.stdout.readline():
            message: Message = json.loads(self.server.stdout.read(2 + int(header.split(b":")[1])))
            if wanted(message):
                return message
        raise SystemExit("bench: the language server ended")

    def outcome(self) -> Message:
        def is_final(message: Message) -> bool:
            status = message["params"] if message.get("method") == "$/recount/status" else {}
            return bool(status.get("version") == self.version and status["state"] != "counting")

        return dict(self.wait(is_final)["params"])

    def type(self, more: str) -> tuple[float, Message]:
        """Appends to the text, and gives the time until its count or error."""
        line = self.text.count("\n")
        self.text += more
        return self.change(line + 1, line + 1, more, line)

    def replace(self, line: int, text: str) -> tuple[float, Message]:
        """The same for a new text of one line with its line end."""
        lines = self.text.splitlines(True)
        self.text = "".join([*lines[:line], text, *lines[line + 1 :]])
        return self.change(line, line + 1, text, line)

    def hints(self, last: int) -> int:
        view = lines_between(max(0, last + 1 - LINES_IN_VIEW), last + 1)
        return self.request("textDocument/inlayHint", {"textDocument": self.item(), "range": view})

    def change(self, first: int, end: int, text: str, last_in_view: int) -> tuple[float, Message]:
        self.version += 1
        change = {"range": lines_between(first, end), "text": text}
        start = time.perf_counter()
        self.send(
            method="textDocument/didChange", params={"textDocument": self.item(), "contentChanges": [change]}
        )
        self.hints(last_in_view)
        status = self.outcome()
        return time.perf_counter() - start, status

    def close(self) -> None:
        self.server.communicate()


def type_constraints(bench: Bench, file: Path) -> Iterator[Record]:
    """The cold counts come afterwards, so that they do not share the processors with the server."""
    subject, chance = bench.subject(file), random.Random(1)
    editor = Editor(bench.arguments.recount, file)
    tree = editor.text.partition("\nfeatures")[2].partition("\nconstraints")[0]
    names = re.findall(r'^\s+("[^"]+"|\w+)', tree, re.M)
    names = [name for name in names if name not in ("mandatory", "optional", "alternative", "or")]
    indentation = "\t" if "\n\t" in tree else "    "
    editor.outcome()
    typed = []
    for step in range(bench.arguments.rounds):
        first, *rest = chance.choice(SHAPES).format(*chance.sample(names, 3)).split()
        for word in [f"\n{indentation}{first}", *(f" {word}" for word in rest)]:
            time.sleep(SECONDS_BETWEEN_WORDS)
            wall, status = editor.type(word)
            yield Record(subject, "any word", step, "count" in status, wall)
        record = Record(subject, "typed", step, "count" in status, wall, count=status.get("count"))
        record.exact = status["exact"]
        typed.append((editor.text, record))
    editor.close()
    for text, record in typed:
        copy = bench.generated(file.name)
        copy.write_text(text, encoding="utf-8")
        cold = bench.count(bench.recount("cold", threads=THREADS), copy, bench.arguments.timeout)
        cold.subject, cold.step = subject, record.step
        yield cold
        yield record.against(Answer(cold.count, cold.exact) if cold.count else None)


def edit_own_constraints(bench: Bench, file: Path) -> Iterator[Record]:
    """Scrolls to a constraint, waits for the figures in view, and then weakens or deletes it."""
    subject, chance = bench.subject(file), random.Random(1)
    editor = Editor(bench.arguments.recount, file)
    editor.outcome()
    for step in range(bench.arguments.rounds):
        lines = editor.text.splitlines()
        first = next((n + 1 for n, line in enumerate(lines) if line.strip() == "constraints"), len(lines))
        own = [n for n in range(first, len(lines)) if lines[n].strip()]
        if len(own) < 2:
            break
        line, other = chance.choice(own[LINES_IN_VIEW:] or own), chance.choice(own)
        start, asked = time.perf_counter(), editor.hints(line)
        reply = editor.wait(lambda message: message.get("id") == asked)
        yield Record(subject, "figures", step, bool(reply["result"]), time.perf_counter() - start)
        time.sleep(SECONDS_BETWEEN_WORDS)
        weaker = f"{lines[line]} | ({lines[other].strip()})\n"
        wall, status = editor.replace(line, "" if step % 2 else weaker)
        yield Record(subject, "deleted" if step % 2 else "changed", step, "count" in status, wall)
    editor.close()


def hover_during_long_count(bench: Bench) -> Iterator[Record]:
    chance = random.Random(1)
    clauses = ([chance.choice((v, -v)) for v in chance.sample(range(1, 601), 3)] for _ in range(1800))
    file = bench.generated("hard.cnf")
    file.write_text("p cnf 600 1800\n" + "".join("{} {} {} 0\n".format(*clause) for clause in clauses))
    editor = Editor(bench.arguments.recount, file)
    time.sleep(1)
    for step in range(bench.arguments.rounds):
        position = {"line": 1 + step % 1800, "character": 1}
        start = time.perf_counter()
        asked = editor.request("textDocument/hover", {"textDocument": editor.item(), "position": position})
        reply = editor.wait(lambda message: message.get("id") == asked)
        still_counting = "counting" in reply["result"]["contents"]["value"]
        yield Record("hard.cnf", "hover", step, still_counting, time.perf_counter() - start)
        time.sleep(SECONDS_BETWEEN_WORDS)
    editor.close()


def measure(bench: Bench) -> list[Record]:
    files = bench.files("corpus/fm/automotive01/*.uvl", "hard/models/adderII.uvl")
    records = bench.each(files, lambda file: type_constraints(bench, file))
    records += bench.each(files, lambda file: edit_own_constraints(bench, file))
    return records + list(hover_during_long_count(bench))


def milliseconds(runs: list[Record]) -> list[float]:
    return [1000 * run.wall for run in runs if run.answered]


def summarise(records: list[Record], report: Report) -> None:
    for subject, runs in by_subject(run for run in records if run.tool != "hover").items():
        tools = by_tool(runs)
        typed, cold = median(milliseconds(tools["typed"])), median(milliseconds(tools["cold"]))
        report.target(f"{subject}: median ms from a finished constraint to its count", typed, "at most", 16)
        for tool, what, most in OWN_EDITS:
            if tool in tools:
                taken = median(milliseconds(tools[tool]))
                report.target(f"{subject}: median ms {what}", taken, "at most", most)
        report.target(f"{subject}: the same as a share of a cold count", ratio(typed, cold), "at most", 1 / 3)
        report.target(f"{subject}: share equal to the cold count", share_right(tools["typed"]), "at least", 1)
        report.figure(f"{subject}: median ms of a cold count", cold)
        report.figure(f"{subject}: slowest constraint, ms", max(milliseconds(tools["typed"]), default=None))
        report.figure(f"{subject}: median ms over all counted words", median(milliseconds(tools["any word"])))
        report.figure(f"{subject}: texts with no solutions", sum(run.count == "0" for run in tools["typed"]))
    hovers = milliseconds(by_tool(records)["hover"])
    report.target("slowest hover during a long count, ms", max(hovers, default=None), "at most", 50)


BENCHMARKS = [
    Benchmark("editing", "Typing in an editor", measure, summarise, {"rounds": 30, "timeout": 60.0}),
]
