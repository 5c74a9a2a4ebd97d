# SPDX-License-Identifier: GPL-2.0
"""The minutes of FE 42, under each reading."""

import pytest

from .rig import Rig

both_readings = pytest.mark.parametrize("delays", [False, True])


def light(d):
    return bool(d.backlight), d.light_timer_minutes


@both_readings
def test_the_timer_runs_for_its_minutes(delays):
    d = Rig(minutes_delay_on=delays, minute_time=0.5)
    assert d.light_timer_minutes == 0
    d.send("FE 46 FE 42 03", wait=1.49)
    assert light(d) == (not delays, 3)
    d.wait(0.02)
    assert light(d) == (delays, 0)


def test_the_minutes_cannot_be_set_from_outside():
    with pytest.raises(AttributeError):
        Rig().light_timer_minutes = 1


@both_readings
def test_a_new_timer_replaces_the_old(delays):
    d = Rig(minutes_delay_on=delays)
    d.send("FE 46 FE 42 01", wait=50)
    d.send("FE 42 02", wait=119)
    assert light(d) == (not delays, 2)
    d.wait(2)
    assert light(d) == (delays, 0)


@both_readings
def test_no_minutes_cancel_the_timer(delays):
    d = Rig(minutes_delay_on=delays, minutes_delay_darkens=True)
    d.send("FE 42 01 FE 42 00")
    assert light(d) == (True, 0)
    if delays:
        d.send("FE 46")
    d.wait(61)
    assert light(d) == (not delays, 0)


@both_readings
@pytest.mark.parametrize("options, minutes", [({}, 1), ({"light_off_cancels_timer": True}, 0)])
def test_light_off_may_cancel_the_timer(delays, options, minutes):
    d = Rig(minutes_delay_on=delays, **options)
    d.send("FE 42 01 FE 46")
    assert light(d) == (False, minutes)
    d.wait(60)
    assert light(d) == (delays and minutes == 1, 0)


@both_readings
@pytest.mark.parametrize("options", [{}, {"minutes_delay_darkens": True}])
def test_a_lit_display_may_wait_in_the_dark(delays, options):
    d = Rig(minutes_delay_on=delays, **options)
    d.send("FE 42 01")
    assert light(d) == (not (delays and options), 1)
    d.wait(60)
    assert light(d) == (delays, 0)


def test_too_long_a_delay_leaves_the_timer_alone():
    d = Rig()
    d.send("FE 42 5A FE 42 5B")
    assert (d.light_timer_minutes, d.kinds()) == (90, ["range"])


@both_readings
def test_a_remembered_timer_starts_at_power_up(delays):
    d = Rig(minutes_delay_on=delays, minutes_delay_darkens=True)
    d.send("FE 93 01 FE 42 02", wait=100)
    assert d.eeprom.light_minutes == 2
    d.power_off()
    assert d.light_timer_minutes == 0
    d.power_on()
    d.wait(119)
    assert light(d) == (not delays, 2)
    d.wait(2)
    assert (light(d), d.eeprom.writes, d.kinds()) == ((delays, 0), {"backlight_on": 1}, [])


def test_a_remembered_timer_starts_again_at_a_software_reset():
    d = Rig("lk162b-7t")
    d.send("FE 93 01 FE 42 01", wait=50)
    d.send("FE FD", b"MOun", wait=59)
    assert light(d) == (True, 1)
    d.wait(2)
    assert light(d) == (False, 0)


@pytest.mark.parametrize("before", ["", "FE 93 01 FE CA F5 A0 10"])
def test_a_timer_that_is_not_stored_ends_with_the_power(before):
    d = Rig("lk402-25")
    d.send(before)
    d.send("FE 42 01")
    d.power_cycle()
    assert (d.eeprom.light_minutes, light(d)) == (0, (True, 0))
    d.wait(61)
    assert light(d) == (True, 0)


@pytest.mark.parametrize("command, cancels, after", [
    ("FE 42 00", False, (True, 0)), ("FE 46", False, (False, 5)), ("FE 46", True, (False, 0)),
    ("FE 93 00 FE 42 00", False, (True, 5))])
def test_what_removes_a_remembered_timer(command, cancels, after):
    d = Rig(light_off_cancels_timer=cancels)
    d.send("FE 93 01 FE 42 05")
    d.send(command)
    d.power_cycle()
    assert (light(d), d.kinds()) == (after, [])
