"""What a univariate law needs in order to live among SciPy's: parameters, subclasses and pickles.

SciPy's public methods standardise their argument and call private hooks such as ``_pdf``. Ours go
straight to a kernel, which applies `loc` and `scale` itself. We define the hooks as well, for the
parts of SciPy that call them, such as ``make_distribution``.
"""

import math
from collections.abc import Mapping
from functools import lru_cache
from types import MethodType
from typing import TYPE_CHECKING, Any, ClassVar, Self

import numpy as np
from scipy import stats

from .._kernels.draws import Domain, Sampler, check_option, real
from .._options import RVS_METHODS, RvsMethod
from ._common import adopt_setting, is_ours, reduce_by_class, reduce_law
from ._types import Seed, State

FUNCTIONS = ("pdf", "logpdf", "cdf", "logcdf", "sf", "logsf", "ppf", "isf")

# For each public method, what SciPy's version of it is built on. If a user's subclass overrides
# one of those, our version would ignore the change, so that subclass gets SciPy's version.
_BUILT_ON_HOOKS = {
    **{name: (f"_{name}",) for name in (*FUNCTIONS, "rvs", "entropy")},
    **dict.fromkeys(["stats", "moment"], ("_stats", "_munp")),
    "support": (),
}
_BUILT_ON_PUBLIC_METHODS = {
    **dict.fromkeys(["mean", "var", "std"], ("stats", "_stats", "_munp")),
    "interval": ("ppf", "_ppf"),
    "expect": ("pdf", "_pdf"),
}
_BUILT_ON = {
    name: (*methods, "_argcheck", "_get_support")
    for name, methods in (_BUILT_ON_HOOKS | _BUILT_ON_PUBLIC_METHODS).items()
}
_PUBLIC_ATTRIBUTES = ("name", "shapes", "a", "b", "xtol", "badvalue", "moment_type")


# Freezing makes a new law, and some packages freeze one for every value that they draw. These two
# functions keep the results of the slow steps.
@lru_cache(typed=True)
def _constructed(kind: Any, *arguments: Any) -> Any:
    """Return the attributes that SciPy's constructor gives to a law of this class."""
    law = kind.__new__(kind)
    stats.rv_continuous.__init__(law, *arguments)
    return law.__getstate__()


@lru_cache
def _parsers(source: str) -> dict[str, Any]:
    """Return the functions that SciPy has written to parse the arguments of a law."""
    scope: dict[str, Any] = {}
    exec(source, scope)
    return {name: value for name, value in scope.items() if name.startswith("_parse_args")}


class Base(stats.rv_continuous):  # type: ignore[misc]
    """The base of the univariate laws. A law's class is named ``<name of the law>_gen``."""

    _sampler: Sampler
    _domains: Mapping[str, Domain]  # The sampler's shapes by name, in order.
    _standard_loc = 0.0  # The loc of the law that the hooks describe. FrozenStable changes it.
    _lowest: ClassVar[float] = -math.inf  # The lower end of the standard law's support.
    _left_to_scipy: frozenset[str] = frozenset()  # See _BUILT_ON.
    _rvs_method: RvsMethod = "auto"
    # Attributes that `_settings` or freezing restore.
    _not_pickled: ClassVar[tuple[str, ...]] = ("_rvs_method", "_parameterization", "_standard_loc")

    if TYPE_CHECKING:
        name: str
        shapes: str
        numargs: int
        a: float
        b: float
        xtol: float
        badvalue: float

        @property
        def random_state(self) -> State: ...
        @random_state.setter
        def random_state(self, seed: Seed) -> None: ...

    def __init_subclass__(cls, **kwds: Any) -> None:
        super().__init_subclass__(**kwds)
        if "_sampler" in vars(cls):
            cls._domains = {domain.name: domain for domain in cls._sampler.domains[:-2]}
        adopt_setting(cls, "rvs_method", RVS_METHODS)
        ours = next(filter(is_ours, cls.__mro__))
        cls._left_to_scipy = frozenset(
            name
            for name, methods in _BUILT_ON.items()
            if any(getattr(cls, method) is not getattr(ours, method) for method in methods)
        )

    def __init__(
        self,
        momtype: int = 1,
        a: float | None = None,
        b: float | None = None,
        xtol: float = 1e-14,
        badvalue: float | None = None,
        name: str | None = None,
        longname: str | None = None,
        shapes: str | None = None,
        seed: Seed = None,
    ) -> None:
        # SciPy would read the shapes from the signature of _pdf, which here does not name them.
        shapes = shapes or ", ".join(self._domains)
        a = self._lowest if a is None else a
        arguments = momtype, a, b, xtol, badvalue, name, longname, shapes
        if seed is None and is_ours(type(self)):
            self.__setstate__(_constructed(type(self), *arguments))  # type: ignore[arg-type]
        else:
            super().__init__(*arguments, seed)
        self._shape_names = self.shapes.split(", ")
        if (self.a, self.b) != (self._lowest, math.inf) or not math.isnan(self.badvalue):
            self._left_to_scipy = frozenset(_BUILT_ON)

    def _attach_argparser_methods(self) -> None:
        for name, function in _parsers(self._parse_arg_template).items():
            setattr(self, name, MethodType(function, self))

    def _construct_doc(self, *args: Any, **kwds: Any) -> None:
        # Filling in SciPy's templates is slow, and our docstrings use none.
        if "%" in (self.__doc__ or ""):
            super()._construct_doc(*args, **kwds)

    @property
    def rvs_method(self) -> RvsMethod:
        """How ``rvs`` draws: "auto" is the fastest, and "scipy" gives SciPy's values for a seed."""
        return self._rvs_method

    @rvs_method.setter
    def rvs_method(self, value: RvsMethod) -> None:
        check_option("rvs_method", RVS_METHODS, value)
        self._rvs_method = value

    def _ufuncs(self) -> Mapping[str, np.ufunc]:
        """Return the eight functions by name, as ufuncs of (*shapes, x, loc, scale)."""
        raise NotImplementedError

    def _drift(self, shapes: list[Any], scale: Any) -> Any:
        """Return d such that the law is that of ``loc + d + scale * Z``, for a standard Z."""
        return 0.0

    def _shape_range(self, name: str) -> tuple[tuple[float, float], tuple[bool, bool]]:
        """Return the ends of a shape's range, and whether each belongs to it."""
        return (0, math.inf), (False, False)

    def _shape_info(self) -> list[Any]:
        # Only scipy.stats.fit and make_distribution ask for this private class of SciPy's.
        from scipy.stats._distn_infrastructure import _ShapeInfo

        return [_ShapeInfo(name, False, *self._shape_range(name)) for name in self._domains]

    def _parameters(self, args: tuple[Any, ...], kwds: dict[str, Any]) -> list[Any]:
        """Return [*shapes, loc, scale] from a public method's arguments, as floats or arrays."""
        if not kwds and len(args) == self.numargs:  # The shapes alone need no parsing.
            return [*map(real, args, self._shape_names), 0.0, 1.0]
        shapes, loc, scale = self._parse_args(*args, **kwds)
        return [*map(real, shapes, self._shape_names), real(loc, "loc"), real(scale, "scale")]

    def _shapes(self, shapes: tuple[Any, ...], named: dict[str, Any]) -> list[Any]:
        """Return the shapes from a hook's arguments. ``make_distribution`` passes them by name."""
        return [*shapes, *(named[name] for name in self._domains if name in named)]

    def _by_scipy(self, name: str, parameters: list[Any], *first: Any, **options: Any) -> Any:
        """Call SciPy's version of a public method, for a law whose hooks are a user's."""
        *shapes, loc, scale = parameters
        if name in _BUILT_ON_HOOKS:
            loc = loc + self._drift(shapes, scale)
        return getattr(stats.rv_continuous, name)(self, *first, *shapes, loc, scale, **options)

    def _family(self) -> str:
        return type(self).__name__.removesuffix("_gen")

    def _copy(self) -> Self:
        """Return a new law of this class, with none of the changes made to this one."""
        return type(self)(name=self._family())

    def _settings(self) -> dict[str, Any]:
        """Return the attributes that a pickle stores by their public names."""
        settings: dict[str, Any] = {"random_state": self.random_state}
        if self._rvs_method != "auto":
            settings["rvs_method"] = self._rvs_method
        return settings

    def _changes(self) -> dict[str, Any]:
        """Return the attributes that a user has added or changed, apart from the settings."""
        fresh = vars(self._copy())
        changes = {
            key: value
            for key, value in vars(self).items()
            if (key not in fresh and key not in self._not_pickled)
            or (key in _PUBLIC_ATTRIBUTES and repr(value) != repr(fresh[key]))
        }
        if "shapes" in changes:
            changes |= {key: vars(self)[key] for key in ("_parse_arg_template", "_shape_names")}
        return changes

    def __reduce__(self) -> tuple[Any, ...]:
        if not is_ours(type(self)):
            return reduce_by_class(self)
        return reduce_law(self._family(), self._settings(), changes=self._changes())
