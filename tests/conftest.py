import os

import pytest
from sklearn.utils import estimator_checks

os.environ.pop("TQDM_DISABLE", None)  # some tests wait for a bar


@pytest.fixture
def positive_check_data(monkeypatch):
    """scikit-learn's checks shift their data to a minimum of zero, which has no logarithm. Shift them by one more."""
    to_zero = estimator_checks._enforce_estimator_tags_X

    def to_one(*args, **kwargs):
        data = to_zero(*args, **kwargs)
        return tuple(X + 1 for X in data) if isinstance(data, tuple) else data + 1

    monkeypatch.setattr(estimator_checks, "_enforce_estimator_tags_X", to_one)
