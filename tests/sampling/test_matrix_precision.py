"""A matrix is judged in the precision that it came in, by both samplers and by the law."""

import pickle

import numpy as np
import pytest
import scipy.stats
from numpy.testing import assert_allclose, assert_array_equal

import ggdfast as gf
from ggdfast.stats import multivariate_gennorm


def zeros(matrix):
    return np.zeros(len(matrix))


def reloaded(matrix):
    return pickle.loads(pickle.dumps(multivariate_gennorm(2, zeros(matrix), matrix)))


# Each draws 50 Gaussian vectors.
DRAWS = {
    "cov": lambda m: gf.default_rng(1).multivariate_gennorm(2, zeros(m), m, 50),
    "scatter": lambda m: gf.default_rng(1).multivariate_gennorm(2, zeros(m), None, 50, scatter=m),
    "stable": lambda m: gf.default_rng(1).multivariate_stable(2, zeros(m), m, 50),
    "law": lambda m: multivariate_gennorm.rvs(2, zeros(m), m, 50, random_state=1),
    "pickled": lambda m: reloaded(m).rvs(50, random_state=1),
}
every_draw = pytest.mark.parametrize("draw", DRAWS.values(), ids=DRAWS)
every_type = pytest.mark.parametrize("dtype", [np.float32, np.float16])


class Tensor:
    """Like an array of a tensor library, it has a dtype that NumPy does not know."""

    dtype = "library.float32"

    def __init__(self, array):
        self.array = array

    def __array__(self, dtype=None, copy=None):
        return self.array


@pytest.mark.parametrize("form", [np.asarray, Tensor, list, lambda matrix: matrix.astype(">f4")])
def test_a_correlation_matrix_that_rounding_made_asymmetric(form):
    matrix = np.corrcoef([1, 2, 3, 4], [1, 2, 4, 8], dtype="f4")
    matrix[0, 1] = np.nextafter(matrix[1, 0], np.float32(1))
    law = multivariate_gennorm(2, [0, 0], form(matrix))
    for same in law, pickle.loads(pickle.dumps(law)):
        assert_allclose(same.logpdf([0, 0]), -0.575012, atol=3e-6)
    with pytest.raises(ValueError, match="symmetric"):
        multivariate_gennorm(2, [0, 0], matrix.astype(float))


@every_draw
@every_type
@pytest.mark.parametrize(("dim", "rank"), [(2, 1), (3, 2), (10, 9), (40, 5), (40, 1)])
def test_a_singular_matrix_draws_within_its_subspace(dim, rank, dtype, draw):
    rng = np.random.default_rng(dim)
    for _ in range(10):
        basis = np.linalg.qr(rng.normal(size=(dim, rank))).Q
        root = (30 * basis).astype(dtype)
        x = draw(root @ root.T)
        # An eigenvalue of the size of eps would put sqrt(eps) of a draw outside.
        assert abs(x - x @ basis @ basis.T).max() < 4 * np.finfo(dtype).eps * abs(x).max()
        assert np.linalg.svd(x @ basis, compute_uv=False).min() > 30


@every_type
def test_a_singular_matrix_has_no_density(dtype):
    for v in np.random.default_rng(2).uniform(0.1, 1, (20, 2)).astype(dtype):
        with pytest.raises(np.linalg.LinAlgError, match="positive definite"):
            reloaded(np.outer(v, v)).logpdf([0, 0])


@pytest.mark.parametrize(
    ("dtype", "dim", "correlation"),
    [("f4", 2, 0.99999), ("f4", 60, 0.9999), ("f2", 2, 0.995), ("f2", 50, 0.98)],
)
def test_small_eigenvalues_above_the_rounding_are_kept(dtype, dim, correlation):
    matrix = np.where(np.eye(dim), 1, correlation).astype(dtype)
    exact = matrix.astype(float)
    assert_allclose(
        reloaded(matrix).entropy(), scipy.stats.multivariate_normal(cov=exact).entropy()
    )
    for draw in DRAWS.values():
        assert_array_equal(draw(matrix), draw(exact))


@every_draw
@pytest.mark.parametrize(("dtype", "fault"), [("f8", 1e-6), ("f4", 1e-3), ("f2", 2e-2)])
def test_a_plainly_wrong_matrix_is_refused(dtype, fault, draw):
    with pytest.raises(ValueError, match="positive semi-definite"):
        draw(np.array([[1, 1 + fault], [1 + fault, 1]], dtype))
    with pytest.raises(ValueError, match="symmetric"):
        draw(np.array([[1, 0.5], [0.5 + fault, 1]], dtype))


@pytest.mark.parametrize("points", [3, 100], ids=["singular", "regular"])
def test_the_matrices_of_a_frozen_law_can_be_passed_on(points):
    matrix = np.corrcoef(np.random.default_rng(3).normal(size=(6, points)), dtype="f4")
    law = multivariate_gennorm(2, zeros(matrix), matrix)
    assert law.cov.dtype == law.scatter.dtype == np.float64
    assert_allclose(multivariate_gennorm(2, law.mean, law.cov).cov, matrix, atol=1e-6)
    assert_allclose(multivariate_gennorm(2, law.mean, scatter=law.scatter).cov, matrix, atol=1e-6)


@every_type
def test_the_root_of_a_diagonal_is_taken_in_float64(dtype):
    for draw in DRAWS["stable"], DRAWS["law"]:
        assert_array_equal(draw(np.array([2, 3], dtype)), draw([2.0, 3.0]))
