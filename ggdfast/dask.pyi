# Written by tools/stubs.py; change that script, not this file.

from typing import SupportsIndex

import numpy as np
from dask.array.core import Array
from numpy.typing import ArrayLike, DTypeLike

from ._generator import Size
from ._options import (
    GennormMethod,
    GennormParameterization,
    MixingMethod,
    RadiusMethod,
    StableMethod,
    StableParameterization,
)

__all__ = ["Generator", "default_rng"]

class Generator:
    bit_generator: np.random.BitGenerator
    def __init__(self, bit_generator: np.random.BitGenerator) -> None: ...
    def gennorm(
        self,
        beta: ArrayLike,
        loc: ArrayLike = 0.0,
        scale: ArrayLike = 1.0,
        size: Size = None,
        *,
        parameterization: GennormParameterization = "scipy",
        method: GennormMethod = "auto",
        dtype: DTypeLike = ...,
        chunks: object = "auto",
    ) -> Array: ...
    def stable(
        self,
        alpha: ArrayLike,
        beta: ArrayLike = 0.0,
        loc: ArrayLike = 0.0,
        scale: ArrayLike = 1.0,
        size: Size = None,
        *,
        parameterization: StableParameterization = "S1",
        method: StableMethod = "auto",
        dtype: DTypeLike = ...,
        chunks: object = "auto",
    ) -> Array: ...
    def skew_gennorm(
        self,
        beta: ArrayLike,
        xi: ArrayLike,
        loc: ArrayLike = 0.0,
        scale: ArrayLike = 1.0,
        size: Size = None,
        *,
        parameterization: GennormParameterization = "scipy",
        method: GennormMethod = "auto",
        dtype: DTypeLike = ...,
        chunks: object = "auto",
    ) -> Array: ...
    def positive_stable(
        self,
        alpha: ArrayLike,
        time: ArrayLike = 1.0,
        tilt: ArrayLike = 0.0,
        size: Size = None,
        *,
        dtype: DTypeLike = ...,
        chunks: object = "auto",
    ) -> Array: ...
    def truncated_gennorm(
        self,
        beta: ArrayLike,
        low: ArrayLike,
        high: ArrayLike,
        loc: ArrayLike = 0.0,
        scale: ArrayLike = 1.0,
        size: Size = None,
        *,
        parameterization: GennormParameterization = "scipy",
        dtype: DTypeLike = ...,
        chunks: object = "auto",
    ) -> Array: ...
    def truncated_stable(
        self,
        alpha: ArrayLike,
        beta: ArrayLike,
        low: ArrayLike,
        high: ArrayLike,
        loc: ArrayLike = 0.0,
        scale: ArrayLike = 1.0,
        size: Size = None,
        *,
        parameterization: StableParameterization = "S1",
        dtype: DTypeLike = ...,
        chunks: object = "auto",
    ) -> Array: ...
    def multivariate_gennorm(
        self,
        beta: ArrayLike,
        mean: ArrayLike,
        cov: ArrayLike | None = None,
        size: Size = None,
        *,
        scatter: ArrayLike | None = None,
        method: RadiusMethod = "auto",
        dtype: DTypeLike = ...,
        chunks: object = "auto",
    ) -> Array: ...
    def multivariate_stable(
        self,
        alpha: ArrayLike,
        loc: ArrayLike,
        scatter: ArrayLike = 1.0,
        size: Size = None,
        *,
        method: MixingMethod = "auto",
        dtype: DTypeLike = ...,
        chunks: object = "auto",
    ) -> Array: ...
    def lp_sphere(
        self,
        p: ArrayLike,
        dim: SupportsIndex,
        size: Size = None,
        *,
        dtype: DTypeLike = ...,
        chunks: object = "auto",
    ) -> Array: ...
    def lp_ball(
        self,
        p: ArrayLike,
        dim: SupportsIndex,
        size: Size = None,
        *,
        dtype: DTypeLike = ...,
        chunks: object = "auto",
    ) -> Array: ...

def default_rng(seed: object = None) -> Generator: ...
