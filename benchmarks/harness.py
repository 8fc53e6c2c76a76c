"""Timing that is fair to both sides: warm, interleaved, in one process, after a check that they agree."""

import statistics
import time
import tracemalloc
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np


@dataclass(frozen=True)
class Row:
    """One line of the results."""

    work: str
    ours: str
    against: str
    result: str
    target: str
    met: bool | None  # None: there is no target, or the peer is not installed


@dataclass(frozen=True)
class Timing:
    """The seconds of each run, and the most bytes that one run allocated."""

    seconds: list[float]
    peak: int | None = None

    @property
    def median(self) -> float:
        return statistics.median(self.seconds)

    def __str__(self) -> str:
        scale, unit = (1, "s") if self.median >= 1 else (1000, "ms")
        times = (self.median, min(self.seconds), max(self.seconds))
        middle, low, high = (np.format_float_positional(scale * t, 3, fractional=False, trim="-") for t in times)
        memory = "" if (self.peak or 0) < 500_000 else f", {self.peak / 1e6:,.0f} MB"
        return f"{middle} {unit} ({low}–{high}){memory}"


def peak_bytes(call: Callable[[], Any]) -> int:
    """The most memory that a call holds at once, its input not counted."""
    tracemalloc.start()
    try:
        call()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def measure(*calls: Callable[[], Any], repeats: int = 5, warm: bool = True) -> list[Timing]:
    """Time the calls in turn, `repeats` times over, after a first run that warms them and a second for memory.

    Without `warm` those two runs are left out, for slow calls that the caller has warmed on a small input.
    """
    for call in calls if warm else ():
        call()
    timings = [Timing([], peak_bytes(call) if warm else None) for call in calls]
    for _ in range(repeats):
        for call, timing in zip(calls, timings, strict=True):
            time.sleep(0.15)  # BLAS threads spin for a while after a call, and would slow the next side
            start = time.perf_counter()
            call()
            timing.seconds.append(time.perf_counter() - start)
    return timings


def agree(ours: Any, theirs: Any, tolerance: float = 1e-9) -> None:
    """Stop unless both sides give the same answer."""
    np.testing.assert_allclose(np.asarray(ours), np.asarray(theirs), rtol=0, atol=tolerance)


def ratio_row(work: str, ours: Timing, peer: str, theirs: Timing, speedup: float) -> Row:
    """A row whose target is `speedup` times as fast as the peer; below 1, within `1 / speedup` times its time."""
    ratio = theirs.median / ours.median
    if speedup >= 1:
        result, target = f"{ratio:.1f} times as fast", f"{speedup:g} times as fast"
    else:
        result, target = f"{1 / ratio:.2f} times its time", f"within {1 / speedup:g} times"
    return Row(work, str(ours), f"{peer}: {theirs}", result, target, ratio >= speedup)


def race(
    work: str, ours: Callable[[], Any], peer: str, theirs: Callable[[], Any], speedup: float, repeats: int = 5
) -> Row:
    """Time our call and a peer's in turn. Check with `agree` first."""
    our_timing, their_timing = measure(ours, theirs, repeats=repeats)
    return ratio_row(work, our_timing, peer, their_timing, speedup)


def against_clock(work: str, ours: Callable[[], Any], seconds: float, repeats: int = 5) -> Row:
    """A row whose target is a time."""
    (timing,) = measure(ours, repeats=repeats)
    return Row(work, str(timing), "", "", f"under {seconds:g} s", timing.median < seconds)


def growth(timing: Timing, first: Timing) -> str:
    """A timing in multiples of the first of its series."""
    time, memory = timing.median / first.median, timing.peak / first.peak
    return f"{time:.1f} times the time and {memory:.1f} times the memory of the first size"


def rate_row(work: str, rate: float, low: float = 0, high: float = 1) -> Row:
    """A row for a simulated error rate or power that should lie between `low` and `high`."""
    target = f"at most {high:.1%}" if low == 0 else f"at least {low:.1%}" if high == 1 else f"{low:.1%} to {high:.1%}"
    return Row(work, "", "", f"{rate:.1%}", target, bool(low <= rate <= high))
