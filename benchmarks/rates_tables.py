"""How often the test of independence rejects, and how often the intervals of a summary cover, in seeded simulations."""

from collections.abc import Iterator

import numpy as np
from harness import Row, rate_row

import coda_nb as cn

NULL_CASES = [  # tables, rows, columns, noise
    (50, 3, 4, "normal"),
    (50, 3, 4, "heavy-tailed"),
    (50, 3, 4, "gamma"),
    (10, 5, 6, "normal"),
    (10, 5, 6, "heavy-tailed"),
    (10, 5, 6, "gamma"),
    (5, 4, 4, "normal"),
    (5, 4, 4, "heavy-tailed"),
    (5, 4, 4, "gamma"),
]


def samples(count: int, n: int, rows: int, columns: int, noise: str) -> Iterator[np.ndarray]:
    """Samples of tables that are independent on average, each table with row and column effects of its own.

    Normal and heavy-tailed (t, 3 degrees of freedom) log noise is correlated between cells, with unequal variances.
    Gamma noise has skewed logarithms, so it breaks the assumptions of every test.
    """
    rng = np.random.default_rng([n, rows, columns, len(noise)])
    cells = rows * columns
    for _ in range(count):
        if noise == "gamma":
            logs = np.log(rng.gamma(2, size=(n, cells)))
        else:
            mixing = rng.normal(size=(cells, cells)) * rng.lognormal(sigma=0.5, size=cells) / np.sqrt(cells)
            logs = 0.3 * (rng.normal(size=(n, cells)) if noise == "normal" else rng.standard_t(3, (n, cells))) @ mixing
        margins = rng.normal(np.arange(rows)[:, None], size=(n, rows, 1)) + rng.normal(size=(n, 1, columns))
        yield np.exp(margins + logs.reshape(n, rows, columns))


def rejection_rate(count: int, n: int, rows: int, columns: int, noise: str, shift: float = 0) -> float:
    """The share of samples rejected at 5 %, when `shift` is added to the logarithm of the first cell."""
    factor = np.exp(shift * np.eye(1, rows * columns).reshape(rows, columns))
    tests = (
        cn.Tables(values * factor).test_independence(random_state=k)
        for k, values in enumerate(samples(count, n, rows, columns, noise))
    )
    return float(np.mean([test.pvalue <= 0.05 for test in tests]))


def coverage(count: int, n: int) -> float:
    """The share of 95 % intervals for odds-ratio coordinates that cover the true mean of zero."""
    intervals = (
        cn.Tables(values).summary(random_state=k).loc["odds_ratio"]
        for k, values in enumerate(samples(count, n, 3, 4, "normal"))
    )
    return float(np.mean([(limits["lower"] <= 0) & (limits["upper"] >= 0) for limits in intervals]))


def rows() -> Iterator[Row]:
    for case in NULL_CASES:
        work = "Independence rejected in 1000 samples of {} tables of {} × {}, {} noise".format(*case)
        yield rate_row(work, rejection_rate(1000, *case), 0.03, 0.07)
    for n in (8, 18, 50):
        yield rate_row(f"Coverage of 95 % intervals in 1000 samples of {n} tables", coverage(1000, n), 0.93, 0.97)
