"""People's own files, read into labelled tables."""

from ._dataset import Dataset

__all__ = ["Dataset"]
