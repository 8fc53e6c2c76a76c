"""Shrinkage, precision and conversions, against slow versions of the papers' formulas."""

import pickle
from itertools import permutations

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from sklearn.base import clone
from sklearn.utils.estimator_checks import check_estimator

import coda_nb as cn
from coda_nb.association import (
    closure_partial_correlation,
    convert_covariance,
    partial_residuals,
    partial_variance,
    r_squared,
)
from coda_nb.association._precision import precision
from coda_nb.association._shrinkage import shrink

SHAPES = [(40, 6), (7, 7), (6, 15)]


def table(n, n_parts, seed=0):
    rng = np.random.default_rng(seed)
    return np.exp(rng.normal(size=(n, 2)) @ rng.normal(size=(2, n_parts)) + rng.normal(size=(n, n_parts)))


def textbook_intensity(x, target_of):
    """Equation (6), from each sample's share of the covariance and of its target."""
    n, x = len(x), x - x.mean(axis=0)
    w = np.array([np.outer(row, row) for row in x])
    t = np.array([target_of(share) for share in w])
    off = ~np.eye(x.shape[1], dtype=bool)
    spread = n / (n - 1) ** 3 * ((w - w.mean(axis=0)) * (w - t - (w - t).mean(axis=0))).sum(axis=0)
    return np.clip(spread[off].sum() / (((w - t).sum(axis=0) / (n - 1))[off] ** 2).sum(), 0, 1)


def alr_target(S):
    """Equation (17), with its misprint corrected."""
    D = len(S) + 1
    target = np.full_like(S, S.sum() / D**2)
    np.fill_diagonal(target, np.diag(S) - 2 * S.sum(axis=1) / D + 2 * S.sum() / D**2)
    return target


def clr_target(G):
    """Equation (18)."""
    g = np.diag(G)
    return np.diag(g) - (g[:, None] + g - g.mean()) / len(G)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("reference", [None, 2])
def test_logratio_uncorrelated_target(shape, reference):
    X = table(*shape)
    x, target_of = (cn.clr(X), clr_target) if reference is None else (cn.alr(X, reference=reference), alr_target)
    intensity, S = textbook_intensity(x, target_of), np.cov(x.T)
    model = cn.LogratioCovariance("lu", reference=reference).fit(X)
    ours = model.covariance_ if reference is None else convert_covariance(model.covariance_, "clr", "alr", reference=2)
    assert 0 < intensity < 1 and model.shrinkage_ == pytest.approx(intensity)
    assert_allclose(ours, intensity * target_of(S) + (1 - intensity) * S, atol=1e-12)


@pytest.mark.parametrize("shape", SHAPES)
def test_naive_shrinkage_of_the_alr(shape):
    X = table(*shape)
    x, n = cn.alr(X, reference=1), len(X)
    variances = x.var(axis=0, ddof=1)
    intensity = textbook_intensity(x / np.sqrt(variances), lambda S: np.diag(np.diag(S)))
    spread = n**2 / (n - 1) ** 3 * ((x - x.mean(axis=0)) ** 2).var(axis=0).sum()
    variances += min(1, spread / ((variances - np.median(variances)) ** 2).sum()) * (np.median(variances) - variances)
    expected = ((1 - intensity) * np.corrcoef(x.T) + intensity * np.eye(x.shape[1])) * np.sqrt(
        np.outer(variances, variances)
    )
    ours = cn.LogratioCovariance("naive", reference=1).fit(X).covariance_
    assert_allclose(convert_covariance(ours, "clr", "alr", reference=1), expected, atol=1e-12)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("shrinkage", ["basis", "naive", "lu"])
@pytest.mark.parametrize("reference", [None, 2])
def test_precision_is_the_pseudoinverse_alone_and_in_a_stack(shape, shrinkage, reference):
    tables = [table(*shape, seed) for seed in range(3)]
    for X, stacked in zip(tables, precision(shrink(np.log(tables), shrinkage, reference)), strict=True):
        model = cn.LogratioCovariance(shrinkage, reference=reference).fit(X)
        P = np.linalg.pinv(model.covariance_, rcond=1e-10)
        assert_allclose(model.get_precision(), P, atol=1e-9)
        assert_allclose(stacked, P, atol=1e-9)
        expected = 2 * np.eye(len(P)) - P / np.sqrt(np.outer(np.diag(P), np.diag(P)))
        assert_allclose(cn.partial_correlation(X, shrinkage=shrinkage, reference=reference), expected, atol=1e-9)


def test_wide_data_needs_no_inversion_of_parts_by_parts(monkeypatch):
    sizes, invert = [], np.linalg.inv
    monkeypatch.setattr(np.linalg, "inv", lambda matrix: sizes.append(len(matrix)) or invert(matrix))
    cn.partial_correlation(table(10, 300))
    assert sizes == [10]


def test_partial_quantities_equal_explicit_regressions():
    X = table(30, 5)

    def residual(part, rest):
        predictors = np.column_stack([np.ones(len(X)), np.log(X[:, rest[1:]] / X[:, rest[:1]])])
        ratio = np.log(X[:, part] / X[:, rest[0]])
        return ratio - predictors @ np.linalg.lstsq(predictors, ratio, rcond=None)[0]

    for rest in permutations([0, 2, 4]):
        expected = np.array([residual(3, list(rest)), residual(1, list(rest))])
        assert_allclose(partial_residuals(X, 3, 1).T, expected, atol=1e-12)
        assert cn.partial_correlation(X, shrinkage=None)[3, 1] == pytest.approx(np.corrcoef(expected)[0, 1])
    left = np.array([residual(j, [k for k in range(5) if k != j]).var(ddof=1) for j in range(5)])
    assert_allclose(partial_variance(X, shrinkage=None), left)
    assert_allclose(r_squared(X, shrinkage=None), 1 - left / cn.clr(X).var(axis=0, ddof=1))
    expected = 1 - left / np.insert(cn.alr(X, reference=2).var(axis=0, ddof=1), 2, np.nan)
    assert_allclose(r_squared(X, shrinkage=None, reference=2), expected)


@pytest.mark.parametrize("labelled", [False, True])
@pytest.mark.parametrize(("source", "target"), list(permutations(["alr", "clr", "basis", "variation"], 2)))
def test_every_conversion(source, target, labelled):
    X = pd.DataFrame(table(20, 4), columns=list("abcd"))
    forms = {
        "alr": cn.alr(X, reference="b").cov(),
        "clr": cn.clr(X).cov(),
        "basis": np.log(X).cov(),
        "variation": cn.variation_matrix(X),
    }
    if labelled:
        ours = convert_covariance(
            forms[source], source, target, reference="b", parts=X.columns, amounts=X.iloc[:, ::-1]
        )
        pd.testing.assert_frame_equal(ours, forms[target])
    else:
        ours = convert_covariance(forms[source].to_numpy(), source, target, reference=1, amounts=X.to_numpy())
        assert_allclose(ours, forms[target], atol=1e-12)


def test_closure_induced_correlation_is_that_of_a_diagonal_basis():
    variances = pd.Series([0.2, 1, 3, 0.7], index=list("abcd"))
    P = np.linalg.pinv(convert_covariance(np.diag(variances), "basis", "clr"), rcond=1e-10)
    ours = closure_partial_correlation(variances)
    assert_allclose(ours, 2 * np.eye(4) - P / np.sqrt(np.outer(np.diag(P), np.diag(P))))
    assert ours.index.equals(variances.index)
    assert closure_partial_correlation([1e-30, 1, 1])[0, 1] == pytest.approx(np.sqrt(0.5))


def test_scikit_learn_checks_pass_unless_their_data_hold_zeros():
    results = check_estimator(cn.LogratioCovariance(), on_fail=None, on_skip=None)
    assert any(result["status"] == "passed" for result in results)
    for error in (result["exception"] for result in results if result["status"] == "failed"):
        assert "has a zero" in str(error.__cause__ or error)


def test_estimator_clones_and_pickles():
    X = pd.DataFrame(table(20, 4), columns=list("abcd"))
    model = clone(cn.LogratioCovariance("lu", reference="c")).fit(X)
    assert model.feature_names_in_.tolist() == list("abcd")
    expected = cn.partial_correlation(X, shrinkage="lu", reference="c")
    pd.testing.assert_frame_equal(pickle.loads(pickle.dumps(model)).partial_correlation(), expected)
