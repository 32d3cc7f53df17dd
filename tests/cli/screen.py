"""The program on a pseudo-terminal that is its own, so that Ctrl-C is a signal."""

import fcntl
import os
import pty
import re
import select
import signal
import struct
import termios
import time

from harness import PATIENCE, wait_until


class Screen:
    def __init__(self, case, *arguments, columns=100, stdout=None, **variables):
        self.master, slave = pty.openpty()
        case.addCleanup(os.close, self.master)
        fcntl.ioctl(slave, termios.TIOCSWINSZ, struct.pack("HHHH", 40, columns, 0, 0))
        self.modes = termios.tcgetattr(slave)
        inherited = {key: value for key, value in os.environ.items()
                     if not key.startswith(("LC_", "XDG_", "NO_COLOR", "EDITRC"))}
        environment = {**inherited, "HOME": str(case.folder), "TERM": "xterm", "LANG": "C.UTF-8", **variables}

        def take_terminal():
            fcntl.ioctl(0, termios.TIOCSCTTY, 0)
            signal.signal(signal.SIGINT, signal.SIG_DFL)
        self.process = case.spawn(*arguments, stdin=slave, stdout=stdout or slave, stderr=slave,
                                  env=environment, start_new_session=True, preexec_fn=take_terminal)
        os.close(slave)
        self.raw, self.seen = b"", 0

    def type(self, keys):
        os.write(self.master, keys.encode())

    def expect(self, pattern):
        """Waits for a pattern, and returns all up to its end that was not returned before, without styles."""
        deadline = time.monotonic() + PATIENCE
        while True:
            text = re.sub(r"\x1b\[[0-9;?]*[a-zA-Z]|[\r\a]", "", self.raw.decode(errors="ignore"))[self.seen:]
            if found := re.search(pattern, text):
                self.seen += found.end()
                return text[:found.end()]
            if time.monotonic() > deadline or not select.select([self.master], [], [], PATIENCE)[0]:
                raise TimeoutError(f"no {pattern!r} in {text[-500:]!r}")
            self.raw += os.read(self.master, 1 << 16)

    def prompt(self):
        """The prompt is drawn before the terminal stops echoing, so wait for that too."""
        text = self.expect(r"\nrecount(\[\d+\])?> $")
        wait_until(lambda: not termios.tcgetattr(self.master)[3] & termios.ICANON)
        return text

    def enter(self, keys):
        self.type(keys + "\r")
        return self.prompt()
