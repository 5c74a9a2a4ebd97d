// SPDX-License-Identifier: GPL-2.0
/* What follows a command that was cut off, as the display would take it. */
#include "fixture.h"

static const struct cut {
	const char *name;
	const char *bytes;
	size_t len;
} cuts[] = {
	{ "text", BYTES("W") },
	{ "clear", BYTES("\xfe\x58") },
	{ "position", BYTES("\xfe\x47\x23\x02") },
	{ "output", BYTES("\xfe\x57\x02") },
	{ "level that is an opcode", BYTES("\xfe\x99\x33") },
	{ "level that is the prefix", BYTES("\xfe\x99\xfe") },
	{ "bar as long as an opcode", BYTES("\xfe\x7c\x01\x01\x00\x57") },
	{ "glyph", BYTES("\xfe\x4e\x01\x01\x02\x03\x04\x05\x06\x07\x08") },
	{ "1-Wire without data", BYTES("\xfe\xc8\x01\x01\x00\x08") },
	{ "1-Wire with a command for data", BYTES("\xfe\xc8\x01\x01\x18\x00\xfe\x57\x01") },
	{ "lock", BYTES("\xfe\xca\xf5\xa0\x10") },
	{ "address", BYTES("\xfe\x33\x56") },
	{ "customer data", BYTES("\xfe\x34\xfe\x33\x20\xfe\x57\x01ghijklmno\xfe") },
};

KUNIT_ARRAY_PARAM_DESC(cut, cuts, name);

/* Return: the length of the command or character at @p; an unknown opcode has no arguments. */
static size_t command_len(const u8 *p)
{
	static const u8 args[256] = {
		[0x33] = 1, [0x34] = 16, [0x47] = 2, [0x4e] = 9, [0x57] = 1, [0x7c] = 4,
		[0x99] = 1, [0xc8] = 1, [0xca] = 3,
	};

	if (p[0] != 0xfe)
		return 1;
	if (p[1] == 0xc8 && p[2] == 1)
		return 6 + DIV_ROUND_UP(p[4], 8);
	return 2 + args[p[1]];
}

/* Whether a command that nobody asked for does nothing that a refresh cannot undo. */
static bool harmless(const u8 *p, const u8 *asked)
{
	if (p[1] == ' ' || p[1] == '!' || p[1] == 'H')
		return true;
	if (p[1] != asked[1])
		return false;
	if (p[1] == 0x57)
		return p[2] > MO_GPO_MAX;
	if (p[1] == 0x33)
		return p[2] & 1;	/* only an even address is taken */
	if (p[1] == 0xca)
		return !(p[4] & 0xd8);
	return true;
}

static void check_cut(struct kunit *test, size_t sent, bool unsure, size_t taken)
{
	const struct cut *cut = test->param_value;
	u8 stream[2 * MO_REST_MAX] = {};
	size_t at, len;

	memcpy(stream, cut->bytes, taken);
	len = mo_encode_rest(cut->bytes, cut->len, sent, unsure, stream + taken);
	KUNIT_ASSERT_LE(test, len, MO_REST_MAX);

	for (at = 0; at < taken + len; at += command_len(stream + at))
		KUNIT_EXPECT_TRUE_MSG(test, stream[at] != 0xfe ||
				      !memcmp(stream + at, cut->bytes, cut->len) ||
				      harmless(stream + at, cut->bytes),
				      "%zu sent, %zu taken: %*ph", sent, taken,
				      (int)(taken + len), stream);
	KUNIT_EXPECT_EQ_MSG(test, at, taken + len, "%zu sent, %zu taken: the display still waits",
			    sent, taken);
}

static void rest_ends_the_command_harmlessly(struct kunit *test)
{
	const struct cut *cut = test->param_value;
	size_t sent;

	for (sent = 0; sent < cut->len; sent++) {
		check_cut(test, sent, false, sent);
		check_cut(test, sent, true, sent);
		check_cut(test, sent, true, sent + 1);
		/* The display has lost power since. */
		check_cut(test, sent, false, 0);
		check_cut(test, sent, true, 0);
	}
}

static void known_rest_completes_the_command(struct kunit *test)
{
	u8 out[MO_REST_MAX];

	KUNIT_EXPECT_EQ(test, mo_encode_rest(BYTES("\xfe\x47\x03\x02"), 0, false, out), 0);
	KUNIT_ASSERT_EQ(test, mo_encode_rest(BYTES("\xfe\x47\x03\x02"), 1, false, out), 3);
	KUNIT_EXPECT_MEMEQ(test, out, "\x47\x03\x02", 3);
}

#define REST(name, bytes, sent, unsure, rest)	{ name, BYTES(bytes), sent, unsure, BYTES(rest) }

static const struct rest {
	const char *name;
	const char *bytes;
	size_t len;
	size_t sent;
	bool unsure;
	const char *rest;
	size_t rest_len;
} rests[] = {
	REST("text has no rest", "W", 0, true, ""),
	REST("a prefix that may be waiting gets Home", "\xfe\x47\x03\x02", 0, true, "H"),
	REST("so does the prefix of an output", "\xfe\x57\x02", 1, false, "H"),
	REST("an output that may be waiting gets blanks", "\xfe\x57\x02", 1, true, "      "),
	REST("a doubtful last byte is sent again", "\xfe\x47\x03\x02", 3, true, "\x02"),
	REST("two doubtful bytes are padded", "\xfe\x47\x03\x02", 2, true, "      "),
	REST("a level of FE becomes the next one up", "\xfe\x99\xfe", 2, false, "\xff"),
};

KUNIT_ARRAY_PARAM_DESC(rest, rests, name);

static void rest_is_no_more_than_is_needed(struct kunit *test)
{
	const struct rest *r = test->param_value;
	u8 out[MO_REST_MAX];
	size_t len;

	memset(out, 0xa5, sizeof(out));
	len = mo_encode_rest(r->bytes, r->len, r->sent, r->unsure, out);
	KUNIT_ASSERT_EQ(test, len, r->rest_len);
	KUNIT_EXPECT_MEMEQ(test, out, r->rest, len);
	KUNIT_EXPECT_NULL(test, memchr_inv(out + len, 0xa5, sizeof(out) - len));
}

static void an_output_is_never_switched_late(struct kunit *test)
{
	static const struct cut outputs[] = {
		{ "on", BYTES("\xfe\x57\x02") }, { "off", BYTES("\xfe\x56\x02") },
		{ "the only one on", BYTES("\xfe\x57") }, { "and off", BYTES("\xfe\x56") },
	};
	u8 out[MO_REST_MAX];
	size_t i, sent, len;

	for (i = 0; i < 2 * ARRAY_SIZE(outputs); i++) {
		const struct cut *cut = &outputs[i / 2];

		for (sent = 1; sent < cut->len; sent++) {
			len = mo_encode_rest(cut->bytes, cut->len, sent, i % 2, out);
			KUNIT_ASSERT_GT(test, len, 0);
			KUNIT_EXPECT_TRUE_MSG(test, !memchr_inv(out, ' ', len) ||
					      (sent == 1 && len == 1 && out[0] == 'H'),
					      "%s, %zu sent", cut->name, sent);
		}
	}
}

static void terminator_leaves_a_healthy_display_as_it_was(struct kunit *test)
{
	u8 out[4];

	/* Forward and back. To a display that waits, 0xFE is no opcode and no output. */
	KUNIT_ASSERT_EQ(test, mo_encode_terminator(out), 4);
	KUNIT_EXPECT_MEMEQ(test, out, "\xfe\x4d\xfe\x4c", 4);
}

static void levels_that_mimic_opcodes_are_known(struct kunit *test)
{
	KUNIT_EXPECT_TRUE(test, mo_level_looks_like_opcode(BYTES("\xfe\x99\x33")));
	KUNIT_EXPECT_TRUE(test, mo_level_looks_like_opcode(BYTES("\xfe\x50\x57")));
	KUNIT_EXPECT_FALSE(test, mo_level_looks_like_opcode(BYTES("\xfe\x57\x02")));
	KUNIT_EXPECT_FALSE(test, mo_level_looks_like_opcode(BYTES("\xfe\x47\x23\x02")));
	/* Sent with a blank, these would store it. */
	KUNIT_EXPECT_FALSE(test, mo_level_looks_like_opcode(BYTES("\xfe\x98\x33")));
	KUNIT_EXPECT_FALSE(test, mo_level_looks_like_opcode(BYTES("\xfe\x33\x56")));
	KUNIT_EXPECT_FALSE(test, mo_level_looks_like_opcode(BYTES("\xfe\x93\x33")));
	/* The manuals' opcodes all lie above the blank. */
	KUNIT_EXPECT_FALSE(test, mo_level_looks_like_opcode(BYTES("\xfe\x99 ")));
	KUNIT_EXPECT_TRUE(test, mo_level_looks_like_opcode(BYTES("\xfe\x99!")));
}

static void saves_that_need_care_are_known(struct kunit *test)
{
	KUNIT_EXPECT_GE(test, mo_byte_gap_ms(BYTES("\xfe\x40 hello")), 33);
	KUNIT_EXPECT_EQ(test, mo_byte_gap_ms(BYTES("\xfe\x47\x01\x01")), 0);
	KUNIT_EXPECT_EQ(test, mo_byte_gap_ms(BYTES("a@b")), 0);
	/* The pause follows each argument, so it takes one to need it. */
	KUNIT_EXPECT_EQ(test, mo_byte_gap_ms(BYTES("\xfe\x40")), 0);
	KUNIT_EXPECT_GE(test, mo_byte_gap_ms(BYTES("\xfe\x40 ")), 33);
	KUNIT_EXPECT_TRUE(test, mo_command_saves_glyph("\xfe\xc1"));
	KUNIT_EXPECT_TRUE(test, mo_command_saves_glyph("\xfe\xc2"));
	/* Padding would store blanks here. */
	KUNIT_EXPECT_FALSE(test, mo_command_saves_glyph("\xfe\x34"));
	KUNIT_EXPECT_FALSE(test, mo_command_saves_glyph("\xfe\x40"));
}

static struct kunit_case rest_cases[] = {
	KUNIT_CASE_PARAM(rest_ends_the_command_harmlessly, cut_gen_params),
	KUNIT_CASE(known_rest_completes_the_command),
	KUNIT_CASE_PARAM(rest_is_no_more_than_is_needed, rest_gen_params),
	KUNIT_CASE(an_output_is_never_switched_late),
	KUNIT_CASE(terminator_leaves_a_healthy_display_as_it_was),
	KUNIT_CASE(levels_that_mimic_opcodes_are_known),
	KUNIT_CASE(saves_that_need_care_are_known),
	{}
};

static struct kunit_suite rest_suite = { .name = "mo-rest", .test_cases = rest_cases };

kunit_test_suite(rest_suite);
