"""The skewed generalized Gaussian law (Fernandez and Steel), from any sampler of the symmetric one.

A value is abs(z) * xi with probability xi**2 / (1 + xi**2), and otherwise -abs(z) / xi. A whole
word for that choice would cost as much as z itself. So five values share one, 12 bits each, and the
rare value whose bits leave the choice open takes another word.
"""

from libc.math cimport fabs, sqrt
from libc.stdint cimport uint64_t

from ..bits.filling cimport fill_words
from ..bits.words cimport bitgen_t, uniform
from ..gennorm.units cimport STD, bounded_shape, log_factorials
from ..sampling.kernel cimport Chunk, Extreme
from ..vector.elementary cimport exp, log
from ..vector.floats cimport BLOCK, as_bits, small_to_double

cdef enum:
    SKEW_BETA, XI

cdef enum:
    SHARES = 5
    CELLS = 4096  # 2**12

cdef struct Sides:
    # A value is abs(z) times `wide` or `narrow`, plus `shift`.
    double wide, narrow, shift
    double narrow_cells  # the probability of the narrow side, times CELLS


cdef void mean_sizes(const double* beta, Py_ssize_t n, double* out) noexcept nogil:
    # E abs(z) for a z of unit variance: Gamma(2 a) / sqrt(Gamma(a) Gamma(3 a)), with a = 1 / beta.
    cdef double[3 * BLOCK] x, logarithm
    cdef Py_ssize_t i
    for i in range(n):
        x[i] = 1.0 / bounded_shape(beta[i])
        x[n + i], x[2 * n + i] = 2.0 * x[i], 3.0 * x[i]
    log_factorials(x, 3 * n, logarithm)
    for i in range(n):
        out[i] = logarithm[n + i] - 0.5 * (logarithm[i] + logarithm[2 * n + i])
        out[i] = (0.5 * sqrt(3.0)) * exp(out[i])


cdef inline Sides sides_of(double xi, double mean_size, bint standardised) noexcept nogil:
    # The standardised law is written in the ratio of its two scales, which cannot overflow.
    cdef double stretch = max(xi, 1.0 / xi), sign = 1.0 if xi >= 1.0 else -1.0
    cdef double ratio = 1.0 / (stretch * stretch), mean = mean_size * (1.0 - ratio)
    cdef double spread = sqrt((1.0 - ratio) * (1.0 - ratio) + ratio - mean * mean)
    cdef double cells = CELLS * ratio / (1.0 + ratio)
    if standardised:
        return Sides(sign / spread, -sign * ratio / spread, -sign * mean / spread, cells)
    return Sides(sign * stretch, -sign / stretch, 0.0, cells)


cdef inline int shift_of(Py_ssize_t share) noexcept nogil:
    # With `count` words, value number share * count + i has its cell at this shift in word i.
    return <int>(52 - 12 * share)


cdef inline uint64_t cell_of(uint64_t word, Py_ssize_t share) noexcept nogil:
    return (word >> shift_of(share)) & (CELLS - 1)


cdef void choose_sides(bitgen_t* bits, Py_ssize_t n, double* room) noexcept nogil:
    # `room` holds each value's narrow_cells. It is left positive where the narrow side is chosen.
    cdef uint64_t words[BLOCK]
    cdef uint64_t undecided = 0
    cdef Py_ssize_t i, share, start, count = (n + SHARES - 1) // SHARES
    fill_words(bits, words, count)
    for share in range(SHARES):
        start = share * count
        for i in range(min(count, n - start)):
            room[start + i] -= small_to_double(cell_of(words[i], share))
    for i in range(n):
        undecided |= as_bits(fabs(room[i] - 0.5) - 0.5000001)
    if undecided >> 63:
        for i in range(n):
            if 0.0 < room[i] < 1.0:
                room[i] -= uniform(bits.next_uint64(bits.state))


cdef void draw_cells(
    bitgen_t* bits, double narrow_cells, Py_ssize_t n, uint64_t* words, Py_ssize_t count
) noexcept nogil:
    # The same choice for one law: a cell below `narrow_cells` means the narrow side. An open one
    # takes another word, and becomes the last cell if that picks the wide side.
    cdef uint64_t open_cell = <uint64_t>narrow_cells, ones = 0x0010010010010010ULL
    cdef uint64_t differences, borrows = 0
    cdef Py_ssize_t i, share
    fill_words(bits, words, count)
    for i in range(count):  # Subtracting 1 from five cells at once borrows only if one is 0.
        differences = words[i] ^ (open_cell * ones)
        borrows |= (differences - ones) & ~differences & (ones << 11)
    if borrows and open_cell < narrow_cells:
        for share in range(SHARES):
            for i in range(min(count, n - share * count)):
                if cell_of(words[i], share) == open_cell:
                    if uniform(bits.next_uint64(bits.state)) >= narrow_cells - open_cell:
                        words[i] |= <uint64_t>(CELLS - 1) << shift_of(share)


cdef inline double factor_of(Sides sides, uint64_t cell) noexcept nogil:
    return sides.narrow if small_to_double(cell) < sides.narrow_cells else sides.wide


cdef void skew_alike(Chunk* chunk, double* factor) noexcept nogil:
    cdef uint64_t words[BLOCK]
    cdef double mean_size = 0.0
    cdef bint standardised = chunk.recipe.parameterization == STD
    cdef double* x = chunk.out
    cdef Py_ssize_t i, share, run, n, count = 1, left = chunk.count
    if standardised:
        mean_sizes(chunk.parameter[SKEW_BETA], 1, &mean_size)
    cdef Sides sides = sides_of(chunk.parameter[XI][0], mean_size, standardised)
    while left:
        n = min(left, <Py_ssize_t>BLOCK)
        count, left = (n + SHARES - 1) // SHARES, left - n
        draw_cells(chunk.bits, sides.narrow_cells, n, words, count)
        for share in range(SHARES):
            run = min(count, n)
            for i in range(run):
                x[i] = fabs(x[i]) * factor_of(sides, cell_of(words[i], share))
                x[i] += sides.shift
            x, n = x + run, n - run
    if chunk.extreme_count:
        for i in range(chunk.count):
            factor[i] = factor_of(sides, cell_of(words[i % count], i // count))


cdef void skew_each(Chunk* chunk, Py_ssize_t start, double* factor) noexcept nogil:
    cdef double[BLOCK] mean_size, wide, narrow, shift
    cdef const double* xi = chunk.parameter[XI] + start
    cdef double* x = chunk.out + start
    cdef Py_ssize_t i, n = min(chunk.count - start, <Py_ssize_t>BLOCK)
    cdef Sides sides
    if chunk.recipe.parameterization == STD:
        mean_sizes(chunk.parameter[SKEW_BETA] + start, n, mean_size)
        for i in range(n):
            sides = sides_of(xi[i], mean_size[i], True)
            wide[i], narrow[i], shift[i] = sides.wide, sides.narrow, sides.shift
            factor[i] = sides.narrow_cells
    else:
        for i in range(n):
            sides = sides_of(xi[i], 0.0, False)
            wide[i], narrow[i], shift[i] = sides.wide, sides.narrow, sides.shift
            factor[i] = sides.narrow_cells
    choose_sides(chunk.bits, n, factor)
    for i in range(n):
        factor[i] = narrow[i] if factor[i] > 0.0 else wide[i]
        x[i] = fabs(x[i]) * factor[i] + shift[i]


cdef int skew(Chunk* chunk) noexcept nogil:
    # Takes the parameters beta and xi, and symmetric values. With the parameterization "std", those
    # have unit variance, and the result has mean 0 and variance 1.
    cdef double factor[BLOCK]  # for the extremes, which occur only in chunks of one block
    cdef Extreme* extreme
    cdef Py_ssize_t k
    if chunk.varies:
        for k in range((chunk.count + BLOCK - 1) // BLOCK):
            skew_each(chunk, k * BLOCK, factor)
    else:
        skew_alike(chunk, factor)
    for k in range(chunk.extreme_count):
        extreme = &chunk.extremes[k]
        extreme.sign = factor[extreme.index]
        extreme.log_size += log(fabs(extreme.sign))
    return 0
