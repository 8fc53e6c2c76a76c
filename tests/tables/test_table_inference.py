from itertools import product

import numpy as np
import pytest
import rates_tables
from scipy import stats
from table_cases import close, random_case, shops

import coda_nb as cn


def test_hotelling_equals_the_textbook_formula_in_any_basis():
    values, partitions, _ = random_case((3, 4), n=20)
    t = cn.Tables(values)
    z = t.coordinates(**partitions)["odds_ratio"].to_numpy()
    statistic = 20 * z.mean(axis=0) @ np.linalg.inv(np.cov(z.T)) @ z.mean(axis=0)
    test = t.test_independence()
    assert (test.method, test.n_tables, test.n_coordinates) == ("hotelling", 20, 6)
    close([test.statistic, test.pvalue], [statistic, stats.f.sf(statistic * 14 / (6 * 19), 6, 14)])


def test_one_odds_ratio_gives_the_t_test():
    x = random_case((2, 2), n=9)[0]
    student = stats.ttest_1samp(np.log(x[:, 0, 0] * x[:, 1, 1] / x[:, 0, 1] / x[:, 1, 0]), 0)
    close(cn.Tables(x).test_independence().pvalue, student.pvalue)


def test_few_tables_get_every_sign_flip_and_are_told_so():
    values, partitions, _ = random_case((4, 4), n=9)
    t = cn.Tables(values)
    z = t.coordinates(**partitions)["odds_ratio"].to_numpy()
    flipped = np.array([np.sum((signs @ z) ** 2) / 9 for signs in product((1, -1), repeat=9)])
    test = t.test_independence()
    close([test.statistic, test.pvalue], [9 * t.centre().deviance(), np.mean(flipped >= flipped[0] - 1e-9)])
    assert test.method == "sign_flip"
    assert "too few tables" in repr(test)
    with pytest.raises(ValueError, match=r"too few tables.*needs 10"):
        t.test_independence(method="hotelling")


def test_random_flips_approach_all_flips():
    t = cn.Tables(random_case((5, 6), n=16)[0])
    exact = t.test_independence(n_resamples=2**15).pvalue
    assert abs(t.test_independence(random_state=0).pvalue - exact) < 4 * np.sqrt(exact * (1 - exact) / 9999)


def test_rotations_of_one_odds_ratio_approach_the_t_test():
    t = cn.Tables(random_case((2, 2), n=5)[0])
    exact, rotated = t.test_independence().pvalue, t.test_independence(method="rotation", random_state=0).pvalue
    assert abs(rotated - exact) < 4 * np.sqrt(exact * (1 - exact) / 9999)


@pytest.mark.parametrize(("n", "method"), [(2, "rotation"), (6, "rotation"), (7, "sign_flip"), (10, "hotelling")])
def test_the_number_of_tables_chooses_the_method(n, method):
    assert cn.Tables(random_case((4, 4), n)[0]).test_independence().method == method


def test_a_resampled_p_value_is_never_zero():
    t = cn.Tables(random_case((3, 3), n=80)[0]).perturbation(1 + 1000 * np.eye(3))
    assert t.test_independence(method="sign_flip", n_resamples=99, random_state=0).pvalue == 0.01


def test_repeated_tables_fall_back_to_sign_flips():
    test = cn.Tables(np.tile(random_case((3, 3), n=2)[0], (5, 1, 1))).test_independence()
    assert test.method == "sign_flip"
    assert "does not vary" in " ".join(repr(test).split())


def test_rounding_error_is_no_evidence():
    outer = np.outer([1, 3, 7], [2, 5, 11]) * np.logspace(-200, 200, 30)[:, None, None]
    for t in (cn.Tables(outer), cn.Tables(random_case((3, 3), n=30)[0]).independence()):
        test = t.test_independence()
        assert (test.statistic, test.pvalue) == (0, 1)


def test_the_seed_alone_decides_the_result():
    t = cn.Tables(random_case((2, 3), n=2000)[0])
    tests = [t.test_independence(method="sign_flip", random_state=1, n_jobs=jobs) for jobs in (1, 2)]
    assert tests[0] == tests[1]
    assert t.summary(random_state=1, n_jobs=1).equals(t.summary(random_state=1, n_jobs=2))
    assert not t.summary(random_state=1).equals(t.summary(random_state=2))


def test_summary_agrees_with_a_plain_bootstrap():
    values, partitions, rng = random_case((2, 3), n=200)
    t = cn.Tables(values)
    z = t.coordinates(**partitions)
    summary = t.summary(**partitions, confidence=0.9, n_bootstrap=20_000, random_state=0)
    close(summary[["mean", "sd"]].T, [z.mean(), z.std()])
    plain = stats.bootstrap([z.to_numpy()], np.mean, confidence_level=0.9, method="percentile", random_state=rng)
    close((summary[["lower", "upper"]].to_numpy().T - plain.confidence_interval) / plain.standard_error, 0, 0.1)
    assert summary.index.equals(z.columns)


@pytest.mark.parametrize("case", [case for case in rates_tables.NULL_CASES if "normal" in case], ids=str)
def test_the_level_holds_under_independence(case):
    assert 0.03 <= rates_tables.rejection_rate(1000, *case) <= 0.07


@pytest.mark.parametrize("case", [(50, 3, 4), (10, 5, 6), (5, 4, 4)], ids=str)
def test_a_planted_interaction_is_found(case):
    assert rates_tables.rejection_rate(50, *case, "normal", shift=2) >= 0.9


def test_intervals_cover_the_mean():
    assert 0.92 <= rates_tables.coverage(200, 18) <= 0.98


@pytest.mark.parametrize("method", ["test_independence", "summary", "variation_matrix"])
def test_one_table_is_no_sample(method):
    with pytest.raises(ValueError, match="at least 2 tables"):
        getattr(shops(1), method)()


@pytest.mark.parametrize(
    ("method", "option", "value"),
    [
        ("test_independence", "method", "chi2"),
        ("test_independence", "n_resamples", 0),
        ("summary", "confidence", 95),
        ("summary", "n_bootstrap", 1.5),
    ],
)
def test_bad_options_are_named(method, option, value):
    with pytest.raises(ValueError, match=option):
        getattr(shops(), method)(**{option: value})
