"""A piecewise polynomial table that is built one piece at a time, where keys ask for it.

The piece of a key is the widest one, in the repeated halving of its octave, that meets the
tolerance. So it is the same piece, bit for bit, whatever else the table holds.

Each octave has a run of slots, as many as its narrowest piece requires. A wider piece fills
several neighbouring slots. A table must be used by one thread at a time.
"""

from libc.stdint cimport uint32_t, uint64_t
from libc.stdlib cimport free, malloc, realloc
from libc.string cimport memset

from ..vector.floats cimport as_bits, as_double, power_of_two
from .piecewise cimport (
    FITS, MAX_DEPTH, OCTAVES, TOO_WIDE, Piece, PieceFit, fit_piece, mark_uncovered, move_pieces,
    octave_of, slot_of,
)

cdef enum:
    # The first two pieces give NaN. A slot holds one of them unless its own piece fits.
    UNTRIED = 0
    GIVEN_UP = 1
    UNOPENED = 0  # the slot of every octave that has none of its own
    FULL_PIECES = 8192  # 1 MiB
    FULL_SLOTS = 65536  # 0.75 MiB


cdef int reserve_piece(LazyTable* table) noexcept nogil:
    # Here and below, -1 means that memory ran out. The table then stays valid.
    cdef Py_ssize_t capacity = table.piece_count + table.piece_count // 2 + 64
    if table.piece_count == table.piece_capacity:
        if move_pieces(&table.memory, &table.pieces, table.piece_count, capacity) < 0:
            return -1
        table.piece_capacity = capacity
    return 0


cdef int reserve_slots(LazyTable* table, Py_ssize_t extra) noexcept nogil:
    if table.slot_count + extra <= table.slot_capacity:
        return 0
    cdef Py_ssize_t capacity = table.slot_count + table.slot_count // 2 + extra + 255
    cdef void* memory = realloc(table.slots, capacity * sizeof(Slot))
    if not memory:
        return -1
    table.slots = <Slot*>memory
    memory = realloc(table.demand, capacity * sizeof(float))
    if not memory:
        return -1
    table.demand, table.slot_capacity = <float*>memory, capacity
    return 0


cdef LazyTable* new_lazy_table() noexcept nogil:
    cdef LazyTable* table = <LazyTable*>malloc(sizeof(LazyTable))
    if not table:
        return NULL
    table.slots, table.demand, table.memory = NULL, NULL, NULL
    table.slot_count = table.slot_capacity = table.piece_count = table.piece_capacity = 0
    if reserve_piece(table) < 0 or reserve_slots(table, 1) < 0:
        free_lazy_table(table)
        return NULL
    mark_uncovered(table.pieces + <int>UNTRIED)
    mark_uncovered(table.pieces + <int>GIVEN_UP)
    clear_lazy_table(table)
    return table


cdef void free_lazy_table(LazyTable* table) noexcept nogil:
    if table:
        free(table.slots)
        free(table.demand)
        free(table.memory)
        free(table)


cdef void clear_lazy_table(LazyTable* table) noexcept nogil:
    cdef uint32_t octave
    for octave in range(<uint32_t>OCTAVES):
        table.directory.origin[octave] = UNOPENED - octave
    memset(table.directory.shift, 52, OCTAVES)
    table.slots[<int>UNOPENED] = Slot(UNTRIED, 0)
    table.slot_count, table.piece_count, table.attempts = 1, 2, 0


cdef bint is_full(const LazyTable* table) noexcept nogil:
    # Callers test this between blocks of keys, which bounds the memory.
    return table.piece_count >= FULL_PIECES or table.slot_count >= FULL_SLOTS


cdef Py_ssize_t bytes_held(const LazyTable* table) noexcept nogil:
    return (
        sizeof(LazyTable) + table.piece_capacity * sizeof(Piece)
        + table.slot_capacity * (sizeof(Slot) + sizeof(float))
    )


cdef inline int slot_depth(const LazyTable* table, uint64_t octave) noexcept nogil:
    # The octave has 2**depth slots.
    return 52 - table.directory.shift[octave]


cdef int give_slots(LazyTable* table, uint64_t octave, int depth) noexcept nogil:
    # Move an octave to a new run of 2**depth slots, each a copy of the old one that covered it.
    cdef int old_depth = slot_depth(table, octave)
    cdef Py_ssize_t k, old, first = table.slot_count, count = <Py_ssize_t>1 << depth
    cdef Py_ssize_t old_first = slot_of(&table.directory, as_double(octave << 52))
    if reserve_slots(table, count) < 0:
        return -1
    for k in range(count):
        if old_first == UNOPENED:
            table.slots[first + k], table.demand[first + k] = Slot(UNTRIED, depth), 0.0
        else:
            old = old_first + (k >> (depth - old_depth))
            table.slots[first + k], table.demand[first + k] = table.slots[old], table.demand[old]
    table.directory.origin[octave] = <uint32_t>first - <uint32_t>(octave << depth)
    table.directory.shift[octave] = 52 - depth
    table.slot_count += count
    return 0


cdef inline double start_of(double key, int depth) noexcept nogil:
    # The end nearer to zero of the piece of this depth that holds the key.
    return as_double(as_bits(key) >> (52 - depth) << (52 - depth))


cdef int try_piece(
    LazyTable* table, Tabulable function, const double* shape, double start, int depth
) noexcept nogil:
    # Fit the untried piece that begins at `start`. If it is too wide, halve it.
    cdef uint64_t octave = octave_of(start)
    cdef double width = as_double(octave << 52) * power_of_two(-depth)
    cdef Slot slot = Slot(GIVEN_UP, depth)
    if reserve_piece(table) < 0:
        return -1
    cdef Piece* piece = table.pieces + table.piece_count
    cdef PieceFit verdict = fit_piece(function, shape, start, width, piece)
    table.attempts += 1
    if verdict == FITS:
        slot.piece = table.piece_count
        table.piece_count += 1
    elif verdict == TOO_WIDE and depth < MAX_DEPTH:
        slot = Slot(UNTRIED, depth + 1)
        if slot_depth(table, octave) == depth:
            if give_slots(table, octave, depth + 1) < 0:
                return -1
    cdef Py_ssize_t k, first = slot_of(&table.directory, start)
    cdef float half = 0.5 * table.demand[first]
    for k in range(first, first + (1 << (slot_depth(table, octave) - depth))):
        table.slots[k], table.demand[k] = slot, half
    return 0


cdef int request_pieces(
    LazyTable* table, Tabulable function, const double* shape, const double* key, Py_ssize_t n,
    double weight,
) noexcept nogil:
    # Each key adds `weight` to the demand for its piece, and a piece is fitted once its demand
    # reaches 1. An infinite weight builds the piece of every key at once. Returns how many of the
    # keys have a piece, or -1.
    cdef Py_ssize_t i, place
    cdef int covered = 0
    cdef double start, unspent
    cdef Slot slot
    for i in range(n):
        place, unspent = slot_of(&table.directory, key[i]), weight
        if place == UNOPENED:
            # Subnormal keys lack the bits for the nodes, and the last node of the top octave
            # would overflow.
            if not 0 < octave_of(key[i]) % 2048 < 2046:
                continue
            if give_slots(table, octave_of(key[i]), function.min_depth) < 0:
                return -1
            place = slot_of(&table.directory, key[i])
        slot = table.slots[place]
        while slot.piece == UNTRIED:
            start = start_of(key[i], slot.depth)
            place = slot_of(&table.directory, start)
            table.demand[place] += unspent
            if table.demand[place] < 1.0:
                break
            if try_piece(table, function, shape, start, slot.depth) < 0:
                return -1
            slot, unspent = table.slots[slot_of(&table.directory, key[i])], 0.0
        covered += slot.piece > GIVEN_UP
    return covered
