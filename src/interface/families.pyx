"""The ufuncs of each law, by the name of the method that they serve."""

from ..ufunc.factory cimport make_family, make_ufunc

from ..gennorm.functions import gennorm_curve
from ..gennorm.skew_functions import skew_curve
from ..gennorm.units import PARAMETERIZATIONS, Rescale
from ..stable.distribution import Offset, stable_curve

GENNORM = make_family(gennorm_curve, (False,))
HALFGENNORM = make_family(gennorm_curve, (True,))
SKEW_GENNORM = make_family(skew_curve, ())
STABLE = {"S0": make_family(stable_curve, (True,)), "S1": make_family(stable_curve, (False,))}

# Of (beta, scale), for each parameterization of gennorm: SciPy's scale.
scipy_scale = {
    name: make_ufunc(Rescale(name), b"scipy_scale", b"", False) for name in PARAMETERIZATIONS
}
# Of (alpha, beta, scale): a stable law's location in S0, less its location in S1.
stable_offset = make_ufunc(Offset(), b"offset", b"", False)
