# SPDX-License-Identifier: GPL-2.0
"""Changing a display's speed or address, and finding one whose speed is not known."""

from errno import EBUSY, EINVAL, EIO

import pytest

from checks import customer_data, refused
from emulator import Display
from qemu import pi
from qemu.cache import tool


def works(lcd, text):
    """Bytes get through in both directions."""
    lcd.write(f"\f{text}")
    lcd.expect(str(text))
    lcd.display.eeprom.customer_data = data = str(text).encode().ljust(16)
    with lcd.guest.open(customer_data(lcd)) as file:
        assert file.read(16) == data


@pytest.mark.paths("serdev", "tty")
@pytest.mark.parametrize("model, link, speeds", [
    ("lk204-7t-1u", "serdev", [115200, 9600]), ("lk402-25", "tty", [7200]),
    ("lk162b-7t", "usb", [50000, 76800])])
def test_the_port_follows_a_new_speed(rig, model, link, speeds):
    lcd = rig.attach(model, link)
    assert "i2c_address" not in rig.guest.listdir(f"{lcd.sysfs}/saved")
    for baud in speeds:
        lcd.set("saved/baud_rate", f"{baud}\n")
        assert lcd.display.eeprom.settings.baud == pytest.approx(baud, rel=0.03)
        works(lcd, baud)
        line, = [line for line in rig.driver_log() if f" {baud} " in line]
        assert "current-speed" in line and "ldattach" in line
    lcd.set("saved/baud_rate", speeds[-1])
    assert lcd.display.eeprom.writes == {"baud": len(speeds)}


@pytest.mark.parametrize("model, link, speeds", [
    ("lk402-25", "serdev", [50000, 76800, 150000]), ("lk162-12", "tty", [45000]),
    ("lk162-12", "usb", [900, 148000, 160000]), ("lk204-7t-1u", "usb", [50000])])
def test_a_speed_that_one_end_cannot_reach_is_refused(attach, model, link, speeds):
    lcd = attach(model, link)
    for baud in speeds:
        assert refused(lcd.set, "saved/baud_rate", baud) == EINVAL, baud
    assert lcd.display.eeprom_writes == 0
    works(lcd, "as before")


def test_a_speed_that_the_port_only_rounds_can_be_left(attach):
    lcd = attach(baud=57600, properties={"current-speed": 54000})
    lcd.set("saved/baud_rate", 19200)
    works(lcd, "moved")


@pytest.mark.parametrize("link, name, value", [("serdev", "baud_rate", 57600),
                                               ("i2c", "i2c_address", 0x30)])
def test_the_link_stays_if_an_unknown_lock_holds_the_display(rig, link, name, value):
    display = Display("lk162b-7t")
    display.settings.lock = 0x08
    lcd = rig.attach(display, link, allow={"speed"})
    assert refused(lcd.set, f"saved/{name}", value) == EIO
    rig.wait_for_log("data_lock")
    lcd.write("\fnot lost")
    lcd.expect("not lost")


def test_the_driver_follows_a_new_address(rig, guest):
    lcd, neighbour = rig.attach("lk162b-7t", "i2c"), rig.attach("lk162b-7t", "i2c")
    unknown_to_linux = rig.wire("lk162b-7t", "i2c")
    assert "baud_rate" not in guest.listdir(f"{lcd.sysfs}/saved")
    for value in "0x07", "0x78", "0xa0", "300", "x":
        assert refused(lcd.set, "saved/i2c_address", value) == EINVAL
    for other in neighbour, unknown_to_linux:
        assert refused(lcd.set, "saved/i2c_address", other.link.address) == EBUSY
    assert lcd.display.eeprom_writes == 0

    for address in 0x77, 0x08:
        lcd.set("saved/i2c_address", hex(address))
        assert lcd.display.eeprom.settings.i2c_address == address
        works(lcd, address)
        line, = [line for line in rig.driver_log() if f"{address:#04x}" in line]
        assert "overlay" in line

    lcd.unbind()
    assert lcd.display.settings.serial_replies
    for address in 0x77, 0x08:
        assert not guest.exists(f"/sys/bus/i2c/devices/{lcd.link.bus}-{address:04x}")


def test_autobaud_is_off_until_asked_for(rig):
    lcd = rig.attach("lk162b-7t", baud=9600, allow={"speed"}, wait=False)
    rig.wait_for_log("autobaud=1")
    assert not lcd.registered() and not lcd.display.seen

    rig.guest.write("/sys/module/matrix_orbital/parameters/autobaud", 1)
    lcd.wait_for_node()
    rig.wait_for_log("at 9600 baud")
    works(lcd, "found")


def test_autobaud_on_a_tty(rig):
    lcd = rig.wire("lk162b-7t", "usb", baud=115200, allow={"speed"})
    lcd.link.speed = 9600
    rig.load_driver(autobaud=1)
    lcd.bind()
    works(lcd, "found")


def test_drain_rate_keeps_a_slow_display_from_overflowing(rig):
    lcd = rig.attach(baud=115200, buffer_size=80, drain_rate=500.0,
                     properties={"current-speed": 115200}, module_params={"drain_rate": 500})
    with lcd.open() as node:
        for letter in "abcd":
            node.write("\f" + f"{letter * 20}\n" * 4)
            node.fsync()
    lcd.expect(*["d" * 20] * 4)
    parameter = "/sys/module/matrix_orbital/parameters/drain_rate"
    for bad in (0, 99, 15381, "fast"):
        with pytest.raises(OSError) as failure:
            lcd.guest.write(parameter, bad)
        assert failure.value.errno == EINVAL
    assert lcd.guest.read(parameter) == "500"


def test_autobaud_returns_to_a_configured_speed_that_the_port_only_rounds(rig):
    lcd = rig.wire("lk162b-7t", baud=57600, properties={"current-speed": 54000}, allow={"speed"})
    lcd.display.faults.absent = True
    rig.load_driver(autobaud=1)
    lcd.bind(wait=False)
    assert " at 54000 baud" in rig.wait_for_log("no answer")
    rig.guest.write("/sys/module/matrix_orbital/parameters/autobaud", 0)
    lcd.display.faults.absent = False
    lcd.wait_for_node()
    works(lcd, "as configured")


@pytest.mark.kernel("pi")
@pytest.mark.parametrize("compatible", ["arm,pl011-axi", "brcm,bcm2835-aux-uart"])
def test_a_raspberry_pis_uart_reaches_speeds_that_a_pcs_does_not(boot, tmp_path, compatible):
    """The Pi 3's PL011 plays the others: the bus finds its driver without the compatible."""
    tree = pi.device_tree("matrix-orbital-uart", tmp_path)
    uart = tool("fdtget", tree, "/aliases", "serial0").strip()
    tool("fdtput", "-ts", tree, uart, "compatible", compatible, "arm,primecell")
    tool("fdtput", "-tu", tree, f"{uart}/display", "current-speed", "50000")
    rig = boot("pi", device_tree=tree)
    lcd = rig.attach("lk162b-7t", "pi", baud=50000)
    # QEMU does not pass this UART's speed on, so the step has to be within the line's tolerance.
    lcd.set("saved/baud_rate", 51000)
    assert lcd.display.eeprom.settings.baud == pytest.approx(51000, rel=0.01)
    works(lcd, "moved")
