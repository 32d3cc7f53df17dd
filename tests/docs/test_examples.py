"""Runs the examples of the manual. CONTRIBUTING.md says how to write one."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from pages import ROOT, blocks, pages

BUILD = Path(os.environ["RECOUNT_BUILD"])
SECONDS = 120

# A command, with its continuation lines or here-document, and then what it prints.
STEP = re.compile(r"^\$ ((?:.*\\\n)*(?:.*<<'?(\w+)'?.*\n(?:.*\n)*?\2\n|.*\n))((?:(?!\$ ).*\n)*)", re.M)


def matches(expected, actual):
    """`...` stands for any text, and runs of white space are alike."""
    parts = (re.escape(" ".join(part.split())) for part in expected.split("..."))
    return re.fullmatch(".*".join(parts), " ".join(actual.split())) is not None


class Page:
    """A folder that the examples of one page share, which looks like the top of a built checkout."""

    def __init__(self, folder):
        self.folder = Path(folder)
        for name, target in (("build", BUILD), ("examples", ROOT / "examples")):
            (self.folder / name).symlink_to(target)

    def run(self, *command):
        environment = {
            **os.environ,
            "PATH": f"{BUILD}:{os.environ['PATH']}",
            "HOME": str(self.folder),
            "PYTHONPATH": str(ROOT / "clients/python"),
            "PYTHONDONTWRITEBYTECODE": "1",
        }
        return subprocess.run(
            command,
            cwd=self.folder,
            env=environment,
            text=True,
            timeout=SECONDS,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        )

    def failure(self, *command):
        result = self.run(*command)
        return f"status {result.returncode}\n{result.stdout}" if result.returncode else None

    def write(self, name, text):
        (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (self.folder / name).write_text(text)

    def console(self, text):
        for command, _, expected in STEP.findall(text):
            result = self.run("bash", "-c", command)
            if not (matches(expected, result.stdout) if expected.strip() else result.returncode == 0):
                return f"$ {command}printed, with status {result.returncode}:\n{result.stdout}"
        return None

    def python(self, text):
        self.write("example.txt", text)
        doctest = ["-m", "doctest", "-o", "ELLIPSIS"] if text.startswith(">>>") else []
        return self.failure(sys.executable, *doctest, "example.txt")

    def c(self, text):
        if "main(" not in text:
            return None
        self.write("example.c", text)
        flags = ["-Wall", "-Werror", f"-I{ROOT}/include", f"-L{BUILD}", f"-Wl,-rpath,{BUILD}", "-lrecount"]
        return self.failure("cc", "example.c", "-o", "example", *flags) or self.failure("./example")


def missing_programs(block):
    needed = block.remark.removeprefix("needs: ").split() if block.remark.startswith("needs: ") else []
    return [program for program in needed if not shutil.which(program)]


def problems(text):
    with tempfile.TemporaryDirectory() as folder:
        page = Page(folder)
        runners = {"console": page.console, "python": page.python, "c": page.c}
        for block in blocks(text):
            if missing_programs(block):
                continue
            if block.remark.startswith("file: "):
                page.write(block.remark.removeprefix("file: "), block.text)
            elif block.language in runners and not block.remark.startswith("not run: "):
                if problem := runners[block.language](block.text):
                    yield f"line {block.line}: {problem}"


class Examples(unittest.TestCase):
    def test_every_example_works(self):
        for page in pages():
            with self.subTest(str(page.relative_to(ROOT))):
                if found := list(problems(page.read_text())):
                    self.fail("\n".join(found))
                missing = {name for each in blocks(page.read_text()) for name in missing_programs(each)}
                if missing:
                    self.skipTest(f"examples in {page.name} need {', '.join(sorted(missing))}")

    def test_only_a_missing_program_excuses_an_example(self):
        for needs, count in [("bash", 1), ("bash no-such-program", 0)]:
            text = f"<!-- needs: {needs} -->\n```console\n$ false\n```\n"
            self.assertEqual(len(list(problems(text))), count)

    def test_a_wrong_example_is_noticed(self):
        given = "<!-- file: a -->\n```\nx y\n```\n"
        for language, right, wrong in [
            ("console", "$ cat a\nx ...", "$ cat a\nx z"),
            ("console", "$ cat <<EOF\n$ x\nEOF\n$ true", "$ true\n$ false"),
            ("python", "open('a')", "open('b')"),
            ("python", ">>> 1 + 1\n2", ">>> 1 + 1\n3"),
            ("c", "int main(void) { return 0; }", "int main(void) { return 1; }"),
        ]:
            found = [len(list(problems(f"{given}```{language}\n{text}\n```\n"))) for text in (right, wrong)]
            self.assertEqual(found, [0, 1], wrong)
