"""The distribution functions, and the incomplete gamma functions."""

from typing import Any

import numpy as np

from ggdfast import special, stats

from .common import LAWS, Call, Compared, N, Timed, call, generator, optional, scipy_law

FUNCTIONS = ["pdf", "logpdf", "cdf", "ppf"]


def points(law: str, function: str, size: Any) -> Any:
    """Probabilities for a quantile function, and otherwise values of the law."""
    if size is None:
        return 0.3 if function == "ppf" else 1.0
    q = generator().random(size)
    return q if function == "ppf" else getattr(stats, law).ppf(q, *LAWS[law])


class Laws(Compared):
    params = (list(LAWS), FUNCTIONS, [None, 2500, 10**5])
    param_names = ("law", "function", "size")

    def evaluate(self, law: Any, function: str, x: Any) -> Call:
        return call(getattr(law, function), x, *LAWS[law.name])

    def ours(self, law: str, function: str, size: int | None) -> Call:
        return self.evaluate(getattr(stats, law), function, points(law, function, size))

    def peer(self, law: str, function: str, size: int | None) -> Call:
        sample = size
        if law == "levy_stable" and size:
            sample = 3 if function == "ppf" else 20
            self.peer_work = sample / size
        return self.evaluate(scipy_law(law), function, points(law, function, sample))


class Frozen(Laws):
    params = (["gennorm", "levy_stable"], ["logpdf", "cdf", "ppf"], [None, 300])

    def evaluate(self, law: Any, function: str, x: Any) -> Call:
        frozen = call(getattr(law(*LAWS[law.name]), function), x)
        frozen()  # builds the tables that a frozen law keeps
        return frozen


class Layouts(Timed):
    """Five shapes, which the ufunc loop finds as runs, as a repeating pattern, or by hashing."""

    params = (
        ["gennorm", "levy_stable"],
        ["cdf", "ppf"],
        ["one shape", "one shape, strided", "per row", "per column", "random order"],
        [30_000, N],
    )
    param_names = ("law", "function", "layout", "size")

    def ours(self, law: str, function: str, layout: str, size: int) -> Call:
        x, shapes = points(law, function, size), np.array([0.7, 1.2, 1.5, 1.7, 1.9])
        x, shape = {
            "one shape": (x, 1.5),
            "one shape, strided": (np.tile(x.reshape(-1, 4), 2)[:, :4], 1.5),
            "per row": (x.reshape(5, -1), shapes[:, None]),
            "per column": (x.reshape(-1, 5), shapes),
            "random order": (x, np.random.default_rng(2).choice(shapes, size)),
        }[layout]
        return call(getattr(getattr(stats, law), function), x, shape, *LAWS[law][1:])


class ShapePerPoint(Timed):
    params = (["gennorm", "levy_stable"], ["pdf", "cdf", "ppf"])
    param_names = ("law", "function")

    def ours(self, law: str, function: str) -> Call:
        x, shapes = points(law, function, 2000), np.random.default_rng(2).uniform(0.5, 2, 2000)
        return call(getattr(getattr(stats, law), function), x, shapes, *LAWS[law][1:])


class Gamma(Compared):
    """SciPy is fastest at small whole shapes and at very small ones."""

    params = (
        ["gammainc", "gammaincc", "gammaincinv"],
        [0.05, 1, 2.5, 100, "per point"],
        [2, 20, 1000, N],
    )
    param_names = ("function", "a", "size")

    def evaluate(self, module: Any, function: str, a: float | str, size: int) -> Call:
        rng, ufunc, arguments = np.random.default_rng(3), getattr(module, function), []
        # The cost of a few points depends on where they lie, so take several such arrays.
        for _ in range(16 if size < 1000 else 1):
            shape = 10 ** rng.uniform(-1, 3, size) if a == "per point" else float(a)
            x = rng.random(size) if function.endswith("inv") else rng.standard_gamma(shape, size)
            arguments.append((shape, x))
        return lambda: [ufunc(shape, x) for shape, x in arguments]

    def ours(self, function: str, a: float | str, size: int) -> Call:
        return self.evaluate(special, function, a, size)

    def peer(self, function: str, a: float | str, size: int) -> Call:
        sample = min(size, N // 10)
        self.peer_work = sample / size
        return self.evaluate(optional("scipy.special"), function, a, sample)
