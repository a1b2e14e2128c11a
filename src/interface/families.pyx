"""The ufuncs of each law, by the name of the method that they serve."""

from ..gennorm.units cimport SCIPY, STD, SUBBOTIN
from ..ufunc.factory cimport make_family, make_ufunc

from ..gennorm.functions import GennormDensity, GennormProbability, GennormQuantile
from ..gennorm.skew_functions import SkewDensity, SkewProbability, SkewQuantile
from ..gennorm.units import Rescale
from ..stable.distribution import Offset, StableFunction, StableQuantile

GENNORM = make_family(GennormDensity, GennormProbability, GennormQuantile, (False,))
HALFGENNORM = make_family(GennormDensity, GennormProbability, GennormQuantile, (True,))
SKEW_GENNORM = make_family(SkewDensity, SkewProbability, SkewQuantile, ())
STABLE = {
    name: make_family(StableFunction, StableFunction, StableQuantile, (name == "S0",))
    for name in ("S0", "S1")
}

# Of (beta, scale), for each parameterization of gennorm: SciPy's scale.
scipy_scale = {
    name: make_ufunc(Rescale(kind), b"scipy_scale", b"")
    for name, kind in [("scipy", SCIPY), ("std", STD), ("subbotin", SUBBOTIN)]
}
# Of (alpha, beta, scale): a stable law's location in S0, less its location in S1.
stable_offset = make_ufunc(Offset(), b"offset", b"")
