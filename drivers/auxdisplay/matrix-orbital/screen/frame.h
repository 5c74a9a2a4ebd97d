/* SPDX-License-Identifier: GPL-2.0 */
/* A frame: the screen copy at one moment, in terms that the display has. */
#ifndef _MO_FRAME_H
#define _MO_FRAME_H

#include "screen.h"

#define MO_NOWHERE		(-1)
/* Three bytes a cell and a newline a row. */
#define MO_FRAME_TEXT_MAX	(3 * MO_MAX_CELLS + MO_MAX_ROWS)
/* A glyph that is not the driver's reads as this private character plus its slot. */
#define MO_GLYPH_CHAR		0xe000

/**
 * struct mo_frame - what the glass should show
 * @cell: ROM codes, glyph slots, figures, and foreign cells to leave alone, by rows
 * @glyph: pixels for the slots in @slots
 * @bank: what to load into the slots before those
 * @cursor: index of the cell with the cursor, or MO_NOWHERE if it does not show
 * @slots: the slots that must hold @glyph
 * @underline: the cursor shows as a line
 * @block: the cursor shows as a blinking block
 */
struct mo_frame {
	u32 cell[MO_MAX_CELLS];
	u8 glyph[MO_SLOTS][MO_GLYPH_ROWS];
	enum mo_bank bank;
	int cursor;
	u8 slots;
	bool underline;
	bool block;
};

/**
 * mo_frame_render() - take a frame
 * @frame: the result
 * @screen: the screen copy, whose free glyph slots are handed out here
 */
void mo_frame_render(struct mo_frame *frame, struct mo_screen *screen);

/**
 * mo_frame_may_differ() - whether an edit calls for a new frame, without making one
 * @a: the screen copy before the edit
 * @b: the same after it
 *
 * Return: false if both give the same frame, as when only a hidden cursor has moved.
 */
bool mo_frame_may_differ(const struct mo_screen *a, const struct mo_screen *b);

/**
 * mo_frame_text() - describe the screen as it shows, in UTF-8, a line a row
 * @screen: the screen copy
 * @text: room for MO_FRAME_TEXT_MAX bytes
 *
 * Return: the length.
 */
size_t mo_frame_text(struct mo_screen *screen, u8 *text);

#endif
