import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

CHECK = Path(__file__).parents[2] / "scripts" / "check_layers.py"


def complaints(name, line):
    with tempfile.TemporaryDirectory() as root:
        path = Path(root, name)
        path.parent.mkdir(parents=True)
        path.write_text(f"\n{line}\n")
        result = subprocess.run([sys.executable, CHECK, root], capture_output=True, text=True)
    return result.returncode, result.stderr.strip()


class Layers(unittest.TestCase):
    def test_includes_that_go_down_pass(self):
        for name, line in [
            ("src/count/exact/a.c", '#include "formula/formula.h"'),
            ("src/cli/a.c", '#include "proto/server.h"'),
            ("src/base/a.c", "#include <recount/recount.h>"),
            ("src/sat/a.cpp", "#include <cryptominisat5/cryptominisat.h>"),
        ]:
            self.assertEqual(complaints(name, line), (0, ""))

    def test_each_rule_names_the_place(self):
        for name, line, message in [
            ("src/base/a.h", '#include "sat/cms.h"', ":2: sat/cms.h: base may not include sat"),
            ("src/proto/a.c", "# include <session/session.h>", "proto may not include session"),
            ("src/proto/a.c", '#include "cli/flags.h"', "proto may not include cli"),
            ("src/sat/a.c", '#include "../count/query.h"', "path below src/"),
            ("src/count/a.c", "#include <cryptominisat5/cryptominisat_c.h>", "only sat"),
            ("examples/a.c", '#include "base/pool.h"', "examples may not include base"),
            ("src/count/a.cpp", "", "only sat may hold C++"),
            ("src/misc/a.c", "", "misc is not a layer"),
        ]:
            status, text = complaints(name, line)
            self.assertEqual(status, 1)
            self.assertTrue(text.startswith(name), text)
            self.assertIn(message, text)
