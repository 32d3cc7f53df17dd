"""docs/protocol.md: its conversations are real, and it covers every command."""

import json
import re

from harness import ROOT, Case

MANUAL = (ROOT / "docs/protocol.md").read_text(encoding="utf-8")


class Manual(Case):
    def test_conversations(self):
        """A reply that ends in `, ...}` shows some of its fields."""
        blocks = re.findall(r"```text\n(> .*?)```", MANUAL, re.S)
        self.assertGreater(len(blocks), 3)
        for block in blocks:
            with self.subTest(block):
                lines = block.splitlines()
                shown = [line for line in lines if not line.startswith("> ")]
                replies = self.replies("".join(line[2:] + "\n" for line in lines if line.startswith("> ")))
                self.assertEqual(len(replies), len(shown))
                for reply, line in zip(replies, shown):
                    if line.endswith(", ...}"):
                        self.assert_has(reply, **json.loads(line.replace(", ...}", "}")))
                    else:
                        self.assertEqual(reply, json.loads(line))

    def test_every_command_is_there_with_its_usage(self):
        for command in self.last("help")["commands"]:
            self.assertIn("`" + command["usage"].replace("|", "\\|") + "`", MANUAL)
