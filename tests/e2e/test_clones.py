# SPDX-License-Identifier: GPL-2.0
"""Adafruit's backpack and hobbyists' boards, which are named and never asked."""

import errno
import shlex

import pytest

from checks import BOX, L, freeze_and_thaw, glyph, refresh, refused
from devices import flush
from emulator import RELATIVES
from port import Program, counter
from qemu.guest import wait_until
from qemu.rig import MODULE
from scene import hold_line, set_line

MODEL = f"{MODULE}/parameters/model"
COLOUR = "/sys/class/leds/lcd:rgb:backlight"
BRIGHTNESS = "/sys/class/backlight/lcd/brightness"
SKETCHES = [name for name in RELATIVES if name.startswith("sketch")]


def name_by_tty(rig, lcd, choice):
    rig.load_driver()
    rig.guest.write(MODEL, f"{lcd.link.tty.removeprefix('/dev/')}:{choice}\n")


def backpack(rig, choice="adafruit", **options):
    lcd = rig.wire("adafruit", "usb", allow={"save"}, **options)
    name_by_tty(rig, lcd, choice)
    lcd.bind()
    return lcd


def refresh_twice(lcd):
    before = counter(lcd, "refreshes")
    lcd.set("refresh_interval_ms", 100)
    wait_until(lambda: counter(lcd, "refreshes") > before + 2, "two refreshes")
    lcd.set("refresh_interval_ms", 0)
    flush(lcd)


def full_screen(display):
    return [str(row).ljust(display.columns, "abcd"[row]) for row in range(display.rows)]


def test_the_backpack_is_worn_by_nothing_but_new_values(rig, guest):
    lcd = backpack(rig, "Adafruit@20x4", columns=20, rows=4)
    display = lcd.display
    assert not display.received and lcd.get("responding") == "0"

    lcd.write("\n".join(full_screen(display)))
    lcd.expect(*full_screen(display))
    lcd.set("contrast", 200)
    guest.write(BRIGHTNESS, 100)
    guest.write(f"{COLOUR}/multi_intensity", "255 80 0")
    set_line(hold_line(lcd, 3), True)
    flush(lcd)
    before, once = display.appearance(), {"scroll": 1, "contrast": 1, "brightness": 1, "colour": 1}
    assert (before.contrast, before.backlight, before.colour) == (200, 100, (255, 80, 0))
    assert display.gpos[4] and display.eeprom.writes == once

    display.watch_appearance()
    display.clear_history()
    refresh_twice(lcd)
    freeze_and_thaw(guest)
    flush(lcd)
    lcd.unbind()
    assert display.appearance() == before and display.appearance_history == []
    assert display.eeprom.writes == once and rig.driver_log() == []


def test_the_backpack_draws_glyphs_and_bars_and_heals(rig):
    lcd = rig.wire("adafruit", named=True, ttl_input=True, allow={"save"},
                   properties={"current-speed": 9600})
    display = lcd.display
    rig.load_driver()
    lcd.bind()
    lcd.write(f"{glyph(0, BOX)}\0 ż°")
    assert display.cells()[0][0] == BOX and isinstance(display.cells()[0][2], tuple)
    lcd.write(f"\fCPU {L}H12;")
    cells = display.cells()
    assert cells[0][4:8] == ["█", "█", (0x18,) * 8, " "]

    # What it says at power-up starts with a byte that is a vendor's type.
    display.power_cycle()
    lcd.allow |= {"overflow", "control", "unknown", "half-command", "range"}
    display.wait_for(lambda: display.idle)
    refresh_twice(lcd)
    assert display.cells() == cells and lcd.get("model") == "adafruit"


def test_blinking_the_colour_is_free_and_a_dark_display_stays_dark(rig, guest):
    lcd = backpack(rig)
    display = lcd.display
    guest.write(f"{COLOUR}/multi_intensity", "0 200 100")
    for level in 0, 255, 0, 255, 0:
        guest.write(f"{COLOUR}/brightness", level)
        flush(lcd)
        assert bool(display.backlight) == bool(level)
    assert display.eeprom.writes["colour"] == 1

    guest.write(f"{COLOUR}/brightness", 51)
    guest.write(BRIGHTNESS, 0)
    guest.write(f"{COLOUR}/multi_intensity", "255 0 5")
    flush(lcd)
    display.watch_appearance()
    display.clear_history()
    refresh_twice(lcd)
    assert not display.backlight and display.appearance_history == []
    guest.write(BRIGHTNESS, 255)
    flush(lcd)
    assert display.backlight and display.appearance().colour == (51, 0, 1)


def test_switching_the_light_keeps_the_colour_and_level_that_are_stored(rig, guest):
    lcd = backpack(rig)
    display, power = lcd.display, "/sys/class/backlight/lcd/bl_power"
    guest.write(f"{COLOUR}/multi_intensity", "255 0 0")
    guest.write(BRIGHTNESS, 100)
    lcd.unbind()
    lcd.bind()
    writes = display.eeprom.writes.copy()

    # It may be built in.
    guest.run("modprobe ledtrig-timer", check=False)
    for path, value, level in [(f"{COLOUR}/brightness", 0, 0), (f"{COLOUR}/brightness", 255, 100),
                               (f"{COLOUR}/brightness", 255, 100), (power, 4, 0), (power, 0, 100)]:
        guest.write(path, value)
        flush(lcd)
        assert (display.backlight, display.appearance().colour) == (level, (255, 0, 0))
    for name, value in ("trigger", "timer"), ("brightness", 0), ("brightness", 255):
        guest.write(f"{COLOUR}/{name}", value)
    flush(lcd)
    assert display.backlight == 100 and display.eeprom.writes == writes

    for name, value in ("brightness", 0), ("multi_intensity", "255 255 255"), ("brightness", 255):
        guest.write(f"{COLOUR}/{name}", value)
    guest.write(BRIGHTNESS, 255)
    flush(lcd)
    assert (display.backlight, display.appearance().colour) == (255, (255, 255, 255))


def test_a_loop_of_colours_meets_the_limit_on_saves(rig, guest):
    lcd = backpack(rig)
    for level in range(1, 121):
        guest.write(f"{COLOUR}/brightness", level)
        flush(lcd)
    assert lcd.display.eeprom.writes["colour"] == 100
    assert "too many saves" in rig.wait_for_log("saves")
    lcd.write("still here")
    lcd.expect("still here")


def test_the_backpack_is_told_its_size_only_on_request(rig):
    lcd = backpack(rig, "adafruit@20x4", columns=20, rows=4, stored_columns=16, stored_rows=2)
    display = lcd.display
    lcd.write("text")
    assert display.settings.size == (16, 2)
    assert refused(lcd.set, "saved/size", "20x4") == errno.EINVAL
    lcd.set("saved/size", 1)
    flush(lcd)
    display.power_cycle()
    display.wait_for(lambda: display.idle)
    lcd.write("\f" + "\n".join(full_screen(display)))
    refresh_twice(lcd)
    lcd.expect(*full_screen(display))
    assert rig.guest.listdir(f"{lcd.sysfs}/saved") == ["glyph", "size"]


def test_a_program_for_the_backpack_works_through_the_port(rig):
    lcd = backpack(rig)
    display = lcd.display
    program = Program(lcd, "usb-wired")
    for _ in range(3):
        program.write("fe d1 10 02 fe 58 fe 51 fe 46 fe d0 00 00 ff fe 50 c8 fe 37",
                      b"Hello\rWorld!")
    display.wait_for_text("Hello", "World!")
    display.wait_for(lambda: display.backlight and display.appearance().colour == (0, 0, 255))
    flush(lcd)
    assert display.eeprom.writes == {"scroll": 1, "colour": 1, "contrast": 1}
    assert program.unread() == 0 and "saved/size" in rig.wait_for_log("FE D1")


def test_fades_through_the_port_end_in_their_last_colour(rig):
    lcd = backpack(rig)
    display, program = lcd.display, Program(lcd, "usb-wired")
    lcd.write("")
    # Saving each value that it could, the driver would reach its limit in this time.
    lcd.set("refresh_interval_ms", 6000)
    refreshes, fades = counter(lcd, "refreshes"), 0
    while fades < 5 or counter(lcd, "refreshes") == refreshes:
        fades += 1
        for level in range(256):
            program.write(f"fe d0 {fades % 256:02x} {level:02x} 01")
    display.wait_for(lambda: display.appearance().colour == (fades % 256, 255, 1))
    assert display.eeprom.writes["colour"] < 50 and not rig.driver_log()

    # A value that is still held back is sent when the driver lets go.
    program.write("fe d0 01 02 03")
    program.write("fe d0 04 05 06")
    program.file.close()
    lcd.unbind()
    assert display.appearance().colour == (4, 5, 6)


def test_a_program_blinks_the_backpack_without_wear(rig, guest):
    lcd = backpack(rig)
    program = Program(lcd, "usb-ttymo")
    for commands, level in 2 * [("fe 99 00", 0), ("fe 46 fe 99 80", 128)] + [("fe d0 00 00 00", 0)]:
        program.send(commands)
        assert lcd.display.backlight == level
    guest.write(BRIGHTNESS, 128)
    flush(lcd)
    assert lcd.display.backlight == 128 and lcd.display.eeprom.writes == {"brightness": 1}


def test_the_backpack_stores_glyphs_on_request(rig):
    lcd = backpack(rig)
    for bank in 0, 3:
        lcd.set("saved/glyph", f"{bank} {bank} {bytes(BOX).hex()}")
        lcd.write(f"\f{L}K{bank};{chr(bank)}")
        assert lcd.display.cells()[0][0] == BOX


@pytest.mark.parametrize("sketch", SKETCHES)
def test_a_hobbyists_board_gets_what_all_of_them_take(rig, guest, sketch):
    lcd = rig.wire(sketch, "usb", reset_time=3)
    display = lcd.display
    name_by_tty(rig, lcd, "generic@20x4")
    display.reset_by_dtr()
    lcd.bind()
    # With no refresh, only the wait can have brought this through.
    lcd.set("refresh_interval_ms", 0)
    lcd.write("\n".join(full_screen(display)))
    lcd.expect(*full_screen(display))

    lcd.write(f"\f{glyph(1, BOX)}Müller\1{L}-{L}C{L}M1;\n{L}H13;{L}r{L}r{L}l")
    refresh_twice(lcd)
    assert display.text()[:2] == lcd.padded("Muller", "███")[:2]
    lcd.write(f"\f{L}T{'title ' * 4}")
    display.wait_for(lambda: display.text()[0].startswith("itle"))
    lcd.unbind()
    assert display.seen <= {0x47, 0x48, 0x58, 0x4A, 0x4B, 0x53, 0x54}
    assert guest.listdir("/sys/class/backlight") == [] and rig.driver_log() == []


@pytest.mark.long
@pytest.mark.parametrize("baud", [9600, 115200])
def test_a_busy_log_does_not_overrun_a_slow_board(rig, guest, baud):
    lcd = rig.wire("sketch-19", "usb", baud=baud)
    name_by_tty(rig, lcd, "generic@20x4")
    lcd.bind()
    lcd.write(f"{L}S")
    flood = guest.start("exec " + shlex.join([guest.program("tests/e2e/spin.c"), lcd.node, "0",
                                              *(19 * letter + "\n" for letter in "abcdefg")]))
    lcd.display.wait_for(lambda: len(lcd.display.received) > 2000)
    flood.stop()
    lcd.write("\f" + "\n".join(full_screen(lcd.display)))
    lcd.expect(*full_screen(lcd.display))


def test_a_board_on_i2c_is_named_by_its_compatible(attach):
    lcd = attach("lk162-12", "i2c-acpi", named="generic")
    lcd.write("hello")
    lcd.expect("hello")
    assert lcd.display.seen <= {0x47, 0x48, 0x58, 0x4B, 0x54}


def test_an_entry_names_its_own_port_and_wins_over_the_answer(rig, guest):
    first, second = rig.wire("lk402-25", "usb", type_byte=0x34), rig.wire("lk162-12", "usb")
    name_by_tty(rig, first, "lk402-25,lk204-7t-1u")
    first.bind()
    # The entry has been read, so a script may take it away again.
    guest.write(MODEL, "\n")
    second.bind()
    assert (first.get("model"), second.get("model")) == ("lk402-25", "lk162-12")
    assert "though it says it is lk162-12" in rig.wait_for_log("lk402-25")
    first.write("text")
    refresh(first)
    first.expect("text")


def test_a_clone_as_the_default_is_not_asked_either(attach):
    lcd = attach("sketch-20", "usb", module_params={"model": "generic@20x4"})
    lcd.write("hello")
    lcd.expect("hello")
    assert lcd.get("model") == "generic" and 0x37 not in lcd.display.seen


def test_a_bad_list_changes_nothing(rig, guest):
    rig.load_driver(model="ttyS1:generic,LK402-25")
    for text, why in ("generic@41x2", "40x4"), (",".join(["generic"] * 65), "too long"):
        assert refused(guest.write, MODEL, text) == errno.EINVAL
        rig.wait_for_log(why)
    assert guest.read(MODEL) == "ttyS1:generic,LK402-25"
