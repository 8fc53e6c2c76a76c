"""Zero replacement on 1000 stem cells by 244 genes, thinned to a tenth of their reads."""

from collections.abc import Iterator

import numpy as np
from harness import Row, against_clock

import coda_nb as cn


def rows() -> Iterator[Row]:
    reads = cn.datasets.fetch_stem_cells().parts.iloc[:1000].to_numpy(dtype=np.int64)
    thinned = np.random.default_rng(0).binomial(reads, 0.1)
    assert cn.ZeroReplacer("lrsvd", limits=1).fit(thinned).converged_
    size = f"1000 × 244 counts, {np.mean(thinned == 0):.0%} zeros"
    yield against_clock(f"replace_zeros, gbm, {size}", lambda: cn.replace_zeros(thinned), 0.02, repeats=9)
    yield against_clock(f"replace_zeros, lrsvd, {size}", lambda: cn.replace_zeros(thinned, method="lrsvd", limits=1), 5)
