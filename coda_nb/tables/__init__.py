"""Compositional tables: parts that are classified two ways, and whether and where the two factors interact."""

from ._basis import TableBasis
from ._inference import IndependenceTest
from ._tables import Tables

__all__ = ["IndependenceTest", "TableBasis", "Tables"]
