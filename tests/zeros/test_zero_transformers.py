"""ZeroReplacer and PrevalenceFilter learn in fit only, and behave as scikit-learn expects."""

import pickle
import re

import numpy as np
import pandas as pd
import pytest
import r_results
from numpy.testing import assert_allclose, assert_array_equal
from pandas.testing import assert_frame_equal
from sklearn.base import clone
from sklearn.pipeline import make_pipeline
from sklearn.utils.estimator_checks import check_estimator

import coda_nb as cn
from coda_nb.zeros._methods import LIMIT_METHODS, METHODS
from coda_nb.zeros._replacer import replace_in_fold

COUNTS = r_results.table("counts", index_col=0).astype(float)
TRAIN, TEST = COUNTS.iloc[8:], COUNTS.iloc[:8]


@pytest.mark.parametrize(
    "estimator",
    [cn.PrevalenceFilter(1), cn.ZeroReplacer("pseudocount", pseudocount=0.5), *map(cn.ZeroReplacer, LIMIT_METHODS)],
    ids=repr,
)
def test_scikit_learn_checks_pass_unless_their_data_are_no_compositions(estimator):
    results = check_estimator(estimator, on_fail=None, on_skip=None)
    assert sum(result["status"] == "passed" for result in results) >= 40
    for error in (result["exception"] for result in results if result["status"] == "failed"):
        assert re.search("zero in every part|not a real number", str(error.__cause__ or error))


@pytest.mark.parametrize("method", METHODS)
def test_the_transformer_equals_the_function_on_its_training_data(method):
    expected = cn.replace_zeros(COUNTS, method=method)
    replacer = clone(cn.ZeroReplacer(method))
    assert_frame_equal(replacer.fit_transform(COUNTS), expected, rtol=1e-12)
    assert_frame_equal(pickle.loads(pickle.dumps(replacer)).transform(COUNTS.iloc[:, ::-1]), expected, rtol=1e-12)


@pytest.mark.parametrize("method", METHODS)
def test_a_new_sample_is_not_informed_by_other_new_samples(method):
    replacer = cn.ZeroReplacer(method).fit(TRAIN)
    before = pickle.dumps(replacer)
    singly = pd.concat([replacer.transform(TEST.loc[[sample]]) for sample in TEST.index])
    assert_frame_equal(replacer.transform(TEST), singly, rtol=1e-12)
    assert pickle.dumps(replacer) == before


def test_the_prior_of_a_new_sample_is_the_whole_training_table():
    filled = cn.ZeroReplacer("bl").fit([[10, 20, 30], [30, 0, 10]]).transform([[50, 0, 47]])
    assert cn.closure(filled)[0, 1] == pytest.approx(20 / 100 * 3 / (97 + 3))


def test_a_fit_without_zeros_still_predicts_those_of_new_samples():
    rng = np.random.default_rng(0)
    truth = np.exp(rng.normal(size=(61, 2)) @ rng.normal(size=(2, 12)) + 0.01 * rng.normal(size=(61, 12)))
    new = truth[60:] * (np.arange(12) != 3)
    assert_allclose(cn.ZeroReplacer("lrsvd", limits=1e3).fit(truth[:60]).transform(new), truth[60:], rtol=0.05)


def test_methods_for_counts_need_counts_on_both_sides():
    with pytest.raises(ValueError, match="not a whole number at sample 's01'"):
        cn.ZeroReplacer().fit(TRAIN).transform(TEST / 7)
    with pytest.raises(ValueError, match="was fitted on other data"):
        cn.ZeroReplacer().fit(TRAIN + 0.5).transform(TEST)


def test_new_samples_may_lack_a_part_but_not_be_empty():
    replacer = cn.ZeroReplacer().fit(TRAIN)
    assert (replacer.transform(TEST.assign(p03=0))["p03"] > 0).all()
    with pytest.raises(ValueError, match="zero in every part: 's01'"):
        replacer.transform(TEST * 0)


@pytest.mark.parametrize("method", LIMIT_METHODS)
def test_limits_of_cells_follow_their_samples_into_a_fold(method):
    limits = (COUNTS == 0) * np.random.default_rng(0).uniform(0.01, 0.1, COUNTS.shape)
    train, test = replace_in_fold(cn.ZeroReplacer(method, limits=limits), TRAIN.iloc[:, 1:], TEST.iloc[:, 1:])
    assert_allclose(train, cn.replace_zeros(TRAIN.iloc[:, 1:], method=method, limits=limits.iloc[8:, 1:].to_numpy()))
    zero = TEST.iloc[:, 1:].to_numpy() == 0
    assert (test <= limits.iloc[:8, 1:].to_numpy())[zero].all()


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("method", METHODS)
def test_a_part_absent_from_a_training_fold_does_not_stop_it(method):
    replacer = cn.ZeroReplacer(method)
    train, test = replace_in_fold(replacer, TRAIN.assign(p03=0), TEST)
    assert np.isfinite(np.log(train)).all() and np.isfinite(np.log(test)).all() and train[:, 2].max() < 2
    assert not hasattr(replacer, "n_features_in_")


def test_the_filter_keeps_parts_at_its_threshold_with_their_labels():
    X = pd.DataFrame({"a": [1.0, 2, 3], "b": [0, 0, 1.0], "c": [4.0, 0, 5], "d": 0.0}, index=["x", "y", "z"])
    prevalence = cn.PrevalenceFilter(min_samples=2).fit(X)
    assert_frame_equal(prevalence.transform(X), X[["a", "c"]])
    assert_frame_equal(prevalence.transform(X.iloc[1:2, ::-1]), X.loc[["y"], ["a", "c"]])
    assert_array_equal(prevalence.prevalence_, [3, 1, 2, 0])
    assert_array_equal(prevalence.get_feature_names_out(), ["a", "c"])
    assert_array_equal(cn.PrevalenceFilter(2).fit_transform(X.to_numpy()), X[["a", "c"]])
    assert cn.PrevalenceFilter(2).fit_transform(X.set_axis([10, 20, 30, 40], axis=1)).columns.tolist() == [10, 30]


def test_the_filter_says_how_far_to_lower_a_threshold_that_leaves_no_ratio():
    with pytest.raises(ValueError, match=r"keeps 1 of the 3 parts.*Lower min_samples to 2"):
        cn.PrevalenceFilter(3).fit([[1, 1, 0], [1, 1, 0], [1, 0, 1]])
    with pytest.raises(ValueError, match="min_samples must be a whole number"):
        cn.PrevalenceFilter(0.1).fit(COUNTS)


def test_a_pipeline_keeps_labels_with_or_without_set_output():
    pipeline = make_pipeline(cn.PrevalenceFilter(25), cn.ZeroReplacer())
    plain = pipeline.fit_transform(COUNTS)
    assert plain.index.equals(COUNTS.index) and list(plain) == list(COUNTS.columns[(COUNTS > 0).sum() >= 25])
    assert_frame_equal(pipeline.set_output(transform="pandas").fit_transform(COUNTS), plain, check_column_type=False)


def test_liver_keeps_543_species():
    kept = cn.PrevalenceFilter(min_samples=20).fit_transform(cn.datasets.fetch_liver().parts)
    assert kept.shape == (216, 543)
    assert cn.ZeroReplacer("lrsvd").fit(kept).converged_
