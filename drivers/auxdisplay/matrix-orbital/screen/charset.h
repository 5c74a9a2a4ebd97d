/* SPDX-License-Identifier: GPL-2.0 */
/* Ways to show a Unicode character: from the ROM, as pixels, or as ASCII. */
#ifndef _MO_CHARSET_H
#define _MO_CHARSET_H

#include <linux/bits.h>
#include <linux/kernel.h>
#include <linux/types.h>

#include "../protocol/model.h"

#define MO_SPELLING_MAX		4

/**
 * struct mo_char - the ways to show a character, other than the ASCII of both ROMs
 * @ch: the character
 * @picture: the character in the font that looks like it, or 0
 * @other_case: the picture of its capital or small form, if that may stand in for it
 * @code: for each ROM, its code or that of a character that looks the same, or 0
 * @stand_in: for each ROM, a code that a reader takes for it, or 0
 * @ascii: the last resort, which both ROMs have
 * @misleading: @ascii reads as another letter
 */
struct mo_char {
	u16 ch;
	u16 picture;
	u16 other_case;
	u8 code[MO_ROMS];
	u8 stand_in[MO_ROMS];
	u8 ascii;
	bool misleading;
};

/**
 * struct mo_composition - a letter and an accent that one of mo_chars[] is made of
 * @base: the letter
 * @mark: the combining accent
 * @ch: the result
 */
struct mo_composition {
	u16 base;
	u16 mark;
	u16 ch;
};

/**
 * struct mo_run - consecutive characters
 * @first: the first
 * @count: how many
 * @substitute: in mo_substitutes[], what is shown for @first; the others follow it
 */
struct mo_run {
	u32 first;
	u16 count;
	u16 substitute;
};

/**
 * struct mo_spelling - a character that is shown as several
 * @ch: the character
 * @text: those, and then zeros
 */
struct mo_spelling {
	u16 ch;
	u16 text[MO_SPELLING_MAX];
};

/* The character at each code of a ROM, or 0 where there is no sure source. */
extern const u16 mo_roms[MO_ROMS][256];
/* Bytes 80 to 9F. The others are the same as in Unicode. */
extern const u16 mo_windows_1252[32];

extern const struct mo_char mo_chars[];
extern const size_t mo_chars_count;
extern const struct mo_composition mo_compositions[];
extern const size_t mo_compositions_count;
extern const struct mo_run mo_zero_widths[];
extern const size_t mo_zero_widths_count;
extern const struct mo_run mo_substitutes[];
extern const size_t mo_substitutes_count;
extern const struct mo_spelling mo_spellings[];
extern const size_t mo_spellings_count;

#define MO_UNKNOWN_CHAR		0xfffd

/**
 * mo_find_char() - look up the ways to show a character
 * @ch: the character
 *
 * Return: those, or NULL for plain ASCII and for what no ROM and no picture can show.
 */
const struct mo_char *mo_find_char(u32 ch);

/**
 * mo_code_in() - pick a character's code for a ROM
 * @charset: the ROM
 * @codes: a struct mo_char's @code or @stand_in
 *
 * Return: the code, or 0 if there is none.
 */
static inline u8 mo_code_in(enum mo_charset charset, const u8 *codes)
{
	u8 code = codes[charset == MO_ASCII ? MO_JAPANESE : charset];

	return charset != MO_ASCII || code <= '}' || code == U8_MAX ? code : 0;
}

/**
 * mo_rom_code() - find a character in a ROM
 * @charset: the ROM
 * @ch: the character
 *
 * Return: its code, or 0 if the ROM lacks it.
 */
u8 mo_rom_code(enum mo_charset charset, u32 ch);

/**
 * mo_rom_char() - name a ROM code
 * @charset: the ROM
 * @code: the code
 *
 * Return: the character, or MO_UNKNOWN_CHAR.
 */
u32 mo_rom_char(enum mo_charset charset, u8 code);

/**
 * mo_font_glyph() - draw a character
 * @ch: the character
 * @pixels: room for eight rows of five pixels, from the top; may be NULL
 *
 * Return: false if the driver has no picture of it.
 */
bool mo_font_glyph(u32 ch, u8 *pixels);

/**
 * mo_plain_code() - show a character without a glyph slot
 * @charset: the ROM
 * @ch: the character
 *
 * Return: its ROM code, else a stand-in's, else its nearest ASCII, else '?'.
 */
u8 mo_plain_code(enum mo_charset charset, u32 ch);

/**
 * mo_spell() - write a character with those that a display can show
 * @ch: the character
 * @text: room for MO_SPELLING_MAX characters
 *
 * Return: how many there are. That is 0 for a combining accent and the like. A
 * character that cannot be shown at all gives MO_UNKNOWN_CHAR.
 */
unsigned int mo_spell(u32 ch, u16 *text);

/**
 * mo_compose() - join a combining accent to the letter before it
 * @base: the letter, as mo_spell() or this function gave it
 * @mark: the accent
 *
 * Return: the accented letter, or @base if a display cannot show that.
 */
u16 mo_compose(u16 base, u32 mark);

/* Marks a byte that is no part of any character. */
#define MO_STRAY_BYTE		BIT(31)
/* The most that one byte can give: three bytes that were held back, and itself. */
#define MO_DECODED_MAX		4

enum mo_mode {
	MO_MODE_TEXT,		/* UTF-8; other bytes are ROM codes */
	MO_MODE_RAW,		/* ROM codes */
	MO_MODE_LATIN1,		/* UTF-8; other bytes are Windows-1252 */
};

/**
 * struct mo_encoding - one writer's encoding and unfinished character; starts zeroed
 * @held: the character's bytes so far
 * @len: how many
 * @utf16: the writer has sent a byte-order mark of UTF-16
 * @big_endian: which one
 */
struct mo_encoding {
	u8 held[4];
	u8 len;
	bool utf16;
	bool big_endian;
};

/**
 * mo_encoding_has_mark() - whether a write starts with a byte-order mark of UTF-16
 * @bytes: the write
 * @len: its length
 *
 * Return: true if it does.
 */
bool mo_encoding_has_mark(const u8 *bytes, size_t len);

/**
 * mo_encoding_take() - take one byte
 * @encoding: the writer's state
 * @byte: the byte
 * @chars: room for MO_DECODED_MAX characters, or bytes with MO_STRAY_BYTE
 *
 * Return: how many of those it has completed.
 */
unsigned int mo_encoding_take(struct mo_encoding *encoding, u8 byte, u32 *chars);

/**
 * mo_encoding_flush() - give up on an unfinished character of UTF-8
 * @encoding: the writer's state
 * @chars: as for mo_encoding_take()
 *
 * Return: the number of stray bytes that this leaves.
 */
unsigned int mo_encoding_flush(struct mo_encoding *encoding, u32 *chars);

/**
 * mo_latin1_char() - read a byte as Windows-1252
 * @byte: the byte
 *
 * Return: the character.
 */
u32 mo_latin1_char(u8 byte);

/**
 * mo_utf8_decode() - decode one character
 * @bytes: its first byte
 * @len: bytes available, at least one
 * @ch: the result
 *
 * Return: its length, 0 if more bytes could complete it, or -EILSEQ.
 */
int mo_utf8_decode(const u8 *bytes, size_t len, u32 *ch);

#endif
