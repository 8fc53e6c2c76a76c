"""read_composition against pandas.read_csv, its cost as the rows grow, and files that are too large."""

import gzip
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pyarrow as pa
from harness import Row, Timing, agree, measure, race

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


CAPPED = """
import resource, sys, time
resource.setrlimit(resource.RLIMIT_AS, (4 * 10**9,) * 2)
import coda_nb as cn
start = time.perf_counter()
try:
    outcome = f"read {cn.read_composition(sys.argv[1], progress=False).parts.shape}"
except ValueError as error:
    outcome = f"refused: {error}"
print(time.perf_counter() - start, outcome)
"""


def write_stray_cell(path: Path) -> None:
    book = openpyxl.Workbook()
    book.active.append(["sample", *(f"part{j}" for j in range(20))])
    for i, row in enumerate(np.random.default_rng(0).lognormal(size=(5000, 20)).tolist()):
        book.active.append([f"S{i}", *row])
    book.active["XFD1048576"] = "x"
    book.save(path)


def write_packed(path: Path, line: bytes, n_lines: int) -> None:
    """A gzip file of one line many times over, in a thousand members."""
    path.write_bytes(gzip.compress(line * (n_lines // 1000)) * 1000)


def limit_rows() -> Iterator[Row]:
    """Each file is read in a process of its own, whose address space is capped at 4 GB."""
    files = {
        "a workbook of 5000 rows with a stray cell at XFD1048576": (write_stray_cell, "XFD1048576"),
        "a table of 200 million cells": (partial(write_packed, line=b"1," * 9999 + b"1\n", n_lines=20_000), "memory"),
        "a gzip file of 1.9 GB in 190 million rows": (
            partial(write_packed, line=b"s1,10,200\n", n_lines=190_000_000),
            "rows or columns",
        ),
    }
    for what, (write, word) in files.items() if sys.platform == "linux" else ():
        with tempfile.TemporaryDirectory() as folder:
            write(path := Path(folder, "table"))
            command = [sys.executable, "-c", CAPPED, path]
            runs = [subprocess.check_output(command, text=True).strip().split(maxsplit=1) for _ in range(3)]
        timing = Timing([float(seconds) for seconds, _ in runs])
        wrong = [outcome for _, outcome in runs if word not in outcome]
        result, met = wrong[0] if wrong else "refused, with the cause", not wrong and timing.median < 10
        yield Row(f"read_composition under a 4 GB cap, {what}", str(timing), "", result, "within 10 s", met)


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        for kind in ("measurements", "counts"):
            path = write_table(Path(folder, "large.csv"), 1000, kind)
            ours, theirs = partial(cn.read_composition, path), partial(pd.read_csv, path, index_col=0)
            agree(ours().parts, theirs())
            yield race(f"read_composition, 1000 × 20,000 {kind}", ours, "pandas.read_csv", theirs, 1 / 1.5, repeats=3)
        yield from growth(write_table(Path(folder, "small.csv"), 100, "counts"), path)
    yield from limit_rows()
