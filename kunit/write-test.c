// SPDX-License-Identifier: GPL-2.0
/* What depends on where a write starts and ends, and on who makes it. */
#include "fixture.h"

#define FOUR	"a\nb\nc\nd"
#define FULL	"0123456789abcdefghij"
#define LAST	"                   "	/* the blanks before the last column */

static void expect_after(struct kunit *test, const char *first, const char *second,
			 const char *screen)
{
	fixture_reset(test, "lk204-7t-1u", 0, 0);
	fixture_write(test, first);
	fixture_write(test, second);
	KUNIT_EXPECT_STREQ_MSG(test, fixture_read(test), screen, "after %*pE and %*pE",
			       (int)strlen(first), first, (int)strlen(second), second);
}

static void empty_lines_at_the_end_keep_the_text(struct kunit *test)
{
	expect_after(test, "", FOUR "\n\n", FOUR);
	expect_after(test, "", "a\r\nb\r\nc\r\nd\r\n\r\n\r\n", FOUR);
	expect_after(test, "", FOUR "\n  \t\n \r\n   ", FOUR);
	expect_after(test, "", "a\n\n\n\n\n\n\n\n\n\n\n", "a");
	expect_after(test, "\e[LS", FOUR "\n\n\n", FOUR);
	expect_after(test, "", FULL "\nb\nc\nd\n\n", FULL "\nb\nc\nd");
	expect_after(test, "", "\e[4Hd\e[3Hc\n\n", "\n\nc\nd");
	/* A log does not scroll, even if the write drew only some of its rows. */
	expect_after(test, "\e[LS" FOUR, "\e[Hx\e[4Hy\n\n\n", "x\nb\nc\ny");
	expect_after(test, "\e[LS" FOUR, "\e[2Hx\e[Hy\n\n\n\n\n", "y\nx");
	/* The next write finds the cursor where the file without them leaves it. */
	expect_after(test, FOUR "\n\n\n", "X", "X\nb\nc\nd");
}

static void other_empty_lines_count(struct kunit *test)
{
	expect_after(test, FOUR "\n", "x\n\n", "x\n\nc\nd");
	expect_after(test, FOUR "\n", "\n", "\nb\nc\nd");
	expect_after(test, FOUR, "\e[2Hy\e[Hx\n\n\n", "x\ny\n\nd");
	expect_after(test, "", FOUR "\n\n  X", "\n  X\nc\nd");
	expect_after(test, "", "abc\nb\nc\nd\n  \rX", "X c\nb\nc\nd");
	expect_after(test, "", FOUR "\n\n\n\n\n\n\n\n\n\n\n\n\n\n\nX", "\n\nX");
	expect_after(test, "", "abc\r   ", "");
	expect_after(test, "", "abc\nb\nc\nd\n\r X", " Xc\nb\nc\nd");
	expect_after(test, FOUR, "\e[2Hx\e[1;2H\n\n\n\n\n", "\nx");
	/* A blank is not text that they must keep. */
	expect_after(test, FOUR, "\e[1;2H \e[4;2H\n\n", "\nb\nc\nd");
	/* In a log they show at once, or else when the next text comes. */
	expect_after(test, "\e[LS" FOUR "\n", "e\n\n", "c\nd\ne");
	expect_after(test, "\e[LS" FOUR "\n\n", "e", "c\nd\n\ne");
	expect_after(test, "\e[LS" FOUR "\n\n\n\n\n\n", "e", "\n\n\ne");
	/* A pipe may cut a log inside a line's indent. */
	expect_after(test, "\e[LS" FOUR "\n  ", "e", "b\nc\nd\n  e");
	expect_after(test, "\e[LS" FOUR "\n  \r", "e", "b\nc\nd\ne");
	expect_after(test, "\e[LS" FOUR "\n\e[2C", "e", "b\nc\nd\n  e");
	/* Too long an indent leaves the cursor just past the row, as any text does. */
	expect_after(test, "\e[LS" FOUR "\n" LAST LAST, "\e[Lle", "b\nc\nd\n" LAST "e");
}

static void a_line_of_blanks_may_be_long(struct kunit *test)
{
	char text[300];

	snprintf(text, sizeof(text), FOUR "\n%255s\n", "");
	expect_after(test, "", text, FOUR);
	/* Text after more blanks than that is still beyond the row. */
	snprintf(text, sizeof(text), FOUR "\n%256sX", "");
	expect_after(test, "", text, "\nb\nc\nd");
}

static void expect_lines_to_count(struct kunit *test, const char *region, int row, int lines)
{
	struct rig *r = test->priv;
	const char *one_by_one;
	char text[64];
	int i, len;

	len = scnprintf(text, sizeof(text), FOUR "%s\e[%d;2H", region, row);
	memset(text + len, '\n', lines);
	len += lines;
	text[len++] = 'X';

	/* A write of one newline has drawn nothing, so that is never held back. */
	rig_init(r, "lk204-7t-1u", 0, 0);
	for (i = 0; i < len; i++)
		rig_write(r, text + i, 1);
	one_by_one = fixture_read(test);

	rig_init(r, "lk204-7t-1u", 0, 0);
	rig_write(r, text, len);
	KUNIT_EXPECT_STREQ_MSG(test, fixture_read(test), one_by_one, "%*pE", len, text);
}

static void each_empty_line_before_text_counts(struct kunit *test)
{
	static const char *const regions[] = { "", "\e[LS", "\e[1;2r", "\e[2;3r", "\e[2;4r" };
	int i, row, lines;

	for (i = 0; i < ARRAY_SIZE(regions); i++)
		for (row = 1; row <= 4; row++)
			for (lines = 1; lines <= 16; lines++)
				expect_lines_to_count(test, regions[i], row, lines);
}

static void expect_utf16(struct kunit *test, const char *bytes, size_t len, const char *screen)
{
	struct rig *r = test->priv;
	size_t split;

	for (split = 2; split <= len; split++) {
		fixture_reset(test, "lk204-7t-1u", 0, 0);
		rig_write(r, bytes, split);
		KUNIT_EXPECT_FALSE(test, mo_parse_flush(&r->parser, &r->screen));
		rig_write(r, bytes + split, len - split);
		KUNIT_EXPECT_STREQ_MSG(test, fixture_read(test), screen, "split at %zu", split);
		KUNIT_EXPECT_EQ(test, r->parser.hints, 0);
	}
}

static void a_byte_order_mark_starts_utf16(struct kunit *test)
{
	struct rig *r = test->priv;
	struct mo_parser other = {};

	expect_utf16(test, BYTES("\xff\xfex\0\xe9\0\r\0\n\0\x16\x04\xac\x20"), "xé\nЖ€");
	expect_utf16(test, BYTES("\xfe\xff\0x\0\xe9\0\r\0\n\x04\x16\x20\xac"), "xé\nЖ€");
	/* The bytes of these two characters are ESC and a newline. */
	expect_utf16(test, BYTES("\xff\xfe\x1b\x04\x0a\x04"), "ЛЊ");
	expect_utf16(test, BYTES("\xff\xfe\x1b\0[\0\x33\0G\0x\0"), "  x");
	/* A pair of surrogates, and each half by itself. */
	expect_utf16(test, BYTES("\xff\xfe\x3c\xd8\xb5\xdf\x3c\xd8x\0\xb5\xdfy\0"), "♪?x?y");
	expect_utf16(test, BYTES("\xff\xfe\x3c\xd8\x3c\xd8\xb5\xdf"), "?♪");
	/* In the middle of a character, these two bytes are no mark. */
	expect_utf16(test, BYTES("\xff\xfe\x21\xff\xfe\0"), "Aþ");
	expect_utf16(test, BYTES("\xff\xfe\x3c\xd8\x21\xff\xfe\0"), "?Aþ");

	rig_write(r, BYTES("\xfe\xff\0x"));
	rig_write_as(r, &other, BYTES("ü\xff\xfey"));
	EXPECT_SCREEN("?Aþxü\xef\xbf\xbd y");
}

static void a_mark_may_follow_unfinished_utf8(struct kunit *test)
{
	fixture_write(test, "\xc7");
	rig_write(test->priv, BYTES("\xff\xfex\0"));
	EXPECT_SCREEN("→x");
}

static void expect_in_pieces(struct kunit *test, const char *text, const char *screen)
{
	struct rig *r = test->priv;
	size_t split, len = strlen(text);

	for (split = 1; split < len; split++) {
		fixture_reset(test, "lk204-7t-1u", 0, 0);
		mo_parse(&r->parser, &r->screen, text, split, MO_WRITE_START);
		mo_parse(&r->parser, &r->screen, text + split, len - split, MO_WRITE_END);
		KUNIT_EXPECT_STREQ_MSG(test, fixture_read(test), screen, "split at %zu", split);
	}
}

static void the_pieces_of_a_write_are_one_write(struct kunit *test)
{
	expect_in_pieces(test, FOUR "\n\n\n", FOUR);
	expect_in_pieces(test, FOUR "\n\n  X", "\n  X\nc\nd");
	expect_in_pieces(test, "a\xfe\xffxy", "a \xef\xbf\xbdxy");
}

static void a_position_is_kept_for_its_writer(struct kunit *test)
{
	static const char *const positions[] = {
		"\e[Lx2y1;", "\e[2;3H", "\e[2;3f", "\e[2d\e[3G", "\e[2;3H\e[K\e[1m", "\e[B\e[2C",
	};
	struct rig *r = test->priv;
	int i;

	for (i = 0; i < ARRAY_SIZE(positions); i++) {
		struct mo_parser other = {};

		fixture_reset(test, "lk204-7t-1u", 0, 0);
		fixture_write(test, positions[i]);
		rig_write_as(r, &other, BYTES("\e[4;2H"));
		fixture_write(test, "one");
		rig_write_as(r, &other, BYTES("two"));
		/* After text, a writer is back on the shared cursor. */
		fixture_write(test, "!");
		KUNIT_EXPECT_STREQ_MSG(test, fixture_read(test), "\n  one\n\n two!", "%d", i);
	}
}

static void a_position_moves_the_shared_cursor_too(struct kunit *test)
{
	struct rig *r = test->priv;
	struct mo_parser other = {};

	fixture_write(test, "\e[2;3H\xc3");
	rig_write_as(r, &other, BYTES("ab"));
	EXPECT_SCREEN("\n  ab");
	fixture_write(test, "\xa9");
	EXPECT_SCREEN("\n  éb");

	r->screen.mode = MO_MODE_RAW;
	fixture_write(test, "\f\e[2;3H");
	rig_write_as(r, &other, BYTES("ab"));
	fixture_write(test, "c");
	EXPECT_SCREEN("\n  abc");
}

static void a_flush_moves_the_cursor_only_to_show_something(struct kunit *test)
{
	struct rig *r = test->priv;
	struct mo_parser other = {};

	fixture_write(test, "\e[2;3H");
	rig_write_as(r, &other, BYTES("ab"));
	mo_parse_flush(&r->parser, &r->screen);
	rig_write_as(r, &other, BYTES("c"));
	EXPECT_SCREEN("\n  abc");

	fixture_write(test, "\f\e[2;3H\xc7");
	rig_write_as(r, &other, BYTES("\e[Hab"));
	mo_parse_flush(&r->parser, &r->screen);
	EXPECT_SCREEN("ab\n  →");
}

static void another_writer_may_come_after_a_return(struct kunit *test)
{
	struct rig *r = test->priv;
	struct mo_parser other = {};

	fixture_write(test, "abc\r");
	rig_write_as(r, &other, BYTES("\e[2Hdefgh"));
	fixture_write(test, "\nX\r");
	EXPECT_SCREEN("abc\ndefgh\nX");

	rig_write_as(r, &other, BYTES("\e[Lx0y99;"));
	fixture_write(test, "lost");
	EXPECT_SCREEN("abc\ndefgh\nX");
	KUNIT_EXPECT_EQ(test, r->parser.hints, 0);
}

static void doubtful_text_gets_a_hint(struct kunit *test)
{
	static const struct {
		enum mo_mode mode;
		const char *input;
		size_t len;
		u8 hints;
	} texts[] = {
		{ MO_MODE_TEXT, BYTES("Bj\xf6rk"), BIT(MO_HINT_NOT_UTF8) },
		{ MO_MODE_TEXT, BYTES("caf\xe9"), BIT(MO_HINT_NOT_UTF8) },
		{ MO_MODE_TEXT, BYTES("old\rMac\r"), BIT(MO_HINT_RETURN) },
		{ MO_MODE_TEXT, BYTES(FOUR "\rMac"), BIT(MO_HINT_RETURN) },
		{ MO_MODE_TEXT, BYTES(FOUR "\n\re") },
		{ MO_MODE_TEXT, BYTES("h\0i\0"), BIT(MO_HINT_ZERO) },
		{ MO_MODE_TEXT, BYTES("Björk 中\r\n\r50%\r\e[K60%\a\e]0;\xf6\a") },
		{ MO_MODE_TEXT, BYTES("\e[LG01f;\0\1\e[LK0;\0") },
		{ MO_MODE_TEXT, BYTES("\e[Hcurses\rcu") },
		{ MO_MODE_TEXT, BYTES("a\xfeX"), BIT(MO_HINT_COMMAND) },
		{ MO_MODE_RAW, BYTES("a\xfeX"), BIT(MO_HINT_COMMAND) },
		{ MO_MODE_TEXT, BYTES("þorn") },
		{ MO_MODE_LATIN1, BYTES("\xfeorn") },
		{ MO_MODE_LATIN1, BYTES("Bj\xf6rk caf\xe9") },
		{ MO_MODE_RAW, BYTES("Bj\xf6rk\rh\0i\0") },
	};
	struct rig *r = test->priv;
	int i;

	for (i = 0; i < ARRAY_SIZE(texts); i++) {
		fixture_reset(test, "lk204-7t-1u", 0, 0);
		r->screen.mode = texts[i].mode;
		rig_write(r, texts[i].input, texts[i].len);
		mo_parse_flush(&r->parser, &r->screen);
		KUNIT_EXPECT_EQ_MSG(test, r->parser.hints, texts[i].hints, "text %d", i);
	}

	/* A counter that is written over in later writes is meant so. */
	expect_after(test, "10%\r", "20%\r", "20%");
	KUNIT_EXPECT_EQ(test, r->parser.hints, 0);
}

static struct kunit_case write_cases[] = {
	KUNIT_CASE(empty_lines_at_the_end_keep_the_text),
	KUNIT_CASE(other_empty_lines_count),
	KUNIT_CASE(a_line_of_blanks_may_be_long),
	KUNIT_CASE(each_empty_line_before_text_counts),
	KUNIT_CASE(a_byte_order_mark_starts_utf16),
	KUNIT_CASE(a_mark_may_follow_unfinished_utf8),
	KUNIT_CASE(the_pieces_of_a_write_are_one_write),
	KUNIT_CASE(a_position_is_kept_for_its_writer),
	KUNIT_CASE(a_position_moves_the_shared_cursor_too),
	KUNIT_CASE(a_flush_moves_the_cursor_only_to_show_something),
	KUNIT_CASE(another_writer_may_come_after_a_return),
	KUNIT_CASE(doubtful_text_gets_a_hint),
	{}
};

static struct kunit_suite write_suite = {
	.name = "mo-write",
	.init = fixture_init,
	.test_cases = write_cases,
};

kunit_test_suite(write_suite);
