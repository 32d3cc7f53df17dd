"""`recount serve --journal`. The journal's own format and faults are tested with the library."""

import random
import resource

from harness import Case, parse


class Journal(Case):
    def test_a_restart_restores_the_session_and_flags_win(self):
        serve = ["serve", "--journal", "j"]
        self.replies("add a b\nset names on\nset seed 4\nset ack off\npush\nadd -a\n", *serve)
        solved, options, count = self.replies("solve\nget\npop\ncount\n", *serve, "-s", "5")
        self.assert_has(solved, model=["-a", "b"])
        self.assert_has(options, seed=5)
        self.assert_has(count, count="3")

    def test_a_kill_loses_no_edit_that_was_answered(self):
        chance, answered = random.Random(1), 0
        for _ in range(10):
            process, client = self.serve("--journal", "j")
            kept = client.ask("stats")["clauses"]
            self.assertGreaterEqual(kept, answered)
            client.send(*[f"add {kept + i + 1}" for i in range(500)])
            for _ in range(chance.randrange(1, 500)):
                answered = client.reply()["clauses"]
            process.kill()
            process.wait()

    def test_a_journal_that_is_in_use_or_is_none(self):
        self.serve("--journal", "j")[1].ask("push")
        self.file("notes", "not a journal\n")
        for name in ["j", "notes"]:
            done = self.call("serve", "--journal", name, input=b"push\n")
            self.assertEqual((done.returncode, done.stdout), (1, b""))
            self.assertIn(name.encode(), done.stderr)
        self.assertEqual((self.folder / "notes").read_text(), "not a journal\n")

    def test_a_torn_record_is_a_warning_on_standard_error(self):
        self.replies("add 1\nadd 2 3 4\n", "serve", "--journal", "j")
        journal = self.folder / "j"
        journal.write_bytes(journal.read_bytes()[:-3])
        done = self.call("serve", "--journal", "j", input=b"stats\n")
        self.assert_has(parse(done.stdout), clauses=1)
        self.assertIn(b"warning", done.stderr)

    def test_an_edit_that_does_not_fit_fails_and_changes_nothing(self):
        _, client = self.serve("--journal", "j",
                               preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096)))
        self.assert_fails(client.ask("add name 1..50000"), "file")
        self.assert_has(client.ask("add 1"), revision=1, variables=1)
