# SPDX-License-Identifier: GPL-2.0
"""Keyword arguments of Display(). Documentation/emulator.rst says where each comes from."""

from dataclasses import dataclass

from .models import FEATURES

COLOURS = ("dark", "green", "red", "yellow")    # in the order of FE 5A

_CHOICES: dict[str, tuple[object, ...] | range] = {
    "type_byte": range(256), "version": range(256), "columns": range(1, 41), "rows": range(1, 5),
    "baud": range(977, 153847), "i2c_address": range(1, 128), "buffer_size": range(1, 65536),
    "charset": ("european", "japanese"), "digit_width": (1, 3), "startup_size": range(1, 161),
    "gpo_layout": ("header-first", "shared", "leds-first"), "w1_empty_length": range(1, 11),
    "key_table": range(1, 26), "old_customer_data_before": range(256),
    "stored_columns": range(1, 21), "stored_rows": range(1, 5), "serial_number": range(65536),
    "fan_count": range(1, 7), "fan_switch": ("full", "resumes", "ignored"),
    "stopped_fan_period": range(65536),
}


@dataclass
class Options:
    """None stands for the model's own value."""

    # Identity, and the state that it left the factory in
    variant: str = "standard"
    type_byte: int | None = None
    version: int = 0x73
    columns: int | None = None
    rows: int | None = None
    add_features: str = ""                  # names from models.FEATURES, with blanks between
    remove_features: str = ""
    charset: str | None = None
    baud: int | None = None
    i2c_address: int = 0x28                 # 7 bits
    stored_scroll: bool | None = None
    stored_key_down: str = ""               # the first codes of the table of FE D5, in Latin-1
    stored_key_up: str = ""
    serial_number: int | None = None        # high byte first; None if it was never written

    # Timing, in seconds
    buffer_size: int | None = None
    drain_rate: float = 1920.0              # bytes a second
    eeprom_byte_time: float = 0.010
    startup_byte_time: float = 0.0          # between the data bytes of FE 40
    scroll_time: float = 0.0
    character_time: float | None = None     # on a sketch's panel
    reply_delay: float = 0.0
    reset_time: float | None = None
    speed_settle_time: float = 0.1
    minute_time: float = 60.0               # one of the minutes of FE 42
    crystal: int = 16_000_000

    # Perhaps saved
    remember_saved: bool = False            # FE 93
    lock_saved: bool = False                # FE CA
    header_mode_saved: bool = False         # FE 25

    # Screen
    clear_homes: bool = True
    scroll_late: bool = False               # the next character scrolls, not the last cell
    scroll_on_arrival: bool | None = None   # reaching the last cell scrolls; outranks scroll_late
    arrival_by_text_only: bool = False      # but not if a command moved the cursor there
    scroll_keeps_last_row: bool = False
    strict_glyph_rows: bool = False         # a row above 31 drops the glyph, not just its top bits
    digit_width: int = 1
    bar_blanks_rest: bool = True
    startup_size: int | None = None
    minutes_delay_on: bool | None = None
    minutes_delay_darkens: bool = False     # a lit display is dark until the delay is over
    light_off_cancels_timer: bool = False   # FE 46 stops the timer of FE 42
    brightness_lights: bool = False         # a brightness command undoes FE 46
    light_on_lights_keypad: bool = False    # FE 42 undoes FE 9B
    vfd_zero_dimmest: bool = False

    # Keys and outputs
    key_table: int | None = None
    auto_transmit_flushes: bool = False     # FE 41 sends the keys that are in the buffer
    fe9d_is_auto_backlight: bool = False
    led_map: str = "yellow red green dark"
    gpo_layout: str = "header-first"        # LK162B-7T
    old_customer_data_before: int = 0x50

    # Fans
    fan_count: int = 3
    fan_switch: str = "full"                # what FE 56 and FE 57 do after FE C0
    stopped_fan_period: int = 0xFFFF

    # I2C
    old_nak: bool = False                   # a full buffer loses a byte before it NAKs
    nak_while_saving: bool = False
    i2c_byte_gap_spans_transfers: bool = False

    # Old firmware
    old_outputs_swapped: bool = False       # FE 56 is on and FE 57 is off
    old_i2c_needs_polling: bool = False     # an I2C read gives keys only after FE 4F
    serial_number_echoes: bool = False      # FE 34 is answered as FE 35 is

    # Adafruit's backpack
    ttl_input: bool = False                 # the host is on the serial input, not on USB
    stored_columns: int | None = None       # None for the panel's
    stored_rows: int | None = None

    # 1-Wire
    w1_fitted: bool = True                  # if not, FE C8 is read and never answered
    w1_msb_first: bool = False
    w1_bare_replies: bool = False
    w1_trailing_crc: bool = False
    w1_answers_writes: bool = True
    w1_empty_length: int = 10               # payload of a search's "no devices" packet
    w1_error_has_data: bool = False
    w1_zero_bits: bool = True
    w1_continues: bool = True
    w1_bit_time: float = 65e-6
    w1_search_reboots_at: int | None = None  # this many devices, or more

    def __post_init__(self) -> None:
        for name, allowed in _CHOICES.items():
            value = getattr(self, name)
            if value is not None and value not in allowed:
                raise ValueError(f"{name} is {value!r}; it must be in {allowed}")
        for name, value in vars(self).items():
            if name.endswith(("_time", "_delay")) and value is not None and value < 0:
                raise ValueError(f"{name} must not be negative")
        for codes in self.stored_key_down, self.stored_key_up:
            if len(codes) > 25 or max(codes, default="") > "\xff":
                raise ValueError("stored key codes are at most 25 characters of Latin-1")
        if self.drain_rate <= 0 or self.crystal <= 0:
            raise ValueError("drain_rate and crystal must be positive")
        if sorted(self.led_map.split()) != list(COLOURS):
            raise ValueError(f"led_map must name each of {', '.join(COLOURS)} once")
        if not FEATURES.issuperset(f"{self.add_features} {self.remove_features}".split()):
            raise ValueError(f"the features are {', '.join(sorted(FEATURES))}")
