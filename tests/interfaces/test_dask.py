"""ggdfast.dask."""

import inspect
import os
import subprocess
import sys

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import ggdfast as gf
from ggdfast._kernels.draws import kept_tables

from laws import COV, SAMPLERS

CALLS = {
    "banded": lambda rng, **bulk: rng.gennorm(0.7, 1, 2, 700_001, **bulk),
    "polar": lambda rng, **bulk: rng.gennorm(3, size=(999, 701), method="polar", dtype="f", **bulk),
    "shapes": lambda rng, **bulk: rng.gennorm(
        np.linspace(0.5, 3, 600)[:, None], np.arange(500), **bulk
    ),
    "stable": lambda rng, **bulk: rng.stable(1.1, 0.5, size=600_000, parameterization="S0", **bulk),
    "vectors": lambda rng, **bulk: rng.multivariate_gennorm(1.2, [1, 2, 3], COV, 300_000, **bulk),
    "blas": lambda rng, **bulk: rng.multivariate_gennorm(
        1, np.ones(130), np.eye(130) + 1, 5000, **bulk
    ),
    "scalar": lambda rng, **bulk: rng.gennorm(2, **bulk),
    "one vector": lambda rng, **bulk: rng.multivariate_gennorm(1.2, [1, 2, 3], COV, **bulk),
    "empty": lambda rng, **bulk: rng.stable(1.5, size=(0, 4), **bulk),
}


@pytest.mark.parametrize("name", CALLS)
@pytest.mark.parametrize("scheduler", ["synchronous", "threads"])
def test_any_chunks_give_the_eager_values(name, scheduler):
    wanted = np.asarray(CALLS[name](gf.default_rng(1), workers=1))
    rows = {0: len(wanted) // 3 + 1} if wanted.ndim else ()
    for chunks in ("auto", -1, rows, tuple(n // 2 + 1 for n in wanted.shape)):
        lazy = CALLS[name](gf.dask.default_rng(1), chunks=chunks)
        assert (lazy.shape, lazy.dtype) == (wanted.shape, wanted.dtype)
        assert_array_equal(lazy.compute(scheduler=scheduler), wanted)


@pytest.mark.parametrize("sample", SAMPLERS.values(), ids=SAMPLERS)
def test_every_sampler_is_lazy_too(sample):
    lazy = sample(gf.dask.default_rng(1), size=(5, 7), chunks=3)
    assert_array_equal(lazy.compute(), sample(gf.default_rng(1), size=(5, 7), workers=1))


def test_chunks_take_the_place_of_out_and_workers():
    names = list(inspect.signature(gf.dask.Generator.lp_ball).parameters)
    assert names == ["self", "p", "dim", "size", "dtype", "chunks"]
    for keyword in ("out", "workers"):
        with pytest.raises(TypeError, match=keyword):
            gf.dask.default_rng(1).gennorm(1, **{keyword: None})


def test_the_back_end_with_query_planning():
    """Dask picks its back end at import, so the tests of values run again in a new process."""
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", __file__]
    command += ["-k", "synchronous or lazy_too or follow_the_stream"]
    environment = {**os.environ, "DASK_ARRAY__QUERY_PLANNING": "True"}
    options = {"env": environment, "capture_output": True, "text": True}
    result = subprocess.run(command, check=False, **options)
    load = [sys.executable, "-c", "import dask.array"]
    if result.returncode and subprocess.run(load, check=False, **options).returncode:
        pytest.skip("this version of Dask cannot load that back end")
    assert result.returncode == 0, result.stdout


def test_calls_follow_the_stream_and_keep_their_arguments():
    lazy, eager = gf.dask.default_rng(gf.SFC64x8(2)), gf.default_rng(gf.SFC64x8(2))
    beta = np.full(10, 2.0)
    arrays = [lazy.gennorm(beta), lazy.gennorm(beta)]
    wanted = [eager.gennorm(beta, workers=1), eager.gennorm(beta, workers=1)]
    beta[:] = -1
    assert_array_equal((arrays[1] - arrays[0]).compute(), wanted[1] - wanted[0])


def test_bad_input_raises_at_once_and_takes_no_key():
    rng = gf.dask.default_rng(3)
    for options in ({"beta": -1}, {"beta": 1, "chunks": ((3, 3),)}):
        with pytest.raises(ValueError):
            rng.gennorm(size=10, **options)
    assert rng.gennorm(1).compute() == gf.default_rng(3).gennorm(1, workers=1)


@pytest.mark.filterwarnings(
    "ignore::ResourceWarning", "ignore::pytest.PytestUnraisableExceptionWarning"
)
def test_cluster_that_loses_a_worker(tmp_path):
    # Imported here, so that the new process for query planning need not wait for it.
    from distributed import Client, LocalCluster, wait

    marker = tmp_path / "died"

    def die_once(block, block_id=None):
        if block_id == (5,) and not marker.exists():
            marker.touch()
            os._exit(1)
        return block

    lazy = gf.dask.default_rng(4).gennorm(0.7717, size=2 * 10**6, method="ziggurat", chunks=190_000)
    cluster = LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        processes=True,
        host="127.0.0.1",
        dashboard_address=None,
        # Even without a dashboard, the scheduler would want port 8787 for its HTTP routes.
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
        local_directory=tmp_path,
    )
    with cluster, Client(cluster) as client:
        held = client.persist(lazy.map_blocks(die_once, dtype=float))
        wait(held, timeout=200)
        got = held.compute()
    assert marker.exists()
    assert 0.7717 not in dict(kept_tables("ziggurat"))  # the workers built the table
    assert_array_equal(
        got, gf.default_rng(4).gennorm(0.7717, size=2 * 10**6, method="ziggurat", workers=1)
    )


def test_import_error_names_the_extra():
    code = "import sys; sys.modules['dask'] = None; import ggdfast.dask"
    result = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=False
    )
    assert "ImportError" in result.stderr and "ggdfast[dask]" in result.stderr
