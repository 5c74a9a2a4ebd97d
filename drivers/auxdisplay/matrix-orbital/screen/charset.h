/* SPDX-License-Identifier: GPL-2.0 */
/* Characters: how written bytes become Unicode, and how a display can show that. */
#ifndef _MO_CHARSET_H
#define _MO_CHARSET_H

#include <linux/bits.h>
#include <linux/kernel.h>
#include <linux/types.h>

#include "../protocol/model.h"

#define MO_UNKNOWN_CHAR		0xfffd
#define MO_SPELLING_MAX		4
/* Marks a byte that is no part of any character. */
#define MO_STRAY_BYTE		BIT(31)
/* The most that one byte can complete: three bytes that were held back, and itself. */
#define MO_DECODED_MAX		4

enum mo_mode {
	MO_MODE_TEXT,		/* UTF-8; other bytes are ROM codes */
	MO_MODE_RAW,		/* ROM codes */
	MO_MODE_LATIN1,		/* UTF-8; other bytes are Windows-1252 */
};

/* One writer's encoding and unfinished character. It starts zeroed. */
struct mo_encoding {
	u8 held[4];
	u8 len;			/* bytes in @held */
	bool utf16;		/* the writer has sent a byte-order mark of UTF-16 */
	bool big_endian;
};

/* The ways to show a character, other than the ASCII that both ROMs have. 0 means none. */
struct mo_char {
	u16 ch;
	u16 picture;		/* the character in font.c that looks like it */
	u16 other_case;		/* the picture of its capital or small form, if that will do */
	u8 code[MO_ROMS];	/* its ROM code, or that of a character that looks the same */
	u8 stand_in[MO_ROMS];	/* a ROM code that a reader takes for it */
	u8 ascii;		/* the last resort, which both ROMs have */
	bool misleading;	/* @ascii reads as another letter */
};

/* A letter and a combining accent that together make one of mo_chars[]. */
struct mo_composition {
	u16 base;
	u16 mark;
	u16 ch;
};

/* Consecutive characters. */
struct mo_run {
	u32 first;
	u16 count;
	u16 substitute;		/* in mo_substitutes[], what @first is shown as; the rest follow */
};

/* A character that is shown as several. */
struct mo_spelling {
	u16 ch;
	u16 text[MO_SPELLING_MAX];	/* padded with zeros */
};

/* The character at each code of a ROM, or 0 where there is no sure source. */
extern const u16 mo_roms[MO_ROMS][256];
/* Bytes 80 to 9F. The others are the same as in Unicode. */
extern const u16 mo_windows_1252[32];

/* Each of these is sorted by its first field, and then by its second. */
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

/* Pick a ROM's entry from a struct mo_char's @code or @stand_in. Returns 0 if it has none. */
static inline u8 mo_code_in(enum mo_charset charset, const u8 *codes)
{
	u8 code = codes[charset == MO_ASCII ? MO_JAPANESE : charset];

	return charset != MO_ASCII || code <= '}' || code == U8_MAX ? code : 0;
}

const struct mo_char *mo_find_char(u32 ch);
u32 mo_rom_char(enum mo_charset charset, u8 code);
u8 mo_rom_code(enum mo_charset charset, u32 ch);
u8 mo_plain_code(enum mo_charset charset, u32 ch);
unsigned int mo_spell(u32 ch, u16 *text);
u16 mo_compose(u16 base, u32 mark);
bool mo_font_glyph(u32 ch, u8 *pixels);

int mo_utf8_decode(const u8 *bytes, size_t len, u32 *ch);
u32 mo_latin1_char(u8 byte);
unsigned int mo_encoding_flush(struct mo_encoding *e, u32 *chars);
unsigned int mo_encoding_take(struct mo_encoding *e, u8 byte, u32 *chars);

/* Whether the bytes start with a byte-order mark of UTF-16, which is FE and FF in either order. */
static inline bool mo_encoding_has_mark(const u8 *bytes, size_t len)
{
	return len >= 2 && bytes[0] >= 0xfe && (bytes[0] ^ bytes[1]) == 1;
}

#endif
