"""Piecewise polynomials indexed by the sign, exponent and leading bits of a key.

An octave is the range of keys that share a sign and an exponent. It is halved until a polynomial
meets the tolerance on each piece.

Pieces shrink towards zero as the keys do, so a table keeps its relative accuracy into any tail.
A look-up gives NaN wherever the table does not reach its tolerance; callers then compute directly.
"""

from libc.math cimport NAN, fabs, isfinite
from libc.stdint cimport uint64_t, uintptr_t
from libc.stdlib cimport calloc, free, malloc
from libc.string cimport memcpy

from ..vector.floats cimport as_double, power_of_two

# Chebyshev-Lobatto points of [0, 1] in 1024ths, so that every node's key is exact.
cdef double[NODES] NODE = [0, 17, 69, 150, 256, 379, 512, 645, 768, 874, 955, 1007, 1024]
cdef Py_ssize_t node
for node in range(NODES):
    NODE[node] /= 1024.0


cdef class Tabulable:
    """A function of a key, for given shape parameters, that can supply the nodes of a piece."""

    cdef void sample(self, const double* shape, Samples* samples) noexcept nogil:
        samples.base = NAN


cdef int move_pieces(
    void** memory, Piece** pieces, Py_ssize_t count, Py_ssize_t capacity
) noexcept nogil:
    # Move `count` pieces to new memory with room for `capacity`, on cache-line boundaries.
    # Returns -1, and changes nothing, if memory runs out.
    cdef void* new_memory = malloc((capacity + 1) * sizeof(Piece))
    if not new_memory:
        return -1
    cdef Piece* new_pieces = <Piece*>((<uintptr_t>new_memory + 63) & ~(<uintptr_t>63))
    if count:
        memcpy(new_pieces, pieces[0], count * sizeof(Piece))
    free(memory[0])
    memory[0], pieces[0] = new_memory, new_pieces
    return 0


cdef int reserve(Table* table, Py_ssize_t extra) noexcept nogil:
    cdef Py_ssize_t capacity = 2 * table.count + extra + 127
    if table.count + extra > table.capacity:
        if move_pieces(&table.memory, &table.pieces, table.count, capacity) < 0:
            return -1
        table.capacity = capacity
    return 0


cdef void mark_uncovered(Piece* piece) noexcept nogil:
    cdef Py_ssize_t k
    piece.base = NAN
    for k in range(DEGREE):
        piece.slope[k] = 0.0


cdef Table* new_table() noexcept nogil:
    cdef Table* table = <Table*>calloc(1, sizeof(Table))
    if not table or reserve(table, 1) < 0:
        free(table)
        return NULL
    mark_uncovered(table.pieces)
    table.count = 1
    return table


cdef void free_table(Table* table) noexcept nogil:
    if table:
        free(table.memory)
        free(table)


cdef double interpolate(const Samples* samples, Piece* piece) noexcept nogil:
    # Bjorck and Pereyra's solution of the Vandermonde system. Returns an estimate of the error.
    cdef double c[NODES]
    cdef double previous[NODES]
    cdef Py_ssize_t j, k
    memcpy(c, samples.rise, sizeof(c))
    for k in range(1, NODES):
        memcpy(previous, c, sizeof(c))
        for j in range(k, NODES):
            c[j] = (previous[j] - previous[j - 1]) / (NODE[j] - NODE[j - k])
    for k in reversed(range(1, DEGREE)):
        for j in range(k, DEGREE):
            c[j] -= NODE[k] * c[j + 1]
    piece.base = samples.base
    memcpy(piece.slope, c + 1, sizeof(piece.slope))
    # The last two Chebyshev coefficients; either alone can vanish by symmetry.
    return (fabs(c[DEGREE]) + 0.25 * fabs(c[DEGREE - 1] + 6.0 * c[DEGREE])) * power_of_two(-23.0)


cdef void subdivide(const Piece* whole, Piece* parts, Py_ssize_t count) noexcept nogil:
    # Re-expand a polynomial about the start of each of `count` equal parts.
    cdef double c[NODES]
    cdef double start, factor
    cdef Py_ssize_t part, j, k
    for part in range(count):
        start = part / <double>count
        c[0] = 0.0
        memcpy(c + 1, whole.slope, sizeof(whole.slope))
        if part:
            for k in range(DEGREE):
                for j in reversed(range(k, DEGREE)):
                    c[j] += start * c[j + 1]
        parts[part].base = whole.base + c[0]
        factor = 1.0
        for k in range(DEGREE):
            factor /= count
            parts[part].slope[k] = c[k + 1] * factor


cdef PieceFit fit_piece(
    Tabulable function, const double* shape, double start, double width, Piece* piece
) noexcept nogil:
    # Interpolate the function from `start` to `start + width`, and judge the result.
    cdef Samples samples
    cdef Py_ssize_t j
    for j in range(NODES):
        samples.key[j] = start + width * NODE[j]
    function.sample(shape, &samples)
    if interpolate(&samples, piece) <= samples.tolerance and isfinite(samples.tolerance):
        return FITS
    # If no node has a finite value, halving the piece will not help.
    return TOO_WIDE if isfinite(samples.base) or isfinite(samples.tolerance) else HOPELESS


cdef struct Leaves:
    # The pieces of one octave from left to right, before they are cut to equal widths.
    Piece* piece
    int depth[1 << MAX_DEPTH]
    int count, deepest


cdef void fit(
    Tabulable function, const double* shape, double start, double width, int depth, Leaves* leaves
) noexcept nogil:
    # Halve the piece until it meets the tolerance.
    cdef Piece* piece = leaves.piece + leaves.count
    cdef PieceFit verdict = TOO_WIDE
    if depth >= function.min_depth:
        verdict = fit_piece(function, shape, start, width, piece)
    if verdict != TOO_WIDE or depth >= MAX_DEPTH:
        if verdict != FITS:
            mark_uncovered(piece)
        leaves.depth[leaves.count] = depth
        leaves.deepest = max(leaves.deepest, depth)
        leaves.count += 1
    else:
        fit(function, shape, start, 0.5 * width, depth + 1, leaves)
        fit(function, shape, start + 0.5 * width, 0.5 * width, depth + 1, leaves)


cdef int cover(
    Table* table, Tabulable function, const double* shape, uint64_t octave
) noexcept nogil:
    # Tabulate one octave of normal keys. Returns -1 if memory runs out.
    cdef Leaves leaves
    cdef double start = as_double(octave << 52)
    cdef Py_ssize_t k, parts
    leaves.piece = <Piece*>malloc(sizeof(Piece) << MAX_DEPTH)
    leaves.count = leaves.deepest = 0
    if not leaves.piece:
        return -1
    fit(function, shape, start, start, 0, &leaves)
    cdef int status = reserve(table, 1 << leaves.deepest)
    if status == 0:
        # Equal pieces make the look-up a shift.
        table.octave[octave].first = table.count
        table.octave[octave].depth = leaves.deepest
        for k in range(leaves.count):
            parts = 1 << (leaves.deepest - leaves.depth[k])
            subdivide(leaves.piece + k, table.pieces + table.count, parts)
            table.count += parts
    free(leaves.piece)
    return status


cdef double end_of(const Table* table, uint64_t octave) noexcept nogil:
    # The value at the end of the octave that is furthest from zero.
    cdef Octave entry = table.octave[octave]
    return piece_value(table.pieces + entry.first + (1 << entry.depth) - 1, 1.0, 1.0)


cdef void close_gaps(Table* table, uint64_t first, uint64_t last, double bound) noexcept nogil:
    # Make a monotone function stay monotone across the joints of these octaves. A piece that ends
    # a few rounding errors past the start of the next one has its slope reduced until it does not.
    # The last piece must not pass `bound`.
    cdef Piece* piece
    cdef double excess
    cdef Py_ssize_t octave, k
    for octave in range(<Py_ssize_t>last, <Py_ssize_t>first - 1, -1):
        for k in reversed(range(1 << table.octave[octave].depth)):
            piece = table.pieces + table.octave[octave].first + k
            for _ in range(16):
                excess = piece_value(piece, 1.0, 1.0) - bound
                if not 0.0 < excess / piece.slope[0] < 0.01:
                    break
                piece.slope[0] -= excess
            bound = piece.base
