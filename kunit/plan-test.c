// SPDX-License-Identifier: GPL-2.0
/* The planner's choices, byte for byte, and the checks that judge it elsewhere. */
#include "fixture.h"

static const struct change changes[] = {
	{ "nothing", "abc", "\fabc", BYTES("") },
	{ "at the cursor", "abc", "d", BYTES("d") },
	{ "rewrite a short gap", "abc", "  d", BYTES("  d") },
	{ "jump a long gap", "abc", "     X", BYTES("\xfe\x47\x09\x01X") },
	{ "step back", "12:59", "\bX", BYTES("\xfe\x4cX") },
	{ "home and rewrite", "uvwxyz", "\fuXwxyz", BYTES("\xfe\x48uX") },
	{ "through a row's end", "\e[1;19Ha", "b\nc", BYTES("bc") },
	{ "through the screen's end", "\e[4;19Ha", "b\nc", BYTES("bc") },
	{ "start in the middle", "a\nb\nc", "d\e[HX", BYTES("d\xfe\x48X") },
	{ "clear", "abcdef\nghijkl", "\fX", BYTES("\xfe\x58X") },
	{ "no clear under what stays", "uvwxyz", "\fu", BYTES("\xfe\x48u     ") },
	{ "the cursor follows", "\e[LCab", "\e[C", BYTES("\xfe\x4d") },
	{ "a bar grows", "\e[LH7;", "\e[LH12;", BYTES("\xfe\x7c\x01\x01\x00\x0c") },
	{ "one digit changes", "\e[LM12;", "\f\e[LM13;", BYTES("\xfe\x6f\x01\x04\x03") },
};

KUNIT_ARRAY_PARAM_DESC(change, changes, name);

static void bytes_are_the_fewest(struct kunit *test)
{
	const struct change *change = test->param_value;

	fixture_write(test, change->before);
	fixture_write(test, change->after);
	expect_sent(test, change->bytes, change->len);
}

static void first_frame_clears_the_startup_screen(struct kunit *test)
{
	rig_init(test->priv, "lk162-12", 0, 0);
	fixture_write(test, "hi");
	expect_sent(test, BYTES("\xfe\x58hi\xfe\x4b\xfe\x54"));
}

static void refresh_sends_each_cell_once(struct kunit *test)
{
	struct rig *r = test->priv;

	fixture_write(test, "steady");
	mo_plan_refresh(&r->plan);
	fixture_draw(test, CHECK_ALL);
	/* Home, the cells, and the two kinds of cursor. */
	KUNIT_EXPECT_EQ(test, r->len, 2 + 80 + 4);
}

static void abandoned_bar_leaves_no_piece_behind(struct kunit *test)
{
	struct rig *r = test->priv;

	fixture_write(test, "\nstays\e[H\e[LH50;");
	rig_write(r, BYTES("\e[LH5;"));
	KUNIT_ASSERT_NULL(test, rig_draw_some(r, CHECK_ALL, 1));
	/* The old bar's end must go before a glyph takes one of its slots. */
	fixture_write(test, "\f\nstays€");
	EXPECT_SCREEN("\nstays€");
}

static void abandoned_digit_leaves_no_text_behind(struct kunit *test)
{
	struct rig *r = test->priv;

	r->glass.thin_digits = true;
	fixture_write(test, "\e[LM1;\e[Lx1;X");
	rig_write(r, BYTES("\r\e[LM2;\e[Lx1;X"));
	KUNIT_ASSERT_NULL(test, rig_draw_some(r, CHECK_ALL, 1));
	fixture_write(test, "\r\e[LM2;");
	KUNIT_EXPECT_EQ(test, glass_look(&r->glass, 1), LOOK_BLANK);
}

/* Each check must be able to fail: here the planner is misled about the glass. */
static void checks_notice_faults(struct kunit *test)
{
	struct rig *r = test->priv;

	fixture_write(test, "abcdefgh");
	r->glass.cell[3] = LOOK_ROM('X');
	KUNIT_EXPECT_STREQ(test, rig_draw(r, 0) ?: "", "a cell ends up wrong");

	mo_plan_init(&r->plan, &r->caps);
	KUNIT_EXPECT_STREQ(test, rig_draw(r, CHECK_STEADY) ?: "", "a cell flickers");

	fixture_reset(test, "lk204-7t-1u", 0, 0);
	r->glass.cursor = 5;
	rig_write(r, BYTES("a"));
	KUNIT_EXPECT_STREQ(test, rig_draw(r, CHECK_GLYPHS) ?: "",
			   "a wrong glyph shows on the way");

	KUNIT_EXPECT_NOT_NULL(test, glass_take(&r->glass, BYTES("\xfe\x57\x01")));
	KUNIT_EXPECT_NOT_NULL(test, glass_take(&r->glass, BYTES("\xfe\x47\x01")));
	KUNIT_EXPECT_NOT_NULL(test, glass_take(&r->glass, BYTES("\xfe\x3d\x01\x01")));
	KUNIT_EXPECT_NOT_NULL(test, glass_take(&r->glass, BYTES("\xfe")));
}

static struct kunit_case plan_cases[] = {
	KUNIT_CASE_PARAM(bytes_are_the_fewest, change_gen_params),
	KUNIT_CASE(first_frame_clears_the_startup_screen),
	KUNIT_CASE(refresh_sends_each_cell_once),
	KUNIT_CASE(abandoned_bar_leaves_no_piece_behind),
	KUNIT_CASE(abandoned_digit_leaves_no_text_behind),
	KUNIT_CASE(checks_notice_faults),
	{}
};

static struct kunit_suite plan_suite = {
	.name = "mo-plan",
	.init = fixture_init,
	.test_cases = plan_cases,
};

kunit_test_suite(plan_suite);
