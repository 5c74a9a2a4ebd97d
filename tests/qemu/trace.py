# SPDX-License-Identifier: GPL-2.0
"""Record events with a guest's kernel tracer."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from .guest import Guest

TRACING = "/sys/kernel/debug/tracing"
TRACE_LINE = re.compile(r"^ *(.+)-(\d+) +\[\d+\] +\S+ +([\d.]+): (\w+): (.*)$", re.MULTILINE)


class Event(NamedTuple):
    task: str
    pid: str
    time: float
    name: str
    text: str


@contextmanager
def traced(guest: Guest, *names: str) -> Iterator[list[Event]]:
    """Trace these kernel events. The list is filled at the end."""
    events: list[Event] = []
    guest.run(f"cd {TRACING}; echo > trace; echo {' '.join(names)} > set_event")
    try:
        yield events
    finally:
        guest.run(f"echo > {TRACING}/set_event")
    events += [Event(task, pid, float(when), name, text) for task, pid, when, name, text
               in TRACE_LINE.findall(guest.read(f"{TRACING}/trace"))]
