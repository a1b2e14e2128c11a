"""The limits that the multivariate fit and the warnings, in Python, share with the searches."""

from ..fitting.batch cimport DOUBLE_ROUNDING, SINGLE_ROUNDING
from .location cimport HIGHEST_BETA, HIGHEST_XI, LOWEST_BETA


class Limits:
    lowest_beta = LOWEST_BETA
    uniform_beta = HIGHEST_BETA
    highest_xi = HIGHEST_XI
    double_rounding = DOUBLE_ROUNDING.width
    single_rounding = SINGLE_ROUNDING.width
