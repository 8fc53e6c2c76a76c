import numpy as np
import pytest
from scipy import special, stats

import coda_nb as cn
from coda_nb.zeros._thinning import thinned_logs


def harmonic(count):
    return special.digamma(count + 1) + np.euler_gamma


@pytest.mark.parametrize("kept", [1e-6, 1e-4, 0.003, 0.0099, 0.05, 0.5, 0.999, 1.0])
def test_the_thinned_log_is_the_mean_over_all_rarefactions(kept):
    counts = np.array([300_000, 0, 1, 2, 7, 64, 65, 512, 513, 4097, 12_000], float)
    expected = [stats.binom.pmf(np.arange(c + 1), c, kept) @ harmonic(np.arange(c + 1)) for c in counts]
    np.testing.assert_allclose(thinned_logs(counts[None], np.array([kept]))[0], expected, rtol=0, atol=1e-10)


@pytest.mark.parametrize("kept", [1e-12, 1e-4, 0.0099, 0.08, 0.5, 0.999, 1.0, 3.0])
def test_the_chance_of_keeping_a_read(kept):
    counts = np.array([[300_000, 0, 1, 2, 7, 64, 65, 80, 81, 500, 512, 513, 4097]], float)
    logs = thinned_logs(counts, np.array([kept]), chances := np.full(counts.shape, np.nan))
    np.testing.assert_allclose(chances, stats.binom.sf(0, counts, min(kept, 1)), rtol=1e-12)
    np.testing.assert_array_equal(logs, thinned_logs(counts, np.array([kept])))


def test_a_shallow_sample_keeps_its_zeros_and_is_scaled_up():
    counts = np.array([[0.0, 1, 5, 9000]])
    expected = harmonic(counts) + np.log(3) * (counts > 0)
    np.testing.assert_allclose(thinned_logs(counts, np.array([3.0])), expected, atol=1e-12)


def test_depth_does_not_move_a_thinned_logratio():
    rng, shares = np.random.default_rng(0), [0.9, 0.0995, 0.0005]
    counts = np.vstack([rng.multinomial(depth, shares, 4000) for depth in (1000, 16_000)])
    gaps = {}
    for method in ("thin", "gbm"):
        logs = cn.clr(cn.replace_zeros(counts, method=method))[:, 2]
        gaps[method] = abs(stats.ttest_ind(logs[:4000], logs[4000:], equal_var=False).statistic)
    assert gaps["thin"] < 3 and gaps["gbm"] > 10


def test_the_depth_is_learnt_in_fit():
    counts = np.random.default_rng(0).poisson(np.outer(np.arange(1, 21), [1, 5, 30]))
    replacer = cn.ZeroReplacer("thin").fit(counts)
    assert replacer.depth_ == np.quantile(counts.sum(axis=1), 0.1)
    np.testing.assert_array_equal(replacer.transform(counts[-3:]), cn.replace_zeros(counts, method="thin")[-3:])


def test_thinning_refuses_shares_even_without_zeros():
    with pytest.raises(ValueError, match=r"'thin' is for counts.*multiplicative"):
        cn.replace_zeros([[0.2, 0.8], [0.5, 0.5]], method="thin")


def test_a_pseudocount_above_the_values_gets_a_warning(recwarn):
    shares = [[0.0, 0.3, 0.7], [0.1, 0.2, 0.7]]
    cn.replace_zeros(shares, method="pseudocount", pseudocount=0.05)
    assert not recwarn
    with pytest.warns(UserWarning, match="pseudocount=1 is larger than 100% of the table's values"):
        cn.replace_zeros(shares, method="pseudocount", pseudocount=1)
