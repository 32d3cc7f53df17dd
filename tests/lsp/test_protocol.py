"""The life cycle, edits, cancellation and bad messages."""

import json
import os
import random
import subprocess

from client import Client, ServerTest, frame, position, units
from formulas import BIKE, hard

MODERN = {"window": {"workDoneProgress": True}, "workspace": {"codeLens": {"refreshSupport": True}}}


class LifeCycle(ServerTest):
    def code_of(self, client, method, **params):
        return client.reply(client.ask(method, **params))["error"]["code"]

    def test_order_of_requests(self):
        client = Client()
        self.assertEqual(self.code_of(client, "textDocument/hover"), -32002)
        self.assertEqual(client.initialize()["serverInfo"]["name"], "recount")
        self.assertEqual(self.code_of(client, "initialize"), -32600)
        self.assertEqual(self.code_of(client, "textDocument/rename"), -32601)
        self.assertEqual(self.code_of(client, "textDocument/hover"), -32602)
        self.assertIsNone(client.call("shutdown"))
        self.assertEqual(self.code_of(client, "textDocument/hover"), -32600)
        client.notify("exit")
        self.assertEqual((client.process.wait(60), client.end()), (0, 0))

    def test_an_end_without_shutdown_stops_the_work(self):
        self.client = Client()
        self.client.initialize(timeout=1000)
        self.open("hard.cnf", hard()).hover_now(1)
        self.assertEqual(self.client.end(), 1)

    def test_bad_messages_are_answered_and_survived(self):
        bike = self.open("bike.uvl", BIKE)
        deep = b'{"method":"x","params":' + b"[" * 1000 + b"]" * 1000 + b"}"
        for body, code, cause in [
            (b"{", -32700, "JSON"),
            (deep, -32700, "nesting"),
            (b"[]", -32600, "method"),
        ]:
            since = len(self.client.seen)
            self.client.write(frame(body))
            error = self.client.wait(lambda message: "error" in message, since)["error"]
            self.assertEqual(error["code"], code)
            self.assertIn(cause, error["message"])
        self.assertEqual(self.code_of(self.client, "textDocument/hover", textDocument=bike.item), -32602)
        self.assertEqual(bike.count(), 10)

    def test_messages_in_pieces_and_with_other_headers(self):
        self.start()
        body = json.dumps({"id": "a", "method": "none", "params": ["[" * 2000]}).encode()
        for byte in b"Content-Type: application/vscode-jsonrpc\r\n" + frame(body).replace(b"C", b"c", 1):
            self.client.write(bytes([byte]))
        self.assertEqual(self.client.reply("a")["error"]["code"], -32601)

    def test_a_broken_header_ends_it_with_a_cause(self):
        cases = {b"count\n": b"Content-Length", b"Content-Length: 99999999999999999999\r\n\r\n": b"more than"}
        for given, cause in cases.items():
            done = subprocess.run([os.environ["RECOUNT"], "lsp", "--stdio"], input=given, capture_output=True)
            self.assertEqual((done.returncode, done.stdout), (1, b""))
            self.assertIn(cause, done.stderr)


class Edits(ServerTest):
    def test_random_edits_in_utf16_with_every_line_end(self):
        chance = random.Random(5)
        for end in ("\n", "\r\n", "\r"):
            names = ["a", "ß", "語", "🚲"]
            head = "\ufeff" + end.join(["features", " R", "  optional", *(f'   "{name}"' for name in names)])
            document = self.open(f"{len(end)}{ord(end[0])}.uvl", head + f'{end}constraints{end} "🚲"')
            clause = ["🚲"]
            for _ in range(15):
                index, name = chance.randrange(len(clause)), chance.choice(names)
                column = 1 + sum(units(f'"{each}" | ') for each in clause[:index])
                if chance.random() < 0.4:
                    document.edit((8, column), (8, column), f'"{name}" | ')
                    clause.insert(index, name)
                else:
                    document.edit((8, column + 1), (8, column + 1 + units(clause[index])), name)
                    clause[index] = name
                self.assertEqual(document.count(), 16 - 2 ** (4 - len(set(clause))))
                self.assertTrue(document.hover(8, column + 1).startswith(name + ":"))

    def test_text_that_is_not_unicode_keeps_its_positions(self):
        document = self.open("f.cnf", "c \ud800 9\np cnf 2 0\n")
        self.assertEqual(document.count(), 4)
        changes = [{"text": "c BYTE\np cnf 3 0\n"}]
        params = {"textDocument": {**document.item, "version": 2}, "contentChanges": changes}
        body = json.dumps({"method": "textDocument/didChange", "params": params}).encode()
        self.client.write(frame(body.replace(b"BYTE", b"\xe4")))
        document.version = 2
        self.assertEqual(document.count(), 8)

    def test_after_a_malformed_edit_there_is_no_count_until_the_whole_text(self):
        document = self.open("f.cnf", "p cnf 2 0\n")
        document.change({"range": {"start": position(-1), "end": position(0)}, "text": "1 0\n"})
        document.append("2 0\n")
        self.assertIn("lost track", document.status()["detail"])
        document.change({"text": "p cnf 3 0\n"})
        self.assertEqual(document.count(), 8)

    def test_a_burst_gives_each_version_only_its_own_count(self):
        document = self.open("f.cnf", "p cnf 201 0\n")
        for variable in range(1, 201):
            document.append(f"{variable} 0\n")
        self.assertEqual(document.count(), 2)
        statuses = [each["params"] for each in self.client.seen if each.get("method") == "$/recount/status"]
        for status in statuses:
            self.assertIn(status.get("count"), (None, str(2 ** (202 - status["version"]))))
        versions = [status["version"] for status in statuses]
        self.assertEqual(versions, sorted(versions))


class LongCounts(ServerTest):
    def open_hard(self, name="hard.cnf", capabilities=None):
        if not self.client:
            self.start(capabilities, timeout=1000, threads=1, redundant=False)
        return self.open(name, hard())

    def test_they_hold_up_no_hover_and_no_other_document(self):
        documents = [self.open_hard(f"{number}.cnf") for number in range(5)]
        self.assertEqual(self.open("bike.uvl", BIKE).count(), 10)
        documents[0].lenses()
        self.assertIn("counting…", documents[0].hover_now(1, 1))

    def test_cancel_and_edit_end_a_waiting_request(self):
        document = self.open_hard()
        lens = document.lenses()[0]
        cancelled, outdated = (self.client.ask("codeLens/resolve", **lens) for _ in range(2))
        self.client.notify("$/cancelRequest", id=cancelled)
        self.assertEqual(self.client.reply(cancelled)["error"]["code"], -32800)
        document.change({"text": "p cnf 2 1\n1 2 0\n"})
        self.assertEqual(self.client.reply(outdated)["error"]["code"], -32801)
        self.assertEqual(
            self.client.reply(self.client.ask("codeLens/resolve", **lens))["error"]["code"], -32801
        )
        self.assertEqual(document.count(), 3)

    def test_cancel_stops_the_count_of_a_lens(self):
        self.start(timeout=1000, redundant=False)
        document = self.open("f.cnf", hard() + "0\n")
        self.assertEqual(document.count(), 0)
        lenses = document.lenses()
        slow = self.client.ask("codeLens/resolve", **lenses[-1])
        document.hover_now(0)
        self.client.notify("$/cancelRequest", id=slow)
        self.assertEqual(
            self.client.call("codeLens/resolve", **lenses[1])["command"]["title"], "0 without it too"
        )

    def test_progress_placeholder_and_refresh(self):
        document = self.open_hard(capabilities=MODERN)
        lens = self.client.call("codeLens/resolve", **document.lenses()[0])
        self.assertEqual(lens["command"]["title"], "counting…")
        token = self.client.heard("window/workDoneProgress/create")["token"]
        self.client.heard("$/progress", lambda params: params["value"]["kind"] == "report")
        since = len(self.client.seen)
        self.client.notify("window/workDoneProgress/cancel", token=token)
        self.assertEqual(document.status()["text"], "count cancelled")
        self.client.heard("workspace/codeLens/refresh", since=since)
        self.client.heard("$/progress", lambda params: params == {"token": token, "value": {"kind": "end"}})
        kinds = [
            each["params"]["value"]["kind"] for each in self.client.seen if each.get("method") == "$/progress"
        ]
        self.assertEqual((kinds[0], kinds.count("begin")), ("begin", 1))
