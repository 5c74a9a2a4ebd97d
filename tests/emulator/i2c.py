# SPDX-License-Identifier: GPL-2.0
"""A display's I2C port: its address, its NAKs, and the pauses that it needs."""

import math
from typing import Callable

from .clock import Clock
from .faults import Faults
from .journal import Journal
from .options import Options
from .receiver import Receiver
from .state import State
from .transmitter import Transmitter

BYTE_GAP = 625e-6
TRANSFER_GAP = 375e-6
READ_GAP = 3e-3


class I2cSlave:
    """One display's side of the bus.

    A transfer is timed when it is handled: after the host asked for it, and before the host
    learns its result. So a measured gap is never shorter than the pause that the host made.
    """

    def __init__(self, options: Options, state: State, clock: Clock, journal: Journal,
                 faults: Faults, receiver: Receiver, transmitter: Transmitter,
                 poll_key: Callable[[], int] | None) -> None:
        """poll_key is for old firmware, where a read gives a key and never a reply."""
        self._poll_key = poll_key
        self._options, self._state, self._clock, self._journal = options, state, clock, journal
        self._faults, self._receiver, self._transmitter = faults, receiver, transmitter
        self.transfers = self.reads = self.naks = 0
        self._last: dict[str, float] = {}
        self._lost_one = False

    def answers(self, address: int) -> bool:
        return (self._state.powered and not self._faults.absent
                and address == self._state.settings.i2c_address != 0)

    def _pace(self, what: str, gap: float) -> None:
        now = self._clock.now()
        waited = now - self._last.get(what, -math.inf)
        self._last[what] = now
        if waited < gap - 1e-9:
            self._journal.violate(
                "i2c-gap", f"{waited * 1e6:.0f} us between {what}, not {gap * 1e6:.0f}")

    def _begin(self) -> None:
        self.transfers += 1
        self._pace("transfers", TRANSFER_GAP)
        if self._poll_key and not self._options.old_i2c_needs_polling:
            self._state.keys_held_for_i2c = True

    def write(self, data: bytes) -> str:
        self._begin()
        if len(data) > 1:
            self._journal.violate("i2c-gap", f"{len(data)} bytes in one transfer, without pauses")
        elif data and self._options.i2c_byte_gap_spans_transfers:
            self._pace("data bytes", BYTE_GAP)
        for byte in data:
            taken, result = self._faults.next_nak() or self._room()
            if taken:
                self._receiver.put(byte, self._clock.now(), self._clock.now(), by_i2c=True)
            if result != "ack":
                self.naks += 1
                return result
        return "ack"

    def _room(self) -> tuple[bool, str]:
        receiver, options = self._receiver, self._options
        saving = options.nak_while_saving and self._clock.now() < receiver.saving_until
        if len(receiver.queue) < receiver.size and not saving and not self._lost_one:
            return True, "ack"
        self._lost_one = options.old_nak and not self._lost_one
        return False, "ack" if self._lost_one else "nak"

    def read(self, count: int) -> bytes:
        self._begin()
        self.reads += 1
        self._pace("reads", READ_GAP)
        return bytes(self._read_byte() for _ in range(count))

    def _read_byte(self) -> int:
        if self._poll_key and (key := self._poll_key()):
            self._transmitter.deliver(key, is_key=True, serial=False)
        return self._transmitter.read_i2c()
