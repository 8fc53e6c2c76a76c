"""The three figures of associations."""

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose

import coda_nb as cn

NAMES = ["<b>x</b>", 'a"b\\c', "$x^$", "=1+1", "β-alanine", "_under"]


@pytest.fixture
def X():
    return pd.DataFrame(np.random.default_rng(0).lognormal(size=(20, 6)), columns=NAMES)


@pytest.fixture
def ax():
    figure = Figure()
    yield figure.subplots()
    figure.draw_without_rendering()  # fails on a name that is read as maths


def test_heatmap_cells_stay_with_their_names(X, ax):
    matrix = cn.symmetric_correlation(X)
    matrix.iloc[0, 1] = matrix.iloc[1, 0] = np.nan
    assert cn.plot.correlation_heatmap(matrix.iloc[:, ::-1], ax=ax) is ax
    rows, columns = ([name.get_text() for name in ticks] for ticks in (ax.get_yticklabels(), ax.get_xticklabels()))
    assert rows == columns != NAMES
    assert_allclose(ax.images[0].get_array().filled(np.nan), matrix.loc[rows, columns] - np.eye(6))


def test_scatter_aligns_groups_by_label(X, ax):
    groups = pd.Series(["$x^$"] * 5 + ["_b"] * 15)
    cn.plot.symmetric_scatter(X, "$x^$", "=1+1", groups=groups[::-1], ax=ax)
    assert_allclose(ax.collections[0].get_offsets(), cn.association.symmetric_balances(X, "$x^$", "=1+1").head(5))
    assert ax.get_title() == f"r = {cn.symmetric_correlation(X).loc['$x^$', '=1+1']:.2f}"


@pytest.mark.parametrize(
    ("options", "title", "n_lines"),
    [
        ({}, "15 pairs with q ≤ 0.05", 15),
        ({"max_edges": 4}, "15 pairs with q ≤ 0.05; the 4 strongest", 4),
        ({"alpha": 0.001}, "No pair with q ≤ 0.001", 0),
    ],
)
def test_network_says_what_it_draws(options, title, n_lines, X, ax):
    edges = cn.association_test(X, n_permutations=9).assign(q_value=0.01)
    cn.plot.association_network(edges, ax=ax, **options)
    assert ax.get_title() == title and sum(len(lines.get_segments()) for lines in ax.collections) == n_lines
    assert {text.get_text() for text in ax.texts} == set(edges.head(n_lines)[["part_1", "part_2"]].to_numpy().flat)


def test_the_wrong_table_is_refused(X, ax):
    with pytest.raises(ValueError, match="square"):
        cn.plot.correlation_heatmap(X, ax=ax)
    with pytest.raises(ValueError, match="outside"):
        cn.plot.correlation_heatmap(cn.variation_matrix(X), ax=ax)
    with pytest.raises(ValueError, match="association_test"):
        cn.plot.association_network(X, ax=ax)
