"""Figures of results. Each function takes ``ax=None``, returns the Axes and never calls ``show()``."""

from ._biplot import biplot
from ._correlations import correlation_heatmap
from ._model import cross_validation, pls_scores
from ._network import association_network
from ._ranking import marker_counts, permuted_zscores, zscore_heatmap
from ._symmetric import symmetric_scatter
from ._tables import coordinate_cells, interaction_heatmap, partition
from ._zeros import zero_pattern

__all__ = [
    "association_network",
    "biplot",
    "coordinate_cells",
    "correlation_heatmap",
    "cross_validation",
    "interaction_heatmap",
    "marker_counts",
    "partition",
    "permuted_zscores",
    "pls_scores",
    "symmetric_scatter",
    "zero_pattern",
    "zscore_heatmap",
]
