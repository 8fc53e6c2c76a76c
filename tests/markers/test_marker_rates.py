"""Quick versions of the simulations in benchmarks/rates_markers.py, with fewer resamples and permutations."""

import numpy as np
import rates_markers as rates
from inputs import liver

import coda_nb as cn

QUICK = {"n_bootstrap": 100, "n_permutations": 39}


def test_error_rates_with_nothing_to_find():
    found = np.array(
        [
            [rates.false_findings(make, 100 * number + seed, **QUICK) for seed in range(40)]
            for number, make in enumerate(rates.NULL_STUDIES.values())
        ]
    )
    pairs, parts = found.mean(axis=(0, 1))
    assert 0.035 <= pairs <= 0.065
    assert 0.015 <= parts <= 0.085


def test_shuffled_liver():
    pairs = np.mean([rates.false_findings(rates.shuffled_liver, seed, **QUICK)[0] for seed in range(40)])
    assert pairs <= 0.065


def test_power():
    assert np.mean([rates.planted_found(seed, n_bootstrap=20) for seed in range(10)]) >= 5
    assert (cn.find_markers(*liver(), random_state=0).ranking["p_adjusted"] <= 0.05).sum() >= 100
