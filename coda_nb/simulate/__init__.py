"""Simulated studies whose truth is known."""

from ._marker_study import marker_study

__all__ = ["marker_study"]
