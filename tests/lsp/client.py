"""An editor's side of the Language Server Protocol, and a test case that has one."""

import json
import os
import queue
import re
import subprocess
import tempfile
import threading
import unittest
from pathlib import Path

PATIENCE = 120  # seconds; only a broken server makes a test wait for it


def frame(body):
    return b"Content-Length: %d\r\n\r\n%s" % (len(body), body)


def position(line, character=0):
    return {"line": line, "character": character}


def units(text):
    return len(text.encode("utf-16-le")) // 2


class Client:
    def __init__(self):
        self.process = subprocess.Popen(
            [os.environ["RECOUNT"], "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE
        )
        self.incoming, self.seen, self.requests, self.settings = queue.Queue(), [], 0, None
        self.reader = threading.Thread(target=self.read, daemon=True)
        self.reader.start()

    def read(self):
        while header := self.process.stdout.readline():
            size = int(re.fullmatch(rb"Content-Length: (\d+)\r\n", header)[1])
            self.incoming.put(json.loads(self.process.stdout.read(2 + size)))
        self.incoming.put(None)

    def write(self, data):
        self.process.stdin.write(data)
        self.process.stdin.flush()

    def send(self, **message):
        self.write(frame(json.dumps({"jsonrpc": "2.0", **message}).encode()))

    def notify(self, method, **params):
        self.send(method=method, params=params)

    def ask(self, method, **params):
        self.requests += 1
        self.send(id=self.requests, method=method, params=params)
        return self.requests

    def wait(self, wanted, since=0):
        """The first message that is wanted, among those from the index `since` on."""
        for message in self.seen[since:]:
            if wanted(message):
                return message
        while True:
            try:
                message = self.incoming.get(timeout=PATIENCE)
            except queue.Empty:
                message = None
            assert message is not None, f"nothing more came after {self.seen[-4:]}"
            self.seen.append(message)
            if "method" in message and "id" in message:
                configuration = message["method"] == "workspace/configuration"
                self.send(id=message["id"], result=[self.settings] if configuration else None)
            if wanted(message):
                return message

    def reply(self, request):
        return self.wait(lambda message: "method" not in message and message["id"] == request)

    def call(self, method, **params):
        reply = self.reply(self.ask(method, **params))
        assert "error" not in reply, reply
        return reply["result"]

    def heard(self, method, wanted=lambda params: True, since=0):
        def matches(message):
            return message.get("method") == method and wanted(message.get("params"))

        return self.wait(matches, since).get("params")

    def initialize(self, capabilities=None, **settings):
        result = self.call("initialize", capabilities=capabilities or {}, initializationOptions=settings)
        self.notify("initialized")
        return result

    def end(self):
        """Closes the input, and gives the exit status."""
        try:
            self.process.stdin.close()
            return self.process.wait(PATIENCE)
        finally:
            self.process.kill()
            self.reader.join()
            self.process.stdout.close()


class Document:
    def __init__(self, client, path, text):
        self.client, self.uri, self.version, self.since = client, path.as_uri(), 1, len(client.seen)
        self.item = {"uri": self.uri}
        client.notify("textDocument/didOpen", textDocument={**self.item, "version": 1, "text": text})

    def change(self, *changes):
        self.version += 1
        item = {**self.item, "version": self.version}
        self.client.notify("textDocument/didChange", textDocument=item, contentChanges=changes)

    def edit(self, start, end, text):
        self.change({"range": {"start": position(*start), "end": position(*end)}, "text": text})

    def append(self, text):
        self.edit((10**6,), (10**6,), text)

    def heard(self, method, wanted):
        def is_mine(params):
            return params["uri"] == self.uri and params.get("version") == self.version and wanted(params)

        return self.client.heard(method, is_mine, self.since)

    def status(self, wanted=lambda status: True):
        return self.heard("$/recount/status", lambda status: status["state"] != "counting" and wanted(status))

    def count(self):
        status = self.status()
        assert status["state"] == "counted", status
        return int(status["count"])

    def diagnostics(self, code):
        """Waits until there are some with this code."""

        def having(params):
            return [each for each in params["diagnostics"] if each["code"] == code]

        return having(self.heard("textDocument/publishDiagnostics", having))

    def lenses(self):
        return self.client.call("textDocument/codeLens", textDocument=self.item)

    def titles(self):
        """Every lens, resolved, by its line."""
        lenses = self.lenses()
        resolved = (
            lens if "command" in lens else self.client.call("codeLens/resolve", **lens) for lens in lenses
        )
        return {lens["range"]["start"]["line"]: lens["command"]["title"] for lens in resolved}

    def hints(self, first=0, last=10**6):
        view = {"start": position(first), "end": position(last + 1)}
        hints = self.client.call("textDocument/inlayHint", textDocument=self.item, range=view)
        return {hint["position"]["line"]: hint["label"] for hint in hints}

    def at(self, method, line, character):
        return self.client.call(method, textDocument=self.item, position=position(line, character))

    def hover_now(self, line, character=0):
        hover = self.at("textDocument/hover", line, character)
        return hover and hover["contents"]["value"]

    def hover(self, line, character=0):
        """A hover never waits long, so on a busy machine it takes more than one."""
        self.status()
        self.heard("textDocument/publishDiagnostics", lambda params: True)
        while (text := self.hover_now(line, character)) and "counting…" in text:
            pass
        return text

    def completions(self, line, character):
        items = self.at("textDocument/completion", line, character)["items"]
        return {item["label"]: item["textEdit"] for item in items}

    def sample(self):
        arguments = [self.uri, {"quiet": True}]
        return self.client.call("workspace/executeCommand", command="recount.sample", arguments=arguments)[
            "text"
        ]


def lines_of(diagnostics):
    return sorted(each["range"]["start"]["line"] for each in diagnostics)


class ServerTest(unittest.TestCase):
    """Every test ends with a clean shutdown, which under a sanitizer also means no report."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="recount lsp ä ")
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.client = None

    def start(self, capabilities=None, **settings):
        self.client = Client()
        self.addCleanup(self.stop, self.client)
        return self.client.initialize(capabilities, **settings)

    def stop(self, client):
        try:
            client.call("shutdown")
            client.notify("exit")
        finally:
            self.assertEqual(client.end(), 0)

    def open(self, name, text):
        if not self.client:
            self.start()
        return Document(self.client, self.folder / name, text)
