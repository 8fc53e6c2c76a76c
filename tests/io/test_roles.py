"""What is a sample, what a part and what metadata."""

import numpy as np
import pandas as pd
import pytest

import coda_nb as cn

STUDY = "sample,group,age,Cu,Ni,Zn\n007,a,30,1.5,2,3\n008,b,41,4,5,6\n009,a,52,7,8,9\n"
PLAIN = "sample,Cu,Ni\n007,1.5,2\n008,4,5\n"


def test_a_numeric_covariate_is_not_taken_unseen(read):
    with pytest.warns(UserWarning, match=r"'age'.*exclude"):
        d = read(STUDY)
    assert "Parts: 'age', 'Cu', 'Ni', 'Zn'\nMetadata: 'group'\nSamples are the file's rows" in repr(d)


@pytest.mark.parametrize(
    "parts",
    [
        ["Cu", "Ni", "Zn"],
        pd.Index(["Cu", "Ni", "Zn"]),
        {"exclude": ["age", "group", "sample"]},
        {"exclude": "age"},
        slice("Cu", None),
        lambda name: name != "age",
    ],
)
def test_parts_names_or_excludes_columns(read, parts):
    d = read(STUDY, parts=parts)
    assert list(d.parts) == ["Cu", "Ni", "Zn"]
    assert d.metadata.to_dict("list") == {"group": ["a", "b", "a"], "age": [30, 41, 52]}


def test_listed_parts_come_in_the_order_asked(read):
    assert read(STUDY, parts=["Zn", "Cu"]).parts.loc["007"].to_dict() == {"Zn": 3, "Cu": 1.5}
    assert list(read(STUDY, parts=["Zn", "Cu"]).parts) == ["Zn", "Cu"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"parts": {"exclude": ["Age"]}}, "'Age'.*Did you mean 'age'"),
        ({"parts": ["Cu", "Zinc"]}, "'Zinc'.*Did you mean 'Zn'"),
        ({"parts": ["Cu", "group"]}, "not a number: 'a' in row '007'"),
        ({"parts": ["Cu", "Cu"]}, "duplicate"),
        ({"parts": []}, "No parts"),
        ({"parts": 3}, "parts must be"),
        ({"parts": {"drop": ["age"]}}, "parts must be"),
        ({"labels": "smaple"}, "Did you mean 'sample'"),
        ({"labels": 0}, "labels must be"),
        ({"samples_in": "cols"}, "samples_in must be"),
        ({"rank": "genus"}, "lineages"),
        ({"sheet": "Data"}, "not a workbook"),
        ({"header_line": 9}, "past the end"),
        ({"encoding": "ansi-2"}, "encoding must"),
        ({"sep": ",,"}, "sep must"),
    ],
)
def test_a_wrong_argument(read, options, message):
    with pytest.raises(ValueError, match=message):
        read(STUDY, **options)


def test_an_excluded_name_may_be_in_the_metadata(read):
    assert list(read(PLAIN, "id,y\n007,1\n008,2\n", parts={"exclude": ["y"]}).metadata) == ["y"]


def test_totals_are_neither_parts_nor_samples(read):
    d = read("sample,Cu,Ni,Total\na,1.5,2,3.5\nb,4,5,9\nSum,5.5,7,12.5\n")
    assert d.parts.to_dict("index") == {"a": {"Cu": 1.5, "Ni": 2}, "b": {"Cu": 4, "Ni": 5}}
    assert d.metadata["Total"].tolist() == [3.5, 9] and d.part_metadata["Sum"].tolist() == [5.5, 7]


def test_a_code_among_many_measured_parts_is_pointed_out(read):
    frame = pd.DataFrame(np.random.default_rng(0).random((6, 50))).add_prefix("m").rename_axis("sample")
    frame.insert(25, "smoker", [0, 1, 1, 0, 1, 0])
    assert "whole numbers among fractions: 'smoker'" in repr(read(frame.to_csv()))


def test_a_column_of_mostly_words_is_warned_of(read):
    with pytest.warns(UserWarning, match="partly numbers: 'Hg'"):
        read("sample,Cu,Ni,Hg\na,1,2,trace\nb,3,4,trace\nc,5,6,0.1\n")


def test_identifiers_dates_and_flags_are_metadata(read):
    d = read("sample,subject_id,taken,ok,Cu,lactic acid\na,01,2020-01-02,TRUE,1,2\nb,2,2020-01-03,FALSE,3,4\n")
    assert list(d.parts) == ["Cu", "lactic acid"]
    assert d.metadata.loc["a"].tolist() == ["01", "2020-01-02", "TRUE"]


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("Cu,Ni\n1.5,2\n4,5\n", ["1", "2"]),
        ("ID,Cu,Ni\n17,1.5,2\n4,4,5\n", ["17", "4"]),
        ("sample,Cu,Ni\n1.10,1.5,2\n1.1,4,5\n", ["1.10", "1.1"]),
        ("core,Cu,Ni\n017,1.5,2\n4,4,5\n", ["017", "4"]),
        (",sample,Cu,Ni\n0,17,1.5,2\n1,4,4,5\n", ["17", "4"]),
        ("Cu,Ni,Sample ID\n1.5,2,17\n4,5,4\n", ["17", "4"]),
        ("subject,sample,Cu,Ni\n1,1a,1.5,2\n1,1b,4,5\n", ["1a", "1b"]),
        ("sample,Cu,Ni\n#1,1.5,2\n#b,4,5\n", ["#1", "#b"]),
    ],
)
def test_the_labels_are_found_and_no_part_is_lost(read, text, labels):
    parts = read(text).parts
    assert list(parts.index) == labels
    assert parts.to_dict("list") == {"Cu": [1.5, 4], "Ni": [2, 5]}


def test_whole_numbers_in_the_first_column_are_ambiguous(read):
    text = "a,b,c\n17,1,2\n4,4,5\n"
    with pytest.raises(ValueError, match=r"labels='a'.*labels=False"):
        read(text)
    assert read(text, labels=False).parts.shape == read(text, parts=["a", "b", "c"]).parts.shape == (2, 3)
    assert list(read(text, labels="a").parts.index) == ["17", "4"]
    assert read(text, parts={"exclude": ["a"]}).metadata["a"].tolist() == [17, 4]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("gene,x,y\na,1,2\nb,3,4\n", {}),
        (",x,y\nOTU_1,1,2\nOTU_2,3,4\n", {}),
        (",x,y\nSiO2,1,2\nMgO,3,4\n", {}),
        ("id,x,y,taxonomy\na,1,2,Bacteria\nb,3,4,Archaea\n", {}),
        ("taxonomy,x,y,#OTU ID\nBacteria,1,2,a\nBacteria,3,4,b\n", {}),
        ("x,y,clade_name\n1,2,k__A\n3,4,k__B\n", {}),
        ("m/z,x,y\n101.05,1,2\n230.1,3,4\n", {}),
        ("compound,m/z,ppm error,x,y\na,101.05,2,1,2\nb,230.1,1,3,4\n", {"parts": {"exclude": "ppm error"}}),
        (",x,y\na,1,2\nb,3,4\n", {"samples_in": "columns"}),
        (",x,y\na,1,2\nb,3,4\n", {"parts": ["a", "b"]}),
        ("sample,x,y\na,1,2\nb,3,4\n", {"metadata": "id,group\ny,b\nx,a\n"}),
    ],
)
def test_samples_in_columns(read, text, options):
    d = read(text, **options)
    assert d.parts.T.to_dict("list") == {"x": [1, 3], "y": [2, 4]}
    assert "Samples are the file's columns" in repr(d)


def test_an_assumed_orientation_is_said_and_a_doubtful_one_refused(read):
    assert "rows, by assumption" in repr(read(",x,z\na,1,2\nb,3,4\n"))
    with pytest.raises(ValueError, match=r"which way round.*samples_in="):
        read("species,Cu,Ni\nPinus,1,2\nBetula,3,4\n")


def test_a_stray_word_in_a_turned_table_is_placed_as_in_the_file(read):
    with pytest.raises(ValueError, match=r"'oops' in row 'b', column 'x' \(line 3\)"):
        read("gene,x,y\na,1,2\nb,oops,4\n")


@pytest.mark.parametrize(
    "metadata",
    [
        "sample,group,bmi\n008,b,22.5\n007,a,30\n",
        "Patients\n\nProbe;group;bmi\n008;b;22,5\n007;a;30\n".encode("utf-16"),
        "group,bmi,Sample ID\nb,22.5,008\na,30,007\n",
        "#SampleID\tgroup\tbmi\n#q2:types\tcategorical\tnumeric\n# left, out\n008\tb\t22.5\n#009\tc\t1\n007\ta\t30\n",
        "group bmi\n008 b 22.5\n007 a 30\n",
        ",group,bmi\n008,b,22.5\n007,a,30\n",
        pd.DataFrame({"group": ["b", "a"], "bmi": [22.5, 30]}, index=["008", "007"]),
        pd.DataFrame({"sample": ["008", "007"], "group": ["b", "a"], "bmi": [22.5, 30]}),
    ],
)
def test_metadata_is_joined_by_label(read, metadata):
    expected = pd.DataFrame({"group": ["a", "b"], "bmi": [30, 22.5]}, index=pd.Index(["007", "008"], name="sample"))
    pd.testing.assert_frame_equal(read(PLAIN, metadata).metadata, expected)


def test_metadata_keeps_codes_and_gaps(read):
    d = read(
        PLAIN,
        "id\tcage\tzip\tregion\tage\n#q2:types\tcategorical\t\t\tnumeric\n007\t1\t0123\tNA\t30\n008\t2\t4567\tEU\n",
    )
    assert d.metadata.loc["007"].tolist() == ["1", "0123", "NA", 30]
    assert np.isnan(d.metadata.loc["008", "age"])


def test_row_numbers_are_not_taken_for_numeric_labels(read):
    d = read("sample,Cu,Ni\n1,1,2\n2,3,4\n", '"","sample","group"\n"1",2,"b"\n"2",1,"a"\n')
    assert d.metadata["group"].tolist() == ["a", "b"]


def test_a_frame_is_joined_by_its_numeric_index(read):
    d = read("sample,Cu,Ni\n1,1,2\n2,3,4\n", pd.DataFrame({"rank": [2, 1]}, index=range(1, 3)))
    assert d.metadata["rank"].to_dict() == {"1": 2, "2": 1}


def test_samples_missing_on_either_side_are_named(read):
    with pytest.raises(ValueError, match=r"metadata\.txt.*not in the metadata: '008'.*Only in the metadata: '8'"):
        read(PLAIN, "sample,group\n007,a\n8,b\n")
    with pytest.warns(UserWarning, match="lacks these samples: '009'"):
        assert len(read(PLAIN, "sample,group\n007,a\n008,b\n009,c\n").metadata) == 2


@pytest.mark.parametrize(
    ("table", "metadata", "message"),
    [
        (PLAIN, "sample,group\n007,a\n008,b\n007,c\n", "duplicate labels.*'007'"),
        (PLAIN, "id\tage\n#q2:types\tnumeric\n007\t1\n008\told\n", "'old' in row '008'"),
        ("sample,soil,Cu,Ni\nx,peat,1,2\n", "sample,soil\nx,sand\n", "both have 'soil'.*'x'"),
        ("Cu,Ni\n1.5,2\n4,5\n", "sample,group\n1,a\n2,b\n", "no sample labels"),
    ],
)
def test_metadata_that_cannot_be_joined(read, table, metadata, message):
    with pytest.raises(ValueError, match=message):
        read(table, metadata)


def test_a_numeric_outcome_that_stays_text_is_warned_of(read):
    with pytest.warns(UserWarning, match="'bmi' is mostly numbers.*'unknown' in row 'c'"):
        read("sample,Cu,Ni\na,1,2\nb,3,4\nc,5,6\n", "sample,bmi\na,20\nb,25\nc,unknown\n")


def test_a_dataset_checks_its_labels():
    parts = pd.DataFrame([[1.0, 2.0]], index=["a"])
    assert cn.Dataset(parts=parts).metadata.shape == (1, 0)
    with pytest.raises(ValueError, match="metadata must be"):
        cn.Dataset(parts=parts, metadata=pd.DataFrame(index=["b"]))
