"""Turn what users pass into floats and float64 arrays, or refuse it clearly."""

import numbers
import sys
from decimal import Decimal

import numpy as np

cimport cython
cimport numpy as cnp
from cpython.float cimport PyFloat_AS_DOUBLE, PyFloat_CheckExact
from cpython.long cimport PyLong_AsLongLongAndOverflow
from libc.math cimport INFINITY, isfinite, isnan, sqrt

cnp.import_array()

cdef enum:
    SHORT_ARRAY = 4096


cdef bint holds_masked(value, masked_arrays, int depth) except -1:
    if isinstance(value, (list, tuple)):
        for item in value:
            if not (PyFloat_CheckExact(item) or type(item) is int) and depth < 64:
                if holds_masked(item, masked_arrays, depth + 1):
                    return True
        return False
    return masked_arrays.is_masked(value)


cpdef real_array(value, str name):
    """Return an aligned, native float64 array; refuse whatever is not real numbers."""
    if type(value) is cnp.ndarray and cnp.PyArray_TYPE(value) == cnp.NPY_DOUBLE:
        if cnp.PyArray_ISBEHAVED_RO(value):
            return value
    masked_arrays = sys.modules.get("numpy.ma")  # nothing is masked unless it was imported
    if masked_arrays is not None and holds_masked(value, masked_arrays, 0):
        raise ValueError(f"{name} must not hold masked values")
    try:
        array = np.asarray(value)
    except ValueError as error:
        raise ValueError(f"{name} must be a number or a rectangular array: {error}") from None
    cdef char kind = (<cnp.ndarray>array).descr.kind
    if kind == b"O":
        for item in array.flat:
            if not isinstance(item, (numbers.Real, Decimal)):
                raise TypeError(f"{name} must hold real numbers, not {type(item).__name__}")
    elif kind not in b"fiub":
        raise TypeError(f"{name} must hold real numbers, not {array.dtype}")
    try:
        return cnp.PyArray_FROM_OTF(
            array, cnp.NPY_DOUBLE, cnp.NPY_ARRAY_ALIGNED | cnp.NPY_ARRAY_FORCECAST
        )
    except OverflowError:
        raise ValueError(f"{name} must fit in a float64") from None


cpdef real(value, str name):
    """Like ``real_array``, but return a float for a scalar."""
    if PyFloat_CheckExact(value):
        return value
    if isinstance(value, float):
        return float(value)
    cdef int overflow = 1
    cdef double number = PyLong_AsLongLongAndOverflow(value, &overflow) if type(value) is int else 0
    if not overflow:
        return number
    array = real_array(value, name)
    return array if cnp.PyArray_NDIM(array) else float(array)


cdef int find_range(value, double* least, double* most) except -1:
    # Of a result of `real`. An empty array gives inf and -inf, and any NaN makes `least` NaN.
    if PyFloat_CheckExact(value):
        least[0] = most[0] = PyFloat_AS_DOUBLE(value)
        return 0
    cdef const double* x = <const double*>cnp.PyArray_DATA(value)
    cdef Py_ssize_t i, n = cnp.PyArray_SIZE(value)
    cdef double low = INFINITY, high = -INFINITY
    if n > SHORT_ARRAY or n and not cnp.PyArray_ISONESEGMENT(value):
        low, high, n = value.min(), value.max(), 0
    for i in range(n):  # NumPy's min and max would take microseconds.
        if isnan(x[i]):
            low = x[i]
            break
        low, high = min(low, x[i]), max(high, x[i])
    least[0], most[0] = low, high
    return 0


cdef int find_finite_range(value, str name, double* least, double* most) except -1:
    find_range(value, least, most)
    if not (isfinite(least[0]) and isfinite(most[0])):
        raise ValueError(f"{name} must be finite")
    return 0


@cython.final
cdef class Domain:
    """The closed range of a parameter, and how an error message describes it."""

    cdef readonly str name
    cdef str requirement
    cdef double low, high

    def __init__(self, str name, double low, double high, str description):
        self.name, self.low, self.high = name, low, high
        self.requirement = f"{name} must be {description}"

    def check(self, value, /):
        """Return ``real(value)``, or raise ValueError if any of it lies outside the range."""
        cdef double least, most
        value = real(value, self.name)
        find_range(value, &least, &most)
        if not (self.low <= least and most <= self.high):
            raise ValueError(f"{self.requirement}; got {most if self.low <= least else least}")
        return value


cdef str one_of(str name, tuple options):
    return f"{name} must be one of {', '.join(map(repr, options))}"


cdef int position_in(tuple options, value) except -2:
    # Or -1 if it is none of them.
    cdef int k
    for k in range(len(options)):
        if options[k] is value:
            return k
    return options.index(value) if isinstance(value, str) and value in options else -1


def check_option(str name, tuple options, value):
    """Return the option that equals the value, or raise ValueError."""
    cdef int position = position_in(options, value)
    if position < 0:
        raise ValueError(f"{one_of(name, options)}; got {value!r}")
    return options[position]


cpdef cnp.ndarray finite_vector(value, str name):
    """Return a new float64 vector of length 1 or more, or raise."""
    cdef double least, most
    vector = real_array(value, name)
    if cnp.PyArray_NDIM(vector) != 1 or not cnp.PyArray_SIZE(vector):
        raise ValueError(f"{name} must be a vector of length >= 1; got shape {vector.shape}")
    find_finite_range(vector, name, &least, &most)
    return vector if type(value) is list else cnp.PyArray_NewCopy(vector, cnp.NPY_CORDER)


def diagonal_root(variances, Py_ssize_t dim, str name):
    """The roots of a float, or of a float64 vector, as `dim` values; and whether any is 0."""
    cdef double least, most
    cdef cnp.npy_intp length = dim
    cdef Py_ssize_t i
    find_finite_range(variances, name, &least, &most)
    if least < 0.0:
        raise ValueError(f"{name} must be >= 0; got {least}")
    root = cnp.PyArray_EMPTY(1, &length, cnp.NPY_DOUBLE, 0)
    cdef double* out = <double*>cnp.PyArray_DATA(root)
    for i in range(dim):
        out[i] = sqrt(least if least == most else (<double*>cnp.PyArray_GETPTR1(variances, i))[0])
    return root, least == 0.0
