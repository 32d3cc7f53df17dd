"""The server on standard input and output: order, cancelling, and every way to end."""

import fcntl
import os
import pty
import signal
import socket
import subprocess
import tty

from harness import ADD_ENDLESS, Case, Client, parse


class Cancelling(Case):
    def assert_cancelled(self, reply, tag):
        self.assert_has(reply, id=tag, ok=True, complete=False, reason="cancelled")

    def test_a_running_query_stops_and_the_session_goes_on(self):
        process, client = self.serve()
        for _ in range(3):
            client.start_endless_count()
            client.send("@c cancel", "reset", "add 1 2", "count")
            self.assert_cancelled(client.reply(), "endless")
            self.assertEqual(client.reply(), {"id": "c", "ok": True})
            self.assertEqual([client.reply().get("count") for _ in range(3)], [None, None, "3"])
        process.stdin.close()
        self.assert_ends(process)

    def test_every_kind_of_query_stops_and_no_edit_is_dropped(self):
        queries = ["count", "marginals", "sample 1", "solve", "enumerate 1"]
        lines = [line for query in queries for line in ["@q " + query, "push"]]
        replies = self.replies("\n".join([ADD_ENDLESS, *lines, "CANCEL # all", "stats"]))
        for reply in replies[1:-2:2]:
            self.assert_cancelled(reply, "q")
        self.assert_has(replies[-1], scopes=len(queries))

    def test_a_tag_picks_earlier_queries_only(self):
        replies = self.replies("\n".join([
            ADD_ENDLESS, "@a count", "@b count budget=50", '@"c d" count', "cancel @a", 'cancel "c d"',
            "@a count budget=50", "cancel nobody", "cancel b too many", 'cancel "b']))
        self.assertEqual([each.get("reason") or each.get("error") for each in replies[1:]],
                         ["cancelled", "budget", "cancelled", None, None, "budget", None, "syntax", "syntax"])

    def test_a_timeout(self):
        self.assert_has(self.last(ADD_ENDLESS, "count timeout=0.05"), ok=True, complete=False,
                        reason="timeout", guaranteed=False, lower="0")

    def test_replies_before_a_long_query_are_not_held_back(self):
        _, client = self.serve()
        client.send(ADD_ENDLESS, "@last push", "count")
        self.assertEqual([client.reply().get("id") for _ in range(2)], [None, "last"])

    def test_progress_events_have_no_ok(self):
        _, client = self.serve()
        client.start_endless_count("p")
        self.assert_has(client.receive(), id="p", event="progress", ok=None, lower="0")
        self.assert_has(client.ask("cancel p"), id="p", ok=True, event=None)


class Descriptors(Case):
    def test_files(self):
        (self.folder / "in").write_bytes(b"".join(b"@%d add %d\n" % (i, i) for i in range(1, 20001)))
        with open(self.folder / "in", "rb") as source, open(self.folder / "out", "wb") as sink:
            self.assertEqual(self.call(stdin=source, stdout=sink).returncode, 0)
        replies = [parse(line) for line in (self.folder / "out").read_bytes().splitlines()]
        self.assertEqual([(int(each["id"]), each["clauses"]) for each in replies],
                         [(i, i) for i in range(1, 20001)])

    def test_no_input(self):
        done = self.call(stdin=subprocess.DEVNULL)
        self.assertEqual((done.returncode, done.stdout), (0, b""))

    def test_input_that_cannot_be_read(self):
        folder = os.open(self.folder, os.O_RDONLY)
        self.addCleanup(os.close, folder)
        done = self.call(stdin=folder)
        self.assertEqual(done.returncode, 1)
        self.assert_fails(parse(done.stdout), "file")

    def test_one_socket_for_both_that_is_half_closed(self):
        ours, theirs = socket.socketpair()
        with ours:
            with theirs:
                process = self.spawn(stdin=theirs, stdout=theirs)
            ours.sendall(f"{ADD_ENDLESS}\ncount timeout=0.3\n".encode())
            ours.shutdown(socket.SHUT_WR)
            client = Client(ours.fileno(), ours.fileno())
            self.assertEqual([client.reply().get("reason") for _ in range(2)], [None, "timeout"])
            self.assert_ends(process)

    def test_a_terminal_which_stays_blocking(self):
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        self.addCleanup(os.close, theirs)
        tty.setraw(theirs)
        self.spawn("serve", stdin=theirs, stdout=theirs)
        self.assert_has(Client(ours, ours).ask("count"), count="1")
        self.assertFalse(fcntl.fcntl(theirs, fcntl.F_GETFL) & os.O_NONBLOCK)

    def test_pipes_that_do_not_block(self):
        def unblock():
            os.set_blocking(0, False)
            os.set_blocking(1, False)
        _, client = self.serve(preexec_fn=unblock)
        client.ask("vars 100")
        self.assertEqual(len(client.ask("sample 2000")["samples"]), 2000)

    def test_a_line_that_comes_byte_by_byte(self):
        _, client = self.serve()
        for byte in "add é 2\r\n".encode("utf-16"):
            client.write(bytes([byte]))
        self.assert_has(client.reply(), variables=3)

    def test_only_replies_reach_standard_output(self):
        process, client = self.serve()
        client.ask("hello")
        descriptors = f"/proc/{process.pid}/fd/"
        self.assertEqual(os.readlink(descriptors + "1"), os.readlink(descriptors + "2"))
        client.send("load /dev/stdin", "count")
        self.assertEqual([client.reply()["ok"] for _ in range(2)], [False, True])


class Ending(Case):
    def test_the_reader_goes_during_a_query(self):
        process, client = self.serve()
        client.start_endless_count()
        process.stdout.close()
        self.assert_ends(process, 1)

    def test_the_reader_goes_during_a_load_that_never_ends(self):
        os.mkfifo(self.folder / "fifo")
        process, client = self.serve()
        client.send("load fifo")
        with open(self.folder / "fifo", "wb"):
            process.stdout.close()
            self.assert_ends(process, 1)

    def test_quit_with_the_input_still_open(self):
        process, client = self.serve()
        self.assertEqual(client.ask("quit"), {"ok": True})
        self.assert_ends(process)

    def test_a_signal_cancels_and_drops_half_a_line(self):
        for number in [signal.SIGTERM, signal.SIGINT]:
            with self.subTest(number):
                process, client = self.serve(preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
                client.ask(ADD_ENDLESS)
                client.write(b"count progress=on\npush\nadd 1 2")
                client.receive()
                process.send_signal(number)
                self.assert_has(client.reply(), reason="cancelled")
                self.assert_has(client.reply(), revision=2)
                self.assertIsNone(client.reply())
                self.assert_ends(process)
