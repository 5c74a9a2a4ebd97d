// SPDX-License-Identifier: GPL-2.0
/*
 * The node's language: that of the kernel's charlcd, a terminal's escapes, and
 * Unicode. It takes a byte at a time and keeps a bounded state, so a write may have any
 * length, and may end in the middle of a character or an escape.
 */
#include <linux/ctype.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "language.h"

/*
 * Terminal escapes, with the meanings that they have on the Linux console.
 * matrix-orbital.terminfo tells programs of them.
 */

/* The only ones that raw mode has. */
#define MO_RAW_CONTROLS		"ABCDHJK"

static void mo_terminal_mode(struct mo_screen *s, unsigned int mode, bool on)
{
	if (mode == 7) {
		s->wrap = on;
	} else if (mode == 25) {
		s->underline = on;
		s->block = s->block && on;
	}
}

static void mo_erase_display(struct mo_screen *s, unsigned int which)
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
static void mo_go_to_column(struct mo_screen *s, int x)
{
	s->x = clamp(x, 0, s->cols - 1);
}

static void mo_go_to(struct mo_screen *s, int x, int y)
{
	mo_screen_move(s, clamp(x, 0, s->cols - 1), clamp(y, 0, s->rows - 1));
}

static int mo_column(const struct mo_screen *s)
{
	return min_t(unsigned int, s->x, s->cols - 1);
}

/* Step down by 1 or -1. At the end of the rows that scroll, the text moves instead. */
static void mo_step_row(struct mo_screen *s, int down)
{
	mo_screen_scroll_in(s);
	if (s->y == (down > 0 ? s->bottom - 1 : s->top)) {
		mo_screen_scroll(s, s->top, down);
		down = 0;
	}
	mo_go_to(s, mo_column(s), s->y + down);
}

static void mo_choose_rows(struct mo_screen *s, unsigned int first, unsigned int last)
{
	if (first >= last || last > s->rows)
		return;
	s->top = first - 1;
	s->bottom = last;
	mo_screen_move(s, 0, 0);
}

/* Return: false if @final is no move. */
static bool mo_move_cursor(struct mo_screen *s, u8 final, int count, int second)
{
	int x = mo_column(s), y = s->below ? s->bottom : s->y;

	switch (final) {
	case 'H':
	case 'f':
		mo_go_to(s, second - 1, count - 1);
		break;
	case 'A':
	case 'F':
		mo_go_to(s, final == 'A' ? x : 0, y - count);
		break;
	case 'B':
	case 'E':
	case 'e':
		mo_go_to(s, final == 'E' ? 0 : x, y + count);
		break;
	case 'd':
		mo_go_to(s, x, count - 1);
		break;
	case 'C':
	case 'D':
	case 'a':
		mo_go_to_column(s, final == 'D' ? x - count : x + count);
		break;
	case 'G':
	case '`':
		mo_go_to_column(s, count - 1);
		break;
	case 'u':
		mo_screen_return(s, &s->saved);
		break;
	default:
		return false;
	}
	return true;
}

static bool mo_terminal_control(struct mo_screen *s, u8 final, const unsigned int *number)
{
	unsigned int n = number[0];
	int count = n ?: 1;

	if (s->mode == MO_MODE_RAW && !strchr(MO_RAW_CONTROLS, final))
		return false;

	switch (final) {
	case 'J':
		mo_erase_display(s, n);
		break;
	case 'K':
		if (n <= 2)
			mo_screen_erase_line(s, n ? 0 : s->x, n == 1 ? s->x + 1 : s->cols);
		break;
	case 'X':
		s->x = mo_column(s);
		mo_screen_erase_line(s, s->x, s->x + count);
		break;
	case '@':
	case 'P':
		s->x = mo_column(s);
		mo_screen_slide(s, final == 'P' ? count : -count);
		break;
	case 'L':
	case 'M':
		mo_screen_scroll_in(s);
		s->x = mo_column(s);
		if (s->y < s->bottom)
			mo_screen_scroll(s, s->y, final == 'M' ? count : -count);
		break;
	case 'r':
		mo_choose_rows(s, count, number[1] ?: s->rows);
		break;
	case 's':
		s->saved = mo_screen_place(s);
		break;
	default:
		return mo_move_cursor(s, final, count, number[1]);
	}
	return false;
}

static bool mo_terminal_escape(struct mo_screen *s, u8 final)
{
	if (s->mode == MO_MODE_RAW)
		return false;

	switch (final) {
	case '7':
		s->saved = mo_screen_place(s);
		break;
	case '8':
		mo_screen_return(s, &s->saved);
		return true;
	case 'E':
		s->x = 0;
		fallthrough;
	case 'D':
	case 'M':
		mo_step_row(s, final == 'M' ? -1 : 1);
		return true;
	case 'c':
		/* To the modes that the node starts in, which has no cursor. */
		mo_screen_reset(s);
		s->underline = false;
		s->block = false;
		s->saved = mo_screen_place(s);
		break;
	}
	return false;
}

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

static void mo_escape_start(struct mo_escape *e)
{
	*e = (struct mo_escape){ .state = MO_IN_ESC, .wants = e->wants, .placed = e->placed };
}

static bool mo_escape_take(struct mo_escape *e, struct mo_screen *s, u32 ch)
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
