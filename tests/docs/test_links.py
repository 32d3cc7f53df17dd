import re
import tempfile
import unittest
from pathlib import Path
from urllib.parse import unquote

from pages import ROOT, pages, prose


def links(page):
    text = re.sub(r"`[^`\n]*`", "", prose(page.read_text()))
    found = re.findall(r'\]\(([^)\s]+)[^)]*\)|(?:src|href)="([^"]+)"', text)
    return [link for link in map("".join, found) if not re.match(r"\w+:", link)]


def anchors(page):
    titles = re.findall(r"^#+ (.*)", prose(page.read_text()), re.M)
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}


def target(page, link):
    name = unquote(link.partition("#")[0])
    return (page.parent / name).resolve() if name else page


def broken(page):
    for link in links(page):
        path, anchor = target(page, link), link.partition("#")[2]
        if not path.exists() or anchor and path.suffix == ".md" and anchor not in anchors(path):
            yield link


class Links(unittest.TestCase):
    def test_every_link_leads_somewhere(self):
        self.assertEqual(
            [f"{page.relative_to(ROOT)}: {link}" for page in pages() for link in broken(page)], []
        )

    def test_the_readme_leads_to_every_page_of_the_manual(self):
        readme = ROOT / "README.md"
        self.assertEqual(
            set(ROOT.glob("docs/*.md")) - {target(readme, link) for link in links(readme)}, set()
        )

    def test_broken_links_are_noticed(self):
        with tempfile.TemporaryDirectory() as folder:
            page = Path(folder, "a.md")
            page.write_text("# The `top`\n[a](a.md#the-top) [b](b.md) [c](#gone) `[d](d)` [e](https://e)\n")
            self.assertEqual(list(broken(page)), ["b.md", "#gone"])
