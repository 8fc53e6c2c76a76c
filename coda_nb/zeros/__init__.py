"""Zeros: see their pattern, drop rare parts, and replace the rest."""

from ._filter import PrevalenceFilter
from ._replacer import ZeroReplacer, replace_zeros

__all__ = ["PrevalenceFilter", "ZeroReplacer", "replace_zeros"]
