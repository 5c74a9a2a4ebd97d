// SPDX-License-Identifier: GPL-2.0
/*
 * Decides how each cell of the screen is shown.
 *
 * A character that the ROM lacks is drawn in one of the display's eight slots for custom
 * characters, if the user has left one free. Its picture keeps the slot while it is on
 * the screen, and afterwards until another needs it, so that one that comes and goes is
 * sent only once. Cyrillic and Greek often want more than eight. Then a letter loses its
 * slot to one that would be harder to read without.
 *
 * The display's own bars and digits take all slots. Where it has none, or horizontal bars
 * share the screen with other glyphs, they are made of pieces, which get their slots first.
 */
#include <linux/bitops.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "frame.h"
#include "pieces.h"

#define MO_NO_SLOT		(-1)
/* A glyph that is not the driver's reads as this private character plus its slot. */
#define MO_GLYPH_CHAR		0xe000

/* What a character would be without a slot, from the worst. */
enum mo_need { MO_NEED_MISREAD, MO_NEED_ASCII, MO_NEED_STAND_IN, MO_NEEDS };

/* Masks of slots, while they are shared out. */
struct mo_claims {
	u8 taken;	/* the user's, and those that have been given away */
	u8 empty;	/* those with no picture */
	u8 pieces;	/* those with a piece of a figure */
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
	if (s->figures)
		return s->beside_figures & BIT(slot) ? slot : MO_NO_SLOT;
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

static bool mo_has_letters(const struct mo_screen *s)
{
	unsigned int i;

	for (i = 0; i < mo_candidates(s); i++)
		if (mo_candidate(s, i))
			return true;
	return false;
}

/*
 * Decide whether figures are made of pieces, and which of the user's glyphs have room then.
 * Those of a stored bank have none: each refresh would load the bank over the pieces.
 * Returns how many slots the pieces need.
 */
static unsigned int mo_choose_pieces(struct mo_screen *s)
{
	bool has_commands = mo_has_bank(s->features, s->figures);
	unsigned int i, needed;
	u8 shown = 0, kept;

	s->in_pieces = false;
	if (!s->figures)
		return 0;
	for (i = 0; i < s->cols * s->rows; i++)
		if ((s->cell[i] & ~MO_CELL_CHAR) < MO_SLOTS)
			shown |= BIT(s->cell[i] & ~MO_CELL_CHAR);
	kept = shown & s->defined;

	/* A program may have loaded the figures' own bank, and show its glyphs too. */
	s->beside_figures = s->stored == s->figures ? shown & ~kept : 0;
	if (has_commands && (s->figures != MO_BANK_HBAR || (!kept && !mo_has_letters(s))))
		return 0;

	s->in_pieces = true;
	if (!has_commands)
		kept |= s->beside_figures;
	needed = mo_pieces_needed(s);
	while (hweight8(kept) > MO_SLOTS - needed)
		kept &= ~BIT(__fls(kept));
	s->beside_figures = kept;
	return needed;
}

/* Returns the piece that the cell at @index needs, or 0. */
static u16 mo_wanted_piece(const struct mo_screen *s, unsigned int index)
{
	u16 piece = s->in_pieces && s->cell[index] & MO_CELL_FIGURE ? mo_piece_at(s, index) : 0;

	return mo_is_piece(piece) ? piece : 0;
}

/* Returns true if any character lacks a slot. */
static bool mo_find_claims(struct mo_screen *s, struct mo_claims *claims)
{
	bool lacking = false;
	unsigned int i;
	int slot;

	if (!(s->features & MO_F_GLYPHS) || (s->figures && !s->in_pieces))
		claims->taken = U8_MAX;
	else if (!s->figures)
		claims->taken = s->owned;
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
		if (mo_is_piece(s->drawn[slot]))
			claims->pieces |= BIT(slot);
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
 * Pick the free slot that will be missed least. Letters and pieces each push the other
 * kind out first, or a bar that grows would have the same slot loaded again and again.
 */
static int mo_pick_slot(const struct mo_claims *claims, bool for_piece)
{
	u8 free = ~claims->taken, idle = free & ~claims->shown;
	u8 other_kind = for_piece ? ~claims->pieces : claims->pieces;

	/* From the top, since users number their own from 0. */
	return __fls(free & claims->empty ?: idle & other_kind ?: idle ?:
		     free & ~claims->needed ?: free);
}

/* Let @picture keep its slot. With @newcomers, it gets one if it has none. */
static void mo_give_slot(struct mo_screen *s, struct mo_claims *claims, u16 picture, bool newcomers)
{
	int slot = mo_slot_of(s, picture);

	if (slot == MO_NO_SLOT && newcomers && claims->taken != U8_MAX) {
		slot = mo_pick_slot(claims, mo_is_piece(picture));
		s->drawn[slot] = picture;
	}
	if (slot != MO_NO_SLOT)
		claims->taken |= BIT(slot);
}

static void mo_give_piece_slots(struct mo_screen *s, struct mo_claims *claims, unsigned int needed)
{
	unsigned int i, cells = s->cols * s->rows;
	u16 piece, solid = mo_solid_piece(s);

	/* With eight different ends besides, one lacks a slot, and this stands in for it. */
	if (needed && s->figures == MO_BANK_HBAR && mo_is_piece(solid))
		mo_give_slot(s, claims, solid, true);

	/* Those that have a slot keep it, and then the others get one. */
	for (i = 0; i < 2 * cells; i++) {
		piece = mo_wanted_piece(s, i % cells);
		if (piece)
			mo_give_slot(s, claims, piece, i >= cells);
	}

	/* Hold the slots that the figures will need at other values. */
	while (hweight8(claims->taken & ~s->beside_figures) < needed) {
		int slot = mo_pick_slot(claims, false);

		if (!mo_is_piece(s->drawn[slot]))
			s->drawn[slot] = 0;
		claims->taken |= BIT(slot);
	}
}

/* Call mo_give_slot() for the characters whose need is at least @need. */
static void mo_give_slots(struct mo_screen *s, struct mo_claims *claims, enum mo_need need,
			  bool newcomers)
{
	unsigned int i;

	for (i = 0; i < mo_candidates(s) && claims->taken != U8_MAX; i++) {
		const struct mo_char *c = mo_candidate(s, i);

		if (c && mo_need(s, c, claims->taken) <= need)
			mo_give_slot(s, claims, c->picture, newcomers);
	}
}

/* A picture that was pushed out, and then got another slot, would flicker as it moved. */
static void mo_undo_moves(struct mo_screen *s, const u16 *before)
{
	int slot;

	for (slot = 0; slot < MO_SLOTS; slot++) {
		int now = mo_slot_of(s, before[slot]);

		if (now == MO_NO_SLOT)
			continue;
		s->drawn[now] = s->drawn[slot];
		s->drawn[slot] = before[slot];
	}
}

/* Give slots to the pieces and the characters that need them most, and note that in @s->drawn. */
static void mo_slots_share(struct mo_screen *s)
{
	unsigned int pieces = mo_choose_pieces(s);
	struct mo_claims claims = { };
	u16 before[MO_SLOTS];
	enum mo_need need;

	if (!mo_find_claims(s, &claims) && !s->in_pieces)
		return;
	memcpy(before, s->drawn, sizeof(before));
	if (s->in_pieces && s->features & MO_F_GLYPHS)
		mo_give_piece_slots(s, &claims, pieces);
	for (need = 0; need < MO_NEEDS; need++) {
		mo_give_slots(s, &claims, need, false);
		mo_give_slots(s, &claims, need, true);
	}
	mo_undo_moves(s, before);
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

static u8 mo_resolve_piece(const struct mo_screen *s, unsigned int index)
{
	u16 piece = mo_piece_at(s, index);
	int slot = mo_slot_of(s, piece);

	if (!mo_is_piece(piece))
		return piece;
	return slot == MO_NO_SLOT ? mo_slot_of(s, mo_solid_piece(s)) : slot;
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

/* Say where the slots get their glyphs that are not among @frame->slots. */
static void mo_choose_bank(struct mo_frame *frame, const struct mo_screen *s, u8 shown)
{
	enum mo_bank bank = s->figures ?: s->stored;
	unsigned int slot;

	frame->bank = MO_BANK_NONE;
	frame->from_bank = 0;
	if (bank && mo_has_bank(s->features, bank) && !s->in_pieces) {
		frame->bank = bank;
		frame->from_bank = ~frame->slots;
	} else if (bank) {
		for (slot = 0; slot < MO_SLOTS; slot++)
			if (shown & ~frame->slots & BIT(slot))
				mo_piece_glyph(mo_bank_piece(bank, slot), frame->glyph[slot]);
		frame->slots |= shown;
	} else if (!s->banked) {
		frame->from_bank = shown & ~frame->slots;
	}
}

/* @s is changed too, because its free slots are handed out here. */
void mo_frame_render(struct mo_frame *frame, struct mo_screen *s)
{
	struct mo_cursor cursor = mo_shown_cursor(s);
	unsigned int i;
	u8 shown = 0;

	mo_slots_share(s);

	frame->slots = s->figures || !(s->features & MO_F_GLYPHS) ? 0 : s->defined & s->owned;
	for (i = 0; i < s->cols * s->rows; i++) {
		u32 cell = mo_resolve(s, mo_cell_in_view(s, i));

		if (cell & MO_CELL_FIGURE && s->in_pieces)
			cell = mo_resolve_piece(s, i);
		frame->cell[i] = cell;
		if (cell < MO_SLOTS)
			shown |= BIT(cell);
	}
	for (i = 0; i < MO_SLOTS; i++) {
		if (s->drawn[i] || s->defined & BIT(i))
			frame->slots |= shown & BIT(i);
		if (!mo_font_glyph(s->drawn[i], frame->glyph[i]) &&
		    !mo_piece_glyph(s->drawn[i], frame->glyph[i]))
			memcpy(frame->glyph[i], s->glyph[i], MO_GLYPH_ROWS);
	}
	mo_choose_bank(frame, s, shown);

	frame->cursor = mo_cursor_index(s, &cursor);
	frame->underline = cursor.underline && frame->cursor != MO_NOWHERE;
	frame->block = cursor.block && frame->cursor != MO_NOWHERE;
}

/*
 * Like mo_frame_render(), for a start-up screen. That is a ROM code or a glyph of bank 0
 * for each cell. Returns NULL, or why it would look different.
 */
const char *mo_frame_for_startup(struct mo_frame *frame, struct mo_screen *s)
{
	unsigned int i;
	u8 known;

	mo_frame_render(frame, s);
	known = frame->slots | (frame->bank <= MO_BANK_STORED ? frame->from_bank : 0);
	for (i = 0; i < s->cols * s->rows; i++) {
		u32 cell = frame->cell[i];

		if (cell == MO_CELL_FOREIGN)
			return "text from before the driver came";
		if (cell & MO_CELL_FIGURE)
			return "bars or big digits that the display draws itself";
		if (cell < MO_SLOTS && !(known & BIT(cell)))
			return "a glyph of another bank than 0";
	}
	if (s->moving && !s->hidden)
		return "a row that moves";
	return frame->cursor == MO_NOWHERE ? NULL : "a cursor";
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
