"""The server under a cap on its memory, which sanitizers cannot run under."""

import os
import resource
import select
import unittest
from pathlib import Path

from harness import RECOUNT, Case, dimacs

MIB = 1 << 20
SANITIZED = any(name in Path(RECOUNT).read_bytes() for name in [b"__asan_init", b"__tsan_init"])


@unittest.skipIf(SANITIZED, "a sanitizer needs more address space")
class Limits(Case):
    def serve_within(self, mebibytes):
        return self.serve(preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (mebibytes * MIB,) * 2))

    def test_a_line_at_the_limit_and_past_it(self):
        _, client = self.serve_within(1024)
        limit = client.ask("hello")["limits"]["line_bytes"]
        client.write(b"add 1".ljust(limit) + b"\r\n")
        self.assert_has(client.reply(), clauses=1)
        client.write(b"@long add 2".ljust(limit + 1))
        reply = client.reply()
        self.assert_fails(reply, "limit", str(limit))
        self.assert_has(reply, id="long", line=3)
        for _ in range(1100):
            client.write(b"3" * MIB)
        client.write(b"\r\n")
        self.assert_has(client.ask("pop"), line=4)
        self.assert_has(client.ask("stats"), clauses=1)

    def test_ranges_cannot_multiply_without_bound(self):
        _, client = self.serve_within(1024)
        self.assert_fails(client.ask("add" + " 1..67108864" * 100), "limit")

    def test_running_out_of_memory_is_an_error_that_changes_nothing(self):
        _, client = self.serve_within(256)
        client.ask("add 1 2")
        self.assert_fails(client.ask("add 1..67108864"), "memory")
        self.assert_has(client.ask("count threads=1"), count="3")

    def test_numbers_that_do_not_fit_stop_the_query_before_gmp_ends_the_process(self):
        for mebibytes in [90, 160]:
            _, client = self.serve_within(mebibytes)
            for variables, query in [(60_000_000, "count"), (40_000, "marginals")]:
                client.ask("reset")
                client.ask(f"vars {variables}")
                reply = client.ask(query + " threads=1")
                self.assertEqual(reply.get("reason", reply.get("error")), "memory", reply)
            self.assert_has(client.ask("stats"), variables=40_000)

    def test_the_formula_can_be_saved_after_the_solver_took_all_memory(self):
        size = 400_000
        self.file("chain.cnf", dimacs(size, [[-each, each + 1] for each in range(1, size)]))
        _, client = self.serve_within(128)
        self.assert_has(client.ask("load chain.cnf"), ok=True)
        for _ in range(4):
            self.assert_has(client.ask("solve"), reason="memory")
        self.assert_has(client.ask("save saved.cnf"), ok=True)

    def test_a_client_that_never_reads_is_made_to_wait(self):
        process, client = self.serve()
        os.set_blocking(client.writing, False)
        line = b"hello #".ljust(1023) + b"\n"
        lines = 0
        while select.select([], [client.writing], [], 1)[1]:
            os.write(client.writing, line)
            lines += 1
            self.assertLess(lines * len(line), 32 * MIB)
        process.stdin.close()
        self.assertEqual(process.stdout.readall().count(b"\n"), lines)
        self.assert_ends(process)
