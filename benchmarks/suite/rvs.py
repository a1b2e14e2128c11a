"""Draws through the laws of ``ggdfast.stats``."""

import copy
from typing import Any

import numpy as np
from asv_runner.benchmarks.mark import SkipNotImplemented

from ggdfast import stats

from .common import LAWS, BesideNormals, Call, Compared, N, call, scipy_law

STATES = ["None", "Generator", "seed"]


def rvs(law: Any, frozen: bool, state: str, size: int | None) -> Call:
    random_state = {"None": None, "Generator": np.random.default_rng(1), "seed": 1}[state]
    shapes = LAWS[law.name]
    if frozen:
        return call(law(*shapes).rvs, size=size, random_state=random_state)
    return call(law.rvs, *shapes, size=size, random_state=random_state)


class OneValue(BesideNormals):
    params = (list(LAWS), [False, True], STATES, [None])
    param_names = ("law", "frozen", "random_state", "size")

    def ours(self, law: str, frozen: bool, state: str, size: int | None) -> Call:
        return rvs(getattr(stats, law), frozen, state, size)


class Arrays(Compared):
    params = (list(LAWS), [False, True], [50, 30_000], STATES)
    param_names = ("law", "frozen", "size", "random_state")

    def ours(self, law: str, frozen: bool, size: int, state: str) -> Call:
        return rvs(getattr(stats, law), frozen, state, size)

    def peer(self, law: str, frozen: bool, size: int, state: str) -> Call:
        return rvs(scipy_law(law), frozen, state, size)


class AsScipy(Compared):
    """With rvs_method="scipy", which is what ``python -m ggdfast`` gives a program."""

    params = (["gennorm", "halfgennorm", "levy_stable"], [None, 1000, N], STATES)
    param_names = ("law", "size", "random_state")

    def ours(self, law: str, size: int | None, state: str) -> Call:
        faithful = copy.copy(getattr(stats, law))
        if not hasattr(faithful, "rvs_method"):
            raise SkipNotImplemented("this version has no rvs_method")
        faithful.rvs_method = "scipy"
        return rvs(faithful, False, state, size)

    def peer(self, law: str, size: int | None, state: str) -> Call:
        return rvs(scipy_law(law), False, state, size)


class Freezing(Compared):
    """A new frozen law for every value."""

    params = (list(LAWS),)
    param_names = ("law",)

    def ours(self, law: str) -> Call:
        return lambda: getattr(stats, law)(*LAWS[law]).rvs()

    def peer(self, law: str) -> Call:
        theirs = scipy_law(law)
        return lambda: theirs(*LAWS[law]).rvs()
