"""Fast, exact generalized Gaussian and alpha-stable noise for NumPy.

The submodules ``special``, ``stats``, ``dask``, ``torch`` and ``jax`` load on first use.
"""

import importlib
from types import ModuleType
from typing import TYPE_CHECKING, Literal

from ._runner import is_starting_a_program
from ._version import version

# The command only starts another interpreter. NumPy would delay that, and would import any file of
# the program's that has the name of a standard module.
if not is_starting_a_program():
    from . import _kernels
    from ._generator import Generator, default_rng
    from ._patch import patch_scipy
    from ._sfc64x8 import SFC64x8
    from ._units import gennorm_scale

__all__ = ["Generator", "SFC64x8", "default_rng", "gennorm_scale", "patch_scipy", "simd_level"]
__version__ = version
_SUBMODULES = ("dask", "special", "stats")
# dir() leaves these out, because help() would load them, and their libraries take seconds.
_EXTRAS = ("jax", "torch")


def simd_level() -> Literal["baseline", "avx2", "avx512"]:
    """Name the build of the kernels that is in use.

    It is the highest that the processor runs, unless the environment variable ``GGDFAST_SIMD``
    named a lower one at import. All levels give the same bits.

    Returns
    -------
    {"baseline", "avx2", "avx512"}

    Examples
    --------
    >>> import ggdfast as gf
    >>> gf.simd_level() in ("baseline", "avx2", "avx512")
    True
    """
    return _kernels.LEVEL


def __dir__() -> list[str]:
    return [*__all__, *_SUBMODULES]


if TYPE_CHECKING:  # a checker that saw __getattr__ would accept any misspelt name
    from . import dask as dask
    from . import jax as jax
    from . import special as special
    from . import stats as stats
    from . import torch as torch
else:

    def __getattr__(name: str) -> ModuleType:
        if name in _SUBMODULES or name in _EXTRAS:
            return importlib.import_module(f"{__name__}.{name}")
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
