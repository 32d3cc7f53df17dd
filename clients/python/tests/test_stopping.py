import itertools
import os
import signal
import subprocess
import sys
import threading
import unittest
from unittest import mock

import recount

PIGEONS = 14


def pigeonhole():
    """Far too hard to refute within a test."""
    seats = [range(1 + pigeon * (PIGEONS - 1), 1 + (pigeon + 1) * (PIGEONS - 1)) for pigeon in range(PIGEONS)]
    shared = ([-a, -b] for hole in zip(*seats) for a, b in itertools.combinations(hole, 2))
    return [*map(list, seats), *shared]


class Stopping(unittest.TestCase):
    def setUp(self):
        self.session = recount.Session(method="hash")
        self.addCleanup(self.session.close)
        self.session.add_clauses(pigeonhole())

    def assert_session_goes_on(self):
        self.assertEqual(self.session.stats()["clauses"], len(pigeonhole()))
        self.session.reset()
        self.session.add([1, 2])
        self.assertEqual(self.session.count(), 3)

    def test_a_timeout(self):
        with self.assertRaises(recount.Timeout) as caught:
            self.session.count(timeout=0.1)
        self.assertEqual((caught.exception.reason, caught.exception.partial.lower), ("timeout", 0))
        self.assert_session_goes_on()

    def test_cancel_from_another_thread(self):
        finished = threading.Event()

        def keep_cancelling():
            while not finished.wait(0.05):
                self.session.cancel()

        thread = threading.Thread(target=keep_cancelling)
        thread.start()
        try:
            with self.assertRaises(recount.Stopped) as caught:
                self.session.solve()
        finally:
            finished.set()
            thread.join()
        self.assertEqual(caught.exception.reason, "cancelled")
        self.assert_session_goes_on()

    def test_an_interrupt_in_the_middle_of_a_line_adds_no_half_clause(self):
        write = os.write

        def write_half(descriptor, data):
            if b"add" not in bytes(data):
                return write(descriptor, data)
            write(descriptor, bytes(data).partition(b" 3 ")[0])
            raise KeyboardInterrupt

        with mock.patch("os.write", write_half):
            self.assertRaises(KeyboardInterrupt, self.session.add, [1, 2, 3, 4])
        self.assert_session_goes_on()

    def test_progress_and_an_exception_from_its_listener(self):
        def listen(progress):
            raise KeyError(progress.done)

        with self.session.scope():
            for clause in pigeonhole()[:PIGEONS]:
                self.session.remove(clause)
            with self.assertRaises(KeyError) as caught:
                self.session.count(progress=listen, epsilon=0.01)
        self.assertTrue(0 <= caught.exception.args[0] <= 1)
        self.assert_session_goes_on()

    def test_ctrl_c_at_a_terminal_keeps_the_session(self):
        script = f"""if True:
            import recount, signal
            signal.signal(signal.SIGINT, signal.default_int_handler)
            with recount.Session() as session:
                session.add_clauses({pigeonhole()})
                try:
                    print("asking", flush=True)
                    session.solve()
                except KeyboardInterrupt:
                    print(session.stats()["clauses"], bool(session.solve([1, {PIGEONS}])))
            """
        with subprocess.Popen(
            [sys.executable, "-c", script], stdout=subprocess.PIPE, text=True, start_new_session=True
        ) as child:
            self.assertEqual(child.stdout.readline(), "asking\n")
            self.assertRaises(subprocess.TimeoutExpired, child.wait, 0.3)
            os.killpg(child.pid, signal.SIGINT)
            self.assertEqual(child.stdout.read(), f"{len(pigeonhole())} False\n")
