"""The large libraries that the extra ``test`` leaves out."""

import importlib
import os

import pytest

EXTRAS = ("torch", "jax", "numpyro")


def import_extra(name):
    """Import one of them. If it is missing, skip the test, or fail where .ci/run demands it."""
    if os.environ.get("GGDFAST_TEST_EXTRAS"):
        return importlib.import_module(name)
    return pytest.importorskip(name)
