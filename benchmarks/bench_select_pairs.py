"""Three steps of stepwise selection among the most prevalent species of the liver study."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from harness import Row, against_clock

import coda_nb as cn


def rows() -> Iterator[Row]:
    liver = cn.datasets.fetch_liver()
    common = liver.parts[(liver.parts > 0).sum().nlargest(100).index]
    X = cn.replace_zeros(common, method="pseudocount", pseudocount=1e-7)
    status = liver.metadata["status"]
    score = (status == "cirrhosis") + np.random.default_rng(0).normal(0, 0.5, len(X))
    for outcome, y, seconds in [("numbers", score, 0.1), ("two classes", status, 1)]:
        for rule in ("free", "disjoint", "alr"):
            select = partial(cn.select_pairs, X, y, rule=rule, n_pairs=3, progress=False)
            assert len(select()) == 3
            yield against_clock(f"select_pairs, 3 steps at 216 × 100, {outcome}, {rule}", select, seconds)
