# build: per level
"""Functions of shape parameters and one argument, and the ufunc loop that serves them all.

Where one shape meets many arguments, the loop tabulates the octaves that the arguments crowd into.
"""

cimport cython
cimport numpy as cnp
from libc.math cimport INFINITY, NAN, fabs, isfinite
from libc.stdint cimport uint16_t
from libc.string cimport memcpy, memset

from ..numerics.piecewise cimport (
    NODES, OCTAVES, Table, cover, free_table, look_up, new_table, octave_of,
)
from ..numerics.strided cimport read_run, write_run
from ..vector.elementary cimport log
from ..vector.floats cimport BLOCK, EPSILON


cdef extern from "vector/status.h" nogil:
    unsigned save_flags()
    void restore_flags(unsigned saved)

cnp.import_array()
cnp.import_ufunc()

cdef enum:
    SURVEY_POINTS = 2048
    PIECES_TO_PAY = 24  # an array is tabulated once it costs as much as this many pieces


cdef class Curve(Tabulable):
    """Subclasses define ``evaluate``; by default a table is keyed by the argument itself."""

    cdef void evaluate(self, const Points* points, double* out) noexcept nogil:
        pass

    cdef bint can_tabulate(self, const double* shape) noexcept nogil:
        return False

    cdef void to_keys(self, const Points* points, double* key) noexcept nogil:
        cdef Py_ssize_t i
        for i in range(points.count):
            key[i] = points.x[i]

    cdef void from_table(self, const Points* points, double* out) noexcept nogil:
        # Turn tabulated values into results, in place. NaN must stay NaN.
        pass

    cdef void adjust_loc(
        self, const Points* points, const double* scale, double* loc
    ) noexcept nogil:
        # For a law whose location depends on its scale.
        pass

    cdef void sample(self, const double* shape, Samples* samples) noexcept nogil:
        self.sample_at(shape, samples.key, samples)

    cdef void sample_at(
        self, const double* shape, const double* x, Samples* samples
    ) noexcept nogil:
        # Sample `evaluate`, to a few rounding errors in the value and in the argument.
        cdef double shapes[MAX_SHAPES][NODES]
        cdef double value[NODES]
        cdef double size, allowance = INFINITY
        cdef Points points
        cdef Py_ssize_t j, k
        for k in range(self.shapes):
            points.shape[k] = shapes[k]
            for j in range(NODES):
                shapes[k][j] = shape[k]
        points.count, points.same_shape, points.x = NODES, True, x
        self.evaluate(&points, value)
        samples.base = value[0]
        for j in range(NODES):
            samples.rise[j] = value[j] - value[0]
        for j in range(1, NODES):
            size = 2.0 * fabs(value[j]) + fabs((value[j] - value[j - 1]) / (x[j] - x[j - 1]) * x[j])
            if isfinite(size):
                allowance = min(allowance, size)
        # Next to the subnormal range a polynomial loses digits.
        samples.tolerance = -1.0 if 0.0 < allowance < 1e-280 else 2.0 * EPSILON * allowance


@cython.internal
cdef class Loop:
    """What one ufunc needs to keep alive."""

    cdef Curve curve
    cdef bint located  # loc and scale follow the argument
    cdef bytes name, doc
    cdef cnp.PyUFuncGenericFunction functions[2]
    cdef void* data[2]
    cdef char types[2 * (MAX_SHAPES + 4)]


cdef struct Call:
    char** data
    const cnp.npy_intp* steps
    bint single
    Points points
    double shape[MAX_SHAPES][BLOCK]
    double x[BLOCK]
    double loc[BLOCK]
    double scale[BLOCK]
    bint standard  # loc is 0 and scale is 1 throughout


cdef void read(
    Call* call, int operand, Py_ssize_t start, Py_ssize_t spacing, double* values, Py_ssize_t count
) noexcept nogil:
    cdef Py_ssize_t step = call.steps[operand]
    read_run(call.data[operand] + start * step, spacing * step, call.single, values, count)


cdef bint is_constant(Call* call, int operand, Py_ssize_t count, double* value) noexcept nogil:
    # A scalar that passed through NumPy's buffers has lost its zero stride, so compare values.
    cdef double other
    cdef Py_ssize_t i
    read(call, operand, 0, 1, value, 1)
    for i in range(1, count if call.steps[operand] else 0):
        read(call, operand, i, 1, &other, 1)
        if other != value[0]:
            return False
    return True


cdef void load(
    Curve curve, Call* call, Py_ssize_t start, Py_ssize_t spacing, Py_ssize_t count
) noexcept nogil:
    # Read a block of the operands, and standardise the argument.
    cdef Py_ssize_t i
    cdef int k
    call.points.count = count
    for k in range(0 if call.points.same_shape else curve.shapes):
        read(call, k, start, spacing, call.shape[k], count)
    read(call, curve.shapes, start, spacing, call.x, count)
    if call.standard:
        return
    read(call, curve.shapes + 1, start, spacing, call.loc, count)
    read(call, curve.shapes + 2, start, spacing, call.scale, count)
    for i in range(count):
        call.scale[i] = call.scale[i] if call.scale[i] > 0.0 else NAN
    curve.adjust_loc(&call.points, call.scale, call.loc)
    if curve.quantity < PPF:
        for i in range(count):
            call.x[i] = (call.x[i] - call.loc[i]) / call.scale[i]


cdef void restore_units(Quantity quantity, Call* call, double* out) noexcept nogil:
    cdef Py_ssize_t i, n = call.points.count
    if quantity == PDF:
        for i in range(n):
            out[i] /= call.scale[i]
    elif quantity == LOGPDF:
        for i in range(n):
            out[i] -= log(call.scale[i])
    elif quantity >= PPF:
        for i in range(n):
            out[i] = out[i] * call.scale[i] + call.loc[i]


cdef Table* tabulate(Curve curve, Call* call, const double* shape, Py_ssize_t n) noexcept nogil:
    # Survey the arguments, and cover each octave that holds enough of them to pay for it.
    cdef uint16_t hits[OCTAVES]
    cdef double key[BLOCK]
    cdef Py_ssize_t spacing = (n // SURVEY_POINTS) | 1  # odd, to miss periods of two
    cdef Py_ssize_t i, octave, surveyed = n // spacing, done = 0
    cdef double pieces
    cdef int depth
    cdef Table* table = new_table()
    if not table:
        return NULL
    memset(hits, 0, sizeof(hits))
    while done < surveyed:
        load(curve, call, done * spacing, spacing, min(surveyed - done, <Py_ssize_t>BLOCK))
        curve.to_keys(&call.points, key)
        for i in range(call.points.count):
            hits[octave_of(key[i])] += 1
        done += call.points.count
    for octave in range(OCTAVES):
        if not hits[octave] or not 0 < octave % 2048 < 2046:
            continue
        pieces = hits[octave] * spacing / curve.piece_cost
        if pieces >= 1 << curve.min_depth:
            depth = 0
            while pieces >= 2 << depth and depth < 16:
                depth += 1
            cover(table, curve, shape, octave, depth)  # if memory runs out, it stays uncovered
    return table


cdef struct Backlog:
    # Points that the table does not cover. Alone, each would cost far more than in a block.
    Py_ssize_t count
    Py_ssize_t index[2 * BLOCK]
    double x[2 * BLOCK]
    double loc[2 * BLOCK]
    double scale[2 * BLOCK]


cdef void interpolate(
    Curve curve, Table* table, Call* call, Py_ssize_t start, Backlog* backlog, double* out
) noexcept nogil:
    cdef double key[BLOCK]
    cdef Py_ssize_t i, k
    curve.to_keys(&call.points, key)
    cdef bint missed = look_up(table, key, out, call.points.count)
    curve.from_table(&call.points, out)
    for i in range(call.points.count if missed else 0):
        if out[i] != out[i]:
            k = backlog.count
            backlog.index[k], backlog.x[k] = start + i, call.x[i]
            if not call.standard:
                backlog.loc[k], backlog.scale[k] = call.loc[i], call.scale[i]
            backlog.count += 1


cdef void catch_up(Curve curve, Call* call, Backlog* backlog, int result) noexcept nogil:
    # Evaluate the last block of the backlog, and write each result to its place.
    cdef double out[BLOCK]
    cdef Py_ssize_t count = min(backlog.count, <Py_ssize_t>BLOCK), step = call.steps[result]
    cdef Py_ssize_t i, place
    backlog.count -= count
    call.points.count = count
    memcpy(call.x, backlog.x + backlog.count, count * sizeof(double))
    curve.evaluate(&call.points, out)
    if not call.standard:
        memcpy(call.loc, backlog.loc + backlog.count, count * sizeof(double))
        memcpy(call.scale, backlog.scale + backlog.count, count * sizeof(double))
        restore_units(curve.quantity, call, out)
    for i in range(count):
        place = backlog.index[backlog.count + i]
        write_run(call.data[result] + place * step, step, call.single, out + i, 1)


cdef void run(Loop loop, Call* call, Py_ssize_t n) noexcept nogil:
    cdef double shape[MAX_SHAPES]
    cdef double out[BLOCK]
    cdef double loc, scale
    cdef int k, shapes = loop.curve.shapes, result = shapes + (3 if loop.located else 1)
    cdef Py_ssize_t i, start = 0, step = call.steps[result], block = BLOCK
    cdef Table* table = NULL
    cdef Backlog backlog
    backlog.count = 0
    if step == 0 or call.data[result] == call.data[0] + step:
        block = 1  # reduce and accumulate feed each result into the next
    call.points.x = call.x
    call.points.same_shape = block > 1 or n == 1
    for k in range(shapes):
        call.points.shape[k] = call.shape[k]
        call.points.same_shape &= is_constant(call, k, n, &shape[k])
        for i in range(min(n, block)):
            call.shape[k][i] = shape[k]
    call.standard = not loop.located or (
        is_constant(call, shapes + 1, n, &loc) and loc == 0.0
        and is_constant(call, shapes + 2, n, &scale) and scale == 1.0
    )
    if call.points.same_shape and 0.0 < PIECES_TO_PAY * loop.curve.piece_cost <= n:
        if loop.curve.can_tabulate(shape):
            table = tabulate(loop.curve, call, shape, n)
    while start < n:
        load(loop.curve, call, start, 1, min(n - start, block))
        if table:
            interpolate(loop.curve, table, call, start, &backlog, out)
        else:
            loop.curve.evaluate(&call.points, out)
        if not call.standard:
            restore_units(loop.curve.quantity, call, out)
        write_run(call.data[result] + start * step, step, call.single, out, call.points.count)
        start += call.points.count
        while backlog.count >= (BLOCK if start < n else 1):
            catch_up(loop.curve, call, &backlog, result)
    free_table(table)


cdef inline void run_quietly(
    char** data, const cnp.npy_intp* length, const cnp.npy_intp* steps, void* loop, bint single
) noexcept nogil:
    # Branch-free code raises flags in lanes whose results it discards; NumPy must not see them.
    cdef unsigned flags = save_flags()
    cdef Call call
    call.data, call.steps, call.single = data, steps, single
    if length[0]:
        run(<Loop>loop, &call, length[0])
    restore_flags(flags)


cdef void float_loop(
    char** data, const cnp.npy_intp* length, const cnp.npy_intp* steps, void* loop
) noexcept nogil:
    run_quietly(data, length, steps, loop, True)


cdef void double_loop(
    char** data, const cnp.npy_intp* length, const cnp.npy_intp* steps, void* loop
) noexcept nogil:
    run_quietly(data, length, steps, loop, False)


cdef list loops = []


cdef object make_ufunc(Curve curve, bytes name, bytes doc, bint located):
    # The inputs are (*shapes, x), or (*shapes, x, loc, scale) in float64 alone if `located`.
    cdef Loop loop = Loop()
    cdef int k, first = 1 if located else 0
    cdef int inputs = min(curve.shapes, <int>MAX_SHAPES) + (3 if located else 1)
    loops.append(loop)
    loop.curve, loop.name, loop.doc, loop.located = curve, name, doc, located
    loop.functions[0] = <cnp.PyUFuncGenericFunction>float_loop
    loop.functions[1] = <cnp.PyUFuncGenericFunction>double_loop
    loop.data[0] = loop.data[1] = <void*>loop
    for k in range(inputs + 1):
        loop.types[k] = cnp.NPY_FLOAT
        loop.types[inputs + 1 + k] = cnp.NPY_DOUBLE
    return cnp.PyUFunc_FromFuncAndData(
        loop.functions + first, loop.data + first, loop.types + first * (inputs + 1), 2 - first,
        inputs, 1, cnp.PyUFunc_None, name, doc, 0,
    )


cdef dict make_family(make_curve):
    # The located ufuncs of a law by name, given a function from a Quantity to its Curve.
    names = ["pdf", "logpdf", "cdf", "sf", "logcdf", "logsf", "ppf", "isf"]
    return {
        name: make_ufunc(make_curve(quantity), name.encode(), b"", True)
        for quantity, name in enumerate(names)
    }
