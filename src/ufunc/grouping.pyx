"""Sorts the points of a ufunc call by shape, and gives a table to each shape that has enough.

NumPy hands the loop a call's arrays in chunks, of a few thousand points when it has to buffer them,
and does not say how many will follow. So the tables last for the whole call and grow with demand.

Within a chunk, equal shapes are found as runs (a shape per row), as a repeating pattern (a shape
per column), or else by hashing. Shapes are compared by their bits, so that NaN equals NaN.
"""

from libc.stdint cimport uint32_t, uint64_t, uint8_t
from libc.stdlib cimport free, malloc
from libc.string cimport memcmp, memset

from ..numerics.lazy_table cimport LazyTable, free_lazy_table, new_lazy_table
from ..vector.floats cimport as_bits
from .base cimport MAX_SHAPES, UNLOCATED, Curve
from .loop cimport EARLY, NEVER, ONCE_PAID, Growth, evaluate_by_table, evaluate_directly, survey
from .operands cimport (
    SAME_UNITS, STANDARD, VARYING_UNITS, Operands, Selection, listed, read_one, spaced,
)

cdef struct Tables:
    # What one call of a ufunc remembers from one chunk of its arrays to the next. It starts as
    # zeros.
    Py_ssize_t seen  # points so far
    void* memory  # allocated once enough points have come for a table to be worth considering


cdef enum:
    PIECES_TO_PAY = 24  # a shape gets a table once its points cost as much as this many pieces
    SURVEY_POINTS = 2048
    MAX_TABLES = 128  # beyond these, the table that has waited longest is dropped
    MIN_RUN = 64  # a shorter run of one shape is left to hashing
    MIN_GROUP = 16  # fewer points of one shape are evaluated directly, in blocks of mixed shapes
    WINDOW = 8192  # points that are hashed together
    HASH_BITS = 9
    OTHERS = MAX_TABLES  # the label of the points that join no group

cdef struct Shape:
    double value[MAX_SHAPES]  # 0 for a parameter that the curve lacks

cdef struct Entry:
    Shape shape
    Py_ssize_t seen  # points of this shape
    Py_ssize_t last_use
    LazyTable* table

cdef struct Memory:
    Entry entry[MAX_TABLES]
    Py_ssize_t entries, uses
    uint8_t label[WINDOW]
    Py_ssize_t order[WINDOW]


cdef void release_tables(Tables* tables) noexcept nogil:
    cdef Memory* memory = <Memory*>tables.memory
    cdef Py_ssize_t k
    if memory:
        for k in range(memory.entries):
            free_lazy_table(memory.entry[k].table)
        free(memory)


cdef Py_ssize_t operand_repeats(
    const Operands* operands, int k, Py_ssize_t start, Py_ssize_t lag, Py_ssize_t most
) noexcept nogil:
    # How many values from `start` on, up to `most`, equal the one that comes `lag` places later.
    cdef Py_ssize_t stretch = 1024, count = 0, step = operands.steps[k]
    cdef Py_ssize_t size = sizeof(float) if operands.single else sizeof(double)
    cdef const char* data = operands.data[k] + start * step
    if step == 0:
        return most
    while stretch >= 32:  # skip long stretches first, then short ones
        while step == size and count + stretch <= most:
            if memcmp(data + count * step, data + (count + lag) * step, stretch * size):
                break
            count += stretch
        stretch //= 32
    while count < most and (
        as_bits(read_one(operands, k, start + count))
        == as_bits(read_one(operands, k, start + count + lag))
    ):
        count += 1
    return count


cdef Py_ssize_t pattern_length(
    Curve curve, const Operands* operands, Py_ssize_t start, Py_ssize_t period, Py_ssize_t n
) noexcept nogil:
    # The number of points from `start` over which the shapes repeat with this period.
    cdef Py_ssize_t count = n - start - period
    cdef int k
    for k in range(curve.shapes):
        count = operand_repeats(operands, k, start, period, count)
    return count + period


cdef Operands make_operands(
    Curve curve, char** data, const Py_ssize_t* steps, Py_ssize_t n, bint single, bint pointwise
) noexcept nogil:
    # For n > 0 points.
    cdef int loc = curve.shapes + 1, scale = curve.shapes + 2
    cdef Operands operands = Operands(data, steps, single, pointwise, loc, STANDARD, 0.0, 1.0)
    if curve.scaling == UNLOCATED:
        return operands
    operands.result = scale + 1
    operands.loc, operands.scale = read_one(&operands, loc, 0), read_one(&operands, scale, 0)
    # A scalar that has passed through NumPy's buffers has lost its zero step, so compare values.
    if n > 1 and (
        operand_repeats(&operands, loc, 0, 1, n - 1) < n - 1
        or operand_repeats(&operands, scale, 0, 1, n - 1) < n - 1
    ):
        operands.units = VARYING_UNITS
    elif operands.loc != 0.0 or operands.scale != 1.0:
        operands.units = SAME_UNITS
    return operands


cdef inline Shape shape_at(Curve curve, const Operands* operands, Py_ssize_t place) noexcept nogil:
    cdef Shape shape
    shape.value[0] = read_one(operands, 0, place) if curve.shapes > 0 else 0.0
    shape.value[1] = read_one(operands, 1, place) if curve.shapes > 1 else 0.0
    return shape


cdef inline bint equal(const Shape* a, const Shape* b) noexcept nogil:
    return as_bits(a.value[0]) == as_bits(b.value[0]) and as_bits(a.value[1]) == as_bits(b.value[1])


cdef Entry* entry_for(Memory* memory, const Shape* shape) noexcept nogil:
    cdef Py_ssize_t k, oldest = 0
    memory.uses += 1
    for k in range(memory.entries):
        if equal(&memory.entry[k].shape, shape):
            memory.entry[k].last_use = memory.uses
            return memory.entry + k
    if memory.entries < MAX_TABLES:
        oldest = memory.entries
        memory.entries += 1
    else:
        for k in range(MAX_TABLES):
            oldest = k if memory.entry[k].last_use < memory.entry[oldest].last_use else oldest
        free_lazy_table(memory.entry[oldest].table)
    cdef Entry* entry = memory.entry + oldest
    entry.shape = shape[0]
    entry.seen, entry.last_use, entry.table = 0, memory.uses, NULL
    return entry


cdef void evaluate_group(
    Curve curve, const Operands* operands, Selection points, Memory* memory
) noexcept nogil:
    # The points share one shape.
    cdef Shape shape = shape_at(curve, operands, points.index[0] if points.index else points.start)
    cdef Entry* entry = entry_for(memory, &shape)
    cdef Selection sample = points
    cdef Py_ssize_t spacing = 1
    cdef Growth growth = EARLY
    entry.seen += points.count
    if not entry.table and entry.seen >= PIECES_TO_PAY * curve.piece_cost:
        entry.table = new_lazy_table() if curve.can_tabulate(shape.value) else NULL
        if entry.table:
            if not points.index:
                spacing = (points.count // SURVEY_POINTS) | 1  # odd, to miss periods of two
                sample = spaced(points.start, spacing * points.spacing, points.count // spacing)
            survey(curve, operands, sample, shape.value, entry.table, spacing)
            # A sparse survey overlooks some pieces that pay. A dense one has counted these points.
            growth = ONCE_PAID if spacing > 8 else NEVER
    if entry.table:
        # Pieces built early may be wasted, so they get at most half of what direct values cost.
        evaluate_by_table(
            curve, operands, points, shape.value, entry.table, growth,
            0.5 * entry.seen / curve.piece_cost,
        )
    else:
        evaluate_directly(curve, operands, points, shape.value)


cdef Py_ssize_t label_shapes(
    Curve curve, const Operands* operands, Py_ssize_t start, Py_ssize_t count, uint8_t* label
) noexcept nogil:
    # Number the first MAX_TABLES distinct shapes, and label each point. Returns how many shapes
    # were numbered, or 0 as soon as it is clear that hardly any shape repeats.
    cdef Shape known[MAX_TABLES]
    cdef uint8_t bucket[1 << HASH_BITS]
    cdef Shape shape
    cdef uint64_t mixed
    cdef uint32_t place
    cdef Py_ssize_t i, distinct = 0
    memset(bucket, OTHERS, sizeof(bucket))
    for i in range(count):
        shape = shape_at(curve, operands, start + i)
        mixed = as_bits(shape.value[0]) + (as_bits(shape.value[1]) >> 7)
        place = (mixed * 0x9e3779b97f4a7c15ULL) >> (64 - HASH_BITS)
        while bucket[place] != OTHERS and not equal(known + bucket[place], &shape):
            place = (place + 1) & ((1 << HASH_BITS) - 1)
        if bucket[place] == OTHERS and distinct < MAX_TABLES:
            if distinct == i == MAX_TABLES // 2:
                return 0
            known[distinct], bucket[place] = shape, distinct
            distinct += 1
        label[i] = bucket[place]
    return distinct


cdef void evaluate_window(
    Curve curve, const Operands* operands, Py_ssize_t start, Py_ssize_t count, Memory* memory
) noexcept nogil:
    # Shapes in no particular order: list the points of each by a counting sort.
    cdef Py_ssize_t size[OTHERS + 1]
    cdef Py_ssize_t end[OTHERS + 1]
    cdef uint8_t group[OTHERS + 1]
    cdef Py_ssize_t i, k, grouped = 0
    cdef Py_ssize_t distinct = label_shapes(curve, operands, start, count, memory.label)
    memset(size, 0, sizeof(size))
    if distinct:
        for i in range(count):
            size[memory.label[i]] += 1
    for k in range(distinct):
        group[k], end[k] = k if size[k] >= MIN_GROUP else <Py_ssize_t>OTHERS, grouped
        grouped += size[k] if size[k] >= MIN_GROUP else 0
    if not grouped:
        evaluate_directly(curve, operands, spaced(start, 1, count), NULL)
        return
    group[<int>OTHERS], end[<int>OTHERS] = OTHERS, grouped
    for i in range(count):
        k = group[memory.label[i]]
        memory.order[end[k]] = start + i
        end[k] += 1
    for k in range(distinct):
        if group[k] != OTHERS:
            evaluate_group(
                curve, operands, listed(memory.order + end[k] - size[k], size[k]), memory
            )
    evaluate_directly(curve, operands, listed(memory.order + grouped, count - grouped), NULL)


cdef Py_ssize_t evaluate_columns(
    Curve curve, const Operands* operands, Py_ssize_t start, Py_ssize_t n, Memory* memory
) noexcept nogil:
    # If the shapes from `start` repeat in a long enough pattern, evaluate it column by column.
    # Returns the number of points done.
    cdef Shape shape, first = shape_at(curve, operands, start)
    cdef Py_ssize_t period, length, column, rows
    for period in range(2, min((n - start) // MIN_GROUP, <Py_ssize_t>MAX_TABLES) + 1):
        shape = shape_at(curve, operands, start + period)
        if not equal(&shape, &first):
            continue
        length = pattern_length(curve, operands, start, period, n)
        if length >= min(n - start, <Py_ssize_t>WINDOW):
            for column in range(period):
                rows = (length - column + period - 1) // period
                evaluate_group(curve, operands, spaced(start + column, period, rows), memory)
            return length
    return 0


cdef void evaluate_groups(
    Curve curve, const Operands* operands, Py_ssize_t n, Memory* memory
) noexcept nogil:
    cdef Py_ssize_t count, start = 0
    while start < n:
        count = pattern_length(curve, operands, start, 1, n)
        # A chunk may begin or end with the short remainder of a long run.
        if (
            count >= MIN_RUN or start + count == n
            or pattern_length(curve, operands, start + count, 1, n) >= MIN_RUN
        ):
            evaluate_group(curve, operands, spaced(start, 1, count), memory)
        else:
            count = evaluate_columns(curve, operands, start, n, memory)
            if not count:
                count = min(n - start, <Py_ssize_t>WINDOW)
                evaluate_window(curve, operands, start, count, memory)
        start += count


cdef void evaluate_chunk(
    Curve curve, const Operands* operands, Py_ssize_t n, Tables* tables
) noexcept nogil:
    # For n > 0. The points are taken in any order.
    cdef Shape shape
    tables.seen += n
    if not tables.memory and 0.0 < PIECES_TO_PAY * curve.piece_cost <= tables.seen:
        tables.memory = malloc(sizeof(Memory))
        if tables.memory:
            (<Memory*>tables.memory).entries = (<Memory*>tables.memory).uses = 0
    if tables.memory:
        evaluate_groups(curve, operands, n, <Memory*>tables.memory)
    elif n == 1 or pattern_length(curve, operands, 0, 1, n) == n:
        shape = shape_at(curve, operands, 0)
        evaluate_directly(curve, operands, spaced(0, 1, n), shape.value)
    else:
        evaluate_directly(curve, operands, spaced(0, 1, n), NULL)
