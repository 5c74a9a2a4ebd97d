// SPDX-License-Identifier: GPL-2.0
/* Who gets the eight glyph slots: users, drawn characters, banks, bars and digits. */
#include "fixture.h"

static const struct example examples[] = {
	EXAMPLE("eight characters fit", EIGHT EIGHT, EIGHT EIGHT),
	EXAMPLE("the ninth falls back", EIGHT "řé", EIGHT "ré"),
	EXAMPLE("a freed slot is used", EIGHT "ř\rX", "Xćčęěłńňř"),
	EXAMPLE("a defined slot is the user's", "\e[LG3" BOX EIGHT, "ąćčęěłńn"),
	EXAMPLE("so is one on the screen", "\3" EIGHT, GLYPH_3 "ąćčęěłńn"),
	EXAMPLE("a bell is blank", "\a" EIGHT, " " EIGHT),
	EXAMPLE("no glyph is a piece of an old bar", "\e[LH5;\f\1x", " x"),
	EXAMPLE("a bell shows no old letter", "ż\fdone\a", "done"),
	EXAMPLE("reinitialising frees slots", "\e[LG3" BOX "\e[LI" EIGHT, EIGHT),
	EXAMPLE("bad glyphs take no slot", "\e[LG8" BOX "\e[LG;\e[LG0;" EIGHT, EIGHT),
	EXAMPLE("a bank takes all slots", "€\e[LK1;\2", "E" GLYPH_2),
	EXAMPLE("a bank outlasts a clear", "\e[LK4;\f€", "E"),
	EXAMPLE("a bank ends", "\e[LK0;\e[LI€", "€"),
	EXAMPLE("bad banks", "\e[LK5;\e[LK;\e[LK1x;\e[LK4294967296;€", "€"),

	EXAMPLE("bar to the right", "ab\e[LH11;", "ab###"),
	EXAMPLE("bar to the left", "\e[Lx4;\e[Lh10;", "   ##"),
	EXAMPLE("bars are clipped", "\e[Lx17;\e[LH999;\e[Lx1y1;\e[Lh256;",
		"                 ###\n##"),
	EXAMPLE("a bar leaves the cursor", "\e[LH15;X", "X##"),
	EXAMPLE("newline leaves a bar", "abcdef\r\e[LH10;\nX", "##\nX"),
	EXAMPLE("a bar shrinks", "\e[LH50;\e[LH6;", "##"),
	EXAMPLE("a bar shrinks to nothing", "\e[LH50;\e[LH0;", ""),
	EXAMPLE("a bar replaces one in its way", "\e[LH50;\e[Lx3;\e[LH5;", "   #"),
	EXAMPLE("vertical bars", "\e[LV9;\e[Lx2;\e[LV99;", "  #\n  #\n# #\n# #"),
	EXAMPLE("one kind at a time", "\e[LV9;\e[Lx2;\e[Lv8;", "\n\n\n  #"),
	EXAMPLE("malformed figures", "\e[LH;\e[LV-1;\e[LM1a;\e[LZ;€", "€"),
	EXAMPLE("figures off the screen", "\e[Lx20;\e[Lh9;\e[Lx0y4;\e[LV9;\e[LZ1;", ""),
	EXAMPLE("medium digits", "\n\e[LM12;X", "\n######X\n######"),
	EXAMPLE("large digits", "\e[LZ7;X", "###X\n###\n###\n###"),
	EXAMPLE("digits that do not fit", "\e[Lx15;\e[LM123;\e[Lx0y3;\e[LM4;",
		"               ###\n               ###"),
	EXAMPLE("a blank among digits", "xxxx\nxxxx\e[H\e[LZ 9;", "   ###\n   ###\n   ###\n   ###"),
	EXAMPLE("a large clock", "\e[LZ12:34:56;", "###### ###### ######\n######.######.######\n"
		"######.######.######\n###### ###### ######"),
	EXAMPLE("a medium clock", "\n\e[LM9:05;X", "\n###.######X\n###.######"),
	EXAMPLE("a decimal point", "\e[LM21.5;", "###### ###\n######.###"),
	EXAMPLE("a minus", "\e[LM-5;", "__ ###\n   ###"),
	EXAMPLE("large signs", "\e[LZ-.5;", "    ###\n__  ###\n    ###\n   .###"),
	EXAMPLE("a blank erases a whole digit", "\e[LM10;\e[2G\e[LM ;", ""),
	EXAMPLE("a digit replaces a minus", "\e[LM-5;\r\e[LM15;", "######\n######"),
	EXAMPLE("newline leaves signs", "\e[LM1:2;\n\nX", "###.###\n###.###\nX"),
	EXAMPLE("signs go with their digits", "\e[LM1:2;\e[4H\e[LH5;", "\n\n\n#"),
	EXAMPLE("no sign after a digit that is dropped", "\e[Lx18;\e[LM1.5;\e[4H\e[LM:;", ""),
	EXAMPLE("overlong signs", "a\e[LM1:1:1:1:1:1:1:1:1:1:1:1:1:1:1:1:1:1.- ;b", "ab"),
	EXAMPLE("figures take all slots", "€\e[LG0" BOX "\0\e[LV32;", "E #\n  #\n  #\n  #"),
	EXAMPLE("but for horizontal bars", "€\e[LG0" BOX "\0\e[LH5;", "€" GLYPH_0 "#"),
	EXAMPLE("which hide only a bank's glyphs", "\e[LK1;\2\e[LH5;", " #"),
	EXAMPLE("figures hold them until a clear", "\e[LV0;€", "E"),
	EXAMPLE("a clear frees them", "\e[LV5;\f€", "€"),
	EXAMPLE("as does a terminal's", "\e[LV5;\e[H\e[J€", "€"),
	EXAMPLE("as does erasing all from below", "\e[LV5;\e[Ly4;\e[1J\e[H€", "€"),
	EXAMPLE("a bank erases figures", "a\e[LH5;\e[LK0;", "a"),
};

KUNIT_ARRAY_PARAM_DESC(example, examples, name);

static void screen_is_right(struct kunit *test)
{
	fixture_example(test, test->param_value, MO_MODE_TEXT);
}

static u64 drawn(u32 ch)
{
	u8 rows[MO_GLYPH_ROWS] = {};

	mo_font_glyph(ch, rows);
	return glass_pixels(rows);
}

static void user_glyphs_reach_the_glass(struct kunit *test)
{
	fixture_write(test, "\e[LG1" HEART "\1");
	KUNIT_EXPECT_EQ(test, look_at(test, 0), HEART_LOOK);
	fixture_write(test, "\e[LG1" BOX);
	expect_sent(test, BYTES("\xfe\x4e\x01\x1f\x11\x11\x11\x11\x11\x11\x1f"));
	fixture_write(test, "\e[LG1" BOX);
	expect_sent(test, BYTES(""));
	/* Rows that are left out stay, and only five bits of a row count. */
	fixture_write(test, "\e[LG1E4Ff;");
	KUNIT_EXPECT_EQ(test, look_at(test, 0), 0x041f11111111111fULL);
}

static void drawn_character_is_sent_once(struct kunit *test)
{
	struct rig *r = test->priv;

	fixture_write(test, "€");
	KUNIT_EXPECT_EQ(test, look_at(test, 0), drawn(0x20ac));
	fixture_write(test, "\fř");
	fixture_write(test, "\f€");
	KUNIT_EXPECT_EQ(test, look_at(test, 0), drawn(0x20ac));
	KUNIT_EXPECT_EQ(test, r->len, 3);
}

static void character_on_screen_keeps_its_slot(struct kunit *test)
{
	fixture_write(test, " " EIGHT);
	fixture_write(test, "\rř");
	EXPECT_SCREEN("r" EIGHT);
	fixture_write(test, "\fřšćčęěłńň");
	EXPECT_SCREEN("řsćčęěłńň");
	KUNIT_EXPECT_EQ(test, look_at(test, 0), drawn(0x159));
}

/* That it does not flicker on the way is checked with each write. */
static void character_makes_way_for_the_user(struct kunit *test)
{
	fixture_write(test, "€");
	fixture_write(test, "\e[LG7" HEART "\7");
	KUNIT_EXPECT_EQ(test, look_at(test, 0), drawn(0x20ac));
	KUNIT_EXPECT_EQ(test, look_at(test, 1), HEART_LOOK);

	/* Its new slot is one that another character leaves in the same frame. */
	fixture_write(test, "\e[LI" EIGHT);
	fixture_write(test, "\fąćčęěłń\e[LG1" BOX "\1");
	EXPECT_SCREEN("ąćčęěłń" GLYPH_1);

	/* Nor is the screen cleared under it, though that would be cheaper. */
	fixture_reset(test, "lk204-7t-1u", 0, 0);
	fixture_write(test, "€ and much else");
	fixture_write(test, "\f€\e[LG7" HEART);
	EXPECT_SCREEN("€");
}

static void user_glyphs_return_after_figures(struct kunit *test)
{
	fixture_write(test, "\e[LG1" HEART "\1");
	fixture_write(test, "\e[LV20;\e[LG2" BOX);
	KUNIT_EXPECT_EQ(test, look_at(test, 0), LOOK_BLANK);
	fixture_write(test, "\f\1\2");
	KUNIT_EXPECT_EQ(test, look_at(test, 0), HEART_LOOK);
	KUNIT_EXPECT_EQ(test, look_at(test, 1), BOX_LOOK);
}

static void undefined_glyph_shows_no_drawn_letter(struct kunit *test)
{
	struct rig *r = test->priv;

	fixture_write(test, EIGHT);
	rig_write(r, BYTES("\f\0\1\2\3\4\5\6\7."));
	fixture_draw(test, CHECK_ALL);
	EXPECT_SCREEN("        .");

	fixture_reset(test, "lk204-7t-1u", 0, 0);
	fixture_write(test, "ż");
	r->screen.mode = MO_MODE_RAW;
	fixture_write(test, "\f\7\6");
	rig_write_port(r, BYTES("\n\7\6"));
	fixture_draw(test, CHECK_ALL);
	EXPECT_SCREEN(" " GLYPH_6 "\n " GLYPH_6);
	fixture_write(test, "\e[LG7" BOX);
	KUNIT_EXPECT_EQ(test, look_at(test, 0), BOX_LOOK);
}

static void bank_lies_under_user_glyphs(struct kunit *test)
{
	fixture_write(test, "\e[LG1" HEART "\1\2");
	fixture_write(test, "\e[LK3;");
	expect_sent(test, BYTES("\xfe\xc0\x03"));
	fixture_write(test, "\e[LG2" BOX);
	fixture_write(test, "\e[LV8;");
	fixture_write(test, "\f\1\2");
	KUNIT_EXPECT_EQ(test, look_at(test, 0), LOOK_BANK(3, 1));
	KUNIT_EXPECT_EQ(test, look_at(test, 1), BOX_LOOK);
	fixture_write(test, "\e[LK3;");
	KUNIT_EXPECT_EQ(test, look_at(test, 1), LOOK_BANK(3, 2));
}

static void figures_are_the_displays_own(struct kunit *test)
{
	static const struct {
		const char *input;
		const char *bytes;
		size_t len;
	} figures[] = {
		{ "\e[Lx2y1;\e[LH37;", BYTES("\xfe\x68\xfe\x7c\x03\x02\x00\x25") },
		{ "\e[Lx2y1;\e[Lh37;", BYTES("\xfe\x68\xfe\x7c\x03\x02\x01\x0f") },
		{ "\e[Lx2y1;\e[LV37;", BYTES("\xfe\x76\xfe\x3d\x03\x20") },
		{ "\e[Lx2y1;\e[Lv17;", BYTES("\xfe\x73\xfe\x3d\x03\x11") },
		{ "\e[Lx2y1;\e[LM47;", BYTES("\xfe\x6d\xfe\x6f\x02\x03\x04\xfe\x6f\x02\x06\x07") },
		{ "\e[Lx2y1;\e[LZ47;", BYTES("\xfe\x6e\xfe\x23\x03\x04\xfe\x23\x06\x07") },
	};
	int i;

	for (i = 0; i < ARRAY_SIZE(figures); i++) {
		fixture_reset(test, "lk204-7t-1u", 0, 0);
		fixture_write(test, figures[i].input);
		expect_sent(test, figures[i].bytes, figures[i].len);

		/* The same again sends nothing, also from a client that clears first. */
		fixture_write(test, figures[i].input);
		expect_sent(test, BYTES(""));
		mo_screen_clear(&((struct rig *)test->priv)->screen);
		fixture_write(test, figures[i].input);
		expect_sent(test, BYTES(""));
	}
}

static void models_get_only_their_figures(struct kunit *test)
{
	fixture_reset(test, "lk402-25", 0, 0);
	fixture_write(test, "\e[LZ1;");
	expect_sent(test, BYTES(""));
	fixture_write(test, "\e[LH200;");
	expect_sent(test, BYTES("\xfe\x68\xfe\x7c\x01\x01\x00\x64"));

	fixture_reset(test, "lk204-25", 0, 0);
	fixture_write(test, "\e[LK1;");
	expect_sent(test, BYTES(""));
}

static struct kunit_case glyph_cases[] = {
	KUNIT_CASE_PARAM(screen_is_right, example_gen_params),
	KUNIT_CASE(user_glyphs_reach_the_glass),
	KUNIT_CASE(drawn_character_is_sent_once),
	KUNIT_CASE(character_on_screen_keeps_its_slot),
	KUNIT_CASE(character_makes_way_for_the_user),
	KUNIT_CASE(user_glyphs_return_after_figures),
	KUNIT_CASE(undefined_glyph_shows_no_drawn_letter),
	KUNIT_CASE(bank_lies_under_user_glyphs),
	KUNIT_CASE(figures_are_the_displays_own),
	KUNIT_CASE(models_get_only_their_figures),
	{}
};

static struct kunit_suite glyph_suite = {
	.name = "mo-glyph",
	.init = fixture_init,
	.test_cases = glyph_cases,
};

kunit_test_suite(glyph_suite);
