# SPDX-License-Identifier: GPL-2.0
"""The example programs in scripts/example/."""

import re
import select
import signal
import socket
import struct

import pytest

from devices import bind_with
from emulator import DS18B20
from qemu.cache import CHECKOUT
from qemu.channel import TIMEOUT_S
from qemu.guest import File
from scene import GARBLED

SOURCE = "scripts/example/menu.c"


@pytest.mark.long
def test_the_menu_shows_a_temperature_and_sets_an_led(rig, guest):
    lcd = rig.wire()
    display, sensor = lcd.display, DS18B20(0x1234, 21.5)
    bind_with(rig, lcd, [sensor])
    lcd.write("beneath")
    menu = guest.start(guest.program(SOURCE))
    lcd.expect("→ Temp 21.5°C", "  LED  off", "  Quit")
    display.wait_for(lambda: display.indicators[0] == "dark")

    sensor.celsius = -3
    display.tap("centre")
    lcd.expect("→ Temp -3.0°C", "  LED  off", "  Quit")
    display.tap("down")
    for colour in "green", "yellow", "red":
        display.tap("centre")
        lcd.expect("  Temp -3.0°C", f"→ LED  {colour}", "  Quit")
        display.wait_for(lambda: display.indicators[0] == colour)

    display.onewire.remove(sensor)
    display.tap("up")
    display.tap("centre")
    lcd.expect("→ Temp no sensor", "  LED  red", "  Quit")
    display.tap("up")
    display.tap("centre")
    assert menu.wait().status == 0
    lcd.expect("beneath")


def test_without_a_display_it_says_so(guest):
    result = guest.run(guest.program(SOURCE), check=False)
    assert (result.status, result.stderr) == (1, b"menu: /dev/lcd: No such file or directory\n")


class Kettle:
    """A thermometer and a heater on an LK402-25, and the thermostat as its unit starts it."""

    def __init__(self, rig, link):
        unit = (CHECKOUT / "scripts/example/thermostat.service").read_text()
        self.arguments = re.search(r"^ExecStart=\S+ (.*)", unit, re.M)[1]
        self.lcd = rig.wire("lk402-25", link)
        self.display, self.sensor = self.lcd.display, DS18B20(0x0316A2795CFF, 20)
        bind_with(rig, self.lcd, [self.sensor]).set("search", 0)
        self.guest = guest = rig.guest
        guest.program("scripts/example/thermostat.c")
        self.watchdog = File(guest, guest.channel.call(
            "socket", socket.AF_UNIX, socket.SOCK_DGRAM | socket.SOCK_CLOEXEC, 0)[0])
        address = struct.pack("H", socket.AF_UNIX) + b"\0watchdog"
        guest.channel.call("bind", self.watchdog.fd, address, len(address))

    def start(self):
        return self.guest.start(f"NOTIFY_SOCKET=@watchdog exec thermostat {self.arguments}")

    def heats(self):
        self.lcd.drain()
        return self.display.gpos[1]

    def heats_at(self, celsius):
        """A round that is under way may have measured already, so wait for the one after it."""
        self.sensor.celsius = celsius
        while self.watchdog.poll(select.POLLIN):
            self.watchdog.read()
        for _ in range(2):
            assert self.watchdog.poll(select.POLLIN, TIMEOUT_S)
            assert self.watchdog.read() == b"WATCHDOG=1"
        return self.heats()


@pytest.mark.long
def test_the_thermostat_holds_a_temperature(rig):
    kettle = Kettle(rig, "serdev")
    refusal = kettle.start().wait()
    assert refusal.status == 1 and b"gpo_safe" in refusal.stderr and not kettle.heats()

    kettle.lcd.set("gpo_safe", 0)
    kettle.start()
    assert [kettle.heats_at(celsius) for celsius in (20, 65.75, 66, 65.75, 65.25, 0, -3)] \
        == [True, True, False, False, True, False, True]


@pytest.mark.long
@pytest.mark.early
def test_the_thermostats_heater_goes_off_however_it_ends(rig, link):
    kettle = Kettle(rig, link)
    lcd, display = kettle.lcd, kettle.display
    lcd.set("gpo_safe", 0)

    def started():
        job = kettle.start()
        assert kettle.heats_at(20)
        return job

    for number in signal.SIGTERM, signal.SIGSEGV:
        assert started().stop(number).status == -number and not kettle.heats()

    # This is what the watchdog does to a program that has frozen.
    job = started()
    job.kill(signal.SIGSTOP)
    assert kettle.heats()
    assert job.stop(signal.SIGKILL).status == -signal.SIGKILL and not kettle.heats()

    job = started()
    display.onewire.remove(kettle.sensor)
    assert b"cannot read" in job.wait().stderr and not kettle.heats()
    display.onewire.add(kettle.sensor)

    # Nothing gets through a cut wire, but the relay goes off when it is mended.
    job = started()
    lcd.allow |= GARBLED
    display.faults.absent = True
    assert job.wait().status == 1 and kettle.heats()
    display.faults.absent = False
    display.wait_for(lambda: not display.gpos[1])


@pytest.mark.parametrize("arguments", ["", "28-1 0", "28-1 one 66", "28-1 0 66,5", "28-1 0 nan"])
def test_the_thermostat_refuses_bad_arguments(guest, arguments):
    result = guest.run(f"{guest.program('scripts/example/thermostat.c')} {arguments}", check=False)
    assert result.status == 2 and b"usage" in result.stderr
