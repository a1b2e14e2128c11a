"""The six ufuncs of `ggdfast.special`, on scalars."""

from typing import Any

import numpy as np
from numba import types
from numba.extending import overload

from .. import cython_api, special
from .symbols import register_symbol

REAL = (types.Float, types.Integer, types.Boolean)


def _register(ufunc: np.ufunc) -> None:
    signature = types.float64(types.float64, types.float64)
    kernel = types.ExternalFunction(register_symbol(cython_api, ufunc.__name__), signature)

    def choose(a: Any, x: Any) -> Any:
        if not (isinstance(a, REAL) and isinstance(x, REAL)):
            return None
        result = np.float32 if a == x == types.float32 else np.float64

        def call(a: Any, x: Any) -> Any:
            return result(kernel(np.float64(a), np.float64(x)))

        return call

    overload(ufunc, strict=False)(choose)


for _name in special.__all__:
    if isinstance(getattr(special, _name), np.ufunc):
        _register(getattr(special, _name))
