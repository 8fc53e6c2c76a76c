"""Agreement with R, and with known values on public data."""

import numpy as np
import pytest
import r_results
from numpy.testing import assert_allclose

import coda_nb as cn


def parts(name):
    return r_results.table(name, index_col=0).drop(columns=["y", "group"])


def agree(ours, name, key):
    assert_allclose(ours, r_results.results(name)[key], rtol=0, atol=1e-9)


@pytest.mark.parametrize("name", ["tall", "wide"])
@pytest.mark.parametrize("method", ["pearson", "spearman", "kendall"])
def test_symmetric_correlation(name, method):
    agree(cn.symmetric_correlation(parts(name), method=method), name, f"symmetric_{method}")


@pytest.mark.parametrize("name", ["tall", "wide"])
def test_shrinkage(name):
    X = parts(name)
    model = cn.LogratioCovariance().fit(X)
    agree(model.shrinkage_, name, "basis_lambda")
    agree(model.variance_shrinkage_, name, "basis_lambda_var")
    agree(model.covariance_, name, "basis_clr_covariance")
    agree(model.partial_correlation(), name, "basis_partial_correlation")
    agree(cn.partial_correlation(X), name, "basis_partial_correlation")
    agree(cn.LogratioCovariance("naive").fit(X).covariance_, name, "naive_clr_covariance")


def test_unshrunk_partial_correlation():
    agree(cn.partial_correlation(parts("tall"), shrinkage=None), "tall", "partial_correlation")


def test_moss():
    matrix = cn.symmetric_correlation(cn.datasets.fetch_moss().parts)
    known = {"Cu Ni": 0.9512, "Co Ni": 0.9078, "K P": 0.8722, "Th U": 0.6233, "Na Sr": 0.3569, "Ni Zn": -0.5450}
    assert_allclose([matrix.loc[tuple(pair.split())] for pair in known], list(known.values()), rtol=0, atol=5e-5)


@pytest.mark.parametrize("method", ["pearson", "spearman"])
def test_every_liver_species_has_finite_correlations(method):
    X = cn.PrevalenceFilter(min_samples=20).fit_transform(cn.datasets.fetch_liver().parts)
    matrix = cn.symmetric_correlation(cn.replace_zeros(X, method="pseudocount", pseudocount=1e-7), method=method)
    assert matrix.shape == (543, 543) and np.isfinite(matrix.to_numpy()).all()
