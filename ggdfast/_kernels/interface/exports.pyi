# This module exports C functions alone; ggdfast/cython_api.pxd declares them.

__pyx_capi__: dict[str, object]
