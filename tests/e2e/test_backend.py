# SPDX-License-Identifier: GPL-2.0
"""The build with CONFIG_MATRIX_ORBITAL_CHARLCD, and the kernel's charlcd as the judge of our node.

In that build the first display goes to the charlcd core, and the second to the driver's own node.
"""

import os
import random
from errno import EBUSY

import pytest

from checks import L, refused
from qemu import charlcd
from qemu.guest import wait_until

# One worker takes them all, so that none waits for another's build.
pytestmark = pytest.mark.xdist_group("charlcd")

PROGRAMS = 50


@pytest.fixture
def rig(rig, request):
    """The guest, with that build loaded in place of the usual one."""
    rig.unload_driver()
    for name, image in charlcd.build(rig.kernel, request.config.getoption("make")).items():
        rig.guest.put(f"/tmp/{name}", image)
        rig.guest.run(f"insmod /tmp/{name}")
    yield rig
    violations = rig.tidy()
    rig.unload_driver()
    rig.guest.run("rmmod charlcd")
    assert violations == []


def attach_to_core(rig, model):
    lcd = rig.attach(model, wait=False)
    wait_until(lambda: rig.guest.exists("/dev/lcd"), "the core's node")
    return lcd


def attach_both(rig, model):
    judge = attach_to_core(rig, model)
    lcd = rig.attach(model)
    lcd.set("mode", "raw")
    return judge, lcd


def to_core(guest, program):
    with guest.open("/dev/lcd", os.O_WRONLY) as node:
        assert node.write(program) == len(program)


def look(display):
    settings = display.settings
    cursor = display.cursor if settings.underline or settings.block else None
    return display.cells(), settings.underline, settings.block, cursor, display.backlight


def random_program(seed, columns, rows):
    """Anything in charlcd's language but the flash, which ends by the clock."""
    rng = random.Random(seed)
    printable = [chr(code) for code in range(256) if chr(code) not in "\b\f\n\r\x1b"]

    def position():
        x, y = f"x{rng.randrange(columns + 3)}", f"y{rng.randrange(rows + 1)}"
        return L + rng.choice([x + y, y + x, x, y, x + y + "x1", "x", x + "y", y + "z"]) + ";"

    weights = {
        lambda: "".join(rng.choices("abcdefgh \\~", k=rng.randrange(columns + 4))): 20,
        lambda: "".join(rng.choices(printable, k=4)): 8,
        lambda: chr(rng.randrange(8)): 6,
        lambda: rng.choice("\b\b\n\r\t"): 20,
        position: 14,
        lambda: L + rng.choice("llrrk"): 14,
        lambda: L + rng.choice("CcBb+-FfNnD"): 8,
        lambda: f"{L}G{rng.randrange(9)}{rng.randbytes(rng.choice([8, 8, 3])).hex()};": 4,
        lambda: rng.choice(["\x1b[H", f"{L}L", f"{L}R", f"{L}x1\n", "\x1b[\n"]): 4,
        lambda: rng.choice(["\f", "\x1b[2J", f"{L}I{L}+", f"{L}dhidden{L}D"]): 1,
    }
    steps = rng.choices(list(weights), list(weights.values()), k=rng.randrange(5, 40))
    return "".join(step() for step in steps).encode("latin-1")


@pytest.mark.parametrize("model", ["lk204-7t-1u", "lk162-12"])
def test_random_programs_give_the_same_screen(rig, model):
    judge, lcd = attach_both(rig, model)
    blank_glyphs = "".join(f"{L}G{slot}{'00' * 8};" for slot in range(8))
    programs = [f"{L}+{blank_glyphs}".encode(), f"off{L}d".encode(), f"{L}D".encode()]
    programs += [random_program(f"{model} {seed}", lcd.display.columns, lcd.display.rows)
                 for seed in range(PROGRAMS)]
    screens = set()
    for program in programs:
        to_core(rig.guest, program)
        lcd.write(program)
        try:
            # The core has no fsync().
            wait_until(lambda: look(judge.display) == look(lcd.display))
        except TimeoutError:
            assert look(lcd.display) == look(judge.display), program
        screens.add(tuple(lcd.display.codes()))
    assert len(screens) > PROGRAMS * 3 // 4


def test_the_documented_differences(rig):
    judge, lcd = attach_both(rig, "lk204-7t-1u")
    for program, theirs, ours in [
            (f"a{L}Qlost\nb", ["a", "b"], ["alost", "b"]),
            (f"c{L}x1\x1b[HX\n", ["c"], ["X"]),
            ("d\x1b[2;3He\n", ["d"], ["d", "  e"]),
            (f"{L}H5;f\ng", ["", "g"], ["f", "g"])]:
        to_core(rig.guest, "\f" + program)
        judge.display.wait_for_text(*theirs)
        lcd.write("\f" + program)
        lcd.expect(*ours)


def test_the_first_display_belongs_to_the_core(rig, guest):
    lcd = attach_to_core(rig, "lk402-25")
    display = lcd.display
    display.wait_for_text("Linux-" + guest.read("/proc/sys/kernel/osrelease"))
    with guest.open("/dev/lcd", os.O_WRONLY) as node:
        assert refused(guest.open, "/dev/lcd", os.O_WRONLY) == EBUSY
        node.write(f"{L}+hello")
    display.wait_for_text("hello")

    guest.write(f"{lcd.link.sysfs}/lcd/contrast", 70)
    display.wait_for(lambda: display.settings.contrast == 70 and display.backlight == 255)
    assert lcd.event_node()

    lcd.unbind()
    assert display.text() == lcd.padded("LCD driver unloaded.") and not guest.exists("/dev/lcd")
