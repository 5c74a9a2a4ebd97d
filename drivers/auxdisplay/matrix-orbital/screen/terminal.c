// SPDX-License-Identifier: GPL-2.0
/*
 * Terminal escapes, with the meanings that they have on the Linux console.
 * matrix-orbital.terminfo tells programs of them.
 */
#include <linux/kernel.h>
#include <linux/string.h>

#include "terminal.h"

/* The only ones that raw mode has. */
#define MO_RAW_CONTROLS		"ABCDHJK"

void mo_terminal_mode(struct mo_screen *s, unsigned int mode, bool on)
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

bool mo_terminal_control(struct mo_screen *s, u8 final, const unsigned int *number)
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

bool mo_terminal_escape(struct mo_screen *s, u8 final)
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
