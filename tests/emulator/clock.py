# SPDX-License-Identifier: GPL-2.0
"""Time for the emulator: one thread that runs timers and serves files, or a fake for tests."""

import heapq
import itertools
import os
import select
import threading
import time
import traceback
from typing import Callable

Action = Callable[[], None]


class Clock:
    """Timers that run in order, each with now() at the time that it asked for.

    The lock guards the clock and everything that runs on it.
    """

    def __init__(self) -> None:
        self.lock = threading.RLock()
        self.errors: list[str] = []
        self._timers: list[tuple[float, int, Action]] = []
        self._order = itertools.count()
        self._running: float | None = None

    def wall(self) -> float:
        """The present, also inside a timer that runs late."""
        raise NotImplementedError

    def now(self) -> float:
        with self.lock:
            return self.wall() if self._running is None else self._running

    def call_at(self, when: float, action: Action) -> None:
        with self.lock:
            heapq.heappush(self._timers, (when, next(self._order), action))

    def catch_up(self) -> None:
        """Run the timers that are due, so that what comes next happens after them."""
        with self.lock:
            if self._running is not None:
                return
            limit = self.wall()
            while self._timers and self._timers[0][0] <= limit:
                self._running, _, action = heapq.heappop(self._timers)
                try:
                    self._run(action)
                finally:
                    self._running = None

    def _run(self, action: Action) -> None:
        action()


class FakeClock(Clock):
    """Stands still until advance() is called."""

    def __init__(self) -> None:
        super().__init__()
        self._time = 0.0

    def wall(self) -> float:
        return self._time

    def advance(self, seconds: float) -> None:
        with self.lock:
            self._time += seconds
            self.catch_up()


class RealClock(Clock):
    """Follows time.monotonic(), with a thread that sleeps until a timer or a file is due."""

    def __init__(self) -> None:
        super().__init__()
        self._readers: dict[int, Action] = {}
        self._wakeup, self._waker = os.pipe()
        self._woken = False
        self._thread = threading.Thread(target=self._serve, name="emulator", daemon=True)
        self._thread.start()

    def wall(self) -> float:
        return time.monotonic()

    def call_at(self, when: float, action: Action) -> None:
        super().call_at(when, action)
        self._wake()

    def watch(self, fd: int, action: Action) -> None:
        """Call action whenever fd may be readable. It must not block."""
        with self.lock:
            self._readers[fd] = action
        self._wake()

    def unwatch(self, fd: int) -> None:
        with self.lock:
            self._readers.pop(fd, None)
        self._wake()

    def _wake(self) -> None:
        with self.lock:
            if not self._woken and threading.current_thread() is not self._thread:
                self._woken = True
                os.write(self._waker, b"!")

    def _run(self, action: Action) -> None:
        # The thread serves other displays too, so it goes on. Display.check() reports the error.
        try:
            action()
        except Exception:
            self.errors.append(traceback.format_exc())
            traceback.print_exc()

    def _serve(self) -> None:
        while True:
            files = select.poll()
            with self.lock:
                for fd in (self._wakeup, *self._readers):
                    files.register(fd, select.POLLIN)
                timeout = max(self._timers[0][0] - self.wall(), 0) * 1000 if self._timers else None
            ready = files.poll(timeout)
            with self.lock:
                self.catch_up()
                for fd, _ in ready:
                    if fd == self._wakeup:
                        os.read(fd, 1)
                        self._woken = False
                    elif fd in self._readers:
                        self._run(self._readers[fd])


_shared: list[RealClock] = []
_shared_lock = threading.Lock()


def shared_clock() -> RealClock:
    """The clock of every display that is not given one."""
    with _shared_lock:
        if not _shared:
            _shared.append(RealClock())
        return _shared[0]


def real(clock: Clock) -> RealClock:
    if not isinstance(clock, RealClock):
        raise ValueError("a display that is served on a file needs a real clock")
    return clock
