# SPDX-License-Identifier: GPL-2.0
"""The vendor's models without manuals, and old firmware."""

import random

import pytest

from emulator import COMMANDS, KINDS, MODELS, RELATIVES, svg
from emulator.terminal import frame

from .rig import TEXT, Rig, assert_has_exactly

CORE = ("33:1 36:0 37:0 39:1 3D:2 42:1 46:0 47:2 48:0 4A:0 4B:0 4C:0 4D:0 4E:9 51:0 52:0 53:0 "
        "54:0 58:0 68:0 73:0 76:0 7C:4")
GROUPS = {
    "current": "93:1 A0:1", "lcd": "50:1 91:1 98:1 99:1", "vfd": "59:1 91:1", "oled": "98:1 99:1",
    "wrap": "43:0 44:0", "keys": "26:0 41:0 45:0 4F:0 55:1 60:0 7E:1", "gpo": "56:1 57:1",
    "one-gpo": "56:0 57:0", "w1": "C8:1", "large": "23:2 6E:0",
    "fans": "C0:2 C1:1 34:2 35:0 3A:2 3B:0",
    "stores": "34:16 35:0 6D:0 6F:3 A4:2 C0:1 C1:10 C2:9 CA:3 CB:3",
    "25": "43:0 44:0 56:1 57:1 C3:2 C8:1 D5:50", "old": "34:2 35:0 3A:2 3B:0 43:0 44:0 91:1",
}
# Type bytes, size, keys, outputs, and commands besides the core
TABLE = {
    "lk202-25": ("08 55", "20x2", 25, 6, "lcd keys stores 25 40:40"),
    "vk202-25": ("0E 56", "20x2", 25, 6, "vfd keys stores 25 40:40"),
    "lk204-25": ("09 57 59", "20x4", 25, 6, "lcd keys stores 25 40:80 large"),
    "vk204-25": ("0F 58 5A", "20x4", 25, 6, "vfd keys stores 25 40:80 large"),
    "lk402-12": ("33", "40x2", 12, 0, "lcd keys stores 40:80 D5:0"),
    "vk402-12": ("49", "40x2", 12, 0, "vfd keys stores 40:80 D5:0"),
    "vk402-25": ("4C", "40x2", 25, 0, "vfd keys stores 40:80 D5:50"),
    "ok162-12": ("10 2D", "16x2", 12, 7, "oled wrap keys gpo 40:32"),
    "ok202-25": ("11 2E", "20x2", 25, 6, "oled wrap keys gpo w1 40:80"),
    "ok204-25": ("12 2F 30", "20x4", 25, 6, "oled wrap keys gpo w1 40:80"),
    "lk404-25": ("73 74 75", "40x4", 25, 0, "lcd keys"),
    "lk404-55": ("0A", "40x4", 0, 0, "lcd"),
    "lk404-at": ("31", "40x4", 0, 0, "lcd"),
    "lk162-4t": ("3C 3E", "16x2", 4, 0, "lcd wrap keys"),
    "lk202-24-usb": ("36 36", "20x2", 24, 6, "lcd wrap keys gpo w1 fans"),
    "vk202-24-usb": ("37 37", "20x2", 24, 6, "vfd wrap keys gpo w1 fans"),
    "pk202-24-usb": ("42 42", "20x2", 24, 6, "oled wrap keys gpo w1 fans"),
    "lk204-24-usb": ("38 38", "20x4", 24, 6, "lcd wrap keys gpo w1 fans"),
    "vk204-24-usb": ("39 39", "20x4", 24, 6, "vfd wrap keys gpo w1 fans"),
    "lcd0821": ("01", "8x2", 0, 1, "lcd wrap one-gpo"),
    "lcd2021": ("02", "20x2", 0, 1, "lcd wrap one-gpo"),
    "lcd1641": ("04", "16x4", 0, 1, "lcd wrap one-gpo"),
    "lcd2041": ("05", "20x4", 0, 1, "lcd wrap one-gpo"),
    "lcd4021": ("06", "40x2", 0, 1, "lcd wrap one-gpo"),
    "lcd4041": ("07", "40x4", 0, 1, "lcd wrap one-gpo"),
    "vfd2021": ("0B", "20x2", 0, 1, "vfd wrap one-gpo"),
    "vfd2041": ("0C", "20x4", 0, 1, "vfd wrap one-gpo"),
    "vfd4021": ("0D", "40x2", 0, 1, "vfd wrap one-gpo"),
    "mos": ("4F", "16x2", 0, 0, "lcd wrap"),
    "moi": ("50", "16x2", 0, 0, "lcd wrap"),
    "mou": ("51 51", "16x2", 0, 0, "lcd wrap"),
}
OLD = {
    "lk162-12": "50:1 keys gpo 40:32 93:1", "vk162-12": "59:1 keys gpo 40:32",
    "lk202-25": "50:1 keys gpo 40:40 93:1", "vk202-25": "59:1 keys gpo 40:40 93:1",
    "lk204-25": "50:1 keys gpo 40:80", "vk204-25": "59:1 keys gpo 40:80 93:1",
    "lcd2041": "50:1 one-gpo", "vfd2021": "59:1 one-gpo", "lcd1641": "50:1 one-gpo",
}
LEGACY = [*((name, 0x21) for name in {**OLD, **TABLE} if name in OLD or name[:3] in ("lcd", "vfd")),
          *((name, version) for name in TABLE if "-24-" in name for version in (0x21, 0x73))]


def spelled(groups):
    return " ".join([CORE, *(GROUPS.get(word, word) for word in groups.split())])


def test_the_names():
    assert set(RELATIVES) == {*TABLE, "adafruit", *(f"sketch-{n}" for n in range(17, 22))}
    assert len(MODELS) == 5


@pytest.mark.parametrize("name", TABLE)
def test_a_model(name):
    types, size, keys, outputs, groups = TABLE[name]
    for variant, answer in zip(("standard", "usb", "422"), bytes.fromhex(types)):
        assert Rig(name, variant=variant).send("FE 37") == bytes([answer])
    d = Rig(name)
    assert (f"{d.columns}x{d.rows}", len(d.model.keys), len(d.gpos)) == (size, keys, outputs)
    d.send(b"\xdf")
    assert (d.text()[0][0] == "°") == ("lcd" not in groups)
    assert_has_exactly(spelled(f"current {groups}"), name)


@pytest.mark.parametrize("name", RELATIVES)
def test_noise_breaks_nothing_and_the_views_show_the_result(name):
    dice = random.Random(name)
    d = Rig(name, version=0x21)
    for _ in range(400):
        d.send(bytes([0xFE, dice.choice([*COMMANDS, 0x3A, 0x3B, 0xD0, 0xD1, 0xD2])]),
               bytes(dice.choices([*range(14), 40, 255], k=dice.randrange(12))), wait=0.3)
    assert {"unsupported"} <= set(d.kinds()) <= KINDS.keys()
    d.power_cycle()
    d.wait(2)
    d.send("FE 42 00 FE 58", b"hello")
    assert "hello" in frame(d)[1] and "<title>hello" in svg.render(d)


def test_a_module_has_the_size_that_it_is_given():
    d = Rig("mos", columns=20, rows=4)
    d.send("FE 47 14 03", b"ab")
    assert d.lines() == ["", "", " " * 19 + "a", "b"]


def test_what_is_unknown_can_be_added():
    d = Rig("lk404-25", add_features="outputs", type_byte=0x71)
    assert d.send("FE 57 06 FE 37") == b"\x71" and d.gpos[6]
    d.check()


@pytest.mark.parametrize("name, types", [
    ("lcd2021", "03"), ("lk204-25", "35"), ("mou", "53"), ("mos", "32 3C 3E 3F 40")])
def test_the_type_bytes_of_other_tables(name, types):
    for answer in bytes.fromhex(types):
        assert Rig(name, type_byte=answer).send("FE 37") == bytes([answer])


@pytest.mark.parametrize("name", ["lk204-25", "vk204-25"])
def test_a_204_25_draws_large_digits(name):
    d = Rig(name)
    d.send("FE 6E FE 23 05 07")
    assert (d.drawings(), d.kinds()) == ([("large", 4, 0, 7)], [])


@pytest.mark.parametrize("name, command, light", [
    ("lk204-25", "FE 98 40", 0x40), ("vk204-25", "FE 91 03", 1)])
def test_a_204_25_sets_and_saves_its_brightness(name, command, light):
    d = Rig(name)
    d.send(command)
    assert d.backlight == light
    d.power_cycle()
    assert (d.backlight, d.eeprom_writes, d.kinds()) == (light, 1, [])


def test_a_vfd_without_brightness_prints_a_glyph():
    d = Rig("vk202-24-usb", remove_features="brightness")
    d.send("FE 59 02")
    assert (d.kinds(), d.codes()[0][0], d.backlight) == (["unsupported"], 2, 4)


def test_an_oled_saves_remember_itself_and_then_glyphs():
    d = Rig("ok202-25")
    d.send("FE 93 01")
    d.power_cycle()
    d.send("FE 4E 02" + " 11" * 8)
    d.send("FE 93 00 FE 99 40")
    assert (d.eeprom.writes, d.backlight) == ({"remember": 2, "glyph 0 2": 1}, 0x40)
    d.check()


def test_a_bank_command_runs_a_fan_and_spoils_the_next_command():
    d = Rig("lk204-24-usb")
    d.send("FE C0 01 FE 48")
    assert (d.fans, d.lines()[0]) == ({1: 0xFE, 2: 0, 3: 0}, "H")


def test_the_only_output_has_no_number():
    d = Rig("lcd2041")
    d.send("FE 57 01")
    assert (d.gpos, d.codes()[0][0]) == ({1: True}, 1)
    d.send("FE 56")
    assert d.gpos == {1: False}
    with pytest.raises(ValueError):
        d.tap("A")


@pytest.mark.parametrize("name", OLD)
def test_old_firmware_has_exactly_its_commands(name):
    assert_has_exactly(spelled(f"old {OLD[name]}"), name, version=0x4F)


@pytest.mark.parametrize("name, version", [("lk162-12", 0x50), ("lk402-25", 0x41)])
def test_what_is_not_old(name, version):
    d = Rig(name, version=version)
    d.send("FE A0 01 FE 93 00 FE 3B")
    assert d.kinds() == ["unknown"]


@pytest.mark.parametrize("feature, command", [
    ("remember", "FE 93 00"), ("brightness", "FE 99 10"), ("save-brightness", "FE 98 10"),
    ("header-mode", "FE 25 00"), ("medium-digits", "FE 6D"), ("large-digits", "FE 6E")])
def test_what_some_old_units_have(feature, command):
    d = Rig("lk204-25", version=0x21, add_features=feature)
    d.send(command)
    assert (d.kinds(), len(d.log)) == ([], 1)


def test_an_old_revision_without_remember_prints_the_argument():
    d = Rig("vk202-25", version=0x21, remove_features="remember")
    d.send("FE 93 01")
    assert (d.kinds(), d.codes()[0][0], d.settings.remember) == (["unsupported"], 1, False)


@pytest.mark.parametrize("name", ["lk162-12", "lk202-25", "vk202-25", "vk204-25"])
def test_an_old_unit_left_with_remember_on_wears_until_it_is_turned_off(name):
    d = Rig(name, version=0x21)
    d.eeprom.settings.remember = True
    d.power_cycle()
    d.send("FE 52")
    d.send("FE 52")
    assert (d.eeprom_writes, d.eeprom.writes) == (2, {"scroll": 2})
    d.send("FE 93 00 FE 52")
    assert (d.eeprom_writes, d.kinds()) == (2, [])


@pytest.mark.parametrize("name, version", LEGACY)
def test_a_serial_number_is_written_once(name, version):
    d = Rig(name, version=version, old_customer_data_before=0)
    assert d.send("FE 35 FE 34", b"ab", "FE 34", b"cd!") == b"\xff\xff"
    assert d.lines()[0] == "!"
    d.power_cycle()
    assert (d.send("FE 35"), d.eeprom_writes, d.kinds()) == (b"ab", 1, [])


@pytest.mark.parametrize("number, answer", [(0x1234, b"\x12\x34"), (0, b"\0\0")])
def test_a_serial_number_from_the_factory_stays(number, answer):
    d = Rig("lk202-24-usb", serial_number=number)
    assert (d.send("FE 34", b"ab", "FE 35"), d.eeprom_writes) == (answer, 0)


def test_a_serial_number_may_be_echoed():
    d = Rig("lk202-25", version=0x21, serial_number_echoes=True)
    assert d.send("FE 34", b"ab", "FE 34", b"cd") == b"abab"


@pytest.mark.parametrize("name, version", LEGACY)
def test_auto_scroll_starts_off_by_the_legacy_manuals(name, version):
    d = Rig(name, version=version)
    for _ in range(d.rows):
        d.send(TEXT[:d.columns])
    assert (d.settings.scroll, d.glass.scrolls, d.cursor) == (False, 0, (0, 0))


@pytest.mark.parametrize("code, baud, kinds", [("FF", 1200, []), ("81", 2400, []), ("20", 9600, []),
                                               ("0F", 19200, []), ("67", 19200, ["range"])])
def test_old_speeds(code, baud, kinds):
    d = Rig("lk202-25", version=0x21)
    d.send("FE 39", code)
    assert (d.settings.baud, d.kinds()) == (baud, kinds)


def test_old_outputs_swapped():
    for version, on in (0x21, True), (0x73, False):
        d = Rig("lk202-25", version=version, old_outputs_swapped=True)
        d.send("FE 56 02")
        assert d.gpos[2] == on


@pytest.mark.parametrize("name, version", LEGACY)
def test_flow_control(name, version):
    d = Rig(name, version=version, drain_rate=100)
    assert d.send("FE 3A 14 05", TEXT[:40]) == b""
    assert d.send(TEXT[:70], wait=0.5) == b"\xfe"
    assert d.wait(1) == b"\xff"
    d.send("FE 3B")
    assert d.send(TEXT[:70]) == b""
    d.send("FE 3A 14 05")
    d.power_cycle()
    assert d.send(TEXT[:70]) == b""
    d.check()


def read_i2c(d):
    d.clock.advance(0.01)
    return d.bus.read(0x28, 1)


def test_an_old_i2c_read_gives_keys_and_no_answers():
    d = Rig("lk162-12", version=0x21)
    d.write_i2c("FE 37")
    assert (read_i2c(d), d.wait()) == (b"\x00", b"\x34")
    d.tap("A")
    d.tap("F")
    assert [read_i2c(d) for _ in range(3)] == [b"\xc1", b"F", b"\x00"]
    d.check()


def test_old_i2c_needs_polling():
    d = Rig("lk202-25", version=0x21, old_i2c_needs_polling=True)
    for command, key in ("FE 41", b"\x00"), ("FE 4F", b"B"):
        d.wait()
        d.write_i2c(command)
        d.tap("B")
        assert read_i2c(d) == key
