"""Timing on a noisy machine: the calls take turns, and each keeps its best round."""

import time
import timeit
from collections.abc import Callable


def best_times(*calls: Callable[[], object], seconds: float = 1.0) -> list[float]:
    """Seconds for one call of each, from at least three rounds of at least 2 ms."""
    timers = [timeit.Timer(call) for call in calls]
    for timer in timers:
        timer.timeit(1)  # fills caches and finishes imports
    numbers = [max(1, int(2e-3 / timer.timeit(1))) for timer in timers]
    rounds: list[list[float]] = []
    deadline = time.perf_counter() + seconds
    while len(rounds) < 3 or time.perf_counter() < deadline:
        rounds.append([timer.timeit(n) / n for timer, n in zip(timers, numbers, strict=True)])
    return [min(times) for times in zip(*rounds, strict=True)]
