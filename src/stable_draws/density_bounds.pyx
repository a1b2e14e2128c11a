"""Cheap bounds on a stable density, from which its ziggurat is built.

Every stable law is unimodal (Yamazato). On each side of the mode, the log density is interpolated
in the log of the distance. Its margin of error is a generous estimate, not a proven bound. Within
the margin, the sampler computes the density itself. The stretches are refined until that happens to
a few draws in a million.
"""

from libc.math cimport fabs, isfinite, sqrt

from ..gamma.complete cimport log_gamma1p
from ..numerics.estrin cimport TERMS
from ..stable.law cimport Law, value_at, values_at
from ..stable.quantiles cimport stable_quantile
from ..vector.elementary cimport exp, log, sin
from ..vector.floats cimport HALF_PI, PI

cdef enum:
    DEGREE = TERMS - 1
    SEARCH_POINTS = 15
    MAX_SEARCHES = 12
    MAX_HALVINGS = 14

cdef double DOUBTFUL_MASS = 1e-6  # that may lie between the bounds of one stretch
cdef double COSINE[2 * DEGREE]  # of k pi / DEGREE
cdef Py_ssize_t multiple
for multiple in range(2 * DEGREE):
    COSINE[multiple] = sin(PI * fabs(multiple / <double>DEGREE - 1.0) - HALF_PI)


cdef double symmetric_peak_width(double alpha) noexcept nogil:
    # sqrt(f / abs(f'')) at the mode of the symmetric law. A skewed law's peak is no narrower.
    return sqrt(3.0) * exp(0.5 * (log_gamma1p(1.0 / alpha) - log_gamma1p(3.0 / alpha)))


cdef Peak find_peak(Law* law, double alpha, double beta) noexcept nogil:
    # For a small alpha the peak is narrow, and lies near the origin of S1 on a logarithmic scale.
    # So the search is in u, with x = width * sinh(u). Each round keeps two steps of its grid.
    cdef double x[SEARCH_POINTS]
    cdef double height[SEARCH_POINTS]
    cdef Peak peak = Peak(alpha, beta, alpha >= 0.8, 0.0, 0.0, 0.0, 0.0)
    cdef double width = symmetric_peak_width(alpha), centre = 0.0, drop = 0.0, growth
    cdef double step = log(8.0 / width) / (SEARCH_POINTS // 2)  # the mode is within 4 of 0
    cdef Py_ssize_t k, best
    if law.shift.hi == 0.0:
        peak.log_height = value_at(law, 0.0, peak.centred).log_density
    else:
        for _ in range(MAX_SEARCHES):
            for k in range(SEARCH_POINTS):
                growth = exp(centre + step * (k - SEARCH_POINTS // 2))
                x[k] = 0.5 * width * (growth - 1.0 / growth)
            values_at(law, x, SEARCH_POINTS, peak.centred, height, NULL)
            best = 1
            for k in range(2, SEARCH_POINTS - 1):
                best = k if height[k] > height[best] else best
            peak.mode, peak.log_height = x[best], height[best]
            peak.radius = x[best + 1] - x[best - 1]
            drop = height[best] - min(height[best - 1], height[best + 1])
            if drop < 1e-5:
                break
            centre += step * (best - SEARCH_POINTS // 2)
            step /= SEARCH_POINTS // 2
    # The peak is concave, so between the grid points it rises by less than the greater drop.
    peak.log_ceiling = peak.log_height + drop + 1e-9
    return peak


cdef void to_powers(double* series) noexcept nogil:
    # From Chebyshev polynomials to powers, by T_k = 2 z T_(k-1) - T_(k-2) from the top down.
    cdef Py_ssize_t j, k
    for k in range(DEGREE - 1):
        for j in range(DEGREE, k + 1, -1):
            series[j - 2] -= series[j]
            series[j] *= 2.0


cdef inline double node_of(const Stretch* stretch, Py_ssize_t j) noexcept nogil:
    # The Chebyshev points, from the far end inwards.
    return stretch.start + 0.5 * (stretch.stop - stretch.start) * (1.0 + COSINE[j])


cdef void interpolate(const double* value, Stretch* stretch) noexcept nogil:
    # Set the series that has these values at the nodes, and estimate its error.
    cdef double total
    cdef Py_ssize_t j, k
    for k in range(TERMS):
        total = 0.5 * (value[0] + value[DEGREE] * COSINE[k * DEGREE % (2 * DEGREE)])
        for j in range(1, DEGREE):
            total += value[j] * COSINE[k * j % (2 * DEGREE)]
        stretch.series[k] = total * (2.0 if 0 < k < DEGREE else 1.0) / DEGREE
    total = fabs(stretch.series[DEGREE]) + fabs(stretch.series[DEGREE - 1])
    stretch.margin = 30.0 * (total + 0.25 * fabs(stretch.series[DEGREE - 2]))
    stretch.inverse_radius = 1.0 / (0.5 * (stretch.stop - stretch.start))
    to_powers(stretch.series)


cdef double fit_stretch(Law* law, const Peak* peak, double sign, Stretch* stretch) noexcept nogil:
    # Returns a bound on the mass between the bounds.
    cdef double[TERMS] distance, x, height
    cdef double mass = 0.0
    cdef Py_ssize_t j, k
    for j in range(TERMS):
        distance[j] = exp(node_of(stretch, j))
        x[j] = peak.mode + sign * distance[j]
    values_at(law, x, TERMS, peak.centred, height, NULL)
    interpolate(height, stretch)
    stretch.margin += 1e-9
    if stretch.margin < 1e-2:
        for j in range(DEGREE):
            mass += exp(height[j + 1]) * (distance[j] - distance[j + 1])
        return 2.0 * stretch.margin * mass
    # The series has not begun to converge, but the density lies between its values at the ends.
    for k in range(TERMS):
        stretch.series[k] = 0.0
    stretch.series[0] = 0.5 * (height[DEGREE] + height[0])
    stretch.margin = 0.5 * fabs(height[DEGREE] - height[0]) + 1e-9
    return (exp(height[DEGREE]) - exp(height[0])) * (distance[0] - distance[DEGREE])


cdef void add_stretches(
    Law* law, const Peak* peak, double sign, double start, double stop, int halvings, Flank* flank
) noexcept nogil:
    cdef Stretch* stretch = &flank.stretch[flank.count]
    stretch.start, stretch.stop = start, stop
    cdef bint tight = fit_stretch(law, peak, sign, stretch) <= DOUBTFUL_MASS
    # Each halving that is under way still needs room for its second half.
    if tight or halvings == MAX_HALVINGS or flank.count + halvings + 2 > MAX_STRETCHES:
        flank.count += 1
    else:
        add_stretches(law, peak, sign, start, 0.5 * (start + stop), halvings + 1, flank)
        add_stretches(law, peak, sign, 0.5 * (start + stop), stop, halvings + 1, flank)


cdef int bound_flank(Law* law, const Peak* peak, int side, Flank* flank) noexcept nogil:
    # Side 0 is right, and 1 is left. Returns -1 if the density could not be computed.
    cdef double sign = -1.0 if side else 1.0, lower = FAR_MASS if side else 1.0 - FAR_MASS
    cdef Py_ssize_t k
    flank.far = log(sign * (stable_quantile(law, lower, 1.0 - lower, peak.centred) - peak.mode))
    flank.near = log(max(0.01 * symmetric_peak_width(peak.alpha), peak.radius))
    flank.count = 0
    if not flank.near < flank.far:
        return -1
    add_stretches(law, peak, sign, flank.near, flank.far, 0, flank)
    for k in range(flank.count):
        if not isfinite(flank.stretch[k].margin):
            return -1
    return 0
