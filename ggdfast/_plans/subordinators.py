"""Plans for the positive stable law, and for the stable vectors that it mixes from normal ones."""

import math
from functools import partial
from typing import Any, Literal, TypeAlias, get_args

import numpy as np

from .._kernels.draw_loops import EllipticalStable, PositiveStable, one_sided_scale
from .._kernels.draws import Choice, Domain, Plan, extent_of
from .._kernels.foundation import Sampler
from .._matrices import Ellipse
from . import gennorm, stable
from .common import LARGEST, SMALLEST, table_shape

MixingMethod: TypeAlias = Literal["auto", "cms", "ziggurat"]

INDEX = Domain("alpha", SMALLEST, 1.0, "> 0 and <= 1")
TIME = Domain("time", 0.0, LARGEST, "finite and >= 0")
TILT = Domain("tilt", 0.0, LARGEST, "finite and >= 0")
METHOD = Choice("method", get_args(MixingMethod))


def plan_positive_stable(alpha: Any, time: Any, tilt: Any, size: Any, out: Any) -> Plan:
    parameters = alpha, time, tilt = INDEX.check(alpha), TIME.check(time), TILT.check(tilt)
    extent = extent_of(size, out, parameters)
    if stable.table_pays(extent.count, alpha, time, tilt) and alpha < 1 and tilt == 0:
        # The law in S1 with beta = 1, if its scale is in range.
        scale = one_sided_scale(alpha, time)
        if 1e-200 < scale < 1e200:
            make_sampler = partial(stable.table_sampler, "ziggurat", alpha, 1.0, False)
            return Plan(extent, make_sampler, scale=scale)
    return Plan(extent, PositiveStable, parameters)


def _elliptical_stable(ellipse: Ellipse, scale: float, alpha: float | None) -> Sampler:
    """``alpha`` is the one index of the method "ziggurat". At 2 the mixing variable is constant."""
    normals = ellipse.mean, ellipse.factor, gennorm.ziggurat(2.0), scale
    if alpha is None or alpha == 2:
        return EllipticalStable(*normals)
    return EllipticalStable(*normals, stable.ziggurat(alpha / 2, 1.0, False), alpha / 2)


def plan_multivariate_stable(
    alpha: Any, ellipse: Ellipse, size: Any, method: str, out: Any
) -> Plan:
    alpha, method = stable.ALPHA.check(alpha), METHOD.check(method)
    extent = extent_of(size, out, (alpha,), len(ellipse.mean))
    if method == "auto":
        method = "ziggurat" if stable.table_pays(extent.count, alpha / 2) else "cms"
    one_alpha = None
    if method == "ziggurat":
        alpha = one_alpha = table_shape("alpha", alpha, method, 2 * stable.LOWEST_ALPHA, 2.0, "cms")
    # The kernel takes the size of the factor apart, as a power of two, which rounds nothing.
    scale = math.ldexp(1.0, math.frexp(float(np.abs(ellipse.factor).max()))[1])
    ellipse = ellipse._replace(factor=ellipse.factor / scale)
    return Plan(extent, partial(_elliptical_stable, ellipse, scale, one_alpha), (alpha,))
