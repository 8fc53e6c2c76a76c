"""The ``coda-nb report`` command: from a user's table to a page, an executed notebook and a ranking."""

from ._command import main

__all__ = ["main"]
