"""Turn what users pass into floats and float64 arrays, or refuse it clearly."""

import numbers
import sys
from decimal import Decimal

import numpy as np

cimport numpy as cnp
from cpython.float cimport PyFloat_AS_DOUBLE, PyFloat_CheckExact

cnp.import_array()

cdef enum:
    SHORT_ARRAY = 4096


cdef bint holds_masked(value, masked_arrays, int depth) except -1:
    if isinstance(value, (list, tuple)):
        for item in value:
            if not PyFloat_CheckExact(item) and depth < 64:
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
    kind = array.dtype.kind
    if kind == "O":
        for item in array.flat:
            if not isinstance(item, (numbers.Real, Decimal)):
                raise TypeError(f"{name} must hold real numbers, not {type(item).__name__}")
    elif kind not in "fiub":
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
    if isinstance(value, float) or (isinstance(value, int) and value.bit_length() < 1000):
        return float(value)
    array = real_array(value, name)
    return array if cnp.PyArray_NDIM(array) else float(array)


cdef class Domain:
    """The closed range of a parameter, and how an error message describes it."""

    cdef str name, description
    cdef double low, high

    def __init__(self, str name, double low, double high, str description):
        self.name = name
        self.low = low
        self.high = high
        self.description = description

    def check(self, value, /):
        """Return ``real(value)``, or raise ValueError if any of it lies outside the range."""
        value = real(value, self.name)
        if PyFloat_CheckExact(value):
            self.require(PyFloat_AS_DOUBLE(value))
        elif not self.holds(value) and value.size:
            self.require(value.min())
            self.require(value.max())
        return value

    def contains(self, value, /):
        """Whether all of a float, or of an array from ``real``, lies in the range."""
        if PyFloat_CheckExact(value):
            return self.low <= PyFloat_AS_DOUBLE(value) <= self.high
        if cnp.PyArray_SIZE(value) == 0 or self.holds(value):
            return True
        return bool(self.low <= value.min() and value.max() <= self.high)

    cdef bint holds(self, cnp.ndarray array) noexcept:
        # A quick yes for a short array, on which NumPy's min and max would take microseconds.
        cdef const double* x = <const double*>cnp.PyArray_DATA(array)
        cdef Py_ssize_t i, n = cnp.PyArray_SIZE(array)
        if n > SHORT_ARRAY or not cnp.PyArray_ISONESEGMENT(array):
            return False
        for i in range(n):
            if not self.low <= x[i] <= self.high:
                return False
        return True

    cdef int require(self, double value) except -1:
        if not self.low <= value <= self.high:
            raise ValueError(f"{self.name} must be {self.description}; got {value}")
        return 0


cdef class Choice:
    """The names that an argument may take."""

    cdef str name
    cdef tuple options

    def __init__(self, str name, tuple options):
        self.name, self.options = name, options

    def check(self, value, /):
        """Return the option that equals the value, or raise ValueError."""
        for option in self.options:
            if option is value:
                return option
        if isinstance(value, str) and value in self.options:
            return self.options[self.options.index(value)]
        options = ", ".join(map(repr, self.options))
        raise ValueError(f"{self.name} must be one of {options}; got {value!r}")
