"""The site's navigation, as _quarto.yml lists it."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import yaml

ROOT = Path(__file__).resolve().parents[1]

Entry = str | dict[str, Any]  # a notebook's path, or {"section": title, "contents": entries}


def website() -> dict[str, Any]:
    """The `website` part of _quarto.yml."""
    return yaml.safe_load((ROOT / "_quarto.yml").read_text(encoding="utf-8"))["website"]


def notebooks(entries: list[Entry] | None = None) -> Iterator[Path]:
    """The notebooks under these entries, or of the whole site, in order."""
    for entry in website()["sidebar"]["contents"] if entries is None else entries:
        if isinstance(entry, str):
            yield ROOT / entry
        else:
            yield from notebooks(entry["contents"])


def page_name(notebook: Path) -> str:
    """What Sphinx calls a notebook's page: "guide/zeros" for nbs/guide/zeros.ipynb."""
    return notebook.relative_to(ROOT / "nbs").with_suffix("").as_posix()
