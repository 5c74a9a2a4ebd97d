# SPDX-License-Identifier: GPL-2.0
"""The same random programs go to a bare display and through the port, and must do the same."""

import itertools

import pytest

from emulator import MODELS, FakeClock
from family import NAMES, emulate
from port import WAYS, Program, Reader, link_of, tap
from qemu.guest import wait_until
from random_programs import Programs
from scene import sync

PROGRAMS = 40
# An LK162B-7T's output numbers are not known, so each layout comes with what its owner would set.
LAYOUTS = {"header-first": ("separate_gpos", 1), "leds-first": ("first_gpo", 7)}
CASES = [(name, way, "header-first") for name, way in zip(NAMES, itertools.cycle(WAYS))] + [
    ("lk162b-7t", "usb-wired", "leds-first"), ("lk204-7t-1u", "tty-wired", "header-first"),
    ("lk204-7t-1u", "i2c-ttymo", "header-first")]


def outcome(display):
    settings = display.settings
    return {**display.appearance()._asdict(), "debounce": settings.debounce,
            "key beep": settings.key_beep, "beeps": [beep[1:] for beep in display.beeps],
            "edges": [step[1:] for step in display.gpo_history]}


@pytest.mark.paths("lk162b-7t-serdev", "vk162-12", "lk204-7t-1u-tty")
@pytest.mark.parametrize("name, way, layout", CASES)
def test_the_port_is_a_bare_display(request, attach, name, way, layout):
    options = {"digit_width": 3, "gpo_layout": layout}
    bare, driven = emulate(name, clock=FakeClock(), **options), emulate(name, **options)
    for display in bare, driven:
        display.eeprom.customer_data = bytes(range(0xF0, 0x100))
    lcd = attach(driven, link_of(way))
    if name == "lk162b-7t":
        lcd.set(*LAYOUTS[layout])
    # A 162-12's header is left to its outputs.
    keys = driven.model.keys if name.endswith(("25", "7t", "1u")) else ""
    programs = Programs(bare, f"{name} {way}", name in MODELS, bool(keys))
    program = Program(lcd, way)
    reader = Reader(program)

    def compare(what):
        bare.clock.advance(0.05)
        answers = bytes(each.byte for each in bare.sent)
        bare.sent.clear()
        assert reader.take(len(answers)) == answers, what
        sync(lcd)
        wait_until(lambda: outcome(driven) == outcome(bare), lambda: str({
            key: (value, outcome(bare)[key]) for key, value in outcome(driven).items()
            if value != outcome(bare)[key]}) + f" after {what}")

    def run(data):
        for byte in data:
            bare.receive(bytes([byte]))
            bare.clock.advance(0.05)
        for piece in programs.cut(data):
            program.write(piece)
        compare(data.hex(" "))

    run(b"over the start-up screen"[:bare.columns - 2])
    run(b"\xfe\x58")
    for _ in range(PROGRAMS // 4 if request.config.getoption("quick") else PROGRAMS):
        run(programs.program())
        for key in programs.chance.choices(keys, k=programs.chance.randint(0, 3)) if keys else ():
            bare.tap(key)
            tap(lcd, key)
            compare(f"a tap of {key}")
