"""`recount serve --socket`."""

import random
import resource
import signal
import socket
import stat
from concurrent.futures import ThreadPoolExecutor

from harness import Case, Client, solutions, spell, wait_until


class Socket(Case):
    def listen(self, *flags, **options):
        process = self.spawn("serve", "--socket", "s", *flags, **options)

        def answers():
            with socket.socket(socket.AF_UNIX) as probe:
                return probe.connect_ex(str(self.folder / "s")) == 0
        wait_until(answers)
        return process

    def connect(self):
        line = socket.socket(socket.AF_UNIX)
        self.addCleanup(line.close)
        line.connect(str(self.folder / "s"))
        return line, Client(line.fileno(), line.fileno())

    def stop(self, process):
        process.send_signal(signal.SIGTERM)
        self.assert_ends(process)
        self.assertFalse((self.folder / "s").exists())

    def converse(self, seed, line, client):
        """Counts a growing formula of its own; every tenth client hangs up in mid-query instead."""
        if seed % 10 == 0:
            client.start_endless_count()
            line.close()
            return
        chance, clauses = random.Random(seed), []
        client.ask("vars 8")
        for _ in range(5):
            clauses.append([chance.choice([-1, 1]) * variable for variable in chance.sample(range(1, 9), 3)])
            client.ask("add " + spell(clauses[-1:]))
            self.assert_has(client.ask("count method=exact"), count=str(len(solutions(8, clauses))))

    def test_a_hundred_clients_at_once_while_some_hang_up(self):
        process = self.listen()
        clients = [self.connect() for _ in range(100)]
        with ThreadPoolExecutor(len(clients)) as pool:
            list(pool.map(self.converse, range(len(clients)), *zip(*clients)))
        for line, _ in clients:
            line.close()

        def sockets():
            return sum(entry.is_socket() for entry in (self.folder / f"/proc/{process.pid}/fd").iterdir())
        # A session's sockets close only when its worker has ended, so the endless counts were cancelled.
        wait_until(lambda: sockets() == 1)
        self.stop(process)

    def test_a_client_that_does_not_read_delays_nobody(self):
        process = self.listen("--seed", "9")
        stuck_line, stuck = self.connect()
        stuck.send(*["help"] * 2000)
        _, client = self.connect()
        self.assert_has(client.ask("get"), seed=9)
        stuck_line.close()
        self.assertEqual((client.ask("quit"), client.reply()), ({"ok": True}, None))
        self.assert_has(self.connect()[1].ask("count"), count="1")
        self.stop(process)

    def test_sigterm_answers_the_query_that_it_stops(self):
        process = self.listen()
        _, client = self.connect()
        client.start_endless_count()
        self.stop(process)
        self.assert_has(client.reply(), reason="cancelled")

    def test_sigterm_does_not_wait_for_a_client_that_does_not_read(self):
        process = self.listen()
        _, client = self.connect()
        client.send(*["help"] * 2000)
        client.reply()
        self.stop(process)

    def test_clients_wait_while_descriptors_are_short(self):
        process = self.listen(preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (32, 32)))
        for line, client in [self.connect() for _ in range(30)]:
            self.assert_has(client.ask("push"), revision=1)
            line.close()
        self.stop(process)

    def test_only_the_owner_may_open_it(self):
        self.listen(umask=0)
        self.assertEqual(stat.S_IMODE((self.folder / "s").stat().st_mode), 0o600)

    def test_a_stale_socket_is_replaced_and_a_live_one_is_not(self):
        killed = self.listen()
        second = self.call("serve", "--socket", "s")
        self.assertEqual(second.returncode, 1)
        self.assertIn(b"another server", second.stderr)
        self.assert_has(self.connect()[1].ask("count"), ok=True)
        killed.kill()
        killed.wait()
        self.stop(self.listen())

    def test_paths_that_cannot_be_used(self):
        self.file("precious", "text")
        for path, cause in [("precious", b"no socket"), ("x" * 200, b"107"), ("no/folder", b"No such")]:
            with self.subTest(path):
                done = self.call("serve", "--socket", path)
                self.assertEqual(done.returncode, 1)
                self.assertIn(cause, done.stderr)
        self.assertEqual((self.folder / "precious").read_text(), "text")

    def test_bad_flags_come_before_any_file(self):
        for flags in [["--socket", "s", "--journal", "j"], ["--socket", "s", "--delta", "2"],
                      ["--journal", "j", "--delta", "2"]]:
            self.assertEqual(self.call("serve", *flags).returncode, 2)
        self.assertEqual(list(self.folder.iterdir()), [])
