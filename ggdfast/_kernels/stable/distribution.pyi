import numpy as np

by_parameterization: dict[str, dict[str, np.ufunc]]
offset: np.ufunc
