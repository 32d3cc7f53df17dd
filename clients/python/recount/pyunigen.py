"""Stands in for pyunigen: `from recount import pyunigen`."""

from . import VERSION, __version__, _compatible


class Sampler(_compatible.Sampler):
    """Its cell count is below 2**31, and is rounded if the count needs more digits."""

    _rounds_cells = True


__all__ = ["Sampler", "VERSION", "__version__"]
