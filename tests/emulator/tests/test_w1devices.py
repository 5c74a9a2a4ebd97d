# SPDX-License-Identifier: GPL-2.0
"""The ROM layer, and the 1-Wire devices other than thermometers."""

import pytest

from emulator import DS18B20, DS2408, DS2413, DS2431, DS2433, DS2438
from emulator.w1bits import bits_of, crc8, crc16

from .rig import TEXT, Rig
from .test_onewire import transact

ROW = TEXT[:8]


def bus(*devices, **options):
    d = Rig(**options)
    return d, *map(d.onewire.add, devices)


def ask(d, data, count=0, reset=True, wait=0.08):
    return transact(d, data, 8 * count, flags=int(reset), wait=wait)[1:]


def test_crc16_has_the_catalogued_check_value():
    assert crc16(b"123456789") == b"\xc2\x44"


@pytest.mark.parametrize("chip, family, resumes", [
    (DS18B20, 0x28, False), (DS2438, 0x26, False), (DS2413, 0x3A, True), (DS2408, 0x29, True),
    (DS2431, 0x2D, True), (DS2433, 0x23, False)])
def test_rom_layer(chip, family, resumes):
    d, one = bus(chip(0x1234))
    assert (one.name, ask(d, "33", 8)) == (f"{family:02x}-000000001234", one.rom)
    other = d.onewire.add(chip(2))
    for data in (f"55 {one.rom.hex()} 01", "A5 02", f"55 {other.rom.hex()}", "A5 03", "CC 04",
                 "A5 05"):
        ask(d, data)
    assert one.transactions == [b"\1"] + [b"\2"] * resumes + [b"\4"]
    assert other.transactions == [b""] + [b"\3"] * resumes + [b"\4"]


def test_a_search_selects():
    d, first, last = bus(DS2413(2), DS2413(1))
    ask(d, "F0")
    for bit in bits_of(first.rom):
        transact(d, f"0{3 | bit << 2}", flags=0, send=3)
    assert first.transactions == []
    ask(d, "F5", 1, reset=False)
    ask(d, "A5 01")
    d.send("FE C8 02")
    ask(d, "A5 02")
    assert (first.transactions, last.transactions) == ([b"\xf5", b"\1"], [b"\2"])


def test_transactions_hold_what_was_written_and_not_what_was_read():
    d, chip = bus(DS2438(1))
    ask(d, "CC 4E 03 FF")
    ask(d, "11", reset=False)
    ask(d, "CC BE 03", 9)
    assert chip.transactions == [b"\x4e\x03\xff\x11", b"\xbe\x03"]


def page(d, number):
    ask(d, f"CC B8 0{number}")
    data = ask(d, f"CC BE 0{number}", 9)
    assert crc8(data) == 0
    return data[:8].hex(" ")


def test_ds2438_converts():
    d, chip = bus(DS2438(1))
    chip.celsius, chip.volts_vdd, chip.volts_vad = -25.0625, 7.2, 3.6
    assert page(d, 0) == "0f 00 00 00 00 00 00 00"
    ask(d, "CC 44")
    ask(d, "CC B4")
    assert ask(d, "CC BE 00", 5) == b"\x0f\0\0\0\0"
    assert page(d, 0) == "0f f0 e6 d0 02 00 00 00"
    for data in "CC 4E 00 F7 11 11", "CC 48 00", "CC B4":
        ask(d, data)
    assert (page(d, 0), chip.conversions) == ("07 f0 e6 68 01 00 00 00", 3)


def test_ds2438_is_busy_for_10_ms():
    d, chip = bus(DS2438(1))
    assert int.from_bytes(ask(d, "CC 44", 24), "little") == (1 << 192) - (1 << 154)
    d.send("FE C8 01 01 10 00 CC B4 FE C8 01 01 18 00 CC B8 00")
    assert ask(d, "CC BE 00", 5) == b"\x4f\0\x14\0\0"
    assert chip.pages[0][:5] == b"\x0f\0\x14\xf4\x01"


def test_ds2438_pages():
    d, chip = bus(DS2438(1))
    ask(d, "CC 4E 07" + ROW.hex())
    assert chip.pages[7] == bytes(8)
    ask(d, "CC 48 07")
    d.power_cycle()
    assert (page(d, 7), ask(d, "CC BE 08", 2)) == (ROW.hex(" "), b"\xff\xff")


def test_ds2413():
    d, chip = bus(DS2413(1))
    assert ask(d, "CC 5A FC 03", 2) + ask(d, "FD 02", 2, reset=False) == b"\xaa\xf0\xaa\xc3"
    assert (ask(d, "CC 5A FE 00", 2), chip.latches) == (b"\xff\xff", 1)
    chip.inputs = 2
    assert ask(d, "CC F5", 2) == b"\xd2\xd2"
    d.power_cycle()
    assert ask(d, "CC F5", 1) == b"\x1e"
    with pytest.raises(ValueError):
        chip.inputs = 4


def test_ds2408_registers():
    d, chip = bus(DS2408(1))
    chip.inputs = 0x7F
    assert ask(d, "CC 5A F0 0F", 2) == b"\xaa\x70"
    assert (ask(d, "CC 5A 00 00", 1), chip.latches) == (b"\xff", 0xF0)
    data = bytes.fromhex("70 F0 8F 00 00 88 FF FF")
    assert ask(d, "CC F0 88 00", 11) == data + crc16(b"\xf0\x88\0" + data) + b"\xff"
    assert ask(d, "CC C3", 2) == b"\xaa\xaa"
    for data in "CC CC 8B 00 12 34 04 56", "CC CC 8D 00 7D", "CC CC 8A 00 99 99":
        ask(d, data)
    assert ask(d, "CC F0 8A 00", 5) == b"\0\x12\x34\x85\xff"
    assert ask(d, "CC F0 90 00", 2) == b"\xff\xff"


def test_ds2408_samples_with_a_crc_after_each_32():
    d, chip = bus(DS2408(1))
    chip.inputs = 0x41
    data = ask(d, "CC F5", 17) + b"".join(ask(d, "", 17, reset=False) for _ in range(3))
    assert data == b"A" * 32 + crc16(b"\xf5" + b"A" * 32) + b"A" * 32 + crc16(b"A" * 32)


@pytest.mark.parametrize("settings, answers", [
    ("00 00 08", True), ("00 00 00", False), ("03 00 00", True), ("03 00 02", False),
    ("03 02 02", True), ("01 01 00", False), ("01 01 01", True)])
def test_ds2408_conditional_search(settings, answers):
    d, chip = bus(DS2408(1))
    chip.inputs = 0xFE
    ask(d, "CC CC 8B 00" + settings)
    assert transact(d, "EC", 2) == (b"\0\1" if answers else b"\0\3")


def write(d, address, data):
    """Returns the first byte after the copy."""
    ask(d, "CC 0F" + address.to_bytes(2, "little").hex() + data.hex())
    ask(d, "CC 55" + ask(d, "CC AA", 3).hex())
    return ask(d, "", 1, reset=False)


def test_ds2431():
    d, chip = bus(DS2431(1))
    assert ask(d, "CC 0F 20 00" + ROW.hex(), 2) == crc16(b"\x0f\x20\0" + ROW)
    data = b"\x20\0\x07" + ROW
    assert ask(d, "CC AA", 13) == data + crc16(b"\xaa" + data)
    ask(d, "CC 55 20 00 06")
    assert (ask(d, "", 1, reset=False), chip.copies) == (b"\xff", 0)
    ask(d, "CC 55 20 00 07")
    assert (chip.memory, chip.copies) == (b"\xff" * 32 + ROW + b"\xff" * 88, 1)
    assert (ask(d, "", 2, reset=False), ask(d, "CC AA", 3)) == (b"\xaa\xaa", b"\x20\0\x87")
    assert ask(d, "CC F0 26 00", 3) == b"gh\xff"


@pytest.mark.parametrize("address, length", [(0, 7), (1, 7), (0x90, 8)])
def test_ds2431_copies_only_whole_rows(address, length):
    d, chip = bus(DS2431(1))
    assert (write(d, address, ROW[:length]), chip.copies) == (b"\xff", 0)


def test_ds2431_protection():
    d, chip = bus(DS2431(1))
    chip.memory[:] = b"\x0f" * 128
    write(d, 0x80, b"\x55\xaa" + bytes(6))
    for address in 0, 32, 64:
        assert write(d, address, b"\x3c" * 8) == b"\xaa"
    assert chip.memory[::32] == b"\x0f\x0c\x3c\x0f"
    write(d, 0x80, b"\0\0\0\0\x55\0\0\1")
    assert ask(d, "CC F0 80 00", 8) == b"\x55\xaa\0\0\x55\x55\0\1"
    assert [write(d, address, ROW) for address in (0, 64, 128)] == [b"\xff", b"\xaa", b"\xff"]


def test_ds2433():
    d, chip = bus(DS2433(1))
    assert ask(d, "CC 0F FE 03 41 42", 2) == crc16(b"\x0f\xfe\x03AB")
    assert ask(d, "CC AA", 6) == b"\xfe\x01\x1fAB\xff"
    transact(d, "CC 0F 21 01 43 44", send=43)
    assert ask(d, "CC AA", 3) == b"\x21\x01\x21"
    chip.memory[:] = bytes(512)
    assert write(d, 0x122, b"xyz") == b"\xaa"
    assert chip.memory == bytes(0x122) + b"xyz" + bytes(512 - 0x125)
    assert (ask(d, "CC F0 21 01", 5), ask(d, "CC F0 FF 01", 2)) == (b"\0xyz\0", b"\0\xff")


@pytest.mark.parametrize("chip, seconds", [(DS2431, 0.010), (DS2433, 0.005)])
@pytest.mark.parametrize("reset", ["FE C8 01 01 00 00", "FE C8 02"])
@pytest.mark.parametrize("margin, doubt, copies", [(1e-4, 0, 1), (-1e-4, 0, 0), (-1e-4, 0.02, 1)])
def test_a_reset_that_is_certainly_early_loses_the_copy(chip, seconds, reset, margin, doubt,
                                                        copies):
    d, chip = bus(chip(1))
    ask(d, "CC 0F 00 00" + ROW.hex())
    d.receive(bytes.fromhex("FE C8 01 01 28 00 CC 55 00 00 07"), earliest=d.clock.now() - doubt)
    d.wait((11 - len(bytes.fromhex(reset))) / 1920 + (15 + 40) * 65e-6 + seconds + margin)
    d.send(reset)
    assert (chip.copies, chip.memory[:8] == ROW) == (copies, bool(copies))


@pytest.mark.parametrize("unplugged", [False, True])
def test_a_copy_needs_power(unplugged):
    d, chip = bus(DS2431(1))
    ask(d, "CC 0F 00 00" + ROW.hex())
    d.send("FE C8 01 01 28 00 CC 55 00 00 07", wait=0.012)
    if unplugged:
        d.onewire.remove(chip)
    else:
        d.power_cycle()
    d.wait()
    ask(d, "CC")
    assert chip.copies == 0
