"""Run the benchmarks and simulations, and keep their figures in results.json for the site.

make bench                                    everything
make bench ARGS="bench_core rates_tables"     some of the files beside this one
make bench ARGS=bench                         all timings; "rates" is all simulations
make bench ARGS=bench_markers:liver_rows      one function of a file; the file's other rows stay

To add rows, add a file bench_*.py or rates_*.py with a generator `rows()` of `harness.Row`. The first line of its
docstring introduces its table on the site.
"""

import argparse
import importlib
import json
import platform
import sys
import time
from contextlib import suppress
from dataclasses import asdict
from importlib.metadata import version
from pathlib import Path

import joblib
import psutil
from threadpoolctl import threadpool_info

import coda_nb as cn

FOLDER = Path(__file__).parent
RESULTS = FOLDER / "results.json"
VERDICTS = {True: "met", False: "MISSED", None: ""}


def machine() -> str:
    """The hardware and the libraries that the figures depend on."""
    processor = platform.processor() or platform.machine()
    with suppress(OSError, StopIteration):
        lines = Path("/proc/cpuinfo").read_text().splitlines()
        processor = next(line for line in lines if line.startswith("model name")).partition(": ")[2]
    blas = next((info for info in threadpool_info() if info["user_api"] == "blas"), {})
    libraries = ("numpy", "numba", "pandas", "scikit-learn", "ikpls", "scikit-bio")
    memory = psutil.virtual_memory().total / 2**30
    return (
        f"{processor}, {joblib.cpu_count()} cores, {memory:.0f} GiB, {platform.system()}; "
        f"{blas.get('internal_api', 'BLAS')} with {blas.get('architecture', 'its default')} kernels; "
        f"Python {platform.python_version()}, " + ", ".join(f"{name} {version(name)}" for name in libraries)
    )


def merged(stored: list[dict], new: list[dict]) -> list[dict]:
    """The stored rows, with the new ones in place of those that have the same work.

    The new ones keep their order, since a row may speak of the one above it.
    """
    redone = {row["work"] for row in new}
    first = next((place for place, row in enumerate(stored) if row["work"] in redone), len(stored))
    return stored[:first] + new + [row for row in stored[first:] if row["work"] not in redone]


def record(name: str, function: str) -> None:
    """Run one generator of rows, print them, and store them. `rows` replaces all that the file had."""
    module, rows, start = importlib.import_module(name), [], time.perf_counter()
    for row in getattr(module, function)():
        rows.append(asdict(row) | {"met": None if row.met is None else bool(row.met)})
        cells = (row.work, row.ours, row.against, row.result, row.target and f"target: {row.target}")
        print("  " + " | ".join(cell for cell in (*cells, VERDICTS[rows[-1]["met"]]) if cell), flush=True)
    print(f"  ({time.perf_counter() - start:.0f} s)")
    results = json.loads(RESULTS.read_text(encoding="utf-8")) if RESULTS.exists() else {}
    kept = [] if function == "rows" else results.get(name, {}).get("rows", [])
    results[name] = {"about": module.__doc__.splitlines()[0], "machine": machine(), "rows": merged(kept, rows)}
    RESULTS.write_text(json.dumps(dict(sorted(results.items())), indent=1, ensure_ascii=False) + "\n", encoding="utf-8")


def main() -> None:
    kinds = {kind: sorted(path.stem for path in FOLDER.glob(f"{kind}_*.py")) for kind in ("bench", "rates")}
    known = kinds["bench"] + kinds["rates"]
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of {', '.join(known)}")
    asked = [one.partition(":") for name in parser.parse_args().names or known for one in kinds.get(name, [name])]
    for name, _, function in asked:
        if name not in known:
            parser.error(f"there is no {name}; choose from {', '.join(known)}")
        if function and not hasattr(importlib.import_module(name), function):
            parser.error(f"{name} has no function {function}")
    print(machine())
    for name, _, function in asked:
        print(f"\n{name} {function}")
        try:
            record(name, function or "rows")
        except cn.datasets.DataUnavailableError as error:
            print(f"  The rest is skipped, and the stored figures stay: {error}", file=sys.stderr)


if __name__ == "__main__":
    main()
