// SPDX-License-Identifier: GPL-2.0
/* Carries out the manuals' text, cursor, glyph, bar and digit commands on a copy of the screen. */
#include <linux/kernel.h>
#include <linux/string.h>

#include "bare.h"

/* Without wrap, text follows the controller's memory, whatever rows the panel has. */
static const u8 mo_row_after[MO_MAX_ROWS] = { 2, 3, 1, 0 };
static const u8 mo_row_before[MO_MAX_ROWS] = { 3, 2, 0, 1 };

static unsigned int mo_step_row(const struct mo_screen *s, unsigned int y, bool wrap, bool back)
{
	if (!wrap)
		return back ? mo_row_before[y] : mo_row_after[y];
	return y < s->rows ? (y + (back ? s->rows - 1 : 1)) % s->rows : 0;
}

/* What a cell becomes when it moves up a row. */
static u32 mo_raised(u32 cell)
{
	unsigned int kind = FIELD_GET(MO_FIGURE_KIND, cell);

	/* It dates from before the driver came, so its content is unknown and cannot be moved. */
	if (cell == MO_CELL_FOREIGN)
		return ' ';
	if (!(cell & MO_CELL_FIGURE))
		return cell;
	/* No command draws part of a big digit, nor an upright bar that floats. */
	if (!FIELD_GET(MO_FIGURE_ROW, cell) || kind == MO_BAR_WIDE || kind == MO_BAR_NARROW)
		return ' ';
	return cell - FIELD_PREP(MO_FIGURE_ROW, 1);
}

static void mo_new_line(struct mo_bare *bare, struct mo_screen *s, bool wrap)
{
	unsigned int next = mo_step_row(s, bare->cursor.y, wrap, false);
	unsigned int i, cells = s->cols * s->rows;

	bare->cursor.x = 0;
	if (!bare->scroll || next || bare->cursor.y + 1 != s->rows) {
		bare->cursor.y = next;
		return;
	}
	for (i = 0; i < cells; i++)
		s->cell[i] = i + s->cols < cells ? mo_raised(s->cell[i + s->cols]) : ' ';
	for (i = 0; i < s->rows; i++)
		s->lines[i].tail = 0;
}

static void mo_step(struct mo_bare *bare, const struct mo_screen *s, bool back)
{
	struct mo_cursor *c = &bare->cursor;

	if (c->x == (back ? 0 : s->cols - 1))
		c->y = mo_step_row(s, c->y, bare->wrap, back);
	c->x = (c->x + (back ? s->cols - 1 : 1)) % s->cols;
}

static void mo_place_cursor(struct mo_bare *bare, unsigned int x, unsigned int y)
{
	bare->cursor.x = x;
	bare->cursor.y = y;
}

static void mo_clear_all(struct mo_bare *bare, struct mo_screen *s)
{
	mo_screen_erase(s, 0, s->cols * s->rows);
	s->shift = 0;
	mo_place_cursor(bare, 0, 0);
}

/* On a display with MO_F_LINE_EDIT, some controls erase too. Returns true if it took the byte. */
static bool mo_bare_edit(struct mo_bare *bare, struct mo_screen *s, u8 byte)
{
	unsigned int row = bare->cursor.y * s->cols;

	if (byte == '\b') {
		mo_step(bare, s, true);
		row = bare->cursor.y * s->cols;
		mo_screen_erase(s, row + bare->cursor.x, row + bare->cursor.x + 1);
	} else if (byte == '\r') {
		mo_screen_erase(s, row + bare->cursor.x, row + s->cols);
		mo_new_line(bare, s, true);
	}
	return byte == '\b' || byte == '\r' || byte == '\n';
}

static bool mo_on_last_cell(const struct mo_bare *bare, const struct mo_screen *s)
{
	return bare->cursor.x + 1 == s->cols && bare->cursor.y + 1 == s->rows &&
	       !mo_step_row(s, bare->cursor.y, bare->wrap, false);
}

static void mo_bare_text(struct mo_bare *bare, struct mo_screen *s, u8 byte)
{
	if (s->features & MO_F_LINE_EDIT && mo_bare_edit(bare, s, byte))
		return;

	switch (byte) {
	case '\b':
		mo_step(bare, s, true);
		break;
	case '\n':
		mo_new_line(bare, s, true);
		break;
	case '\f':
		mo_clear_all(bare, s);
		break;
	case '\r':
		bare->cursor.x = 0;
		break;
	default:
		mo_screen_set_cell(s, bare->cursor.x, bare->cursor.y, byte);
		/* A program's text stays where it was put, so the ticker must leave this row. */
		s->lines[bare->cursor.y].tail = 0;
		if (++bare->cursor.x == s->cols)
			mo_new_line(bare, s, bare->wrap);
		else if (s->features & MO_F_SCROLLS_EARLY && bare->scroll &&
			 mo_on_last_cell(bare, s))
			mo_new_line(bare, s, bare->wrap);
	}
}

static void mo_bare_define(struct mo_screen *s, unsigned int slot, const u8 *pixels)
{
	memcpy(s->glyph[slot], pixels, MO_GLYPH_ROWS);
	s->defined |= BIT(slot);
	s->owned |= BIT(slot);
}

/* Which bars or big digits can be drawn once @bank is in the display's eight glyph slots. */
static enum mo_bank mo_figures_of(enum mo_bank bank)
{
	static const enum mo_bank stored[MO_BANKS] = {
		MO_BANK_NONE, MO_BANK_HBAR, MO_BANK_WIDE, MO_BANK_MEDIUM, MO_BANK_LARGE
	};

	return bank < MO_BANK_HBAR ? stored[bank - MO_BANK_STORED] : bank;
}

/* Many programs load a bank before each bar, which leaves the others as they are. */
static void mo_bare_load(struct mo_bare *bare, struct mo_screen *s, enum mo_bank bank)
{
	if (s->figures != mo_figures_of(bank))
		mo_screen_drop_figures(s);
	mo_screen_fill_slots(s, bank);
	bare->narrow = bank == MO_BANK_NARROW;
}

/* The glyphs that are kept for a bank take the place of those that the display has stored. */
static void mo_bare_load_stored(struct mo_bare *bare, struct mo_screen *s, unsigned int bank)
{
	u8 kept = bare->kept[bank];
	unsigned int slot;

	if (s->features & MO_F_BANKS)
		mo_bare_load(bare, s, MO_BANK_STORED + bank);
	else if (kept)
		mo_screen_drop_figures(s);
	/* Each refresh would load a bank for nothing, and the glyphs would flicker. */
	if (kept == U8_MAX)
		s->stored = MO_BANK_NONE;
	for (slot = 0; slot < MO_SLOTS; slot++)
		if (kept & BIT(slot))
			mo_bare_define(s, slot, bare->banks[bank][slot]);
}

static void mo_bare_keep(struct mo_bare *bare, unsigned int bank, const u8 *slot_and_pixels)
{
	memcpy(bare->banks[bank][slot_and_pixels[0]], slot_and_pixels + 1, MO_GLYPH_ROWS);
	bare->kept[bank] |= BIT(slot_and_pixels[0]);
}

/* Give the cursor and the modes the values of a display with these features at power-up. */
void mo_bare_reset(struct mo_bare *bare, u64 features)
{
	bare->cursor = (struct mo_cursor){ };
	bare->wrap = true;
	bare->scroll = mo_starts_scrolling(features);
	bare->narrow = false;
}

bool mo_bare_handles(enum mo_op op)
{
	return op <= MO_OP_LAST_DRAWING || op == MO_OP_SCROLL_ON || op == MO_OP_SCROLL_OFF ||
	       op == MO_OP_WRAP_ON || op == MO_OP_WRAP_OFF || op == MO_OP_RESET ||
	       op == MO_OP_SAVE_GLYPH || op == MO_OP_SAVE_BOOT_GLYPH;
}

/*
 * Carry out a command for which mo_bare_handles() is true, and whose arguments the decoder
 * has found valid. The screen's own cursor and modes are /dev/lcd's, and stay as they are.
 */
void mo_bare_apply(struct mo_bare *bare, struct mo_screen *s, enum mo_op op, const u8 *args)
{
	switch (op) {
	case MO_OP_TEXT:
		mo_bare_text(bare, s, args[0]);
		break;
	case MO_OP_RESET:
		mo_bare_reset(bare, s->features);
		fallthrough;
	case MO_OP_CLEAR:
		mo_clear_all(bare, s);
		break;
	case MO_OP_HOME:
		mo_place_cursor(bare, 0, 0);
		break;
	case MO_OP_BACK:
	case MO_OP_FORWARD:
		mo_step(bare, s, op == MO_OP_BACK);
		break;
	case MO_OP_GOTO:
		mo_place_cursor(bare, args[0] - 1, args[1] - 1);
		break;
	case MO_OP_UNDERLINE_ON:
	case MO_OP_UNDERLINE_OFF:
		bare->cursor.underline = op == MO_OP_UNDERLINE_ON;
		break;
	case MO_OP_BLOCK_ON:
	case MO_OP_BLOCK_OFF:
		bare->cursor.block = op == MO_OP_BLOCK_ON;
		break;
	case MO_OP_SCROLL_ON:
	case MO_OP_SCROLL_OFF:
		bare->scroll = op == MO_OP_SCROLL_ON;
		break;
	case MO_OP_WRAP_ON:
	case MO_OP_WRAP_OFF:
		bare->wrap = op == MO_OP_WRAP_ON;
		break;
	case MO_OP_GLYPH:
		mo_bare_define(s, args[0], args + 1);
		break;
	case MO_OP_LOAD_BANK:
		mo_bare_load_stored(bare, s, args[0]);
		break;
	case MO_OP_SAVE_GLYPH:
		mo_bare_keep(bare, args[0], args + 1);
		break;
	case MO_OP_SAVE_BOOT_GLYPH:
		mo_bare_keep(bare, 0, args);
		break;
	case MO_OP_INIT_HBAR ... MO_OP_INIT_LARGE:
		mo_bare_load(bare, s, MO_BANK_HBAR + (op - MO_OP_INIT_HBAR));
		break;
	case MO_OP_HBAR:
		mo_screen_figure_at(s, args[0] - 1, args[1] - 1,
				    args[2] ? MO_BAR_LEFT : MO_BAR_RIGHT, args[3]);
		break;
	case MO_OP_VBAR:
		mo_screen_figure_at(s, args[0] - 1, 0,
				    bare->narrow ? MO_BAR_NARROW : MO_BAR_WIDE, args[1]);
		break;
	case MO_OP_MEDIUM:
		mo_screen_figure_at(s, args[1] - 1, args[0] - 1, MO_DIGIT_MEDIUM, args[2]);
		break;
	case MO_OP_LARGE:
		mo_screen_figure_at(s, args[0] - 1, 0, MO_DIGIT_LARGE, args[1]);
		break;
	default:
		break;
	}

	if (s->features & MO_F_CURSORS_TIED &&
	    (op == MO_OP_UNDERLINE_OFF || op == MO_OP_BLOCK_OFF)) {
		bare->cursor.underline = false;
		bare->cursor.block = false;
	}
}

/* Make the screen ready to be shown, after any number of commands. */
void mo_bare_finish(const struct mo_bare *bare, struct mo_screen *s)
{
	unsigned int i;

	s->port_cursor = bare->cursor;

	/* A program may write over its bars, and never clear, before it uses glyphs again. */
	for (i = 0; s->figures && i < s->cols * s->rows; i++)
		if (s->cell[i] & MO_CELL_FIGURE)
			return;
	s->figures = MO_BANK_NONE;
}
