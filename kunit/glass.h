/* SPDX-License-Identifier: GPL-2.0 */
/* A display's glass, simulated from the manuals. It uses nothing of the driver's. */
#ifndef _MO_TEST_GLASS_H
#define _MO_TEST_GLASS_H

#include <linux/bits.h>
#include <linux/types.h>

#define GLASS_CELLS		160
#define GLASS_LOST		(-1)

/* How a cell looks is a u64: eight rows of pixels, or one of these and a detail. */
#define LOOK_ROM(code)		(BIT_ULL(63) | (code))
#define LOOK_BANK(bank, slot)	(BIT_ULL(62) | (bank) << 8 | (slot))
#define LOOK_PIECE		BIT_ULL(61)
#define LOOK_BLANK		LOOK_ROM(' ')
#define LOOK_GARBAGE		(~0ULL)

enum glass_shape { GLASS_RIGHT, GLASS_LEFT, GLASS_WIDE, GLASS_NARROW, GLASS_MEDIUM, GLASS_LARGE };

/* A bar or digit. Columns and rows count from 0. */
struct glass_figure {
	enum glass_shape shape;
	int col;
	int row;
	int value;
};

struct glass {
	int cols;
	int rows;
	bool flows;		/* the cursor runs on from a row's end */
	bool backs;		/* and back from the first cell to the last */
	bool cursors_tied;	/* hiding one cursor hides both */
	/* What the manuals leave open. */
	bool thin_digits;	/* digits are one column wide, not three */
	bool bars_blank;	/* a bar blanks the cells past its end */
	bool scrolls_late;	/* the cursor waits past the last cell for the next character */

	u64 cell[GLASS_CELLS];	/* a slot's number, LOOK_ROM() or a piece of a figure */
	u64 slot[8];
	int cursor;		/* GLASS_LOST where the manuals do not tell */
	bool underline;
	bool block;
	bool auto_scroll;
	int scrolls;		/* times that the rows have moved up */
};

/* Take one command or character. Return: NULL, or why it is no valid drawing command. */
const char *glass_take(struct glass *g, const u8 *bytes, int len);

u64 glass_look(const struct glass *g, int index);
u64 glass_pixels(const u8 *rows);

/* Return: how the figure makes a cell look, or 0 if it does not reach the cell. */
u64 glass_piece(const struct glass *g, const struct glass_figure *figure, int index);

/* Leave nothing as it was, as after noise on the line. */
void glass_scramble(struct glass *g);

#endif
