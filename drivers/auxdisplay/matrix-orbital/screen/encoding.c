// SPDX-License-Identifier: GPL-2.0
/* UTF-8, UTF-16 and Windows-1252, a byte at a time. */
#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "charset.h"
#include "encoding.h"

#define MO_SURROGATE_MASK	0xfc00
#define MO_SURROGATE_HIGH	0xd800
#define MO_SURROGATE_LOW	0xdc00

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

bool mo_encoding_has_mark(const u8 *bytes, size_t len)
{
	return len >= 2 && (!memcmp(bytes, "\xff\xfe", 2) || !memcmp(bytes, "\xfe\xff", 2));
}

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

unsigned int mo_encoding_take(struct mo_encoding *e, u8 byte, u32 *chars)
{
	return e->utf16 ? mo_take_utf16(e, byte, chars) : mo_take_utf8(e, byte, chars);
}
