# SPDX-License-Identifier: GPL-2.0
"""The records that a display's parts write and its tests read."""

from typing import Callable

from .records import Beep, Entry, Sent, Violation


class Journal:
    """Display offers these same objects, so they are emptied in place and never replaced."""

    def __init__(self, now: Callable[[], float]) -> None:
        self._now = now
        self.violations: list[Violation] = []
        self.log: list[Entry] = []
        self.seen: set[int] = set()
        self.received = bytearray()
        self.sent: list[Sent] = []
        self.beeps: list[Beep] = []

    def violate(self, kind: str, message: str) -> None:
        self.violations.append(Violation(self._now(), kind, message))

    def beep(self, seconds: float) -> None:
        self.beeps.append(Beep(self._now(), seconds))
