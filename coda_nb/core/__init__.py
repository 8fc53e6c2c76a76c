"""Aitchison geometry, and the checks, kernels and parallel tasks that every method shares."""

from ._geometry import (
    aitchison_distance,
    aitchison_inner_product,
    centre,
    closure,
    perturbation,
    powering,
    total_variance,
    variation_matrix,
)

__all__ = [
    "aitchison_distance",
    "aitchison_inner_product",
    "centre",
    "closure",
    "perturbation",
    "powering",
    "total_variance",
    "variation_matrix",
]
