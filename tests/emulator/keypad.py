# SPDX-License-Identifier: GPL-2.0
"""Keys, their repeat, and the ten-key buffer."""

from collections import deque
from typing import Callable

from .journal import Journal
from .models import KEY_NAMES, SEVEN_KEYS, Model
from .state import State
from .timers import Timers

BUFFER_SIZE = 10
REPEAT_PERIOD = 0.2
KEY_BEEP = 0.05


class Keypad:
    def __init__(self, model: Model, on_header: bool, state: State, timers: Timers,
                 journal: Journal, send: Callable[[int], None]) -> None:
        """on_header: the keys share their header with the outputs. send takes a key's code."""
        self._model, self._on_header, self._send = model, on_header, send
        self._state, self._timers, self._journal = state, timers, journal
        self.buffer: deque[int] = deque()
        self.held: dict[str, object] = {}   # the value tells one press of a key from the next
        self.lost = 0                       # codes that found the buffer full

    def find(self, key: str) -> str:
        keys = self._model.keys
        letter = KEY_NAMES.get(key, key) if keys == SEVEN_KEYS else key
        if letter not in list(keys):
            raise ValueError(f"{self._model.name} has no key {key!r}, only {keys or 'none'}")
        return letter

    def press(self, key: str) -> None:
        if key not in self.held:
            self.held[key] = press = object()
            self._event(key, down=True)
            self._repeat_later(key, press, self._model.repeat_delay)

    def release(self, key: str) -> None:
        if self.held.pop(key, None) is not None:
            self._event(key, down=False)

    def poll(self) -> int:
        if not self.buffer:
            return 0
        code = self.buffer.popleft()
        return code | 0x80 if self.buffer else code

    def flush(self) -> None:
        while self.buffer:
            self._send(self.buffer.popleft())

    def _repeat_later(self, key: str, press: object, delay: float) -> None:
        def repeat() -> None:
            if self.held.get(key) is press:
                settings = self._state.settings
                if self._scanned() and settings.key_mode == "typematic" \
                        and self._pushing() and settings.serial_replies:
                    self._report(settings.key_down[self._index(key)])
                self._repeat_later(key, press, REPEAT_PERIOD)

        self._timers.later(delay, repeat)

    def _index(self, key: str) -> int:
        return ord(key) - self._model.first_key

    def _pushing(self) -> bool:
        return self._state.settings.auto_transmit and not self._state.keys_held_for_i2c

    def _scanned(self) -> bool:
        state = self._state
        return state.powered and (not self._on_header or state.settings.header_mode == "keypad")

    def _event(self, key: str, down: bool) -> None:
        if not self._scanned():
            return
        settings = self._state.settings
        if settings.key_beep & (1 if down else 2):
            self._journal.beep(KEY_BEEP)
        if down or settings.key_mode == "hold":
            self._report((settings.key_down if down else settings.key_up)[self._index(key)])

    def _report(self, code: int) -> None:
        if self._pushing():
            self._send(code)
        elif len(self.buffer) < BUFFER_SIZE:
            self.buffer.append(code)
        else:
            self.lost += 1
