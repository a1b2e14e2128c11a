"""Fits: one sample, image bands, batches, quick estimates, and the hardest cases."""

import warnings
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import scipy.stats

import ggdfast as gf

from .registry import Calls, add, generator, optional

ROWS, LENGTH = 2000, 256
PEER_ROWS = 10


def quietly(function: Callable[..., object], *args: Any, **kwds: Any) -> object:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)
        return function(*args, **kwds)


def both_fits(x: Any) -> Calls:
    return Calls(*(partial(quietly, law.fit, x) for law in (gf.stats.gennorm, scipy.stats.gennorm)))


def one_sample(beta: float, size: int) -> Calls:
    return both_fits(generator().gennorm(beta, size=size))


def image_band(name: str) -> Calls:
    pywt = optional("pywt")
    return both_fits(pywt.dwt2(getattr(pywt.data, name)(), "db4")[1][1])


def batch(beta: float, fixed: dict[str, float]) -> Calls:
    rows = generator().gennorm(beta, size=(ROWS, LENGTH))
    return Calls(
        partial(quietly, gf.stats.gennorm.fit, rows, axis=1, **fixed),
        lambda: [quietly(scipy.stats.gennorm.fit, row, **fixed) for row in rows[:PEER_ROWS]],
        PEER_ROWS / ROWS,
    )


def moments(axis: int) -> Calls:
    data = generator().gennorm(0.8, size=(ROWS, LENGTH) if axis else (LENGTH, ROWS))
    ours = partial(gf.stats.gennorm.fit, data, method="MM", floc=0, axis=axis)
    return Calls(ours, partial(np.std, data, axis=axis))


def growth(size: int) -> Calls:
    x = generator().gennorm(0.7, size=size)
    return Calls(
        partial(gf.stats.gennorm.fit, x), partial(gf.stats.gennorm.fit, x[::10].copy()), 0.1
    )


def stable_fit(alpha: float, beta: float, size: int) -> Callable[[], object]:
    x = generator().stable(alpha, beta, size=size, method="cms")
    return partial(gf.stats.levy_stable.fit, x)


def stable_sample() -> Calls:
    """SciPy's own fit takes many minutes, so its side is one likelihood of the same data."""
    x = generator().stable(1.5, 0.3, size=300, method="cms")
    return Calls(stable_fit(1.5, 0.3, 300), partial(scipy.stats.levy_stable.logpdf, x, 1.5, 0.3))


def hard_stable_sample(alpha: float, beta: float, size: int) -> Calls:
    return Calls(stable_fit(alpha, beta, size), stable_fit(1.5, 0.3, size))


def stable_growth(size: int) -> Calls:
    return Calls(stable_fit(1.5, 0.3, size), stable_fit(1.5, 0.3, size // 10), 0.1)


def multivariate_fit(beta: float) -> Callable[[], object]:
    law = gf.stats.multivariate_gennorm
    x = law.rvs(beta, np.zeros(300), np.eye(300), size=3000, random_state=1)
    return partial(quietly, law.fit, x)


def light_tailed_multivariate() -> Calls:
    return Calls(multivariate_fit(20), multivariate_fit(1.2))


for beta in (0.7, 1, 2):
    for size in (30, 300, 999, 3000, 10**4):
        add("fitting", f"{size} values, beta={beta}", "SciPy", 15, size, one_sample, beta, size)
    add("fitting", f"rows of 256, beta={beta}", "SciPy", 30, ROWS * LENGTH, batch, beta, {})
    label = f"rows of 256, floc=0, beta={beta}"
    add("fitting", label, "SciPy", 100, ROWS * LENGTH, batch, beta, {"floc": 0})
add("fitting", "10^6 values, beta=0.7", "SciPy", 15, 10**6, one_sample, 0.7, 10**6)
for name in ("ascent", "camera", "aero"):
    add("fitting", f"wavelet band of {name}", "SciPy", 15, 259**2, image_band, name)
for axis in (0, 1):
    add("fitting", f"moments along axis {axis}", "np.std", 0.5, ROWS * LENGTH, moments, axis)
add("fitting", "10^6 values", "ten fits of 10^5", 10 / 12, 10**6, growth, 10**6)
add("fitting", "300 stable values", "one likelihood in SciPy", None, 300, stable_sample)
add("fitting", "10^6 stable values", "ten fits of 10^5", 10 / 12, 10**6, stable_growth, 10**6)
for law in ((0.1, 0, 3000), (0.2, 0.3, 300), (0.6, 1, 10**6), (0.1, 0, 10**6)):
    label = f"{law[2]} stable values at {law[:2]}"
    add("fitting", label, "a typical fit", 1 / 5, law[2], hard_stable_sample, *law)
add("fitting", "3000 x 300 at beta=20", "beta=1.2", None, 900_000, light_tailed_multivariate)
