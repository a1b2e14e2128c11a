"""Derive every fixed coefficient of the kernels, and write them as inline Cython.

Run ``python tools/coefficients.py`` from the project's root; it needs mpmath.
"""

from collections.abc import Callable
from pathlib import Path

import mpmath as mp

mp.mp.dps = 80
HEADER = "# Written by tools/coefficients.py; change that script, not this file.\n"
ESTRIN = """\
# Polynomials are evaluated by Estrin's scheme: p1_k sums a pair of terms, p2_k a pair of those
# sums, and so on. "Within" gives the absolute error of a fit before its coefficients are rounded.
"""
TEMME_TERMS = 28


def estrin(name: str, meaning: str, coefficients: list[mp.mpf]) -> str:
    """Write a polynomial in Estrin's scheme, which has a shorter latency than Horner's."""
    lines = [f"cdef inline double {name}(double x) noexcept nogil:", f"    # {meaning}"]
    terms = [repr(float(c)) for c in coefficients]
    power, degree = "x", 1
    while len(terms) > 2:
        merged = []
        for k in range(0, len(terms) - 1, 2):
            merged.append(f"p{degree}_{k // 2}")
            lines.append(f"    cdef double {merged[-1]} = {terms[k]} + {power} * {terms[k + 1]}")
        terms = merged + terms[2 * len(merged) :]
        degree *= 2
        lines.append(f"    cdef double x{degree} = {power} * {power}")
        power = f"x{degree}"
    lines.append(f"    return {terms[0]} + {power} * {terms[1]}")
    return "\n".join(lines) + "\n"


def fitted(
    name: str, meaning: str, f: Callable[[mp.mpf], mp.mpf], low: float, high: float, terms: int
) -> str:
    """Write the Chebyshev interpolant of ``f``, whose error is close to the least possible."""
    interval = [mp.mpf(low), mp.mpf(high)]
    nodes = [
        (interval[0] + interval[1]) / 2 + (interval[1] - interval[0]) / 2 * mp.cospi(k / terms)
        for k in mp.arange(0.5, terms)
    ]
    matrix = mp.matrix([[x**k for k in range(terms)] for x in nodes])
    coefficients = list(mp.lu_solve(matrix, mp.matrix([f(x) for x in nodes])))
    error = max(
        abs(sum(c * x**k for k, c in enumerate(coefficients)) - f(x))
        for x in mp.linspace(interval[0] + 1e-9, interval[1] - 1e-9, 200)
    )
    return estrin(name, f"{meaning} on [{low}, {high}], within {float(error):.0e}", coefficients)


def of_square(f: Callable[[mp.mpf], mp.mpf]) -> Callable[[mp.mpf], mp.mpf]:
    return lambda z: f(mp.sqrt(z))


def scaled_erfc(t: mp.mpf) -> mp.mpf:
    z = 4 * (1 + t) / (1 - t)
    return (1 + 2 * z) * mp.exp(z * z) * mp.erfc(z)


def temme_sum() -> str:
    """Write the sum in Temme's expansion, by the backward recurrence of Gil, Segura and Temme."""
    count = TEMME_TERMS + 2
    # The Taylor coefficients of mu = lambda - 1 in eta follow from mu * mu' = eta * (1 + mu).
    mu = [mp.mpf(0), mp.mpf(1)]
    for n in range(2, count + 1):
        cross = sum(mu[j] * (n + 1 - j) * mu[n + 1 - j] for j in range(2, n))
        mu.append((mu[n - 1] - cross) / (n + 1))
    d = [mp.mpf(1)]  # These are the Taylor coefficients of eta / mu.
    for n in range(1, count):
        d.append(-sum(mu[j + 1] * d[n - j] for j in range(1, n + 1)))
    lines = [
        "cdef inline double temme_sum(double eta, double inverse_a) noexcept nogil:",
        "    # S_a(eta) of Gil, Segura and Temme, for abs(eta) <= 1 and a >= 16. It is the sum of",
        "    # b_n eta**n, divided by 1 + b_1 / a. Here b_n = d_(n+1) + (n + 2) b_(n+2) / a, and",
        "    # d_n are the Taylor coefficients of eta / (lambda - 1). Even and odd n sum apart.",
        "    cdef double eta2 = eta * eta",
    ]
    for n in reversed(range(TEMME_TERMS)):
        half = "odd" if n % 2 else "even"
        if n >= TEMME_TERMS - 2:
            lines.append(f"    cdef double b_{half} = {float(d[n + 1])!r}, {half} = b_{half}")
        else:
            lines.append(f"    b_{half} = {float(d[n + 1])!r} + {n + 2}.0 * inverse_a * b_{half}")
            lines.append(f"    {half} = b_{half} + eta2 * {half}")
    lines.append("    return (even + eta * odd) / (1.0 + inverse_a * b_odd)")
    return "\n".join(lines) + "\n"


def gumbel_rule(count: int) -> str:
    """The Gauss rule for the law of log(E), E standard exponential."""
    moments = [mp.diff(mp.gamma, 1, k) for k in range(2 * count)]
    hankel = mp.matrix([moments[k : k + count] for k in range(count)])
    monic = [*mp.lu_solve(hankel, -mp.matrix(moments[count:])), 1]
    companion = mp.matrix(count)
    for k in range(count):
        companion[k, count - 1] = -monic[k]
        if k:
            companion[k, k - 1] = 1
    nodes = sorted(mp.re(root) for root in mp.eig(companion, right=False))
    powers = mp.matrix([[x**k for x in nodes] for k in range(count)])
    weights = mp.lu_solve(powers, mp.matrix(moments[:count]))
    lines = [
        "cdef inline void gumbel_rule(double* node, double* weight) noexcept nogil:",
        f"    # The {count}-point Gauss rule for the weight exp(y - exp(y))",
    ]
    for k, (x, w) in enumerate(zip(nodes, weights, strict=True)):
        lines.append(f"    node[{k}], weight[{k}] = {float(x)!r}, {float(w)!r}")
    return "\n".join(lines) + "\n"


def generated() -> dict[str, str]:
    """The text of each generated file, by its path."""
    files = {
        "src/vector/polynomials.pxd": [
            fitted(
                "log_remainder",
                "(2 atanh(s) - 2 s) / s**3 for x = s**2",
                of_square(lambda s: (2 * mp.atanh(s) - 2 * s) / s**3),
                0,
                0.0295,
                8,
            ),
            fitted(
                "exp_remainder",
                "(exp(x) - 1 - x) / x**2",
                lambda r: (mp.expm1(r) - r) / r**2 if abs(r) > 1e-30 else mp.mpf(0.5),
                -0.3466,
                0.3466,
                11,
            ),
            fitted(
                "sin_remainder",
                "(sin(t) - t) / t**3 for x = t**2",
                of_square(lambda t: (mp.sin(t) - t) / t**3),
                0,
                2.4675,
                8,
            ),
            fitted(
                "atan_remainder",
                "(atan(t) - t) / t**3 for x = t**2",
                of_square(lambda t: (mp.atan(t) - t) / t**3),
                0,
                0.1716,
                11,
            ),
        ],
        "src/gamma/approximations.pxd": [
            fitted(
                "reciprocal_gamma_slope",
                "(1 / Gamma(1 + x) - 1) / x",
                lambda f: (mp.rgamma(1 + f) - 1) / f,
                -0.5,
                0.5,
                16,
            ),
            estrin(
                "stirling_series",
                "Stirling's series for a * log_gamma_star(a), with x = 1 / a**2 and a >= 16",
                [mp.bernoulli(2 * k) / (2 * k * (2 * k - 1)) for k in range(1, 7)],
            ),
            fitted(
                "scaled_erfc",
                "(1 + 2 z) exp(z**2) erfc(z) for x = (z - 4) / (z + 4)",
                scaled_erfc,
                -1,
                1,
                24,
            ),
            temme_sum(),
        ],
        "src/stable/gumbel.pxd": [gumbel_rule(3)],
    }
    return {
        path: "\n\n".join([HEADER + (ESTRIN if "p1_0" in parts[0] else ""), *parts])
        for path, parts in files.items()
    }


if __name__ == "__main__":
    for path, text in generated().items():
        Path(path).write_text(text)
