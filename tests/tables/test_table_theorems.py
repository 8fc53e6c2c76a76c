"""Section 2.4 of Fačevicová (2016): each theorem as its explicit sum of logratio variances.

Rows, columns and steps count from 1, as in the thesis.
"""

from itertools import combinations, product
from math import sqrt

import numpy as np
import pytest
from table_cases import close, random_case

import coda_nb as cn


class Case:
    """A sample, the covariances under test, and sums of logratio variances taken straight from the cells."""

    def __init__(self, shape, pivot=False, **options):
        values, partitions, _ = random_case(shape, n=12)
        self.options = options or ({} if pivot else partitions)
        self.tables, (self.I, self.J) = cn.Tables(values), shape
        self.basis, self.variation = self.tables.basis(**self.options), self.tables.variation_matrix()
        self.covariance = self.basis.covariance(self.variation).to_numpy()
        self.all_rows, self.all_columns = upto(self.I), upto(self.J)
        self.variances = {
            (p, q): np.var(np.log(values[:, p[0] - 1, p[1] - 1] / values[:, q[0] - 1, q[1] - 1]), ddof=1)
            for p, q in product(block(self.all_rows, self.all_columns), repeat=2)
        }

    def sum(self, first, second):
        return sum(self.variances[p, q] for p in first for q in second)

    def rows(self, rows):
        return block(rows, self.all_columns)

    def columns(self, columns):
        return block(self.all_rows, columns)

    def balances(self):
        """For each balance: its position, the cells of its two sides, their counts of levels, and a level's cells."""
        for k, step in enumerate(self.basis.row_partition.to_numpy()):
            yield k, *map(self.rows, sides(step)), *map(len, sides(step)), self.J
        for k, step in enumerate(self.basis.column_partition.to_numpy()):
            yield self.I - 1 + k, *map(self.columns, sides(step)), *map(len, sides(step)), self.I

    def odds_ratios(self):
        """For each odds ratio: its position and its blocks A, B, C and D."""
        steps = product(self.basis.row_partition.to_numpy(), self.basis.column_partition.to_numpy())
        for k, (r, c) in enumerate(steps, self.I + self.J - 2):
            yield k, [block(rows, columns) for rows, columns in product(sides(r), sides(c))]

    def pivot_odds_ratios(self):
        """For each z_rs: its position, r, s, and its inner cells, last row, last column and pivot."""
        for k, (r, s) in enumerate(product(range(self.I, 1, -1), range(self.J, 1, -1)), self.I + self.J - 2):
            yield k, r, s, block(upto(r - 1), upto(s - 1)), block([r], upto(s - 1)), block(upto(r - 1), [s]), [(r, s)]

    def pivot_balances(self):
        """For each balance: its position, its pivot level, the levels before it, their count, and a level's cells."""
        for k in range(1, self.I):
            yield k - 1, self.rows([self.I - k + 1]), self.rows(upto(self.I - k)), self.I - k, self.J
        for k in range(1, self.J):
            yield self.I + k - 2, self.columns([self.J - k + 1]), self.columns(upto(self.J - k)), self.J - k, self.I

    def check_variance(self, k, raised, lowered):
        close(self.covariance[k, k], raised - lowered)
        parts = self.basis.covariance_terms(self.variation, k).groupby("effect")["contribution"].sum()
        close([parts["raises"], -parts.get("lowers", 0)], [raised, lowered])


def upto(last):
    return range(1, last + 1)


def block(rows, columns):
    return list(product(rows, columns))


def sides(step):
    return np.flatnonzero(step > 0) + 1, np.flatnonzero(step < 0) + 1


@pytest.fixture(scope="module", params=[(2, 2), (2, 3), (3, 5), (5, 4)], ids=str)
def general(request):
    return Case(request.param)


@pytest.fixture(scope="module", params=[(2, 2), (2, 3), (3, 5), (5, 4)], ids=str)
def pivot(request):
    return Case(request.param, pivot=True)


def test_proposition_2_1(general):
    close(general.covariance, general.tables.coordinates(**general.options).cov())


def test_the_terms_of_a_covariance_add_up_to_it(general):
    for k, m in product(range(len(general.covariance)), (0, -1)):
        terms = general.basis.covariance_terms(general.variation, k, m)
        close(terms["contribution"].sum(), general.covariance[k, m])
        cells = terms[["row_1", "column_1", "row_2", "column_2"]].to_numpy() + 1
        close(terms["variance"], [general.variances[(i, j), (u, v)] for i, j, u, v in cells])
        assert (terms["effect"] == "raises").equals(terms["contribution"] > 0)
        assert terms["weight"].abs().min() > 1e-6


def odds_ratio_scale(blocks):
    return sqrt(len(blocks[0]) * len(blocks[3]) / sum(map(len, blocks)))


def mean_variance(case, pairs):
    return sum(case.sum(first, second) / (len(first) * len(second)) for first, second in pairs)


def test_theorem_2_2(general):
    for k, blocks in general.odds_ratios():
        (A, B, C, D), scale = blocks, odds_ratio_scale(blocks) ** 2
        A1 = scale * mean_variance(general, [(A, B), (A, C), (B, D), (C, D)])
        B1 = scale * mean_variance(general, product([A, D], repeat=2)) / 2
        C1 = scale * mean_variance(general, product([B, C], repeat=2)) / 2
        general.check_variance(k, A1, B1 + C1)


def test_theorem_2_3(general):
    for (k, first), (m, second) in product(general.odds_ratios(), repeat=2):
        (Ak, Bk, Ck, Dk), (Am, Bm, Cm, Dm) = first, second
        A2, B2 = (mean_variance(general, product(*ends)) for ends in (([Ak, Dk], [Bm, Cm]), ([Bk, Ck], [Am, Dm])))
        C2, D2 = (mean_variance(general, product(*ends)) for ends in (([Ak, Dk], [Am, Dm]), ([Bk, Ck], [Bm, Cm])))
        close(general.covariance[k, m], odds_ratio_scale(first) * odds_ratio_scale(second) / 2 * (A2 + B2 - C2 - D2))


def test_theorem_2_4(general):
    for k, S, T, s, t, width in general.balances():
        K = 1 / (width * (s + t))
        within = t / (2 * s) * general.sum(S, S) + s / (2 * t) * general.sum(T, T)
        general.check_variance(k, K * general.sum(S, T), K * within)


def test_theorem_2_5(general):
    total = general.sum
    for (k, S1, T1, s1, t1, width1), (m, S2, T2, s2, t2, width2) in combinations(general.balances(), 2):
        K = sqrt(1 / (4 * width1 * width2 * (s1 + t1) * (s2 + t2)))
        raised = sqrt(t1 * s2 / (s1 * t2)) * total(S1, T2) + sqrt(s1 * t2 / (t1 * s2)) * total(T1, S2)
        lowered = sqrt(t1 * t2 / (s1 * s2)) * total(S1, S2) + sqrt(s1 * s2 / (t1 * t2)) * total(T1, T2)
        close(general.covariance[k, m], K * (raised - lowered))


def test_theorem_2_6(general):
    for (k, blocks), (m, S, T, s, t, width) in product(general.odds_ratios(), general.balances()):
        (A, B, C, D), K = blocks, odds_ratio_scale(blocks) * sqrt(s * t * width / (s + t)) / 2
        raised = mean_variance(general, [(A, T), (D, T), (B, S), (C, S)])
        lowered = mean_variance(general, [(A, S), (D, S), (B, T), (C, T)])
        close(general.covariance[k, m], K * (raised - lowered))


def test_theorem_2_7(pivot):
    total = pivot.sum
    for k, r, s, inner, row, column, corner in pivot.pivot_odds_ratios():
        A3 = total(inner, row) / (s - 1) + total(inner, column) / (r - 1)
        A3 += (r - 1) * total(row, corner) + (s - 1) * total(column, corner)
        B3 = total(inner, inner) / (2 * (r - 1) * (s - 1)) + total(inner, corner)
        C3 = (r - 1) / (2 * (s - 1)) * total(row, row) + (s - 1) / (2 * (r - 1)) * total(column, column)
        C3 += total(row, column)
        pivot.check_variance(k, A3 / (r * s), (B3 + C3) / (r * s))


def test_theorem_2_8(pivot):
    total = pivot.sum
    for first, second in product(pivot.pivot_odds_ratios(), repeat=2):
        (k, r1, s1, inner1, row1, column1, corner1), (m, r2, s2, inner2, row2, column2, corner2) = first, second
        A4 = (
            (s2 - 1) * total(inner1, column2)
            + (r2 - 1) * total(inner1, row2)
            + (r1 - 1) * (s1 - 1) * (s2 - 1) * total(corner1, column2)
            + (r1 - 1) * (r2 - 1) * (s1 - 1) * total(corner1, row2)
        )
        B4 = (
            (s1 - 1) * total(column1, inner2)
            + (s1 - 1) * (s2 - 1) * (r2 - 1) * total(column1, corner2)
            + (r1 - 1) * total(row1, inner2)
            + (r1 - 1) * (r2 - 1) * (s2 - 1) * total(row1, corner2)
        )
        C4 = (
            total(inner1, inner2)
            + (r2 - 1) * (s2 - 1) * total(inner1, corner2)
            + (r1 - 1) * (s1 - 1) * total(corner1, inner2)
            + (r1 - 1) * (r2 - 1) * (s1 - 1) * (s2 - 1) * total(corner1, corner2)
        )
        D4 = (
            (s1 - 1) * (s2 - 1) * total(column1, column2)
            + (s1 - 1) * (r2 - 1) * total(column1, row2)
            + (r1 - 1) * (s2 - 1) * total(row1, column2)
            + (r1 - 1) * (r2 - 1) * total(row1, row2)
        )
        K = 1 / (2 * sqrt(r1 * r2 * s1 * s2 * (r1 - 1) * (r2 - 1) * (s1 - 1) * (s2 - 1)))
        close(pivot.covariance[k, m], K * (A4 + B4 - C4 - D4))


def test_theorem_2_9(pivot):
    for k, last, earlier, count, width in pivot.pivot_balances():
        K = 1 / (width * (count + 1))
        lowered = K / 2 * count * pivot.sum(last, last) + K / (2 * count) * pivot.sum(earlier, earlier)
        pivot.check_variance(k, K * pivot.sum(last, earlier), lowered)


def test_theorem_2_10(pivot):
    total = pivot.sum
    for (k, last1, earlier1, n1, width1), (m, last2, earlier2, n2, width2) in combinations(pivot.pivot_balances(), 2):
        K = sqrt(n1 * n2 / (width1 * width2 * (n1 + 1) * (n2 + 1))) / 2
        raised = total(last1, earlier2) / n2 + total(earlier1, last2) / n1
        close(pivot.covariance[k, m], K * (raised - total(last1, last2) - total(earlier1, earlier2) / (n1 * n2)))


def test_theorem_2_11(pivot):
    total = pivot.sum
    for odds_ratio, (m, last, earlier, count, width) in product(pivot.pivot_odds_ratios(), pivot.pivot_balances()):
        k, r, s, inner, row, column, corner = odds_ratio
        A5 = (total(inner, earlier) + (r - 1) * (s - 1) * total(corner, earlier)) / (width * count)
        A5 += ((s - 1) * total(column, last) + (r - 1) * total(row, last)) / width
        B5 = (total(inner, last) + (r - 1) * (s - 1) * total(corner, last)) / width
        B5 += ((s - 1) * total(column, earlier) + (r - 1) * total(row, earlier)) / (width * count)
        K = sqrt(width * count / (count + 1)) / (2 * sqrt(r * s * (r - 1) * (s - 1)))
        close(pivot.covariance[k, m], K * (A5 - B5))


def two_by_two(**options):
    """The covariances, and the variances of the logratios along the top, bottom, left, right and two diagonals."""
    case = Case((2, 2), **options)
    pairs = [(11, 12), (21, 22), (11, 21), (12, 22), (11, 22), (12, 21)]
    return case.covariance, [case.variances[divmod(p, 10), divmod(q, 10)] for p, q in pairs]


def test_equations_134_to_139():
    ours, (top, bottom, left, right, main, minor) = two_by_two(row_partition=(0, 1), column_partition=(0, 1))
    expected = [
        [left + right + main + minor - top - bottom, main - minor, left - right],
        [main - minor, top + bottom + main + minor - left - right, top - bottom],
        [left - right, top - bottom, top + bottom + left + right - main - minor],
    ]
    close(ours, np.array(expected) / 4)


def test_equations_142_to_147():
    ours, (top, bottom, left, right, main, minor) = two_by_two(diagonal=True)
    close(np.diag(ours), [minor / 2, main / 2, (top + left + right + bottom - main - minor) / 4])
    printed_145, printed_146 = top + left - right - bottom, left + bottom - top - right
    close(ours[2, :2], np.array([printed_146, printed_145]) / (4 * sqrt(2)))  # the thesis swaps the two
    close(ours[0, 1], (left + right - top - bottom) / 4)
