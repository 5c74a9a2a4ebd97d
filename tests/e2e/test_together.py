# SPDX-License-Identifier: GPL-2.0
"""Every device of a display at the same time."""

import random
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from devices import (SEVEN_KEYS, Evtest, bind_with, by_key, flush, indicator, load_triggers,
                     messages, show, taps)
from emulator import DS18B20

KEY_EVENTS = 1000
AT_LEAST = 2  # rounds of each other job, while the keys last
PULSES = 3    # in a round
ROUND_TIMEOUT_S = 300


@pytest.mark.long
@pytest.mark.parametrize("link", ["serdev", "i2c"])
def test_text_keys_triggers_pulses_and_thermometers_at_once(rig, guest, link):
    lcd = rig.wire(link=link)
    display = lcd.display
    sensors = [DS18B20(0x4142_6162_4565), DS18B20(0x0316_A279_5CFF)]
    # A walk of the bus over I2C would outlast the keys, and no reading is made during one.
    sensors = sensors[:1 if link == "i2c" else 2]
    bus = bind_with(rig, lcd, sensors)
    if link == "i2c":
        bus.set("search", 0)
    for sensor in sensors:
        bus.write(sensor, "resolution", 10)
    guest.program("tests/e2e/pulse.c")
    chip = lcd.gpiochip()
    evtest = Evtest(lcd)
    load_triggers(lcd)
    for number, trigger in enumerate(("timer", "heartbeat", "pattern"), 1):
        guest.write(f"{indicator(lcd, number)}/trigger", trigger)
    guest.write(f"{indicator(lcd, 3)}/pattern", "1 300 1 0 0 300 0 0")
    # On a slow host, one refresh over this busy I2C link would not end before the next.
    lcd.set("refresh_interval_ms", 0 if link == "i2c" else 1000)
    log = messages(guest)
    lcd.write("\f")
    display.clear_history()

    def text(turn):
        rows = [f"{'abcdefgh'[(turn + row) % 5:][:3]} {turn}" for row in range(4)]
        guest.write(lcd.node, "\f" + "\n".join(rows))
        display.wait_for_text(*rows, timeout=ROUND_TIMEOUT_S)

    def pulses(_):
        guest.run(f"pulse /dev/{chip} {PULSES}", timeout=ROUND_TIMEOUT_S)

    def temperature(turn):
        sensor = sensors[turn % len(sensors)]
        sensor.celsius = turn % 300 / 4
        assert bus.read(sensor) == str(turn % 300 * 250)

    jobs = text, pulses, temperature
    rounds = dict.fromkeys(jobs, 0)
    done = threading.Event()

    def repeat(job):
        while not done.is_set():
            job(rounds[job])
            rounds[job] += 1

    def blinks(number):
        return sum(change.number == number and change.colour == "green"
                   for change in display.indicator_history)

    typed = []
    choose = random.Random(link).choices
    with ThreadPoolExecutor() as pool:
        running = [pool.submit(repeat, job) for job in jobs]
        try:
            while not any(job.done() for job in running) and (
                    2 * len(typed) < KEY_EVENTS
                    or min(*rounds.values(), *map(blinks, range(3))) < AT_LEAST):
                assert len(typed) < 20 * KEY_EVENTS, f"a job is starved: {rounds}"
                keys = choose(list(SEVEN_KEYS), k=50)
                evtest.type(keys)
                typed += keys
        finally:
            done.set()
    for job in running:
        job.result()
    print(f"{2 * len(typed)} key events;", {job.__name__: rounds[job] for job in jobs})

    for number in 1, 2, 3:
        guest.write(f"{indicator(lcd, number)}/trigger", "none")
        show(lcd, number, "red")
    flush(lcd)
    display.wait_for(lambda: display.indicators == 3 * ["red"])

    expected = taps(SEVEN_KEYS[key] for key in typed)
    assert by_key(evtest.update()) == by_key(expected) and display.keypad.lost == 0
    assert link != "i2c" or evtest.keys == expected
    assert [(change.number, change.on) for change in display.gpo_history] == \
        rounds[pulses] * PULSES * [(7, True), (8, True), (7, False), (8, False)]
    assert sum(sensor.conversions for sensor in sensors) == rounds[temperature]
    assert messages(guest) == log
    display.check()
