import io

import matplotlib.pyplot as plt
import pytest
from sklearn.linear_model import Ridge

import coda_nb as cn

PLOTS = ["zscore_heatmap", "marker_counts", "permuted_zscores", "cross_validation", "pls_scores"]
NAMES = ["<b>x</b>", 'a"b\\c', "$x^$", "=1+1", "β-alanine", "a very long name " * 8]


def markers(outcome="classes", n_parts=6, **options):
    study = cn.simulate.marker_study(n_samples=40, n_parts=n_parts, n_markers=2, outcome=outcome, random_state=0)
    X = study.parts.set_axis([*NAMES, *study.parts.columns[6:]], axis=1)
    y = study.metadata["outcome"].replace({"treated": "_$a^$"}).rename("$y^$")
    return cn.find_markers(X, y, n_bootstrap=50, n_permutations=19, random_state=0, **options)


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", PLOTS)
@pytest.mark.parametrize(("outcome", "n_parts"), [("classes", 6), ("numeric", 543)])
def test_draws_odd_names_on_the_given_axes(name, outcome, n_parts):
    figure, ax = plt.subplots()
    assert getattr(cn.plot, name)(markers(outcome, n_parts), ax=ax) is ax
    figure.savefig(io.BytesIO(), dpi=30)


@pytest.mark.parametrize("outcome", ["classes", "numeric"])
@pytest.mark.parametrize("n_components", [1, 2])
def test_scores_show_every_sample(outcome, n_components):
    result = markers(outcome, n_components=n_components)
    ax = cn.plot.pls_scores(result)
    ax.figure.savefig(io.BytesIO(), dpi=30)
    drawn = sorted(x for points in ax.collections for x in points.get_offsets()[:, 0])
    assert drawn == sorted(result.scores["component 1"])


def test_heatmap_rows_follow_the_ranking():
    result = markers(n_parts=200)
    ax = cn.plot.zscore_heatmap(result, top=2)
    peaks = ax.images[0].get_array().argmax(axis=1)
    assert ((peaks >= 100) == (result.ranking["positive"] > result.ranking["negative"]).head(2)).all()
    assert {"$x^$", "<b>x</b>"} <= {text.get_text() for text in cn.plot.zscore_heatmap(markers()).get_yticklabels()}


@pytest.mark.parametrize(
    ("name", "message"), [("permuted_zscores", "permutation"), ("cross_validation", '"cv"'), ("pls_scores", "PLS")]
)
def test_plot_of_what_was_not_computed(name, message):
    with pytest.raises(ValueError, match=message):
        getattr(cn.plot, name)(markers(estimator=Ridge(), significance="normal"))
