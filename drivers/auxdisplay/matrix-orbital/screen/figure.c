// SPDX-License-Identifier: GPL-2.0
/* Bars, digits, and the signs that go between digits. */
#include <linux/kernel.h>

#include "figure.h"

/* Figures never overlap, since redrawing either would spoil the other. */
static void mo_fill_area(struct mo_screen *s, enum mo_bank bank, struct mo_area area, u32 cell)
{
	unsigned int x, y;

	/* Figures of another bank would turn into nonsense. */
	if (s->figures != bank)
		mo_screen_drop_figures(s);
	s->figures = bank;
	s->banked = true;

	mo_screen_erase_figures(s, area);
	for (y = area.row; y < area.row + area.rows; y++) {
		for (x = area.col; x < area.col + area.cols; x++) {
			s->cell[y * s->cols + x] = cell;
			s->lines[y].tail = 0;
		}
	}
}

static void mo_place_figure(struct mo_screen *s, enum mo_bank bank, enum mo_figure kind,
			    unsigned int col, unsigned int row, unsigned int value)
{
	u32 figure = MO_CELL_FIGURE | FIELD_PREP(MO_FIGURE_KIND, kind) |
		     FIELD_PREP(MO_FIGURE_ROW, row) | FIELD_PREP(MO_FIGURE_COL, col) |
		     FIELD_PREP(MO_FIGURE_VALUE, value);
	unsigned int i;

	for (i = 0; i < s->cols * s->rows; i++)
		if (mo_same_place(s->cell[i], figure))
			s->cell[i] = ' ';
	mo_fill_area(s, bank, mo_figure_area(figure, s->rows), figure);
}

static enum mo_bank mo_digit_bank(enum mo_figure kind)
{
	return kind == MO_DIGIT_MEDIUM ? MO_BANK_MEDIUM : MO_BANK_LARGE;
}

/* Give @area, which is one row, the digits' height. Return: false if they cannot be there. */
static bool mo_digits_fit(const struct mo_screen *s, enum mo_figure kind, struct mo_area *area)
{
	bool medium = kind == MO_DIGIT_MEDIUM;

	area->row = medium ? area->row : 0;
	area->rows = medium ? 2 : 4;
	return s->features & (medium ? MO_F_MEDIUM : MO_F_LARGE) &&
	       area->col + area->cols <= s->cols && area->row + area->rows <= s->rows;
}

bool mo_screen_figure_at(struct mo_screen *s, unsigned int x, unsigned int y,
			 enum mo_figure kind, unsigned int value)
{
	struct mo_area area = { x, y, MO_DIGIT_COLS, 1 };
	unsigned int room;

	switch (kind) {
	case MO_BAR_RIGHT:
	case MO_BAR_LEFT:
		room = (kind == MO_BAR_LEFT ? x + 1 : s->cols - x) * MO_GLYPH_COLS;
		room = min_t(unsigned int, room, MO_HBAR_MAX);
		mo_place_figure(s, MO_BANK_HBAR, kind, x, y, min(value, room));
		break;
	case MO_BAR_WIDE:
	case MO_BAR_NARROW:
		room = s->rows * MO_GLYPH_ROWS;
		mo_place_figure(s, kind == MO_BAR_WIDE ? MO_BANK_WIDE : MO_BANK_NARROW, kind, x, 0,
				min(value, room));
		break;
	case MO_DIGIT_MEDIUM:
	case MO_DIGIT_LARGE:
		if (value > 9 || !mo_digits_fit(s, kind, &area))
			return false;
		mo_place_figure(s, mo_digit_bank(kind), kind, x, area.row, value);
		break;
	}
	return true;
}

/* Return: whether the cursor is on the screen. */
static bool mo_ready_to_draw(struct mo_screen *s)
{
	mo_screen_scroll_in(s);
	if (s->x >= s->cols || s->y >= s->rows)
		return false;
	s->fresh |= BIT(s->y);
	return true;
}

void mo_screen_figure(struct mo_screen *s, enum mo_figure kind, unsigned int value)
{
	if (mo_ready_to_draw(s) && mo_screen_figure_at(s, s->x, s->y, kind, value) &&
	    kind >= MO_DIGIT_MEDIUM)
		s->x += MO_DIGIT_COLS;
}

/*
 * The digits hold every glyph slot, so signs are made of the ROM's '.' and '_'. Both lie
 * at the foot of a cell. A blank and a minus are as wide as a digit, to line numbers up.
 */
void mo_screen_mark(struct mo_screen *s, enum mo_figure kind, char sign)
{
	struct mo_area area;
	unsigned int middle;

	if (!mo_ready_to_draw(s))
		return;
	area = (struct mo_area){ s->x, s->y, sign == ' ' || sign == '-' ? MO_DIGIT_COLS : 1, 1 };
	if (!mo_digits_fit(s, kind, &area))
		return;
	mo_fill_area(s, mo_digit_bank(kind), area, ' ');

	middle = area.row + area.rows / 2 - 1;
	if (sign == ':') {
		mo_screen_set_cell(s, s->x, middle, MO_CELL_MARK | '.');
		mo_screen_set_cell(s, s->x, middle + 1, MO_CELL_MARK | '.');
	} else if (sign == '.') {
		mo_screen_set_cell(s, s->x, area.row + area.rows - 1, MO_CELL_MARK | '.');
	} else if (sign == '-') {
		mo_screen_set_cell(s, s->x, middle, MO_CELL_MARK | '_');
		mo_screen_set_cell(s, s->x + 1, middle, MO_CELL_MARK | '_');
	}
	s->x += area.cols;
}
