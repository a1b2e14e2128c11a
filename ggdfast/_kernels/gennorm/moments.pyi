import numpy as np

STATISTICS: dict[str, int]
gennorm: np.ufunc
halfgennorm: np.ufunc
skew_gennorm: np.ufunc
