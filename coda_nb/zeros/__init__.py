"""Zeros: see where they are, drop rare parts, and replace the rest."""

from ._filter import PrevalenceFilter
from ._replacer import ZeroReplacer, replace_zeros
from ._summary import ZeroSummary, summary

__all__ = ["PrevalenceFilter", "ZeroReplacer", "ZeroSummary", "replace_zeros", "summary"]
