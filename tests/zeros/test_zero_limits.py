"""The forms that detection limits take."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import coda_nb as cn

X = pd.DataFrame({"Cu": [0, 4.0, 6], "Zn": [100.0, 96, 94], "Cd": [0.5, 0, 0]}, index=["a", "b", "c"])
PER_PART = pd.Series({"Cu": 2.0, "Zn": 0, "Cd": 0.1})
PER_CELL = (X == 0) * PER_PART


def replace(limits, table=X):
    return cn.replace_zeros(table, method="multiplicative", limits=limits)


@pytest.mark.parametrize(
    "limits",
    [
        PER_PART.tolist(),
        PER_PART[::-1],
        PER_PART.to_frame("limit"),
        {"Pb": 3, **PER_PART[::-1]},
        PER_PART.astype("Float64").mask(PER_PART == 0),
        PER_CELL.to_numpy(),
        PER_CELL.reindex(index=["z", "c", "b", "a"], columns=["Cd", "Pb", "Zn", "Cu"]),
    ],
)
def test_every_form_of_the_same_limits_gives_the_same_result(limits):
    expected = X.copy()
    expected.loc["a", "Cu"], expected.loc[["b", "c"], "Cd"] = 1.3 / (1 - 1.3 / 100.5), 0.065 / (1 - 0.065 / 100)
    pd.testing.assert_frame_equal(replace(limits), expected, rtol=1e-12)


def test_one_limit_serves_all_parts():
    assert_allclose(replace(0.2), replace([0.2, 0.2, 0.2]))


def test_the_smallest_observed_value_stands_in_for_an_unstated_limit():
    assert_allclose(replace(None), replace([4, 94, 0.5]))
    assert_allclose(replace([2, np.nan, np.nan]), replace([2, 94, 0.5]))
    assert_allclose(replace(PER_CELL.assign(Cd=[0, np.nan, 0])), replace([2, 94, 0.5]))


@pytest.mark.parametrize("method", ["multiplicative", "lrsvd"])
def test_no_replacement_is_above_its_own_limit(method):
    rng = np.random.default_rng(0)
    truth, limits = rng.lognormal(size=(60, 10)), rng.uniform(0.2, 1.5, (60, 10))
    censored = truth < limits
    filled = cn.replace_zeros(np.where(censored, 0, truth), method=method, limits=limits)
    assert (filled <= limits)[censored].all()


@pytest.mark.parametrize(
    ("limits", "message"),
    [
        ([1, 1], r"shape \(2,\), but X has 3 samples and 3 parts"),
        (np.ones((3, 1)), r"shape \(3, 1\)"),
        (PER_PART.drop("Cd"), "no entry for the parts 'Cd'"),
        ({"Cu": 1}, "no entry for the parts 'Zn', 'Cd'"),
        (PER_CELL.drop("b"), "no entry for the samples 'b'"),
        (pd.concat([PER_PART, PER_PART]), "duplicate part labels"),
        ([1, 1, -1], "negative or infinite at sample 'a', part 'Cd'"),
        (np.inf, "negative or infinite"),
        ([1, 1, 0], "limit is 0 at sample 'b', part 'Cd'"),
        (["<1", 1, 1], "must hold numbers"),
    ],
)
def test_bad_limits_are_refused(limits, message):
    with pytest.raises(ValueError, match=message):
        replace(limits)
