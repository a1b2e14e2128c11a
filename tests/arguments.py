"""Arguments that several tests of the functions use."""

import numpy as np


def around(x):
    return [np.nextafter(x, 0), x, np.nextafter(x, np.inf)]


def points(name, count=3000, seed=1):
    """Random arguments for the function of a law with this name, and then awkward ones."""
    rng = np.random.default_rng(seed)
    x = rng.random(count) if name in ("ppf", "isf") else rng.standard_t(2, count)
    return np.append(x, [np.nan, np.inf, -np.inf, 0, 0.5, 1, -1, 1e-310, 1e-30, 1e300])
