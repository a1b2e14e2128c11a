from typing import Any, TypeAlias, TypeVar, overload, type_check_only

import numpy as np
from numpy.typing import ArrayLike, NDArray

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
