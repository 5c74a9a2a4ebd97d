# SPDX-License-Identifier: GPL-2.0
"""Text reaches the glass over each link, on each kernel and for each model."""

import pytest

from devices import gpioset
from qemu import pi
from qemu.guest import wait_until

SIZES = {"lk162b-7t": (16, 2), "lk162-12": (16, 2), "vk162-12": (16, 2),
         "lk204-7t-1u": (20, 4), "lk402-25": (40, 2)}
PC_LINKS = ["serdev", "usb", "tty", "i2c", "i2c-acpi"]


def says_hello(rig, lcd):
    rig.guest.run("echo hello > /dev/lcd")
    lcd.expect("hello")
    lcd.unbind()
    assert rig.driver_log() == []
    assert lcd.display.eeprom_writes == 0


@pytest.mark.paths()
@pytest.mark.parametrize("link", PC_LINKS)
def test_hello(rig, link):
    says_hello(rig, rig.attach(link=link))


@pytest.mark.kernel("6.1")
@pytest.mark.parametrize("link", PC_LINKS)
def test_hello_on_linux_6_1(rig, link):
    assert rig.guest.read("/proc/sys/kernel/osrelease").startswith("6.1.")
    says_hello(rig, rig.attach(link=link))


@pytest.mark.kernel("pi")
def test_hello_on_a_raspberry_pi(boot, tmp_path):
    tree = pi.device_tree("matrix-orbital-uart", tmp_path)
    rig = boot("pi", device_tree=tree)
    lcd = rig.wire("lk162b-7t", "pi")
    rig.guest.run(f'modprobe "$(cat {lcd.link.sysfs}/modalias)"')
    lcd.wait_for_node()
    assert lcd.get("model") == "lk162b-7t"
    gpioset(lcd, "GPO2=1")
    assert lcd.display.gpos[2]
    [notice] = rig.driver_log()
    assert "0x32 is ambiguous" in notice
    rig.guest.clear_log()
    says_hello(rig, lcd)


@pytest.mark.parametrize("model", SIZES)
def test_every_cell_of_every_model(attach, model, link):
    columns, rows = SIZES[model]
    lcd = attach(model, link)
    assert [lcd.get(name) for name in ("model", "columns", "rows", "responding")] == \
        [model, str(columns), str(rows), "1"]
    letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789!#$%&()*+,-./:;<=>?"
    text = [letters[row * columns:][:columns] for row in range(rows)]
    lcd.write("\n".join(text))
    assert lcd.display.text() == text
    assert lcd.screen() == text


@pytest.mark.parametrize("link", ["serdev", "i2c", "i2c-acpi"])
@pytest.mark.parametrize("named", [False, True])
def test_the_module_loads_by_modalias(rig, guest, link, named):
    rig.unload_driver()
    lcd = rig.wire(link=link, named=named)
    lcd.bind(wait=False)
    guest.run(f'modprobe "$(cat {lcd.link.sysfs}/modalias)"')
    lcd.wait_for_node()
    says_hello(rig, lcd)


def test_ldattach_loads_the_module(rig):
    rig.unload_driver()
    lcd = rig.wire(link="usb")
    lcd.bind()
    says_hello(rig, lcd)


def test_the_line_discipline_can_have_another_number(rig, guest):
    lcd = rig.attach(link="tty", module_params={"ldisc": 28})
    numbers = [line.split()[1] for line in guest.read("/proc/tty/ldiscs").splitlines()]
    assert "28" in numbers and "29" not in numbers
    says_hello(rig, lcd)


@pytest.mark.parametrize("number", [-1, 0, 31, 1000])
def test_a_bad_line_discipline_number_is_refused(rig, guest, number):
    rig.unload_driver()
    assert guest.run(f"modprobe matrix-orbital ldisc={number}", check=False).status != 0
    assert guest.read("/proc/tty/ldiscs").split()[:2] == ["n_tty", "0"]


@pytest.mark.parametrize("baud", [9600, 115200])
@pytest.mark.parametrize("link", ["serdev", "usb"])
def test_other_speeds(attach, link, baud):
    lcd = attach("lk402-25", link, baud=baud,
                 properties={"current-speed": baud} if link == "serdev" else {})
    assert lcd.link.port.speed == baud
    # Together these are far more than the display's buffer holds.
    for letter in "abcde":
        lcd.write(f"\x1b[H{letter * 40}\n{letter.upper() * 40}")
        assert lcd.display.text() == [letter * 40, letter.upper() * 40]


def test_an_i2c_display_at_another_address(rig):
    lcd = rig.attach(link="i2c", i2c_address=0x5C)
    assert lcd.link.name.endswith("-005c")
    says_hello(rig, lcd)


def test_a_tty_is_an_ordinary_one_again_after_ldattach(attach, guest):
    lcd = attach(link="tty")
    lcd.write("driver")
    lcd.unbind()
    wait_until(lambda: not guest.exists(lcd.node), "the node to go")
    guest.run(f"stty -F {lcd.link.tty} 19200 raw -echo")
    guest.write(lcd.link.tty, b"\xfeXplain")
    lcd.display.wait_for_text("plain")
