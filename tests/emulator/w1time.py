# SPDX-License-Identifier: GPL-2.0
"""Time inside a 1-Wire transaction, whose slots the emulator runs all at once.

What a device starts is timed on the receiver's early timeline, and what the host does next on the
late one. So a device is found busy only if the host has certainly not waited long enough.
"""

from .clock import Action
from .timers import Timers


class BusTime:
    def __init__(self, timers: Timers, slot_time: float) -> None:
        self._timers, self._slot_time = timers, slot_time
        self._early = self._late = 0.0
        self._waiting: list[tuple[float, Action]] = []

    def begin(self, early: float) -> None:
        """A transaction begins now, or at best began at `early`."""
        self._early, self._late = early, self._timers.clock.now()
        self._run_until(self._late)

    def spend(self, slots: int) -> None:
        self._early += slots * self._slot_time
        self._late += slots * self._slot_time
        self._run_until(self._late)

    def after(self, seconds: float, action: Action) -> None:
        when = self._early + seconds
        self._waiting.append((when, action))
        self._timers.at(when, lambda: self._run_until(when))

    def _run_until(self, time: float) -> None:
        for entry in [entry for entry in self._waiting if entry[0] <= time]:
            self._waiting.remove(entry)
            entry[1]()
