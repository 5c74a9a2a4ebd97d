# SPDX-License-Identifier: GPL-2.0
"""A kernel finds an I2C display that only the shipped overlays describe.

QEMU has no I2C controller that leads to the host, so the bus is a USB adapter's.
"""

import contextlib
import shutil

import overlay
import pytest
from emulator import Display, I2cAdapter
from qemu import acpi, initramfs, kernels, module
from qemu.cache import CHECKOUT, tool
from qemu.guest import wait_until
from qemu.machine import Machine

# The adapter's driver ignores the device tree. A multiplexer with one channel and nothing to
# switch finds the adapter by its USB interface, and gives its bus a node.
USB_BUS = """/dts-v1/;
/plugin/;
&usb {
    device@1 {
        reg = <1>;
        #address-cells = <2>;
        #size-cells = <0>;
        adapter: interface@0 { reg = <0 1>; };
    };
};
&{/} {
    mux {
        compatible = "i2c-mux-pinctrl";
        #address-cells = <1>;
        #size-cells = <0>;
        i2c-parent = <&adapter>;
        pinctrl-names = "only";
        pinctrl-0 = <>;
        i2c@0 { reg = <0>; };
    };
};
"""
PI_MODULES = ("phy_generic", "dwc2", "i2c_tiny_usb", "i2c_mux_pinctrl")


@pytest.fixture
def display():
    """Its address is not the factory's, so the parameter has to arrive."""
    display = Display("lk204-7t-1u")
    display.eeprom.settings.i2c_address = 0x2A
    display.power_cycle()
    return display


def check(guest, display):
    wait_until(lambda: guest.exists("/dev/lcd"), lambda: f"/dev/lcd: {guest.log()[-9:]}", 90)
    guest.run("echo hello > /dev/lcd")
    display.wait_for_text("hello")
    assert guest.read("/sys/class/misc/lcd/charset") == "japanese"
    assert guest.read("/sys/class/misc/lcd/led_map") == "dark red green yellow"


def test_i2c_from_the_device_tree(display, tmp_path):
    kernel = kernels.get("pi")
    base = shutil.copy(next(kernel.root.glob("usr/lib/**/bcm2837-rpi-3-b.dtb")), tmp_path / "base")
    (tmp_path / "usb.dts").write_text(USB_BUS)
    tool("dtc", "-q", "-o", tmp_path / "usb.dtbo", tmp_path / "usb.dts")
    for hub in tool("fdtget", "-l", base, "/soc/usb").split():
        tool("fdtput", "-r", base, f"/soc/usb/{hub}")
    tool("fdtoverlay", "-i", base, "-o", base, tmp_path / "usb.dtbo")
    tool("fdtput", "-d", base, "/soc/usb", "power-domains")  # QEMU lacks that firmware call
    overlay.apply(base, "matrix-orbital-i2c,i2c-path=/mux/i2c@0,model=lk204-7t-1u,addr=0x2a,"
                  "charset=japanese,led_map=drgy", tmp_path / "pi.dtb")
    initramfs._add_modules(kernel, PI_MODULES, tmp_path)
    modules = module.build(kernel) | {ko.name: ko.read_bytes() for ko in tmp_path.glob("*.ko")}

    with I2cAdapter(tmp_path / "i2c", display) as adapter:
        options = ["-dtb", f"{tmp_path}/pi.dtb", "-chardev", "null,id=uart0", *adapter.qemu_args()]
        options[-1] += ",port=1"
        with contextlib.closing(Machine(kernel, modules, options)) as pi:
            pi.guest.run(f"modprobe -a {' '.join(PI_MODULES)}")
            client = "/sys/bus/i2c/devices/*-002a"
            wait_until(lambda: not pi.guest.run(f"ls {client}", check=False).status,
                       lambda: f"the client: {pi.guest.log()[-20:]}", timeout=90)
            pi.guest.run(f"modprobe $(cat {client}/modalias)")
            check(pi.guest, display)


def test_i2c_from_an_acpi_table(display, tmp_path):
    kernel = kernels.get("6.12")
    tool(CHECKOUT / "dts-overlays/acpi/make-table", "-a", "0x2a", "-o", tmp_path / "lcd.aml",
         "-p", "matrix-orbital,charset=japanese",
         "-p", "matrix-orbital,led-map=dark red green yellow", "i2c", acpi.I2C_CONTROLLER)
    with (I2cAdapter(tmp_path / "i2c", display) as adapter,
          contextlib.closing(Machine(kernel, module.build(kernel), adapter.qemu_args())) as pc):
        guest = pc.guest
        wait_until(lambda: guest.exists("/sys/bus/i2c/devices/i2c-0"), "the adapter")
        scope, name = acpi.I2C_CONTROLLER.split(".")
        acpi.Device(guest, scope, 'Name (_HID, "TRIG0001")', name)
        guest.write(f"{acpi.CONTROL}/adopt", 0)
        guest.write(f"{acpi.CONTROL}/load", (tmp_path / "lcd.aml").read_bytes())
        client = "/sys/bus/i2c/devices/i2c-PRP0001:00"
        wait_until(lambda: guest.exists(client), "the client")
        guest.run(f"modprobe $(cat {client}/modalias)")
        check(guest, display)
