# This module exports C functions alone; its .pxd file declares them.

__pyx_capi__: dict[str, object]
