# SPDX-License-Identifier: GPL-2.0
"""The 1-Wire master under the kernel's drivers for other chips, in each dialect of the display."""

import os
import random

import pytest

from devices import W1_DEVICES, WALK_TIMEOUT_S, Bus
from emulator import DS18B20, DS2408, DS2413, DS2431, DS2433, DS2438
from qemu.guest import wait_until

DIALECTS = {"usual": {}, "restarting": {"w1_continues": False, "w1_answers_writes": False},
            "reversed": {"w1_msb_first": True}, "bare": {"w1_bare_replies": True},
            "contrary": {"w1_continues": False, "w1_msb_first": True, "w1_bare_replies": True}}
CASES = [*(("serdev", dialect) for dialect in DIALECTS), ("i2c", "usual")]


class Unknown(DS2438):
    """A family that the kernel has no driver for."""

    FAMILY = 0x7E


class DS2405(DS2438):
    """As much of one as its driver needs to find it off, and to switch it by selecting it."""

    FAMILY = 0x05


def connect(rig, link, dialect, chips):
    """Wait for the bus. chips has an attribute for each, which shows that a driver has it."""
    modules = {f"w1_{type(chip).__name__.lower()}" for chip in chips} - {"w1_ds18b20"}
    rig.guest.run(" && ".join([f"modprobe {name}" for name in modules] or ["true"]))
    lcd = rig.wire(link=link, **DIALECTS[dialect])
    for chip in chips:
        lcd.display.onewire.add(chip)
    rig.load_driver()
    lcd.bind()
    for chip, attribute in chips.items():
        wait_until(lambda: rig.guest.exists(path(chip, attribute)), chip.name, WALK_TIMEOUT_S)
    # A search between two steps of a chip would cut that short on any master.
    Bus(lcd).set("search", 0)
    return lcd


def commands(chip):
    """All ones are what a chip makes of the driver's finding out the dialect."""
    return [each for each in chip.transactions if each.strip(b"\xff")]


def path(chip, attribute):
    return f"{W1_DEVICES}/{chip.name}/{attribute}"


def read(guest, chip, attribute, size=1, offset=0):
    with guest.open(path(chip, attribute), os.O_RDONLY) as file:
        return file.pread(size, offset)


def write(guest, chip, attribute, data, offset=0):
    with guest.open(path(chip, attribute), os.O_WRONLY) as file:
        file.seek(offset)
        assert file.write(data) == len(data)


@pytest.mark.paths("usual", "contrary")
@pytest.mark.parametrize("link, dialect", CASES)
def test_a_battery_monitor_measures_at_each_reading(rig, guest, link, dialect):
    chip = DS2438(1)
    connect(rig, link, dialect, {chip: "vdd"})
    for vdd, vad in (4.87, 1.23), (3.3, 9.99):
        chip.volts_vdd, chip.volts_vad = vdd, vad
        assert int(read(guest, chip, "vdd", 16)) == round(100 * vdd)
        assert int(read(guest, chip, "vad", 16)) == round(100 * vad)
    chip.celsius = 31.5
    assert int(read(guest, chip, "temperature", 16)) == 31.5 * 256
    assert chip.conversions == 5


@pytest.mark.parametrize("link, dialect", CASES[:-1])
def test_switches_are_set_and_read(rig, guest, link, dialect):
    """With two on the bus, the drivers select one by its address and then by "resume"."""
    two, eight = DS2413(1), DS2408(2)
    connect(rig, link, dialect, {two: "output", eight: "output"})
    write(guest, two, "output", b"\x02")
    write(guest, eight, "output", b"\x5a")
    assert (two.latches, eight.latches) == (0x02, 0x5A)
    two.inputs, eight.inputs = 0x01, 0x0F
    assert read(guest, two, "state") == b"\x78"
    assert read(guest, eight, "state") == b"\x0a"
    write(guest, eight, "status_control", b"\x84")
    if dialect == "usual":
        assert commands(two) == [b"\x5a\xfe\x01", b"\xf5"]


@pytest.mark.long
@pytest.mark.parametrize("link, dialect", [*CASES, ("i2c", "restarting")])
def test_a_small_eeprom(rig, guest, link, dialect):
    chip = DS2431(1)
    connect(rig, link, dialect, {chip: "eeprom"})
    write(guest, chip, "eeprom", b"across rows", 6)
    assert chip.memory == b"\xff" * 6 + b"across rows" + b"\xff" * 111 and chip.copies == 3
    assert read(guest, chip, "eeprom", 13, 5) == b"\xffacross rows\xff"


@pytest.mark.parametrize("link", ["usb", "i2c"])
def test_pages_that_are_longer_than_one_transaction(rig, guest, link):
    chip, data = DS2433(1), random.Random(1).randbytes(64)
    connect(rig, link, "usual", {chip: "eeprom"})
    write(guest, chip, "eeprom", data, 448)
    assert chip.memory == b"\xff" * 448 + data and chip.copies == 2
    assert read(guest, chip, "eeprom", 70, 442) == b"\xff" * 6 + data


@pytest.mark.paths("serdev-False", "serdev-True")
@pytest.mark.parametrize("link, alone", [("serdev", False), ("serdev", True), ("i2c", True)])
def test_an_eeprom_is_read_whole_though_the_display_cannot_continue(rig, guest, link, alone):
    chip = DS2433(1)
    chip.memory[:] = data = random.Random(2).randbytes(512)
    connect(rig, link, "restarting", {chip: "eeprom", **({} if alone else {DS2431(2): "eeprom"})})
    assert guest.read_bytes(path(chip, "eeprom")) == data
    assert read(guest, chip, "eeprom", 70, 250) == data[250:320]
    assert rig.driver_log() == []


def test_a_read_that_gives_ones_in_place_of_data_is_logged(rig, guest):
    chip = DS2433(1)
    chip.memory[:] = bytes(512)
    lcd = connect(rig, "serdev", "usual", {chip: "eeprom"})
    assert read(guest, chip, "eeprom", 4) == bytes(4)
    lcd.display.faults.missing_reply(opcode=0xC8, count=100)
    assert read(guest, chip, "eeprom", 4) == b"\xff" * 4
    rig.wait_for_log("1-Wire read has failed, and gives FF")


def test_a_page_that_the_display_cannot_carry_fails_and_changes_nothing(rig, guest):
    chip = DS2433(1)
    connect(rig, "serdev", "restarting", {chip: "eeprom"})
    with pytest.raises(OSError, match="Input/output error"):
        write(guest, chip, "eeprom", bytes(32))
    assert chip.memory == b"\xff" * 512
    rig.wait_for_log("cannot continue a 1-Wire transaction")


def test_each_byte_reaches_the_bus_once_and_before_the_write_returns(rig, guest):
    """The core gives a chip without a driver the file "rw", and nothing follows a write to it."""
    lcd = rig.wire()
    chip = lcd.display.onewire.add(Unknown(1))
    rig.load_driver()
    lcd.bind()
    wait_until(lambda: guest.exists(path(chip, "rw")), "the chip")
    written = [b"\xb4", b"\x44", b"\xbe\x00", b"\x4e", b"\xf0", b"\xaa", b"\xa5", b"\xf5"]
    for number, command in enumerate(written, 1):
        write(guest, chip, "rw", command)
        assert commands(chip) == written[:number]


@pytest.mark.early
@pytest.mark.paths("bare")
@pytest.mark.parametrize("dialect", ["reversed", "bare"])
def test_the_bus_is_walked_on_i2c(rig, guest, dialect):
    # Two that differ only near the end keep the walk short.
    sensors = [DS18B20(0x0316A2795CFF, 21.5), DS18B20(0x8316A2795CFF, -4)]
    connect(rig, "i2c", dialect, dict.fromkeys(sensors, "temperature"))
    assert [read(guest, each, "temperature", 16) for each in sensors] == [b"21500\n", b"-4000\n"]


@pytest.mark.kernel("6.12")
def test_a_selection_with_no_command_reaches_the_bus_once(rig, guest):
    chip = DS2405(1)
    connect(rig, "serdev", "usual", {chip: "output"})
    chip.transactions.clear()
    write(guest, chip, "output", b"0")
    assert chip.transactions.count(b"") == 1
