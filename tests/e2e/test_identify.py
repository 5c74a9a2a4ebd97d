# SPDX-License-Identifier: GPL-2.0
"""How the driver learns the model: from the type byte, from a name, or from model=."""

import re

import pytest

from qemu.guest import wait_until

READ_TYPE = 0x37
UNKNOWN = 0xF3


def asked(lcd):
    """When the display was asked for its type."""
    with lcd.display.lock:
        return [entry.time for entry in lcd.display.log if entry.opcode == READ_TYPE]


def draws(lcd, model):
    assert lcd.get("model") == model
    lcd.write("hello")
    lcd.expect("hello")


def wire_silent(rig, *arguments, fault="tx_only", **options):
    lcd = rig.wire(*arguments, **options)
    setattr(lcd.display.faults, fault, True)
    return lcd


@pytest.mark.parametrize("model, type_byte", [
    ("lk162b-7t", 0x32), ("lk162b-7t", 0x3F), ("lk162-12", 0x34), ("lk162-12", 0x40),
    ("vk162-12", 0x3B), ("lk204-7t-1u", 0x2B), ("lk204-7t-1u", 0x2C),
    ("lk402-25", 0x4B), ("lk402-25", 0x76), ("lk402-25", 0x77)])
def test_by_type_byte(rig, model, type_byte):
    draws(rig.attach(model, type_byte=type_byte), model)
    assert len(rig.driver_log()) == (type_byte in (0x32, 0x3F, 0x40))


def test_an_ambiguous_type_is_logged_with_a_name_that_settles_it(rig, guest):
    lcd = rig.attach("mos", "usb", type_byte=0x3F, columns=20, allow={"unsupported", "control"})
    notice = rig.wait_for_log("0x3f is ambiguous: .* as lk162b-7t, .* MOS-AL-202A .* MODEL=")
    assert lcd.get("columns") == "16"
    lcd.unbind()

    guest.clear_log()
    choice = re.search(r"\((.*)\)", notice)[1]
    guest.write("/sys/module/matrix_orbital/parameters/model", f"{lcd.link.name}:{choice}")
    lcd.bind()
    draws(lcd, "mos")
    assert (lcd.get("columns"), lcd.get("responding"), rig.driver_log()) == ("20", "1", [])


@pytest.mark.parametrize("link", ["serdev", "i2c"])
@pytest.mark.parametrize("model", ["lk162b-7t", "lk162-12", "vk162-12", "lk204-7t-1u", "lk402-25"])
def test_by_name_when_only_tx_is_wired(rig, model, link):
    lcd = wire_silent(rig, model, link, named=True)
    rig.load_driver()
    lcd.bind()
    draws(lcd, model)
    assert lcd.get("responding") == "0"


@pytest.mark.parametrize("version, text", [(0x73, "7.3"), (0x58, "5.8"), (0x41, "4.1")])
def test_firmware_version(attach, link, version, text):
    assert attach(link=link, version=version).get("firmware_version") == text


def test_slow_replies_are_waited_for(attach):
    lcd = attach("lk402-25", "usb", reply_delay=0.1)
    draws(lcd, "lk402-25")
    assert lcd.get("firmware_version") == "7.3"


@pytest.mark.parametrize("link", ["serdev", "i2c", "i2c-acpi"])
def test_a_name_wins_over_the_answer_with_a_warning(rig, link):
    lcd = rig.attach("lk162-12", link, named=True, type_byte=0x2B)
    draws(lcd, "lk162-12")
    warning, = rig.driver_log()
    assert warning.startswith("<4>") and "lk162-12" in warning and "lk204-7t-1u" in warning


def test_a_name_that_agrees_is_not_mentioned(rig):
    for model in "lk402-25", "lk162b-7t":
        draws(rig.attach(model, named=True), model)
    assert rig.driver_log() == []


@pytest.mark.parametrize("type_byte", [UNKNOWN, 0x41], ids=["unknown", "ambiguous"])
def test_a_name_settles_a_doubtful_answer(attach, type_byte):
    draws(attach("vk162-12", named=True, type_byte=type_byte), "vk162-12")


@pytest.mark.parametrize("type_byte", [UNKNOWN, 0x41], ids=["unknown", "ambiguous"])
def test_the_parameter_settles_a_doubtful_answer(attach, type_byte):
    draws(attach("vk162-12", "usb", type_byte=type_byte, module_params={"model": "vk162-12"}),
          "vk162-12")


def test_the_parameter_names_a_silent_display(rig, link):
    lcd = wire_silent(rig, "lk402-25", link)
    rig.load_driver(model="lk402-25")
    lcd.bind()
    draws(lcd, "lk402-25")


def test_the_parameter_yields_to_an_answer_and_to_a_name(rig):
    draws(rig.attach("lk162-12", module_params={"model": "lk402-25"}), "lk162-12")
    named = wire_silent(rig, "lk204-7t-1u", named=True)
    named.bind()
    draws(named, "lk204-7t-1u")


def test_a_parameter_that_names_no_model_is_refused(rig, guest):
    rig.unload_driver()
    assert guest.run("modprobe matrix-orbital model=lk999", check=False).status != 0
    assert any("lk999" in line for line in guest.log())


@pytest.mark.long
def test_a_silent_display_is_reported_once_and_found_when_it_answers(rig, link):
    lcd = wire_silent(rig, "lk162-12", link)
    rig.load_driver()
    lcd.bind(wait=False)
    rig.wait_for_log("model=")
    so_far = len(asked(lcd))
    lcd.display.wait_for(lambda: len(asked(lcd)) > so_far)
    assert len(rig.driver_log()) == 1
    assert not lcd.registered()

    lcd.display.faults.tx_only = False
    lcd.wait_for_node()
    draws(lcd, "lk162-12")
    assert lcd.get("responding") == "1"


@pytest.mark.long
def test_a_silent_display_is_asked_less_and_less_often(rig):
    lcd = wire_silent(rig)
    rig.load_driver()
    lcd.bind(wait=False)

    def pauses():
        times = asked(lcd)
        return [later - earlier for earlier, later in zip(times, times[1:])]

    # A busy host can stretch one pause, but not make a steady rate look like this.
    lcd.display.wait_for(lambda: len(pauses()) > 2 and pauses()[-1] > 2.5 * min(pauses())
                         and pauses()[-1] > pauses()[-2] > min(pauses()))


@pytest.mark.parametrize("type_byte", [UNKNOWN, 0x41], ids=["unknown", "ambiguous"])
def test_a_doubtful_answer_is_reported_once_and_asked_again(rig, type_byte):
    lcd = rig.attach("vk162-12", type_byte=type_byte, wait=False)
    startup_screen = lcd.display.text()
    assert f"{type_byte:02x}" in rig.wait_for_log("MODEL=").lower()
    so_far = len(asked(lcd))
    lcd.display.wait_for(lambda: len(asked(lcd)) > so_far)
    assert len(rig.driver_log()) == 1
    assert not lcd.registered()
    assert lcd.display.text() == startup_screen

    lcd.display.type_byte = 0x3B
    lcd.wait_for_node()
    draws(lcd, "vk162-12")


@pytest.mark.parametrize("type_byte, name", [
    (0x15, "GLK24064"), (0x2A, "GLK19264"), (0x5D, "GL[KT]"), (0x72, "GLK240128"),
    (0x81, "GL[KT]")])
def test_a_graphic_model_is_refused_by_name(rig, type_byte, name):
    lcd = rig.attach(type_byte=type_byte, wait=False)
    assert "graphic" in rig.wait_for_log(name)
    assert not lcd.registered()
    lcd.unbind()
    assert not any(entry.opcode is None for entry in lcd.display.log)


def test_the_parameter_does_not_make_a_graphic_model_acceptable(rig):
    lcd = rig.attach(type_byte=0x2A, wait=False, module_params={"model": "lk204-7t-1u"})
    rig.wait_for_log("graphic")
    assert not lcd.registered()


def test_a_display_that_was_never_identified_can_be_detached(rig, guest, link):
    lcd = wire_silent(rig, link=link, fault="absent")
    rig.load_driver()
    lcd.bind(wait=False)
    rig.wait_for_log("model=")
    lcd.unbind()
    rig.unload_driver()
    wait_until(lambda: not guest.exists("/sys/module/matrix_orbital"), "the module to go")


@pytest.mark.parametrize("link", ["serdev", "i2c-acpi"])
def test_properties_override_the_size(attach, link):
    lcd = attach("lk402-25", link, columns=20, rows=4,
                 properties={"display-width-chars": 20, "display-height-chars": 4})
    assert (lcd.get("columns"), lcd.get("rows")) == ("20", "4")
    lcd.write("1\n2\n3\n" + "4" * 30)
    lcd.expect("1", "2", "3", "4" * 20)


@pytest.mark.parametrize("name", ["model", "firmware_version", "columns", "rows", "responding"])
def test_what_identifies_a_display_is_read_only(lcd, name):
    with pytest.raises(PermissionError):
        lcd.set(name, "1")
