# SPDX-License-Identifier: GPL-2.0
"""The fans of the -24-USB models."""

import pytest

from .rig import Rig

MODEL = "lk204-24-usb"


@pytest.mark.parametrize("switch, commands, power", [
    *((switch, commands, power) for switch in ("full", "resumes", "ignored")
      for commands, power in [("FE 57 02", 255), ("FE 57 02 FE 56 02", 0),
                              ("FE 56 02 FE C0 02 80", 128), ("FE 57 02 FE C0 02 00", 0)]),
    ("full", "FE C0 02 80 FE 56 02", 0), ("full", "FE C0 02 80 FE 57 02", 255),
    ("resumes", "FE C0 02 80 FE 56 02", 0), ("resumes", "FE C0 02 80 FE 56 02 FE 57 02", 128),
    ("resumes", "FE C0 02 00 FE 57 02", 255),
    ("ignored", "FE C0 02 80 FE 56 02", 128), ("ignored", "FE C0 02 00 FE 57 02", 0)])
def test_the_power_and_the_switch(switch, commands, power):
    d = Rig(MODEL, fan_switch=switch)
    d.send(commands)
    assert d.fans == d.appearance().fans == {1: 0, 2: power, 3: 0}
    assert (d.gpos[2], d.kinds()) == (power > 0, [])


@pytest.mark.parametrize("switch", ["full", "resumes", "ignored"])
def test_a_power_cut_stops_a_fan_and_forgets_its_power(switch):
    d = Rig(MODEL, fan_switch=switch)
    d.send("FE C0 01 80")
    d.power_off()
    assert d.fans[1] == 0
    d.power_on()
    assert d.fans[1] == 0
    d.send("FE 57 01")
    assert d.fans[1] == 255


@pytest.mark.parametrize("at_full, power, period", [
    (0x1234, "FF", "12 34"), (0x1000, "55", "30 00"), (0x1000, "01", "FF FF"),
    (0x1000, "00", "FF FF"), (0, "FF", "FF FF")])
def test_the_period_follows_the_power(at_full, power, period):
    d = Rig(MODEL)
    d.fan_periods[3] = at_full
    assert d.send("FE C0 03", power, "FE C1 03") == bytes.fromhex(f"23 2A 03 52 03 {period}")


def test_a_stopped_fan_may_give_another_period():
    assert Rig(MODEL, stopped_fan_period=0).send("FE C1 01")[-2:] == b"\0\0"


@pytest.mark.parametrize("options, count", [({}, 3), ({"fan_count": 4}, 4)])
def test_only_the_first_outputs_have_fans(options, count):
    d = Rig(MODEL, **options)
    assert list(d.fans) == list(range(1, count + 1))
    for number in 0, count + 1:
        assert d.send(bytes([0xFE, 0xC0, number, 0x80, 0xFE, 0xC1, number])) == b""
        assert (d.kinds(), any(d.gpos.values())) == (["range"] * 2, False)


def test_other_models_have_none():
    d = Rig("lk204-25")
    d.send("FE 57 01")
    assert d.fans == d.fan_periods == {}
