# SPDX-License-Identifier: GPL-2.0
"""A probe that fails says why, and leaves nothing behind."""

import re

import pytest

from devices import TTYS, list_devices
from qemu.guest import wait_until

DEBUG = "/sys/kernel/debug"
MODULE = "/sys/module/matrix_orbital"
# How deep the stack is between a large kmalloc() and the check that makes it fail
LARGE_KMALLOC_FRAMES = 8

# What the log calls each part that a display can do without, and where its devices are
OPTIONAL = {"outputs": ("/sys/bus/gpio/devices", "gpiochip"),
            "indicators": ("/sys/class/leds", "lcd:multicolor"),
            "keypad light": ("/sys/class/leds", "lcd::kbd"),
            "backlight": ("/sys/class/backlight", "lcd"), "keypad": ("/sys/class/input", "input"),
            "1-Wire bus": ("/sys/bus/w1/devices", "w1_bus_master"),
            "customer data": ("/sys/bus/nvmem/devices", "lcd"), "port": (TTYS, "ttyMO")}

BAD_PROPERTIES = [
    ("serdev", "current-speed", 0),
    ("serdev", "current-speed", 250000),
    ("serdev", "display-width-chars", 41),
    ("serdev", "display-height-chars", 0),
    ("serdev", "linux,keymap", [0x09000001]),
    ("serdev", "linux,keymap", [0x0300001E]),
    ("serdev", "linux,keymap", [0x00000300]),
    ("serdev", "debounce-delay-ms", 1672),
    ("serdev", "matrix-orbital,header-mode", "relays"),
    ("serdev", "matrix-orbital,led-map", "red green"),
    ("i2c", "linux,keymap", [0x0000FFFF]),
    ("i2c", "linux,keymap", "up"),
    ("i2c", "display-width-chars", "wide"),
    ("i2c", "display-height-chars", [2, 2]),
    ("i2c", "debounce-delay-ms", 1672),
    ("i2c", "poll-interval", 0),
    ("i2c", "poll-interval", 10001),
    ("i2c", "matrix-orbital,charset", "klingon"),
    ("i2c", "matrix-orbital,header-mode", 1),
    ("i2c", "matrix-orbital,led-map", "red red green dark"),
    ("i2c", "matrix-orbital,first-gpo", 0),
]


def devices(guest):
    return {**list_devices(guest), DEBUG: guest.listdir(f"{DEBUG}/matrix-orbital")}


def missing_parts(guest, before):
    return {part for part, (place, prefix) in OPTIONAL.items()
            if not any(name.startswith(prefix) and name not in before[place]
                       for name in guest.listdir(place))}


def assert_untouched(lcd):
    lcd.drain()
    display = lcd.display
    assert display.cell_history == display.gpo_history == display.indicator_history == []
    assert (display.backlight, display.settings.keypad_brightness) == (255, 255)
    assert (display.settings.key_mode, display.settings.auto_transmit) == ("typematic", True)
    assert display.settings.serial_replies and display.eeprom_writes == 0


@pytest.mark.paths("current-speed", "keymap", "charset", "led-map")
@pytest.mark.parametrize("link, name, value", BAD_PROPERTIES)
def test_a_bad_property_fails_the_probe_and_is_named(rig, guest, link, name, value):
    rig.load_driver()
    before = devices(guest)
    lcd = rig.attach(link=link, properties={name: value}, wait=False)
    rig.wait_for_log(name)
    rig.wait_for_log("failed with error -22")
    # The kernel logs the failure before it takes the device from the driver.
    wait_until(lambda: not guest.exists(f"{lcd.link.sysfs}/driver"), "the device to be unbound")
    assert not lcd.registered()
    assert devices(guest) == before
    assert_untouched(lcd)


@pytest.fixture
def failslab(request, rig, guest):
    """Allocations can fail if the driver makes them, or a function at most so many calls below."""
    def configure(injector, **values):
        for name, value in values.items():
            guest.write(f"{DEBUG}/{injector}/{name.replace('_', '-')}", value)

    rig.load_driver()
    start, size = (int(guest.read(f"{MODULE}/{name}"), 0)
                   for name in ("sections/.text", "coresize"))
    ours = dict(ignore_gfp_wait="N", verbose=0, require_start=hex(start),
                require_end=hex(start + size))
    configure("failslab", stacktrace_depth=request.config.getoption("fail_depth"), **ours)
    # What is larger than two pages, as a display is under lockdep, comes from the page allocator.
    configure("fail_page_alloc", stacktrace_depth=LARGE_KMALLOC_FRAMES, min_order=2, **ours)
    # Copies from user space count towards fail-nth too, unless they are ruled out.
    configure("fail_usercopy", require_start="0x1", require_end="0x2")
    yield lambda **values: configure("failslab", **values)
    configure("failslab", probability=0, ignore_gfp_wait="Y")
    configure("fail_page_alloc", ignore_gfp_wait="Y")


def fail_each_allocation(rig, lcd, bus, most, before):
    """Probe once for each allocation. Returns how many probes failed, and the parts lost."""
    guest = rig.guest
    refusals, lost = 0, set()
    for nth in range(1, most + 1):
        lcd.unbind()
        assert devices(guest) == before, f"after allocation {nth - 1} failed"
        assert_untouched(lcd)
        logged = len(rig.driver_log())
        left = guest.run(f"echo {nth} > /proc/$$/fail-nth;"
                         f"echo {lcd.link.name} > {bus}/drivers_probe;"
                         "read left < /proc/$$/fail-nth; echo $left").text
        if int(left):
            break
        # It can do without some things, such as debugfs, but then it must work.
        if guest.exists(f"{lcd.link.sysfs}/driver"):
            assert lcd.registered(), f"after allocation {nth} failed"
            named = set(re.findall("cannot register the (.*):",
                                   "\n".join(rig.driver_log()[logged:])))
            # The customer data also goes missing if a busy host makes the driver miss an answer.
            missing = missing_parts(guest, before) - ({"customer data"} - named)
            assert missing == named and len(missing) <= 1, f"after allocation {nth} failed"
            lost |= missing
        else:
            refusals += 1
    print(f"{refusals} of {nth} probes failed")
    return refusals, lost


@pytest.mark.paths()
@pytest.mark.kernel("debug")
@pytest.mark.parametrize("link, most", [("serdev", 10000), ("i2c", 6)])
def test_each_allocation_of_the_probe_can_fail(rig, guest, failslab, link, most):
    """After its first steps, the probe on I2C is the same code, and much slower."""
    before = devices(guest)
    # With a name, the probe registers the devices even if a busy host makes it miss an answer.
    lcd = rig.attach(link=link, named=True)
    bus = "/sys/bus/serial" if link == "serdev" else "/sys/bus/i2c"
    wanted = set(OPTIONAL) if link == "serdev" else set()
    refusals, lost = 0, set()
    # The kernel's own allocations vary from probe to probe, so a round can step over one of ours.
    for _ in range(6):
        refused_now, lost_now = fail_each_allocation(rig, lcd, bus, most, before)
        refusals, lost = max(refusals, refused_now), lost | lost_now
        if refusals >= 2 and lost >= wanted:
            break
    assert refusals >= 2
    assert link == "i2c" or lost == set(OPTIONAL)
    if not lcd.registered():
        lcd.bind()
    lcd.write("at last")
    lcd.expect("at last")
    lcd.unbind()
    assert rig.leaks() == ""


@pytest.mark.kernel("debug")
def test_a_tty_is_refused_or_goes_on_when_an_allocation_fails(rig, guest, failslab):
    before = devices(guest)
    lcd = rig.wire(link="tty")
    assert lcd.link.tty
    outcomes = set()
    # Its devices are registered by a worker, so the count is of bytes, in any task.
    for space in (0, 1000, *range(4000, 20000, 2000)):
        failslab(space=space, times=1, probability=100)
        lcd.bind(wait=False)
        job = lcd.link.ldattach
        wait_until(lambda: not job.running() or guest.exists("/dev/lcd"), "a refusal or the node")
        failslab(probability=0)
        if not job.running():
            assert b"Cannot allocate memory" in job.wait().stderr
            outcomes.add("refused")
        elif any("cannot register" in line for line in rig.driver_log()):
            outcomes.add("went on")
        lcd.unbind()
        assert devices(guest) == before
        assert_untouched(lcd)
    assert outcomes == {"refused", "went on"}
    assert rig.leaks() == ""
