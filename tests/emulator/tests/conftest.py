# SPDX-License-Identifier: GPL-2.0
import os
import subprocess

import pytest

from emulator import Display, PtyPort


@pytest.fixture
def served():
    """Returns a function that gives a display on the real clock, its port, and an open file."""
    opened = []

    def serve(model="lk204-7t-1u", **options):
        display = Display(model, **options)
        port = PtyPort(display)
        opened.append((port, open(os.open(port.path, os.O_RDWR | os.O_NOCTTY), "r+b", 0)))
        return display, *opened[-1]

    yield serve
    for port, line in opened:
        line.close()
        port.close()


@pytest.fixture
def start():
    """Returns a function that starts a program, which ends with the test."""
    processes = []

    def popen(*command, **options):
        processes.append(subprocess.Popen(command, **options))
        return processes[-1]

    yield popen
    for process in processes:
        process.terminate()     # lets lcd4linux remove its lock file
        try:
            process.communicate(timeout=10)
        finally:
            process.kill()
