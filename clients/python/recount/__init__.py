"""Count and sample the solutions of a Boolean formula while it changes, through the recount program."""

from ._compatible import Counter, Sampler
from ._errors import (
    AbsentError,
    CommandSyntaxError,
    Error,
    FileError,
    FormatError,
    LimitError,
    OptionError,
    OutOfMemoryError,
    RecountWarning,
    ScopeError,
    ServerError,
    Stopped,
    Timeout,
    UnsatisfiableError,
    UnsupportedError,
    VariableError,
)
from ._results import (
    Circuit,
    Constraint,
    Count,
    Edit,
    Enumeration,
    Marginal,
    Progress,
    Reasons,
    Samples,
    Solution,
)
from ._session import Session
from ._words import Literal, Not, Variable

__version__ = "0.1.0"
VERSION = __version__

__all__ = [
    "AbsentError",
    "Circuit",
    "CommandSyntaxError",
    "Constraint",
    "Count",
    "Counter",
    "Edit",
    "Enumeration",
    "Error",
    "FileError",
    "FormatError",
    "LimitError",
    "Literal",
    "Marginal",
    "Not",
    "OptionError",
    "OutOfMemoryError",
    "Progress",
    "Reasons",
    "RecountWarning",
    "Sampler",
    "Samples",
    "ScopeError",
    "ServerError",
    "Session",
    "Solution",
    "Stopped",
    "Timeout",
    "UnsatisfiableError",
    "UnsupportedError",
    "VERSION",
    "Variable",
    "VariableError",
]
