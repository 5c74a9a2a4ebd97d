// SPDX-License-Identifier: GPL-2.0
/* Rows that move sideways. floor-test.c has the cost of a step. */
#include "fixture.h"

#define ON	"\e[LT"
#define FULL	"0123456789abcdefghij"
#define TITLE	FULL "KLMNO"
#define START	FULL
#define BY_1	"123456789abcdefghijK"
#define END	".éz   .................................."
#define BY_2	"23456789abcdefghijKL"

static void tick(struct kunit *test, int steps)
{
	while (steps--) {
		rig_tick(test->priv);
		fixture_draw(test, CHECK_ALL);
	}
}

static void start_moving(struct kunit *test)
{
	fixture_reset(test, "lk204-7t-1u", 0, 0);
	fixture_write(test, ON TITLE "\n");
	tick(test, MO_TICKER_PAUSE + 1);
	EXPECT_SCREEN(BY_1);
}

static void a_long_row_pauses_and_goes_round(struct kunit *test)
{
	int round;

	fixture_write(test, ON "still\n" TITLE "\n" FULL "     ");
	for (round = 0; round < 3; round++) {
		EXPECT_SCREEN("still\n" START "\n" FULL);
		tick(test, MO_TICKER_PAUSE);
		EXPECT_SCREEN("still\n" START "\n" FULL);
		tick(test, 1);
		EXPECT_SCREEN("still\n" BY_1 "\n" FULL);
		tick(test, 19);
		EXPECT_SCREEN("still\nKLMNO   0123456789ab\n" FULL);
		tick(test, 8);
	}
}

static void each_row_has_its_own_place(struct kunit *test)
{
	start_moving(test);
	fixture_write(test, FULL "KL");
	tick(test, 1);
	EXPECT_SCREEN(BY_2 "\n" START);
	tick(test, MO_TICKER_PAUSE);
	EXPECT_SCREEN("6789abcdefghijKLMNO\n" BY_1);
}

static void the_same_title_keeps_its_place(struct kunit *test)
{
	static const char *const again[] = {
		"\f" TITLE "\n", "\e[H" TITLE, ON "\e[Lx0y0;" TITLE "   \e[K", "\e[H" TITLE "\r\n",
	};
	const char *at;
	int i;

	for (i = 0; i < ARRAY_SIZE(again); i++) {
		start_moving(test);
		fixture_write(test, again[i]);
		expect_sent(test, BYTES(""));
		tick(test, 1);
		EXPECT_SCREEN(BY_2);
	}

	/* Even after a clear that a step has seen, and a byte at a time. */
	start_moving(test);
	fixture_write(test, "\f");
	tick(test, 1);
	for (at = TITLE; *at; at++)
		rig_write(test->priv, at, 1);
	EXPECT_SCREEN(BY_1);
}

static void another_title_starts_afresh(struct kunit *test)
{
	start_moving(test);
	fixture_write(test, "\e[H" FULL "KLMNo");
	tick(test, MO_TICKER_PAUSE);
	EXPECT_SCREEN(START);
	tick(test, 1);
	EXPECT_SCREEN(BY_1);

	/* As does one that has been away. */
	start_moving(test);
	fixture_write(test, "\f");
	tick(test, 2);
	fixture_write(test, TITLE);
	EXPECT_SCREEN(START);
}

static void a_row_that_fits_again_stands_still(struct kunit *test)
{
	static const char *const ends[][2] = {
		{ "\e[Hshort\n", "short" }, { "\e[H" FULL, FULL }, { "\e[1;3H\e[K", "01" },
		{ "\e[1;3H\e[J", "01" }, { "\e[H\e[P", "123456789abcdefghij" }, { "\e[H\e[M", "" },
		{ "\e[Lt", START }, { "\e[LI" TITLE "\e[Lc\e[Lb", START }, { "\ec" TITLE, START },
		{ "\e[H" TITLE "\b\b\b\b\b", FULL }, { "\e[H\e[LH5;", "#123456789abcdefghij" },
		{ "\f\e[LH5;\e[2G" FULL "K", "#0123456789abcdefghi" },
	};
	struct rig *r = test->priv;
	int i;

	for (i = 0; i < ARRAY_SIZE(ends); i++) {
		start_moving(test);
		fixture_write(test, ends[i][0]);
		tick(test, 2);
		KUNIT_EXPECT_FALSE_MSG(test, r->ticking, "%d", i);
		tick(test, 2 * MO_TICKER_PAUSE);
		KUNIT_EXPECT_STREQ_MSG(test, fixture_read(test), ends[i][1], "%d", i);
	}
}

static void a_changed_letter_keeps_the_rest_of_the_title(struct kunit *test)
{
	start_moving(test);
	fixture_write(test, "\e[1;2HX");
	tick(test, MO_TICKER_PAUSE + 1);
	EXPECT_SCREEN("X23456789abcdefghijK");
}

static void it_is_off_until_asked_for(struct kunit *test)
{
	struct rig *r = test->priv;

	r->screen.mode = MO_MODE_RAW;
	fixture_write(test, ON);
	r->screen.mode = MO_MODE_TEXT;
	fixture_write(test, TITLE);
	KUNIT_EXPECT_FALSE(test, r->ticking);

	fixture_write(test, ON);
	KUNIT_EXPECT_TRUE(test, r->ticking);
	tick(test, MO_TICKER_PAUSE + 1);
	EXPECT_SCREEN(BY_1);
}

static void it_waits_while_the_text_is_hidden(struct kunit *test)
{
	struct rig *r = test->priv;

	start_moving(test);
	fixture_write(test, "\e[Ld");
	KUNIT_EXPECT_FALSE(test, r->ticking);
	tick(test, 5);
	fixture_write(test, "\e[LD");
	EXPECT_SCREEN(BY_1);
}

static void a_title_moves_up_with_a_log(struct kunit *test)
{
	fixture_write(test, ON "\e[LS\e[?7ha\nb\nc\n" TITLE "\n");
	tick(test, MO_TICKER_PAUSE + 1);
	fixture_write(test, "d\n");
	tick(test, 1);
	EXPECT_SCREEN("b\nc\n" BY_2 "\nd");
}

static void the_cursor_does_not_show_in_a_moving_row(struct kunit *test)
{
	struct rig *r = test->priv;

	start_moving(test);
	fixture_write(test, "\e[LC\e[H");
	KUNIT_EXPECT_FALSE(test, r->glass.underline);
	fixture_write(test, "\e[B");
	KUNIT_EXPECT_TRUE(test, r->glass.underline);
}

static void the_port_stops_the_row_that_it_writes_in(struct kunit *test)
{
	start_moving(test);
	rig_write_port(test->priv, BYTES("\nport"));
	tick(test, 1);
	EXPECT_SCREEN(BY_2 "\nport");
	rig_write_port(test->priv, BYTES("\xfeHport"));
	tick(test, 2 * MO_TICKER_PAUSE);
	EXPECT_SCREEN("port456789abcdefghij\nport");
}

static void the_longest_title_shows_whole_in_every_row(struct kunit *test)
{
	int row, i;

	fixture_reset(test, "lk402-25", MO_MAX_COLS, MO_MAX_ROWS);
	fixture_write(test, ON);
	for (row = 0; row < MO_MAX_ROWS; row++) {
		for (i = 0; i < MO_MAX_COLS + MO_TAIL_MAX - 2; i++)
			rig_write(test->priv, BYTES("."));
		fixture_write(test, "e\xcc\x81ze\xcc\x81 is cut\n");
	}
	tick(test, MO_TICKER_PAUSE + MO_MAX_COLS + MO_TAIL_MAX - 3);
	EXPECT_SCREEN(END "\n" END "\n" END "\n" END);
}

static void steps_load_no_glyph_twice(struct kunit *test)
{
	struct rig *r = test->priv;
	int i, at, loads = 0;

	rig_write(r, BYTES(ON "Съешь же ещё этих мягких "));
	fixture_write(test, "французских булок, да выпей чаю");
	for (i = 0; i < 200; i++) {
		for (at = 0; at + 1 < r->len; at++)
			loads += r->sent[at] == 0xfe && r->sent[at + 1] == 0x4e;
		tick(test, 1);
	}
	KUNIT_EXPECT_EQ(test, loads, MO_SLOTS);
}

static struct kunit_case ticker_cases[] = {
	KUNIT_CASE(start_moving),
	KUNIT_CASE(a_long_row_pauses_and_goes_round),
	KUNIT_CASE(each_row_has_its_own_place),
	KUNIT_CASE(the_same_title_keeps_its_place),
	KUNIT_CASE(another_title_starts_afresh),
	KUNIT_CASE(a_row_that_fits_again_stands_still),
	KUNIT_CASE(a_changed_letter_keeps_the_rest_of_the_title),
	KUNIT_CASE(it_is_off_until_asked_for),
	KUNIT_CASE(it_waits_while_the_text_is_hidden),
	KUNIT_CASE(a_title_moves_up_with_a_log),
	KUNIT_CASE(the_cursor_does_not_show_in_a_moving_row),
	KUNIT_CASE(the_port_stops_the_row_that_it_writes_in),
	KUNIT_CASE(the_longest_title_shows_whole_in_every_row),
	KUNIT_CASE(steps_load_no_glyph_twice),
	{}
};

static struct kunit_suite ticker_suite = {
	.name = "mo-ticker",
	.init = fixture_init,
	.test_cases = ticker_cases,
};

kunit_test_suite(ticker_suite);
