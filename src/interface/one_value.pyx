"""Second entries for one float64 value, which is what a step of a compiled loop draws.

A decision, a job and a chunk cost several times as much as a draw from a band. So these entries ask
only whether the description would choose the bands, by its own domains and predicates, and then
draw in registers. Every other call, and every refusal, is left to `draw_scalars`. They remember
nothing, so a loop may change any parameter at any step.

Each returns NaN if it fails, and only then writes the reason to `status`, which may be NULL. Code
that Numba has cached calls them, so their signatures never change.
"""

from libc.math cimport NAN
from libc.stdint cimport uint64_t

from ..bits.words cimport Queue, bitgen_t
from ..gennorm.units cimport SCIPY, unit_for
from ..gennorm_draws.band_kernel cimport gennorm_family
from ..gennorm_draws.band_table cimport band_index
from ..gennorm_draws.gennorm_samplers cimport BANDED, GENNORM, gennorm_method
from ..sampling.atomics cimport published
from ..sampling.jobs cimport draw_scalars
from ..sampling.sampler cimport AUTO, Request, Sampler, in_domain, knows_parameterization
from ..stable_draws.stable_samplers cimport STABLE, suits_bands
from ..stable_draws.symmetric_bands cimport alpha_index, stable_family
from ..vector.floats cimport SIGN_BIT
from ..ziggurat.band_family cimport BAND_LAYERS, Band, Family, Member, density_of
from ..ziggurat.layers cimport Density, draw_past_core, in_core


cdef double unless_failed(double value, int outcome, int* status) noexcept nogil:
    if outcome and status:
        status[0] = outcome
    return NAN if outcome else value


cdef double one_value(
    Sampler sampler, bitgen_t* bits, const double* parameter, int form, int method, int* status
) noexcept nogil:
    # The general way.
    cdef double x = 0.0
    cdef int outcome = draw_scalars(sampler, bits, parameter, form, method, &x, 1, False)
    return unless_failed(x, outcome, status)


cdef double past_core(
    const Family* family, Member member, bitgen_t* bits, uint64_t word, int* status
) noexcept nogil:
    cdef Density density = density_of(family, &member)
    cdef Queue queue = Queue(bits, NULL, NULL)
    cdef double x = 0.0
    cdef int outcome = draw_past_core(&member.band.layers, &density, &queue, word, &x)
    return unless_failed(x, outcome, status)


cdef inline double from_band(
    const Family* family, Member member, bitgen_t* bits, int* status
) noexcept nogil:
    cdef uint64_t word = bits.next_uint64(bits.state)
    cdef double x
    if in_core(member.band.entry[word % BAND_LAYERS], SIGN_BIT, word, &x):
        return x
    return past_core(family, member, bits, word, status)


cdef inline bint has_valid_units(Sampler sampler, const Request* request, int loc) noexcept nogil:
    # `loc` is the position of that parameter, which the scale follows.
    return (
        in_domain(sampler, request, loc) and in_domain(sampler, request, loc + 1)
        and knows_parameterization(sampler, request)
    )


cdef api double draw_one_gennorm(
    bitgen_t* bits, double beta, double loc, double scale, int form, int method, int* status
) noexcept nogil:
    cdef double[3] parameter = [beta, loc, scale]
    cdef Request request = Request(&parameter[0], &parameter[0], 0, 1, form, AUTO, NULL)
    cdef const Band* band = NULL  # It stays so until the general way has built the band.
    if method in (AUTO, BANDED) and gennorm_method(&request) == BANDED:
        if has_valid_units(GENNORM, &request, 1):  # Every beta of the bands is valid.
            band = <const Band*>published(&gennorm_family.bands[band_index(beta)])
    if not band:
        return one_value(GENNORM, bits, [beta, loc, scale], form, method, status)
    cdef double x = from_band(&gennorm_family, Member(band, beta), bits, status)
    if form != SCIPY:
        x *= unit_for(beta, form)
    return (loc + 0.0) + scale * x  # A loc of either zero counts as 0.0, as in the decision.


cdef api double draw_one_stable(
    bitgen_t* bits, double alpha, double beta, double loc, double scale, int form, int method,
    int* status,
) noexcept nogil:
    cdef double[4] parameter = [alpha, beta, loc, scale]
    cdef Request request = Request(&parameter[0], &parameter[0], 0, 1, form, AUTO, NULL)
    cdef const Band* band = NULL
    if method == AUTO and suits_bands(&request):
        if in_domain(STABLE, &request, 0) and has_valid_units(STABLE, &request, 2):
            band = <const Band*>published(&stable_family.bands[alpha_index(alpha)])
    if not band:
        return one_value(STABLE, bits, [alpha, beta, loc, scale], form, method, status)
    cdef double x = from_band(&stable_family, Member(band, alpha), bits, status)
    return scale * x - (0.0 - loc)  # A loc of either zero counts as -0.0, as in the decision.
