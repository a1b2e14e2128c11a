"""Pickles of versions 0.1 and 0.2 name this module as the home of `gennorm_scale`."""

from .._units import gennorm_scale

__all__ = ["gennorm_scale"]
