/* SPDX-License-Identifier: GPL-2.0 */
/* A frame is the screen at one moment, as ROM codes, glyphs and figures that a display has. */
#ifndef _MO_FRAME_H
#define _MO_FRAME_H

#include "screen.h"

#define MO_NOWHERE		(-1)
/* Three bytes a cell and a newline a row. */
#define MO_FRAME_TEXT_MAX	(3 * MO_MAX_CELLS + MO_MAX_ROWS)

struct mo_frame {
	u32 cell[MO_MAX_CELLS];		/* as in struct mo_screen, but no Unicode and no marks */
	u8 glyph[MO_SLOTS][MO_GLYPH_ROWS];
	enum mo_bank bank;		/* what to load into the slots before @glyph */
	int cursor;			/* its cell's index, or MO_NOWHERE if it does not show */
	u8 slots;			/* mask of the slots that must hold @glyph */
	u8 from_bank;			/* and those that need @bank's, or else that of power-up */
	bool underline;
	bool block;
};

void mo_frame_render(struct mo_frame *frame, struct mo_screen *s);
bool mo_frame_may_differ(const struct mo_screen *a, const struct mo_screen *b);
const char *mo_frame_for_startup(struct mo_frame *frame, struct mo_screen *s);
size_t mo_frame_text(struct mo_screen *s, u8 *text);

#endif
