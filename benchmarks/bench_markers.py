"""The ranking by the paper's rule, against loops of PLS fits over the same resamples."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from harness import Row, agree, measure, race, ratio_row
from ikpls.numpy import PLS
from inputs import liver, lognormal
from r_peer import has_r, r_call
from sklearn.cross_decomposition import PLSRegression

import coda_nb as cn
from coda_nb.core._checks import check_composition
from coda_nb.markers.estimators._pls import predictors
from coda_nb.markers.ranking._bootstrap import Bootstrap
from coda_nb.study._design_checks import check_design
from coda_nb.study._outcome import check_outcome

Fit = Callable[[np.ndarray, np.ndarray], np.ndarray]
papers_rule = partial(cn.find_markers, n_components=3, significance="normal", random_state=0, progress=False)
R_LOOP = "t(apply(rows + 1, 1, function(r) kernelpls.fit(Z[r, ], y[r], 3, stripped = TRUE)$coefficients[, 1, 3]))"


def ikpls(algorithm: int, Z: np.ndarray, y: np.ndarray) -> np.ndarray:
    model = PLS(algorithm=algorithm, scale_X=False, scale_Y=False, copy=False)
    model.fit(Z, y[:, None], 3)
    return model.B[-1, :, 0]


def scikit_learn(Z: np.ndarray, y: np.ndarray) -> np.ndarray:
    return PLSRegression(3, scale=False, copy=False).fit(Z, y).coef_[0]


class Peer:
    """The clr, the outcome and the very resamples of our call. A peer is timed on its 1000 fits alone."""

    def __init__(self, X, y) -> None:
        table = check_composition(X)
        design = check_design(check_outcome(y, table), None, table)
        bootstrap = Bootstrap(predictors(table.values), design, 3, 1000, seed=0)
        weights = (row for batch in bootstrap.batches() for row in bootstrap.weights(design, 0, batch))
        self.rows = np.array([np.repeat(np.arange(len(row)), row.astype(int)) for row in weights])
        self.Z, self.y, self.ours = np.ascontiguousarray(cn.clr(X)), design.outcome.values, partial(papers_rule, X, y)

    def loop(self, fit: Fit, count: int = 1000) -> np.ndarray:
        return np.array([fit(self.Z[rows], self.y[rows]) for rows in self.rows[:count]])

    def check(self, replicates: np.ndarray) -> None:
        b, C = scikit_learn(self.Z.copy(), self.y.copy()), np.cov(replicates.T)
        variances = np.add.outer(C.diagonal(), C.diagonal()) - 2 * C + np.eye(len(b))
        agree(self.ours().zscores(), np.subtract.outer(b, b) / np.sqrt(variances))

    def faster_ikpls(self) -> tuple[str, Fit]:
        trials = measure(*(partial(self.loop, partial(ikpls, k), 20) for k in (1, 2)), repeats=3)
        algorithm = 1 + int(trials[1].median < trials[0].median)
        return f"ikpls loop, algorithm {algorithm}", partial(ikpls, algorithm)

    def race(self, work: str, name: str, fit: Fit, speedup: float, repeats: int) -> Row:
        self.check(self.loop(fit))  # which also warms both sides
        ours, theirs = measure(self.ours, partial(self.loop, fit), repeats=repeats, warm=False)
        return ratio_row(work, ours, name, theirs, speedup)


def liver_rows() -> Iterator[Row]:
    X, y = liver()
    peer, work = Peer(X, y), "Liver ranking, 216 × 543, 1000 resamples, 3 components, the paper's rule"
    name, fit = peer.faster_ikpls()
    yield peer.race(work, name, fit, 25, repeats=21)
    yield peer.race(work, "scikit-learn loop", scikit_learn, 15, repeats=3)
    if has_r("pls"):
        with r_call("pls", R_LOOP, Z=peer.Z, y=peer.y, rows=peer.rows) as (replicates, theirs):
            peer.check(replicates)
            yield race(work, peer.ours, "R's pls loop", theirs, 15, repeats=3)
    else:
        yield Row(work, "", "R's pls loop", "not installed", "15 times as fast", None)

    def from_fetching() -> None:
        papers_rule(*liver()).ranking.head(50)

    (timing,) = measure(from_fetching)
    yield Row("Liver: fetch, filter, pseudocount and rank, warm", str(timing), "", "", "under 1 s", timing.median < 1)


def study(n_samples: int, n_parts: int) -> tuple[np.ndarray, np.ndarray]:
    X = lognormal(n_samples, n_parts)
    return X, np.log(X[:, 0] / X[:, 1]) + np.random.default_rng(1).normal(size=n_samples)


def wide_rows() -> Iterator[Row]:
    (wide,) = measure(partial(papers_rule, *study(200, 20_000)), repeats=3)
    met = wide.median < 30 and wide.peak < 1e9
    yield Row("The paper's rule, 200 × 20,000", str(wide), "", "", "under 30 s and 1 GB", met)


def tall_rows() -> Iterator[Row]:
    peer = Peer(*study(20_000, 200))
    yield peer.race("The paper's rule, 20,000 × 200", *peer.faster_ikpls(), 15, repeats=3)


def rows() -> Iterator[Row]:
    for some in (liver_rows, wide_rows, tall_rows):
        yield from some()
