# SPDX-License-Identifier: GPL-2.0
"""From the firmware to the host: replies and keys, on the serial line or in the I2C buffer."""

import math
from collections import deque
from functools import partial
from typing import Callable, NamedTuple

from .faults import Faults
from .journal import Journal
from .options import Options
from .receiver import BITS_A_BYTE, SpeedTest, garble
from .records import Sent
from .state import State
from .timers import Timers

I2C_BUFFER_SIZE = 16


class Hook(NamedTuple):
    opcode: int | None
    at: int
    action: Callable[[], None]


class Transmitter:
    def __init__(self, options: Options, state: State, timers: Timers, journal: Journal,
                 faults: Faults) -> None:
        self._options, self._state, self._journal, self._faults = options, state, journal, faults
        self._timers, self._clock = timers, timers.clock
        self.sink: Callable[[bytes], None] | None = None
        self.speed_test: SpeedTest | None = None
        self.hooks: list[Hook] = []
        self.i2c_buffer: deque[tuple[int, bool]] = deque()
        self.power_off()

    def power_off(self) -> None:
        self.i2c_buffer.clear()
        self.in_flight = 0
        self._free = -math.inf

    def key(self, code: int) -> None:
        self.send(bytes([code]), is_key=True)

    def reply(self, opcode: int, data: bytes, delay: float = 0.0, packet: int = 0,
              packet_time: float = 0.0) -> None:
        """Answer a command. A reply may come as packets of one size, packet_time apart."""
        fault = self._faults.next_reply(opcode)
        data = data[:fault.keep]
        delay += fault.delay + self._options.reply_delay
        hook = next((hook for hook in self.hooks
                     if hook.opcode in (None, opcode) and hook.at <= len(data)), None)
        for index in range(len(data) + 1):
            if hook and hook.at == index:
                self.hooks.remove(hook)
                hook.action()
            self.send(data[index:index + 1],
                      delay=delay + (index // packet * packet_time if packet else 0.0))

    def send(self, data: bytes, is_key: bool = False, delay: float = 0.0) -> None:
        serial = self._state.settings.serial_replies
        for byte in data:
            self._free = max(self._free, self._clock.now() + delay)
            if serial:
                self._free += BITS_A_BYTE / self._state.settings.baud
            self.in_flight += 1
            self._timers.at(self._free, partial(self._land, byte, is_key, serial))

    def _land(self, byte: int, is_key: bool, serial: bool) -> None:
        self.in_flight -= 1
        self.deliver(byte, is_key, serial)

    def deliver(self, byte: int, is_key: bool, serial: bool) -> None:
        if self._faults.tx_only or (serial and self._faults.absent):
            return
        damaged = self._faults.to_host.apply(byte)
        if damaged is None:
            return
        if serial:
            if self.speed_test and not self._state.native_usb \
                    and not self.speed_test(self._state.settings.baud):
                damaged = garble(damaged)
            self._journal.sent.append(Sent(self._clock.wall(), damaged, is_key))
            if self.sink:
                self.sink(bytes([damaged]))
        elif len(self.i2c_buffer) < I2C_BUFFER_SIZE:
            self.i2c_buffer.append((damaged, is_key))
        else:
            self._journal.violate("reply-overflow",
                                  f"byte {damaged:02X} did not fit the reply buffer")

    def read_i2c(self) -> int:
        if not self.i2c_buffer:
            return 0
        self._journal.sent.append(Sent(self._clock.wall(), *self.i2c_buffer.popleft()))
        return self._journal.sent[-1].byte
