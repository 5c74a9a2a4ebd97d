# SPDX-License-Identifier: GPL-2.0
"""The checked-in tables are current, and agree with Python's own copy of Unicode's data."""

import unicodedata

import pytest

from tables import rules
from tables.__main__ import files
from tables.alphabet import Alphabet
from tables.ucd import Database


@pytest.fixture(scope="module")
def alphabet():
    return Alphabet(Database())


def test_the_files_are_current():
    stale = [path.name for path, text in files().items() if path.read_text("utf-8") != text]
    assert stale == [], 'run "make tables"'


def test_no_rule_is_without_effect(alphabet):
    spellings = alphabet.spellings()
    assert [char for char in rules.SPELLINGS if char not in spellings] == []
    assert [c.char for c in alphabet.chars() if not c.picture and not any(c.codes)] == []
    assert set("".join(rules.STAND_INS.values())) | set(rules.MISLEADING) <= alphabet.known


def test_an_accented_latin_letter_keeps_its_base(alphabet):
    spellings, last_resort = alphabet.spellings(), {c.char: c.ascii for c in alphabet.chars()}
    bases = {chr(code): unicodedata.normalize("NFD", chr(code))[0] for code in range(0xC0, 0x1F00)}
    letters = {char: base for char, base in bases.items() if base.isascii() and base.isalpha()}
    assert len(letters) > 450
    for char, base in letters.items():
        spelled = spellings.get(char, char)
        assert last_resort.get(spelled, spelled) == base, char


def test_full_width_forms_are_their_ascii(alphabet):
    spellings = alphabet.spellings()
    for char in ["\u3000", *map(chr, range(0xFF01, 0xFF5F))]:
        assert spellings[char] == unicodedata.normalize("NFKC", char)


def test_kana_are_their_half_width_forms(alphabet):
    spellings = alphabet.spellings()
    for katakana in set(map(chr, range(ord("ァ"), ord("ヴ") + 1))) - set("ヮヰヱ"):
        assert unicodedata.normalize("NFKC", spellings[katakana]) == katakana
        assert spellings[chr(ord(katakana) - 0x60)] == spellings[katakana]
        assert all(unicodedata.east_asian_width(char) == "H" for char in spellings[katakana])
