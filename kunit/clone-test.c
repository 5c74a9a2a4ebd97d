// SPDX-License-Identifier: GPL-2.0
/* Drawing on displays that lack bars, glyphs or cursor commands. */
#include "fixture.h"

#define FULL		LOOK_ROM(0xff)

static void expect_looks(struct kunit *test, int first, int step, const u64 *looks, int count)
{
	struct rig *r = test->priv;
	int i;

	for (i = 0; i < count; i++)
		KUNIT_EXPECT_EQ_MSG(test, glass_look(&r->glass, first + i * step), looks[i],
				    "cell %d", first + i * step);
}

static void horizontal_bars_have_every_length(struct kunit *test)
{
	static const u8 from_left[] = { 0x10, 0x18, 0x1c, 0x1e }, from_right[] = { 1, 3, 7, 15 };
	char text[40];
	int n;

	fixture_reset(test, "adafruit", 0, 0);
	for (n = 1; n <= 4; n++) {
		const u64 right[] = { FULL, FULL, STRIPES(from_left[n - 1]), LOOK_BLANK };
		const u64 left[] = { FULL, STRIPES(from_right[n - 1]), LOOK_BLANK };

		snprintf(text, sizeof(text), "\e[H\e[LH%d;\e[Lx15y1;\e[Lh%d;", 10 + n, 5 + n);
		fixture_write(test, text);
		expect_looks(test, 0, 1, right, ARRAY_SIZE(right));
		expect_looks(test, 31, -1, left, ARRAY_SIZE(left));
	}
	EXPECT_SCREEN("###\n              ##");
}

static void a_rom_without_a_block_gets_one_drawn(struct kunit *test)
{
	const u64 looks[] = { STRIPES(0x1f), STRIPES(0x1e), LOOK_BLANK };

	fixture_reset(test, "lk404-25", 0, 0);
	fixture_write(test, "\e[LH9;");
	expect_looks(test, 0, 1, looks, ARRAY_SIZE(looks));
}

static void upright_bars_grow_from_the_bottom(struct kunit *test)
{
	const u64 wide[] = { STRIPES(0x1f), 0x1f1f1f, LOOK_BLANK };
	const u64 narrow[] = { STRIPES(0x0c), STRIPES(0x0c), 0x0c };

	fixture_reset(test, "adafruit", 20, 4);
	fixture_write(test, "\e[LV11;");
	expect_looks(test, 60, -20, wide, ARRAY_SIZE(wide));
	fixture_write(test, "\e[Lv17;");
	expect_looks(test, 60, -20, narrow, ARRAY_SIZE(narrow));
}

static void a_growing_bar_sends_only_its_end(struct kunit *test)
{
	fixture_reset(test, "adafruit", 0, 0);
	fixture_write(test, "\e[LH47;");
	fixture_write(test, "\e[LH52;");
	expect_sent(test, BYTES("\xfe\x4c\xff\x07"));
}

static void without_glyphs_bars_are_whole_cells(struct kunit *test)
{
	const u64 short_bar[] = { FULL, FULL, LOOK_BLANK }, long_bar[] = { FULL, FULL, FULL };

	fixture_reset(test, "generic", 0, 0);
	fixture_write(test, "\e[LH12;");
	expect_looks(test, 0, 1, short_bar, ARRAY_SIZE(short_bar));
	fixture_write(test, "\e[LH13;");
	expect_looks(test, 0, 1, long_bar, ARRAY_SIZE(long_bar));
}

static void a_generic_board_gets_only_codes_that_all_show_alike(struct kunit *test)
{
	struct rig *r = test->priv;
	u32 ch;

	for (ch = ' '; ch <= 0xffff; ch++) {
		u8 code = mo_plain_code(MO_ASCII, ch);

		KUNIT_ASSERT_TRUE_MSG(test, (code >= 0x20 && code <= 0x7d) || code == 0xff,
				      "U+%04X as %02x", ch, code);
	}

	fixture_reset(test, "generic", 0, 0);
	fixture_write(test, "\e[LG01f1f;Müller █\001Д");
	expect_sent(test, BYTES("Muller \xff D"));
	EXPECT_SCREEN("Muller █ D");

	/* The owner of a board that translates nothing can say so. */
	r->screen.charset = MO_JAPANESE;
	fixture_draw(test, CHECK_ALL);
	EXPECT_SCREEN("Müller █ D");
}

/* The rig checks both cursors after each frame. A hobbyist's board may tie them or not. */
static void hiding_one_cursor_keeps_the_other(struct kunit *test)
{
	static const char *const shapes[] = {
		"\e[Lc\e[Lb", "\e[LC\e[Lb", "\e[Lc\e[LB", "\e[LC\e[LB",
	};
	struct rig *r = test->priv;
	int i;

	for (i = 0; i < 3 * 16; i++) {
		fixture_reset(test, i < 16 ? "adafruit" : "generic", 0, 0);
		r->glass.cursors_tied = i < 32;
		fixture_write(test, shapes[i % 4]);
		fixture_write(test, shapes[i / 4 % 4]);
		KUNIT_EXPECT_EQ(test, r->glass.underline + 2 * r->glass.block, i / 4 % 4);
	}
}

static void the_backpacks_port_edits_lines_as_it_does(struct kunit *test)
{
	struct rig *r = test->priv;

	fixture_reset(test, "adafruit", 0, 0);
	rig_write_port(r, BYTES("old text\xfeHnew\r\nabc\b\b"));
	EXPECT_SCREEN("new\na");
	rig_write_port(r, BYTES("\xfeJ\xfeS\xfeT"));
	fixture_draw(test, CHECK_ALL);
	KUNIT_EXPECT_FALSE(test, r->glass.underline || r->glass.block);
}

static void a_programs_bars_are_drawn_for_it(struct kunit *test)
{
	const u64 looks[] = { FULL, STRIPES(0x18), LOOK_BLANK };

	fixture_reset(test, "adafruit", 0, 0);
	rig_write_port(test->priv, BYTES("\xfe\x68\xfe\x7c\x01\x02\x00\x07"));
	fixture_draw(test, CHECK_ALL);
	expect_looks(test, 16, 1, looks, ARRAY_SIZE(looks));
}

static void the_backpack_loads_its_own_banks(struct kunit *test)
{
	const u64 looks[] = { LOOK_BANK(1, 2) };

	fixture_reset(test, "adafruit", 0, 0);
	rig_write_port(test->priv, BYTES("\xfe\xc0\x01\x02"));
	fixture_draw(test, CHECK_ALL);
	expect_looks(test, 0, 1, looks, ARRAY_SIZE(looks));
}

static void old_firmware_loses_banks_but_not_digits(struct kunit *test)
{
	static const char *const texts[] = { "\e[LM1;a", "\e[LK2;\001  a" };
	static const char *const screens[] = { "###a\n###", "   a" };
	struct rig *r = test->priv;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(texts); i++) {
		fixture_reset(test, "lk162-12", 0, 0);
		fixture_write(test, texts[i]);
		r->caps.features = mo_model_features(r->caps.model, 0x41);
		mo_screen_set_features(&r->screen, r->caps.features);
		mo_plan_forget(&r->plan);
		fixture_draw(test, 0);
		EXPECT_SCREEN(screens[i]);
	}
}

static struct kunit_case clone_cases[] = {
	KUNIT_CASE(horizontal_bars_have_every_length),
	KUNIT_CASE(a_rom_without_a_block_gets_one_drawn),
	KUNIT_CASE(upright_bars_grow_from_the_bottom),
	KUNIT_CASE(a_growing_bar_sends_only_its_end),
	KUNIT_CASE(without_glyphs_bars_are_whole_cells),
	KUNIT_CASE(a_generic_board_gets_only_codes_that_all_show_alike),
	KUNIT_CASE(hiding_one_cursor_keeps_the_other),
	KUNIT_CASE(the_backpacks_port_edits_lines_as_it_does),
	KUNIT_CASE(a_programs_bars_are_drawn_for_it),
	KUNIT_CASE(the_backpack_loads_its_own_banks),
	KUNIT_CASE(old_firmware_loses_banks_but_not_digits),
	{}
};

static struct kunit_suite clone_suite = {
	.name = "mo-clone", .init = fixture_init, .test_cases = clone_cases
};

kunit_test_suite(clone_suite);
