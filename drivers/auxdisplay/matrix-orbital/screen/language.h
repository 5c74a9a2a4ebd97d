/* SPDX-License-Identifier: GPL-2.0 */
/* The language written to the node: text, control characters and escapes. */
#ifndef _MO_LANGUAGE_H
#define _MO_LANGUAGE_H

#include <linux/bits.h>
#include <linux/types.h>

#include "screen.h"

#define MO_ESCAPE_MAX		32
#define MO_NUMBER_MAX		100000000U	/* numbers stop growing here */

/* What a write asks of the backlight. Of "on" and "off", the last one wins. */
#define MO_WANT_LIGHT_ON	BIT(0)
#define MO_WANT_LIGHT_OFF	BIT(1)
#define MO_WANT_FLASH		BIT(2)

enum mo_escape_state {
	MO_IN_TEXT,
	MO_IN_ESC,		/* after ESC */
	MO_IN_OTHER,		/* in an escape such as ESC ( B */
	MO_IN_CSI_START,	/* after ESC [ */
	MO_IN_CSI,
	MO_IN_LCD_START,	/* after ESC [ L */
	MO_IN_LCD,		/* in the part of that which ends with ';' */
	MO_IN_STRING_START,	/* after ESC ], as are the rest */
	MO_IN_STRING,		/* in a window title or the like */
	MO_IN_PALETTE,		/* after ESC ] P */
};

/**
 * struct mo_escape - one writer's unfinished escape; starts zeroed
 * @state: where in it the writer is
 * @wants: escapes add MO_WANT_* bits here
 * @placed: those that give the cursor a position set this
 * @number: the first two parameters of a control sequence
 * @numbers: how many have ended
 * @private: the sequence began with '?'
 * @ignore: it is one that has no effect here
 * @len: bytes in @held, or digits of a palette
 * @held: the body of an ESC [ L sequence
 */
struct mo_escape {
	enum mo_escape_state state;
	u8 wants;
	bool placed;
	unsigned int number[2];
	u8 numbers;
	bool private;
	bool ignore;
	u8 len;
	u8 held[MO_ESCAPE_MAX + 1];
};

/* Which ends of a write a piece of it has. */
#define MO_WRITE_START		BIT(0)
#define MO_WRITE_END		BIT(1)

/* Signs that a text may not show as its writer meant. */
enum mo_hint {
	MO_HINT_NOT_UTF8,
	MO_HINT_RETURN,		/* text was written over after a CR, in the same write */
	MO_HINT_ZERO,		/* byte 0 without its glyph, as in UTF-16 without a mark */
	MO_HINTS
};

/**
 * struct mo_blanks - empty lines that would erase what their own write has drawn
 * @held: such lines are being held back, until it is known whether the write ends with them
 * @returned: a carriage return follows them
 * @spaces: the blanks before that
 * @lines: how many there are
 */
struct mo_blanks {
	bool held;
	bool returned;
	u8 spaces;
	unsigned int lines;
};

/**
 * struct mo_parser - what is kept for one writer; starts zeroed
 * @encoding: its unfinished character
 * @escape: its unfinished escape
 * @blanks: its empty lines
 * @place: where its last write left the cursor
 * @return_x: the cursor's column before a carriage return
 * @after_return: the last character was a carriage return
 * @knows_escapes: it has sent one, so it means what it does with a carriage return
 * @hints: BIT() of each enum mo_hint that its text has called for
 */
struct mo_parser {
	struct mo_encoding encoding;
	struct mo_escape escape;
	struct mo_blanks blanks;
	struct mo_place place;
	unsigned int return_x;
	bool after_return;
	bool knows_escapes;
	u8 hints;
};

/**
 * mo_parse() - apply written bytes to the screen
 * @parser: the writer's state
 * @screen: the screen
 * @bytes: a write, or a piece of one
 * @len: its length
 * @ends: MO_WRITE_* bits
 *
 * Return: MO_WANT_* bits.
 */
unsigned int mo_parse(struct mo_parser *parser, struct mo_screen *screen, const u8 *bytes,
		      size_t len, unsigned int ends);

/**
 * mo_parse_flush() - show the bytes of an unfinished character as bytes that are not UTF-8
 * @parser: the writer's state
 * @screen: the screen
 *
 * Return: true if there were any.
 */
bool mo_parse_flush(struct mo_parser *parser, struct mo_screen *screen);

#endif
