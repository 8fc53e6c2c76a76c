"""Run the benchmarks and simulations, and keep their figures in results.json for the site.

make bench                              everything
make bench ARGS="bench_core rates_tables"   some of the files beside this one
"""

import argparse
import importlib
import json
import platform
import sys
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


def main() -> None:
    known = sorted(path.stem for pattern in ("bench_*.py", "rates_*.py") for path in FOLDER.glob(pattern))
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of {', '.join(known)}")
    names = parser.parse_args().names or known
    if unknown := set(names) - set(known):
        parser.error(f"there is no {', '.join(unknown)}; choose from {', '.join(known)}")
    print(machine())
    for name in names:
        print(f"\n{name}")
        rows = []
        try:
            for row in importlib.import_module(name).rows():
                rows.append(asdict(row) | {"met": None if row.met is None else bool(row.met)})
                cells = (row.work, row.ours, row.against, row.result, row.target and f"target: {row.target}")
                print("  " + " | ".join(cell for cell in (*cells, VERDICTS[row.met]) if cell), flush=True)
        except cn.datasets.DataUnavailableError as error:
            print(f"  The rest is skipped, and the stored figures stay: {error}", file=sys.stderr)
            continue
        results = json.loads(RESULTS.read_text(encoding="utf-8")) if RESULTS.exists() else {}
        results[name] = {"machine": machine(), "rows": rows}
        RESULTS.write_text(
            json.dumps(dict(sorted(results.items())), indent=1, ensure_ascii=False) + "\n", encoding="utf-8"
        )


if __name__ == "__main__":
    main()
