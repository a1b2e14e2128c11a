"""Call a C function of a Cython module through ctypes, which releases the GIL."""

import ctypes
from ctypes import c_void_p


def exported(module, name, result, *arguments):
    capsule, api = module.__pyx_capi__[name], ctypes.pythonapi
    name_of = ctypes.PYFUNCTYPE(c_void_p, ctypes.py_object)(("PyCapsule_GetName", api))
    open_ = ctypes.PYFUNCTYPE(c_void_p, ctypes.py_object, c_void_p)(("PyCapsule_GetPointer", api))
    return ctypes.CFUNCTYPE(result, *arguments)(open_(capsule, name_of(capsule)))
