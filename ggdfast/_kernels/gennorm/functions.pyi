import numpy as np

gennorm: dict[str, np.ufunc]
halfgennorm: dict[str, np.ufunc]

__pyx_capi__: dict[str, object]
