from collections.abc import Sequence
from typing import Any, TypeAlias, TypeVar, final, overload, type_check_only

import numpy as np
from numpy.typing import ArrayLike, NDArray

__pyx_capi__: dict[str, Any]

# ufunc/frozen.pyx
@final
class FrozenFunction:
    def __init__(self, *args: object, **kwargs: object) -> None: ...  # always raises
    @property
    def nbytes(self) -> int: ...
    def evaluate(
        self,
        x: float | NDArray[np.float64],
        loc: float | NDArray[np.float64],
        scale: float | NDArray[np.float64],
        /,
    ) -> np.float64 | NDArray[np.float64]: ...

def freeze_function(ufunc: object, shapes: Sequence[float], /) -> FrozenFunction | None: ...

# gamma/ufuncs.pyx
_Number: TypeAlias = float | np.floating[Any] | np.integer[Any]
_Out = TypeVar("_Out", bound=NDArray[np.floating[Any]])

@type_check_only
class _Binary(np.ufunc):  # type: ignore[misc]
    # A result is float32 or float64, as the arguments decide.
    @overload
    def __call__(
        self, a: ArrayLike, x: ArrayLike, /, out: _Out | tuple[_Out], **options: Any
    ) -> _Out: ...
    @overload
    def __call__(
        self, a: _Number, x: _Number, /, out: None = None, **options: Any
    ) -> np.floating[Any]: ...
    @overload
    def __call__(
        self, a: ArrayLike, x: ArrayLike, /, out: None = None, **options: Any
    ) -> NDArray[np.floating[Any]]: ...

gammainc: _Binary
gammaincc: _Binary
log_gammainc: _Binary
log_gammaincc: _Binary
gammaincinv: _Binary
gammainccinv: _Binary

# gamma/quadrature.pyx
def integrate(
    a: NDArray[Any], x: NDArray[Any], panels: int, nodes: int, grading: float
) -> tuple[NDArray[np.float64], bool]: ...

# gamma/newton.pyx
def invert(
    a: NDArray[Any], p: NDArray[Any], knots: int, grading: float, steps: int
) -> NDArray[np.float64]: ...

# gennorm/moments.pyx
STATISTICS: dict[str, int]
gennorm_statistic: np.ufunc
halfgennorm_statistic: np.ufunc
skew_gennorm_statistic: np.ufunc

# interface/families.pyx
GENNORM: dict[str, np.ufunc]
HALFGENNORM: dict[str, np.ufunc]
SKEW_GENNORM: dict[str, np.ufunc]
STABLE: dict[str, dict[str, np.ufunc]]
scipy_scale: dict[str, np.ufunc]
stable_offset: np.ufunc
