"""Large work is cut into steps, which change no result and let Ctrl-C through."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import coda_nb as cn
from coda_nb import association
from coda_nb.association._significance import strongest_first
from coda_nb.core import _products

CALLS = {
    **{f"partial {s}": lambda X, s=s: cn.partial_correlation(X, shrinkage=s) for s in ["basis", "naive", "lu", None]},
    "covariance": lambda X: cn.LogratioCovariance().fit(X).covariance_,
    "residuals": lambda X: association.partial_residuals(X, 0, 1),
    "symmetric": cn.symmetric_correlation,
    "test": lambda X: cn.association_test(X, n_permutations=5, random_state=0).to_numpy(),
}
CASES = [(name, (70, 23)) for name in CALLS] + [(name, (19, 41)) for name in ["partial basis", "partial lu", "test"]]


def table(n, n_parts):
    rng = np.random.default_rng(0)
    return np.exp(rng.normal(size=(n, 2)) @ rng.normal(size=(2, n_parts)) + rng.normal(size=(n, n_parts)))


@pytest.mark.parametrize(("name", "shape"), CASES)
def test_small_steps_give_the_same_result_with_no_large_factorisation(name, shape, monkeypatch):
    X, sizes = table(*shape), [0]
    expected = CALLS[name](X)
    monkeypatch.setattr(_products, "SIDE", 8)

    def watched(call):
        return lambda matrix, *args, **options: sizes.append(matrix.shape[-1]) or call(matrix, *args, **options)

    for routine in ["inv", "cholesky", "eigh", "lstsq"]:
        monkeypatch.setattr(np.linalg, routine, watched(getattr(np.linalg, routine)))
    assert_allclose(CALLS[name](X), expected, rtol=0, atol=1e-11)
    assert max(sizes) <= 8


def test_a_wide_ranking_is_the_same_in_small_steps(monkeypatch):
    X = table(19, 41)
    options = {"n_components": 2, "n_bootstrap": 15, "significance": "normal", "random_state": 0}
    expected = cn.find_markers(X, np.log(X[:, 0]), **options).zscores()
    monkeypatch.setattr(_products, "SIDE", 4)
    assert_allclose(cn.find_markers(X, np.log(X[:, 0]), **options).zscores(), expected, rtol=0, atol=1e-9)


def test_a_tiled_matrix_is_symmetric_to_the_last_digit():
    matrix = cn.partial_correlation(table(20, 4200))
    assert_array_equal(matrix, matrix.T)


@pytest.mark.parametrize("size", [1, 128, 10**6])
def test_sorting_in_bands_is_the_stable_sort(size):
    estimates = np.random.default_rng(0).uniform(-1, 1, 3000).round(2)
    estimates[::7] = np.nan
    assert_array_equal(strongest_first(estimates, size), np.argsort(-np.abs(estimates), kind="stable"))


@pytest.mark.parametrize("noise", [1e-2, 1e-4, 1e-5, 1e-8, 0])
def test_residuals_stay_exact_when_two_other_parts_are_nearly_proportional(noise):
    logs = np.log(table(40, 7))
    apart = logs.copy()
    logs[:, 6] = logs[:, 5] + noise * (logs[:, 6] - logs[:, 5])  # the same space of predictors, unless noise is 0
    expected = association.partial_residuals(np.exp(apart if noise else apart[:, :6]), 0, 1)
    assert_allclose(association.partial_residuals(np.exp(logs), 0, 1), expected, atol=1e-13 / (noise or 1))
