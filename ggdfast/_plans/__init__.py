"""One module a family: validate a request, pick its method, and return a plan for the driver.

A plan draws nothing and builds no table, so ``Generator`` and the Dask arrays share this code.
"""
