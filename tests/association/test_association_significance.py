"""The permutation test."""

import tracemalloc

import joblib
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import rates_association as rates
from numpy.testing import assert_allclose

import coda_nb as cn
from coda_nb.association._significance import estimated_basis, q_values
from coda_nb.core._parallel import stream


def textbook_q(observed, chance, n_permutations):
    def rate(cutoff, sign):
        return (
            (1 + (sign * chance >= sign * cutoff).sum())
            / (n_permutations + 1)
            / (sign * observed >= sign * cutoff).sum()
        )

    q = [min(rate(c, np.sign(r)) for c in observed if c * r > 0 and abs(c) <= abs(r)) for r in observed]
    return np.clip(q, 1 / (n_permutations + 1), 1)


@pytest.mark.parametrize(
    ("measure", "function"), [("partial", cn.partial_correlation), ("symmetric", cn.symmetric_correlation)]
)
def test_q_values_equal_a_plain_loop_over_the_same_shuffles(measure, function):
    X, upper, rng = rates.study(0, 30, 7, n_links=2), np.triu_indices(7, 1), stream(3, 0)
    chance = np.array([function(rng.permuted(cn.closure(X).T, axis=1).T)[upper] for _ in range(50)])
    edges = cn.association_test(X, measure=measure, null="raw", n_permutations=50, random_state=3)
    assert_allclose(edges["estimate"], function(X)[edges["part_1"], edges["part_2"]], atol=1e-12)
    assert_allclose(edges["q_value"], textbook_q(edges["estimate"].to_numpy(), chance, 50))


def test_tied_estimates_share_a_q_value():
    assert_allclose(q_values(np.array([-0.5, -0.5, 0.2, 0.2]), np.array([9, 9, 19, 19]), 99), [0.05, 0.05, 0.1, 0.1])


def test_the_estimated_basis_recovers_independent_variances():
    deviations = np.array([0.5, 0.8, 1, 1.5, 2])
    logs = np.random.default_rng(0).normal(size=(50_000, 5)) * deviations
    assert_allclose(estimated_basis(cn.clr(np.exp(logs))).std(axis=0), deviations, atol=0.03)


@pytest.mark.parametrize("measure", ["partial", "symmetric"])
def test_planted_links_lead_a_monotone_edge_list(measure):
    X = pd.DataFrame(rates.study(0, 100, 20, n_links=2)).add_prefix("p")
    edges = cn.association_test(X, measure=measure, random_state=0)
    assert edges.columns.tolist() == ["part_1", "part_2", "estimate", "q_value"] and len(edges) == 190
    assert edges["estimate"].abs().is_monotonic_decreasing and edges["q_value"].between(1 / 1001, 1).all()
    assert all(tail["q_value"].is_monotonic_increasing for _, tail in edges.groupby(edges["estimate"] > 0))
    graph = nx.from_pandas_edgelist(edges[edges["q_value"] <= 0.05], "part_1", "part_2", edge_attr=True)
    assert graph["p0"]["p1"]["estimate"] > 0 > graph["p2"]["p3"]["estimate"]


def test_workers_and_backend_do_not_change_the_result():
    X = rates.study(0, 60, 100)
    serial = cn.association_test(X, n_permutations=500, random_state=1, n_jobs=1)
    pd.testing.assert_frame_equal(serial, cn.association_test(X, n_permutations=500, random_state=1, n_jobs=2))
    with joblib.parallel_config(backend="loky"):
        pd.testing.assert_frame_equal(serial, cn.association_test(X, n_permutations=500, random_state=1, n_jobs=2))


def test_memory_does_not_grow_with_the_permutations():
    X, peaks = rates.study(0, 20, 200), []
    for n_permutations in (200, 200, 1500):  # the first run loads the compiled code
        tracemalloc.start()
        cn.association_test(X, measure="symmetric", n_permutations=n_permutations, random_state=0, n_jobs=1)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] < 1.1 * peaks[1]


@pytest.mark.parametrize("options", rates.MEASURES.values(), ids=rates.MEASURES)
def test_independent_parts_rarely_give_an_edge(options):
    assert rates.false_alarms(400, 60, 20, n_permutations=99, **options) <= 0.09


def test_two_steady_parts_among_unsteady_ones_are_no_edge():
    assert rates.false_alarms(400, 60, 20, uneven=True, n_permutations=99, measure="symmetric") <= 0.09


@pytest.mark.parametrize("measure", ["partial", "symmetric"])
def test_proportional_parts_are_an_edge(measure):
    X = rates.study(0, 100, 20)
    X[:, 1] = 3 * X[:, 0]
    first = cn.association_test(X, measure=measure, n_permutations=199, random_state=0).iloc[0]
    assert (first["part_1"], first["part_2"]) == (0, 1) and first["q_value"] <= 0.05


def test_the_raw_shuffle_gives_false_edges_under_shrinkage():
    assert rates.false_alarms(40, 60, 20, n_permutations=99, null="raw") > 0.5


def test_real_links_do_not_make_noise_significant():
    power, false_share = rates.discoveries(60, 60, 50, n_links=10, n_permutations=99)
    assert power > 0.9 and false_share < 0.05
