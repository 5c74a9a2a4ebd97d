# SPDX-License-Identifier: GPL-2.0
"""No caller holds the display up, and no writer has the driver compute for nothing."""

import shlex
import signal

import pytest

from checks import BOX, L, glyph
from devices import SEVEN_KEYS, W1_DEVICES, Evtest, bind_with, taps
from emulator import DS18B20
from qemu.guest import wait_until
from qemu.trace import traced

POLL_KEY, SAVE_GLYPH = 0x26, 0xC1
BLOCKS = "\f" + "\n".join(["█" * 20] * 4)
BYTE_S = 10 / 19200


def uptime(guest):
    return float(guest.read("/proc/uptime").split()[0])


def frames(lcd):
    debugfs = "/sys/kernel/debug/matrix-orbital"
    [device] = lcd.guest.listdir(debugfs)
    return int(lcd.guest.read(f"{debugfs}/{device}/frames"))


def spin(lcd, count, *texts):
    lcd.guest.run(shlex.join([lcd.guest.program("tests/e2e/spin.c"), lcd.node, str(count),
                              *texts]))


@pytest.fixture
def quiet(attach):
    """A display full of blocks, for which the driver has nothing to do."""
    lcd = attach(properties={"matrix-orbital,no-onewire": 1})
    lcd.set("refresh_interval_ms", 0)
    lcd.write(BLOCKS + glyph(0, BOX) + f"{L}+")
    return lcd


@pytest.fixture
def one_group(guest):
    """Each job has a session, and nice values count only within one unless this is off."""
    switch = "/proc/sys/kernel/sched_autogroup_enabled"
    guest.write(switch, 0)
    yield
    guest.write(switch, 1)


@pytest.mark.kernel("6.12")
def test_a_starved_reader_of_a_thermometer_costs_no_key(rig, guest, one_group):
    """That guest has one processor. A reader that drove the link would starve while holding it."""
    lcd, sensor = rig.wire(link="i2c"), DS18B20(1, 20.0, conversion_time=0.0)
    bus = bind_with(rig, lcd, [sensor])
    bus.set("search", 0)
    bus.write(sensor, "conv_time", 2)
    evtest = Evtest(lcd)
    reader = guest.start(f"exec {guest.program('tests/e2e/reread.c')} "
                         f"{W1_DEVICES}/{sensor.name}/temperature")
    wait_until(reader.output, "the first reading")
    guest.run(f"renice -n 19 -p {reader.pid}")
    rivals = [guest.start("while :; do :; done") for _ in range(4)]

    with traced(guest, "matrix_orbital:mo_command") as commands:
        conversions = sensor.conversions
        assert evtest.type(["up"] * 12) == taps([SEVEN_KEYS["B"]] * 12)
        for rival in rivals:
            rival.stop()
        lcd.display.wait_for(lambda: sensor.conversions > conversions + 1)
    senders = [command.pid for command in commands if ": fe c8 " in command.text]
    assert senders and str(reader.pid) not in senders


def test_requests_keep_their_order_and_keys_are_polled_between_them(attach, guest):
    lcd = attach("lk162b-7t", "i2c", allow={"save"})
    display = lcd.display
    Evtest(lcd)
    display.clear_history()

    def submit(attribute, value):
        job = guest.start(f"echo {value} > {lcd.sysfs}/saved/{attribute}")
        wait_until(lambda: not job.running() or guest.read(f"/proc/{job.pid}/wchan")
                   == "mo_request", "the caller to wait")
        return job

    # The others line up behind a long save. One of them is killed, and one stopped.
    submit("startup_screen", "long")
    jobs = [submit("glyph", f"1 {slot} {bytes(BOX).hex()}") for slot in range(6)]
    jobs[1].kill(signal.SIGKILL)
    jobs[2].kill(signal.SIGSTOP)
    assert jobs[-1].wait().status == 0
    assert display.commands(SAVE_GLYPH) == [bytes([1, slot, *BOX]) for slot in range(6)]
    with display.lock:
        order = "".join({POLL_KEY: "k", SAVE_GLYPH: "S"}.get(entry.opcode, "")
                        for entry in display.log)
    assert "SS" not in order


def test_a_write_that_changes_nothing_wakes_nobody(quiet, guest):
    def work_queued(count, *texts):
        with traced(guest, "workqueue:workqueue_queue_work") as queued:
            spin(quiet, count, *texts)
        return [event.text for event in queued if "function=mo_" in event.text]

    before = frames(quiet)
    assert work_queued(240, "\033[H", "█", BLOCKS, glyph(0, BOX), f"{L}+", "\033[3;4H") == []
    assert frames(quiet) == before
    assert work_queued(1, "x")
    quiet.display.wait_for(lambda: quiet.display.cells()[2][3] == "x")


@pytest.mark.parametrize("start, least_bytes", [("", 3), (f"{L}d", 8)], ids=["shown", "hidden"])
def test_frames_are_built_no_faster_than_the_line_takes_them(quiet, guest, start, least_bytes):
    quiet.write(start)
    began, before = uptime(guest), frames(quiet)
    spin(quiet, 5000, *(f"\033[H{letter}" for letter in "abcdefg"))
    built, seconds = frames(quiet) - before, uptime(guest) - began
    # A few go ahead of the line, and the uptime is in hundredths.
    assert 0 < built <= (seconds + 0.01) / (least_bytes * BYTE_S) + 8
    quiet.write(f"{L}D")
    assert quiet.display.cells()[0][:2] == ["b", (0x1F,) * 8]
