"""The multivariate generalized Gaussian likelihood as a function of the shape."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import psi, zeta

from .._kernels.function_loops import power_sums

LOWEST_BETA = 0.01  # Below it, the scale soon leaves the range of a double.
HIGHEST_BETA = 1e12  # It stands for the uniform law.
MAX_STEPS = 200  # Several times what crossing and bisecting the whole range takes.


class Profile(NamedTuple):
    """The mean log-likelihood up to a constant, with its derivatives in log(beta)."""

    value: float
    slope: float
    curvature: float
    scale: float


class Distances(NamedTuple):
    """The distances of the points from the mean, none above ``unit``."""

    data: NDArray[np.float64]
    unit: float
    dim: int

    def profile(self, beta: float) -> Profile:
        """The likelihood at this shape and at the scale that is best for it."""
        total, first, second = power_sums(self.data, self.unit, beta)
        mean, variance = first / total, second / total - (first / total) ** 2
        log_moment, a = math.log(total / len(self.data)), self.dim / beta
        value, slope = -math.lgamma(1 + a), a * float(psi(1 + a))
        curvature = -slope - a * a * float(zeta(2, 1 + a))
        # The best scale has scale**beta = beta / dim * mean(distance**beta).
        level = log_moment - math.log(a)
        return Profile(
            value - a * (1 + level) - self.dim * math.log(self.unit),
            slope + a * level - self.dim * mean,
            curvature + a * (1 - level) + self.dim * (mean - beta * variance),
            math.exp(math.log(self.unit) + level / beta),
        )

    def best_shape(self, beta: float) -> float:
        """Climb to the nearest maximum or bound, by Newton's method in log(beta)."""
        low, high = 0.0, math.inf
        for _ in range(MAX_STEPS):
            profile = self.profile(beta)
            # The maximum lies between low and high. A step that leaves them gives way to bisection.
            low, high = (beta, high) if profile.slope > 0 else (low, beta)
            # Steps are short at small shapes, where a long one could pass over a shallow maximum.
            stride = 0.25 if beta < 20 else 1.5
            step = math.copysign(stride, profile.slope)
            if abs(profile.slope) < -profile.curvature * stride:
                step = -profile.slope / profile.curvature
            following = min(max(beta * math.exp(step), LOWEST_BETA), HIGHEST_BETA)
            if abs(following - beta) <= 1e-7 * beta or high - low <= 1e-7 * beta:
                return following
            beta = following if low < following < high else math.sqrt(low * high)
        raise RuntimeError("the search for the shape did not converge")
