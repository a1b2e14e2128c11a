# build: per level
"""The loop around every function: it reads the operands, and applies loc and scale.

Where one shape meets many arguments, the loop tabulates the octaves that the arguments crowd into.
"""

from libc.math cimport NAN
from libc.stdint cimport uint16_t
from libc.string cimport memcpy, memset

from ..numerics.piecewise cimport OCTAVES, Table, cover, free_table, look_up, new_table, octave_of
from ..numerics.strided cimport read_run, write_run
from ..vector.elementary cimport log
from ..vector.floats cimport BLOCK
from .base cimport LOGPDF, MAX_SHAPES, PDF, PPF, Points, Quantity


cdef extern from "vector/status.h" nogil:
    unsigned save_flags()
    void restore_flags(unsigned saved)

cdef enum:
    SURVEY_POINTS = 2048
    PIECES_TO_PAY = 24  # an array is tabulated once it costs as much as this many pieces


cdef struct Call:
    char** data
    const Py_ssize_t* steps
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
    cdef double rate[BLOCK]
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
    if curve.drift_rates(&call.points, rate):
        for i in range(count):
            if rate[i] != 0.0:
                call.loc[i] += call.scale[i] * (rate[i] * log(call.scale[i]))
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


cdef void run(Curve curve, bint located, Call* call, Py_ssize_t n) noexcept nogil:
    cdef double shape[MAX_SHAPES]
    cdef double out[BLOCK]
    cdef double loc, scale
    cdef int k, shapes = curve.shapes, result = shapes + (3 if located else 1)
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
    call.standard = not located or (
        is_constant(call, shapes + 1, n, &loc) and loc == 0.0
        and is_constant(call, shapes + 2, n, &scale) and scale == 1.0
    )
    if call.points.same_shape and 0.0 < PIECES_TO_PAY * curve.piece_cost <= n:
        if curve.can_tabulate(shape):
            table = tabulate(curve, call, shape, n)
    while start < n:
        load(curve, call, start, 1, min(n - start, block))
        if table:
            interpolate(curve, table, call, start, &backlog, out)
        else:
            curve.evaluate(&call.points, out)
        if not call.standard:
            restore_units(curve.quantity, call, out)
        write_run(call.data[result] + start * step, step, call.single, out, call.points.count)
        start += call.points.count
        while backlog.count >= (BLOCK if start < n else 1):
            catch_up(curve, call, &backlog, result)
    free_table(table)


cdef void run_curve(
    Curve curve, bint located, char** data, const Py_ssize_t* steps, bint single, Py_ssize_t n
) noexcept nogil:
    # Branch-free code raises flags in lanes whose results it discards; NumPy must not see them.
    cdef unsigned flags = save_flags()
    cdef Call call
    call.data, call.steps, call.single = data, steps, single
    if n:
        run(curve, located, &call, n)
    restore_flags(flags)
