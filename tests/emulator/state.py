# SPDX-License-Identifier: GPL-2.0
"""What several parts of a display must agree on while it runs."""

from dataclasses import dataclass

from .eeprom import Settings


@dataclass
class State:
    settings: Settings      # those in force; each boot replaces the object, so do not keep it
    powered: bool = False
    native_usb: bool = False    # no UART on the way: any speed will do, and bytes wait their turn
    keys_held_for_i2c: bool = False     # old firmware that has seen an I2C transfer
