# SPDX-License-Identifier: GPL-2.0
"""The port shares a display with everything else, and passes nothing through."""

import random

import pytest

from checks import customer_data, refresh
from devices import Bus, bind_with, show
from emulator import DS18B20
from port import READ_TYPE, WAYS, Program, link_of
from scene import hold_line, set_line, state, sync, wait_for_state

ALL_OFF = "fe5601 fe5602 fe5603 fe5604 fe5605 fe5606"
GLYPH = "01 02 03 04 05 06 07 08"
# With the most harmful arguments that they can have
SWALLOWED = ["fe 33 52", "fe 39 08", "fe a4 10 00", "fe a0 00", "fe 93 01", "fe ca f5 a0 c0",
             "fe cb f5 a0 c0", "fe 40" + "78" * 80, f"fe c1 01 00 {GLYPH}", f"fe c2 00 {GLYPH}",
             "fe c3 07 01", "fe 34" + "79" * 16, "fe 25 00", "fe 98 21", "fe 91 22", "fe 9d 23"]


@pytest.mark.paths()
@pytest.mark.parametrize("way", WAYS)
def test_the_port_and_the_node_have_one_screen_and_two_cursors(attach, way):
    lcd = attach(link=link_of(way))
    lcd.write("node")
    program = Program(lcd, way)
    program.send("fe 47 01 02", b"port", "fe 50 11")
    lcd.write(" again")
    program.send(b" too")
    lcd.expect("node again", "port too")
    assert lcd.get("contrast") == "17"


@pytest.mark.paths("serdev", "usb")
@pytest.mark.parametrize("way", WAYS)
def test_a_command_and_the_modes_last_over_opens(attach, way):
    lcd = attach(link=link_of(way))
    for piece in ("fe 58 fe 52 61 62 fe", "47", "14", "04 79", "7a"):
        program = Program(lcd, way)
        program.write(piece)
        program.file.close()
    lcd.expect("zb", "", "", " " * 19 + "y")


def test_each_display_has_its_own(rig):
    lcds = [rig.attach(link=link) for link in ("serdev", "i2c")]
    for lcd, path in zip(lcds, ("/dev/ttyMO0", "/dev/ttyMO1")):
        rig.guest.write(path, b"\xfeX" + lcd.name.encode())
    for lcd, name in zip(lcds, ("lcd", "lcd1")):
        lcd.expect(name)


def test_the_start_up_screen_stays_until_the_node_is_written(lcd):
    first, second = lcd.display.text()[:2]
    Program(lcd, "ttymo").send(b"ab")
    refresh(lcd)
    assert lcd.display.text()[:2] == ["ab" + first[2:], second] and second.strip()
    lcd.write("\nnode")
    lcd.expect("", "node")


def test_saves_are_swallowed_with_their_arguments_and_logged_once(rig, lcd):
    program = Program(lcd, "ttymo")
    program.send("fe 58")
    lcd.set("refresh_interval_ms", 0)
    program.send(*SWALLOWED, *SWALLOWED, b"after")
    lcd.expect("after")
    settings = lcd.display.settings
    assert (settings.brightness, settings.contrast, settings.keypad_brightness) == (33, 34, 35)
    assert (settings.baud, settings.lock, settings.remember) == (19200, 0, False)
    assert not lcd.display.eeprom_writes
    log = rig.driver_log()
    assert [line.split("command ")[1][:5] for line in log] == \
        [each[:5].upper() for each in SWALLOWED]
    assert "saved/baud_rate" in log[1]


@pytest.mark.parametrize("model, way", [("lk204-7t-1u", "usb-wired"), ("lk162b-7t", "i2c-ttymo"),
                                        ("vk162-12", "serdev-ttymo")])
def test_no_bytes_break_anything_or_save_more_than_a_colour(attach, model, way):
    """Afterwards the emulator must have seen no violation, as in every test."""
    lcd = attach(model, link_of(way), allow={"save"})
    chance, program = random.Random(model), Program(lcd, way)
    for _ in range(20):
        program.write(bytes(chance.choice([0xFE, chance.randrange(256), chance.randrange(256),
                                           chance.randrange(8)]) for _ in range(1000)))
    program.send(b" " * 90, "fe 58", b"fine")
    lcd.expect("fine")
    assert lcd.get("responding") == "1" and set(lcd.display.eeprom.writes) <= {"colour"}


def test_questions_are_answered_without_the_wire(rig, guest):
    lcd = rig.wire(variant="usb", version=0x55, allow={"save"})
    lcd.display.eeprom.customer_data = b"0123456789abcde\xfe"
    thermometer = DS18B20(1, 21.5)
    bus = bind_with(rig, lcd, [thermometer])
    bus.search()
    lcd.set("refresh_interval_ms", 0)
    assert Bus(lcd).read(thermometer) == "21500"
    sync(lcd)
    lcd.display.clear_history()

    program = Program(lcd, "ttymo")
    program.write("fe 37 fe 36 fe 35 fe 26 fe c8 02")
    assert program.read(33) == b"\x2c\x550123456789abcde\xfe\0#*\x0a1\x02" + bytes(9)
    sync(lcd)
    assert not lcd.display.received

    guest.write(customer_data(lcd), b"new")
    program.write("fe 35")
    assert program.read(16) == b"new3456789abcde\xfe"


def test_a_display_that_cannot_answer_has_only_its_type(rig):
    lcd = rig.wire(named=True)
    lcd.display.faults.tx_only = True
    rig.load_driver()
    lcd.bind()
    program = Program(lcd, "ttymo")
    program.write("fe 36 fe 35", READ_TYPE)
    assert program.read(1) == b"\x2b"


def test_a_value_that_is_sent_again_changes_nothing(lcd, guest):
    display, program = lcd.display, Program(lcd, "ttymo")
    frame = f"fe 99 80 fe 42 00 fe 50 40 fe 9c 20 {ALL_OFF} fe 57 07"
    backlight = f"/sys/class/backlight/{lcd.name}/brightness"
    key_light = f"/sys/class/leds/{lcd.name}::kbd_backlight/brightness"
    show(lcd, 1, "green")
    program.send(frame)
    assert display.indicators == ["green", "yellow", "yellow"] and display.gpos[7]
    assert (guest.read(backlight), guest.read(key_light)) == ("128", "32")

    show(lcd, 2, "red")
    lcd.set("contrast", 1)
    guest.write(backlight, 0)
    guest.write(key_light, 2)
    with hold_line(lcd) as line:
        set_line(line, False)
    sync(lcd)
    before = display.appearance()
    program.send(frame, frame)
    assert display.appearance() == before and before.backlight == 0 and not before.gpos[7]

    program.send("fe 57 03 fe 57 04 fe 46 fe 42 00 fe 50 41")
    assert display.indicators == ["green", "dark", "yellow"]
    assert (display.backlight, display.settings.contrast) == (128, 0x41)
    assert guest.read(backlight) == "128"


def test_a_line_that_is_held_is_not_the_ports(lcd):
    display, program = lcd.display, Program(lcd, "ttymo")
    with hold_line(lcd) as line:
        set_line(line, True)
        program.send("fe 56 07 fe 57 08")
    program.send("fe 56 07")
    assert display.gpos == {7: True, 8: True, 9: False}
    program.send("fe 57 09 fe 56 09" * 3)
    assert [step[1:] for step in display.gpo_history] == \
        [(7, True), (8, True)] + [(9, True), (9, False)] * 3


def test_pins_that_scan_a_keypad_are_not_switched(attach):
    lcd = attach("lk162-12")
    lcd.set("header_mode", "keypad")
    Program(lcd, "ttymo").send("fe 57 01")
    assert not lcd.display.commands(0x57)


def test_locked_text_stays(lcd):
    program = Program(lcd, "ttymo")
    program.send("fe 58", b"locked")
    lcd.set("data_lock", 0x80)
    program.write("fe 58", b"new", READ_TYPE)
    program.read(1)
    lcd.set("data_lock", 0)
    sync(lcd)
    lcd.expect("locked")


def test_a_reset_is_the_ports_alone(attach):
    lcd = attach("lk162b-7t")
    program = Program(lcd, "ttymo")
    program.write(b"old", "fe 52 fe 4a fe fd", b"MOun")
    assert program.read(2) == b"\xfe\xd4"
    program.send(b"one\ntwo\nthree")
    lcd.expect("two", "three")
    assert lcd.display.boots == 1 and not lcd.display.settings.underline


@pytest.mark.long
@pytest.mark.early
def test_the_minutes_of_backlight_on_are_counted_as_the_models_manual_says(rig):
    until_off, until_on, cancelled = (rig.attach(model) for model in
                                      ("lk402-25", "lk204-7t-1u", "lk162-12"))
    Program(cancelled, "ttymo").send("fe 42 01 fe 42 00")
    for lcd in until_off, until_on:
        Program(lcd, "ttymo").send("fe 46 fe 42 01")
    assert (until_off.display.backlight, until_on.display.backlight) == (255, 0)
    until_off.display.wait_for(lambda: not until_off.display.backlight)
    until_on.display.wait_for(lambda: until_on.display.backlight)
    sync(cancelled)
    assert cancelled.display.backlight == 255


@pytest.mark.parametrize("way", WAYS)
def test_what_a_program_drew_and_set_comes_back_after_a_power_cut(attach, way):
    lcd = attach("lk162b-7t", link_of(way))
    Program(lcd, way).send(f"fe 58 fe 4e 02 {GLYPH} 02", b"text", "fe 53 fe 50 11 fe 99 12",
                           "fe 57 02 fe 5a 02 01")
    before = state(lcd.display)
    lcd.display.power_cycle()
    assert state(lcd.display) != before
    lcd.allow |= {"poll"}
    lcd.set("refresh_interval_ms", 500)
    wait_for_state(lcd, before)
