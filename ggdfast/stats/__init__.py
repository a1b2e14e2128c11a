"""Fast distributions with the interfaces of ``scipy.stats``."""

from typing import Any

from ._gennorm import gennorm, halfgennorm
from ._multivariate import multivariate_gennorm
from ._skew_gennorm import skew_gennorm
from ._stable import levy_stable

__all__ = ["gennorm", "halfgennorm", "levy_stable", "multivariate_gennorm", "skew_gennorm"]


def _restore(
    version: int, name: str, settings: dict[str, Any], frozen: tuple[Any, dict[str, Any]] | None
) -> Any:
    """Rebuild a pickled distribution. Pickles hold this function's name, so it must stay here."""
    if version != 1 or name not in __all__:
        raise ValueError(f"this pickle of {name} has format {version}; it needs a newer ggdfast")
    law = globals()[name]._copy()
    if frozen is not None:
        law = law(*frozen[0], **frozen[1])
    for attribute, value in settings.items():
        setattr(law, attribute, value)
    return law
