# SPDX-License-Identifier: GPL-2.0
"""Matrix Orbital character displays, emulated from their manuals, and their relatives and clones.

    display = Display("lk204-7t-1u", variant="usb")     # keywords: options.py
    port = PtyPort(display, qemu=True)                  # -chardev serial,path={port.path}
    adapter = I2cAdapter(socket_path, display, other)   # or I2C: adapter.qemu_args()
    display.wait_for_text("hello", "world")             # TimeoutError shows the glass
    display.wait_for(lambda: display.gpos[7], timeout=30)
    display.check(allow={"control"})                    # AssertionError on violations
    port.close()

A name is a key of MODELS, the five that have manuals, or of RELATIVES:

    Display("ok202-25"), Display("mos", columns=20)     # the vendor's other models
    Display("lk204-25", version=0x21, add_features="remember")      # firmware before 5.0
    Display("vk202-25", version=0x21, remove_features="remember")   # a revision without FE 93
    Display("adafruit", ttl_input=True, stored_scroll=False, stored_columns=20, stored_rows=4)
    Display("sketch-17", columns=16, rows=2, reset_time=3)          # to sketch-21

A new display has finished starting. power_cycle() plays the start, with the backpack's line of
text and its pause.

All displays share one thread and one lock (display.lock). Methods take it themselves. A wait_for()
predicate runs with it held, so it must only look at displays. Columns and rows count from 0, and
times are time.monotonic(). With clock=FakeClock() there is no thread: use receive() or I2cBus,
then clock.advance().

State
    text(), codes(), cells()    rows of characters, of codes, or of characters and bitmaps
    drawings()                  whole bars and digits: Drawing(kind, column, row, value)
    cursor, glyphs, backlight, text_visible, gpos, indicators, fans, powered, idle, key_room
    light_timer_minutes         what the running timer of FE 42 was started with, or 0
    appearance()                all that can be noticed, to compare: .cells, .cursor, .backlight,
                                .contrast, .colour, .keypad_light, .indicators, .gpos, .fans
    settings                    .contrast, .underline, .key_mode, .baud, .lock, ...: eeprom.py
    eeprom                      .settings, .startup_screen, .banks, .gpos, .customer_data,
                                .serial_number, .light_minutes, .writes
    parser.partial              the bytes of a half-received command

Records (records.py; clear_history() empties all but the last line)
    log, commands(opcode)       Entry(time, arrived, opcode, data); text has opcode None
    received, sent              raw bytes in; Sent(time, byte, is_key) out
    cell_history, gpo_history, indicator_history, beeps
    appearance_history          (time, cause, appearance), once watch_appearance() was called
    violations, seen (opcodes, and 0xC801, 0xC802), eeprom_writes, boots, keypad.lost, i2c.naks

Actions
    press(key), release(key), tap(key)      "A" to "Y", or up, down, left, right, centre,
                                            top-left, bottom-left; on sketch-19, "1" to ";"
    during_reply(at, action, opcode=None)   during_reply(3, lambda: display.press("up"), 0x35)
    power_off(), power_on(), power_cycle(override=False)
    reset_by_dtr()                          a sketch goes blank, and loses bytes for reset_time
    onewire.add(DS18B20(serial, celsius)), onewire.remove(device); device.name, device.celsius
    fan_periods[output] = 3125              what FE C1 gives at full power; 0 stalls the fan
    port.host_baud = 28800                  the host's speed, where the pty does not show it
    port.connect(other_display or None)     the pty outlives its displays
    port.flush()                            take in what has been written, before asking `idle`
    adapter.bus.displays                    a list to change at will; adapter.unplug(), plug()

1-Wire devices, each made as X(serial) for onewire.add()
    W1Device, the base of all   .rom, .name, .transactions
    DS18B20                     .celsius, .conversions
    DS2438                      .volts_vdd, .volts_vad, .celsius, .conversions, .pages
    DS2413, DS2408              .latches, .inputs, .pins
    DS2431, DS2433              .memory, .copies

Faults (faults.py)
    faults.absent = True, faults.tx_only = True
    faults.to_display.drop(at), faults.to_host.corrupt(at, xor)
    faults.late_reply(seconds), faults.short_reply(keep), faults.missing_reply(opcode)
    faults.nak(at, count, mode="refused" | "old" | "taken", error=False)
    faults.pending, faults.clear(), inject(data), inject_noise(count, seed)
"""

from .appearance import Appearance
from .clock import FakeClock
from .commands import COMMANDS
from .display import Display
from .ds18b20 import DS18B20
from .ds2438 import DS2438
from .i2cbus import I2cBus
from .models import MODELS
from .options import Options
from .ptyport import PtyPort
from .records import KINDS, Drawing, Violation
from .relatives import RELATIVES
from .rom import ROMS
from .usbredir import I2cAdapter
from .w1device import W1Device
from .w1eeproms import DS2431, DS2433
from .w1switches import DS2408, DS2413

__all__ = ["Appearance", "COMMANDS", "DS18B20", "DS2408", "DS2413", "DS2431", "DS2433", "DS2438",
           "Display", "Drawing", "FakeClock", "I2cAdapter", "I2cBus", "KINDS", "MODELS", "Options",
           "PtyPort", "RELATIVES", "ROMS", "Violation", "W1Device"]
