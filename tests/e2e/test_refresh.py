# SPDX-License-Identifier: GPL-2.0
"""A refresh wears nothing and shows nothing, whatever the manuals turn out to mean."""

import pytest

from checks import BOX, L, at, glyph, refresh
from devices import flush, indicator, show
from emulator import Options
from family import NAMES, emulate
from qemu.guest import wait_until
from scene import hold_line, set_line

# The other answer to every open question that has two, so also to any that is added later.
CONTRARY = {name: not value for name, value in vars(Options()).items() if isinstance(value, bool)}
CONTRARY |= {"digit_width": 3, "gpo_layout": "shared", "minutes_delay_on": True}
READINGS = {"usual": {}, "contrary": CONTRARY, "leds-first": {"gpo_layout": "leds-first"},
            "old": {"gpo_layout": "shared", "version": 0x71}}
NO_SEARCHES = {"matrix-orbital,no-onewire": 1}


def attach_quiet(rig, display, link="serdev", **wiring):
    lcd = rig.attach(display, link, properties=NO_SEARCHES, **wiring)
    lcd.set("refresh_interval_ms", 0)
    return lcd


def seen_in_a_refresh(lcd):
    """How the display looked before one, and each other way that it looked during it."""
    display = lcd.display
    display.watch_appearance()

    def timeouts():
        return lcd.guest.read(f"/sys/kernel/debug/matrix-orbital/{lcd.link.name}/timeouts")

    def attempt():
        missed = timeouts()
        flush(lcd)
        before, writes = display.appearance(), display.eeprom.writes.copy()
        display.clear_history()
        refresh(lcd)
        # A stalled host makes the driver miss a reply, and then it repairs rather than refreshes.
        if timeouts() != missed:
            return None
        assert display.eeprom.writes == writes and display.beeps == []
        assert display.appearance() == before
        return before, [appearance for _, _, appearance in display.appearance_history]

    return wait_until(attempt, "a refresh that is not disturbed")


def states(lcd):
    """Put the display in one state after another, and name each."""
    guest, display = lcd.guest, lcd.display
    backlight, keys = "/sys/class/backlight/lcd/brightness", "/sys/class/leds/lcd::kbd_backlight"
    yield "untouched"

    for name, value in ("contrast", 90), ("debounce_ms", 30), ("key_beep", "both"), \
            ("header_mode", "gpo"):
        if guest.exists(f"{lcd.sysfs}/{name}"):
            lcd.set(name, value)
    guest.write(backlight, 2)
    lcd.write(f"{glyph(0, BOX)}\f\0 5 € ż\n{'full' * 10}"[:-(40 - display.columns) or None] + "\a")
    yield "lit, with text and glyphs"
    guest.write(backlight, 0)
    yield "dark"
    lcd.write(f"{L}+\fCPU {L}H23;")
    yield "lit again, with a bar"
    lcd.write(f"\f{L}M42;")
    yield "digits"

    if guest.exists(keys):
        guest.write(f"{keys}/brightness", 0)
        yield "keypad light off"
        lcd.write(f"{L}-")
        lcd.write(f"{L}+")
        yield "keypad light off, after the backlight was switched on"
        assert display.backlight and not display.settings.keypad_brightness
        guest.write(f"{keys}/brightness", 9)

    if guest.listdir("/sys/bus/gpio/devices"):
        lines = [hold_line(lcd, offset) for offset in (0, 1)]
        set_line(lines[0], True)
        yield "an output on"
        if guest.exists(indicator(lcd, 1)):
            for colour in "green", "dark":
                for number in 1, 2, 3:
                    show(lcd, number, colour)
                yield f"indicators {colour} after the outputs"
                for line in lines:
                    set_line(line, False)
                    yield f"an output off after indicators {colour}"


@pytest.mark.paths("lk162b-7t-serdev-contrary", "vk204")
@pytest.mark.parametrize("model, link, reading", [
    *((model, "serdev", reading) for model in NAMES for reading in ("usual", "contrary")),
    ("lk162b-7t", "serdev", "leds-first"), ("lk162b-7t", "serdev", "old"),
    ("lk204-7t-1u", "i2c", "contrary")])
def test_a_refresh_wears_nothing_and_shows_nothing(rig, model, link, reading):
    display = emulate(model, **READINGS[reading])
    display.eeprom.settings.remember = True
    display.power_cycle()
    lcd = attach_quiet(rig, display, link, named=model if link == "i2c" else False, allow={"save"})
    if reading == "leds-first":
        lcd.set("first_gpo", 7)
    for state in states(lcd):
        assert seen_in_a_refresh(lcd)[1] == [], state
    # Only what the options say is stored whether or not Remember is on.
    assert set(display.eeprom.writes) <= ({"remember", "header_mode"} if reading == "contrary"
                                          else set())


def test_a_cursor_that_shows_is_all_that_moves(rig):
    lcd = attach_quiet(rig, "lk162b-7t")
    lcd.write(f"name? {L}C")
    before, during = seen_in_a_refresh(lcd)
    assert before.cursor == (6, 0, "underline")
    assert all(each._replace(cursor=before.cursor) == before for each in during)


@pytest.mark.parametrize("blanks", [True, False])
def test_text_beyond_a_bar_blinks_only_if_the_bar_erases_it(rig, blanks):
    lcd = attach_quiet(rig, "lk162b-7t", bar_blanks_rest=blanks)
    lcd.write(f"CPU {L}H23;{at(13, 0)}46%\nsteady")
    seen_in_a_refresh(lcd)
    assert {(change.column, change.row) for change in lcd.display.cell_history} == \
        ({(13, 0), (14, 0), (15, 0)} if blanks else set())


@pytest.mark.parametrize("link, separate", [("serdev", True), ("i2c", False)])
def test_a_line_and_an_indicator_that_disagree_come_back_after_a_power_cut(rig, link, separate):
    """On I2C the driver notices the cut. On a UART only a refresh of both can heal it."""
    lcd = rig.attach("lk162b-7t", link, allow={"poll", "half-command", "control"},
                     properties={"matrix-orbital,separate-gpos": 1} if separate else {})
    display = lcd.display
    assert lcd.get("separate_gpos") == str(int(separate))
    set_line(hold_line(lcd), True)
    show(lcd, 1, "green")
    flush(lcd)
    display.power_cycle()
    lcd.set("refresh_interval_ms", 500)
    display.wait_for(lambda: display.gpos[1] and display.indicators[0] == "green")
    assert any("first_gpo" in line for line in rig.driver_log()) != separate
    lcd.set("separate_gpos", int(not separate))
    assert lcd.get("separate_gpos") == str(int(not separate))


def test_a_unit_that_is_swapped_in_has_remember_turned_off_too(rig):
    lcd = attach_quiet(rig, "lk162b-7t", allow={"save", "half-command"})
    display = lcd.display
    display.power_off()
    lcd.set("refresh_interval_ms", 100)
    lcd.wait_for_attribute("responding", "0")
    lcd.set("refresh_interval_ms", 0)
    display.eeprom.settings.remember = True
    display.power_on()
    lcd.wait_for_attribute("responding", "1")
    seen_in_a_refresh(lcd)
    assert not display.settings.remember


def test_an_old_sibling_without_remember_gets_the_command_once(rig):
    lcd = attach_quiet(rig, emulate("vk202-25", lacks="remember"), allow={"unsupported"})
    lcd.write("text")
    assert seen_in_a_refresh(lcd)[1] == []
    lcd.expect("text")
    assert [each.kind for each in lcd.display.violations] == ["unsupported"]
