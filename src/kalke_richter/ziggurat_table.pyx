"""Builds the table of ziggurat.pyx (Kalke and Richter, Algorithm 9). `area` is the paper's v."""

from libc.math cimport INFINITY, fabs
from libc.stdlib cimport free, malloc

from ..gamma.complete cimport log_gamma1p
from ..gamma.inverse cimport Roots, find_roots
from ..gamma.ratios cimport log_upper_ratio
from ..vector.elementary cimport bare_exp, bare_log, exp, log, pow
from .tail_envelope cimport make_tail
from .ziggurat cimport LAYERS, Stack

cdef enum:
    MAX_STACKINGS = 100


cdef double stack_layers(Stack* layers, double a, double energy, double* step) noexcept nogil:
    # Stack the layers on a base that ends at energy**a. Returns the log of the top layer's area
    # over the others', or -inf if they ran out of room, and in `step` Newton's change of energy.
    cdef double x = pow(energy, a), y = exp(-energy), t = energy
    # Rectangle plus tail is Gamma(1 + a) Q(1 + a, energy).
    cdef double area = exp(log_gamma1p(a) + log_upper_ratio(1.0 + a, energy))
    cdef double area_rate = -x * y / area, y_rate = -y, rise  # derivatives in the energy
    cdef Py_ssize_t i
    layers.edge[0], layers.height[0] = area / y, 0.0
    layers.edge[LAYERS], layers.height[LAYERS] = 0.0, 1.0
    layers.edge[1], layers.height[1] = x, y
    for i in range(2, LAYERS):
        rise = area / x
        y_rate += rise * (area_rate + a * y_rate / (y * t))
        y += rise
        if y >= 1.0:
            step[0] = (LAYERS - i + 0.5) / (LAYERS * -area_rate)
            return -INFINITY
        t = -bare_log(y)
        x = bare_exp(a * bare_log(t))
        layers.edge[i], layers.height[i] = x, y
    cdef double excess = log(x * (1.0 - y) / area)
    cdef double rate = -y_rate * (a / (y * t) + 1.0 / (1.0 - y)) - area_rate
    # The top layer's area is close to a power of the room left, so step in that root of it.
    cdef double root = 1.0 + a / (1.0 + 0.5 * t)
    step[0] = (exp(-excess / root) - 1.0) * root / rate
    return excess


cdef int close_stack(Stack* layers, double beta) noexcept nogil:
    # Solve for the base by Newton's method inside a bracket. The first guess allows for the area
    # above the density, which is about log(widest edge / narrowest edge) / 2 layers.
    cdef double a = 1.0 / beta, shape = 1.0 + a, key = -1.0 / LAYERS
    cdef double low = 0.0, high = INFINITY, step, excess, energy, top
    cdef bint last = False
    cdef Roots roots
    find_roots(&shape, &key, 1, &roots)
    top = (log_gamma1p(a) - log(<double>LAYERS)) / shape
    key *= 1.0 + 0.48 * a * (log(roots.x[0]) - top) / LAYERS
    find_roots(&shape, &key, 1, &roots)
    energy = roots.x[0]
    for _ in range(MAX_STACKINGS):
        excess = stack_layers(layers, a, energy, &step)
        if last and fabs(excess) < 1e-7:
            make_tail(&layers.tail, beta, layers.edge[1])
            return 0
        last = fabs(excess) < 1e-6  # so the next pass closes the top to rounding error
        if excess < 0.0:
            low = energy
        else:
            high = energy
        energy = energy + step if last or low < energy + step < high else 0.5 * (low + high)
    return -1


cdef void* build_ziggurat(const double* key) noexcept nogil:
    # The key is beta.
    cdef Stack* layers = <Stack*>malloc(sizeof(Stack))
    if layers and close_stack(layers, key[0]):
        free(layers)
        return NULL
    return layers
