// SPDX-License-Identifier: GPL-2.0
/* Reads escapes a character at a time, and carries out those that start with ESC [ L. */
#include <linux/ctype.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "escape.h"
#include "figure.h"
#include "terminal.h"

#define MO_PALETTE_DIGITS	7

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

static void mo_lcd_goto(struct mo_escape *e, struct mo_screen *s, const u8 *text)
{
	unsigned int x = s->x, y = s->y;

	while (*text) {
		u8 axis = *text++;

		if ((axis != 'x' && axis != 'y') || !mo_take_number(&text, axis == 'x' ? &x : &y))
			return;
	}
	mo_screen_move(s, x, y);
	e->placed = true;
}

static bool mo_among_digits(const struct mo_screen *s, u8 byte)
{
	return isdigit(byte) || (s->mode != MO_MODE_RAW && strchr(MO_DIGIT_MARKS, byte));
}

static void mo_lcd_digits(struct mo_escape *e, struct mo_screen *s, enum mo_figure kind,
			  const u8 *text)
{
	const u8 *at;

	for (at = text; *at; at++)
		if (!mo_among_digits(s, *at))
			return;
	for (at = text; *at; at++) {
		unsigned int x = s->x;

		if (isdigit(*at))
			mo_screen_figure(s, kind, *at - '0');
		else
			mo_screen_mark(s, kind, *at);
		e->placed = false;
		/* After one that does not fit, a narrower one would be in the wrong place. */
		if (s->x == x)
			break;
	}
}

/* ESC [ L with arguments; @text is all of it but the final ';'. */
static void mo_lcd_long(struct mo_escape *e, struct mo_screen *s, const u8 *text)
{
	static const char bars[] = { [MO_BAR_RIGHT] = 'H', [MO_BAR_LEFT] = 'h',
				     [MO_BAR_WIDE] = 'V', [MO_BAR_NARROW] = 'v', 0 };
	const u8 *args = text + 1;
	unsigned int number;

	if (*text == 'x' || *text == 'y')
		mo_lcd_goto(e, s, text);
	else if (*text == 'G')
		mo_screen_define(s, args);
	else if (*text == 'M' || *text == 'Z')
		mo_lcd_digits(e, s, *text == 'M' ? MO_DIGIT_MEDIUM : MO_DIGIT_LARGE, args);
	else if (!mo_take_number(&args, &number) || *args)
		return;
	else if (*text == 'K')
		mo_screen_load_bank(s, number);
	else
		mo_screen_figure(s, strchr(bars, *text) - bars, number);
}

static void mo_lcd_short(struct mo_escape *e, struct mo_screen *s, u8 letter)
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
		mo_screen_settle(s);
		break;
	case 'T':
	case 't':
		if (s->mode != MO_MODE_RAW)
			s->ticker = letter == 'T';
		break;
	case '+':
	case '-':
		e->wants &= MO_WANT_FLASH;
		e->wants |= letter == '+' ? MO_WANT_LIGHT_ON : MO_WANT_LIGHT_OFF;
		break;
	case '*':
		e->wants |= MO_WANT_FLASH;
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

static void mo_csi(struct mo_escape *e, struct mo_screen *s, u8 final)
{
	if (!e->private) {
		e->placed |= mo_terminal_control(s, final, e->number);
	} else if (final == 'h' || final == 'l') {
		mo_terminal_mode(s, e->number[0], final == 'h');
		mo_terminal_mode(s, e->number[1], final == 'h');
	}
}

static void mo_csi_byte(struct mo_escape *e, struct mo_screen *s, u8 byte)
{
	if (byte >= '@') {
		e->state = MO_IN_TEXT;
		if (!e->ignore)
			mo_csi(e, s, byte);
	} else if (byte != ';' && !isdigit(byte)) {
		e->ignore = true;
	} else if (e->numbers < ARRAY_SIZE(e->number)) {
		if (byte == ';')
			e->numbers++;
		else
			e->number[e->numbers] = mo_add_digit(e->number[e->numbers], byte);
	}
}

/* Return: false if the byte is not part of the sequence, which it then ends. */
static bool mo_lcd_byte(struct mo_escape *e, struct mo_screen *s, u8 byte)
{
	if (byte == ';') {
		e->state = MO_IN_TEXT;
		e->held[e->len] = '\0';
		if (!e->ignore)
			mo_lcd_long(e, s, e->held);
	} else if (e->len < MO_ESCAPE_MAX) {
		e->held[e->len++] = byte;
	} else {
		/* Too long to mean anything. It lasts as long as it could be arguments. */
		e->ignore = true;
		if (e->held[0] == 'x' || e->held[0] == 'y')
			return isdigit(byte) || byte == 'x' || byte == 'y';
		if (e->held[0] == 'M' || e->held[0] == 'Z')
			return mo_among_digits(s, byte);
		return e->held[0] == 'G' ? isxdigit(byte) : isdigit(byte);
	}
	return true;
}

/* Two of the Linux console's escapes start as a window title does, but have no end mark. */
static bool mo_string_char(struct mo_escape *e, const struct mo_screen *s, u32 ch)
{
	if (e->state == MO_IN_PALETTE) {
		if (ch > '~' || !isxdigit(ch))
			return false;
		if (++e->len == MO_PALETTE_DIGITS)
			e->state = MO_IN_TEXT;
	} else if (e->state == MO_IN_STRING_START && s->mode != MO_MODE_RAW &&
		   (ch == 'P' || ch == 'R')) {
		e->state = ch == 'P' ? MO_IN_PALETTE : MO_IN_TEXT;
	} else {
		e->state = ch == '\a' ? MO_IN_TEXT : MO_IN_STRING;
	}
	return ch >= ' ' || ch == '\a';
}

/* Return: false if the byte, which is printable, is not part of the escape. */
static bool mo_escape_byte(struct mo_escape *e, struct mo_screen *s, u8 byte)
{
	switch (e->state) {
	case MO_IN_ESC:
		if (byte == '[' || byte == ']') {
			e->state = byte == '[' ? MO_IN_CSI_START : MO_IN_STRING_START;
			break;
		}
		e->placed |= mo_terminal_escape(s, byte);
		fallthrough;
	case MO_IN_OTHER:
		e->state = byte < '0' ? MO_IN_OTHER : MO_IN_TEXT;
		break;
	case MO_IN_CSI_START:
		e->state = byte == 'L' ? MO_IN_LCD_START : MO_IN_CSI;
		e->private = byte == '?';
		if (byte == 'L' || byte == '?')
			break;
		fallthrough;
	case MO_IN_CSI:
		mo_csi_byte(e, s, byte);
		break;
	case MO_IN_LCD_START:
		if (!strchr("xyGHhVvMZK", byte)) {
			e->state = MO_IN_TEXT;
			mo_lcd_short(e, s, byte);
			break;
		}
		e->state = MO_IN_LCD;
		fallthrough;
	default:
		return mo_lcd_byte(e, s, byte);
	}
	return true;
}

void mo_escape_start(struct mo_escape *e)
{
	*e = (struct mo_escape){ .state = MO_IN_ESC, .wants = e->wants, .placed = e->placed };
}

bool mo_escape_take(struct mo_escape *e, struct mo_screen *s, u32 ch)
{
	bool taken;

	if (e->state == MO_IN_TEXT)
		return false;
	if (e->state >= MO_IN_STRING_START)
		taken = mo_string_char(e, s, ch);
	else
		taken = ch >= ' ' && ch <= '~' && mo_escape_byte(e, s, ch);
	if (!taken)
		e->state = MO_IN_TEXT;
	return taken;
}
