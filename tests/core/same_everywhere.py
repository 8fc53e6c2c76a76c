"""One call of each kind of parallel work, for tests that run them in different places."""

import numpy as np

import coda_nb as cn


def all_results(n_jobs=None, *, estimator=None):
    options = {"random_state": 0, "n_jobs": n_jobs, "progress": False}
    wide = cn.simulate.marker_study(n_samples=40, n_parts=1100, depth=10**7, random_state=0)
    tall = cn.simulate.marker_study(n_samples=9000, n_parts=100, outcome="numeric", random_state=0)
    X, y = wide.parts, wide.metadata["outcome"]
    few = {"n_bootstrap": 100, "n_permutations": 59, "groups": np.arange(400) // 2}
    rankings = [
        cn.find_markers(X, y, n_bootstrap=100, n_permutations=19, zeros=cn.ZeroReplacer(), **options),
        cn.find_markers(  # large enough for single precision
            tall.parts[:400], tall.metadata["outcome"][:400], covariates=np.arange(400) % 7, **few, **options
        ),
        cn.find_markers(
            tall.parts, tall.metadata["outcome"], n_components=3, n_bootstrap=500, significance="normal", **options
        ),
    ]
    if estimator is not None:
        rankings.append(
            cn.find_markers(X.iloc[:, :8], y, estimator=estimator, n_bootstrap=5, n_permutations=19, **options)
        )
    differences = cn.compare_parts(tall.parts, tall.metadata["outcome"], n_permutations=19, **options).table
    noise = np.arange(9000) % 3 == 0
    overall = [  # shuffles in several batches, and one batch in several pieces
        cn.permanova(tall.parts[:n], noise[:n], **options) for n in (3000, 1000)
    ]
    counts = cn.simulate.marker_study(n_samples=40, n_parts=30, depth=2000, random_state=0).parts
    tables = [
        differences.select_dtypes(float),
        [(test.statistic, test.pvalue, test.robust_pvalue, test.dispersion_pvalue) for test in overall],
        cn.simulate.detection_power(counts, fold=3, n_studies=4, **options),
    ]
    return [np.asarray(table) for table in tables] + [
        np.asarray(part) for m in rankings for part in (m.ranking, m.ranking.index, m.cutoff, m.zscores())
    ]


def assert_identical(results, expected):
    for ours, theirs in zip(results, expected, strict=True):
        np.testing.assert_array_equal(ours, theirs)
