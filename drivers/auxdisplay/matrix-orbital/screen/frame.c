// SPDX-License-Identifier: GPL-2.0
/*
 * Decides how each cell of the screen is shown.
 *
 * A character that the ROM lacks is drawn in one of the display's eight slots for custom
 * characters, if the user has left one free. Its picture keeps the slot while it is on
 * the screen, and afterwards until another needs it, so that one that comes and goes is
 * sent only once. Cyrillic and Greek often want more than eight. Then a letter loses its
 * slot to one that would be harder to read without.
 */
#include <linux/bitops.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "frame.h"

#define MO_NO_SLOT		(-1)
/* A glyph that is not the driver's reads as this private character plus its slot. */
#define MO_GLYPH_CHAR		0xe000

#define MO_FULL_BLOCK		0x2588
#define MO_PARTS		(MO_GLYPH_COLS - 1)	/* widths of a cell that is partly filled */
#define MO_ROW_FULL		GENMASK(MO_GLYPH_COLS - 1, 0)
#define MO_ROW_NARROW		0x0c

/* What a character would be without a slot, from the worst. */
enum mo_need { MO_NEED_MISREAD, MO_NEED_ASCII, MO_NEED_STAND_IN, MO_NEEDS };

/* Masks of slots, while they are shared out. */
struct mo_claims {
	u8 taken;	/* the user's, and those that have been given away */
	u8 empty;	/* those with no picture */
	u8 shown;	/* those whose picture is on the screen */
	u8 needed;	/* those of @shown whose character has no stand-in in the ROM */
};

static int mo_slot_of(const struct mo_screen *s, u16 picture)
{
	int slot;

	for (slot = 0; picture && slot < MO_SLOTS; slot++)
		if (s->drawn[slot] == picture)
			return slot;
	return MO_NO_SLOT;
}

/* Which of the user's glyphs a cell shows. Returns MO_NO_SLOT if it has none to show. */
static int mo_user_slot(const struct mo_screen *s, u32 cell)
{
	u32 slot = cell & ~MO_CELL_CHAR;

	if (slot >= MO_SLOTS || !(s->features & MO_F_GLYPHS))
		return MO_NO_SLOT;
	/* While figures hold the slots, a user's glyph would be a piece of one. */
	if (s->figures && (s->stored != s->figures || s->defined & BIT(slot)))
		return MO_NO_SLOT;
	if (s->stored || s->defined & BIT(slot))
		return slot;
	/*
	 * The slot has the glyph that the user stored for power-up, unless the driver has
	 * put something else there. In text, byte 7 is more likely a bell.
	 */
	if (cell & MO_CELL_CHAR && (s->banked || slot == '\a'))
		return MO_NO_SLOT;
	return s->drawn[slot] ? MO_NO_SLOT : slot;
}

static unsigned int mo_candidates(const struct mo_screen *s)
{
	return s->cols * s->rows + (s->moving ? MO_TITLE_LETTERS : 0);
}

/*
 * The candidates for a slot are the cells, and then the letters that the ticker has out
 * of view. Returns the character of candidate @i, or NULL if it has no use for a slot.
 */
static const struct mo_char *mo_candidate(const struct mo_screen *s, unsigned int i)
{
	unsigned int cells = s->cols * s->rows;
	u32 cell = i < cells ? s->cell[i] : MO_CELL_CHAR | s->letters[i - cells];
	const struct mo_char *c = cell & MO_CELL_CHAR ? mo_find_char(cell & ~MO_CELL_CHAR) : NULL;

	return c && c->picture && !mo_code_in(s->charset, c->code) ? c : NULL;
}

static enum mo_need mo_need(const struct mo_screen *s, const struct mo_char *c, u8 taken)
{
	int other = mo_slot_of(s, c->other_case);

	if (mo_code_in(s->charset, c->stand_in) || (other != MO_NO_SLOT && taken & BIT(other)))
		return MO_NEED_STAND_IN;
	return c->misleading ? MO_NEED_MISREAD : MO_NEED_ASCII;
}

/* Returns true if any character lacks a slot. */
static bool mo_find_claims(struct mo_screen *s, struct mo_claims *claims)
{
	bool lacking = false;
	unsigned int i;
	int slot;

	claims->taken = s->figures || !(s->features & MO_F_GLYPHS) ? U8_MAX : s->owned;
	for (i = 0; i < s->cols * s->rows; i++) {
		slot = mo_user_slot(s, s->cell[i]);
		if (slot != MO_NO_SLOT)
			claims->taken |= BIT(slot);
	}
	for (slot = 0; slot < MO_SLOTS; slot++) {
		if (claims->taken & BIT(slot))
			s->drawn[slot] = 0;
		if (!s->drawn[slot])
			claims->empty |= BIT(slot);
	}

	for (i = 0; i < mo_candidates(s); i++) {
		const struct mo_char *c = mo_candidate(s, i);

		if (!c)
			continue;
		slot = mo_slot_of(s, c->picture);
		if (slot == MO_NO_SLOT) {
			lacking = true;
			continue;
		}
		claims->shown |= BIT(slot);
		if (!mo_code_in(s->charset, c->stand_in))
			claims->needed |= BIT(slot);
	}
	return lacking;
}

/*
 * Let the characters whose need is at least @need keep their slots. With @newcomers,
 * those that have none get one as well.
 */
static void mo_give_slots(struct mo_screen *s, struct mo_claims *claims, enum mo_need need,
			  bool newcomers)
{
	unsigned int i;

	for (i = 0; i < mo_candidates(s) && claims->taken != U8_MAX; i++) {
		const struct mo_char *c = mo_candidate(s, i);
		u8 free = ~claims->taken;
		int slot;

		if (!c || mo_need(s, c, claims->taken) > need)
			continue;
		slot = mo_slot_of(s, c->picture);
		if (slot == MO_NO_SLOT && newcomers) {
			/* From the top, since users number their own from 0. */
			slot = __fls(free & claims->empty ?: free & ~claims->shown ?:
				     free & ~claims->needed ?: free);
			s->drawn[slot] = c->picture;
		}
		if (slot != MO_NO_SLOT)
			claims->taken |= BIT(slot);
	}
}

/* Give slots to the characters that need them most, and note that in @s->drawn. */
static void mo_slots_share(struct mo_screen *s)
{
	struct mo_claims claims = { };
	enum mo_need need;

	if (!mo_find_claims(s, &claims))
		return;
	for (need = 0; need < MO_NEEDS; need++) {
		mo_give_slots(s, &claims, need, false);
		mo_give_slots(s, &claims, need, true);
	}
}

static u8 mo_full_block(const struct mo_screen *s)
{
	return mo_rom_code(s->charset, MO_FULL_BLOCK);
}

/*
 * For a display that has no bars of its own, choose the ROM code or the slot that shows
 * the cell of a bar at @index. mo_bar_glyph() draws what the slot must hold. Without
 * glyphs, a bar is made of whole cells.
 *
 * An upright bar has a slot for each height. A horizontal one has four for each
 * direction, and the ROM's full block. A ROM without one needs the last slot for it,
 * and a leftward bar may then be a pixel too long.
 */
static u8 mo_bar_code(const struct mo_screen *s, u32 figure, unsigned int index)
{
	enum mo_figure kind = FIELD_GET(MO_FIGURE_KIND, figure);
	bool upright = kind == MO_BAR_WIDE || kind == MO_BAR_NARROW;
	int size = upright ? MO_GLYPH_ROWS : MO_GLYPH_COLS;
	int col = index % s->cols, start = FIELD_GET(MO_FIGURE_COL, figure);
	int before = upright ? s->rows - 1 - index / s->cols : max(col - start, start - col);
	int pixels = min_t(int, FIELD_GET(MO_FIGURE_VALUE, figure) - before * size, size);

	if (!(s->features & MO_F_GLYPHS))
		return 2 * pixels < size ? ' ' : mo_plain_code(s->charset, MO_FULL_BLOCK);
	if (upright)
		return pixels - 1;
	if (pixels == size)
		return mo_full_block(s) ?: MO_SLOTS - 1;
	return (kind == MO_BAR_LEFT ? MO_PARTS : 0) + pixels - 1;
}

static u8 mo_horizontal_piece(const struct mo_screen *s, unsigned int slot)
{
	if (slot < MO_PARTS)
		return MO_ROW_FULL & ~(MO_ROW_FULL >> (slot + 1));
	if (slot == MO_SLOTS - 1 && !mo_full_block(s))
		return MO_ROW_FULL;
	return BIT(slot - MO_PARTS + 1) - 1;
}

static void mo_bar_glyph(const struct mo_screen *s, enum mo_bank bank, unsigned int slot,
			 u8 *pixels)
{
	unsigned int row;

	for (row = 0; row < MO_GLYPH_ROWS; row++) {
		if (bank == MO_BANK_HBAR)
			pixels[row] = mo_horizontal_piece(s, slot);
		else if (row + slot + 1 < MO_GLYPH_ROWS)
			pixels[row] = 0;
		else
			pixels[row] = bank == MO_BANK_WIDE ? MO_ROW_FULL : MO_ROW_NARROW;
	}
}

/* Each row is a ring of MO_MAX_COLS cells, of which the shift picks the view. */
static u32 mo_cell_in_view(const struct mo_screen *s, unsigned int index)
{
	unsigned int col;
	u32 cell;

	if (s->hidden)
		return ' ';
	if (!s->shift)
		return s->cell[index];

	col = (index % s->cols + s->shift) % MO_MAX_COLS;
	cell = col < s->cols ? s->cell[index - index % s->cols + col] : ' ';
	return cell & (MO_CELL_FIGURE | MO_CELL_MARK) ? ' ' : cell;
}

static u32 mo_resolve(const struct mo_screen *s, u32 cell)
{
	u32 ch = cell & ~MO_CELL_CHAR;
	const struct mo_char *c;
	int slot;

	if (ch < MO_SLOTS)
		return mo_user_slot(s, cell) == MO_NO_SLOT ? ' ' : ch;
	if (!(cell & MO_CELL_CHAR))
		return cell & ~MO_CELL_MARK;

	c = mo_find_char(ch);
	if (!c || mo_code_in(s->charset, c->code))
		return mo_plain_code(s->charset, ch);
	slot = mo_slot_of(s, c->picture);
	if (slot == MO_NO_SLOT)
		slot = mo_slot_of(s, c->other_case);
	return slot == MO_NO_SLOT ? mo_plain_code(s->charset, ch) : slot;
}

static struct mo_cursor mo_shown_cursor(const struct mo_screen *s)
{
	if (s->port_cursor.underline || s->port_cursor.block)
		return s->port_cursor;
	return (struct mo_cursor){ s->x, s->below ? s->bottom - 1 : s->y, s->underline, s->block };
}

static int mo_cursor_index(const struct mo_screen *s, const struct mo_cursor *c)
{
	unsigned int col = min_t(unsigned int, c->x, s->cols - 1);

	if (s->hidden || !(c->underline || c->block) || c->x > s->cols || c->y >= s->rows)
		return MO_NOWHERE;
	if (s->moving & BIT(c->y))
		return MO_NOWHERE;
	col = (col + MO_MAX_COLS - s->shift) % MO_MAX_COLS;
	return col < s->cols ? c->y * s->cols + col : MO_NOWHERE;
}

/* Put glyphs in the place of bars, and of the bank that the display would draw them with. */
static void mo_draw_bars(struct mo_frame *frame, const struct mo_screen *s)
{
	unsigned int i;

	for (i = 0; i < s->cols * s->rows; i++) {
		u32 cell = frame->cell[i];

		if (cell & MO_CELL_FIGURE)
			cell = mo_bar_code(s, cell, i);
		frame->cell[i] = cell;
		if (cell >= MO_SLOTS || frame->slots & BIT(cell))
			continue;
		mo_bar_glyph(s, frame->bank, cell, frame->glyph[cell]);
		frame->slots |= BIT(cell);
	}
	frame->bank = MO_BANK_NONE;
}

/* @s is changed too, because its free slots are handed out here. */
void mo_frame_render(struct mo_frame *frame, struct mo_screen *s)
{
	struct mo_cursor cursor = mo_shown_cursor(s);
	unsigned int i;

	mo_slots_share(s);

	frame->bank = s->figures ?: s->stored;
	frame->slots = s->figures || !(s->features & MO_F_GLYPHS) ? 0 : s->defined & s->owned;
	for (i = 0; i < s->cols * s->rows; i++) {
		u32 cell = mo_resolve(s, mo_cell_in_view(s, i));

		frame->cell[i] = cell;
		if (cell < MO_SLOTS && (s->drawn[cell] || s->defined & BIT(cell)))
			frame->slots |= BIT(cell);
	}
	for (i = 0; i < MO_SLOTS; i++)
		if (!mo_font_glyph(s->drawn[i], frame->glyph[i]))
			memcpy(frame->glyph[i], s->glyph[i], MO_GLYPH_ROWS);
	if (frame->bank >= MO_BANK_HBAR && !(s->features & MO_F_BARS))
		mo_draw_bars(frame, s);

	frame->cursor = mo_cursor_index(s, &cursor);
	frame->underline = cursor.underline && frame->cursor != MO_NOWHERE;
	frame->block = cursor.block && frame->cursor != MO_NOWHERE;
}

/*
 * Whether the edit that made @b of @a calls for a new frame. This is cheaper than
 * making one. It returns false only if both give the same, as when a hidden cursor has
 * moved.
 */
bool mo_frame_may_differ(const struct mo_screen *a, const struct mo_screen *b)
{
	struct mo_cursor old = mo_shown_cursor(a), new = mo_shown_cursor(b);
	int index = mo_cursor_index(a, &old);

	if (index != mo_cursor_index(b, &new) ||
	    (index != MO_NOWHERE && (old.underline != new.underline || old.block != new.block)))
		return true;
	return a->charset != b->charset || a->stored != b->stored || a->figures != b->figures ||
	       a->shift != b->shift || a->hidden != b->hidden ||
	       a->defined != b->defined || a->owned != b->owned || a->banked != b->banked ||
	       memcmp(a->letters, b->letters, sizeof(a->letters)) ||
	       memcmp(a->glyph, b->glyph, sizeof(a->glyph)) ||
	       memcmp(a->cell, b->cell, a->cols * a->rows * sizeof(a->cell[0]));
}

static u32 mo_shown_char(const struct mo_screen *s, u32 cell)
{
	u32 code = mo_resolve(s, cell);
	const struct mo_char *c = cell & MO_CELL_CHAR ? mo_find_char(cell & ~MO_CELL_CHAR) : NULL;

	if (code & MO_CELL_FIGURE)
		return '#';
	if (code == MO_CELL_FOREIGN)
		return ' ';
	if (code >= MO_SLOTS)
		return c && mo_code_in(s->charset, c->code) ? c->ch : mo_rom_char(s->charset, code);
	if (!c)
		return MO_GLYPH_CHAR + code;
	return s->drawn[code] == c->picture ? c->ch : s->drawn[code];
}

/*
 * Describe what the screen shows in UTF-8, with a line for each row. @text needs room
 * for MO_FRAME_TEXT_MAX bytes. Returns the length.
 */
size_t mo_frame_text(struct mo_screen *s, u8 *text)
{
	unsigned int i;
	u8 *p = text;

	mo_slots_share(s);
	for (i = 0; i < s->cols * s->rows; i++) {
		/* Neither the ROMs nor the font have anything past U+FFFF. */
		u16 ch = mo_shown_char(s, mo_cell_in_view(s, i));

		if (ch >= 0x800) {
			*p++ = 0xe0 | ch >> 12;
			*p++ = 0x80 | (ch >> 6 & 0x3f);
		} else if (ch >= 0x80) {
			*p++ = 0xc0 | ch >> 6;
		}
		*p++ = ch < 0x80 ? ch : 0x80 | (ch & 0x3f);
		if ((i + 1) % s->cols == 0)
			*p++ = '\n';
	}
	return p - text;
}
