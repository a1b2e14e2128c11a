import numpy as np

skew_gennorm: dict[str, np.ufunc]
