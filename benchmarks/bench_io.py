"""read_composition against pandas.read_csv, and its cost as the rows grow."""

import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
from harness import Row, agree, measure, race

import coda_nb as cn

N_PARTS = 20_000
POOLS = []  # Arrow's pools must outlive every buffer that came from them


def write_table(path: Path, n_samples: int, kind: str) -> Path:
    """A CSV of sparse counts, or of measurements with six digits."""
    rng = np.random.default_rng(0)
    with path.open("w") as file:
        print("sample", *(f"part{j}" for j in range(N_PARTS)), sep=",", file=file)
        for i in range(n_samples):
            amounts = rng.lognormal(0, 2, N_PARTS)
            cells = (
                map(str, rng.poisson(amounts).tolist()) if kind == "counts" else map("{:.6g}".format, amounts.tolist())
            )
            print(f"S{i}", ",".join(cells), sep=",", file=file)
    return path


def arrow_bytes(path: Path) -> int:
    """The most memory that Arrow holds during a reading, which tracemalloc does not see."""
    default = pa.default_memory_pool()
    pool = pa.proxy_memory_pool(default)
    pa.set_memory_pool(pool)
    try:
        cn.read_composition(path)
        return pool.max_memory()
    finally:
        pa.set_memory_pool(default)
        POOLS.append(pool)


def growth(small: Path, large: Path) -> Iterator[Row]:
    few, many = measure(partial(cn.read_composition, small), partial(cn.read_composition, large), repeats=3)
    peaks = few.peak + arrow_bytes(small), many.peak + arrow_bytes(large)
    for what, ours, against, ratio in [
        ("time", str(many), str(few), many.median / few.median),
        ("memory", f"{peaks[1] / 1e6:,.0f} MB", f"{peaks[0] / 1e6:,.0f} MB", peaks[1] / peaks[0]),
    ]:
        work = f"read_composition, {what} of 1000 rows of counts"
        yield Row(work, ours, f"100 rows: {against}", f"{ratio:.1f} times", "at most 12 times", ratio <= 12)


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        for kind in ("measurements", "counts"):
            path = write_table(Path(folder, "large.csv"), 1000, kind)
            ours, theirs = partial(cn.read_composition, path), partial(pd.read_csv, path, index_col=0)
            agree(ours().parts, theirs())
            yield race(f"read_composition, 1000 × 20,000 {kind}", ours, "pandas.read_csv", theirs, 1 / 3, repeats=3)
        yield from growth(write_table(Path(folder, "small.csv"), 100, "counts"), path)
