"""Geometry, coordinates and dependence against the formulas of Fačevicová (2016), by their numbers."""

from itertools import combinations, product

import numpy as np
import pytest
from scipy.spatial.distance import pdist
from scipy.stats import gmean
from table_cases import SHAPES, close, random_case

import coda_nb as cn

every_shape = pytest.mark.parametrize("shape", SHAPES, ids=str)


def closed(x):
    return x / x.sum(axis=(-2, -1), keepdims=True)


def logratios(x):
    return np.log(x.reshape(-1, 1) / x.reshape(1, -1))


def balance(numerator, denominator):
    r, s = np.size(numerator), np.size(denominator)
    return np.sqrt(r * s / (r + s)) * np.log(gmean(numerator, axis=None) / gmean(denominator, axis=None))


@every_shape
def test_operations_follow_16_to_22(shape):
    (x, y), _, _ = random_case(shape, 2)
    t = cn.Tables(x)
    close(t.closure(), closed(x))
    close(t.perturbation(y), closed(x * y))
    close(t.powering(-1.7), closed(x**-1.7))
    close(cn.Tables([x, y]).centre(), closed(np.sqrt(x * y)))
    close(t.inner_product(y), np.sum(logratios(x) * logratios(y)) / (2 * x.size))
    close(t.norm() ** 2, np.sum(logratios(x) ** 2) / (2 * x.size))
    close(t.distance(y) ** 2, np.sum(logratios(x / y) ** 2) / (2 * x.size))


@every_shape
def test_projections_follow_25_to_30(shape):
    (x,), _, _ = random_case(shape, 1)
    t = cn.Tables(x)
    for project, turn in ((t.row_projection, np.asarray), (t.column_projection, np.transpose)):
        lines = turn(x)
        pieces = [project()]
        close(turn(pieces[0].values), closed(np.broadcast_to(gmean(lines, axis=1)[:, None], lines.shape)))
        for k, line in enumerate(lines):
            expected = np.full(lines.shape, gmean(line))
            expected[k] = line
            pieces.append(project(k))
            close(turn(pieces[-1].values), closed(expected))
        close([u.inner_product(v) for u, v in combinations(pieces, 2)], 0)
        close(closed(np.prod([piece.values for piece in pieces], axis=0)), closed(x))
    close(t.row_projection().inner_product(t.column_projection()), 0)
    close(t.independence(), closed(np.outer(gmean(x, axis=1), gmean(x, axis=0))))


@every_shape
def test_coordinates_follow_44_45_and_52(shape):
    values, partitions, _ = random_case(shape)
    x, (R, C) = values[-1], partitions.values()
    z = cn.Tables(values).coordinates(**partitions).iloc[-1]
    close(z["row"], [balance(x[r > 0], x[r < 0]) for r in R])
    close(z["column"], [balance(x[:, c > 0], x[:, c < 0]) for c in C])
    for ours, (r, c) in zip(z["odds_ratio"], product(R, C), strict=True):
        blocks = [x[r == i][:, c == j].ravel() for i, j in product((1, -1), repeat=2)]
        scale = np.sqrt(blocks[0].size * blocks[3].size / sum(map(len, blocks)))
        close(ours, scale * np.log([gmean(block) for block in blocks]) @ [1, -1, -1, 1])


@every_shape
def test_pivot_coordinates_follow_68_69_and_79(shape):
    (x,), _, _ = random_case(shape, 1)
    z = cn.Tables(x).coordinates().iloc[0]
    pivot_rows, pivot_columns = (range(size - 1, 0, -1) for size in shape)
    close(z["row"], [balance(x[r], x[:r]) for r in pivot_rows])
    close(z["column"], [balance(x[:, s], x[:, :s]) for s in pivot_columns])
    for ours, (r, s) in zip(z["odds_ratio"], product(pivot_rows, pivot_columns), strict=True):
        total = sum(np.log(x[i, j] * x[r, s] / (x[i, s] * x[r, j])) for i in range(r) for j in range(s))
        close(ours, total / np.sqrt((r + 1) * (s + 1) * r * s))


@every_shape
def test_coordinates_are_an_isometry_and_round_trip(shape):
    values, partitions, _ = random_case(shape)
    t = cn.Tables(values)
    z, basis = t.coordinates(**partitions), t.basis(**partitions)
    close(pdist(z), pdist(cn.clr(values.reshape(len(t), -1))))
    close(z.to_numpy() @ z.to_numpy()[0], t.inner_product(values[0]))
    close(t.powering(2).perturbation(values[0]).coordinates(**partitions), 2 * z + z.iloc[0])
    close(cn.Tables.from_coordinates(z, basis), closed(values))
    close(cn.Tables.from_coordinates(z.to_numpy()[0], basis), closed(values[0]))
    close(z.iloc[0], [np.sum(basis.contrast(name).to_numpy() * np.log(values[0])) for name in z])


@every_shape
def test_independence_and_interaction_split_the_table(shape):
    values, partitions, _ = random_case(shape)
    t = cn.Tables(values)
    close(t.independence().inner_product(t.interaction()), 0)
    close(t.independence().perturbation(t.interaction()), closed(values))
    z = t.coordinates(**partitions)
    is_odds_ratio = z.columns.get_level_values(0) == "odds_ratio"
    close(t.interaction().coordinates(**partitions), z * is_odds_ratio)
    close(t.independence().coordinates(**partitions), z * ~is_odds_ratio)


@every_shape
def test_margins_do_not_touch_the_interaction(shape):
    values, partitions, rng = random_case(shape)
    outer = rng.lognormal(size=(len(values), shape[0], 1)) * rng.lognormal(size=(len(values), 1, shape[1]))
    close(cn.Tables(outer).coordinates(**partitions)["odds_ratio"], 0)
    close(cn.Tables(values * outer).interaction(), cn.Tables(values).interaction())


@every_shape
def test_dependence_follows_149_to_155(shape):
    values, _, _ = random_case(shape)
    t, (rows, columns) = cn.Tables(values), shape
    interaction, deviance = t.interaction(), t.deviance()
    close(deviance, t.norm() ** 2 - t.independence().norm() ** 2)
    close(t.deviance(relative=True), deviance / t.norm() ** 2)
    close(t.row_contributions().T, [interaction.row_projection(i).norm() ** 2 for i in range(rows)])
    close(t.column_contributions().T, [interaction.column_projection(j).norm() ** 2 for j in range(columns)])
    x, cross, cell = interaction.values[0], t.cross_contrasts(), t.cell_interactions()
    for i, j in np.ndindex(shape):
        close(cross[0, i, j], balance(x[i, j], np.r_[np.delete(x[i], j), np.delete(x[:, j], i)]))
        close(cell[0, i, j], balance(x[i, j], np.delete(x, i * columns + j)))
    levels = rows + columns
    close((cross**2).sum(axis=(1, 2)), deviance * levels**2 / ((levels - 1) * (levels - 2)))
    close((cell**2).sum(axis=(1, 2)), deviance * x.size / (x.size - 1))  # (155) misprints the denominator


@every_shape
def test_loglinear_parameters_solve_the_saturated_model(shape):
    values, _, _ = random_case(shape)
    i, j = np.indices(shape).reshape(2, -1)
    rows, columns = [i == k for k in range(1, shape[0])], [j == k for k in range(1, shape[1])]
    design = np.transpose([np.ones(len(i)), *rows, *columns, *(r & c for r, c in product(rows, columns))])
    for t in (cn.Tables(values), cn.Tables(values).closure()):
        close(t.loglinear().to_numpy() @ design.T, np.log(t.values).reshape(len(t), -1))


def test_two_by_two_follows_141_and_156_to_159():
    (x,), _, _ = random_case((2, 2), 1)
    t, (a, b, c, d) = cn.Tables(x), np.log(x).ravel()
    z = t.coordinates(diagonal=True)
    close(z.iloc[0], [(b - c) / np.sqrt(2), (a - d) / np.sqrt(2), (a - b - c + d) / 2])
    close(cn.Tables.from_coordinates(z.iloc[0], t.basis(diagonal=True)), closed(x))
    close(t.cell_interactions(), np.array([[1, -1], [-1, 1]]) * (a - b - c + d) / (2 * np.sqrt(3)))
    _, b1, b2, b3 = t.loglinear().iloc[0]
    first_on_top = t.coordinates(row_partition=(0, 1), column_partition=(0, 1))
    close(first_on_top.iloc[0], [-b1 - b3 / 2, -b2 - b3 / 2, b3 / 2])


def test_blocks_of_tables_do_not_change_the_coordinates():
    values = np.random.default_rng(0).lognormal(size=(1500, 10, 10))
    close(cn.Tables(values).coordinates().iloc[::149], cn.Tables(values[::149]).coordinates())


def test_extreme_cells_keep_their_ratios():
    t = cn.Tables([[1e-300, 1e300], [1e300, 1e-300]])
    close(t.interaction().closure().coordinates().iloc[0], [0, 0, -600 * np.log(10)])
    assert t.deviance(relative=True) == pytest.approx(1)


def test_a_flat_table_has_no_relative_deviance():
    assert cn.Tables(np.full((3, 7), 0.1)).deviance(relative=True) == 0
