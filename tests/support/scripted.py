"""A bit generator that plays back given words, to drive the rare paths of a kernel."""

import ctypes
import itertools
import threading

import ggdfast as gf

ONES = 2**64 - 1
NextWord = ctypes.CFUNCTYPE(ctypes.c_uint64, ctypes.c_void_p)
new_capsule = ctypes.PYFUNCTYPE(
    ctypes.py_object, ctypes.c_void_p, ctypes.c_char_p, ctypes.c_void_p
)(("PyCapsule_New", ctypes.pythonapi))
CAPSULE_NAME = b"BitGenerator"


class Script:
    """Hands out `words`, cycling through them, and counts how many were taken."""

    def __init__(self, words):
        self.words, self.taken = itertools.cycle([int(word) for word in words or [0]]), 0
        self.callback = NextWord(self.next_word)
        address = ctypes.cast(self.callback, ctypes.c_void_p) if words is not None else None
        self.interface = (ctypes.c_void_p * 5)(None, address, None, None, None)
        self.capsule = new_capsule(ctypes.addressof(self.interface), CAPSULE_NAME, None)
        self.lock = threading.Lock()

    def next_word(self, _state):
        self.taken += 1
        return next(self.words)


def scripted(words):
    return gf.Generator(Script(words))


def word_for(u):
    """The word whose top bits are the uniform number u."""
    return min(int(u * 2**64), ONES)
