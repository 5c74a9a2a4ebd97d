/* SPDX-License-Identifier: GPL-2.0 */
/* What a bare display does with text and drawing commands, done to the screen copy. */
#ifndef _MO_BARE_H
#define _MO_BARE_H

#include "../screen/screen.h"

/* The cursor and the modes of a program that believes it has the display to itself. */
struct mo_bare {
	struct mo_cursor cursor;	/* without @wrap, maybe on a row that the screen lacks */
	bool wrap;			/* a full row is followed by the next, not the one after */
	bool scroll;			/* the screen scrolls once its last cell is written */
	bool narrow;			/* vertical bars are narrow */
	/* The glyphs that programs believe they have stored, and a mask of them for each bank. */
	u8 banks[MO_BANKS][MO_SLOTS][MO_GLYPH_ROWS];
	u8 kept[MO_BANKS];
};

void mo_bare_reset(struct mo_bare *bare, u64 features);
bool mo_bare_handles(enum mo_op op);
void mo_bare_apply(struct mo_bare *bare, struct mo_screen *screen, enum mo_op op, const u8 *args);
void mo_bare_finish(const struct mo_bare *bare, struct mo_screen *screen);

#endif
