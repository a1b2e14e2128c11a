"""A ziggurat for any unimodal density, of which only bounds are tabulated.

This is the method of Marsaglia and Tsang, "The ziggurat method for generating random variables",
with slack. Layers of equal area cover an upper bound of the density, and their cores lie under a
lower bound. A point outside a core is tested against the density itself, so the draws are exact
however loose the bounds are. Nor need the layers fit exactly: unused ones reject every word.

A word holds the position in its top 52 bits, then the sign if the law is symmetric, and the layer
in its lowest bits. Words are used strictly in order, so two draws equal one of their joint length.
"""

from libc.math cimport copysign, fabs, isnan
from libc.stdint cimport uint64_t
from libc.string cimport memmove

from ..bits.filling cimport refill
from ..bits.words cimport MAX_REJECTIONS, QUEUE_WORDS, STUCK, Queue, bitgen_t, take, uniform
from ..vector.floats cimport BLOCK, as_bits, as_double


cdef extern from "ziggurat/layers.h" nogil:
    Py_ssize_t list_misses(
        const uint64_t* table, uint64_t layer_mask, uint64_t sign_bit, double origin,
        const uint64_t* words, double* out, Py_ssize_t count, Py_ssize_t* missed,
        Py_ssize_t* misses,
    )

cdef enum:
    BATCH = 8  # layers whose edges are found together
    MAX_PASSES = 30
    MOST_UNUSED = 2  # layers; with more, another pass is worth its time
    JUDGE_ALL_FROM = 3  # misses; fewer are judged sooner one by one

cdef double SLACK = 1e-9  # far more than the rounding errors of an edge


cdef inline double rounded_up(double width) noexcept nogil:
    # The next width that an entry can hold.
    return as_double((as_bits(width * (1.0 + SLACK)) | ~WIDTH_BITS) + 1)


cdef inline void put_layer(
    Layers* layers, Py_ssize_t index, int side, double width, double bottom
) noexcept nogil:
    if index <= <Py_ssize_t>layers.layer_mask:
        layers.entry[index], layers.bottom[index] = as_bits(-width if side else width), bottom


cdef Py_ssize_t stack_side(
    Layers* layers, const Outline* outline, int side, Py_ssize_t used
) noexcept nogil:
    # Add the layers of one side to the `used` ones. Returns the new count, which may be too high.
    cdef double height[BATCH]
    cdef double edge[BATCH]
    cdef double area = layers.area, wider = 0.0
    cdef BaseLayer base = outline.choose_base(outline.law, side, area)
    cdef double width = rounded_up(base.edge * area / (area - base.tail_area)), y = area / width
    cdef Py_ssize_t k, batch = 1, limit = 4 * layers.layer_mask
    layers.base[side] = base
    put_layer(layers, used, side, width, 0.0)
    used, width = used + 1, rounded_up(base.edge)
    while y < outline.peak and used < limit:
        # Each layer depends on the one below, which would leave the vector unit idle. But no later
        # layer is thinner than this one, so these heights are lower bounds, and their edges safe.
        for k in range(batch):
            height[k] = y + k * (area / width)
        outline.find_edges(outline.law, side, True, height, batch, edge)
        for k in range(batch):
            if y < outline.peak:
                wider, width = width, min(width, rounded_up(edge[k]))
                put_layer(layers, used, side, width, y)
                used, y = used + 1, y + area / width
        # Where the layers narrow quickly, the bounds would waste too much.
        batch = BATCH if wider < 1.005 * width else 4 if wider < 1.02 * width else 1
    return used


cdef void mark_cores(
    Layers* layers, const Outline* outline, int side, Py_ssize_t start, Py_ssize_t stop
) noexcept nogil:
    cdef double top[BLOCK]
    cdef double core[BLOCK]
    cdef uint64_t* entry
    cdef double share, area = layers.area, reach = layers.base[side].edge
    cdef Py_ssize_t i, n
    while start < stop:
        n, entry = min(stop - start, <Py_ssize_t>BLOCK), layers.entry + start
        for i in range(n):
            top[i] = layers.bottom[start + i] + area / fabs(as_double(entry[i]))
        outline.find_edges(outline.law, side, False, top, n, core)
        for i in range(n):
            share = min(min(core[i], reach) / fabs(as_double(entry[i])), 1.0) * (1.0 - SLACK)
            entry[i] |= <uint64_t><long long>(share * 4294967296.0)
        start += n


cdef int build_layers(Layers* layers, const Outline* outline, double area) noexcept nogil:
    # The caller sets the arrays, the mask, the sign bit and the origin, and guesses the area of a
    # layer. Returns -1 if the layers never fit.
    cdef Py_ssize_t i, right, used, count = layers.layer_mask + 1
    cdef int attempt
    for attempt in range(MAX_PASSES):
        layers.area = area
        right = stack_side(layers, outline, 0, 0)
        used = right if layers.sign_bit else stack_side(layers, outline, 1, right)
        if used <= count and (used >= count - MOST_UNUSED or attempt >= 2):
            break
        area *= (used + 0.5) / count
    else:
        return -1
    mark_cores(layers, outline, 0, 0, right)
    mark_cores(layers, outline, 1, right, used)
    for i in range(used, count):
        put_layer(layers, i, 0, 0.0, 0.0)
    return 0


cdef bint try_tail(
    const Layers* layers, const Density* density, Queue* queue, uint64_t word, double* out
) noexcept nogil:
    # For a point beyond the base's edge, where only a base layer holds anything.
    cdef uint64_t layer = word & layers.layer_mask, entry = layers.entry[layer]
    cdef double width = width_of(entry, layers.sign_bit, word)
    cdef BaseLayer base = layers.base[entry >> 63]
    if not entry or layers.bottom[layer]:
        return False
    if (uniform(word) - base.edge / fabs(width)) * layers.area >= base.tail_area:
        return False
    cdef double distance = density.try_tail(density.law, entry >> 63, queue)
    out[0] = layers.origin + copysign(distance, width)
    return not isnan(distance)


cdef inline void follow_miss(
    const Layers* layers, const Density* density, Queue* queue, uint64_t word, Miss* miss,
    double* out,
) noexcept nogil:
    # Take the further words that a miss needs. `out` holds its candidate, which the tail replaces.
    # For a wedge, the verdict is left to `judge_miss`.
    cdef uint64_t layer = word & layers.layer_mask, entry = layers.entry[layer]
    cdef double width = fabs(width_of(entry, 0, 0))
    miss.side, miss.distance, miss.height = entry >> 63, uniform(word) * width, 0.0
    if 0.0 < miss.distance < layers.base[miss.side].edge:
        miss.height = layers.bottom[layer] + uniform(take(queue)) * (layers.area / width)
    else:
        miss.accepted = try_tail(layers, density, queue, word, out)


cdef inline void judge_miss(const Density* density, Miss* miss) noexcept nogil:
    if miss.height:
        miss.accepted = density.exceeds(density.law, miss.side, miss.distance, miss.height)


cdef int draw_past_core(
    const Layers* layers, const Density* density, Queue* queue, uint64_t word, double* out
) noexcept nogil:
    # One value, starting from a word that may miss its core. A rejection starts afresh with the
    # next word, since the layers' areas include their slack.
    cdef Miss miss
    for _ in range(MAX_REJECTIONS):
        miss.accepted = in_core(layers.entry[word & layers.layer_mask], layers.sign_bit, word, out)
        out[0] += layers.origin
        if not miss.accepted:
            follow_miss(layers, density, queue, word, &miss, out)
            judge_miss(density, &miss)
        if miss.accepted:
            return 0
        word = take(queue)
    return STUCK


cdef Py_ssize_t draw_block(
    const Layers* layers, const Density* density, bitgen_t* bits, double* out, Py_ssize_t n
) noexcept nogil:
    # At most n values, from one queue of words; returns how many. The words that a miss takes do
    # not depend on its verdict. So all verdicts wait until the end, where they overlap in time.
    cdef uint64_t words[QUEUE_WORDS]
    cdef Py_ssize_t missed[QUEUE_WORDS + 1]
    cdef Miss miss[QUEUE_WORDS + 1]
    cdef Queue queue = Queue(bits, NULL, NULL)
    cdef const uint64_t* entry = layers.entry
    cdef uint64_t layer_mask = layers.layer_mask, sign_bit = layers.sign_bit
    cdef double offset, origin = layers.origin
    cdef Py_ssize_t i, k, run, misses, done, kept = 0, ready = refill(&queue, words, n)
    for i in range(
        list_misses(entry, layer_mask, sign_bit, origin, words, out, ready, missed, &misses), ready
    ):
        missed[misses] = i
        misses += not in_core(entry[words[i] & layer_mask], sign_bit, words[i], &offset)
        out[i] = origin + offset
    for k in range(misses):
        i = missed[k]
        if words + i >= queue.next:  # otherwise an earlier miss has used this word
            queue.next = words + i + 1
            follow_miss(layers, density, &queue, words[i], &miss[kept], out + i)
            miss[kept].position, miss[kept].following = i, queue.next - &words[0]
            kept += 1
    if density.judge_all and kept >= JUDGE_ALL_FROM:
        density.judge_all(density.law, miss, kept)
    else:
        for k in range(kept):
            judge_miss(density, &miss[k])
    # Close the gaps that rejected candidates and used-up words leave.
    miss[kept].position, done = ready, miss[0].position if kept else ready
    for k in range(kept):
        out[done] = out[miss[k].position]
        done += miss[k].accepted
        run = miss[k + 1].position - miss[k].following
        memmove(out + done, out + miss[k].following, run * sizeof(double))
        done += run
    return done


cdef int draw_by_blocks(
    const Layers* layers, const Density* density, bitgen_t* bits, double* out, Py_ssize_t n
) noexcept nogil:
    cdef Py_ssize_t done, fruitless = 0
    while n:
        done = draw_block(layers, density, bits, out, n)
        out, n, fruitless = out + done, n - done, 0 if done else fruitless + 1
        if fruitless == MAX_REJECTIONS:
            return STUCK
    return 0
