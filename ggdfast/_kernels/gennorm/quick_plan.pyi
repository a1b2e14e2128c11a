from ..sampling.plan import Plan

def quick_plan(
    beta: object,
    loc: object,
    scale: object,
    size: object,
    parameterization: object,
    method: object,
    out: object,
    /,
) -> Plan | None: ...
