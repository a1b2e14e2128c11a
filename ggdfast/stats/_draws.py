"""The method ``rvs`` of a univariate law."""

from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike

from .._kernels.draws import Signature, draw_from_state, make_plan, rvs_shortcut
from .._status_flags import with_flags_cleared
from ._base import Base
from ._common import check_random_state
from ._types import Array, Number, Seed, Size


def _drop_leading_ones(value: Any, ndim: int) -> Any:
    while np.ndim(value) > ndim and len(value) == 1:
        value = value[0]
    return value


class Draws(Base):
    """Hands a call to the law's sampler, as `ggdfast.Generator` does."""

    _parameterization: str = "scipy"
    _rvs_signature: Signature

    def __init_subclass__(cls, **kwds: Any) -> None:
        super().__init_subclass__(**kwds)
        if "_sampler" in vars(cls):
            defaults = {"loc": 0.0, "scale": 1.0, "size": None, "random_state": None}
            cls._rvs_signature = Signature(cls._sampler, ("random_state",), defaults)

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

        A seed gives the same law as in SciPy, but other values.
        """
        seed = kwds.pop("random_state", None)
        state = self._random_state if seed is None else check_random_state(seed)
        if len(args) > self.numargs + 2:
            args, size = args[:-1], args[-1]
        else:
            size = kwds.pop("size", None)
        parameters = self._parameters(args, kwds)
        if "rvs" in self._left_to_scipy:
            return self._by_scipy("rvs", parameters, size=size, random_state=state)
        return self._sample_leniently(parameters, size, state)

    def _rvs(self, *shapes: Any, size: Any = None, random_state: Any = None, **named: Any) -> Any:
        parameters = [*self._shapes(shapes, named), self._standard_loc, 1.0]
        return self._sample(parameters, size, np.random.default_rng(random_state))

    def _sample(self, parameters: list[Any], size: Any, state: Any) -> Any:
        form = self._parameterization
        plan = make_plan(self._sampler, tuple(parameters), size, form, "auto", None, None)
        return draw_from_state(plan, state)

    def _sample_leniently(self, parameters: list[Any], size: Any, state: Any) -> Any:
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
            return np.asarray(self._sample(parameters, size, state))[()]
        stand_ins = np.where(finite, loc, 0.0), np.where(finite, scale, 1.0)
        values = self._sample([*shapes, *stand_ins], size, state)
        with np.errstate(all="ignore"):
            return with_flags_cleared(np.where(finite, values, loc + scale * values)[()])
