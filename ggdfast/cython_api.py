"""The kernels for Cython code: ``from ggdfast.cython_api cimport random_gennorm``.

The file ``cython_api.pxd`` beside this one declares and describes the functions. A compiled client
imports this module by itself, and so gets the SIMD level of the machine that it runs on.
"""

from ._kernels import draws
from ._plans.gennorm import plan_gennorm
from ._plans.stable import plan_stable

__all__: list[str] = []
__pyx_capi__ = draws.__pyx_capi__  # where Cython looks the functions up

draws.connect(plan_gennorm, plan_stable)
