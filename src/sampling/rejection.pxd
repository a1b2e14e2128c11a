# Bookkeeping for rejection in blocks: vector loops write a candidate for every open place, with
# NaN for a rejected one, and the places that stay open are tried again.

from libc.math cimport isnan


cdef inline Py_ssize_t open_places(
    const double* values, Py_ssize_t count, Py_ssize_t* place
) noexcept nogil:
    # List where `values` is NaN, without a branch that would be mispredicted.
    cdef Py_ssize_t i, found = 0
    for i in range(count):
        place[found] = i
        found += isnan(values[i]) != 0
    return found


cdef inline Py_ssize_t settle(
    const double* candidates, Py_ssize_t count, Py_ssize_t* place, double* out
) noexcept nogil:
    # Put each candidate in its place, and keep the places of the rejected ones.
    cdef Py_ssize_t i, found = 0
    for i in range(count):
        out[place[i]] = candidates[i]
        place[found] = place[i]
        found += isnan(candidates[i]) != 0
    return found
