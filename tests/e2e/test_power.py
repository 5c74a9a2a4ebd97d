# SPDX-License-Identifier: GPL-2.0
"""A display that loses power or is absent, and a host that sleeps or shuts down."""

import os
import select

import pytest

from checks import freeze_and_thaw
from emulator.records import Drawing
from qemu import klog
from qemu.channel import TIMEOUT_S
from qemu.guest import wait_until
from qemu.lcd import SAVE
from scene import (GARBLED, KEY_MODE, dress, heat, hold_key, key_changes, keys_down, listen,
                   on_each_link, refresh, state, stop_polling, sync, wait_for_state)

CLEAR = 0x58
KEY_UP, KEY_DOWN = 103, 108
BARS = "\fload\033[Lx6y0;\033[LH23;\033[Lx0y1;fan\033[LB"


def assert_steady(lcd):
    """Refreshes change nothing that can be seen."""
    display = lcd.display
    sync(lcd)
    display.clear_history()
    refresh(lcd)
    refresh(lcd)
    sync(lcd)
    assert display.cell_history == display.gpo_history == display.indicator_history == []
    assert not display.commands(CLEAR)


@pytest.mark.long
@pytest.mark.parametrize("model", ["lk204-7t-1u", "lk162b-7t"])
def test_one_refresh_undoes_a_power_loss_and_does_not_flicker(rig, model):
    def trial(lcd):
        display = lcd.display
        glyphs = dress(lcd)
        saves = display.eeprom_writes
        assert not isinstance(display.cells()[0][6], str) and display.settings.underline

        def heals(wanted):
            assert_steady(lcd)
            # From here on a command may be cut, and the display's modes are not what they were.
            lcd.allow |= GARBLED
            display.power_cycle()
            assert state(display) != wanted
            refresh(lcd)
            wait_for_state(lcd, wanted)

        heals(glyphs)
        heals(dress(lcd, BARS))
        assert display.drawings() == [Drawing("right", 6, 0, 23)]
        assert display.eeprom_writes == saves

    # Attaching turns Remember off, which on such a display is a save.
    on_each_link(rig, trial, model, allow={SAVE}, remember_saved=True, lock_saved=True)


@pytest.mark.long
def test_a_refresh_leaves_alone_what_nobody_has_set(rig):
    def trial(lcd):
        display = lcd.display
        stop_polling(lcd)
        lcd.set("refresh_interval_ms", 0)
        sync(lcd)
        display.eeprom.gpos.update({1: True, 3: True})
        display.eeprom.settings.brightness = display.eeprom.settings.contrast = 77
        display.power_cycle()
        booted = display.text(), display.gpos, display.indicators, 77, 77
        refresh(lcd)
        sync(lcd)
        assert display.settings.key_mode == "hold"
        assert (display.text(), display.gpos, display.indicators, display.backlight,
                display.settings.contrast) == booted

    on_each_link(rig, trial, allow=GARBLED)


def test_no_key_stays_down_after_a_power_loss(rig):
    def trial(lcd):
        display = lcd.display
        events, record, seen = listen(lcd), listen(lcd), []
        lcd.set("refresh_interval_ms", 0)
        hold_key(lcd, "up")
        wait_until(lambda: keys_down(events), "the press")
        with display.lock:
            display.power_off()
            display.release("up")
            display.power_on()
        lcd.set("refresh_interval_ms", 500)
        wait_until(lambda: seen.extend(key_changes(record)) or len(seen) >= 2, "the release")

        display.wait_for(lambda: display.settings.key_mode == "hold")
        lcd.set("refresh_interval_ms", 0)
        sync(lcd)
        display.tap("down")
        wait_until(lambda: seen.extend(key_changes(record)) or len(seen) >= 4, "another key")
        assert seen == [(KEY_UP, 1), (KEY_UP, 0), (KEY_DOWN, 1), (KEY_DOWN, 0)]

    on_each_link(rig, trial, allow=GARBLED)


def test_responding_and_the_log_follow_a_display_that_comes_and_goes(rig, guest, link):
    lcd = rig.wire("lk162b-7t", link, named=link != "usb", allow=GARBLED)
    display = lcd.display
    display.power_off()
    rig.load_driver(**{"model": "lk162b-7t"} if link == "usb" else {})
    lcd.bind()
    lcd.open().write("early")
    lcd.set("refresh_interval_ms", 300)
    responding = guest.open(f"{lcd.sysfs}/responding", os.O_RDONLY)
    assert responding.pread() == b"0\n"
    assert len(rig.driver_log()) == 1

    def follows(change, value):
        lines = len(rig.driver_log())
        change()
        assert responding.poll(select.POLLPRI, TIMEOUT_S) & select.POLLPRI
        assert responding.pread() == value
        wait_until(lambda: len(rig.driver_log()) > lines, "a log line")

    follows(display.power_on, b"1\n")
    lcd.expect("early")
    assert lcd.get("firmware_version") == "7.3"
    assert lcd.child("/sys/bus/nvmem/devices", "lcd.*")

    events = listen(lcd)
    lcd.set("refresh_interval_ms", 0)
    hold_key(lcd, "up")
    wait_until(lambda: keys_down(events), "the press")
    display.power_off()
    display.release("up")
    follows(lambda: lcd.set("refresh_interval_ms", 300), b"0\n")
    assert not keys_down(events)
    lcd.open().write(" and late")
    # Finding it again does not depend on the refresh.
    lcd.set("refresh_interval_ms", 0)
    follows(display.power_on, b"1\n")
    lcd.expect("early and late")
    assert len(rig.driver_log()) == 4


def test_an_unnamed_display_is_found_when_it_is_plugged_in(rig):
    lcds = [rig.wire("lk162-12", link, allow=GARBLED) for link in ("serdev", "usb", "i2c")]
    rig.load_driver()
    for lcd in lcds:
        lcd.display.faults.absent = True
        lcd.bind(wait=False)
    wait_until(lambda: len(rig.driver_log()) == len(lcds), "a complaint about each")
    for lcd in lcds:
        assert not lcd.registered()
        lcd.display.faults.absent = False
    for lcd in lcds:
        lcd.wait_for_node()
        lcd.write(lcd.name)
        lcd.expect(lcd.name)
        assert lcd.get("responding") == "1"
    assert len(rig.driver_log()) == 2 * len(lcds)


def test_a_keypad_header_comes_back_with_its_display(attach):
    lcd = attach("lk162-12", "i2c", properties={"matrix-orbital,header-mode": "keypad"},
                 header_mode_saved=False, allow=GARBLED)
    display = lcd.display
    assert display.settings.header_mode == "keypad"
    lcd.set("refresh_interval_ms", 100)
    display.power_off()
    lcd.wait_for_attribute("responding", "0")
    display.power_on()
    display.wait_for(lambda: display.settings.header_mode == "keypad")
    display.clear_history()
    display.wait_for(lambda: len(display.commands(KEY_MODE)) > 2)
    assert not display.commands(0x25)


def test_resuming_restores_the_state_on_every_link(rig, guest):
    # The rig's USB adapters would not survive their own suspend, so only tasks are frozen.
    lcds = [rig.attach("lk162b-7t", link, allow=GARBLED) for link in ("serdev", "usb", "i2c")]
    wanted = [dress(lcd) for lcd in lcds]
    for lcd in lcds:
        lcd.display.power_cycle()
    freeze_and_thaw(guest)
    for lcd, before in zip(lcds, wanted):
        wait_for_state(lcd, before)


@pytest.mark.early
def test_suspend_to_ram(boot):
    rig = boot(suspends=True)
    guest, machine = rig.guest, rig.machine
    lcds = [rig.attach("lk162b-7t", link) for link in ("serdev", "tty")]
    wanted = [dress(lcd) for lcd in lcds]
    for lcd in lcds:
        lcd.set("separate_gpos", 1)
        heat(lcd)
    events = listen(lcds[0])
    hold_key(lcds[0], "up")
    wait_until(lambda: keys_down(events), "the press")

    sleeper = guest.start(r"for node in /dev/lcd*; do printf '\fasleep' > $node; done;"
                          "echo deep > /sys/power/mem_sleep; echo mem > /sys/power/state")
    wait_until(lambda: machine.qmp("query-status")["status"] == "suspended", "sleep")
    for lcd in lcds:
        lcd.display.wait_for_text("asleep")
        assert not lcd.display.gpos[1]
        lcd.display.power_off()
        lcd.display.release("up")
        lcd.display.power_on()
    machine.qmp("system_wakeup")
    assert sleeper.wait().status == 0

    for lcd, before in zip(lcds, wanted):
        cells = [list(row) for row in lcd.padded("asleep")]
        wait_for_state(lcd, {**before, "cells": cells, "cursor": (6, 0)})
        assert lcd.get("responding") == "1"
    assert not keys_down(events)
    hold_key(lcds[0], "down")
    wait_until(lambda: keys_down(events), "a press after resuming")


@pytest.mark.early
@pytest.mark.paths("reboot")
@pytest.mark.parametrize("command", ["poweroff", "reboot"])
def test_the_last_text_and_the_safe_values_arrive_before_the_host_stops(boot, command):
    rig = boot()
    # At this speed a screenful takes longer than shutting down does.
    lcds = [rig.attach(link="serdev", baud=1200, properties={"current-speed": 1200}),
            rig.attach(link="usb", baud=1200), rig.attach(link="i2c")]
    rows = [f"{command} row {row}".ljust(20, ".") for row in range(4)]
    for lcd in lcds:
        heat(lcd)
        lcd.set("hang_timeout_min", 5)
        lcd.write("running")
        assert lcd.display.gpos[7] and lcd.display.light_timer_minutes == 5
    rig.guest.put("/tmp/last", "\f" + "\n".join(rows))
    rig.guest.channel.call("spawn", "for node in /dev/lcd*; do cat /tmp/last > $node; done;"
                           f"exec {command} -f -n", 1, 2)
    rig.machine.process.wait(TIMEOUT_S)
    assert not klog.reports(rig.machine.console().splitlines())
    for lcd in lcds:
        lcd.drain()
        assert lcd.display.text() == rows
        assert not lcd.display.gpos[7] and not lcd.display.light_timer_minutes
        assert lcd.display.settings.key_mode == "typematic"
        lcd.check()


@pytest.mark.early
@pytest.mark.long
def test_the_light_goes_out_after_a_panic_and_the_relay_stays(boot):
    rig = boot()
    # Such a minute outlasts the time between two renewals.
    lcds = [rig.attach("lk402-25", link, minute_time=40) for link in ("serdev", "usb", "i2c")]
    for lcd in lcds:
        heat(lcd)
        lcd.set("refresh_interval_ms", 0)
        lcd.set("hang_timeout_min", 1)
        lcd.write("running")
    rig.guest.channel.call("spawn", "echo c > /proc/sysrq-trigger", 1, 2)
    rig.machine.process.wait(TIMEOUT_S)
    assert "Kernel panic" in rig.machine.console()
    for lcd in lcds:
        lcd.display.wait_for(lambda: not lcd.display.backlight)
        assert lcd.display.gpos[1]
