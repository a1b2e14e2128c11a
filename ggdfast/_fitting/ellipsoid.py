"""The climb to one maximum of the multivariate generalized Gaussian likelihood.

It improves the shape and the ellipsoid in turn. At the maximum, the mean and the scatter are the
mean and the covariance of the data under the weights radius**(beta - 2).
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .reweighting import reweigh, weigh
from .shape import LOWEST_BETA, Radii, distances_of

MAX_ITERATIONS = 500
CONVERGED = 1e-12  # The gain of a step, in the mean log-likelihood.
MAX_HALVINGS = 20  # They shorten a step to a millionth.
LEAST_REWEIGHED = 2.5  # The dual problem of reweighting.py is singular at beta = 2.
STEEPEST_FALL = 0.7  # A poor ellipsoid makes the tails look heavier, so the shape falls slowly.
LEAST_MOMENT = 1e-12  # Rounding can make an eigenvalue 0 or negative, and it needs a logarithm.

Array = NDArray[np.float64]


class FitFrame(NamedTuple):
    """An ellipsoid, and the data as seen from it. All frames of a fit have the same volume.

    The scatter is a multiple of the inverse of ``whitener @ whitener.T``.
    """

    data: Array
    blur: float  # A point whose squared distance is below this is tied with the mean.
    mean: Array
    whitener: Array
    white: Array  # (data - mean) @ whitener
    squares: Array
    distances: Radii

    def moved(self, mean: Array, whitener: Array) -> "FitFrame":
        return frame_of(self.data, self.blur, mean, whitener)


class Summit(NamedTuple):
    likelihood: float  # The mean log-likelihood, up to a constant.
    beta: float
    frame: FitFrame
    has_converged: bool


def frame_of(data: Array, blur: float, mean: Array, whitener: Array) -> FitFrame:
    white = (data - mean) @ whitener
    squares = np.einsum("ij,ij->i", white, white)
    squares[squares < blur] = 0
    return FitFrame(data, blur, mean, whitener, white, squares, distances_of(squares, len(mean)))


def improve(frame: FitFrame, beta: float, free_mean: bool) -> tuple[FitFrame, float]:
    """Step towards the weighted mean and covariance, halving the step until it gains.

    Returns the new frame and its likelihood.
    """
    dim, powers = len(frame.mean), frame.distances.powers(beta)
    if len(powers) == len(frame.squares):
        weights = powers / frame.squares
    else:  # A point at the mean has no say in the scatter. Up to beta = 1, it holds the mean.
        weights, is_apart = np.zeros(len(frame.squares)), frame.squares > 0
        weights[is_apart], free_mean = powers / frame.squares[is_apart], free_mean and beta > 1
    shift = weights @ frame.white / weights.sum() if free_mean else np.zeros(dim)
    moments, axes = np.linalg.eigh((frame.white.T * weights) @ frame.white)
    # The steps have the length that is best in a large sample.
    shift /= 1 + max(beta - 2, 0.0) / dim
    change = dim * moments / moments.sum()
    change = np.log(np.maximum(change, LEAST_MOMENT)) if beta < 2 else change - 1
    change = (change - change.mean()) * (dim + 2) / (dim + beta)
    if free_mean:
        shift = np.linalg.solve(frame.whitener.T, shift)
    before = frame.distances.likelihood(beta)
    for halvings in range(MAX_HALVINGS):
        share = 0.5**halvings
        stretch = axes * np.exp(-share / 2 * change)
        trial = frame.moved(frame.mean + share * shift, frame.whitener @ stretch)
        if (likelihood := trial.distances.likelihood(beta)) >= before - CONVERGED:
            return trial, likelihood
    return frame, before


def _reweighted(frame: FitFrame, beta: float, free_beta: bool, free_mean: bool) -> FitFrame:
    """Improve the frame by solving for the weights, for as long as the shape is light-tailed."""
    count, dim = frame.data.shape
    current, previous = weigh(frame.white, np.full(count, 1 / count), free_mean), -np.inf
    best, highest = current, -np.inf
    for _ in range(MAX_ITERATIONS):
        current = reweigh(frame.white, current, beta, free_mean)
        distances = distances_of(current.squares, dim)
        if free_beta:
            beta = distances.best_shape(beta)
        likelihood = distances.likelihood(beta) - float(np.log(current.root.diagonal()).sum())
        if likelihood > highest:
            best, highest = current, likelihood
        if abs(likelihood - previous) < 10 * CONVERGED or beta < LEAST_REWEIGHED:
            break
        previous = likelihood
    stretch = np.linalg.inv(best.root).T * np.exp(np.log(best.root.diagonal()).mean())
    mean = frame.mean + np.linalg.solve(frame.whitener.T, best.mean)
    found = frame.moved(mean, frame.whitener @ stretch)
    return max(found, frame, key=lambda candidate: candidate.distances.likelihood(beta))


def climb(
    frame: FitFrame, beta: float, free_beta: bool, free_mean: bool, tolerance: float = CONVERGED
) -> Summit:
    """Climb to the nearest maximum. A free shape that ends on LOWEST_BETA marks a collapse."""
    count, dim = frame.data.shape
    # Only some count / beta points carry weight. If they are few, steps in the scatter are slow.
    reweigh_from, previous = max(4.0, 4 * count / dim**2), -np.inf
    for _ in range(MAX_ITERATIONS):
        if beta > reweigh_from:
            frame = _reweighted(frame, beta, free_beta, free_mean)
            reweigh_from = np.inf  # The steps below finish the work.
        else:
            frame, likelihood = improve(frame, beta, free_mean)
            if likelihood - previous < tolerance or (free_beta and beta == LOWEST_BETA):
                return Summit(likelihood, beta, frame, True)
            previous = likelihood
        if free_beta:
            lowest = max(STEEPEST_FALL * min(beta, 1.0), LOWEST_BETA)
            beta = frame.distances.best_shape(beta, lowest)
    return Summit(frame.distances.likelihood(beta), beta, frame, False)
