from ..sampling.plan import Plan
from .units import PARAMETERIZATIONS as PARAMETERIZATIONS

def quick_plan(
    beta: object,
    loc: object,
    scale: object,
    size: object,
    parameterization: object,
    method: object,
    out: object,
) -> Plan | None: ...
def quick_skew_plan(
    beta: object,
    xi: object,
    loc: object,
    scale: object,
    size: object,
    parameterization: object,
    method: object,
    out: object,
    /,
) -> Plan | None: ...
