"""Put the verdicts of the compiled search into words, as errors and warnings."""

import warnings
from collections.abc import Mapping, Sequence

import numpy as np

from .._kernels.fits import Limits, Verdict
from .samples import Fits
from .shape import HIGHEST_BETA

# One sample raises the first text. A batch gives NaN, and its warning has the second.
REFUSALS = {
    Verdict.NOT_FINITE: (
        "data must not hold non-finite values, nor span more than a double holds, "
        "and must have some positive weight; `weights` of 0 leave out missing values",
        "non-finite or without weight (`weights` of 0 leave out missing values)",
    ),
    Verdict.CONSTANT: ("data must not be constant", "constant"),
    Verdict.OUTSIDE_SUPPORT: (
        "the fixed parameters must be such that all data lie in the support; "
        "floc must be at most the least value of a law on the right half-line",
        "outside the support that the fixed parameters give",
    ),
    Verdict.SCALE_OUT_OF_RANGE: (
        "the scale must fit in a double, but that of the fit does not; "
        "rescale the data, or fix a larger shape",
        "with a scale that does not fit in a double",
    ),
}
SMALL_SAMPLE = 200  # Below it, chance alone often puts the fit of an ordinary law on a bound.
UNCONVERGED = "the fit had not converged when it stopped"
UNDETERMINED = (
    "censoring or rounding hides the shape of the law: the data have so few distinct values that "
    "very different parameters fit as well; returning one such law. Fix more of the parameters"
)


def on_bound(shapes: Mapping[str, float], observations: float) -> str:
    first, xi = next(iter(shapes.values())), shapes.get("xi", 1.0)
    if first >= HIGHEST_BETA:  # The multivariate bound. The compiled search has a higher one.
        cause = "the data end as abruptly as those of a uniform law"
    elif not 1 / Limits.highest_xi < xi < Limits.highest_xi:
        cause = "the data lie on one side of their mode"
    else:
        cause = "the tails of the data are heavier than the search allows"
    where = ", ".join(f"{name}={value:g}" for name, value in shapes.items())
    chance = ", which may be chance in a small sample" if observations < SMALL_SAMPLE else ""
    return f"the fit lies on a bound of the parameters, at {where}: {cause}{chance}"


def _stand_in(is_quick: bool) -> str:
    return "the quick estimate" if is_quick else "the best ordinary law that the search found"


def tied(ties: float, observations: float, value: str, remedy: str, is_quick: bool) -> str:
    if ties % 1 == observations % 1 == 0:
        cause = f"{ties:.0f} of {observations:.0f} values are tied at {value}, "
        cause += "exactly or up to rounding"
    else:
        cause = f"the value {value} has a weight of {ties:.3g} out of {observations:.3g}, "
        cause, remedy = cause + "and weights count as repeats", "Fix the shape"
    trouble = "is unbounded and has no interior maximum" if is_quick else "is unbounded"
    return f"the likelihood {trouble}, because {cause}; returning {_stand_in(is_quick)}. {remedy}"


def no_maximum(is_censored: bool, is_quick: bool) -> str:
    cause = "there are too few points for such heavy tails"
    if is_censored:
        cause = f"censoring or rounding hides too much of the law, or {cause}"
    return f"the likelihood has no interior maximum: {cause}; returning {_stand_in(is_quick)}"


def _doubt(record: np.void, shapes: Mapping[str, float], is_censored: bool) -> str:
    if record["verdict"] == Verdict.ON_BOUND:
        return on_bound(shapes, record["observations"])
    is_quick, value = bool(record["is_quick"]), f"{record['tied_value']:g}"
    if record["verdict"] == Verdict.TIED_QUARTILES:
        return (
            f"the quartiles are equal, because {record['ties'] / record['observations']:.0%} of "
            f"the data are tied at {value}; returning the estimate from the distinct values. "
            "If the data were rounded, use method='MLE' and give the step as `resolution`"
        )
    if record["verdict"] == Verdict.UNDETERMINED:
        return UNDETERMINED
    if record["verdict"] == Verdict.TIED:
        remedy = "If the data were rounded, give the step as `resolution`; or else fix the shape"
        if is_censored:
            remedy = "Give such values as intervals, or fix the shape"
        return tied(record["ties"], record["observations"], value, remedy, is_quick)
    return (
        no_maximum(is_censored, is_quick)
        if record["verdict"] == Verdict.NO_MAXIMUM
        else UNCONVERGED
    )


def report(fits: Fits, names: Sequence[str], stacklevel: int) -> None:
    """Raise for a single sample without a fit. Otherwise warn, once for each kind of trouble."""
    verdicts = fits.records["verdict"]
    if not np.count_nonzero(verdicts):
        return
    if not verdicts.ndim and (verdict := Verdict(int(verdicts))) in REFUSALS:
        raise ValueError(REFUSALS[verdict][0])
    counts = np.bincount(verdicts.astype(np.intp).ravel(), minlength=len(Verdict))
    messages = []
    if refused := sum(counts[verdict] for verdict in REFUSALS):
        causes = (f"{counts[key]} {texts[1]}" for key, texts in REFUSALS.items() if counts[key])
        messages.append(
            f"the fit is NaN for {refused} of {verdicts.size} samples: {', '.join(causes)}"
        )
    for verdict in Verdict:
        if counts[verdict] and verdict != Verdict.FOUND and verdict not in REFUSALS:
            first = np.unravel_index(np.argmax(verdicts == verdict), verdicts.shape)
            shapes = dict(zip(names, fits.parameters[first], strict=False))
            message = _doubt(fits.records[first], shapes, fits.is_censored)
            if verdicts.ndim:
                message += (
                    f". This concerns {counts[verdict]} of {verdicts.size} samples, "
                    f"and describes the first, at index {', '.join(map(str, first))}"
                )
            messages.append(message)
    for message in messages:
        warnings.warn(message, RuntimeWarning, stacklevel=stacklevel)
