"""What all the distributions share: random states, data to fit, and the format of pickles."""

import copyreg
from collections.abc import Container
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._kernels.draws import check_option, real_array

PICKLE_FORMAT = 1


def check_random_state(seed: Any) -> np.random.RandomState | np.random.Generator:
    """Return the random state that SciPy would use for `seed`.

    None stands for the global state that ``np.random.seed`` sets. An integer seeds a new one.
    """
    if isinstance(seed, np.random.RandomState | np.random.Generator):
        return seed
    if seed is None or seed is np.random:
        return np.random.mtrand._rand
    if isinstance(seed, int | np.integer):
        return np.random.RandomState(seed)
    raise ValueError(
        f"random_state must be None, an integer, a RandomState or a Generator; got {seed!r}"
    )


def check_data(data: Any, name: str) -> NDArray[np.float64]:
    """Return the data as a float64 array, or raise if they are empty or not finite."""
    array = real_array(data, name)
    if not array.size:
        raise ValueError(f"{name} must not be empty")
    low, high = float(array.min()), float(array.max())
    if not high - low < np.inf:
        raise ValueError(
            f"{name} must not hold non-finite values, nor span more than a double holds"
        )
    return array


def is_ours(kind: type) -> bool:
    """Tell a class of this package from a user's subclass."""
    return kind.__module__.startswith("ggdfast.")


def adopt_setting(kind: type, name: str, options: tuple[str, ...]) -> None:
    """Let a subclass choose a setting in its body, as in SciPy, without hiding our property."""
    definitions = [vars(base)[name] for base in kind.__mro__ if name in vars(base)]
    if not isinstance(definitions[0], property):
        setattr(kind, f"_{name}", check_option(name, options, definitions[0]))
        setattr(kind, name, next(found for found in definitions if isinstance(found, property)))


def attributes_except(instance: object, names: Container[str]) -> dict[str, Any]:
    return {name: value for name, value in vars(instance).items() if name not in names}


def reduce_law(
    name: str,
    settings: dict[str, Any],
    frozen: tuple[Any, dict[str, Any]] | None = None,
    changes: dict[str, Any] | None = None,
) -> tuple[Any, ...]:
    """Pickle by name and parameters, so that neither our classes nor SciPy's are stored.

    `changes` holds a user's own attributes. Pickle sets those itself, after `_restore` has run.
    """
    from . import _restore

    reduced = _restore, (PICKLE_FORMAT, name, settings, frozen)
    return (*reduced, changes) if changes else reduced


def reduce_by_class(instance: object) -> tuple[Any, ...]:
    """Pickle or copy in Python's default way, which keeps the class and every attribute."""
    return copyreg.__newobj__, (type(instance),), instance.__getstate__()  # type: ignore[attr-defined]
