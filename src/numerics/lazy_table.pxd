from .piecewise cimport Directory, Piece, Slot, Tabulable

cdef struct LazyTable:
    Directory directory
    Slot* slots
    float* demand  # for each slot that starts a piece not yet tried
    Py_ssize_t slot_count, slot_capacity
    Piece* pieces  # aligned within `memory`
    void* memory
    Py_ssize_t piece_count, piece_capacity
    Py_ssize_t attempts  # how many pieces have been fitted, with or without success


cdef LazyTable* new_lazy_table() noexcept nogil
cdef void free_lazy_table(LazyTable* table) noexcept nogil
cdef void clear_lazy_table(LazyTable* table) noexcept nogil
cdef bint is_full(const LazyTable* table) noexcept nogil
cdef Py_ssize_t bytes_held(const LazyTable* table) noexcept nogil
cdef int request_pieces(
    LazyTable* table, Tabulable function, const double* shape, const double* key, Py_ssize_t n,
    double weight,
) noexcept nogil
