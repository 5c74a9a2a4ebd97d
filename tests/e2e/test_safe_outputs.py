# SPDX-License-Identifier: GPL-2.0
"""Lines that have a safe value. test_power.py has suspend to RAM, reboot and power-off."""

import errno
import signal

import pytest

from checks import freeze_and_thaw, refresh, refused
from devices import flush, gpioset, hold, refuses, show
from port import Program
from qemu.guest import wait_until
from qemu.programs import start_lcdd
from scene import (GARBLED, hang_up, heat, hold_line, on_each_link, set_line, set_line_in_vain,
                   stop_polling, sync)

SAFE = "matrix-orbital,gpo-safe"


def edges(lcd):
    lcd.drain()
    return [(change.number, change.on) for change in lcd.display.gpo_history]


def outputs(lcd):
    """The header's outputs as the display has them, such as "010000"."""
    lcd.drain()
    return "".join(str(int(on)) for _, on in sorted(lcd.display.gpos.items()))


def start_with_all_on(lcd):
    lcd.display.eeprom.gpos.update(dict.fromkeys(lcd.display.gpos, True))
    lcd.display.power_cycle()
    lcd.display.clear_history()


def lose(lcd):
    """Cut the wire, and wait until the driver has noticed."""
    lcd.allow |= GARBLED
    lcd.display.faults.absent = True
    lcd.set("refresh_interval_ms", 300)
    lcd.wait_for_attribute("responding", "0")


def find(lcd):
    lcd.display.faults.absent = False
    lcd.wait_for_attribute("responding", "1")
    sync(lcd)


def test_the_words(attach, guest):
    lcd = attach("lk402-25")
    assert lcd.get("gpo_safe").split() == 6 * ["keep"]
    assert lcd.get("gpo_state").split() == 6 * ["unknown"]
    assert guest.run(f"stat -c %a {lcd.sysfs}/gpo_safe {lcd.sysfs}/gpo_state").text == "644\n444\n"
    refuses(lcd, "gpo_safe", "2", "on", "01", "keeps", "kee", "0 0 0 0 0 0 0", "1 " * 40, "1,,1",
            ",1", "1,", "1;1", "1\0 1", "-1")
    assert edges(lcd) == []

    for text in "0 1 keep 1", " 0\t1  keep 1 keep\r\n", "0,1, keep ,1":
        lcd.set("gpo_safe", text)
        assert lcd.get("gpo_safe") == "0 1 keep 1 keep keep"
    assert edges(lcd) == [(2, True), (4, True)]
    gpioset(lcd, "4=1")
    assert lcd.get("gpo_state") == "0 1 unknown 1 1 unknown"

    lcd.set("gpo_safe", "\n")
    assert lcd.get("gpo_safe").split() == 6 * ["keep"] and outputs(lcd) == "010110"
    gpioset(lcd, "0=1 1=0")
    assert outputs(lcd) == "100110"


def test_only_a_display_with_outputs_has_the_files(attach, guest):
    for model, options, has in ("lcd2041", {}, True), ("lk404-25", {}, False), \
            ("lk202-25", {"version": 0x41}, False):
        lcd = attach(model, **options)
        assert [guest.exists(f"{lcd.sysfs}/gpo_{name}") for name in ("safe", "state")] == [has] * 2


@pytest.mark.paths("serdev-0", "i2c")
@pytest.mark.parametrize("link, value", [("serdev", "0 keep 0 1"), ("i2c", ["0", "keep", "0,1"])])
def test_the_property_acts_at_attach(rig, link, value):
    lcd = rig.wire("lk402-25", link, properties={SAFE: value})
    start_with_all_on(lcd)
    rig.load_driver()
    lcd.bind()
    flush(lcd)
    assert edges(lcd) == [(1, False), (3, False)]
    assert lcd.get("gpo_safe") == "0 keep 0 1 keep keep"


@pytest.mark.parametrize("properties", [
    {SAFE: "0 off"}, {SAFE: ["0", "", "1"]}, {SAFE: 1}, {SAFE: 10 * ["0"]},
    {SAFE: "0", "matrix-orbital,header-mode": "keypad"}], ids=str)
def test_a_bad_property_switches_nothing(rig, properties):
    lcd = rig.attach("lk162-12", properties=properties, wait=False)
    rig.wait_for_log(f"{SAFE} (must|cannot)")
    assert not lcd.registered() and not lcd.display.received


def test_a_property_that_is_too_long_still_protects_the_lines_that_exist(rig):
    lcd = rig.attach(properties={SAFE: "1 keep 1 1 1"})
    flush(lcd)
    assert edges(lcd) == [(7, True), (9, True)]
    rig.wait_for_log("lists 5 lines, but lk204-7t-1u has 3")


def test_a_line_falls_back_when_its_holder_ends(attach, link):
    lcd = attach("lk402-25", link, allow=GARBLED)
    lcd.set("gpo_safe", "0 1")
    gpioset(lcd, "0=1 1=0 2=1")
    assert outputs(lcd) == "011000"
    assert sorted(edges(lcd)) == [(1, False), (1, True), (2, False), (2, True), (2, True),
                                  (3, True)]
    for number in signal.SIGTERM, signal.SIGKILL:
        holder = hold(lcd, "0=1 1=0")
        refresh(lcd)
        assert (outputs(lcd), lcd.get("gpo_state")[:5]) == ("101000", "1 0 1")
        holder.stop(number)
        assert (outputs(lcd), lcd.get("gpo_state")[:5]) == ("011000", "0 1 1")

    lcd.display.power_cycle()
    lcd.display.clear_history()
    refresh(lcd)
    assert edges(lcd) == [(2, True), (3, True)]


def test_a_new_safe_value_waits_for_the_holder(attach):
    lcd = attach("lk402-25")
    holder = hold(lcd, "0=1")
    lcd.set("gpo_safe", "0 1")
    assert outputs(lcd) == "110000"
    holder.stop()
    assert outputs(lcd) == "010000"


def stop_the_service(lcd):
    lcd.guest.run(f"ldattach 0 {lcd.link.tty}")


WAYS = {"unbind": lambda lcd: lcd.unbind(), "kill": lambda lcd: lcd.link.ldattach.stop(),
        "stop": stop_the_service, "hangup": hang_up}


@pytest.mark.paths("unbind-serdev", "kill", "stop", "hangup")
@pytest.mark.parametrize("way, link", [
    ("unbind", "serdev"), ("unbind", "i2c"), *((way, link) for way in WAYS
                                               for link in ("usb", "tty"))])
def test_a_line_that_is_held_falls_back_when_the_driver_lets_go(attach, guest, way, link):
    lcd = attach("lk402-25", link)
    heat(lcd)
    lcd.set("gpo_safe", "0 1")
    set_line(hold_line(lcd, 1), False)
    set_line(hold_line(lcd, 2), True)
    assert outputs(lcd) == "101000"
    WAYS[way](lcd)
    assert not guest.exists(lcd.node) and outputs(lcd) == "011000"
    # "ldattach 0" stays, and has the tty open.
    guest.run("killall -q ldattach", check=False)


def test_rmmod_waits_for_the_holder_and_sends_the_safe_values(rig, link):
    lcd = rig.attach("lk402-25", link, allow=GARBLED)
    lcd.set("refresh_interval_ms", 0)
    line = heat(lcd)
    assert refused(rig.unload_driver) == errno.EAGAIN and outputs(lcd) == "100000"
    line.close()
    flush(lcd)
    start_with_all_on(lcd)
    # A line discipline holds the module too.
    if link == "usb":
        lcd.unbind()
    rig.unload_driver()
    assert outputs(lcd) == "011111"


def test_a_line_is_safe_during_a_suspend_and_its_holders_afterwards(attach, guest):
    lcds = [attach("lk402-25", link) for link in ("serdev", "usb", "i2c")]
    for lcd in lcds:
        heat(lcd)
        lcd.set("gpo_safe", "0 1")
        gpioset(lcd, "2=1")
        lcd.display.clear_history()
    freeze_and_thaw(guest)
    for lcd in lcds:
        flush(lcd)
        assert edges(lcd) == [(1, False), (1, True)]


def test_setting_a_line_fails_while_the_display_is_missing(rig):
    def trial(lcd):
        lcd.set("gpo_safe", "keep 0 0")
        gpioset(lcd, "0=1")
        holder, still_held = hold(lcd, "1=1"), hold_line(lcd, 2)
        lose(lcd)
        lcd.display.clear_history()
        assert lcd.get("gpo_state").split() == 6 * ["unknown"]

        chip = lcd.gpiochip()
        result = lcd.guest.run(f"gpioset -t 0 -c {chip} 0=0", check=False)
        assert result.status and b"Input/output error" in result.stderr
        holder.stop()
        assert lcd.guest.run(f"gpioset -t 0 -c {chip} 1=1", check=False).status
        set_line_in_vain(lcd, still_held, True)
        assert refused(lcd.set, "gpo_safe", "keep 0 0 1") == errno.EIO

        find(lcd)
        # The wire may be mended in the middle of a refresh.
        assert sorted(edges(lcd)) == [(1, False), (2, False), (3, True), (4, True)]
        assert lcd.get("gpo_state") == "0 0 1 1 unknown unknown"

    on_each_link(rig, trial, "lk402-25")


def test_a_safe_value_that_a_cut_wire_has_lost_is_sent_again_without_a_refresh(rig):
    def trial(lcd):
        lcd.set("refresh_interval_ms", 0)
        line = heat(lcd)
        flush(lcd)
        lcd.display.faults.absent = True
        line.close()
        assert lcd.display.gpos[1]
        rig.wait_for_log(f"{lcd.link.name}: line 0 may not have its safe value")
        lcd.display.faults.absent = False
        lcd.display.wait_for(lambda: not lcd.display.gpos[1])

    # This model has no 1-Wire bus, whose searches would notice the cut.
    on_each_link(rig, trial, "lk162b-7t", allow=GARBLED)


@pytest.mark.long
@pytest.mark.parametrize("at", [2, 1])
def test_a_command_that_was_cut_off_does_not_switch_a_line_after_its_holder(attach, at):
    lcd = attach("lk162b-7t", "i2c", allow=GARBLED)
    stop_polling(lcd)
    lcd.set("refresh_interval_ms", 0)
    lcd.set("gpo_safe", 0)
    with hold_line(lcd) as line:
        flush(lcd)
        lcd.display.faults.nak(at, 100000)
        set_line_in_vain(lcd, line, True)
    lcd.wait_for_attribute("responding", "0")
    lcd.display.faults.clear()
    find(lcd)
    assert edges(lcd) == []


@pytest.mark.parametrize("lost", range(3))
def test_the_last_safe_value_survives_a_lost_byte(attach, lost):
    lcd = attach("lk162b-7t", allow=GARBLED)
    lcd.set("refresh_interval_ms", 0)
    heat(lcd)
    flush(lcd)
    lcd.display.faults.to_display.drop(lost)
    lcd.unbind()
    assert outputs(lcd) == "00"


def test_a_display_that_can_only_hear_still_gets_the_safe_value(attach):
    lcd = attach("lk402-25", allow=GARBLED)
    line = heat(lcd)
    lcd.display.faults.tx_only = True
    lcd.set("refresh_interval_ms", 300)
    lcd.wait_for_attribute("responding", "0")
    lcd.set("refresh_interval_ms", 0)
    line.close()
    lcd.display.wait_for(lambda: not lcd.display.gpos[1])


def test_a_display_that_has_never_answered_is_taken_on_trust(rig):
    lcd = rig.wire("lk402-25", named=True, allow={"poll"})
    lcd.display.faults.tx_only = True
    rig.load_driver()
    lcd.bind()
    heat(lcd)
    assert (lcd.get("responding"), lcd.get("gpo_state")[0], outputs(lcd)) == ("0", "1", "100000")


def test_values_wait_for_a_display_that_must_first_tell_its_version(rig):
    lcd = rig.wire("lk204-25", named=True, properties={SAFE: "1"}, allow=GARBLED)
    lcd.display.faults.tx_only = True
    rig.load_driver()
    lcd.bind()
    flush(lcd)
    assert (edges(lcd), lcd.get("gpo_state").split()[0]) == ([], "unknown")
    rig.wait_for_log("safe values are not sent")
    lcd.display.faults.tx_only = False
    lcd.display.wait_for(lambda: lcd.display.gpos[1])


def test_lcdd_switches_only_the_lines_that_are_left_to_it(rig, guest):
    lcd = rig.attach("lk402-25")
    lcd.set("gpo_safe", "1 keep keep 0")
    hold(lcd, "1=1")
    gpioset(lcd, "2=1")
    start_lcdd(guest, lcd.ttymo, lcd.display)
    lcd.display.wait_for(lambda: not lcd.display.gpos[3])
    Program(lcd, "serdev-ttymo").send("fe 57 04")
    assert outputs(lcd) == "110000"
    assert len([line for line in rig.driver_log() if "gpo_safe" in line]) == 1


@pytest.mark.paths()
@pytest.mark.parametrize("answered", [True, False], ids=["lost", "never-seen"])
def test_only_the_ports_last_state_reaches_a_display_that_was_away(rig, answered):
    lcd = rig.wire("lk402-25", "i2c", named=True, allow=GARBLED)
    lcd.display.faults.absent = not answered
    rig.load_driver()
    lcd.bind()
    lcd.display.faults.absent = True
    program = Program(lcd, "i2c-ttymo")
    program.write(600 * "fe 57 01 fe 56 01 ", "fe 57 01", b"done")
    # At a failed try for each change, this would take longer than any test waits.
    wait_until(lambda: lcd.screen()[0].startswith("done"), "the port to work through them", 120)
    assert lcd.get("gpo_state").split()[0] == "unknown"
    find(lcd)
    assert edges(lcd) == [(1, True)]


def test_safe_values_and_a_keypad_exclude_each_other(attach):
    lcd = attach("lk162-12", allow={"save"})
    lcd.set("header_mode", "keypad")
    refuses(lcd, "gpo_safe", "keep 1", error=errno.EBUSY)
    lcd.set("header_mode", "gpo")
    lcd.set("gpo_safe", "keep 1")
    refuses(lcd, "header_mode", "keypad", error=errno.EBUSY)
    lcd.set("header_mode", "unchanged")
    assert (edges(lcd), lcd.get("gpo_state").split()[1]) == ([(2, True)], "1")


def test_safe_values_follow_the_header_to_other_numbers(attach):
    lcd = attach("lk162b-7t", gpo_layout="leds-first")
    lcd.set("gpo_safe", "keep 1")
    lcd.set("first_gpo", 7)
    assert (edges(lcd)[-1], lcd.get("gpo_state")) == ((8, True), "unknown 1")


@pytest.mark.parametrize("version", [0x73, 0x72])
def test_an_indicator_cannot_switch_a_line_that_has_a_safe_value(rig, version):
    lcd = rig.attach("lk162b-7t", gpo_layout="shared", version=version)
    lcd.set("gpo_safe", "0 0")
    show(lcd, 1, "dark")
    show(lcd, 2, "red")
    Program(lcd, "serdev-ttymo").send("fe 57 01 fe 57 02")
    lcd.set("saved/settings", 1)
    refresh(lcd)
    freeze_and_thaw(rig.guest)
    flush(lcd)
    assert lcd.display.indicators[1] == "red"
    lcd.display.power_cycle()
    assert [edge for edge in edges(lcd) if edge[0] <= 2] == []
    assert len([line for line in rig.driver_log() if "indicator 1 is left alone" in line]) == 1


def test_the_indicator_is_back_once_the_header_is_known_to_be_separate(attach):
    lcd = attach("lk162b-7t", gpo_layout="header-first")
    lcd.set("refresh_interval_ms", 0)
    lcd.set("gpo_safe", "0")
    show(lcd, 1, "red")
    flush(lcd)
    assert lcd.display.indicator_history == []
    lcd.set("separate_gpos", 1)
    flush(lcd)
    assert lcd.display.indicators[0] == "red"
