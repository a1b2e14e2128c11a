from ..numerics.strided cimport Strided
from .kernel cimport MAX_PARAMETERS, Chunk, Recipe

cdef struct Job:
    Chunk chunk
    # Items `position` to `stop` of the draw remain, and the target begins at item `out_start`.
    Py_ssize_t position, stop, out_start
    Py_ssize_t width  # values in an item
    int arrays  # how many parameters are arrays
    Strided source[MAX_PARAMETERS]  # where each of them lies
    double* gathered[MAX_PARAMETERS]  # and where its values for the current chunk go
    Strided target
    double* staging  # NULL where the stages write straight into the target


cdef void place_chunk(Chunk* chunk) noexcept nogil
cdef int advance(Job* job) noexcept nogil


cdef inline bint is_standard(const Chunk* chunk) noexcept nogil:
    return not chunk.placement_varies and chunk.loc[0] == 0.0 and chunk.scale[0] == 1.0


cdef inline int draw_chunk(Chunk* chunk) noexcept nogil:
    # Run the stages, and turn their standard values x into loc + scale * x.
    cdef const Recipe* recipe = chunk.recipe
    cdef int k, status
    chunk.extreme_count = 0
    for k in range(recipe.stages):
        status = recipe.stage[k](chunk)
        if status:
            return status
    if chunk.extreme_count or not is_standard(chunk):
        place_chunk(chunk)
    return 0
