"""The inverses of the incomplete gamma ratios for a block of unrelated arguments.

These are vector loops over the formulas of root_formulas.pyx, which also says what a key is. A few
points go to the scalar code instead, which gives the same bits.
"""

from libc.math cimport NAN, fabs

from ..vector.elementary cimport exp, log, log1p
from ..vector.floats cimport BLOCK, padded
from .complete cimport log_gamma1p
from .one_point cimport find_root, incomplete_gamma_root
from .ratios cimport Tails, ratio_at, solve_by_regime
from .root_formulas cimport (
    MAX_STEPS, Root, Step, best_guess, boost_of, central_guess, edge_root, far_guess, has_root,
    is_far, key_of, logarithmic_step, needs_steps, taylor_step,
)

cdef enum:
    FEW_ROOTS = 3  # Up to this many points are faster one by one.


cdef void first_guesses(
    const double* a, const double* key, Py_ssize_t n, Roots* roots
) noexcept nogil:
    cdef double[BLOCK] log_mass, log_factorial, central, far
    cdef double log_p, guess
    cdef bint any_far = False
    cdef Py_ssize_t i
    for i in range(n):
        log_factorial[i] = log_gamma1p(min(a[i], 1e300))
    for i in range(n):
        log_mass[i], log_p = log(fabs(key[i])), log1p(key[i])
        roots.small_log[i] = ((log_mass[i] if key[i] > 0.0 else log_p) + log_factorial[i]) / a[i]
    for i in range(n):
        central[i] = far[i] = central_guess(a[i], key[i], log_mass[i])
    for i in range(n):
        any_far |= (key[i] < 0.0) & is_far(a[i], central[i])
    if any_far:
        for i in range(n):
            guess = far_guess(a[i], log(a[i]) - log_factorial[i] - log_mass[i], central[i])
            far[i] = guess if is_far(a[i], central[i]) else central[i]
    for i in range(n):
        roots.x[i] = exp(roots.small_log[i])
    for i in range(n):
        roots.x[i] = best_guess(a[i], key[i], roots.x[i], central[i], far[i])


cdef struct Pending:
    # The points that have not converged, and their places in the block.
    Py_ssize_t count
    Py_ssize_t place[BLOCK]
    double a[BLOCK]
    double key[BLOCK]
    double x[BLOCK]


cdef void take_step(Pending* pending, bint pinned, Roots* roots) noexcept nogil:
    # Improve each pending root, write it to its place, and drop those that have converged.
    cdef double[BLOCK] following, doubt, tail
    cdef Tails tails
    cdef Step step
    cdef bint any_far = pinned, far
    cdef Py_ssize_t i, kept = 0, n = pending.count
    solve_by_regime(pending.a, pending.x, NULL, n, pinned, &tails)
    if pinned:
        for i in range(n):
            following[i], doubt[i] = NAN, 0.0
    else:
        for i in range(n):
            tail[i] = tails.factor[i] * exp(tails.exponent[i])
        for i in range(n):
            step = taylor_step(
                pending.a[i], pending.key[i], pending.x[i], ratio_at(&tails, i), tail[i]
            )
            following[i], doubt[i] = step.x, step.doubt
        for i in range(n):
            any_far |= following[i] != following[i]
    if any_far:
        for i in range(n):
            step = logarithmic_step(pending.a[i], pending.key[i], pending.x[i], ratio_at(&tails, i))
            far = following[i] != following[i]
            following[i] = step.x if far else following[i]
            doubt[i] = step.doubt if far else doubt[i]
    for i in range(n):
        roots.x[pending.place[i]] = pending.x[kept] = following[i]
        pending.place[kept] = pending.place[i]
        pending.a[kept], pending.key[kept] = pending.a[i], pending.key[i]
        kept += doubt[i] > 0.0
    pending.count = kept


cdef void refine(
    const double* a, const double* key, Py_ssize_t n, bint pinned, Roots* roots
) noexcept nogil:
    # Take steps from the first guesses, which `roots` holds, until all have converged.
    cdef Pending pending
    cdef Py_ssize_t i, count = 0
    for i in range(n):
        pending.place[count], pending.x[count] = i, roots.x[i]
        pending.a[count], pending.key[count] = boost_of(a[i]) * a[i], boost_of(a[i]) * key[i]
        count += needs_steps(a[i], roots.small_log[i])
    pending.count = count
    for _ in range(MAX_STEPS):
        if not pending.count:
            return
        take_step(&pending, pinned, roots)
    for i in range(pending.count):
        roots.x[pending.place[i]] = NAN


cdef void find_roots(const double* a, const double* key, Py_ssize_t n, Roots* roots) noexcept nogil:
    # The roots in the pinned arithmetic, for n <= BLOCK, finite a > 0 and 0 < abs(key) <= 1/2.
    cdef Root root
    cdef Py_ssize_t i
    if n <= FEW_ROOTS:
        for i in range(n):
            root = find_root(a[i], key[i], True)
            roots.x[i], roots.small_log[i] = root.x, root.small_log
    else:
        first_guesses(a, key, n, roots)
        refine(a, key, n, True, roots)


cdef void incomplete_gamma_roots(
    const double* a, const double* y, Py_ssize_t n, bint upper, double* out
) noexcept nogil:
    # The x at which Q = y if `upper` and otherwise P = y, for n <= BLOCK points with any values.
    cdef double[BLOCK] shape, key
    cdef Roots roots
    cdef Py_ssize_t i
    if n <= FEW_ROOTS:
        for i in range(n):
            out[i] = incomplete_gamma_root(a[i], y[i], upper)
        return
    # Edges, and the lanes that fill the last vector, get a tiny root, which takes no steps.
    for i in range(n):
        shape[i] = a[i] if has_root(a[i], y[i]) else 1.0
        key[i] = key_of(y[i], upper) if has_root(a[i], y[i]) else 1e-30
    for i in range(n, padded(n)):
        shape[i], key[i] = 1.0, 1e-30
    first_guesses(shape, key, padded(n), &roots)
    refine(shape, key, n, False, &roots)
    for i in range(n):
        out[i] = roots.x[i] if has_root(a[i], y[i]) else edge_root(a[i], y[i], upper)
