"""Every comparison, one file a subject."""

from . import assembled, compiled, fitting, functions, gamma, methods, sampling, stable  # noqa: F401
from .registry import CASES

__all__ = ["CASES"]
