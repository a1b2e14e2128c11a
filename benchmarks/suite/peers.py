"""Large draws, beside the nearest thing in another library."""

import numpy as np

import ggdfast as gf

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


class Diffusionx(Compared):
    """It draws on every core, and has no generator to pass."""

    params = ([0, 0.5], [None, 1000, N])
    param_names = ("beta", "size")
    peer_name = "diffusionx, on all cores"

    def ours(self, beta: float, size: int | None) -> Call:
        return call(generator().stable, 1.5, beta, size=size)

    def peer(self, beta: float, size: int | None) -> Call:
        return call(optional("diffusionx.random").stable_rand, 1.5, beta, size=size or 1)


class NewMemory(Compared):
    """A result this large comes fresh from the system, and its first touch is slow."""

    params = (["new", "out"],)
    param_names = ("result",)

    def ours(self, result: str) -> Call:
        target = {"size": 10 * N} if result == "new" else {"out": np.ones(10 * N)}
        return call(generator().gennorm, 1.5, **target)

    def peer(self, result: str) -> Call:
        return call(scipy_law("gennorm").rvs, 1.5, size=10 * N, random_state=generator())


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


class ByQuantiles(Compared):
    """A narrow interval and a tail, beside the three lines that a user could write."""

    params = ([(1.5, 0, 1, 1.01), (1, 1, 500, 2e4), (1.5, 0, 1, 1.0001)], [100, 1000, 20_000])
    param_names = ("law and interval", "size")
    peer_name = "our `ppf` of uniform numbers"

    def ours(self, parameters: tuple[float, ...], size: int) -> Call:
        return call(generator().truncated_stable, *parameters, size=size)

    def peer(self, parameters: tuple[float, ...], size: int) -> Call:
        (alpha, beta, *ends), law, rng = parameters, gf.stats.levy_stable, generator()
        return lambda: law.ppf(rng.uniform(*law.cdf(ends, alpha, beta), size), alpha, beta)


class Untruncated(Compared):
    """Intervals about the centre. They go from rejection over to inversion."""

    params = ([0.9, 0.5, 0.01, 1e-3, 1e-9],)
    param_names = ("mass",)
    peer_name = "our `stable`"

    def ours(self, mass: float) -> Call:
        end = float(gf.stats.levy_stable.ppf(0.5 + mass / 2, 1.5, 0))
        return call(generator().truncated_stable, 1.5, 0, -end, end, size=10_000)

    def peer(self, mass: float) -> Call:
        return call(generator().stable, 1.5, size=10_000)
