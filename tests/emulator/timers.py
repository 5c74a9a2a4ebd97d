# SPDX-License-Identifier: GPL-2.0
"""One display's timers, and the signal that something about it has changed."""

import threading
from contextlib import contextmanager
from typing import Iterator

from .clock import Action, Clock


class Timers:
    """The clock is shared with other displays, so what ends with this one's power is here."""

    def __init__(self, clock: Clock) -> None:
        self.clock = clock
        self.changed = threading.Condition(clock.lock)
        self.revision = 0
        self._epoch = 0

    @contextmanager
    def changing(self) -> Iterator[None]:
        """Hold the lock for a change from outside, and wake whoever waits."""
        with self.clock.lock:
            self.clock.catch_up()
            yield
            self._notify()

    def _notify(self) -> None:
        self.revision += 1
        self.changed.notify_all()

    def at(self, when: float, action: Action) -> None:
        epoch = self._epoch

        def run() -> None:
            if epoch == self._epoch:
                action()
                self._notify()

        self.clock.call_at(when, run)

    def later(self, seconds: float, action: Action) -> None:
        self.at(self.clock.now() + seconds, action)

    def cancel_all(self) -> None:
        self._epoch += 1
