"""One exception for each of the protocol's error words."""

from ._results import Progress, Reply


class Error(Exception):
    """A command failed and changed nothing. `word` is the protocol's word for the cause."""

    word = ""


class CommandSyntaxError(Error, ValueError):
    word = "syntax"


class OptionError(Error, ValueError):
    word = "option"


class VariableError(Error, ValueError):
    word = "variable"


class ScopeError(Error):
    word = "scope"


class AbsentError(Error):
    word = "absent"


class FileError(Error, OSError):
    word = "file"


class FormatError(Error, ValueError):
    word = "format"


class LimitError(Error, ValueError):
    word = "limit"


class UnsatisfiableError(Error):
    word = "unsatisfiable"


class UnsupportedError(Error):
    word = "unsupported"


class OutOfMemoryError(Error, MemoryError):
    word = "memory"


BY_WORD = {kind.word: kind for kind in Error.__subclasses__()}


class ServerError(Error):
    """The server cannot be started or reached, has ended, or the session is closed."""


class Stopped(Error):
    """A query stopped early, for the `reason` timeout, budget, memory or cancelled. Ask again to resume."""

    def __init__(self, reply: Reply) -> None:
        super().__init__(reply)
        self.reason: str = reply["reason"]
        self.partial = Progress(reply)

    def __str__(self) -> str:
        return f"the query stopped early: {self.reason}"


class Timeout(Stopped):
    """A query used up its `timeout`."""


class RecountWarning(UserWarning):
    """A command succeeded with something to add, such as a file that looks cut short."""


def failure(reply: Reply) -> Error:
    """A word from a later release gives a plain Error."""
    error = BY_WORD.get(reply["error"], Error)(reply["message"])
    error.word = reply["error"]
    return error
