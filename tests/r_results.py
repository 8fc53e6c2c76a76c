"""Inputs and R's results from tests/reference, whose README gives their provenance."""

import json
from pathlib import Path

import pandas as pd

FOLDER = Path(__file__).parent / "reference"


def table(name, **options):
    return pd.read_csv(FOLDER / f"{name}.csv", **options)


def results(name):
    return json.loads((FOLDER / f"{name}.json").read_text())
