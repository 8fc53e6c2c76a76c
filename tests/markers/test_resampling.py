"""Resamples, folds and permutations, and the fits that are made on them."""

import numpy as np
import pandas as pd
import pytest
import textbook
from sklearn.cross_decomposition import PLSRegression
from sklearn.linear_model import Lasso, Ridge
from sklearn.model_selection import LeaveOneGroupOut, cross_val_predict
from sklearn.pipeline import make_pipeline

import coda_nb as cn
from coda_nb.core._checks import check_composition
from coda_nb.markers.estimators._pls import Predictors, fit_pls, predictors
from coda_nb.markers.ranking import _permutation
from coda_nb.markers.ranking._bootstrap import Bootstrap
from coda_nb.study._design_checks import check_design
from coda_nb.study._outcome import check_outcome


def design_of(y, groups=None):
    table = check_composition(np.ones((len(y), 2)))
    return check_design(check_outcome(y, table), groups, table)


@pytest.mark.parametrize(
    ("n", "D", "model", "B"),
    [
        (30, 6, 3, 40),
        (12, 15, 3, 40),
        (25, 30, 2, 15),
        (260, 4, 2, 300),
        (30, 5, Ridge(3), 60),
        (30, 5, Lasso(0.1), 60),
    ],
    ids=str,
)
@pytest.mark.parametrize("classes", [False, True])
def test_batched_bootstrap_equals_a_loop(n, D, model, B, classes):
    rng = np.random.default_rng(n)
    X = rng.lognormal(size=(n, D))
    y = np.log(X[:, 0] / X[:, 1]) + rng.normal(size=n)
    y = (y > np.median(y)) * 1.0 if classes else y
    option = {"n_components" if isinstance(model, int) else "estimator": model}
    result = cn.find_markers(X, y, n_bootstrap=B, significance="normal", random_state=5, **option)
    same = Bootstrap(predictors(X), design_of(y), model, B, seed=5)
    weights = np.vstack([same.weights(same.design, 0, batch) for batch in same.batches()])
    assert len(np.unique(weights, axis=0)) == B
    z = textbook.zscores(X, y, model, weights)
    np.testing.assert_allclose(result.zscores(), z, rtol=1e-8, atol=1e-9)
    ranking = result.ranking.sort_index()
    assert ranking["positive"].tolist() == (z > 1.959964).sum(axis=1).tolist()
    assert ranking["negative"].tolist() == (z < -1.959964).sum(axis=1).tolist()


@pytest.mark.parametrize("table", ["plain", "copied samples", "rank 2", "one loud part"])
def test_the_covariance_of_uneven_batches_is_that_of_all_resamples(table):
    rng = np.random.default_rng(0)
    logs = {
        "plain": rng.normal(size=(210, 230)),
        "copied samples": np.tile(rng.normal(size=(70, 230)), (3, 1)),
        "rank 2": rng.normal(size=(210, 2)) @ rng.normal(size=(2, 230)),
        "one loud part": rng.normal(size=(210, 230)) * np.r_[10, np.full(229, 0.1)],
    }[table]
    X, y = np.exp(logs), logs[:, 0] + rng.normal(size=210)
    result = cn.find_markers(X, y, n_components=2, n_bootstrap=520, significance="normal", random_state=5)
    same = Bootstrap(predictors(X), design_of(y), 2, 520, seed=5)
    assert [len(batch) for batch in same.batches()] == [250, 250, 20]
    fits = np.vstack([same.fit(y, same.weights(same.design, 0, batch)) for batch in same.batches()])
    b, spread = same.fit(y)[0], np.array([(fits - column[:, None]).std(axis=0, ddof=1) for column in fits.T])
    np.testing.assert_allclose(result.zscores(), np.subtract.outer(b, b) / (spread + np.eye(230)), rtol=1e-7, atol=1e-9)


@pytest.mark.parametrize("many_fits", [False, True])
@pytest.mark.parametrize("seed", range(30))
def test_a_fit_that_runs_out_of_rank_is_least_squares(many_fits, seed):
    rng = np.random.default_rng(seed)
    n, D, rank = 12, rng.integers(4, 30), rng.integers(1, 13)
    x = predictors(np.exp(rng.normal(size=(n, rank)) @ rng.normal(size=(rank, D))), many_fits=many_fits)
    y, weights = rng.normal(size=n), rng.multinomial(rng.integers(1, 9), np.full(n, 1 / n), size=20) * 1.0
    for row, ours in zip(weights, x.on_parts(fit_pls(x, y, weights, 11).coefficients), strict=True):
        rows = np.repeat(np.arange(n), row.astype(int))
        Z, target = x.logs[rows] - x.logs[rows[0]], y[rows] - y[rows].mean()
        expected = np.linalg.pinv(Z - Z.mean(axis=0), rcond=1e-10) @ target
        np.testing.assert_allclose(ours, expected, atol=1e-6 * max(1, np.abs(expected).max()))


SUBJECTS = np.random.default_rng(0).permutation(np.repeat(np.arange(12), [1, 2, 3] * 4))


def test_two_classes_are_resampled_within_each():
    y = np.arange(30) < 4
    weights = design_of(y).resamples(4000, np.random.default_rng(0))
    assert (weights[:, y].sum(axis=1) == 4).all() and (weights.sum(axis=1) == 30).all()
    np.testing.assert_allclose(weights.mean(axis=0), 1, atol=0.07)


@pytest.mark.parametrize("y", [SUBJECTS % 2, SUBJECTS * 1.5, np.arange(24) % 2, np.arange(24.0)])
def test_subjects_stay_together(y):
    design, rng = design_of(y, SUBJECTS), np.random.default_rng(0)
    folds = design.folds(5, rng)
    assert ((1 - folds).sum(axis=0) == 1).all()
    for weights in (design.resamples(50, rng), folds):
        assert (pd.DataFrame(weights.T).groupby(SUBJECTS).nunique() == 1).all(axis=None)


def test_permutations_move_whole_subjects():
    design, rng = design_of(SUBJECTS * 1.5, SUBJECTS), np.random.default_rng(0)
    shuffled = pd.Series(design.permuted(rng).outcome.values).groupby(SUBJECTS)
    assert (shuffled.nunique() == 1).all()
    assert sorted(shuffled.first()) == list(np.arange(12) * 1.5) != list(shuffled.first())


def test_permutations_stay_within_subjects():
    y = np.arange(24.0)
    shuffled = design_of(y, SUBJECTS).permuted(np.random.default_rng(0)).outcome.values
    assert (shuffled != y).any() and sorted(shuffled) == list(y)
    repeated = np.bincount(SUBJECTS)[SUBJECTS] > 1  # subjects with one sample are shuffled among themselves
    assert (SUBJECTS[shuffled.astype(int)] == SUBJECTS)[repeated].all()


@pytest.mark.parametrize("D", [8, 40])
@pytest.mark.parametrize("zeros", [None, cn.ZeroReplacer(), cn.ZeroReplacer(method="multiplicative")], ids=str)
def test_cross_validation_equals_a_pipeline(D, zeros):
    study = cn.simulate.marker_study(n_samples=24, n_parts=D, outcome="numeric", depth=zeros and 12 * D, random_state=0)
    X, y = cn.PrevalenceFilter(min_samples=4).fit_transform(study.parts), study.metadata["outcome"]
    assert (X == 0).any(axis=None) == (zeros is not None)
    errors = cn.markers.cross_validate_components(X, y, n_folds=12, groups=SUBJECTS, zeros=zeros).errors["error"]
    for k in (1, 4):
        pipeline = make_pipeline(zeros or "passthrough", cn.CLR(), PLSRegression(k, scale=False))
        held_out = cross_val_predict(pipeline, X, y, groups=SUBJECTS, cv=LeaveOneGroupOut())
        assert errors[k] == pytest.approx(np.sqrt(np.mean((held_out - y) ** 2)), rel=1e-9)


def test_one_standard_error_rule():
    study = cn.simulate.marker_study(n_parts=30, outcome="numeric", correlation=0.9, random_state=0)
    result = cn.markers.cross_validate_components(study.parts, study.metadata["outcome"], random_state=0)
    errors = result.errors.iloc[1:]
    best, spread = errors.loc[errors["error"].idxmin()]
    assert 1 < result.n_components == errors.index[errors["error"] ** 2 <= best**2 + 2 * best * spread][0]


@pytest.mark.parametrize("classes", [False, True])
def test_tied_errors_choose_the_fewest(classes):
    signal = np.linspace(1, 2, 40) * np.tile([-1, 1], 20)
    X = np.exp(np.outer(signal, np.arange(6)))
    result = cn.markers.cross_validate_components(X, signal > 0 if classes else signal, random_state=0)
    assert result.n_components == 1 and result.errors["error"][1:].max() < 1e-12


def test_a_part_seen_in_one_sample_survives_its_fold():
    study = cn.simulate.marker_study(n_samples=30, n_parts=8, depth=10_000, random_state=0)
    X = study.parts.assign(rare=[5] + [0] * 29)
    result = cn.markers.cross_validate_components(X, study.metadata["outcome"], zeros=cn.ZeroReplacer(), random_state=0)
    assert np.isfinite(result.errors).all(axis=None)


@pytest.mark.parametrize("y", [SUBJECTS % 2, (SUBJECTS % 2) ^ (np.arange(24) < 3)])
def test_resamples_follow_a_shuffle(y):
    design, rng = design_of(y, SUBJECTS), np.random.default_rng(0)
    shuffled = design.permuted(rng)
    weights = pd.DataFrame(design.resamples(50, rng)[:, shuffled.source].T).groupby(SUBJECTS)
    level = pd.Series(shuffled.outcome.values).groupby(SUBJECTS).mean()
    assert (weights.nunique() == 1).all(axis=None)
    assert (weights.first()[level == 1].sum() == (level == 1).sum()).all()


@pytest.mark.parametrize(("rank", "precision"), [(150, np.float32), (2, np.float64)])
def test_single_precision_only_where_it_gives_the_same(rank, precision):
    rng = np.random.default_rng(0)
    x = predictors(np.exp(rng.normal(size=(150, rank)) @ rng.normal(size=(rank, 200)) / 10), many_fits=True)
    bootstrap = Bootstrap(x, design_of(rng.normal(size=150)), 4, 100, seed=0)
    assert _permutation._prepare(bootstrap, 19).bootstrap.x.logs.dtype == precision


def test_few_resamples_in_single_precision_give_the_cutoff_of_all(monkeypatch):
    study = cn.simulate.marker_study(n_samples=150, n_parts=200, correlation=0.5, random_state=0)
    X, y, options = study.parts, study.metadata["outcome"], {"n_components": 3, "n_permutations": 39, "random_state": 0}
    quick, reordered = cn.find_markers(X, y, **options), cn.find_markers(X.iloc[:, ::-1], y, **options)
    monkeypatch.setattr(Predictors, "in_single_precision", lambda self: self)
    double, full = (cn.find_markers(X, y, n_null_bootstrap=count, **options) for count in (100, 1000))
    assert (quick.n_null_bootstrap, full.n_null_bootstrap) == (100, 1000) and quick.zscores().equals(full.zscores())
    assert quick.cutoff == pytest.approx(reordered.cutoff, rel=1e-7)
    assert quick.cutoff == pytest.approx(double.cutoff, rel=1e-4)
    assert quick.cutoff == pytest.approx(full.cutoff, rel=0.03)
