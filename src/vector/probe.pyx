"""The inline elementary functions over arrays, so that tests can measure their errors."""

import numpy as np

cimport numpy as cnp

from .elementary cimport atan2, exp, expm1, log, log1p, pow, sin

cnp.import_array()


def evaluate_elementary(str name, first, second=0.0):
    """Apply the named function of one or two arguments."""
    first, second = (np.array(a, dtype=float) for a in np.broadcast_arrays(first, second))
    result = np.empty(first.shape)
    cdef const double* x = <double*>cnp.PyArray_DATA(first)
    cdef const double* y = <double*>cnp.PyArray_DATA(second)
    cdef double* out = <double*>cnp.PyArray_DATA(result)
    cdef Py_ssize_t i, n = result.size
    if name == "log":
        for i in range(n):
            out[i] = log(x[i])
    elif name == "log1p":
        for i in range(n):
            out[i] = log1p(x[i])
    elif name == "exp":
        for i in range(n):
            out[i] = exp(x[i])
    elif name == "expm1":
        for i in range(n):
            out[i] = expm1(x[i])
    elif name == "sin":
        for i in range(n):
            out[i] = sin(x[i])
    elif name == "pow":
        for i in range(n):
            out[i] = pow(x[i], y[i])
    elif name == "atan2":
        for i in range(n):
            out[i] = atan2(x[i], y[i])
    else:
        raise ValueError(f"no elementary function is named {name!r}")
    return result
