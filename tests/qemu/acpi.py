# SPDX-License-Identifier: GPL-2.0
"""ACPI tables that describe displays, loaded into a running guest."""

import itertools
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path

from .cache import tool
from .guest import Guest, wait_until

CONTROL = "/sys/kernel/debug/rig-acpi"
DEVICES = "/sys/bus/acpi/devices"
I2C_CONTROLLER = "\\_SB.I2CB"

Value = int | str | Sequence[int] | Sequence[str]
Properties = Mapping[str, Value]

_serials = itertools.count()


def _value(value: Value) -> str:
    if isinstance(value, str):
        return f'"{value}"'
    if isinstance(value, int):
        return hex(value)
    return f"Package () {{ {', '.join(map(_value, value))} }}"


def uart_resource(controller: str) -> str:
    source = controller.replace("\\", "\\\\")
    return f'UartSerialBusV2 (19200, , , 0, , , , 16, 16, "{source}")'


def i2c_resource(address: int) -> str:
    source = I2C_CONTROLLER.replace("\\", "\\\\")
    return f'I2cSerialBusV2 ({address}, , 100000, , "{source}")'


def display(resource: str, properties: Properties) -> str:
    """The body of a device that is matched by its "compatible" property."""
    pairs = ", ".join(f'Package () {{ "{name}", {_value(value)} }}'
                      for name, value in properties.items())
    return f"""
        Name (_HID, "PRP0001")
        Name (_CRS, ResourceTemplate () {{ {resource} }})
        Name (_DSD, Package () {{
            ToUUID ("daffd814-6eba-4d8c-8a91-bc9bbf4aa301"), Package () {{ {pairs} }}
        }})"""


def table(scope: str, name: str, body: str, serial: int = 0) -> bytes:
    """An SSDT with one device."""
    source = f"""
        DefinitionBlock ("", "SSDT", 2, "RIG", "DISPLAY", {serial}) {{
            External ({scope}, DeviceObj)
            Scope ({scope}) {{ Device ({name}) {{ {body} }} }}
        }}"""
    with tempfile.TemporaryDirectory() as directory:
        path = Path(directory, "table.asl")
        path.write_text(source)
        tool("iasl", path)
        return path.with_suffix(".aml").read_bytes()


class Device:
    """One device in a table of its own. The kernel knows it when the constructor returns."""

    def __init__(self, guest: Guest, scope: str, body: str, name: str = "") -> None:
        self.body = body
        self._guest = guest
        # The kernel takes a table that it has seen before for the old one, hence the serial number.
        serial = next(_serials)
        name = name or f"D{serial % 4096:03X}"
        before = set(guest.listdir(DEVICES))
        guest.write(f"{CONTROL}/load", table(scope, name, body, serial))
        self._index = guest.read(f"{CONTROL}/index")
        self.name, = wait_until(lambda: set(guest.listdir(DEVICES)) - before, f"{scope}.{name}")
        self.settle()

    def settle(self) -> None:
        """Make the device ready for its controller to enumerate, also a second time."""
        self._guest.write(f"{CONTROL}/settle", 1)

    def remove(self) -> None:
        self._guest.write(f"{CONTROL}/unload", self._index)
        wait_until(lambda: not self._guest.exists(f"{DEVICES}/{self.name}"), f"{self.name} to go")
