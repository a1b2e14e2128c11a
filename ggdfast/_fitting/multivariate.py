"""The multivariate generalized Gaussian fit.

It improves the shape and the ellipsoid in turn. At the maximum, the mean and the scatter are the
mean and the covariance of the data under the weights radius**(beta - 2).
"""

import warnings
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import expm

from .._kernels.fits import Gennorm
from .reweighting import reweigh, weigh
from .samples import Request, fit_samples
from .shape import LOWEST_BETA, Distances
from .verdicts import report

MAX_ITERATIONS = 500
HIGHEST_BETA = 1000.0  # Beyond it, a handful of points would carry all the weight.

Array = NDArray[np.float64]


class Frame(NamedTuple):
    """An ellipsoid of any size, and the data as seen from it.

    ``root @ root.T`` is a multiple of the scatter, and ``data = mean + white @ root.T``.
    """

    mean: Array
    root: Array
    white: Array
    distances: Distances

    def likelihood(self, beta: float) -> float:
        """The mean log-likelihood at the best size, up to a constant."""
        return self.distances.profile(beta).value - float(np.linalg.slogdet(self.root)[1])


def _frame(data: Array, mean: Array, root: Array) -> Frame:
    white = (data - mean) @ np.linalg.inv(root).T
    radii = np.sqrt(np.einsum("ij,ij->i", white, white))
    return Frame(mean, root, white, Distances(radii, float(radii.max()), data.shape[1]))


def _improve(data: Array, frame: Frame, beta: float, free_mean: bool) -> Frame:
    """Step towards the weighted mean and covariance, halving the step until it gains."""
    dim, radii = data.shape[1], frame.distances.data
    # Below beta = 2, a point at the mean would have an infinite weight.
    floor = 1e-12 * (float(np.median(radii)) or frame.distances.unit)
    log_weights = (beta - 2) * np.log(np.maximum(radii, floor))
    weights = np.exp(np.maximum(log_weights - log_weights.max(), -600))
    shift = weights @ frame.white / weights.sum() if free_mean else np.zeros(dim)
    second = (frame.white.T * weights) @ frame.white
    change = dim * second / np.trace(second) - np.eye(dim)
    # Above beta = 2 a full step overshoots, by these factors in a large sample.
    excess = max(beta - 2, 0.0)
    shift, change = shift / (1 + excess / dim), change / (1 + excess / (dim + 2))
    before = frame.likelihood(beta)
    for halvings in range(20):
        share = 0.5**halvings
        mean = frame.mean + share * frame.root @ shift
        trial = _frame(data, mean, frame.root @ expm(share / 2 * change))
        if trial.likelihood(beta) >= before:
            return trial
    return frame


def _first_frame(data: Array, mean: Array | None) -> Frame:
    """The median and the sample covariance. Raises if the data do not span the space."""
    centre = np.median(data, axis=0) if mean is None else mean
    spread = np.abs(data - centre).mean(axis=0)
    if not spread.all() or len(data) <= data.shape[1] - (mean is not None):
        raise ValueError("x must have more rows than columns, and no constant column")
    scaled = (data - (data.mean(axis=0) if mean is None else mean)) / spread
    triangle = np.linalg.qr(scaled).R
    if np.linalg.cond(triangle) > 1e12:
        raise ValueError("x must not lie in a subspace of lower dimension")
    return _frame(data, centre, spread[:, None] * triangle.T)


def _reweighted(data: Array, frame: Frame, beta: float, free_beta: bool, free_mean: bool) -> Frame:
    """Improve the frame by solving for the weights, for as long as the shape is light-tailed."""
    count, dim = data.shape
    current, previous = weigh(frame.white, np.full(count, 1 / count), free_mean), -np.inf
    best, highest = current, -np.inf
    for _ in range(MAX_ITERATIONS):
        current = reweigh(frame.white, current, beta, free_mean)
        radii = np.sqrt(current.squares)
        distances = Distances(radii, float(radii.max()), dim)
        if free_beta:
            beta = min(distances.best_shape(beta), HIGHEST_BETA)
        likelihood = distances.profile(beta).value - float(np.log(current.root.diagonal()).sum())
        if likelihood > highest:
            best, highest = current, likelihood
        if abs(likelihood - previous) < 1e-11 or beta < 2.5:
            break
        previous = likelihood
    found = _frame(data, frame.mean + frame.root @ best.mean, frame.root @ best.root)
    return max(found, frame, key=lambda candidate: candidate.likelihood(beta))


def fit_multivariate(
    data: Array, beta: float | None, mean: Array | None
) -> tuple[float, Array, Array]:
    """Fit the scatter, and beta and the mean where they are None. Returns a root of the scatter."""
    if data.shape[1] == 1:
        request = Request(Gennorm(False), [beta, None if mean is None else float(mean[0]), None])
        fits = fit_samples(request, data[:, 0])
        report(fits, ["beta"], stacklevel=4)
        shape, loc, scale = fits.parameters
        return float(shape), np.array([loc]), np.array([[scale]])
    frame, previous = _first_frame(data, mean), -np.inf
    shape = 2.0 if beta is None else min(beta, HIGHEST_BETA)
    # Only some count / beta points carry weight. If they are few, steps in the scatter are slow.
    reweigh_from = max(4.0, 4 * len(data) / data.shape[1] ** 2)
    for _ in range(MAX_ITERATIONS):
        if beta is None:
            shape = min(frame.distances.best_shape(shape), HIGHEST_BETA)
        if shape > reweigh_from:
            frame = _reweighted(data, frame, shape, beta is None, mean is None)
            reweigh_from = np.inf  # The steps below finish the work.
            continue
        frame = _improve(data, frame, shape, mean is None)
        likelihood = frame.likelihood(shape)
        if likelihood - previous < 1e-12:
            break
        previous = likelihood
    else:
        warnings.warn("the fit had not converged when it stopped", RuntimeWarning, stacklevel=3)
    if beta is None and shape in (LOWEST_BETA, HIGHEST_BETA):
        cause = "tied or too few points" if shape < 1 else "a nearly uniform sample"
        message = f"the likelihood still rises at the bound beta={shape:g}, because of {cause}"
        warnings.warn(message, RuntimeWarning, stacklevel=3)
    shape = shape if beta is None else beta
    return shape, frame.mean, frame.root * frame.distances.profile(min(shape, 1e12)).scale
