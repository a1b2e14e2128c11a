"""The multivariate generalized Gaussian fit: where to climb from, and what to return.

Up to beta = 1, the likelihood has a local maximum with the mean on each point, a cusp. Every choice
rests on Mahalanobis distances, so the result follows any affine map of the data.
"""

import math
import warnings

import numpy as np
from numpy.typing import NDArray
from scipy.spatial.distance import cdist

from .._kernels.fits import Gennorm, Limits, is_much_repeated
from .._kernels.function_loops import log_scatter_unit
from . import verdicts
from .ellipsoid import FitFrame, Summit, climb, frame_of, improve
from .reweighting import weigh
from .samples import FitRequest, fit_samples
from .shape import HIGHEST_BETA, LOWEST_BETA

Array = NDArray[np.float64]

CANDIDATES = 48  # So many points are compared as the mean at once.
RIVALS = 4  # So many of them get an ellipsoid of their own.
MAX_HOPS = 10
PEAKED_SHAPES = 0.8 * 0.7 ** np.arange(8)  # The survey of a dense spot tries these.
# How far below the best summit a start may be, and still be worth its climb.
START_MARGIN = 0.15  # In the mean log-likelihood: what a rough ellipsoid or shape can cost.
ROUGH = 1e-3  # Rivals are compared after climbs that stop at this gain, in the whole likelihood.
CHANCE_MARGIN = 5.0  # In the whole log-likelihood: what a few points can add to START_MARGIN.
SPOT_SHAPE = 0.25  # So low a power of the distances favours the densest spot over the centre.
PEAKED_SHAPE = 0.4  # The ellipsoid about that spot is fitted with it: the middle of PEAKED_SHAPES.
LIGHT_SHAPE = 8.0  # A climb from here finds a maximum between the normal and the uniform law.
BOUND_STEPS = 30  # Stopping early costs only a needless climb from the uniform law.
WEIGHT_FLOOR = 1e-3  # Keeps every point in play, since the iteration never revives a weight of 0.
FLAT = 1e12  # With a greater condition number, the data span the space by rounding alone.
LEAST_SPREAD = 1e-300  # The whitener divides by the spread, and must stay finite.
LEAST_BLUR = 1e-290  # Weights divide by squared distances, and must stay finite too.
# Sizes that bound the cost of a large sample.
SPREAD_POINTS = 1000  # A quartile of the distances between points needs no more.
BLOCK_VALUES = 4096  # Distances are summed over blocks of so many coordinates, which stay in cache.
ELLIPSOID_POINTS = 100  # So many points a dimension give a first ellipsoid well enough.
# In a large sample, only the nearest few points lie within the error of the mean. A hop compares
# so many, and as many more as this count of distances allows.
NEAREST_POINTS, HOP_DISTANCES = 6, 10**5


def _first_frame(data: Array, mean: Array | None, rounding: float) -> FitFrame:
    """The sample mean and covariance. Raises if the data do not span the space."""
    count, dim = data.shape
    centre = data[0] if mean is None else mean
    offsets = data - centre  # The rounding of a mean far from 0 would hide a subspace.
    if mean is None:
        shift = np.full(count, 1 / count) @ offsets
        centre, offsets = centre + shift, offsets - shift
    spread = np.full(count, 1 / count) @ np.abs(offsets)
    if not spread.all() or count <= dim - (mean is not None):
        raise ValueError("x must have more rows than columns, and no constant column")
    if spread.min() < LEAST_SPREAD:
        raise ValueError("x must be scaled up: its covariance underflows")
    triangle = np.linalg.qr(offsets / spread, mode="r")
    if np.linalg.cond(triangle) > FLAT:
        raise ValueError("x must not lie in a subspace of lower dimension")
    frame = frame_of(
        data, 0.0, centre, math.sqrt(count) * np.linalg.inv(triangle) / spread[:, None]
    )
    # Distances between points measure the spread, because outliers drag the mean away.
    gaps = np.diff(frame.white[:: 1 + count // SPREAD_POINTS], axis=0)
    squares = np.sort(np.einsum("ij,ij->i", gaps, gaps))
    return frame._replace(blur=max(rounding**2 * squares[3 * len(squares) // 4], LEAST_BLUR))


def _ranked(
    white: Array, candidates: NDArray[np.intp], beta: float
) -> tuple[NDArray[np.intp], Array]:
    """The candidates in order of their sums of distance**beta, with the logarithms of those."""
    sums, step = np.zeros(len(candidates)), 1 + BLOCK_VALUES // white.shape[1]
    for start in range(0, len(white), step):
        squares = cdist(white[candidates], white[start : start + step], "sqeuclidean")
        sums += (squares ** (beta / 2)).sum(axis=1)
    order = np.argsort(sums, kind="stable")
    return candidates[order], np.log(sums[order])


def _is_collapse(summit: Summit, free_beta: bool) -> bool:
    return free_beta and summit.beta == LOWEST_BETA


def _hop(summit: Summit, free_beta: bool) -> Summit:
    """Move the mean to the best point near it, for as long as that gains."""
    count, dim = summit.frame.data.shape
    compared, tried = min(CANDIDATES, count, NEAREST_POINTS + HOP_DISTANCES // count), set()
    for _ in range(MAX_HOPS):
        frame, beta, best = summit.frame, summit.beta, summit
        if beta >= 1 or _is_collapse(summit, free_beta):
            break
        nearest = np.argpartition(frame.squares, compared - 1)[:compared]
        points, log_sums = _ranked(frame.white, nearest, beta)
        own = math.log(frame.distances.powers(beta).sum()) + beta * frame.distances.log_unit
        # A new ellipsoid can win back about one unit of log-likelihood for each of its entries.
        for point in points[(log_sums - own) * count * dim / beta < dim * dim][:RIVALS]:
            if point in tried or not frame.squares[point]:  # The mean is on such a point already.
                continue
            tried.add(point)
            start = frame.moved(frame.data[point], frame.whitener)
            rival = climb(start, beta, False, False, ROUGH / count)
            best = max(best, rival, key=lambda other: other.likelihood)
            if (best.likelihood - summit.likelihood) * count > CHANCE_MARGIN:
                break  # The top is still far off, and the next hop sees the other rivals again.
        if best is summit:
            break
        summit = climb(best.frame, beta, free_beta, False)
    frame = summit.frame
    if summit.beta < 1 and not frame.squares.all():  # At a cusp, even a rounding error counts.
        summit = summit._replace(frame=frame._replace(mean=frame.data[frame.squares.argmin()]))
    return summit


def _peaked_start(
    first: FitFrame, beta: float | None, free_mean: bool
) -> tuple[float, float, FitFrame]:
    """A law with a sharp peak on the densest spot: its likelihood, its shape and its frame."""
    (count, dim), mean = first.data.shape, first.mean
    if free_mean:
        stride = 1 + count // (4 * CANDIDATES)
        white = first.white[::stride]
        candidates = np.arange(0, len(white), 1 + len(white) // CANDIDATES)
        mean = first.data[stride * _ranked(white, candidates, SPOT_SHAPE)[0][0]]
    # A part of the points is used if that halves the work, unless they are all tied.
    few = first.data[:: 1 + count // (ELLIPSOID_POINTS * dim)]
    few = few if count > 2 * ELLIPSOID_POINTS * dim and np.ptp(few, axis=0).all() else first.data
    frame = frame_of(few, first.blur, mean, first.whitener)
    for _ in range(2):
        frame = improve(frame, beta or PEAKED_SHAPE, False)[0]
    if few is not first.data:
        frame = first.moved(mean, frame.whitener)
    if beta:
        return frame.distances.likelihood(beta), beta, frame
    # The profile rises again towards the collapse, so its first peak is taken.
    highest, shape = -math.inf, 1.0
    for lower in PEAKED_SHAPES:
        if (likelihood := frame.distances.likelihood(lower)) < highest:
            break
        highest, shape = likelihood, lower
    return highest, shape, frame


def _uniform_may_reach(frame: FitFrame, beta: float, goal: float, free_mean: bool) -> bool:
    """Whether the best uniform law may have this likelihood.

    Under any weights, the ellipsoid at distance sqrt(dim) is no larger than one that covers the
    data. Titterington's iteration for the weights tightens that bound. It starts from those
    of a summit with this frame and shape.
    """
    count, dim = frame.data.shape
    weights = (frame.squares / frame.squares.max()) ** max(beta / 2, 3) + WEIGHT_FLOOR / count
    for _ in range(BOUND_STEPS):
        current = weigh(frame.white, weights / weights.sum(), free_mean)
        if -np.log(math.sqrt(dim) * current.root.diagonal()).sum() < goal:
            return False
        weights = current.weights * current.squares + WEIGHT_FLOOR / count**2
    return True


def _summits(first: FitFrame, beta: float | None, free_mean: bool) -> list[Summit]:
    """The maxima that the climbs reach, the highest first."""
    free_beta, count = beta is None, len(first.data)
    summits: list[Summit] = []

    def floor() -> float:
        return summits[0].likelihood if summits else -math.inf

    def ascend(frame: FitFrame, shape: float) -> None:
        summit = climb(frame, shape, free_beta, free_mean)
        summit = _hop(summit, free_beta) if free_mean else summit
        if not _is_collapse(summit, free_beta) and summit.likelihood > -math.inf:
            summits.append(summit)
            summits.sort(key=lambda other: -other.likelihood)

    ascend(first, 2.0 if beta is None else min(beta, HIGHEST_BETA))
    if beta is None or (beta < 1 and free_mean):
        likelihood, shape, frame = _peaked_start(first, beta, free_mean)
        # A profile that is highest at its first shape leads back to the smooth summit.
        is_new = beta or shape < PEAKED_SHAPES[0]
        if is_new and likelihood > floor() - START_MARGIN - CHANCE_MARGIN / count:
            ascend(frame, shape)
    # The uniform law is always a local maximum, and a light tail may have one short of it.
    if free_beta and (not summits or summits[0].beta < 2):
        if not _uniform_may_reach(first, 2.0, floor() - START_MARGIN, free_mean):
            return summits
        ascend(climb(first, LIGHT_SHAPE, False, free_mean, ROUGH / count).frame, LIGHT_SHAPE)
    best = summits[0] if summits else None
    if free_beta and (best is None or best.beta < HIGHEST_BETA):
        frame, shape = (best.frame, best.beta) if best and best.beta > 2 else (first, 2.0)
        if _uniform_may_reach(frame, shape, floor(), free_mean):
            ascend(frame, HIGHEST_BETA)
    return summits


def _matched_likelihood(first: FitFrame, beta: float) -> float:
    """That of the law with this shape, and the sample's own mean and covariance."""
    dim = len(first.mean)
    excess = first.distances.log_scale(beta) - log_scatter_unit(beta, dim)  # Of the best scale.
    return first.distances.likelihood(beta) + dim * (excess - math.expm1(beta * excess) / beta)


def _heaviest_point(first: FitFrame, free_mean: bool) -> tuple[int, Array]:
    """How many points are tied where a law would collapse, and where that is."""
    if not free_mean:
        return int(np.count_nonzero(first.squares <= first.blur)), first.mean
    cells = np.round(first.white / math.sqrt(first.blur))
    _, places, counts = np.unique(cells, axis=0, return_index=True, return_counts=True)
    return int(counts.max()), first.data[places[counts.argmax()]]


def fit_multivariate(
    data: Array, beta: float | None, mean: Array | None, single_precision: bool
) -> tuple[float, Array, Array]:
    """Fit the scatter, and beta and the mean where they are None. Returns a root of the scatter."""
    count, dim = data.shape
    if dim == 1:
        fixed = [beta, None if mean is None else float(mean[0]), None]
        fits = fit_samples(
            FitRequest(Gennorm(False), fixed, False, False, single_precision), data[:, 0]
        )
        verdicts.report(fits, ["beta"], stacklevel=4)
        shape, loc, scale = fits.parameters
        return float(shape), np.array([loc]), np.array([[scale]])
    # Points closer than this share of the spread of the data are tied up to rounding.
    rounding = Limits.single_rounding if single_precision else Limits.double_rounding
    first = _first_frame(data, mean, rounding)
    summits = _summits(first, beta, mean is None)
    best = summits[0] if summits else None
    if beta is None:
        matched = first.distances.matched_shape()
        # Where the moments beat every maximum, the likelihood rises towards a collapsed law.
        if best and best.likelihood < first.distances.likelihood(matched) - ROUGH / count:
            best = None
    if best is None or (beta is None and best.beta == HIGHEST_BETA):
        ties, point = _heaviest_point(first, mean is None)
        # On a few much repeated points, the bound wins only because of the ties.
        if best and not is_much_repeated(ties, count):
            message = verdicts.on_bound({"beta": best.beta}, count)
        else:
            # The likelier of an ordinary maximum and the quick estimate stands in.
            least = _matched_likelihood(first, matched)
            ordinary = (summit for summit in summits if summit.beta < HIGHEST_BETA)
            best = next((summit for summit in ordinary if summit.likelihood > least), None)
            message = verdicts.no_maximum(is_censored=False, is_quick=best is None)
            if ties >= 2:
                where = np.array2string(point, precision=6, threshold=6)
                message = verdicts.tied(ties, count, where, "Fix the shape", best is None)
        warnings.warn(message, RuntimeWarning, stacklevel=3)
    elif not best.has_converged:
        warnings.warn(verdicts.UNCONVERGED, RuntimeWarning, stacklevel=3)
    if best is None:  # The law with the sample's own mean and covariance.
        frame, beta, log_scale = first, matched, log_scatter_unit(matched, dim)
    else:
        frame, beta = best.frame, best.beta if beta is None else beta
        log_scale = frame.distances.log_scale(min(beta, Limits.uniform_beta))  # beta may be inf.
    root = np.linalg.inv(frame.whitener).T * math.exp(log_scale)
    return beta, frame.mean.copy(), np.asarray(root, float)
