# SPDX-License-Identifier: GPL-2.0
"""The guided self-test, answered as an owner would, and its check on a real kernel's sysfs."""

import os
import re
import signal

import pytest

from emulator import DS18B20
from qemu.cache import CHECKOUT
from qemu.guest import wait_until
from qemu.initramfs import GPIOD_1


def install(guest):
    guest.run("mkdir -p /tmp/lib")
    for folder in ("scripts/selftest", "scripts/packaging/system"):
        for file in (CHECKOUT / folder).iterdir():
            guest.put(f"/tmp/lib/{file.name}", file.read_bytes(), 0o755)


@pytest.fixture
def check(guest):
    """Run the check, with the group and the udev rule's work in place, and return what it says."""
    def run(status):
        guest.run("chgrp 990 /dev/lcd; chmod 660 /dev/lcd", check=False)
        result = guest.run("/tmp/lib/selftest --check", check=False, timeout=120)
        assert (result.status, result.stderr) == (status, b""), result.text
        return " ".join(result.text.split())

    install(guest)
    guest.put("/etc/passwd", "root:x:0:0::/:/bin/sh\n")
    guest.put("/etc/group", "matrix-orbital:x:990:\n")
    yield run
    guest.run("rm /etc/passwd /etc/group")


class Owner:
    def __init__(self, guest, lcd, path="$PATH"):
        install(guest)
        guest.run("rm -f /tmp/answers; mkfifo /tmp/answers")
        self.job = guest.start(f"PATH={path} /tmp/lib/selftest {lcd.name} < /tmp/answers")
        self.answers = guest.open("/tmp/answers", os.O_WRONLY)
        self.seen = 0

    def asked(self, question):
        def found():
            return self.job.outputs[1].pread().find(question.encode(), self.seen) + 1

        self.seen = wait_until(found, lambda: f"{question!r} in {self.job.outputs[1].pread()}")

    def answer(self, question, text, after=lambda: None):
        self.asked(question)
        after()
        self.answers.write(f"{text}\n")

    def reaches_the_log(self, display):
        self.answer("printed on the board", "rev 2")
        self.answer("degree sign", "1", lambda: display.wait_for(
            lambda: display.text()[0].startswith("1:° 2:")))
        self.answer("in order", "y", lambda: display.wait_for(
            lambda: "".join(display.text()).startswith("123456789101112131415161718")))
        self.answer("rows of letters", "", lambda: display.wait_for(
            lambda: display.text()[-1].startswith("BB" if display.rows == 2 else "DD")
            and display.text()[-1][0] == display.text()[-1][-2]))

    def looks_at_the_text(self, display, timer="n"):
        self.reaches_the_log(display)
        self.answer("moved up", "y", lambda: display.wait_for(
            lambda: display.text()[-1].rstrip() == "end" and display.glass.scrolls))
        self.answer("big 8", "1", lambda: display.wait_for(display.drawings))
        self.answer("a bar", "y")
        self.answer("backlight is off", "n", lambda: display.wait_for(
            lambda: not display.backlight))
        self.answer("backlight's timer", timer)

    def report(self):
        result = self.job.wait()
        assert result.status == 0, result.stderr
        return result.text


@pytest.mark.long
def test_a_full_run(rig, guest):
    lcd = rig.wire()
    display = lcd.display
    display.onewire.add(thermometer := DS18B20(1, 21.5))
    rig.load_driver()
    lcd.bind()
    wait_until(lambda: guest.exists(f"/sys/bus/w1/devices/{thermometer.name}/temperature"))

    owner = Owner(guest, lcd)
    owner.looks_at_the_text(display)
    for colour in ("red", "green", "yellow"):
        owner.answer("Which LED", f"top, {colour}", lambda: display.wait_for(
            lambda: display.indicators[0] == colour))
    owner.answer("And now", "dark")
    owner.asked("Press each key")
    display.tap("top-left")
    keys = f"/sys/kernel/debug/matrix-orbital/{lcd.link.name}/keys"
    wait_until(lambda: guest.read(keys) == "2")
    owner.answers.write("\n")
    owner.answer("Switch the header", "y")
    owner.answer("What has changed", "low", lambda: display.wait_for(lambda: display.gpos[7]))
    owner.answer("1-Wire", "y")

    report = owner.report()
    for line in ("model: lk204-7t-1u", "label: rev 2", "indicator 1, set to red: top, red",
                 "<41", ">fe c8 02", "temperature: 21500", "customer data: offered"):
        assert line in report
    lcd.write("")
    assert not display.gpos[7] and display.backlight and not display.eeprom_writes


@pytest.mark.long
def test_no_output_switches_without_a_yes(attach, guest):
    lcd = attach("lk162b-7t", gpo_layout="shared")
    lcd.display.clear_history()
    owner = Owner(guest, lcd)
    owner.looks_at_the_text(lcd.display)
    owner.answer("may share its outputs", "")
    owner.answer("Press each key", "")
    owner.answer("Switch the header", "n")
    assert "first output" not in owner.report()
    assert not lcd.display.gpo_history and not lcd.display.eeprom_writes


@pytest.mark.paths()
@pytest.mark.parametrize("version, path", [
    pytest.param("v1.", f"{GPIOD_1}:$PATH", id="libgpiod1", marks=pytest.mark.kernel("6.12")),
    pytest.param("v2.", "$PATH", id="libgpiod2")])
def test_an_output_is_switched_with_either_libgpiod(attach, guest, version, path):
    assert version in guest.run(f"PATH={path} gpioset --version").text
    lcd = attach("lk162b-7t", gpo_layout="shared")
    display = lcd.display
    display.clear_history()
    owner = Owner(guest, lcd, path)
    owner.looks_at_the_text(display)
    owner.answer("may share its outputs", "")
    owner.answer("Press each key", "")
    owner.answer("Switch the header", "y")
    owner.answer("What has changed", "high", lambda: display.wait_for(lambda: display.gpos[1]))
    assert "first output, on: high" in owner.report()
    lcd.write("")
    assert not display.gpos[1] and {change.number for change in display.gpo_history} == {1}


@pytest.mark.long
@pytest.mark.parametrize("reading", ["scroll_keeps_last_row", "scroll_on_arrival"])
def test_a_display_that_scrolls_in_another_way_is_found_out(attach, guest, reading):
    lcd = attach(**{reading: True})
    owner = Owner(guest, lcd)
    owner.reaches_the_log(lcd.display)
    owner.asked("moved up")
    lcd.write("")
    assert "end" in lcd.display.text()[-1] != "end".ljust(20)
    assert lcd.get("refresh_interval_ms") == "0"
    owner.answers.write("n\n")
    owner.asked("hardware_scroll to 0")
    owner.asked("big 8")
    assert lcd.get("refresh_interval_ms") == "10000"


@pytest.mark.long
@pytest.mark.parametrize("delays", [False, True], ids=["on-for", "on-after"])
def test_the_timer_is_left_to_run_out(attach, guest, delays):
    # Such a minute outlasts the time between two renewals.
    lcd = attach("lk402-25", minutes_delay_on=delays, minute_time=1 if delays else 35)
    display = lcd.display
    lcd.set("hang_timeout_min", 90)
    owner = Owner(guest, lcd)
    owner.looks_at_the_text(display, timer="y")
    owner.answer("still on", "y", lambda: display.wait_for(
        lambda: b"\x01" in display.commands(0x42)))
    display.wait_for(lambda: not display.light_timer_minutes)
    assert bool(display.backlight) == delays
    owner.answer("on or off now", "on" if delays else "off")
    if delays:
        owner.asked("cannot show a hang")
    owner.asked("Press each key")
    display.wait_for(lambda: display.backlight and display.light_timer_minutes == 90)
    assert lcd.get("refresh_interval_ms") == "10000"


@pytest.mark.long
def test_ending_the_test_switches_its_output_off(attach, guest):
    lcd = attach("lcd2041")
    owner = Owner(guest, lcd)
    for question in ("printed on", "degree sign", "in order", "rows of letters", "moved up",
                     "big 8", "a bar", "backlight is off", "backlight's timer"):
        owner.answer(question, "")
    owner.answer("Switch the header", "y")
    owner.asked("What has changed")
    lcd.display.wait_for(lambda: lcd.display.gpos[1])
    assert owner.job.stop(signal.SIGHUP).status == 130
    lcd.drain()
    assert not lcd.display.gpos[1]


@pytest.mark.long
def test_a_vfd_is_asked_which_way_its_brightness_goes(attach, guest):
    lcd = attach("vk162-12", vfd_zero_dimmest=True, charset="european")
    display = lcd.display
    owner = Owner(guest, lcd)
    owner.looks_at_the_text(display)
    owner.answer("Look at the brightness", "", lambda: display.wait_for(
        lambda: display.backlight == 1))
    owner.answer("dimmer or brighter", "brighter", lambda: display.wait_for(
        lambda: display.backlight == 4))
    owner.answer("Switch the header", "n")
    owner.answer("1-Wire", "n")
    report = owner.report()
    assert "brightness_reversed: 0" in report and "brightness from 4 to 1: brighter" in report
    assert guest.read("/sys/class/backlight/lcd/brightness") == "4"


@pytest.mark.long
@pytest.mark.parametrize("board, model, questions", [
    ("sketch-17", "generic", ["in order"]),
    ("adafruit", "adafruit", ["degree sign", "in order", "a bar", "backlight is off",
                              "Switch the header"])])
def test_a_clone_is_asked_only_about_what_it_has(attach, guest, check, board, model, questions):
    lcd = attach(board, named=model, allow={"save"}, properties={"current-speed": 9600}, baud=9600)
    lcd.write("hello")
    saves = lcd.display.eeprom.writes.copy()
    owner = Owner(guest, lcd)
    for question in ("printed on the board", *questions):
        owner.answer(question, "n")
    assert f"model: {model}" in owner.report()
    lcd.write("")
    assert lcd.display.eeprom.writes == saves
    assert "never asked" in check(0)


@pytest.mark.long
def test_the_largest_screen_is_filled(attach, guest):
    lcd = attach("lk404-25")
    owner = Owner(guest, lcd)
    owner.answer("printed on the board", "")
    owner.answer("degree sign", "1")
    owner.asked("in order")
    lcd.display.wait_for(lambda: "".join(lcd.display.text()).isdigit())


@pytest.mark.long
def test_the_check_finds_a_working_display_and_sends_it_nothing(attach, link, check):
    """This model has no keys to poll and no 1-Wire bus to search, so the driver is quiet."""
    lcd = attach("lcd2041", link)
    lcd.set("refresh_interval_ms", 0)
    lcd.write("hello")
    sent = len(lcd.display.received)
    said = check(0)
    assert re.search(r"/dev/lcd \(lcd2041 on \S+\) answers", said)
    lcd.drain()
    assert not lcd.display.received[sent:]


def test_the_check_quotes_why_a_display_was_refused(rig, check):
    lcd = rig.attach(properties={"display-height-chars": 9}, wait=False)
    # The rig's own way of reading the log would empty it.
    wait_until(lambda: "failed with error" in rig.guest.run("dmesg").text)
    wait_until(lambda: not rig.guest.exists(f"{lcd.link.sysfs}/driver"), "the device to be unbound")
    assert re.search('has refused serial.* logged: ".*display-height-chars must be', check(1))
