"""The method ``rvs`` of a univariate law."""

import threading
from contextlib import suppress
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike

from .._generator import Generator
from .._kernels.draws import (
    SAMPLERS,
    Plan,
    Sampler,
    Signature,
    draw_from_state,
    make_plan,
    rvs_shortcut,
)
from .._status_flags import with_flags_cleared
from ._base import Base
from ._common import check_random_state
from ._types import Array, Number, Seed, Size, State

# Our samplers that give the values of a method of NumPy's, sooner. A subclass may have changed it.
_QUICKER: dict[tuple[type, str], Sampler] = {
    (kind, method): SAMPLERS["numpy_uniform"]
    for kind in (np.random.RandomState, np.random.Generator, Generator)
    for method in ("uniform", "random")
}
_QUICKER[np.random.RandomState, "standard_exponential"] = SAMPLERS["legacy_exponential"]
_of_thread = threading.local()


def _state_for_one_draw(seed: int) -> np.random.RandomState:
    """Return ``RandomState(seed)``. Seeding an old one is much quicker than making one."""
    if not hasattr(_of_thread, "state"):
        _of_thread.state = np.random.RandomState()
    state: np.random.RandomState = _of_thread.state
    state.seed(seed)
    return state


def _drop_leading_ones(value: Any, ndim: int) -> Any:
    while not isinstance(value, float) and value.ndim > ndim and len(value) == 1:
        value = value[0]
    return value


def variates(state: State, method: str, plan: Plan) -> Any:
    """Return what a method of `state` draws for each value of a plan."""
    sampler = _QUICKER.get((type(state), method))
    if sampler is None:
        return getattr(state, method)(size=plan.shape)
    size = plan.shape or None
    return draw_from_state(make_plan(sampler, (), size, None, None, None, None), state)


class Draws(Base):
    """Hands a call to the law's sampler, as `ggdfast.Generator` does."""

    _parameterization: str = "scipy"
    _rvs_signature: Signature
    _scipy_sampler: Sampler  # For rvs_method="scipy". By default it is `_sampler`, and only checks.

    def __init_subclass__(cls, **kwds: Any) -> None:
        super().__init_subclass__(**kwds)
        if "_sampler" in vars(cls):
            defaults = {"loc": 0.0, "scale": 1.0, "size": None, "random_state": None}
            cls._rvs_signature = Signature(cls._sampler, ("random_state",), defaults)
            cls._scipy_sampler = vars(cls).get("_scipy_sampler", cls._sampler)

    @overload
    def rvs(
        self, *args: Number, size: None = ..., random_state: Seed = ..., **kwds: Number
    ) -> np.float64: ...
    @overload
    def rvs(
        self, *args: ArrayLike, size: Size | None = ..., random_state: Seed = ..., **kwds: ArrayLike
    ) -> Array: ...
    @rvs_shortcut
    def rvs(self, *args: Any, **kwds: Any) -> Any:
        """Draw values, given the shapes, `loc`, `scale`, `size` and `random_state`.

        A seed gives other values than in SciPy, unless the law's `rvs_method` is "scipy".
        """
        seed = kwds.pop("random_state", None)
        if type(seed) is int and "rvs" not in self._left_to_scipy:
            seed = _state_for_one_draw(seed)
        state = self._random_state if seed is None else check_random_state(seed)
        if len(args) > self.numargs + 2:
            args, size = args[:-1], args[-1]
        else:
            size = kwds.pop("size", None)
        parameters = self._parameters(args, kwds)
        if "rvs" in self._left_to_scipy:
            return self._by_scipy("rvs", parameters, size=size, random_state=state)
        if size is None and self._rvs_method == "scipy":
            parameters = [_drop_leading_ones(value, 0) for value in parameters]
        with suppress(ValueError):  # which comes before anything is drawn
            return self._as_result(self._sample(parameters, size, state))
        return self._as_result(self._sample_leniently(parameters, size, state))

    def _rvs(self, *shapes: Any, size: Any = None, random_state: Any = None, **named: Any) -> Any:
        parameters = [*self._shapes(shapes, named), self._standard_loc, 1.0]
        if not isinstance(random_state, np.random.RandomState):
            random_state = np.random.default_rng(random_state)
        return self._sample(parameters, size, random_state)

    def _sample(self, parameters: list[Any], size: Any, state: State) -> Any:
        form = self._parameterization
        sampler = self._sampler if self._rvs_method == "auto" else self._scipy_sampler
        plan = make_plan(sampler, tuple(parameters), size, form, "auto", None, None)
        if self._rvs_method == "auto":
            return draw_from_state(plan, state)
        *_, loc, scale = parameters
        if not (scale if isinstance(scale, float) else scale.any()):
            return np.full(plan.shape, loc)  # SciPy draws nothing then.
        return self._sample_as_scipy(plan, state)

    def _sample_as_scipy(self, plan: Plan, state: State) -> Any:
        """Invert uniform numbers, as SciPy does for a law that has no sampler of its own."""
        *shapes, loc, scale = plan.arguments()
        values = self._ufuncs()["ppf"](*shapes, variates(state, "uniform", plan), loc, scale)
        return values if isinstance(scale, float) else np.where(scale == 0, loc, values)

    def _as_result(self, values: Any) -> Any:
        """Return one value as a NumPy scalar, and more as an array."""
        return np.float64(values) if isinstance(values, float) else values[()]

    def _sample_leniently(self, parameters: list[Any], size: Any, state: State) -> Any:
        """Also serve what SciPy takes and `Generator` refuses, and word errors as SciPy does.

        That is a `loc` or `scale` that is not finite, and leading axes of length 1 that `size`
        does not have.
        """
        if size is not None:
            parameters = [_drop_leading_ones(value, np.size(size)) for value in parameters]
        *shapes, loc, scale = parameters
        try:
            for domain, shape in zip(self._domains.values(), shapes, strict=True):
                domain.check(shape)
            if not np.all(scale >= 0):
                raise ValueError(f"scale must be >= 0; got {np.min(scale)}")
        except ValueError as error:
            raise ValueError(f"Domain error in arguments. For {self.name}, {error}") from None
        finite = np.isfinite(loc) & np.isfinite(scale)
        if finite.all():
            return self._sample(parameters, size, state)
        stand_ins = np.where(finite, loc, 0.0), np.where(finite, scale, np.sign(scale))
        values = self._sample([*shapes, *stand_ins], size, state)
        with np.errstate(all="ignore"):
            return with_flags_cleared(np.where(finite, values, loc + scale * values))
