import itertools
import os
import pickle
import random
import subprocess
import tempfile
import time
import unittest
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import recount
from recount import Not, Session

AWKWARD_NAMES = [
    "rear light",
    'a "b"',
    "two\nlines",
    "cr\r",
    "-minus",
    "12",
    "1..3",
    "all",
    "x=y",
    "#1",
    "a,b",
    "back\\slash",
    "größe",
    "😀",
    "@tag",
    '"id":"1"',
    "0",
]


class Case(unittest.TestCase):
    def setUp(self):
        self.session = Session()
        self.addCleanup(self.session.close)
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)


class Commands(Case):
    def test_every_command_has_a_method(self):
        renamed = {"assert": "assert_", "quit": "close", "list": "constraints"}
        commands = [each["name"] for each in self.session.help()["commands"]]
        self.assertIn("count", commands)
        for command in commands:
            self.assertTrue(hasattr(self.session, renamed.get(command, command)), command)

    def test_constraints_as_people_say_them(self):
        session = self.session
        session.require('Motor => // a comment\n  Belt /* and\n another */ & !"Rack // 2"')
        session.require("atmost(1, Belt, Bell)")
        session.require("Motor => !Bell")
        self.assertEqual(session.count(), 7)
        *_, last = listed = session.constraints()
        self.assertEqual(list(session.why(redundant=last)), listed[:2])
        self.assertEqual([each.number for each in session.why(["Motor", "Rack // 2"])], [1])
        self.assertFalse(session.why(["Motor"]))
        session.undo()
        self.assertEqual(session.constraints(), listed[:2])
        self.assertRaises(ValueError, session.require, '"a\nreset" | b')
        self.assertRaises(recount.CommandSyntaxError, session.require, "a\nreset")

    def test_version_is_the_programs(self):
        self.assertEqual(recount.__version__, self.session.hello()["version"])

    def test_queries_agree_with_brute_force(self):
        chance = random.Random(1)
        clauses = [[chance.choice((v, -v)) for v in chance.sample(range(1, 9), 3)] for _ in range(12)]
        models = [
            list(model)
            for model in itertools.product(*((-v, v) for v in range(1, 9)))
            if all(set(clause) & set(model) for clause in clauses)
        ]
        self.session.vars(8)
        self.session.add_clauses(iter(clause) for clause in clauses)
        self.assertEqual(self.session.count(method="exact"), len(models))
        self.assertEqual(self.session.count([-2], method="exact"), sum(-2 in model for model in models))
        listed = self.session.enumerate(1000)
        self.assertTrue(listed.all)
        self.assertEqual(sorted(listed), sorted(models))
        self.assertIn(self.session.solve().model, models)
        samples = self.session.sample(20)
        self.assertEqual([sample in models for sample in samples], [True] * 20)
        self.assertEqual(
            [(each.variable, each.count) for each in self.session.marginals(vars=[3, 5])],
            [(v, sum(v in model for model in models)) for v in (3, 5)],
        )

    def test_edits(self):
        self.assertEqual(self.session.add([1, 2, 3]), recount.Edit(revision=1, variables=3, clauses=1))
        self.session.xor([1, 2])
        self.assertEqual(self.session.count(), 4)
        for projection, count in ((range(1, 3), 2), ([], 1), (None, 4)):
            self.session.project(projection)
            self.assertEqual(self.session.count(), count)
        self.session.add([])
        self.assertFalse(self.session.count())
        self.assertFalse(self.session.solve())
        self.session.remove([])
        self.assertEqual(sorted(self.session.solve([1, 2]).failed), [1, 2])
        self.assertEqual(self.session.reset().variables, 0)

    def test_a_scope_is_closed_by_an_exception(self):
        self.session.add([1, 2])
        with self.assertRaises(KeyError), self.session.scope():
            self.session.add([-1])
            self.assertEqual(self.session.count(), 1)
            raise KeyError
        self.assertEqual(self.session.count(), 3)

    def test_an_estimate_carries_its_interval(self):
        self.session.add(range(1, 21))
        count = self.session.count(method="hash", epsilon=0.5, delta=0.01)
        self.assertEqual((count.exact, count.epsilon, count.method), (False, 0.5, "hash"))
        self.assertTrue(count.lower <= 2**20 - 1 <= count.upper)

    def test_fractions_and_negative_weights(self):
        self.session.add([1, 2])
        self.assertIsNone(self.session.count().fraction)
        self.session.weight(1, Fraction(1, 3))
        self.assertEqual(self.session.count().fraction, Fraction(5, 3))
        self.session.weight(2, -4)
        self.assertEqual((self.session.count().value, self.session.count().log10), (-5, None))
        self.assertEqual([(each.fraction, each.share) for each in self.session.marginals()],
                         [(-1, None), (Fraction(-16, 3), None)])

    def test_a_circuit_comes_as_text_or_in_a_file(self):
        self.session.add([1, 2, 3])
        circuit = self.session.compile(assume=[-3], format="c2d")
        self.assertEqual((circuit.count, circuit.format), (3, "c2d"))
        self.assertTrue(circuit.text.startswith(f"nnf {circuit.nodes} {circuit.edges} 3\n"))
        path = self.folder / 'a "b"=c.nnf'
        self.assertIsNone(self.session.compile(path, [-3], format="c2d").text)
        self.assertEqual(path.read_text(), circuit.text)

    def test_integers_of_any_size(self):
        self.session.vars(50000)
        self.session.add([1, 2])
        count = self.session.count(method="exact")
        self.assertTrue(int(count) == 3 * 2**49998)
        self.assertTrue(Decimal(str(count)) == count.value)
        self.assertIn(str(count), repr(count))
        (marginal,) = self.session.marginals(vars=[1], method="exact")
        self.assertTrue(marginal.count == 2**49999)
        self.assertIn("share", repr(marginal))

    def test_weights_of_each_type(self):
        self.session.vars(1)
        self.session.weight(-1, 0)
        for weight, value in (
            (0.25, "0.25"),
            (Fraction(3, 8), "0.375"),
            (Decimal("2e-400"), "2e-400"),
            ("1/2", "0.5"),
            (10**5000, "1e5000"),
        ):
            self.session.weight(1, weight)
            self.assertTrue(self.session.count() == Decimal(value), value)

    def test_bit_vectors(self):
        try:
            self.session.declare("x", 8)
            self.session.assert_("(and (bvult x #x10) ; small\n     (bvugt x #x0e))")
        except recount.UnsupportedError as error:
            self.skipTest(str(error))
        self.assertEqual(self.session.solve().values, {"x": 15})
        self.assertEqual(self.session.sample(1).values, [{"x": 15}])

    def test_options(self):
        with Session(seed=7, fresh=True, timeout=3.5) as session:
            session.set(timeout=None)
            options = session.get()
        self.assertEqual((options["seed"], options["fresh"], options["timeout"]), (7, True, None))

    def test_many_clauses(self):
        self.session.add_clauses([v, -v - 1, v + 2] for v in range(1, 600001))
        stats = self.session.stats()
        self.assertEqual((stats["clauses"], stats["variables"], stats["revision"]), (600000, 600002, 147))


class Text(Case):
    def test_names_stay_names(self):
        model = [Not(name) if index % 2 else name for index, name in enumerate(AWKWARD_NAMES)]
        self.session.add_clauses([literal] for literal in model)
        self.session.add([-len(model) - 1])
        self.assertEqual(self.session.solve(names=True).model, [*model, -len(model) - 1])
        self.assertEqual([each.name for each in self.session.marginals(vars=AWKWARD_NAMES)], AWKWARD_NAMES)
        self.session.project(["all"])
        self.assertEqual(self.session.stats()["projected"], 1)

    def test_paths_stay_paths_and_follow_the_working_folder(self):
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(self.folder)
        for name in ('a "b"\n#c.cnf', os.fsdecode(b"\xe4.cnf")):
            self.session.add([1, 2])
            self.session.save(name)
            self.session.reset()
            self.session.load(self.folder / name)
            self.assertEqual(self.session.count(), 3)

    def test_no_value_can_smuggle_in_a_command(self):
        for call in (
            lambda: self.session.set(seed="1\nadd 0"),
            lambda: self.session.weight(1, "1\nadd 0"),
            lambda: self.session.count(**{"a\nadd 0\n": 1}),
            lambda: self.session.help("x\nadd 0"),
            lambda: self.session.assert_("|a\nadd 0\n|"),
        ):
            self.assertRaises(ValueError, call)
        self.assertEqual(self.session.stats()["revision"], 0)


class Failures(Case):
    def test_each_word_has_its_exception(self):
        session = self.session
        (self.folder / "bad.cnf").write_text("p cnf 2 1\n1 x 0\n")
        session.add([1])
        for word, kind, call in [
            ("syntax", recount.CommandSyntaxError, lambda: session.vars(-1)),
            ("option", recount.OptionError, lambda: session.count(epsilom=1)),
            ("option", recount.OptionError, lambda: session.set(ack=False)),
            ("variable", recount.VariableError, lambda: session.count(["unknown"])),
            ("scope", recount.ScopeError, session.pop),
            ("absent", recount.AbsentError, lambda: session.remove([-1])),
            ("file", recount.FileError, lambda: session.load(self.folder / "none.cnf")),
            ("format", recount.FormatError, lambda: session.load(self.folder / "bad.cnf")),
            ("limit", recount.LimitError, lambda: session.add_clauses([[2], [2**40]])),
            ("unsatisfiable", recount.UnsatisfiableError, lambda: session.sample(1, [-1])),
        ]:
            with self.assertRaises(kind) as caught:
                call()
            self.assertEqual(pickle.loads(pickle.dumps(caught.exception)).word, word)
        self.assertEqual(session.stats()["revision"], 1)

    def test_what_is_no_clause_is_refused(self):
        for kind, clause in ((ValueError, [1, 0, 2]), (TypeError, [1.5]), (TypeError, "abc"), (TypeError, 1)):
            self.assertRaises(kind, self.session.add, clause)
            self.assertRaises(kind, self.session.add_clauses, [[1], clause])
        self.assertEqual(self.session.stats()["revision"], 0)

    def test_warnings_point_at_the_caller(self):
        (self.folder / "short.cnf").write_text("p cnf 2 5\n1 2 0\n")
        with self.assertWarns(recount.RecountWarning) as caught:
            self.session.load(self.folder / "short.cnf")
        self.assertEqual(caught.filename, __file__)

    def test_a_missing_program(self):
        with self.assertRaisesRegex(recount.ServerError, "no-such-recount.*RECOUNT"):
            Session(program="no-such-recount")

    def test_a_server_that_ends(self):
        program = self.folder / "broken"
        program.write_text("#!/bin/sh\necho out of order >&2\nexit 3\n")
        program.chmod(0o755)
        with self.assertRaisesRegex(recount.ServerError, "status 3. out of order"):
            Session(program=program)

    def test_a_closed_session(self):
        self.session.close()
        self.assertRaisesRegex(recount.ServerError, "closed", self.session.count)


class Servers(Case):
    def test_a_journal_outlives_its_session(self):
        with Session(journal=self.folder / "journal") as first:
            first.add(["a", "b"])
            self.assertRaises(recount.ServerError, Session, journal=self.folder / "journal")
        with Session(journal=self.folder / "journal") as second:
            self.assertEqual(second.count([Not("a")]), 1)

    def test_a_socket(self):
        path = self.folder / "socket"
        with subprocess.Popen([os.environ.get("RECOUNT", "recount"), "serve", "--socket", path]) as server:
            try:
                with self.connect(path, server) as session:
                    session.add([1, 2])
                    self.assertEqual(session.count(), 3)
                    server.terminate()
                    server.wait()
                    self.assertRaises(recount.ServerError, session.count)
            finally:
                server.terminate()

    def connect(self, path, server):
        while server.poll() is None:
            try:
                return Session(socket=path)
            except recount.ServerError:
                time.sleep(0.01)
        self.fail("the server ended")
