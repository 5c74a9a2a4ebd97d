# SPDX-License-Identifier: GPL-2.0
"""The ways in which an emulated display is wired to a guest and handed to the driver."""

import contextlib
import errno
import os
import re
import signal
from abc import ABC, abstractmethod

from emulator import Display, I2cAdapter, PtyPort

from . import acpi
from .cache import RigError
from .guest import Guest, Job, wait_until
from .machine import Machine

FIRST_UART_SLOT = 0x10
USB_PORTS = range(1, 15)
I2C_USB_PORT = 15
DEFAULT_LDISC = 29
SERIAL_PORTS = "/sys/bus/serial-base/devices"


def find_device(guest: Guest, directory: str, pattern: str, ancestor: str) -> str | None:
    """The name in a class or bus directory that matches, and whose device is below ancestor."""
    for name in guest.listdir(directory):
        try:
            if re.fullmatch(pattern, name) and \
                    re.search(f"/(matrix-orbital-)?{re.escape(ancestor)}/",
                              guest.readlink(f"{directory}/{name}")):
                return name
        except FileNotFoundError:
            pass
    return None


class Ports:
    """A machine's connectors. A serial one is a pty, whose settings show the guest's speed."""

    machine: Machine    # set once it has booted with qemu_options

    def __init__(self, pi: bool, uarts: int) -> None:
        self.free_uarts = [] if pi else list(range(FIRST_UART_SLOT, FIRST_UART_SLOT + uarts))
        # By slot. Loading a table is slow, so one stays until another is needed there.
        self.described: dict[int, acpi.Device] = {}
        self.free_usb = list(USB_PORTS)
        self.plugged_usb: set[int] = set()
        self.adapter: I2cAdapter | None = None
        names = ["uart0"] if pi else [f"uart{slot}" for slot in self.free_uarts]
        self.ptys = {name: PtyPort(qemu=True) for name in names}
        self.qemu_options = []
        for name, pty in self.ptys.items():
            self.qemu_options += ["-chardev", f"serial,id={name},path={pty.path}"]
        for slot in self.free_uarts:
            self.qemu_options += ["-device", f"pci-serial,addr={slot:x},chardev=uart{slot}"]

    def connect(self, name: str, display: Display) -> PtyPort:
        """Put a display on a chardev, which is made if need be."""
        if name not in self.ptys:
            self.ptys[name] = PtyPort(qemu=True)
            self.machine.qmp("chardev-add", id=name, backend={
                "type": "serial", "data": {"device": self.ptys[name].path}})
        self.ptys[name].host_baud, self.ptys[name].slack = None, 0.0
        self.ptys[name].connect(display)
        return self.ptys[name]

    def close(self) -> None:
        for pty in self.ptys.values():
            pty.close()
        if self.adapter:
            self.adapter.close()

    def i2c_bus(self) -> int:
        """Plug the adapter in unless it is, and return the number of its bus."""
        guest = self.machine.guest
        if not self.adapter:
            self.adapter = I2cAdapter(self.machine.scratch / "i2c")
            address = {"type": "unix", "data": {"path": self.adapter.path}}
            self.machine.qmp("chardev-add", id="i2c", backend={
                "type": "socket", "data": {"addr": address, "server": False}})
            self.machine.qmp("device_add", driver="usb-redir", chardev="i2c",
                             port=str(I2C_USB_PORT))
            scope, name = acpi.I2C_CONTROLLER.split(".")
            acpi.Device(guest, scope, 'Name (_HID, "TRIG0001")', name)
        self.adapter.plug()
        name = wait_until(lambda: find_device(guest, "/sys/class/i2c-dev", r"i2c-\d+",
                                              f"1-{I2C_USB_PORT}"), "the I2C adapter")
        return int(name.removeprefix("i2c-"))


class Link(ABC):
    """The constructor connects the display; the kernel learns of it in bind()."""

    name: str = ""     # of the guest's device that the driver binds to, once there is one
    sysfs: str = ""    # that device's directory

    def __init__(self, ports: Ports, display: Display, model: str | None,
                 properties: acpi.Properties) -> None:
        self.ports, self.display, self.model = ports, display, model
        self.machine, self.guest = ports.machine, ports.machine.guest
        self.properties = dict(properties)
        self.port: PtyPort | None = None
        self._connect()

    @abstractmethod
    def _connect(self) -> None:
        """Wire the display to the machine."""

    @abstractmethod
    def bind(self) -> None:
        """Hand the display to the driver, which may refuse it."""

    @abstractmethod
    def unplug(self) -> None:
        """Take the port or adapter away from under the driver."""

    @abstractmethod
    def release(self) -> None:
        """Leave the machine as it was before."""

    def unbind(self) -> None:
        """Take the display from the driver in good order, if the driver has it."""
        try:
            if self.sysfs:
                self.guest.write(f"{self.sysfs}/driver/unbind", self.name)
        except OSError as error:
            # The link to the driver is there during a probe, which may yet fail.
            if error.errno not in (errno.ENOENT, errno.ENODEV):
                raise

    def _description(self) -> acpi.Properties:
        return {"compatible": f"matrix-orbital,{self.model or 'display'}", **self.properties}


class Uart(Link):
    """A 16550 on a PCI card."""

    DRIVER = "/sys/bus/pci/drivers/serial"

    def _connect(self) -> None:
        if not self.ports.free_uarts:
            raise RigError("every UART is taken; boot a guest with more, by uarts=")
        self.slot = self._choose(self.ports.free_uarts)
        self.ports.free_uarts.remove(self.slot)
        self.card = f"0000:00:{self.slot:02x}.0"
        self.unplug()
        self.port = self.ports.connect(f"uart{self.slot}", self.display)

    @staticmethod
    def _controller(slot: int) -> str:
        return f"\\_SB.PCI0.S{slot * 8:02X}"

    def _body(self, slot: int) -> str | None:
        """What ACPI is to say of the device on the UART."""
        return None

    def _choose(self, slots: list[int]) -> int:
        present = {slot: device.body for slot, device in self.ports.described.items()}
        return min(slots, key=lambda slot: (present.get(slot) != self._body(slot), slot in present))

    def _start_card(self) -> None:
        if not self.guest.exists(f"{self.DRIVER}/{self.card}"):
            described, body = self.ports.described, self._body(self.slot)
            if self.slot in described and described[self.slot].body != body:
                described.pop(self.slot).remove()
            if self.slot in described:
                described[self.slot].settle()
            elif body:
                described[self.slot] = acpi.Device(self.guest, self._controller(self.slot), body)
            # A card that stays enabled keeps its interrupt, which ACPI is slow to look up.
            if self.guest.read(enable := f"/sys/bus/pci/devices/{self.card}/enable") == "0":
                self.guest.write(enable, 1)
            if self.machine.kernel.name == "debug":
                self._stop_idle_timers()
            self.guest.write(f"{self.DRIVER}/bind", self.card)

    def _stop_idle_timers(self) -> None:
        """The 8250 core frees a placeholder port whose timer may be firing on another processor."""
        ports = [name for name in self.guest.listdir(SERIAL_PORTS)
                 if re.fullmatch(r"serial8250:\d+\.\d+", name)]
        if not ports:
            raise RigError(f"{SERIAL_PORTS} has no placeholder ports")
        for name in ports:
            # Another thread may be binding a card in its place.
            with contextlib.suppress(OSError):
                self.guest.write(f"{SERIAL_PORTS}/{name}/power/autosuspend_delay_ms", 0)

    def unplug(self) -> None:
        if self.guest.exists(f"{self.DRIVER}/{self.card}"):
            self.guest.write(f"{self.DRIVER}/unbind", self.card)

    def release(self) -> None:
        self.unplug()
        self.ports.free_uarts.insert(0, self.slot)


def _find_serdev(link: Link, uart: str) -> None:
    link.name = wait_until(lambda: find_device(link.guest, "/sys/bus/serial/devices",
                                               r"serial\d+-\d+", uart), "the serdev device")
    link.sysfs = f"/sys/bus/serial/devices/{link.name}"


class Serdev(Uart):
    """A UART whose display is described by ACPI."""

    def _body(self, slot: int) -> str:
        return acpi.display(acpi.uart_resource(self._controller(slot)), self._description())

    def bind(self) -> None:
        if self.guest.exists(f"{self.DRIVER}/{self.card}"):
            self.guest.write("/sys/bus/serial/drivers_probe", self.name)
        else:
            # serdev looks for its devices only as the UART registers.
            self._start_card()
            _find_serdev(self, self.card)


class PiUart(Link):
    """The Pi's PL011, whose display is described by the device tree that it booted with."""

    def _connect(self) -> None:
        if self.model or self.properties:
            raise RigError("on the Pi, the model and the properties are the device tree's")
        self.port = self.ports.connect("uart0", self.display)
        # QEMU's PL011 does not pass its speed on.
        self.port.host_baud = round(self.display.settings.baud)
        _find_serdev(self, "3f201000.serial")

    def bind(self) -> None:
        self.guest.write("/sys/bus/serial/drivers_probe", self.name)

    def unplug(self) -> None:
        raise RigError("the Pi's UART cannot be unplugged")

    def release(self) -> None:
        pass


class Ldisc(Link):
    """A tty, and ldattach."""

    ldattach: Job | None = None
    ldisc = DEFAULT_LDISC
    speed: int | None = None    # by default, the display's

    @abstractmethod
    def _find_tty(self) -> str | None:
        """Make the tty exist, and return its name once it does."""

    @property
    def tty(self) -> str:
        """The tty's node. It serves other programs too, while the driver does not have it."""
        self.name = wait_until(self._find_tty, "the tty")
        self.sysfs = f"/sys/class/tty/{self.name}"
        return f"/dev/{self.name}"

    def bind(self) -> None:
        if self.model or self.properties:
            raise RigError("a tty has neither a model name nor properties")
        speed = self.speed or round(self.display.settings.baud)
        # -d keeps it in the foreground.
        self.ldattach = self.guest.start(f"exec ldattach -d -s {speed} {self.ldisc} {self.tty}")

    def unbind(self) -> None:
        if self.ldattach:
            self.ldattach.stop(signal.SIGTERM)
            self.ldattach = None


class UartTty(Ldisc, Uart):
    def _find_tty(self) -> str | None:
        self._start_card()
        return find_device(self.guest, "/sys/class/tty", r"ttyS\d+", self.card)


class UsbTty(Ldisc):
    """An FTDI chip, as in the USB models."""

    def _connect(self) -> None:
        self._number = self.ports.free_usb.pop(0)
        self._id = f"ftdi{self._number}"
        self.port = self.ports.connect(self._id, self.display)

    def _plug(self) -> bool:
        try:
            self.machine.qmp("device_add", driver="usb-serial", id=self._id, chardev=self._id,
                             port=str(self._number))
        except RigError as error:
            # QEMU frees the chardev a little after the device that was unplugged.
            if "is in use" in str(error):
                return False
            raise
        self.ports.plugged_usb.add(self._number)
        self.ports.ptys[self._id].mute(False)
        return True

    def _find_tty(self) -> str | None:
        if self._number not in self.ports.plugged_usb and not self._plug():
            return None
        name = find_device(self.guest, "/sys/class/tty", r"ttyUSB\d+", f"1-{self._number}")
        # ftdi_sio is ready for open() a little after its node appears.
        try:
            if name:
                self.guest.open(f"/dev/{name}", os.O_RDWR | os.O_NONBLOCK).close()
        except OSError:
            return None
        return name

    def unplug(self) -> None:
        if self._number in self.ports.plugged_usb:
            self.ports.plugged_usb.remove(self._number)
            # QEMU 7.2 crashes if a byte reaches the chip just as it is deleted.
            self.ports.ptys[self._id].mute(True)
            self.machine.qmp("device_del", id=self._id)
            wait_until(lambda: not self.guest.exists(f"/sys/bus/usb/devices/1-{self._number}"),
                       "the USB device to go")

    def release(self) -> None:
        # The chip stays plugged in for the next display: enumeration is slow.
        self.ports.free_usb.insert(0, self._number)


class I2c(Link):
    """An i2c-tiny-usb adapter. The client comes from new_device, or with properties from ACPI."""

    def _connect(self) -> None:
        self._device: acpi.Device | None = None
        self.address = self.display.settings.i2c_address
        self.bus = self.ports.i2c_bus()
        assert self.ports.adapter
        self.adapter = self.ports.adapter
        self.adapter.bus.displays.append(self.display)

    def _by_acpi(self) -> bool:
        return bool(self.properties)

    def bind(self) -> None:
        self.bus = self.ports.i2c_bus()
        if self.sysfs and self.guest.exists(self.sysfs):
            self.guest.write("/sys/bus/i2c/drivers_probe", self.name)
            return
        if self._by_acpi():
            if self._device:
                self._device.remove()
            self.guest.write(f"{acpi.CONTROL}/adopt", self.bus)
            body = acpi.display(acpi.i2c_resource(self.address), self._description())
            self._device = acpi.Device(self.guest, acpi.I2C_CONTROLLER, body)
            self.name = f"i2c-{self._device.name}"
        else:
            self.guest.write(f"/sys/bus/i2c/devices/i2c-{self.bus}/new_device",
                             f"{self.model or 'matrix-orbital'} {self.address:#x}")
            self.name = f"{self.bus}-{self.address:04x}"
        self.sysfs = f"/sys/bus/i2c/devices/{self.name}"

    def unplug(self) -> None:
        self.adapter.unplug()
        wait_until(lambda: not self.guest.exists(f"/sys/bus/usb/devices/1-{I2C_USB_PORT}"),
                   "the I2C adapter to go")

    def release(self) -> None:
        if self._device:
            self._device.remove()
            wait_until(lambda: not self.guest.exists(self.sysfs), "the I2C client to go")
        elif self.sysfs and self.guest.exists(self.sysfs):
            self.guest.write(f"/sys/bus/i2c/devices/i2c-{self.bus}/delete_device",
                             f"{self.address:#x}")
        self.adapter.bus.displays.remove(self.display)


class AcpiI2c(I2c):
    def _by_acpi(self) -> bool:
        return True


LINKS: dict[str, type[Link]] = {"serdev": Serdev, "usb": UsbTty, "tty": UartTty, "i2c": I2c,
                                "i2c-acpi": AcpiI2c, "pi": PiUart}
