"""What a report says, for the kinds of table that people have."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from reporting import Report, report, study

import coda_nb as cn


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
        ([1, 2, 3, 3], ["--control", "3"], "“3” in 20, “1” in 10 and “2” in 10 samples. The control is “3”"),
        ([0, None, 1, 1], [], "“1” in 20 and “0” in 10"),
    ],
)
def test_the_classes_are_those_that_were_asked_for(tmp_path, classes, flags, sizes):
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
    assert (
        result.sections["finding"].startswith("None of the 40 parts") and "chance alone" in result.sections["finding"]
    )
    assert "do not clearly predict" in result.sections["finding"]
    assert "picked by the response" in result.sections["associations"]


def test_a_tiny_study_is_not_flattered_by_its_baseline(tmp_path):
    result = report(tmp_path, study(n_samples=6, n_parts=2, n_markers=0)[0], "--response", "outcome")
    assert "(0.50 for a guess)" in result.sections["finding"] and "leave-one-out" in result.sections["methods"]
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
    assert "3 other treatments of the zeros, 2 of its 2 significant parts stayed so" in result.sections["finding"]
    assert "0.1 × limit" in result.sections["sensitivity-to-zeros"]


def test_lineages_are_short_on_the_page_and_whole_in_the_ranking(tmp_path):
    table, up, _ = study()
    table = table.rename(columns=lambda name: name if name == "outcome" else f"k__Bacteria|g__Dorea|s__{name}")
    result = report(tmp_path, table, "--response", "outcome")
    assert f"“{up.replace('_', ' ')}”" in result.sections["finding"] and "k__Bacteria" not in "".join(
        result.sections.values()
    )
    assert f"k__Bacteria|g__Dorea|s__{up}" in result.ranking.index


def test_repeated_subjects_and_uneven_depth_are_pointed_out(tmp_path):
    table = study(depth=100)[0].assign(patient=[f"p{i // 2}" for i in range(40)])
    table.loc[table["outcome"] == "treated", table.columns[:12]] *= 3
    cautions = report(tmp_path, table, "--response", "outcome").sections["cautions"]
    assert "--groups patient" in cautions and "total counts go with the response" in cautions


def test_what_the_reader_assumed_is_put_at_the_top(tmp_path):
    parts = study()[0].iloc[:, :6].set_axis(list("abcdef"), axis=1).rename(index=lambda name: name[::-1])
    cautions = report(tmp_path, parts.rename_axis(None).assign(smoker=[0, 1] * 20)).sections["cautions"]
    assert "by assumption: pass --samples-in columns" in cautions and "'smoker'" in cautions


def test_of_many_parts_the_commonest_are_tested(tmp_path):
    parts = study(n_samples=12, n_parts=600, depth=5000)[0].drop(columns="outcome")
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
    assert "seed = 5" in result.code and "n_jobs = 2" in result.code


def test_the_liver_example_finds_the_species_of_the_paper(tmp_path):
    cn.datasets.fetch_liver()
    assert cn.report.main(["report", "--example", "liver", "--permutations", "19", "--out", str(tmp_path)]) == 0
    ranking = Report(tmp_path).ranking
    assert len(ranking) == 543 and ranking.index[:2].tolist() == ["msp_0313", "msp_0077"]
    assert ranking.loc["msp_0313", ["higher_in", "species"]].tolist() == ["cirrhosis", "Veillonella parvula"]
    assert "“Veillonella parvula" in Report(tmp_path).sections["finding"] and ranking.loc["msp_0313", "correlation"] > 0
    assert Report(tmp_path).differences.loc["msp_0313", "log2_fold_change"] > 0


def test_a_part_that_only_a_small_class_has_is_kept_and_found(tmp_path):
    table = study(n_samples=60, n_parts=30, n_markers=0, depth=20_000)[0].assign(outcome=["case"] * 5 + ["well"] * 55)
    flags = ["--response", "outcome", "--control", "well", "--permutations", "199"]
    result = report(tmp_path, table.assign(part_31=[1000] * 5 + [0] * 55), *flags)
    assert result.differences.query("q_value <= 0.05")["higher_in"].to_dict() == {"part_31": "case"}
    assert "“part_31”" in result.sections["finding"] and "treated by “thin”" in result.sections["data"]


def test_a_prevalence_that_was_asked_for_is_kept_and_questioned(tmp_path):
    table = study(depth=300)[0].assign(outcome=["case"] * 5 + ["well"] * 35, marker=[9] * 5 + [0] * 35)
    result = report(tmp_path, table, "--response", "outcome", "--prevalence", "6")
    assert "marker" not in result.ranking.index and "the smallest class has 5" in result.sections["cautions"]


def test_a_confounder_is_mentioned_until_it_is_adjusted_for(tmp_path):
    table = study(n_samples=80, n_markers=0)[0].assign(outcome=["healthy"] * 40 + ["cancer"] * 40, sex=["f", "m"] * 40)
    table["drug"] = np.repeat(["no", "yes", "no", "yes"], [32, 8, 8, 32])
    table.loc[table["drug"] == "yes", "part_01"] *= 100
    table.loc["sample_05", "drug"] = None
    plain = report(tmp_path, table, "--response", "outcome")
    assert "--covariates drug" in plain.sections["cautions"] and "“sex”" not in plain.sections["cautions"]
    assert "pass --control healthy" in plain.sections["cautions"] and plain.differences.loc["part_01", "q_value"] < 0.05
    assert plain.ranking.loc["part_01", "correlation"] < 0  # without a control, signs point to the last class

    flags = ["--response", "outcome", "--control", "healthy", "--covariates", "drug", "--force"]
    adjusted = report(tmp_path, table, *flags)
    assert adjusted.differences["q_value"].min() > 0.05 and "adjusted for “drug”" in adjusted.sections["finding"]
    assert adjusted.sections["cautions"].strip() == "Check Left out, for want of “drug”: 1 sample (“sample_05”)."


def test_loads_show_a_fall_of_all_parts(tmp_path):
    table = study(n_markers=0, depth=5000)[0]
    table["cells"] = np.where(table["outcome"] == "treated", 1e9, 1e11)
    result = report(tmp_path, table, "--response", "outcome", "--loads", "cells")
    assert (result.differences["higher_in"] == "control").all() and (result.differences["q_value"] <= 0.05).all()
    assert "absolute amount" in result.sections["finding"] and "cells" not in result.ranking.index


def test_an_interaction_is_worded_as_one(tmp_path):
    table = study(n_samples=80, n_markers=0)[0].assign(outcome=["control", "treated"] * 40, time=[0] * 40 + [1] * 40)
    table.loc[(table["outcome"] == "treated") & (table["time"] == 1), "part_01"] *= 200
    result = report(tmp_path, table, "--response", "outcome", "--interaction", "time")
    assert result.differences.query("q_value <= 0.05").index.tolist() == ["part_01"]
    assert "changes with “time”" in result.sections["finding"]


def test_a_table_is_summed_by_its_taxonomy(tmp_path):
    table, up, _ = study(depth=2000)
    genera = {part: "Dorea" if part == up else f"Genus{k % 4}" for k, part in enumerate(table.columns[:-1])}
    lineages = pd.Series({part: f"d__Bacteria; f__Some; g__{genus}" for part, genus in genera.items()}, name="Taxon")
    lineages.rename_axis("Feature ID").to_csv(tmp_path / "taxonomy.tsv", sep="\t")
    result = report(
        tmp_path, table, "--response", "outcome", "--taxonomy", str(tmp_path / "taxonomy.tsv"), "--rank", "genus"
    )
    assert (
        set(result.ranking.index) == set(genera.values()) and result.differences.loc["Dorea", "higher_in"] == "treated"
    )
    assert 'taxonomy="../taxonomy.tsv"' in result.code and "rank of genus" in result.sections["methods"]


@pytest.mark.parametrize("response", [["--response", "arm"], []])
def test_constant_parts_are_named_once(tmp_path, response):
    table = pd.read_csv(Path(__file__).parents[1] / "io/inputs/constant-after-plus-one.csv", index_col=0)
    (summary,) = (text for text in report(tmp_path, table, *response).sections.values() if "Check" in text)
    assert summary.count("'OTU_9', 'OTU_10'") == 1


def test_the_spread_of_measured_amounts_without_zeros_is_not_put_down_to_depth(tmp_path):
    table = study(n_markers=0)[0]
    table.loc[table["outcome"] == "treated", table.columns[:12]] **= 3
    look = report(tmp_path, table, "--response", "outcome").sections["first-look"]
    assert "in spread:" in look and "depth" not in look
