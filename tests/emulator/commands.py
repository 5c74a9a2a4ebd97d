# SPDX-License-Identifier: GPL-2.0
"""Every command of the manuals: its length, who has it, and what it does."""

from .eeprom import LOCK_ADDRESS, LOCK_COMMANDS, LOCK_DISPLAY, LOCK_SETTINGS
from .firmware import Firmware
from .glass import BANKS
from .onewire import OPCODE as ONEWIRE, argument_count
from .options import COLOURS
from .records import Bitmap, Refused, need
from .table import COMMANDS, change, command, level, may_save, switch

__all__ = ["COMMANDS", "SPEEDS", "set_output", "set_speed"]

SPEEDS = {0x53: 1200, 0x29: 2400, 0xCF: 4800, 0x67: 9600, 0x33: 19200, 0x22: 28800, 0x19: 38400,
          0x10: 57600, 0x0C: 76800, 0x08: 115200}
BANK_USES = (None, "horizontal", "wide", "medium", "large")


# Communication

@command(0x33, "I2C address", 1, locked_by=LOCK_ADDRESS)
def _address(d: Firmware, args: bytes) -> None:
    if args[0] & 1:
        raise Refused("range", "the address must be even")
    change(d, "i2c_address", args[0] >> 1, save=True)


def set_speed(d: Firmware, baud: float, size: int) -> None:
    if d.receiver.by_i2c:
        raise Refused("unsupported", "the speed cannot be set over I2C")
    change(d, "baud", baud, save=True, size=size)
    d.receiver.deafen(d.options.speed_settle_time, "settle", "too soon after a change of speed")


@command(0x39, "baud rate", 1, locked_by=LOCK_ADDRESS)
def _speed(d: Firmware, args: bytes) -> None:
    if args[0] not in SPEEDS or (SPEEDS[args[0]] == 76800 and not d.model.has_76800):
        raise Refused("range", "not in this model's table of speeds")
    set_speed(d, SPEEDS[args[0]], 1)


@command(0xA4, "non-standard baud rate", 2, "any-speed", locked_by=LOCK_ADDRESS)
def _divisor(d: Firmware, args: bytes) -> None:
    divisor = need("divisor", int.from_bytes(args, "little"), 12, 2047)
    set_speed(d, d.options.crystal / (8 * (divisor + 1)), 2)


@command(0xA0, "reply protocol", 1, "reply-protocol")
def _protocol(d: Firmware, args: bytes) -> None:
    change(d, "serial_replies", bool(need("protocol", args[0], 0, 1)))


@command(0xFD, "software reset", 4, "reset", since=0x73)
def _reset(d: Firmware, args: bytes) -> None:
    if args != b"MOun":
        raise Refused("range", "wrong key")
    d.boot()
    d.receiver.busy(d.reset_time)
    d.receiver.deafen(d.reset_time, "reset", "during a software reset")
    d.transmitter.reply(0xFD, b"\xfe\xd4", d.reset_time)


# Text

switch(0x51, "auto scroll on", "scroll", True)
switch(0x52, "auto scroll off", "scroll", False)
switch(0x43, "line wrap on", "wrap", True, "wrap")
switch(0x44, "line wrap off", "wrap", False, "wrap")
switch(0x4A, "underline cursor on", "underline", True)
switch(0x4B, "underline cursor off", "underline", False)
switch(0x53, "block cursor on", "block", True)
switch(0x54, "block cursor off", "block", False)
command(0x4C, "cursor back")(lambda d, args: d.glass.move(-1, d.settings.wrap))
command(0x4D, "cursor forward")(lambda d, args: d.glass.move(1, d.settings.wrap))


@command(0x48, "home")
def _home(d: Firmware, args: bytes) -> None:
    d.glass.column = d.glass.row = 0


@command(0x58, "clear", locked_by=LOCK_DISPLAY)
def _clear(d: Firmware, args: bytes) -> None:
    d.glass.fill(b"")
    if d.options.clear_homes:
        _home(d, args)


def _column(d: Firmware, value: int) -> int:
    return need("column", value, 1, d.glass.columns) - 1


@command(0x47, "cursor position", 2)
def _position(d: Firmware, args: bytes) -> None:
    row = need("row", args[1], 1, d.glass.rows) - 1
    if d.model.position_wraps and args[0] > d.glass.columns:
        d.glass.column, d.glass.row = 0, (row + 1) % d.glass.rows
    else:
        d.glass.column, d.glass.row = _column(d, args[0]), row


def _startup_byte(d: Firmware, args: bytes) -> int:
    seconds = d.options.startup_byte_time
    if not seconds or len(args) == 1 or d.settings.lock & (LOCK_SETTINGS | LOCK_COMMANDS) \
            or d.receiver.keeps_pace(seconds):
        return args[-1]
    d.journal.violate("eeprom", f"byte {len(args)} of FE 40 came less than "
                                f"{seconds * 1000:g} ms after the one before")
    return args[-1] ^ 0xA5


@command(0x40, "start-up screen",
         lambda d, args: d.options.startup_size or d.model.startup_size or len(d.glass.codes),
         "startup-screen", take=_startup_byte)
def _startup_screen(d: Firmware, args: bytes) -> None:
    done = len(args) - 1 if d.options.startup_byte_time else 0
    if may_save(d, "startup_screen", len(args), done):
        d.eeprom.startup_screen = args[:d.glass.columns * d.glass.rows]


# Glyphs, bars and digits

def _glyph(d: Firmware, args: bytes) -> tuple[int, Bitmap]:
    slot, highest = need("slot", args[0], 0, 7), max(args[1:])
    if highest > 0x1F and not d.legacy:
        complaint = f"a row of glyph {slot} is {highest}, not 0 to 31"
        if d.options.strict_glyph_rows:
            raise Refused("range", complaint)
        d.journal.violate("range", complaint)
    return slot, tuple(row & 0x1F for row in args[1:])


def _save_glyph(d: Firmware, bank: int, slot: int, glyph: Bitmap) -> None:
    if may_save(d, f"glyph {bank} {slot}", 8):
        d.eeprom.banks[bank][slot] = glyph


command(0xC1, "save glyph", 10, "banks")(
    lambda d, args: _save_glyph(d, need("bank", args[0], 0, 4), *_glyph(d, args[1:])))
command(0xC2, "save start-up glyph", 9, "banks")(
    lambda d, args: _save_glyph(d, 0, *_glyph(d, args)))


@command(0x4E, "define glyph", 9, locked_by=LOCK_DISPLAY)
def _define(d: Firmware, args: bytes) -> None:
    slot, glyph = _glyph(d, args)
    d.glass.define(slot, glyph)
    if d.settings.remember and d.model.remembers_glyphs:
        _save_glyph(d, 0, slot, glyph)


@command(0xC0, "load bank", 1, "banks", locked_by=LOCK_DISPLAY)
def _load_bank(d: Firmware, args: bytes) -> None:
    d.glass.load(tuple(d.eeprom.banks[need("bank", args[0], 0, 4)]), BANK_USES[args[0]])


def _initializer(opcode: int, name: str, bank: str, feature: str = "") -> None:
    command(opcode, name, 0, feature, locked_by=LOCK_DISPLAY)(
        lambda d, args: d.glass.load(BANKS[bank], bank))


_initializer(0x68, "initialize horizontal bars", "horizontal")
_initializer(0x73, "initialize narrow bars", "narrow")
_initializer(0x76, "initialize wide bars", "wide")
_initializer(0x6D, "initialize medium digits", "medium", "medium-digits")
_initializer(0x6E, "initialize large digits", "large", "large-digits")


def _need_bank(d: Firmware, *banks: str) -> None:
    if d.glass.bank not in banks:
        raise Refused("state", f"the {' or '.join(banks)} bank is not loaded")


@command(0x7C, "horizontal bar", 4, locked_by=LOCK_DISPLAY)
def _horizontal_bar(d: Firmware, args: bytes) -> None:
    _need_bank(d, "horizontal")
    d.glass.horizontal_bar(_column(d, args[0]), need("row", args[1], 1, d.glass.rows) - 1,
                           bool(need("direction", args[2], 0, 1)), need("length", args[3], 0, 100),
                           d.options.bar_blanks_rest)


@command(0x3D, "vertical bar", 2, locked_by=LOCK_DISPLAY)
def _vertical_bar(d: Firmware, args: bytes) -> None:
    _need_bank(d, "wide", "narrow")
    d.glass.vertical_bar(_column(d, args[0]), need("length", args[1], 0, 8 * d.glass.rows),
                         d.options.bar_blanks_rest)


@command(0x6F, "medium digit", 3, "medium-digits", locked_by=LOCK_DISPLAY)
def _medium_digit(d: Firmware, args: bytes) -> None:
    _need_bank(d, "medium")
    d.glass.digit(_column(d, args[1]), need("row", args[0], 1, d.glass.rows - 1) - 1,
                  need("digit", args[2], 0, 9), d.options.digit_width, 2)


@command(0x23, "large digit", 2, "large-digits", locked_by=LOCK_DISPLAY)
def _large_digit(d: Firmware, args: bytes) -> None:
    _need_bank(d, "large")
    d.glass.digit(_column(d, args[0]), 0, need("digit", args[1], 0, 9), d.options.digit_width,
                  d.glass.rows)


# Outputs

def set_output(d: Firmware, number: int, on: bool) -> None:
    if d.settings.header_mode == "keypad":
        raise Refused("state", "the header is a keypad")
    d.fans.switch(d.outputs.need(number), on)
    if d.settings.remember and d.model.remembers_gpos and may_save(d, f"gpo {number}"):
        d.eeprom.gpos[number] = on


command(0x56, "output off", 1, "outputs")(lambda d, args: set_output(d, args[0], False))
command(0x57, "output on", 1, "outputs")(lambda d, args: set_output(d, args[0], True))


@command(0xC3, "start-up output", 2, "outputs startup-outputs")
def _startup_output(d: Firmware, args: bytes) -> None:
    on = bool(need("state", args[1], 0, 1))
    if may_save(d, f"gpo {d.outputs.need(args[0])}"):
        d.eeprom.gpos[args[0]] = on


@command(0x25, "header mode", 1, "header-mode")
def _header_mode(d: Firmware, args: bytes) -> None:
    change(d, "header_mode", ("keypad", "gpo")[need("mode", args[0], 0, 1)],
           d.options.header_mode_saved or None)


@command(0x5A, "indicator", 2, "led-command", since=0x73)
def _indicator(d: Firmware, args: bytes) -> None:
    levels = d.outputs.levels_for(need("indicator", args[0], 0, len(d.outputs.pairs) - 1),
                                  COLOURS[need("colour", args[1], 0, 3)])
    d.outputs.set(levels)
    if d.settings.remember and may_save(d, f"indicator {args[0]}"):
        d.eeprom.gpos.update(levels)


command(0x8C, "buzzer", 1, "buzzer", since=0x72)(
    lambda d, args: d.journal.beep(args[0] / 10))
level(0xB6, "key beep", "key_beep", "buzzer", high=3, since=0x72)
command(ONEWIRE, "1-Wire", lambda d, args: argument_count(args), "onewire")(
    lambda d, args: d.onewire.command(args))

# Keypad

switch(0x4F, "auto-transmit off", "auto_transmit", False, "keypad")
level(0x55, "debounce time", "debounce", "keypad")
command(0x45, "clear key buffer", 0, "keypad")(lambda d, args: d.keypad.buffer.clear())
command(0x7E, "repeat mode", 1, "keypad")(
    lambda d, args: change(d, "key_mode", ("typematic", "hold")[need("mode", args[0], 0, 1)]))
command(0x60, "repeat off", 0, "keypad")(
    lambda d, args: change(d, "key_mode", "off", None if d.model.remembers_repeat_off else False))


@command(0x41, "auto-transmit on", 0, "keypad")
def _auto_transmit(d: Firmware, args: bytes) -> None:
    change(d, "auto_transmit", True)
    if d.options.auto_transmit_flushes:
        d.keypad.flush()


@command(0x26, "poll key", 0, "keypad")
def _poll(d: Firmware, args: bytes) -> None:
    if d.settings.auto_transmit:
        d.journal.violate("poll", "FE 26 while auto-transmit is on")
    d.transmitter.reply(0x26, bytes([d.keypad.poll()]))


@command(0xD5, "key codes", lambda d, args: 2 * (d.options.key_table or d.model.key_table),
         "key-codes")
def _key_codes(d: Firmware, args: bytes) -> None:
    if not args:
        raise Refused("unsupported", "the length of this model's table is not known")
    saved = may_save(d, "key_codes", len(args))
    for name, codes in ("key_down", args[:len(args) // 2]), ("key_up", args[len(args) // 2:]):
        old = getattr(d.settings, name)
        table = bytes(was if new == 0xFF else new
                      for was, new in zip(old, codes.ljust(len(old), b"\xff")))
        setattr(d.settings, name, table)
        if saved:
            setattr(d.eeprom.settings, name, table)


@command(0x9B, "keypad light off", 0, "keypad-light")
def _keypad_light_off(d: Firmware, args: bytes) -> None:
    d.keypad_level = d.settings.keypad_brightness or d.keypad_level or 255
    change(d, "keypad_brightness", 0)


def _keypad_light(d: Firmware, args: bytes, save: bool | None = None) -> None:
    d.keypad_level = args[0]
    change(d, "keypad_brightness", args[0], save)


command(0x9C, "keypad brightness", 1, "keypad-light")(_keypad_light)


@command(0x9D, "save keypad brightness", 1, "save-keypad-light")
def _save_keypad_light(d: Firmware, args: bytes) -> None:
    if d.options.fe9d_is_auto_backlight:
        change(d, "auto_backlight", args[0])
    else:
        _keypad_light(d, args, save=True)


# Light

def _brightness(d: Firmware, setting: str, value: int, save: bool | None = None) -> None:
    change(d, setting, value, save)
    if d.options.brightness_lights:
        d.settings.backlight_on = True


command(0x99, "brightness", 1, "lcd|oled brightness")(
    lambda d, args: _brightness(d, "brightness", args[0]))
command(0x98, "save brightness", 1, "lcd|oled save-brightness")(
    lambda d, args: _brightness(d, "brightness", args[0], save=True))
level(0x50, "contrast", "contrast", "lcd")
command(0x59, "VFD brightness", 1, "vfd brightness")(
    lambda d, args: _brightness(d, "vfd_brightness", need("vfd_brightness", args[0], 0, 3)))
command(0x82, "backlight colour", 3, "colour")(
    lambda d, args: change(d, "colour", tuple(args), save=True, size=3))


@command(0x91, "save contrast or VFD brightness", 1, "lcd|vfd")
def _save_contrast(d: Firmware, args: bytes) -> None:
    if "vfd" in d.features:
        _brightness(d, "vfd_brightness", need("brightness", args[0], 0, 3), save=True)
    else:
        change(d, "contrast", args[0], save=True)


@command(0x46, "display off")
def _display_off(d: Firmware, args: bytes) -> None:
    d.settings.backlight_on = False
    cancels = d.options.light_off_cancels_timer
    if cancels:
        d.set_light_timer(0)
    if d.settings.remember and may_save(d, "backlight_on"):
        d.eeprom.settings.backlight_on = False
        if cancels:
            d.eeprom.light_minutes = 0


@command(0x42, "display on", 1)
def _display_on(d: Firmware, args: bytes) -> None:
    minutes = need("minutes", args[0], 0, 90 if d.minutes_delay_on else 255)
    at_once = not (minutes and d.minutes_delay_on)
    d.set_light_timer(minutes)
    if at_once:
        d.light_on()
    if d.settings.remember and may_save(d, "backlight_on"):
        d.eeprom.light_minutes = minutes
        if at_once:
            d.eeprom.settings.backlight_on = True


# Security and identity

command(0x93, "remember", 1, "remember")(lambda d, args: change(
    d, "remember", bool(need("switch", args[0], 0, 1)),
    d.options.remember_saved or "oled" in d.features))


def _lock(d: Firmware, args: bytes, save: bool | None) -> None:
    if args[:2] != b"\xf5\xa0":
        raise Refused("range", "wrong key")
    if args[2] & ~(LOCK_ADDRESS | LOCK_SETTINGS | LOCK_COMMANDS | LOCK_DISPLAY):
        raise Refused("range", "reserved lock bits are set")
    change(d, "lock", args[2], save)


command(0xCA, "data lock", 3, "locks")(
    lambda d, args: _lock(d, args, d.options.lock_saved or None))
command(0xCB, "save data lock", 3, "locks")(lambda d, args: _lock(d, args, True))


def _has_serial_number(d: Firmware) -> bool:
    return d.legacy or d.options.version < d.options.old_customer_data_before


def _serial_number(d: Firmware) -> bytes:
    return d.eeprom.serial_number or b"\xff\xff"


@command(0x34, "write customer data", lambda d, args: 2 if _has_serial_number(d) else 16,
         "customer-data")
def _write_customer_data(d: Firmware, args: bytes) -> None:
    if not _has_serial_number(d):
        if may_save(d, "customer_data", 16):
            d.eeprom.customer_data = args
        return
    if d.eeprom.serial_number is None and may_save(d, "serial_number", 2):
        d.eeprom.serial_number = args
    if d.options.serial_number_echoes:
        d.transmitter.reply(0x34, _serial_number(d))


command(0x35, "read customer data", 0, "customer-data")(lambda d, args: d.transmitter.reply(
    0x35, _serial_number(d) if _has_serial_number(d) else d.eeprom.customer_data))
command(0x36, "read version")(lambda d, args: d.transmitter.reply(0x36, bytes([d.options.version])))
command(0x37, "read type")(lambda d, args: d.transmitter.reply(0x37, bytes([d.type_byte])))
