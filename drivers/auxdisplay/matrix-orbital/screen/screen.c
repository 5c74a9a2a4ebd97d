// SPDX-License-Identifier: GPL-2.0
/* Edits to the screen copy. The node, the port and the charlcd back end all come here. */
#include <linux/ctype.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "screen.h"

static unsigned int mo_cells(const struct mo_screen *s)
{
	return s->cols * s->rows;
}

static bool mo_cursor_on_screen(const struct mo_screen *s)
{
	return s->x < s->cols && s->y < s->rows;
}

void mo_screen_init(struct mo_screen *s, const struct mo_caps *caps, enum mo_charset charset)
{
	memset(s, 0, sizeof(*s));
	s->cols = caps->cols;
	s->rows = caps->rows;
	s->features = caps->features;
	s->charset = charset;
	mo_screen_clear(s);
}

void mo_screen_copy(struct mo_screen *to, const struct mo_screen *from)
{
	memcpy(to->cell, from->cell, mo_cells(from) * sizeof(to->cell[0]));
	memcpy((u8 *)to + sizeof(to->cell), (const u8 *)from + sizeof(to->cell),
	       sizeof(*to) - sizeof(to->cell));
}

void mo_screen_keep_glass(struct mo_screen *s)
{
	unsigned int i;

	for (i = 0; i < mo_cells(s); i++)
		s->cell[i] = MO_CELL_FOREIGN;
	s->foreign = true;
}

void mo_screen_take_over(struct mo_screen *s)
{
	unsigned int i;

	for (i = 0; s->foreign && i < mo_cells(s); i++)
		if (s->cell[i] == MO_CELL_FOREIGN)
			s->cell[i] = ' ';
	s->foreign = false;
	s->port_cursor = (struct mo_cursor){ };
}

void mo_screen_reset(struct mo_screen *s)
{
	mo_screen_clear(s);
	s->stored = MO_BANK_NONE;
	s->owned = 0;
	s->wrap = false;
	s->scroll = false;
	s->hidden = false;
	s->underline = true;
	s->block = true;
}

void mo_screen_clear(struct mo_screen *s)
{
	mo_screen_erase(s, 0, mo_cells(s));
	mo_screen_move(s, 0, 0);
	s->shift = 0;
}

void mo_screen_erase(struct mo_screen *s, unsigned int from, unsigned int to)
{
	if (!from && to == mo_cells(s))
		s->figures = MO_BANK_NONE;
	for (; from < to; from++)
		s->cell[from] = ' ';
}

void mo_screen_erase_line(struct mo_screen *s, unsigned int from, unsigned int to)
{
	if (s->y >= s->rows)
		return;
	for (; from < to && from < s->cols; from++)
		s->cell[s->y * s->cols + from] = ' ';
}

static void mo_erase_figures(struct mo_screen *s)
{
	unsigned int i;

	for (i = 0; i < mo_cells(s); i++)
		if (s->cell[i] & MO_CELL_FIGURE)
			s->cell[i] = ' ';
}

void mo_screen_move(struct mo_screen *s, unsigned int x, unsigned int y)
{
	s->below = s->below && y == s->y;
	s->x = x;
	s->y = y;
}

/* Scrolling waits until there is something to put on the new row. */
static void mo_scroll_in(struct mo_screen *s)
{
	unsigned int kept = mo_cells(s) - s->cols;

	if (!s->below)
		return;
	/* A figure knows its place, and most cannot be drawn a row higher. */
	mo_erase_figures(s);
	memmove(s->cell, s->cell + s->cols, kept * sizeof(s->cell[0]));
	mo_screen_move(s, s->x, s->rows - 1);
	mo_screen_erase_line(s, 0, s->cols);
}

static void mo_next_row(struct mo_screen *s)
{
	s->below = s->scroll && s->y + 1 == s->rows;
	s->x = 0;
	s->y = s->below ? s->rows : (s->y + 1) % s->rows;
}

void mo_screen_set_cell(struct mo_screen *s, unsigned int x, unsigned int y, u32 cell)
{
	/* An HD44780 shows the glyphs a second time at codes 8 to 15. */
	if (cell < 2 * MO_SLOTS)
		cell %= MO_SLOTS;
	else if (cell <= U8_MAX && !mo_printable(cell))
		cell = ' ';

	if (x < s->cols && y < s->rows)
		s->cell[y * s->cols + x] = cell;
}

void mo_screen_put(struct mo_screen *s, u32 cell)
{
	if (s->wrap && s->x == s->cols && s->y < s->rows)
		mo_next_row(s);
	mo_scroll_in(s);
	mo_screen_set_cell(s, s->x, s->y, cell);
	if (s->x < s->cols)
		s->x++;
}

void mo_screen_newline(struct mo_screen *s)
{
	mo_scroll_in(s);
	/* Figures stay, or the newline that echo adds would erase them. */
	for (; mo_cursor_on_screen(s); s->x++) {
		u32 *cell = &s->cell[s->y * s->cols + s->x];

		if (!(*cell & MO_CELL_FIGURE))
			*cell = ' ';
	}
	mo_next_row(s);
}

void mo_screen_shift(struct mo_screen *s, bool left)
{
	s->shift = (s->shift + (left ? 1 : MO_MAX_COLS - 1)) % MO_MAX_COLS;
}

void mo_screen_define(struct mo_screen *s, const char *text)
{
	unsigned int slot = *text - '0', digits = 0;
	u8 row = 0;

	if (slot >= MO_SLOTS)
		return;

	while (*++text && digits < 2 * MO_GLYPH_ROWS) {
		if (!isxdigit(*text))
			continue;
		row = row << 4 | (isdigit(*text) ? *text - '0' : tolower(*text) - 'a' + 10);
		if (digits % 2)
			s->glyph[slot][digits / 2] = row & GENMASK(MO_GLYPH_COLS - 1, 0);
		digits++;
	}
	if (digits < 2)
		return;
	s->defined |= BIT(slot);
	s->owned |= BIT(slot);
}

void mo_screen_drop_figures(struct mo_screen *s)
{
	mo_erase_figures(s);
	s->figures = MO_BANK_NONE;
}

void mo_screen_fill_slots(struct mo_screen *s, enum mo_bank bank)
{
	s->stored = bank;
	s->defined = 0;
	s->owned = U8_MAX;
}

void mo_screen_load_bank(struct mo_screen *s, unsigned int bank)
{
	if (bank >= MO_BANKS || !(s->features & MO_F_STORE))
		return;
	mo_screen_drop_figures(s);
	mo_screen_fill_slots(s, MO_BANK_STORED + bank);
}

struct mo_area mo_figure_area(u32 figure, unsigned int rows)
{
	unsigned int value = FIELD_GET(MO_FIGURE_VALUE, figure);
	struct mo_area area = {
		FIELD_GET(MO_FIGURE_COL, figure), FIELD_GET(MO_FIGURE_ROW, figure), 1, 1
	};

	switch (FIELD_GET(MO_FIGURE_KIND, figure)) {
	case MO_BAR_RIGHT:
		area.cols = DIV_ROUND_UP(value, MO_GLYPH_COLS);
		break;
	case MO_BAR_LEFT:
		area.cols = DIV_ROUND_UP(value, MO_GLYPH_COLS);
		area.col += 1 - area.cols;
		break;
	case MO_BAR_WIDE:
	case MO_BAR_NARROW:
		area.rows = DIV_ROUND_UP(value, MO_GLYPH_ROWS);
		area.row = rows - area.rows;
		break;
	case MO_DIGIT_MEDIUM:
		area.cols = MO_DIGIT_COLS;
		area.rows = 2;
		break;
	case MO_DIGIT_LARGE:
		area.cols = MO_DIGIT_COLS;
		area.rows = 4;
		break;
	}
	return area;
}

/* Figures never overlap, since redrawing either would spoil the other. */
static bool mo_in_the_way(u32 cell, u32 figure, unsigned int rows)
{
	struct mo_area a, b;

	if (!(cell & MO_CELL_FIGURE))
		return false;
	if (mo_same_place(cell, figure))
		return true;
	a = mo_figure_area(cell, rows);
	b = mo_figure_area(figure, rows);
	return max(a.col, b.col) < min(a.col + a.cols, b.col + b.cols) &&
	       max(a.row, b.row) < min(a.row + a.rows, b.row + b.rows);
}

static void mo_place_figure(struct mo_screen *s, enum mo_bank bank, enum mo_figure kind,
			    unsigned int col, unsigned int row, unsigned int value)
{
	u32 figure = MO_CELL_FIGURE | FIELD_PREP(MO_FIGURE_KIND, kind) |
		     FIELD_PREP(MO_FIGURE_ROW, row) | FIELD_PREP(MO_FIGURE_COL, col) |
		     FIELD_PREP(MO_FIGURE_VALUE, value);
	struct mo_area area = mo_figure_area(figure, s->rows);
	unsigned int i, x, y;

	/* Figures of another bank would turn into nonsense. */
	if (s->figures != bank)
		mo_erase_figures(s);
	s->figures = bank;

	for (i = 0; i < mo_cells(s); i++)
		if (mo_in_the_way(s->cell[i], figure, s->rows))
			s->cell[i] = ' ';
	for (y = area.row; y < area.row + area.rows; y++)
		for (x = area.col; x < area.col + area.cols; x++)
			s->cell[y * s->cols + x] = figure;
}

bool mo_screen_figure_at(struct mo_screen *s, unsigned int x, unsigned int y,
			 enum mo_figure kind, unsigned int value)
{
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
		if (value > 9 || x + MO_DIGIT_COLS > s->cols)
			return false;
		if (kind == MO_DIGIT_MEDIUM && s->features & MO_F_MEDIUM && y + 2 <= s->rows)
			mo_place_figure(s, MO_BANK_MEDIUM, kind, x, y, value);
		else if (kind == MO_DIGIT_LARGE && s->features & MO_F_LARGE && s->rows == 4)
			mo_place_figure(s, MO_BANK_LARGE, kind, x, 0, value);
		else
			return false;
		break;
	}
	return true;
}

void mo_screen_figure(struct mo_screen *s, enum mo_figure kind, unsigned int value)
{
	mo_scroll_in(s);
	if (mo_cursor_on_screen(s) && mo_screen_figure_at(s, s->x, s->y, kind, value) &&
	    kind >= MO_DIGIT_MEDIUM)
		s->x += MO_DIGIT_COLS;
}
