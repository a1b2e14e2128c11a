# Written by tools/stubs.py; change that script, not this file.

# As in NumPy's stubs, a call may match several overloads, and the first one counts.
# mypy: disable-error-code="overload-overlap"

from collections.abc import Sequence
from typing import Any, Literal, SupportsIndex, TypeAlias, TypeVar, overload

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from ._options import (
    GennormMethod,
    GennormParameterization,
    MixingMethod,
    RadiusMethod,
    StableMethod,
    StableParameterization,
)

Size: TypeAlias = SupportsIndex | Sequence[SupportsIndex] | None
Out: TypeAlias = NDArray[np.floating] | None
Values: TypeAlias = Any
Vectors: TypeAlias = Any
_Real: TypeAlias = float | np.floating | np.integer
_Float64: TypeAlias = (
    type[float] | np.dtype[np.float64] | Literal["d", "f8", "float64", "double", "float"]
)
_Float32: TypeAlias = type[np.float32] | np.dtype[np.float32] | Literal["f", "f4", "float32"]
_Out = TypeVar("_Out", bound=NDArray[np.floating])

class Generator(np.random.Generator):
    @overload
    def gennorm(
        self,
        beta: _Real,
        loc: _Real = 0.0,
        scale: _Real = 1.0,
        size: None = None,
        *,
        parameterization: GennormParameterization = "scipy",
        method: GennormMethod = "auto",
        dtype: DTypeLike = ...,
        out: None = None,
        workers: int | None = None,
    ) -> float: ...
    @overload
    def gennorm(
        self,
        beta: ArrayLike,
        loc: ArrayLike = 0.0,
        scale: ArrayLike = 1.0,
        size: Size = None,
        *,
        parameterization: GennormParameterization = "scipy",
        method: GennormMethod = "auto",
        dtype: _Float64 = ...,
        out: None = None,
        workers: int | None = None,
    ) -> NDArray[np.float64]: ...
    @overload
    def gennorm(
        self,
        beta: ArrayLike,
        loc: ArrayLike = 0.0,
        scale: ArrayLike = 1.0,
        size: Size = None,
        *,
        parameterization: GennormParameterization = "scipy",
        method: GennormMethod = "auto",
        dtype: _Float32,
        out: None = None,
        workers: int | None = None,
    ) -> NDArray[np.float32]: ...
    @overload
    def gennorm(
        self,
        beta: ArrayLike,
        loc: ArrayLike = 0.0,
        scale: ArrayLike = 1.0,
        size: Size = None,
        *,
        parameterization: GennormParameterization = "scipy",
        method: GennormMethod = "auto",
        dtype: DTypeLike,
        out: None = None,
        workers: int | None = None,
    ) -> NDArray[np.float32 | np.float64]: ...
    @overload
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
        out: _Out,
        workers: int | None = None,
    ) -> _Out: ...
    @overload
    def stable(
        self,
        alpha: _Real,
        beta: _Real = 0.0,
        loc: _Real = 0.0,
        scale: _Real = 1.0,
        size: None = None,
        *,
        parameterization: StableParameterization = "S1",
        method: StableMethod = "auto",
        dtype: DTypeLike = ...,
        out: None = None,
        workers: int | None = None,
    ) -> float: ...
    @overload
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
        dtype: _Float64 = ...,
        out: None = None,
        workers: int | None = None,
    ) -> NDArray[np.float64]: ...
    @overload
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
        dtype: _Float32,
        out: None = None,
        workers: int | None = None,
    ) -> NDArray[np.float32]: ...
    @overload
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
        dtype: DTypeLike,
        out: None = None,
        workers: int | None = None,
    ) -> NDArray[np.float32 | np.float64]: ...
    @overload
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
        out: _Out,
        workers: int | None = None,
    ) -> _Out: ...
    @overload
    def skew_gennorm(
        self,
        beta: _Real,
        xi: _Real,
        loc: _Real = 0.0,
        scale: _Real = 1.0,
        size: None = None,
        *,
        parameterization: GennormParameterization = "scipy",
        method: GennormMethod = "auto",
        dtype: DTypeLike = ...,
        out: None = None,
        workers: int | None = None,
    ) -> float: ...
    @overload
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
        dtype: _Float64 = ...,
        out: None = None,
        workers: int | None = None,
    ) -> NDArray[np.float64]: ...
    @overload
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
        dtype: _Float32,
        out: None = None,
        workers: int | None = None,
    ) -> NDArray[np.float32]: ...
    @overload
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
        dtype: DTypeLike,
        out: None = None,
        workers: int | None = None,
    ) -> NDArray[np.float32 | np.float64]: ...
    @overload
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
        out: _Out,
        workers: int | None = None,
    ) -> _Out: ...
    @overload
    def positive_stable(
        self,
        alpha: _Real,
        time: _Real = 1.0,
        tilt: _Real = 0.0,
        size: None = None,
        *,
        dtype: DTypeLike = ...,
        out: None = None,
        workers: int | None = None,
    ) -> float: ...
    @overload
    def positive_stable(
        self,
        alpha: ArrayLike,
        time: ArrayLike = 1.0,
        tilt: ArrayLike = 0.0,
        size: Size = None,
        *,
        dtype: _Float64 = ...,
        out: None = None,
        workers: int | None = None,
    ) -> NDArray[np.float64]: ...
    @overload
    def positive_stable(
        self,
        alpha: ArrayLike,
        time: ArrayLike = 1.0,
        tilt: ArrayLike = 0.0,
        size: Size = None,
        *,
        dtype: _Float32,
        out: None = None,
        workers: int | None = None,
    ) -> NDArray[np.float32]: ...
    @overload
    def positive_stable(
        self,
        alpha: ArrayLike,
        time: ArrayLike = 1.0,
        tilt: ArrayLike = 0.0,
        size: Size = None,
        *,
        dtype: DTypeLike,
        out: None = None,
        workers: int | None = None,
    ) -> NDArray[np.float32 | np.float64]: ...
    @overload
    def positive_stable(
        self,
        alpha: ArrayLike,
        time: ArrayLike = 1.0,
        tilt: ArrayLike = 0.0,
        size: Size = None,
        *,
        dtype: DTypeLike = ...,
        out: _Out,
        workers: int | None = None,
    ) -> _Out: ...
    @overload
    def truncated_gennorm(
        self,
        beta: _Real,
        low: _Real,
        high: _Real,
        loc: _Real = 0.0,
        scale: _Real = 1.0,
        size: None = None,
        *,
        parameterization: GennormParameterization = "scipy",
        dtype: DTypeLike = ...,
        out: None = None,
        workers: int | None = None,
    ) -> float: ...
    @overload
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
        dtype: _Float64 = ...,
        out: None = None,
        workers: int | None = None,
    ) -> NDArray[np.float64]: ...
    @overload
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
        dtype: _Float32,
        out: None = None,
        workers: int | None = None,
    ) -> NDArray[np.float32]: ...
    @overload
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
        dtype: DTypeLike,
        out: None = None,
        workers: int | None = None,
    ) -> NDArray[np.float32 | np.float64]: ...
    @overload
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
        out: _Out,
        workers: int | None = None,
    ) -> _Out: ...
    @overload
    def truncated_stable(
        self,
        alpha: _Real,
        beta: _Real,
        low: _Real,
        high: _Real,
        loc: _Real = 0.0,
        scale: _Real = 1.0,
        size: None = None,
        *,
        parameterization: StableParameterization = "S1",
        dtype: DTypeLike = ...,
        out: None = None,
        workers: int | None = None,
    ) -> float: ...
    @overload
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
        dtype: _Float64 = ...,
        out: None = None,
        workers: int | None = None,
    ) -> NDArray[np.float64]: ...
    @overload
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
        dtype: _Float32,
        out: None = None,
        workers: int | None = None,
    ) -> NDArray[np.float32]: ...
    @overload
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
        dtype: DTypeLike,
        out: None = None,
        workers: int | None = None,
    ) -> NDArray[np.float32 | np.float64]: ...
    @overload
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
        out: _Out,
        workers: int | None = None,
    ) -> _Out: ...
    @overload
    def multivariate_gennorm(
        self,
        beta: ArrayLike,
        mean: ArrayLike,
        cov: ArrayLike | None = None,
        size: Size = None,
        *,
        scatter: ArrayLike | None = None,
        method: RadiusMethod = "auto",
        dtype: _Float64 = ...,
        out: None = None,
        workers: int | None = None,
    ) -> NDArray[np.float64]: ...
    @overload
    def multivariate_gennorm(
        self,
        beta: ArrayLike,
        mean: ArrayLike,
        cov: ArrayLike | None = None,
        size: Size = None,
        *,
        scatter: ArrayLike | None = None,
        method: RadiusMethod = "auto",
        dtype: _Float32,
        out: None = None,
        workers: int | None = None,
    ) -> NDArray[np.float32]: ...
    @overload
    def multivariate_gennorm(
        self,
        beta: ArrayLike,
        mean: ArrayLike,
        cov: ArrayLike | None = None,
        size: Size = None,
        *,
        scatter: ArrayLike | None = None,
        method: RadiusMethod = "auto",
        dtype: DTypeLike,
        out: None = None,
        workers: int | None = None,
    ) -> NDArray[np.float32 | np.float64]: ...
    @overload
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
        out: _Out,
        workers: int | None = None,
    ) -> _Out: ...
    @overload
    def multivariate_stable(
        self,
        alpha: ArrayLike,
        loc: ArrayLike,
        scatter: ArrayLike = 1.0,
        size: Size = None,
        *,
        method: MixingMethod = "auto",
        dtype: _Float64 = ...,
        out: None = None,
        workers: int | None = None,
    ) -> NDArray[np.float64]: ...
    @overload
    def multivariate_stable(
        self,
        alpha: ArrayLike,
        loc: ArrayLike,
        scatter: ArrayLike = 1.0,
        size: Size = None,
        *,
        method: MixingMethod = "auto",
        dtype: _Float32,
        out: None = None,
        workers: int | None = None,
    ) -> NDArray[np.float32]: ...
    @overload
    def multivariate_stable(
        self,
        alpha: ArrayLike,
        loc: ArrayLike,
        scatter: ArrayLike = 1.0,
        size: Size = None,
        *,
        method: MixingMethod = "auto",
        dtype: DTypeLike,
        out: None = None,
        workers: int | None = None,
    ) -> NDArray[np.float32 | np.float64]: ...
    @overload
    def multivariate_stable(
        self,
        alpha: ArrayLike,
        loc: ArrayLike,
        scatter: ArrayLike = 1.0,
        size: Size = None,
        *,
        method: MixingMethod = "auto",
        dtype: DTypeLike = ...,
        out: _Out,
        workers: int | None = None,
    ) -> _Out: ...
    @overload
    def lp_sphere(
        self,
        p: ArrayLike,
        dim: SupportsIndex,
        size: Size = None,
        *,
        dtype: _Float64 = ...,
        out: None = None,
        workers: int | None = None,
    ) -> NDArray[np.float64]: ...
    @overload
    def lp_sphere(
        self,
        p: ArrayLike,
        dim: SupportsIndex,
        size: Size = None,
        *,
        dtype: _Float32,
        out: None = None,
        workers: int | None = None,
    ) -> NDArray[np.float32]: ...
    @overload
    def lp_sphere(
        self,
        p: ArrayLike,
        dim: SupportsIndex,
        size: Size = None,
        *,
        dtype: DTypeLike,
        out: None = None,
        workers: int | None = None,
    ) -> NDArray[np.float32 | np.float64]: ...
    @overload
    def lp_sphere(
        self,
        p: ArrayLike,
        dim: SupportsIndex,
        size: Size = None,
        *,
        dtype: DTypeLike = ...,
        out: _Out,
        workers: int | None = None,
    ) -> _Out: ...
    @overload
    def lp_ball(
        self,
        p: ArrayLike,
        dim: SupportsIndex,
        size: Size = None,
        *,
        dtype: _Float64 = ...,
        out: None = None,
        workers: int | None = None,
    ) -> NDArray[np.float64]: ...
    @overload
    def lp_ball(
        self,
        p: ArrayLike,
        dim: SupportsIndex,
        size: Size = None,
        *,
        dtype: _Float32,
        out: None = None,
        workers: int | None = None,
    ) -> NDArray[np.float32]: ...
    @overload
    def lp_ball(
        self,
        p: ArrayLike,
        dim: SupportsIndex,
        size: Size = None,
        *,
        dtype: DTypeLike,
        out: None = None,
        workers: int | None = None,
    ) -> NDArray[np.float32 | np.float64]: ...
    @overload
    def lp_ball(
        self,
        p: ArrayLike,
        dim: SupportsIndex,
        size: Size = None,
        *,
        dtype: DTypeLike = ...,
        out: _Out,
        workers: int | None = None,
    ) -> _Out: ...

def default_rng(seed: object = None) -> Generator: ...
