# SPDX-License-Identifier: GPL-2.0
"""Faults that a test orders in advance. Counts start at 0 with the next byte or reply."""

import threading
from collections import deque
from typing import NamedTuple

NAK_MODES = ("refused", "old", "taken")


class ReplyFault(NamedTuple):
    opcode: int | None
    delay: float
    keep: int | None


class Nak(NamedTuple):
    taken: bool
    result: str     # what the host is told: "ack", "nak" or "error"


class ByteFaults:
    """Damage to one direction of the link."""

    def __init__(self, lock: threading.RLock) -> None:
        self._lock = lock
        self._count = 0
        self.planned: dict[int, int | None] = {}

    def drop(self, at: int = 0, count: int = 1) -> None:
        with self._lock:
            self.planned.update({self._count + at + step: None for step in range(count)})

    def corrupt(self, at: int = 0, xor: int = 0xFF) -> None:
        if not 1 <= xor <= 0xFF:
            raise ValueError("xor must be 1 to 255")
        with self._lock:
            self.planned[self._count + at] = xor

    def apply(self, byte: int) -> int | None:
        xor = self.planned.pop(self._count, 0)
        self._count += 1
        return None if xor is None else byte ^ xor


class Faults:
    def __init__(self, lock: threading.RLock) -> None:
        self._lock = lock
        self.absent = False     # the cable is out: nothing passes, and I2C is not acknowledged
        self.tx_only = False    # nothing from the display reaches the host; I2C reads give 0
        self.to_display = ByteFaults(lock)
        self.to_host = ByteFaults(lock)
        self._replies: list[ReplyFault] = []
        self._naks: deque[Nak | None] = deque()

    @property
    def pending(self) -> int:
        """How many ordered faults have not happened yet."""
        with self._lock:
            return (len(self.to_display.planned) + len(self.to_host.planned) + len(self._replies)
                    + sum(nak is not None for nak in self._naks))

    def clear(self) -> None:
        with self._lock:
            self.absent = self.tx_only = False
            self.to_display.planned.clear()
            self.to_host.planned.clear()
            self._replies.clear()
            self._naks.clear()

    def late_reply(self, seconds: float, opcode: int | None = None, count: int = 1) -> None:
        """Delay the next replies, or the next to this opcode. Later bytes wait behind them."""
        with self._lock:
            self._replies += [ReplyFault(opcode, seconds, None)] * count

    def short_reply(self, keep: int, opcode: int | None = None, count: int = 1) -> None:
        with self._lock:
            self._replies += [ReplyFault(opcode, 0.0, keep)] * count

    def missing_reply(self, opcode: int | None = None, count: int = 1) -> None:
        self.short_reply(0, opcode, count)

    def nak(self, at: int = 0, count: int = 1, mode: str = "refused", error: bool = False) -> None:
        """Let `at` I2C bytes pass, after any burst already ordered, then fail `count` attempts.

        refused: they are not taken.
        old: one more byte is first acknowledged and lost, then as refused.
        taken: they are taken although they are reported as failed.
        With error, the adapter reports a failed transfer (EIO) instead of a NAK (ENXIO).
        """
        if mode not in NAK_MODES:
            raise ValueError(f"mode must be one of {', '.join(NAK_MODES)}")
        with self._lock:
            self._naks.extend([None] * at)
            if mode == "old":
                self._naks.append(Nak(False, "ack"))
            self._naks.extend([Nak(mode == "taken", "error" if error else "nak")] * count)

    def next_nak(self) -> Nak | None:
        return self._naks.popleft() if self._naks else None

    def next_reply(self, opcode: int) -> ReplyFault:
        for fault in self._replies:
            if fault.opcode in (None, opcode):
                self._replies.remove(fault)
                return fault
        return ReplyFault(opcode, 0.0, None)
