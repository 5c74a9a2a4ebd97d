# SPDX-License-Identifier: GPL-2.0
"""/dev/lcd as a file: write, read, fsync, poll, and several openers."""

import errno
import itertools
import os
import select
import struct
import termios
from concurrent.futures import ThreadPoolExecutor

import pytest

from checks import refused
from qemu.guest import wait_until
from scene import stalled, sync


def text_sent(display):
    with display.lock:
        return b"".join(entry.data for entry in display.log if entry.opcode is None)


def test_the_first_node_is_misc_device_156(lcd, guest):
    assert lcd.node == "/dev/lcd"
    assert guest.run("stat -c '%F %t:%T' /dev/lcd").text == "character special file a:9c\n"


def test_the_startup_screen_stays_until_the_first_write(rig, link):
    lcd = rig.wire(link=link)
    startup_screen = lcd.display.text()
    assert startup_screen != lcd.padded()
    rig.load_driver()
    lcd.bind()
    lcd.set("mode", "raw")
    with lcd.open() as node:
        node.read()
        node.fsync()
    lcd.drain()
    assert lcd.display.text() == startup_screen and lcd.display.cell_history == []
    lcd.write("x")
    assert lcd.display.text() == lcd.padded("x")


def test_a_first_write_of_blanks_still_clears(lcd):
    lcd.write(" ")
    assert lcd.display.text() == lcd.padded()


def test_text_arrives_without_fsync_or_close(lcd):
    lcd.open().write("prompt")
    lcd.expect("prompt")


def test_only_what_changed_is_sent(lcd):
    lcd.set("refresh_interval_ms", 0)
    lcd.write("\fTime 12:00:00\nLoad 0.15")
    lcd.display.clear_history()
    lcd.write("\fTime 12:00:01\nLoad 0.15")
    assert text_sent(lcd.display) == b"1"
    assert len(lcd.display.cell_history) == 1

    lcd.display.clear_history()
    lcd.write("\fTime 12:00:01\nLoad 0.15")
    assert text_sent(lcd.display) == b"" and lcd.display.cell_history == []


def test_the_newest_content_wins(attach, link):
    lcd = attach(link=link)
    frames = 300
    with lcd.open() as node:
        for number in range(frames):
            node.write("\x1b[H" + "\n".join([chr(ord("a") + number % 26) * 20] * 4))
        node.write("\flast")
        node.fsync()
    lcd.drain()
    assert lcd.display.text() == lcd.padded("last")
    assert len(text_sent(lcd.display)) < frames * 80


def test_one_write_is_drawn_as_a_whole(lcd):
    lcd.write("\f")
    lcd.display.clear_history()
    data = ("\r" + "x" * 20) * 194 + "\r" + "y" * 20 + "\n"
    assert lcd.open().write(data) == len(data) == 4096
    lcd.expect("y" * 20)
    assert {change.shown for change in lcd.display.cell_history} == {"y"}


def test_writers_do_not_cut_into_each_other(lcd, guest):
    writers = []
    for letter in "ab":
        frame = ("\x1b[H" + "\n".join([letter * 20] * 4)) * 47
        guest.put(f"/tmp/{letter}", frame * 100)
        writers.append(guest.start(
            f"while :; do dd if=/tmp/{letter} of=/dev/lcd bs={len(frame)} 2>/dev/null; done"))
    whole = [[letter * 20] * 4 for letter in "ab"]
    lcd.display.wait_for(lambda: set("ab") <= set(text_sent(lcd.display).decode()))
    for _ in range(20):
        assert lcd.screen() in whole
    assert all(writer.running() for writer in writers)


def test_a_write_longer_than_a_page_is_taken_whole(lcd):
    data = "".join(f"\r{number}" for number in range(5000))
    assert lcd.open().write(data) == len(data)
    lcd.expect("4999")


def test_short_writes_and_long_ones_mean_the_same(lcd):
    """Up to 192 bytes, a write takes a shorter way. Either drops the empty lines at its end."""
    with lcd.open() as node:
        for size in (191, 192, 193):
            data = f"{size}\nb\nc\nd\n\n".rjust(size, "\f")
            assert node.write(data) == size
            assert node.write("") == 0
            lcd.expect(str(size), "b", "c", "d")


def test_fsync_returns_once_everything_has_been_sent(attach, link):
    lcd = attach(link=link)
    with lcd.open() as node:
        node.write("\n".join(["z" * 20] * 4))
        node.fsync()
        if lcd.link.port:
            lcd.link.port.flush()
        assert lcd.display.received.count(b"z") >= 80


@pytest.mark.parametrize("link", ["serdev", "tty"])
def test_fsync_waits_for_a_uart_that_is_behind_time(attach, guest, link):
    lcd = attach("lk162b-7t", link)
    lcd.set("refresh_interval_ms", 0)
    lcd.write("\f")
    letters = itertools.cycle("xy")

    def waiting():
        return not guest.run("grep -qs tty_wait_until_sent /proc/[0-9]*/wchan", check=False).status

    def draw_through_a_stall():
        """fsync() fails when the stall has lasted too long. Then there is another try."""
        sync(lcd)
        rows = [next(letters) * 16] * 2
        with ThreadPoolExecutor(1) as pool, stalled(lcd):
            drawn = pool.submit(lcd.write, "\x1b[H" + "\n".join(rows))
            wait_until(lambda: drawn.done() or waiting(), "fsync() to wait for the UART")
            assert not drawn.done() or drawn.exception(), "fsync() did not wait"
        if error := drawn.exception():
            assert error.errno == errno.EIO
            return None
        return rows

    lcd.expect(*wait_until(draw_through_a_stall, "fsync() to outlast a short stall"))


@pytest.mark.long
def test_fsync_reports_the_error_of_the_link(attach):
    lcd = attach(link="i2c", allow={"half-command"})
    lcd.write("before")
    lcd.display.faults.absent = True
    with lcd.open() as node, pytest.raises(OSError) as failure:
        node.write("\nafter")
        node.fsync()
    assert failure.value.strerror in ("No such device or address", "Input/output error")


def test_read_gives_a_line_for_each_row(attach, guest):
    lcd = attach("lk162-12")
    lcd.write("one\ntwo")
    assert guest.run("cat /dev/lcd").stdout == b"one             \ntwo             \n"


def test_read_in_pieces_and_again(lcd):
    lcd.write("one\ntwo")
    wanted = "".join(row + "\n" for row in lcd.padded("one", "two")).encode()
    with lcd.open(os.O_RDONLY) as node:
        assert b"".join(iter(lambda: node.read(7), b"")) == wanted
        lcd.write("\fnew")
        assert node.pread(3, 0) == b"new"
        assert node.pread(10, 1000) == b""


def test_writing_does_not_move_the_place_of_reading(lcd):
    with lcd.open() as node:
        node.write("abc")
        assert node.read(4) == b"abc "


def test_poll_says_that_a_write_would_not_block(lcd):
    assert lcd.open().poll(select.POLLOUT) == select.POLLOUT


def test_openers_share_the_cursor(lcd):
    files = [lcd.open() for _ in range(5)]
    for file, letter in zip(files * 2, "0123456789"):
        file.write(letter)
    lcd.expect("0123456789")


def test_an_opener_keeps_the_position_that_ended_its_write(lcd):
    first, second = lcd.open(), lcd.open()
    first.write("\x1b[2;3H")
    second.write("\x1b[Lx1y3;")
    first.write("one")
    second.write("two")
    lcd.expect("", "  one", "", " two")


def test_the_node_gives_its_size_and_is_no_tty(attach):
    lcd = attach("lk402-25")
    with lcd.open(os.O_WRONLY) as node:
        assert struct.unpack("4H", node.ioctl(termios.TIOCGWINSZ, b"x" * 8)) == (2, 40, 0, 0)
        assert refused(node.ioctl, termios.TIOCGWINSZ, 0) == errno.EFAULT
        assert refused(node.ioctl, termios.TCGETS, bytes(64)) == errno.ENOTTY
        lcd.unbind()
        assert refused(node.ioctl, termios.TIOCGWINSZ, bytes(8)) == errno.ENODEV


def test_opening_and_closing_change_nothing(lcd):
    lcd.write("kept")
    lcd.open().close()
    lcd.write("!")
    lcd.expect("kept!")


def test_half_an_escape_belongs_to_its_opener(lcd):
    first, second = lcd.open(), lcd.open()
    first.write("\x1b[Lx2")
    second.write("y3;")
    first.write("y1;A")
    lcd.expect("y3;", "  A")


def test_half_a_character_belongs_to_its_opener(lcd):
    first, second = lcd.open(), lcd.open()
    first.write("ü".encode()[:1])
    second.write("M")
    first.write("ü".encode()[1:])
    lcd.expect("Mü")


def test_half_an_escape_ends_with_its_opener(lcd):
    lcd.write("a\x1b[Lx1")
    lcd.write("0;b")
    lcd.expect("a0;b")
