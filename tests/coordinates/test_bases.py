from itertools import combinations

import numpy as np
import pandas as pd
import pytest

import coda_nb as cn


def random_nesting(labels, rng):
    if len(labels) == 1:
        return labels[0]
    cut = rng.integers(1, len(labels))
    return random_nesting(labels[:cut], rng), random_nesting(labels[cut:], rng)


def all_bases(parts, rng):
    a, b = rng.choice(parts, 2, replace=False).tolist()
    yield cn.Basis.from_partition(random_nesting(rng.permutation(parts).tolist(), rng))
    yield cn.Basis.pivot(parts, first=a)
    yield cn.Basis.backward_pivot(parts, numerator=a, denominator=b)
    if len(parts) > 2:
        yield cn.Basis.symmetric(parts, a, b)
    for system in range(len(cn.opals_pairs(len(parts)))):
        yield cn.Basis.opals(parts, system)
        yield cn.Basis.opals(parts, system, completion="backward")


@pytest.mark.parametrize("D", range(2, 12))
def test_bases_are_orthonormal_and_round_trip(D):
    rng = np.random.default_rng(D)
    X = pd.DataFrame(rng.lognormal(size=(5, D)), index=list("vwxyz")).add_prefix("p")
    for basis in all_bases(list(X.columns), rng):
        V = basis.contrasts
        np.testing.assert_allclose(V @ V.T, np.eye(D - 1), atol=1e-14)
        np.testing.assert_allclose(V.sum(axis=1), 0, atol=1e-14)
        Z = cn.ilr(X, basis=basis)
        pd.testing.assert_frame_equal(Z, np.log(X) @ V.T, atol=1e-13)
        pd.testing.assert_frame_equal(cn.ilr(X.iloc[:, ::-1], basis=basis), Z)
        pd.testing.assert_frame_equal(cn.ilr_inverse(Z.iloc[:, ::-1], basis=basis), cn.closure(X))
        pd.testing.assert_frame_equal(cn.Basis(V).contrasts, V)
        if basis.partition is not None:
            pd.testing.assert_frame_equal(cn.Basis.from_partition(basis.partition).contrasts, V)


def test_a_partition_with_numbers_for_labels_is_matched_by_label():
    signs = pd.DataFrame([[1, -1, -1], [0, 1, -1]], columns=range(151, 154))
    assert cn.Basis.from_partition(signs, parts=[153, 152, 151]).partition.iloc[0].tolist() == [-1, -1, 1]


@pytest.mark.parametrize("D", [*range(2, 24), 100, 101])
def test_opals_holds_every_pair_once(D):
    systems = cn.opals_pairs(D)
    assert systems.shape == (D - 1 + D % 2, D // 2, 2)
    assert sorted(map(tuple, systems.reshape(-1, 2))) == list(combinations(range(D), 2))
    assert all(len(np.unique(system)) == system.size for system in systems)
    np.testing.assert_array_equal(list(cn.iter_opals_pairs(D)), systems)


@pytest.mark.parametrize("D", [4, 6, 10, 16])
def test_opals_follows_the_index_sets(D):
    for k, system in enumerate(cn.opals_pairs(D) + 1, start=2):
        pairs = list(combinations(range(1, D + 1), 2))
        expected = [p for p in pairs if sum(p) == k + 1] + [p for p in pairs if D not in p and sum(p) == D + k]
        expected += [((D + k) // 2 if k % 2 == 0 else (k + 1) // 2, D)] if k != D else []
        assert list(map(tuple, system)) == expected


def test_lazy_systems_for_a_size_that_the_array_refuses():
    with pytest.raises(ValueError, match="iter_opals_pairs"):
        cn.opals_pairs(3_000_000)
    assert len(np.unique(next(cn.iter_opals_pairs(70_000)))) == 70_000


def test_symmetric_balance_by_the_papers_formula():
    x, D = np.array([2.0, 5, 1, 7, 3]), 5
    s = D - 1 + np.sqrt(D * (D - 2))
    rest = x[2:].prod() ** ((np.sqrt(D - 2) + np.sqrt(D)) / (np.sqrt(D - 2) * s))
    expected = np.sqrt(s / (2 * D)) * np.log(x[:2] / (x[1::-1] ** (1 / s) * rest))
    np.testing.assert_allclose(cn.ilr(x, basis=cn.Basis.symmetric(D))[:2], expected)


@pytest.mark.parametrize(
    ("partition", "message"),
    [
        ([[1, -1, -1], [1, -1, 0]], "Step 2.*not sequential"),
        ([[1, -1, 0], [0, 1, -1]], "Step 1.*not sequential"),
        ([[1, -1, -1], [1, 1, -1]], "Step 2.*not sequential"),
        ([[1, -1, -1], [0, 1, 1]], "Step 2.*empty side"),
        ([[1, -1, -1], [0, 2, -1]], "Step 2.*sign 2"),
        ([[1, -1, -1]], "2 steps"),
        (("a", ("b", "c", "d")), "Step 2.*not binary"),
        (("a", ("b", "a")), "duplicate.*'a'"),
    ],
)
def test_bad_partition(partition, message):
    with pytest.raises(ValueError, match=message):
        cn.Basis.from_partition(partition)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: cn.Basis([[1, -1]]), "Row 1.*from_partition"),
        (lambda: cn.Basis.pivot(1), "at least 2"),
        (lambda: cn.Basis.pivot(list("ab"), first="c"), "first='c' is not a part"),
        (lambda: cn.Basis.symmetric(2), "at least 3"),
        (lambda: cn.Basis.symmetric(list("abc"), "a", 0), "same part"),
        (lambda: cn.Basis.opals(6, 5), "systems 0 to 4"),
        (lambda: cn.Basis.pivot(10**6), "GB"),
        (lambda: cn.Basis.from_partition(("a", "b"), parts=list("abc")), "leaves out: 'c'"),
        (lambda: cn.ilr([1, 2, 3], basis=cn.Basis.pivot(4)), "4 parts"),
    ],
)
def test_bad_basis(call, message):
    with pytest.raises(ValueError, match=message):
        call()
