"""How often permanova rejects when nothing differs, how well outliers are found, and how well holes are filled."""

import warnings
from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import Any

import numpy as np
import pandas as pd
from harness import Row, rate_row
from planted import planted_study, real_counts

import coda_nb as cn

Study = dict[str, Any]  # the arguments of permanova


def noise(rng: np.random.Generator, n: int, n_parts: int = 12) -> np.ndarray:
    """Logarithms with unequal variances and two shared factors."""
    own = rng.normal(size=(n, n_parts)) * rng.lognormal(sigma=0.4, size=n_parts)
    return own + 0.5 * rng.normal(size=(n, 2)) @ rng.normal(size=(2, n_parts))


def classes(rng: np.random.Generator, sizes: tuple[int, ...] = (20, 20), spread: float = 1) -> Study:
    """Classes with one centre, the first `spread` times as wide as the others."""
    y = np.repeat(list("abc")[: len(sizes)], sizes)
    return {"X": np.exp(noise(rng, len(y)) * np.where(y == "a", spread, 1)[:, None]), "y": y}


def number(rng: np.random.Generator) -> Study:
    return {"X": np.exp(noise(rng, 40)), "y": rng.exponential(size=40)}


def confounded(rng: np.random.Generator) -> Study:
    """Age moves the parts, and the cases are older."""
    y = np.arange(50) % 2
    age = rng.normal(1.5 * y)
    return {"X": np.exp(noise(rng, 50) + np.outer(age, rng.normal(size=12))), "y": y, "covariates": pd.Series(age)}


def repeated(rng: np.random.Generator, within: bool = False) -> Study:
    """24 subjects with 2 to 6 visits each. The class is the subject's or, if `within`, the visit's."""
    subject = np.repeat(np.arange(24), rng.integers(2, 7, 24))
    y = (np.arange(len(subject)) if within else subject) % 2
    return {"X": np.exp(noise(rng, 24)[subject] + 0.5 * noise(rng, len(y))), "y": y, "groups": subject}


@cache
def _filled(table: str) -> pd.DataFrame:
    if table == "GEMAS":
        return cn.datasets.fetch_gemas().parts
    if table == "IBD":
        parts = cn.PrevalenceFilter(150).fit_transform(cn.datasets.fetch_ibd().parts)
        return cn.replace_zeros(parts[parts.any(axis=1)], method="multiplicative")
    return cn.replace_zeros(real_counts(table))


def real(rng: np.random.Generator, table: str) -> Study:
    """60 real samples, a third of them called cases."""
    return {"X": _filled(table).sample(60, random_state=rng), "y": np.arange(60) < 20}


def real_confounded(rng: np.random.Generator) -> Study:
    """Made-up cases that are commoner among the men who have sex with men, whose microbiome differs."""
    msm = cn.datasets.fetch_hiv().metadata["MSM"]
    return {"X": _filled("HIV"), "y": rng.random(len(msm)) < np.where(msm == "MSM", 0.8, 0.2), "covariates": msm}


def real_repeated(rng: np.random.Generator) -> Study:
    """All visits of 30 real people, a third of them called cases."""
    subject = cn.datasets.fetch_ibd().metadata["participant_id"][_filled("IBD").index]
    chosen = rng.choice(subject.unique().tolist(), 30, replace=False)
    subject = subject[subject.isin(chosen)]
    return {"X": _filled("IBD").loc[subject.index], "y": subject.isin(chosen[:10]), "groups": subject}


def shallow_cases(rng: np.random.Generator, table: str, zeros: str) -> Study:
    """Real counts in which nothing differs, but that the cases were read 8 times less deeply."""
    study = planted_study(table, "nothing, cases read 8 times less deeply", int(rng.integers(2**31)))
    counts = cn.PrevalenceFilter(2).fit_transform(study.parts)
    return {"X": cn.replace_zeros(counts, method=zeros), "y": study.metadata["outcome"]}


SIMULATED = {
    "two classes": classes,
    "classes of 6, 14 and 30": partial(classes, sizes=(6, 14, 30)),
    "a skewed number": number,
    "a confounder that is given": confounded,
    "repeated samples": repeated,
    "classes that change within subjects": partial(repeated, within=True),
}
COUNTS = ("colorectal controls", "HIV", "Crohn's")
REAL = {
    **{f"{table}, random classes": partial(real, table=table) for table in (*COUNTS, "GEMAS")},
    "HIV, with its confounder given": real_confounded,
    "IBD, with all visits of each person": real_repeated,
}


def rejection_rates(make: Callable[[np.random.Generator], Study], count: int) -> pd.Series:
    """The shares of `count` studies that each test rejects at 5 %, and that are rejected without a warning."""
    rejected = []
    for seed in range(count):
        study = make(np.random.default_rng([13, seed]))
        with warnings.catch_warnings(record=True, action="always") as caught:
            result = cn.permanova(**study, n_permutations=99, random_state=seed, n_jobs=1, progress=False)
        p = np.array([result.pvalue, result.robust_pvalue, result.dispersion_pvalue, 1 if caught else result.pvalue])
        rejected.append(p <= 0.05)
    return pd.Series(np.mean(rejected, axis=0), ["plain", "robust", "dispersion", "unwarned"])


def flagged(count: int, n: int, n_parts: int, share: float = 0.1) -> tuple[float, float]:
    """The shares of odd and of other samples that are flagged, when the odd are 300-fold up in two parts."""
    odd, flags = np.arange(n) < share * n, []
    for seed in range(count):
        logs = np.random.default_rng([n, n_parts, seed]).normal(size=(n, n_parts))
        logs[odd, :2] += np.log(300)
        flags.append(cn.find_outliers(np.exp(logs))["outlier"].to_numpy())
    by_sample = np.mean(flags, axis=0)
    return float(by_sample[odd].mean()) if share else np.nan, float(by_sample[~odd].mean())


def imputation_gain(X: pd.DataFrame, seed: int) -> float:
    """How far the error of the logarithms of 5 % hidden cells lies below that of each part's geometric mean."""
    hidden = np.random.default_rng(seed).random(X.shape) < 0.05
    holed, logs = X.mask(hidden), np.log(X)
    guesses = np.log(cn.impute_missing(holed, progress=False)), np.log(holed).mean()
    ours, plain = (np.sqrt(np.mean((logs - guess).to_numpy()[hidden] ** 2)) for guess in guesses)
    return float(1 - ours / plain)


def _shown(work: str, rate: float) -> Row:
    return Row(work, "", "", f"{rate:.1%}", "", None)


def rows() -> Iterator[Row]:
    for name, make in (SIMULATED | REAL).items():
        rates = rejection_rates(make, 1000)
        yield rate_row(f"permanova rejects in 1000 null studies: {name}", rates["plain"], 0.03, 0.07)
        yield _shown("Its test of equal dispersion, in the same studies", rates["dispersion"])
    rates = rejection_rates(partial(classes, sizes=(12, 48), spread=2), 1000)
    yield _shown("permanova rejects in 1000 studies with one centre, the smaller class twice as wide", rates["plain"])
    yield _shown("Its robust p-value, in the same studies", rates["robust"])
    for table in COUNTS:
        work = f"permanova rejects in 1000 null studies: {table}, cases read 8 times less deeply, zeros by thin"
        rates = rejection_rates(partial(shallow_cases, table=table, zeros="thin"), 1000)
        yield rate_row(work, rates["plain"], 0.03, 0.07)
        yield _shown("Its test of equal dispersion, in the same studies", rates["dispersion"])
        rates = rejection_rates(partial(shallow_cases, table=table, zeros="gbm"), 100)
        yield _shown("permanova with zeros by gbm, in 100 such studies", rates["plain"])
        yield rate_row("Rejected there without the warning about depth", rates["unwarned"], 0, 0.07)

    found, others = flagged(100, 300, 8)
    yield rate_row("Outliers flagged, with 10 % of 300 samples 300-fold up in two of 8 parts", found, 0.9)
    yield rate_row("Other samples flagged there", others, 0, 0.05)
    for n, n_parts in ((15, 5), (50, 8), (50, 45), (300, 8), (100, 100), (40, 500)):
        work = f"Ordinary samples flagged at alpha = 2.5 %, in 100 tables of {n} × {n_parts}"
        yield rate_row(work, flagged(100, n, n_parts, 0)[1], 0, 0.05)

    gain = np.mean([imputation_gain(cn.datasets.fetch_gemas().parts, seed) for seed in range(10)])
    yield rate_row("Imputation's error below the geometric mean's, with 5 % of GEMAS hidden", float(gain), 0.4)
