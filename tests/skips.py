"""A pytest plugin, for tests and notebooks alike.

Whatever needs a public data set that can be neither found nor downloaded is skipped, with the reason.
With CODA_NB_NO_SKIPS set, as in CI, every skip is a failure.
"""

import os
import re

import pytest

UNAVAILABLE = re.compile(r"DataUnavailableError: (.*)")
COLOUR = re.compile(r"\x1b\[[0-9;]*m")


def forbid_skip(report):
    if report.skipped and not hasattr(report, "wasxfail") and os.environ.get("CODA_NB_NO_SKIPS"):
        report.outcome = "failed"
        report.longrepr = f"Skipped, which CODA_NB_NO_SKIPS forbids: {report.longrepr[2]}"
    return report


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    if report.failed and (found := UNAVAILABLE.search(COLOUR.sub("", report.longreprtext))):
        report.outcome = "skipped"
        report.longrepr = (str(item.path), 0, found[1])
    return forbid_skip(report)


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return forbid_skip((yield))
