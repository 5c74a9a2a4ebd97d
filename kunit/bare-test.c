// SPDX-License-Identifier: GPL-2.0
/* What the port's text and drawing commands do to the screen, and what that costs. */
#include "fixture.h"

#define ROW		"0123456789abcdefghij"
#define TO(place)	"\xfe\x47" place
#define SCROLL_OFF	"\xfe\x52"
#define WRAP_OFF	"\xfe\x44"
#define HOME		"\xfe\x48"
#define BACK		"\xfe\x4c"
#define FORWARD		"\xfe\x4d"
#define HBAR(args)	"\xfe\x68\xfe\x7c" args
#define PIXELS		"\x01\x02\x03\x04\x05\x06\x07\x08"
#define DEFINE_1	"\xfe\x4e\x01" PIXELS
#define LAST_CELL	TO("\x14\x04")
#define PAD		"                   "

#define SEND(literal)	write_port(test, BYTES(literal))

static const struct example examples[] = {
	EXAMPLE("wrap", ROW "x", ROW "\nx"),
	EXAMPLE("no wrap", WRAP_OFF ROW ROW "x", ROW "\nx\n" ROW),
	EXAMPLE("scroll", "top\nnext" LAST_CELL "xy", "next\n\n" PAD "x\ny"),
	EXAMPLE("no scroll", SCROLL_OFF "top" LAST_CELL "xy", "yop\n\n\n" PAD "x"),
	EXAMPLE("scroll by a line feed", "a\nb\nc\nd\ne", "b\nc\nd\ne"),
	EXAMPLE("line feed erases nothing", "abc\xfe\x48x\ny", "xbc\ny"),
	EXAMPLE("return", "abc\rx", "xbc"),
	EXAMPLE("backspace erases nothing", "abc\b\bx", "axc"),
	EXAMPLE("form feed", "old\n\fnew", "new"),
	EXAMPLE("clear", "old\n\xfe\x58new", "new"),
	EXAMPLE("back from home", SCROLL_OFF BACK "x", "\n\n\n" PAD "x"),
	EXAMPLE("forward never scrolls", "top" LAST_CELL FORWARD "x", "xop"),
	EXAMPLE("back without wrap", WRAP_OFF TO("\x01\x02") BACK "x", "\n\n" PAD "x"),
	EXAMPLE("a bad position", "a" TO("\x00\x00") "b", "ab"),
	EXAMPLE("escapes are the node's", "\xfe\x4b[2J", "[2J"),
	EXAMPLE("glyphs twice", DEFINE_1 "\x01\x09", GLYPH_1 GLYPH_1),
	EXAMPLE("a stored glyph", "\xfe\xc1\x02\x01" PIXELS "\xfe\xc0\x02\x01", GLYPH_1),
	EXAMPLE("bars", HBAR("\x02\x01\x00\x0b") HBAR("\x05\x02\x01\x06"), " ###\n   ##"),
	EXAMPLE("bars of a stored bank",
		"\xfe\xc0\x01\xfe\x7c\x01\x01\x00\x05\xfe\xc0\x01\xfe\x7c\x01\x02\x00\x05", "#\n#"),
	EXAMPLE("another bank", HBAR("\x02\x01\x00\x0b") "\xfe\x76\xfe\x3d\x01\x09", "\n\n#\n#"),
	EXAMPLE("digits", "\xfe\x6d\xfe\x6f\x02\x03\x07", "\n  ###\n  ###"),
	EXAMPLE("a bar scrolls",
		HBAR("\x01\x02\x00\x0a") HBAR("\x01\x01\x00\x19") "\n\n\n\n", "##"),
	EXAMPLE("an upright bar cannot", "\xfe\x73\xfe\x3d\x01\x09\n\n\n\nx", "\n\n\nx"),
	EXAMPLE("pieces of a bar", HBAR("\x01\x02\x00\x05") "\x02", GLYPH_2 "\n#"),
	EXAMPLE("a glyph beside a bar", DEFINE_1 "\x01\xfe\x7c\x01\x02\x00\x05", GLYPH_1 "\n#"),
	EXAMPLE("an upright bar hides glyphs", DEFINE_1 "\x01\xfe\x3d\x02\x05", "\n\n\n #"),
	EXAMPLE("until it is written over", "\xfe\x3d\x01\x05" DEFINE_1 TO("\x01\x04") "x\x01",
		"\n\n\nx" GLYPH_1),
};

KUNIT_ARRAY_PARAM_DESC(bare_example, examples, name);

static void write_port(struct kunit *test, const char *bytes, size_t len)
{
	rig_write_port(test->priv, bytes, len);
	fixture_draw(test, CHECK_GLYPHS);
}

static void examples_split_anywhere(struct kunit *test)
{
	const struct example *e = test->param_value;
	size_t split;

	for (split = 0; split < e->len; split++) {
		fixture_reset(test, "lk204-7t-1u", 0, 0);
		write_port(test, e->input, split);
		write_port(test, e->input + split, e->len - split);
		KUNIT_ASSERT_STREQ_MSG(test, fixture_read(test), e->screen, "split at %zu", split);
	}
}

static void two_rows_without_wrap_lose_every_other(struct kunit *test)
{
	fixture_reset(test, "lk162-12", 0, 0);
	SEND(WRAP_OFF "0123456789abcdefunseen, all thissecond");
	EXPECT_SCREEN("0123456789abcdef\nsecond");
}

static void auto_scroll_starts_as_the_model_does(struct kunit *test)
{
	fixture_reset(test, "lk202-25", 0, 0);
	SEND(HOME ROW "second row, all full");
	EXPECT_SCREEN("second row, all full");

	fixture_reset(test, "lk202-24-usb", 0, 0);
	SEND(HOME ROW "second row, all full");
	EXPECT_SCREEN(ROW "\nsecond row, all full");
}

static void old_firmware_scrolls_a_cell_sooner(struct kunit *test)
{
	struct rig *r = test->priv;

	fixture_reset(test, "lk202-25", 0, 0);
	mo_screen_set_features(&r->screen, mo_model_features(r->caps.model, 0x41));
	SEND("\xfe\x51" ROW "nineteen charactersx");
	EXPECT_SCREEN("nineteen characters\nx");
}

static void stored_glyphs_are_kept_until_their_bank_is_loaded(struct kunit *test)
{
	static const char *const models[] = { "lk204-7t-1u", "lk204-25", "adafruit" };
	struct rig *r = test->priv;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(models); i++) {
		fixture_reset(test, models[i], 0, 0);
		SEND("\xfe\xc1\x01\x03" PIXELS "\xfe\xc2\x03\x1f\0\0\0\0\0\0\0\x03");
		KUNIT_EXPECT_EQ(test, r->screen.defined, 0);
		SEND("\xfe\xc0\x01");
		KUNIT_EXPECT_EQ(test, r->screen.defined, BIT(3));
		KUNIT_EXPECT_MEMEQ(test, r->screen.glyph[3], PIXELS, MO_GLYPH_ROWS);
		SEND("\xfe\xc0\x00");
		KUNIT_EXPECT_EQ(test, r->screen.glyph[3][0], 0x1f);
	}
}

static void a_bank_that_is_kept_whole_is_not_loaded(struct kunit *test)
{
	u8 save[] = "\xfe\xc1\x01?" PIXELS;
	struct rig *r = test->priv;

	for (save[3] = 0; save[3] < MO_SLOTS; save[3]++)
		rig_write_port(r, save, sizeof(save) - 1);
	SEND("\xfe\xc0\x01\x01");
	EXPECT_SCREEN(GLYPH_1);
	KUNIT_EXPECT_EQ(test, r->screen.stored, MO_BANK_NONE);
}

static void each_has_its_own_cursor_and_modes(struct kunit *test)
{
	struct rig *r = test->priv;

	fixture_write(test, "node");
	SEND(TO("\x01\x02") "port\xfe\x4a");
	KUNIT_EXPECT_EQ(test, r->glass.cursor, 24);
	KUNIT_EXPECT_TRUE(test, r->glass.underline);

	mo_screen_take_over(&r->screen);
	fixture_write(test, ROW);
	KUNIT_EXPECT_FALSE(test, r->glass.underline);
	SEND("!");
	EXPECT_SCREEN("node0123456789abcdef\nport!");
}

static void the_same_again_sends_nothing(struct kunit *test)
{
	struct rig *r = test->priv;
	struct mo_screen before;

	SEND(DEFINE_1 "\xfe\x4b" TO("\x01\x01") "same \x01");
	before = r->screen;
	SEND(DEFINE_1 "\xfe\x4b\xfe\x58same \x01");
	KUNIT_EXPECT_FALSE(test, mo_frame_may_differ(&before, &r->screen));
	expect_sent(test, BYTES(""));
}

static void what_the_display_showed_stays_until_it_is_written(struct kunit *test)
{
	struct rig *r = test->priv;

	rig_init(r, "lk204-7t-1u", 0, 0);
	mo_screen_keep_startup(&r->screen);
	SEND("a" FORWARD "b");
	expect_sent(test, BYTES(HOME "a" TO("\x03\x01") "b\xfe\x4b\xfe\x54"));
	EXPECT_SCREEN("a b");

	mo_plan_forget(&r->plan);
	fixture_draw(test, 0);
	expect_sent(test, BYTES(HOME "a" TO("\x03\x01") "b\xfe\x4b\xfe\x54"));

	/* The rig checks that every cell is then blank. */
	mo_screen_take_over(&r->screen);
	fixture_draw(test, 0);
	KUNIT_EXPECT_EQ(test, glass_look(&r->glass, 79), LOOK_BLANK);
}

/* The glass takes nothing but valid drawing commands. */
static void random_bytes_only_ever_draw(struct kunit *test)
{
	static const char *const models[] = { "lk204-7t-1u", "lk162b-7t", "lk402-25", "vk202-25" };
	static const u8 opcodes[] = "GGGNN||==o#hsvmn\xc0\xc0\xc1\xc2XHLMQRCDJKST";
	struct rig *r = test->priv;
	struct rnd_state rnd;
	int round, i;
	u8 bytes[24];

	prandom_seed_state(&rnd, 12);
	for (round = 0; round < 4000; round++) {
		if (round % 200 == 0) {
			rig_init(r, models[round / 200 % ARRAY_SIZE(models)], 0, 0);
			mo_screen_keep_startup(&r->screen);
		}
		for (i = 0; i < sizeof(bytes); i++) {
			u32 kind = random_below(&rnd, 10);

			if (i && bytes[i - 1] == 0xfe && kind)
				bytes[i] = opcodes[random_below(&rnd, sizeof(opcodes) - 1)];
			else
				bytes[i] = kind < 2 ? 0xfe : random_below(&rnd, kind < 8 ? 5 : 256);
		}
		write_port(test, bytes, sizeof(bytes));
	}
}

static struct kunit_case bare_cases[] = {
	KUNIT_CASE_PARAM(examples_split_anywhere, bare_example_gen_params),
	KUNIT_CASE(two_rows_without_wrap_lose_every_other),
	KUNIT_CASE(auto_scroll_starts_as_the_model_does),
	KUNIT_CASE(old_firmware_scrolls_a_cell_sooner),
	KUNIT_CASE(stored_glyphs_are_kept_until_their_bank_is_loaded),
	KUNIT_CASE(a_bank_that_is_kept_whole_is_not_loaded),
	KUNIT_CASE(each_has_its_own_cursor_and_modes),
	KUNIT_CASE(the_same_again_sends_nothing),
	KUNIT_CASE(what_the_display_showed_stays_until_it_is_written),
	KUNIT_CASE(random_bytes_only_ever_draw),
	{}
};

static struct kunit_suite bare_suite = {
	.name = "mo-bare", .init = fixture_init, .test_cases = bare_cases
};

kunit_test_suite(bare_suite);
