// SPDX-License-Identifier: GPL-2.0
/*
 * The planner against the floor: the cheapest single sweep over the changed
 * cells, found here by trying each of them as the first. A move costs the least of
 * rewriting the cells between (1 each), setting the position (4), going home (2)
 * and rewriting, and stepping back (2 each). A clear (2) may come first if no
 * visible character survives the frame. So may scrolls, if the frame is the last one
 * moved up: each is auto scroll on (2), the last cell and the cell after it, and in the
 * end auto scroll goes off (2).
 */
#include "fixture.h"
#include "workloads.h"

static int move_cost(const struct glass *g, int from, int to)
{
	int cells = g->cols * g->rows, best = 4;

	if (g->flows || to < g->cols)
		best = min(best, 2 + to);
	if (from == GLASS_LOST || (!g->flows && from / g->cols != to / g->cols))
		return best;
	if (g->flows || to >= from)
		best = min(best, (to - from + cells) % cells);
	if (g->backs || to <= from)
		best = min(best, 2 * ((from - to + cells) % cells));
	return best;
}

/* An @old of NULL is a blank screen. */
static int sweep_cost(const struct glass *g, const u8 *old, const u8 *new, int cursor)
{
	int cells = g->cols * g->rows, count = 0, best = INT_MAX;
	u8 changed[GLASS_CELLS];
	int i, first;

	for (i = 0; i < cells; i++)
		if (new[i] != (old ? old[i] : ' '))
			changed[count++] = i;

	for (first = 0; first < count; first++) {
		int at = cursor, cost = 0;

		for (i = first; i < first + count; i++) {
			int cell = changed[i % count];

			cost += move_cost(g, at, cell) + 1;
			at = g->flows || (cell + 1) % g->cols ? (cell + 1) % cells : GLASS_LOST;
		}
		best = min(best, cost);
	}
	return count ? best : 0;
}

/* Return: INT_MAX unless @new is @old moved up by @rows, and no row merely repeats. */
static int scroll_cost(const struct glass *g, const u8 *old, const u8 *new, int rows)
{
	int cols = g->cols, cells = cols * g->rows, bottom = cells - cols;
	int i, cost = 2, at = g->cursor;
	u8 now[GLASS_CELLS];
	bool moves = false;

	for (i = rows * cols; i < cells; i++) {
		if (old[i] != new[i - rows * cols] && (i < bottom || old[i] != ' '))
			return INT_MAX;
		moves |= old[i] != ' ' && old[i] != old[i - rows * cols];
	}
	if (!moves)
		return INT_MAX;

	memcpy(now, old, cells);
	while (rows--) {
		const u8 *row = new + bottom - (rows + 1) * cols;

		for (i = 0; i < cols; i++) {
			if (now[bottom + i] != row[i] || i == cols - 1) {
				cost += move_cost(g, at, bottom + i) + 1;
				at = bottom + i + 1;
			}
		}
		memcpy(now + bottom, row, cols);
		memmove(now, now + cols, bottom);
		memset(now + bottom, ' ', cols);
		now[bottom] = row[cols];
		cost += 2 + 1;
		at = bottom + 1;
	}
	return cost + sweep_cost(g, now, new, at);
}

static int floor_cost(const struct glass *g, const u8 *old, const u8 *new)
{
	int i, cost = sweep_cost(g, old, new, g->cursor);

	for (i = 1; g->flows && i < g->rows; i++)
		cost = min(cost, scroll_cost(g, old, new, i));
	for (i = 0; i < g->cols * g->rows; i++)
		if (old[i] == new[i] && new[i] != ' ')
			return cost;
	return min(cost, 2 + sweep_cost(g, NULL, new, 0));
}

/* Write a frame as a client does: a form feed, then every row. */
static void show(struct kunit *test, const u8 *frame)
{
	struct rig *r = test->priv;
	int i, cols = r->caps.cols;

	rig_write(r, BYTES("\f"));
	for (i = 0; i < r->caps.rows; i++) {
		rig_write(r, frame + i * cols, cols);
		rig_write(r, BYTES("\n"));
	}
	fixture_draw(test, CHECK_ALL);
	for (i = 0; i < cols * r->caps.rows; i++)
		if (glass_look(&r->glass, i) != LOOK_ROM(frame[i]))
			KUNIT_FAIL_AND_ABORT(test, "cell %d is wrong", i);
}

/* Return: the bytes sent. */
static int show_within_floor(struct kunit *test, const u8 *old, const u8 *new)
{
	struct rig *r = test->priv;
	int cells = r->caps.cols * r->caps.rows, cursor = r->glass.cursor;
	int floor = floor_cost(&r->glass, old, new);

	show(test, new);
	KUNIT_ASSERT_LE_MSG(test, r->len, floor, "%dx%d, cursor at %d\n[%.*s]\n[%.*s]",
			    r->caps.cols, r->caps.rows, cursor, cells, old, cells, new);
	return r->len;
}

static void random_frames(struct kunit *test, struct rnd_state *rnd, int frames)
{
	struct rig *r = test->priv;
	int i, cells = r->caps.cols * r->caps.rows;
	u8 old[GLASS_CELLS], new[GLASS_CELLS];

	memset(new, ' ', sizeof(new));
	while (frames--) {
		/* From one cell in 64 to all of them, sometimes on a blank screen. */
		u32 odds = BIT(random_below(rnd, 7));

		memcpy(old, new, sizeof(old));
		i = 0;
		if (!random_below(rnd, 6)) {
			memset(new, ' ', sizeof(new));
		} else if (!random_below(rnd, 3)) {
			/* Or a log moves up, and the last row that it had may change too. */
			i = random_below(rnd, r->caps.rows) * r->caps.cols;
			memmove(new, new + cells - i, i);
			memset(new + i, ' ', cells - i);
			i -= i && random_below(rnd, 2) ? r->caps.cols : 0;
		}
		for (; i < cells; i++)
			if (!random_below(rnd, odds))
				new[i] = "  abcdef"[random_below(rnd, 8)];
		show_within_floor(test, old, new);
	}
}

static void every_model_meets_the_floor(struct kunit *test)
{
	static const char *const models[] = { "lk162-12", "lk202-25", "lk204-7t-1u", "lk402-25" };
	struct rnd_state rnd;
	int i;

	prandom_seed_state(&rnd, 1);
	for (i = 0; i < ARRAY_SIZE(models); i++) {
		fixture_reset(test, models[i], 0, 0);
		random_frames(test, &rnd, 2000);
		KUNIT_EXPECT_GT(test, ((struct rig *)test->priv)->glass.scrolls, 50);
	}
}

static void every_size_meets_the_floor(struct kunit *test)
{
	struct rnd_state rnd;
	int cols, rows;

	prandom_seed_state(&rnd, 2);
	for (rows = 1; rows <= MO_MAX_ROWS; rows++) {
		for (cols = 1; cols <= MO_MAX_COLS; cols++) {
			fixture_reset(test, "lk204-7t-1u", cols, rows);
			random_frames(test, &rnd, 40);
		}
	}
}

static void read_glass(const struct glass *g, u8 *cells)
{
	int i;

	for (i = 0; i < g->cols * g->rows; i++)
		cells[i] = glass_look(g, i) - LOOK_ROM(0);
}

static void each_step_of_the_ticker_meets_the_floor(struct kunit *test)
{
	struct glass *before = kunit_kzalloc(test, sizeof(*before), GFP_KERNEL);
	u8 old[GLASS_CELLS], new[GLASS_CELLS];
	struct rig *r = test->priv;
	int i, bytes = 0;

	KUNIT_ASSERT_NOT_NULL(test, before);
	fixture_write(test, "\e[LTThe Mississippi Sheiks - Sitting on Top of the World\n3:05\n"
			    "a                         ...... b");
	for (i = 0; i < 200; i++) {
		*before = r->glass;
		rig_tick(r);
		fixture_draw(test, CHECK_ALL);
		read_glass(before, old);
		read_glass(&r->glass, new);
		KUNIT_ASSERT_LE_MSG(test, r->len, floor_cost(before, old, new), "step %d", i);
		bytes += r->len;
	}
	KUNIT_EXPECT_GT(test, bytes, 200 * 15);
}

/* A workload is 41 lines, each a frame of 20 by 4. The first frame is not counted. */
#define FRAMES		40
#define LINE		81

static const struct workload {
	const char *name;
	const char *frames;
	int tenths;		/* the mean floor, in tenths of a byte */
} workloads[] = {
	{ "clock", workload_clock, 34 },
	{ "dashboard", workload_dashboard, 332 },
	{ "menu", workload_menu, 149 },
	{ "marquee", workload_marquee, 238 },
	{ "log", workload_log, 228 },
	{ "pages", workload_pages, 346 },
};

KUNIT_ARRAY_PARAM_DESC(workload, workloads, name);

static void workload_meets_its_floor(struct kunit *test)
{
	const struct workload *w = test->param_value;
	int i, bytes = 0;

	KUNIT_ASSERT_EQ(test, strlen(w->frames), (FRAMES + 1) * LINE);
	show(test, w->frames);
	for (i = 0; i < FRAMES; i++)
		bytes += show_within_floor(test, w->frames + i * LINE, w->frames + (i + 1) * LINE);

	kunit_info(test, "%s: %d bytes in %d frames\n", w->name, bytes, FRAMES);
	KUNIT_EXPECT_LE(test, bytes * 1000, w->tenths * FRAMES * 103);
	KUNIT_EXPECT_GE(test, bytes * 1000, w->tenths * FRAMES * 97);
}

static struct kunit_case floor_cases[] = {
	KUNIT_CASE(every_model_meets_the_floor),
	KUNIT_CASE(every_size_meets_the_floor),
	KUNIT_CASE(each_step_of_the_ticker_meets_the_floor),
	KUNIT_CASE_PARAM(workload_meets_its_floor, workload_gen_params),
	{}
};

static struct kunit_suite floor_suite = {
	.name = "mo-floor",
	.init = fixture_init,
	.test_cases = floor_cases,
};

kunit_test_suite(floor_suite);
