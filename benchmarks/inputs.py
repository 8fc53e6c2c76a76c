"""Tables that several benchmarks use."""

import numpy as np
import pandas as pd

import coda_nb as cn


def liver() -> tuple[pd.DataFrame, pd.Series]:
    """The 216 × 543 liver table with a pseudocount, and each sample's status."""
    data = cn.datasets.fetch_liver()
    parts = cn.PrevalenceFilter(min_samples=20).fit_transform(data.parts)
    return cn.replace_zeros(parts, method="pseudocount", pseudocount=1e-7), data.metadata["status"]


def lognormal(n_samples: int, n_parts: int) -> np.ndarray:
    """Independent positive parts."""
    return np.random.default_rng(0).lognormal(size=(n_samples, n_parts))
