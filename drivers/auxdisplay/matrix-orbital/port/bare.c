// SPDX-License-Identifier: GPL-2.0
/* The port's language: the manuals' text, cursor, glyph, bar and digit commands. */
#include <linux/kernel.h>
#include <linux/string.h>

#include "bare.h"
#include "../screen/screen.h"

/* Without wrap, text follows the controller's memory, whatever rows the glass has. */
static const u8 mo_row_after[MO_MAX_ROWS] = { 2, 3, 1, 0 };
static const u8 mo_row_before[MO_MAX_ROWS] = { 3, 2, 0, 1 };

static unsigned int mo_step_row(const struct mo_screen *s, unsigned int y, bool wrap, bool back)
{
	if (!wrap)
		return back ? mo_row_before[y] : mo_row_after[y];
	return y < s->rows ? (y + (back ? s->rows - 1 : 1)) % s->rows : 0;
}

/* Return: what a cell is once it has moved up a row. */
static u32 mo_raised(u32 cell)
{
	unsigned int kind = FIELD_GET(MO_FIGURE_KIND, cell);

	/* Nobody knows what it shows, so nobody can write that elsewhere. */
	if (cell == MO_CELL_FOREIGN)
		return ' ';
	if (!(cell & MO_CELL_FIGURE))
		return cell;
	/* No command draws part of a figure, nor an upright bar that floats. */
	if (!FIELD_GET(MO_FIGURE_ROW, cell) || kind == MO_BAR_WIDE || kind == MO_BAR_NARROW)
		return ' ';
	return cell - FIELD_PREP(MO_FIGURE_ROW, 1);
}

static void mo_new_line(struct mo_bare *b, struct mo_screen *s, bool wrap)
{
	unsigned int i, cells = s->cols * s->rows, next = mo_step_row(s, b->cursor.y, wrap, false);

	b->cursor.x = 0;
	if (!b->scroll || next || b->cursor.y + 1 != s->rows) {
		b->cursor.y = next;
		return;
	}
	for (i = 0; i < cells; i++)
		s->cell[i] = i + s->cols < cells ? mo_raised(s->cell[i + s->cols]) : ' ';
	for (i = 0; i < s->rows; i++)
		s->lines[i].tail = 0;
}

static void mo_step(struct mo_bare *b, const struct mo_screen *s, bool back)
{
	struct mo_cursor *c = &b->cursor;

	if (c->x == (back ? 0 : s->cols - 1))
		c->y = mo_step_row(s, c->y, b->wrap, back);
	c->x = (c->x + (back ? s->cols - 1 : 1)) % s->cols;
}

static void mo_place_cursor(struct mo_bare *b, unsigned int x, unsigned int y)
{
	b->cursor.x = x;
	b->cursor.y = y;
}

static void mo_clear_all(struct mo_bare *b, struct mo_screen *s)
{
	mo_screen_erase(s, 0, s->cols * s->rows);
	s->shift = 0;
	mo_place_cursor(b, 0, 0);
}

/* Return: whether the byte is one that edits the line, on a display with MO_F_LINE_EDIT. */
static bool mo_bare_edit(struct mo_bare *b, struct mo_screen *s, u8 byte)
{
	unsigned int row = b->cursor.y * s->cols;

	if (byte == '\b') {
		mo_step(b, s, true);
		row = b->cursor.y * s->cols;
		mo_screen_erase(s, row + b->cursor.x, row + b->cursor.x + 1);
	} else if (byte == '\r') {
		mo_screen_erase(s, row + b->cursor.x, row + s->cols);
		mo_new_line(b, s, true);
	}
	return byte == '\b' || byte == '\r' || byte == '\n';
}

static void mo_bare_text(struct mo_bare *b, struct mo_screen *s, u8 byte)
{
	if (s->features & MO_F_LINE_EDIT && mo_bare_edit(b, s, byte))
		return;

	switch (byte) {
	case '\b':
		mo_step(b, s, true);
		break;
	case '\n':
		mo_new_line(b, s, true);
		break;
	case '\f':
		mo_clear_all(b, s);
		break;
	case '\r':
		b->cursor.x = 0;
		break;
	default:
		mo_screen_set_cell(s, b->cursor.x, b->cursor.y, byte);
		/* A program's text stays where it was put, so the ticker lets go of that row. */
		s->lines[b->cursor.y].tail = 0;
		if (++b->cursor.x == s->cols)
			mo_new_line(b, s, b->wrap);
	}
}

static void mo_bare_define(struct mo_screen *s, unsigned int slot, const u8 *pixels)
{
	memcpy(s->glyph[slot], pixels, MO_GLYPH_ROWS);
	s->defined |= BIT(slot);
	s->owned |= BIT(slot);
}

/* Return: the figures that can be drawn with what is in the slots. */
static enum mo_bank mo_figures_of(enum mo_bank bank)
{
	static const enum mo_bank stored[MO_BANKS] = {
		MO_BANK_NONE, MO_BANK_HBAR, MO_BANK_WIDE, MO_BANK_MEDIUM, MO_BANK_LARGE
	};

	return bank < MO_BANK_HBAR ? stored[bank - MO_BANK_STORED] : bank;
}

/* Many programs load a bank before each bar, which leaves the others as they are. */
static void mo_bare_load(struct mo_bare *b, struct mo_screen *s, enum mo_bank bank)
{
	if (bank < MO_BANK_HBAR && !(s->features & MO_F_BANKS))
		return;
	if (s->figures != mo_figures_of(bank))
		mo_screen_drop_figures(s);
	mo_screen_fill_slots(s, bank);
	b->narrow = bank == MO_BANK_NARROW;
}

bool mo_bare_handles(enum mo_op op)
{
	return op <= MO_OP_LAST_DRAWING || op == MO_OP_SCROLL_ON || op == MO_OP_SCROLL_OFF ||
	       op == MO_OP_WRAP_ON || op == MO_OP_WRAP_OFF || op == MO_OP_RESET;
}

void mo_bare_apply(struct mo_bare *b, struct mo_screen *s, enum mo_op op, const u8 *a)
{
	switch (op) {
	case MO_OP_TEXT:
		mo_bare_text(b, s, a[0]);
		break;
	case MO_OP_RESET:
		*b = MO_BARE_INIT;
		fallthrough;
	case MO_OP_CLEAR:
		mo_clear_all(b, s);
		break;
	case MO_OP_HOME:
		mo_place_cursor(b, 0, 0);
		break;
	case MO_OP_BACK:
	case MO_OP_FORWARD:
		mo_step(b, s, op == MO_OP_BACK);
		break;
	case MO_OP_GOTO:
		mo_place_cursor(b, a[0] - 1, a[1] - 1);
		break;
	case MO_OP_UNDERLINE_ON:
	case MO_OP_UNDERLINE_OFF:
		b->cursor.underline = op == MO_OP_UNDERLINE_ON;
		break;
	case MO_OP_BLOCK_ON:
	case MO_OP_BLOCK_OFF:
		b->cursor.block = op == MO_OP_BLOCK_ON;
		break;
	case MO_OP_SCROLL_ON:
	case MO_OP_SCROLL_OFF:
		b->scroll = op == MO_OP_SCROLL_ON;
		break;
	case MO_OP_WRAP_ON:
	case MO_OP_WRAP_OFF:
		b->wrap = op == MO_OP_WRAP_ON;
		break;
	case MO_OP_GLYPH:
		mo_bare_define(s, a[0], a + 1);
		break;
	case MO_OP_LOAD_BANK:
		mo_bare_load(b, s, MO_BANK_STORED + a[0]);
		break;
	case MO_OP_INIT_HBAR ... MO_OP_INIT_LARGE:
		mo_bare_load(b, s, MO_BANK_HBAR + (op - MO_OP_INIT_HBAR));
		break;
	case MO_OP_HBAR:
		mo_screen_figure_at(s, a[0] - 1, a[1] - 1, a[2] ? MO_BAR_LEFT : MO_BAR_RIGHT, a[3]);
		break;
	case MO_OP_VBAR:
		mo_screen_figure_at(s, a[0] - 1, 0, b->narrow ? MO_BAR_NARROW : MO_BAR_WIDE, a[1]);
		break;
	case MO_OP_MEDIUM:
		mo_screen_figure_at(s, a[1] - 1, a[0] - 1, MO_DIGIT_MEDIUM, a[2]);
		break;
	case MO_OP_LARGE:
		mo_screen_figure_at(s, a[0] - 1, 0, MO_DIGIT_LARGE, a[1]);
		break;
	default:
		break;
	}

	if (s->features & MO_F_CURSORS_TIED &&
	    (op == MO_OP_UNDERLINE_OFF || op == MO_OP_BLOCK_OFF)) {
		b->cursor.underline = false;
		b->cursor.block = false;
	}
}

void mo_bare_finish(const struct mo_bare *b, struct mo_screen *s)
{
	unsigned int i;

	s->port_cursor = b->cursor;

	/* A program may write over its bars, and never clear, before it uses glyphs again. */
	for (i = 0; s->figures && i < s->cols * s->rows; i++)
		if (s->cell[i] & MO_CELL_FIGURE)
			return;
	s->figures = MO_BANK_NONE;
}
