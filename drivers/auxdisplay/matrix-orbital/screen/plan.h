/* SPDX-License-Identifier: GPL-2.0 */
/* The redraw planner: the fewest bytes that make a display show a frame. */
#ifndef _MO_PLAN_H
#define _MO_PLAN_H

#include <linux/bitops.h>

#include "frame.h"

struct mo_step {
	enum mo_op op;
	u8 len;
	u8 args[1 + MO_GLYPH_ROWS];
	u8 tail;		/* bytes of the steps that must follow with nothing in between */
};

struct mo_plan {
	struct mo_frame frame;		/* the one being drawn */

	/* What the display is believed to hold */
	u32 shown[MO_MAX_CELLS];
	DECLARE_BITMAP(stale, MO_MAX_CELLS);	/* cells to send again all the same */
	u8 glyph[MO_SLOTS][MO_GLYPH_ROWS];
	u8 slots;		/* mask of the slots for which @glyph is valid */
	u8 banked;		/* mask of the slots that still hold what @bank put there */
	u8 replaced;		/* mask of those that have lost their glyph from power-up */
	enum mo_bank bank;	/* the one last loaded */
	int cursor;		/* its cell's index, or MO_NOWHERE if unknown */
	bool wrapped;		/* it ran on from the last cell, and may hide until text comes */
	s8 underline;		/* 1 if that cursor is on, 0 if off, -1 if unknown */
	s8 block;
	bool auto_scroll;	/* it has been turned on for this frame */

	/* How far drawing has got */
	u8 stage;
	u8 scrolls;		/* rows by which the text has yet to move up */
	u8 scroll_step;		/* within the next of those */
	int target;		/* the cell that the sweep paints next; MO_NOWHERE at its start */

	/* What the display is like */
	int cols;
	int cells;
	bool flows;		/* text runs on from each row's end, and from the last cell to 0 */
	bool backs;		/* so does stepping back */
	bool steps;		/* the cursor can step back and forward at all */
	bool tied;		/* hiding one cursor may hide both */
};

void mo_plan_init(struct mo_plan *p, const struct mo_caps *caps);
void mo_plan_refresh(struct mo_plan *p);
void mo_plan_forget(struct mo_plan *p);
void mo_plan_begin(struct mo_plan *p, struct mo_screen *screen, bool may_scroll);
bool mo_plan_next(struct mo_plan *p, struct mo_step *step);

#endif
