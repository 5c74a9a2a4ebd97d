# SPDX-License-Identifier: GPL-2.0
"""Text as people type it: their languages, files from elsewhere, and coloured output."""

import unicodedata

import pytest

from checks import ARROW, BOX, L, at, glyph, refresh, spoil

BLOCKS = "▁▂▃▄▅▆▇█"
DRAWN = "ÀÁÂÈÊËÌÍ"  # in neither ROM


def bitmaps(cells):
    return [cell for cell in cells if isinstance(cell, tuple)]


@pytest.mark.parametrize("model, link, codes", [
    ("lk204-7t-1u", "serdev", b"21\xb2C M\x81ller"), ("lk162b-7t", "i2c", b"21\xb2C M\x81ller"),
    ("vk162-12", "usb", b"21\xdfC M\xf5ller")])
def test_echo(attach, guest, model, link, codes):
    lcd = attach(model, link)
    guest.run(f'echo "21°C Müller" > {lcd.node}')
    lcd.expect("21°C Müller")
    assert lcd.display.codes()[0].rstrip() == codes


def test_changing_the_charset_redraws_the_screen(attach):
    lcd = attach(charset="japanese")
    assert lcd.get("charset") == "european"
    lcd.write("°äöüµΩ→←\\~Ä↑")
    lcd.set("charset", "japanese")
    lcd.write("")
    assert lcd.display.codes()[0][:8] == b"\xdf\xe1\xef\xf5\xe4\xf4\x7e\x7f"
    assert len(set(bitmaps(lcd.display.cells()[0][8:12]))) == 4
    assert lcd.screen()[0].rstrip() == "°äöüµΩ→←\\~Ä↑"


@pytest.mark.parametrize("charset", ["european", "japanese"])
def test_every_promised_character_is_shown(attach, charset):
    lcd = attach("lk402-25", charset=charset)
    lcd.set("charset", charset)
    latin = [chr(code) for code in range(0xA1, 0x100) if code != 0xAD]
    promised = [*"\\~€←↑→↓▏▎▍▌▋▊▉▀", *BLOCKS, *latin]
    for start in range(0, len(promised), 8):
        some = "".join(promised[start:start + 8])
        lcd.write("\f" + some)
        assert lcd.screen()[0].rstrip() == some
        for character, cell in zip(some, lcd.display.cells()[0]):
            assert any(cell) if isinstance(cell, tuple) else cell == character.replace("ß", "β")

    # With no slot to spare
    lcd.write("".join(glyph(slot, BOX) for slot in range(8)) + "\f“Łódź” ‘Ş’ – 中")
    assert lcd.display.text()[0].rstrip().replace("ó", "o") == "\"Lodz\" 'S' - ?"


def test_a_sparkline(lcd):
    lcd.write(BLOCKS + BLOCKS[::-1])
    rising = [(0,) * (8 - height) + (0x1F,) * height for height in range(1, 9)]
    assert lcd.display.cells()[0][:16] == rising + rising[::-1]


def test_a_slot_is_never_taken_from_under_its_character(lcd):
    display = lcd.display
    lcd.write(DRAWN)
    drawn = display.cells()[0][:8]
    assert len(set(bitmaps(drawn))) == 8
    display.clear_history()

    lcd.write(at(0, 1) + "Ò€")
    assert display.text()[1].rstrip() == lcd.screen()[1].rstrip() == "OE"
    assert {change.row for change in display.cell_history} == {1}

    lcd.write(at(7, 0) + "x")
    assert display.cells()[0][:8] == [*drawn[:7], "x"]
    assert lcd.screen()[1].rstrip() == "ÒE" and display.cells()[1][0] not in ["O", *drawn]
    assert [change.shown for change in display.cell_history if change.row == 0] == ["x"]

    cells = display.cells()
    spoil(lcd)
    refresh(lcd)
    assert display.cells() == cells


def test_the_glyphs_of_the_user_are_left_alone(lcd):
    lcd.write(glyph(7, ARROW) + glyph(0, BOX) + DRAWN)
    assert lcd.screen()[0].rstrip() == DRAWN[:6] + "II"
    lcd.write("\n\0\7")
    assert lcd.display.cells()[1][:2] == [BOX, ARROW]
    assert lcd.screen()[1].rstrip() == "\ue000\ue007"


def test_characters_that_are_split_or_are_not_utf8(lcd):
    with lcd.open() as node:
        for byte in "é→ü".encode():
            node.write(bytes([byte]))
        node.write(b"\xb2C\xc7")
        node.fsync()
        lcd.expect("é→ü°C→")
        node.write(b"\xea")
    lcd.expect("é→ü°C→µ")
    lcd.write("\f" + unicodedata.normalize("NFD", "Müller"))
    lcd.expect("Müller")


def test_a_file_saved_on_windows_and_raw_mode(lcd, guest):
    guest.put("/tmp/notes.txt", "Grüße\r\nZürich\r\n".encode("utf-8-sig"))
    lcd.write("old text on row one\nold text on row two\x1b[H")
    guest.run(f"cat /tmp/notes.txt > {lcd.node}")
    lcd.display.wait_for_text("Grüβe", "Zürich")

    assert lcd.get("mode") == "text"
    lcd.set("mode", "raw")
    lcd.write("\fgone\r\nü")
    assert [row.rstrip() for row in lcd.display.codes()] == [b"", "ü".encode(), b"", b""]


@pytest.mark.parametrize("charset", ["european", "japanese"])
def test_a_line_with_more_letters_than_slots(attach, charset):
    lcd = attach(charset=charset)
    lcd.set("charset", charset)
    lcd.write("Съешь же ещё этих\nмягких французских\nбулок, да выпей чаю\nΞεσκεπάζω την ψυχή")
    read, cells = "".join(lcd.screen()), sum(lcd.display.cells(), [])
    assert "?" not in read and "?" not in cells and "\ufffd" not in read
    pictures = {letter: cell for letter, cell in zip(read, cells) if isinstance(cell, tuple)}
    assert len(set(pictures.values())) == len(pictures) == 8
    assert set(pictures) == set("ъшжщяцбы")


def test_look_alikes_kana_and_symbols_on_the_glass(attach):
    lcd = attach("vk162-12")
    lcd.write("КАССЕТА ラジオ\nＦＭ　８０．０ 25℃►♪↗")
    assert [row.rstrip() for row in lcd.display.codes()][0] == b"KACCETA \xd7\xbc\xde\xb5"
    assert lcd.display.text()[1].startswith("FM 80.0 25°C")
    assert len(set(bitmaps(lcd.display.cells()[1][12:15]))) == 3


def test_a_decomposed_letter_shows_as_the_composed_one(lcd):
    """Python's own copy of Unicode's data is the judge."""
    letters = [chr(code) for first, last in ((0xC0, 0x52F), (0x1E00, 0x1FFF), (0x3041, 0x30FA))
               for code in range(first, last + 1)
               if chr(code).isalpha() and unicodedata.normalize("NFD", chr(code)) != chr(code)]
    assert len(letters) > 800
    with lcd.open() as node:
        for start in range(0, len(letters), 8):
            some = "".join(letters[start:start + 8])
            node.write(f"\f{some}\n{unicodedata.normalize('NFD', some)}")
            composed, decomposed, *_ = node.pread().decode().split("\n")
            assert composed == decomposed and composed.strip(), some


SAMPLE = "Björk – Jóga\nDon’t stop 21°C\n\nlast café\n"
SHOWN = ("Björk - Jóga", "Don't stop 21°C", "", "last café")


def show_file(lcd, content):
    lcd.guest.put("/tmp/saved.txt", content)
    lcd.write("\f" + "older text in a row\n" * 4)
    lcd.guest.run(f"dd if=/tmp/saved.txt of={lcd.node} bs=64k")


def test_a_file_shows_the_same_however_it_was_saved(rig, lcd):
    texts = [SAMPLE, SAMPLE + "\n\n", SAMPLE + "  \n", SAMPLE + "\n" * 9000,
             SAMPLE.replace("\n", " \r\n") + "\r\n", unicodedata.normalize("NFD", SAMPLE)]
    log = rig.driver_log()
    for text in texts:
        for content in text.encode(), *(("\ufeff" + text).encode(code)
                                        for code in ("utf-8", "utf-16-le", "utf-16-be")):
            show_file(lcd, content)
            assert lcd.screen() == lcd.padded(*SHOWN), content[:80]
    lcd.set("mode", "latin1")
    assert lcd.get("mode") == "latin1"
    show_file(lcd, SAMPLE.encode("cp1252"))
    lcd.expect(*SHOWN)
    assert rig.driver_log() == log


def test_a_file_that_is_ambiguous_gets_one_hint(rig, lcd):
    for content, hint in [(b"caf\xe9", "set the attribute mode to latin1"),
                          (SAMPLE.replace("\n", "\r").encode(), "must end in LF or CR LF"),
                          (SAMPLE.encode("utf-16-le"), "UTF-16 needs a byte-order mark")]:
        before = len(rig.driver_log())
        for _ in range(2):
            show_file(lcd, content)
        assert [hint in line for line in rig.driver_log()[before:]] == [True]


def test_a_bell_leaves_no_letter(lcd):
    lcd.write("ż")
    lcd.write("\fdone\a")
    lcd.expect("done")


def test_coloured_output(lcd, guest):
    guest.run(f"""mkdir -p /tmp/listed/dir; exec > {lcd.node}
        ls --color=always /tmp/listed
        for TERM in linux vt100 xterm-256color; do
            export TERM
            tput bold; tput setaf 9 || true; printf %s $TERM; tput sgr0; echo .
        done""")
    lcd.expect("dir", "linux.", "vt100.", "xterm-256color.")
    assert b"\x1b[1" in guest.run("ls --color=always /tmp/listed").stdout


@pytest.mark.long
def test_clear_and_tput(lcd, guest):
    for term in "linux", "vt100", "xterm-256color":
        lcd.write("\f" + "old text everywhere\n" * 4)
        guest.run(f"""export TERM={term}; exec > {lcd.node}
            clear; printf {term}
            tput cup 2 5; printf abcdef; tput cub 3; tput el
            tput cuu 1; printf up; tput cup 99 99; printf Z""")
        lcd.expect(term, "        up", "     abc", " " * 19 + "Z")

    guest.run(f"export TERM=linux; (tput cup 1 9; tput ed; tput cnorm) > {lcd.node}")
    lcd.write("")
    assert lcd.display.text() == lcd.padded("xterm-256color", "        u")
    assert lcd.display.settings.underline and lcd.display.cursor == (9, 1)
    guest.run(f"TERM=linux tput civis > {lcd.node}")
    lcd.display.wait_for(lambda: not lcd.display.settings.underline)


def test_tail_f_with_scrolling(lcd, guest):
    guest.put("/tmp/log", "one\ntwo\nthree\nfour\n")
    lcd.write(f"{L}S\x1b[?7h")
    guest.start(f"exec tail -f /tmp/log > {lcd.node}")
    lcd.expect("one", "two", "three", "four")
    guest.run("echo 'a line of more than twenty characters' >> /tmp/log")
    lcd.expect("three", "four", "a line of more than", "twenty characters")
    guest.run("seq 2000 >> /tmp/log")
    lcd.expect("1997", "1998", "1999", "2000")


def test_wrap_and_scroll_on_a_model_without_wrap_commands(attach):
    lcd = attach("lk402-25")
    lcd.write(f"\x1b[?7h{L}S" + "a" * 40 + "b" * 40 + "c\n")
    lcd.expect("b" * 40, "c")
    lcd.write(f"\x1b[?7l{L}s" + "d" * 45)
    lcd.expect("d" * 40, "c")
