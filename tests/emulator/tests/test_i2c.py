# SPDX-License-Identifier: GPL-2.0
"""The display on an I2C bus."""

import pytest

from .rig import TEXT, Rig


def test_reads_are_zero_until_fe_a0_00():
    d = Rig()
    d.write_i2c("FE 37", gap=0.004)
    assert d.bus.read(0x28, 1) == b"\0"
    d.wait()
    d.write_i2c("FE A0 00 FE 37")
    assert d.bus.read(0x28, 2) == b"\x2b\0"
    d.check()


def test_address():
    d = Rig()
    assert (d.write_i2c(b"a", address=0x50), d.bus.read(0x50, 1)) == (["nak"], None)
    assert d.write_i2c("FE 33 60 41") == ["ack", "ack", "ack", "nak"]
    assert d.write_i2c(b"b", gap=0.1, address=0x30) == ["ack"]
    assert d.lines()[0] == "b"
    d.power_off()
    assert d.write_i2c(b"c", address=0x30) == ["nak"]


@pytest.mark.parametrize("spans, gap, kinds", [(False, 375e-6, []), (False, 370e-6, ["i2c-gap"]),
                                               (True, 625e-6, []), (True, 620e-6, ["i2c-gap"])])
def test_gap_between_writes(spans, gap, kinds):
    d = Rig(i2c_byte_gap_spans_transfers=spans)
    d.write_i2c(b"ab", gap)
    assert d.kinds() == kinds


@pytest.mark.parametrize("gap, kinds", [(0.003, []), (0.0029, ["i2c-gap"])])
def test_gap_between_reads(gap, kinds):
    d = Rig()
    d.bus.read(0x28, 1)
    d.wait(gap)
    d.bus.read(0x28, 1)
    assert d.kinds() == kinds


def test_what_i2c_does_not_allow():
    d = Rig()
    d.bus.write(0x28, b"ab")
    d.wait()
    d.write_i2c("FE 39 08 FE A0 00 FE 35 FE 37")
    assert d.kinds() == ["i2c-gap", "unsupported", "reply-overflow"]


@pytest.mark.parametrize("old, acks, taken", [(False, 80, 80), (True, 85, 80)])
def test_a_full_buffer_naks(old, acks, taken):
    d = Rig("lk402-25", old_nak=old)
    d.write_i2c(b"\xfe\x34" + TEXT[:16])
    results = d.write_i2c(TEXT[:90])
    d.wait(1)
    assert (results.count("ack"), len(d.log) - 1) == (acks, taken)
    d.check()


def test_nak_while_saving():
    d = Rig(nak_while_saving=True)
    assert d.write_i2c("FE 98 01 41 41", gap=0.006)[3:] == ["nak", "ack"]


@pytest.mark.parametrize("mode, error, results, text", [
    ("refused", False, "ack nak nak ack ack", "ade"),
    ("refused", True, "ack error error ack ack", "ade"),
    ("old", False, "ack ack nak nak ack", "ae"),
    ("taken", False, "ack nak nak ack ack", "abcde")])
def test_nak_bursts(mode, error, results, text):
    d = Rig()
    d.faults.nak(at=1, count=2, mode=mode, error=error)
    assert d.write_i2c(b"abcde") == results.split()
    assert d.lines()[0] == text
