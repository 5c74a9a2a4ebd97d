# SPDX-License-Identifier: GPL-2.0
"""Recognise the reports with which a kernel says that it has a bug."""

import re
from collections.abc import Iterable

REPORT = re.compile(
    r"\b(WARNING|BUG|Oops|UBSAN|ODEBUG|INFO):|kernel BUG|Call [Tt]race:|Kernel panic|cut here"
    r"|general protection fault|Unable to handle kernel|ACPI (BIOS )?Error"
    r"|kmemleak: (?!Kernel memory leak detector init|Automatic memory scanning)"
    r"|turning off the locking correctness validator")


def reports(lines: Iterable[str]) -> list[str]:
    """The lines that belong to a warning, an oops or a checker's report."""
    found, injected = [], False
    for line in lines:
        # An injected fault announces itself with a stack trace.
        if "FAULT_INJECTION" in line:
            injected = True
        elif injected and "Call Trace:" in line:
            injected = False
        elif REPORT.search(line):
            found.append(line)
    return found
