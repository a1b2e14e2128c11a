"""Draws in blocks of a fixed length, for threads and for Dask.

Each block has its own bit generator, seeded from the draw's key and the block's index. So the
values do not depend on which worker draws a block, or when.
"""

import operator
import os
import threading
import weakref
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.random import BitGenerator, SeedSequence
from numpy.random.bit_generator import ISeedSequence

from ._kernels.draws import Plan, fill, prepare_output
from ._sfc64x8 import SFC64x8

if TYPE_CHECKING:
    from numpy.typing import NDArray

BLOCK_VALUES = 1 << 18  # part of the stream: changing it changes every result with workers
MAX_THREADS = 256
_RESEEDABLE: weakref.WeakSet[type] = weakref.WeakSet()  # classes that have passed the check


class _SeedWords(ISeedSequence):
    """A seed sequence without children, which saves SFC64x8 from spawning one for each lane."""

    def __init__(self, sequence: SeedSequence) -> None:
        self.sequence = sequence

    def generate_state(self, n_words: int, dtype: Any = np.uint32) -> Any:
        return self.sequence.generate_state(n_words, dtype)


class BlockKey(NamedTuple):
    kind: Any  # the class of the bit generator
    entropy: tuple[int, ...]

    def bit_generator(self, index: int) -> BitGenerator:
        sequence = SeedSequence(np.array(self.entropy, np.uint32), spawn_key=(index,))
        result: BitGenerator = self.kind(_SeedWords(sequence) if self.kind is SFC64x8 else sequence)
        return result


def _check_reseedable(kind: type) -> None:
    if kind in _RESEEDABLE:
        return
    problem = TypeError(
        f"workers needs a bit generator that a SeedSequence seeds; {kind.__name__} is not one. "
        "Use workers=None"
    )
    try:
        first, again, other = (
            BlockKey(kind, (0,)).bit_generator(index).random_raw(4).tolist() for index in (0, 0, 1)
        )
    except Exception as error:
        raise problem from error
    if first != again or first == other:
        raise problem
    _RESEEDABLE.add(kind)


def draw_key(bit_generator: BitGenerator) -> BlockKey:
    """Take 256 bits from the caller's stream."""
    _check_reseedable(type(bit_generator))
    words = np.random.Generator(bit_generator).integers(1 << 64, size=4, dtype=np.uint64).tolist()
    halves = tuple(half for word in words for half in divmod(word, 1 << 32))
    return BlockKey(type(bit_generator), halves)


def _block_length(plan: Plan) -> int:
    return max(BLOCK_VALUES // max(plan.dim, 1), 1)


def _fill_block(plan: Plan, key: BlockKey, index: int, out: "NDArray[Any]", out_start: int) -> None:
    start = index * _block_length(plan)
    stop = min(start + _block_length(plan), plan.count)
    fill(key.bit_generator(index), plan, out, start, stop, out_start)


def draw_range(plan: Plan, key: BlockKey, start: int, stop: int, dtype: Any) -> "NDArray[Any]":
    """Items ``start`` to ``stop`` of the whole draw, as a flat array."""
    length, width = _block_length(plan), max(plan.dim, 1)
    out = np.empty((stop - start) * width, dtype)
    if start == stop:
        return out
    for index in range(start // length, -(-stop // length)):
        first, last = index * length, min((index + 1) * length, plan.count)
        if start <= first and last <= stop:
            _fill_block(plan, key, index, out, start)
        else:  # a block's values depend on its being drawn whole
            block = np.empty((last - first) * width, dtype)
            _fill_block(plan, key, index, block, first)
            low, high = max(start, first), min(stop, last)
            part = block[(low - first) * width : (high - first) * width]
            out[(low - start) * width : (high - start) * width] = part
    return out


def _thread_count(workers: Any) -> int:
    message = f"workers must be None, -1 or a positive integer; got {workers!r}"
    if isinstance(workers, bool) or not hasattr(workers, "__index__"):
        raise TypeError(message)
    count = operator.index(workers)
    if count == -1:
        return (
            len(os.sched_getaffinity(0))
            if hasattr(os, "sched_getaffinity")
            else os.cpu_count() or 1
        )
    if count < 1:
        raise ValueError(message)
    return min(count, MAX_THREADS)


def draw_on_threads(
    bit_generator: BitGenerator, plan: Plan, dtype: Any, out: Any, workers: Any
) -> Any:
    """The counterpart of the driver's ``draw`` on several threads."""
    # The threads live for this call alone, so a fork never inherits any.
    threads = _thread_count(workers)
    result = prepare_output(plan, dtype, out)
    plan.detach(result)
    key = draw_key(bit_generator)
    blocks = -(-plan.count // _block_length(plan))
    # Blocks that are drawn at the same time lie far apart. Otherwise two threads would wait for
    # the system to clear the same new page of memory.
    span = -(-blocks // threads)
    indices = (index for first in range(span) for index in range(first, blocks, span))
    turn = threading.Lock()
    failures: list[BaseException] = []

    def work() -> None:
        try:
            while not failures:
                with turn:
                    index = next(indices, None)
                if index is None:
                    return
                _fill_block(plan, key, index, result, 0)
        except BaseException as error:  # Ctrl-C too: the other threads stop after their block
            failures.append(error)

    helpers = [threading.Thread(target=work) for _ in range(min(threads, blocks) - 1)]
    try:
        for helper in helpers:
            helper.start()
        work()
        for helper in helpers:
            helper.join()
    except BaseException as error:  # nothing may write to the result once this call has ended
        failures.append(error)
        for helper in filter(threading.Thread.is_alive, helpers):
            helper.join()
    if failures:
        raise failures[0]
    return float(result) if plan.scalar else result
