# Random access, in C order, to an array of any strides that is broadcast to a shape.

from libc.string cimport memcpy

cdef enum:
    MAX_AXES = 64  # NumPy's limit

cdef struct Strided:
    char* data
    int axes  # innermost first
    Py_ssize_t length[MAX_AXES]
    Py_ssize_t stride[MAX_AXES]


cdef inline void add_outer_axis(Strided* view, Py_ssize_t length, Py_ssize_t stride) noexcept nogil:
    cdef int last = view.axes - 1
    if length == 1 and last >= 0:
        return
    if last >= 0 and view.length[last] == 1:
        view.length[last], view.stride[last] = length, stride
    elif last >= 0 and stride == view.stride[last] * view.length[last]:
        view.length[last] *= length
    else:
        view.length[view.axes], view.stride[view.axes] = length, stride
        view.axes += 1


cdef inline char* locate(const Strided* view, Py_ssize_t index, Py_ssize_t* run) noexcept nogil:
    # The address of an element. `run` is cut to those that follow it along the innermost axis.
    cdef char* address = view.data
    cdef int axis
    if view.axes == 1:
        return address + index * view.stride[0]
    run[0] = min(run[0], view.length[0] - index % view.length[0])
    for axis in range(view.axes):
        address += index % view.length[axis] * view.stride[axis]
        index //= view.length[axis]
    return address


cdef inline void read_run(
    const char* data, Py_ssize_t stride, bint single, double* values, Py_ssize_t count
) noexcept nogil:
    cdef Py_ssize_t i
    if single:
        for i in range(count):
            values[i] = (<const float*>(data + i * stride))[0]
    elif stride == sizeof(double):
        memcpy(values, data, count * sizeof(double))
    else:
        for i in range(count):
            values[i] = (<const double*>(data + i * stride))[0]


cdef inline void write_run(
    char* data, Py_ssize_t stride, bint single, const double* values, Py_ssize_t count
) noexcept nogil:
    cdef Py_ssize_t i
    if single and stride == sizeof(float):
        for i in range(count):
            (<float*>data)[i] = <float>values[i]
    elif single:
        for i in range(count):
            (<float*>(data + i * stride))[0] = <float>values[i]
    elif stride == sizeof(double):
        memcpy(data, values, count * sizeof(double))
    else:
        for i in range(count):
            (<double*>(data + i * stride))[0] = values[i]


cdef inline Py_ssize_t period_of(const Strided* view) noexcept nogil:
    # After how many values they repeat, as with a parameter for each column; 0 if they do not.
    cdef Py_ssize_t axis, period = 1
    for axis in range(view.axes - 1):
        period *= view.length[axis]
    return period if view.stride[view.axes - 1] == 0 else 0


cdef inline void repeat_start(
    void* items, Py_ssize_t size, Py_ssize_t done, Py_ssize_t count
) noexcept nogil:
    # Repeat the first `done` of `count` items of this size until all are filled.
    while done < count:
        memcpy(<char*>items + size * done, items, size * min(done, count - done))
        done *= 2


cdef inline void gather(
    const Strided* view, Py_ssize_t start, double* values, Py_ssize_t count
) noexcept nogil:
    # The innermost axis may be as short as 2, so runs are counted off without a division each.
    cdef Py_ssize_t position[MAX_AXES]
    cdef Py_ssize_t axis, run, done = 0, distinct = min(count, period_of(view) or count)
    cdef const char* address = view.data
    cdef int last = view.axes - 1
    for axis in range(last):
        position[axis], start = start % view.length[axis], start // view.length[axis]
        address += position[axis] * view.stride[axis]
    position[last] = start
    address += start * view.stride[last]
    while done < distinct:
        run = min(distinct - done, view.length[0] - position[0])
        read_run(address, view.stride[0], False, values + done, run)
        done += run
        address -= position[0] * view.stride[0]
        position[0] = 0
        if done < distinct:
            for axis in range(1, view.axes):
                position[axis] += 1
                if position[axis] < view.length[axis]:
                    address += view.stride[axis]
                    break
                address -= (view.length[axis] - 1) * view.stride[axis]
                position[axis] = 0
    repeat_start(values, sizeof(double), done, count)


cdef inline void scatter(
    const Strided* view, Py_ssize_t start, bint single, const double* values, Py_ssize_t count
) noexcept nogil:
    cdef Py_ssize_t run, done = 0
    cdef char* address
    while done < count:
        run = count - done
        address = locate(view, start + done, &run)
        write_run(address, view.stride[0], single, values + done, run)
        done += run
