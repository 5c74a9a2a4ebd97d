// SPDX-License-Identifier: GPL-2.0
#include <linux/kernel.h>
#include <linux/string.h>

#include "bench.h"

/* A slot that nobody has defined may show anything. */
#define LOOK_ANY	(LOOK_GARBAGE - 1)

void bench_init(struct bench *b, const char *name, int cols, int rows)
{
	const struct mo_model *model = mo_model_by_name(name);

	memset(b, 0, sizeof(*b));
	b->caps = (struct mo_caps){
		model, model->features, cols ?: model->cols, rows ?: model->rows
	};
	mo_screen_init(&b->screen, &b->caps, model->charset);
	mo_plan_init(&b->plan, &b->caps);

	b->glass.cols = b->caps.cols;
	b->glass.rows = b->caps.rows;
	b->glass.flows = b->caps.cols == model->cols && b->caps.rows == model->rows;
	b->glass.backs = b->glass.flows && model->features & MO_F_WRAP;
	glass_scramble(&b->glass);
}

static struct glass_figure bench_figure(u32 cell)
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

static u64 bench_wanted(const struct bench *b, int i)
{
	const struct mo_frame *frame = &b->plan.frame;
	u32 cell = frame->cell[i];

	if (cell & MO_CELL_FIGURE) {
		struct glass_figure figure = bench_figure(cell);

		return glass_piece(&b->glass, &figure, i) ?: LOOK_BLANK;
	}
	if (cell >= MO_SLOTS)
		return LOOK_ROM(cell);
	if (frame->slots & BIT(cell))
		return glass_pixels(frame->glyph[cell]);
	return frame->bank ? LOOK_BANK(frame->bank - MO_BANK_STORED, cell) : LOOK_ANY;
}

static void bench_begin(struct bench *b)
{
	const u32 *cell = b->plan.frame.cell;
	int i, j, cols = b->caps.cols, cells = cols * b->caps.rows;
	u8 rightwards = 0;

	mo_plan_begin(&b->plan, &b->screen);
	b->len = 0;
	memset(b->covered, false, sizeof(b->covered));

	for (i = 0; i < cells; i++) {
		struct glass_figure figure;

		b->before[i] = glass_look(&b->glass, i);
		b->wanted[i] = bench_wanted(b, i);
		if (!(cell[i] & MO_CELL_FIGURE) || (i && cell[i] == cell[i - 1]))
			continue;

		figure = bench_figure(cell[i]);
		for (j = 0; j < cells; j++)
			if (cell[j] != cell[i] && glass_piece(&b->glass, &figure, j))
				b->covered[j] = true;
		if (figure.shape == GLASS_RIGHT)
			rightwards |= BIT(i / cols);
		if (figure.shape == GLASS_LEFT && rightwards & BIT(i / cols))
			b->facing[i / cols] = true;
	}
}

/*
 * The display's commands allow no better in two cases. A figure is drawn whole,
 * also under text. A bank is loaded whole, also under a glyph of the user's.
 */
static bool bench_excused(const struct bench *b, int i, u64 look)
{
	const struct mo_frame *frame = &b->plan.frame;

	if (b->wanted[i] == LOOK_ANY || b->covered[i])
		return true;
	return frame->cell[i] < MO_SLOTS && frame->bank &&
	       look == LOOK_BANK(frame->bank - MO_BANK_STORED, frame->cell[i]);
}

static const char *bench_check_step(struct bench *b, unsigned int checks)
{
	int i;

	for (i = 0; checks && i < b->caps.cols * b->caps.rows; i++) {
		u64 look = glass_look(&b->glass, i);

		if (look == b->before[i] || look == b->wanted[i] || bench_excused(b, i, look))
			continue;
		b->cell = i;
		if (checks & CHECK_STEADY && b->before[i] == b->wanted[i])
			return "a cell flickers";
		if (checks & CHECK_GLYPHS && look != LOOK_BLANK)
			return "a wrong glyph shows on the way";
	}
	return NULL;
}

static const char *bench_check_result(struct bench *b)
{
	const struct mo_frame *frame = &b->plan.frame;
	const struct glass *g = &b->glass;
	int i;

	for (i = 0; i < g->cols * g->rows; i++) {
		/* If bars blank all that they point at, no order can show both. */
		if (g->bars_blank && b->facing[i / g->cols] && b->wanted[i] & LOOK_PIECE)
			continue;
		b->cell = i;
		if (b->wanted[i] != LOOK_ANY && b->wanted[i] != glass_look(g, i))
			return "a cell ends up wrong";
	}
	b->cell = g->cursor;
	if (g->underline != frame->underline || g->block != frame->block)
		return "the cursor has the wrong shape";
	if (frame->cursor != MO_NOWHERE && frame->cursor != g->cursor)
		return "the cursor is in the wrong place";
	return NULL;
}

const char *bench_draw_some(struct bench *b, unsigned int checks, int steps)
{
	struct mo_step step;
	const char *fault;
	int len;

	for (bench_begin(b); steps; steps--) {
		if (!mo_plan_next(&b->plan, &step))
			return bench_check_result(b);
		if (b->len + MO_COMMAND_MAX > sizeof(b->sent))
			return "the planner does not come to an end";
		len = mo_encode(&b->caps, step.op, step.args, step.len, b->sent + b->len);
		if (len <= 0)
			return "the encoder refuses a step";
		fault = glass_take(&b->glass, b->sent + b->len, len) ?: bench_check_step(b, checks);
		b->len += len;
		if (fault)
			return fault;
	}
	return NULL;
}
