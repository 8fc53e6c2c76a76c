import pickle
import tracemalloc

import numpy as np
import pandas as pd
import pytest
from sklearn.base import clone
from sklearn.utils import estimator_checks

import coda_nb as cn

PAIRS = [(cn.clr, cn.clr_inverse), (cn.alr, cn.alr_inverse), (cn.ilr, cn.ilr_inverse)]


@pytest.fixture(params=[2, 3, 7, 30])
def X(request):
    values = np.random.default_rng(request.param).lognormal(size=(6, request.param), sigma=3)
    return pd.DataFrame(values, index=list("uvwxyz")).add_prefix("p")


@pytest.mark.parametrize(("forward", "backward"), PAIRS)
def test_round_trip_keeps_values_and_labels(X, forward, backward):
    pd.testing.assert_frame_equal(backward(forward(X)), cn.closure(X), rtol=1e-12, atol=0)
    pd.testing.assert_series_equal(backward(forward(X.iloc[0])), cn.closure(X.iloc[0]))
    for plain in (X.to_numpy(), X.to_numpy()[0]):
        np.testing.assert_allclose(backward(forward(plain)), cn.closure(plain), rtol=1e-12, strict=True)


def test_default_ilr_is_the_pivot_formula(X):
    x, D = X.to_numpy(), X.shape[1]
    expected = [
        np.sqrt((D - i) / (D - i + 1)) * (np.log(x[:, i - 1]) - np.log(x[:, i:]).mean(axis=1)) for i in range(1, D)
    ]
    np.testing.assert_allclose(cn.ilr(x).T, expected, atol=1e-13)
    pd.testing.assert_frame_equal(cn.ilr(X), cn.ilr(X, basis=cn.Basis.pivot(D)))


def test_default_ilr_makes_no_square_matrix():
    x = np.random.default_rng(0).lognormal(size=(2, 70_000))
    cn.ilr(x[:, :3].copy())
    tracemalloc.start()
    back = cn.ilr_inverse(cn.ilr(x))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 20 * x.nbytes
    np.testing.assert_allclose(back, cn.closure(x), rtol=1e-9)


@pytest.mark.parametrize("reference", ["p0", 0])
def test_alr_reference(X, reference):
    Z = cn.alr(X, reference=reference)
    np.testing.assert_allclose(Z["p1 / p0"], np.log(X["p1"] / X["p0"]))
    pd.testing.assert_frame_equal(cn.alr_inverse(Z, reference=reference), cn.closure(X))
    with pytest.raises(ValueError, match="Pass the reference that made Z"):
        cn.alr_inverse(Z)
    Z.attrs.clear()
    pd.testing.assert_frame_equal(cn.alr_inverse(Z, reference=reference, parts=X.columns), cn.closure(X))


def test_inverses_do_not_overflow():
    assert cn.clr_inverse([800, -800]).tolist() == [1, 0]
    assert cn.alr_inverse([2000]).tolist() == cn.ilr_inverse([2000]).tolist() == [1, 0]


TRANSFORMERS = [cn.CLR(), cn.ALR(), cn.ILR()]


@pytest.mark.parametrize("transformer", [*TRANSFORMERS, cn.ALR(reference="p0"), cn.ILR(basis="opals")], ids=repr)
def test_transformer(X, transformer):
    transformer = clone(transformer)
    if getattr(transformer, "basis", None):
        transformer.set_params(basis=cn.Basis.opals(X.columns[::-1]))
    Z = transformer.fit_transform(X)
    assert Z.columns.tolist() == transformer.get_feature_names_out().tolist()
    pd.testing.assert_frame_equal(pickle.loads(pickle.dumps(transformer)).transform(X.iloc[:, ::-1]), Z)
    np.testing.assert_allclose(transformer.transform(X.to_numpy()), Z)
    pd.testing.assert_frame_equal(transformer.inverse_transform(Z), cn.closure(X))
    np.testing.assert_allclose(transformer.inverse_transform(Z.to_numpy()), cn.closure(X))
    with pytest.raises(ValueError, match="Only in X: 'q'"):
        transformer.transform(X.rename(columns={"p0": "q"}))


def test_transformer_fitted_on_an_array(X):
    for transformer in (cn.CLR(), cn.ALR(), cn.ILR(), cn.ILR(basis=cn.Basis.opals(X.columns))):
        Z = transformer.fit_transform(X.to_numpy())
        np.testing.assert_allclose(transformer.inverse_transform(Z), cn.closure(X))


@pytest.mark.parametrize("transformer", TRANSFORMERS, ids=repr)
@pytest.mark.parametrize(
    "check",
    [
        "check_transformer_get_feature_names_out",
        "check_transformer_get_feature_names_out_pandas",
        "check_set_output_transform",
        "check_set_output_transform_pandas",
        "check_global_output_transform_pandas",
    ],
)
@pytest.mark.usefixtures("positive_check_data")
def test_feature_names_and_set_output(transformer, check):
    getattr(estimator_checks, check)(type(transformer).__name__, transformer)
