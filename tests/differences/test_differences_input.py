"""What compare_parts refuses or warns of, which covers the checks of the design that all methods share."""

import numpy as np
import pandas as pd
import pytest

import coda_nb as cn

STUDY = cn.simulate.marker_study(n_samples=24, n_parts=40, depth=300, random_state=0)
X = STUDY.parts
Y = pd.Series(["healthy", "sick"] * 12, X.index)
AGE = pd.Series(np.arange(24.0) * 7 % 11, X.index, name="age")
THIRD = X.index[2]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"covariates": AGE.where(X.index != THIRD)}, f"'age' is missing.*{THIRD}.*drop"),
        ({"covariates": AGE.drop(THIRD)}, f"Only in X: '{THIRD}'"),
        ({"covariates": AGE.to_frame().assign(site="Oslo")}, "'site' is constant.*Leave it out"),
        ({"covariates": X.index.to_series(name="tube")}, "'tube' has 24 different values.*ID"),
        ({"covariates": pd.DataFrame({"patient_id": range(24)}, X.index)}, "'patient_id' looks like an ID"),
        ({"covariates": AGE.to_frame().assign(ward=Y.str[0])}, "'ward' determines the outcome"),
        ({"covariates": pd.DataFrame({"a": AGE, "b": AGE + (Y == "sick")})}, "'a', 'b' determine the outcome"),
        ({"covariates": ["age"]}, r"pass metadata\[\['age'\]\]"),
        ({"control": "Helthy"}, "Did you mean 'healthy'"),
        ({"y": 2 * AGE, "covariates": AGE}, "determines the outcome"),
        ({"y": Y.mask(X.index == THIRD, "sik")}, "'sik' has one sample only"),
        ({"loads": (AGE + 1).mask(X.index == THIRD, 0)}, f"positive.*{THIRD}"),
        ({"loads": (AGE + 1).mask(X.index == THIRD, np.inf)}, f"positive.*{THIRD}"),
        ({"loads": (AGE + 1).astype(object).mask(X.index == THIRD, "n.d.")}, f"'n.d.'.*{THIRD}"),
        ({"loads": AGE + 1, "reference": "total"}, "Leave one of them out"),
        ({"reference": "median"}, "'both', 'total', 'majority'"),
        ({"interaction": Y}, "interaction cannot be tested for 'sick' against 'healthy'"),
        ({"interaction": np.ones(24)}, "interaction is 1.0 for every sample"),
        ({"X": cn.clr(X + 1)}, "logarithms"),
        ({"X": np.log1p(X)}, "logarithms"),
        ({"X": X.mul(X.index != THIRD, axis=0)}, f"zero in every part: '{THIRD}'"),
        ({"n_permutations": 10**12}, "n_permutations"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(ValueError, match=message):
        cn.compare_parts(**{"X": X, "y": Y} | arguments)


def test_three_against_three_cannot_be_significant():
    with pytest.warns(UserWarning, match="cannot fall below 0.1") as caught:
        table = cn.compare_parts(X[:6].assign(marker=[0, 900] * 3), Y[:6], random_state=0).table
    assert table["p_value"].min() >= 0.1 - 1e-12
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (X + 1, "pseudocount.*zeros left in"),
        (X.div(X.sum(axis=1), axis=0) + 1, "pseudocount.*zeros left in"),
        (X.assign(empty=0) + 1, "constant.*'empty'"),
        (cn.closure(X.assign(empty=0, unseen=0) + 1), "constant.*'empty', 'unseen'"),
        (X + np.random.default_rng(0).random(X.shape), None),
        (np.log2(1e6 * (X + np.random.default_rng(0).random(X.shape))), "as logarithms would"),
        (X, None),
    ],
)
def test_tables_prepared_for_other_tools(table, message, recwarn):
    cn.compare_parts(table, Y, random_state=0)
    said = pd.Series([str(warning.message) for warning in recwarn], dtype=object)
    assert said.empty if message is None else said.str.contains(message).any()


def test_arrays_and_lineages_as_labels():
    assert sorted(cn.compare_parts(X.to_numpy(), Y.tolist()).table.index) == list(range(40))
    lineages = pd.MultiIndex.from_product([["phylum"], X.columns])
    result = cn.compare_parts(X.set_axis(lineages, axis=1), Y == "sick")
    assert set(result.table.index) == set(lineages) and result.classes == [False, True]
    assert len(cn.plot.fold_changes(result, top=3).get_yticklabels()) == 3
