# SPDX-License-Identifier: GPL-2.0
"""The legacy manuals' flow control, which tells the host how full the input buffer is."""

from .receiver import BITS_A_BYTE, Receiver
from .state import State
from .timers import Timers
from .transmitter import Transmitter

ALMOST_FULL, ALMOST_EMPTY = b"\xfe", b"\xff"


class FlowControl:
    def __init__(self, receiver: Receiver, transmitter: Transmitter, state: State,
                 timers: Timers) -> None:
        self._receiver, self._transmitter = receiver, transmitter
        self._state, self._timers = state, timers
        self.reset()

    def reset(self) -> None:
        self._marks: tuple[int, int] | None = None
        self._full = self._looking = False

    def start(self, room: int, left: int) -> None:
        """Send FE when only `room` bytes are free, and then FF when only `left` bytes wait."""
        self._marks = self._receiver.size - room, left
        self._receiver.on_put = self._look_soon
        self._look_soon()

    def stop(self) -> None:
        self._marks, self._full = None, False

    def _look_soon(self) -> None:
        if self._marks and not self._looking:
            self._looking = True
            self._timers.later(BITS_A_BYTE / self._state.settings.baud, self._look)

    def _look(self) -> None:
        self._looking = False
        if not self._marks:
            return
        high, low = self._marks
        waiting = self._receiver.waiting()
        full = waiting > low and (self._full or waiting >= high)
        if full != self._full:
            self._full = full
            self._transmitter.send(ALMOST_FULL if full else ALMOST_EMPTY)
        if self._receiver.queue:
            self._look_soon()
