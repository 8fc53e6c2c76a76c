from itertools import combinations

import numpy as np
import pandas as pd
import pytest

import coda_nb as cn
from coda_nb.core._pairs import pair_count, pairs_at


@pytest.fixture(params=range(5))
def tables(request):
    rng = np.random.default_rng(request.param)
    return rng.lognormal(size=(2, rng.integers(2, 9), rng.integers(2, 9)))


def test_against_the_sums_over_pairs(tables):
    X, Y = tables
    D = X.shape[1]
    pairs = list(combinations(range(D), 2))
    u, v = (np.column_stack([np.log(T[:, i] / T[:, j]) for i, j in pairs]) for T in tables)
    np.testing.assert_allclose(cn.aitchison_inner_product(X, Y), (u * v).sum(axis=1) / D)
    np.testing.assert_allclose(cn.aitchison_distance(X, Y), np.sqrt(((u - v) ** 2).sum(axis=1) / D))
    np.testing.assert_allclose(cn.variation_matrix(X)[np.triu_indices(D, 1)], u.var(axis=0, ddof=1))
    assert cn.total_variance(X) == pytest.approx(u.var(axis=0, ddof=1).sum() / D)


def test_against_the_definitions(tables):
    X, Y = tables

    def close(T):
        return T / T.sum(axis=-1, keepdims=True)

    np.testing.assert_allclose(cn.closure(X), close(X))
    np.testing.assert_allclose(cn.perturbation(X, Y), close(X * Y))
    np.testing.assert_allclose(cn.perturbation(X[0], Y), close(X[0] * Y))
    np.testing.assert_allclose(cn.powering(X, -1.5), close(X**-1.5))
    np.testing.assert_allclose(cn.centre(X), close(X.prod(axis=0) ** (1 / len(X))))


def test_two_tables_are_matched_by_label(tables):
    X, Y = (pd.DataFrame(T).add_prefix("p") for T in tables)
    pd.testing.assert_frame_equal(cn.perturbation(X, Y.iloc[::-1, ::-1]), cn.perturbation(X, Y))
    with pytest.raises(ValueError, match=r"Only in X: 'p0'\. Only in Y: 'q'"):
        cn.aitchison_distance(X, Y.rename(columns={"p0": "q"}))
    with pytest.raises(ValueError, match="one shape"):
        cn.aitchison_distance(X.to_numpy(), Y.to_numpy()[1:])


def test_one_composition_gives_one_result():
    rock = pd.Series({"Si": 3, "Al": 1}, name="granite")
    pd.testing.assert_series_equal(cn.closure(rock), rock / 4)
    assert cn.aitchison_distance(rock, rock * 7) == pytest.approx(0)


def test_closure_keeps_zeros_and_does_not_overflow():
    assert cn.closure([1e308, 1e308, 0]).tolist() == [0.5, 0.5, 0]
    with pytest.raises(ValueError, match="zero in every part: 1"):
        cn.closure([[1, 2], [0, 0]])


def test_proportional_parts_have_no_variation(tables):
    X = np.column_stack([tables[0], 3 * tables[0][:, 0]])
    assert cn.variation_matrix(X)[0, -1] == 0


def test_variation_matrix_of_several_tiles():
    X = np.random.default_rng(0).lognormal(size=(5, 1100))
    logs = np.log(X)
    expected = (logs[:, :, None] - logs[:, None, :]).var(axis=0, ddof=1)
    np.testing.assert_allclose(cn.variation_matrix(X), expected, rtol=0, atol=1e-13)


def test_variation_matrix_too_large():
    with pytest.raises(ValueError, match=r"GB.*fewer parts"):
        cn.variation_matrix(np.ones((2, 2_000_000)))


@pytest.mark.parametrize("D", [70_000, 200_000_001])
def test_pair_numbers_beyond_32_bits(D):
    i = np.random.default_rng(0).integers(0, D - 1, size=1000)
    for j in (i + 1, np.full_like(i, D - 1)):  # the first and the last pair of a row
        numbers = pair_count(D) - (D - i) * (D - i - 1) // 2 + j - i - 1
        assert numbers.max() > 2**31
        np.testing.assert_array_equal(pairs_at(numbers, D), [i, j])
