"""The kernels for Cython code: ``from ggdfast.cython_api cimport random_gennorm``.

The file ``cython_api.pxd`` beside this one declares and describes the functions. A compiled client
imports this module by itself, and so gets the SIMD level of the machine that it runs on.
"""

from ._kernels import draws, functions

__all__: list[str] = []
# Cython looks the functions up here. Those that share a module with their ufunc have a prefix.
__pyx_capi__ = {
    name.removeprefix("scalar_"): capsule
    for name, capsule in (draws.__pyx_capi__ | functions.__pyx_capi__).items()
}
