"""The compiled kernels. Importing this package picks the SIMD level whose builds it serves."""

import importlib.machinery
import os
from typing import Literal, TypeAlias, get_args

Level: TypeAlias = Literal["baseline", "avx2", "avx512"]
LEVELS: tuple[Level, ...] = get_args(Level)
_HERE = os.path.dirname(__file__)


def _is_built(*module: str) -> bool:
    stem = os.path.join(_HERE, *module)
    return any(os.path.exists(stem + suffix) for suffix in importlib.machinery.EXTENSION_SUFFIXES)


def usable_levels() -> list[Level]:
    """The levels that are both built and runnable here, lowest first."""
    if not _is_built("foundation"):
        return []
    from .foundation import supported_levels

    supported = supported_levels()
    return [level for level in LEVELS if level in supported and _is_built(level, "draw_loops")]


def _choose_level() -> Level:
    cap = os.environ.get("GGDFAST_SIMD") or LEVELS[-1]
    if cap not in LEVELS:
        raise ImportError(f"GGDFAST_SIMD must be one of {', '.join(LEVELS)}; got {cap!r}")
    usable = [level for level in usable_levels() if LEVELS.index(level) <= LEVELS.index(cap)]
    if not usable:
        raise ImportError(
            f"the kernels of ggdfast in {_HERE} are not built for this Python. In a source tree, "
            "run `python -m pip install -e .`; to use an installed copy, leave the source tree."
        )
    return usable[-1]


LEVEL = _choose_level()
__path__.insert(0, os.path.join(_HERE, LEVEL))
