# SPDX-License-Identifier: GPL-2.0
"""What commands act on, and what a boot does to it."""

from dataclasses import dataclass, field, replace

from .eeprom import Eeprom, Settings
from .fans import Fans
from .glass import Glass
from .journal import Journal
from .keypad import Keypad
from .models import Model
from .onewire import OneWire
from .options import Options
from .outputs import Outputs
from .receiver import Receiver
from .state import State
from .timers import Timers
from .transmitter import Transmitter


@dataclass(eq=False, kw_only=True)
class Firmware:
    model: Model
    options: Options
    features: frozenset[str]
    old: bool       # firmware from before 5.0, on a model that is known to have had it
    legacy: bool    # that, or a -24-USB model, which shares some of its ways
    type_byte: int
    state: State
    timers: Timers
    journal: Journal
    eeprom: Eeprom
    glass: Glass
    outputs: Outputs
    fans: Fans
    keypad: Keypad
    onewire: OneWire
    receiver: Receiver
    transmitter: Transmitter
    boots: int = field(default=0, init=False)
    light_timer: object = field(default=None, init=False)   # tells one FE 42 from the next
    light_minutes: int = field(default=0, init=False)       # of the timer, while it runs
    keypad_level: int = field(default=255, init=False)      # the one that FE 9B took away

    @property
    def settings(self) -> Settings:
        return self.state.settings

    @property
    def reset_time(self) -> float:
        return self.model.reset_time if self.options.reset_time is None else self.options.reset_time

    @property
    def minutes_delay_on(self) -> bool:
        chosen = self.options.minutes_delay_on
        return self.model.minutes_delay_on if chosen is None else chosen

    def light_on(self) -> None:
        self.settings.backlight_on = True
        if self.options.light_on_lights_keypad and not self.settings.keypad_brightness:
            self.settings.keypad_brightness = self.keypad_level

    def set_light_timer(self, minutes: int) -> None:
        """Replace the timer of FE 42. With 0, none runs."""
        self.light_minutes = minutes
        self.light_timer = timer = object()

        def expire() -> None:
            if self.light_timer is not timer:
                return
            self.light_minutes = 0
            if self.minutes_delay_on:
                self.light_on()
            else:
                self.settings.backlight_on = False

        if minutes:
            self.timers.later(minutes * self.options.minute_time, expire)
            if self.minutes_delay_on and self.options.minutes_delay_darkens:
                self.settings.backlight_on = False

    def boot(self) -> None:
        self.boots += 1
        self.state.settings = replace(self.eeprom.settings)
        self.state.keys_held_for_i2c = False
        self.fans.reset()
        self.set_light_timer(self.eeprom.light_minutes)
        self.keypad_level = self.settings.keypad_brightness or 255
        self.keypad.buffer.clear()
        self.transmitter.i2c_buffer.clear()
        self.glass.fill(b"")
        self.glass.load(tuple(self.eeprom.banks[0]), None)
        self.glass.fill(self.eeprom.startup_screen)
        self.glass.column = self.glass.row = 0
        self.outputs.set({n: self.eeprom.gpos.get(n, False) for n in self.outputs.state})
