# SPDX-License-Identifier: GPL-2.0
"""Displays as devices on an I2C bus."""

from .display import Display


class I2cBus:
    """Addresses have 7 bits. Displays may be added to the list and removed while it runs."""

    def __init__(self, *displays: Display) -> None:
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
