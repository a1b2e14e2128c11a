import gc
import os

from hypothesis import HealthCheck, settings

# Idle BLAS threads spin, and take the cores from other tests. NumPy reads this as it loads.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# Imports and Numba's compiler make many lasting objects, which every collection would walk again.
gc.set_threshold(100_000)

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=150,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.register_profile(
    "thorough", settings.get_profile("seeded"), derandomize=False, max_examples=10_000
)
settings.load_profile("seeded")


def pytest_collection_finish():
    """What exists by now lasts to the end, so even a full collection can pass it over."""
    gc.freeze()
