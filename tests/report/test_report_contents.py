"""What a report says, for the kinds of table that people have."""

import numpy as np
import pandas as pd
import pytest
from nbclient import NotebookClient
from reporting import ENVIRONMENT, Report, report, study

import coda_nb as cn
from coda_nb.core._display import without_maths

NAMES = ["<b>x</b>", 'a"b\\c', "$x^$", "=1+1", "β-alanine", "'''); 1/0 #"]
RESPONSE = '<i>$y^$ "\\'


@pytest.fixture(scope="module")
def awkward(tmp_path_factory):
    """A report on counts with awkward names for parts, samples, the response and its classes."""
    table, *_ = study(n_parts=len(NAMES), depth=60)
    table = table.set_axis([*NAMES, RESPONSE], axis=1).replace({"control": "$a^$<u>", "treated": "=2+2"})
    table = table.rename(index=lambda name: f"<s>${name}^$")
    return table, report(tmp_path_factory.mktemp("it's $a β"), table, "--response", RESPONSE)


@pytest.mark.filterwarnings("ignore:These top parts are zero")
def test_the_ranking_is_that_of_the_public_call(awkward):
    table, result = awkward
    X, y = table[NAMES], table[RESPONSE]
    expected = cn.find_markers(X, y, zeros=cn.ZeroReplacer("gbm"), n_permutations=39, random_state=0)
    ranking = result.ranking.rename(index={"'=1+1": "=1+1"})
    pd.testing.assert_frame_equal(ranking[expected.ranking.columns], expected.ranking, check_names=False)
    clr = cn.clr(cn.replace_zeros(X))[ranking.index]
    np.testing.assert_allclose(ranking["correlation"], np.corrcoef(y == "=2+2", clr.T)[0, 1:])
    errors = expected.cross_validation.errors["error"]
    assert f"is {errors[expected.n_components]:.1%}, against {errors[0]:.1%}" in result.sections["finding"]


def test_the_page_has_its_sections_in_order_and_needs_no_other_file(awkward):
    _, result = awkward
    order = ["finding", "data", "performance", "ranking", "plots", "sensitivity-to-zeros", "associations", "methods"]
    assert [name for name in result.sections if name not in ("head", "cautions")] == order
    links = [value for _, attributes in result.tags for key, value in attributes.items() if key in ("src", "href")]
    assert all(link.startswith("data:image/png") or link[1:] in order for link in links)
    assert sum(tag == "img" for tag, _ in result.tags) >= 7
    for fact in ("seed 0", f"numpy {np.__version__}", "Orthonormal pairwise", "treatment of count zeros"):
        assert fact in result.sections["methods"]


def test_names_stay_text(awkward):
    _, result = awkward
    assert not {"b", "i", "u", "s", "script"} & {tag for tag, _ in result.tags}
    assert all(name in result.sections["ranking"] for name in NAMES) and RESPONSE in result.sections["head"]
    assert set(result.ranking.index) == {*NAMES, "'=1+1"} - {"=1+1"}
    assert set(result.ranking["higher_in"]) == {"$a^$<u>", "'=2+2"}
    for cell in result.notebook.cells:
        assert cell.cell_type == "code" or not set("$<") & set(cell.source)
        for output in cell.get("outputs", []):
            html = output.get("data", {}).get("text/html", "")
            assert "<b>" not in html and ("$" not in html or "mathjax_ignore" in html)


def test_the_notebook_runs_again_in_jupyter_after_the_project_has_moved(awkward, tmp_path):
    def values(notebook):
        outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
        return [output.data.get("text/html") for output in outputs if output.output_type != "stream"]

    _, result = awkward
    project = result.folder.parent
    moved = Report(project.rename(tmp_path / "moved") / "out")
    try:
        NotebookClient(moved.notebook, resources={"metadata": {"path": moved.folder}}).execute(env=ENVIRONMENT)
    finally:
        moved.folder.parent.rename(project)
    for again, stored in zip(values(moved.notebook), values(result.notebook), strict=True):
        assert stored in (again, without_maths(again))  # the command wraps a DataFrame, for old pandas
    assert "._" not in result.code


def test_a_numeric_response_is_no_part_and_age_is_questioned(tmp_path, capsys):
    table, up, down = study(outcome="numeric", effect=2.0)
    table.loc[table.index[:2], "outcome"] = np.nan
    result = report(tmp_path, table.assign(age=np.arange(30, 70), x1=5), "--response", "outcome", "--exclude", "x1")
    assert set(result.ranking.index) == {*table.columns[:-1], "age"}
    assert result.ranking.loc[[up, down], "higher_in"].tolist() == ["high", "low"]
    for text in (result.sections["cautions"], capsys.readouterr().out):
        assert "--exclude x1 age" in text and "2 samples (“sample_01” and “sample_02”)" in text
    assert "nothing was imputed" in result.sections["data"] and "no zeros" in result.sections["sensitivity-to-zeros"]


@pytest.mark.parametrize(
    ("classes", "flags", "sizes"),
    [
        (["a", "b", "c", "c"], ["--class", "a"], "“not a” in 30 and “a” in 10"),
        ([1, 2, 3, 3], ["--class", "1", "--against", "3"], "“3” in 20 and “1” in 10"),
        (["a", "NA", "c", "c"], [], "“c” in 20 and “a” in 10"),
        ([0, None, 1, 1], [], "“1” in 20 and “0” in 10"),
    ],
)
def test_two_classes_are_made_of_more(tmp_path, classes, flags, sizes):
    result = report(tmp_path, study()[0].assign(outcome=classes * 10), "--response", "outcome", *flags)
    assert sizes in result.sections["data"]
    assert ("“not a” stands for “b” and “c”" in result.sections["data"]) == (flags == ["--class", "a"])


def test_rare_parts_and_the_samples_that_they_leave_empty_are_named(tmp_path):
    table = study(depth=300)[0].assign(rare=0)
    table.loc["sample_07", table.columns[:12]] = 0
    table.loc["sample_07", "rare"] = 9
    result = report(tmp_path, table, "--response", "outcome")
    assert "fewer than 4 samples (“rare”)" in result.sections["data"]
    assert "39 samples and 12 parts" in result.sections["data"] and "“sample_07”" in result.sections["cautions"]


def test_a_ranking_of_noise_is_called_chance(tmp_path):
    result = report(tmp_path, study(n_markers=0, n_parts=40)[0], "--response", "outcome")
    assert result.sections["finding"].startswith(" None of the 40 parts")
    assert "do not predict" in result.sections["finding"]
    assert "picked by the response" in result.sections["associations"]


def test_a_tiny_study_is_not_flattered_by_its_baseline(tmp_path):
    result = report(tmp_path, study(n_samples=6, n_parts=2, n_markers=0)[0], "--response", "outcome")
    assert "against 50.0%" in result.sections["finding"] and "leave-one-out" in result.sections["methods"]
    assert "too small to tell" in result.sections["finding"] and "at least 3 parts" in result.sections["associations"]


def test_paired_samples_give_the_direction_within_subjects(tmp_path):
    """Subjects who are treated more often have less of the part, but within each the treatment raises it."""
    table = study(n_samples=48, n_markers=0)[0]
    subject = np.arange(48) // 4
    treated = np.arange(48) % 4 < np.where(subject < 6, 1, 3)
    table["part_01"] *= np.exp(4.0 * treated - 20.0 * (subject >= 6))
    table = table.assign(outcome=np.where(treated, "treated", "control"), subject=subject)
    result = report(tmp_path, table, "--response", "outcome", "--groups", "subject")
    assert result.ranking.loc["part_01", "higher_in"] == "treated"
    assert "permuted within subjects" in result.sections["methods"] and "12 subjects" in result.sections["data"]


@pytest.mark.parametrize(
    ("zero", "flags", "replacer"),
    [
        (0.0, [], 'method="multiplicative")'),
        ("<0.01", [], 'method="multiplicative", limits=data.limits)'),
        ("<0.01", ["--zeros", "lrsvd"], 'method="lrsvd", limits=data.limits)'),
        (0.0, ["--pseudocount", "0.002"], 'method="pseudocount", pseudocount=0.002)'),
    ],
)
def test_without_a_response_the_associations_are_reported(tmp_path, zero, flags, replacer):
    parts = study(n_samples=80, n_markers=0)[0].drop(columns="outcome")
    parts["twin"] = parts["part_03"] * np.random.default_rng(0).lognormal(0, 0.05, 80)
    result = report(tmp_path, parts.astype(object).mask(parts < 0.002, zero), *flags)
    assert f"cn.ZeroReplacer({replacer}" in result.code
    assert "“part_03” with “twin”" in result.sections["finding"] and "ranking" not in result.sections
    assert len(pd.read_csv(result.folder / "associations.csv")) == 13 * 12 / 2


def test_a_trace_element_is_not_swamped_by_the_check_on_its_limit(tmp_path):
    table, up, _ = study()
    table[up] *= 1e-6
    limit = table[up].quantile(0.2)
    table[up] = table[up].astype(object).mask(table[up] < limit, f"<{limit}")
    result = report(tmp_path, table, "--response", "outcome")
    assert "3 other treatments of the zeros, 2 of the 2 significant parts stayed so" in result.sections["finding"]
    assert "0.1 × limit" in result.sections["sensitivity-to-zeros"]


def test_lineages_are_short_on_the_page_and_whole_in_the_ranking(tmp_path):
    table, up, _ = study()
    table = table.rename(columns=lambda name: name if name == "outcome" else f"k__Bacteria|g__Dorea|s__{name}")
    result = report(tmp_path, table, "--response", "outcome")
    assert f"“s__{up}”" in result.sections["finding"] and "k__Bacteria" not in "".join(result.sections.values())
    assert f"k__Bacteria|g__Dorea|s__{up}" in result.ranking.index and "Description" not in result.sections["ranking"]


def test_repeated_subjects_and_uneven_depth_are_pointed_out(tmp_path, awkward):
    table = study(depth=100)[0].assign(patient=[f"p{i // 2}" for i in range(40)])
    table.loc[table["outcome"] == "treated", table.columns[:12]] *= 3
    cautions = report(tmp_path, table, "--response", "outcome").sections["cautions"]
    assert "--groups patient" in cautions and "total counts go with the response" in cautions
    assert "total counts" not in awkward[1].sections.get("cautions", "")


def test_what_the_reader_assumed_is_put_at_the_top(tmp_path):
    parts = study()[0].iloc[:, :6].set_axis(list("abcdef"), axis=1).rename(index=lambda name: name[::-1])
    cautions = report(tmp_path, parts.rename_axis(None).assign(smoker=[0, 1] * 20)).sections["cautions"]
    assert "by assumption: pass --samples-in columns" in cautions and "'smoker'" in cautions


def test_of_thousands_of_parts_the_commonest_are_tested(tmp_path):
    parts = study(n_samples=12, n_parts=2000, depth=5000)[0].drop(columns="outcome")
    result = report(tmp_path, parts.T.rename_axis("OTU"))
    edges = pd.read_csv(result.folder / "associations.csv")
    tested = parts.columns.isin([*edges["part_1"], *edges["part_2"]])
    assert tested.sum() == 200 and (parts > 0).sum()[tested].min() >= (parts > 0).sum()[~tested].max()
    assert "subcomposition" in result.sections["finding"]


def test_reader_options_and_a_metadata_file_are_passed_on(tmp_path):
    table, up, down = study()
    with pd.ExcelWriter(tmp_path / "book.xlsx") as book:
        pd.DataFrame({"note": ["not this sheet"]}).to_excel(book, sheet_name="about")
        table.drop(columns="outcome").T.to_excel(book, sheet_name="2024")
    table[["outcome"]][::-1].to_csv(tmp_path / "meta.csv")
    flags = ["--sheet", "2024", "--samples-in", "columns", "--metadata", str(tmp_path / "meta.csv")]
    flags += ["--response", "outcome", "--out", str(tmp_path), "--jobs", "2", "--seed", "5"]
    assert cn.report.main(["report", str(tmp_path / "book.xlsx"), *flags]) == 0
    result = Report(tmp_path)
    assert result.ranking.loc[[up, down], "higher_in"].tolist() == ["treated", "control"]
    assert "seed = 5" in result.code and "n_jobs=2" in result.code


def test_the_liver_example_finds_the_species_of_the_paper(tmp_path):
    cn.datasets.fetch_liver()
    assert cn.report.main(["report", "--example", "liver", "--permutations", "19", "--out", str(tmp_path)]) == 0
    ranking = Report(tmp_path).ranking
    assert len(ranking) == 543 and ranking.index[:2].tolist() == ["msp_0313", "msp_0077"]
    assert ranking.loc["msp_0313", ["higher_in", "species"]].tolist() == ["cirrhosis", "Veillonella parvula"]
    assert "“msp_0313 (Veillonella parvula)”" in Report(tmp_path).sections["finding"]
