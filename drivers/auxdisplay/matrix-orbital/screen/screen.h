/* SPDX-License-Identifier: GPL-2.0 */
/* The driver's copy of the screen: what users have asked to see. */
#ifndef _MO_SCREEN_H
#define _MO_SCREEN_H

#include <linux/bitfield.h>
#include <linux/types.h>

#include "../protocol/command.h"
#include "charset.h"

/*
 * A cell is a u32: a ROM code or glyph slot as it is, a Unicode character with
 * MO_CELL_CHAR, or part of a figure with MO_CELL_FIGURE. A figure is one of the
 * display's own bars or digits, and every cell that it covers describes all of it.
 * MO_CELL_MARK is on the ROM codes that make up a colon or the like among digits.
 * MO_CELL_FOREIGN is whatever the display showed before the driver had it. A glyph
 * slot has MO_CELL_CHAR if it came in text; see mo_user_slot().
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

/* The cells that a row keeps beyond its right edge, for the ticker. */
#define MO_TAIL_MAX		256
/* The different characters in moving rows that keep a glyph slot while out of view. */
#define MO_TITLE_LETTERS	32
/* A ROM code as a u16 among characters: these numbers are UTF-16's, and no characters. */
#define MO_PACKED_CODE		0xd800

enum mo_figure {
	MO_BAR_RIGHT,
	MO_BAR_LEFT,
	MO_BAR_WIDE,
	MO_BAR_NARROW,
	MO_DIGIT_MEDIUM,
	MO_DIGIT_LARGE,
};

/* What fills all eight glyph slots at once. The figures' sets come last. */
enum mo_bank {
	MO_BANK_NONE,
	MO_BANK_STORED,		/* plus the bank's number */
	MO_BANK_HBAR = MO_BANK_STORED + MO_BANKS,
	MO_BANK_WIDE,
	MO_BANK_NARROW,
	MO_BANK_MEDIUM,
	MO_BANK_LARGE,
};

/**
 * struct mo_area - a rectangle of cells
 * @col: its left column
 * @row: its top row
 * @cols: its width
 * @rows: its height
 */
struct mo_area {
	u8 col;
	u8 row;
	u8 cols;
	u8 rows;
};

/**
 * struct mo_cursor - a cursor's place and look
 * @x: its column from 0
 * @y: its row from 0
 * @underline: it shows as a line
 * @block: it shows as a blinking block
 */
struct mo_cursor {
	unsigned int x;
	unsigned int y;
	bool underline;
	bool block;
};

/**
 * struct mo_place - where the node's cursor has been, to return to
 * @x: as in struct mo_screen
 * @y: likewise
 * @below: likewise
 */
struct mo_place {
	unsigned int x;
	unsigned int y;
	u8 below;
};

/**
 * struct mo_line - a row's whole text, and the ticker's place in it
 * @text: packed cells: the row's own while it moves, then its tail, then one that is dropped
 * @tail: the cells beyond the right edge, up to MO_TAIL_MAX + 1; whatever changes the
 *	last column empties it
 * @step: the ticker's steps since the start of the text
 * @title: a hash of the text that @step belongs to, or 0
 * @seen: the hash of the row at the last step
 */
struct mo_line {
	u16 text[MO_MAX_COLS + MO_TAIL_MAX + 1];
	u16 tail;
	u16 step;
	u32 title;
	u32 seen;
};

/**
 * struct mo_screen - the screen copy
 * @cell: the cells, by rows; mo_screen_copy() needs them to come first
 * @glyph: the user's glyphs
 * @drawn: the picture that the driver has drawn in each slot, or 0
 * @letters: the characters in the moving rows that have a picture, then zeros
 * @lines: one for each row; all copies share them, so only an edit may look there
 * @features: MO_F_* bits of the display
 * @charset: its character ROM
 * @mode: how written bytes are read
 * @stored: the bank that the user loaded, or MO_BANK_NONE
 * @figures: the bank that bars or digits hold, or MO_BANK_NONE
 * @port_cursor: the port's cursor, which hides the node's while it shows
 * @saved: the place that a terminal's escape has saved
 * @x: the node's cursor's column from 0; it can be off the screen
 * @y: likewise its row
 * @cols: the width
 * @rows: the height
 * @top: the first row that scrolls
 * @bottom: the row after the last that does
 * @below: new rows that are yet to be scrolled in; with any, @y is off the screen
 * @fresh: rows in which the present write has put text
 * @moving: rows that hold the ticker's view of their text; none during an edit
 * @shift: columns by which the view has moved left
 * @defined: slots for which @glyph is valid
 * @owned: slots that are not the driver's to draw in
 * @banked: a bank has been in the slots, so the glyphs from power-up are gone
 * @foreign: some cells may be MO_CELL_FOREIGN
 * @ticker: long lines move sideways, whatever @wrap says
 * @wrap: long lines continue on the next row
 * @scroll: the screen scrolls at the bottom
 * @hidden: the display is switched off, but keeps its text
 * @underline: the cursor shows as a line
 * @block: the cursor shows as a blinking block
 */
struct mo_screen {
	u32 cell[MO_MAX_CELLS];
	u8 glyph[MO_SLOTS][MO_GLYPH_ROWS];
	u16 drawn[MO_SLOTS];
	u16 letters[MO_TITLE_LETTERS];
	struct mo_line *lines;
	u64 features;
	enum mo_charset charset;
	enum mo_mode mode;
	enum mo_bank stored;
	enum mo_bank figures;
	struct mo_cursor port_cursor;
	struct mo_place saved;
	unsigned int x;
	unsigned int y;
	u8 cols;
	u8 rows;
	u8 top;
	u8 bottom;
	u8 below;
	u8 fresh;
	u8 moving;
	u8 shift;
	u8 defined;
	u8 owned;
	bool banked;
	bool foreign;
	bool ticker;
	bool wrap;
	bool scroll;
	bool hidden;
	bool underline;
	bool block;
};

/**
 * mo_screen_init() - start with a blank screen
 * @screen: the screen
 * @lines: room for MO_MAX_ROWS
 * @caps: the display that it is a copy of
 * @charset: the display's character ROM
 */
void mo_screen_init(struct mo_screen *screen, struct mo_line *lines, const struct mo_caps *caps,
		    enum mo_charset charset);

/**
 * mo_screen_copy() - copy a screen, without the cells that its size leaves unused
 * @to: the result
 * @from: the screen
 */
void mo_screen_copy(struct mo_screen *to, const struct mo_screen *from);

/**
 * mo_screen_keep_glass() - leave every cell as the display has it, until it is written
 * @screen: the screen, which is blank
 */
void mo_screen_keep_glass(struct mo_screen *screen);

/**
 * mo_screen_take_over() - blank the cells that were left so, and hide the port's cursor
 * @screen: the screen
 */
void mo_screen_take_over(struct mo_screen *screen);

/**
 * mo_screen_reset() - clear, and return to the modes that charlcd starts in
 * @screen: the screen
 */
void mo_screen_reset(struct mo_screen *screen);

/**
 * mo_screen_set_mode() - choose how bytes are read, and end what that mode has no escape to end
 * @screen: the screen
 * @mode: the mode
 */
void mo_screen_set_mode(struct mo_screen *screen, enum mo_mode mode);

/**
 * mo_screen_clear() - blank every cell and move the cursor home
 * @screen: the screen
 */
void mo_screen_clear(struct mo_screen *screen);

/**
 * mo_screen_erase() - blank a run of cells
 * @screen: the screen
 * @from: index of the first
 * @to: index after the last
 */
void mo_screen_erase(struct mo_screen *screen, unsigned int from, unsigned int to);

/**
 * mo_screen_erase_line() - blank part of the cursor's row
 * @screen: the screen
 * @from: the first column
 * @to: the column after the last; both may lie off the screen
 */
void mo_screen_erase_line(struct mo_screen *screen, unsigned int from, unsigned int to);

/**
 * mo_screen_move() - place the cursor, on the screen or off it
 * @screen: the screen
 * @x: column from 0
 * @y: row from 0
 */
void mo_screen_move(struct mo_screen *screen, unsigned int x, unsigned int y);

/**
 * mo_screen_place() - note where the cursor is
 * @screen: the screen
 *
 * Return: the place.
 */
static inline struct mo_place mo_screen_place(const struct mo_screen *screen)
{
	return (struct mo_place){ screen->x, screen->y, screen->below };
}

/**
 * mo_screen_return() - put the cursor back
 * @screen: the screen
 * @place: from mo_screen_place()
 */
void mo_screen_return(struct mo_screen *screen, const struct mo_place *place);

/**
 * mo_screen_settle() - move a cursor that waits for a scroll to the top, if nothing scrolls
 * @screen: the screen
 */
void mo_screen_settle(struct mo_screen *screen);

/**
 * mo_screen_scrolls() - whether a newline in the last row that scrolls moves the text up
 * @screen: the screen
 *
 * Return: true if scrolling is on, or a program has chosen some rows for it.
 */
bool mo_screen_scrolls(const struct mo_screen *screen);

/**
 * mo_screen_scroll() - move the rows from one down to the last that scrolls
 * @screen: the screen
 * @first: that row
 * @up: by how many rows; negative for down
 */
void mo_screen_scroll(struct mo_screen *screen, unsigned int first, int up);

/**
 * mo_screen_scroll_in() - do the scrolling that newlines have left for later
 * @screen: the screen
 */
void mo_screen_scroll_in(struct mo_screen *screen);

/**
 * mo_screen_slide() - move the cells from the cursor to the end of its row
 * @screen: the screen
 * @left: by how many columns; negative for right
 */
void mo_screen_slide(struct mo_screen *screen, int left);

/**
 * mo_screen_set_cell() - show a cell, unless its place is off the screen
 * @screen: the screen
 * @x: column from 0
 * @y: row from 0
 * @cell: a byte of any value, or a character with MO_CELL_CHAR
 */
void mo_screen_set_cell(struct mo_screen *screen, unsigned int x, unsigned int y, u32 cell);

/**
 * mo_screen_put() - show a cell at the cursor and step on
 * @screen: the screen
 * @cell: as for mo_screen_set_cell()
 */
void mo_screen_put(struct mo_screen *screen, u32 cell);

/**
 * mo_screen_accent() - add a combining accent to the character before the cursor
 * @screen: the screen
 * @mark: the accent
 */
void mo_screen_accent(struct mo_screen *screen, u32 mark);

/**
 * mo_screen_backspace() - step back and blank that cell
 * @screen: the screen
 */
void mo_screen_backspace(struct mo_screen *screen);

/**
 * mo_screen_newline() - blank the rest of the row's text and start the next
 * @screen: the screen
 */
void mo_screen_newline(struct mo_screen *screen);

/**
 * mo_screen_shift() - move the view by one column
 * @screen: the screen
 * @left: the text moves left, not right
 */
void mo_screen_shift(struct mo_screen *screen, bool left);

/**
 * mo_screen_define() - define a glyph from the text of its escape
 * @screen: the screen
 * @text: the slot's digit, then two hex digits for each row from the top
 *
 * As in charlcd, other characters are passed over, and rows that are left out
 * stay as they were.
 */
void mo_screen_define(struct mo_screen *screen, const char *text);

/**
 * mo_screen_erase_figures() - blank the whole of each bar and digit that reaches into an area
 * @screen: the screen
 * @area: the area
 */
void mo_screen_erase_figures(struct mo_screen *screen, struct mo_area area);

/**
 * mo_screen_drop_figures() - blank all bars and digits, which frees the glyph slots
 * @screen: the screen
 */
void mo_screen_drop_figures(struct mo_screen *screen);

/**
 * mo_screen_set_features() - follow a display that has turned out to have other firmware
 * @screen: the screen, which loses the digits and the bank that this lacks
 * @features: its MO_F_* bits
 */
void mo_screen_set_features(struct mo_screen *screen, u64 features);

/**
 * mo_screen_fill_slots() - replace the user's glyphs with a bank
 * @screen: the screen
 * @bank: the bank, which the display has
 */
void mo_screen_fill_slots(struct mo_screen *screen, enum mo_bank bank);

/**
 * mo_screen_load_bank() - replace the user's glyphs with a stored bank
 * @screen: the screen
 * @bank: the bank's number; one that does not exist is ignored
 */
void mo_screen_load_bank(struct mo_screen *screen, unsigned int bank);

/**
 * mo_figure_area() - the cells that a figure may cover
 * @figure: any of its cells
 * @rows: the screen's height
 *
 * Return: the rectangle.
 */
struct mo_area mo_figure_area(u32 figure, unsigned int rows);

/**
 * mo_pack() - shorten a cell for struct mo_line
 * @cell: a byte, or a character with MO_CELL_CHAR
 *
 * Return: what mo_unpack() takes.
 */
static inline u16 mo_pack(u32 cell)
{
	return cell & MO_CELL_CHAR ? cell : MO_PACKED_CODE | cell;
}

/**
 * mo_unpack() - undo mo_pack()
 * @packed: its result
 *
 * Return: the cell.
 */
static inline u32 mo_unpack(u16 packed)
{
	return (packed & ~U8_MAX) == MO_PACKED_CODE ? packed & U8_MAX : MO_CELL_CHAR | packed;
}

/**
 * mo_same_place() - whether two cells differ at most in a figure's value
 * @a: one cell
 * @b: the other, which is a figure
 *
 * Return: true if @b would replace @a.
 */
static inline bool mo_same_place(u32 a, u32 b)
{
	return !((a ^ b) & ~MO_FIGURE_VALUE);
}

/* What may stand among digits. */
#define MO_DIGIT_MARKS		" :.-"

/**
 * mo_screen_figure_at() - draw a bar or a digit
 * @screen: the screen
 * @x: its column from 0, on the screen
 * @y: likewise its row
 * @kind: which
 * @value: pixels, which are clipped, or the digit
 *
 * Return: false for a digit that does not fit, and is dropped.
 */
bool mo_screen_figure_at(struct mo_screen *screen, unsigned int x, unsigned int y,
			 enum mo_figure kind, unsigned int value);

/**
 * mo_screen_figure() - draw a bar or a digit at the cursor, which moves past a digit
 * @screen: the screen
 * @kind: which
 * @value: as for mo_screen_figure_at()
 */
void mo_screen_figure(struct mo_screen *screen, enum mo_figure kind, unsigned int value);

/**
 * mo_screen_mark() - draw a sign of the digits' size at the cursor, which moves past it
 * @screen: the screen
 * @kind: the kind of digit that it goes with
 * @sign: one of MO_DIGIT_MARKS
 */
void mo_screen_mark(struct mo_screen *screen, enum mo_figure kind, char sign);

/*
 * The ticker, which moves a row whose text is too long.
 *
 * Between edits such a row's cells hold what is in view, so nothing that draws or
 * reads the screen needs to know of it. An edit starts with mo_ticker_rewind() and
 * ends with mo_ticker_show().
 */

#define MO_TICKER_PAUSE		4	/* steps without a move, at the start of a text */
#define MO_TICKER_GAP		3	/* blanks between its end and its start */

/**
 * mo_ticker_rewind() - put the start of its text back into each moving row
 * @screen: the screen
 */
void mo_ticker_rewind(struct mo_screen *screen);

/**
 * mo_ticker_step() - let one step's time pass
 * @screen: the screen, during an edit
 */
void mo_ticker_step(struct mo_screen *screen);

/**
 * mo_ticker_show() - put what is in view into each row that moves
 * @screen: the screen
 *
 * Return: whether further steps have anything to do.
 */
bool mo_ticker_show(struct mo_screen *screen);

#endif
