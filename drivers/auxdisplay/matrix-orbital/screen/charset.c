// SPDX-License-Identifier: GPL-2.0
/*
 * Decodes UTF-8, UTF-16 and Windows-1252, and looks characters up in tables.c.
 *
 * No command tells which ROM a display has, and the user may say so after text has
 * been written. So a character is first spelled with those that either ROM or the
 * font has, and is turned into a ROM code only when the screen is drawn.
 */
#include <linux/bsearch.h>
#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "charset.h"

#define MO_SURROGATE_MASK	0xfc00
#define MO_SURROGATE_HIGH	0xd800
#define MO_SURROGATE_LOW	0xdc00

/* For the tables whose entries start with a u16. */
static int mo_compare_char(const void *ch, const void *entry)
{
	return *(const u32 *)ch - *(const u16 *)entry;
}

static int mo_compare_run(const void *key, const void *entry)
{
	const struct mo_run *run = entry;
	u32 ch = *(const u32 *)key;

	return ch < run->first ? -1 : ch - run->first >= run->count;
}

static int mo_compare_composition(const void *key, const void *entry)
{
	const struct mo_composition *a = key, *b = entry;

	return a->base - b->base ?: a->mark - b->mark;
}

/* Returns NULL for plain ASCII, and for what no ROM and no picture can show. */
const struct mo_char *mo_find_char(u32 ch)
{
	return bsearch(&ch, mo_chars, mo_chars_count, sizeof(*mo_chars), mo_compare_char);
}

u32 mo_rom_char(enum mo_charset charset, u8 code)
{
	return mo_roms[charset == MO_ASCII ? MO_JAPANESE : charset][code] ?: MO_UNKNOWN_CHAR;
}

/* Returns 0 if the ROM lacks the character. */
u8 mo_rom_code(enum mo_charset charset, u32 ch)
{
	const struct mo_char *c = mo_find_char(ch);

	if (c)
		return mo_code_in(charset, c->code);
	return ch >= ' ' && ch <= '~' ? ch : 0;
}

/* The best that the ROM alone can do, for when no glyph slot is free. */
u8 mo_plain_code(enum mo_charset charset, u32 ch)
{
	const struct mo_char *c = mo_find_char(ch);

	if (c)
		return mo_code_in(charset, c->code) ?: mo_code_in(charset, c->stand_in) ?: c->ascii;
	return mo_rom_code(charset, ch) ?: '?';
}

/*
 * Write @ch with up to MO_SPELLING_MAX characters that a display can show. Returns
 * their number, which is 0 for a combining accent and the like. A character that cannot
 * be shown at all gives MO_UNKNOWN_CHAR.
 */
unsigned int mo_spell(u32 ch, u16 *text)
{
	const struct mo_spelling *spelling;
	const struct mo_run *run;
	unsigned int len;

	if (ch < 0x80 || mo_find_char(ch)) {
		*text = ch;
		return 1;
	}
	if (bsearch(&ch, mo_zero_widths, mo_zero_widths_count, sizeof(*run), mo_compare_run))
		return 0;

	spelling = bsearch(&ch, mo_spellings, mo_spellings_count, sizeof(*spelling),
			   mo_compare_char);
	if (spelling) {
		for (len = 0; len < MO_SPELLING_MAX && spelling->text[len]; len++)
			text[len] = spelling->text[len];
		return len;
	}
	run = bsearch(&ch, mo_substitutes, mo_substitutes_count, sizeof(*run), mo_compare_run);
	*text = run ? run->substitute + ch - run->first : MO_UNKNOWN_CHAR;
	return 1;
}

/*
 * Join a combining accent to a letter that mo_spell() or this function gave. Returns
 * @base if a display cannot show the result.
 */
u16 mo_compose(u16 base, u32 mark)
{
	const struct mo_composition key = { base, mark }, *found;

	found = bsearch(&key, mo_compositions, mo_compositions_count, sizeof(key),
			mo_compare_composition);
	return found && found->mark == mark ? found->ch : base;
}

/*
 * Decode one character from @len bytes, of which there must be at least one. Returns
 * its length, 0 if more bytes could complete it, or -EILSEQ.
 */
int mo_utf8_decode(const u8 *bytes, size_t len, u32 *ch)
{
	u8 lead = bytes[0];
	/* These bounds rule out overlong forms, surrogates and all past U+10FFFF. */
	u8 low = lead == 0xe0 ? 0xa0 : lead == 0xf0 ? 0x90 : 0x80;
	u8 high = lead == 0xed ? 0x9f : lead == 0xf4 ? 0x8f : 0xbf;
	unsigned int i, total = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;

	*ch = lead;
	if (lead < 0x80)
		return 1;
	if (lead < 0xc2 || lead > 0xf4)
		return -EILSEQ;

	*ch &= 0x7f >> total;
	for (i = 1; i < total; i++) {
		if (i == len)
			return 0;
		if (bytes[i] < low || bytes[i] > high)
			return -EILSEQ;
		*ch = *ch << 6 | (bytes[i] & 0x3f);
		low = 0x80;
		high = 0xbf;
	}
	return total;
}

u32 mo_latin1_char(u8 byte)
{
	return byte >= 0x80 && byte < 0xa0 ? mo_windows_1252[byte - 0x80] : byte;
}

/* Give up on an unfinished character of UTF-8. Returns as mo_encoding_take() does. */
unsigned int mo_encoding_flush(struct mo_encoding *e, u32 *chars)
{
	unsigned int count;

	if (e->utf16)
		return 0;
	for (count = 0; count < e->len; count++)
		chars[count] = MO_STRAY_BYTE | e->held[count];
	e->len = 0;
	return count;
}

static unsigned int mo_take_utf8(struct mo_encoding *e, u8 byte, u32 *chars)
{
	unsigned int count = 0;
	int len;

	e->held[e->len] = byte;
	len = mo_utf8_decode(e->held, e->len + 1, chars);
	if (len < 0 && e->len) {
		count = mo_encoding_flush(e, chars);
		e->held[0] = byte;
		len = mo_utf8_decode(e->held, 1, &chars[count]);
	}
	if (len < 0)
		chars[count] = MO_STRAY_BYTE | byte;
	e->len = len ? 0 : e->len + 1;
	return len ? count + 1 : count;
}

static u32 mo_utf16_unit(const struct mo_encoding *e, unsigned int at)
{
	return e->held[at + !e->big_endian] << 8 | e->held[at + e->big_endian];
}

static unsigned int mo_take_utf16(struct mo_encoding *e, u8 byte, u32 *chars)
{
	unsigned int count = 0;
	u32 unit;

	e->held[e->len++] = byte;
	if (e->len % 2)
		return 0;

	unit = mo_utf16_unit(e, e->len - 2);
	if (e->len == 4 && (unit & MO_SURROGATE_MASK) == MO_SURROGATE_LOW)
		unit = 0x10000 + ((mo_utf16_unit(e, 0) - MO_SURROGATE_HIGH) << 10) +
		       (unit - MO_SURROGATE_LOW);
	else if (e->len == 4)
		chars[count++] = MO_UNKNOWN_CHAR;

	if (unit >= MO_SURROGATE_HIGH && unit < MO_SURROGATE_LOW) {
		memmove(e->held, e->held + e->len - 2, 2);
		e->len = 2;
		return count;
	}
	e->len = 0;
	chars[count] = unit;
	return count + 1;
}

/*
 * Take one byte. Returns the number of characters, or of bytes with MO_STRAY_BYTE, that
 * it has completed. They go into @chars, which needs room for MO_DECODED_MAX.
 */
unsigned int mo_encoding_take(struct mo_encoding *e, u8 byte, u32 *chars)
{
	return e->utf16 ? mo_take_utf16(e, byte, chars) : mo_take_utf8(e, byte, chars);
}
