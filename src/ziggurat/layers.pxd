from libc.stdint cimport uint64_t

from ..bits.words cimport BLOCKS_FROM, STUCK, Queue, bitgen_t, uniform
from ..vector.floats cimport as_double


cdef extern from "ziggurat/layers.h" nogil:
    Py_ssize_t draw_until_miss(
        const uint64_t** tables, uint64_t layer_mask, const uint64_t* words, double* out,
        Py_ssize_t count,
    )

    const uint64_t WIDTH_BITS "0xffffffff00000000ULL"

cdef struct BaseLayer:
    # The lowest layer of a side is a rectangle out to `edge`, and an envelope of the tail beyond.
    double edge, tail_area

cdef struct Layers:
    # An entry packs a layer into one load. Its upper half is that of a double, the layer's width,
    # negative on the left side. Its lower half is the core's share of the width, times 2**32.
    uint64_t* entry
    double* bottom  # the height at which each layer starts
    uint64_t layer_mask  # the number of layers, less 1
    uint64_t sign_bit  # SIGN_BIT if the left side mirrors the right one, and otherwise 0
    double origin  # the mode, from which widths are measured
    double area  # of every layer
    BaseLayer base[2]  # right, left

cdef struct Outline:
    # Bounds on a unimodal density, from which layers are built. Side 0 is right, and 1 is left.
    void* law
    double peak  # the density is nowhere higher
    BaseLayer (*choose_base)(void* law, int side, double area) noexcept nogil
    # For each height, a distance from the mode. If `outer`, the density is lower than the height
    # at every greater distance. Otherwise it is higher than the height at every smaller one.
    void (*find_edges)(
        void* law, int side, bint outer, const double* height, Py_ssize_t n, double* edge
    ) noexcept nogil

cdef struct Miss:
    # A word that missed its core, and the words after it that it used up.
    Py_ssize_t position, following
    int side
    double distance, height  # of its point in a wedge; the height is 0 if it is in none
    bint accepted

cdef struct Density:
    # The true density, for the draws that miss a core.
    const void* law
    bint (*exceeds)(const void* law, int side, double distance, double height) noexcept nogil
    # Picks one point under the tail's envelope. Returns its distance from the mode if it lies
    # under the density too, and otherwise NaN.
    double (*try_tail)(const void* law, int side, Queue* queue) noexcept nogil
    # Optional: `exceeds` in a vector loop, for those of n misses that lie in a wedge.
    void (*judge_all)(const void* law, Miss* miss, Py_ssize_t n) noexcept nogil


cdef inline double width_of(uint64_t entry, uint64_t sign_bit, uint64_t word) noexcept nogil:
    return as_double((entry & WIDTH_BITS) ^ ((word << 52) & sign_bit))


cdef inline bint in_core(
    uint64_t entry, uint64_t sign_bit, uint64_t word, double* offset
) noexcept nogil:
    offset[0] = uniform(word) * width_of(entry, sign_bit, word)
    return (word >> 32) < (entry & ~WIDTH_BITS)


cdef int build_layers(Layers* layers, const Outline* outline, double area) noexcept nogil
cdef int draw_past_core(
    const Layers* layers, const Density* density, Queue* queue, uint64_t word, double* out
) noexcept nogil
cdef int draw_by_blocks(
    const Layers* layers, const Density* density, bitgen_t* bits, double* out, Py_ssize_t n
) noexcept nogil


cdef inline int draw_from_layers(
    const Layers* layers, const Density* density, bitgen_t* bits, double* out, Py_ssize_t n
) noexcept nogil:
    cdef Queue queue
    cdef uint64_t word
    cdef double offset
    cdef Py_ssize_t i
    if n >= BLOCKS_FROM:
        return draw_by_blocks(layers, density, bits, out, n)
    for i in range(n):
        word = bits.next_uint64(bits.state)
        if in_core(layers.entry[word & layers.layer_mask], layers.sign_bit, word, &offset):
            out[i] = layers.origin + offset
            continue
        queue = Queue(bits, NULL, NULL)
        if draw_past_core(layers, density, &queue, word, out + i):
            return STUCK
    return 0
