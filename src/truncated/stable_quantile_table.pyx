"""The quantiles of a truncated draw, from a table like that of ``ppf``.

The table belongs to one draw, and gets only the pieces that its interval needs.
"""

cimport cython
from libc.math cimport fabs

from ..numerics.lazy_table cimport LazyTable, request_pieces
from ..numerics.look_up cimport look_up_lazily
from ..numerics.mass_keys cimport LEFT_KEY_FACTOR, mass_key
from ..numerics.piecewise cimport NODES, Samples, Tabulable
from ..stable.law cimport Law, make_law
from ..stable.quantiles cimport quantile_nodes
from ..stable.zolotarev cimport Side
from ..vector.floats cimport BLOCK, EPSILON, PI

cdef double PIECE_TOLERANCE = 1e-9  # of the rise across a piece


@cython.internal
cdef class IntervalNodes(Tabulable):
    cdef void sample(self, const double* shape, Samples* samples) noexcept nogil:
        cdef Law law
        make_law(&law, shape[0], shape[1])
        quantile_nodes(&law, shape[2] != 0.0, samples)
        # The error that `ppf` allows is relative to the value, which may dwarf the interval.
        cdef double allowed = PIECE_TOLERANCE * fabs(samples.rise[NODES - 1])
        samples.tolerance = min(samples.tolerance, max(allowed, 8.0 * EPSILON * fabs(samples.base)))


cdef IntervalNodes INTERVAL_NODES = IntervalNodes()


cdef bint look_up_quantiles(
    LazyTable* table, double demand, const double* law, const Side* side, double sign,
    bint is_outer, const double* mass, Py_ssize_t n, double* out,
) noexcept nogil:
    # The standard values of n <= BLOCK outer or inner masses on one side, or NaN where there is
    # no piece. `law` holds alpha, beta, and whether it is in S0. Returns True if memory ran out.
    cdef double key[BLOCK]
    cdef double share, rest, inverse = PI / side.length
    # Swapping the two masses changes the sign of a key.
    cdef double factor = (1.0 if sign > 0.0 else LEFT_KEY_FACTOR) * (-1.0 if is_outer else 1.0)
    cdef Py_ssize_t i
    for i in range(n):
        share = mass[i] * inverse
        rest = max(1.0 - share, 0.25 * EPSILON)
        key[i] = factor * mass_key(share, rest)
    if look_up_lazily(table, key, out, n):
        if request_pieces(table, INTERVAL_NODES, law, key, n, demand) < 0:
            return True
        look_up_lazily(table, key, out, n)
    return False
