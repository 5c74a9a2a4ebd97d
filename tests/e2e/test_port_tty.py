# SPDX-License-Identifier: GPL-2.0
"""The port as a serial port: what programs ask of one, and the worst that they do to it."""

import contextlib
import errno
import re
import select
import struct
import termios
from concurrent.futures import ThreadPoolExecutor

import pytest

from checks import refused
from port import NONBLOCKING, READ_TYPE, WAYS, Program, link_of, path_of
from qemu.guest import wait_until
from scene import sync

NAMES = WAYS[:2]
TIOCGEXCL = 0x80045440


def number(data):
    return int.from_bytes(data, "little")


def ldisc(tty):
    return number(tty.ioctl(termios.TIOCGETD, bytes(4)))


@pytest.mark.long
@pytest.mark.parametrize("way", [*WAYS, "tty-wired"])
def test_a_shell_sets_any_speed_and_the_wire_keeps_its_own(attach, guest, way):
    lcd = attach(link=link_of(way))
    path = path_of(lcd, way)
    assert {"19200", "-icanon", "-echo", "-opost"} <= set(guest.run(f"stty -F {path} -a")
                                                          .text.split())
    guest.run(rf"stty -F {path} 9600 cstopb crtscts && printf '\376Xfrom a shell' > {path}")
    assert {"9600", "cstopb", "crtscts"} <= set(guest.run(f"stty -F {path} -a").text.split())
    lcd.expect("from a shell")


@pytest.mark.paths()
@pytest.mark.parametrize("way", NAMES)
def test_reads_end_as_vmin_and_vtime_say(attach, way):
    lcd = attach(link=link_of(way))
    program, kind = Program(lcd, way), bytes([lcd.display.type_byte])
    for tenths in 0, 1:
        program.set_read_mode(0, tenths)
        assert program.file.read() == b""

    program.set_read_mode(5, 1)
    program.write(READ_TYPE)
    assert program.file.read() == kind

    program.set_read_mode(2, 0)
    with ThreadPoolExecutor() as pool:
        reading = pool.submit(program.file.read)
        program.send(READ_TYPE)
        assert not reading.done()
        program.write(READ_TYPE)
        assert reading.result() == kind * 2

    program.write(READ_TYPE * 200)
    wait_until(lambda: program.unread() == 200, "the answers")
    assert program.file.read(150) == kind * 150 and program.unread() == 50
    program.file.ioctl(termios.TCFLSH, termios.TCIOFLUSH)
    assert not program.unread() and not program.file.poll(select.POLLIN)
    assert refused(Program(lcd, way, NONBLOCKING).file.read) == errno.EAGAIN
    assert refused(program.file.ioctl, termios.TCFLSH, 7) == errno.EINVAL
    assert refused(program.file.ioctl, termios.TCSETS, 1) == errno.EFAULT


@pytest.mark.paths()
@pytest.mark.parametrize("way", NAMES)
def test_what_has_been_drained_is_not_flushed(attach, way):
    lcd = attach(link=link_of(way))
    program = Program(lcd, way, NONBLOCKING)
    program.write("fe 58", b"x" * 79)
    program.file.ioctl(termios.TCSBRK, 1)
    if way.endswith("ttymo"):
        lcd.drain()
        assert "".join(lcd.display.text()) == "x" * 79 + " "
    assert number(program.file.ioctl(termios.TIOCOUTQ, bytes(4))) == 0
    program.file.ioctl(termios.TCFLSH, termios.TCOFLUSH)
    lcd.expect(*["x" * 20] * 3, "x" * 19)


@pytest.mark.long
@pytest.mark.parametrize("held", [False, True], ids=["closed", "held"])
def test_the_next_display_gets_a_raw_ttymo(lcd, guest, held):
    program = Program(lcd, "ttymo")
    guest.run(f"stty -F {lcd.ttymo} sane")
    if not held:
        program.file.close()
    assert "icanon" in guest.run(f"stty -F {lcd.ttymo} -a").text.split()
    lcd.unbind()
    if held:
        wait_until(lambda: program.file.poll(select.POLLIN) & select.POLLHUP, "the hangup")
    lcd.bind()

    program = Program(lcd, "ttymo")
    program.send("fe 58 fe 47 0a 01", b"raw", READ_TYPE)
    assert program.read(1) == b"\x2b"
    lcd.expect(" " * 9 + "raw")


def test_ttymo_has_modem_lines(lcd):
    tty = Program(lcd, "ttymo").file
    inputs = termios.TIOCM_CTS | termios.TIOCM_DSR | termios.TIOCM_CAR
    tty.ioctl(termios.TIOCMBIC, struct.pack("i", termios.TIOCM_DTR))
    assert number(tty.ioctl(termios.TIOCMGET, bytes(4))) == inputs | termios.TIOCM_RTS
    tty.ioctl(termios.TIOCMSET, struct.pack("i", termios.TIOCM_DTR))
    assert number(tty.ioctl(termios.TIOCMGET, bytes(4))) == inputs | termios.TIOCM_DTR


def test_ttymo_outlives_a_session_leader_and_is_no_display(lcd, guest):
    program = Program(lcd, "ttymo")
    guest.run(f"exec stty -F {program.path}")
    assert refused(program.file.ioctl, termios.TIOCSETD, struct.pack("i", 29)) == errno.EOPNOTSUPP
    program.send("fe 58", b"still open")
    lcd.expect("still open")


def test_a_program_that_has_ended_leaves_no_answers_and_no_lock(attach, guest):
    lcd = attach(link="usb")
    guest.run(rf"printf '\3765' > {lcd.link.tty}")
    program = Program(lcd, "wired")
    program.file.ioctl(termios.TIOCEXCL)
    program.write(READ_TYPE)
    assert program.file.read() == b"\x2b"
    assert not number(program.file.ioctl(TIOCGEXCL, bytes(4)))


@pytest.mark.paths()
@pytest.mark.parametrize("way", NAMES)
def test_a_program_killed_inside_a_command_holds_nobody_up(attach, guest, way):
    lcd = attach(link=link_of(way))
    job = guest.start(rf"exec 3>{path_of(lcd, way)}; printf '\376Xhalf\376N\1\2' >&3;"
                      "exec sleep 999")
    lcd.expect("half")
    job.stop()
    lcd.write("\033[2Hnode")
    assert not lcd.display.parser.partial
    # As on a bare display, the next bytes are the rest of the glyph.
    Program(lcd, way).send("03" * 7 + "01")
    assert lcd.display.cells()[0][4] == (2, *[3] * 7) and lcd.screen()[1].startswith("node")


@pytest.mark.paths("wired-ttymo")
@pytest.mark.parametrize("ways", ["wired-ttymo", "wired-wired", "ttymo-ttymo"])
def test_two_programs_at_once_keep_their_writes_whole(attach, guest, ways):
    lcd = attach(link="usb")
    lcd.write("\f")
    spin = guest.program("tests/e2e/spin.c")
    jobs = [guest.start(rf"""exec {spin} {path_of(lcd, way)} 1000 """
                        rf'''"$(printf '\376G\1\00{row}{row}{row}{row}{row}')" '''
                        rf'''"$(printf '\376G\1\00{row}end{row}')"''')
            for row, way in enumerate(ways.split("-"), 1)]
    assert [job.wait().status for job in jobs] == [0, 0]
    lcd.expect("end1", "end2")
    assert all(change.column < 4 and change.row < 2 and change.shown in f"end{change.row + 1}"
               for change in lcd.display.cell_history if change.shown != " ")


def slab_kib(guest):
    return int(re.search(r"SUnreclaim: *(\d+)", guest.read("/proc/meminfo"))[1])


@pytest.mark.long
@pytest.mark.parametrize("way", NAMES)
def test_a_reader_that_never_reads_takes_a_bounded_buffer(attach, way):
    lcd = attach(link=link_of(way))
    program = Program(lcd, way)
    for _ in range(4):
        program.write("fe 35" * 5000)
    program.send("fe 58", b"asked")
    lcd.expect("asked")

    program.set_read_mode(0, 0)
    kept = b"".join(iter(program.file.read, b""))
    assert 1024 <= len(kept) <= 16384
    program.write(READ_TYPE)
    assert program.read(1) == b"\x2b"


@pytest.mark.long
@pytest.mark.parametrize("way", WAYS)
def test_a_flood_takes_constant_memory_and_its_newest_content_wins(attach, guest, way):
    lcd = attach(link=link_of(way))
    flood = guest.program("tests/e2e/flood.c")
    program = Program(lcd, way)
    program.send("fe 58")
    before = slab_kib(guest)
    result = guest.run(rf"""{flood} {program.path} "" "$(printf 'flood\376Hnew')" 4 """
                       r'''"$(printf '\376Xthe end')"''')
    assert result.text == "4000009\n"
    assert slab_kib(guest) - before < 2000
    lcd.expect("the end")
    assert len(lcd.display.received) < 4000009 / 10


@pytest.mark.paths()
@pytest.mark.parametrize("way", ["usb-wired", "usb-ttymo", "i2c-ttymo"])
def test_unplugging_ends_programs_calls_and_the_port_comes_back(attach, guest, way):
    lcd = attach(link=link_of(way))
    lcd.allow |= {"unknown", "range", "control", "unsupported"}
    program = Program(lcd, way)
    spin = guest.program("tests/e2e/spin.c")
    writer = guest.start(rf"""exec {spin} {program.path} 0 "$(printf '\376W\7a\376V\7\376H')" """)
    reader = guest.start(f"exec cat {program.path}")
    lcd.display.wait_for(lambda: len(lcd.display.gpo_history) > 4)
    lcd.unplug()

    assert b"Input/output error" in writer.wait().stderr
    reader.wait()
    assert program.file.poll(select.POLLIN) & select.POLLHUP
    assert refused(program.file.write, b"x") == errno.EIO
    wait_until(lambda: not guest.exists("/dev/ttyMO0"), "the tty to go")

    # A tty that is still open keeps its number, but that of a USB adapter does not come back.
    lcd.display.power_cycle()
    lcd.bind()
    assert lcd.ttymo == "/dev/ttyMO0"
    Program(lcd, way).send("fe 58", b"back")
    lcd.expect("back")
    assert refused(program.file.write, b"x") == errno.EIO


def test_an_open_ttymo_holds_the_module(rig, lcd):
    program = Program(lcd, "ttymo")
    assert refused(rig.unload_driver) == errno.EAGAIN
    program.file.close()

    def unloaded():
        with contextlib.suppress(BlockingIOError):
            rig.unload_driver()
            return True

    wait_until(unloaded, "the tty to be released")
    assert not rig.guest.exists(program.path)


def test_what_is_written_while_the_display_is_looked_for_is_not_lost(rig, guest):
    lcd = rig.wire(link="tty")
    rig.load_driver()
    lcd.display.options.reply_delay = 0.2
    guest.run(f"stty -F {lcd.link.tty} 19200 raw -echo")
    with guest.open(lcd.link.tty) as tty:
        tty.ioctl(termios.TIOCSETD, struct.pack("i", 29))
        tty.write(b"\xfeXearly" + READ_TYPE)
        assert tty.read() == b"\x2b"
        lcd.wait_for_node()
        sync(lcd)
        lcd.expect("early")


def test_a_graphic_displays_tty_is_a_plain_one_again(rig, guest):
    lcd = rig.attach(link="usb", type_byte=0x27, wait=False)
    rig.wait_for_log("graphic")
    with guest.open(lcd.link.tty) as tty:
        wait_until(lambda: ldisc(tty) == 0, "N_TTY")
        tty.write(b"\xfeXplain\xfe\x99\x07" + READ_TYPE)
        assert tty.read() == b"\x27"
    lcd.display.wait_for_text("plain")


@pytest.mark.paths("another")
@pytest.mark.parametrize("options", [{"baud": 9600}, {"type_byte": 0x5B}],
                         ids=["another-speed", "unknown"])
def test_a_display_that_is_not_driven_is_left_to_the_program_that_writes(rig, guest, options):
    lcd = rig.wire(link="usb", allow={"speed", "unknown", "control", "range", "unsupported"},
                   **options)
    lcd.link.speed = 19200
    rig.load_driver()
    lcd.bind(wait=False)
    rig.wait_for_log("no answer from a display|is unknown or ambiguous")
    with guest.open(lcd.link.tty) as tty:
        assert ldisc(tty) == 29
        guest.run(f"stty -F {lcd.link.tty} {lcd.display.settings.baud}")
        tty.write(b"\xfeH" * 1000 + b"\xfeXwaited")
        lcd.display.wait_for_text("waited")
        wait_until(lambda: ldisc(tty) == 0, "N_TTY")
        tty.write(b" too")
        lcd.display.wait_for_text("waited too")
    rig.wait_for_log("leaving the tty")


@pytest.mark.kernel("6.12", "CONFIG_MATRIX_ORBITAL_PORT=n")
def test_the_driver_works_without_the_port(attach, guest):
    lcd = attach(link="usb")
    lcd.write("no port")
    lcd.expect("no port")
    assert not guest.exists(lcd.ttymo) and lcd.get("share_keys") == "0"
    assert refused(Program(lcd, "wired").write, b"x") == errno.EIO


@pytest.mark.kernel("6.1")
@pytest.mark.parametrize("way", NAMES)
def test_the_oldest_kernel_has_the_port(attach, way):
    lcd = attach(link=link_of(way))
    program = Program(lcd, way)
    program.send("fe 58", b"old", READ_TYPE)
    assert program.read(1) == b"\x2b"
    lcd.expect("old")
