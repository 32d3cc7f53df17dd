"""The man page and the shell completions agree with the program's tables."""

import os
import re
import shutil
import subprocess
import unittest
from pathlib import Path

from harness import RECOUNT, ROOT, Case

MAN_PAGE = ROOT / "share/man/recount.1"
COMPLETIONS = ROOT / "share/completions"


class Reference(Case):
    def subcommands(self):
        return set(re.findall(r"^  recount ([a-z]+)", self.call("--help").stdout.decode(), re.M))

    def flags(self, subcommand):
        return set(re.findall(r"^  .{4}(--[a-z]+)", self.call(subcommand, "--help").stdout.decode(), re.M))

    def test_help_lists_every_option(self):
        options = {"--" + option["name"] for option in self.last("hello")["options"]}
        for subcommand in ["count", "sample", "enumerate", "compile", "serve", "smt"]:
            self.assertLess(options, self.flags(subcommand))

    def test_the_man_page(self):
        page = re.sub(r"\\f[BIR]", "", MAN_PAGE.read_text()).replace("\\-", "-")
        subcommands = ["count", "sample", "enumerate", "compile", "serve", "run"]
        self.assertEqual(set(re.findall(r"^(?:-\w, )?(--[a-z]+)", page, re.M)),
                         set().union(*map(self.flags, subcommands)))
        self.assertEqual(set(re.findall(r"^\.B ([a-z]+)$", page, re.M)) - {"recount"}, self.subcommands())
        for option in self.last("hello")["options"]:
            self.assertRegex(page, rf"--{option['name']} .*\(default {option['default']}\)")
        self.assertEqual(" ".join(re.findall(r"^\.B ([a-z]+ .*)", page, re.M)).split(),
                         [command["name"] for command in self.last("help")["commands"]])

    def test_every_shell_knows_the_choices(self):
        for option in self.last("hello")["options"]:
            if "on" not in option.get("choices", ["on"]):
                pattern = f"{option['name']}.*{' '.join(option['choices'])}('| ;;)"
                for script in COMPLETIONS.iterdir():
                    self.assertRegex(script.read_text(), pattern)

    def offered(self, *command):
        path = f"{Path(RECOUNT).parent}:{os.environ['PATH']}"
        done = subprocess.run(command, cwd=COMPLETIONS, capture_output=True, text=True, check=True,
                              env={"PATH": path, "HOME": str(self.folder)})
        return {re.split("[\t:]", line)[0] for line in done.stdout.splitlines()}

    def check_shell(self, complete):
        self.assertEqual({word for word in complete("") if word[0] != "-"}, self.subcommands())
        for subcommand in ["sample", "run"]:
            self.assertLessEqual(self.flags(subcommand), complete(subcommand, "--"))
        self.assertEqual(complete("count", "--output", ""), {"approxmc", "competition", "json"})

    def test_bash(self):
        script = """. ./recount.bash; COMP_WORDS=(recount "$@"); COMP_CWORD=$#
                    _recount recount "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
                    printf '%s\\n' "${COMPREPLY[@]}" """
        self.check_shell(lambda *words: self.offered("bash", "-c", script, "bash", *words))

    @unittest.skipUnless(shutil.which("fish"), "fish is not installed")
    def test_fish(self):
        self.check_shell(lambda *words: self.offered(
            "fish", "--no-config", "-c", f"source recount.fish; complete -C 'recount {' '.join(words)}'"))

    @unittest.skipUnless(shutil.which("zsh"), "zsh is not installed")
    def test_zsh(self):
        script = """compadd() { print -l -- $@ }; _describe() { print -l -- ${(P)2} }
                    words=(recount "$@"); CURRENT=$#words; PREFIX=$words[-1]; () { . ./_recount }"""
        self.check_shell(lambda *words: self.offered("zsh", "-f", "-c", script, "zsh", *words))
