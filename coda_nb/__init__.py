"""Compositional data analysis: biomarker ranking, associations between parts, and compositional tables."""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

from . import datasets, zeros
from .core import (
    aitchison_distance,
    aitchison_inner_product,
    centre,
    closure,
    perturbation,
    powering,
    total_variance,
    variation_matrix,
)
from .io import Dataset
from .zeros import PrevalenceFilter, ZeroReplacer, replace_zeros

__all__ = [
    "Dataset",
    "PrevalenceFilter",
    "ZeroReplacer",
    "aitchison_distance",
    "aitchison_inner_product",
    "centre",
    "closure",
    "datasets",
    "perturbation",
    "powering",
    "replace_zeros",
    "total_variance",
    "variation_matrix",
    "zeros",
]

if _TYPE_CHECKING:
    from . import plot as plot
else:

    def __getattr__(name: str) -> object:
        """Load `plot`, and matplotlib with it, on first use."""
        if name == "plot":
            return _import_module(".plot", __name__)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
