"""The line protocol over a pipe or socket.

One request is in flight at a time, and the server reads all of it before it replies, so neither side can
wait for the other to read. Every request has a tag of its own, and lines with another tag are passed over.
"""

import itertools
import json
import os
import socket
import subprocess
import tempfile
import threading
import weakref
from collections.abc import Callable
from contextlib import ExitStack, suppress
from io import BufferedReader

from ._errors import ServerError
from ._results import Reply
from ._words import Path

SECONDS_TO_EXIT = 5


def default_program() -> str:
    """A package that was installed from the top of the project carries the program."""
    carried = os.path.join(os.path.dirname(os.path.abspath(__file__)), "_program", "bin", "recount")
    return os.environ.get("RECOUNT") or (carried if os.path.isfile(carried) else "recount")


def _wait_for(process: "subprocess.Popen[bytes]") -> None:
    try:
        process.wait(SECONDS_TO_EXIT)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()


class Connection:
    def __init__(self) -> None:
        resources = self._resources = ExitStack()
        self._release = weakref.finalize(self, resources.close)
        self._messages = resources.enter_context(tempfile.TemporaryFile())
        self._process: "subprocess.Popen[bytes] | None" = None
        self._tags = itertools.count(1)
        self._asking = threading.Lock()
        self._writing = threading.Lock()
        self._in_flight: bytes | None = None
        self._in_step = True

    def start(self, command: list[Path]) -> None:
        pipe = subprocess.PIPE
        try:
            # In a session of its own, so that Ctrl-C at a terminal reaches Python alone.
            process = self._process = subprocess.Popen(
                command, bufsize=0, stdin=pipe, stdout=pipe, stderr=self._messages, start_new_session=True
            )
        except OSError as error:
            advice = "Install the recount program, or give its path as program= or in the variable RECOUNT"
            raise ServerError(f"cannot start {command[0]}: {error.strerror}. {advice}") from error
        assert process.stdin and process.stdout
        self._resources.callback(_wait_for, process)
        self._attach(self._resources.enter_context(process.stdout).fileno())
        self._requests = self._resources.enter_context(process.stdin).fileno()

    def connect(self, path: Path) -> None:
        stream = self._resources.enter_context(socket.socket(socket.AF_UNIX))
        try:
            stream.connect(os.fspath(path))
        except OSError as error:
            raise ServerError(f"cannot connect to {path}: {error}") from error
        stream.setblocking(True)
        self._attach(stream.fileno())
        self._requests = stream.fileno()

    def _attach(self, descriptor: int) -> None:
        self._replies: BufferedReader = open(descriptor, "rb", closefd=False)

    def close(self) -> None:
        self.cancel()
        with self._asking, self._writing:
            self._release()

    def messages(self) -> str:
        """What the server has written to its standard error."""
        descriptor = self._messages.fileno()
        return os.pread(descriptor, os.fstat(descriptor).st_size, 0).decode(errors="replace").strip()

    def cancel(self) -> None:
        if tag := self._in_flight:
            with suppress(ServerError):
                self._write(b"cancel %s\n" % tag)

    def ask(self, request: str, on_event: Callable[[Reply], object] | None = None) -> Reply:
        line = request.encode("utf-8", "surrogateescape")
        with self._asking:
            try:
                if not self._in_step:
                    self._abandon()
                    self._exchange(b"hello")
                self._in_step = False
                reply = self._exchange(line, on_event)
                self._in_step = True
                return reply
            except BaseException:
                with suppress(ServerError):
                    self._abandon()
                raise
            finally:
                self._in_flight = None

    def _abandon(self) -> None:
        """After an interrupt. Half a request may have gone out, and half a clause is another clause, so the
        line is ended with a NUL byte, which makes the server refuse it."""
        self._write(b"\0\ncancel\n")

    def _exchange(self, request: bytes, on_event: Callable[[Reply], object] | None = None) -> Reply:
        tag = b"%d" % next(self._tags)
        self._write(b"@%s %s\n" % (tag, request))
        self._in_flight = tag
        while (line := self._read()).endswith(b"\n"):
            if b'"id":"%s"' % tag in line:
                reply: Reply = json.loads(line)
                if "ok" in reply:
                    return reply
                if on_event and reply["event"] == "progress":
                    on_event(reply)
        raise self._gone()

    def _read(self) -> bytes:
        try:
            return self._replies.readline()
        except ConnectionError:
            return b""

    def _write(self, line: bytes) -> None:
        with self._writing:
            if not self._release.alive:
                raise ServerError("the session is closed")
            rest = memoryview(line)
            try:
                while rest:
                    rest = rest[os.write(self._requests, rest) :]
            except ConnectionError as error:
                raise self._gone() from error

    def _gone(self) -> ServerError:
        if self._process is None:
            return ServerError("the server closed the connection")
        _wait_for(self._process)
        return ServerError(
            f"the server ended with status {self._process.returncode}. {self.messages()}".strip()
        )
