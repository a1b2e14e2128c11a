"""The bit generator SFC64x8: how it is seeded, and its state as users store it."""

import operator
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.random import SeedSequence

from ._kernels.draws import LaneGenerator

LANES = 8
STATE_VERSION = 1


class SFC64x8(LaneGenerator):
    """A fast bit generator, made of eight SFC64 generators that the processor advances together.

    The eight are called lanes, and take turns. Output ``i`` is output ``i // 8`` of
    ``numpy.random.SFC64`` seeded with child ``i % 8`` of the seed sequence. It works with any NumPy
    ``Generator``, but the samplers of ggdfast gain the most, because they fetch many outputs at a
    time.

    Parameters
    ----------
    seed : None, int, array_like of int or SeedSequence
        The seed, as for NumPy's bit generators. The lanes always use children 0 to 7 of a
        ``SeedSequence``, which does not record that. So do not also seed a plain ``SFC64`` from
        those children.

    Examples
    --------
    >>> import numpy as np
    >>> import ggdfast as gf
    >>> third = np.random.SFC64(np.random.SeedSequence(1).spawn(8)[2])
    >>> bool(gf.SFC64x8(1).random_raw(3)[2] == third.random_raw())
    True
    >>> gf.Generator(gf.SFC64x8(1)).gennorm(0.75, size=1000).shape
    (1000,)
    """

    __module__ = "ggdfast"  # the name that pickles store

    def __init__(self, seed: Any = None) -> None:
        super().__init__(seed)
        parent = self.seed_seq
        if isinstance(parent, SeedSequence):
            children = (
                SeedSequence(
                    parent.entropy, spawn_key=(*parent.spawn_key, k), pool_size=parent.pool_size
                )
                for k in range(LANES)
            )
            self._seed_lanes([child.generate_state(3, np.uint64).tolist() for child in children])
        else:  # Another kind of seed sequence may be unable to make children.
            self._seed_lanes(parent.generate_state(3 * LANES, np.uint64).reshape(LANES, 3).tolist())

    @property
    def state(self) -> Mapping[str, Any]:
        """The state as a dict. Setting a malformed one raises an error and changes nothing.

        ``state["state"]["lanes"]`` has a row (a, b, c, counter) for each lane.
        ``state["state"]["pending"]`` holds the outputs that have been computed but not yet used.
        """
        lanes, pending, has_uint32, uinteger = self._load()
        return {
            "bit_generator": "SFC64x8",
            "version": STATE_VERSION,
            "state": {"lanes": np.array(lanes, np.uint64), "pending": np.array(pending, np.uint64)},
            "has_uint32": has_uint32,
            "uinteger": uinteger,
        }

    @state.setter
    def state(self, value: Mapping[str, Any]) -> None:
        if not isinstance(value, Mapping):
            raise TypeError(f"state must be a dict, not {type(value).__name__}")
        if value.get("bit_generator") != "SFC64x8":
            raise ValueError(f"state must be for an SFC64x8; got {value.get('bit_generator')!r}")
        if value.get("version") != STATE_VERSION:
            raise ValueError(
                f"state must have version {STATE_VERSION}; got {value.get('version')!r}"
            )
        try:
            lanes = [[_unsigned(word, 64) for word in row] for row in value["state"]["lanes"]]
            pending = [_unsigned(word, 64) for word in value["state"]["pending"]]
            spare = _unsigned(value["has_uint32"], 1), _unsigned(value["uinteger"], 32)
        except (LookupError, TypeError, ValueError) as error:
            raise ValueError(f"state is malformed: {error!r}") from None
        if [len(row) for row in lanes] != [4] * LANES or len(pending) >= LANES:
            raise ValueError("state must have lanes of shape (8, 4) and at most 7 pending words")
        if len(set(map(tuple, lanes))) < LANES:
            raise ValueError("state must have eight different lanes")
        self._store(lanes, pending, *spare)


def _unsigned(value: Any, bits: int) -> int:
    number = operator.index(value)
    if not 0 <= number < 1 << bits:
        raise ValueError(f"{number} does not fit in {bits} bits")
    return number
