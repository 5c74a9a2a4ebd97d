// SPDX-License-Identifier: GPL-2.0
/* Logs that the display moves up by itself, whichever character makes it do so. */
#include "fixture.h"

#define ON		"\xfe\x51"
#define OFF		"\xfe\x52"
#define LAST_CELL	"\xfe\x47\x14\x04"
#define BACK		"\xfe\x4c"
#define ROWS		"first line\nanother one\nthe third entry\n"
#define LOG		"\e[LS" ROWS "bottom\n"

static const struct change scrolls[] = {
	{ "a line", LOG, "new text\n", BYTES(ON LAST_CELL " new text" OFF) },
	{ "a whole frame", ROWS "bottom", "\fanother one\nthe third entry\nbottom\nnew",
	  BYTES(ON LAST_CELL " new" OFF) },
	{ "an empty line", LOG, "\e[4H\eD", BYTES(ON LAST_CELL "  " OFF) },
	{ "a full line", LOG, "0123456789abcdefghij\n",
	  BYTES(ON LAST_CELL " 0123456789abcdefghi" OFF "j") },
	{ "after a full row", "\e[LS" ROWS "0123456789abcdefghij\n", "x\n",
	  BYTES(ON BACK "jx" OFF) },
	{ "after a row that is nearly full", "\e[LS" ROWS "0123456789abcdefg\n", "x\n",
	  BYTES(ON "   x" OFF) },
	{ "a row that is finished first", "\e[LS" ROWS "load", "ed\nnext\n",
	  BYTES("ed" ON LAST_CELL " next" OFF) },
	{ "two lines", LOG, "one\ntwo\n", BYTES(ON LAST_CELL " one" ON LAST_CELL " two" OFF) },
	{ "the cursor follows", "\e[LC" ROWS "bottom", "\eD\rab\r",
	  BYTES(ON LAST_CELL " ab" OFF "\xfe\x47\x01\x04") },
}, redraws[] = {
	{ "a heading stays", "heading\n" ROWS, "\fheading\nanother one\nthe third entry\nnew" },
	{ "a row changes as it moves", ROWS "> bottom",
	  "\fanother one\nthe third entry\n  bottom\n> new" },
	{ "one cell is cheaper", "a long line 1\na long line 1\na long line 1\na long line 2",
	  "\fa long line 1\na long line 1\na long line 2\na long line 2" },
	{ "a clear is cheaper", "0123456789abcdefghij\n\n\nx", "\f\n\nx" },
	{ "only the last row changes", "0123456789abcdefghij\n0123456789abcdefghij\n"
	  "0123456789abcdefghij\n0123456789abcdefghij", "\e[4;2H\e[K" },
	{ "a bar goes", "\e[LH30;\nanother one\nthe third entry\nbottom",
	  "\fanother one\nthe third entry\nbottom\nnew" },
	{ "a bar comes", ROWS "bottom", "\fanother one\nthe third entry\nbottom\n\e[LH30;" },
	{ "digits go", "\e[LM12;\n\nthe third entry\nthe bottom row",
	  "\fthe third entry\nthe bottom row" },
	{ "a glyph changes as it moves", "\e[LG01f00000000000000;" ROWS "\e[LG10100000000000000;\1",
	  "\f\e[LG10200000000000000;another one\nthe third entry\n\1" },
};

KUNIT_ARRAY_PARAM_DESC(scroll, scrolls, name);
KUNIT_ARRAY_PARAM_DESC(redraw, redraws, name);

static void start(struct kunit *test, const char *model, bool late)
{
	struct rig *r = test->priv;

	fixture_reset(test, model, 0, 0);
	r->glass.scrolls_late = late;
}

static void the_display_scrolls(struct kunit *test)
{
	const struct change *change = test->param_value;
	int late;

	for (late = 0; late < 2; late++) {
		start(test, "lk204-7t-1u", late);
		fixture_write(test, change->before);
		fixture_write(test, change->after);
		expect_sent(test, change->bytes, change->len);
	}
}

static void the_driver_redraws(struct kunit *test)
{
	const struct change *change = test->param_value;
	struct rig *r = test->priv;

	fixture_write(test, change->before);
	fixture_write(test, change->after);
	KUNIT_EXPECT_GT(test, r->len, 0);
	KUNIT_EXPECT_EQ(test, r->glass.scrolls, 0);
}

/* Fill the screen with lines of letters and add one. Return: the bytes besides that line. */
static int overhead(struct kunit *test, bool port, const char *format, int length)
{
	struct rig *r = test->priv;
	char letters[MO_MAX_COLS], line[MO_MAX_COLS + 8];
	int i, len;

	for (i = 0; i < 2 * r->caps.rows; i++) {
		memset(letters, 'a' + i, length);
		len = scnprintf(line, sizeof(line), format, length, letters);
		if (port)
			rig_write_port(r, line, len);
		else
			rig_write(r, line, len);
		fixture_draw(test, CHECK_ALL);
	}
	return r->len - length;
}

static void a_line_costs_little_more_than_itself(struct kunit *test)
{
	static const struct {
		const char *model;
		bool port;
		const char *format;
		int length;
		int extra;
	} logs[] = {
		{ "lk204-7t-1u", false, "\e[LS%.*s\n", 15, 9 },
		{ "lk204-7t-1u", true, "\r\n%.*s", 15, 9 },
		/* The blank that sets the scroll off is extra, and so is the step back over it. */
		{ "lk204-7t-1u", true, "%.*s\r\n", 15, 12 },
		{ "lk402-25", false, "\e[LS%.*s\n", 28, 9 },
		{ "lk402-25", true, "\r\n%.*s", 28, 9 },
		{ "lk402-25", true, "%.*s\r\n", 28, 2 },
		{ "vk162-12", false, "\e[LS%.*s\n", 11, 9 },
	};
	int i;

	for (i = 0; i < 2 * ARRAY_SIZE(logs); i++) {
		typeof(logs[0]) *log = &logs[i / 2];

		start(test, log->model, i % 2);
		KUNIT_EXPECT_EQ_MSG(test, overhead(test, log->port, log->format, log->length),
				    log->extra, "log %d", i / 2);
	}
}

static void some_displays_are_never_told_to(struct kunit *test)
{
	static const struct {
		const char *model;
		u8 version;
		u8 cols;
		bool scrolls;
	} displays[] = {
		{ "lk162-12", 0x50, 0, true },
		{ "lk162-12", MO_OLD_VERSION, 0, false },	/* it scrolls a cell sooner */
		{ "lk204-25", MO_OLD_VERSION, 0, false },
		{ "lk204-7t-1u", 0, 16, false },		/* its last cell is elsewhere */
		{ "lk404-25", 0, 0, false },
		{ "adafruit", 0, 0, false },
		{ "generic", 0, 0, false },
	};
	struct rig *r = test->priv;
	int i;

	for (i = 0; i < ARRAY_SIZE(displays); i++) {
		fixture_reset(test, displays[i].model, displays[i].cols, 0);
		r->caps.features = mo_model_features(r->caps.model, displays[i].version);
		overhead(test, false, "\e[LS%.*s\n", 15);
		KUNIT_EXPECT_EQ_MSG(test, r->glass.scrolls > 0, displays[i].scrolls, "%s",
				    displays[i].model);
	}
}

static void a_refresh_redraws_a_log(struct kunit *test)
{
	struct rig *r = test->priv;

	fixture_write(test, LOG);
	glass_scramble(&r->glass);
	mo_plan_refresh(&r->plan);
	rig_write(r, BYTES("new\n"));
	fixture_draw(test, 0);
	KUNIT_EXPECT_EQ(test, r->glass.scrolls, 0);

	fixture_write(test, "and on\n");
	KUNIT_EXPECT_EQ(test, r->glass.scrolls, 1);
}

static void a_new_glyph_follows_the_scroll(struct kunit *test)
{
	struct rig *r = test->priv;

	fixture_write(test, LOG);
	fixture_write(test, "ę first\n");
	fixture_write(test, "then ą\nand ć\n");
	KUNIT_EXPECT_EQ(test, r->glass.scrolls, 3);
	EXPECT_SCREEN("bottom\nę first\nthen ą\nand ć");
}

static void the_cursor_is_brought_home_from_the_last_cell(struct kunit *test)
{
	start(test, "lk204-7t-1u", true);
	fixture_write(test, "\e[LC\e[4;20H");
	fixture_write(test, "x\e[H");
	expect_sent(test, BYTES("x\xfe\x48"));
}

static void random_logs_are_right_and_steady(struct kunit *test)
{
	static const char *const models[] = { "lk204-7t-1u", "lk402-25", "vk162-12" };
	static const char *const words[] = {
		"\n", "\n", "\n", "\r\n\n", "12:00:01 ", "started ", "0123456789", "x", " ",
		"ęłą", "съешь ещё", "ψυχή", "\e[LC", "\e[Lc", "\eD",
	};
	struct rig *r = test->priv;
	int seed, i, n, scrolled = 0;
	struct rnd_state rnd;

	for (seed = 0; seed < 120; seed++) {
		prandom_seed_state(&rnd, seed);
		start(test, models[seed % ARRAY_SIZE(models)], seed % 2);
		r->interrupted = seed & 16;
		fixture_write(test, seed & 4 ? "\e[LS" : "\e[LS\e[?7h");
		for (i = 0; i < 200; i++) {
			const char *fault;

			for (n = random_below(&rnd, 8); n >= 0; n--) {
				const char *word = words[random_below(&rnd, ARRAY_SIZE(words))];

				rig_write(r, word, strlen(word));
			}
			fault = seed & 8 ? rig_draw_some(r, CHECK_GLYPHS, random_below(&rnd, 60)) :
					   rig_draw(r, CHECK_ALL);
			KUNIT_ASSERT_FALSE_MSG(test, fault, "seed %d, frame %d: %s: cell %d",
					       seed, i, fault, r->cell);
		}
		scrolled += r->glass.scrolls;
	}
	KUNIT_EXPECT_GT(test, scrolled, 3000);
}

/* Each check must be able to fail: here the planner is misled about the glass. */
static void checks_notice_a_wrong_scroll(struct kunit *test)
{
	struct rig *r = test->priv;

	fixture_write(test, LOG);
	r->glass.cell[39] = LOOK_ROM('X');
	rig_write(r, BYTES("new\n"));
	KUNIT_EXPECT_STREQ(test, rig_draw(r, CHECK_STEADY) ?: "",
			   "a scroll moves text to where it is not wanted");

	start(test, "lk204-7t-1u", false);
	r->glass.auto_scroll = true;
	rig_write(r, BYTES("a"));
	KUNIT_EXPECT_STREQ(test, rig_draw(r, 0) ?: "", "auto scroll is left on");
}

static struct kunit_case scroll_cases[] = {
	KUNIT_CASE_PARAM(the_display_scrolls, scroll_gen_params),
	KUNIT_CASE_PARAM(the_driver_redraws, redraw_gen_params),
	KUNIT_CASE(a_line_costs_little_more_than_itself),
	KUNIT_CASE(some_displays_are_never_told_to),
	KUNIT_CASE(a_refresh_redraws_a_log),
	KUNIT_CASE(a_new_glyph_follows_the_scroll),
	KUNIT_CASE(the_cursor_is_brought_home_from_the_last_cell),
	KUNIT_CASE(random_logs_are_right_and_steady),
	KUNIT_CASE(checks_notice_a_wrong_scroll),
	{}
};

static struct kunit_suite scroll_suite = {
	.name = "mo-scroll",
	.init = fixture_init,
	.test_cases = scroll_cases,
};

kunit_test_suite(scroll_suite);
