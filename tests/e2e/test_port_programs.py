# SPDX-License-Identifier: GPL-2.0
"""Debian's LCDd, lcd4linux and pyserial on the port, configured as for a bare display."""

import re
import textwrap

import pytest

from checks import SCROLL_OFF
from devices import SEVEN_KEYS, show, taps
from emulator.font import pixels
from port import WAYS, link_of, path_of, tap
from qemu.cache import CHECKOUT
from qemu.guest import wait_until
from qemu.programs import (LCDD_FILES, LCDD_LIBERTIES, LCDD_PORT, LcddClient, start_lcd4linux,
                           start_lcdd)
from scene import key_changes, listen, sync

SETTINGS = "Contrast=400\nhasAdjustableBacklight=yes\nBrightness=800\nOffBrightness=100"
PYTHON = ("usr/bin/python3.11", "usr/lib/python3.11/*.py", "usr/lib/python3.11/encodings/[_au]*.py",
          "usr/lib/python3.11/collections/*.py", "usr/lib/python3.11/importlib/*.py",
          "usr/lib/python3.11/lib-dynload/termios.*", "usr/lib/python3/dist-packages/serial/*.py")
PYSERIAL = r"""
import sys, time, serial
with serial.Serial(sys.argv[1], 115200, timeout=120, write_timeout=120, exclusive=True) as port:
    port.dtr = False
    port.cts, port.dsr, port.out_waiting
    port.baudrate = 14400
    port.reset_input_buffer()
    port.write(b"\xfe\x58\xfe\x60pyserial\xfe\x37\xfe\x36")
    port.flush()
    port.reset_output_buffer()
    print(port.read(2).hex(), port.baudrate)
    port.write(b" waits")
    while not port.in_waiting:
        time.sleep(0.01)
    print(port.read(1).decode())
    port.timeout = 0.1
    port.read(99)
    print(port.read(1))
"""


def lit_columns(cells):
    return sum(pixels(cell)[3].bit_count() for cell in cells)


def has_glyphs(display):
    return any(code < 8 for row in display.codes() for code in row)


@pytest.mark.long
@pytest.mark.early
@pytest.mark.parametrize("way", WAYS)
def test_lcdd_shows_what_it_shows_on_a_bare_display(rig, guest, way):
    # LCDd takes the code FF for a full block.
    lcd = rig.attach(link=link_of(way), charset="japanese")
    bare = rig.wire(link="tty", charset="japanese", allow=LCDD_LIBERTIES)
    display, events = lcd.display, listen(lcd)
    clients = []
    for port, (tty, each) in enumerate([(path_of(lcd, way), lcd), (bare.link.tty, bare)],
                                       LCDD_PORT):
        start_lcdd(guest, tty, each.display, port, SETTINGS)
        clients.append(LcddClient(guest, port))

    def both(*commands, until):
        for client in clients:
            client.send(*commands)
        wait_until(lambda: until() and display.appearance() == bare.display.appearance(),
                   lambda: f"{commands}:\n{display.appearance()}\n{bare.display.appearance()}")

    def press(key, until):
        for each in display, bare.display:
            each.tap(key)
        both(until=until)

    both("widget_add s t string", "widget_set s t 3 1 {from LCDd}", "widget_add s b hbar",
         "widget_set s b 1 2 37", "widget_add s e string", "widget_set s e 20 4 !",
         until=lambda: display.text()[0].rstrip() == "  from LCDd"
         and lit_columns(display.cells()[1]) == 37 and display.text()[3].endswith("!"))
    assert (display.settings.contrast, display.backlight) == (102, 204)
    both("widget_del s b", "widget_add s v vbar", "widget_set s v 1 4 11",
         until=lambda: display.codes()[2][0] < 8 and display.text()[1].isspace())
    both("widget_del s v", "widget_add s i icon", "widget_set s i 1 3 HEART_FILLED",
         "widget_add s j icon", "widget_set s j 2 3 CHECKBOX_ON",
         until=lambda: display.codes()[2][:2] == b"\0\4")
    both("widget_del s i", "widget_del s j", "widget_add s n num", "widget_set s n 14 8",
         until=lambda: all(row[13:16].strip() for row in display.codes()) and has_glyphs(display))
    both("screen_set s -backlight off -cursor under -cursor_x 2 -cursor_y 2", "output 3",
         until=lambda: display.backlight == 25 and display.indicators[0] == "dark"
         and display.appearance().cursor)

    both("screen_set s -backlight on -cursor off", until=lambda: display.backlight == 204)
    press("G", until=lambda: "LCDproc Menu" in display.text()[0])
    press("E", until=lambda: "Options" in display.text()[0])
    press("H", until=lambda: display.text()[2].startswith(">"))
    assert not key_changes(events)


@pytest.mark.long
def test_lcdd_gains_a_quiet_line_healing_and_room_for_others(lcd, guest):
    display = lcd.display
    start_lcdd(guest, lcd.ttymo, display)
    client = LcddClient(guest)
    client.show("t", "string", "1 1 steady")
    client.show("b", "hbar", "1 2 13")
    display.wait_for(lambda: display.text()[0].rstrip() == "steady" and has_glyphs(display))
    show(lcd, 2, "red")
    lcd.set("refresh_interval_ms", 0)
    sync(lcd)
    sync(lcd)
    before = display.appearance()

    # LCDd has sent everything again by the time that it has drawn something new.
    display.clear_history()
    client.send("widget_set s t 1 1 Steady")
    display.wait_for(lambda: display.text()[0].startswith("S"))
    client.send("widget_set s t 1 1 steady")
    display.wait_for(lambda: display.appearance() == before)
    assert {entry.opcode for entry in display.log} <= {None, 0x48, 0x4C, 0x4F, 0xC8, 0x26, 0x41}
    assert before.indicators[1] == "red"

    display.power_cycle()
    display.clear_history()
    lcd.allow.add("poll")
    lcd.set("refresh_interval_ms", 500)
    display.wait_for(lambda: display.commands(SCROLL_OFF))
    lcd.set("refresh_interval_ms", 0)
    display.wait_for(lambda: display.appearance() == before)


def test_the_manuals_lcdd_conf_flips_pages(lcd, guest):
    page = (CHECKOUT / "Documentation/port.rst").read_text()
    conf = textwrap.dedent(re.search(r"code-block:: ini\n((?:\n|   .*\n)+)", page)[1])
    guest.install(["lcdproc"], LCDD_FILES)
    guest.put("/tmp/LCDd.conf", conf.replace("[server]", """[server]
        DriverPath=/usr/lib/x86_64-linux-gnu/lcdproc/
        User=root
        ServerScreen=no
        AutoRotate=no
        Heartbeat=off
        Hello=ready"""))
    guest.start("exec /usr/sbin/LCDd -f -c /tmp/LCDd.conf")
    wait_until(lambda: any(row.strip() for row in lcd.screen()), "LCDd to draw")
    client = LcddClient(guest)
    client.show("w", "string", "1 1 alone")
    lcd.display.wait_for_text("alone")
    # LCDd puts its screens in order only as it draws.
    client.send("screen_add t", "screen_set t -priority foreground", "widget_add t w string",
                "widget_set t w 1 1 second", "widget_set s w 1 1 first")
    lcd.display.wait_for_text("first")
    for key, text in ("C", "second"), ("D", "first"):
        tap(lcd, key)
        lcd.display.wait_for_text(text)


def test_the_driver_comes_under_an_lcdd_that_is_running(rig, guest):
    lcd = rig.wire(link="usb", allow=LCDD_LIBERTIES)
    display = lcd.display
    daemon = start_lcdd(guest, lcd.link.tty, display)
    client = LcddClient(guest)
    client.show("t", "string", "1 1 before")
    display.wait_for_text("before")
    rig.load_driver()
    lcd.bind()

    client.show("e", "string", "16 4 after")
    display.wait_for_text("before", "", "", " " * 15 + "after")
    client.send("client_add_key Up")
    wait_until(lambda: display.tap("B") or b"key Up" in client.job.output(), "LCDd's key")
    assert daemon.running() and lcd.screen()[3].strip() == "after"


@pytest.mark.long
@pytest.mark.parametrize("way", WAYS)
def test_lcd4linux(attach, guest, way):
    # It takes the code FF for a full block.
    lcd = attach(link=link_of(way), charset="japanese")
    display = lcd.display
    daemon = start_lcd4linux(guest, path_of(lcd, way), {
        "words": "class 'Text'\nexpression 'from lcd4linux'\nwidth 20\nalign 'R'",
        "bar": "class 'Bar'\nexpression 37\nmin 0\nmax 100\nlength 20\ndirection 'E'",
        "relay": "class 'GPO'\nexpression 255"},
        ["Row4 {\nCol1 'words'\n}", "Row2 {\nCol1 'bar'\n}", "GPO7 'relay'"], "Contrast 100")
    display.wait_for(lambda: display.text()[3] == "      from lcd4linux"
                     and lit_columns(display.cells()[1]) == 37 and display.gpos[7])
    assert display.settings.contrast == 100 and daemon.running()

    # It has asked for the model and read the answer, which takes no keys.
    events = listen(lcd)
    tap(lcd, "BE")
    assert key_changes(events) == taps([SEVEN_KEYS["B"], SEVEN_KEYS["E"]])


@pytest.mark.long
@pytest.mark.parametrize("way", WAYS[:2])
def test_pyserial(attach, guest, way):
    lcd = attach(link=link_of(way))
    guest.install(["python3-serial"], PYTHON)
    guest.put("/tmp/client.py", PYSERIAL)
    job = guest.start(f"exec python3.11 /tmp/client.py {path_of(lcd, way)}")
    wait_until(lambda: not job.running() or lcd.display.text()[0].startswith("pyserial waits"))
    lcd.display.tap("B")
    result = job.wait()
    assert result.text.split() == ["2b73", "14400", "B", "b''"], result.stderr
    lcd.expect("pyserial waits")
