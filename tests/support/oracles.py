"""Independent values from mpmath."""

import functools
import itertools

import mpmath as mp
import numpy as np

EPS = 2.0**-52
# The incomplete gamma functions, as (upper, logarithm), and their inverses, as upper.
RATIOS = {"gammainc": (0, 0), "gammaincc": (1, 0), "log_gammainc": (0, 1), "log_gammaincc": (1, 1)}
ROOTS = {"gammaincinv": 0, "gammainccinv": 1}


def precise(function):
    """Run at 45 digits on exact arguments, and remember the result."""

    @functools.cache
    @functools.wraps(function)
    def wrapper(*args):
        with mp.workdps(45):
            return function(*(mp.mpf(a) if isinstance(a, float | int) else a for a in args))

    return wrapper


def _far_tail(a, x):
    """The tail away from the mode, integrated in log(t / x) on panels that follow its decay."""
    sign = 1 if x > a else -1
    unit = 1 / (abs(x - a) + mp.sqrt(x))
    bits = mp.mp.prec + 20 - mp.mag(unit)  # With these, exp - 1 does for the far slower expm1.

    def integrand(s):
        t = sign * s * unit
        return mp.exp(a * t - x * (mp.exp(t, prec=bits) - 1))

    area = mp.quad(integrand, [0, 2, 6, 14, 40, 120], method="gauss-legendre")
    return area * unit * gamma_density(a, x)


def gamma_density(a, x):
    """x times the density."""
    return mp.exp(a * mp.log(x) - x - mp.loggamma(a))


@precise
def gamma_ratios(a, x):
    """P and Q, each with relative accuracy."""
    by_series = a < 2e4 and x < a + 40 + 10 * mp.sqrt(a)  # Q as 1 - P then has digits to spare.
    if a > 500 and not by_series:
        small = _far_tail(a, x)
        return (1 - small, small) if x > a else (small, 1 - small)
    with mp.workdps(90):
        if by_series:
            lower = gamma_density(a, x) / a * mp.hyp1f1(1, a + 1, x, maxterms=10**5)
            return lower, 1 - lower
        upper = mp.gammainc(a, x, mp.inf, regularized=True)
        return 1 - upper, upper


@precise
def gamma_tail(a, x, upper):
    """A ratio, and its logarithmic derivatives in a and in x."""
    side, step = int(upper), mp.mpf(10) ** -20
    ratios = gamma_ratios(a, x)
    small = int(ratios[1] < ratios[0])
    change = abs(gamma_ratios(a * (1 + step), x)[small] - ratios[small]) / step
    return ratios[side], change / ratios[side], gamma_density(a, x) / ratios[side]


@precise
def ratio_error(a, x, upper, logarithm, got):
    """The relative error in units of eps * (1 + both condition numbers)."""
    value, by_a, by_x = gamma_tail(a, x, upper)
    if logarithm:
        value = mp.log(value) if value < 0.5 else mp.log1p(-gamma_ratios(a, x)[1 - int(upper)])
        by_a, by_x = by_a / -value, by_x / -value
    if abs(value) < 1e-300:
        return 0.0 if abs(got - value) <= 1e-300 else 1e9
    return float(abs(got / value - 1) / (EPS * (1 + by_a + by_x)))


@precise
def root_error(a, mass, upper, got):
    """The same for a root of P = mass or Q = mass, from the residual."""
    if mass > 0.5:
        mass, upper = 1 - mass, 1 - upper
    if got < 0:
        return 1e9
    if got < 1e-300:
        ratios = gamma_ratios(a, mp.mpf(1e-300))
        return 0.0 if (ratios[1] <= mass if upper else ratios[0] >= mass) else 1e9
    value, by_a, by_x = gamma_tail(a, got, upper)
    return float(abs(mp.log(value / mass)) / (EPS * (by_x + by_a + 1)))


def assert_ratios(a, x, evaluate, bound):
    """`evaluate` takes the name of a function and its two arguments."""
    for name, form in RATIOS.items():
        for point in np.broadcast(a, x, evaluate(name, a, x)):
            assert ratio_error(*point[:2], *form, point[2]) < bound, (name, point)


def assert_roots(a, mass, evaluate, bound):
    for name, upper in ROOTS.items():
        for point in np.broadcast(a, mass, evaluate(name, a, mass)):
            assert root_error(*point[:2], upper, point[2]) < bound, (name, point)


def _stable_pieces(alpha, beta, x):
    """Zolotarev's exponent in Nolan's form for x > 0 in S1: (length, log g, density factor)."""
    if alpha == 1:

        def log_g(w):
            theta = w - mp.pi / 2
            arm = mp.pi / 2 + beta * theta
            return (
                mp.log(2 * arm / mp.pi / mp.cos(theta))
                + (arm * mp.tan(theta) - mp.pi * x / 2) / beta
            )

        return mp.pi, log_g, 1 / (2 * beta)
    theta0 = mp.atan(beta * mp.tan(mp.pi * alpha / 2)) / alpha

    def log_g(w):
        cosine = mp.cos(w - theta0)
        return (alpha * mp.log(x * cosine / mp.sin(alpha * w)) + mp.log(mp.cos(alpha * theta0))) / (
            alpha - 1
        ) + mp.log(mp.cos(alpha * theta0 + (alpha - 1) * (w - theta0)) / cosine)

    return mp.pi / 2 + theta0, log_g, alpha / (mp.pi * abs(alpha - 1) * x)


def _stable_integrals(length, log_g):
    """The integrals of exp(-g), 1 - exp(-g) and g exp(-g), over the logit of the angle."""
    far = mp.mp.dps * 1.4

    @functools.cache
    def y(u):
        return log_g(length / (1 + mp.exp(-u)))

    ends = sorted([y(mp.mpf(-far)), y(mp.mpf(far))])
    least = mp.exp(max(ends[0], -200))
    rising = y(mp.mpf(far)) > y(mp.mpf(-far))
    cuts = {mp.mpf(u) for u in range(-int(far), int(far), 4)}
    for level in (-40, -30, -22, -15, -10, -6, -3, -1, 0, 1, 2, 3, 3.5, 4, 4.5):
        target, low, high = mp.log(least + mp.exp(level)), mp.mpf(-far), mp.mpf(far)
        for _ in range(200):
            middle = (low + high) / 2
            low, high = (middle, high) if (y(middle) < target) == rising else (low, middle)
            if abs(y(high) - y(low)) < 1e-2 * min(1, mp.exp(level) / least):
                break
        cuts.add(low)
    cuts, sums = sorted(cuts), [0, 0, 0]
    rule = mp.calculus.quadrature.GaussLegendre(mp.mp).get_nodes(-1, 1, 4, mp.mp.prec)
    for low, high in itertools.pairwise(cuts):
        for node, weight in rule:
            u = (low + high) / 2 + (high - low) / 2 * node
            weight = weight * (high - low) / 2 * length / (2 * mp.cosh(u / 2)) ** 2
            g = mp.exp(max(min(y(u), mp.log(least + 1e4)), -1e4))
            decay = mp.exp(-g)
            sums = [
                sums[0] + weight * decay,
                sums[1] - weight * mp.expm1(-g),
                sums[2] + weight * g * decay,
            ]
    return sums


def stable_values(alpha, beta, x, parameterization, digits=70):
    """pdf, cdf and sf from Zolotarev's integrals as printed, by brute force in many digits."""
    with mp.workdps(digits):
        alpha, beta, x = mp.mpf(alpha), mp.mpf(beta), mp.mpf(x)
        if alpha == 1 and beta == 0:
            return 1 / (mp.pi * (1 + x * x)), mp.atan2(1, -x) / mp.pi, mp.atan2(1, x) / mp.pi
        if parameterization == "S0" and alpha != 1:
            x += beta * mp.tan(mp.pi * alpha / 2)
        if (beta if alpha == 1 else x) < 0:
            pdf, cdf, sf = stable_values(alpha, -beta, -x, "S1", digits)
            return pdf, sf, cdf
        if alpha < 1 and beta == -1:
            return mp.mpf(0), mp.mpf(1), mp.mpf(0)
        length, log_g, factor = _stable_pieces(alpha, beta, x)
        decayed, rest, density = _stable_integrals(length, log_g)
        inner, outer = (decayed, rest) if alpha <= 1 else (rest, decayed)
        below = 0 if alpha <= 1 and beta == 1 else mp.pi - length
        return factor * density, (below + inner) / mp.pi, outer / mp.pi
