"""The multivariate generalized Gaussian likelihood as a function of the shape."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import brentq
from scipy.special import psi, zeta

from .._kernels.fits import Limits

LOWEST_BETA = Limits.lowest_beta
HIGHEST_BETA = 1000.0  # Beyond it, a handful of points would carry all the weight.
HIGHEST_MATCHED_BETA = 20.0  # A sharper edge would leave some points with a density of 0.
MAX_STEPS = 200  # Several times what crossing and bisecting the whole range takes.
# Newton's longest steps in log(beta). Above FLAT_PROFILE, the likelihood has no narrow peaks.
STRIDE, LONG_STRIDE, FLAT_PROFILE = 0.25, 1.5, 20.0
# Relative sizes that end a climb. Newton's method squares the error, so its step may be the longer.
LAST_STEP, LAST_BRACKET = 1e-4, 1e-7
LEAST_LOG_POWER = -600.0  # It keeps slow subnormal numbers out of the sums.


class Radii(NamedTuple):
    """The distances of the points from the mean."""

    logs: NDArray[np.float64]  # Of the distances in units of the greatest, without those of 0.
    log_unit: float
    points: int
    dim: int

    def powers(self, beta: float) -> NDArray[np.float64]:
        return np.exp(np.maximum(beta * self.logs, LEAST_LOG_POWER))

    def likelihood(self, beta: float) -> float:
        """The mean log-likelihood at the best scale, up to a constant."""
        a = self.dim / beta
        return -math.lgamma(1 + a) - a - self.dim * self.log_scale(beta)

    def log_scale(self, beta: float) -> float:
        """The best scale has scale**beta = beta / dim * mean(distance**beta)."""
        total = float(self.powers(beta).sum())
        return self.log_unit + math.log(beta / self.dim * total / self.points) / beta

    def shape_step(self, beta: float) -> float:
        """Newton's step in log(beta), kept short where it could pass over a shallow maximum."""
        powers, a = self.powers(beta), self.dim / beta
        total, weighted = float(powers.sum()), powers * self.logs
        mean = float(weighted.sum()) / total
        variance = float(weighted @ self.logs) / total - mean * mean
        log_power, digamma = math.log(total / self.points / a), float(psi(1 + a))
        slope = a * (digamma + log_power) - self.dim * mean
        curvature = a * (1 - digamma - log_power - a * float(zeta(2, 1 + a)))
        curvature += self.dim * (mean - beta * variance)
        stride = STRIDE if beta < FLAT_PROFILE else LONG_STRIDE
        if abs(slope) < -curvature * stride:
            return -slope / curvature
        return math.copysign(stride, slope)

    def best_shape(self, beta: float, lowest: float = LOWEST_BETA) -> float:
        """Climb to the nearest maximum or bound."""
        low, high = 0.0, math.inf
        for _ in range(MAX_STEPS):
            step = self.shape_step(beta)
            # The maximum lies between low and high. A step that leaves them gives way to bisection.
            low, high = (beta, high) if step > 0 else (low, beta)
            following = min(max(beta * math.exp(step), lowest), HIGHEST_BETA)
            if abs(following - beta) <= LAST_STEP * beta or high - low <= LAST_BRACKET * beta:
                return following
            beta = following if low < following < high else math.sqrt(low * high)
        return beta

    def matched_shape(self) -> float:
        """The shape that has the same ratio of the first two moments of the distance."""
        goal = math.log(self.points * self.powers(2).sum() / self.powers(1).sum() ** 2)

        def excess(beta: float) -> float:
            zeroth, first, second = (math.lgamma((self.dim + k) / beta) for k in range(3))
            return zeroth + second - 2 * first - goal

        if excess(HIGHEST_MATCHED_BETA) >= 0:
            return HIGHEST_MATCHED_BETA
        if excess(LOWEST_BETA) <= 0:
            return LOWEST_BETA
        return float(brentq(excess, LOWEST_BETA, HIGHEST_MATCHED_BETA))


def distances_of(squares: NDArray[np.float64], dim: int) -> Radii:
    logs = 0.5 * np.log(squares[squares > 0])
    log_unit = float(logs.max())
    return Radii(logs - log_unit, log_unit, len(squares), dim)
