# SPDX-License-Identifier: GPL-2.0
"""What Unicode's data does not say: which characters look alike, and what stands in for which.

In each list, a word is a character and then what goes with it. All were chosen by a model.
"""


def _words(text: str) -> dict[str, str]:
    return {word[0]: word[1:] for word in text.split()}


def _in_both_cases(text: str) -> dict[str, str]:
    return {**_words(text.upper()), **_words(text)}


def _ranges(*ranges: tuple[int, int, str]) -> dict[str, str]:
    """A later range overrides an earlier one."""
    return {chr(code): text for first, last, text in ranges for code in range(first, last + 1)}


# At five by seven dots these look just like the second character, so its code or picture serves.
TWINS = {"\u00a0": " ", "\u2126": "Ω", **_words("""
    АA ВB ЕE КK МM НH ОO РP СC ТT ХX ІI ЈJ ЅS ЁË ЇÏ ЀÈ ГΓ ПΠ ФΦ
    аa еe оo рp сc уy хx іi јj ѕs ёë їï ѐè кκ
    ΑA ΒB ΕE ΖZ ΗH ΙI ΚK ΜM ΝN ΟO ΡP ΤT ΥY ΧX ΆÁ ΈÉ ΊÍ ΌÓ ΎÝ ΪÏ ΫŸ οo όó νv χx μµ
    ßβ ĐÐ ȘŞ șş ȚŢ țţ −- ﾟ° ►▶ ◄◀ ▸▶ ◂◀ ⏵▶ ⏴◀ ⏹■ ⏺● ✔✓ ✗× ✘× ♬♫ ❤♥ ♦◆ ∆Δ ∑Σ
""")}

# With no glyph slot to spare, a reader takes these for the letter. The first in the ROM is used.
# A letter's other case and its unaccented form are tried after them.
STAND_INS = _words("ДΔ ЛΛ Пπ пπ З3 УY Ьb кk єε ґг ҐГ γy ηn ιi κk ςs υu ωw ·･")

# The last resort for a letter, in one cell so that columns stay where they are. Russian follows
# ISO 9 without its accents. A letter that is not here gets that of its base.
TRANSLITERATION = _in_both_cases("""
    аa бb вv гg дd еe жz зz иi йj кk лl мm нn оo пp рr сs тt уu фf хh цc чc шs щs ъ' ыy ь' эe
    юu яa єe іi ѕz јj љl њn ђd ћc џd ґg ўu
    αa βb γg δd εe ζz ηi θt ιi κk λl μu νn ξx οo πp ρr σs τt υy φf χh ψp ωo
    æa œo ðd þp øo łl đd
""") | _words("ßs ςs ıi ΜM ƒf")

# Their transliteration reads as another letter, so these are the first to get a slot.
MISLEADING = "бжцчшщъыюяљњђћџξψ"

# The last resort for other characters.
ASCII = {
    **_ranges((0x2000, 0x200A, " "), (0x2010, 0x2015, "-"), (0x2018, 0x201B, "'"),
              (0x201C, 0x201F, '"'), (0x2500, 0x257F, "+"), (0x2580, 0x259F, "#"),
              (0x2581, 0x2582, "_"), (0x2583, 0x2584, "-"), (0x2585, 0x2586, "="),
              (0x258D, 0x2590, "|")),
    **dict.fromkeys("─━┄┅┈┉╌╍╴╶╸╺", "-"), **dict.fromkeys("│┃┆┇┊┋╎╏║╵╷╹╻", "|"),
    **_words("""
        \\| ~- ═= ╱/ ╳X ¡! ¢c £L ¤* ¥Y ¦| §S ¨" ©C ªa «< ¬- ®R ¯- °o ±+ ²2 ³3 ´' µu ¶P ·. ¸, ¹1 ºo
        »> ×x ÷/ ˙. ′' ″" ‹< ›> •* …. †+ ‡+ ‰% €E ₽P ₴S ™T ⁻- ≡= ≈= ≠# ≤< ≥> ←< ↑^ →> ↓v ↔- ↕|
        ↖^ ↗/ ↘v ↙/ ↲< ↤< ⇥> ▲^ ▶> ▼v ◀< ■# □o ☐o ●* ○o ◆* ★* ☀* ♥* ♪d ♫d ♭b ✓v ⏸" ⏭> ⏮<
        ｡. ｢" ｣" ､, ･. ｰ-
    """)}

# Characters that are written as others, where their decomposition or name says nothing useful.
SPELLINGS = {"\u3099": "ﾞ", "\u309a": "ﾟ", "\u0387": "·", **_words("""
    ẞSS ŊN ŋn ŉn ƏE əe ƎE ǝe ƐE ɛe ƆO ɔo ƷZ ʒz ʃs ʔ' ʼ' ʻ' ʾ' ʹ' ʺ" ˆ^ ˜~ ˚° ˘' ˇ' ˝" ˛, ‾¯ ‗_
    ӘÄ әä ӨΘ өθ ҮY үy ҰY ұy ҺH һh ӀI ӏl ѢЕ ѣе ѲΘ ѳθ ѴV ѵv ҤН ҥн ӔÆ ӕæ ҂# ΄' ΅' ͵, ϶ε ᾽' ᾿' ῾'
    ⁄/ ∕/ ∖\\ ∗* ∙· ⋅· ∶: ∼~ ⁃- ‣▶ ◦○ ▪■ ◼■ ⬛■ ▫□ ◻□ ⬜□ ☆★ ⭐★ ♡♥ ♩♪ ♯# ☑✓ ✅✓ ✕× ✖× ❌× ◇◆
    ▷▶ ◁◀ △▲ ▽▼ ▴▲ ▾▼ ⬆↑ ⬇↓ ⬅← ➡→ ➜→ ➔→ ⇒→ ⇐← ⇑↑ ⇓↓ ⇔↔ ⬈↗ ⬉↖ ⬊↘ ⬋↙ ⏩▶▶ ⏪◀◀ ⏯▶⏸ ☼☀
    🎵♪ 🎶♫ ₹Rs ₺TL ₩W ₫d ゛ﾞ ゜ﾟ 〜~ 『｢ 』｣ 【[ 】] 〈< 〉> 《« 》» ヮﾜ ヵｶ ヶｹ ヰｲ ヱｴ
    ゝ､ ヽ､
""")}

# Left out, to keep the tables small: phonetic, medieval and dialect letters, Arabic and vertical
# presentation forms, and Japanese words in a circle or a square.
LEFT_OUT = ((0x1D00, 0x1DBF), (0x2C60, 0x2C7F), (0x3200, 0x3370), (0xA720, 0xAB6F),
            (0xFB1D, 0xFEFC), (0x10000, 0x1D3FF), (0x1D800, 0x1F0FF))

# These take no cell, besides marks and formatting: C1 controls, the vowels and final consonants
# of a decomposed Hangul syllable, and the skin tones of emoji.
ZERO_WIDTH = ((0x80, 0x9F), (0x1160, 0x11FF), (0x1F3FB, 0x1F3FF))
