/* SPDX-License-Identifier: GPL-2.0 */
/* The redraw planner: the fewest bytes that turn the glass into a frame. */
#ifndef _MO_PLAN_H
#define _MO_PLAN_H

#include <linux/bitops.h>

#include "frame.h"

/* A cell of the glass that may well be right. No frame has it. */
#define MO_CELL_UNKNOWN		0x100

/**
 * struct mo_step - one drawing command
 * @op: the command
 * @len: the number of arguments
 * @args: the arguments
 * @tail: the bytes of the steps that must follow it with nothing in between
 */
struct mo_step {
	enum mo_op op;
	u8 len;
	u8 args[1 + MO_GLYPH_ROWS];
	u8 tail;
};

/**
 * struct mo_plan - a frame being drawn, and what the glass is believed to show
 * @frame: the frame
 * @shown: the cells on the glass
 * @stale: cells to send again although they are believed to be right
 * @glyph: the pixels in the slots of @slots
 * @bank: the bank last loaded, or MO_BANK_NONE
 * @cursor: index of the display's cursor, or MO_NOWHERE if unknown
 * @target: the cell that the sweep paints next, or MO_NOWHERE before it starts
 * @stage: how far drawing has got
 * @scrolls: the rows by which the glass has yet to move up
 * @scroll_step: how far the next of those scrolls has got
 * @underline: 1 if the underline cursor is on, 0 if off, -1 if unknown
 * @block: likewise for the block cursor
 * @slots: slots whose pixels are known
 * @banked: slots that still hold what @bank put there
 * @cols: the width
 * @cells: width times height
 * @flows: text runs on from each row's end, and from the last cell to the first
 * @backs: so does stepping back
 * @steps: the cursor can step back and forward at all
 * @tied: hiding one cursor may hide both
 * @auto_scroll: it has been turned on for this frame
 * @wrapped: @cursor ran on from the last cell, and may show only with the next character
 */
struct mo_plan {
	struct mo_frame frame;
	u32 shown[MO_MAX_CELLS];
	DECLARE_BITMAP(stale, MO_MAX_CELLS);
	u8 glyph[MO_SLOTS][MO_GLYPH_ROWS];
	enum mo_bank bank;
	int cursor;
	int target;
	u8 stage;
	u8 scrolls;
	u8 scroll_step;
	s8 underline;
	s8 block;
	u8 slots;
	u8 banked;
	int cols;
	int cells;
	bool flows;
	bool backs;
	bool steps;
	bool tied;
	bool auto_scroll;
	bool wrapped;
};

/**
 * mo_plan_init() - start with a display that shows its own start-up screen
 * @plan: the planner
 * @caps: the display
 */
void mo_plan_init(struct mo_plan *plan, const struct mo_caps *caps);

/**
 * mo_plan_refresh() - have the next frame sent in full, in a way that cannot flicker
 * @plan: the planner
 */
void mo_plan_refresh(struct mo_plan *plan);

/**
 * mo_plan_forget() - like mo_plan_refresh(), when the glass may show anything
 * @plan: the planner
 */
void mo_plan_forget(struct mo_plan *plan);

/**
 * mo_plan_begin() - take a frame from the screen copy, and start on it
 * @plan: the planner
 * @screen: the screen copy, which is not needed after the call
 * @may_scroll: auto scroll, which is off between frames, may be used within this one
 */
void mo_plan_begin(struct mo_plan *plan, struct mo_screen *screen, bool may_scroll);

/**
 * mo_plan_next() - get the next command, which the planner then takes as sent
 * @plan: the planner
 * @step: the result
 *
 * Return: false when the frame is complete.
 */
bool mo_plan_next(struct mo_plan *plan, struct mo_step *step);

#endif
