"""Seeded tables and partitions that the tests of tables share."""

import numpy as np

import coda_nb as cn

SHAPES = [(rows, columns) for rows in range(2, 8) for columns in range(2, 7)]


def random_partition(size, rng):
    """A sign matrix whose steps split random groups at random."""
    groups, steps = [rng.permutation(size)], []
    while groups:
        group = groups.pop(rng.integers(len(groups)))
        sides = np.split(group, [rng.integers(1, len(group))])
        steps.append(np.isin(range(size), sides[0]).astype(int) - np.isin(range(size), sides[1]))
        groups += [side for side in sides if len(side) > 1]
    return np.array(steps)


def random_case(shape, n=6):
    """An array of tables with correlated cells, a pair of partitions, and the generator that made them."""
    rng = np.random.default_rng(shape)
    cells = shape[0] * shape[1]
    values = np.exp(rng.normal(size=(n, cells)) @ rng.normal(size=(cells, cells)) / np.sqrt(cells))
    partitions = {"row_partition": random_partition(shape[0], rng), "column_partition": random_partition(shape[1], rng)}
    return values.reshape(n, *shape), partitions, rng


def shops(n=5):
    """Labelled 2 x 3 tables."""
    values = random_case((2, 3), n)[0]
    samples = [f"town {k}" for k in range(n)]
    return cn.Tables(values, samples=samples, rows=["small", "large"], columns=["wages", "rent", "stock"])


def close(ours, theirs, tolerance=1e-10):
    np.testing.assert_allclose(np.asarray(ours), np.asarray(theirs), rtol=0, atol=tolerance)
