# SPDX-License-Identifier: GPL-2.0
"""A 5x7 font in the usual style of these displays, for pictures and big digits.

Each character is seven rows, and each row one digit in base 32.
"""

import unicodedata

from .records import Bitmap, Shown

_FONT = r"""
!4444404 "aaa0000 #aavavaa $4fke5u4 %op248j3 &cik8lid '4480000 (2488842 )8422248 *04lel40
+044v440 ,0000c48 -000v000 .00000cc /01248g0 0ehjlphe 14c4444e 2eh1248v 3v2421he 426aiv22
5vgu11he 668guhhe 7v124888 8ehhehhe 9ehhf12c :0cc0cc0 ;0cc0c48 <248g842 =00v0v00 >8421248
?eh12404 @eh1dlle Aehhhvhh Buhhuhhu Cehggghe Dsihhhis Evgguggv Fvgguggg Gehgnhhf Hhhhvhhh
Ie44444e J72222ic Khikokih Lggggggv Mhrllhhh Nhhpljhh Oehhhhhe Puhhuggg Qehhhlid Ruhhukih
Sfgge11u Tv444444 Uhhhhhhe Vhhhhha4 Whhhllla Xhha4ahh Yhhha444 Zv1248gv [e88888e \0g84210
]e22222e ^4ah0000 _000000v `8420000 a00e1fhf bggmphhu c00egghe d11djhhf e00ehvge f698s888
g0fhhf1e hggmphhh i40c444e j20622ic kggikoki lc44444e m00qllhh n00mphhh o00ehhhe p00uhugg
q00djf11 r00mpggg s00ege1u t88s8896 u00hhhjd v00hhha4 w00hhlla x00ha4ah y00hhf1e z00v248v
{2448442 |4444444 }8442448 ~008l200 °ciic000 →042v240 ←048v840 ↑4el4444 ↓4444le4 µ0hhhjtg
Ω0ehhaar ±44v440v ×0ha4ah0 ÷040v040 £698s89m ¥hav4v44 ²c248e00 ³c242c00 βehuhugg π0vaaaaj
¢4ekkle4 ½gik6927 ¼gikamf2 «05aka50 »0ka5ak0 ●0evvve0 ▶8cefec8 ◀26eue62 ▼0vvee40 α009liid
Σvg848gv ∞00alla0 √744k440 ≤248420e ≥842480e ≠12v4v8g ¿4048ghe ¡4044444 ø01ejlpu Øejlllpe
"""
_ACCENTS = {"\u0300": 0x08, "\u0301": 0x02, "\u0302": 0x04, "\u0303": 0x0E, "\u0308": 0x0A,
            "\u030a": 0x04}
_BOX: Bitmap = (31, 17, 17, 17, 17, 17, 31, 0)

FONT: dict[str, Bitmap] = {
    " ": (0,) * 8, "█": (31,) * 8,
    **{word[0]: (*(int(row, 32) for row in word[1:]), 0) for word in _FONT.split()},
}


def pixels(shown: Shown) -> Bitmap:
    """The dots of a cell. A character that the font lacks is a box."""
    if not isinstance(shown, str):
        return shown
    if shown in FONT:
        return FONT[shown]
    base, *marks = list(unicodedata.normalize("NFD", shown))
    if base not in FONT or len(marks) != 1:
        return _BOX
    rows = FONT[base]
    if marks[0] not in _ACCENTS:
        return (*rows[:7], 0x04)
    if base.isupper():
        return (_ACCENTS[marks[0]], rows[0], *rows[2:])
    return (_ACCENTS[marks[0]], 0, *rows[2:])
