"""Slow, literal versions of the methods, which share no numerical code with the package."""

import numpy as np
from sklearn.base import clone

import coda_nb as cn


def nipals(Z, y, n_components):
    """PLS with deflation of Z. Returns the coefficients."""
    Z, y = Z - Z.mean(axis=0), y - y.mean()
    weights, loadings, steps = [], [], []
    for _ in range(n_components):
        w = Z.T @ y / np.linalg.norm(Z.T @ y)
        t = Z @ w
        p, q = Z.T @ t / (t @ t), y @ t / (t @ t)
        Z, y = Z - np.outer(t, p), y - q * t
        weights.append(w), loadings.append(p), steps.append(q)
    W, P = np.transpose(weights), np.transpose(loadings)
    return W @ np.linalg.solve(P.T @ W, steps)


def system_coordinates(X, pairs):
    """Algorithm 1 of Jašková et al.: each pair against the parts that remain, then the pairs themselves."""
    logs, remaining, columns = np.log(X), list(range(X.shape[1])), []
    for pair in pairs:
        remaining = [part for part in remaining if part not in pair]
        if s := len(remaining):
            columns.append(np.sqrt(2 * s / (2 + s)) * (logs[:, pair].mean(axis=1) - logs[:, remaining].mean(axis=1)))
    return np.column_stack(columns + [(logs[:, i] - logs[:, j]) / np.sqrt(2) for i, j in pairs])


def pair_coefficients(X, y, model):
    """Fit PLS with `model` components, or the estimator `model`, in every system."""
    matrix = np.zeros((X.shape[1], X.shape[1]))
    for pairs in cn.opals_pairs(X.shape[1]):
        Z = system_coordinates(X, pairs)
        slopes = nipals(Z, y, model) if isinstance(model, int) else slopes_of(clone(model).fit(Z, y), Z.shape[1])
        matrix[pairs[:, 0], pairs[:, 1]] = slopes[-len(pairs) :]
    return matrix - matrix.T


def output_of(model):
    return getattr(model, "decision_function", model.predict)


def slopes_of(model, size):
    output = output_of(model)
    return np.ravel(output(np.eye(size)) - output(np.zeros((1, size))))


def zscores(X, y, model, weights):
    """A plain loop over the resamples whose counts are the rows of `weights`."""
    resamples = [np.repeat(np.arange(len(y)), row.astype(int)) for row in weights]
    spread = np.std([pair_coefficients(X[rows], y[rows], model) for rows in resamples], axis=0, ddof=1)
    return np.divide(pair_coefficients(X, y, model), spread, out=np.zeros_like(spread), where=spread > 0)
