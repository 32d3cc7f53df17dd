"""Talks to `recount smt` and to Z3, and reads what they say."""

import re
import shutil
import subprocess
import unittest

from harness import PATIENCE, RECOUNT

Z3 = shutil.which("z3")
needs_z3 = unittest.skipUnless(Z3, "z3 is not installed")

TOKEN = re.compile(r'[()]|"(?:[^"]|"")*"|\|[^|]*\||[^\s()"|]+')


def expressions(text):
    """The S-expressions of a text, as nested lists of strings."""
    stack = [[]]
    for token in TOKEN.findall(text):
        if token == "(":
            stack.append([])
        elif token == ")":
            finished = stack.pop()
            stack[-1].append(finished)
        else:
            stack[-1].append(token)
    assert len(stack) == 1, text
    return stack[0]


def fields(reply):
    return {key[1:]: value for key, value in zip(reply[::2], reply[1::2])}


def run(script, *flags):
    data = script if isinstance(script, bytes) else script.encode()
    return subprocess.run([RECOUNT, "smt", *flags], input=data, capture_output=True, timeout=PATIENCE)


def replies(script, *flags):
    return expressions(run(script, *flags).stdout.decode())


def z3_replies(script):
    done = subprocess.run([Z3, "-smt2", "-in"], input=script, capture_output=True, text=True,
                          timeout=PATIENCE)
    return expressions(done.stdout)
