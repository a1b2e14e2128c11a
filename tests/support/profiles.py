"""The generalized Gaussian likelihood by brute force, in NumPy, as an oracle for the fits."""

import math
import warnings

import numpy as np
from scipy.special import gammaln, logsumexp

SHAPES = np.r_[np.geomspace(0.02, 8, 100), np.geomspace(9, 3000, 25)]


def likelihood(law, parameters, data):
    return law.logpdf(data, *parameters).sum()


def fit_and_warning(law, data, **options):
    """The fit, and the text of its warnings."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        found = law.fit(data, **options)
    assert all(item.category is RuntimeWarning for item in caught)
    return found, " ".join(str(item.message) for item in caught)


def _least_log_sums(x, loc):
    """For each shape, the logarithm of the least sum of abs(x - loc)**beta."""
    with np.errstate(divide="ignore"):
        if loc is not None:
            return logsumexp(SHAPES[:, None] * np.log(abs(x - loc)), axis=1)
        logs = np.log(abs(x[:, None] - x))
        rough = [math.log(np.exp(beta * logs).sum(axis=1).min()) for beta in SHAPES[SHAPES <= 1]]
        smooth = SHAPES[SHAPES > 1, None]
        low, high = np.full_like(smooth, x.min()), np.full_like(smooth, x.max())
        for _ in range(60):
            middle = (low + high) / 2
            z = (x - middle) / abs(x - middle).max(axis=1, keepdims=True)
            right = (np.sign(z) * abs(z) ** (smooth - 1)).sum(axis=1, keepdims=True) > 0
            low, high = np.where(right, middle, low), np.where(right, high, middle)
        return np.r_[rough, logsumexp(smooth * np.log(abs(x - low)), axis=1)]


def highest_peak(x, half=False, floc=None, fscale=None, ripple=0.0):
    """The highest interior peak of the profile log-likelihood over a grid of shapes.

    A peak counts if it stands more than `ripple` above the profile at some smaller shape.
    """
    log_mean = _least_log_sums(x, x.min() if half and floc is None else floc) - math.log(len(x))
    if fscale is None:
        profile = -(1 + np.log(SHAPES) + log_mean) / SHAPES
    else:
        profile = -math.log(fscale) - np.exp(np.minimum(log_mean - SHAPES * math.log(fscale), 600))
    profile = len(x) * (profile - gammaln(1 + 1 / SHAPES) - (0 if half else math.log(2)))
    inner, valley = profile[1:-1], np.minimum.accumulate(profile[:-2])
    peaks = (inner > profile[:-2]) & (inner > profile[2:]) & (inner > valley + ripple)
    return inner[peaks].max(initial=-np.inf)


def draw_case(rng, sizes):
    """Data from the model, or from a mixture or a skewed law, in odd units; and the model."""
    size, beta = int(rng.choice(sizes)), math.exp(rng.uniform(math.log(0.15), math.log(30)))
    x = rng.uniform(-1, 1, size) * rng.gamma(1 + 1 / beta, size=size) ** (1 / beta)
    kind, unit = rng.integers(6), 10.0 ** rng.integers(-8, 9)
    if kind == 0:  # A narrow second component.
        part = rng.random(size) < rng.uniform(0.05, 0.5)
        x[part] = rng.normal(rng.choice(x), x.std() * 10 ** rng.uniform(-4, 0), part.sum())
    elif kind == 1:
        x = np.where(x > 0, x * rng.uniform(1, 8), x)
    elif kind == 2:
        x[0] *= 10 ** rng.uniform(0, 4)
    return x * unit, (beta, 0.0, unit)
