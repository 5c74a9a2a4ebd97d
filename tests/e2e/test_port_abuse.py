# SPDX-License-Identifier: GPL-2.0
"""Where the port meets the tty core: kills, epoll, and calls that a line discipline cannot see."""

import os
import re
import select
import struct
import termios

import pytest

from checks import freeze_and_thaw, refresh
from devices import SEVEN_KEYS, taps
from port import (NONBLOCKING, READ_TYPE, TERMIOS, WAYS, Program, counter, key_event, link_of,
                  path_of, tap)
from qemu.guest import File, wait_until
from scene import GARBLED, hang_up, key_changes, keys_down, listen, stop_repeats, sync

TOGGLES = b"\xfeW\x07\xfeV\x07" * 666
TIOCM_LOOP, TIOCSBRK, TIOCGEXCL = 0x8000, 0x5427, 0x80045440
TIOCSPTLCK, TIOCGPTN = 0x40045431, 0x80045430
EPOLL_CTL_ADD, EPOLL_CTL_MOD = 1, 3
LINE_CONTROL, BREAK = 3, 0x40    # a 16550's register, and its bit


def word(value):
    return struct.pack("i", value)


def ask(file, request):
    return int.from_bytes(file.ioctl(request, bytes(4)), "little")


def start_toggling(lcd, way):
    """One blocking write of commands that each wait for the display, and then a close."""
    lcd.guest.put("/tmp/toggles", TOGGLES)
    return lcd.guest.start(f"exec dd if=/tmp/toggles of={path_of(lcd, way)} bs=64k")


def slow(attach, way):
    """At this speed, the toggles take half a minute."""
    properties = {"current-speed": 1200} if link_of(way) == "serdev" else {}
    return attach(link=link_of(way), baud=1200, properties=properties)


def wait_until_blocked(guest, job, program):
    wait_until(lambda: re.match(rf"\d+ \({program}\) S", guest.read(f"/proc/{job.pid}/stat"))
               and "wait_woken" in guest.read(f"/proc/{job.pid}/wchan"), f"{program} to block")


@pytest.mark.paths()
@pytest.mark.parametrize("way", WAYS[:2])
def test_a_kill_ends_a_programs_commands(attach, way):
    lcd = slow(attach, way)
    job = start_toggling(lcd, way)
    lcd.display.wait_for(lambda: len(lcd.display.gpo_history) > 4)
    job.stop()
    sync(lcd)
    switched = len(lcd.display.gpo_history)
    Program(lcd, way).send("fe 58", b"next")
    lcd.expect("next")
    assert len(lcd.display.gpo_history) <= switched + 1 < len(TOGGLES) // 6


@pytest.mark.parametrize("command", [TOGGLES, b"\xfe\x8c\x01" * 1333], ids=["outputs", "beeps"])
def test_commands_for_a_display_that_is_off_hold_nobody_up(attach, guest, command):
    lcd = attach("lk162b-7t", "i2c")
    lcd.display.power_off()
    guest.put("/tmp/commands", command.replace(b"\x07", b"\x01"))
    guest.run(f"dd if=/tmp/commands of={lcd.ttymo} bs=64k")
    # Each try would have failed.
    assert counter(lcd, "errors") < 100
    freeze_and_thaw(guest)


def test_a_detach_waits_for_the_last_commands_of_a_program_that_did_not(attach):
    lcd = attach(link="usb")
    with Program(lcd, "wired", NONBLOCKING).file as tty:
        tty.write(TOGGLES[:24])
        tty.ioctl(termios.TIOCSETD, word(0))
    lcd.drain()
    assert len(lcd.display.gpo_history) == 8


def test_neither_a_write_that_must_not_block_nor_a_suspend_waits_for_commands(attach, guest):
    lcd = slow(attach, "usb-wired")
    first, second = (Program(lcd, "wired", NONBLOCKING) for _ in range(2))
    assert first.file.write(TOGGLES) == len(TOGGLES)
    assert second.file.write(b"x") == 1
    freeze_and_thaw(guest)
    assert ask(second.file, termios.TIOCOUTQ) > 1
    for program in first, second:
        program.file.close()


def test_the_discipline_can_be_changed_under_a_long_write_and_a_read(attach, guest):
    lcd = slow(attach, "usb-wired")
    display, tty = lcd.display, Program(lcd, "wired")
    reader = guest.start(f"exec cat {tty.path}")
    wait_until_blocked(guest, reader, "cat")
    writer = start_toggling(lcd, "wired")
    display.wait_for(lambda: len(display.gpo_history) > 4)
    tty.file.ioctl(termios.TIOCSETD, word(0))

    # Both go on with the bare display.
    switched = len(display.gpo_history)
    display.wait_for(lambda: len(display.gpo_history) > switched + 20)
    display.tap("B")
    wait_until(lambda: b"B" in reader.output() or not reader.running(), "the key")
    assert reader.running() and b"rror" not in writer.stop().stderr
    lcd.allow |= GARBLED | {"overflow"}


class Epoll:
    def __init__(self, program, events):
        self.call, self.file = program.lcd.guest.channel.call, program.file
        self.set = File(program.lcd.guest, self.call("epoll_create1", os.O_CLOEXEC)[0])
        self.control(EPOLL_CTL_ADD, events)

    def control(self, operation, events):
        self.call("epoll_ctl", self.set.fd, operation, self.file.fd, struct.pack("<IQ", events, 0))

    def ready(self):
        """This looks only at files that have woken the set."""
        return bool(self.set.poll(select.POLLIN))


@pytest.mark.paths()
@pytest.mark.parametrize("way", WAYS[:2])
def test_an_epoll_set_that_began_with_writing_is_woken_by_a_key(attach, way):
    lcd = attach(link=link_of(way))
    epoll = Epoll(Program(lcd, way), select.EPOLLOUT)
    epoll.control(EPOLL_CTL_MOD, select.EPOLLIN)
    assert not epoll.ready()
    tap(lcd, "B")
    wait_until(epoll.ready, "the wake-up")


@pytest.mark.paths()
@pytest.mark.parametrize("way", WAYS[:2])
def test_a_file_that_cannot_be_read_takes_no_keys(attach, way):
    lcd = attach(link=link_of(way))
    events, program = listen(lcd), Program(lcd, way, os.O_WRONLY)
    Epoll(program, select.EPOLLIN).ready()
    program.unread()
    tap(lcd, "B")
    assert key_changes(events) == taps([SEVEN_KEYS["B"]])


@pytest.mark.parametrize("refresh_ms", [0, 500])
def test_a_loop_types_no_keys_and_heals(attach, refresh_ms):
    lcd = attach(link="tty")
    lcd.set("refresh_interval_ms", refresh_ms)
    sync(lcd)
    lcd.allow |= GARBLED
    events, program = listen(lcd), Program(lcd, "wired")
    program.file.ioctl(termios.TIOCMBIS, word(TIOCM_LOOP))
    program.write("fe 58", b"EeBbEe")
    program.file.close()
    lcd.expect("EeBbEe")
    assert not ask(Program(lcd, "wired").file, termios.TIOCMGET) & TIOCM_LOOP
    assert not key_changes(events) and lcd.get("responding") == "1"


def test_a_break_ends_when_the_display_is_missed(attach, guest):
    lcd = attach(link="tty")
    register = int(guest.read(f"{lcd.link.sysfs}/port"), 16) + LINE_CONTROL

    def breaking():
        return int(lcd.link.machine.qmp("human-monitor-command", **{
            "command-line": f"i /b {register}"}).split()[-1], 16) & BREAK

    lcd.set("refresh_interval_ms", 0)
    sync(lcd)
    with Program(lcd, "wired").file as tty:
        tty.ioctl(TIOCSBRK)
    assert breaking()
    # QEMU's UART goes on sending, which a real one does not.
    lcd.display.faults.absent = True
    lcd.allow |= GARBLED
    lcd.set("refresh_interval_ms", 100)
    wait_until(lambda: not breaking(), "the break to end")


def test_a_lock_that_was_a_programs_last_call_ends_with_the_next_refresh(attach):
    lcd = attach(link="usb")
    with Program(lcd, "wired").file as tty:
        tty.ioctl(termios.TIOCEXCL)
    refresh(lcd)
    assert not ask(Program(lcd, "wired").file, TIOCGEXCL)


@pytest.mark.paths()
@pytest.mark.parametrize("link", ["tty", "usb"])
def test_a_file_that_was_hung_up_does_not_keep_the_discipline(attach, guest, link):
    lcd = attach(link=link)
    Program(lcd, "wired", NONBLOCKING)
    hang_up(lcd)
    lcd.link.unbind()
    for text in "once", "twice":
        lcd.bind()
        lcd.write(f"\f{text}")
        lcd.expect(text)
        lcd.unbind()
        wait_until(lambda: not guest.exists(lcd.node), "the node to go")


def test_a_ptys_master_can_flush_it_and_detaches_by_closing(rig, guest):
    rig.load_driver(model="generic")
    master = guest.open("/dev/ptmx")
    master.ioctl(TIOCSPTLCK, word(0))
    slave = guest.open(f"/dev/pts/{ask(master, TIOCGPTN)}")
    slave.ioctl(termios.TIOCSETD, word(29))
    wait_until(lambda: guest.exists("/dev/lcd"), "the node")
    master.ioctl(termios.TCSETSF, master.ioctl(termios.TCGETS, bytes(TERMIOS.size)))
    assert guest.exists("/dev/lcd")
    master.close()
    assert not guest.exists("/dev/lcd")


@pytest.mark.paths("usb")
@pytest.mark.parametrize("link", ["tty", "usb"])
def test_a_tty_that_a_program_has_stopped_both_ways_is_started(rig, guest, link):
    lcd = rig.wire(link=link)
    rig.load_driver()
    guest.run(f"stty -F {lcd.link.tty} 19200 raw -echo")
    tty = guest.open(lcd.link.tty, NONBLOCKING)
    lcd.display.inject(bytes(4200))
    wait_until(lambda: ask(tty, termios.FIONREAD) > 4096 - 128, "the tty to be throttled")
    tty.ioctl(termios.TCXONC, termios.TCOOFF)
    tty.ioctl(termios.TIOCSETD, word(29))
    lcd.wait_for_node()
    lcd.write("\fstarted")
    lcd.expect("started")
    assert not rig.driver_log()


def test_a_flush_of_input_leaves_no_key_down_and_has_questions_repeated(rig, guest):
    lcd = rig.attach(link="usb")
    display, events, tty = lcd.display, listen(lcd), Program(lcd, "wired").file
    stop_repeats(events)
    lcd.set("refresh_interval_ms", 0)
    sync(lcd)

    # No test can aim a flush at a byte, so the emulator loses what the flush could have.
    key_event(lcd, "B", down=True)
    display.faults.tx_only = True
    display.release("B")
    tty.ioctl(termios.TCFLSH, termios.TCIFLUSH)
    assert not keys_down(events)

    def flushes_until_it_is_given_up():
        tty.ioctl(termios.TCFLSH, termios.TCIFLUSH)
        return lcd.get("responding") == "0"

    def asks_three_times_first():
        """A slow host may let a whole question pass without a flush."""
        display.faults.tx_only = False
        lcd.wait_for_attribute("responding", "1")
        display.clear_history()
        display.faults.tx_only = True
        wait_until(flushes_until_it_is_given_up, "the verdict")
        return READ_TYPE * 3 in display.received

    lcd.allow |= {"poll"}
    lcd.set("refresh_interval_ms", 100)
    wait_until(asks_three_times_first, "a question to be repeated")


@pytest.mark.paths("tty-1")
@pytest.mark.parametrize("link, seed", [("tty", 1), ("usb", 2), ("tty", 3)])
def test_random_calls_and_kills_on_both_names(attach, guest, link, seed):
    lcd = attach(link=link, allow=GARBLED)
    lcd.set("refresh_interval_ms", 300)
    events = listen(lcd)
    guest.run(f"{guest.program('tests/e2e/meddle.c')} {seed} 150 {lcd.ttymo} {lcd.link.tty}")
    assert lcd.display.gpo_history and not key_changes(events)

    guest.run(f"stty -F {lcd.ttymo} raw -echo")
    for way in "ttymo", "wired":
        program = Program(lcd, way)
        program.set_read_mode(1, 0)
        # The blanks end a command that a killed program has left unfinished.
        program.send(b" " * 4, "fe 41 fe 58", way.encode())
        lcd.expect(way)
        assert set(program.take_all()) <= {0}
    assert not key_changes(events)
