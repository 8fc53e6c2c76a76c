"""The calls for a real study at ten times the samples, and at ten times the parts."""

import warnings
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from bench_differences import counts
from harness import Row, growth, measure

import coda_nb as cn

SIZES = [(200, 200), (2000, 200), (200, 2000)]
QUIET = {"random_state": 0, "progress": False}


def calls(n_samples: int, n_parts: int) -> dict[str, Callable[[], object]]:
    """Each call on one table of counts, with an age and two visits of each subject."""
    rng, subject = np.random.default_rng(0), np.arange(n_samples) // 2
    X, y = cn.PrevalenceFilter(1).fit_transform(counts(n_samples, n_parts)[0]), subject % 2
    design = {"covariates": rng.normal(size=n_samples), "groups": subject}
    filled = cn.replace_zeros(X, method="thin")
    holed = np.where(rng.random(X.shape) < 0.05, np.nan, filled)
    return {
        "compare_parts with a covariate and subjects": partial(cn.compare_parts, X, y, **design, **QUIET),
        "find_markers with the same, thinned": partial(
            cn.find_markers, X, y, zeros=cn.ZeroReplacer("thin"), **design, **QUIET
        ),
        "permanova with the same": partial(cn.permanova, filled, y, **design, **QUIET),
        "replace_zeros by thin": partial(cn.replace_zeros, X, method="thin"),
        "impute_missing, 5 % of the cells": partial(cn.impute_missing, holed, **QUIET),
        "LogratioPCA": partial(cn.LogratioPCA().fit_transform, filled),
        "distance_matrix": partial(cn.distance_matrix, filled),
        "find_outliers": partial(cn.find_outliers, filled, progress=False),
        "detection_power, 10 studies": partial(cn.simulate.detection_power, X, fold=4, n_studies=10, **QUIET),
    }


def rows() -> Iterator[Row]:
    by_size = [calls(*size) for size in SIZES]
    for name in by_size[0]:
        with warnings.catch_warnings(action="ignore", category=cn.markers.SparseMarkersWarning):
            timings = measure(*(some[name] for some in by_size), repeats=3)
        for (n, D), timing in zip(SIZES, timings, strict=True):
            result = "" if timing is timings[0] else growth(timing, timings[0])
            yield Row(f"{name}, {n} × {D}", str(timing), "", result, "", None)
