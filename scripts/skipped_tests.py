"""skipped_tests.py LOG says which cases skipped themselves in a log of ctest, which counts them as passed."""

import re
import sys
from collections import Counter
from pathlib import Path


def skipped(log: str) -> Counter[tuple[str, str]]:
    """How often each test gave each reason. cmocka gives none, so there the case's name stands for it."""
    reasons: Counter[tuple[str, str]] = Counter()
    test = ""
    for line in log.splitlines():
        if match := re.fullmatch(r"\d+/\d+ Test: (.*)", line):
            test = match[1]
        elif match := re.search(r"""(?:^|\.\.\. )skipped (['"])(.*)\1$""", line):
            reasons[test, match[2]] += 1
        elif match := re.fullmatch(r"\[ +SKIPPED +\] (\w+)", line):
            reasons[test, match[1]] = 1
    return reasons


def main() -> None:
    reasons = skipped(Path(sys.argv[1]).read_text(errors="replace"))
    if reasons:
        print("\nSkipped here:")
    for (test, reason), count in sorted(reasons.items()):
        print(f"  {test}: {reason}" + (f" ({count} cases)" if count > 1 else ""))


if __name__ == "__main__":
    main()
