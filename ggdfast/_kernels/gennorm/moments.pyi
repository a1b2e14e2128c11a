import numpy as np

STATISTICS: dict[str, int]
gennorm: np.ufunc
halfgennorm: np.ufunc
