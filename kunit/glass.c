// SPDX-License-Identifier: GPL-2.0
/* Whatever the manuals do not promise is taken away, so that relying on it fails. */
#include <linux/kernel.h>
#include <linux/string.h>

#include "glass.h"

/* The glyph set that a shape needs, numbered after the five stored banks. */
static u64 glass_set(enum glass_shape shape)
{
	return 5 + (shape == GLASS_RIGHT ? 0 : shape - GLASS_LEFT);
}

u64 glass_pixels(const u8 *rows)
{
	u64 pixels = 0;
	int i;

	for (i = 0; i < 8; i++)
		pixels = pixels << 8 | rows[i];
	return pixels;
}

static bool glass_has_set(const struct glass *g, u64 set)
{
	int i;

	for (i = 0; i < 8; i++)
		if (g->slot[i] != LOOK_BANK(set, i))
			return false;
	return true;
}

u64 glass_look(const struct glass *g, int index)
{
	u64 cell = g->cell[index];

	if (cell < 8)
		return g->slot[cell];
	if (cell & LOOK_PIECE && !glass_has_set(g, glass_set(cell >> 16 & 0xff)))
		return LOOK_GARBAGE;
	return cell;
}

u64 glass_piece(const struct glass *g, const struct glass_figure *f, int index)
{
	int x = index % g->cols - f->col, y = index / g->cols - f->row, pixels;
	u64 piece = LOOK_PIECE | f->shape << 16;

	switch (f->shape) {
	case GLASS_RIGHT:
	case GLASS_LEFT:
		x = f->shape == GLASS_LEFT ? -x : x;
		if (y || x < 0)
			return 0;
		pixels = min(f->value - 5 * x, 5);
		break;
	case GLASS_WIDE:
	case GLASS_NARROW:
		if (x)
			return 0;
		pixels = min(f->value - 8 * (g->rows - 1 - index / g->cols), 8);
		break;
	default:
		if (x < 0 || x >= (g->thin_digits ? 1 : 3) ||
		    y < 0 || y >= (f->shape == GLASS_LARGE ? 4 : 2))
			return 0;
		return piece | f->value << 8 | y << 4 | x;
	}
	if (pixels > 0)
		return piece | pixels;
	return g->bars_blank ? LOOK_BLANK : 0;
}

static const char *glass_place(struct glass *g, enum glass_shape shape, int col, int row,
			       int value, int limit)
{
	struct glass_figure figure = { shape, col - 1, row - 1, value };
	int height = shape == GLASS_LARGE ? 4 : shape == GLASS_MEDIUM ? 2 : 1;
	int i;

	if (col < 1 || col > g->cols || row < 1 || row + height - 1 > g->rows || value > limit)
		return "a figure out of range";
	if (!glass_has_set(g, glass_set(shape)))
		return "a figure without its glyphs";
	for (i = 0; i < g->cols * g->rows; i++)
		g->cell[i] = glass_piece(g, &figure, i) ?: g->cell[i];
	g->cursor = GLASS_LOST;
	return NULL;
}

static const char *glass_load(struct glass *g, u64 set)
{
	int i;

	for (i = 0; i < 8; i++)
		g->slot[i] = LOOK_BANK(set, i);
	g->cursor = GLASS_LOST;
	return NULL;
}

static const char *glass_step(struct glass *g, int by)
{
	int cells = g->cols * g->rows, col = g->cursor % g->cols + by;

	if (g->cursor == GLASS_LOST)
		return "the cursor's place is not known";
	if ((!g->flows && (col < 0 || col == g->cols)) || (!g->backs && g->cursor + by < 0))
		g->cursor = GLASS_LOST;
	else
		g->cursor = (g->cursor + by + cells) % cells;
	return NULL;
}

/* The cursor has run off the last cell. */
static void glass_run_off(struct glass *g)
{
	int i, cells = g->cols * g->rows;

	g->cursor = 0;
	if (!g->auto_scroll)
		return;
	for (i = 0; i < cells; i++)
		g->cell[i] = i + g->cols < cells ? g->cell[i + g->cols] : LOOK_BLANK;
	g->cursor = cells - g->cols;
	g->scrolls++;
}

static const char *glass_print(struct glass *g, u8 code)
{
	int cells = g->cols * g->rows;

	if (code >= 8 && code < 16)
		return "a control character";
	if (g->cursor == cells)
		glass_run_off(g);
	if (g->cursor != GLASS_LOST)
		g->cell[g->cursor] = code < 8 ? code : LOOK_ROM(code);
	if (!g->flows || g->cursor != cells - 1)
		return glass_step(g, 1);

	g->cursor = cells;
	if (!g->scrolls_late)
		glass_run_off(g);
	return NULL;
}

/* Return: the number of a drawing command's arguments, or -1 for any other opcode. */
static int glass_arguments(u8 opcode)
{
	switch (opcode) {
	case 0x48: case 0x4a: case 0x4b: case 0x4c: case 0x4d: case 0x51: case 0x52:
	case 0x53: case 0x54: case 0x58: case 0x68: case 0x6d: case 0x6e: case 0x73: case 0x76:
		return 0;
	case 0xc0:
		return 1;
	case 0x23: case 0x3d: case 0x47:
		return 2;
	case 0x6f:
		return 3;
	case 0x7c:
		return 4;
	case 0x4e:
		return 9;
	}
	return -1;
}

static const char *glass_command(struct glass *g, u8 opcode, const u8 *a)
{
	int i;

	switch (opcode) {
	case 0x58:
		for (i = 0; i < GLASS_CELLS; i++)
			g->cell[i] = LOOK_BLANK;
		fallthrough;
	case 0x48:
		g->cursor = 0;
		return NULL;
	case 0x47:
		if (a[0] < 1 || a[0] > g->cols || a[1] < 1 || a[1] > g->rows)
			return "a position off the screen";
		g->cursor = (a[1] - 1) * g->cols + a[0] - 1;
		return NULL;
	case 0x4c:
	case 0x4d:
		return glass_step(g, opcode == 0x4c ? -1 : 1);
	case 0x51:
	case 0x52:
		g->auto_scroll = opcode == 0x51;
		return g->flows ? NULL : "auto scroll on a display whose last cell is not known";
	case 0x4a:
		g->underline = true;
		return NULL;
	case 0x53:
		g->block = true;
		return NULL;
	case 0x4b:
	case 0x54:
		g->underline &= opcode == 0x54 && !g->cursors_tied;
		g->block &= opcode == 0x4b && !g->cursors_tied;
		return NULL;
	case 0x4e:
		if (a[0] > 7 || glass_pixels(a + 1) & 0xe0e0e0e0e0e0e0e0ULL)
			return "a glyph out of range";
		g->slot[a[0]] = glass_pixels(a + 1);
		g->cursor = GLASS_LOST;
		return NULL;
	case 0xc0:
		return a[0] > 4 ? "a bank out of range" : glass_load(g, a[0]);
	case 0x68:
		return glass_load(g, glass_set(GLASS_RIGHT));
	case 0x76:
		return glass_load(g, glass_set(GLASS_WIDE));
	case 0x73:
		return glass_load(g, glass_set(GLASS_NARROW));
	case 0x6d:
		return glass_load(g, glass_set(GLASS_MEDIUM));
	case 0x6e:
		return glass_load(g, glass_set(GLASS_LARGE));
	case 0x7c:
		if (a[2] > 1)
			return "a bar in no direction";
		return glass_place(g, a[2] ? GLASS_LEFT : GLASS_RIGHT, a[0], a[1], a[3],
				   min(5 * (a[2] ? a[0] : g->cols + 1 - a[0]), 100));
	case 0x3d:
		return glass_place(g, glass_has_set(g, glass_set(GLASS_WIDE)) ?
				   GLASS_WIDE : GLASS_NARROW, a[0], 1, a[1], 8 * g->rows);
	case 0x6f:
		return glass_place(g, GLASS_MEDIUM, a[1], a[0], a[2], 9);
	default:
		return glass_place(g, GLASS_LARGE, a[0], 1, a[1], 9);
	}
}

const char *glass_take(struct glass *g, const u8 *bytes, int len)
{
	if (bytes[0] != 0xfe)
		return len == 1 ? glass_print(g, bytes[0]) : "more than one character";
	if (len < 2 || glass_arguments(bytes[1]) < 0)
		return "not a drawing command";
	if (len != 2 + glass_arguments(bytes[1]))
		return "the wrong number of arguments";
	return glass_command(g, bytes[1], bytes + 2);
}

void glass_scramble(struct glass *g)
{
	int i;

	for (i = 0; i < GLASS_CELLS; i++)
		g->cell[i] = LOOK_ROM(0xfe);
	for (i = 0; i < 8; i++)
		g->slot[i] = LOOK_GARBAGE;
	g->cursor = GLASS_LOST;
	g->underline = !g->underline;
	g->block = !g->block;
}
