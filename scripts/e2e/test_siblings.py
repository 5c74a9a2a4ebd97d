# SPDX-License-Identifier: GPL-2.0
"""The family's other models, played by an LK402-25 cut down to what each is known to have."""

import pytest

from checks import L
from emulator import Display

SIBLINGS = [("lk202-25", 0x08, 20, 2), ("lk202-25", 0x55, 20, 2), ("vk202-25", 0x0E, 20, 2),
            ("vk202-25", 0x56, 20, 2), ("lk204-25", 0x09, 20, 4), ("lk204-25", 0x57, 20, 4),
            ("vk204-25", 0x0F, 20, 4), ("vk204-25", 0x58, 20, 4), ("vk402-25", 0x4C, 40, 2),
            ("lk402-12", 0x33, 40, 2), ("vk402-12", 0x49, 40, 2)]
# Remember, customer data, stored banks, digits and outputs
UNSOURCED = {0x93, 0x35, 0xC0, 0x6D, 0x6E, 0x6F, 0x23, 0x56, 0x57}


@pytest.mark.parametrize("name, type_byte, columns, rows", SIBLINGS)
def test_a_sibling(attach, guest, name, type_byte, columns, rows):
    vfd = name.startswith("vk")
    display = Display("lk402-25", type_byte=type_byte, columns=columns, rows=rows,
                      add_features="vfd " * vfd + "wrap" * (columns == 20),
                      remove_features="onewire " + "lcd" * vfd)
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
    assert guest.exists(f"{lcd.sysfs}/debounce_ms") == name.endswith("-25")
    assert not display.seen & UNSOURCED
