# SPDX-License-Identifier: GPL-2.0
"""What other programs and the line itself do to the tty that the driver is attached to."""

import contextlib
import os
import socket
import struct
import termios
from concurrent.futures import ThreadPoolExecutor

import pytest

from devices import MISUSE, SEVEN_KEYS, Evtest, taps
from qemu.guest import File, wait_until
from scene import hang_up, stalled

NETLINK_KOBJECT_UEVENT = 15
AS_NOBODY = "/usr/bin/setpriv --reuid=65534 --regid=65534 --clear-groups"


def uevents(guest):
    """A function that gives the kernel's uevents since now, each as the set of its fields."""
    file = File(guest, guest.channel.call("socket", socket.AF_NETLINK,
                                          socket.SOCK_DGRAM | socket.SOCK_NONBLOCK,
                                          NETLINK_KOBJECT_UEVENT)[0])
    guest.channel.call("bind", file.fd, struct.pack("<HxxII", socket.AF_NETLINK, 0, 1), 12)

    def collect():
        with contextlib.suppress(BlockingIOError):
            while True:
                yield set(file.read().decode().split("\0"))

    return collect


@pytest.mark.parametrize("link", ["usb", "tty"])
def test_a_session_leader_that_opens_the_tty_and_exits_disturbs_nothing(attach, guest, link):
    lcd = attach(link=link)
    with lcd.open() as node:
        node.write("before")
        # Each job leads a session.
        assert "19200" in guest.run(f"exec stty -F {lcd.link.tty}").text
        node.write(" after")
        node.fsync()
    lcd.expect("before after")

    # Without the driver it can be a controlling terminal again, though the tty has stayed open.
    with guest.open(lcd.link.tty, os.O_RDWR | os.O_NONBLOCK) as tty:
        tty.ioctl(termios.TIOCSETD, struct.pack("i", 0))
        guest.run(f"exec 3<{lcd.link.tty}; exec 4</dev/tty")


@pytest.mark.parametrize("link", ["usb", "tty"])
def test_after_a_hangup_udev_is_told_and_the_tty_can_be_attached_again(rig, guest, link):
    lcd = rig.attach(link=link)
    tty, events, old = lcd.link.tty, uevents(guest), lcd.link.ldattach
    hang_up(lcd)
    assert not guest.exists(lcd.node)
    wanted = {"ACTION=change", "SUBSYSTEM=tty", f"DEVNAME={lcd.link.name}",
              "MATRIX_ORBITAL_HANGUP=1"}
    assert sum(wanted <= fields for fields in events()) == 1

    # The first ldattach still has the tty open.
    guest.run(f"chmod 666 {tty}; {AS_NOBODY} stty -F {tty}; status=$?; chmod 600 {tty};"
              "exit $status")
    assert not guest.exists(lcd.node)
    lcd.bind()
    old.stop()
    lcd.write("back")
    lcd.expect("back")


@pytest.mark.paths()
@pytest.mark.parametrize("link", ["tty", "usb"])
def test_a_tty_that_is_kept_open_across_a_replug_is_attached_to_its_new_device(rig, guest, link):
    lcd = rig.attach(link=link)
    kept = [guest.open(path, os.O_RDWR | os.O_NONBLOCK) for path in (lcd.link.tty, lcd.ttymo)]
    for text in "once", "twice":
        lcd.unplug()
        lcd.bind()
        lcd.write(f"\f{text}")
        lcd.expect(text)
        assert guest.run(f"realpath {lcd.sysfs}/device/..").text == \
            guest.run(f"realpath {lcd.link.sysfs}/device").text
    with guest.open(lcd.ttymo) as port:
        port.write(b"\xfe\x58port")
    lcd.expect("port")

    events = uevents(guest)
    hang_up(lcd)
    assert sum({f"DEVNAME={lcd.link.name}", "MATRIX_ORBITAL_HANGUP=1"} <= fields
               for fields in events()) == 1
    for file in kept:
        file.close()


def test_a_hangup_waits_for_a_command_that_the_port_has_half_sent(attach, guest):
    lcd = attach("lk162b-7t", "tty")
    display = lcd.display
    lcd.set("refresh_interval_ms", 0)
    lcd.write("\f")
    sent = f"/sys/kernel/debug/matrix-orbital/matrix-orbital-{lcd.link.name}/tx_bytes"
    before = int(guest.read(sent))
    glyphs = [(slot + 1,) * 8 for slot in range(4)]
    with ThreadPoolExecutor() as pool:
        with stalled(lcd):
            # This is more than the UART's FIFO takes, and that ends inside a glyph.
            lcd.open().write("".join(f"\033[LG{slot}{bytes(rows).hex()};{slot:c}"
                                     for slot, rows in enumerate(glyphs)))
            wait_until(lambda: int(guest.read(sent)) >= before + 44, "the glyphs to be queued")
            hangup = pool.submit(hang_up, lcd)
            wait_until(lambda: not guest.exists(lcd.node), "the node to go")
        hangup.result()
    lcd.drain()
    assert display.cells()[0][:4] == glyphs and not display.parser.partial


@pytest.mark.parametrize("link", ["tty", "usb"])
def test_a_byte_with_a_framing_error_is_no_key(attach, guest, link):
    lcd = attach("lk162b-7t", link)
    evtest = Evtest(lcd)
    with guest.open(lcd.link.tty, os.O_RDONLY | os.O_NONBLOCK) as tty:
        # QEMU's UARTs make no such errors. A real one flags them only with INPCK.
        assert struct.unpack_from("I", tty.ioctl(termios.TCGETS, bytes(64)))[0] & termios.INPCK
    guest.write(f"{MISUSE}/bad_byte", f"{lcd.link.name} E")
    assert evtest.type("B") == taps([SEVEN_KEYS["B"]]) == evtest.keys


@pytest.mark.kernel("6.1")
def test_tiocsti_types_no_key(attach, guest):
    lcd = attach("lk162b-7t", "usb")
    evtest = Evtest(lcd)
    with guest.open(lcd.link.tty, os.O_RDWR | os.O_NONBLOCK) as tty:
        for byte in b"E", b"e":
            tty.ioctl(termios.TIOCSTI, byte)
    assert evtest.type("B") == taps([SEVEN_KEYS["B"]]) == evtest.keys
