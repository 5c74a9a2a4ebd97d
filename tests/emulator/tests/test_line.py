# SPDX-License-Identifier: GPL-2.0
"""Time on the serial line, and faults."""

import random

import pytest

from .rig import TEXT, Rig


def test_bytes_take_their_time_both_ways():
    d = Rig(baud=9600, reply_delay=0.1)
    d.receive(b"abc\xfe\x35")
    d.clock.advance(1)
    assert [c.time * 960 for c in d.cell_history] == pytest.approx([1, 2, 3])
    assert [e.arrived * 960 for e in d.log] == pytest.approx([1, 2, 3, 5])
    d.wait()
    assert [len(d.send("FE 35", wait=0.1 + 6.5 / 960)), len(d.wait())] == [4, 12]


def test_19200_never_overflows():
    d = Rig("lk402-25")
    d.send(TEXT * 4)
    assert (len(d.log), d.kinds()) == (len(TEXT) * 4, [])


@pytest.mark.parametrize("model, size", [("lk402-25", 80), ("lk204-7t-1u", 128)])
def test_115200_overflows_by_what_does_not_drain(model, size):
    d = Rig(model, baud=115200)
    d.send(TEXT[:size])
    d.check()
    d.clear_history()
    d.send(TEXT[:360])
    assert len(d.log) == pytest.approx(size + 360 / 6, abs=1)
    assert d.kinds() == ["overflow"] * (360 - len(d.log))


def stalled(rate, seed):
    """A sender of `rate` bytes a second, with 60 bytes' head start, is read at uneven times."""
    dice = random.Random(seed)
    d = Rig("lk402-25", baud=115200)
    count = -60
    while d.clock.now() < 3:
        looked = d.clock.now()
        d.clock.advance(dice.choice([0.001, 0.001, 0.02, 0.15, 0.4]))
        due = int(d.clock.now() * rate)
        d.receive(b"x" * (due - count), earliest=looked)
        count = due
    d.wait(5)
    return set(d.kinds())


@pytest.mark.parametrize("seed", range(3))
def test_stalls_neither_blame_a_paced_sender_nor_hide_a_fast_one(seed):
    assert stalled(1920, seed) == set()
    assert stalled(2400, seed) == {"overflow"}


def test_a_save_takes_10_ms_a_byte_and_fills_the_buffer():
    d = Rig("lk402-25")
    d.send("FE 34", TEXT[:16], b"x")
    assert d.log[1].time - d.log[0].time == pytest.approx(0.16, abs=0.001)
    d.check()
    d.send("FE 34", TEXT[:16], TEXT[:81])
    assert d.kinds() == ["overflow"]


@pytest.mark.parametrize("first, wait, kind", [("FE 98 01", 0.01, "eeprom"),
                                               ("FE 39 33", 0.1, "settle"),
                                               ("FE FD 4D 4F 75 6E", 0.1, "reset")])
def test_pauses(first, wait, kind):
    for pause, doubt, kinds in (wait / 2, 0, {kind}), (wait + 0.004, 0, set()), (0, 0.2, set()):
        d = Rig("lk162b-7t")
        d.receive(bytes.fromhex(first), earliest=-doubt)
        d.wait(pause)
        d.send("FE 91 01")
        assert set(d.kinds()) == kinds


def test_software_reset():
    d = Rig("lk162b-7t")
    assert d.send("FE 57 01 FE FD 4D 4F 75 6E", wait=0.09) == b""
    assert (d.wait(), d.gpos[1], d.boots) == (b"\xfe\xd4", False, 2)
    assert d.lines()[0] == " Matrix Orbital"


@pytest.mark.parametrize("crystal, baud", [(16_000_000, 25000), (8_000_000, 12500)])
def test_crystal(crystal, baud):
    d = Rig(crystal=crystal)
    d.send("FE A4 4F 00")
    assert d.settings.baud == baud


def test_power_loss_forgets_what_was_under_way():
    d = Rig()
    d.send("FE 7E 01 FE 35 FE 47", wait=0.004)
    d.power_off()
    assert d.send(b"lost") == b""
    assert (d.lines(), d.backlight, d.indicators) == ([""] * 4, 0, ["dark"] * 3)
    d.power_on()
    d.tap("up")
    assert d.send("FE 58", b"back") == b"B"
    assert d.lines()[0] == "back"
    d.check()


def test_wiring_faults():
    d = Rig()
    d.faults.absent = True
    assert d.send(b"a", "FE 37") == b""
    d.faults.clear()
    d.faults.tx_only = True
    assert d.send(b"b", "FE 37") == b""
    assert d.lines()[0] == "b"


def test_damaged_bytes():
    d = Rig()
    d.send("FE 34", TEXT[:16])
    d.faults.to_display.drop(1)
    d.faults.to_display.corrupt(3, xor=0x20)
    d.faults.to_host.drop(0, count=2)
    d.faults.to_host.corrupt(15, xor=1)
    assert d.faults.pending == 5
    assert d.send(b"abcde", "FE 35") == b"cdefghijklmnoq"
    assert (d.lines()[0], d.faults.pending) == ("acDe", 0)


def test_bad_replies():
    d = Rig()
    d.faults.missing_reply(0x36)
    d.faults.short_reply(3, 0x35)
    assert d.send("FE 37 FE 36 FE 35 FE 36") == b"\x2b\0\0\0\x73"
    d.faults.late_reply(3)
    assert (d.send("FE 37"), d.wait(2)) == (b"", b"\x2b")
    noise = d.inject_noise(9)
    assert d.wait() == noise and len(noise) == 9
