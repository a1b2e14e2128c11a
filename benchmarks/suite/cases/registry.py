"""What a comparison is: our call, the peer's call, and the ratio of their times that we aim at."""

import importlib
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

import ggdfast as gf

N = 10**6
Call = Callable[[], object]


class Calls(NamedTuple):
    ours: Call
    peer: Call
    peer_share: float = 1.0  # of our work; a slow peer gets a sample of it


class Case(NamedTuple):
    group: str
    peer: str
    target: float | None
    values: int
    make: Callable[[], Calls]


CASES: dict[str, Case] = {}


def add(
    group: str, label: str, peer: str, target: float | None, values: int, make: Any, *args: Any
) -> None:
    CASES[f"{group}: {label}, against {peer}"] = Case(
        group, peer, target, values, partial(make, *args)
    )


def generator(lanes: bool = False) -> gf.Generator:
    return gf.Generator(gf.SFC64x8(1) if lanes else np.random.PCG64(1))


def optional(module: str) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError:
        raise NotImplementedError(f"{module} is not installed") from None  # asv skips these
