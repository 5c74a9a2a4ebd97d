// SPDX-License-Identifier: GPL-2.0
/*
 * The node's language: that of the kernel's charlcd, some terminal sequences,
 * and UTF-8. It takes a byte at a time and keeps a bounded state, so neither the
 * length of a write nor where it ends makes a difference.
 */
#include <linux/ctype.h>
#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "language.h"

#define MO_ESC			0x1b

enum {
	MO_IN_TEXT,
	MO_IN_ESC,		/* after ESC */
	MO_IN_OTHER,		/* in an escape such as ESC ( B */
	MO_IN_STRING,		/* in an escape such as a window title */
	MO_IN_CSI_START,	/* after ESC [ */
	MO_IN_CSI,
	MO_IN_LCD_START,	/* after ESC [ L */
	MO_IN_LCD,		/* in the part of that which ends with ';' */
};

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

static unsigned int mo_add_digit(unsigned int number, u8 digit)
{
	return min(number * 10 + digit - '0', MO_NUMBER_MAX);
}

/* Return: false if there is no digit at *@text. */
static bool mo_take_number(const u8 **text, unsigned int *number)
{
	const u8 *start = *text;

	for (*number = 0; isdigit(**text); ++*text)
		*number = mo_add_digit(*number, **text);
	return *text != start;
}

static void mo_lcd_goto(struct mo_screen *s, const u8 *text)
{
	unsigned int x = s->x, y = s->y;

	while (*text) {
		u8 axis = *text++;

		if ((axis != 'x' && axis != 'y') || !mo_take_number(&text, axis == 'x' ? &x : &y))
			return;
	}
	mo_screen_move(s, x, y);
}

static void mo_lcd_digits(struct mo_screen *s, enum mo_figure kind, const u8 *text)
{
	if (text[strspn(text, "0123456789")])
		return;
	for (; *text; text++)
		mo_screen_figure(s, kind, *text - '0');
}

/* ESC [ L with arguments; @text is all of it but the final ';'. */
static void mo_lcd_long(struct mo_screen *s, const u8 *text)
{
	static const char bars[] = { [MO_BAR_RIGHT] = 'H', [MO_BAR_LEFT] = 'h',
				     [MO_BAR_WIDE] = 'V', [MO_BAR_NARROW] = 'v', 0 };
	const u8 *args = text + 1;
	unsigned int number;

	if (*text == 'x' || *text == 'y')
		mo_lcd_goto(s, text);
	else if (*text == 'G')
		mo_screen_define(s, args);
	else if (*text == 'M' || *text == 'Z')
		mo_lcd_digits(s, *text == 'M' ? MO_DIGIT_MEDIUM : MO_DIGIT_LARGE, args);
	else if (!mo_take_number(&args, &number) || *args)
		return;
	else if (*text == 'K')
		mo_screen_load_bank(s, number);
	else
		mo_screen_figure(s, strchr(bars, *text) - bars, number);
}

static void mo_lcd_short(struct mo_parser *p, struct mo_screen *s, u8 letter)
{
	switch (letter) {
	case 'D':
	case 'd':
		s->hidden = letter == 'd';
		break;
	case 'C':
	case 'c':
		s->underline = letter == 'C';
		break;
	case 'B':
	case 'b':
		s->block = letter == 'B';
		break;
	case 'S':
	case 's':
		s->scroll = letter == 'S';
		if (s->below && !s->scroll)
			mo_screen_move(s, s->x, 0);
		break;
	case '+':
	case '-':
		p->wants &= MO_WANT_FLASH;
		p->wants |= letter == '+' ? MO_WANT_LIGHT_ON : MO_WANT_LIGHT_OFF;
		break;
	case '*':
		p->wants |= MO_WANT_FLASH;
		break;
	case 'l':
		if (s->x)
			s->x--;
		break;
	case 'r':
		if (s->x < s->cols)
			s->x++;
		break;
	case 'L':
	case 'R':
		mo_screen_shift(s, letter == 'L');
		break;
	case 'k':
		mo_screen_erase_line(s, s->x, s->cols);
		break;
	case 'I':
		mo_screen_reset(s);
		break;
	}
}

static void mo_csi_mode(struct mo_screen *s, unsigned int mode, bool on)
{
	if (mode == 7) {
		s->wrap = on;
	} else if (mode == 25) {
		s->underline = on;
		s->block = s->block && on;
	}
}

static void mo_csi_erase(struct mo_screen *s, unsigned int which)
{
	unsigned int cells = s->cols * s->rows;
	unsigned int at = s->y < s->rows ? s->y * s->cols + min_t(unsigned int, s->x, s->cols) :
					   cells;

	if (which == 0)
		mo_screen_erase(s, at, cells);
	else if (which == 1)
		mo_screen_erase(s, 0, min(at + (s->x < s->cols), cells));
	else if (which == 2)
		mo_screen_clear(s);
}

/* Unlike charlcd's, a terminal's cursor stops at the edges. */
static void mo_csi_move(struct mo_screen *s, int x, int y)
{
	mo_screen_move(s, clamp(x, 0, s->cols - 1), clamp(y, 0, s->rows - 1));
}

static void mo_csi(struct mo_parser *p, struct mo_screen *s, u8 final)
{
	unsigned int n = p->number[0];
	int x = min_t(unsigned int, s->x, s->cols - 1), y = s->y, count = n ?: 1;

	if (p->private) {
		if (final == 'h' || final == 'l') {
			mo_csi_mode(s, n, final == 'h');
			mo_csi_mode(s, p->number[1], final == 'h');
		}
		return;
	}

	switch (final) {
	case 'H':
		mo_csi_move(s, (int)p->number[1] - 1, count - 1);
		break;
	case 'A':
	case 'B':
		mo_csi_move(s, x, final == 'A' ? y - count : y + count);
		break;
	case 'C':
	case 'D':
		s->x = clamp(final == 'D' ? x - count : x + count, 0, s->cols - 1);
		break;
	case 'J':
		mo_csi_erase(s, n);
		break;
	case 'K':
		if (n <= 2)
			mo_screen_erase_line(s, n ? 0 : s->x, n == 1 ? s->x + 1 : s->cols);
		break;
	}
}

static void mo_csi_byte(struct mo_parser *p, struct mo_screen *s, u8 byte)
{
	if (byte >= '@') {
		p->state = MO_IN_TEXT;
		if (!p->ignore)
			mo_csi(p, s, byte);
	} else if (byte != ';' && !isdigit(byte)) {
		p->ignore = true;
	} else if (p->numbers < ARRAY_SIZE(p->number)) {
		if (byte == ';')
			p->numbers++;
		else
			p->number[p->numbers] = mo_add_digit(p->number[p->numbers], byte);
	}
}

/* Return: false if the byte is not part of the sequence, which it then ends. */
static bool mo_lcd_byte(struct mo_parser *p, struct mo_screen *s, u8 byte)
{
	if (byte == ';') {
		p->state = MO_IN_TEXT;
		p->held[p->len] = '\0';
		if (!p->ignore)
			mo_lcd_long(s, p->held);
		p->len = 0;
	} else if (p->len < MO_ESCAPE_MAX) {
		p->held[p->len++] = byte;
	} else {
		/* Too long to mean anything. It lasts as long as it could be arguments. */
		p->ignore = true;
		if (p->held[0] == 'x' || p->held[0] == 'y')
			return isdigit(byte) || byte == 'x' || byte == 'y';
		return p->held[0] == 'G' ? isxdigit(byte) : isdigit(byte);
	}
	return true;
}

/* Return: false if the byte is not part of the escape, which it then ends. */
static bool mo_escape_byte(struct mo_parser *p, struct mo_screen *s, u8 byte)
{
	if (p->state == MO_IN_STRING && (byte >= ' ' || byte == '\a')) {
		if (byte == '\a')
			p->state = MO_IN_TEXT;
		return true;
	}
	if (byte < ' ' || byte > '~')
		return false;

	switch (p->state) {
	case MO_IN_ESC:
		if (byte == '[' || byte == ']') {
			p->state = byte == '[' ? MO_IN_CSI_START : MO_IN_STRING;
			break;
		}
		fallthrough;
	case MO_IN_OTHER:
		p->state = byte < '0' ? MO_IN_OTHER : MO_IN_TEXT;
		break;
	case MO_IN_CSI_START:
		p->state = byte == 'L' ? MO_IN_LCD_START : MO_IN_CSI;
		p->private = byte == '?';
		if (byte == 'L' || byte == '?')
			break;
		fallthrough;
	case MO_IN_CSI:
		mo_csi_byte(p, s, byte);
		break;
	case MO_IN_LCD_START:
		if (!strchr("xyGHhVvMZK", byte)) {
			p->state = MO_IN_TEXT;
			mo_lcd_short(p, s, byte);
			break;
		}
		p->state = MO_IN_LCD;
		fallthrough;
	default:
		return mo_lcd_byte(p, s, byte);
	}
	return true;
}

bool mo_parse_flush(struct mo_parser *p, struct mo_screen *s)
{
	unsigned int i;

	if (p->state != MO_IN_TEXT || !p->len)
		return false;
	for (i = 0; i < p->len; i++)
		mo_screen_put(s, p->held[i]);
	p->len = 0;
	return true;
}

/* Return: false if the byte neither starts nor continues a longer character. */
static bool mo_utf8_byte(struct mo_parser *p, struct mo_screen *s, u8 byte)
{
	u32 ch;
	int len;

	p->held[p->len] = byte;
	len = mo_utf8_decode(p->held, p->len + 1, &ch);
	if (len < 0 && mo_parse_flush(p, s)) {
		p->held[0] = byte;
		len = mo_utf8_decode(p->held, 1, &ch);
	}
	if (len < 0 || len == 1)
		return false;

	p->len = len ? 0 : p->len + 1;
	if (len && !mo_zero_width(ch))
		mo_screen_put(s, MO_CELL_CHAR | ch);
	return true;
}

/* Step for step what charlcd does, which differs when the cursor is off screen. */
static void mo_backspace(struct mo_screen *s)
{
	if (s->x)
		s->x--;
	if (s->x < s->cols)
		mo_screen_erase_line(s, s->x, s->x + 1);
	else
		s->x--;
}

static void mo_text_byte(struct mo_parser *p, struct mo_screen *s, u8 byte)
{
	bool after_return = p->after_return && !s->x;

	p->after_return = byte == '\r' && !s->raw;
	if (s->raw)
		mo_parse_flush(p, s);
	else if ((p->len || byte >= 0x80) && mo_utf8_byte(p, s, byte))
		return;

	switch (byte) {
	case MO_ESC:
		*p = (struct mo_parser){ .state = MO_IN_ESC, .wants = p->wants };
		break;
	case '\b':
		mo_backspace(s);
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
		break;
	case '\v':
	case 0x0e:
	case 0x0f:
		/* Terminals get these with colours and line drawing. */
		if (s->raw)
			mo_screen_put(s, byte);
		break;
	case '\\':
	case '~':
		/* The only ASCII that is not its own code in every ROM. */
		mo_screen_put(s, s->raw ? byte : MO_CELL_CHAR | byte);
		break;
	default:
		mo_screen_put(s, byte);
	}
}

/* Most text is ASCII that stays on its row. Return: how many such bytes were put there. */
static size_t mo_plain_run(struct mo_parser *p, struct mo_screen *s, const u8 *bytes, size_t len)
{
	size_t n;

	if (p->state != MO_IN_TEXT || p->len || s->y >= s->rows)
		return 0;
	for (n = 0; n < len && s->x < s->cols; n++) {
		if (bytes[n] < ' ' || bytes[n] >= '~' || bytes[n] == '\\')
			break;
		s->cell[s->y * s->cols + s->x++] = bytes[n];
		p->after_return = false;
	}
	return n;
}

unsigned int mo_parse(struct mo_parser *p, struct mo_screen *s, const u8 *bytes, size_t len)
{
	p->wants = 0;
	for (; len; bytes++, len--) {
		size_t run = mo_plain_run(p, s, bytes, len);

		if (run == len)
			break;
		bytes += run;
		len -= run;

		if (p->state != MO_IN_TEXT) {
			if (mo_escape_byte(p, s, *bytes))
				continue;
			p->state = MO_IN_TEXT;
			p->len = 0;
		}
		mo_text_byte(p, s, *bytes);
	}
	return p->wants;
}
