# SPDX-License-Identifier: GPL-2.0
"""The ticker's timer. What a step does to the screen is in kunit/ticker-test.c."""

from errno import EINVAL

import pytest

from checks import L, freeze_and_thaw, refresh, refused
from port import READ_TYPE, Program
from qemu.guest import wait_until
from qemu.trace import TRACING, traced
from scene import GARBLED

TITLE = "Radiohead - Everything In Its Right Place"
RING = f"{TITLE}   {TITLE}"
STEP_MS = 20
MODE = "/sys/class/misc/lcd/mode"


def place(lcd):
    """Where in the title the view starts."""
    return RING.index(lcd.screen()[0])


def wait_for_a_move(lcd):
    start = place(lcd)
    wait_until(lambda: place(lcd) != start, "the title to move")


def wait_for_a_round(lcd):
    for words in "Radiohead - Ever", "Right Place":
        wait_until(lambda: words in lcd.screen()[0], words)


def steps_during(lcd, wait, work):
    """Count the ticker's steps while wait() waits for another work of the driver."""
    with traced(lcd.guest, "workqueue:workqueue_execute_start") as events:
        wait()
    assert any(work in event.text for event in events)
    return sum("mo_step_work" in event.text for event in events)


def steps_during_a_refresh(lcd):
    """A refresh comes from another timer, which takes several times as long as a step's."""
    return steps_during(lcd, lambda: refresh(lcd), "mo_paint_work")


@pytest.fixture
def moving(lcd):
    lcd.set("scroll_step_ms", STEP_MS)
    lcd.write(f"{L}T{TITLE}\n3:05")
    wait_for_a_move(lcd)
    return lcd


def test_a_long_title_goes_by_on_the_glass(attach, link):
    lcd = attach(link=link)
    assert lcd.get("scroll_step_ms") == "300"
    lcd.set("scroll_step_ms", 50)
    lcd.write(f"{L}T{TITLE}\n3:05")
    lcd.display.clear_history()
    for words in "In Its Right", "Place   Radio":
        lcd.display.wait_for(lambda: words in lcd.display.text()[0])
    assert {change.row for change in lcd.display.cell_history} == {0}
    lcd.write(f"{L}t")
    lcd.expect(TITLE[:20], "3:05")


def test_it_moves_on_under_a_program_that_writes_its_title_all_the_time(moving, guest):
    spin = guest.program("tests/e2e/spin.c")
    guest.start(f"exec {spin} {moving.node} 0 '\f{TITLE}'")
    moving.display.wait_for(lambda: not moving.display.text()[1].strip())
    wait_for_a_round(moving)


@pytest.mark.paths()
@pytest.mark.parametrize("stop, start", [
    (f"printf '{L}-' >/dev/lcd", f"printf '{L}+' >/dev/lcd"),
    (f"printf '{L}d' >/dev/lcd", f"printf '{L}D' >/dev/lcd"),
    (f"printf '{L}t' >/dev/lcd", f"printf '{L}T' >/dev/lcd"),
    ("printf '\fshort' >/dev/lcd", f"printf '\f{TITLE}' >/dev/lcd"),
    *((f"echo 0 >/sys/class/{path}", f"echo {STEP_MS} >/sys/class/{path}")
      for path in ("backlight/lcd/brightness", "misc/lcd/scroll_step_ms")),
    (f"echo raw >{MODE}", f"echo text >{MODE}; printf '{L}T' >/dev/lcd")],
    ids=["light", "hidden", "off", "short", "brightness", "step", "raw"])
def test_there_is_no_timer_while_nothing_is_seen_to_move(moving, guest, stop, start):
    wait_until(lambda: steps_during_a_refresh(moving), "a step to be traced")
    guest.run(stop)
    wait_until(lambda: not steps_during_a_refresh(moving), "the timer to end")
    screen = moving.screen()
    assert not steps_during_a_refresh(moving) and moving.screen() == screen
    guest.run(start)
    wait_for_a_move(moving)


def test_it_rests_with_the_backlight_until_a_key_is_pressed(moving):
    moving.set("backlight_timeout_s", 1)
    moving.display.wait_for(lambda: not moving.display.backlight)
    wait_until(lambda: not steps_during_a_refresh(moving), "the timer to end")
    rested = place(moving)

    def moved():
        if moving.display.key_room >= 2:
            moving.display.tap("B")
        return place(moving) != rested

    wait_until(moved, "the title to move")


def test_it_waits_under_a_text_lock_and_outlives_text_that_the_lock_ignored(moving):
    program = Program(moving, "ttymo")
    moving.set("data_lock", 0x80)
    wait_until(lambda: not steps_during_a_refresh(moving), "the timer to end")
    screen = moving.screen()
    program.write("fe 58", b"new", READ_TYPE)
    program.read(1)
    assert moving.screen() == screen
    moving.set("data_lock", 0)
    wait_for_a_round(moving)


def test_it_leaves_the_bus_alone_while_the_display_is_away(attach):
    lcd = attach(link="i2c", allow=GARBLED)
    lcd.set("refresh_interval_ms", 0)
    lcd.set("scroll_step_ms", STEP_MS)
    lcd.write(f"{L}T{TITLE}")
    wait_for_a_move(lcd)
    lcd.display.power_off()
    wait_until(lambda: lcd.get("responding") == "0", "the display to be missed")

    def wait_for_a_check():
        wait_until(lambda: "mo_health_work" in lcd.guest.read(f"{TRACING}/trace"), "a check")

    wait_until(lambda: not steps_during(lcd, wait_for_a_check, "mo_health_work"),
               "the timer to end")
    lcd.display.power_on()
    wait_for_a_round(lcd)


def test_it_moves_on_after_a_suspend(moving, guest):
    freeze_and_thaw(guest)
    wait_for_a_round(moving)


def test_a_new_pace_does_not_wait_for_the_old_one(lcd):
    lcd.set("scroll_step_ms", 86400000)
    lcd.write(f"{L}T{TITLE}")
    for value in -1, 86400001, "fast":
        assert refused(lcd.set, "scroll_step_ms", value) == EINVAL
    assert (lcd.get("scroll_step_ms"), place(lcd)) == ("86400000", 0)
    lcd.set("scroll_step_ms", STEP_MS)
    wait_for_a_move(lcd)


def test_the_display_can_be_removed_while_it_moves(rig, moving):
    moving.set("scroll_step_ms", 1)
    with moving.open():
        moving.unbind()
    rig.unload_driver()
    assert moving.display.text()[0] in RING
