/* SPDX-License-Identifier: GPL-2.0 */
/* The escapes of the node's language. */
#ifndef _MO_ESCAPE_H
#define _MO_ESCAPE_H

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

/**
 * mo_escape_start() - take an ESC
 * @escape: the writer's state
 */
void mo_escape_start(struct mo_escape *escape);

/**
 * mo_escape_take() - offer a character to the escape, which acts once it is complete
 * @escape: the writer's state
 * @screen: the screen
 * @ch: the character, or a byte with MO_STRAY_BYTE
 *
 * Return: false if it is no part of an escape. It then ends one that is unfinished.
 */
bool mo_escape_take(struct mo_escape *escape, struct mo_screen *screen, u32 ch);

#endif
