// SPDX-License-Identifier: GPL-2.0
#include <linux/kernel.h>
#include <linux/string.h>

#include "rig.h"

/* A slot that nobody has defined, or a cell that nobody has written, may show anything. */
#define LOOK_ANY	(LOOK_GARBAGE - 1)

void rig_init(struct rig *r, const char *name, int cols, int rows)
{
	const struct mo_model *model = model_named(name);

	memset(r, 0, sizeof(*r));
	r->caps = (struct mo_caps){
		model, model->features, cols ?: model->cols, rows ?: model->rows
	};
	mo_screen_init(&r->screen, r->lines, &r->caps, model->charset);
	mo_plan_init(&r->plan, &r->caps);
	mo_bare_reset(&r->bare, model->features);

	r->glass.cols = r->caps.cols;
	r->glass.rows = r->caps.rows;
	r->glass.flows = model->features & MO_F_FLOWS && r->caps.cols == model->cols &&
			 r->caps.rows == model->rows;
	r->glass.cursors_tied = !strcmp(name, "adafruit");
	r->glass.backs = r->glass.flows && model->features & MO_F_WRAP;
	glass_scramble(&r->glass);
}

unsigned int rig_write_as(struct rig *r, struct mo_parser *writer, const u8 *bytes, size_t len)
{
	unsigned int ends = MO_WRITE_START | MO_WRITE_END;
	size_t at = 0;

	writer->escape.wants = 0;
	mo_ticker_rewind(&r->screen);
	do {
		at += mo_parse(writer, &r->screen, bytes + at, len - at, ends);
		ends = MO_WRITE_END;
	} while (at < len);
	r->ticking = mo_ticker_show(&r->screen);
	return writer->escape.wants;
}

void rig_tick(struct rig *r)
{
	mo_ticker_rewind(&r->screen);
	mo_ticker_step(&r->screen);
	r->ticking = mo_ticker_show(&r->screen);
}

void rig_apply_port(struct rig *r, struct mo_screen *s, const u8 *bytes, size_t len)
{
	struct mo_decoded cmd;

	while (len--)
		if (mo_decode(&r->decoder, &r->caps, *bytes++, &cmd) && !cmd.error &&
		    mo_bare_handles(cmd.op))
			mo_bare_apply(&r->bare, s, cmd.op, cmd.args);
	mo_bare_finish(&r->bare, s);
}

void rig_write_port(struct rig *r, const u8 *bytes, size_t len)
{
	mo_ticker_rewind(&r->screen);
	rig_apply_port(r, &r->screen, bytes, len);
	r->ticking = mo_ticker_show(&r->screen);
}

static struct glass_figure rig_figure(u32 cell)
{
	static const enum glass_shape shapes[] = {
		[MO_BAR_RIGHT] = GLASS_RIGHT, [MO_BAR_LEFT] = GLASS_LEFT,
		[MO_BAR_WIDE] = GLASS_WIDE, [MO_BAR_NARROW] = GLASS_NARROW,
		[MO_DIGIT_MEDIUM] = GLASS_MEDIUM, [MO_DIGIT_LARGE] = GLASS_LARGE,
	};

	return (struct glass_figure){
		shapes[FIELD_GET(MO_FIGURE_KIND, cell)], FIELD_GET(MO_FIGURE_COL, cell),
		FIELD_GET(MO_FIGURE_ROW, cell), FIELD_GET(MO_FIGURE_VALUE, cell)
	};
}

static u64 rig_wanted(const struct rig *r, int i)
{
	const struct mo_frame *frame = &r->plan.frame;
	u32 cell = frame->cell[i];

	if (cell & MO_CELL_FIGURE) {
		struct glass_figure figure = rig_figure(cell);

		return glass_piece(&r->glass, &figure, i) ?: LOOK_BLANK;
	}
	if (cell == MO_CELL_FOREIGN)
		return LOOK_ANY;
	if (cell >= MO_SLOTS)
		return LOOK_ROM(cell);
	if (frame->slots & BIT(cell))
		return glass_pixels(frame->glyph[cell]);
	return frame->bank ? LOOK_BANK(frame->bank - MO_BANK_STORED, cell) : LOOK_ANY;
}

static void rig_begin(struct rig *r)
{
	const u32 *cell = r->plan.frame.cell;
	int i, j, cols = r->caps.cols, cells = cols * r->caps.rows;
	u8 rightwards = 0;

	mo_plan_begin(&r->plan, &r->screen, r->caps.features & MO_F_LOG_SCROLL);
	r->scrolls_left = r->plan.scrolls;
	r->len = 0;
	memset(r->covered, false, sizeof(r->covered));

	for (i = 0; i < cells; i++) {
		struct glass_figure figure;

		r->before[i] = glass_look(&r->glass, i);
		r->wanted[i] = rig_wanted(r, i);
		if (!(cell[i] & MO_CELL_FIGURE) || (i && cell[i] == cell[i - 1]))
			continue;

		figure = rig_figure(cell[i]);
		for (j = 0; j < cells; j++)
			if (cell[j] != cell[i] && glass_piece(&r->glass, &figure, j))
				r->covered[j] = true;
		if (figure.shape == GLASS_RIGHT)
			rightwards |= BIT(i / cols);
		if (figure.shape == GLASS_LEFT && rightwards & BIT(i / cols))
			r->facing[i / cols] = true;
	}
}

/* How a cell should look while scrolls are still to come. */
static u64 rig_aim(const struct rig *r, int i)
{
	int place = i - r->scrolls_left * r->caps.cols;

	return place < 0 ? LOOK_ANY : r->wanted[place];
}

static const char *rig_check_scroll(struct rig *r, unsigned int checks)
{
	int i;

	r->scrolls_left--;
	for (i = 0; checks && i < r->caps.cols * r->caps.rows; i++) {
		u64 look = glass_look(&r->glass, i), aim = rig_aim(r, i);

		r->cell = i;
		if ((r->before[i] != LOOK_GARBAGE && r->before[i] & LOOK_PIECE) ||
		    r->plan.frame.cell[i] & MO_CELL_FIGURE)
			return "a scroll with a figure on the screen";
		if (look != LOOK_BLANK && look != aim && aim != LOOK_ANY)
			return "a scroll moves text to where it is not wanted";
		r->before[i] = look;
	}
	return NULL;
}

/*
 * The display's commands allow no better in two cases. A figure is drawn whole,
 * also under text. A bank is loaded whole, also under a glyph of the user's.
 */
static bool rig_excused(const struct rig *r, int i, u64 look)
{
	const struct mo_frame *frame = &r->plan.frame;

	if (rig_aim(r, i) == LOOK_ANY || r->covered[i])
		return true;
	return frame->cell[i] < MO_SLOTS && frame->bank &&
	       look == LOOK_BANK(frame->bank - MO_BANK_STORED, frame->cell[i]);
}

static const char *rig_check_step(struct rig *r, unsigned int checks)
{
	int i;

	for (i = 0; checks && i < r->caps.cols * r->caps.rows; i++) {
		u64 look = glass_look(&r->glass, i), aim = rig_aim(r, i);

		if (look == r->before[i] || look == aim || rig_excused(r, i, look))
			continue;
		r->cell = i;
		if (checks & CHECK_STEADY && r->before[i] == aim)
			return "a cell flickers";
		if (checks & CHECK_GLYPHS && look != LOOK_BLANK)
			return "a wrong glyph shows on the way";
	}
	return NULL;
}

static const char *rig_check_result(struct rig *r)
{
	const struct mo_frame *frame = &r->plan.frame;
	const struct glass *g = &r->glass;
	int i;

	for (i = 0; i < g->cols * g->rows; i++) {
		/* If bars blank all that they point at, no order can show both. */
		if (g->bars_blank && r->facing[i / g->cols] && r->wanted[i] & LOOK_PIECE)
			continue;
		r->cell = i;
		if (r->wanted[i] != LOOK_ANY && r->wanted[i] != glass_look(g, i))
			return "a cell ends up wrong";
	}
	r->cell = g->cursor;
	if (g->auto_scroll)
		return "auto scroll is left on";
	if (g->underline != frame->underline || g->block != frame->block)
		return "the cursor has the wrong shape";
	if (frame->cursor != MO_NOWHERE && frame->cursor != g->cursor)
		return "the cursor is in the wrong place";
	return NULL;
}

const char *rig_draw_some(struct rig *r, unsigned int checks, int steps)
{
	struct mo_step step = { };
	const char *fault;
	int len;

	for (rig_begin(r); steps > 0 || step.tail; steps--) {
		int scrolls = r->glass.scrolls, tail = step.tail;

		if (!mo_plan_next(&r->plan, &step))
			return rig_check_result(r);
		if (r->len + MO_COMMAND_MAX > sizeof(r->sent))
			return "the planner does not come to an end";
		len = mo_encode(&r->caps, step.op, step.args, step.len, r->sent + r->len);
		if (len <= 0)
			return "the encoder refuses a step";
		fault = glass_take(&r->glass, r->sent + r->len, len) ?:
			(r->glass.scrolls != scrolls ? rig_check_scroll(r, checks) :
						       rig_check_step(r, checks));
		r->len += len;
		if (fault)
			return fault;
		if (tail && tail != len + step.tail)
			return "a step is wrong about what follows it";
		/* Between two batches, a refresh may turn auto scroll off. */
		if (r->interrupted && !step.tail)
			r->glass.auto_scroll = false;
	}
	/* So does the driver when it has abandoned a frame. */
	r->glass.auto_scroll = false;
	return NULL;
}
