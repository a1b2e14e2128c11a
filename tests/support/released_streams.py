"""Digests of the streams that named methods had when they were released, with the final states.

It uses public names alone, so an earlier release can run it. Run as a script, it prints the digests
of all methods that the installed version has. Entries of data/released_streams.json never change.
"""

import hashlib
import json

import numpy as np

import ggdfast as gf

KINDS = [np.random.PCG64, np.random.PCG64DXSM, np.random.MT19937, np.random.Philox, gf.SFC64x8]
SIZES = [None, 3, 300, 9001]
SHAPES = [0.02, 0.1, 0.31, 0.5, 1, 1.7, 2, 6, 90, 1e6]
PAIRS = [(0.1, 0.2), (0.4, 1), (0.93, -0.7), (1, 0), (1, 0.8), (1.3, -1), (1.9, 0.3), (2, 0)]
RAMP = np.linspace(0.05, 1.95, 5001)


def gennorm(rng, method):
    for beta in SHAPES:
        if method != "banded" or beta >= 0.1:
            yield from (rng.gennorm(beta, size=size, method=method) for size in SIZES)
    for form in ("scipy", "std", "subbotin"):
        yield rng.gennorm(0.7, 1, 3, 5001, parameterization=form, method=method)
        yield rng.gennorm(0.7, -RAMP, RAMP, parameterization=form, method=method)
        if method in ("gamma", "banded"):
            yield rng.gennorm(0.2 / RAMP, 1, RAMP, parameterization=form, method=method)
    if method == "gamma":  # standard values beyond the range of a double
        yield rng.gennorm(0.004, 0, 1e-300, 5001, method=method)
    yield rng.gennorm(0.7, size=300_000, method=method, workers=2)


def stable(rng, method):
    for form in ("S0", "S1"):
        for pair in PAIRS:
            yield from (
                rng.stable(*pair, 1, 3, size, parameterization=form, method=method)
                for size in SIZES
            )
        yield rng.stable(1, -0.4, RAMP, RAMP, parameterization=form, method=method)
        if method == "cms":
            alpha = np.round(RAMP, 1) + 1e-3 * (RAMP < 0.2)
            yield rng.stable(alpha, 1 - RAMP, 2, 7, parameterization=form, method=method)
            yield rng.stable(0.003, 0.5, 0, 1e-200, 5001, parameterization=form, method=method)


def multivariate_gennorm(rng, method):
    for mean in map(np.arange, (1, 2, 5, 9)):  # a diagonal matrix, so that LAPACK has no say
        for size in SIZES:
            yield rng.multivariate_gennorm(1.3, mean, np.diag(mean + 4.0), size, method=method)


def skew_gennorm(rng, method):
    for form in ("scipy", "std"):
        for xi, size in [(1.5, None), (0.2, 9001), (RAMP, None)]:
            yield rng.skew_gennorm(0.7, xi, 1, 2, size, parameterization=form, method=method)


def multivariate_stable(rng, method):
    for loc in map(np.arange, (1, 3, 9, 300)):
        for alpha, size in [(0.3, None), (1.5, 900), (2, 900)]:
            yield rng.multivariate_stable(alpha, loc, loc + 4, size, method=method)


METHODS = {
    gennorm: ["gamma", "ziggurat", "inverse", "monty_python", "polar", "rejecting_polar", "banded"],
    stable: ["cms", "inverse", "ziggurat"],
    multivariate_gennorm: ["gamma", "inverse", "banded"],
    multivariate_stable: ["cms", "ziggurat"],
}
METHODS[skew_gennorm] = METHODS[gennorm]


def digest(sampler, method):
    hashed = hashlib.sha256()
    for kind in KINDS:
        rng = gf.Generator(kind(7))
        rng.random(dtype=np.float32)  # leaves half a word
        for values in sampler(rng, method):
            hashed.update(np.asarray(values, "<f8").tobytes())
        hashed.update(rng.random(5, np.float32).astype("<f4").tobytes())
    return hashed.hexdigest()[:16]


def digests():
    result = {}
    for sampler, methods in METHODS.items():
        for method in methods if hasattr(gf.Generator, sampler.__name__) else ():
            try:
                result[f"{sampler.__name__} {method}"] = digest(sampler, method)
            except ValueError as error:
                if "method must be one of" not in str(error):
                    raise
    return result


if __name__ == "__main__":
    print(json.dumps(digests(), indent=1))
