# SPDX-License-Identifier: GPL-2.0
"""Identity, argument checks, outputs, light, and what is stored."""

import random

import pytest

from emulator import COMMANDS, KINDS, MODELS

from .rig import TEXT, Rig, assert_has_exactly

# Opcode and argument count, from the manuals' summaries
COMMON = ("26:0 33:1 34:16 35:0 36:0 37:0 39:1 3D:2 41:0 42:1 45:0 46:0 47:2 48:0 4A:0 4B:0 4C:0 "
          "4D:0 4E:9 4F:0 51:0 52:0 53:0 54:0 55:1 56:1 57:1 58:0 60:0 68:0 6D:0 6F:3 73:0 76:0 "
          "7C:4 7E:1 91:1 93:1 A0:1 A4:2 C0:1 C1:10 C2:9 C3:2 CA:3 CB:3 ")
LCD = "50:1 98:1 99:1 "
OWN = {
    "lk162b-7t": LCD + "40:32 43:0 44:0 5A:2 8C:1 9B:0 9C:1 B6:1 D5:18 FD:4",
    "lk162-12": LCD + "25:1 40:32 43:0 44:0 C8:1",
    "vk162-12": "25:1 40:32 43:0 44:0 59:1 C8:1",
    "lk204-7t-1u": LCD + "23:2 40:80 43:0 44:0 6E:0 82:3 9B:0 9C:1 9D:1 C8:1 D5:18",
    "lk402-25": LCD + "40:80 C8:1 D5:50",
}


@pytest.mark.parametrize("model", MODELS)
def test_each_model_has_exactly_its_commands(model):
    assert_has_exactly(COMMON + OWN[model], model)


@pytest.mark.parametrize("model, variant, answer", [
    ("lk162b-7t", "standard", 0x32), ("lk162b-7t", "usb", 0x3F), ("lk162-12", "standard", 0x34),
    ("lk162-12", "usb", 0x40), ("vk162-12", "standard", 0x3B), ("vk162-12", "usb", 0x41),
    ("lk204-7t-1u", "standard", 0x2B), ("lk204-7t-1u", "usb", 0x2C),
    ("lk402-25", "standard", 0x4B), ("lk402-25", "usb", 0x76), ("lk402-25", "422", 0x77)])
def test_identity(model, variant, answer):
    assert Rig(model, variant=variant, version=0x57).send("FE 37 FE 36") == bytes([answer, 0x57])


def test_a_sibling():
    d = Rig("lk402-25", type_byte=9, columns=20, rows=4, add_features="wrap")
    assert d.send("FE 43 FE 47 01 04", b"x", "FE 37") == b"\x09"
    assert d.lines() == ["", "", "", "x"]
    d.check()


@pytest.mark.parametrize("options", [{"variant": "422"}, {"rows": 5}, {"led_map": "red red"},
                                     {"add_features": "jets"}, {"reply_delay": -1},
                                     {"model": "glk"}, {"drain_rate": 0}])
def test_bad_options(options):
    with pytest.raises(ValueError):
        Rig(**options)


def test_a_missing_command_prints_its_arguments_and_fe_fe_does_nothing():
    d = Rig("lk402-25")
    d.send("FE 9C", b"a", "FE FE", b"X")
    assert d.kinds() == ["unsupported", "unknown"]
    assert d.lines()[0] == "aX"


@pytest.mark.parametrize("command, since", [("FE 8C 01", 0x72), ("FE B6 01", 0x72),
                                            ("FE 5A 00 01", 0x73), ("FE FD 4D 4F 75 6E", 0x73)])
def test_firmware_gates(command, since):
    for version, kinds in (since, []), (since - 1, ["unsupported"]):
        d = Rig("lk162b-7t", version=version)
        d.send(command)
        assert d.kinds() == kinds


@pytest.mark.parametrize("command", [
    "FE 47 00 01", "FE 47 11 01", "FE 47 01 03", "FE 4E 08" + " 00" * 8,
    "FE C0 05", "FE 68 FE 7C 01 01 02 00", "FE 68 FE 7C 01 01 00 65", "FE 76 FE 3D 01 11",
    "FE 6D FE 6F 02 01 00", "FE 6D FE 6F 01 01 0A", "FE 57 00", "FE 57 09", "FE C3 01 02",
    "FE 5A 03 00", "FE 5A 00 04", "FE B6 04", "FE 7E 02", "FE 93 02", "FE A0 02", "FE 33 51",
    "FE 39 00", "FE A4 0B 00", "FE A4 00 08", "FE CA F5 A0 01", "FE CB F5 A1 00",
    "FE FD 4D 4F 75 00"])
def test_out_of_range(command):
    d = Rig("lk162b-7t")
    before = vars(d.settings).copy()
    d.send(command)
    assert d.kinds() == ["range"]
    assert (vars(d.settings), d.eeprom_writes, d.lines()) == (before, 0, ["", ""])


def test_check_fails_only_on_kinds_not_allowed():
    d = Rig()
    d.send("0A")
    d.check(allow=["control"])
    d.send("0A FE 00")
    with pytest.raises(AssertionError, match="unknown: FE 00"):
        d.check(allow=["control"])
    with pytest.raises(ValueError):
        d.check(allow=["contorl"])


def test_outputs_keep_their_order():
    d = Rig()
    d.send("FE 57 07 FE 57 01 FE 57 09 FE 56 07 FE 56 07")
    assert [change[1:] for change in d.gpo_history] == [(7, True), (9, True), (7, False)]
    assert d.gpos == {7: False, 8: False, 9: True}


@pytest.mark.parametrize("led_map", ["yellow red green dark", "dark red green yellow"])
def test_indicators_by_pairs(led_map):
    d = Rig(led_map=led_map)
    d.send("FE 57 03 FE 57 06")
    assert d.indicators == led_map.split()[:3]
    d.send("FE 57 05")
    assert d.indicator_history[-1][1:] == (2, led_map.split()[3])


@pytest.mark.parametrize("layout, header", [("header-first", {1: False, 2: False}),
                                            ("shared", {1: False, 2: True}),
                                            ("leds-first", {7: False, 8: False})])
def test_indicator_command(layout, header):
    d = Rig("lk162b-7t", gpo_layout=layout)
    d.send("FE 5A 00 01 FE 5A 01 02 FE 5A 02 00")
    assert (d.indicators, d.gpos) == (["green", "red", "dark"], header)


def test_light():
    d = Rig()
    d.send("FE 46 FE 99 40")
    assert (d.backlight, d.text_visible) == (0, False)
    d.send("FE 42 00")
    assert (d.backlight, d.text_visible) == (0x40, True)
    d = Rig("vk162-12")
    d.send("FE 59 03")
    assert d.backlight == 1


@pytest.mark.parametrize("model, levels", [("lk402-25", [255, 0]), ("lk204-7t-1u", [0, 255])])
def test_the_manuals_disagree_on_minutes(model, levels):
    d = Rig(model)
    d.send("FE 46 FE 42 01", wait=59)
    before = d.backlight
    d.wait(2)
    assert [before, d.backlight] == levels


@pytest.mark.parametrize("model, command, setting, value", [
    ("lk204-7t-1u", "FE 98 10", "brightness", 16), ("lk204-7t-1u", "FE 91 10", "contrast", 16),
    ("vk162-12", "FE 91 02", "vfd_brightness", 2), ("lk204-7t-1u", "FE 39 67", "baud", 9600),
    ("lk204-7t-1u", "FE 82 01 02 03", "colour", (1, 2, 3)),
    ("lk204-7t-1u", "FE 9D 10", "keypad_brightness", 16),
    ("lk402-25", "FE 33 60", "i2c_address", 0x30), ("lk402-25", "FE A4 63 00", "baud", 20000),
    ("lk402-25", "FE CB F5 A0 08", "lock", 8)])
def test_always_saved(model, command, setting, value):
    d = Rig(model)
    d.send(command)
    d.power_cycle()
    assert (getattr(d.settings, setting), d.eeprom.writes) == (value, {setting: 1})
    d.check()


@pytest.mark.parametrize("remember", [0, 1])
@pytest.mark.parametrize("command, setting, value", [
    ("FE 99 10", "brightness", 16), ("FE 50 10", "contrast", 16), ("FE 52", "scroll", False),
    ("FE 4A", "underline", True), ("FE 53", "block", True), ("FE 44", "wrap", False),
    ("FE 4F", "auto_transmit", False), ("FE 55 01", "debounce", 1), ("FE B6 03", "key_beep", 3),
    ("FE 7E 01", "key_mode", "hold"), ("FE 46", "backlight_on", False),
    ("FE A0 00", "serial_replies", False), ("FE 9B", "keypad_brightness", 0)])
def test_remember(remember, command, setting, value):
    d = Rig("lk162b-7t")
    d.send("FE 93", bytes([remember]), command)
    assert getattr(d.settings, setting) == value
    d.power_cycle()
    assert (getattr(d.settings, setting) == value) == bool(remember) == bool(d.eeprom_writes)
    assert not d.settings.remember


@pytest.mark.parametrize("command, option", [("FE 93 00", "remember_saved"),
                                             ("FE CA F5 A0 00", "lock_saved"),
                                             ("FE 25 00", "header_mode_saved")])
def test_perhaps_saved(command, option):
    for options, writes in ({}, 0), ({option: True}, 1):
        d = Rig("lk162-12", **options)
        d.send(command)
        assert d.eeprom_writes == writes


@pytest.mark.parametrize("size, left_over", [(32, 48), (80, 0)])
def test_startup_screen_and_outputs(size, left_over):
    d = Rig("lk162b-7t", startup_size=size)
    d.send("FE 40", TEXT[:32], b" " * 48)
    assert sum(entry.opcode is None for entry in d.log) == left_over
    d.send("FE C3 02 01")
    assert not d.gpos[2]
    d.power_cycle()
    assert ("".join(d.text()), d.gpos[2]) == (TEXT[:32].decode(), True)
    d.check()


def test_customer_data():
    d = Rig()
    d.send("FE 34", TEXT[:16])
    d.power_cycle()
    assert d.send("FE 35") == TEXT[:16]
    old = Rig(version=0x49)
    old.send("FE 34", b"ab")
    assert old.send("FE 34", b"cd", "FE 35") == b"ab"


def test_locks():
    d = Rig()
    assert d.send("FE CA F5 A0 40 FE 37 FE 50 41", b"a") == b""
    d.send("FE CA F5 A0 80", b"b", "FE 58")
    d.send("FE CA F5 A0 18 FE 39 08 FE 33 60 FE 98 01")
    assert (d.lines()[0], d.settings.contrast, d.settings.baud) == ("a", 128, 19200)
    assert (d.settings.i2c_address, d.eeprom_writes) == (0x28, 0)
    d.send("FE CB F5 A0 40")
    d.power_cycle()
    assert d.send("FE 37") == b""
    d.power_cycle(override=True)
    assert d.send("FE 37") == b"\x2b"
    d.check()


@pytest.mark.parametrize("model", MODELS)
def test_any_bytes_are_survived(model):
    dice = random.Random(model)
    d = Rig(model)
    for _ in range(60):
        for _ in range(30):
            d.send(bytes([0xFE, dice.choice(list(COMMANDS))]),
                   bytes(dice.choice([0, 1, 2, dice.randrange(256)]) for _ in range(4)))
        d.power_cycle(override=True)
    assert "range" in set(d.kinds()) <= KINDS.keys()
    assert d.send("FE 36") == b"\x73"
