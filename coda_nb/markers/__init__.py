"""Which parts drive an outcome: OPALS ranking, its estimators, and stepwise selection of pairs."""

__all__: list[str] = []
