"""Large draws, beside the nearest thing in another library."""

import numpy as np

from .common import Call, Compared, N, call, draw, generator, optional, scipy_law
from .turns import best_times

SHAPE = {"gennorm": 2.0, "stable": 1.5}


class ScipyGennorm(Compared):
    params = ([1, 1.5, "per column", "per value"],)
    param_names = ("beta",)

    def ours(self, beta: float | str) -> Call:
        self.beta, self.size = beta, N
        if beta == "per column":
            self.beta, self.size = np.array([0.5, 1, 2, 4]), (N // 4, 4)
        elif beta == "per value":
            self.beta = np.random.default_rng(2).uniform(0.4, 6, N)
        return call(generator().gennorm, self.beta, size=self.size)

    def peer(self, beta: float | str) -> Call:
        return call(scipy_law("gennorm").rvs, self.beta, size=self.size, random_state=generator())


class ScipyStable(Compared):
    params = ([1.5, "per value"], [0, 0.5])
    param_names = ("alpha", "beta")

    def ours(self, alpha: float | str, beta: float) -> Call:
        self.alpha = np.random.default_rng(2).uniform(0.5, 2, N) if alpha == "per value" else alpha
        return call(generator().stable, self.alpha, beta, size=N)

    def peer(self, alpha: float | str, beta: float) -> Call:
        rvs = scipy_law("levy_stable").rvs
        return call(rvs, self.alpha, beta, size=N, random_state=generator())


class Uniforms(Compared):
    params = (list(SHAPE), ["PCG64", "PCG64DXSM", "MT19937", "SFC64x8"])
    param_names = ("sampler", "bit generator")
    peer_name = "NumPy's uniform `random`"

    def ours(self, sampler: str, source: str) -> Call:
        return call(getattr(generator(source), sampler), SHAPE[sampler], size=N)

    def peer(self, sampler: str, source: str) -> Call:
        return call(generator(source).random, N)


class Mkl(Compared):
    params = (list(SHAPE), [1000, 30_000, N])
    param_names = ("sampler", "size")
    peer_name = "MKL's normals on SFMT19937"

    def ours(self, sampler: str, size: int) -> Call:
        return call(getattr(generator("SFC64x8"), sampler), SHAPE[sampler], size=size)

    def peer(self, sampler: str, size: int) -> Call:
        source = optional("mkl_random").MKLRandomState(1, brng="SFMT19937")  # its fastest
        calls = [call(source.standard_normal, size, method=m) for m in ("ICDF", "BoxMuller2")]
        return calls[np.argmin(best_times(*calls, seconds=0.1))]


class Randompack(Mkl):
    peer_name = "randompack's normals on sfc64simd"

    def ours(self, sampler: str, size: int) -> Call:
        self.out = np.empty(size)
        return call(getattr(generator("SFC64x8"), sampler), SHAPE[sampler], out=self.out)

    def peer(self, sampler: str, size: int) -> Call:
        return call(optional("randompack").Rng("sfc64simd").normal, out=self.out)


class Truncnorm(Compared):
    params = ([(-1, 2), (40, np.inf)],)
    param_names = ("interval",)
    peer_name, peer_work = "SciPy's `truncnorm`", 0.1

    def ours(self, interval: tuple[float, float]) -> Call:
        return call(generator().truncated_gennorm, 2, *interval, size=N, parameterization="std")

    def peer(self, interval: tuple[float, float]) -> Call:
        return call(scipy_law("truncnorm").rvs, *interval, size=N // 10, random_state=generator())


class Wald(Compared):
    peer_name = "NumPy's `wald`"

    def ours(self) -> Call:
        return call(generator().positive_stable, 0.5, 2, 1, N // 10)

    def peer(self) -> Call:
        return call(generator().wald, 1, 2, N // 10)


class Unskewed(Compared):
    peer_name = "our `gennorm`"

    def ours(self) -> Call:
        return draw("skew_gennorm", size=N)

    def peer(self) -> Call:
        return draw("gennorm", size=N)
