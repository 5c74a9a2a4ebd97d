// SPDX-License-Identifier: GPL-2.0
/*
 * Bars and big digits that are made of glyphs.
 *
 * A display's own commands for them fill all eight slots, and many models lack those
 * commands. So the driver can cut a figure into pieces of one cell each. A piece gets a
 * slot as a letter does, and has a number that no character has.
 */
#include <linux/bitops.h>
#include <linux/kernel.h>

#include "pieces.h"

#define MO_FULL_BLOCK		0x2588
#define MO_ROW_FULL		GENMASK(MO_GLYPH_COLS - 1, 0)
#define MO_ROW_NARROW		0x0c

/* UTF-16 reserves these numbers. The low byte is a mask of the lit columns, or of the rows. */
#define MO_PIECE_COLUMNS	0xd800	/* from top to bottom, with bit 0 on the right */
#define MO_PIECE_ROWS		0xd900	/* from side to side, with bit 0 at the top */
#define MO_PIECE_NARROW_ROWS	0xda00

/*
 * A digit has seven segments. The upright ones lean on its middle column, which leaves a
 * gap between two digits, and that column has the other three.
 */
#define MO_DIGIT_LEFT		(MO_PIECE_COLUMNS | 0x07)
#define MO_DIGIT_RIGHT		(MO_PIECE_COLUMNS | 0x1c)
#define MO_DIGIT_TOP		0x03
#define MO_DIGIT_FOOT		0xc0
#define MO_DIGIT_PIECES		5	/* the two sides, the top, the foot, and both of those */

static const char mo_digit_shapes[2][10][MO_DIGIT_COLS + 1] = {
	{ "|^|", "  |", " =|", " =|", "|_|", "|= ", "|= ", " ^|", "|=|", "|=|" },
	{ "|_|", "  |", "|_ ", " _|", "  |", " _|", "|_|", "  |", "|_|", " _|" },
};

bool mo_is_piece(u32 picture)
{
	return picture >= MO_PIECE_COLUMNS && picture <= (MO_PIECE_NARROW_ROWS | U8_MAX);
}

static u16 mo_digit_piece(const struct mo_screen *s, unsigned int digit, int x, int y)
{
	char shape = mo_digit_shapes[y][digit][x];

	if (!(s->features & MO_F_GLYPHS))
		return x == 1 && y == 1 ? '0' + digit : ' ';
	if (shape == ' ')
		return ' ';
	if (shape == '|')
		return x ? MO_DIGIT_RIGHT : MO_DIGIT_LEFT;
	return MO_PIECE_ROWS | (shape != '_' ? MO_DIGIT_TOP : 0) |
	       (shape != '^' ? MO_DIGIT_FOOT : 0);
}

static bool mo_upright(enum mo_figure kind)
{
	return kind == MO_BAR_WIDE || kind == MO_BAR_NARROW;
}

static int mo_cell_length(enum mo_figure kind)
{
	return mo_upright(kind) ? MO_GLYPH_ROWS : MO_GLYPH_COLS;
}

/* The piece of a bar that fills @pixels of its cell. */
static u16 mo_bar_piece(enum mo_figure kind, int pixels)
{
	if (mo_upright(kind))
		return (kind == MO_BAR_WIDE ? MO_PIECE_ROWS : MO_PIECE_NARROW_ROWS) |
		       GENMASK(MO_GLYPH_ROWS - 1, MO_GLYPH_ROWS - pixels);
	if (kind == MO_BAR_LEFT)
		return MO_PIECE_COLUMNS | GENMASK(pixels - 1, 0);
	return MO_PIECE_COLUMNS | GENMASK(MO_GLYPH_COLS - 1, MO_GLYPH_COLS - pixels);
}

/* What shows a cell that a horizontal bar fills: the ROM's block if there is one, or a piece. */
u16 mo_solid_piece(const struct mo_screen *s)
{
	return mo_rom_code(s->charset, MO_FULL_BLOCK) ?: MO_PIECE_COLUMNS | MO_ROW_FULL;
}

/*
 * Returns the piece or the ROM code that shows the cell at @index, which must be part of a
 * bar or a two-row digit. Without glyphs, a bar is whole cells and a digit a plain one.
 */
u16 mo_piece_at(const struct mo_screen *s, unsigned int index)
{
	u32 figure = s->cell[index];
	enum mo_figure kind = FIELD_GET(MO_FIGURE_KIND, figure);
	int value = FIELD_GET(MO_FIGURE_VALUE, figure), size = mo_cell_length(kind);
	int col = index % s->cols, row = index / s->cols, before, pixels;
	int x = col - (int)FIELD_GET(MO_FIGURE_COL, figure);

	if (kind == MO_DIGIT_MEDIUM)
		return mo_digit_piece(s, value, x, row - FIELD_GET(MO_FIGURE_ROW, figure));

	before = mo_upright(kind) ? s->rows - 1 - row : max(x, -x);
	pixels = min(value - before * size, size);
	if (!(s->features & MO_F_GLYPHS))
		return 2 * pixels < size ? ' ' : mo_plain_code(s->charset, MO_FULL_BLOCK);
	return pixels == size && !mo_upright(kind) ? mo_solid_piece(s) : mo_bar_piece(kind, pixels);
}

/* What stands in a slot of a bank for bars, where the display lacks that bank. */
u16 mo_bank_piece(enum mo_bank bank, unsigned int slot)
{
	int ends = MO_GLYPH_COLS - 1;

	if (bank != MO_BANK_HBAR)
		return mo_bar_piece(bank == MO_BANK_WIDE ? MO_BAR_WIDE : MO_BAR_NARROW, slot + 1);
	return mo_bar_piece(slot < ends ? MO_BAR_RIGHT : MO_BAR_LEFT, slot % ends + 1);
}

static bool mo_first_cell_of_figure(const struct mo_screen *s, unsigned int index)
{
	unsigned int i = index;

	if (!(s->cell[index] & MO_CELL_FIGURE))
		return false;
	while (i--)
		if (s->cell[i] == s->cell[index])
			return false;
	return true;
}

/*
 * How many slots the screen's figures could use, whatever their values. If letters could
 * have those that are idle, they would change their looks whenever a bar grows.
 */
unsigned int mo_pieces_needed(const struct mo_screen *s)
{
	unsigned int i, count[MO_DIGIT_LARGE + 1] = { }, needed = 0;
	enum mo_figure kind;

	for (i = 0; i < s->cols * s->rows; i++)
		if (mo_first_cell_of_figure(s, i))
			count[FIELD_GET(MO_FIGURE_KIND, s->cell[i])]++;
	if (count[MO_DIGIT_MEDIUM])
		return MO_DIGIT_PIECES;

	/* Each bar has one end, and all have the same full cells. */
	for (kind = MO_BAR_RIGHT; kind <= MO_BAR_NARROW; kind++)
		needed += min_t(unsigned int, count[kind], mo_cell_length(kind) - 1);
	if (needed && (s->figures != MO_BANK_HBAR || mo_is_piece(mo_solid_piece(s))))
		needed++;
	return min_t(unsigned int, needed, MO_SLOTS);
}

/* Like mo_font_glyph(), which returns false for a piece, as this does for a character. */
bool mo_piece_glyph(u16 piece, u8 *pixels)
{
	unsigned int row, shape = piece & ~U8_MAX;
	u8 mask = piece, lit = shape == MO_PIECE_ROWS ? MO_ROW_FULL : MO_ROW_NARROW;

	if (!mo_is_piece(piece))
		return false;
	for (row = 0; row < MO_GLYPH_ROWS; row++)
		pixels[row] = shape == MO_PIECE_COLUMNS ? mask : mask & BIT(row) ? lit : 0;
	return true;
}
