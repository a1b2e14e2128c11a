"""Pickles of versions 0.1 and 0.2 name this module as the home of the ufuncs."""

from ...special import gammainc, gammaincc, gammainccinv, gammaincinv, log_gammainc, log_gammaincc

__all__ = ["gammainc", "gammaincc", "gammainccinv", "gammaincinv", "log_gammainc", "log_gammaincc"]
