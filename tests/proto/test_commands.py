"""Every command and every error word, over a pipe."""

from harness import Case, dimacs, solutions, spell

CLAUSES = [[1, 2, 3], [-1, 4], [2, -5, 6]]
ADD = "add " + spell(CLAUSES)
SOLUTIONS = solutions(6, CLAUSES)


class Edits(Case):
    def test_reply_has_the_revision_and_sizes(self):
        self.assertEqual(self.replies("add 1 2 3 0 3 20 0\nproject 1..9\n"), [
            {"ok": True, "revision": 1, "variables": 20, "clauses": 2},
            {"ok": True, "revision": 2, "variables": 20, "clauses": 2}])

    def test_each_edit_changes_the_count(self):
        self.file("two.cnf", dimacs(2, [[1, 2]]))
        for lines, count in [
            (["vars 5"], "32"), (["add 1 2 0 3"], "3"), (["add 0"], "0"), (["add 1..3"], "7"),
            (["xor 1 2 3"], "4"), (["xor 1 -2 0", "add 1", "add -2"], "0"),
            (["add 1 2", "remove 2 1 1"], "4"), (["add 1 0 0", "remove 0"], "1"),
            (["add 1 2 3", "project 1..2 0"], "4"), (["vars 3", "project none"], "1"),
            (["project 1", "project all", "vars 3"], "8"), (["name 3 c", "add c"], "4"),
            (["vars 2", "weight 1 1/4", "weight -1 5e-1"], "1.5"),
            (["vars 2", "push", "add 1", "push", "add 2", "pop"], "2"),
            (["vars 2", "push", "add 1", "push", "add 2", "pop 2"], "4"),
            (["add 0", "push", "reset"], "1"), (["add 0", "load two.cnf"], "3"),
        ]:
            with self.subTest(lines):
                self.assert_has(self.last(*lines, "count"), count=count, exact=True, revision=len(lines))

    def test_bit_vectors(self):
        lines = ["declare x 8", "declare y 2"]
        reply = self.last(*lines, "assert (bvult x #x10)")
        if reply.get("error") == "unsupported":
            self.skipTest(reply["message"])
        lines.append("assert (bvult x #x10)")
        self.assert_has(self.last(*lines, "count"), count="64")
        self.assert_has(self.last(*lines, "project x", "count x[0]"), count="8")
        self.assertEqual(len(self.last(*lines, "marginals vars=y")["marginals"]), 2)
        self.assert_fails(self.last(*lines, "add x"), "variable", "x[0]")

    def test_save_then_load(self):
        self.assert_has(self.last(ADD, 'save "a b.cnf"', "reset", 'load "a b.cnf"', "count"),
                        count=str(len(SOLUTIONS)))

    def test_ack_off_silences_only_edits_that_succeed(self):
        replies = self.replies("set ack off\nadd 1 2\npop\n@t push\ncount\nset ack=on\nadd 1\n")
        self.assertEqual([(each["ok"], each.get("revision"), each.get("line")) for each in replies],
                         [(True, None, None), (False, None, 3), (True, 2, None), (True, None, None),
                          (True, 3, None)])

    def test_warnings_of_a_file(self):
        self.file("short.cnf", "p cnf 2 5\n1 2 0\n")
        first, second = self.replies("load short.cnf\nadd 1\n")
        self.assertEqual(len(first["warnings"]), 1)
        self.assertNotIn("warnings", second)


class Queries(Case):
    def test_count_under_assumptions(self):
        count = sum(4 in row and -2 in row for row in SOLUTIONS)
        self.assert_has(self.last(ADD, "@q count 4 -2"), id="q", ok=True, count=str(count), exact=True,
                        complete=True, guaranteed=True, epsilon=0, delta=0, lower=str(count))

    def test_zero_has_no_logarithm(self):
        reply = self.last("add 1", "count -1")
        self.assertEqual((reply["count"], reply["log10"]), ("0", None))

    def test_options_hold_for_one_query(self):
        _, narrow, usual = self.replies(
            "add 1..20\ncount method=hash epsilon=0.5 delta=0.1\ncount method=hash\n")
        self.assert_has(narrow, method="hash", epsilon=0.5, delta=0.1, exact=False)
        self.assert_has(usual, epsilon=0.8, delta=0.2)

    def test_marginals(self):
        marginals = self.last(ADD, 'name 6 "a,b"', 'marginals -3 vars=1..2,"a,b"')["marginals"]
        self.assertEqual([(each["variable"], each["name"], int(each["count"])) for each in marginals],
                         [(variable, name, sum({variable, -3} <= set(row) for row in SOLUTIONS))
                          for variable, name in [(1, None), (2, None), (6, "a,b")]])

    def test_sample(self):
        samples = self.last(ADD, "sample 40 -4")["samples"]
        self.assertEqual(len(samples), 40)
        self.assertLessEqual(set(map(tuple, samples)), {row for row in SOLUTIONS if -4 in row})

    def test_solve(self):
        self.assertIn(tuple(self.last(ADD, "solve 1")["model"]), [row for row in SOLUTIONS if 1 in row])
        self.assert_has(self.last(ADD, "solve 1 -4"), satisfiable=False, failed=[1, -4])

    def test_enumerate(self):
        reply = self.last(ADD, "enumerate 100")
        self.assertEqual((sorted(map(tuple, reply["models"])), reply["all"]), (sorted(SOLUTIONS), True))
        reply = self.last(ADD, "enumerate 3")
        self.assertEqual((len(reply["models"]), reply["all"]), (3, False))

    def test_names_in_replies(self):
        lines = ["vars 1", 'add -"rear light" 0 1']
        self.assert_has(self.last(*lines, "solve names=on"), model=["1", "-rear light"])
        self.assert_has(self.last(*lines, "set NAMES ON", "enumerate 2"), models=[["1", "-rear light"]])
        self.assert_has(self.last(*lines, "set names on", "sample 1 names=off"), samples=[[1, -2]])


class Others(Case):
    def test_hello(self):
        reply = self.last("hello")
        self.assert_has(reply, protocol=1, version=self.call("--version").stdout.decode().split()[1])
        self.assertIn("hash", reply["methods"])
        self.assertEqual(reply["limits"]["variables"], 1 << 26)

    def test_set_and_get(self):
        self.assert_has(self.last("set epsilon 0.25", "set seed=7", "reset", "get"), epsilon=0.25, seed=7)

    def test_flags_set_options(self):
        self.assert_has(self.replies("get\n", "serve", "-e", "0.3", "--fresh")[0], epsilon=0.3, fresh=True)
        self.assertEqual(len(self.replies("add 1\ncount\n", "--ack=off")), 1)

    def test_stats(self):
        self.assert_has(self.last(ADD, "push", "stats"), variables=6, clauses=3, scopes=1)

    def test_quit_ends_the_script(self):
        self.assertEqual(self.replies("quit\nadd 1\n"), [{"ok": True}])

    def test_every_example_of_help_works(self):
        self.file("my model.cnf", dimacs(2, [[1, 2]]))
        for command in self.last("help")["commands"]:
            with self.subTest(command["name"]):
                self.assertEqual(self.last("help " + command["name"].upper())["commands"], [command])
                self.assertEqual(command["example"].split()[0], command["name"])
                lines = ["vars 9", "name 9 radio", "add 1 -2", "push"]
                lines += ["declare x 8"] * (command["name"] == "assert")
                reply = self.last(*lines, command["example"])
                self.assert_has(reply, ok=True, revision=len(lines) + 1 if command["kind"] == "edit"
                                else reply.get("revision"))


class Errors(Case):
    CASES = [
        ("syntax", "conut", "did you mean 'count'"), ("syntax", "exit", "'quit'"),
        ("syntax", "1 2 0", "'add'"), ("syntax", "zzzzzz", "'help'"), ("syntax", "help smaple", "'sample'"),
        ("syntax", "add", "usage"), ("syntax", "push 1", "usage"), ("syntax", "assert", "usage"),
        ("syntax", "set epsilon", "usage"), ("syntax", "load my file.cnf", "quotes"),
        ("syntax", 'load ""', "empty"), ("syntax", "add 1 2x", "2x"), ("syntax", "add 1 -", "'-'"),
        ("syntax", "add --1", "--1"), ("syntax", "add -0", "-0"), ("syntax", "add 1.5", "1.5"),
        ("syntax", "add new 5..2", "5..2"), ("syntax", "add -1..3", "-1..3"), ("syntax", "add 0..3", "0..3"),
        ("syntax", "add 1 seed=2", "options"), ("syntax", "xor 1 0 2", "one list"),
        ("syntax", "remove 1 0 2", "one list"), ("syntax", "project -1", "-1"),
        ("syntax", "project all 1", "alone"), ("syntax", "count 0", "0"), ("syntax", "sample many", "many"),
        ("syntax", "pop -1", "-1"), ("syntax", "vars x", "'x'"), ("syntax", "name 1 2", "no name"),
        ("syntax", "name 1..2 a", "range"), ("syntax", "weight new heavy", "heavy"),
        ("option", "set epsilom 1", "epsilon"), ("option", "count epsilon=-1", "epsilon"),
        ("option", "count method=quick", "quick"), ("option", "count names=maybe", "maybe"),
        ("option", "count vars=1", "marginals"), ("option", "set ack maybe", "maybe"),
        ("variable", "count 4", "4"), ("variable", "solve 1..9", "9"),
        ("variable", "count -radoi", "did you mean 'radio'"), ("variable", "marginals vars=1,nope", "nope"),
        ("variable", "name 1 radio", "radio"), ("scope", "pop", "pop: no scope is open"),
        ("absent", "remove 1 new", "remove"), ("file", "load missing.cnf", "missing.cnf"),
        ("file", "save no/such/folder.cnf", "folder.cnf"), ("format", "load broken.cnf", "line 2"),
        ("limit", "add new 67108865", "67108864"), ("limit", "vars 4294967297", "67108864"),
        ("limit", "add 18446744073709551617", "67108864"), ("limit", "add 1..99999999999", "67108864"),
        ("limit", "declare x 4294967297", "65536"), ("limit", "sample 1000001", "1000000"),
        ("unsatisfiable", "sample 1 -1 -2", "sample"),
        ("unsupported", "assert (forall ((x Bool)) x)", "forall"),
    ]

    def test_an_error_names_its_cause_and_line_and_changes_nothing(self):
        self.file("broken.cnf", "p cnf 2 1\n1 two 0\n")
        _, client = self.serve()
        client.ask("add 1 2")
        client.ask("add radio 1")
        options = client.ask("get")
        for index, (error, line, mention) in enumerate(self.CASES):
            with self.subTest(line):
                reply, count, options_now = [client.ask(each) for each in ["@bad " + line, "count", "get"]]
                self.assert_fails(reply, error, mention)
                self.assert_has(reply, id="bad", line=4 + 3 * index)
                self.assert_has(count, count="5", revision=2)
                self.assertEqual(options_now, options)
        self.assert_fails(client.ask("count new"), "variable")
