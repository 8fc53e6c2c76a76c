"""Labels, awkward input and bad input, for every function that takes a table."""

from functools import partial

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose

import coda_nb as cn
from coda_nb import association

METHODS = ["pearson", "spearman", "kendall", "robust"]
MATRICES = {
    **{method: partial(cn.symmetric_correlation, method=method) for method in METHODS},
    **{m: partial(association.pairwise_association, method=m) for m in ["pivot", "average", "pooled", "clr"]},
    **{f"partial {s}": partial(cn.partial_correlation, shrinkage=s) for s in ["basis", "naive", "lu", None]},
}
CALLS = {
    **MATRICES,
    "covariance": lambda X: cn.LogratioCovariance().fit(X).covariance_,
    "variance": association.partial_variance,
    "r_squared": association.r_squared,
    "balances": lambda X: association.symmetric_balances(X, 0, 1),
    "residuals": lambda X: association.partial_residuals(X, 0, 1),
    "interval": lambda X: association.correlation_interval(X, 0, 1, n_bootstrap=20, random_state=0),
    "test": lambda X: cn.association_test(X, n_permutations=20, random_state=0)[["estimate", "q_value"]],
    "raw test": lambda X: cn.association_test(X, null="raw", n_permutations=20, random_state=0)[["q_value"]],
}


@pytest.fixture
def X():
    return pd.DataFrame(np.random.default_rng(0).lognormal(size=(25, 6)), columns=list("abcdef"))


@pytest.mark.parametrize("name", CALLS)
def test_totals_and_labels_do_not_matter_and_input_is_untouched(name, X):
    before = X.copy()
    expected = CALLS[name](X)
    assert isinstance(expected, pd.DataFrame | pd.Series) and X.equals(before)
    totals = 10 ** np.linspace(-300, 300, len(X))[:, None]
    assert_allclose(CALLS[name](np.ascontiguousarray(X) * totals), expected, atol=1e-9)


@pytest.mark.parametrize("name", CALLS)
def test_a_zero_is_refused_by_place(name, X):
    X.loc[4, "c"] = 0
    with pytest.raises(ValueError, match="sample 4, part 'c'"):
        CALLS[name](X)


@pytest.mark.parametrize("name", MATRICES)
def test_too_few_samples_or_parts(name, X):
    with pytest.raises(ValueError, match="2 sample"):
        MATRICES[name](X.head(2))
    with pytest.raises(ValueError, match="too few parts"):
        MATRICES[name](X.iloc[:, : 1 if name == "clr" else 2])


@pytest.mark.parametrize("name", MATRICES)
def test_one_composition_repeated_has_no_correlations(name, X):
    same = X.iloc[[0] * 25].reset_index(drop=True).mul(X["a"], axis=0)
    with pytest.warns(RuntimeWarning, match=r"undefined \(NaN\) for \('a', 'b'\).* and 10 more"):
        matrix = MATRICES[name](same).to_numpy()
    assert np.isnan(matrix[~np.eye(6, dtype=bool)]).all()


@pytest.mark.parametrize("method", METHODS)
def test_one_constant_balance_spoils_one_pair(method, X):
    contrast = cn.Basis.symmetric(X.columns, "b", "e").contrasts.iloc[0]
    X["b"] *= np.exp(-np.log(X) @ contrast / contrast["b"])
    with pytest.warns(RuntimeWarning, match=r"for \('b', 'e'\):"):
        matrix = cn.symmetric_correlation(X, method=method)
    assert np.isnan(matrix.loc["e", "b"]) and matrix.isna().sum().sum() == 2


def test_proportional_parts(X):
    X["g"] = 3 * X["a"]
    for method in METHODS:
        assert cn.symmetric_correlation(X, method=method).loc["a", "g"] == pytest.approx(1)
    assert cn.partial_correlation(X).notna().all().all()
    with pytest.warns(RuntimeWarning, match=r"\('a', 'b'\).*proportional"):
        matrix = cn.partial_correlation(X, shrinkage=None)
    assert matrix.loc["b":"f", ["a", "g"]].isna().all().all()
    assert_allclose(
        matrix.loc["b":"f", "b":"f"], cn.partial_correlation(X.drop(columns="g"), shrinkage=None).iloc[1:, 1:]
    )
    assert association.partial_variance(X, shrinkage=None)[["a", "g"]].tolist() == [0, 0]
    with pytest.warns(RuntimeWarning, match="undefined .* for 'g':"):
        assert association.r_squared(X, shrinkage=None, reference="a").isna().sum() == 2
    with pytest.warns(RuntimeWarning, match="proportional"):
        edges = cn.association_test(X, shrinkage=None, n_permutations=20)
    assert edges["q_value"].notna().tolist() == edges["estimate"].notna().tolist() == [True] * 10 + [False] * 11


def test_an_exactly_predicted_part_leaves_no_rounding_errors_to_correlate(X):
    with pytest.warns(RuntimeWarning, match="predict 'a' exactly"):
        residuals = association.partial_residuals(X.assign(g=3 * X["a"]), "a", "b")
    assert (residuals["a"] == 0).all() and residuals["b"].std() > 0.1


def test_a_part_without_a_name_can_be_drawn(X):
    edges = cn.association_test(X.set_axis([None, 1, 2.5, "d", "e", "f"], axis=1), n_permutations=20, random_state=0)
    assert len(cn.plot.association_network(edges.assign(q_value=0.01), ax=Figure().subplots()).texts) == 6


def test_a_constant_proportion_can_be_shrunk(X):
    X["rest"] = X.sum(axis=1)
    assert np.isfinite(cn.partial_correlation(X).to_numpy()).all()


def test_undefined_resamples_are_counted(X):
    with pytest.warns(RuntimeWarning, match=r"\('a', 'b'\) is undefined \(NaN\) in \d+ of 1000 resamples"):
        assert association.correlation_interval(X.head(3), "a", "b", random_state=0).notna().all().all()


@pytest.mark.parametrize(
    "call",
    [
        partial(cn.partial_correlation, shrinkage=None),
        partial(cn.association_test, shrinkage=None),
        partial(association.r_squared, shrinkage=None),
        lambda X: cn.LogratioCovariance(None).fit(X).get_precision(),
    ],
)
def test_wide_data_needs_shrinkage(call, X):
    with pytest.raises(ValueError, match=r'5 samples and 6 parts.*shrinkage="basis"'):
        call(X.head(5))


@pytest.mark.parametrize("name", ["pearson", "kendall", "clr", "partial basis", "covariance", "test"])
def test_a_result_too_large_for_memory(name):
    with pytest.raises(ValueError, match=r"1,000,000 parts needs .* GB"):
        CALLS[name](np.ones((3, 1_000_000)))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda X: cn.symmetric_correlation(X, method="mcd"), "method must be one of"),
        (lambda X: cn.symmetric_correlation(X.head(4), method="robust"), "at least 5"),
        (lambda X: cn.partial_correlation(X, shrinkage=0.5), "shrinkage must be one of"),
        (lambda X: cn.partial_correlation(X, reference="z"), "reference='z' is not a part"),
        (lambda X: cn.LogratioCovariance().fit(X.head(2)), "at least 3"),
        (lambda X: cn.association_test(X, measure="clr"), "measure must be one of"),
        (lambda X: cn.association_test(X, null="closed"), "null must be one of"),
        (lambda X: cn.association_test(X, n_permutations=0), "n_permutations"),
        (lambda X: association.symmetric_balances(X, "a", 0), "both 'a'"),
        (lambda X: association.correlation_interval(X, "a", "b", confidence=95), "confidence"),
        (lambda X: association.correlation_interval(X, "a", "b", method=[]), "method must be one of"),
        (lambda X: association.convert_covariance(X, "clr", "alr"), "square"),
        (lambda X: association.convert_covariance(X.head(6), "clr", "alr"), "not symmetric"),
        (lambda X: association.convert_covariance(X.cov(), "clr", "basis"), "amounts=X"),
        (lambda X: association.convert_covariance(cn.variation_matrix(X), "clr", "alr"), "source='variation'"),
        (lambda X: association.convert_covariance(cn.clr(X).cov(), "variation", "alr"), "diagonal is not zero"),
        (lambda X: association.convert_covariance(cn.alr(X).cov(), "alr", "clr"), "parts=X.columns"),
        (lambda X: association.convert_covariance(cn.alr(X).cov(), "alr", "clr", parts=X, reference="a"), "expected"),
        (lambda X: association.closure_partial_correlation(X), "one number for each part"),
        (lambda X: association.closure_partial_correlation([1, 0, 2]), "part 1"),
    ],
)
def test_bad_options(call, message, X):
    with pytest.raises(ValueError, match=message):
        call(X)
