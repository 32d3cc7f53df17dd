"""Stands in for pyapproxmc: `from recount import pyapproxmc`."""

from . import VERSION, __version__, _compatible


class Counter(_compatible.Counter):
    """Its cell count is below 2**31, and is rounded if the count needs more digits."""

    _rounds_cells = True


__all__ = ["Counter", "VERSION", "__version__"]
