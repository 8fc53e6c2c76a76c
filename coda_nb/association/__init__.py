"""Which parts go together: symmetric balances, partial correlations, covariance shrinkage and their tests."""

from ._balances import symmetric_balances
from ._closure import closure_partial_correlation
from ._conversions import convert_covariance
from ._estimator import LogratioCovariance
from ._intervals import correlation_interval
from ._partial import partial_correlation, partial_residuals, partial_variance, r_squared
from ._pearson import pairwise_association
from ._significance import association_test
from ._symmetric import symmetric_correlation

__all__ = [
    "LogratioCovariance",
    "association_test",
    "closure_partial_correlation",
    "convert_covariance",
    "correlation_interval",
    "pairwise_association",
    "partial_correlation",
    "partial_residuals",
    "partial_variance",
    "r_squared",
    "symmetric_balances",
    "symmetric_correlation",
]
