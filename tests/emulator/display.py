# SPDX-License-Identifier: GPL-2.0
"""One display: its parts put together, and what a test does to it and asks of it."""

import random
from contextlib import AbstractContextManager
from dataclasses import replace
from typing import Any, Callable, Iterable, TypeVar

from .adafruit import Backpack
from .appearance import Appearance, AppearanceChange, AppearanceWatch, Cursor
from .clock import Action, Clock, shared_clock
from .dialect import Dialect
from .eeprom import Eeprom, Settings
from .fans import Fans
from .faults import Faults
from .firmware import Firmware
from .glass import EMPTY_BANK, Glass
from .i2c import I2cSlave
from .journal import Journal
from .keypad import BUFFER_SIZE, Keypad
from .models import MODELS
from .onewire import OneWire
from .options import Options
from .outputs import Outputs
from .parser import Parser
from .receiver import Receiver, SpeedTest
from .records import KINDS, Bitmap, CellChange, Drawing, GpoChange, IndicatorChange, Shown
from .relatives import RELATIVES
from .sketches import Sketch
from .state import State
from .timers import Timers
from .transmitter import Hook, Transmitter
from .vendor import Vendor

PATIENCE_S = 180.0  # for a slow guest on a crowded host

EVERY_MODEL = MODELS | RELATIVES
DIALECTS: dict[str, Callable[[Firmware], Dialect]] = {
    "vendor": Vendor, "adafruit": Backpack, "sketch": Sketch}

T = TypeVar("T")


class Display:
    def __init__(self, model: str = "lk204-7t-1u", clock: Clock | None = None,
                 **options: Any) -> None:
        if model not in EVERY_MODEL:
            raise ValueError(f"unknown model {model!r}; there are {', '.join(EVERY_MODEL)}")
        self.model = EVERY_MODEL[model]
        self.options = o = Options(**options)
        if o.variant not in self.model.type_bytes:
            raise ValueError(f"the variants of {model} are {', '.join(self.model.type_bytes)}")
        type_byte = self.model.type_bytes[o.variant] if o.type_byte is None else o.type_byte
        self.columns, self.rows = o.columns or self.model.columns, o.rows or self.model.rows
        self.features = self.model.features_at(o.version).union(o.add_features.split()).difference(
            o.remove_features.split())
        old, legacy = self.model.is_old(o.version), self.model.is_legacy(o.version)
        self.clock = clock or shared_clock()
        self.lock = self.clock.lock
        self._errors_before = len(self.clock.errors)
        self._timers = timers = Timers(self.clock)
        self._journal = journal = Journal(self.clock.now)
        self.violations, self.log, self.seen = journal.violations, journal.log, journal.seen
        self.received, self.sent, self.beeps = journal.received, journal.sent, journal.beeps

        vfd = "vfd" in self.features
        greeting = "".join(line.center(self.columns)[:self.columns]
                           for line in ("Matrix Orbital", model.upper()))
        self.eeprom = Eeprom(self._stored_settings(legacy), greeting.encode())
        if o.serial_number is not None:
            self.eeprom.serial_number = o.serial_number.to_bytes(2, "big")
        self._state = state = State(replace(self.eeprom.settings))
        european = "lcd" in self.features and not vfd and self.model.dialect == "vendor"
        self.glass = Glass(self.columns, self.rows,
                           o.charset or ("european" if european else "japanese"), 7 if vfd else 8,
                           o.scroll_keeps_last_row, self.clock.now)
        self.outputs = Outputs(self.model, o, self.features, self.clock.now)
        fans = Fans(o, self.outputs, "fans" in self.features)
        self.fan_periods = fans.periods
        self.faults = Faults(self.lock)
        self.receiver = Receiver(o.buffer_size or self.model.buffer_size, o, state, timers, journal,
                                 self.faults.to_display)
        self.transmitter = Transmitter(o, state, timers, journal, self.faults)
        self.keypad = Keypad(self.model, "header-mode" in self.features, state, timers, journal,
                             self.transmitter.key)
        self.i2c = I2cSlave(o, state, self.clock, journal, self.faults, self.receiver,
                            self.transmitter, self.keypad.poll if old else None)
        self.onewire = OneWire(o, state, timers, journal, self.receiver, self.transmitter,
                               self.power_cycle)
        self._firmware = Firmware(
            model=self.model, options=o, features=self.features, type_byte=type_byte, state=state,
            timers=timers, journal=journal, eeprom=self.eeprom, glass=self.glass,
            outputs=self.outputs, keypad=self.keypad, onewire=self.onewire, receiver=self.receiver,
            transmitter=self.transmitter, fans=fans, old=old, legacy=legacy)
        self._dialect = DIALECTS[self.model.dialect](self._firmware)
        self.parser = Parser(self._firmware, self._dialect)
        self.receiver.sink = self.parser.feed
        self._watch = AppearanceWatch(self.appearance, self.parser.feed, self.log)
        self.power_on()
        self.clear_history()

    def _stored_settings(self, legacy: bool) -> Settings:
        o = self.options
        down, up = o.stored_key_down.encode("latin-1"), o.stored_key_up.encode("latin-1")
        return Settings(baud=o.baud or self.model.baud, i2c_address=o.i2c_address,
                        scroll=not legacy if o.stored_scroll is None else o.stored_scroll,
                        vfd_brightness=3 if o.vfd_zero_dimmest else 0,
                        key_down=down + Settings.key_down[len(down):],
                        key_up=up + Settings.key_up[len(up):])

    # For ports and views

    def changing(self) -> AbstractContextManager[None]:
        """Hold the lock for a change from outside, and wake whoever waits."""
        return self._timers.changing()

    @property
    def revision(self) -> int:
        """Grows whenever anything may have changed."""
        return self._timers.revision

    def violate(self, kind: str, message: str) -> None:
        self._journal.violate(kind, message)

    # What happens to it

    @property
    def type_byte(self) -> int:
        """The answer to FE 37. A test may change it."""
        return self._firmware.type_byte

    @type_byte.setter
    def type_byte(self, value: int) -> None:
        self._firmware.type_byte = value

    def receive(self, data: bytes, earliest: float | None = None,
                speed_test: SpeedTest | None = None) -> None:
        """Bytes on the serial line, sent now or at any moment since `earliest`."""
        with self.changing():
            now = self.clock.wall()
            if self.powered and not self.faults.absent:
                for byte in data:
                    self.receiver.put(byte, now if earliest is None else earliest, now, False,
                                      speed_test)

    def power_off(self) -> None:
        with self.changing():
            self._state.powered = False
            self._timers.cancel_all()
            self.receiver.power_off()
            self.transmitter.power_off()
            self.parser.partial.clear()
            self.glass.fill(b"")
            self.glass.load(EMPTY_BANK, None)
            self.outputs.set(dict.fromkeys(self.outputs.state, False))

    def power_on(self, override: bool = False) -> None:
        """With override, the manual override key is held."""
        with self.changing():
            if self.powered:
                return
            self._state.powered = True
            self.parser.partial.clear()
            self._firmware.boot()
            self._dialect.boot(override)
            for device in self.onewire.devices:
                device.power_up()

    def power_cycle(self, override: bool = False) -> None:
        with self.lock:
            self.power_off()
            self.power_on(override)

    def reset_by_dtr(self) -> None:
        """The host opens the port, which raises DTR. Only a sketch's board takes notice."""
        with self.changing():
            if self.powered and self._dialect.resets_by_dtr:
                self.power_cycle()
                self.glass.fill(b"")

    def press(self, key: str) -> None:
        """The key, by its factory press code or its name, is down and has been debounced."""
        with self.changing():
            self.keypad.press(self.keypad.find(key))

    def release(self, key: str) -> None:
        with self.changing():
            self.keypad.release(self.keypad.find(key))

    def tap(self, key: str) -> None:
        with self.lock:
            self.press(key)
            self.release(key)

    def during_reply(self, at: int, action: Action, opcode: int | None = None) -> None:
        """Once, run action (a press, say) ahead of byte `at` of a reply, or after its last."""
        with self.lock:
            self.transmitter.hooks.append(Hook(opcode, at, action))

    def inject(self, data: bytes) -> None:
        """Send the host bytes that the firmware did not mean."""
        with self.changing():
            self.transmitter.send(data)

    def inject_noise(self, count: int, seed: int = 0) -> bytes:
        data = random.Random(seed).randbytes(count)
        self.inject(data)
        return data

    # What it shows

    @property
    def powered(self) -> bool:
        return self._state.powered

    @property
    def settings(self) -> Settings:
        return self._state.settings

    def _by_rows(self, cells: Iterable[T]) -> list[list[T]]:
        with self.lock:
            flat = list(cells)
        return [flat[start:start + self.columns] for start in range(0, len(flat), self.columns)]

    def codes(self) -> list[bytes]:
        return [bytes(row) for row in self._by_rows(self.glass.codes)]

    def text(self) -> list[str]:
        """The rows as the ROM shows them. A glyph is the character of its slot, 0 to 7."""
        return ["".join(self.glass.rom[code] for code in row) for row in self.codes()]

    def cells(self) -> list[list[Shown]]:
        return self._by_rows(self.glass.shown)

    def drawings(self) -> list[Drawing]:
        """The bars and digits that are whole on the glass."""
        with self.lock:
            return self.glass.drawings()

    @property
    def cursor(self) -> tuple[int, int]:
        with self.lock:
            return self.glass.column, self.glass.row

    @property
    def glyphs(self) -> list[Bitmap]:
        return list(self.glass.glyphs)

    @property
    def backlight(self) -> int:
        """The light given: 0 to 255, or on a VFD 0 to 4 quarters."""
        settings = self.settings
        if not (self.powered and settings.backlight_on):
            return 0
        if "vfd" not in self.features:
            return settings.brightness
        level = settings.vfd_brightness
        return level + 1 if self.options.vfd_zero_dimmest else 4 - level

    @property
    def light_timer_minutes(self) -> int:
        """The minutes that the running timer of FE 42 was started with, or 0 if none runs."""
        with self.lock:
            return self._firmware.light_minutes if self.powered else 0

    @property
    def text_visible(self) -> bool:
        return self.powered and (self.settings.backlight_on or not self.model.off_blanks_text)

    @property
    def gpos(self) -> dict[int, bool]:
        """The header's outputs. True is the manuals' "on"."""
        with self.lock:
            return {number: self.outputs.state[number] for number in self.outputs.header}

    @property
    def fans(self) -> dict[int, int]:
        """The power that each fan gets, from 0 to 255, by its output."""
        with self.lock:
            return self._firmware.fans.powers()

    @property
    def indicators(self) -> list[str]:
        with self.lock:
            return [colour if self.powered else "dark" for colour in self.outputs.colours()]

    def _visible_cursor(self) -> Cursor | None:
        underline, block = self.settings.underline, self.settings.block
        on_glass = self.glass.column < self.columns and self.glass.row < self.rows
        if not ((underline or block) and self.text_visible and on_glass):
            return None
        return Cursor(*self.cursor, "block" if not underline else "both" if block else "underline")

    def appearance(self) -> Appearance:
        """All that a person or a relay could notice."""
        with self.lock:
            settings = self.settings
            keypad_lit = self.powered and "keypad-light" in self.features
            return Appearance(
                self.cells(), self._visible_cursor(), self.backlight, settings.contrast,
                settings.colour, settings.keypad_brightness if keypad_lit else 0, self.indicators,
                self.gpos, self.fans)

    @property
    def key_room(self) -> int:
        return BUFFER_SIZE - len(self.keypad.buffer)

    @property
    def idle(self) -> bool:
        """Nothing waits in either direction, and no command is half received."""
        with self.lock:
            return not (self.receiver.queue or self.parser.partial or self.transmitter.in_flight)

    # What it has recorded

    @property
    def boots(self) -> int:
        return self._firmware.boots

    @property
    def cell_history(self) -> list[CellChange]:
        with self.lock:
            return list(self.glass.history)

    @property
    def gpo_history(self) -> list[GpoChange]:
        with self.lock:
            return [step for step in self.outputs.history if step.number in self.outputs.header]

    @property
    def indicator_history(self) -> list[IndicatorChange]:
        with self.lock:
            return list(self.outputs.indicator_history)

    def watch_appearance(self) -> None:
        """Record appearance_history from now on, which takes time for each byte."""
        with self.changing():
            self.receiver.sink = self._watch.feed

    @property
    def appearance_history(self) -> list[AppearanceChange]:
        with self.lock:
            return list(self._watch.history)

    @property
    def eeprom_writes(self) -> int:
        with self.lock:
            return self.eeprom.writes.total()

    def commands(self, opcode: int) -> list[bytes]:
        """The arguments of each logged command with this opcode."""
        with self.lock:
            return [entry.data for entry in self.log if entry.opcode == opcode]

    def clear_history(self) -> None:
        """Empty the logs. Violations, `seen` and the EEPROM's counts stay."""
        with self.lock:
            del self.log[:], self.received[:], self.sent[:], self.beeps[:], self.glass.history[:]
            del self.outputs.history[:], self.outputs.indicator_history[:], self._watch.history[:]

    def check(self, allow: Iterable[str] = ()) -> None:
        """Fail on violations of any kind not allowed, and forget them all."""
        allowed = set(allow)
        if not allowed <= KINDS.keys():
            raise ValueError(f"the kinds of violation are {', '.join(KINDS)}")
        with self.lock:
            found = [str(each) for each in self.violations if each.kind not in allowed]
            found += self.clock.errors[self._errors_before:]
            self._errors_before = len(self.clock.errors)
            self.violations.clear()
        if found:
            raise AssertionError("\n".join([f"{len(found)} violations, first:", *found[:20]]))

    def wait_for(self, predicate: Callable[[], T], timeout: float = PATIENCE_S) -> T:
        """Return the predicate's value once it is true, or raise TimeoutError.

        It is called after each change, with the emulator held still: it must not wait for a guest.
        """
        with self._timers.changed:
            result = self._timers.changed.wait_for(predicate, timeout)
            if not result:
                raise TimeoutError(f"waited {timeout} s in vain\n{self.describe()}")
            return result

    def wait_for_text(self, *rows: str, timeout: float = PATIENCE_S) -> None:
        """Wait until the glass shows these rows, and blanks everywhere else."""
        wanted = [row.ljust(self.columns) for row in rows + ("",) * (self.rows - len(rows))]
        try:
            self.wait_for(lambda: self.text() == wanted, timeout)
        except TimeoutError as error:
            raise TimeoutError(f"wanted {wanted}, but {error}") from None

    def describe(self) -> str:
        with self.lock:
            return "\n".join([*map(repr, self.text()),
                              f"last received: {self.received[-48:].hex(' ')}",
                              *map(str, self.violations[:5])])
