# SPDX-License-Identifier: GPL-2.0
"""A kernel that has the driver built in boots with a display that is there from the start."""

import contextlib
import re

import pytest
import trees
from emulator import DS18B20, Display, PtyPort
from qemu import acpi, klog
from qemu.guest import wait_until
from qemu.machine import Machine

UART = "\\_SB.PCI0.S80"
# The functions that start the frameworks which the driver registers with.
FRAMEWORKS = {"w1_init", "input_init", "misc_init", "leds_init", "backlight_class_init",
              "gpiolib_dev_init", "nvmem_init", "serdev_init", "i2c_init"}
DEVICES = ("/dev/lcd", "/sys/class/backlight/lcd", "/sys/class/leds/lcd::kbd_backlight",
           "/sys/class/leds/lcd:multicolor:indicator-1", "/sys/class/input/input0",
           "/sys/bus/gpio/devices/gpiochip0", "/sys/bus/nvmem/devices/lcd-customer-data")


@pytest.mark.quick
def test_the_driver_starts_after_its_frameworks_and_has_every_part(tmp_path):
    kernel = trees.built_in()
    display = Display("lk204-7t-1u")
    sensor = display.onewire.add(DS18B20(1, 21.5))
    (tmp_path / "ssdt").write_bytes(acpi.table(UART, "LCD0", acpi.display(
        acpi.uart_resource(UART), {"compatible": "matrix-orbital,lk204-7t-1u"})))

    with PtyPort(display, qemu=True) as port, contextlib.closing(Machine(kernel, {}, [
            "-acpitable", f"file={tmp_path}/ssdt", "-chardev", f"serial,id=uart,path={port.path}",
            "-device", "pci-serial,addr=10,chardev=uart"], "initcall_debug")) as machine:
        guest = machine.guest
        calls = re.findall(r"calling +(\w+)\+", "\n".join(guest.log()))
        assert FRAMEWORKS <= set(calls[:calls.index("mo_init")])

        temperature = f"/sys/bus/w1/devices/{sensor.name}/temperature"
        for path in (*DEVICES, temperature):
            wait_until(lambda: guest.exists(path), path)
        guest.run("echo built in > /dev/lcd")
        display.wait_for_text("built in")
        assert guest.read(temperature) == "21500"
        assert klog.reports(guest.log()) == []
