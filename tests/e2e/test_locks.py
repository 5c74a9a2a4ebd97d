# SPDX-License-Identifier: GPL-2.0
"""The data lock and software reset."""

from errno import EINVAL, EPERM

import pytest

from checks import ARROW, L, customer_data, glyph, refresh, refused, sends_nothing
from devices import gpioset
from emulator import Display

SPEED, SETTINGS, COMMANDS, TEXT = 0x08, 0x10, 0x40, 0x80
LOCK = 0xCA


def test_each_lock_refuses_what_the_display_would_ignore(lcd, guest):
    display = lcd.display
    lcd.set("refresh_interval_ms", 0)
    saves = {"startup_screen": "x", "glyph": "1 1 " + "00" * 8, "gpo": "7 1", "settings": "1",
             "backlight_color": "1 2 3", "key_codes": "default", "screen": "1"}

    lcd.set("data_lock", SPEED | SETTINGS)
    assert lcd.get("data_lock") == "24"
    lcd.write("text is free")
    assert display.settings.lock == SPEED | SETTINGS
    with sends_nothing(lcd):
        for name, value in {**saves, "baud_rate": "9600"}.items():
            assert refused(lcd.set, f"saved/{name}", value) == EPERM, name
        assert refused(guest.write, customer_data(lcd), b"x" * 16) == EPERM
        lcd.set("data_lock", SPEED | SETTINGS)

    with lcd.open() as node:
        node.write("\njust in time")
        lcd.set("data_lock", "0x80")
        assert refused(node.write, "too late") == EPERM
    refresh(lcd)
    lcd.expect("text is free", "just in time")
    assert display.settings.lock == TEXT and len(display.commands(LOCK)) == 1
    assert display.eeprom_writes == 0
    lcd.set("saved/gpo", "7 1")

    lcd.set("data_lock", 0)
    lcd.write("\ffree")
    lcd.expect("free")
    assert display.eeprom.writes == {"gpo 7": 1}


@pytest.mark.parametrize("link, lock", [("serdev", COMMANDS | TEXT), ("i2c", COMMANDS | TEXT),
                                        ("serdev", SETTINGS | TEXT)])
def test_a_display_locked_by_other_software_can_be_freed(attach, link, lock):
    display = Display("lk162b-7t")
    display.eeprom.settings.lock = lock
    display.power_cycle()
    lcd = attach(display, link, named=True)
    lcd.write("waiting")
    assert "waiting" not in display.text()[0]

    lcd.set("saved/data_lock", 0)
    lcd.wait_for_attribute("responding", "1")
    lcd.expect("waiting")
    assert display.settings.lock == display.eeprom.settings.lock == 0
    display.wait_for(lambda: display.settings.key_mode == "hold" and not display.settings.scroll)


@pytest.mark.paths()
@pytest.mark.parametrize("link", ["serdev", "i2c"])
def test_reset_restores_all_state(attach, guest, link):
    lcd = attach("lk162b-7t", link, reset_time=0.3)
    display = lcd.display
    lcd.set("refresh_interval_ms", 0)
    lcd.set("contrast", 90)
    guest.write("/sys/class/leds/lcd:multicolor:indicator-3/brightness", 1)
    gpioset(lcd, "1=1")
    lcd.write(f"{glyph(0, ARROW)}\0 before\n{'x' * 16}{L}x3;{L}C")
    lcd.set("data_lock", SETTINGS)
    cells = display.cells()
    display.clear_history()

    assert refused(lcd.set, "reset", 0) == EINVAL
    lcd.set("reset", 1)
    lcd.drain()
    assert display.boots == 2 and display.cells() == cells
    assert [(change.number, change.on) for change in display.gpo_history] == [(2, False), (2, True)]
    assert (display.settings.contrast, display.indicators[2]) == (90, "green")
    assert display.settings.underline and display.settings.key_mode == "hold"
    assert lcd.get("data_lock") == "0" and display.eeprom_writes == 0
    lcd.wait_for_attribute("responding", "1")


def test_reset_with_only_tx_wired(rig):
    lcd = rig.wire("lk162b-7t", named=True, reset_time=0.5)
    lcd.display.faults.tx_only = True
    rig.load_driver()
    lcd.bind()
    lcd.write("kept")
    lcd.set("reset", 1)
    lcd.expect("kept")
    assert lcd.display.boots == 2


def test_reset_is_offered_only_where_it_exists(attach, guest):
    for lcd in attach("lk162b-7t", version=0x72), attach("lk204-7t-1u"):
        assert "reset" not in guest.listdir(lcd.sysfs) and "data_lock" in guest.listdir(lcd.sysfs)
