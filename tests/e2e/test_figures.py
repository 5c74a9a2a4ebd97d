# SPDX-License-Identifier: GPL-2.0
"""The displays' own bars, digits and glyph banks."""

import pytest

from checks import ARROW, BOX, L, at, glyph, refresh, sends_nothing, spoil

# What the manuals leave open, both ways
READINGS = [{"digit_width": 1, "bar_blanks_rest": True},
            {"digit_width": 3, "bar_blanks_rest": False}]

# A program, the figures as (kind, column, row, value), and what read() gives
SCENES = [
    (f"CPU {L}H23;{at(16, 0)}46%{at(19, 1)}{L}h11;{at(0, 1)}left",
     [("left", 19, 1, 11), ("right", 4, 0, 23)], ["CPU #####       46%", "left             ###"]),
    (f"ab{at(1, 3)}{L}V9;{L}r{L}V32;", [("wide", 1, 3, 9), ("wide", 2, 3, 32)],
     ["ab#", "  #", " ##", " ##"]),
    (f"{at(19, 0)}{L}v8;", [("narrow", 19, 3, 8)], ["", "", "", " " * 19 + "#"]),
    (f"{at(1, 2)}{L}M12;:{L}M3;", [("medium", 1, 2, 1), ("medium", 4, 2, 2), ("medium", 8, 2, 3)],
     ["", "", " ######:###", " ###### ###"]),
    (f"{L}Z90;rpm", [("large", 0, 0, 9), ("large", 3, 0, 0)], ["######rpm"] + ["######"] * 3),
    (f"{L}Z 9:05;", [("large", 3, 0, 9), ("large", 7, 0, 0), ("large", 10, 0, 5)],
     ["   ### ######", "   ###.######", "   ###.######", "   ### ######"]),
    (f"{L}M-1.5;", [("medium", 3, 0, 1), ("medium", 7, 0, 5)], ["__ ### ###", "   ###.###"]),
]


def text_outside_figures(lcd):
    return ["".join("#" if read == "#" else shown for shown, read in zip(*rows))
            for rows in zip(lcd.display.text(), lcd.screen())]


@pytest.mark.parametrize("link, reading", list(zip(["usb", "serdev"], READINGS)))
def test_every_figure_is_drawn_and_refreshed(attach, link, reading):
    lcd = attach(link=link, **reading)
    display = lcd.display
    for program, figures, rows in SCENES:
        lcd.write("\f" + program)
        assert display.drawings() == figures
        assert lcd.screen() == text_outside_figures(lcd) == lcd.padded(*rows)

        cells = display.cells()
        spoil(lcd)
        refresh(lcd)
        assert display.drawings() == figures
        assert text_outside_figures(lcd) == lcd.padded(*rows)
        # A refresh cannot blank the columns beside a narrow digit: a wide one would flicker.
        if reading["digit_width"] == 3 or figures[0][0] not in ("medium", "large"):
            assert display.cells() == cells


def test_narrow_digits_come_back_whole_after_an_outage(attach):
    # The power may return in the middle of a refresh.
    lcd = attach("lk162b-7t", digit_width=1, allow={"poll", "state", "control"})
    lcd.write(f"{L}M12345;")
    cells = lcd.display.cells()
    lcd.display.power_off()
    lcd.set("refresh_interval_ms", 100)
    lcd.wait_for_attribute("responding", "0")
    lcd.set("refresh_interval_ms", 0)
    lcd.display.power_on()
    lcd.display.wait_for(lambda: lcd.display.cells() == cells)


def test_drawing_the_same_figure_again_sends_nothing(lcd):
    lcd.set("refresh_interval_ms", 0)
    for program, _, _ in SCENES:
        lcd.write("\f" + program)
        with sends_nothing(lcd):
            lcd.write("\x1b[H" + program)
            lcd.write("\f" + program)


@pytest.mark.parametrize("reading", READINGS)
def test_figures_leave_nothing_behind(attach, guest, reading):
    lcd = attach(**reading)
    display = lcd.display
    guest.run(rf"echo -e '\e[LH60;' > {lcd.node}")
    lcd.write(f"{at(14, 0)}end\r{L}H7;")
    assert display.drawings() == [("right", 0, 0, 7)]
    assert display.text()[0][2:] == "end".rjust(15).ljust(18)
    lcd.write(f"{L}H0;")
    lcd.expect("end".rjust(17))

    lcd.write(f"{L}V30;{L}V3;{at(5, 0)}{L}V20;")
    lcd.write(f"{L}V1;")
    assert display.drawings() == [("wide", 0, 3, 3), ("wide", 5, 3, 1)]
    assert display.text()[1:3] == [" " * 20] * 2

    lcd.write(f"\fxxxxxx\nxxxxxx{at(0, 0)}{L}M88;")
    lcd.write(f"{at(1, 0)}{L}M4;")
    assert display.drawings() == [("medium", 1, 0, 4)]
    assert text_outside_figures(lcd) == lcd.padded(" ###", " ###")
    assert "x" not in "".join(display.text())

    lcd.write(f"{at(8, 2)}{L}H5;")
    assert display.drawings() == [("right", 8, 2, 5)]
    assert display.text()[:2] == [" " * 20] * 2


def test_a_title_keeps_its_letters_above_a_bar(lcd):
    display = lcd.display
    lcd.write(glyph(2, ARROW) + "\2 Звезда")
    title = display.cells()[0]
    for pixels in 12, 13, 15:
        lcd.write(f"{at(0, 1)}{L}H{pixels};")
        assert display.cells()[0] == title and not display.drawings()
    assert display.cells()[1][:4] == [(0x1F,) * 8] * 3 + [" "]
    cells = display.cells()
    spoil(lcd)
    refresh(lcd)
    assert display.cells() == cells and lcd.screen() == lcd.padded("\ue002 Звезда", "###")


def test_other_figures_hold_the_slots_until_the_screen_is_cleared(lcd):
    display = lcd.display
    lcd.write(glyph(2, ARROW) + "\2€ü")
    cells = display.cells()[0][:3]
    lcd.write(f"\n{L}V10;")
    assert display.cells()[0][:3] == [" ", "E", "ü"]
    assert display.drawings() == [("wide", 0, 3, 10)]
    lcd.write("\f\2€ü")
    assert display.cells()[0][:3] == cells and cells[0] == ARROW and cells[1] != "E"


@pytest.mark.parametrize("model, program, figures", [
    ("lk402-25", f"{L}H999;{at(38, 1)}{L}H99999999999;{at(1, 1)}{L}h50;",
     [("left", 1, 1, 10), ("right", 0, 0, 100), ("right", 38, 1, 10)]),
    ("vk162-12", f"{L}V256;{at(16, 0)}{L}V5;{at(0, 2)}{L}V5;", [("wide", 0, 1, 16)]),
    ("lk162b-7t", f"{L}M123456;{at(0, 1)}{L}M7;{at(0, 0)}{L}Z8;",
     [("medium", 3 * index, 0, index + 1) for index in range(5)])])
def test_arguments_out_of_range_are_clipped_or_dropped(attach, model, program, figures):
    lcd = attach(model, digit_width=3)
    lcd.write(f"{L}H-1;{L}H;{L}Mx;{L}K5;{L}V1x;")
    lcd.expect()
    lcd.write(program)
    assert lcd.display.drawings() == figures


def test_stored_banks(lcd):
    display = lcd.display
    for bank in range(5):
        lcd.set("saved/glyph", f"{bank} 1 {bytes([bank + 1] * 8).hex()}")
    for bank in range(5):
        lcd.write(f"\f{L}K{bank};\1€")
        assert display.cells()[0][:2] == [(bank + 1,) * 8, "E"]

    lcd.write(glyph(0, ARROW) + "\f\0\1")
    spoil(lcd)
    refresh(lcd)
    assert display.cells()[0][:2] == [ARROW, (5,) * 8]

    lcd.set("saved/glyph", f"4 1 {bytes(BOX).hex()}")
    display.wait_for(lambda: display.cells()[0][:2] == [ARROW, BOX])
    lcd.write(f"{L}I€")
    assert isinstance(display.cells()[0][0], tuple) and lcd.screen()[0].rstrip() == "€"
