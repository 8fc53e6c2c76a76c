"""How the ranking grows with the table, and how near it comes to the machine's rate of matrix products."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from bench_markers import papers_rule, study
from harness import Row, growth, measure

import coda_nb as cn

SIZES = [(200, 500), (2000, 500), (200, 5000)]


def product_operations(n: int, D: int, B: int = 1000, k: int = 3) -> float:
    """The multiplications and additions in the matrix products of the paper's rule; symmetric ones count half."""
    pairs = D * (D + min(D, 1024, max(128, D // 6)))  # the strips, which overlap the diagonal
    if n < D:
        return n * n * D + 2 * k * B * n * n + B * n * n + D * n * n + pairs * n
    return 4 * k * B * n * D + pairs * B / 2


def rows() -> Iterator[Row]:
    square = np.random.default_rng(0).normal(size=(2, 2000, 2000))
    rate = 2 * 2000**3 / measure(partial(np.matmul, *square))[0].median
    yield Row("Matrix product, 2000 × 2000, all cores", "", "", f"{rate / 1e9:.0f} GFLOP/s", "", None)
    defaults = partial(cn.find_markers, n_components=3, random_state=0, progress=False)
    for name, call, repeats in (
        ("The paper's rule", papers_rule, 7),
        ("199 permutations of 100 resamples", defaults, 3),
    ):
        timings = measure(*(partial(call, *study(*size)) for size in SIZES), repeats=repeats)
        for (n, D), timing in zip(SIZES, timings, strict=True):
            notes = [] if timing is timings[0] else [growth(timing, timings[0])]
            if call is papers_rule:
                notes.append(f"{product_operations(n, D) / timing.median / rate:.0%} of the matrix-product rate")
            yield Row(f"{name}, 3 components, {n} × {D}", str(timing), "", "; ".join(notes), "", None)
