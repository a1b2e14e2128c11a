"""Put the verdicts of the compiled search into words, as errors and warnings."""

import warnings
from collections.abc import Sequence

import numpy as np

from .._kernels.fits import Verdict
from .samples import Fits

# One sample raises the first text. A batch gives NaN, and its warning has the second.
REFUSALS = {
    Verdict.NOT_FINITE: (
        "data must not hold non-finite values, nor span more than a double holds, "
        "and must have some positive weight",
        "non-finite or without weight",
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


def _doubt(verdict: int, record: np.void, shapes: str) -> str:
    if verdict == Verdict.ON_BOUND:
        return (
            f"the fit lies on a bound of the parameters, at {shapes}: "
            "the sample is small, or its tails are more extreme than those of any law of the family"
        )
    if verdict == Verdict.TIED:
        return (
            "the likelihood is unbounded and has no interior maximum, because "
            f"{record['ties']:.10g} of {record['observations']:.10g} values are tied at "
            f"{record['tied_value']:g}, exactly or up to rounding; returning the quick estimate. "
            "Dither quantised data, or fix the shape"
        )
    if verdict == Verdict.NO_MAXIMUM:
        return (
            "the likelihood has no interior maximum: there are too few points, their tails are "
            "too heavy, or too many are censored; returning the quick estimate"
        )
    return "the fit had not converged when it stopped"


def raise_refusal(fits: Fits) -> None:
    """Raise if the one sample has no fit."""
    if (verdict := Verdict(int(fits.records["verdict"]))) in REFUSALS:
        raise ValueError(REFUSALS[verdict][0])


def report(fits: Fits, names: Sequence[str], stacklevel: int) -> None:
    """Raise for a single sample without a fit. Otherwise warn, once for each kind of trouble."""
    verdicts = fits.records["verdict"]
    if not np.count_nonzero(verdicts):
        return
    if not verdicts.ndim:
        raise_refusal(fits)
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
            shapes = zip(names, fits.parameters[first], strict=False)
            message = _doubt(
                verdict, fits.records[first], ", ".join(f"{k}={value:g}" for k, value in shapes)
            )
            if verdicts.ndim:
                message += (
                    f". This concerns {counts[verdict]} of {verdicts.size} samples, "
                    f"and describes the first, at index {', '.join(map(str, first))}"
                )
            messages.append(message)
    for message in messages:
        warnings.warn(message, RuntimeWarning, stacklevel=stacklevel)
