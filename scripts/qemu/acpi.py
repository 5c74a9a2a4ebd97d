# SPDX-License-Identifier: GPL-2.0
"""ACPI tables that describe displays, loaded into a running guest."""

import itertools
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path

from .cache import tool
from .guest import Guest

CONTROL = "/sys/kernel/debug/bench-acpi"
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


def _table(body: str) -> str:
    # The kernel takes a table that it has seen before for the old one, hence the serial number.
    return f'DefinitionBlock ("", "SSDT", 2, "BENCH", "DISPLAY", {next(_serials)}) {{ {body} }}'


def _device(controller: str, resource: str, properties: Properties) -> str:
    pairs = ", ".join(f'Package () {{ "{name}", {_value(value)} }}'
                      for name, value in properties.items())
    return _table(f"""
        External ({controller}, DeviceObj)
        Scope ({controller}) {{
            Device (D{next(_serials) % 4096:03X}) {{
                Name (_HID, "PRP0001")
                Name (_CRS, ResourceTemplate () {{ {resource} }})
                Name (_DSD, Package () {{
                    ToUUID ("daffd814-6eba-4d8c-8a91-bc9bbf4aa301"), Package () {{ {pairs} }}
                }})
            }}
        }}""")


def uart_device(controller: str, properties: Properties) -> str:
    """The source of a table with a device on a UART."""
    source = controller.replace("\\", "\\\\")
    return _device(controller, f'UartSerialBusV2 (19200, , , 0, , , , 16, 16, "{source}")',
                   properties)


def i2c_device(address: int, properties: Properties) -> str:
    """The source of a table with a device on the bus of i2c_controller()."""
    source = I2C_CONTROLLER.replace("\\", "\\\\")
    return _device(I2C_CONTROLLER, f'I2cSerialBusV2 ({address}, , 100000, , "{source}")',
                   properties)


def i2c_controller() -> str:
    """The source of a table with a node that can stand for the USB I2C adapter."""
    return _table(f'Device ({I2C_CONTROLLER}) {{ Name (_HID, "BNCH0001") }}')


def assemble(source: str) -> bytes:
    with tempfile.TemporaryDirectory() as directory:
        path = Path(directory, "table.asl")
        path.write_text(source)
        tool("iasl", path)
        return path.with_suffix(".aml").read_bytes()


def load(guest: Guest, source: str) -> int:
    """Load a table and return its number, for unload()."""
    guest.write(f"{CONTROL}/load", assemble(source))
    return int(guest.read(f"{CONTROL}/index"))


def unload(guest: Guest, number: int) -> None:
    guest.write(f"{CONTROL}/unload", number)
