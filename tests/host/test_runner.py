# SPDX-License-Identifier: GPL-2.0
"""make test-host must fail for each way in which a case of failing.c goes wrong."""

import os
import re
import subprocess
from pathlib import Path

import pytest

HERE = Path(__file__).resolve().parent


def run(suite):
    return subprocess.run(
        ["make", "-s", "-C", HERE.parents[1], "test-host", "NO_INSTALL=1", f"SUITE={suite}",
         "SUITE_OBJECTS=../tests/host/failing.o"], env={**os.environ, "MAKEFLAGS": ""},
        stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, timeout=600)


def test_expectations_that_hold_pass():
    done = run("fail*.*_hold")
    assert done.returncode == 0, done.stdout
    assert "1 cases passed and 0 failed" in done.stdout


def test_each_failed_expectation_gives_its_place_and_values():
    lines = (HERE / "failing.c").read_text().splitlines()
    start = lines.index("static void expectations_that_fail(struct kunit *test)")
    done = run("failing.expectations_that_fail")
    assert done.returncode != 0
    reported = re.findall(r"^tests/host/failing\.c:(\d+): ", done.stdout, re.MULTILINE)
    assert [int(line) for line in reported] == list(range(start + 3, lines.index("}", start) + 1))
    for values in ("6 * 7 == -1\n\tleft 42, right -1", 'left "ab", right "abc"',
                   "left [61 00 62], right [61 00 63]", r"5% fe 58, 7 a\x0a y."):
        assert values in done.stdout


def test_an_assertion_ends_its_case():
    done = run("failing.assertion")
    assert done.returncode != 0
    assert "the first" in done.stdout and "the second" not in done.stdout


@pytest.mark.parametrize("suite, report", [
    ("failing.overrun", "AddressSanitizer: heap-buffer-overflow"),
    ("failing.overflow", "signed integer overflow"),
    ("failing.signalled", "Aborted\nFAILED failing.signalled"),
    ("failing.parameters", "FAILED failing.parameters: two\n\n2 cases passed and 1 failed"),
    ("refusing.*_hold", "left -12"),
    ("failing", "3 cases passed and 6 failed"),
    ("fail", "No case matches"),
    ("failing.nothing", "No case matches")])
def test_the_target_fails(suite, report):
    done = run(suite)
    assert done.returncode != 0 and report in done.stdout, done.stdout
