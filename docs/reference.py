"""The API reference: a page for each package, made from its `__all__` and its docstrings."""

import inspect
import re
from collections.abc import Iterator
from functools import cache
from importlib import import_module
from pkgutil import iter_modules
from types import ModuleType
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx

import coda_nb

INTRODUCTION = """\
API reference
=============

Write ``import coda_nb as cn``; a name given here as ``coda_nb.clr`` is then ``cn.clr``.

- Samples are rows and parts are columns. One composition may be a vector.
- A DataFrame gives labelled results, and an array gives arrays. An outcome is matched by label if both have labels.
- Input is never modified. No zero is replaced, and no sample or part dropped, unless you ask.
- Bad input raises a ``ValueError`` that names the place and the way out.
- The same ``random_state`` gives the same result, whatever ``n_jobs``.
"""


def packages() -> list[ModuleType]:
    """The packages that have public names."""
    found = (import_module(f"coda_nb.{info.name}") for info in iter_modules(coda_nb.__path__) if info.ispkg)
    return [package for package in found if getattr(package, "__all__", None)]


def public(package: ModuleType) -> dict[str, Any]:
    """A package's public objects, each under the shortest name that reaches it."""
    members = {name: getattr(package, name) for name in sorted(package.__all__, key=str.lower)}
    return {
        name if getattr(coda_nb, name, None) is member else f"{short_name(package)}.{name}": member
        for name, member in members.items()
    }


def short_name(package: ModuleType) -> str:
    return package.__name__.removeprefix("coda_nb.")


def summary(member: Any) -> str:
    return " ".join(inspect.getdoc(member).split("\n\n")[0].split())


def package_page(package: ModuleType) -> str:
    title, members = short_name(package), public(package)
    rows = [f"   * - :py:obj:`~coda_nb.{name}`\n     - {summary(member)}" for name, member in members.items()]
    parts = [f"{title}\n{'=' * len(title)}", inspect.getdoc(package), ".. list-table::", "\n".join(rows)]
    for name, member in members.items():
        kind = "class" if inspect.isclass(member) else "function"
        notebook = member.__module__.removeprefix("coda_nb.").replace("._", "/")
        parts.append(f".. auto{kind}:: coda_nb.{name}\n\n   Source and formulas: :doc:`/methods/{notebook}`")
    return "\n\n".join(parts) + "\n"


def pages() -> Iterator[tuple[str, str]]:
    """The name and the reStructuredText of each page."""
    listing = []
    for package in packages():
        yield f"api/{short_name(package)}", package_page(package)
        names = ", ".join(f":py:obj:`~coda_nb.{name}`" for name in public(package))
        listing.append(f":doc:`{short_name(package)}`\n   {summary(package)}\n\n   {names}\n")
    toctree = ".. toctree::\n   :hidden:\n   :glob:\n\n   *\n"
    yield "api/index", "\n".join([INTRODUCTION, *listing, toctree])


def skip_foreign(app: Sphinx, what: str, name: str, member: Any, skip: bool, options: Any) -> bool:
    """Leave out the methods that a class inherits from other libraries."""
    return skip or not (getattr(getattr(member, "fget", member), "__module__", None) or "").startswith("coda_nb")


def hide_constructor(
    app: Sphinx, what: str, name: str, member: Any, options: Any, signature: str | None, returns: str | None
) -> tuple[str, None] | None:
    """Show no arguments for a class that documents none: it is a result, which users do not construct."""
    return ("", None) if what == "class" and signature and "Parameters\n" not in member.__doc__ else None


@cache
def _targets() -> dict[str, str]:
    names = [name for package in packages() for name in public(package)]
    return {name.rpartition(".")[2]: name for name in names if "_" in name or not name.islower()} | {
        name: name for name in names
    }


def link_public_names(app: Sphinx, doctree: nodes.document) -> None:
    """Make inline code such as `cn.clr(X)` or `find_markers` a link to the reference."""
    for code in list(doctree.findall(nodes.literal)):
        called = re.fullmatch(r"(?:cn\.)?([\w.]+)(\(.*\))?", code.astext())
        if called and called[1] in _targets() and type(code.parent) in (nodes.paragraph, nodes.inline):
            target = f"coda_nb.{_targets()[called[1]]}"
            code.replace_self(
                addnodes.pending_xref("", code.deepcopy(), refdomain="py", reftype="obj", reftarget=target)
            )


def setup(app: Sphinx) -> None:
    app.connect("autodoc-skip-member", skip_foreign)
    app.connect("autodoc-process-signature", hide_constructor)
    app.connect("doctree-read", link_public_names)
