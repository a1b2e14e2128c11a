"""Fits. Named methods draw the data, so that every commit fits the same values."""

from typing import Any

import numpy as np
from scipy.stats import CensoredData

from ggdfast import stats

from .common import Call, Compared, N, Timed, call, generator, optional, scipy_law

ROWS, LENGTH = 2000, 256


def gennorm_data(beta: float, size: Any) -> np.ndarray:
    return generator().gennorm(beta, size=size, method="banded")


def stable_data(alpha: float, beta: float, size: int) -> np.ndarray:
    return generator().stable(alpha, beta, size=size, method="cms")


class Gennorm(Compared):
    params = ([0.7, 1, 2], [30, 300, 10_000])
    param_names = ("beta", "size")

    def ours(self, beta: float, size: int) -> Call:
        self.values = size
        return call(stats.gennorm.fit, gennorm_data(beta, size))

    def peer(self, beta: float, size: int) -> Call:
        return call(scipy_law("gennorm").fit, gennorm_data(beta, size))


class WaveletBand(Compared):
    def ours(self) -> Call:
        pywt = optional("pywt")
        self.band = pywt.dwt2(pywt.data.camera(), "db4")[1][1]
        self.values = self.band.size
        return call(stats.gennorm.fit, self.band)

    def peer(self) -> Call:
        return call(scipy_law("gennorm").fit, self.band)


class Rows(Compared):
    params = ([0.7, 2], ["free", "fixed"])
    param_names = ("beta", "loc")
    values, peer_name, peer_work = ROWS * LENGTH, "a loop over SciPy", 10 / ROWS

    def ours(self, beta: float, loc: str) -> Call:
        self.rows = gennorm_data(beta, (ROWS, LENGTH))
        self.fixed = {"floc": 0} if loc == "fixed" else {}
        return call(stats.gennorm.fit, self.rows, axis=1, **self.fixed)

    def peer(self, beta: float, loc: str) -> Call:
        fit = scipy_law("gennorm").fit
        return lambda: [fit(row, **self.fixed) for row in self.rows[:10]]


class Stable(Compared):
    """SciPy's own fit takes many minutes, so its side is one likelihood of the same data."""

    params = ([(1.5, 0.3), (0.2, 0.3), (0.6, 1)],)
    param_names = ("shapes",)
    values, peer_name = 300, "one likelihood in SciPy"

    def ours(self, shapes: tuple[float, float]) -> Call:
        return call(stats.levy_stable.fit, stable_data(*shapes, self.values))

    def peer(self, shapes: tuple[float, float]) -> Call:
        return call(scipy_law("levy_stable").logpdf, stable_data(*shapes, self.values), *shapes)


class Rounded(Compared):
    params = (["gennorm", "skew_gennorm", "levy_stable"], [1000, 100_000])
    param_names = ("law", "size")
    peer_name = "our fit without resolution"

    def ours(self, law: str, size: int) -> Call:
        self.values, self.data = size, (4 * gennorm_data(1.2, size)).round()
        return call(getattr(stats, law).fit, self.data, resolution=1)

    def peer(self, law: str, size: int) -> Call:
        return call(getattr(stats, law).fit, self.data)


class FinelyRounded(Compared):
    """From a few dozen distinct values to nearly as many as there are values."""

    params = (["gennorm", "skew_gennorm", "levy_stable"], [1000, 100_000], [0.3, 0.01, 1e-5])
    param_names = ("law", "size", "step")
    peer_name = "our fit without resolution"

    def ours(self, law: str, size: int, step: float) -> Call:
        self.values, self.data = size, (gennorm_data(0.8, size) / step).round()
        return call(getattr(stats, law).fit, self.data, resolution=1)

    def peer(self, law: str, size: int, step: float) -> Call:
        return call(getattr(stats, law).fit, self.data)


class Censored(Compared):
    params = ([0.7, 1.5], ["random limits", "separate intervals"])
    param_names = ("beta", "kind")
    values, peer_name = 10_000, "our fit of the exact values"

    def ours(self, beta: float, kind: str) -> Call:
        self.data, other = gennorm_data(beta, (2, self.values))
        if kind == "random limits":
            limits = other + 1
            seen = CensoredData.right_censored(np.minimum(self.data, limits), self.data > limits)
        else:
            seen = CensoredData.interval_censored(
                self.data - abs(other), self.data + abs(other[::-1])
            )
        return call(stats.gennorm.fit, seen)

    def peer(self, beta: float, kind: str) -> Call:
        return call(stats.gennorm.fit, self.data)


class LargeSamples(Timed):
    params = (["gennorm", "skew_gennorm", "levy_stable"], ["MLE", "quick"], [N // 10, N])
    param_names = ("law", "method", "size")

    def ours(self, law: str, method: str, size: int) -> Call:
        stable = law == "levy_stable"
        data = stable_data(1.5, 0.3, size) if stable else gennorm_data(0.7, size)
        if method == "quick":
            method = "quantile" if stable else "MM"
        return call(getattr(stats, law).fit, data, method=method)


class Growth(Timed):
    """Time and memory should grow in proportion to the size."""

    params = (
        ["gennorm", "levy_stable"],
        ["exact", "weighted", "censored", "rounded"],
        [N // 10, N, 10 * N],
    )
    param_names = ("law", "kind", "size")
    timeout = 300

    def ours(self, law: str, kind: str, size: int) -> Call:
        data = stable_data(1.5, 0.3, size) if law == "levy_stable" else gennorm_data(0.7, size)
        fit = getattr(stats, law).fit
        if kind == "weighted":
            return call(fit, data, weights=1.0 + np.arange(size) % 3)
        if kind == "censored":
            return call(fit, CensoredData.right_censored(np.minimum(data, 4), data > 4))
        if kind == "rounded":
            return call(fit, data.round(6), resolution=1e-6)
        return call(fit, data)

    def peakmem_ours(self, *params: Any) -> None:
        self.prepared()


class Multivariate(Timed):
    params = ([0.5, 1.2, 20], [3, 30])
    param_names = ("beta", "dim")

    def ours(self, beta: float, dim: int) -> Call:
        x = generator().multivariate_gennorm(beta, np.zeros(dim), np.eye(dim), 3000, method="gamma")
        return call(stats.multivariate_gennorm.fit, x)
