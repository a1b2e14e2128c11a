"""The loop around every function: it takes a selection of points through a curve, block by block.

Each block is read, standardised, evaluated directly or from a table, put back in the user's units
and written. Throughout, `shape` points to the shape that all the points share, or is NULL.
"""

from libc.math cimport INFINITY, NAN, isnan
from libc.stdint cimport uint64_t
from libc.string cimport memset

from ..numerics.lazy_table cimport clear_lazy_table, is_full, request_pieces
from ..numerics.look_up cimport look_up_lazily
from ..vector.elementary cimport exp_extended
from ..vector.extended cimport extended
from ..vector.floats cimport BLOCK
from .base cimport AS_DENSITY, MAX_SHAPES, Points
from .loc_scale cimport Placement, restore_units, standardise
from .operands cimport (
    SAME_UNITS, STANDARD, VARYING_UNITS, listed, packed_result, part_of, place_of, read_one,
    read_selection, write_selection,
)

cdef enum:
    EARLY_WEIGHT = 3  # with EARLY, one point counts as this many

cdef struct Block:
    Points points
    Placement units
    double out[BLOCK]
    double low[BLOCK]  # for a density, the rounding errors of the log densities
    # Buffers for the operands that cannot be read in place.
    double shape[MAX_SHAPES][BLOCK]
    double x[BLOCK]
    double loc[BLOCK]
    double scale[BLOCK]
    double key[BLOCK]


cdef void prepare(
    Curve curve, const Operands* operands, const double* shape, Py_ssize_t count, Block* block
) noexcept nogil:
    # Fill in what is the same for every block of a selection of `count` points.
    cdef double value, loc = operands.loc, scale = operands.scale
    cdef Py_ssize_t i, n = min(count, <Py_ssize_t>BLOCK)
    cdef int k
    block.points.same_shape, block.points.pointwise = shape != NULL, operands.pointwise
    if shape:
        for k in range(curve.shapes):
            block.points.shape[k], value = block.shape[k], shape[k]
            for i in range(n):
                block.shape[k][i] = value
    block.units.same_units = operands.units == SAME_UNITS
    block.units.loc, block.units.scale = block.loc, block.scale
    if operands.units == SAME_UNITS:
        for i in range(n):
            block.loc[i], block.scale[i] = loc, scale if scale > 0.0 else NAN


cdef const double* read(
    const Operands* operands, int k, const Selection* part, double* buffer
) noexcept nogil:
    return read_selection(operands, k, part, buffer)


cdef void load(
    Curve curve, const Operands* operands, const Selection* part, Block* block
) noexcept nogil:
    cdef const double* scale
    cdef Py_ssize_t i
    cdef int k
    block.points.count = part.count
    if not block.points.same_shape:
        for k in range(curve.shapes):
            block.points.shape[k] = read(operands, k, part, block.shape[k])
    block.points.x = read(operands, curve.shapes, part, block.x)
    if operands.units == VARYING_UNITS:
        block.units.loc = read(operands, curve.shapes + 1, part, block.loc)
        scale = read(operands, curve.shapes + 2, part, block.scale)
        for i in range(part.count):
            block.scale[i] = scale[i] if scale[i] > 0.0 else NAN
    if operands.units != STANDARD:
        standardise(curve, &block.points, &block.units)


cdef void finish(
    Curve curve, const Operands* operands, Block* block, double* out, bint has_low
) noexcept nogil:
    # Turn the curve's values in `out` into results.
    cdef bint density = curve.scaling == AS_DENSITY
    cdef Py_ssize_t i
    if density and not has_low:
        memset(block.low, 0, block.points.count * sizeof(double))
    if operands.units != STANDARD:
        restore_units(curve, &block.points, &block.units, out, block.low)
    elif density:
        for i in range(block.points.count):
            out[i] = exp_extended(extended(out[i], block.low[i]))


cdef void store(const Operands* operands, const Selection* part, Block* block) noexcept nogil:
    write_selection(operands, part, block.out)


cdef void evaluate_block(
    Curve curve, const Operands* operands, const Selection* part, Block* block
) noexcept nogil:
    # The block must be loaded.
    cdef bint has_low = curve.evaluate_in_two(&block.points, block.out, block.low)
    finish(curve, operands, block, block.out, has_low)
    store(operands, part, block)


cdef void evaluate_directly(
    Curve curve, const Operands* operands, Selection points, const double* shape
) noexcept nogil:
    cdef Block block
    cdef Selection part
    cdef Py_ssize_t done = 0
    prepare(curve, operands, shape, points.count, &block)
    while done < points.count:
        part = part_of(points, done, BLOCK)
        load(curve, operands, &part, &block)
        evaluate_block(curve, operands, &part, &block)
        done += BLOCK


cdef void survey(
    Curve curve, const Operands* operands, Selection points, const double* shape, LazyTable* table,
    double weight,
) noexcept nogil:
    # Build the pieces that will pay, given that each of these points stands for `weight` points.
    cdef const double* key
    cdef Block block
    cdef Selection part
    cdef Py_ssize_t done = 0
    prepare(curve, operands, shape, points.count, &block)
    while done < points.count and not is_full(table):
        part = part_of(points, done, BLOCK)
        load(curve, operands, &part, &block)
        key = curve.to_keys(&block.points, block.key)
        # If memory runs out, the points are merely evaluated directly.
        request_pieces(table, curve, shape, key, part.count, weight / curve.piece_cost)
        done += BLOCK


cdef Py_ssize_t interpolate_block(
    Curve curve, const Operands* operands, const Selection* part, Block* block,
    const LazyTable* table, const double* key, Py_ssize_t* missed,
) noexcept nogil:
    # Write the results that the table has. Lists the other points in `missed`, and counts them.
    cdef double* in_place = packed_result(operands, part)
    cdef double* out = in_place if in_place else &block.out[0]
    cdef uint64_t gaps = look_up_lazily(table, key, out, part.count)  # a bit for every four points
    cdef Py_ssize_t i, first = 0, count = 0
    curve.from_table(&block.points, out)
    finish(curve, operands, block, out, False)
    while gaps:
        if not gaps & 0xff:
            gaps, first = gaps >> 8, first + 32
            continue
        if gaps & 1:
            for i in range(first, min(first + 4, part.count)):
                if isnan(out[i]):
                    missed[count] = place_of(part, i)
                    # The result may share its memory with an input, which must be left as it is.
                    out[i] = read_one(operands, operands.result, missed[count])
                    count += 1
        gaps, first = gaps >> 1, first + 4
    if not in_place:
        store(operands, part, block)
    return count


cdef int catch_up(
    Curve curve, const Operands* operands, Selection part, Block* block, const double* shape,
    LazyTable* table, double weight,
) noexcept nogil:
    # Finish a block of points that the table missed, after letting them ask for their pieces.
    cdef const double* key = NULL
    cdef Py_ssize_t missed[BLOCK]
    cdef int covered = 0
    load(curve, operands, &part, block)
    if weight == INFINITY and is_full(table):
        clear_lazy_table(table)
    if weight and not is_full(table):
        key = curve.to_keys(&block.points, block.key)
        covered = request_pieces(table, curve, shape, key, part.count, weight / curve.piece_cost)
    if covered > 0:
        part = listed(missed, interpolate_block(curve, operands, &part, block, table, key, missed))
        if not part.count:
            return 0
        load(curve, operands, &part, block)
    evaluate_block(curve, operands, &part, block)
    return min(covered, 0)


cdef int evaluate_by_table(
    Curve curve, const Operands* operands, Selection points, const double* shape, LazyTable* table,
    Growth growth, double early_attempts,
) noexcept nogil:
    # EARLY lasts until the table has made `early_attempts`. Returns -1 if memory ran out, in which
    # case some points were evaluated directly.
    cdef const double* key
    # Missed points wait here, because each would cost far more alone than in a block.
    cdef Py_ssize_t backlog[2 * BLOCK]
    cdef Block block
    cdef Selection part
    cdef Py_ssize_t waiting = 0, done = 0
    cdef double weight
    cdef int status = 0
    prepare(curve, operands, shape, points.count, &block)
    while done < points.count:
        part = part_of(points, done, BLOCK)
        load(curve, operands, &part, &block)
        key = curve.to_keys(&block.points, block.key)
        waiting += interpolate_block(curve, operands, &part, &block, table, key, backlog + waiting)
        done += BLOCK
        while waiting >= (BLOCK if done < points.count else 1):
            part = part_of(listed(backlog, waiting), max(waiting - BLOCK, 0), BLOCK)
            waiting -= part.count
            weight = INFINITY if growth == ALWAYS else 0.0 if growth == NEVER else 1.0
            if growth == EARLY and table.attempts < early_attempts:
                weight = EARLY_WEIGHT
            status |= catch_up(curve, operands, part, &block, shape, table, weight)
    return status
