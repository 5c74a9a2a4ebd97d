# SPDX-License-Identifier: GPL-2.0
"""Displays as devices on an I2C bus."""

import math
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .display import Display

BYTE_GAP = 625e-6
TRANSFER_GAP = 375e-6
READ_GAP = 3e-3


class I2cSlave:
    """One display's side of the bus.

    A transfer is timed when it is handled: after the host asked for it, and before the host
    learns its result. So a measured gap is never shorter than the pause that the host made.
    """

    def __init__(self, display: "Display") -> None:
        self._display = display
        self.transfers = self.reads = self.naks = 0
        self._last: dict[str, float] = {}
        self._lost_one = False

    def answers(self, address: int) -> bool:
        display = self._display
        return (display.powered and not display.faults.absent
                and address == display.settings.i2c_address != 0)

    def _pace(self, what: str, gap: float) -> None:
        now = self._display.clock.now()
        waited = now - self._last.get(what, -math.inf)
        self._last[what] = now
        if waited < gap - 1e-9:
            self._display.violate(
                "i2c-gap", f"{waited * 1e6:.0f} us between {what}, not {gap * 1e6:.0f}")

    def write(self, data: bytes) -> str:
        display = self._display
        self.transfers += 1
        self._pace("transfers", TRANSFER_GAP)
        if len(data) > 1:
            display.violate("i2c-gap", f"{len(data)} bytes in one transfer, without pauses")
        elif data and display.options.i2c_byte_gap_spans_transfers:
            self._pace("data bytes", BYTE_GAP)
        for byte in data:
            taken, result = display.faults.next_nak() or self._room()
            if taken:
                display.receiver.put(byte, display.clock.now(), display.clock.now(), by_i2c=True)
            if result != "ack":
                self.naks += 1
                return result
        return "ack"

    def _room(self) -> tuple[bool, str]:
        receiver, options = self._display.receiver, self._display.options
        saving = options.nak_while_saving and self._display.clock.now() < receiver.saving_until
        if len(receiver.queue) < receiver.size and not saving and not self._lost_one:
            return True, "ack"
        self._lost_one = options.old_nak and not self._lost_one
        return False, "ack" if self._lost_one else "nak"

    def read(self, count: int) -> bytes:
        self.transfers += 1
        self.reads += 1
        self._pace("transfers", TRANSFER_GAP)
        self._pace("reads", READ_GAP)
        return bytes(self._display.transmitter.read_i2c() for _ in range(count))


class I2cBus:
    """Addresses have 7 bits. Displays may be added to the list and removed while it runs."""

    def __init__(self, *displays: "Display") -> None:
        self.displays = list(displays)

    def write(self, address: int, data: bytes) -> str:
        """Returns "ack", "nak", or "error" for a transfer that failed in another way."""
        results = set()
        for display in list(self.displays):
            with display.changing():
                if display.i2c.answers(address):
                    results.add(display.i2c.write(data))
        return next((result for result in ("error", "ack") if result in results), "nak")

    def read(self, address: int, count: int) -> bytes | None:
        """Returns None if no display has the address."""
        for display in list(self.displays):
            with display.changing():
                if display.i2c.answers(address):
                    return display.i2c.read(count)
        return None
