"""Tells LLVM where the kernels lie in this process."""

import ctypes
from types import ModuleType

from llvmlite import binding

_capsule_name = ctypes.PYFUNCTYPE(ctypes.c_char_p, ctypes.py_object)(
    ("PyCapsule_GetName", ctypes.pythonapi)
)
_capsule_pointer = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)(
    ("PyCapsule_GetPointer", ctypes.pythonapi)
)


def register_symbol(module: ModuleType, function: str) -> str:
    """Give a C function of a Cython module a name that compiled code can call, and return it.

    Cached code holds the name, so a function whose signature changes needs a new one.
    """
    capsule, name = module.__pyx_capi__[function], f"ggdfast_{function}"
    binding.add_symbol(name, _capsule_pointer(capsule, _capsule_name(capsule)))
    return name


def register_object(value: object, name: str) -> str:
    """The same for the address of an object that is never freed."""
    binding.add_symbol(f"ggdfast_{name}", id(value))
    return f"ggdfast_{name}"
