# SPDX-License-Identifier: GPL-2.0
"""The header's outputs as a gpio_chip, through libgpiod's tools."""

import errno
import re

import pytest

from devices import flush, gpioset, hold, refuses, show
from qemu import klog
from qemu.initramfs import GPIOD_1

READ_TYPE, OUTPUT_OFF, OUTPUT_ON = 0x37, 0x56, 0x57


def line_names(lcd):
    assert f"{lcd.gpiochip()} [{lcd.name}] " in lcd.guest.run("gpiodetect").text
    listing = lcd.guest.run(f"gpioinfo -c {lcd.gpiochip()}").text
    lines = re.findall(r'line +\d+:\s+"(.*?)"\s+(.*)', listing)
    # A line in use would have its consumer after the direction.
    assert {state for _, state in lines} == {"output"}
    return [name for name, _ in lines]


def edges(lcd):
    return [(change.number, change.on) for change in lcd.display.gpo_history]


@pytest.mark.parametrize("model, link, numbers", [
    ("lk162b-7t", "usb", range(1, 3)), ("lk162-12", "serdev", range(1, 8)),
    ("vk162-12", "i2c", range(1, 8)), ("lk204-7t-1u", "i2c", range(7, 10)),
    ("lk402-25", "tty", range(1, 7))])
def test_each_line_is_its_output(attach, guest, model, link, numbers):
    lcd = attach(model, link)
    if "162-12" in model:
        lcd.set("header_mode", "gpo")
    assert guest.exists(f"{lcd.sysfs}/header_mode") == ("162-12" in model)
    assert guest.exists(f"{lcd.sysfs}/first_gpo") == (model == "lk162b-7t")
    assert line_names(lcd) == [f"GPO{number}" for number in numbers]
    as_input = guest.run(f"gpioget -c {lcd.gpiochip()} 0", check=False)
    assert as_input.status and b"not permitted" in as_input.stderr
    flush(lcd)
    assert not lcd.display.seen & {OUTPUT_OFF, OUTPUT_ON}

    gpioset(lcd, " ".join(f"{line}=1" for line in range(len(numbers))))
    gpioset(lcd, "1=0")
    assert edges(lcd) == [*((number, True) for number in numbers), (numbers[1], False)]
    lcd.unbind()
    assert lcd.display.gpos == {number: number != numbers[1] for number in numbers}
    assert lcd.display.indicator_history == []


@pytest.mark.long
def test_a_second_display_has_its_own_chip_with_the_same_names(attach, guest, link):
    first, second = attach(), attach(link=link)
    assert line_names(first) == line_names(second)
    guest.run("gpioset -t 0 -c $(basename /sys/class/misc/lcd1/device/gpiochip*) GPO8=1")
    guest.run("gpioset -t 0 GPO7=1")
    first.drain()
    second.drain()
    assert (edges(first), edges(second)) == ([(7, True)], [(8, True)])


@pytest.mark.kernel("6.12")
def test_libgpiod_1_finds_the_chip_by_its_label(lcd, guest):
    """The newest kernel lacks the interface that these tools use."""
    def run(command, check=True):
        return guest.run(f"PATH={GPIOD_1}; {command}", check)

    assert "v1." in run("gpioset --version").text and "v2." in guest.run("gpioset --version").text
    assert re.findall(r'"(.*?)" +unused +output', run("gpioinfo lcd").text) == line_names(lcd)
    assert b"not permitted" in run("gpioget lcd 0", check=False).stderr
    run("gpioset lcd 0=1 1=1")
    run("gpioset $(gpiofind GPO8)=0")
    lcd.drain()
    assert edges(lcd) == [(7, True), (8, True), (8, False)]


def test_pulses_are_neither_merged_nor_reordered(attach, guest, link):
    lcd = attach(link=link)
    lcd.set("refresh_interval_ms", 500)
    guest.program("tests/e2e/pulse.c")
    guest.run(f"pulse /dev/{lcd.gpiochip()} 20")
    # No fsync: each edge had been sent when its call returned.
    lcd.drain()
    assert edges(lcd) == 20 * [(7, True), (8, True), (7, False), (8, False)]


def test_a_refresh_restores_only_what_was_set(rig):
    lcd = rig.wire(properties={"matrix-orbital,no-onewire": 1})
    display = lcd.display
    display.eeprom.gpos.update({8: True, 9: True})
    display.power_cycle()
    rig.load_driver()
    lcd.bind()
    lcd.set("refresh_interval_ms", 0)
    gpioset(lcd, "0=1 1=0")
    flush(lcd)
    assert display.gpos == {7: True, 8: False, 9: True}
    display.power_cycle()
    display.clear_history()
    lcd.set("refresh_interval_ms", 100)
    display.wait_for(lambda: len(display.commands(READ_TYPE)) >= 3)
    flush(lcd)
    assert edges(lcd) == [(7, True), (8, False)]


@pytest.mark.early
@pytest.mark.kernel("6.1")
def test_a_display_comes_back_after_it_went_with_a_line_held(boot):
    """This kernel keeps such a chip in its list for good, and a reference to the module too."""
    rig = boot("6.1")
    for link in "usb", "serdev", "i2c":
        lcd = rig.attach("lk402-25", link)
        holder = hold(lcd, "GPO1=1")
        lcd.unbind()
        holder.stop()
        lcd.bind()
        assert line_names(lcd) == [f"GPO{number}" for number in range(1, 7)]
        gpioset(lcd, "GPO1=0")
        assert not lcd.display.gpos[1]
        rig.remove(lcd)
    assert not klog.reports(rig.guest.log())
    rig.close()


def test_the_shared_header_has_outputs_only_in_gpo_mode(attach, guest):
    lcd = attach("lk162-12")
    for mode in "unchanged", "keypad":
        lcd.set("header_mode", mode)
        assert b"busy" in guest.run(f"gpioset -t 0 -c {lcd.gpiochip()} 0=1", check=False).stderr
        with pytest.raises(AssertionError, match="busy"):
            hold(lcd, "0=1")
    lcd.set("header_mode", "gpo")
    holder = hold(lcd, "6=1")
    refuses(lcd, "header_mode", "keypad", "unchanged", error=errno.EBUSY)
    lcd.display.wait_for(lambda: edges(lcd) == [(7, True)])
    holder.stop()

    # An output that a refresh still sent to the keypad would be a violation.
    lcd.set("header_mode", "keypad")
    lcd.display.clear_history()
    lcd.set("refresh_interval_ms", 100)
    lcd.display.wait_for(lambda: len(lcd.display.commands(READ_TYPE)) >= 3)
    assert lcd.display.settings.header_mode == "keypad"


def test_properties_name_the_lines_and_set_the_header(attach, guest):
    names = ["fan", "pump", "c", "d", "e", "f", "horn"]
    lcd = attach("vk162-12", "i2c", properties={"gpio-line-names": names,
                                                "matrix-orbital,header-mode": "gpo"})
    assert line_names(lcd) == names and lcd.get("header_mode") == "gpo"
    guest.run("gpioset -t 0 horn=1")
    lcd.drain()
    assert edges(lcd) == [(7, True)]


@pytest.mark.parametrize("properties", [{}, {"matrix-orbital,first-gpo": 7}])
def test_first_gpo_moves_the_header_past_the_indicators(rig, properties):
    lcd = rig.attach("lk162b-7t", gpo_layout="leds-first", properties=properties)
    assert lcd.get("first_gpo") == ("7" if properties else "1")
    refuses(lcd, "first_gpo", 0, 256, "seven")
    lcd.set("first_gpo", 7)
    hold(lcd, "0=1 1=1")
    refuses(lcd, "first_gpo", 1, error=errno.EBUSY)
    lcd.display.wait_for(lambda: edges(lcd) == [(7, True), (8, True)])
    assert lcd.display.indicator_history == []


def test_using_both_header_and_indicators_gets_a_warning(rig):
    for first_the_led in True, False:
        lcd = rig.attach("lk162b-7t", gpo_layout="shared")
        steps = [lambda: show(lcd, 1, "red"), lambda: gpioset(lcd, "1=1")]
        first, second = steps if first_the_led else steps[::-1]
        before = len(rig.driver_log())
        first()
        flush(lcd)
        assert rig.driver_log()[before:] == []
        second()
        second()
        flush(lcd)
        [warning] = rig.driver_log()[before:]
        assert "first_gpo" in warning
        rig.remove(lcd)
