"""Correlations of pairs, against slow versions that build each pair's coordinates."""

from itertools import combinations, permutations

import numpy as np
import pytest
import sklearn
from numpy.testing import assert_allclose, assert_array_equal
from packaging.version import Version
from scipy import stats
from sklearn.covariance import MinCovDet

import coda_nb as cn
from coda_nb.association import correlation_interval, pairwise_association, symmetric_balances
from coda_nb.association._robust import robust_correlation, smallest_determinant


def table(n, n_parts, seed=0):
    rng = np.random.default_rng(seed)
    return np.exp(rng.normal(size=(n, n_parts)) @ rng.normal(scale=0.5, size=(n_parts, n_parts)))


def textbook_balances(X, i, j):
    """Equations (13) and (14) of Kynčlová et al."""
    D = X.shape[1]
    s = D - 1 + np.sqrt(D * (D - 2))
    rest = np.delete(X, [i, j], axis=1).prod(axis=1) ** ((np.sqrt(D - 2) + np.sqrt(D)) / (np.sqrt(D - 2) * s))
    return np.array([np.sqrt(s / (2 * D)) * np.log(X[:, a] / (X[:, b] ** (1 / s) * rest)) for a, b in [(i, j), (j, i)]])


@pytest.mark.parametrize("n_parts", [3, 4, 9])
def test_balances_follow_the_paper_and_complete_to_an_isometry(n_parts):
    X = table(12, n_parts)
    assert_allclose(symmetric_balances(X, 2, 0).T, textbook_balances(X, 2, 0), atol=1e-12)
    full = symmetric_balances(X, 2, 0, complete=True)
    assert_allclose(full[:, :2].T, textbook_balances(X, 2, 0), atol=1e-12)
    assert_allclose(full @ full.T, cn.clr(X) @ cn.clr(X).T, atol=1e-10)


@pytest.mark.parametrize("n", [3, 32, 33, 100, 1000])
@pytest.mark.parametrize("tied", [False, True])
@pytest.mark.parametrize(
    ("method", "textbook"), [("pearson", stats.pearsonr), ("spearman", stats.spearmanr), ("kendall", stats.kendalltau)]
)
def test_symmetric_correlation_equals_scipy(method, textbook, tied, n):
    rng = np.random.default_rng(n)
    X = rng.integers(1, 5, size=(n, 4)).astype(float) if tied else table(n, 4)
    ours = cn.symmetric_correlation(X * rng.lognormal(size=(n, 1)), method=method)  # ties survive a change of totals
    for i, j in combinations(range(4), 2):
        assert ours[i, j] == ours[j, i] == pytest.approx(textbook(*textbook_balances(X, i, j).round(10)).statistic)


def test_comparison_measures_follow_their_definitions():
    X = table(30, 5)
    ours = {
        m: pairwise_association(X, method=m) for m in ["pivot", "average", "pooled", "clr", "log", "proportionality"]
    }
    assert_allclose(ours["clr"], np.corrcoef(cn.clr(X).T))
    assert_allclose(ours["log"], np.corrcoef(np.log(X).T))
    for i, j in permutations(range(5), 2):
        rest = [k for k in range(5) if k not in (i, j)]
        z, z_star = (cn.ilr(X[:, [*pair, *rest]])[:, :2].T for pair in [(i, j), (j, i)])
        pooled = np.cov(z) + np.cov(z_star)
        assert ours["pivot"][i, j] == pytest.approx(np.corrcoef(z)[0, 1])
        assert ours["average"][i, j] == pytest.approx((np.corrcoef(z) + np.corrcoef(z_star))[0, 1] / 2)
        assert ours["pooled"][i, j] == pytest.approx(pooled[0, 1] / np.sqrt(pooled[0, 0] * pooled[1, 1]))
        assert ours["proportionality"][i, j] == pytest.approx(np.exp(-np.log(X[:, i] / X[:, j]).var(ddof=1) / 2))


def exhaustive_mcd(points):
    n = points.shape[1]
    h = int(np.ceil((n + 3) / 2))
    subsets = points.T[np.array(list(combinations(range(n), h)))]
    centred = subsets - subsets.mean(axis=1, keepdims=True)
    scatter = centred.swapaxes(1, 2) @ centred / h
    best = np.linalg.det(scatter).argmin()
    consistency = h / n / stats.chi2.cdf(stats.chi2.ppf(h / n, 2), 4)
    offsets = points.T - subsets[best].mean(axis=0)
    distances = (offsets @ np.linalg.inv(consistency * scatter[best]) * offsets).sum(axis=1)
    return np.corrcoef(points[:, distances <= stats.chi2.ppf(0.975, 2)])[0, 1]


def test_robust_search_nearly_always_finds_the_exact_optimum():
    samples = np.random.default_rng(0).standard_t(3, size=(100, 2, 12))
    assert np.mean([np.isclose(robust_correlation(points), exhaustive_mcd(points)) for points in samples]) >= 0.9


@pytest.mark.skipif(Version(sklearn.__version__) < Version("1.8"), reason="Older MinCovDet reweights by another rule.")
@pytest.mark.parametrize("outliers", [0, 30, 110])
def test_robust_fit_is_as_good_as_scikit_learns(outliers):
    X = table(300, 5)
    X[:outliers, 0] *= 1e6
    ours, ratios = cn.symmetric_correlation(X, method="robust"), []
    for i, j in combinations(range(5), 2):
        points = textbook_balances(X, i, j)
        theirs = MinCovDet(random_state=0).fit(points.T)
        ratios.append(
            smallest_determinant(points, theirs.raw_support_.sum())[0] / np.linalg.det(theirs.raw_covariance_)
        )
        if np.isclose(ratios[-1], 1, rtol=1e-9):  # both searches ended at the same subset
            assert ours[i, j] == pytest.approx(np.corrcoef(points[:, theirs.support_])[0, 1])
    assert np.mean(ratios) <= 1 + 1e-9 and np.isclose(ratios, 1, rtol=1e-9).any()


@pytest.mark.parametrize("method", ["pearson", "spearman", "kendall", "robust"])
def test_perturbing_powering_and_reordering_change_nothing(method):
    X, rng = table(41, 6), np.random.default_rng(1)
    order = rng.permutation(6)
    changed = (X**-2.5 * rng.lognormal(size=6))[rng.permutation(41)][:, order]
    expected = cn.symmetric_correlation(X, method=method)[np.ix_(order, order)]
    assert_allclose(cn.symmetric_correlation(changed, method=method), expected, atol=1e-9)


def test_workers_do_not_change_rank_correlations():
    X = table(500, 70)
    assert_array_equal(*(cn.symmetric_correlation(X, method="kendall", n_jobs=n_jobs) for n_jobs in (1, 2)))


def test_interval_estimates_are_the_matrix_entries():
    X = table(40, 5)
    matrices = {m: cn.symmetric_correlation(X, method=m) for m in ["pearson", "spearman", "kendall", "robust"]}
    matrices |= {
        m: pairwise_association(X, method=m) for m in ["pivot", "average", "pooled", "clr", "log", "proportionality"]
    }
    found = correlation_interval(X, 3, 1, method=list(matrices), n_bootstrap=50, random_state=0)
    assert_allclose(found["estimate"], [matrix[3, 1] for matrix in matrices.values()])
    assert (found["lower"] < found["estimate"]).all() and (found["estimate"] < found["upper"]).all()


def test_interval_agrees_with_scipy_bootstrap():
    X = table(80, 5)
    ours = correlation_interval(X, 0, 1, confidence=0.8, n_bootstrap=20_000, random_state=0).loc["pearson"]
    theirs = stats.bootstrap(
        textbook_balances(X, 0, 1),
        lambda u, v, axis: stats.pearsonr(u, v, axis=axis).statistic,
        paired=True,
        confidence_level=0.8,
        n_resamples=20_000,
        method="percentile",
        random_state=0,
    )
    assert_allclose(ours[["lower", "upper"]], theirs.confidence_interval, atol=0.01)


def test_interval_depends_on_the_seed_alone():
    X = table(3000, 4)
    alone = correlation_interval(X, 0, 1, n_bootstrap=200, random_state=5, n_jobs=1)
    together = correlation_interval(X, 0, 1, method=["robust", "pearson"], n_bootstrap=200, random_state=5, n_jobs=2)
    assert_allclose(alone, together.loc[["pearson"]], rtol=1e-12)
