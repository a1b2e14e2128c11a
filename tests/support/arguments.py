"""Arguments, and ways to pass them, that several tests of the functions use."""

from functools import partial

import numpy as np
from scipy import optimize, stats

OF_POINT = ["pdf", "logpdf", "cdf", "sf", "logcdf", "logsf"]
NAMES = [*OF_POINT, "ppf", "isf"]
EDGES = [np.nan, -np.inf, -1.0, 0.0, 0.5, 1.0, 2.0, np.inf]


def around(x):
    return [np.nextafter(x, 0), x, np.nextafter(x, np.inf)]


def points(name, count=3000, seed=1):
    """Random arguments for the function of a law with this name, and then awkward ones."""
    rng = np.random.default_rng(seed)
    x = rng.random(count) if name in ("ppf", "isf") else rng.standard_t(2, count)
    return np.append(x, [np.nan, np.inf, -np.inf, 0, 0.5, 1, -1, 1e-310, 1e-30, 1e300])


def one_by_one(function, *arguments):
    """A call on a single point never uses a table."""
    grid = np.broadcast(*arguments)
    return np.reshape([function(*point) for point in grid], grid.shape)


def seeded_fit(*args, **options):
    """SciPy's generic fit, whose default optimizer would use the global random state."""
    return stats.fit(*args, **options, optimizer=partial(optimize.differential_evolution, rng=1))
