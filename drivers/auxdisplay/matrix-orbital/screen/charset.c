// SPDX-License-Identifier: GPL-2.0
/*
 * The two character ROMs, and the nearest ASCII for what they lack.
 *
 * No command tells which ROM a display has. "European" is the ST7066-0B set and
 * "Japanese" the HD44780 A00 one. A code without a sure source is left as 0.
 */
#include <linux/kernel.h>

#include "charset.h"

#define MO_KATAKANA		0xff61	/* half width, in the order of the ROM */
#define MO_KATAKANA_CODE	0xa1
#define MO_DEGREE_CODE		0xdf	/* a kana mark that serves as the degree sign */

static const u16 mo_european_low[] = {
	0x00b1, 0x2261, 0x0000, 0x0000, 0x0000, 0x0000, 0x0000, 0x0000, /* 10 */
	0x0000, 0x0000, 0x2248, 0x222b, 0x0000, 0x0000, 0x00b2, 0x00b3, /* 18 */
};

static const u16 mo_european_high[] = {
	0x00c7, 0x00fc, 0x00e9, 0x00e2, 0x00e4, 0x00e0, 0x00e5, 0x00e7, /* 80 */
	0x00ea, 0x00eb, 0x00e8, 0x00ef, 0x00ee, 0x00ec, 0x00c4, 0x00c5, /* 88 */
	0x00c9, 0x00e6, 0x00c6, 0x00f4, 0x00f6, 0x00f2, 0x00fb, 0x00f9, /* 90 */
	0x00ff, 0x00d6, 0x00dc, 0x00f1, 0x00d1, 0x00aa, 0x00ba, 0x00bf, /* 98 */
	0x00e1, 0x00ed, 0x00f3, 0x00fa, 0x00a2, 0x00a3, 0x00a5, 0x0000, /* A0 */
	0x0192, 0x00a1, 0x00c3, 0x00e3, 0x00d5, 0x00f5, 0x00d8, 0x00f8, /* A8 */
	0x02d9, 0x00a8, 0x00b0, 0x0000, 0x00b4, 0x00bd, 0x00bc, 0x00d7, /* B0 */
	0x00f7, 0x2264, 0x2265, 0x00ab, 0x00bb, 0x2260, 0x221a, 0x207b, /* B8 */
	0x2320, 0x2321, 0x221e, 0x25f8, 0x21b2, 0x2191, 0x2193, 0x2192, /* C0 */
	0x2190, 0x250c, 0x2510, 0x2514, 0x2518, 0x25cf, 0x00ae, 0x00a9, /* C8 */
	0x2122, 0x2020, 0x00a7, 0x00b6, 0x0393, 0x0394, 0x0398, 0x039b, /* D0 */
	0x039e, 0x03a0, 0x03a3, 0x03a5, 0x03a6, 0x03a8, 0x03a9, 0x03b1, /* D8 */
	0x03b2, 0x03b3, 0x03b4, 0x03b5, 0x0000, 0x03b7, 0x03b8, 0x03b9, /* E0 */
	0x03ba, 0x03bb, 0x00b5, 0x03bd, 0x03be, 0x03c0, 0x03c1, 0x03c3, /* E8 */
	0x03c4, 0x03c5, 0x03c7, 0x03c8, 0x03c9, 0x25bc, 0x25b6, 0x25c0, /* F0 */
	0x0000, 0x21a4, 0x0000, 0x21e5, 0x2610, 0x2501, 0x0000, 0x0000, /* F8 */
};

static const u16 mo_japanese_high[] = {
	0x03b1, 0x00e4, 0x03b2, 0x03b5, 0x00b5, 0x03c3, 0x03c1, 0x0000, /* E0 */
	0x221a, 0x0000, 0x0000, 0x0000, 0x00a2, 0x0000, 0x00f1, 0x00f6, /* E8 */
	0x0000, 0x0000, 0x03b8, 0x221e, 0x03a9, 0x00fc, 0x03a3, 0x03c0, /* F0 */
	0x0000, 0x0000, 0x5343, 0x4e07, 0x5186, 0x00f7, 0x0000, 0x2588, /* F8 */
};

/* Characters that look just like another, which a ROM may have. */
static const u16 mo_twins[][2] = {
	{ 0x00a0, ' ' },	/* no-break space */
	{ 0x00df, 0x03b2 },	/* sharp s, beta */
	{ 0x03bc, 0x00b5 },	/* mu, micro */
	{ 0x2126, 0x03a9 },	/* ohm, omega */
	{ 0x2212, '-' },	/* minus */
	{ 0xff9f, 0x00b0 },	/* see MO_DEGREE_CODE */
};

static const char mo_latin_base[] =
	" !cL*Y|S\"Ca<--R-o+23'uP.,1o>?\?\?\?" /* U+00A0 */
	"AAAAAAACEEEEIIIIDNOOOOOxOUUUUYPs" /* U+00C0 */
	"aaaaaaaceeeeiiiidnooooo/ouuuuypy" /* U+00E0 */
	"AaAaAaCcCcCcCcDdDdEeEeEeEeEeGgGg" /* U+0100 */
	"GgGgHhHhIiIiIiIiIiIiJjKkkLlLlLlL" /* U+0120 */
	"lLlNnNnNnnNnOoOoOoOoRrRrRrSsSsSs" /* U+0140 */
	"SsTtTtTtUuUuUuUuUuUuWwYyYZzZzZzs"; /* U+0160 */

static const struct {
	u16 first;
	u16 last;
	u8 ascii;
} mo_lookalikes[] = {
	{ '\\', '\\', '|' }, { '~', '~', '-' },
	{ 0x0218, 0x0218, 'S' }, { 0x0219, 0x0219, 's' },	/* comma below */
	{ 0x021a, 0x021a, 'T' }, { 0x021b, 0x021b, 't' },
	{ 0x03a9, 0x03a9, 'O' }, { 0x03bc, 0x03bc, 'u' }, { 0x2126, 0x2126, 'O' },
	{ 0x2000, 0x200a, ' ' }, { 0x202f, 0x202f, ' ' },	/* spaces */
	{ 0x2010, 0x2015, '-' },				/* dashes */
	{ 0x2018, 0x201b, '\'' }, { 0x201c, 0x201f, '"' },	/* quotes */
	{ 0x2032, 0x2032, '\'' }, { 0x2033, 0x2033, '"' },
	{ 0x2039, 0x2039, '<' }, { 0x203a, 0x203a, '>' },
	{ 0x2022, 0x2022, '*' }, { 0x2026, 0x2026, '.' }, { 0x20ac, 0x20ac, 'E' },
	{ 0x2190, 0x2190, '<' }, { 0x2191, 0x2191, '^' },	/* arrows */
	{ 0x2192, 0x2192, '>' }, { 0x2193, 0x2193, 'v' },
	{ 0x2194, 0x2194, '-' }, { 0x2195, 0x2195, '|' },
	{ 0x2264, 0x2264, '<' }, { 0x2265, 0x2265, '>' },
	{ 0x2500, 0x2501, '-' }, { 0x2502, 0x2503, '|' },	/* box drawing */
	{ 0x2550, 0x2550, '=' }, { 0x2551, 0x2551, '|' }, { 0x2504, 0x257f, '+' },
	{ 0x2581, 0x2582, '_' }, { 0x2583, 0x2584, '-' },	/* blocks */
	{ 0x2585, 0x2586, '=' }, { 0x258d, 0x2590, '|' }, { 0x2580, 0x259f, '#' },
	{ 0x25b2, 0x25b2, '^' }, { 0x25b6, 0x25b6, '>' },	/* triangles */
	{ 0x25bc, 0x25bc, 'v' }, { 0x25c0, 0x25c0, '<' },
	{ 0x25a0, 0x25a0, '#' }, { 0x25cf, 0x25cf, '*' }, { 0x2713, 0x2714, 'v' },
};

static const u16 mo_zero_widths[][2] = {
	{ 0x0080, 0x009f },	/* C1 controls */
	{ 0x00ad, 0x00ad },	/* soft hyphen */
	{ 0x0300, 0x036f }, { 0x1ab0, 0x1aff }, { 0x1dc0, 0x1dff },	/* combining */
	{ 0x20d0, 0x20ff }, { 0xfe20, 0xfe2f },
	{ 0x200b, 0x200f }, { 0x202a, 0x202e }, { 0x2060, 0x2069 },	/* formatting */
	{ 0xfe00, 0xfe0f },	/* variation selectors */
	{ 0xfeff, 0xfeff },	/* byte-order mark */
};

static u32 mo_european_char(u8 code)
{
	if (code >= 0x80)
		return mo_european_high[code - 0x80];
	if (code == 0x7f)
		return 0x2302;
	if (code >= ' ')
		return code;
	return code >= 0x10 ? mo_european_low[code - 0x10] : 0;
}

static u32 mo_japanese_char(u8 code)
{
	switch (code) {
	case '\\':
		return 0x00a5;
	case 0x7e:
		return 0x2192;
	case 0x7f:
		return 0x2190;
	case MO_DEGREE_CODE:
		return 0x00b0;
	}
	if (code >= 0xe0)
		return mo_japanese_high[code - 0xe0];
	if (code >= MO_KATAKANA_CODE)
		return MO_KATAKANA + code - MO_KATAKANA_CODE;
	return code >= ' ' && code < 0x80 ? code : 0;
}

u32 mo_rom_char(enum mo_charset charset, u8 code)
{
	u32 ch = charset == MO_JAPANESE ? mo_japanese_char(code) : mo_european_char(code);

	return ch ?: MO_UNKNOWN_CHAR;
}

u8 mo_rom_code(enum mo_charset charset, u32 ch)
{
	unsigned int i;

	if (ch < 0x80 && mo_rom_char(charset, ch) == ch)
		return ch;
	if (ch == MO_UNKNOWN_CHAR)
		return 0;

	for (i = 0; i < ARRAY_SIZE(mo_twins); i++)
		if (mo_twins[i][0] == ch)
			return mo_rom_code(charset, mo_twins[i][1]);
	for (i = 0; i <= U8_MAX; i++)
		if (mo_rom_char(charset, i) == ch)
			return i;
	return 0;
}

u8 mo_nearest_ascii(u32 ch)
{
	unsigned int i;

	if (ch - 0xa0 < sizeof(mo_latin_base) - 1)
		return mo_latin_base[ch - 0xa0];
	for (i = 0; i < ARRAY_SIZE(mo_lookalikes); i++)
		if (ch >= mo_lookalikes[i].first && ch <= mo_lookalikes[i].last)
			return mo_lookalikes[i].ascii;
	return '?';
}

u8 mo_plain_code(enum mo_charset charset, u32 ch)
{
	return mo_rom_code(charset, ch) ?: mo_nearest_ascii(ch);
}

bool mo_zero_width(u32 ch)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(mo_zero_widths); i++)
		if (ch >= mo_zero_widths[i][0] && ch <= mo_zero_widths[i][1])
			return true;
	return false;
}
