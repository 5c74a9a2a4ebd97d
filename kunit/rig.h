/* SPDX-License-Identifier: GPL-2.0 */
/* The path from a write to the glass, checked at each command. The fuzzer uses it too. */
#ifndef _MO_TEST_RIG_H
#define _MO_TEST_RIG_H

#include <linux/string.h>

#include "glass.h"
#include "port/decode.h"
#include "port/bare.h"
#include "screen/language.h"
#include "screen/plan.h"
#include "screen/screen.h"

/* Every command is checked for validity, and a finished frame for its result. Besides: */
#define CHECK_GLYPHS	BIT(0)	/* a cell shows its old look, its new one or a blank */
#define CHECK_STEADY	BIT(1)	/* a cell that is the same in both frames never changes */
#define CHECK_ALL	(CHECK_GLYPHS | CHECK_STEADY)
/* With either, a scroll must take all text towards its place, where the checks start afresh. */

struct rig {
	struct mo_caps caps;
	struct mo_parser parser;
	struct mo_decoder decoder;
	struct mo_bare bare;
	struct mo_screen screen;
	struct mo_line lines[MO_MAX_ROWS];
	bool ticking;			/* the last edit left the ticker something to do */
	struct mo_plan plan;
	struct glass glass;

	u64 before[GLASS_CELLS];
	u64 wanted[GLASS_CELLS];
	bool covered[GLASS_CELLS];	/* text on top of a figure */
	bool facing[MO_MAX_ROWS];	/* bars in the row have pointed at each other */
	bool interrupted;		/* the modes are sent again wherever they can be */
	int scrolls_left;		/* of those that the planner has announced */
	int cell;			/* the one that a fault is about */
	u8 sent[2048];			/* the bytes of the last frame */
	int len;
};

static inline const struct mo_model *model_named(const char *name)
{
	return mo_model_by_name(name, strlen(name));
}

/* A size of 0 is the model's own. */
void rig_init(struct rig *r, const char *model, int cols, int rows);

/* One write to the node, all of which goes to the rig's screen. Return: MO_WANT_* bits. */
unsigned int rig_write_as(struct rig *r, struct mo_parser *writer, const u8 *bytes, size_t len);

static inline unsigned int rig_write(struct rig *r, const u8 *bytes, size_t len)
{
	return rig_write_as(r, &r->parser, bytes, len);
}

/* Let the ticker make a step. */
void rig_tick(struct rig *r);

/* Apply the text and the drawing commands among bytes for the port. */
void rig_write_port(struct rig *r, const u8 *bytes, size_t len);

/* The same for another screen than the rig's, during an edit of it. */
void rig_apply_port(struct rig *r, struct mo_screen *s, const u8 *bytes, size_t len);

/* Draw a frame, or abandon it after @steps commands. Return: NULL, or the first fault. */
const char *rig_draw_some(struct rig *r, unsigned int checks, int steps);

static inline const char *rig_draw(struct rig *r, unsigned int checks)
{
	return rig_draw_some(r, checks, INT_MAX);
}

#endif
