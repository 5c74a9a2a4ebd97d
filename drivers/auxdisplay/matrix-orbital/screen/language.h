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

/**
 * struct mo_parser - one writer's unfinished escape or character; starts zeroed
 * @state: where in an escape it is
 * @wants: MO_WANT_* bits gathered during one call
 * @number: the first two parameters of a control sequence
 * @numbers: how many have ended
 * @private: the sequence began with '?'
 * @ignore: it is one that has no effect here
 * @return_x: the cursor's column before a carriage return
 * @after_return: the last byte was a carriage return
 * @len: bytes in @held
 * @held: the start of a UTF-8 character, or the body of an ESC [ L sequence
 */
struct mo_parser {
	u8 state;
	u8 wants;
	unsigned int number[2];
	u8 numbers;
	bool private;
	bool ignore;
	unsigned int return_x;
	bool after_return;
	u8 len;
	u8 held[MO_ESCAPE_MAX + 1];
};

/**
 * mo_parse() - apply written bytes to the screen
 * @parser: the writer's state
 * @screen: the screen
 * @bytes: what was written
 * @len: its length
 *
 * Return: MO_WANT_* bits.
 */
unsigned int mo_parse(struct mo_parser *parser, struct mo_screen *screen, const u8 *bytes,
		      size_t len);

/**
 * mo_parse_flush() - show the bytes of an unfinished character as ROM codes
 * @parser: the writer's state
 * @screen: the screen
 *
 * Return: true if there were any.
 */
bool mo_parse_flush(struct mo_parser *parser, struct mo_screen *screen);

/**
 * mo_utf8_decode() - decode one character
 * @bytes: its first byte
 * @len: bytes available, at least one
 * @ch: the result
 *
 * Return: its length, 0 if more bytes could complete it, or -EILSEQ.
 */
int mo_utf8_decode(const u8 *bytes, size_t len, u32 *ch);

#endif
