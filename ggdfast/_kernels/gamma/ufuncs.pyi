import numpy as np

gammainc: np.ufunc
gammaincc: np.ufunc
log_gammainc: np.ufunc
log_gammaincc: np.ufunc
gammaincinv: np.ufunc
gammainccinv: np.ufunc
