"""Python values as the words of a request, and back. No value can end a line or start another word."""

import json
import operator
import os
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import TypeAlias


@dataclass(frozen=True)
class Not:
    """The negation of a named variable. A string is always a name, even if it starts with a minus."""

    name: str


Variable: TypeAlias = int | str
Literal: TypeAlias = int | str | Not
Number: TypeAlias = int | Decimal
Weight: TypeAlias = int | float | Decimal | Fraction | str
Path: TypeAlias = str | os.PathLike[str]

# Python refuses to convert more digits at once than a limit that cannot be set below 640.
DIGITS_AT_ONCE = 640

# Lines this short stay in the processor's cache on both sides, which halves the time of a bulk add.
LITERALS_IN_A_LINE = 1 << 14

PLAIN = re.compile(r"[\w.+/-]+", re.ASCII)
TERM_PARTS = re.compile(r'(\|[^|]*\||"[^"]*")|;[^\r\n]*|[\r\n]')
CONSTRAINT_PARTS = re.compile(r"""("[^"]*"|(?<!\w)'[^']*')|/\*.*?\*/|(?://|(?<!\S)#)[^\r\n]*|[\r\n]""", re.S)


def quoted(text: str) -> str:
    if not isinstance(text, str):
        raise TypeError(f"a name is a string, not {text!r}")
    return json.dumps(text, ensure_ascii=False)


def integer(value: int) -> str:
    return str(Decimal(operator.index(value)))


def literal(value: Literal) -> str:
    if isinstance(value, str):
        return quoted(value)
    if isinstance(value, Not):
        return "-" + quoted(value.name)
    if value == 0:
        raise ValueError("0 is not a literal")
    return integer(value)


def literals(values: Iterable[Literal], separator: str = " ") -> str:
    if isinstance(values, str):
        raise TypeError(f"expected several literals, not the one name {values!r}")
    if isinstance(values, range) and values.step == 1 and 0 < values.start < values.stop:
        return f"{values.start}..{values.stop - 1}"
    return separator.join(map(literal, values))


def _batch(flat: list[Literal], clauses: int) -> str:
    if flat.count(0) != clauses:
        raise ValueError("0 is not a literal")
    # %d is three times as fast as joining strings, but would round a float. Only integers sum to an integer.
    with suppress(TypeError, OverflowError):
        if isinstance(sum(flat), int):  # type: ignore[arg-type]
            return "%d " * len(flat) % tuple(flat)
    return " ".join("0" if each == 0 else literal(each) for each in flat)


def clause_batches(clauses: Iterable[Iterable[Literal]]) -> Iterator[str]:
    """The clauses, each ended by 0, in as few lines as fit."""
    flat: list[Literal] = []
    count = 0
    for clause in clauses:
        if isinstance(clause, str):
            raise TypeError(f"a clause is a list of literals, not the one name {clause!r}")
        flat.extend(clause)
        flat.append(0)
        count += 1
        if len(flat) >= LITERALS_IN_A_LINE:
            yield _batch(flat, count)
            flat, count = [], 0
    if flat:
        yield _batch(flat, count)


def plain(value: object) -> str:
    """An option's key or value, or a weight."""
    if value is None or isinstance(value, bool):
        return {None: "none", True: "on", False: "off"}[value]
    if isinstance(value, Fraction):
        return f"{integer(value.numerator)}/{integer(value.denominator)}"
    text = integer(value) if isinstance(value, int) else str(value)
    return text if PLAIN.fullmatch(text) else quoted(text)


def path(value: Path) -> str:
    """Absolute, since the server does not follow a change of our working folder."""
    return quoted(os.path.join(os.getcwd(), value))


def term(text: str) -> str:
    """An SMT-LIB term on one line, without its comments."""
    line = TERM_PARTS.sub(lambda part: part[1] or " ", text)
    if "\n" in line or "\r" in line:
        raise ValueError("a term cannot hold a symbol with a line end in it")
    return line


def constraint(text: str) -> str:
    """A constraint in UVL's syntax on one line, without its comments."""
    line = CONSTRAINT_PARTS.sub(lambda part: part[1] or " ", text)
    if "\n" in line or "\r" in line:
        raise ValueError("a constraint cannot hold a name with a line end in it")
    return line


def read_literal(word: int | str) -> Literal:
    if isinstance(word, int) or re.fullmatch(r"-?[0-9]+", word):
        return int(word)
    bare = word.removeprefix("-")
    name: str = json.loads(bare) if bare.startswith('"') else bare
    return name if bare == word else Not(name)


def read_integer(digits: str) -> int:
    if len(digits) <= DIGITS_AT_ONCE:
        return int(digits)
    half = len(digits) // 2
    scale: int = 10**half
    return read_integer(digits[:-half]) * scale + read_integer(digits[-half:])


def read_number(text: str) -> Number:
    if not text.removeprefix("-").isdigit():
        return Decimal(text)
    return -read_integer(text[1:]) if text[0] == "-" else read_integer(text)


def read_fraction(text: str) -> Fraction:
    numerator, _, denominator = text.partition("/")
    return Fraction(int(read_number(numerator)), read_integer(denominator or "1"))
