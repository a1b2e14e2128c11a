"""Signal handlers that last for one block, and signals at short intervals."""

import contextlib
import signal


@contextlib.contextmanager
def handling(number, handler):
    previous = signal.signal(number, handler)
    try:
        yield
    finally:
        signal.signal(number, previous)


@contextlib.contextmanager
def every_few_milliseconds(handler):
    with handling(signal.SIGALRM, handler):
        signal.setitimer(signal.ITIMER_REAL, 0.005, 0.005)
        try:
            yield
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
