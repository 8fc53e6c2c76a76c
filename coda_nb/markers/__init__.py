"""Which parts drive an outcome: OPALS ranking, its estimators, and stepwise selection of pairs."""

from ._components import CrossValidation, cross_validate_components
from ._estimators import OPALSClassifier, OPALSRegressor
from ._find import find_markers
from ._result import Markers
from ._select_pairs import select_pairs
from ._sensitivity import ZeroSensitivity, zero_sensitivity

__all__ = [
    "CrossValidation",
    "Markers",
    "OPALSClassifier",
    "OPALSRegressor",
    "ZeroSensitivity",
    "cross_validate_components",
    "find_markers",
    "select_pairs",
    "zero_sensitivity",
]
