# SPDX-License-Identifier: GPL-2.0
"""Keeps Debian's backports, which change with no change here, out of the tests that CI runs."""

import pytest
from qemu import backports


@pytest.fixture(autouse=True)
def newest_only_where_marked(request, monkeypatch):
    """Of the slow tests of kernels, any may use it."""
    marks = {mark.name for mark in request.node.iter_markers()}
    if "newest" not in marks and (request.path.name != "test_kernels.py" or "quick" in marks):
        monkeypatch.setattr(backports, "_resolve", lambda *_: pytest.fail(
            f"CI would depend on {backports.SUITE}: mark this test 'newest'"))
