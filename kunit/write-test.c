// SPDX-License-Identifier: GPL-2.0
/* What depends on where a write starts and ends, and on who makes it. */
#include "fixture.h"

#define FOUR	"a\nb\nc\nd"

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
	/* In a log they show at once, or else when the next text comes. */
	expect_after(test, "\e[LS" FOUR "\n", "e\n\n", "c\nd\ne");
	expect_after(test, "\e[LS" FOUR "\n\n", "e", "c\nd\n\ne");
	/* A pipe may cut a log inside a line's indent. */
	expect_after(test, "\e[LS" FOUR "\n  ", "e", "b\nc\nd\n  e");
	expect_after(test, "\e[LS" FOUR "\n  \r", "e", "b\nc\nd\ne");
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

	rig_write(r, BYTES("\xfe\xff\0x"));
	rig_write_as(r, &other, BYTES("ü\xff\xfey"));
	EXPECT_SCREEN("Aþxü\xef\xbf\xbd y");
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
		{ MO_MODE_TEXT, BYTES("h\0i\0"), BIT(MO_HINT_ZERO) },
		{ MO_MODE_TEXT, BYTES("Björk 中\r\n\r50%\r\e[K60%\a\e]0;\xf6\a") },
		{ MO_MODE_TEXT, BYTES("\e[LG01f;\0\1\e[LK0;\0") },
		{ MO_MODE_TEXT, BYTES("\e[Hcurses\rcu") },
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
	KUNIT_CASE(a_byte_order_mark_starts_utf16),
	KUNIT_CASE(a_position_is_kept_for_its_writer),
	KUNIT_CASE(a_position_moves_the_shared_cursor_too),
	KUNIT_CASE(doubtful_text_gets_a_hint),
	{}
};

static struct kunit_suite write_suite = {
	.name = "mo-write",
	.init = fixture_init,
	.test_cases = write_cases,
};

kunit_test_suite(write_suite);
