// SPDX-License-Identifier: GPL-2.0
/* A terminal's escapes, beyond those of raw mode. A final X shows where the cursor ended up. */
#include "fixture.h"

#define FULL	"0123456789abcdefghij"
#define LAST	"                   "	/* the blanks before the last column */
#define FOUR	"a\nb\nc\nd"
#define MIDDLE	FOUR "\e[2;3r"

static const struct example examples[] = {
	EXAMPLE("row", "a\r\e[2db", "a\nb"),
	EXAMPLE("row keeps the column", "ab\e[3dX\e[dY\e[9dZ", "ab Y\n\n  X\n    Z"),
	EXAMPLE("column", "a\e[6Gb\e[Gc\e[99GX\e[3`d", "c d  b             X"),
	EXAMPLE("position", "a\e[2;3fb", "a\n  b"),
	EXAMPLE("next and previous row", "ab\e[2Ec\e[Fd\e[2a\e[2ee", "ab\nd\nc\n   e"),
	EXAMPLE("down by its other name", "a\e[eb", "a\n b"),
	EXAMPLE("erase characters", "abcdef\r\e[3X", "   def"),
	EXAMPLE("erasing leaves the cursor", "abcdef\nghi\e[1;3H\e[99XX", "abX\nghi"),
	EXAMPLE("erase after a full row", FULL "\e[X", "0123456789abcdefghi"),
	EXAMPLE("insert", "abcd\e[2G\e[2@X", "aX bcd"),
	EXAMPLE("insert pushes out", FULL "\nz\e[H\e[@", " 0123456789abcdefghi\nz"),
	EXAMPLE("delete", FULL "\nz\e[1;2H\e[3PX", "0X56789abcdefghij\nz"),
	EXAMPLE("insert and delete all", "abc\ndef\e[2G\e[99@\e[A\e[99P", "a\nd"),
	EXAMPLE("delete rows", FOUR "\e[2;2H\e[MX", "a\ncX\nd"),
	EXAMPLE("insert rows", FOUR "\e[2;2H\e[2LX", "a\n X\n\nb"),
	EXAMPLE("delete the last row", FOUR "\e[M", "a\nb\nc"),
	EXAMPLE("delete all rows", FOUR "\e[2H\e[99M", "a"),
	EXAMPLE("save and restore", "a\e7\e[3;3Hb\e8c\e[4H\e8X", "aX\n\n  b"),
	EXAMPLE("the same with CSI", "a\e[s\e[3;3Hb\e[uX", "aX\n\n  b"),
	EXAMPLE("restore without a save", "abc\e8X", "Xbc"),
	EXAMPLE("a status line in a log", "\e[LS" FOUR "\n\e7\e[2;3Hs\e8X", "b s\nc\nd\nX"),
	EXAMPLE("restore after the log", "\e[LS" FOUR "\n\e7\e[Ls\fA\nB\e8X", "X\nB"),
	EXAMPLE("reset", "old\ecnew", "new"),
	EXAMPLE("reset ends the modes", "\e[?7h\e[2;3r\e[Ld\e[3H\e7\ec\e[4H\e8" FULL "k\nb\nc\nd",
		FULL "\nb\nc\nd"),
	EXAMPLE("reverse index", "a\nb\eMX", "aX\nb"),
	EXAMPLE("reverse index at the top", FOUR "\e[H\eMX", "X\na\nb\nc"),
	EXAMPLE("index erases nothing", "abc\e[2G\eDX", "abc\n X"),
	EXAMPLE("index at the bottom", FOUR "\eDX", "b\nc\nd\n X"),
	EXAMPLE("next line", "abc\e[2G\eEX", "abc\nX"),
	EXAMPLE("a region goes home", MIDDLE "X", "X\nb\nc\nd"),
	EXAMPLE("index in a region", MIDDLE "\e[3H\eDX", "a\nc\nX\nd"),
	EXAMPLE("reverse index in a region", MIDDLE "\e[2H\eMX", "a\nX\nb\nd"),
	EXAMPLE("outside a region nothing scrolls", MIDDLE "\eM\e[4H\eDX", "a\nb\nc\nX"),
	EXAMPLE("delete in a region", MIDDLE "\e[2H\e[M\e[4H\e[M", "a\nc\n\nd"),
	EXAMPLE("insert in a region", MIDDLE "\e[2H\e[1L", "a\n\nb\nd"),
	EXAMPLE("a log in a region", MIDDLE "\e[2H1\n2\n3\n4\n", "a\n3\n4\nd"),
	EXAMPLE("wrap in a region", MIDDLE "\e[?7h\e[3H" FULL "X", "a\n" FULL "\nX\nd"),
	EXAMPLE("the whole screen again", MIDDLE "\e[r\e[3H\eD\eDX", "b\nc\nd\nX"),
	EXAMPLE("bad regions", FOUR "\e[2;2r\e[3;2r\e[1;5r\eDX", "b\nc\nd\n X"),
	EXAMPLE("a bar outside a region stays", "\e[LH5;\e[2;4r\e[4Hx\eD", "#\n\nx"),
	EXAMPLE("no row is deleted below a region", "\e[1;2r\e[4H\e[LH5;\e[M", "\n\n\n#"),
	EXAMPLE("a digit goes as a whole", "\e[LM12;\e[2;5H\e[P", "###\n###"),
	EXAMPLE("palette reset", "\e]Rtext", "text"),
	EXAMPLE("palette", "\e]P1a2B3c4face", "face"),
	EXAMPLE("a palette that is cut short", "\e]P12text", "text"),
	EXAMPLE("U+0161 is not the digit 61", "\e]P12š", "š"),
	EXAMPLE("a title in UTF-8", "a\e]0;Жé\xb2\ab", "ab"),
	EXAMPLE("a title that starts so, or is empty", "a\e]Ж\ab\e]\ac", "abc"),
	EXAMPLE("reset(1) on the console", "old\ec\e]Rnew", "new"),
	EXAMPLE("off the screen", "a\e[Lx30y9;\e[P\e[@\e[X\e[M\e[1L\eMX", "a\n\n\n" LAST "X"),
};

KUNIT_ARRAY_PARAM_DESC(example, examples, name);

static void screen_is_right(struct kunit *test)
{
	fixture_example(test, test->param_value, MO_MODE_TEXT);
}

static void reset_leaves_no_cursor(struct kunit *test)
{
	struct rig *r = test->priv;

	fixture_write(test, "\e[LI");
	KUNIT_ASSERT_TRUE(test, r->glass.underline && r->glass.block);
	fixture_write(test, "\ec");
	KUNIT_EXPECT_FALSE(test, r->glass.underline || r->glass.block);
}

static void raw_mode_ends_a_region(struct kunit *test)
{
	struct rig *r = test->priv;

	fixture_write(test, MIDDLE "\e[3Hc\n");
	mo_screen_set_mode(&r->screen, MO_MODE_RAW);
	fixture_write(test, "1\n2\n3\n4");
	EXPECT_SCREEN("1\n2\n3\n4");
}

static struct kunit_case terminal_cases[] = {
	KUNIT_CASE_PARAM(screen_is_right, example_gen_params),
	KUNIT_CASE(reset_leaves_no_cursor),
	KUNIT_CASE(raw_mode_ends_a_region),
	{}
};

static struct kunit_suite terminal_suite = {
	.name = "mo-terminal",
	.init = fixture_init,
	.test_cases = terminal_cases,
};

kunit_test_suite(terminal_suite);
