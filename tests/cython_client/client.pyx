"""Every function of ggdfast.cython_api, as a user's module would call it."""

from cpython.pycapsule cimport PyCapsule_GetPointer
from numpy.random cimport bitgen_t

from ggdfast cimport cython_api as api


cdef bitgen_t* bits_of(rng) except NULL:
    return <bitgen_t*>PyCapsule_GetPointer(rng.bit_generator.capsule, "BitGenerator")


def gennorm(rng, double beta, double loc, double scale, double[::1] out=None):
    cdef bitgen_t* bits = bits_of(rng)
    cdef double result
    with nogil:
        if out is None:
            result = api.random_gennorm(bits, beta, loc, scale)
        else:
            result = api.random_gennorm_fill(bits, beta, loc, scale, out.shape[0], &out[0])
    return result


def stable(rng, double alpha, double beta, double loc, double scale, bint s0, double[::1] out=None):
    cdef bitgen_t* bits = bits_of(rng)
    cdef double result
    with nogil:
        if out is None:
            result = api.random_stable(bits, alpha, beta, loc, scale, s0)
        else:
            result = api.random_stable_fill(bits, alpha, beta, loc, scale, s0, len(out), &out[0])
    return result


def others(rng, double[::1] out):
    """For each of the remaining samplers, one value and then the status of a fill."""
    cdef bitgen_t* bits = bits_of(rng)
    cdef Py_ssize_t n = len(out)
    yield api.random_skew_gennorm(bits, 0.7, 2, 1, 3)
    yield api.random_skew_gennorm_fill(bits, 0.7, 2, 1, 3, n, &out[0])
    yield api.random_positive_stable(bits, 0.7, 2, 1)
    yield api.random_positive_stable_fill(bits, 0.7, 2, 1, n, &out[0])
    yield api.random_truncated_gennorm(bits, 0.7, -1, 2, 1, 3)
    yield api.random_truncated_gennorm_fill(bits, 0.7, -1, 2, 1, 3, n, &out[0])
    yield api.random_truncated_stable(bits, 0.7, 0.5, -1, 2, 1, 3, 1)
    yield api.random_truncated_stable_fill(bits, 0.7, 0.5, -1, 2, 1, 3, 0, n, &out[0])


def special(double a, double x):
    return {
        "gammainc": api.gammainc(a, x),
        "gammaincc": api.gammaincc(a, x),
        "log_gammainc": api.log_gammainc(a, x),
        "log_gammaincc": api.log_gammaincc(a, x),
        "gammaincinv": api.gammaincinv(a, x),
        "gammainccinv": api.gammainccinv(a, x),
    }


def gennorm_functions(double x, double beta, double loc, double scale):
    return {
        "logpdf": api.gennorm_logpdf(x, beta, loc, scale),
        "cdf": api.gennorm_cdf(x, beta, loc, scale),
        "ppf": api.gennorm_ppf(x, beta, loc, scale),
    }


def stable_functions(double x, double alpha, double beta, double loc, double scale, bint s0):
    return {
        "logpdf": api.stable_logpdf(x, alpha, beta, loc, scale, s0),
        "cdf": api.stable_cdf(x, alpha, beta, loc, scale, s0),
        "ppf": api.stable_ppf(x, alpha, beta, loc, scale, s0),
    }
