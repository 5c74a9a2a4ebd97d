# SPDX-License-Identifier: GPL-2.0
"""Documentation/commands.rst is complete, and true to what the driver sends."""

import re
import struct

from checks import BOX, L, customer_data, glyph, refresh
from emulator import COMMANDS, DS18B20
from qemu.cache import CHECKOUT
from qemu.guest import wait_until

ONE_WIRE = 0xC8     # the page and the emulator tell its two forms apart
BELL = struct.pack("<qqHHi", 0, 0, 0x12, 1, 1)


def documented():
    """The page's commands, and whether each is used."""
    rows = re.findall(r"^FE (\w\w(?: \d\d)?)  (.*)",
                      (CHECKOUT / "Documentation/commands.rst").read_text(), re.MULTILINE)
    commands = {int(code.replace(" ", ""), 16): "Never sent: " not in rest for code, rest in rows}
    assert len(commands) == len(rows)
    return commands


def names(codes):
    return sorted(f"FE {code:02X}" for code in codes)


def use_an_lk204_7t_1u(rig):
    lcd, guest = rig.wire(), rig.guest
    thermometer = lcd.display.onewire.add(DS18B20(1, conversion_time=0.01))
    rig.load_driver()
    lcd.bind()
    for program in f"{L}Sthe first line\nof a log\nthat fills\nthe screen\n", "moves\n", f"{L}I":
        lcd.write(program)
    for program in (f"{glyph(0, BOX)}text{L}C{L}B{L}-", f"{L}l", f"{L}r", "\r", f"{L}c{L}b{L}+",
                    f"\n{L}H5;", f"{L}V5;", f"{L}v5;", f"{L}M5;", f"{L}Z5;", f"{L}K1;"):
        lcd.write(program)
    for path, value in [("backlight/lcd", 9), ("leds/lcd::kbd_backlight", 9),
                        ("leds/lcd::kbd_backlight", 0), ("leds/lcd:multicolor:indicator-1", 1)]:
        guest.write(f"/sys/class/{path}/brightness", value)
        lcd.write("")
    for name, value in [
            ("contrast", 9), ("debounce_ms", 9), ("data_lock", 0), ("saved/data_lock", 0),
            ("saved/startup_screen", "text"), ("saved/glyph", "0 0 " + "00" * 8),
            ("saved/glyph", "1 0 " + "00" * 8), ("saved/gpo", "7 1"), ("saved/settings", 1),
            ("saved/backlight_color", "1 2 3"), ("saved/key_codes", "default"),
            ("saved/baud_rate", 38400)]:
        lcd.wait_for_attribute("responding", "1")
        lcd.set(name, value)
    guest.write(customer_data(lcd), bytes(16))
    scratchpad = f"/sys/bus/w1/devices/{thermometer.name}/resolution"
    wait_until(lambda: guest.exists(scratchpad), "the thermometer")
    guest.read(scratchpad)
    refresh(lcd)


def use_an_lk162b_7t(rig):
    lcd = rig.attach("lk162b-7t", "i2c")
    with rig.guest.open(lcd.event_node()) as events:
        events.write(BELL)
    rig.guest.write(f"/sys/class/leds/{lcd.name}:multicolor:indicator-1/brightness", 1)
    for name, value in ("key_beep", "press"), ("saved/i2c_address", 0x30), ("reset", 1):
        lcd.write("")
        lcd.set(name, value)


def use_a_vk162_12(rig):
    lcd = rig.attach("vk162-12", "tty")
    rig.guest.write(f"/sys/class/backlight/{lcd.name}/brightness", 2)
    lcd.set("header_mode", "gpo")
    lcd.set("saved/baud_rate", 14400)


def test_the_page_lists_every_command():
    assert names(documented()) == names(COMMANDS.keys() - {ONE_WIRE} | {0xC801, 0xC802})


def test_exactly_the_commands_marked_as_used_are_sent(rig):
    seen = set()
    for use in use_an_lk204_7t_1u, use_an_lk162b_7t, use_a_vk162_12:
        use(rig)
        lcd, = rig.lcds
        rig.remove(lcd)
        seen |= lcd.display.seen
    assert names(seen - {ONE_WIRE}) == names(code for code, used in documented().items() if used)
