"""Logratio coordinates, orthonormal bases and the OPALS systems."""

from ._basis import Basis
from ._logratios import alr, alr_inverse, clr, clr_inverse, ilr, ilr_inverse
from ._systems import iter_opals_pairs, opals_pairs
from ._transformers import ALR, CLR, ILR

__all__ = [
    "ALR",
    "CLR",
    "ILR",
    "iter_opals_pairs",
    "opals_pairs",
    "alr",
    "alr_inverse",
    "clr",
    "clr_inverse",
    "ilr",
    "ilr_inverse",
    "Basis",
]
