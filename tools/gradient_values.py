"""Compute tests/data/stable_gradients.json with mpmath. It takes about a quarter of an hour.

Run ``python tools/gradient_values.py`` from the project's root. With a seed and a count, as in
``python tools/gradient_values.py 5 100``, it writes nothing, and prints the errors of
``logpdf_and_grad`` at so many fresh points.
"""

import json
import sys
from pathlib import Path

import mpmath as mp
import numpy as np

from ggdfast.stats import levy_stable

sys.path.insert(0, "tests/support")
from oracles import stable_values

PATH = Path("tests/data/stable_gradients.json")
SEED, COUNT = 2026, 200
DIGITS = 70


def random_point(rng: np.random.Generator) -> tuple[str, list[float]]:
    """Return a form and (x, alpha, beta, loc, scale), mostly where differences have trouble."""

    def small(least: int = -12) -> float:
        return 10 ** rng.uniform(least, -1)

    def sign() -> int:
        return rng.choice([-1, 1])

    form = str(rng.choice(["S0", "S1"]))
    alphas = [*rng.uniform(0.3, [0.6, 1, 2, 2]), 1 + sign() * small(), 2 - small()]
    alpha = rng.choice([*alphas, rng.choice([0.3, 1, 2, 2])])
    beta = sign() * rng.choice([*rng.random(2), 1, 1, 1 - small(-15), rng.choice([0, small()])])
    loc, scale = (0, 1) if rng.random() < 0.5 else (rng.normal(0, 5), 10 ** rng.uniform(-3, 3))

    levy_stable.parameterization = form
    one_sided = levy_stable(alpha, np.copysign(1, beta), loc, scale)
    light = one_sided.isf if np.signbit(beta) else one_sided.ppf
    shift = beta * np.tan(np.pi * alpha / 2) if form == "S0" and alpha != 1 else 0
    places = [
        levy_stable.ppf(rng.random(), alpha, beta, loc, scale),  # the body
        loc + scale * sign() * 10 ** rng.uniform(0, rng.choice([1.5, 8])),  # either tail
        light(10 ** -(10 ** rng.uniform(0, 2.45))),  # a light tail, or where it gives way
        loc + scale * (sign() * 10 ** rng.uniform(-8, 0) - shift),  # beside the origin of S1
    ]
    point = [float(value) for value in (rng.choice(places), alpha, beta, loc, scale)]
    # Below this bound, the steps would be too long.
    return (form, point) if levy_stable.logpdf(*point) > -2000 else random_point(rng)


def fourier_density(z: mp.mpf, alpha: mp.mpf, beta: mp.mpf) -> mp.mpf:
    """The density in S0, by the Fourier integral along a ray on which it decays."""
    ray, tangent = mp.expjpi(-0.25 if z > 0 else 0.25) / (1 + abs(z)), mp.tan(mp.pi * alpha / 2)

    def integrand(r: mp.mpf) -> mp.mpc:
        t = r * ray
        power = t**alpha
        skew = -2 / mp.pi * t * mp.log(t) if alpha == 1 else tangent * (power - t)
        return mp.exp(1j * (beta * skew - z * t) - power)

    return (ray * mp.quad(integrand, [0, 8, 256], maxdegree=6)).real / mp.pi


def steps(form: str, z: mp.mpf, alpha: mp.mpf, beta: mp.mpf) -> list[mp.mpf]:
    """Return steps in z, alpha and beta that change the density by far more than its error."""
    tangent = 0 if alpha == 1 else mp.tan(mp.pi * alpha / 2)
    by_z = by_alpha = by_beta = mp.mpf(1e-17)
    if alpha < 1 and abs(beta) == 1:  # The density is steep beside the end of its support.
        by_z = by_alpha = by_z * min(1, abs(z + beta * tangent if form == "S0" else z))
    if form == "S1":  # Beside alpha = 1, the shapes move the whole law.
        by_alpha = min(by_alpha, 1e-12 / (1 + abs(beta) * tangent**2))
        by_beta = min(by_beta, 1e-12 / (1 + abs(tangent)))
    return [by_z, -by_alpha, -by_beta if beta > 0 else by_beta]


def derivatives(form: str, point: list[float]) -> list[float | None]:
    """Return the five derivatives, from tiny differences of the density in many digits."""

    def density(z: mp.mpf, alpha: mp.mpf, beta: mp.mpf) -> mp.mpf:
        in_s0 = z - beta * mp.tan(mp.pi * alpha / 2) if form == "S1" and alpha != 1 else z
        # Here Zolotarev's integrand is too sharp for its quadrature to be differenced.
        if abs(alpha - 1) < 1e-3 and (abs(in_s0) > 20 or abs(beta) < 0.1):
            return fourier_density(in_s0, alpha, beta)
        return stable_values(alpha, beta, z, form, DIGITS)[0]

    with mp.workdps(DIGITS):
        x, alpha, beta, loc, scale = map(mp.mpf, point)
        drift = 2 / mp.pi if form == "S1" and alpha == 1 else 0
        z = (x - loc) / scale - drift * beta * mp.log(scale)
        centre, (dz, dalpha, dbeta) = density(z, alpha, beta), steps(form, z, alpha, beta)
        by_z = (density(z + dz, alpha, beta) / centre - 1) / dz
        if alpha != 1:
            by_alpha = (density(z, alpha + dalpha, beta) / centre - 1) / dalpha
        elif form == "S0" or beta == 0:  # The integral has another form at 1, so step across it.
            wide = mp.mpf(1e-9)
            by_alpha = mp.log(density(z, 1 + wide, beta) / density(z, 1 - wide, beta)) / (2 * wide)
        else:
            by_alpha = None
        by_beta = 0 if alpha == 2 else (density(z, alpha, beta + dbeta) / centre - 1) / dbeta
        by_beta -= by_z * drift * mp.log(scale)
        by_scale = -(1 + by_z * ((x - loc) / scale + drift * beta)) / scale
        exact = by_z / scale, by_alpha, by_beta, -by_z / scale, by_scale
        return [None if value is None else float(value) for value in exact]


def rows(seed: int, count: int) -> list[dict]:
    rng = np.random.default_rng(seed)
    points = [random_point(rng) for _ in range(count)]
    return [{"form": form, "point": p, "gradient": derivatives(form, p)} for form, p in points]


def error(row: dict) -> float:
    """Return the worst of the five errors, as docs/gradients.md defines them."""
    levy_stable.parameterization = row["form"]
    got, exact = levy_stable.logpdf_and_grad(*row["point"])[1], np.array(row["gradient"], float)
    floor = 1 / row["point"][4] ** np.array([1, 0, 0, 1, 1])
    same = (got == exact) | (np.isnan(got) & np.isnan(exact))
    with np.errstate(invalid="ignore"):
        return np.where(same, 0, abs(got - exact) / np.maximum(abs(exact), floor)).max()


if __name__ == "__main__":
    if sys.argv[1:]:
        for row in rows(*map(int, sys.argv[1:])):
            print(f"{error(row):.1e}", row["form"], *row["point"])
    else:
        PATH.write_text("[\n" + ",\n".join(map(json.dumps, rows(SEED, COUNT))) + "\n]\n")
