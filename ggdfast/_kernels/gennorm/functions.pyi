import numpy as np

gennorm: dict[str, np.ufunc]
halfgennorm: dict[str, np.ufunc]
