# SPDX-License-Identifier: GPL-2.0
"""How often a display on I2C is asked for keys.

A slow host only ever delays a poll. So these tests assert that polls are far enough apart, and
wait until they are close together.
"""

import pytest

from devices import SEVEN_KEYS, Evtest, taps
from qemu.guest import wait_until

POLL_KEY = 0x26
QUICK = 0.08    # a keypad at rest is never polled more often
RUN = 8     # polls that are judged together
BURST = "BHDCE"     # ten events, which fill the display's buffer

# On the debug kernel, one poll can take as long as the intervals that are to be told apart.
needs_speed = pytest.mark.kernel("6.12")


def listen(attach, **properties):
    lcd = attach(link="i2c", properties={"matrix-orbital,no-onewire": 1, **properties})
    lcd.set("refresh_interval_ms", 0)
    return lcd, Evtest(lcd)


def polls(display):
    with display.lock:
        return [entry.arrived for entry in display.log if entry.opcode == POLL_KEY]


def interval(display):
    """The mean over the next run of polls."""
    display.clear_history()
    display.wait_for(lambda: len(polls(display)) > RUN)
    times = polls(display)
    return (times[RUN] - times[0]) / RUN


def wait_for_quick_polls(display, seconds=QUICK, before=lambda: None):
    def are_quick():
        before()
        return interval(display) < seconds

    wait_until(are_quick, f"polls less than {seconds} s apart")


def type_burst(lcd, evtest):
    before = len(evtest.keys)
    with lcd.display.lock:
        for key in BURST:
            lcd.display.tap(key)
    assert evtest.wait(before + 10)[before:] == taps(SEVEN_KEYS[key] for key in BURST)


@needs_speed
def test_a_resting_keypad_is_polled_slowly_and_loses_no_key(attach):
    lcd, evtest = listen(attach)
    assert interval(lcd.display) > QUICK
    wait_for_quick_polls(lcd.display, 0.11)
    wait_for_quick_polls(lcd.display, before=lambda: type_burst(lcd, evtest))


@needs_speed
def test_a_keypad_rests_again_unless_a_key_is_held(attach):
    lcd, evtest = listen(attach)
    display = lcd.display
    display.press("up")
    evtest.wait(1)
    pressed = display.clock.now()
    display.wait_for(lambda: display.clock.now() > pressed + 11)
    wait_for_quick_polls(display)

    display.release("up")

    def stays_in_use():
        evtest.type("E")
        typed = display.clock.now()
        display.wait_for(lambda: display.clock.now() > typed + 7)
        return interval(display) < QUICK

    evtest.wait(2)
    wait_until(stays_in_use, "quick polls 7 s after a key")
    wait_until(lambda: interval(display) > 0.09 and interval(display) > 0.09, "slow polls")
    type_burst(lcd, evtest)


@needs_speed
def test_the_property_fixes_the_interval_of_a_keypad_in_use(attach):
    lcd, evtest = listen(attach, **{"poll-interval": 200})
    type_burst(lcd, evtest)
    lcd.write("")
    assert interval(lcd.display) > 0.12
    wait_for_quick_polls(lcd.display, 0.22)


@needs_speed
def test_a_long_interval_does_not_put_off_a_release(attach):
    lcd, evtest = listen(attach, **{"poll-interval": 2000})
    lcd.display.press("up")
    evtest.wait(1)
    wait_for_quick_polls(lcd.display, 0.11)
    lcd.display.release("up")
    assert evtest.wait(2) == taps([SEVEN_KEYS["B"]])


@pytest.mark.long
def test_a_full_buffer_does_not_wait_for_more_intervals(attach):
    lcd, evtest = listen(attach, **{"poll-interval": 2000})
    display = lcd.display

    def comes_at_once():
        display.clear_history()
        type_burst(lcd, evtest)
        times = polls(display)
        return max(later - earlier for earlier, later in zip(times, times[1:])) < 1

    wait_until(comes_at_once, "ten events within one interval", timeout=30)


def test_the_shortest_interval_leaves_room_for_text(attach):
    lcd, evtest = listen(attach, **{"poll-interval": 1})
    lcd.write("\n".join(letter * 20 for letter in "abcd"))
    lcd.expect(*(letter * 20 for letter in "abcd"))
    type_burst(lcd, evtest)
