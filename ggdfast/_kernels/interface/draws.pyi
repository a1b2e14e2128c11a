from collections.abc import Callable

from ..sampling.plan import Plan

GENNORM_PARAMETERIZATIONS: tuple[str, ...]
GENNORM_METHODS: tuple[str, ...]
STABLE_PARAMETERIZATIONS: tuple[str, ...]
STABLE_METHODS: tuple[str, ...]
__pyx_capi__: dict[str, object]

def connect(gennorm_planner: Callable[..., Plan], stable_planner: Callable[..., Plan]) -> None: ...
