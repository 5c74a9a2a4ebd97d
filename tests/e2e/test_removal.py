# SPDX-License-Identifier: GPL-2.0
"""Displays that are taken away in the middle of everything, again and again."""

import errno
import itertools
import math
import os
import random
import select
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from devices import W1_DEVICES, Bus, list_devices, load_triggers
from emulator import DS18B20
from qemu.guest import wait_until
from scene import GARBLED, hold_line, key_changes, listen, set_line

# A line discipline in use holds the module, so rmmod cannot happen to it.
WAYS = {"unbind": ("serdev", "usb", "i2c"), "kill": ("usb", "tty"),
        "unplug": ("serdev", "usb", "tty", "i2c"), "rmmod": ("serdev", "i2c")}


class Load:
    """Text, blinking, keys, a relay and a thermometer, all at once on one display."""

    def __init__(self, lcd, pool):
        self.lcd, self.pool = lcd, pool
        guest, leds = lcd.guest, f"/sys/class/leds/{lcd.name}"
        load_triggers(lcd)
        sensor = f"/sys/bus/w1/devices/{lcd.display.onewire.devices[0].name}"
        self.node, self.line = lcd.open(), hold_line(lcd)
        self.events = listen(lcd)
        wait_until(lambda: guest.exists(f"{sensor}/conv_time"), "the thermometer")
        guest.write(f"{sensor}/conv_time", 20)
        self.temperature = guest.open(f"{sensor}/temperature", os.O_RDONLY)
        self.contrast = guest.open(f"{lcd.sysfs}/contrast")
        lcd.set("refresh_interval_ms", 3000)
        lcd.set("backlight_timeout_s", 1)
        guest.write(f"{leds}:multicolor:indicator-1/trigger", "heartbeat")
        guest.write(f"{leds}::kbd_backlight/trigger", "timer")

        self.done = set()
        self.unpinned, self.stopped = threading.Event(), threading.Event()
        self.pinning = [pool.submit(self.repeat, step, self.unpinned)
                        for step in (self.draw, self.switch)]
        self.others = [pool.submit(self.repeat, step, self.stopped)
                       for step in (self.measure, self.type)]

    def repeat(self, step, stop):
        for count in itertools.count():
            try:
                if step(count):
                    self.done.add(step.__name__)
            except OSError as error:
                # Until the driver hears that a port is gone, the port's own errors come through.
                if error.errno not in (errno.ENODEV, errno.EIO, errno.ETIMEDOUT):
                    raise
            if stop.wait(0.15):
                return

    def draw(self, count):
        self.node.write(f"\033[L*\033[H{count} \033[LG0{count % 32:02x}{'00' * 7};\0")
        return count

    def wait_for_wire(self, count):
        self.node.fsync()

    def switch(self, count):
        set_line(self.line, count % 2)
        return count

    def measure(self, count):
        return self.temperature.pread() == b"20000\n"

    def type(self, count):
        display = self.lcd.display
        if not display.keypad.buffer:
            (display.release if display.keypad.held else display.press)("up")
        self.contrast.write(str(count % 32))
        return key_changes(self.events)

    def unpin(self):
        """Let go of what holds the module."""
        self.unpinned.set()
        for future in self.pinning:
            future.result()
        self.node.close()
        self.line.close()

    def assert_gone(self):
        calls = [self.events.read, self.temperature.pread, lambda: self.contrast.write("1")]
        if not self.unpinned.is_set():
            assert self.node.poll(select.POLLOUT) & select.POLLHUP
            calls += [lambda: self.node.write("x"), self.node.read, self.node.fsync,
                      lambda: set_line(self.line, True)]
        for call in calls:
            with pytest.raises(OSError) as failure:
                call()
            assert failure.value.errno == errno.ENODEV

    def stop(self):
        self.stopped.set()
        self.unpin()
        for future in self.others:
            future.result()
        for file in (self.events, self.temperature, self.contrast):
            file.close()
        self.lcd.display.release("up")


def remove(rig, way, loads):
    if way == "rmmod":
        with pytest.raises(BlockingIOError):
            rig.unload_driver()
        for load in loads:
            load.unpin()
        rig.unload_driver()
        return
    for load in loads:
        load.pinning.append(load.pool.submit(load.repeat, load.wait_for_wire, load.unpinned))
        if way == "kill":
            load.lcd.link.ldattach.stop(signal.SIGKILL)
        elif way == "unplug":
            load.lcd.unplug()
        else:
            load.lcd.unbind()


@pytest.mark.paths()
@pytest.mark.early
@pytest.mark.parametrize("way", WAYS)
def test_removal_under_load(request, rig, guest, way):
    rounds = math.ceil(request.config.getoption("cycles") / sum(map(len, WAYS.values())))
    chance = random.Random(way)
    rig.load_driver()
    before = list_devices(guest)
    # Only a cable that is pulled may cut a command short.
    lcds = [rig.wire(link=link, allow=GARBLED | {"reply-overflow"} if way == "unplug" else ())
            for link in WAYS[way]]
    for serial, lcd in enumerate(lcds, 1):
        lcd.display.onewire.add(DS18B20(serial, 20.0, conversion_time=0.0))

    def attach_all(text):
        rig.load_driver()
        for lcd in lcds:
            lcd.bind(wait=False)
        for lcd in lcds:
            lcd.wait_for_node()
            with lcd.open() as node:
                node.write(f"\f{text}")
        for lcd in lcds:
            lcd.expect(text)

    for number in range(rounds):
        attach_all(f"round {number}")
        loads = []
        with ThreadPoolExecutor(5 * len(lcds)) as pool:
            try:
                loads.extend(Load(lcd, pool) for lcd in lcds)
                wait_until(lambda: all(len(load.done) == 4 for load in loads),
                           lambda: f"all to be busy: {[load.done for load in loads]}")
                # This only varies the moment.
                time.sleep(chance.uniform(0, 0.3))
                remove(rig, way, chance.sample(loads, len(loads)))
                wait_until(lambda: list_devices(guest) == before, "the devices to go")
                for load in loads:
                    load.assert_gone()
            finally:
                for load in loads:
                    load.stopped.set()
                    load.unpinned.set()
            for load in loads:
                load.stop()
        for lcd in lcds:
            lcd.drain()
            lcd.check()
            if way == "unplug":
                lcd.display.power_cycle()
            else:
                assert lcd.display.settings.key_mode == "typematic"
    attach_all("still here")
    assert all(lcd.display.eeprom_writes == 0 for lcd in lcds)


@pytest.fixture
def searches(request, rig, guest):
    """Whether the w1 core searches a new bus."""
    def reload(parameter):
        rig.unload_driver()
        guest.run("for name in $(cut -d' ' -f1 /proc/modules | grep ^w1_) wire; do rmmod $name;"
                  f"done; modprobe wire {parameter} && modprobe w1_therm")

    if not request.param:
        reload("search_count=0")
    yield request.param
    if not request.param:
        rig.tidy()
        reload("")


@pytest.mark.paths()
@pytest.mark.kernel("debug")
@pytest.mark.parametrize("searches", [True, False], indirect=True)
def test_thermometers_are_read_to_the_last_moment(rig, guest, searches):
    """w1_therm frees a thermometer's data before the w1 core takes its attributes away."""
    reread = guest.program("tests/e2e/reread.c")
    lcd = rig.wire()
    sensors = [DS18B20(serial, 20.0) for serial in (1, 2, 3)]
    for sensor in sensors:
        lcd.display.onewire.add(sensor)
    files = [f"/sys/bus/w1/devices/{sensor.name}/conv_time" for sensor in sensors]
    rig.load_driver()
    for _ in range(5):
        lcd.bind()
        if not searches:
            for sensor in sensors:
                Bus(lcd).set("add", sensor.name)
        wait_until(lambda: all(map(guest.exists, files)), "the thermometers")
        readers = [guest.start(f"exec {reread} {file}") for file in files * 2]
        wait_until(lambda: all(reader.output() for reader in readers), "the readers")
        lcd.unbind()
        assert [reader.wait().status for reader in readers] == [0] * len(readers)
    assert bool(lcd.display.onewire.searches) == searches


@pytest.mark.paths()
@pytest.mark.parametrize("searches", [True, False], indirect=True)
def test_attributes_go_before_a_thermometer_waits_for_its_reader(rig, guest, searches):
    """That order is what makes the race above safe, and it shows without winning one."""
    lcd, sensor = rig.wire(), DS18B20(1, conversion_time=0.0)
    lcd.display.onewire.add(sensor)
    rig.load_driver()
    lcd.bind()
    bus, folder = Bus(lcd), f"{W1_DEVICES}/{sensor.name}"
    if not searches:
        bus.set("add", sensor.name)
    bus.wait_for([sensor])
    bus.write(sensor, "conv_time", 3600 * 1000)
    conversions = sensor.conversions
    reader = guest.start(f"exec cat {folder}/temperature")
    lcd.display.wait_for(lambda: sensor.conversions > conversions)

    unbinding = guest.start(f"echo {lcd.link.name} > {lcd.link.sysfs}/driver/unbind")
    wait_until(lambda: not guest.exists(f"{folder}/w1_slave"), "the first attribute to go")
    assert reader.running() and unbinding.running()
    reader.stop()
    assert unbinding.wait().status == 0
    assert bool(lcd.display.onewire.searches) == searches
