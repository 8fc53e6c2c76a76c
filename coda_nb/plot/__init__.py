"""Figures of results. Each function takes ``ax=None``, returns the Axes and never calls ``show()``."""

from ._biplot import biplot
from ._model import cross_validation, pls_scores
from ._ranking import marker_counts, permuted_zscores, zscore_heatmap
from ._tables import coordinate_cells, interaction_heatmap, partition
from ._zeros import zero_pattern

__all__ = [
    "biplot",
    "coordinate_cells",
    "cross_validation",
    "interaction_heatmap",
    "marker_counts",
    "partition",
    "permuted_zscores",
    "pls_scores",
    "zero_pattern",
    "zscore_heatmap",
]
