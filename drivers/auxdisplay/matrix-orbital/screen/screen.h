/* SPDX-License-Identifier: GPL-2.0 */
/* The driver's copy of the screen: what users have asked to see. */
#ifndef _MO_SCREEN_H
#define _MO_SCREEN_H

#include <linux/bitfield.h>
#include <linux/string.h>
#include <linux/types.h>

#include "../protocol/command.h"
#include "charset.h"

/*
 * A cell is the place of one character, and its u32 holds one of these:
 *
 * - A ROM code, or from 0 to 7 a slot: one of the display's places for a custom
 *   character (a glyph).
 * - MO_CELL_CHAR and a Unicode character, or a slot that came in Unicode text.
 * - MO_CELL_FIGURE and the MO_FIGURE_* fields. A figure is a bar or a big digit, and
 *   every cell that it covers describes all of it.
 * - MO_CELL_MARK and a ROM code that is part of a colon or the like among big digits.
 * - MO_CELL_FOREIGN, for whatever the display showed before the driver had it.
 */
#define MO_CELL_FOREIGN		0x101
#define MO_CELL_MARK		BIT(29)
#define MO_CELL_CHAR		BIT(30)
#define MO_CELL_FIGURE		BIT(31)
#define MO_FIGURE_KIND		GENMASK(23, 20)
#define MO_FIGURE_ROW		GENMASK(19, 16)
#define MO_FIGURE_COL		GENMASK(15, 8)
#define MO_FIGURE_VALUE		GENMASK(7, 0)

/* The manuals say one column, but three is as likely. */
#define MO_DIGIT_COLS		3
/* What may stand among big digits. */
#define MO_DIGIT_MARKS		" :.-"

/* The ticker moves a row sideways if its text is too long. */
#define MO_TAIL_MAX		256	/* cells that a row keeps beyond its right edge */
#define MO_TITLE_LETTERS	32	/* characters that keep a slot while out of view */
#define MO_TICKER_PAUSE		4	/* steps without a move, at the start of a text */
#define MO_TICKER_GAP		3	/* blanks between its end and its start */

enum mo_figure {
	MO_BAR_RIGHT,
	MO_BAR_LEFT,
	MO_BAR_WIDE,
	MO_BAR_NARROW,
	MO_DIGIT_MEDIUM,
	MO_DIGIT_LARGE,
};

/* A bank fills all eight slots at once. Those that figures are made of come last. */
enum mo_bank {
	MO_BANK_NONE,
	MO_BANK_STORED,		/* plus the bank's number */
	MO_BANK_HBAR = MO_BANK_STORED + MO_BANKS,
	MO_BANK_WIDE,
	MO_BANK_NARROW,
	MO_BANK_MEDIUM,
	MO_BANK_LARGE,
};

/* Here and below, columns and rows count from 0. */
struct mo_area {
	u8 col;
	u8 row;
	u8 cols;
	u8 rows;
};

struct mo_cursor {
	unsigned int x;
	unsigned int y;
	bool underline;
	bool block;
};

/* A copy of the fields of struct mo_screen that say where the cursor is. */
struct mo_place {
	unsigned int x;
	unsigned int y;
	u8 below;
};

/*
 * A row's whole text, for the ticker. @text has the row's own cells while it moves, then
 * the tail beyond its right edge, and then one more, which takes what does not fit.
 * Whatever changes the row's last column empties the tail.
 */
struct mo_line {
	u16 text[MO_MAX_COLS + MO_TAIL_MAX + 1];	/* as mo_pack() gives them */
	u16 tail;		/* its length, up to MO_TAIL_MAX + 1 */
	u16 step;		/* the ticker's steps since the start of the text */
	u32 title;		/* a hash of the text that @step belongs to, or 0 */
	u32 seen;		/* the hash of the row at the last step */
};

/* Frames are made from a copy of this, which is brought up to date when an edit ends. */
struct mo_screen {
	u8 glyph[MO_SLOTS][MO_GLYPH_ROWS];	/* the user's glyphs */
	u16 drawn[MO_SLOTS];		/* the character or piece that the driver put there, or 0 */
	u16 letters[MO_TITLE_LETTERS];	/* those in moving rows that have a picture, then zeros */
	struct mo_line *lines;		/* shared by all copies, so only an edit may look there */
	u64 features;			/* MO_F_* bits of the display */
	enum mo_charset charset;
	enum mo_mode mode;
	enum mo_bank stored;		/* the bank that the user has loaded */
	enum mo_bank figures;		/* the bank that bars or digits are using */
	struct mo_cursor port_cursor;	/* that of /dev/ttyMO; it hides ours while it shows */
	struct mo_place saved;		/* by a terminal's escape */
	unsigned int x;			/* the cursor of /dev/lcd, which can be off the screen */
	unsigned int y;
	u8 cols;
	u8 rows;
	u8 top;				/* the first row that scrolls */
	u8 bottom;			/* the row after the last that does */
	u8 below;			/* rows yet to be scrolled in; with any, @y is off screen */
	u8 fresh;			/* mask of rows in which this write has put text */
	u8 moving;			/* mask of rows that the ticker moves; 0 during an edit */
	u8 shift;			/* columns by which the view has moved left */
	u8 defined;			/* mask of slots for which @glyph is valid */
	u8 owned;			/* mask of slots that the driver may not draw in */
	u8 beside_figures;		/* mask of the user's slots that show despite @figures */
	bool in_pieces;			/* figures are made of glyphs; frame.c sets these two */
	bool banked;			/* a bank has replaced the glyphs from power-up */
	bool foreign;			/* some cells may be MO_CELL_FOREIGN */
	bool ticker;			/* long lines move sideways, whatever @wrap says */
	bool wrap;			/* long lines continue on the next row */
	bool scroll;			/* the screen scrolls at the bottom */
	bool hidden;			/* the display shows nothing, but the text is kept */
	bool underline;			/* the cursor shows as a line */
	bool block;			/* the cursor shows as a blinking block */
	u32 cell[MO_MAX_CELLS];		/* by rows; mo_screen_copy() needs them to come last */
};

/* Every write makes a copy, so the cells that the screen's size leaves unused are skipped. */
static inline void mo_screen_copy(struct mo_screen *to, const struct mo_screen *from)
{
	size_t cells = from->cols * from->rows;

	memcpy(to, from, offsetof(struct mo_screen, cell) + cells * sizeof(to->cell[0]));
}

static inline struct mo_place mo_screen_place(const struct mo_screen *s)
{
	return (struct mo_place){ s->x, s->y, s->below };
}

/* Whether the figure @b would replace the cell @a, since at most their values differ. */
static inline bool mo_same_place(u32 a, u32 b)
{
	return !((a ^ b) & ~MO_FIGURE_VALUE);
}

void mo_screen_init(struct mo_screen *s, struct mo_line *lines, const struct mo_caps *caps,
		    enum mo_charset charset);
void mo_screen_keep_startup(struct mo_screen *s);
void mo_screen_forget_startup(struct mo_screen *s);
void mo_screen_take_over(struct mo_screen *s);
void mo_screen_reset(struct mo_screen *s);
void mo_screen_set_mode(struct mo_screen *s, enum mo_mode mode);
void mo_screen_set_features(struct mo_screen *s, u64 features);

bool mo_screen_is_blank(const struct mo_screen *s);
void mo_screen_clear(struct mo_screen *s);
void mo_screen_erase(struct mo_screen *s, unsigned int from, unsigned int to);
void mo_screen_erase_line(struct mo_screen *s, unsigned int from, unsigned int to);

void mo_screen_move(struct mo_screen *s, unsigned int x, unsigned int y);
void mo_screen_return(struct mo_screen *s, const struct mo_place *place);
void mo_screen_settle(struct mo_screen *s);
void mo_screen_scroll(struct mo_screen *s, unsigned int first, int up);
void mo_screen_scroll_in(struct mo_screen *s);
void mo_screen_slide(struct mo_screen *s, int left);
void mo_screen_shift(struct mo_screen *s, bool left);

void mo_screen_set_cell(struct mo_screen *s, unsigned int x, unsigned int y, u32 cell);
void mo_screen_put(struct mo_screen *s, u32 cell);
void mo_screen_accent(struct mo_screen *s, u32 mark);
void mo_screen_backspace(struct mo_screen *s);
void mo_screen_newline(struct mo_screen *s);

void mo_screen_define(struct mo_screen *s, const char *text);
void mo_screen_fill_slots(struct mo_screen *s, enum mo_bank bank);
void mo_screen_load_bank(struct mo_screen *s, unsigned int bank);

bool mo_has_bank(u64 features, enum mo_bank bank);
struct mo_area mo_figure_area(u32 figure, unsigned int rows);
void mo_screen_drop_figures(struct mo_screen *s);
bool mo_screen_figure_at(struct mo_screen *s, unsigned int x, unsigned int y,
			 enum mo_figure kind, unsigned int value);
void mo_screen_figure(struct mo_screen *s, enum mo_figure kind, unsigned int value);
void mo_screen_mark(struct mo_screen *s, enum mo_figure kind, char sign);

void mo_ticker_rewind(struct mo_screen *s);
void mo_ticker_step(struct mo_screen *s);
bool mo_ticker_show(struct mo_screen *s);

#endif
