"""What a patch does with the settings of SciPy's laws, and with SciPy's array API mode."""

import os
import subprocess
import sys

import numpy as np
import pytest
import scipy.stats

import ggdfast as gf


@pytest.fixture
def scipys_law(monkeypatch):
    law = scipy.stats.levy_stable
    monkeypatch.setattr(law, "parameterization", "S1")
    monkeypatch.setattr(law, "random_state", law.random_state)
    return law


def test_a_setting_made_in_a_patch_stays_with_scipys_name(scipys_law):
    state = np.random.default_rng(1)
    with gf.patch_scipy():
        imported = scipy.stats.levy_stable
        imported.parameterization, imported.random_state = "S0", state
        assert gf.stats.levy_stable.parameterization == "S1"
    assert scipy.stats.levy_stable is scipys_law
    assert (scipys_law.parameterization, scipys_law.random_state) == ("S0", state)
    assert (imported.parameterization, gf.stats.levy_stable.parameterization) == ("S0", "S1")
    assert gf.stats.levy_stable.random_state is not state
    with gf.patch_scipy():
        assert scipy.stats.levy_stable.mean(1.5, 0.5) == pytest.approx(0.5)  # It is 0 in S1.


def test_our_own_parameterization_never_reaches_scipys_name(scipys_law, monkeypatch):
    with gf.patch_scipy():
        monkeypatch.setattr(gf.stats.levy_stable, "parameterization", "S0")
        assert scipy.stats.levy_stable.parameterization == "S1"
    with gf.patch_scipy():
        assert scipy.stats.levy_stable.parameterization == "S1"
    assert scipys_law.parameterization == "S1"


def test_a_setting_made_through_an_earlier_import_survives_the_patch(scipys_law):
    with gf.patch_scipy():
        scipys_law.parameterization = "S0"
    assert scipys_law.parameterization == "S0"


IN_ARRAY_API_MODE = """
import math, pickle, sys
import numpy as np
import scipy.special
import ggdfast as gf

class asarray:
    "The arrays of a library whose namespace is this module."
    def __init__(self, values, **options):
        self.values = np.asarray(values)
    def __array_namespace__(self, api_version=None):
        return sys.modules[__name__]
    def __array__(self, dtype=None, copy=None):
        return self.values

with gf.patch_scipy():
    result = scipy.special.gammainc(asarray([1.0]), asarray([2.0]))
    assert type(result) is asarray and math.isclose(result.values[0], 1 - math.exp(-2))

    out = np.empty(1)
    scipy.special.gammainc(1e8, np.array([99950000.0]), out=out)
    assert math.isclose(out[0], 2.85464e-7, rel_tol=1e-5)  # SciPy 1.17 gives 1.86e-7.
    assert pickle.loads(pickle.dumps(scipy.special.gammainc)) is scipy.special.gammainc
"""


def test_the_arrays_of_other_libraries_are_left_to_scipy():
    environment = {**os.environ, "SCIPY_ARRAY_API": "1"}
    subprocess.run([sys.executable, "-c", IN_ARRAY_API_MODE], env=environment, check=True)
