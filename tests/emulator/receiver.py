# SPDX-License-Identifier: GPL-2.0
"""From the host to the firmware: the wire's time, the input buffer, and busy time.

A byte is known to have been sent only between two moments, which lie far apart if the emulator
was stalled. So there are two timelines. On the late one each byte was sent at the last moment:
commands take effect on it. On the early one each byte was sent as soon as there was room for it,
which is the best case for all that follow. A byte is faulted only if its latest arrival is too
soon even for the early timeline, so a violation is certain.
"""

import math
from collections import deque
from typing import Callable, NamedTuple

from .faults import ByteFaults
from .journal import Journal
from .options import Options
from .state import State
from .timers import Timers

BITS_A_BYTE = 10

SpeedTest = Callable[[float], bool]     # could the host's port have been set to this speed?


def same_speed(host: float, display: float) -> bool:
    return abs(host - display) <= 0.03 * host


def garble(byte: int) -> int:
    """What a UART makes of a byte at another speed. It is never FE, so noise is harmless."""
    return (byte * 7 + 0x98) & 0xFC | 0x80


class _Byte(NamedTuple):
    value: int
    earliest: float
    latest: float
    by_i2c: bool
    speed_test: SpeedTest | None


class Receiver:
    def __init__(self, size: int, options: Options, state: State, timers: Timers,
                 journal: Journal, faults: ByteFaults) -> None:
        self._options, self._state, self._journal, self._faults = options, state, journal, faults
        self._timers, self._clock = timers, timers.clock
        self.sink: Callable[[int], None] = lambda byte: None    # takes what leaves the buffer
        self.size = size
        self.queue: deque[_Byte] = deque()
        self.power_off()

    def power_off(self) -> None:
        self.queue.clear()
        self.on_put: Callable[[], None] = lambda: None
        self.by_i2c = False                     # the byte being handled
        self.arrived = self._early = -math.inf  # its arrival, late and early
        self._early_before = -math.inf          # the early arrival of the byte before it
        self.free = self._early_free = -math.inf    # when the firmware takes the next byte
        self.saving_until = self._early_saving_until = -math.inf
        self._deaf = ("", "", -math.inf)
        self._taken: deque[float] = deque(maxlen=self.size)     # on the early timeline

    def put(self, value: int, earliest: float, latest: float, by_i2c: bool,
            speed_test: SpeedTest | None = None) -> None:
        self._journal.received.append(value)
        damaged = self._faults.apply(value)
        if damaged is not None:
            self.queue.append(_Byte(damaged, earliest, latest, by_i2c, speed_test))
            if len(self.queue) == 1:
                self._plan()
            self.on_put()

    def waiting(self) -> int:
        """The bytes in the buffer. The queue also has those that are still on the wire."""
        arrival, now = self.arrived, self._clock.now()
        for count, byte in enumerate(self.queue):
            arrival = max(byte.latest, arrival) + self._byte_time(byte)
            if arrival > now or count == self.size:
                return count
        return len(self.queue)

    @property
    def taken_early(self) -> float:
        """When the byte being handled left the buffer, on the early timeline."""
        return self._taken[-1]

    def busy(self, seconds: float) -> None:
        """The command being handled keeps the firmware from the buffer for this long."""
        self.free += seconds
        self._early_free += seconds

    def save(self, seconds: float) -> None:
        if self.arrived < self._early_saving_until:
            early = (self._early_saving_until - self.arrived) * 1000
            self._journal.violate("eeprom", f"a save came {early:.1f} ms before the last was done")
        self.busy(seconds)
        self.saving_until = self._clock.now() + seconds
        self._early_saving_until = self._taken[-1] + seconds

    def keeps_pace(self, seconds: float) -> bool:
        """Can the byte being handled have come this long after the one before?"""
        due = self._early_before + seconds
        if self.arrived < due - 1e-9:
            return False
        self._early = max(self._early, due)     # so bytes read together share one doubt
        return True

    def deafen(self, seconds: float, kind: str, why: str) -> None:
        self._deaf = (kind, why, self._early + seconds)

    def start_busy(self, seconds: float) -> None:
        """After a boot, bytes stay in the buffer for this long."""
        self.free = self._early_free = self._clock.now() + seconds

    def start_deaf(self, seconds: float) -> None:
        """After a boot, bytes are lost for this long."""
        self._deaf = ("reset", "while the board was starting", self._clock.now() + seconds)

    def _by_uart(self, byte: _Byte) -> bool:
        return not (byte.by_i2c or self._state.native_usb)

    def _byte_time(self, byte: _Byte) -> float:
        return BITS_A_BYTE / self._state.settings.baud if self._by_uart(byte) else 0.0

    def _plan(self) -> None:
        byte = self.queue[0]
        arrival = max(byte.latest, self.arrived) + self._byte_time(byte)
        self._timers.at(max(arrival, self.free), self._take)

    def _take(self) -> None:
        byte = self.queue.popleft()
        self.by_i2c = byte.by_i2c
        self.arrived = max(byte.latest, self.arrived) + self._byte_time(byte)
        self._early_before = self._early
        self._early = max(byte.earliest, self._early) + self._byte_time(byte)
        try:
            self._handle(byte)
        finally:
            if self.queue:
                self._plan()

    def _handle(self, byte: _Byte) -> None:
        kind, why, until = self._deaf
        if self.arrived < until:
            self._journal.violate(kind, f"byte {byte.value:02X} came {why}")
            return
        if len(self._taken) == self.size and self._by_uart(byte):
            if self.arrived < self._taken[0]:
                self._journal.violate("overflow",
                                      f"byte {byte.value:02X} found {self.size} waiting")
                return
            self._early = max(self._early, self._taken[0])
        self._taken.append(max(self._early, self._early_free))
        self._early_free = self._taken[-1] + 1 / self._options.drain_rate
        self.free = self._clock.now() + 1 / self._options.drain_rate
        value = byte.value
        if self._by_uart(byte) and byte.speed_test \
                and not byte.speed_test(self._state.settings.baud):
            self._journal.violate("speed", f"byte {value:02X} was not sent at "
                                           f"{self._state.settings.baud:.0f} baud")
            value = garble(value)
        self.sink(value)
