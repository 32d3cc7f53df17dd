"""What the core reports of its phases, and that neither stops nor short turns change its results."""

import random

from harness import Case, dimacs

INPUTS, GATES = 24, 150


def circuit(seed):
    """Gates over free inputs: each variable is projected, and there are 2^INPUTS solutions."""
    draw = random.Random(seed)
    clauses = []
    for output in range(INPUTS + 1, INPUTS + GATES + 1):
        a, b = (draw.choice([-1, 1]) * each for each in draw.sample(range(1, output), 2))
        clauses += [[-output, a], [-output, b], [output, -a, -b]]
    return dimacs(INPUTS + GATES, clauses)


class Phases(Case):
    def setUp(self):
        super().setUp()
        self.file("circuit.cnf", circuit(1))

    def play(self, *lines):
        return self.replies("".join(line + "\n" for line in ["set threads 1", "load circuit.cnf", *lines]))

    def test_each_engine_reports_its_phases_and_stats_agree(self):
        for method, wanted in [("hash", {"reduce", "support", "hash"}), ("exact", {"gates", "search"})]:
            with self.subTest(method=method):
                *lines, stats = self.play("set verbosity 2", f"count method={method}", "stats")
                events = {line["phase"]: line for line in lines if line.get("event") == "phase"}
                self.assertLessEqual(wanted | {"portfolio"}, set(events))
                for event in events.values():
                    self.assert_has(stats, **{key: figure for key, figure in event.items()
                                              if key not in ("event", "phase", "seconds")})
                self.assertGreater(int(stats[f"{method}_ticks"]), 0)

    def test_no_phases_unless_asked(self):
        self.assertEqual([line for line in self.play("count") if "event" in line], [])

    def test_the_command_reports_phases_beside_the_same_result(self):
        quiet, verbose = (self.call("count", "circuit.cnf", "--method", "hash", "--verb", level)
                          for level in "12")
        self.assertEqual(verbose.stdout.splitlines()[-1], quiet.stdout.splitlines()[-1])
        self.assertIn(b"support", verbose.stderr)
        self.assertNotIn(b"support", quiet.stderr)

    def test_short_turns_find_the_same_support_and_estimate(self):
        usual, short = (self.play(*lines, "count method=hash", "stats")[-2:]
                        for lines in ([], ["set tune.longest_turn 64", "set tune.shortest_turn 16"]))
        self.assertEqual(int(usual[1]["support"]), INPUTS)
        self.assertEqual((short[0]["count"], short[1]["support"]), (usual[0]["count"], usual[1]["support"]))

    def test_a_stop_leaves_no_half_made_support(self):
        for budget in range(1, 40):
            with self.subTest(budget=budget):
                *_, count, stats = self.play("set tune.poll_ticks 16", f"count method=hash budget={budget}",
                                             "count method=hash", "stats")
                self.assertEqual((int(count["count"]), int(stats["support"])), (2 ** INPUTS, INPUTS))

    def test_a_long_chain_of_parities_in_a_scope(self):
        xors = 4000
        rows = "".join("x" + " ".join(str(4 * row + i) for i in range(1, 6)) + " 0\n" for row in range(xors))
        self.file("chain.cnf", f"p cnf {4 * xors + 1} {xors}\n{rows}")
        reply = self.last("load chain.cnf", "solve", "push", "add 1 0 2 0 3 0 4 0 -5 0", "solve")
        self.assert_has(reply, ok=True, satisfiable=False)
