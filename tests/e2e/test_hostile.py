# SPDX-License-Identifier: GPL-2.0
"""Writers that die or lie, users without the right, and input of absurd size."""

import errno
import re
import shlex
import signal

import pytest

from qemu.guest import wait_until
from qemu.lcd import SAVE
from scene import stop_polling

MEGABYTE = 1000000
HUGE = "9" * 40


def flood(lcd, head, pattern, megabytes, *tail):
    program = lcd.guest.program("tests/e2e/flood.c")
    return lcd.guest.start(
        "exec " + shlex.join([program, lcd.node, head, pattern, str(megabytes), *tail]))


def free_memory(guest):
    return int(re.search(r"MemAvailable: +(\d+)", guest.read("/proc/meminfo"))[1]) * 1024


def test_a_killed_or_signalled_writer_leaves_no_half_command(rig, guest, link):
    slow = {"serdev": {"baud": 4800, "properties": {"current-speed": 4800}}, "usb": {"baud": 4800}}
    lcd = rig.attach("lk162b-7t", link, allow={SAVE}, **slow.get(link, {}))
    display = lcd.display
    stop_polling(lcd)
    lcd.set("refresh_interval_ms", 0)
    glyphs = r"printf '\033[LG0%02x1f1f1f1f1f1f1f;\f\000%d' $((n % 32)) $n"
    loops = {0x4E: f"{glyphs} | dd of={lcd.node} conv=fsync",
             0x57: f"gpioset -t 0 -c {lcd.gpiochip()} 0=1",
             0xC1: f"echo 1 $((n % 8)) $(printf %02x%02x $((n % 32)) $1)000000000000 "
                   f"> {lcd.sysfs}/saved/glyph"}
    for opcode, body in loops.items():
        for number in (signal.SIGKILL, signal.SIGUSR1):
            # A handler makes the signal interrupt the shell's own calls without ending it.
            job = guest.start(f"set -- {int(number)}; trap 'exit 3' USR1; n=0; "
                              f"while :; do n=$((n + 1)); {body}; done")
            display.clear_history()
            display.wait_for(lambda: display.parser.partial[1:2] == bytes([opcode])
                             or display.commands(opcode))
            assert job.stop(number).status in (-signal.SIGKILL, 3)
            lcd.write("\fwhole")
            lcd.expect("whole")
            assert not display.parser.partial and display.commands(opcode)
            display.check()


def test_a_bad_pointer(lcd, guest):
    lcd.write("kept")
    node = lcd.open()
    for call in ("write", "read"):
        with pytest.raises(OSError) as failure:
            guest.channel.call(call, node.fd, 1, 10)
        assert failure.value.errno == errno.EFAULT
    # An atomic write is all or nothing.
    assert b"Bad address" in flood(lcd, "\flost", "x", 0).wait().stderr
    node.fsync()
    lcd.expect("kept")

    # A longer one counts what it took, and its half an escape goes with it.
    assert 0 < int(flood(lcd, "\fpart\033[LG0", "\033[LG", 1).wait().text) <= MEGABYTE + 10
    lcd.write("!")
    lcd.expect("part!")


@pytest.mark.parametrize("link", ["tty", "usb"])
def test_the_line_discipline_needs_cap_sys_admin(rig, guest, link):
    lcd = rig.wire(link=link)
    rig.load_driver()
    tty = lcd.link.tty
    guest.run(f"chmod 666 {tty}")
    for user in ("--reuid 65534 --regid 65534 --clear-groups", "--bounding-set -sys_admin"):
        result = guest.run(f"/usr/bin/setpriv {user} ldattach -d -s 19200 29 {tty}", check=False)
        assert result.status and b"line discipline: Operation not permitted" in result.stderr
    lcd.drain()
    assert not lcd.registered() and not lcd.display.received
    lcd.bind()


@pytest.mark.kernel("6.12")
def test_a_write_of_100_mb_takes_no_memory(lcd, guest):
    lcd.write("\f")
    guest.program("tests/e2e/flood.c")
    free = [free_memory(guest)]
    job = flood(lcd, "", "The rest of a long line is cut. " * 25, 100, "\fthe end")
    wait_until(lambda: free.append(free_memory(guest)) or not job.running(), "the write", 300)
    assert int(job.wait().text) == 100 * MEGABYTE + 8
    assert free[0] - min(free) < 10 * MEGABYTE
    lcd.expect("the end")
    # Nor was it queued for the wire, which would have needed 14 hours.
    assert len(lcd.display.received) < MEGABYTE


def test_a_huge_write_can_be_killed_and_holds_nobody_up(lcd):
    job = flood(lcd, "", "\rbusy", 1000, "\fthe end")
    lcd.expect("busy")
    lcd.write("\033[2;1Hother\033[H")
    lcd.expect("busy", "other")
    assert job.stop().status == -signal.SIGKILL
    lcd.write("")
    lcd.expect("busy", "other")


def test_an_endless_escape(lcd):
    # Looking at it again with each byte would take 10^11 steps.
    for head, pattern in (("\033[", "1"), ("\033[", "1;"), ("\033[Lx", "9"), ("\033[LG0", "f")):
        result = flood(lcd, f"\f{head}", pattern, 1, "\033[2J\033[Hafter").wait(timeout=120)
        assert int(result.text) > MEGABYTE
        lcd.expect("after")
        lcd.write("\f")


def test_absurd_numbers_in_escapes(lcd):
    numbers = ("255", "256", "257", "65537", "2147483648", "4294967297", "18446744073709551617",
               HUGE)
    # None wraps round to a place on the screen. An escape that is too long is dropped instead.
    for n in numbers[:-2]:
        lcd.write(f"\fok\033[Lx{n}y0;lost\033[Lx0y{n};lost")
        lcd.expect("ok")
        lcd.write(f"\f\033[{n}B\033[{n}D<\033[{n}A\033[{n}C>")
        lcd.expect(">".rjust(20), "", "", "<")
    for escape in ("{0};{0}H", "{0}J", "{0}K", "?{0}h", "LH{0};", "Lh{0};", "LV{0};", "Lv{0};",
                   "LM{0};", "LZ{0};", "LK{0};", "LG{0};", "Lx-{0};", "LH-{0};"):
        lcd.write("".join(f"\033[H\033[{escape.format(n)}" for n in numbers))
        lcd.write("\fsane")
        lcd.expect("sane")


def test_absurd_numbers_in_attributes(attach):
    lcd = attach("lk162b-7t")
    lcd.set("refresh_interval_ms", 0)
    lcd.write("")
    lcd.display.clear_history()
    for name in ("contrast", "debounce_ms", "beep_ms", "backlight_timeout_s", "first_gpo", "reset",
                 "refresh_interval_ms", "data_lock", "saved/baud_rate", "saved/data_lock",
                 "saved/settings", "saved/gpo"):
        for value in ("-1", "4294967297", "4294986496", "18446744073709551617", "9" * 4000):
            with pytest.raises(OSError) as failure:
                lcd.set(name, value + " 1" * (name == "saved/gpo"))
            assert failure.value.errno == errno.EINVAL, (name, value)
    lcd.write("")
    assert not lcd.display.received
