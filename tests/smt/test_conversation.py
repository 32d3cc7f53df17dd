"""`recount smt` as a client of an SMT solver sees it."""

import gzip
import itertools
import os
import select
import signal
from collections import Counter

from harness import PATIENCE, Case
from solver import expressions, fields, replies, run

X = "(declare-const x (_ BitVec 4))"
P_Q = "(declare-const p Bool)(declare-const q Bool)"
ARRAY = "(Array (_ BitVec 32) (_ BitVec 8))"

# Thirty-three different numbers of five bits: no engine finishes, so a query stays busy.
ENDLESS = "".join(f"(declare-const n{i} (_ BitVec 5))" for i in range(33))
ENDLESS += f"(assert (distinct {' '.join(f'n{i}' for i in range(33))}))"


def counts(script, *flags):
    return [fields(reply)["count"] if reply[0] == ":count" else reply for reply in replies(script, *flags)]


class Replies(Case):
    def assert_says(self, script, text, status=0):
        done = run(script)
        self.assertEqual((done.stdout.decode(), done.stderr, done.returncode), (text, b"", status))

    def assert_error(self, script, *mentions):
        reply = replies(script)[-1]
        self.assertEqual((reply[0], len(reply)), ("error", 2), reply)
        for mention in mentions:
            self.assertIn(mention, reply[1])

    def test_only_questions_are_answered(self):
        self.assert_says(f'(set-logic QF_AUFBV)(set-info :source |a\n)|){X}(assert (= x #xa))(check-sat)'
                         '(get-value (x (bvadd x  ; one\n #x1) ((_ extract 2 0) x) (= x x)))'
                         '(echo "a ""b"" (")',
                         'sat\n((x #xa) ((bvadd x #x1) #xb) (((_ extract 2 0) x) #b010) ((= x x) true))\n'
                         '"a ""b"" ("\n')

    def test_print_success(self):
        self.assertEqual(replies(f"(set-option :print-success true){X}(push 1)(check-sat)(set-option :none 1)"
                                 "(get-option :print-success)(reset)(push 1)(set-option :print-success true)"
                                 "(exit)(check-sat)"),
                         ["success"] * 3 + ["sat", "unsupported", "true"] + ["success"] * 3)

    def test_a_model_defines_each_constant(self):
        self.assert_says("(declare-const |a b| Bool)(declare-const |1| (_ BitVec 1))"
                         "(define-fun d () Bool |a b|)"
                         "(assert (and d (= |1| #b1)))(check-sat)(get-model)",
                         "sat\n(\n  (define-fun |a b| () Bool true)\n"
                         "  (define-fun |1| () (_ BitVec 1) #b1)\n)\n")

    def test_a_model_outlives_declarations_but_not_assertions(self):
        self.assertEqual(replies(f"{X}(check-sat-assuming ((= x #x3)))(declare-const y Bool)"
                                 "(define-fun z () Bool (= x #x3))(get-count (false))(get-value (y z))")[2],
                         [["y", "false"], ["z", "true"]])
        for between in ["(assert true)", "(push 1)", "(check-sat-assuming (false))"]:
            self.assert_error(f"{X}(check-sat){between}(get-value (x))", "said sat")

    def test_names_and_cores(self):
        said = replies(f"(set-option :produce-unsat-cores true){X}{P_Q}(assert (! (bvult x #x4) :named low))"
                       "(assert (! (=> p (! (= x #x9) :named nine)) :named rule))(check-sat)(get-assignment)"
                       "(get-count)(check-sat-assuming (q p))(get-unsat-assumptions)(get-unsat-core)"
                       "(push 1)(assert (! (not low) :named high))(check-sat)(get-unsat-core)(pop 1)"
                       "(check-sat)")
        self.assertEqual(said[:2], ["sat", [["low", "true"], ["nine", "false"], ["rule", "true"]]])
        self.assertEqual(fields(said[2])["count"], "8")
        self.assertEqual(said[3:], ["unsat", ["p"], ["p", "low", "rule"], "unsat", ["low", "high"], "sat"])
        self.assert_error("(assert false)(check-sat)(get-unsat-core)", ":produce-unsat-cores")

    def test_assertions_are_listed(self):
        self.assertEqual(replies(f"(set-option :produce-assertions true){P_Q}(assert p)(push 1)(assert q)"
                                 "(pop 1)"
                                 "(assert (not q))(get-assertions)"), [["p", ["not", "q"]]])

    def test_information(self):
        self.assertEqual(replies("(push 3)(get-info :name)(get-info :error-behavior)(get-info :none)"
                                 "(get-info :assertion-stack-levels)(get-proof)"),
                         [[":name", '"recount"'], [":error-behavior", "continued-execution"], "unsupported",
                          [":assertion-stack-levels", "3"], "unsupported"])
        self.assertEqual(fields(replies(X + "(get-info :all-statistics)")[0])["variables"], "4")

    def test_options(self):
        self.assertEqual(replies("(set-option :epsilon 0.25)(get-option :epsilon)(set-option :method hash)"
                                 "(get-option :method)(set-option :fresh true)(get-option :fresh)"
                                 "(set-option :timeout 1500)(get-option :timeout)(set-option :timeout 2.0)"
                                 "(get-option :timeout)(set-option :smt.random_seed 1)"
                                 "(set-option :random-seed 7)"
                                 "(get-option :seed)(reset)(get-option :epsilon)(get-option :timeout)",
                                 "--epsilon", "0.5", "-T:9"),
                         ["0.25", "hash", "true", "1.5", "2.0", "7", "0.5", "9.0"])
        self.assertEqual(replies('(set-option :regular-output-channel "out")'), ["unsupported"])
        self.assert_error("(set-option :epsilon 0)", "epsilon")

    def test_resets(self):
        self.assertEqual(counts(f"{X}(push 1)(assert false)(reset-assertions)(get-count){X}(get-count)(reset)"
                                f"(set-option :global-declarations true)(push 2){X}(assert false)(pop 1)"
                                "(get-count)"
                                "(assert (= x #x1))(pop 1)(get-count)(reset-assertions)(get-count)"),
                         ["1", "16", "16", "16", "16"])

    def test_a_command_that_fails_changes_nothing(self):
        wrong = ["(assert (and (! false :named n) (= (select a #x00000000) y)))", "(pop 1)", X,
                 "(frobnicate)",
                 "(get-count (x))", "(get-count :project (x) :epsilon -1)", "(get-samples)", "(get-value ())",
                 "(check-sat-assuming (x))", ")", "check-sat", "()", '"a"', "(set-option)", "(get-info)",
                 "(echo)",
                 "(declare-fun f (Bool) Bool)", "(assert (forall ((y Bool)) y))", "(get-probability)",
                 "(get-count :project)", "(assert \0)"]
        done = run(f"{X}(declare-const a {ARRAY})\n" + "\n".join(wrong) + "\n(declare-const n Bool)"
                   "(get-count)")
        *errors, count = expressions(done.stdout.decode())
        self.assertEqual([error[1].split(":")[0] for error in errors],
                         [f'"line {line + 2}' for line in range(len(wrong))])
        self.assertEqual((fields(count)["count"], done.returncode), ("32", 1))

    def test_an_excerpt_keeps_its_parentheses_balanced(self):
        """yosys-smtbmc counts them, even in a string, to find the end of a reply."""
        line = run(X + "(assert " + "(bvnot " * 40 + "x" + ")" * 41).stdout.decode()
        self.assertEqual((line.count("("), line.count("\n")), (line.count(")"), 1))
        self.assertIn("...", line)

    def test_input_that_ends_within_a_command(self):
        self.assert_error(f"{X}\n(assert (= x\n(check-sat)\n", "line 2", "is missing")
        self.assert_error('(echo "a', "not closed")

    def test_limits(self):
        self.assert_error("(declare-const x (_ BitVec 65537))", "65536 bits")
        self.assert_error("(assert " + "(not " * 20001 + "true" + ")" * 20002, "20000 levels")
        self.assert_error("(push 1000001)", "1000000 scopes")
        self.assert_error(X + "(get-samples 1000001)", "1000000")
        said = replies("(assert" + " " * 2**26 + "false)(check-sat)")
        self.assertEqual((said[0][0], said[1]), ("error", "sat"))
        self.assertIn("line_bytes", said[0][1])

    def test_an_assertion_past_the_limit_of_gates_is_not_dropped(self):
        done = run("(declare-const x (_ BitVec 4096))(declare-const y (_ BitVec 4096))(push 1)"
                   "(assert (bvugt (bvmul x y) (_ bv9 4096)))(check-sat)"
                   "(get-value ((bvugt (bvmul x y) (_ bv9 4096))))"
                   "(get-count)(assert (= (bvand x y) (_ bv0 4096) (bvor x y)))(check-sat)"
                   "(get-info :reason-unknown)"
                   "(assert false)(check-sat)(pop 1)(get-count () ())")
        said = expressions(done.stdout.decode())
        self.assertEqual([said[0], said[1][0][1], said[2][0], *said[3:6], fields(said[6])["count"]],
                         ["sat", "true", "error", "unknown", [":reason-unknown", "incomplete"], "unsat", "1"])
        self.assertIn(b"gates", done.stderr)

    def test_questions_leave_no_clauses_behind(self):
        questions = "".join(f"(check-sat-assuming ((bvult (bvmul x x) (_ bv{i} 4))))"
                            f"(get-count ((bvult x (_ bv{i} 4))))(get-value ((bvadd x x)))"
                            for i in range(1, 9))
        self.assert_has(fields(replies(f"{X}{questions}(get-info :all-statistics)")[-1]),
                        variables="4", clauses="0", scopes="0")

    def test_names_that_look_like_bits(self):
        self.assertEqual(counts(f"{X}(declare-const |x[0]| Bool)(declare-const |y[1]| Bool)"
                                "(declare-const y (_ BitVec 2))(assert |x[0]|)(get-count)"), ["128"])


class Counting(Case):
    def test_a_count_has_the_fields_of_the_protocol(self):
        line = run(f"{X}(assert (bvult x #x5))(get-count)").stdout.decode()
        self.assertRegex(line, r"^\(:count 5 :exact true .*\)\n$")
        self.assertEqual(set(fields(expressions(line)[0])), set(self.last("count")) - {"ok"})

    def test_what_a_question_is_given_holds_for_it_alone(self):
        self.assertEqual(counts(f"{X}{P_Q}(assert (=> p (bvult x #x3)))(get-count)(get-count (p))"
                                "(get-count (p) (x))"
                                "(get-count :project (p q) :assuming ((= x #x9)))"
                                "(get-count () ((bvand x #x6)))"
                                "(get-count () ())(push 1)(declare-projvar x)(get-count)"
                                "(get-count :project (q))"
                                "(pop 1)(get-count)"), ["38", "6", "3", "2", "4", "1", "16", "2", "38"])

    def test_weights(self):
        self.assertEqual(counts(f"{P_Q}(declare-weight p 0.25)(get-count (p))(push 1)(declare-weight -p 2)"
                                "(get-count)(pop 1)(get-count)(declare-weight q 1e-20)(get-count (p q))"),
                         ["0.5", "4.5", "2", "0.0000000000000000000025"])
        self.assertEqual(fields(replies(f"{P_Q}(declare-weight p 1/8)"
                                        "(get-probability (and p q))")[0])["probability"],
                         "0.0625")

    def test_an_estimated_share_has_the_tolerance_that_was_asked_for(self):
        script = ("(declare-const a (_ BitVec 8))(declare-const b (_ BitVec 8))(assert (bvult a b))"
                  "(get-probability (bvult b #x80) :method hash :epsilon 0.5 :delta 0.01)")
        share, truth = fields(replies(script)[0]), (127 * 128) / (255 * 256)
        self.assertEqual(share["exact"], "false")
        self.assertLessEqual((float(share["epsilon"]), float(share["delta"])), (0.5, 0.01))
        self.assertTrue(float(share["lower"]) < truth < float(share["upper"]), share)
        self.assertTrue(truth / 1.5 < float(share["probability"]) < truth * 1.5, share)

    def test_samples_are_even(self):
        samples, = replies(f"{X}{P_Q}(assert (bvult x #x3))(assert (or p (= x #x0)))"
                           "(get-samples 3000 () (x))")
        tally = Counter(value for (_, value), in samples)
        self.assertEqual(set(tally), {"#x0", "#x1", "#x2"})
        self.assertGreater(min(tally.values()), 880)

    def test_random_models(self):
        said = replies(f"(set-option :random-models true){X}(declare-const a {ARRAY})(assert (bvult x #x3))" +
                       "(check-sat-assuming ((= #x07 (select a ((_ zero_extend 28) x)))))"
                       "(get-value (x (select a ((_ zero_extend 28) x))))" * 90)
        tally = Counter((x[1], element[1]) for x, element in said[1::2])
        self.assertEqual(set(tally), {(x, "#x07") for x in ["#x0", "#x1", "#x2"]})
        self.assertGreater(min(tally.values()), 15)

    def test_arrays(self):
        first, second = "(select a (_ bv0 32))", "(select a (_ bv1 32))"
        said = counts(f"(declare-const a {ARRAY})(declare-const i (_ BitVec 32))(declare-projvar a)"
                      f"(assert (= {first} #x07))(check-sat-assuming ((= {second} #x01)))"
                      f"(get-value ({second}))"
                      f"(get-count)(get-count ((bvult {second} #x03)))(get-samples 1)"
                      f"(assert (bvult (select a i) #x05))(get-count)(get-count () ({first} (select a i)))")
        self.assertEqual(said[:5], ["sat", [[expressions(second)[0], "#x01"]], "1", "3",
                                    [[[["select", "a", "#x00000000"], "#x07"]]]])
        self.assertIn("unclear", said[5][1])
        self.assertEqual(said[6], "5")

    def test_stores_may_cover_every_index(self):
        zeros, ones = (f"((as const (Array (_ BitVec 1) (_ BitVec 1))) #b{bit})" for bit in "01")
        self.assertEqual(counts("(declare-const i (_ BitVec 1))(declare-const j (_ BitVec 1))"
                                f"(get-count ((= {ones} (store {zeros} i #b1))) (i j))"
                                f"(get-count ((= {ones} (store (store {zeros} i #b1) j #b1))) (i j))"),
                         ["0", "2"])

    def test_a_file_with_a_symbolic_index_can_be_solved_and_then_projected(self):
        name = self.file("a.smt2", f"{X}(declare-const a (Array (_ BitVec 4) (_ BitVec 4)))"
                                   "(assert (distinct (select a x) (select a #x1)))")
        lines = [f"load {name}", "solve", "count", "sample 1", "enumerate 1", "marginals", "save a.cnf",
                 "load a.cnf",
                 "count", "project x", "count"]
        said = self.replies("\n".join(lines))
        self.assert_has(said[1], satisfiable=True)
        for reply in said[2:6] + [said[8]]:
            self.assert_fails(reply, "unsupported", "projection")
        self.assert_has(said[10], count="15")


class Process(Case):
    def start(self, *flags):
        self.process = self.spawn("smt", *flags)

    def send(self, text):
        self.process.stdin.write(text.encode())

    def receive(self):
        line = b""
        while not line.endswith(b"\n"):
            self.assertTrue(select.select([self.process.stdout], [], [], PATIENCE)[0])
            line += (byte := os.read(self.process.stdout.fileno(), 1))
            self.assertTrue(byte)
        return expressions(line.decode())[0]

    def test_a_command_needs_no_line_end(self):
        self.start("-smt2", "-in", "--incremental")
        for letter in f'{X} ; (\n(assert (= |x| #x1))(echo ")")':
            self.send(letter)
        self.assertEqual(self.receive(), '")"')
        self.send("(check-sat)")
        self.assertEqual(self.receive(), "sat")
        self.send("(exit)")
        self.assert_ends(self.process)

    def test_ctrl_c_stops_one_query(self):
        self.start()
        self.send(f'{X}(push 1){ENDLESS}(echo "busy")(check-sat)(get-info :reason-unknown)(get-count)(pop 1)'
                  '(check-sat)')
        self.assertEqual(self.receive(), '"busy"')
        self.process.send_signal(signal.SIGINT)
        self.assertEqual([self.receive(), self.receive()], ["unknown", [":reason-unknown", "cancelled"]])
        self.process.send_signal(signal.SIGINT)
        self.assert_has(fields(self.receive()), count="unknown", reason="cancelled")
        self.assertEqual(self.receive(), "sat")
        self.process.stdin.close()
        self.assert_ends(self.process)

    def test_sigterm_ends_it(self):
        self.start()
        self.send(f'{ENDLESS}(echo "busy")(check-sat)')
        self.assertEqual(self.receive(), '"busy"')
        self.process.terminate()
        self.assertEqual(self.receive(), "unknown")
        self.assert_ends(self.process)

    def test_a_time_out_keeps_the_session(self):
        for option, flags in [("(set-option :timeout 50)", []), ("(set-option :timeout 0.05)", []),
                              ("", ["-t:50"])]:
            self.assertEqual(replies(f"{option}(push 1){ENDLESS}(check-sat)(get-info :reason-unknown)(pop 1)"
                                     "(set-option :timeout 0)(check-sat)", *flags),
                             ["unknown", [":reason-unknown", "timeout"], "sat"])

    def test_a_file_however_it_was_saved(self):
        text = "; café\n(declare-const |größe| Bool)\n(assert |größe|)\n(check-sat)\n(get-value (|größe|))"
        for encoding, end in itertools.product(["utf-8", "utf-8-sig", "utf-16", "utf-32-be", "cp1252"],
                                               ["\n", "\r\n", "\r"]):
            (self.folder / "a.smt2").write_bytes(text.replace("\n", end).encode(encoding))
            self.assertEqual(self.call("smt", "a.smt2").stdout.decode(), "sat\n((|größe| true))\n", encoding)

    def test_files_that_cannot_be_read(self):
        (self.folder / "a.gz").write_bytes(gzip.compress(b"(check-sat)"))
        for name, mention in [("a.gz", b"compressed"), ("none.smt2", b"none.smt2"), (".", b"directory")]:
            done = self.call("smt", name)
            self.assertEqual((done.returncode, done.stdout), (1, b""))
            self.assertIn(mention, done.stderr)
