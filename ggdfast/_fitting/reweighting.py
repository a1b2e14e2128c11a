"""The best ellipsoid for a light-tailed law in many dimensions, found through the points' weights.

With fewer points than the scatter has entries, each point can pull the ellipsoid towards itself
almost without moving the others. Steps in the scatter then converge very slowly, while the weights
can be solved for one by one. They maximise the dual objective

    log(det(weighted covariance)) - dim * log(norm(weights, beta / (beta - 2))),

and are the Lewis weights of Cohen and Peng, "Lp row sampling by Lewis weights". beta must exceed 2.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

CONVERGED = 1e-11  # The mean log-likelihood that is still to gain.
MAX_STEPS = 10  # For one shape, before the shape is improved again.
GAP_LEFT = 0.1  # Closing more of the gap would be wasted, since the shape then moves.
MAX_HALVINGS = 10  # They shorten a step to a thousandth.
ROUNDING_LOSS = 1e-12  # A step that loses less of the objective may do so by rounding alone.
ACTIVE_WEIGHT = 1e-3  # A point with less than this share of the top weight hardly pulls.
HARMLESS_PULL = 0.1  # A weight that changes its point's power by this share may be set at once.
# The search for the weights only gives a direction, which is then tested, so it may stop early.
MAX_NEWTON_STEPS, WEIGHTS_FOUND = 50, 1e-9
# Floors that keep logarithms and quotients finite.
LEAST_SQUARE, LEAST_REST, LEAST_WEIGHT, LEAST_LOG_WEIGHT = 1e-100, 1e-9, 1e-50, -100


def _log_norm(x: Array, order: float) -> float:
    largest = float(x.max())
    return math.log(largest) + math.log(float(((x / largest) ** order).sum())) / order


class Weighting(NamedTuple):
    """Weights that sum to 1, with the mean and the covariance ``root @ root.T`` that they give."""

    weights: Array
    mean: Array
    root: Array
    squares: Array  # The squared Mahalanobis distances of the points.

    def objective(self, beta: float) -> float:
        volume = 2 * float(np.log(self.root.diagonal()).sum())
        return volume - len(self.mean) * _log_norm(self.weights, beta / (beta - 2))

    def gap(self, beta: float) -> float:
        """A bound on what the mean log-likelihood can still gain, from Hölder's inequality."""
        norms = _log_norm(self.squares, beta / 2) + _log_norm(self.weights, beta / (beta - 2))
        return len(self.mean) / 2 * (norms - math.log(len(self.mean)))


def weigh(data: Array, weights: Array, free_mean: bool) -> Weighting:
    """The ellipsoid of these weights. A fixed mean is 0."""
    mean = weights @ data if free_mean else np.zeros(data.shape[1])
    offsets = data - mean
    scaled = offsets * np.sqrt(weights)[:, None]
    root = np.linalg.cholesky(scaled.T @ scaled).astype(float, copy=False)
    white = offsets @ np.linalg.inv(root).T
    squares = np.maximum(np.einsum("ij,ij->i", white, white), LEAST_SQUARE)
    return Weighting(weights, mean, root, squares)


def _best_weights(current: Weighting, beta: float) -> Array:
    """The weight that would suit each point if the others kept theirs.

    A change of weight divides the point's squared distance by 1 + change * square (Sherman and
    Morrison). Newton's method finds the logarithms of the weights, and their common shift.
    """
    power, squares = beta / 2 - 1, current.squares
    rest = np.maximum(1 - current.weights * squares, LEAST_REST)
    logs, goal = np.log(current.weights), power * np.log(squares)
    harmless = np.log(HARMLESS_PULL / (power * squares))
    for _ in range(MAX_NEWTON_STEPS):
        weights = np.exp(logs)
        divisor = rest + weights * squares
        slope = 1 + power * weights * squares / divisor
        step = (goal - logs - power * np.log(divisor)) / slope
        shift = (1 - weights.sum() - weights @ step) / (weights / slope).sum()
        step += shift / slope
        logs = np.clip(logs + step, LEAST_LOG_WEIGHT, np.maximum(logs + 1, harmless))
        if np.abs(np.exp(logs) - weights).sum() < WEIGHTS_FOUND:
            break
    weights = np.exp(logs)
    return np.asarray(weights / weights.sum())


def reweigh(data: Array, current: Weighting, beta: float, free_mean: bool) -> Weighting:
    """Close most of the gap to the best ellipsoid for this shape."""
    goal = max(GAP_LEFT * current.gap(beta), CONVERGED)
    # The weights all move at once, and so overshoot by about this factor.
    active = np.count_nonzero(current.weights > ACTIVE_WEIGHT * current.weights.max())
    share = 1 / (1 + 2 * int(active) / data.shape[1] ** 2)
    for _ in range(MAX_STEPS):
        if current.gap(beta) <= goal:
            break
        step = _best_weights(current, beta) - current.weights
        for _ in range(MAX_HALVINGS):
            trial = weigh(data, np.maximum(current.weights + share * step, LEAST_WEIGHT), free_mean)
            if trial.objective(beta) >= current.objective(beta) - ROUNDING_LOSS:
                current = trial
                break
            share /= 2
    return current
