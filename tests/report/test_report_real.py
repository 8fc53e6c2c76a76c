"""The report on a real study with three classes, and its filter on real tables in which nothing differs."""

import os
from pathlib import Path

import pooch
import pytest
import rates_report
from planted import planted_study
from reporting import Report, report

import coda_nb as cn


def test_the_ibd_study_from_its_own_files(tmp_path):
    cn.datasets.fetch_ibd()
    folder = Path(os.environ.get("CODA_NB_DATA") or pooch.os_cache("coda_nb"))
    files = [str(folder / "HMP2_taxonomy.tsv"), "--metadata", str(folder / "HMP2_metadata.tsv"), "--out", str(tmp_path)]
    design = "--response diagnosis --control nonIBD --covariates age antibiotics --groups participant_id"
    assert cn.report.main(["report", *files, *design.split()]) == 0
    result = Report(tmp_path)
    assert "1,527 samples of 120 subjects" in result.sections["data"]
    assert "adjusted for “age” and “antibiotics”" in result.sections["finding"]
    assert "“dysbiosis_state”" in result.sections["cautions"]
    for rows in (result.ranking, result.differences):
        assert rows["class"].value_counts().to_dict() == {"CD": len(rows) / 2, "UC": len(rows) / 2}
    for section in ("differences", "ranking", "prediction", "sensitivity-to-zeros"):
        assert all(f"“{case}” against “nonIBD”" in result.sections[section] for case in ("CD", "UC"))


def test_the_filter_for_a_small_class_makes_no_findings_of_its_own():
    """At a true rate of 5 %, more than 5 of 30 studies have a finding once in 300 runs."""
    assert (rates_report.rates("HIV", (5, 55), depth_ratio=8, n_studies=30) <= 5 / 30).all()


@pytest.mark.parametrize("as_counts", [True, False])
def test_a_difference_in_the_spread_of_counts_comes_with_a_word_on_depth(tmp_path, as_counts):
    study = planted_study("colorectal controls", "nothing, cases read 8 times less deeply", seed=0)
    parts = study.parts if as_counts else cn.closure(study.parts)
    table = parts.assign(outcome=study.metadata["outcome"])
    look = report(tmp_path, table, "--response", "outcome").sections["first-look"]
    assert "in spread:" in look and "can be due to depth alone" in look
