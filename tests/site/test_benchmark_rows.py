"""The rows of the benchmarks page stand in the order in which they were measured."""

from run import merged


def rows(works, result):
    return [{"work": work, "result": result} for work in works]


def test_rows_with_one_label_stay_under_the_study_that_they_speak_of():
    new = rows(["first study", "the same studies", "second study", "the same studies"], "new")
    assert merged([], new) == new


def test_rows_that_are_run_again_take_the_place_of_the_old_ones():
    assert merged(rows("abbc", "old"), rows("bb", "new")) == rows("a", "old") + rows("bb", "new") + rows("c", "old")


def test_rows_that_were_not_stored_come_last():
    assert merged(rows("ab", "old"), rows("c", "new")) == rows("ab", "old") + rows("c", "new")
