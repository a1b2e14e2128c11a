"""Timing on a noisy machine: the calls take turns, and each keeps its best round."""

import time
import timeit
from collections.abc import Callable


def calls_in(seconds: float, timer: timeit.Timer) -> int:
    """About how many calls take this long, and at least one."""
    timer.timeit(1)  # fills caches and finishes imports
    return max(1, int(seconds / timer.timeit(1)))


def best_times(*calls: Callable[[], object], seconds: float = 1.0) -> list[float]:
    """Seconds for one call of each, from at least three rounds of about 2 ms or more."""
    timers = [timeit.Timer(call) for call in calls]
    numbers = [calls_in(2e-3, timer) for timer in timers]
    rounds: list[list[float]] = []
    deadline = time.perf_counter() + seconds
    while len(rounds) < 3 or time.perf_counter() < deadline:
        rounds.append([timer.timeit(n) / n for timer, n in zip(timers, numbers, strict=True)])
    return [min(times) for times in zip(*rounds, strict=True)]
