"""A univariate law with its parameters fixed."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Generic, Literal, Unpack, overload

import numpy as np
from numpy.typing import ArrayLike
from scipy.stats.distributions import rv_frozen

from .._kernels.draws import frozen_rvs_shortcut
from .._options import RvsMethod
from ._common import attributes_except, is_ours, reduce_by_class, reduce_law
from ._frozen_functions import FrozenFunctions
from ._moments import Moments, QuadOptions
from ._types import (
    Array,
    FrozenOfPoint,
    FrozenOfProbability,
    Number,
    OneMoment,
    Seed,
    Size,
    State,
    Value,
)

# SciPy does not export the class of a frozen continuous law.
_ScipyFrozen: Any = next(kind for kind in rv_frozen.__subclasses__() if hasattr(kind, "pdf"))
_SET_BY_FREEZING = ("dist", "args", "kwds", "a", "b")


class Frozen(FrozenFunctions, _ScipyFrozen, Generic[Value]):  # type: ignore[misc]
    """A law with its parameters. It owns `dist`, a new law of the class that it was made from.

    If a user has changed `dist`, a pickle stores the module and name of this class or its subclass.
    """

    def __init__(self, dist: Moments, *args: Any, **kwds: Any) -> None:
        super().__init__(dist, *args, **kwds)
        self.rvs_method = dist.rvs_method

    @property
    def rvs_method(self) -> RvsMethod:
        """How `rvs` draws. It begins as that of the law that was frozen."""
        return self.dist.rvs_method

    @rvs_method.setter
    def rvs_method(self, value: RvsMethod) -> None:
        self.dist.rvs_method = value

    def __reduce__(self) -> tuple[Any, ...]:
        law = self.dist
        if not (is_ours(type(self)) and is_ours(type(law))) or law._changes():
            return reduce_by_class(self)
        added = attributes_except(self, _SET_BY_FREEZING)
        return reduce_law(law._family(), law._settings(), (self.args, self.kwds), added)

    @overload
    def rvs(self, size: None = ..., random_state: Seed = ...) -> Value: ...
    @overload
    def rvs(self, size: Size, random_state: Seed = ...) -> Array: ...
    @frozen_rvs_shortcut
    def rvs(self, size: Any = None, random_state: Seed = None) -> Any:
        """Draw values. They are SciPy's for a seed if `rvs_method` is "scipy"."""
        return super().rvs(size, random_state)

    # The base classes implement all that follows. Only the exact types are declared here.
    if TYPE_CHECKING:
        dist: Moments
        args: tuple[ArrayLike, ...]
        kwds: dict[str, ArrayLike]
        a: float | Array
        b: float | Array
        pdf: FrozenOfPoint[Value]
        logpdf: FrozenOfPoint[Value]
        cdf: FrozenOfPoint[Value]
        logcdf: FrozenOfPoint[Value]
        sf: FrozenOfPoint[Value]
        logsf: FrozenOfPoint[Value]
        ppf: FrozenOfProbability[Value]
        isf: FrozenOfProbability[Value]

        @property
        def random_state(self) -> State: ...
        @random_state.setter
        def random_state(self, seed: Seed) -> None: ...

        def mean(self) -> Value: ...
        def median(self) -> Value: ...
        def var(self) -> Value: ...
        def std(self) -> Value: ...
        def entropy(self) -> Value: ...
        def moment(self, order: int) -> Value: ...
        def support(self) -> tuple[Value, Value]: ...

        @overload
        def interval(self, confidence: Number) -> tuple[Value, Value]: ...
        @overload
        def interval(self, confidence: ArrayLike) -> tuple[Array, Array]: ...
        def interval(self, confidence: Any) -> Any: ...

        @overload
        def stats(self, moments: OneMoment) -> Value: ...  # type: ignore[overload-overlap]
        @overload
        def stats(self, moments: str = ...) -> tuple[Value, ...]: ...
        def stats(self, moments: Any = ...) -> Any: ...

        @overload
        def expect(
            self,
            func: Callable[[float], Number | bool | np.bool_] | None = ...,
            lb: Number | None = ...,
            ub: Number | None = ...,
            conditional: bool = ...,
            *,
            complex_func: Literal[False] = ...,
            **kwds: Unpack[QuadOptions],
        ) -> np.float64: ...
        @overload
        def expect(
            self,
            func: Callable[[float], complex] | None = ...,
            lb: Number | None = ...,
            ub: Number | None = ...,
            conditional: bool = ...,
            *,
            complex_func: Literal[True],
            **kwds: Unpack[QuadOptions],
        ) -> np.complex128: ...
        def expect(self, *args: Any, **kwds: Any) -> Any: ...


# Some packages, such as OpenTURNS, tell a frozen law by the name of its class. Pickles go by
# `__qualname__`, which stays.
Frozen.__name__ = _ScipyFrozen.__name__
