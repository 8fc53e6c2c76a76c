"""What `import coda_nb` loads."""

import subprocess
import sys
from pathlib import Path

PLOTS = {"matplotlib", "networkx"}
JUPYTER = {"IPython", "ipykernel", "jupyter_client", "jupyter_core", "nbclient", "nbconvert", "nbdev", "nbformat"}
READERS = {"biom", "openpyxl", "pooch", "rdata"}


def loaded_by(code):
    command = [sys.executable, "-c", f"{code}; import sys; print(*sys.modules)"]
    return set(subprocess.check_output(command, cwd=Path(__file__).parents[2], text=True).split())


def test_import_loads_no_plots_notebooks_or_readers():
    assert loaded_by("import coda_nb") & (PLOTS | JUPYTER | READERS) == set()


def test_plots_load_on_first_use():
    assert "matplotlib" in loaded_by("import coda_nb; coda_nb.plot.marker_counts")
