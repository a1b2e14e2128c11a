"""Costly sweeps, of which the default run takes a part, and `pytest -m long` the rest."""

import itertools

import pytest


def long(*arguments):
    """One case of `parametrize` that is left to the long run."""
    return pytest.param(*arguments, marks=pytest.mark.long)


def grid(*, one_in, **axes):
    """Parametrize a test over every combination of the values of two or more arguments.

    The default run takes every `one_in`-th diagonal of the grid, and so meets every value.
    """
    cases, met = [], set()
    for places in itertools.product(*(range(len(values)) for values in axes.values())):
        case = [values[k] for values, k in zip(axes.values(), places, strict=True)]
        if sum(places) % one_in:
            cases.append(long(*case))
        else:
            cases.append(case)
            met.update(enumerate(places))
    assert len(met) == sum(map(len, axes.values())), "the default run would miss a value"
    return pytest.mark.parametrize(list(axes), cases)
