import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from matplotlib.text import Annotation
from scipy.spatial.distance import pdist
from table_cases import close, shops

import coda_nb as cn

ODD = ["<b>x</b>", 'a"b\\c', "$x^$", "_β-alanine"]


@pytest.fixture
def ax():
    return Figure().subplots()


def points(ax):
    return np.vstack([np.asarray(collection.get_offsets()) for collection in ax.collections])


def arrows(ax):
    """The tip of each arrow, by its name."""
    tips = [text.xy for text in ax.texts if isinstance(text, Annotation)]
    return pd.DataFrame(tips, index=[text.get_text() for text in ax.texts if not isinstance(text, Annotation)])


@pytest.mark.parametrize(
    "partition", [cn.Basis.pivot(3), cn.Basis.pivot(list("abc")), ("a", ("b", "c")), [[1, -1, -1], [0, 1, -1]]]
)
def test_partition_draws_the_signs(partition, ax):
    assert cn.plot.partition(partition, ax=ax) is ax
    close(ax.images[0].get_array(), [[1, -1, -1], [0, 1, -1]])


def test_coordinate_cells_draws_numerator_and_denominator(ax):
    cn.plot.coordinate_cells(shops().basis(), "(large / small) × (rent / wages)", ax=ax)
    close(ax.images[0].get_array(), [[1, -1, 0], [-1, 1, 0]])


def test_the_heatmap_draws_the_mean_interaction_around_zero(ax):
    t = shops()
    (image,) = cn.plot.interaction_heatmap(t, ax=ax).images
    close(image.get_array(), np.log(t.interaction().values).mean(axis=0) - np.log(t.interaction().values).mean())
    assert image.norm(0) == 0.5


def test_a_form_biplot_keeps_distances(ax):
    t = shops(12)
    cn.plot.biplot(t, coordinates="odds_ratios", scaling="form", ax=ax)
    close(pdist(points(ax)), pdist(t.coordinates()["odds_ratio"]))
    assert sorted(arrows(ax).index) == ["r1×c1", "r1×c2"]


def test_a_covariance_biplot_keeps_covariances_and_the_data(ax):
    X = pd.DataFrame(shops(12).values[:, 0], columns=list("abc"))
    cn.plot.biplot(X, ax=ax)
    tips, clr = arrows(ax).loc[X.columns].to_numpy(), cn.clr(X)
    tips = tips * np.sqrt(cn.total_variance(X) / np.sum(tips**2))
    close(tips @ tips.T, clr.cov())
    close(points(ax) @ tips.T, clr - clr.mean())


def test_groups_are_matched_by_label_and_steps_are_spelled_out(ax):
    t = shops(6)
    groups = pd.Series(list("aabbbb"), index=t.samples)
    cn.plot.biplot(t, groups=groups[::-1], coordinates="balances", ax=ax)
    close(points(ax), points(cn.plot.biplot(t, coordinates="balances", ax=Figure().subplots())))
    legend = [text.get_text() for text in ax.get_legend().get_texts()]
    assert legend == ["a", "b", "r1: large / small", "c1: stock / wages, rent", "c2: rent / wages"]


def test_a_biplot_says_when_it_leaves_arrows_out(ax):
    cn.plot.biplot(np.random.default_rng(0).lognormal(size=(10, 40)), top=3, ax=ax)
    assert len(arrows(ax)) == 3
    assert ax.get_title("right") == "The 3 longest of 40 arrows"


def test_labels_stay_text():
    labels = pd.Index(ODD, name="$y^$")
    t = cn.Tables(np.random.default_rng(0).lognormal(size=(4, 4, 4)), samples=ODD, rows=labels, columns=labels)
    for ax in (
        cn.plot.partition(t.basis().row_partition),
        cn.plot.coordinate_cells(t.basis(), 1),
        cn.plot.interaction_heatmap(t),
        cn.plot.biplot(t, groups=ODD, label_samples=True),
        cn.plot.biplot(t.centre().to_frame()),
    ):
        ax.figure.canvas.draw()
        assert set(ODD) <= {text.get_text() for text in ax.findobj(plt.Text)}
        plt.close(ax.figure)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda t: cn.plot.partition(cn.Basis.symmetric(4)), "no partition"),
        (lambda t: cn.plot.partition(t.basis()), "two partitions"),
        (lambda t: cn.plot.coordinate_cells(t, 0), "TableBasis"),
        (lambda t: cn.plot.interaction_heatmap(t.values), "must be Tables"),
        (lambda t: cn.plot.biplot(t.centre()), "fewer than two directions"),
        (lambda t: cn.plot.biplot(t.independence(), coordinates="odds_ratios"), "fewer than two directions"),
        (lambda t: cn.plot.biplot(t.values[:, 0], coordinates="balances"), "are for Tables"),
        (lambda t: cn.plot.biplot(t, groups=["a", "b"]), "one value for each"),
        (lambda t: cn.plot.biplot(shops(50), groups=np.arange(50)), "at most 42"),
    ],
)
def test_bad_input_is_named_before_a_figure_opens(call, message):
    before = plt.get_fignums()
    with pytest.raises(ValueError, match=message):
        call(shops())
    assert plt.get_fignums() == before
