# SPDX-License-Identifier: GPL-2.0
"""With a port that has stopped taking bytes, whatever waits for the wire fails."""

import errno

import pytest

from checks import refused
from scene import hold_line, set_line_in_vain, stalled, sync

CALLS = {
    "fsync": lambda lcd: lcd.write("x"),
    "line": hold_line,
    "save": lambda lcd: lcd.set("saved/gpo", "1 1"),
    "lock": lambda lcd: lcd.set("data_lock", 8),
    "header": lambda lcd: lcd.set("header_mode", "gpo"),
}


def attach_quiet(rig, link, answers=True):
    lcd = rig.wire("lk162-12", link, named=not answers, allow={"poll", "save"},
                   properties={"matrix-orbital,no-onewire": 1} if link == "serdev" else {})
    lcd.display.faults.tx_only = not answers
    rig.load_driver()
    lcd.bind()
    lcd.set("refresh_interval_ms", 0)
    lcd.set("header_mode", "gpo")
    lcd.write("\f")
    return lcd


@pytest.mark.paths("fsync", "save-serdev-False")
@pytest.mark.parametrize("call, link, answers", [
    *((call, "serdev", answers) for call in CALLS for answers in (True, False)),
    ("fsync", "tty", True), ("line", "tty", True)])
def test_a_call_fails_and_works_again_afterwards(rig, call, link, answers):
    """The few bytes of the first call fit into the UART's FIFO, and the kernel holds none."""
    lcd = attach_quiet(rig, link, answers)
    with stalled(lcd):
        assert refused(CALLS[call], lcd) in (errno.EIO, errno.ETIMEDOUT)
    sync(lcd)
    lcd.write("\fagain")
    lcd.expect("again")


def test_a_line_that_is_held_already_gets_a_log_line(rig):
    """gpiolib has no way to return this error before Linux 6.17."""
    lcd = attach_quiet(rig, "serdev")
    line = hold_line(lcd)
    with stalled(lcd):
        set_line_in_vain(lcd, line, True)
        rig.wait_for_log("cannot set line 0: -(EIO|5)$")
    lcd.display.wait_for(lambda: lcd.display.gpos[1])


def test_no_new_speed_is_sent_to_a_port_that_has_stalled(rig):
    lcd = attach_quiet(rig, "serdev", answers=False)
    with stalled(lcd):
        assert refused(lcd.write, "x") == errno.EIO
        assert refused(lcd.set, "saved/baud_rate", 9600) == errno.EIO
    sync(lcd)
    assert lcd.display.settings.baud == lcd.link.port.speed == 19200
