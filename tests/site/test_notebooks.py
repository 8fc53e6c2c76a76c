"""What the site needs of the notebooks and of _quarto.yml."""

import json
import re
from collections import Counter

import nbformat
import pytest
from navigation import ROOT, notebooks, page_name

ON_DISK = sorted(path for path in (ROOT / "nbs").rglob("*.ipynb") if ".ipynb_checkpoints" not in path.parts)
MACHINE_PATH = re.compile(r"(?<![\w.~/])/(home|Users|root|tmp|var|private|work)/|\b[A-Z]:\\\\\w|site-packages")


def test_the_navigation_lists_every_notebook_once():
    listed, on_disk = Counter(notebooks()), Counter(ON_DISK)
    assert not on_disk - listed, "Add these notebooks to _quarto.yml."
    assert not listed - on_disk, "_quarto.yml lists these twice, or they do not exist."


@pytest.mark.parametrize("path", ON_DISK, ids=page_name)
def test_a_notebook_is_fit_to_publish(path):
    cells = nbformat.read(path, 4).cells
    assert re.match(r"# .+\n\n.", cells[0].source), "Open with a title and a paragraph."
    assert path.stat().st_size < 1_000_000, "Store fewer rows, or figures at a lower resolution."
    for output in (output for cell in cells for output in cell.get("outputs", [])):
        assert output.output_type != "error"
        output.get("data", {}).pop("image/png", None)
        assert not MACHINE_PATH.search(json.dumps(output)), "An output holds a path of the machine that made it."


@pytest.mark.parametrize(
    "path", [path for path in ON_DISK if not page_name(path).startswith("methods/")], ids=page_name
)
def test_guides_and_papers_store_outputs_and_use_the_public_api(path):
    code = [cell for cell in nbformat.read(path, 4).cells if cell.cell_type == "code"]
    assert not code or any(cell.outputs for cell in code), "Store the outputs with `make outputs`."
    for cell in code:
        assert not re.search(r"#\| *(export|default_exp)|\b(coda_nb|cn)(\.\w+)*\._[a-z]", cell.source)


@pytest.mark.parametrize("name", ["nbs/papers/printed_results.ipynb", "nbs/guide/benchmarks.ipynb"])
def test_a_page_that_gathers_results_is_current(name, monkeypatch):
    cell = next(cell for cell in nbformat.read(ROOT / name, 4).cells if cell.cell_type == "code")
    monkeypatch.chdir((ROOT / name).parent)
    exec(cell.source, variables := {})
    assert cell.outputs[0].data["text/markdown"] == variables["page"], f"Run `make outputs NBS={name}`."
