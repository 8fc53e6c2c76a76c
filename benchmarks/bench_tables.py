"""Coordinates of many tables, against the logarithms that any method must take."""

from collections.abc import Iterator

import numpy as np
from harness import Row, agree, race
from scipy.linalg import helmert

import coda_nb as cn


def rows() -> Iterator[Row]:
    values = np.random.default_rng(0).lognormal(size=(100_000, 10, 10))
    tables = cn.Tables(values)
    pivot = -helmert(10)[::-1]
    logs = np.log(values)
    balances = [logs.sum(axis=axis) @ pivot.T / np.sqrt(10) for axis in (2, 1)]
    agree(tables.coordinates(), np.hstack([*balances, (pivot @ logs @ pivot.T).reshape(len(logs), -1)]))
    for work, ours in (
        ("Coordinates of 100,000 tables of 10 × 10", tables.coordinates),
        ("The same from the array, with its copy and check", lambda: cn.Tables(values).coordinates()),
    ):
        yield race(work, ours, "numpy.log", lambda: np.log(values), speedup=1 / 5, repeats=9)
