"""A server whose next line may depend on its replies, with the CPU time that each took."""

import ctypes
import json
import os
import signal
import subprocess
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from .record import Record
from .tools import Recount, note_reply

# The kernel books a process's time when it blocks, which a server does just after its reply.
SETTLING_SECONDS = 0.001


@dataclass(frozen=True)
class Timed:
    reply: dict[str, Any]
    cpu: float
    wall: float

    def record(self, subject: str, tool: str, step: int = 0) -> Record:
        return note_reply(Record(subject, tool, step, wall=self.wall, cpu=self.cpu), self.reply)


class Server:
    def __init__(self, process: "subprocess.Popen[str]", patience: float) -> None:
        self.process, self.patience = process, patience
        clock = ctypes.c_int()
        if ctypes.CDLL(None).clock_getcpuclockid(process.pid, ctypes.byref(clock)) != 0:
            raise SystemExit("bench: this system does not tell the CPU time of another process")
        self.clock = clock.value

    def cpu(self) -> float:
        time.sleep(SETTLING_SECONDS)
        return time.clock_gettime(self.clock)

    def ask(self, line: str) -> Timed:
        """If the server dies, or outlasts the patience and is ended, the reply says so and is not `ok`."""
        assert self.process.stdin and self.process.stdout
        # Popen.kill may reap the process, and its clock goes with it.
        watchdog = threading.Timer(self.patience, lambda: os.kill(self.process.pid, signal.SIGKILL))
        watchdog.start()
        cpu, start = self.cpu(), time.perf_counter()
        try:
            self.process.stdin.write(line + "\n")
            text = self.process.stdout.readline()
        except BrokenPipeError:
            text = ""
        finally:
            watchdog.cancel()
        wall = time.perf_counter() - start
        reply = json.loads(text) if text.endswith("\n") else {"ok": False, "message": "no reply"}
        return Timed(reply, self.cpu() - cpu, wall)

    def require(self, line: str) -> Timed:
        timed = self.ask(line)
        if not timed.reply["ok"]:
            raise SystemExit(f"bench: {line[:200]}: {timed.reply['message']}")
        return timed


@contextmanager
def served(tool: Recount, patience: float) -> Iterator[Server]:
    """A new session. `patience` is the most seconds that one reply may take."""
    pipe = subprocess.PIPE
    process = subprocess.Popen([tool.path, "serve"], stdin=pipe, stdout=pipe, encoding="utf-8", bufsize=1)
    try:
        server = Server(process, patience)
        for key, value in tool.settings().items():
            server.require(f"set {key} {value}")
        yield server
    finally:
        process.kill()
        process.communicate()
