// SPDX-License-Identifier: GPL-2.0
/*
 * The node's language: that of the kernel's charlcd, a terminal's escapes, and
 * Unicode. It takes a byte at a time and keeps a bounded state, so a write may have any
 * length, and may end in the middle of a character or an escape.
 */
#include <linux/kernel.h>

#include "language.h"

#define MO_ESC			0x1b
#define MO_LINE_SEPARATOR	0x2028
#define MO_PARAGRAPH_SEPARATOR	0x2029

static bool mo_raw(const struct mo_screen *s)
{
	return s->mode == MO_MODE_RAW;
}

static bool mo_row_is_fresh(const struct mo_screen *s, unsigned int row)
{
	return row < s->rows && s->fresh & BIT(row);
}

/* ASCII is its own code in every ROM, but for two. */
static bool mo_plain(u32 ch)
{
	return ch >= ' ' && ch < '~' && ch != '\\';
}

static void mo_put_char(struct mo_screen *s, u32 ch)
{
	u16 text[MO_SPELLING_MAX];
	unsigned int i, len = mo_spell(ch, text);

	if (!len)
		mo_screen_accent(s, ch);
	for (i = 0; i < len; i++)
		mo_screen_put(s, mo_plain(text[i]) ? text[i] : MO_CELL_CHAR | text[i]);
}

static void mo_print(struct mo_parser *p, struct mo_screen *s, u32 ch)
{
	bool stray = ch & MO_STRAY_BYTE;

	if (mo_raw(s)) {
		mo_screen_put(s, (u8)ch);
	} else if (stray && s->mode == MO_MODE_LATIN1) {
		mo_put_char(s, mo_latin1_char(ch));
	} else if (stray) {
		p->hints |= BIT(MO_HINT_NOT_UTF8);
		mo_screen_put(s, (u8)ch);
	} else if (ch < MO_SLOTS) {
		if (!ch && !s->stored && !(s->defined & BIT(0)))
			p->hints |= BIT(MO_HINT_ZERO);
		mo_screen_put(s, MO_CELL_CHAR | ch);
	} else if (ch >= ' ' && ch != 0x7f) {
		mo_put_char(s, ch);
	} else if (ch >= 0x10) {
		/* Those below are for terminals, which get them with colours and line drawing. */
		mo_screen_put(s, ch);
	}
}

static void mo_text_char(struct mo_parser *p, struct mo_screen *s, u32 ch)
{
	bool after_return = p->after_return && !s->x;

	p->after_return = ch == '\r' && !mo_raw(s);
	if (ch == MO_ESC) {
		mo_escape_start(&p->escape);
		p->knows_escapes = true;
		return;
	}

	p->escape.placed = false;
	switch (ch) {
	case '\b':
		mo_screen_backspace(s);
		break;
	case '\t':
		mo_screen_put(s, ' ');
		break;
	case '\f':
		mo_screen_clear(s);
		break;
	case '\r':
		if (!after_return)
			p->return_x = s->x;
		s->x = 0;
		break;
	case '\n':
		if (after_return)
			s->x = p->return_x;
		mo_screen_newline(s);
		p->blanks.held = !mo_raw(s) && mo_row_is_fresh(s, s->below ? s->top : s->y);
		break;
	default:
		if (after_return && p->return_x && !p->knows_escapes && mo_row_is_fresh(s, s->y))
			p->hints |= BIT(MO_HINT_RETURN);
		mo_print(p, s, ch);
	}
}

/* Return: false if the character is no part of an empty line. */
static bool mo_hold_blank(struct mo_blanks *b, u32 ch)
{
	if (ch == '\n')
		*b = (struct mo_blanks){ .held = true, .lines = b->lines + 1 };
	else if (ch == '\r')
		b->returned = true;
	else if ((ch == ' ' || ch == '\t') && !b->returned && b->spaces < U8_MAX)
		b->spaces++;
	else
		return false;
	return true;
}

/* Something follows the empty lines, so they count after all. */
static void mo_release_blanks(struct mo_parser *p, struct mo_screen *s)
{
	struct mo_blanks b = p->blanks;

	p->blanks = (struct mo_blanks){ };
	/* Further rounds of the screen would change nothing. */
	for (b.lines = min(b.lines, 2 * s->rows + b.lines % s->rows); b.lines; b.lines--)
		mo_screen_newline(s);
	for (; b.spaces; b.spaces--)
		mo_screen_put(s, ' ');
	if (b.returned)
		mo_text_char(p, s, '\r');
}

/* The write ends with them. They blank only older text, and a log gets them before its next. */
static void mo_drop_blanks(struct mo_parser *p, struct mo_screen *s)
{
	struct mo_place place = mo_screen_place(s);
	unsigned int lines = min_t(unsigned int, p->blanks.lines, s->rows);
	unsigned int indent = p->blanks.returned ? 0 : p->blanks.spaces;

	p->blanks = (struct mo_blanks){ };
	if (s->below) {
		s->below = min_t(unsigned int, s->below + lines, s->rows);
		s->x = min_t(unsigned int, indent, s->cols);
		return;
	}
	for (; lines && !s->below; lines--) {
		if (mo_row_is_fresh(s, s->y))
			s->x = s->cols;
		mo_screen_newline(s);
	}
	mo_screen_return(s, &place);
}

static void mo_take_chars(struct mo_parser *p, struct mo_screen *s, const u32 *chars,
			  unsigned int count)
{
	for (; count; chars++, count--) {
		u32 ch = *chars;

		if (ch == MO_LINE_SEPARATOR || ch == MO_PARAGRAPH_SEPARATOR)
			ch = '\n';
		if (p->blanks.held) {
			if (mo_hold_blank(&p->blanks, ch))
				continue;
			mo_release_blanks(p, s);
		}
		if (!mo_escape_take(&p->escape, s, ch))
			mo_text_char(p, s, ch);
	}
}

/* After a position, a writer goes on there, wherever others have moved the cursor since. */
static void mo_resume(struct mo_parser *p, struct mo_screen *s)
{
	if (p->escape.placed && !mo_raw(s))
		mo_screen_return(s, &p->place);
}

bool mo_parse_flush(struct mo_parser *p, struct mo_screen *s)
{
	u32 chars[MO_DECODED_MAX];
	unsigned int count = mo_encoding_flush(&p->encoding, chars);

	if (count)
		mo_resume(p, s);
	mo_take_chars(p, s, chars, count);
	return count;
}

/* Most text is ASCII inside its row. Return: how many such bytes were put there. */
static size_t mo_plain_run(struct mo_parser *p, struct mo_screen *s, const u8 *bytes, size_t len)
{
	bool visible = false;
	size_t n;

	if (p->escape.state != MO_IN_TEXT || p->encoding.len || p->encoding.utf16 ||
	    p->blanks.held || p->after_return || s->y >= s->rows)
		return 0;
	for (n = 0; n < len && s->x + 1 < s->cols && mo_plain(bytes[n]); n++) {
		s->cell[s->y * s->cols + s->x++] = bytes[n];
		visible |= bytes[n] != ' ';
	}
	if (visible)
		s->fresh |= BIT(s->y);
	if (n)
		p->escape.placed = false;
	return n;
}

/* Return: the length of the byte-order mark, if the write starts with one of UTF-16. */
static size_t mo_start_write(struct mo_parser *p, struct mo_screen *s, const u8 *bytes, size_t len)
{
	s->fresh = 0;
	/* A write that failed has had no end. */
	p->blanks = (struct mo_blanks){ };

	if (mo_raw(s) || !mo_encoding_has_mark(bytes, len) ||
	    (p->encoding.utf16 && p->encoding.len % 2))
		return 0;
	mo_parse_flush(p, s);
	p->encoding = (struct mo_encoding){ .utf16 = true, .big_endian = bytes[0] == 0xfe };
	return 2;
}

unsigned int mo_parse(struct mo_parser *p, struct mo_screen *s, const u8 *bytes, size_t len,
		      unsigned int ends)
{
	u32 chars[MO_DECODED_MAX];
	size_t at = 0;

	p->escape.wants = 0;
	mo_resume(p, s);
	if (ends & MO_WRITE_START)
		at = mo_start_write(p, s, bytes, len);
	if (mo_raw(s))
		mo_parse_flush(p, s);

	for (;; at++) {
		unsigned int count = 1;

		at += mo_plain_run(p, s, bytes + at, len - at);
		if (at == len)
			break;
		if (mo_raw(s))
			chars[0] = bytes[at];
		else
			count = mo_encoding_take(&p->encoding, bytes[at], chars);
		mo_take_chars(p, s, chars, count);
	}

	if (ends & MO_WRITE_END && p->blanks.held)
		mo_drop_blanks(p, s);
	p->place = mo_screen_place(s);
	return p->escape.wants;
}
