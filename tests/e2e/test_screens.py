# SPDX-License-Identifier: GPL-2.0
"""Screens of one's own, and their keys. KUnit has the rules for which one shows."""

import errno
import itertools
import os
import random
import select
from concurrent.futures import ThreadPoolExecutor

import pytest

from checks import ARROW, BOX, L, freeze_and_thaw, glyph, refused, sends_nothing
from devices import SEVEN_KEYS, taps
from port import NONBLOCKING, Program, counter, key_event, tap
from qemu.guest import wait_until
from qemu.programs import LcddClient, start_lcdd
from scene import GARBLED, key_changes, keys_down, listen, stop_polling, stop_repeats, sync

KEYS = f"{L}E"
POLL = 0x26


def own(lcd, level, text="", flags=NONBLOCKING):
    node = lcd.open(flags)
    node.write(f"{L}O{level};{text}")
    return node


def waiting(file):
    """All that can be read from a file that does not block."""
    data = b""
    while file.poll(select.POLLIN):
        data += file.read()
    return data


def holder(lcd, level, text):
    """A process that has a screen and reads its keys, until it is killed."""
    return lcd.guest.start(rf"exec 3<> {lcd.node}; printf '\033[LO{level};\033[LE{text}' >&3;"
                           "exec cat <&3")


@pytest.mark.paths("serdev", "adafruit")
@pytest.mark.parametrize("model, link", [("lk204-7t-1u", "serdev"), ("lk162b-7t", "i2c"),
                                         ("lk202-24-usb", "usb"), ("adafruit", "tty")])
def test_a_crash_gives_back_what_lay_beneath(rig, model, link):
    parameters = {"model": model} if model == "adafruit" else None
    lcd = rig.attach(model, link, module_params=parameters,
                     allow={"save"} if parameters else ())
    display = lcd.display
    lcd.write(f"{glyph(1, ARROW)}\1 Звезда 41\n{L}H23;{L}C")
    before = display.appearance()

    job = holder(lcd, 9, rf"\033[LG1{bytes(BOX).hex()};\001 ЩИТ\nFAILED")
    display.wait_for(lambda: display.text()[1].startswith("FAILED ")
                     and not display.appearance().cursor)
    assert display.cells()[0][0] == BOX and lcd.screen() == lcd.padded("\ue001 ЩИТ", "FAILED")
    lcd.write("\033[s\033[1;11H2\033[u")
    job.stop()

    before.cells[0][10] = "2"
    display.wait_for(lambda: display.appearance() == before)


def test_an_alert_over_the_startup_screen_and_the_glyphs_from_power_up(lcd):
    lcd.set("saved/glyph", f"0 1 {bytes(ARROW).hex()}")
    lcd.unbind()
    lcd.display.power_cycle()
    lcd.bind()
    with own(lcd, 9, f"{glyph(1, BOX)}\1 alert"):
        lcd.display.wait_for(lambda: lcd.display.cells()[0][:3] == [BOX, " ", "a"])
    lcd.expect()
    lcd.write("\1")
    assert lcd.display.cells()[0][0] == ARROW


def test_a_covered_screen_costs_nothing_and_its_ticker_rests(lcd):
    display = lcd.display
    lcd.set("refresh_interval_ms", 0)
    lcd.set("scroll_step_ms", 1)
    low = own(lcd, 1, f"{L}Ta title that is too long for its row")
    display.wait_for(lambda: display.text()[0].startswith("is too"))
    top = own(lcd, 2, "on top")
    top.fsync()
    lcd.expect("on top")

    frames = counter(lcd, "frames")
    with sends_nothing(lcd):
        low.write("\nmore")
        lcd.write("shared")
        Program(lcd, "ttymo").send("fe 47 01 02", b"port")
        top.fsync()
    assert counter(lcd, "frames") == frames

    top.write(f"{L}o")
    display.wait_for(lambda: display.text()[0].startswith("a title"))
    display.wait_for(lambda: display.text()[0].startswith("title"))
    assert display.text()[1].startswith("more")
    low.close()
    lcd.expect("shared", "port")


def test_fsync_on_a_covered_screen_does_not_ask_the_display(attach):
    lcd = attach(link="i2c", allow=GARBLED)
    low, top = own(lcd, 1, "low"), own(lcd, 2)
    lcd.display.power_off()
    top.write("top")
    assert refused(top.fsync)
    low.fsync()
    lcd.write("shared")
    lcd.display.power_on()
    lcd.expect("top")


def test_level_0_and_the_attributes_that_all_screens_share(lcd):
    lcd.set("mode", "latin1")
    panel = own(lcd, 0, KEYS)
    panel.write(b"\xfcber")
    lcd.expect("über")
    lcd.write("hello")
    lcd.expect("hello")
    tap(lcd, "B")
    lcd.set("charset", "ascii")
    lcd.set("mode", "raw")
    lcd.write("\f")
    lcd.expect("uber")
    tap(lcd, "H")
    assert waiting(panel) == b"H\n"
    panel.write(f"{L}o!")
    lcd.expect("uber!")


def test_the_seventeenth_screen_is_refused(lcd):
    nodes = [own(lcd, 0, str(number)) for number in range(16)]
    late = lcd.open()
    assert refused(late.write, f"never{L}O9;nor this") == errno.ENOSPC
    lcd.write("")
    lcd.expect("15")
    nodes.pop().close()
    lcd.expect("14")
    late.write(f"{L}O9;late")
    lcd.expect("late")


def test_poll_tells_of_a_change_to_what_shows(lcd):
    watcher = lcd.open(os.O_RDONLY)

    def changed():
        result = watcher.poll(select.POLLPRI)
        watcher.pread()
        assert not watcher.poll(select.POLLPRI)
        return result == select.POLLPRI

    assert changed()
    lcd.write("\fone")
    assert changed()
    lcd.write("\fone")
    assert not changed()

    with ThreadPoolExecutor() as pool:
        polling = pool.submit(watcher.poll, select.POLLPRI, 60)
        lcd.write("")
        assert not polling.done()
        alert = own(lcd, 9, "alert")
        assert polling.result() == select.POLLPRI
    assert watcher.pread().startswith(b"alert ")
    lcd.write("\ftwo")
    assert not changed()
    alert.close()
    assert changed() and watcher.pread().startswith(b"two ")


@pytest.mark.paths("serdev", "i2c")
def test_keys_are_read_a_line_at_a_time(attach, link):
    lcd = attach("lk162b-7t", link)
    events, node = listen(lcd), own(lcd, 1, f"{KEYS}press")
    assert refused(node.read) == errno.EAGAIN and node.read(0) == b""
    assert node.poll(select.POLLIN | select.POLLPRI | select.POLLOUT) == select.POLLOUT

    tap(lcd, "BHE")
    assert [node.read(), node.read(1), node.read(), node.read(2)] == [b"B\n", b"H", b"\n", b"E\n"]
    assert not node.poll(select.POLLIN) and not key_changes(events)
    lcd.set("share_keys", 1)
    tap(lcd, "B")
    assert waiting(node) == b"B\n" and key_changes(events) == taps([SEVEN_KEYS["B"]])
    lcd.set("share_keys", 0)

    tap(lcd, "E")
    node.write(f"{L}e")
    assert node.read().startswith(b"press ")
    tap(lcd, "B")
    node.write(KEYS)
    assert not waiting(node) and key_changes(events) == taps([SEVEN_KEYS["B"]])

    # One write may end a question and begin the next.
    for between, left in (f"{L}e", b""), (f"{L}o{L}O1;", b""), (f"{L}O2;", b"E\n"):
        tap(lcd, "E")
        node.write(between + KEYS)
        assert waiting(node) == left


@pytest.mark.long
def test_a_file_keeps_the_oldest_64_presses(lcd):
    node, keys = own(lcd, 1, KEYS), "ABCDEGH" * 10
    tap(lcd, keys)
    assert waiting(node).decode().split() == list(keys[:64])


@pytest.mark.long
@pytest.mark.parametrize("shell", ["bash", "dash", "busybox"])
def test_a_shell_reads_keys(lcd, guest, shell):
    if shell != "busybox":
        guest.install([shell], [f"bin/{shell}"])
    guest.put("/tmp/ask", rf"""exec 3<> {lcd.node}; printf '\033[LO5;\033[LEReboot?' >&3
        read -r first <&3; read -r go; read -r second <&3; read -r third <&3; exec 3>&-
        echo "$first $second $third" """)
    guest.run("rm -f /tmp/go; mkfifo /tmp/go")
    job = guest.start(f"exec /bin/{shell} {'sh' * (shell == 'busybox')} /tmp/ask < /tmp/go")
    go = guest.open("/tmp/go", os.O_WRONLY)
    lcd.expect("Reboot?")
    tap(lcd, "EBH")
    go.write("\n")
    assert job.wait().text == "E B H\n"
    lcd.expect()


def test_a_reader_that_waits_outlives_a_suspend_but_not_its_keys_or_the_display(lcd, guest):
    job = holder(lcd, 1, "held")
    lcd.expect("held")
    freeze_and_thaw(guest)
    sync(lcd)
    tap(lcd, "B")
    wait_until(lambda: job.output() == b"B\n", "the key")

    node = own(lcd, 2, KEYS, os.O_RDWR)
    with ThreadPoolExecutor() as pool:
        # A read that has yet to begin would give the screen.
        def read_is_ended():
            reading = pool.submit(node.read)
            node.write(KEYS)
            node.fsync()
            node.write(f"{L}e")
            result = reading.result()
            node.seek(0)
            node.write(KEYS)
            return result == b""

        wait_until(read_is_ended, "a read to end with the keys")

    lcd.unbind()
    assert b"No such device" in job.wait().stderr
    assert node.poll(select.POLLIN) & select.POLLHUP and refused(node.read) == errno.ENODEV


def test_i2c_is_polled_only_while_a_screen_wants_keys(attach):
    lcd = attach("lk162b-7t", "i2c")
    display = lcd.display
    stop_polling(lcd)
    display.tap("A")
    node = own(lcd, 1, KEYS)
    tap(lcd, "B")
    assert waiting(node) == b"B\n"
    node.close()

    sync(lcd)
    display.clear_history()
    lcd.set("refresh_interval_ms", 200)
    display.wait_for(lambda: len(display.commands(0x52)) >= 3)
    assert len(display.commands(POLL)) <= 1


@pytest.mark.paths("serdev")
def test_no_key_is_lost_doubled_or_left_down_when_its_taker_changes(attach, link):
    lcd = attach("lk162b-7t", link)
    lcd.set("refresh_interval_ms", 0)
    events, node = listen(lcd), own(lcd, 1)
    stop_repeats(events)

    def take_keys(taker, port):
        """Return the program that has the port now. It gets releases too."""
        if taker == "input" and port:
            port.file.close()
            port = None
        if taker == "port" and not port:
            port = Program(lcd, "ttymo", NONBLOCKING)
            port.send("fe 7e 01")
        node.write(KEYS if taker == "screen" else f"{L}e")
        return port

    def received(taker, port):
        return (waiting(node) if taker == "screen" else b"",
                port.take_all() if port else b"", key_changes(events))

    up, port = SEVEN_KEYS["B"], None
    for first, second in itertools.product(("screen", "port", "input"), repeat=2):
        port = take_keys(first, port)
        key_event(lcd, "B", down=True)
        assert received(first, port) == (b"B\n" * (first == "screen"), b"B" * (first == "port"),
                                         [(up, 1)] * (first == "input")), first
        port = take_keys(second, port)
        key_event(lcd, "B", down=False)
        assert received(second, port) == (b"", b"b" * (first == "port" and second != "input"),
                                          [(up, 0)] * (first == "input")), (first, second)
    assert not keys_down(events)


@pytest.mark.long
def test_an_alert_and_a_question_over_lcdd(lcd, guest):
    display = lcd.display
    start_lcdd(guest, lcd.ttymo, display)
    client = LcddClient(guest)
    client.send("client_add_key Up", "client_add_key Down")
    client.show("t", "string", "1 1 {before}")
    lcd.expect("before")

    job = holder(lcd, 9, r"BACKUP FAILED\n/dev/sdb")
    lcd.expect("BACKUP FAILED", "/dev/sdb")
    display.clear_history()
    client.send("widget_set s t 1 1 ALERT", "output 1")
    display.wait_for(lambda: display.indicator_history)
    tap(lcd, "B")
    wait_until(lambda: job.output() == b"B\n", "the key")
    assert not display.cell_history

    job.stop()
    lcd.expect("ALERT")
    tap(lcd, "H")
    client.wait_for("key Down")
    assert b"key Up" not in client.job.output()


@pytest.mark.early
@pytest.mark.paths("usb")
def test_holders_are_killed_at_random_while_all_else_goes_wrong(attach, guest, link):
    lcd = attach("lk162b-7t", link, allow=GARBLED | {"overflow", "save"})
    display, chance = lcd.display, random.Random(link)
    spin, events = guest.program("tests/e2e/spin.c"), listen(lcd)
    stop_repeats(events)
    lcd.set("scroll_step_ms", 20)
    lcd.set("refresh_interval_ms", 400)
    texts = (r"\033[LTСъешь же ещё этих булок", r"Ж\n\033[LH33;", r"\033[LM42;", "plain")
    holders = []

    def churn(rounds):
        for _ in range(rounds):
            holders.append(holder(lcd, chance.randrange(10), chance.choice(texts)))
            if display.powered and display.key_room >= 2:
                (display.release if display.keypad.held else display.press)("B")
            if len(holders) > 4:
                holders.pop(chance.randrange(len(holders))).stop()

    writers = [guest.start(rf"""exec {spin} {path} 0 "$(printf '{text}')" """)
               for path, text in [(lcd.node, r"\033[LO7;\033[LEflit\033[Lo\033[Hshared"),
                                  (lcd.ttymo, r"\376G\001\002port")]]
    churn(10)
    display.power_off()
    churn(5)
    display.power_on()
    churn(10)
    assert not [job.wait() for job in writers + holders if not job.running()]
    for job in writers + holders:
        job.stop()
    holders.clear()
    for key in list(display.keypad.held):
        display.release(key)
    sync(lcd)
    lcd.write("\fcalm")
    lcd.expect("calm")
    wait_until(lambda: not keys_down(events), "all keys to be up")

    churn(6)
    # A shell that opened the node after the unplug would make an ordinary file of it.
    wait_until(lambda: all(guest.read(f"/proc/{job.pid}/cmdline") == "cat\0" for job in holders),
               "the holders to have their screens")
    lcd.unplug()
    for job in holders:
        assert b"No such device" in job.wait().stderr
    display.power_cycle()
    lcd.bind()
    lcd.write("back")
    lcd.expect("back")
