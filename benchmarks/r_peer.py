"""Run R code on NumPy arrays, and get back its result and its time, for peers that exist only in R."""

import shutil
import subprocess
import tempfile
from pathlib import Path

import numpy as np
from harness import Timing

# The arrays travel as raw doubles, so no digit is lost. R's start and the transfer are not timed.
SCRIPT = """
suppressMessages(library({package}))
{inputs}
work <- compiler::cmpfun(function() {{ {code} }})
result <- as.array(work())
seconds <- vapply(seq_len({repeats}), function(k) system.time(work())[["elapsed"]], 0)
writeBin(as.double(c(seconds, length(dim(result)), dim(result), result)), "result.out")
"""


def has_r(package: str) -> bool:
    """Whether Rscript is on the path and can load the package."""
    if shutil.which("Rscript") is None:
        return False
    return subprocess.run(["Rscript", "-e", f"library({package})"], capture_output=True).returncode == 0


def run_r(package: str, code: str, repeats: int = 3, **arrays: np.ndarray) -> tuple[np.ndarray, Timing]:
    """The numeric value of `code`, in which each keyword names an array, and `repeats` timings after a warm-up."""
    with tempfile.TemporaryDirectory() as name:
        folder, inputs = Path(name), []
        for variable, values in arrays.items():
            values = np.asarray(values, dtype=np.float64)
            values.T.tofile(folder / f"{variable}.in")  # R stores by column
            read = f'readBin("{variable}.in", "double", {values.size})'
            inputs.append(f"{variable} <- " + (f"array({read}, c{values.shape})" if values.ndim > 1 else read))
        script = SCRIPT.format(package=package, inputs="\n".join(inputs), code=code, repeats=repeats)
        (folder / "peer.R").write_text(script)
        done = subprocess.run(["Rscript", "peer.R"], cwd=folder, capture_output=True, text=True)
        if done.returncode:
            raise RuntimeError(f"R failed:\n{done.stderr}")
        seconds, (n_axes,), rest = np.split(np.fromfile(folder / "result.out"), [repeats, repeats + 1])
    shape, result = np.split(rest, [int(n_axes)])
    return result.reshape(shape.astype(int), order="F"), Timing(seconds.tolist())
