/* SPDX-License-Identifier: GPL-2.0 */
/* What a bare display does with text and drawing commands, done to the screen copy. */
#ifndef _MO_BARE_H
#define _MO_BARE_H

#include "../screen/screen.h"

/**
 * struct mo_bare - the cursor and the modes of a program that speaks the protocol
 * @cursor: the cursor; without @wrap it can be on a row that a short screen lacks
 * @wrap: a full row is followed by the next, not by the one after that
 * @scroll: the screen scrolls as soon as its last cell is written
 * @narrow: vertical bars are narrow
 */
struct mo_bare {
	struct mo_cursor cursor;
	bool wrap;
	bool scroll;
	bool narrow;
};

/* As a display has them after power-up. */
#define MO_BARE_INIT	((struct mo_bare){ .wrap = true, .scroll = true })

/**
 * mo_bare_handles() - whether a command is about the screen
 * @op: the command
 *
 * Return: true if it is for mo_bare_apply().
 */
bool mo_bare_handles(enum mo_op op);

/**
 * mo_bare_apply() - carry out one such command
 * @bare: the cursor and the modes
 * @screen: the screen, whose own cursor and modes stay as they are
 * @op: the command
 * @args: its arguments, which the decoder has found valid
 */
void mo_bare_apply(struct mo_bare *bare, struct mo_screen *screen, enum mo_op op, const u8 *args);

/**
 * mo_bare_finish() - make the screen ready to be shown, after any number of commands
 * @bare: the cursor and the modes
 * @screen: the screen
 */
void mo_bare_finish(const struct mo_bare *bare, struct mo_screen *screen);

#endif
