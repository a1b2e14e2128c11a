"""Converts between the parameterizations of the generalized Gaussian law."""

from typing import TYPE_CHECKING

import numpy as np

from ._kernels.draws import SAMPLERS, check_option
from ._kernels.functions import scipy_scale
from ._options import GennormParameterization

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray

_BETA, _, _SCALE = SAMPLERS["gennorm"].domains


def gennorm_scale(
    beta: "ArrayLike", scale: "ArrayLike" = 1.0, parameterization: GennormParameterization = "std"
) -> "np.float64 | NDArray[np.float64]":
    """Convert the scale of a generalized Gaussian law to SciPy's.

    Parameters
    ----------
    beta : array_like
        Shape, positive; ``inf`` is the uniform law.
    scale : array_like
        Scale in the given parameterization, finite and at least 0.
    parameterization : {"std", "subbotin", "scipy"}
        See `Generator.gennorm`.

    Returns
    -------
    float or ndarray
        The scale for which the density is proportional to ``exp(-abs(x/scale)**beta)``.
        For ``"std"`` it underflows to 0 below about beta=0.007.

    Examples
    --------
    >>> import ggdfast as gf
    >>> print(f"{gf.gennorm_scale(2.0):.6f}")
    1.414214
    """
    convert = scipy_scale[check_option("parameterization", tuple(scipy_scale), parameterization)]
    result: np.float64 | NDArray[np.float64] = convert(_BETA.check(beta), _SCALE.check(scale))
    return result


gennorm_scale.__module__ = "ggdfast"  # the name that pickles store
