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
OLD = {"version": 0x41, "arrival_by_text_only": True}
CASES = [(name, way, {}) for name, way in zip(NAMES, itertools.cycle(WAYS))] + [
    ("lk162b-7t", "usb-wired", {"gpo_layout": "leds-first"}), ("lk204-7t-1u", "tty-wired", {}),
    ("lk204-7t-1u", "i2c-ttymo", {"stored_scroll": False}),
    ("lk162-12", "usb-wired", OLD), ("vk162-12", "serdev-ttymo", OLD),
    ("lk202-25", "usb-ttymo", OLD), ("vk204-25", "usb-wired", OLD | {"stored_scroll": True}),
    ("lcd2041", "usb-wired", OLD), ("vfd2021", "serdev-ttymo", OLD | {"stored_scroll": True}),
    ("lcd1641", "usb-ttymo", {}), ("lk202-24-usb", "usb-wired", {}),
    ("lk204-24-usb", "usb-ttymo", {"stored_scroll": True}), ("vk204-24-usb", "usb-wired", {}),
    ("ok202-25", "serdev-ttymo", {}), ("ok162-12", "usb-wired", {"stored_scroll": False}),
    ("lk404-25", "usb-wired", {}), ("lk162-4t", "i2c-ttymo", {})]


def name_of(value):
    return "-".join(f"{key}={each}" for key, each in value.items()) or "usual" \
        if isinstance(value, dict) else None


def looks(display):
    """A bar that the driver makes of glyphs may have the ROM's block for a glyph that is lit."""
    block = (31,) * 7 + (0 if "vfd" in display.features else 31,)
    return [[block if cell == "█" else cell for cell in row] for row in display.cells()]


def outcome(display):
    settings = display.settings
    return {**display.appearance()._asdict(), "cells": looks(display),
            "debounce": settings.debounce, "key beep": settings.key_beep,
            "beeps": [beep[1:] for beep in display.beeps],
            "edges": [step[1:] for step in display.gpo_history]}


@pytest.mark.paths("lk162b-7t-serdev", "vk162-12", "lk204-7t-1u-tty", "lk202-24-usb")
@pytest.mark.parametrize("name, way, options", CASES, ids=name_of)
def test_the_port_is_a_bare_display(request, attach, name, way, options):
    options = {"digit_width": 3, "serial_number": 0x4142, **options}
    # That these have a 1-Wire bus is only inferred.
    lacks = "onewire" * ("204-24" in name)
    bare = emulate(name, lacks, clock=FakeClock(), **options)
    driven = emulate(name, lacks, **options)
    for display in bare, driven:
        display.eeprom.customer_data = bytes(range(0xF0, 0x100))
    # The driver turns Remember off, which some old units lack and an OLED stores.
    lcd = attach(driven, link_of(way), allow={"unsupported"} if "version" in options else
                 {"save"} if name.startswith("ok") else ())
    if name == "lk162b-7t":
        lcd.set(*LAYOUTS[driven.options.gpo_layout])
    if "stored_scroll" in options:
        lcd.set("port_auto_scroll", int(options["stored_scroll"]))
    # A 162-12's header is left to its outputs.
    keys = driven.model.keys if name.endswith(("25", "7t", "1u", "usb")) else ""
    programs = Programs(bare, f"{name} {way}", name in MODELS and "version" not in options,
                        bool(keys), name in NAMES)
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
