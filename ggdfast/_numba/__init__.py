"""Our samplers and incomplete gamma functions inside Numba's ``@njit``.

Numba calls `init` through the entry point ``numba_extensions`` before it compiles anything, or
loads anything from its cache. Compiled code refers to the kernels by name, never by address, so a
cached function runs in another process and at another SIMD level.
"""


def init() -> None:
    """Register the extension. A second call changes nothing."""
    from . import functions, samplers  # noqa: F401
