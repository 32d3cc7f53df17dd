"""Lines as people and programs write them."""

import json
import random

from harness import Case, dimacs

SCRIPT = '# größe\nadd größe "rear light" 0 -大小\n\n@t solve -größe names=on\nnonsense'


class Saving(Case):
    def test_encodings_and_line_ends(self):
        expected = self.without_stats(SCRIPT.encode())
        self.assertEqual(expected[1]["model"], ["-größe", "rear light", "-大小"])
        self.assertEqual(expected[2]["line"], 5)
        for encoding in ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]:
            for end in ["\n", "\r\n", "\r"]:
                with self.subTest(encoding=encoding, end=end):
                    self.assertEqual(self.without_stats(SCRIPT.replace("\n", end).encode(encoding)), expected)

    def without_stats(self, script):
        return [{**reply, "stats": None} for reply in self.replies(script)]

    def test_blanks_case_and_comments(self):
        script = "\t ADD\t1\u00a02  # 3\n  # only a comment\n\n\ufeffCount #1\n\x1a"
        self.assertEqual([reply.get("count") for reply in self.replies(script)], [None, "3"])

    def test_bytes_that_are_not_text(self):
        replies = self.replies(b"add 1 # caf\xe9\nadd caf\xe9\n\xff\xfe\nadd 1\x002\n@\xe9 count\n")
        self.assert_has(replies[0], ok=True)
        self.assert_fails(replies[1], "syntax", "UTF-8")
        self.assert_fails(replies[2], "syntax")
        self.assert_fails(replies[3], "syntax", "NUL")
        self.assert_has(replies[4], id="\ufffd", count="1")


class Numbers(Case):
    def test_a_real_comes_back_as_the_same_double(self):
        chance = random.Random(1)
        reals = [0.8, 0.05, 1e-12, 1e-300, 2.0**53, 1e300, 123456.789, 0.1 + 0.2]
        reals += [round(chance.uniform(1, 10) / 10**chance.randrange(5), chance.randrange(5, 20))
                  for _ in range(300)]
        replies = self.replies("".join(f"set timeout {real!r}\nget\n" for real in reals))
        self.assertEqual([float(reply["timeout"]) for reply in replies[1::2]], reals)

    def test_a_short_decimal_stays_short(self):
        self.assertIn(b'"epsilon":0.8,"delta":0.05,', self.call(input=b"set delta 5e-2\nget\n").stdout)

    def test_assumptions_may_end_in_zero(self):
        self.assert_has(self.last("vars 3", "count 1 -2 0 method=exact"), count="2")
        self.assert_fails(self.last("vars 3", "count 1 0 2"), "syntax", "last word")


class Names(Case):
    def test_any_quoted_text_is_a_name(self):
        for name in ["7", "1..3", "all", "a=b", "#x", "-x", '"q"', "@t", 'say "hi"', "a\\b", "two\nlines",
                     "\u2028", "\x1b[0m", "😀"]:
            with self.subTest(name):
                word = json.dumps(name)
                shown = word if name in ["7", "-x", '"q"'] else name
                self.assert_has(self.last(f"add -{word}", f"project {word}", f"enumerate 2 -{word} names=on"),
                                models=[["-" + shown]])

    def test_a_new_name_gets_a_number_that_the_line_does_not_use(self):
        self.assert_has(self.last("add a -b 0 -a 0 2", "solve -1 names=on"),
                        model=["-1", "2", "-a", "-b"], revision=1)

    def test_only_a_letter_starts_a_bare_name(self):
        for word in ["\u22121", "¬a", "“a”", "!a", "+1", "(a"]:
            with self.subTest(word):
                self.assert_fails(self.last("add " + word), "syntax", word)

    def test_a_keyword_in_capitals_yields_to_a_name(self):
        self.assert_has(self.last("vars 3", "project 1", "project ALL", "count"), count="8")
        self.assert_has(self.last("vars 3", "name 1 ALL", "project ALL", "count"), count="2")

    def test_broken_quotes(self):
        for word, mention in [('"open', "not closed"), ('"a"b', "whole"), ('a"b"', "whole"),
                              (r'"C:\dir"', "backslash"), (r'"\u0000"', "NUL"), ('"a\\', "not closed")]:
            with self.subTest(word):
                self.assert_fails(self.last("add " + word), "syntax", mention)

    def test_paths(self):
        for name, word in [("a#=b.cnf", "a#=b.cnf"), ("1..2", "1..2"), ('#a "b".cnf', r'"#a \"b\".cnf"')]:
            with self.subTest(name):
                self.file(name, dimacs(3, [[1]]))
                self.assert_has(self.last("load " + word), variables=3)


class Tags(Case):
    def test_a_tag_comes_back_as_text(self):
        replies = self.replies('@1 push\n@"a \\"b\\"" nonsense\n@lone\n@ push\n')
        self.assertEqual([(each.get("id"), each["ok"]) for each in replies],
                         [("1", True), ('a "b"', False), ("lone", False), (None, False)])
