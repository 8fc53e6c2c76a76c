"""The links of the README and the contributing guide. test_install.py runs the README's code."""

import re
from pathlib import Path

ROOT = Path(__file__).parents[2]


def links(name):
    return set(re.findall(r"\]\((?!https:|#)([^)#]+)", (ROOT / name).read_text(encoding="utf-8")))


def test_links_lead_to_files():
    assert [link for link in links("README.md") | links("CONTRIBUTING.md") if not (ROOT / link).exists()] == []


def test_the_readme_lists_every_guide_and_paper():
    pages = [*ROOT.glob("nbs/guide/*.ipynb"), *ROOT.glob("nbs/papers/*.ipynb")]
    assert {page.relative_to(ROOT).as_posix() for page in pages} - links("README.md") == set()
