# SPDX-License-Identifier: GPL-2.0
"""The family's other models get what each is known to have, and no more."""

import pytest

from checks import L
from family import SIBLINGS, emulate

# Customer data, stored banks, digits and outputs
UNSOURCED = {0x35, 0xC0, 0x6D, 0x6E, 0x6F, 0x23, 0x56, 0x57}


@pytest.mark.parametrize("name, type_byte, columns, rows", [
    (name, type_byte, columns, rows) for name, (types, columns, rows) in SIBLINGS.items()
    for type_byte in types])
def test_a_sibling(attach, guest, name, type_byte, columns, rows):
    vfd = name.startswith("vk")
    display = emulate(name, type_byte=type_byte)
    lcd = attach(display)
    assert [lcd.get(each) for each in ("model", "columns", "rows")] == [name, f"{columns}",
                                                                        f"{rows}"]
    full = [f"{row}°".ljust(columns, "abcd"[row]) for row in range(rows)]
    guest.write("/sys/class/backlight/lcd/brightness", 3)
    lcd.write("\n".join(full) + f"\x1b[H{L}M1;{L}Z1;{L}K1;")
    assert display.text() == full and display.backlight == 3
    lcd.write(f"{L}H12;")
    assert display.drawings() == [("right", 0, 0, 12)]

    assert guest.listdir(f"{lcd.sysfs}/saved") == []
    assert guest.exists(f"{lcd.sysfs}/contrast") != vfd
    assert guest.exists(f"{lcd.sysfs}/brightness_reversed") == vfd
    assert guest.exists(f"{lcd.sysfs}/debounce_ms") == name.endswith("-25")
    assert not display.seen & UNSOURCED
