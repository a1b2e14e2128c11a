"""Clears the processor's floating-point flags, which ``np.errstate`` hides but leaves set.

A caller such as ``np.vectorize`` reads the flags when its loop ends, and would warn of an overflow
or a NaN that we have already dealt with.
"""

from typing import TypeVar

import numpy as np

Result = TypeVar("Result")

_ZERO = np.float64(0.0)


def with_flags_cleared(result: Result) -> Result:
    """Clear the flags that computing `result` has set, and return it."""
    _ = _ZERO + _ZERO  # NumPy clears the flags before any arithmetic of its own.
    return result
