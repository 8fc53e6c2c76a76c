"""Figures of results. Each function takes ``ax=None``, returns the Axes and never calls ``show()``."""

__all__: list[str] = []
