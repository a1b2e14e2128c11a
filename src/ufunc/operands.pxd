# The arrays of one pass of the loop, and how to read and write a selection of their points.

from ..numerics.strided cimport read_run, write_run

cdef enum Units:
    STANDARD  # loc is 0 and scale is 1 throughout, or the function has neither
    SAME_UNITS
    VARYING_UNITS

cdef struct Operands:
    # In order: the shapes, the argument, loc and scale if the curve takes them, and the result.
    char** data
    const Py_ssize_t* steps  # in bytes
    bint single  # all are float32
    bint pointwise  # see `Points`
    int result  # the position of the result
    Units units
    double loc, scale  # for SAME_UNITS

cdef struct Selection:
    # Points start, start + spacing, ..., or else those that `index` lists.
    Py_ssize_t count, start, spacing
    const Py_ssize_t* index


cdef inline Selection spaced(Py_ssize_t start, Py_ssize_t spacing, Py_ssize_t count) noexcept nogil:
    return Selection(count, start, spacing, NULL)


cdef inline Selection listed(const Py_ssize_t* index, Py_ssize_t count) noexcept nogil:
    return Selection(count, 0, 1, index)


cdef inline Selection part_of(Selection whole, Py_ssize_t first, Py_ssize_t most) noexcept nogil:
    cdef Py_ssize_t count = min(whole.count - first, most)
    if whole.index:
        return listed(whole.index + first, count)
    return spaced(whole.start + first * whole.spacing, whole.spacing, count)


cdef inline Py_ssize_t place_of(const Selection* selection, Py_ssize_t i) noexcept nogil:
    return selection.index[i] if selection.index else selection.start + i * selection.spacing


cdef inline double read_one(const Operands* operands, int k, Py_ssize_t place) noexcept nogil:
    cdef const char* address = operands.data[k] + place * operands.steps[k]
    return (<const float*>address)[0] if operands.single else (<const double*>address)[0]


cdef inline const double* read_selection(
    const Operands* operands, int k, const Selection* selection, double* buffer
) noexcept nogil:
    # Returns the operand itself where it is packed float64, and otherwise the filled buffer.
    cdef const char* data = operands.data[k] + selection.start * operands.steps[k]
    cdef const Py_ssize_t* index = selection.index
    cdef Py_ssize_t i, step = operands.steps[k] * selection.spacing
    if index and operands.single:
        for i in range(selection.count):
            buffer[i] = (<const float*>(data + index[i] * step))[0]
    elif index:
        for i in range(selection.count):
            buffer[i] = (<const double*>(data + index[i] * step))[0]
    elif not operands.single and (step == sizeof(double) or selection.count == 1):
        return <const double*>data
    else:
        read_run(data, step, operands.single, buffer, selection.count)
    return buffer


cdef inline double* packed_result(
    const Operands* operands, const Selection* selection
) noexcept nogil:
    # Where the results of the selection go, if they are packed float64 that overwrite no input;
    # otherwise NULL. An input is either the result itself, or apart from it.
    cdef char* data = operands.data[operands.result]
    cdef int k
    if selection.index or selection.spacing != 1 or operands.single:
        return NULL
    for k in range(operands.result):
        if operands.data[k] == data:
            return NULL
    if operands.steps[operands.result] != sizeof(double):
        return NULL
    return <double*>data + selection.start


cdef inline void write_selection(
    const Operands* operands, const Selection* selection, const double* values
) noexcept nogil:
    cdef char* data = operands.data[operands.result]
    cdef const Py_ssize_t* index = selection.index
    cdef Py_ssize_t i, step = operands.steps[operands.result], n = selection.count
    if index and operands.single:
        for i in range(n):
            (<float*>(data + index[i] * step))[0] = <float>values[i]
    elif index:
        for i in range(n):
            (<double*>(data + index[i] * step))[0] = values[i]
    else:
        data += selection.start * step
        write_run(data, step * selection.spacing, operands.single, values, n)
