# SPDX-License-Identifier: GPL-2.0
"""What programs get from the port on particular models, and what the log says of the rest."""

import re
import select

import pytest

from checks import BOX, refresh
from devices import refuses
from port import Program, tap
from qemu.guest import wait_until
from qemu.programs import start_lcd4linux
from scene import hold_key, hold_line, set_line, sync

TOP, BOTTOM = "the top row, in full", "and the row below it"
OLD = 0x41


def full_screen(program):
    program.send("fe 58 fe 48", (TOP + BOTTOM).encode())


def test_port_auto_scroll_is_the_ports_mode(attach):
    lcd = attach("lk202-24-usb", "usb")
    program = Program(lcd, "wired")
    full_screen(program)
    lcd.expect(TOP, BOTTOM)
    assert lcd.get("port_auto_scroll") == "0"

    refuses(lcd, "port_auto_scroll", 2, "on")
    lcd.set("port_auto_scroll", 1)
    full_screen(program)
    lcd.expect(BOTTOM)
    program.send("fe 52")
    assert lcd.get("port_auto_scroll") == "0"


def test_a_reset_restores_port_auto_scroll(attach):
    lcd = attach("lk162b-7t")
    lcd.set("port_auto_scroll", 0)
    Program(lcd, "ttymo").send("fe 51 fe fd", b"MOun")
    assert lcd.get("port_auto_scroll") == "0"


@pytest.mark.parametrize("reading", ["ignored", "full", "resumes"])
def test_a_fan_keeps_its_power_and_still_obeys_its_line(attach, reading):
    lcd = attach("lk202-24-usb", "usb", fan_switch=reading)
    display, program = lcd.display, Program(lcd, "wired")
    program.write("fe 56 01 fe c0 01 80 fe c1 01")
    assert program.read(7) == b"#*\x03R\x01" + (3125 * 255 // 128).to_bytes(2, "big")
    display.power_cycle()
    lcd.allow.add("poll")
    refresh(lcd)
    assert display.fans[1] == 128 and lcd.get("gpo_state").startswith("1 ")

    for commands, power in ("fe 56 01", 0), ("fe 57 01", 255), ("fe c0 01 40", 64):
        program.send(commands)
        assert display.fans[1] == power
    lcd.set("gpo_safe", 0)
    program.send("fe c0 01 80")
    assert display.fans[1] == 0
    set_line(hold_line(lcd), True)
    lcd.drain()
    assert display.fans[1] == 255


@pytest.mark.long
def test_lcd4linux_drives_a_fan_and_shows_its_speed(attach, guest):
    lcd = attach("lk202-24-usb", "usb")
    daemon = start_lcd4linux(guest, lcd.link.tty, {
        "fan": "class 'GPO'\nexpression 128\nupdate 1000",
        "speed": "class 'Text'\nexpression LCD::GPI(1)\nwidth 8\nprecision 0\nupdate 1000"},
        ["Row1 {\nCol1 'speed'\n}", "GPO1 'fan'"], model="LK202-24-USB")
    wait_until(lambda: lcd.display.text()[0].split() == [str(18750000 // (3125 * 255 // 128))],
               lambda: f"the speed: {daemon.stop().stderr}")
    assert lcd.display.fans[1] == 128


@pytest.mark.parametrize("model", ["lk204-7t-1u", "lk204-25"])
def test_a_glyph_that_was_stored_shows_once_its_bank_is_loaded(attach, model):
    lcd = attach(model)
    Program(lcd, "ttymo").send("fe 58 fe c1 01 00", bytes(BOX), "fe c0 01 00 fe 4e 01",
                               bytes(row | 0xE0 for row in BOX), "01")
    assert lcd.display.cells()[0][:2] == [BOX, BOX]


def test_the_colour_is_stored_once_it_has_settled_and_never_again(attach):
    lcd = attach(allow={"save"})
    display, program = lcd.display, Program(lcd, "ttymo")
    program.write(*(f"fe 82 {level:02x} ff 64" for level in range(101)))
    display.wait_for(lambda: display.appearance().colour == (100, 255, 100))
    writes = display.eeprom.writes.copy()
    assert writes["colour"] < 10

    # The owner's choice stays, though the program repeats its own.
    lcd.set("saved/backlight_color", "1 2 3")
    program.send("fe 82 64 ff 64")
    refresh(lcd)
    assert display.appearance().colour == (1, 2, 3)
    program.send("fe 82 00 00 00")
    assert display.appearance().colour == (0, 0, 0)
    assert display.eeprom.writes["colour"] == writes["colour"] + 2

    lcd.set("data_lock", 0x10)
    program.send("fe 82 07 08 09")
    lcd.set("data_lock", 0)
    sync(lcd)
    assert display.eeprom.settings.colour == (7, 8, 9)


@pytest.mark.paths("lk162-12")
@pytest.mark.parametrize("model, version", [("lk162-12", OLD), ("lcd2041", OLD),
                                            ("lk202-24-usb", 0x73)])
def test_the_first_generations_commands(attach, model, version):
    lcd = attach(model, "usb", version=version, serial_number=0x4142)
    program = Program(lcd, "wired")
    program.send("fe 58 fe 3a 41 42", b"one", "fe 3b fe 34 43 44", b" two", "fe 35")
    lcd.expect("one two")
    assert program.read(2) == b"AB" and not program.unread()


@pytest.mark.paths()
@pytest.mark.parametrize("link, releases", [("usb", ""), ("i2c", "!@$%^")])
def test_a_program_reads_the_codes_that_the_display_has_stored(attach, link, releases):
    # The second code is this model's type byte, and the next two begin a packet.
    lcd = attach("lk162b-7t", link, stored_key_down="12#*5", stored_key_up=releases)
    program = Program(lcd, "ttymo")
    assert not program.file.poll(select.POLLIN)

    def type_all(keys):
        for key in keys:
            with lcd.display.lock:
                hold_key(lcd, key)
                lcd.display.release(key)
            assert program.read(1) == "12#*5"["ABCDE".index(key)].encode()

    lcd.set("refresh_interval_ms", 0)
    program.send("fe 60")
    type_all("ABCDE")
    # This key has the factory's codes, so the driver counts it once the others are through.
    tap(lcd, "G")
    assert program.take_all() == b"G"
    program.send("fe 7e 01")
    type_all("A")
    assert program.read(1) == (releases or "a")[0].encode()


def test_a_sibling_takes_key_codes_a_level_and_two_row_digits(attach):
    lcd = attach("lk204-25")
    program = Program(lcd, "ttymo")
    program.send("fe 58 fe 60 fe d5", b"7" * 25, b"\xff" * 25, "fe 98 40 fe 6d fe 6f 01 01 08")
    with lcd.display.lock:
        hold_key(lcd, "Y")
        lcd.display.release("Y")
    assert program.read(1) == b"7" and lcd.display.backlight == 0x40
    assert all(row[:3] != b"   " for row in lcd.display.codes()[:2])


# Each with valid arguments on most models
SHORTFALLS = ["fe 33 52", "fe 39 08", "fe 93 01", "fe 25 00", "fe ca f5 a0 80", "fe cb f5 a0 80",
              "fe c3 01 01", "fe c2 00" + "00" * 8, "fe 98 80", "fe 91 01", "fe 9d 80", "fe c8 02",
              "fe 6e", "fe 23 01 01", "fe 34" + "20" * 16, "fe 40" + "20" * 80]


@pytest.mark.paths("lk204-25", "i2c")
@pytest.mark.parametrize("model, link, version", [
    ("lk204-25", "serdev", 0x73), ("lk204-25", "usb", OLD), ("lk162-12", "i2c", 0x73),
    ("lk162-12", "usb", OLD), ("lk402-25", "usb", 0x73), ("lk202-24-usb", "usb", 0x73)])
def test_each_shortfall_gets_one_line_with_a_remedy_that_exists(rig, guest, model, link, version):
    lcd = rig.attach(model, link, version=version, allow={"unknown", "unsupported"})
    Program(lcd, "ttymo").send(*SHORTFALLS, *SHORTFALLS)
    sync(lcd)
    lines = [line for line in rig.driver_log() if "the port" in line]
    assert [line.split("command ")[1][:5] for line in lines] == \
        [each[:5].upper() for each in SHORTFALLS]
    for line in lines:
        remedy = re.search(r"use (the nvmem device|\S+)$|with the driver detached$", line)
        path = {None: lcd.sysfs, "the nvmem device": "/sys/bus/nvmem/devices/lcd",
                "/sys/bus/w1": "/sys/bus/w1/devices/w1_bus_master1"}.get(
                    remedy[1], f"{lcd.sysfs}/{remedy[1]}")
        assert guest.run(f"ls -d {path.rstrip('1')}*", check=False).status == 0, line


def test_commands_that_are_written_to_the_node_get_a_hint_at_the_port(rig, lcd):
    lcd.write(b"\xfe\x58\xfe\x99\x80\xfe\x42\x00text")
    line, = rig.driver_log()
    assert "/dev/ttyMO0" in line and "latin1" not in line
