// SPDX-License-Identifier: GPL-2.0
/* Recovery from refused I2C bytes, against "Health" in Documentation/internals.rst. */
#include "fake-link.h"
#include "fixture.h"

#define TERMINATOR	"\xfe\x4d\xfe\x4c"	/* the cursor forward and back */
#define PING		"\xfe\x37"
#define GOTO		"\xfe\x47\x03\x02"
#define OUTPUT_ON	"\xfe\x57\x07"
#define BRIGHTNESS	"\xfe\x99\x33"		/* 0x33 is also the opcode that saves an address */
#define REMEMBER_OFF	"\xfe\x93\x00"
#define SAVE_CONTRAST	"\xfe\x91\x80"
#define ROWS		"\x01\x02\x03\x04\x05\x06\x07\x1f"

struct command {
	const char *name;
	const char *bytes;
	size_t len;
};

static int send(struct fake_link *f, const char *bytes, size_t len)
{
	return mo_link_queue(&f->link, bytes, len) ?: mo_link_flush(&f->link);
}

/* A link whose display takes @position bytes, and gives the next the fate @fate. */
static struct fake_link *failing_at(struct kunit *test, size_t position, char fate)
{
	struct fake_link *f = fake_link_new(test, FAKE_I2C);
	char *script = kunit_kzalloc(test, position + 2, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, script);
	memset(script, '.', position);
	script[position] = fate;
	f->script = script;
	return f;
}

static struct fake_link *scripted(struct kunit *test, const char *script)
{
	struct fake_link *f = fake_link_new(test, FAKE_I2C);

	f->script = script;
	return f;
}

static s64 us_after_offer(const struct fake_link *f, size_t offer)
{
	return ktime_us_delta(f->offered_at[offer + 1], f->offered_at[offer]);
}

static const struct command plain_commands[] = {
	{ "clear", BYTES("\xfe\x58") },
	{ "position", BYTES(GOTO) },
	{ "output", BYTES(OUTPUT_ON) },
	{ "level that is no opcode", BYTES("\xfe\x99\x10") },
	{ "glyph", BYTES("\xfe\x4e\x01" ROWS) },
	{ "1-Wire", BYTES("\xfe\xc8\x01\x01\x08\x00\xcc") },
	{ "saved level", BYTES(SAVE_CONTRAST) },
	{ "customer data", BYTES("\xfe\x34ghijklmnopqrstuv") },
};

KUNIT_ARRAY_PARAM_DESC(plain, plain_commands, name);

static void refusal_in_a_command_is_followed_by_the_terminator(struct kunit *test)
{
	const struct command *c = test->param_value;
	u8 expected[FAKE_LOG];
	size_t at;

	memcpy(expected, c->bytes, c->len);
	memcpy(expected + c->len, TERMINATOR "xy", 6);
	for (at = 1; at < c->len; at++) {
		struct fake_link *f = failing_at(test, at, 'n');

		f->link.refused_at = MO_NOT_REFUSED;
		KUNIT_EXPECT_EQ(test, send(f, c->bytes, c->len), 0);
		KUNIT_EXPECT_EQ(test, send(f, BYTES("x")), 0);
		KUNIT_EXPECT_EQ(test, send(f, BYTES("y")), 0);
		fake_expect_taken(test, f, expected, c->len + 6, __LINE__);
		KUNIT_EXPECT_EQ(test, f->link.refused_at, at);
		KUNIT_EXPECT_EQ(test, f->link.count.retries, 1);
		KUNIT_EXPECT_EQ(test, f->events, MO_LINK_REFUSED);
	}
}

static void refusal_just_after_a_command_brings_the_terminator_first(struct kunit *test)
{
	const struct command *c = test->param_value;
	struct fake_link *f = failing_at(test, c->len, 'n');

	KUNIT_EXPECT_EQ(test, send(f, c->bytes, c->len), 0);
	fake_expect_taken(test, f, c->bytes, c->len, __LINE__);
	KUNIT_EXPECT_EQ(test, f->events, 0);

	KUNIT_EXPECT_EQ(test, send(f, BYTES("x")), 0);
	EXPECT_TAKEN(f, TERMINATOR "x");
	KUNIT_EXPECT_EQ(test, f->events, MO_LINK_REFUSED);
}

static void refusal_after_text_needs_only_a_retry(struct kunit *test)
{
	struct fake_link *f = scripted(test, ".....n.n");

	KUNIT_EXPECT_EQ(test, send(f, BYTES(GOTO)), 0);
	KUNIT_EXPECT_EQ(test, send(f, BYTES("a")), 0);
	KUNIT_EXPECT_EQ(test, send(f, BYTES("b")), 0);
	KUNIT_EXPECT_EQ(test, send(f, BYTES(GOTO)), 0);
	KUNIT_EXPECT_EQ(test, send(f, BYTES("c")), 0);
	EXPECT_TAKEN(f, GOTO "ab" GOTO "c");
	KUNIT_EXPECT_EQ(test, f->link.count.retries, 2);
	/* A character may have been lost, so the screen has to be repaired. */
	KUNIT_EXPECT_EQ(test, f->events, MO_LINK_REFUSED);
}

static void refusal_in_the_terminator_does_not_restart_it(struct kunit *test)
{
	struct fake_link *f = scripted(test, "..n..n.n.n.n.");

	KUNIT_EXPECT_EQ(test, send(f, BYTES(GOTO)), 0);
	KUNIT_EXPECT_EQ(test, send(f, BYTES("x")), 0);
	EXPECT_TAKEN(f, GOTO TERMINATOR "x");
}

static void level_that_mimics_an_opcode_is_replaced_by_a_blank(struct kunit *test)
{
	struct fake_link *f = failing_at(test, 2, 'n');

	KUNIT_EXPECT_EQ(test, send(f, BYTES(BRIGHTNESS)), 0);
	EXPECT_TAKEN(f, "\xfe\x99 " TERMINATOR BRIGHTNESS);
	KUNIT_EXPECT_EQ(test, f->events, MO_LINK_REFUSED);

	/* If only the prefix can have been lost, the level is at worst printed. */
	f = failing_at(test, 1, 'n');
	KUNIT_EXPECT_EQ(test, send(f, BYTES(BRIGHTNESS)), 0);
	EXPECT_TAKEN(f, BRIGHTNESS);
}

static void command_is_restarted_only_three_times(struct kunit *test)
{
	struct fake_link *f = scripted(test, "..n.......n.......n.......n");

	KUNIT_EXPECT_EQ(test, send(f, BYTES(BRIGHTNESS)), 0);
	EXPECT_TAKEN(f, "\xfe\x99 " TERMINATOR "\xfe\x99 " TERMINATOR "\xfe\x99 " TERMINATOR
		     BRIGHTNESS);
}

static const struct command glyph_saves[] = {
	{ "in a bank", BYTES("\xfe\xc1\x01\x02" ROWS) },
	{ "for the start-up screen", BYTES("\xfe\xc2\x02" ROWS) },
};

KUNIT_ARRAY_PARAM_DESC(glyph_save, glyph_saves, name);

static void broken_save_of_a_glyph_is_filled_up_and_repeated(struct kunit *test)
{
	const struct command *c = test->param_value;
	u8 expected[FAKE_LOG];
	size_t at;

	for (at = 2; at < c->len; at++) {
		struct fake_link *f = failing_at(test, at, 'n');
		/* No row follows the last, so that one can be sent as it is. */
		bool last = at == c->len - 1;
		size_t filled = last ? c->len : c->len + 4;

		memset(expected, ' ', filled);
		memcpy(expected, c->bytes, last ? c->len : at);
		memcpy(expected + filled, TERMINATOR, 4);
		memcpy(expected + filled + 4, c->bytes, c->len);

		KUNIT_EXPECT_EQ(test, send(f, c->bytes, c->len), 0);
		fake_expect_taken(test, f, expected, filled + 4 + c->len, __LINE__);
		/* The display may be saving the broken one. One offer was the refused byte. */
		KUNIT_EXPECT_GE(test, us_after_offer(f, filled), (s64)c->len * 10000);
	}
}

static void expect_pauses(struct kunit *test, struct fake_link *f, const int *us, size_t count)
{
	size_t i;

	KUNIT_ASSERT_EQ(test, f->offers, count + 1);
	for (i = 0; i < count; i++)
		KUNIT_EXPECT_EQ_MSG(test, us_after_offer(f, i), us[i], "after offer %zu", i);
}

static void pause_doubles_until_the_link_gives_up(struct kunit *test)
{
	/* It tries for 100 ms, and 10 more for each byte of the command. */
	static const int us[] = { 2500, 5000, 10000, 20000, 40000, 40000, 40000 };
	struct fake_link *f = scripted(test, "N");

	KUNIT_EXPECT_EQ(test, send(f, BYTES("x")), -EIO);
	expect_pauses(test, f, us, 6);

	f = scripted(test, "N");
	KUNIT_EXPECT_EQ(test, send(f, BYTES(GOTO)), -EIO);
	expect_pauses(test, f, us, 7);
}

static void pause_is_short_again_once_a_byte_is_taken(struct kunit *test)
{
	static const int us[] = { 2500, 5000, 10000, FAKE_GAP_US, 2500 };
	struct fake_link *f = scripted(test, "nnn.n");

	KUNIT_EXPECT_EQ(test, send(f, BYTES("\xfe\x58")), 0);
	expect_pauses(test, f, us, ARRAY_SIZE(us));
	KUNIT_EXPECT_EQ(test, f->link.count.retries, 4);
}

/* A command whose byte at a position never goes through, and all that precedes the next. */
struct failure {
	const char *name;
	const char *bytes;
	size_t len;
	size_t at;
	char fate;
	const char *rest;
};

static const struct failure failures[] = {
	{ "text, refused", BYTES("a"), 0, 'N', "" },
	{ "prefix, refused", BYTES(GOTO), 0, 'N', "" },
	{ "opcode, refused", BYTES(GOTO), 1, 'N', "\x47\x03\x02" TERMINATOR },
	{ "first argument, refused", BYTES(GOTO), 2, 'N', "\x03\x02" TERMINATOR },
	{ "last argument, refused", BYTES(GOTO), 3, 'N', "\x02" TERMINATOR },
	{ "output's opcode, refused", BYTES(OUTPUT_ON), 1, 'N', "H" TERMINATOR },
	{ "output's number, refused", BYTES(OUTPUT_ON), 2, 'N', " " TERMINATOR },
	{ "level that mimics an opcode, refused", BYTES(BRIGHTNESS), 2, 'N', " " TERMINATOR },
	{ "text, unknown", BYTES("a"), 0, 'e', "" },
	{ "prefix, unknown", BYTES(GOTO), 0, 'e', "H" },
	{ "opcode, unknown", BYTES(GOTO), 1, 'e', "       " },
	{ "first argument, unknown", BYTES(GOTO), 2, 'e', "      " },
	{ "last argument, unknown", BYTES(GOTO), 3, 'e', "\x02" },
	{ "output's opcode, unknown", BYTES(OUTPUT_ON), 1, 'e', "      " },
	{ "output's number, unknown", BYTES(OUTPUT_ON), 2, 'e', " " },
};

KUNIT_ARRAY_PARAM_DESC(failure, failures, name);

static void command_that_was_cut_off_is_ended_before_the_next(struct kunit *test)
{
	const struct failure *c = test->param_value;
	struct fake_link *f = failing_at(test, c->at, c->fate);
	char expected[FAKE_LOG];

	KUNIT_EXPECT_EQ(test, send(f, c->bytes, c->len), c->fate == 'e' ? -EPROTO : -EIO);
	fake_expect_taken(test, f, c->bytes, c->at, __LINE__);
	KUNIT_EXPECT_TRUE(test, f->events & MO_LINK_FAILED);
	KUNIT_EXPECT_FALSE(test, mo_link_in_step(&f->link));
	KUNIT_EXPECT_TRUE(test, f->link.write_failed);
	KUNIT_EXPECT_EQ(test, f->link.count.errors, 1);

	f->script = "";
	KUNIT_EXPECT_EQ(test, send(f, BYTES("x")), 0);
	fake_expect_taken(test, f, expected, sprintf(expected, "%sx", c->rest), __LINE__);
	KUNIT_EXPECT_FALSE(test, f->link.write_failed);
}

static void rest_outlasts_further_failures(struct kunit *test)
{
	struct fake_link *f = failing_at(test, 1, 'N');

	KUNIT_EXPECT_EQ(test, send(f, BYTES(GOTO)), -EIO);
	KUNIT_EXPECT_EQ(test, send(f, BYTES("a")), -EIO);
	f->script = ".N";
	KUNIT_EXPECT_EQ(test, send(f, BYTES("b")), -EIO);
	f->script = "";
	KUNIT_EXPECT_EQ(test, send(f, BYTES("c")), 0);
	EXPECT_TAKEN(f, GOTO TERMINATOR "c");
}

static void undisturbed_send_repeats_until_nothing_is_refused(struct kunit *test)
{
	struct fake_link *f = scripted(test, "");

	KUNIT_EXPECT_EQ(test, mo_send_undisturbed(&f->link, MO_OP_GPO_ON, 7), 0);
	EXPECT_TAKEN(f, OUTPUT_ON);

	f = scripted(test, "..n.");
	KUNIT_EXPECT_EQ(test, mo_send_undisturbed(&f->link, MO_OP_GPO_ON, 7), 0);
	EXPECT_TAKEN(f, OUTPUT_ON TERMINATOR OUTPUT_ON);

	f = scripted(test, "..n.......n.......n.");
	KUNIT_EXPECT_EQ(test, mo_send_undisturbed(&f->link, MO_OP_GPO_ON, 7), -EIO);
	EXPECT_TAKEN(f, OUTPUT_ON TERMINATOR OUTPUT_ON TERMINATOR OUTPUT_ON);

	f = scripted(test, "..e");
	KUNIT_EXPECT_EQ(test, mo_send_undisturbed(&f->link, MO_OP_GPO_ON, 7), -EPROTO);
	EXPECT_TAKEN(f, "\xfe\x57");
}

static void nothing_is_sent_until_remember_is_surely_off(struct kunit *test)
{
	struct fake_link *f = scripted(test, "..n.......n.......n.");

	f->link.remember_unsure = true;
	KUNIT_EXPECT_EQ(test, mo_send1(&f->link, MO_OP_BRIGHTNESS, 0x33), -EIO);
	EXPECT_TAKEN(f, REMEMBER_OFF TERMINATOR REMEMBER_OFF TERMINATOR REMEMBER_OFF);
	KUNIT_EXPECT_EQ(test, mo_send1(&f->link, MO_OP_BRIGHTNESS, 0x33), 0);
	KUNIT_EXPECT_EQ(test, mo_send1(&f->link, MO_OP_BRIGHTNESS, 0x33), 0);
	EXPECT_TAKEN(f, TERMINATOR REMEMBER_OFF BRIGHTNESS BRIGHTNESS);
}

static int save_contrast(struct mo_link *link, const void *level)
{
	return mo_send(link, MO_OP_SAVE_CONTRAST, level, 1);
}

static const struct checked {
	const char *name;
	const char *script;
	size_t significant;
	int result;
	unsigned int repeats;
	const char *taken;
} checked_saves[] = {
	{ "undisturbed", "", 3, 0, 0, SAVE_CONTRAST PING },
	{ "opcode refused", ".n", 3, 0, 1, SAVE_CONTRAST TERMINATOR PING SAVE_CONTRAST PING },
	{ "level refused", "..n", 3, 0, 1, SAVE_CONTRAST TERMINATOR PING SAVE_CONTRAST PING },
	{ "insignificant byte refused", "..n", 2, 0, 0, SAVE_CONTRAST TERMINATOR PING },
	{ "refused every time", "..n.........n.........n", 3, -EIO, 2,
	  SAVE_CONTRAST TERMINATOR PING SAVE_CONTRAST TERMINATOR PING
	  SAVE_CONTRAST TERMINATOR PING },
	{ "busy after every save", "...n.........n", 3, 0, 1,
	  SAVE_CONTRAST TERMINATOR PING SAVE_CONTRAST TERMINATOR PING },
	{ "given up", "..N", 3, -EIO, 0, "\xfe\x91" },
	{ "unknown outcome", "..e", 3, -EPROTO, 0, "\xfe\x91" },
};

KUNIT_ARRAY_PARAM_DESC(checked, checked_saves, name);

static void checked_save_is_repeated_or_fails(struct kunit *test)
{
	const struct checked *c = test->param_value;
	struct fake_link *f = scripted(test, c->script);

	KUNIT_EXPECT_EQ(test, mo_send_checked(&f->link, save_contrast, "\x80", c->significant),
			c->result);
	fake_expect_taken(test, f, c->taken, strlen(c->taken), __LINE__);
	KUNIT_EXPECT_EQ(test, f->link.count.saves, c->repeats);
}

static void checked_save_needs_an_answer_only_from_a_display_in_step(struct kunit *test)
{
	struct fake_link *f = scripted(test, "");

	f->silent = true;
	KUNIT_EXPECT_EQ(test, mo_send_checked(&f->link, save_contrast, "\x80", 3), -ETIMEDOUT);
	EXPECT_TAKEN(f, SAVE_CONTRAST PING);

	KUNIT_EXPECT_EQ(test, mo_send_checked(&f->link, save_contrast, "\x80", 3), 0);
	EXPECT_TAKEN(f, SAVE_CONTRAST);
}

static void onewire_command_fails_if_a_byte_was_refused(struct kunit *test)
{
	static const u8 args[] = { MO_W1_RESET, 8, 0, 0xcc };
	size_t at;

	for (at = 0; at < 3 + sizeof(args); at++) {
		struct fake_link *f = failing_at(test, at, 'n');

		/* A refused prefix cannot have changed what the bus sees. */
		KUNIT_EXPECT_EQ(test, mo_ask_onewire(&f->link, MO_OP_W1_TRANSFER, args,
						     sizeof(args), NULL), at ? -EIO : 0);
		KUNIT_EXPECT_TRUE(test, mo_link_in_step(&f->link));
	}
}

static struct kunit_case refusal_cases[] = {
	KUNIT_CASE_PARAM(refusal_in_a_command_is_followed_by_the_terminator, plain_gen_params),
	KUNIT_CASE_PARAM(refusal_just_after_a_command_brings_the_terminator_first,
			 plain_gen_params),
	KUNIT_CASE(refusal_after_text_needs_only_a_retry),
	KUNIT_CASE(refusal_in_the_terminator_does_not_restart_it),
	KUNIT_CASE(level_that_mimics_an_opcode_is_replaced_by_a_blank),
	KUNIT_CASE(command_is_restarted_only_three_times),
	KUNIT_CASE_PARAM(broken_save_of_a_glyph_is_filled_up_and_repeated, glyph_save_gen_params),
	KUNIT_CASE(pause_doubles_until_the_link_gives_up),
	KUNIT_CASE(pause_is_short_again_once_a_byte_is_taken),
	KUNIT_CASE_PARAM(command_that_was_cut_off_is_ended_before_the_next, failure_gen_params),
	KUNIT_CASE(rest_outlasts_further_failures),
	KUNIT_CASE(undisturbed_send_repeats_until_nothing_is_refused),
	KUNIT_CASE(nothing_is_sent_until_remember_is_surely_off),
	KUNIT_CASE_PARAM(checked_save_is_repeated_or_fails, checked_gen_params),
	KUNIT_CASE(checked_save_needs_an_answer_only_from_a_display_in_step),
	KUNIT_CASE(onewire_command_fails_if_a_byte_was_refused),
	{}
};

static struct kunit_suite refusal_suite = {
	.name = "mo-link-refusal", .test_cases = refusal_cases,
};

kunit_test_suite(refusal_suite);
