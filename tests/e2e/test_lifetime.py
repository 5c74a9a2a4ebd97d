# SPDX-License-Identifier: GPL-2.0
"""Several displays, and what happens when one is detached."""

import errno
import select

import pytest

from emulator.eeprom import Settings
from qemu.guest import wait_until


def assert_gone(lcd, node):
    wait_until(lambda: not lcd.guest.exists(lcd.node), "the node to go")
    assert node.poll(select.POLLOUT) & select.POLLHUP
    for call in (lambda: node.write("x"), node.read, node.fsync):
        with pytest.raises(OSError) as failure:
            call()
        assert failure.value.errno == errno.ENODEV


@pytest.mark.long
def test_displays_on_different_links_are_independent(attach):
    lcds = [attach("lk204-7t-1u", "serdev"), attach("lk162b-7t", "usb"),
            attach("lk402-25", "i2c"), attach("vk162-12", "i2c"), attach("lk162-12", "tty")]
    assert [lcd.name for lcd in lcds] == ["lcd", "lcd1", "lcd2", "lcd3", "lcd4"]
    for lcd in lcds:
        lcd.open().write(f"{lcd.name}\n{lcd.get('model')}")
    for lcd in lcds:
        lcd.expect(lcd.name, lcd.display.model.name)


@pytest.mark.long
def test_ten_displays(rig):
    lcds = [rig.wire("lk162b-7t", link) for link in ["serdev"] * 4 + ["usb"] * 2 + ["i2c"] * 4]
    rig.load_driver()
    for lcd in lcds:
        lcd.bind(wait=False)
    for lcd in lcds:
        lcd.wait_for_node()
        lcd.open().write(lcd.name)
    assert sorted(lcd.name for lcd in lcds) == ["lcd", *(f"lcd{n}" for n in range(1, 10))]
    for lcd in lcds:
        lcd.expect(lcd.name)


def test_a_name_is_used_again_and_the_others_keep_theirs(rig):
    first, second = rig.attach(), rig.attach("lk162-12")
    rig.remove(first)
    second.write("still lcd1")
    second.expect("still lcd1")
    third = rig.attach("lk402-25")
    assert (second.name, third.name) == ("lcd1", "lcd")
    assert third.get("dev") == "10:156"


def test_detaching_while_open(attach, link):
    lcd = attach(link=link)
    node = lcd.open()
    node.write("text")
    lcd.unbind()
    assert_gone(lcd, node)


@pytest.mark.paths()
def test_unplugging_while_open(attach, link):
    lcd = attach(link=link)
    node = lcd.open()
    node.write("text")
    lcd.unplug()
    assert_gone(lcd, node)


def test_an_old_file_does_not_reach_the_next_display(attach, link):
    lcd = attach(link=link)
    old = lcd.open()
    lcd.unbind()
    lcd.bind()
    lcd.write("new")
    with pytest.raises(OSError, match="No such device"):
        old.write("old")
    old.close()
    lcd.write("er")
    lcd.expect("newer")


@pytest.mark.paths()
def test_detaching_ends_a_busy_writer(attach, guest, link):
    lcd = attach(link=link)
    writer = guest.start("yes 'to and fro' | dd of=/dev/lcd")
    lcd.display.wait_for(lambda: "to and fro" in "".join(lcd.display.text()))
    lcd.unbind()
    assert b"No such device" in writer.wait().stderr
    assert not guest.exists(lcd.node)


def test_an_open_file_holds_the_module(rig, lcd):
    node = lcd.open()
    lcd.unbind()
    with pytest.raises(BlockingIOError):
        rig.unload_driver()
    node.close()
    rig.unload_driver()


@pytest.mark.parametrize("model", ["lk204-7t-1u", "lk402-25"])
def test_detaching_keeps_the_text_and_restores_the_factory_modes(attach, link, model):
    def modes(settings):
        return settings.key_mode, settings.auto_transmit, settings.serial_replies, settings.remember

    lcd = attach(model, link)
    lcd.write("last\nwords")
    assert modes(lcd.display.settings) != modes(Settings())
    lcd.unbind()
    assert modes(lcd.display.settings) == modes(Settings())
    assert lcd.display.text() == lcd.padded("last", "words")


def test_attaching_and_detaching_switch_and_store_nothing(rig, link):
    lcd = rig.wire(link=link)
    lcd.display.eeprom.gpos.update({1: True, 8: True})
    lcd.display.eeprom.settings.brightness = lcd.display.eeprom.settings.contrast = 77
    lcd.display.power_cycle()
    lcd.display.clear_history()
    rig.load_driver()
    lcd.bind()
    lcd.write("text")
    lcd.unbind()
    assert lcd.display.gpo_history == [] and lcd.display.indicator_history == []
    assert (lcd.display.backlight, lcd.display.settings.contrast) == (77, 77)
    assert lcd.display.eeprom_writes == 0


@pytest.mark.kernel("6.1")
@pytest.mark.parametrize("link", ["serdev", "tty", "usb", "i2c"])
def test_unplugging_on_linux_6_1(attach, link):
    """That kernel warns if a device is removed after its parent."""
    lcd = attach(link=link)
    lcd.unplug()
    wait_until(lambda: not lcd.guest.exists(lcd.sysfs), "the node to go")
