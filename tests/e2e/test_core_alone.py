# SPDX-License-Identifier: GPL-2.0
"""The driver built without the line discipline, the port and the 1-Wire master."""

import re

import pytest

from devices import SEVEN_KEYS, W1_DEVICES, Evtest, flush, gpioset, show, taps
from qemu import module
from qemu.cache import tool

OFF = [f"CONFIG_MATRIX_ORBITAL_{name}=n" for name in ("LDISC", "PORT", "W1")]

pytestmark = pytest.mark.kernel("6.12", *OFF)


@pytest.mark.paths()
@pytest.mark.parametrize("link", ["serdev", "i2c"])
def test_text_keys_leds_and_outputs_work_and_the_rest_is_absent(attach, guest, link):
    lcd = attach("lk204-7t-1u", link)
    lcd.write("the core\nalone")
    lcd.expect("the core", "alone")
    assert Evtest(lcd).type("BE") == taps([SEVEN_KEYS["B"], SEVEN_KEYS["E"]])
    show(lcd, 2, "red")
    flush(lcd)
    assert lcd.display.indicators[1] == "red"
    gpioset(lcd, "GPO8=1")
    assert [(change.number, change.on) for change in lcd.display.gpo_history] == [(8, True)]

    assert not guest.exists(lcd.ttymo)
    assert "matrix-orbital" not in guest.read("/proc/tty/ldiscs")
    assert not guest.exists(f"{W1_DEVICES}/w1_bus_master1")


def test_the_module_needs_nothing_from_the_tty_core_or_from_w1(rig, pytestconfig, tmp_path):
    built = module.build(rig.kernel, OFF + pytestconfig.getoption("make"))
    (tmp_path / "module").write_bytes(built["matrix-orbital.ko"])
    needed = tool("nm", "--undefined-only", "--just-symbols", tmp_path / "module").split()
    assert "serdev_device_open" in needed
    assert [name for name in needed if re.search(r"(^|_)(tty|w1)_", name)] == []
