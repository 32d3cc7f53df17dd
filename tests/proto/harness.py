"""Runs the program as its users do: over real pipes, with real files."""

import itertools
import json
import os
import select
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

RECOUNT = os.environ["RECOUNT"]
ROOT = Path(__file__).resolve().parents[2]
SHARED = Path(os.environ["RECOUNT_SHARED"]) if os.environ.get("RECOUNT_SHARED") else None

# Only a hang takes this long; no test measures speed.
PATIENCE = 120


def pigeons(holes=30):
    """Clauses that put one pigeon too many into the holes: no engine finishes them, so a query stays busy."""
    def sits(pigeon, hole):
        return pigeon * holes + hole + 1
    flock = range(holes + 1)
    clauses = [[sits(pigeon, hole) for hole in range(holes)] for pigeon in flock]
    for hole in range(holes):
        clauses += [[-sits(a, hole), -sits(b, hole)] for a, b in itertools.combinations(flock, 2)]
    return clauses


def spell(clauses):
    return " ".join(" ".join(map(str, [*clause, 0])) for clause in clauses)


def dimacs(variables, clauses):
    return f"p cnf {variables} {len(clauses)}\n" + "".join(spell([clause]) + "\n" for clause in clauses)


def solutions(variables, clauses):
    """Every solution, as a tuple of literals, by brute force."""
    rows = itertools.product(*[(-variable, variable) for variable in range(1, variables + 1)])
    return [row for row in rows if all(set(row) & set(clause) for clause in clauses)]


ADD_ENDLESS = "add " + spell(pigeons())


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError("the condition never held")
        time.sleep(0.005)


def parse(line):
    """Strict JSON: Python would also take NaN, repeated keys and other encodings."""
    def refuse(word):
        raise ValueError(word)

    def unique(pairs):
        assert len(dict(pairs)) == len(pairs), pairs
        return dict(pairs)
    return json.loads(line.decode("utf-8"), parse_constant=refuse, object_pairs_hook=unique)


class Client:
    """One end of a conversation, over two descriptors or one socket."""

    def __init__(self, reading, writing):
        self.reading, self.writing, self.held = reading, writing, b""

    def write(self, data):
        while data:
            data = data[os.write(self.writing, data):]

    def send(self, *lines):
        self.write("".join(line + "\n" for line in lines).encode())

    def receive(self):
        """The next line, or None once the server has closed its end."""
        while b"\n" not in self.held:
            watch = select.poll()
            watch.register(self.reading, select.POLLIN)
            if not watch.poll(1000 * PATIENCE):
                raise TimeoutError("no reply")
            chunk = os.read(self.reading, 1 << 16)
            if not chunk:
                assert not self.held, self.held
                return None
            self.held += chunk
        line, self.held = self.held.split(b"\n", 1)
        return parse(line)

    def reply(self):
        while (line := self.receive()) and "event" in line:
            pass
        return line

    def ask(self, line):
        self.send(line)
        return self.reply()

    def start_endless_count(self, tag="endless"):
        """Returns once the query is running."""
        assert self.ask(ADD_ENDLESS)["ok"]
        self.send(f"@{tag} count progress=on")
        event = self.receive()
        assert event["event"] == "progress" and event["id"] == tag, event


class Case(unittest.TestCase):
    """Each test has an empty folder, in which the program runs."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def file(self, name, text):
        (self.folder / name).write_text(text, encoding="utf-8")
        return name

    def call(self, *arguments, **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
        if "stdin" not in options:
            options.setdefault("input", b"")
        return subprocess.run([RECOUNT, *arguments], cwd=self.folder, timeout=PATIENCE, **options)

    def replies(self, script, *arguments):
        done = self.call(*arguments, input=script if isinstance(script, bytes) else script.encode())
        self.assertEqual((done.returncode, done.stderr), (0, b""))
        return [parse(line) for line in done.stdout.splitlines()]

    def last(self, *lines):
        """The reply to the last line; all before it must succeed."""
        *before, reply = self.replies("".join(line + "\n" for line in lines))
        self.assertEqual([each.get("message") for each in before], [None] * (len(lines) - 1))
        return reply

    def spawn(self, *arguments, **options):
        options = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
        process = subprocess.Popen([RECOUNT, *arguments], cwd=self.folder, bufsize=0, **options)
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.kill)
        return process

    def serve(self, *arguments, **options):
        process = self.spawn("serve", *arguments, **options)
        return process, Client(process.stdout.fileno(), process.stdin.fileno())

    def assert_ends(self, process, status=0):
        self.assertEqual((process.wait(PATIENCE), process.stderr.read()), (status, b""))

    def assert_has(self, reply, **fields):
        self.assertEqual({key: reply.get(key) for key in fields}, fields, reply)

    def assert_fails(self, reply, error, *mentions):
        self.assert_has(reply, ok=False, error=error)
        for mention in mentions:
            self.assertIn(mention, reply["message"])
