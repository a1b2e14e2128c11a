"""The asv suite. Every figure is for one thread, so the BLAS is held to one too.

A line in `SAMPLERS` or `LAWS` of common.py gives a new sampler or law the shared cases. For
anything else, add a value to a class's `params`, or write a class. Its method `ours` prepares a
call and returns it, and only that call is timed:

    class Spheres(Timed):
        params = ([2, 10], [None, 1000])
        param_names = ("dim", "size")

        def ours(self, dim: int, size: int | None) -> Call:
            return call(generator().lp_sphere, 1.5, dim, size=size)

For a ratio too, derive from `Compared`, and write `peer` in the same way. Import the peer's library
inside that method. Use only public names of ggdfast, so that the case runs on earlier commits.
"""

import os

for _variable in ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "OMP_NUM_THREADS"):
    os.environ.setdefault(_variable, "1")
