# SPDX-License-Identifier: GPL-2.0
"""The family's other models, and old firmware, get what each is known to have and no more."""

import errno
import re

import pytest

from checks import L, refresh, refused
from devices import KEY_MACRO1, W1_DEVICES, Bus, Evtest, flush, taps
from emulator import RELATIVES, Display
from qemu.cache import CHECKOUT
from scene import hold_line, set_line

BACKLIGHT = "/sys/class/backlight/lcd"
# Customer data, stored banks and digits
UNSOURCED = {0x35, 0xC0, 0xC1, 0x6D, 0x6E, 0x6F, 0x23}
SERIAL_NUMBER = 0x35    # on old firmware and the -24-USB models
# The manual's table: the size, the keys, the outputs, 1-Wire, the levels and the type bytes
DOCUMENTED = {name: [field.strip() for field in rest.split(",")[:6]] for name, rest in re.findall(
    r"^   ``([\w-]+)``,(.*)", (CHECKOUT / "Documentation/models.rst").read_text(), re.M)}
# Bytes that only one source gives to a model
OTHER_TYPES = {"lcd2021": [0x03], "lk204-25": [0x35], "mou": [0x53]}
VENDORS = [name for name, model in RELATIVES.items() if model.type_bytes["standard"]
           and not name.startswith("sketch")]


def fills_the_screen(lcd):
    display = lcd.display
    full = [f"{row}°".ljust(display.columns, "abcd"[row]) for row in range(display.rows)]
    lcd.write("\n".join(full) + f"\x1b[H{L}K1;")
    lcd.expect(*full)
    refresh(lcd)
    assert display.text() == full


def draws_a_bar(lcd):
    lcd.write(f"\f{L}H12;")
    assert lcd.screen()[0].startswith("### ")
    end, beyond = lcd.display.cells()[0][2:4]
    # A VFD has seven rows of pixels.
    assert end[:7] == (0x18,) * 7 and beyond == " "


def draws_digits(lcd):
    lcd.write(f"\f{L}M1;")
    assert [row[:3] for row in lcd.screen()[:2]] == ["###"] * 2
    assert [row[2][:7] for row in lcd.display.cells()[:2]] == [(0x1C,) * 7] * 2


@pytest.mark.paths("vk204-25", "lcd4041", "lk202-24-usb")
@pytest.mark.parametrize("name", VENDORS)
def test_a_sibling_is_as_the_manual_lists_it(attach, guest, name):
    size, keys, outputs, onewire, levels, types = DOCUMENTED[name]
    model = RELATIVES[name]
    assert set(bytes.fromhex(types)) == {*model.type_bytes.values(), *OTHER_TYPES.get(name, ())}
    # An OLED stores that Remember is off.
    lcd = attach(name, type_byte=OTHER_TYPES.get(name, [max(model.type_bytes.values())])[0],
                 allow={"save"},
                 module_params={"model": f"{name}@16x2"} if size == "any" else None)
    display = lcd.display
    assert lcd.get("model") == name
    assert f"{lcd.get('columns')}x{lcd.get('rows')}" == size.replace("any", "16x2")
    fills_the_screen(lcd)
    draws_a_bar(lcd)
    draws_digits(lcd)

    assert guest.read(f"{BACKLIGHT}/max_brightness") == levels
    for level in 0, 1:
        guest.write(f"{BACKLIGHT}/brightness", level)
        flush(lcd)
        assert bool(display.backlight) == bool(level)
    assert guest.exists(f"{lcd.sysfs}/contrast") == (name[0] in "lm")
    assert guest.listdir(f"{lcd.sysfs}/saved") == []
    assert bool(guest.listdir(W1_DEVICES)) == bool(onewire)
    assert bool(guest.listdir("/sys/bus/gpio/devices")) == bool(outputs)
    if outputs:
        set_line(hold_line(lcd, int(outputs) - 1), True)
        display.wait_for(lambda: display.gpos[int(outputs)])
    assert guest.exists(f"{lcd.sysfs}/debounce_ms") == bool(keys)
    if keys:
        assert Evtest(lcd).type("A") == taps([KEY_MACRO1])
    assert not display.seen & (UNSOURCED - {SERIAL_NUMBER} if "24-usb" in name else UNSOURCED)
    assert set(display.eeprom.writes) <= {"remember"} and display.eeprom_writes <= 1


def test_a_series_waits_for_its_size(rig, guest):
    lcd = rig.attach("mos", columns=20, rows=4, wait=False)
    rig.wait_for_log("MODEL=mos@")
    assert not lcd.registered()
    guest.write("/sys/module/matrix_orbital/parameters/model", "MOS@20x4")
    lcd.wait_for_node()
    fills_the_screen(lcd)


def test_a_series_takes_its_size_from_properties(rig):
    size = {"display-width-chars": 20, "display-height-chars": 2}
    fills_the_screen(rig.attach("moi", "i2c", columns=20, properties=size))
    lcd = rig.attach("mos", named=True, wait=False)
    rig.wait_for_log("mos needs display-width-chars")
    assert not lcd.registered()


@pytest.mark.paths("lk162-12-True")
@pytest.mark.parametrize("name, named, has", [
    ("lk162-12", False, ""), ("lk162-12", True, ""), ("vk162-12", False, "remember"),
    ("vk202-25", True, ""), ("lk202-25", False, ""), ("lcd2041", False, "")])
def test_old_firmware_gets_only_what_it_has(attach, guest, name, named, has):
    lcd = attach(name, named=named, version=0x41, add_features=has,
                 properties={"matrix-orbital,header-mode": "keypad"})
    display = lcd.display
    fills_the_screen(lcd)
    for level in 0, 1:
        guest.write(f"{BACKLIGHT}/brightness", level)
        flush(lcd)
        assert bool(display.backlight) == bool(level)
    assert guest.read(f"{BACKLIGHT}/max_brightness") == ("4" if name[0] == "v" else "1")
    assert guest.listdir(f"{lcd.sysfs}/saved") == guest.listdir(W1_DEVICES) == []
    if name.endswith("-12"):
        assert refused(hold_line, lcd) == errno.EBUSY
    assert bool(guest.listdir("/sys/bus/gpio/devices")) == (name != "lk202-25")
    if display.model.keys:
        assert Evtest(lcd).type("A") == taps([KEY_MACRO1])
    assert not display.seen & (UNSOURCED - {SERIAL_NUMBER} | {0x25, 0x99, 0xA0, 0xC8})


@pytest.mark.parametrize("name, link", [("lk162-12", "usb"), ("lk162-12", "i2c"),
                                        ("vk162-12", "serdev"), ("vk202-25", "serdev")])
def test_a_refresh_does_not_wear_an_old_unit_that_has_remember_on(rig, name, link):
    lcd = rig.wire(name, link, named=link == "i2c", version=0x41, add_features="remember",
                   properties={"matrix-orbital,old-firmware": 1} if link == "i2c" else {})
    lcd.display.eeprom.settings.remember = True
    lcd.display.power_cycle()
    rig.load_driver()
    lcd.bind()
    fills_the_screen(lcd)
    assert not lcd.display.settings.remember and not lcd.display.eeprom_writes


def test_an_old_unit_without_remember_shows_only_a_stray_glyph(attach):
    lcd = attach("vk202-25", version=0x41, remove_features="remember", allow={"unsupported"})
    fills_the_screen(lcd)
    assert lcd.display.received.count(b"\xfe\x93\x00") == 1


def test_old_firmware_on_i2c_is_not_asked_if_a_property_says_so(rig):
    lcd = rig.attach("lk162-12", "i2c", named=True, version=0x41,
                     properties={"matrix-orbital,old-firmware": 1})
    fills_the_screen(lcd)
    assert not lcd.display.seen & {0x37, 0xA0} and rig.driver_log() == []


def test_a_display_can_turn_out_to_be_old(rig):
    lcd = rig.wire("lk162-12", named=True, version=0x41,
                   allow={"unsupported", "half-command", "control"})
    lcd.display.faults.absent = True
    rig.load_driver()
    lcd.bind()
    lcd.write(f"{L}M4; left")
    lcd.display.faults.absent = False
    lcd.wait_for_attribute("firmware_version", "4.1")
    flush(lcd)
    lcd.display.wait_for(lambda: lcd.display.cells()[1][:3] == [" ", " ", (0x1C,) * 8])
    assert lcd.screen() == lcd.padded("### left", "###")

    lcd.set("refresh_interval_ms", 0)
    keypad = Evtest(lcd)
    Bus(lcd).search()
    assert keypad.type("A") == taps([KEY_MACRO1]) and 0xC8 not in lcd.display.seen


def test_a_light_that_was_only_switched_is_not_dimmed_after_a_swap(attach, guest):
    lcd = attach("lk162-12", version=0x41, allow={"half-command"})
    lcd.display.power_off()
    lcd.set("refresh_interval_ms", 100)
    lcd.wait_for_attribute("responding", "0")
    lcd.display = lcd.link.display = Display("lk162-12")
    lcd.link.port.connect(lcd.display)
    lcd.wait_for_attribute("firmware_version", "7.3")
    guest.write(f"{BACKLIGHT}/brightness", 1)
    flush(lcd)
    assert lcd.display.backlight == 255 and guest.read(f"{BACKLIGHT}/actual_brightness") == "1"


def test_a_silent_unit_that_may_be_old_is_told_once_where_to_answer(rig):
    lcd = rig.wire("lcd2041", named=True, version=0x41, allow={"unsupported"})
    lcd.display.faults.tx_only = True
    rig.load_driver()
    lcd.bind()
    refresh(lcd, 4)
    assert lcd.display.received.count(b"\xfe\xa0") == 1
