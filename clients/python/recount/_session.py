"""An open formula, with a method for each command of the protocol."""

import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, TypeAlias

from . import _words as words
from ._connection import Connection, default_program
from ._errors import OptionError, RecountWarning, ServerError, Stopped, Timeout, failure
from ._results import (
    Circuit,
    Constraint,
    Count,
    Edit,
    Enumeration,
    Marginal,
    Progress,
    Reasons,
    Reply,
    Samples,
    Solution,
    constraints_in,
    fraction_in,
)
from ._words import Literal, Path, Variable, Weight

Listener: TypeAlias = Callable[[Progress], object]

PROTOCOL = 1


class Session:
    """Starts `recount serve`, or connects to one that listens on `socket`. Other keywords are options.

    Every query takes assumptions, options for itself, and a function `progress` that is told the bounds so
    far. One that stops early raises Stopped. KeyboardInterrupt cancels it, and the session goes on.
    """

    def __init__(
        self,
        *,
        program: Path | None = None,
        journal: Path | None = None,
        socket: Path | None = None,
        **options: object,
    ) -> None:
        if socket is not None and (program is not None or journal is not None):
            raise ValueError("socket excludes program and journal")
        self._connection = Connection()
        try:
            if socket is not None:
                self._connection.connect(socket)
            else:
                flags: list[Path] = [] if journal is None else ["--journal", journal]
                self._connection.start([program or default_program(), "serve", *flags])
            if (protocol := self.hello()["protocol"]) != PROTOCOL:
                raise ServerError(f"the server speaks protocol {protocol}, and this client {PROTOCOL}")
            if messages := self._connection.messages():
                warnings.warn(messages, RecountWarning, stacklevel=2)
            # A journal restores options, and so may have turned the replies off.
            self._ask("set ack on")
            self.set(**options)
        except BaseException:
            self.close()
            raise

    def __enter__(self) -> "Session":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        """Ends the session, as `quit` does."""
        self._connection.close()

    def _ask(self, request: str, progress: Listener | None = None) -> Reply:
        reply = self._connection.ask(request, lambda event: progress(Progress(event)) if progress else None)
        del reply["id"]
        if not reply.pop("ok"):
            raise failure(reply)
        for warning in reply.pop("warnings", ()):
            warnings.warn(warning, RecountWarning, stacklevel=4)
        return reply

    def _edit(self, request: str) -> Edit:
        reply = self._ask(request)
        return Edit(reply["revision"], reply["variables"], reply["clauses"])

    def _query(
        self, head: str, assume: Iterable[Literal], progress: Listener | None, options: dict[str, object]
    ) -> Reply:
        settings = options | ({"progress": True} if progress else {})
        pairs = (f"{words.plain(key)}={words.plain(value)}" for key, value in settings.items())
        reply = self._ask(" ".join([head, words.literals(assume), *pairs]), progress)
        if not reply["complete"]:
            raise (Timeout if reply["reason"] == "timeout" else Stopped)(reply)
        return reply

    def load(self, path: Path) -> Edit:
        """Replaces the formula by a DIMACS, UVL, FeatureIDE, SXFM or SMT-LIB file's."""
        return self._edit(f"load {words.path(path)}")

    def vars(self, count: int) -> Edit:
        """Declares the variables 1 to `count`."""
        return self._edit(f"vars {words.integer(count)}")

    def name(self, variable: Variable, name: str) -> Edit:
        return self._edit(f"name {words.literal(variable)} {words.quoted(name)}")

    def add(self, clause: Iterable[Literal]) -> Edit:
        """At least one of the literals is true."""
        return self._edit(f"add {words.literals(clause)} 0")

    def add_clauses(self, clauses: Iterable[Iterable[Literal]]) -> None:
        """Adds any number of clauses. About every 16,000 literals are one edit."""
        for batch in words.clause_batches(clauses):
            self._edit(f"add {batch}")

    def require(self, constraint: str) -> Edit:
        """Adds a constraint in UVL's syntax, such as "Motor => Belt & !Rack" or "atmost(2, A, B, C)"."""
        return self._edit(f"require {words.constraint(constraint)}")

    def xor(self, literals: Iterable[Literal]) -> Edit:
        """An odd number of the literals is true."""
        return self._edit(f"xor {words.literals(literals)} 0")

    def remove(self, clause: Iterable[Literal]) -> Edit:
        """Takes back the newest copy of a clause."""
        return self._edit(f"remove {words.literals(clause)} 0")

    def project(self, variables: Iterable[Variable] | None) -> Edit:
        """Counts and samples over these variables only. None is all, and "named" those with a name."""
        if isinstance(variables, str) and variables == "named":
            return self._edit("project named")
        return self._edit(f"project {'all' if variables is None else words.literals(variables) or 'none'}")

    def weight(self, literal: Literal, weight: Weight) -> Edit:
        return self._edit(f"weight {words.literal(literal)} {words.plain(weight)}")

    def declare(self, name: str, width: int) -> Edit:
        """Adds a bit-vector constant."""
        return self._edit(f"declare {words.quoted(name)} {words.integer(width)}")

    def assert_(self, term: str) -> Edit:
        """Adds an SMT-LIB term over bit-vector constants."""
        return self._edit(f"assert {words.term(term)}")

    def undo(self) -> Edit:
        """Takes back the newest edit that is still in force, but no load or reset."""
        return self._edit("undo")

    def push(self) -> Edit:
        return self._edit("push")

    def pop(self, scopes: int = 1) -> Edit:
        return self._edit(f"pop {words.integer(scopes)}")

    @contextmanager
    def scope(self) -> Iterator[None]:
        """Takes back the edits of the `with` block, however it ends."""
        self.push()
        try:
            yield
        finally:
            self.pop()

    def reset(self) -> Edit:
        """Empties the formula and closes every scope. Options stay."""
        return self._edit("reset")

    def count(
        self, assume: Iterable[Literal] = (), *, progress: Listener | None = None, **options: object
    ) -> Count:
        return Count(self._query("count", assume, progress, options))

    def marginals(
        self,
        assume: Iterable[Literal] = (),
        *,
        vars: Iterable[Variable] | None = None,
        progress: Listener | None = None,
        **options: object,
    ) -> list[Marginal]:
        """For each projected variable, or each of `vars`, the solutions in which it is true."""
        head = "marginals"
        if vars is not None:
            if not (chosen := words.literals(vars, ",")):
                return []
            head += f" vars={chosen}"
        return [
            Marginal(
                each["variable"],
                each["name"],
                words.read_number(each["count"]),
                each["share"],
                each["exact"],
                each["never"],
                each["always"],
                fraction_in(each),
            )
            for each in self._query(head, assume, progress, options)["marginals"]
        ]

    def solve(
        self, assume: Iterable[Literal] = (), *, progress: Listener | None = None, **options: object
    ) -> Solution:
        return Solution(self._query("solve", assume, progress, options))

    def enumerate(
        self,
        limit: int,
        assume: Iterable[Literal] = (),
        *,
        progress: Listener | None = None,
        **options: object,
    ) -> Enumeration:
        """Up to `limit` distinct solutions."""
        return Enumeration(self._query(f"enumerate {words.integer(limit)}", assume, progress, options))

    def sample(
        self,
        samples: int,
        assume: Iterable[Literal] = (),
        *,
        progress: Listener | None = None,
        **options: object,
    ) -> Samples:
        return Samples(self._query(f"sample {words.integer(samples)}", assume, progress, options))

    def compile(
        self,
        path: Path | None = None,
        assume: Iterable[Literal] = (),
        *,
        format: str = "d4",
        progress: Listener | None = None,
        **options: object,
    ) -> Circuit:
        """The projected solutions as a d-DNNF in d4's or c2d's format, written to `path` if there is one."""
        head = "compile" if path is None else f"compile to={words.path(path)}"
        reply = self._query(head, assume, progress, options | {"format": format})
        return Circuit(
            reply["format"],
            reply["variables"],
            reply["nodes"],
            reply["edges"],
            words.read_number(reply["count"]),
            reply.get("circuit"),
        )

    def why(
        self,
        assume: Iterable[Literal] = (),
        *,
        redundant: Constraint | int | None = None,
        progress: Listener | None = None,
        **options: object,
    ) -> Reasons:
        """A minimal set of constraints that makes the assumptions impossible, or that implies `redundant`."""
        number = redundant.number if isinstance(redundant, Constraint) else redundant
        head = "why" if number is None else f"why redundant={words.integer(number)}"
        return Reasons(self._query(head, assume, progress, options))

    def constraints(self) -> list[Constraint]:
        """All that is in force, as the command `list` gives it."""
        return constraints_in(self._ask("list all"))

    def cancel(self) -> None:
        """Stops the query that another thread is waiting for, if there is one."""
        self._connection.cancel()

    def set(self, **options: object) -> None:
        for key, value in options.items():
            if key.lower() == "ack":
                raise OptionError("this client needs every reply, so ack stays on; add_clauses adds in bulk")
            self._ask(f"set {words.plain(key)} {words.plain(value)}")

    def get(self) -> dict[str, Any]:
        """Every option's value."""
        return self._ask("get")

    def stats(self) -> dict[str, Any]:
        return self._ask("stats")

    def save(self, path: Path) -> None:
        """Writes the formula in force as DIMACS."""
        self._ask(f"save {words.path(path)}")

    def hello(self) -> dict[str, Any]:
        """The server's version, methods and limits."""
        return self._ask("hello")

    def help(self, command: str | None = None) -> dict[str, Any]:
        return self._ask("help" if command is None else f"help {words.plain(command)}")
