// SPDX-License-Identifier: GPL-2.0
/* Bars that share the slots with letters and glyphs, and digits that are made of glyphs. */
#include "fixture.h"

/* The pixels that are lit in a row of the glass, which must have nothing but a bar of glyphs. */
static int bar_length(struct kunit *test, int row)
{
	struct rig *r = test->priv;
	int x, length = 0;

	for (x = 0; x < r->caps.cols; x++) {
		u64 cell = look_at(test, row * r->caps.cols + x);

		if (cell == LOOK_ROM(0xff) && r->screen.charset == MO_JAPANESE)
			cell = STRIPES(0x1f);
		if (cell == LOOK_BLANK)
			continue;
		KUNIT_ASSERT_EQ(test, cell, STRIPES(cell & 0x1f));
		length += hweight8(cell);
	}
	return length;
}

static void draw_bar(struct kunit *test, int row, int pixels)
{
	char text[32];

	snprintf(text, sizeof(text), "\e[Lx0y%d;\e[LH%d;", row, pixels);
	fixture_write(test, text);
}

static void a_title_keeps_its_letters_above_a_bar(struct kunit *test)
{
	static const char *const models[] = { "lk204-7t-1u", "vk162-12", "lk402-25", "adafruit" };
	int i, pixels;

	for (i = 0; i < ARRAY_SIZE(models); i++) {
		fixture_reset(test, models[i], 0, 0);
		fixture_write(test, "Кино - Звезда");
		for (pixels = 0; pixels <= 80; pixels++) {
			draw_bar(test, 1, pixels);
			KUNIT_ASSERT_EQ_MSG(test, bar_length(test, 1), pixels, "%s", models[i]);
			KUNIT_ASSERT_MEMEQ(test, fixture_read(test), "Кино - Звезда",
					   strlen("Кино - Звезда"));
		}
	}
}

static void letters_do_not_change_while_a_bar_grows(struct kunit *test)
{
	static const char title[] = "acčęěłńň\n";
	int pixels;

	fixture_write(test, EIGHT);
	for (pixels = 1; pixels <= 100; pixels++) {
		const char *text;

		draw_bar(test, 1, pixels);
		text = fixture_read(test);
		KUNIT_ASSERT_MEMEQ_MSG(test, text, title, strlen(title), "%s", text);
	}
}

static void a_step_beside_letters_costs_one_glyph_at_most(struct kunit *test)
{
	struct rig *r = test->priv;
	int pixels;

	fixture_write(test, EIGHT "\n\e[LH6;");
	for (pixels = 7; pixels <= 100; pixels++) {
		draw_bar(test, 1, pixels);
		/* The glyph, and a position and a character for the end's cell. */
		KUNIT_ASSERT_LE_MSG(test, r->len, 11 + 4 + 1, "at %d", pixels);
	}
}

static void idle_slots_keep_every_end(struct kunit *test)
{
	struct rig *r = test->priv;
	int pixels;

	fixture_write(test, EIGHT);
	fixture_write(test, "\f€");
	for (pixels = 1; pixels <= 100; pixels++) {
		draw_bar(test, 1, pixels);
		if (pixels > 5)
			KUNIT_ASSERT_LE_MSG(test, r->len, 4 + 1, "at %d", pixels);
	}
}

static void bars_alone_are_the_displays_own_again(struct kunit *test)
{
	fixture_write(test, "€\n\e[LH7;");
	KUNIT_EXPECT_EQ(test, bar_length(test, 1), 7);
	fixture_write(test, "\e[HE");
	KUNIT_EXPECT_TRUE(test, look_at(test, 20) & LOOK_PIECE);
	draw_bar(test, 1, 9);
	expect_sent(test, BYTES("\xfe\x7c\x01\x02\x00\x09"));
}

static void a_users_glyph_shows_beside_a_bar(struct kunit *test)
{
	fixture_write(test, "\e[LG7" BOX "\7\n\e[LH13;");
	KUNIT_EXPECT_EQ(test, look_at(test, 0), BOX_LOOK);
	KUNIT_EXPECT_EQ(test, bar_length(test, 1), 13);
}

static void a_bar_comes_before_the_users_last_glyphs(struct kunit *test)
{
	struct rig *r = test->priv;

	rig_write(r, BYTES("\e[LG0" BOX "\e[LG1" BOX "\e[LG2" BOX "\e[LG3" BOX "\e[LG4" BOX
			   "\e[LG5" BOX "\e[LG6" BOX "\e[LG7" BOX "\0\1\2\3\4\5\6\7\n\e[LH13;"));
	fixture_draw(test, CHECK_ALL);
	KUNIT_EXPECT_EQ(test, look_at(test, 5), BOX_LOOK);
	KUNIT_EXPECT_EQ(test, look_at(test, 6), LOOK_BLANK);
	KUNIT_EXPECT_EQ(test, look_at(test, 7), LOOK_BLANK);
	KUNIT_EXPECT_EQ(test, bar_length(test, 1), 13);
}

static void of_eight_different_ends_one_is_drawn_full(struct kunit *test)
{
	int row, total = 0;

	fixture_reset(test, "lk404-25", 0, 0);
	fixture_write(test, "\e[LH6;\e[40G\e[Lh1;\n\e[LH2;\e[40G\e[Lh2;\n"
			    "\e[LH3;\e[40G\e[Lh3;\n\e[LH4;\e[40G\e[Lh4;");
	for (row = 0; row < 4; row++)
		total += bar_length(test, row);
	KUNIT_EXPECT_EQ(test, total, 6 + 1 + 2 * (2 + 3 + 4) + 1);
}

/* Whether a pixel is lit in the top two rows of the glass, which has only glyphs and blanks. */
static bool lit(struct kunit *test, int x, int y)
{
	struct rig *r = test->priv;
	u64 cell = look_at(test, y / 8 * r->caps.cols + x / 5);

	return cell != LOOK_BLANK && cell >> 8 * (7 - y % 8) & BIT(4 - x % 5);
}

static void every_digit_has_its_segments(struct kunit *test)
{
	/* A pixel of each of the segments a to g, and the digits in their usual notation. */
	static const int xs[] = { 7, 11, 11, 7, 3, 3, 7 }, ys[] = { 0, 4, 12, 15, 12, 4, 7 };
	static const u8 digits[] = { 0x3f, 0x06, 0x5b, 0x4f, 0x66, 0x6d, 0x7d, 0x07, 0x7f, 0x6f };
	int digit, i, y;

	fixture_reset(test, "lk402-12", 0, 0);
	fixture_write(test, "\e[LM0123456789;");
	for (digit = 0; digit < 10; digit++) {
		u8 segments = 0;

		for (i = 0; i < ARRAY_SIZE(xs); i++)
			segments |= lit(test, 15 * digit + xs[i], ys[i]) << i;
		KUNIT_EXPECT_EQ_MSG(test, segments, digits[digit], "digit %d", digit);
		for (y = 0; y < 16; y++)
			KUNIT_EXPECT_FALSE(test, lit(test, 15 * digit, y));
	}
}

static void drawn_digits_leave_three_slots(struct kunit *test)
{
	fixture_reset(test, "lk202-25", 0, 0);
	fixture_write(test, "\e[LM1:1;" EIGHT);
	EXPECT_SCREEN("###.###ąćčeelnn\n###.###");
	fixture_write(test, "\r\e[LM8:7;");
	EXPECT_SCREEN("###.###ąćčeelnn\n###.###");
}

static void two_row_digits_stand_in_for_four_row_ones(struct kunit *test)
{
	fixture_reset(test, "lk204-25", 0, 0);
	fixture_write(test, "\e[LZ1:2;x");
	EXPECT_SCREEN("       x\n###.###\n###.###");
}

static void without_glyphs_digits_are_plain(struct kunit *test)
{
	fixture_reset(test, "generic", 0, 0);
	fixture_write(test, "\e[LM4.2;");
	KUNIT_EXPECT_EQ(test, look_at(test, 17), LOOK_ROM('4'));
	KUNIT_EXPECT_EQ(test, look_at(test, 19), LOOK_ROM('.'));
	KUNIT_EXPECT_EQ(test, look_at(test, 21), LOOK_ROM('2'));
}

static void a_bank_for_bars_is_drawn_where_it_is_lacking(struct kunit *test)
{
	fixture_reset(test, "adafruit", 0, 0);
	rig_write_port(test->priv, BYTES("\xfe\x68\x01\x05"));
	fixture_draw(test, CHECK_ALL);
	KUNIT_EXPECT_EQ(test, look_at(test, 0), STRIPES(0x18));
	KUNIT_EXPECT_EQ(test, look_at(test, 1), STRIPES(0x03));

	rig_write_port(test->priv, BYTES("\xfe\x76\xfe\x3d\x05\x03"));
	fixture_draw(test, CHECK_ALL);
	KUNIT_EXPECT_EQ(test, look_at(test, 0), 0x1f1f);
	KUNIT_EXPECT_EQ(test, look_at(test, 20), 0x1f1f1f);
}

static struct kunit_case piece_cases[] = {
	KUNIT_CASE(a_title_keeps_its_letters_above_a_bar),
	KUNIT_CASE(letters_do_not_change_while_a_bar_grows),
	KUNIT_CASE(a_step_beside_letters_costs_one_glyph_at_most),
	KUNIT_CASE(idle_slots_keep_every_end),
	KUNIT_CASE(bars_alone_are_the_displays_own_again),
	KUNIT_CASE(a_users_glyph_shows_beside_a_bar),
	KUNIT_CASE(a_bar_comes_before_the_users_last_glyphs),
	KUNIT_CASE(of_eight_different_ends_one_is_drawn_full),
	KUNIT_CASE(every_digit_has_its_segments),
	KUNIT_CASE(drawn_digits_leave_three_slots),
	KUNIT_CASE(two_row_digits_stand_in_for_four_row_ones),
	KUNIT_CASE(without_glyphs_digits_are_plain),
	KUNIT_CASE(a_bank_for_bars_is_drawn_where_it_is_lacking),
	{}
};

static struct kunit_suite piece_suite = {
	.name = "mo-piece", .init = fixture_init, .test_cases = piece_cases
};

kunit_test_suite(piece_suite);
