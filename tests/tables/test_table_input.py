import pickle

import numpy as np
import pandas as pd
import pytest
from table_cases import close, shops

import coda_nb as cn

KEYS = {"sample": "sample", "row": "row", "column": "column", "value": "value"}
CELL = "row 'large', column 'rent' of table 'town 1'"  # line 10 of the long form


def test_every_way_in_gives_the_same_tables():
    t = shops()
    frames = {name: t.to_frame().loc[name] for name in t.samples}
    frames["town 3"] = frames["town 3"].iloc[::-1, ::-1]
    for other in (cn.Tables(frames), cn.Tables.from_long(t.to_long(), **KEYS), pickle.loads(pickle.dumps(t))):
        assert other.to_frame().equals(t.to_frame())
    close(cn.Tables(list(frames.values())), t)
    one = t.select(samples="town 2").to_long()
    assert cn.Tables.from_long(one, row="row", column="column", value="value").to_frame().equals(frames["town 2"])


def test_long_form_keeps_categorical_order_or_order_of_appearance():
    t = shops()
    long = t.to_long().iloc[::-1]
    long["row"] = pd.Categorical(long["row"], ["small", "unused", "large"], ordered=True)
    long["column"] = pd.Categorical(long["column"], ["rent", "wages", "stock"])
    read = cn.Tables.from_long(long, **KEYS)
    assert (list(read.rows), list(read.columns)) == (["small", "large"], ["stock", "rent", "wages"])
    assert read.samples[0] == "town 4"
    close(read, t.values[::-1, :, ::-1])


@pytest.mark.parametrize("dtype", ["int64", "float32", "Int64", "Float64", object])
def test_any_numeric_type_is_read(dtype):
    close(cn.Tables(pd.DataFrame([[1, 2], [3, 4]], dtype=dtype)), [[1, 2], [3, 4]])


def test_tables_share_nothing_with_input_or_results():
    values = np.ones((2, 2))
    t = cn.Tables(values)
    values[0, 0] = 0
    frame, long = t.to_frame(), t.to_long()
    frame.iloc[0, 0] = long.iloc[0, -1] = 5
    np.array(t)[0, 0] = 5
    close(t, 1)
    assert not t.values.flags.writeable


def test_results_keep_their_labels():
    t = shops()
    z = t.coordinates(column_partition=("wages", ("rent", "stock")))
    assert list(z.columns) == [
        ("row", "large / small"),
        ("column", "wages / rent, stock"),
        ("column", "rent / stock"),
        ("odds_ratio", "(large / small) × (wages / rent, stock)"),
        ("odds_ratio", "(large / small) × (rent / stock)"),
    ]
    for result in (z, t.norm(), t.deviance(), t.row_contributions(), t.loglinear()):
        assert result.index.equals(t.samples)
    one = t.select(samples="town 1")
    assert one.shape == (2, 3)
    assert one.deviance() == pytest.approx(t.deviance()["town 1"])
    assert one.column_contributions()["rent"] == pytest.approx(t.column_contributions().loc["town 1", "rent"])
    pd.testing.assert_frame_equal(one.cell_interactions(), t.cell_interactions().loc["town 1"], check_names=False)
    back = cn.Tables.from_coordinates(t.coordinates().iloc[:, ::-1], t.basis())
    pd.testing.assert_frame_equal(back.to_frame(), t.closure().to_frame())


def test_operands_are_matched_by_label():
    t = shops()
    mixed = t.select(samples=t.samples[::-1], rows=t.rows[::-1], columns=["rent", "stock", "wages"])
    close(t.distance(mixed), 0)
    pd.testing.assert_series_equal(t.centre().distance(mixed)[t.samples], t.distance(t.centre()))
    close(t.basis().covariance(mixed.variation_matrix()), t.coordinates().cov())


def test_a_sign_matrix_is_matched_by_label_even_to_a_range():
    t = cn.Tables(shops().values, columns=range(151, 154))
    close(t.coordinates(column_partition=t.basis().column_partition.iloc[:, ::-1]), t.coordinates())


def test_labels_stay_text_in_html():
    t = cn.Tables(np.ones((1, 2, 2)), samples=["<b>s</b>"], rows=["<b>x</b>", "y"])
    assert "<b>" not in t._repr_html_() + t.basis()._repr_html_()


@pytest.mark.parametrize(
    ("value", "problem"),
    [(0, "zero"), (-1, "negative"), (np.nan, "missing"), (None, "missing"), (np.inf, "infinite"), ("<5", "not a real")],
)
def test_a_bad_cell_is_named(value, problem):
    t = shops()
    long, cells = t.to_long().astype({"value": object}), t.values.tolist()
    long.loc[10, "value"] = cells[1][1][1] = value
    with pytest.raises(ValueError, match=f"{problem}.*{CELL}"):
        cn.Tables.from_long(long, **KEYS)
    with pytest.raises(ValueError, match=f"{problem}.*{CELL}"):
        cn.Tables(cells, samples=t.samples, rows=t.rows, columns=t.columns)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda long: long.drop(10), f"{CELL} is missing"),
        (lambda long: long.iloc[:-1], "row 'large', column 'stock' of table 'town 4' is missing"),
        (lambda long: pd.concat([long, long.loc[[10]]]), f"{CELL} is repeated"),
        (lambda long: long.assign(row=long["row"].mask(long.index == 10)), "row label.*lines 10"),
        (lambda long: long[long["row"] == "small"], "single row 'small'"),
        (lambda long: long.rename(columns={"value": "amount"}), "value='value' must name"),
        (lambda long: long.iloc[:0], "not be empty"),
    ],
)
def test_bad_long_form_is_named(spoil, message):
    with pytest.raises(ValueError, match=message):
        cn.Tables.from_long(spoil(shops().to_long()), **KEYS)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda t: cn.Tables([[1], [2]]), "single column 0 in the table"),
        (lambda t: cn.Tables([1, 2, 3]), "one table"),
        (lambda t: cn.Tables([[1, 2], [3]]), "differ in length"),
        (lambda t: cn.Tables(np.ones((0, 2, 2))), "no table"),
        (lambda t: cn.Tables(np.ones((2, 2), bool)), "not a real number"),
        (lambda t: cn.Tables(np.ma.masked_equal([[1, 2], [3, 4]], 3)), "missing.*row 1, column 0"),
        (lambda t: cn.Tables(t.values, rows=["a", "a"]), "duplicate row labels: 'a'"),
        (lambda t: cn.Tables(t.values, rows=["a", "b", "c"]), "3 row labels for 2 rows"),
        (lambda t: cn.Tables(t.to_frame()), "from_long"),
        (lambda t: cn.Tables([t.centre(), t.centre()]), "to_frame"),
        (lambda t: cn.Tables(t.centre().to_frame(), rows=["a", "b"]), "labels already"),
        (lambda t: cn.Tables.from_long(t.to_long(), **KEYS | {"column": "row"}), "different columns"),
        (lambda t: t.select(columns=["rent", "tax"]), "no column 'tax'"),
        (lambda t: t.row_projection("medium"), "no row 'medium'"),
        (lambda t: t.powering(np.nan), "finite"),
        (lambda t: t.distance(np.ones((3, 2))), "2 rows and other has 3"),
        (lambda t: t.distance(shops(4)), "Only in these tables: 'town 4'"),
        (lambda t: t.coordinates(column_partition=("wages", "rent", "stock")), "Step 1 of column_partition"),
        (lambda t: t.coordinates(column_partition=[[1, -1, -1], [1, -1, 0]]), "Step 2 of column_partition"),
        (lambda t: t.coordinates(row_partition=("small", "big")), "row_partition.*'big'"),
        (lambda t: t.coordinates(diagonal=True), "2 x 2"),
        (lambda t: t.basis().contrast("rent"), "does not name one coordinate"),
        (lambda t: t.basis().covariance(np.eye(6)), "not a covariance matrix"),
        (lambda t: t.basis().covariance(np.zeros((4, 4))), "each of the 6 cells"),
        (lambda t: cn.Tables.from_coordinates(np.zeros(4), t.basis()), "has 5 coordinates"),
        (lambda t: cn.Tables.from_coordinates(t.coordinates(row_partition=("small", "large")), t.basis()), "match"),
    ],
)
def test_other_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call(shops())
