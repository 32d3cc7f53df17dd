"""yosys-smtbmc with recount in the place of Z3."""

import json
import os
import re
import shlex
import shutil
import subprocess
import unittest

from harness import PATIENCE, RECOUNT, ROOT, Case
from solver import needs_z3

DESIGNS = {path.stem: path for path in (ROOT / "examples/designs").rglob("*.v")}
STEP_NANOSECONDS = 10


@unittest.skipUnless(shutil.which("yosys-smtbmc"), "Yosys is not installed")
class Yosys(Case):
    def setUp(self):
        super().setUp()
        self.file("z3", f'#!/bin/sh\nexec {shlex.quote(RECOUNT)} smt "$@"\n')
        (self.folder / "z3").chmod(0o755)

    def yosys(self, design, commands):
        return subprocess.run(["yosys", "-f", "verilog -formal", "-p", f"prep -auto-top; {commands}", design],
                              cwd=self.folder, capture_output=True, text=True, timeout=PATIENCE)

    def check(self, design, *flags, stand_in=True, passes=""):
        """The verdict, and the last step that was tried."""
        self.assertEqual(self.yosys(design, f"{passes}write_smt2 design.smt2").returncode, 0)
        path = os.pathsep.join([str(self.folder)] * stand_in + [os.environ["PATH"]])
        done = subprocess.run(["yosys-smtbmc", "-s", "z3", "--unroll", "--noprogress", *flags, "design.smt2"],
                              cwd=self.folder, env=os.environ | {"PATH": path}, capture_output=True,
                              text=True,
                              timeout=PATIENCE)
        self.assertRegex(done.stdout, "Status: ")
        return re.findall(r"Status: (\w+)", done.stdout)[0], int(re.findall(r"step (\d+)", done.stdout)[-1])

    def assert_replays(self, name, step):
        """The trace ends with one more clock edge, for which it has no values."""
        stop = STEP_NANOSECONDS * step + STEP_NANOSECONDS // 2
        done = self.yosys(DESIGNS[name], f"sim -clock clk -r trace.vcd -scope {name} -sim-cmp -stop {stop}ns")
        self.assertEqual(done.returncode, 0, done.stdout[-500:] + done.stderr)
        before, _ = re.split("Warning: Assert .* failed", done.stdout, maxsplit=1)
        self.assertEqual(re.findall(r"cycle \d+ \[(\d+)ns", before)[-1], str(STEP_NANOSECONDS * step))

    @needs_z3
    def test_verdicts_and_steps_are_those_of_z3(self):
        self.assertEqual(set(DESIGNS), {"arbiter", "fifo", "lock", "stack"})
        for name, design in DESIGNS.items():
            for flags in [["-t", "20"], ["-t", "4"], ["-i", "-t", "3"]]:
                with self.subTest(name=name, flags=flags):
                    self.assertEqual(self.check(design, *flags), self.check(design, *flags, stand_in=False))

    @unittest.skipUnless(shutil.which("vcd2fst"), "Yosys needs GTKWave's vcd2fst to read a trace")
    def test_traces_replay(self):
        drawn = ["--info", "; yosys-smt2-solver-option :random-models true"]
        for name, design in DESIGNS.items():
            for flags in [[], drawn]:
                with self.subTest(name=name, flags=flags):
                    verdict, step = self.check(design, "--dump-vcd", "trace.vcd", *flags)
                    self.assertEqual(verdict, "FAILED")
                    self.assert_replays(name, step)

    def test_the_dump_counts_the_counterexamples(self):
        """The four right keys open the lock, from each of the three counts of failures that do not jam it."""
        self.assertEqual(self.check(DESIGNS["lock"], "--dump-smt2", "dump.smt2"), ("FAILED", 4))
        reply = json.loads(self.call("count", "--output", "json", "dump.smt2").stdout)
        self.assert_has(reply, count="3", exact=True)

    def test_a_memory_of_registers_is_counted(self):
        """Five pushes, the last of another word than the first, and five pops. Free are the initial words,
        `pop` during the pushes, `data` during the pops, and `push` while the stack is overfull."""
        self.check(DESIGNS["stack"], "--dump-smt2", "dump.smt2", passes="memory_map; ")
        reply = json.loads(self.call("count", "--method", "exact", "--output", "json", "dump.smt2").stdout)
        self.assert_has(reply, count=str(4**4 * 3 * 4**4 * 2**5 * 4**5 * 2))
