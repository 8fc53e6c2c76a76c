"""Figures of results. Each function takes ``ax=None``, returns the Axes and never calls ``show()``."""

from ._model import cross_validation, pls_scores
from ._ranking import marker_counts, permuted_zscores, zscore_heatmap
from ._zeros import zero_pattern

__all__ = [
    "cross_validation",
    "marker_counts",
    "permuted_zscores",
    "pls_scores",
    "zero_pattern",
    "zscore_heatmap",
]
