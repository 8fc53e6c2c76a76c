"""The speed of symmetric and partial correlations, against NumPy, scikit-learn and R's corpcor."""

from collections.abc import Iterator

import numpy as np
from harness import Row, against_clock, agree, race
from r_peer import has_r, r_call
from scipy import stats
from sklearn.covariance import LedoitWolf

import coda_nb as cn

# corpcor's quickest way: it inverts the shrunk basis covariance by Woodbury's identity, as we do.
CORPCOR = """
inverse <- unclass(invcov.shrink(log(X / rowSums(X)), verbose = FALSE))
sums <- rowSums(inverse)
partial <- -cov2cor(inverse - outer(sums, sums) / sum(sums))
diag(partial) <- 1
partial
"""


def table(n_samples: int, n_parts: int) -> np.ndarray:
    """Lognormal parts that share five sources of variation."""
    rng = np.random.default_rng(0)
    shared = rng.normal(size=(n_samples, 5)) @ rng.normal(scale=0.4, size=(5, n_parts))
    return np.exp(shared + rng.normal(size=(n_samples, n_parts)))


def partial_from(covariance: np.ndarray) -> np.ndarray:
    """Partial correlations by way of the pseudoinverse."""
    precision = np.linalg.pinv(covariance, rcond=1e-10, hermitian=True)
    scale = np.sqrt(np.diag(precision))
    return 2 * np.eye(len(scale)) - precision / np.outer(scale, scale)


def symmetric_rows() -> Iterator[Row]:
    X = table(200, 5000)
    agree(cn.symmetric_correlation(X)[3, 7], stats.pearsonr(*cn.association.symmetric_balances(X, 3, 7).T).statistic)
    agree(cn.symmetric_correlation(X), np.corrcoef(cn.clr(X).T), 2e-3)  # the two measures converge as parts are added
    yield race(
        "Symmetric Pearson, 200 × 5000",
        lambda: cn.symmetric_correlation(X),
        "numpy.corrcoef of the clr",
        lambda: np.corrcoef(cn.clr(X).T),
        1 / 1.5,
    )
    small = table(200, 100)
    textbook = stats.spearmanr(cn.association.symmetric_balances(small, 3, 7)).statistic
    agree(cn.symmetric_correlation(small, method="spearman")[3, 7], textbook)
    yield against_clock(
        "Symmetric Spearman, 200 × 100", lambda: cn.symmetric_correlation(small, method="spearman"), 0.1
    )


def partial_rows() -> Iterator[Row]:
    X, work = table(200, 2000), "Basis-shrunk partial correlation, 200 × 2000"

    def ours() -> np.ndarray:
        return cn.partial_correlation(X)

    def ledoit_wolf() -> np.ndarray:
        basis = LedoitWolf(store_precision=False).fit(np.log(cn.closure(X))).covariance_
        return partial_from(cn.association.convert_covariance(basis, "basis", "clr"))

    # Ledoit-Wolf has another target and intensity, so what can be checked is the inversion of our own covariance.
    agree(ours(), partial_from(cn.LogratioCovariance().fit(X).covariance_))
    yield race(work, ours, "scikit-learn's LedoitWolf and a pseudoinverse", ledoit_wolf, 10, repeats=3)

    if has_r("corpcor"):
        with r_call("corpcor", CORPCOR, X=X) as (result, theirs):
            agree(ours(), result)
            yield race(work, ours, "R's corpcor", theirs, 30)
    else:
        yield Row(work, "", "R's corpcor", "not installed", "30 times as fast", None)


def rows() -> Iterator[Row]:
    yield from symmetric_rows()
    yield from partial_rows()
