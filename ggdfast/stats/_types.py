"""The types of the methods of the laws. As in NumPy, numbers give a number and arrays an array."""

from typing import Any, Literal, Protocol, SupportsIndex, TypeAlias, TypeVar, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

Number: TypeAlias = float | np.floating[Any] | np.integer[Any]
Array: TypeAlias = NDArray[np.float64]
State: TypeAlias = np.random.RandomState | np.random.Generator
Seed: TypeAlias = int | np.integer[Any] | State | None
Size: TypeAlias = SupportsIndex | tuple[SupportsIndex, ...] | list[int]
Parameterization: TypeAlias = Literal["S0", "S1"]
OneMoment: TypeAlias = Literal["m", "v", "s", "k"]

# What the parameters of a frozen law alone give: a number, or an array if one of them is an array.
Value = TypeVar("Value", np.float64, Array)


class OfPoint(Protocol):
    """A method such as ``pdf``."""

    @overload
    def __call__(self, x: Number, *args: Number, **kwds: Number) -> np.float64: ...
    @overload
    def __call__(self, x: ArrayLike, *args: ArrayLike, **kwds: ArrayLike) -> Array: ...


class OfProbability(Protocol):
    """A method such as ``ppf``."""

    @overload
    def __call__(self, q: Number, *args: Number, **kwds: Number) -> np.float64: ...
    @overload
    def __call__(self, q: ArrayLike, *args: ArrayLike, **kwds: ArrayLike) -> Array: ...


class OfParameters(Protocol):
    """A method such as ``mean``."""

    @overload
    def __call__(self, *args: Number, **kwds: Number) -> np.float64: ...
    @overload
    def __call__(self, *args: ArrayLike, **kwds: ArrayLike) -> Array: ...


class FrozenOfPoint(Protocol[Value]):  # type: ignore[misc]
    """A method such as ``pdf``, of a frozen law."""

    @overload
    def __call__(self, x: Number) -> Value: ...
    @overload
    def __call__(self, x: ArrayLike) -> Array: ...


class FrozenOfProbability(Protocol[Value]):  # type: ignore[misc]
    """A method such as ``ppf``, of a frozen law."""

    @overload
    def __call__(self, q: Number) -> Value: ...
    @overload
    def __call__(self, q: ArrayLike) -> Array: ...
