import gc
import os

from hypothesis import HealthCheck, settings

# Idle BLAS threads spin, and take the cores from other tests. NumPy reads this as it loads.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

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
    """The imported modules and the tests last to the end, so spare the collector their objects."""
    gc.freeze()
