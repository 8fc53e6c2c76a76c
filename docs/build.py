"""Build the site from the notebooks' stored outputs: python docs/build.py FOLDER. A warning fails the build."""

import os
import re
import shutil
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat
import reference
from navigation import ROOT, Entry, notebooks, page_name, website
from sphinx.cmd.build import make_main

DIRECTIVE = re.compile(r"^#\| *(.*)\n?", re.MULTILINE)
TAGS = {"hide": "remove-cell", "echo: false": "remove-input", "output: false": "remove-output"}


def without_directives(path: Path) -> nbformat.NotebookNode:
    """A notebook with nbdev's directives dropped, and those that hide something turned into tags."""
    notebook = nbformat.read(path, 4)
    notebook.metadata.language_info = {"name": "python", "pygments_lexer": "ipython3"}
    for cell in notebook.cells:
        if cell.cell_type == "code":
            tags = [TAGS[directive] for directive in DIRECTIVE.findall(cell.source) if directive in TAGS]
            cell.metadata.tags = cell.metadata.get("tags", []) + tags
            cell.source = DIRECTIVE.sub("", cell.source)
    notebook.cells = [cell for cell in notebook.cells if cell.source.strip()]
    return notebook


def toctree(pages: list[str]) -> str:
    return "\n".join(["```{toctree}", ":hidden:", *(f"/{page}" for page in pages), "```"])


def write(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")


def stage(entry: Entry, source: Path) -> tuple[str, str]:
    """Write the pages of a navigation entry. Return the name of its own page, and a sentence about it."""
    if isinstance(entry, str):
        notebook, page = without_directives(ROOT / entry), page_name(ROOT / entry)
        write(source / f"{page}.ipynb", nbformat.writes(notebook))
        opening = " ".join(notebook.cells[0].source.split("\n\n")[1].split())
        opening = re.sub(r"\[([^]]*)\]\([^)]*\)", r"\1", opening)  # its links are relative to another folder
        return page, re.split(r"(?<=[.?])(?<!et al\.) (?=[A-Z`*])", opening)[0]
    children = dict(stage(child, source) for child in entry["contents"])
    folder = Path(os.path.commonpath([path.parent for path in notebooks(entry["contents"])]))
    listing = [f"[](/{child})\n: {about}" for child, about in children.items()]
    page = page_name(folder / "index")
    write(source / f"{page}.md", "\n\n".join([f"# {entry['section']}", *listing, toctree(list(children))]))
    return page, " · ".join(f"[](/{child})" for child in children)


def build(out: Path) -> int:
    with TemporaryDirectory() as scratch:
        source = Path(scratch, "nbs")
        home, *sections = website()["sidebar"]["contents"]
        pages = [stage(section, source)[0] for section in sections]
        for page, text in reference.pages():
            write(source / f"{page}.rst", text)
        notebook = without_directives(ROOT / home)
        notebook.cells.append(nbformat.v4.new_markdown_cell(toctree([*pages, "api/index"])))
        write(source / "index.ipynb", nbformat.writes(notebook))

        options = ["--conf-dir", str(ROOT / "docs"), "--fail-on-warning", "--quiet"]
        status = make_main(["-M", "html", str(source), str(Path(scratch, "build")), *options])
        if (html := Path(scratch, "build/html")).is_dir():
            shutil.copytree(html, out, dirs_exist_ok=True)
        return status


if __name__ == "__main__":
    sys.exit(build(Path(sys.argv[1])))
