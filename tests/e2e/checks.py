# SPDX-License-Identifier: GPL-2.0
"""Steps that the tests of text, figures and stored settings share."""

import contextlib
from collections.abc import Callable, Iterable, Iterator

from qemu.guest import Guest
from qemu.lcd import Lcd

L = "\x1b[L"
ARROW = (0x04, 0x0E, 0x15, 0x04, 0x04, 0x04, 0x04, 0x00)
BOX = (0x1F, 0x11, 0x11, 0x11, 0x11, 0x11, 0x11, 0x1F)

SCROLL_OFF = 0x52   # every refresh has one
# What the driver sends of its own accord, to look for keys and thermometers
QUESTIONS = {0x26, 0x37, 0x41, 0x4F, 0xC8}


def glyph(slot: int, rows: Iterable[int]) -> str:
    return f"{L}G{slot}{bytes(rows).hex()};"


def at(column: int, row: int) -> str:
    return f"{L}x{column}y{row};"


def refused(call: Callable[..., object], *arguments: object) -> int | None:
    """The errno of a call that must fail."""
    try:
        call(*arguments)
    except OSError as error:
        return error.errno
    raise AssertionError(f"{arguments} was accepted")


def refresh(lcd: Lcd, times: int = 1) -> None:
    """Have all state sent again, at least so many times, and leave refresh off."""
    display = lcd.display
    wanted = len(display.commands(SCROLL_OFF)) + times
    lcd.set("refresh_interval_ms", 100)
    display.wait_for(lambda: len(display.commands(SCROLL_OFF)) > wanted)
    lcd.set("refresh_interval_ms", 0)
    # The first waits out the question of a refresh that has just begun, and the second the rest.
    lcd.write("")
    lcd.write("")


def freeze_and_thaw(guest: Guest) -> None:
    """Go through a suspend as far as the freezing of tasks, and back."""
    guest.write("/sys/module/suspend/parameters/pm_test_delay", 0)
    guest.write("/sys/power/pm_test", "freezer")
    try:
        guest.run("echo freeze > /sys/power/state")
    finally:
        guest.write("/sys/power/pm_test", "none")


def spoil(lcd: Lcd) -> None:
    """Change every cell and glyph behind the driver's back."""
    display = lcd.display
    with display.changing():
        display.glass.fill(b"!" * display.columns * display.rows)
        display.glass.load(((0x15,) * 8,) * 8, None)


@contextlib.contextmanager
def sends_nothing(lcd: Lcd) -> Iterator[None]:
    """Refresh must have been off from the start."""
    assert lcd.get("refresh_interval_ms") == "0"
    lcd.write("")
    lcd.display.clear_history()
    yield
    lcd.write("")
    assert [entry for entry in lcd.display.log if entry.opcode not in QUESTIONS] == []


def customer_data(lcd: Lcd) -> str:
    """The path of the nvmem device's content."""
    return f"/sys/bus/nvmem/devices/{lcd.child('/sys/bus/nvmem/devices', 'lcd.*')}/nvmem"
