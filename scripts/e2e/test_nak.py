# SPDX-License-Identifier: GPL-2.0
"""Bytes that an I2C display refuses, and transfers whose fate is unknown."""

import errno

import pytest

from scene import GARBLED, hold_line, refresh, set_line, stop_polling, sync

ENDLESS = 100000
# As opcodes, "3" saves an address, "4" saves customer data, and "W" switches an output.
RISKY = "34W"


@pytest.fixture
def lcd(attach):
    lcd = attach("lk162b-7t", "i2c", allow=GARBLED)
    stop_polling(lcd)
    lcd.set("refresh_interval_ms", 0)
    lcd.write("\f")
    lcd.display.clear_history()
    return lcd


def assert_unharmed(display):
    assert display.eeprom_writes == 0
    assert display.gpo_history == display.indicator_history == display.beeps == []


def test_a_burst_at_each_byte_is_retried(lcd):
    display = lcd.display
    lcd.allow.clear()
    # A glyph is 11 bytes; then come a position and text.
    for at in range(16):
        display.faults.nak(at, count=3)
        lcd.write(f"\033[LG0{at:02x}{'1f' * 7};\033[Lx9y1;\0{at:02}")
        assert not display.faults.pending
        assert display.cells()[1][9:12] == [(at,) + (0x1F,) * 7, *f"{at:02}"]
    assert {(change.column, change.row) for change in display.cell_history} \
        == {(9, 1), (10, 1), (11, 1)}
    assert_unharmed(display)


def test_a_burst_costs_no_edge_of_an_output(lcd):
    lcd.allow.clear()
    line = hold_line(lcd)
    for at in range(3):
        for on in (True, False):
            lcd.display.faults.nak(at, count=5)
            set_line(line, on)
            lcd.drain()
            assert lcd.display.gpos[1] == on
    assert [(change.number, change.on) for change in lcd.display.gpo_history] \
        == [(1, True), (1, False)] * 3


@pytest.mark.paths("1")
@pytest.mark.parametrize("at", range(3))
def test_retries_are_bounded_and_the_command_is_finished_later(rig, lcd, at):
    display = lcd.display
    lcd.allow.clear()
    line, node = hold_line(lcd, 1), lcd.open()
    display.faults.nak(at, ENDLESS)
    set_line(line, False)
    # Glyph 1 would be the number of the other output.
    node.write("\1" + RISKY)
    with pytest.raises(OSError) as failure:
        node.fsync()
    assert failure.value.errno == errno.EIO
    assert display.faults.pending
    lcd.wait_for_attribute("responding", "0")

    display.faults.clear()
    display.wait_for_text("\1" + RISKY)
    lcd.wait_for_attribute("responding", "1")
    assert set(display.commands(0x56)) == {b"\2"}
    assert_unharmed(display)


@pytest.mark.paths("lost-then-nak", "taken-but-error")
@pytest.mark.parametrize("mode, error", [("old", False), ("taken", False), ("taken", True),
                                         ("refused", True)],
                         ids=["lost-then-nak", "taken-but-nak", "taken-but-error", "error"])
def test_no_other_byte_completes_a_command_whose_fate_is_unknown(lcd, mode, error):
    display = lcd.display
    node = lcd.open()

    def strike(at, action, healed):
        display.faults.nak(at, 2, mode, error)
        action()
        sync(lcd)
        assert not display.faults.pending
        assert_unharmed(display)
        refresh(lcd)
        display.wait_for(healed)
        sync(lcd)

    # A command with an argument: each value is an opcode that saves.
    for at, value in enumerate((0x33, 0x34, 0x39)):
        lcd.write("\f")
        strike(at, lambda: (lcd.set("contrast", value), node.write(RISKY)),
               lambda: display.settings.contrast == value and display.text() == lcd.padded(RISKY))

    # A command without one, and text straight after it.
    for at in range(3):
        lcd.write("\f" + "." * 8)
        strike(at, lambda: node.write(f"\r{RISKY}\2"),
               lambda: display.text() == lcd.padded(f"{RISKY}\2...."))


def test_an_output_that_is_off_is_not_switched_by_text(lcd):
    """The number of the output is lost, and a glyph's code could stand in for it."""
    display = lcd.display
    line = hold_line(lcd, 1)
    lcd.write("ab")
    display.faults.nak(2, 1, "old")
    set_line(line, True)
    lcd.write("\1")
    # The repair does not wait for a refresh.
    display.wait_for(lambda: display.gpos[2] and display.text() == lcd.padded("ab\1"))
    assert [change.number for change in display.gpo_history] == [2]
