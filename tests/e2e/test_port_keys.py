# SPDX-License-Identifier: GPL-2.0
"""Who gets the keys while a program has the port, and in which form."""

import os
import select

import pytest

from devices import SEVEN_KEYS, refuses, taps
from port import WAYS, Program, Reader, key_event, link_of, tap
from qemu.guest import wait_until
from scene import key_changes, listen, stop_polling

POLL = 0x26
EVIOCSREP = 0x40084503
UP, ENTER = SEVEN_KEYS["B"], SEVEN_KEYS["E"]
# So that a slow guest sees no repeats
NO_REPEAT, RELEASES = "fe 60", "fe 7e 01"


def wait_for_input_device(lcd, events):
    """Tap Enter until the port has let go of the keys."""
    def arrives():
        tap(lcd, "E")
        return key_changes(events) == taps([ENTER])

    wait_until(arrives, "keys to reach the input device")


@pytest.mark.paths()
@pytest.mark.parametrize("way", WAYS)
def test_keys_go_to_the_port_only_while_it_is_read(attach, way):
    lcd = attach("lk162b-7t", link_of(way))
    events, program = listen(lcd), Program(lcd, way)
    program.send(NO_REPEAT)
    assert program.file.poll(select.POLLOUT)
    tap(lcd, "B")
    assert key_changes(events) == taps([UP])

    reader = Reader(program)
    tap(lcd, "BA")
    assert reader.take(2) == b"BA" and not key_changes(events)

    assert lcd.get("share_keys") == "0"
    refuses(lcd, "share_keys", 2, "yes")
    lcd.set("share_keys", 1)
    tap(lcd, "B")
    assert reader.take(1) == b"B" and key_changes(events) == taps([UP])
    lcd.set("share_keys", 0)

    reader.job.stop()
    wait_for_input_device(lcd, events)


@pytest.mark.parametrize("way", WAYS[:2])
@pytest.mark.parametrize("how", ["poll", "count", "read"])
def test_a_program_that_never_sleeps_on_the_port_has_them_too(attach, way, how):
    lcd = attach("lk162b-7t", link_of(way))
    program = Program(lcd, way, os.O_RDWR | os.O_NONBLOCK)
    program.send(NO_REPEAT)

    def read():
        try:
            return program.file.read(1)
        except BlockingIOError:
            return b""

    look = {"poll": lambda: program.file.poll(select.POLLIN), "count": program.unread,
            "read": read}[how]

    # On a stalled host the program's last look may be too old, and the key not be its own.
    def gets_a_key():
        found = look()
        tap(lcd, "B")
        return found

    found = wait_until(gets_a_key, "a key")
    assert (found if how == "read" else read()) == b"B"


@pytest.mark.parametrize("way", WAYS[:2])
def test_a_release_goes_where_its_press_went(attach, way):
    lcd = attach("lk162b-7t", link_of(way))
    lcd.set("refresh_interval_ms", 0)
    events, program = listen(lcd), Program(lcd, way)
    program.send(RELEASES)
    # In a slow guest, the repeats of the keys that are held would overflow the file's queue.
    events.ioctl(EVIOCSREP, bytes(8))

    key_event(lcd, "B", down=True)
    reader = Reader(program)
    key_event(lcd, "A", down=True)
    lcd.set("share_keys", 1)
    key_event(lcd, "E", down=True)
    lcd.set("share_keys", 0)
    for key in "BAE":
        key_event(lcd, key, down=False)
    assert reader.take(4) == b"AEae"
    assert key_changes(events) == [(UP, 1), (ENTER, 1), (UP, 0), (ENTER, 0)]


def test_a_key_repeats_until_it_is_released(lcd):
    lcd.set("refresh_interval_ms", 0)
    program = Program(lcd, "ttymo")
    reader = Reader(program)
    key_event(lcd, "B", down=True)
    wait_until(lambda: reader.job.output().count(b"B") >= 4, "repeats")
    key_event(lcd, "B", down=False)
    program.write("fe 36")
    wait_until(lambda: reader.job.output().endswith(b"B\x73"), "the version, and no more keys")
    assert set(reader.job.output()[1:-1]) == {ord("B")}


def test_the_buffer_holds_ten_keys_and_codes_can_be_assigned(attach):
    lcd = attach("lk162b-7t")
    program = Program(lcd, "ttymo")
    reader = Reader(program)
    program.send("fe 4f")
    tap(lcd, "ABCDEGHABCDE")
    program.write("fe 26" * 11)
    assert reader.take(11) == bytes(code | 0x80 for code in b"ABCDEGHAB") + b"C\0"

    program.send("fe 41", RELEASES, "fe d5", b"1\xff3456789", b"!@\xff$%^&*(")
    tap(lcd, "ABC")
    assert reader.take(6) == b"1!B@3c" and not lcd.display.eeprom_writes


def test_i2c_is_polled_for_the_port_alone_and_then_no_more(attach):
    lcd = attach("lk162b-7t", "i2c")
    display = lcd.display
    stop_polling(lcd)
    program = Program(lcd, "ttymo")
    program.send(NO_REPEAT)
    display.clear_history()
    reader = Reader(program)
    display.wait_for(lambda: display.commands(POLL))
    tap(lcd, "B")
    assert reader.take(1) == b"B"
    reader.job.stop()

    def a_refresh_has_no_polls():
        display.clear_history()
        display.wait_for(lambda: len(display.commands(0x52)) >= 2)
        return not display.commands(POLL)

    lcd.set("refresh_interval_ms", 200)
    wait_until(a_refresh_has_no_polls, "polling to end")
