// SPDX-License-Identifier: GPL-2.0
/* The decoder: where each command ends, and what is made of a bad one. */
#include "fixture.h"

/* The arguments of every opcode in the manuals, for an LK204-7T-1U that is sent 0x01 as each. */
static const u8 lengths[][2] = {
	{ 0x23, 2 }, { 0x25, 1 }, { 0x26, 0 }, { 0x33, 1 }, { 0x34, 16 }, { 0x35, 0 }, { 0x36, 0 },
	{ 0x37, 0 }, { 0x39, 1 }, { 0x3d, 2 }, { 0x40, 80 }, { 0x41, 0 }, { 0x42, 1 }, { 0x43, 0 },
	{ 0x44, 0 }, { 0x45, 0 }, { 0x46, 0 }, { 0x47, 2 }, { 0x48, 0 }, { 0x4a, 0 }, { 0x4b, 0 },
	{ 0x4c, 0 }, { 0x4d, 0 }, { 0x4e, 9 }, { 0x4f, 0 }, { 0x50, 1 }, { 0x51, 0 }, { 0x52, 0 },
	{ 0x53, 0 }, { 0x54, 0 }, { 0x55, 1 }, { 0x56, 1 }, { 0x57, 1 }, { 0x58, 0 }, { 0x59, 1 },
	{ 0x5a, 2 }, { 0x60, 0 }, { 0x68, 0 }, { 0x6d, 0 }, { 0x6e, 0 }, { 0x6f, 3 }, { 0x73, 0 },
	{ 0x76, 0 }, { 0x7c, 4 }, { 0x7e, 1 }, { 0x82, 3 }, { 0x8c, 1 }, { 0x91, 1 }, { 0x93, 1 },
	{ 0x98, 1 }, { 0x99, 1 }, { 0x9b, 0 }, { 0x9c, 1 }, { 0x9d, 1 }, { 0xa0, 1 }, { 0xa4, 2 },
	{ 0xb6, 1 }, { 0xc0, 1 }, { 0xc1, 10 }, { 0xc2, 9 }, { 0xc3, 2 }, { 0xc8, 5 }, { 0xca, 3 },
	{ 0xcb, 3 }, { 0xd5, 18 }, { 0xfd, 4 },
};

static void each_opcode_takes_the_manuals_arguments(struct kunit *test)
{
	struct rig *r = test->priv;
	unsigned int opcode, row = 0;

	for (opcode = 0; opcode <= U8_MAX; opcode++) {
		bool known = row < ARRAY_SIZE(lengths) && lengths[row][0] == opcode;
		struct mo_decoder d = {};
		struct mo_decoded cmd;
		int taken = 0;
		bool done;

		KUNIT_ASSERT_FALSE(test, mo_decode(&d, &r->caps, 0xfe, &cmd));
		for (done = mo_decode(&d, &r->caps, opcode, &cmd); !done; taken++)
			done = mo_decode(&d, &r->caps, 1, &cmd);

		/* What follows an unknown opcode is text. */
		KUNIT_EXPECT_EQ_MSG(test, cmd.op == MO_OP_TEXT, !known, "%02x", opcode);
		KUNIT_EXPECT_EQ_MSG(test, taken, known ? lengths[row++][1] : 1, "%02x", opcode);
	}
	KUNIT_EXPECT_EQ(test, row, ARRAY_SIZE(lengths));
}

#define CASE(name, model, input, op, error, args, answer) \
	{ name, model, BYTES(input), MO_OP_##op, error, BYTES(args), BYTES(answer) }
#define NO_DEVICES	"\x23\x2a\x01\x31\x02"

static const struct decoding {
	const char *name;
	const char *model;
	const char *input;
	size_t input_len;
	enum mo_op op;
	int error;
	const char *args;
	size_t len;
	const char *answer;
	size_t answer_len;
} decodings[] = {
	CASE("control character", "lk402-25", "\f", TEXT, 0, "\f", ""),
	CASE("two prefixes", "lk402-25", "\xfe\xfeX", TEXT, 0, "X", ""),
	CASE("prefix as a level", "lk402-25", "\xfe\x50\xfe", CONTRAST, 0, "\xfe", ""),
	CASE("91 on an LCD", "lk162-12", "\xfe\x91\x02", SAVE_CONTRAST, 0, "\x02", ""),
	CASE("91 on a VFD", "vk162-12", "\xfe\x91\x02", SAVE_VFD_DIM, 0, "\x02", ""),
	CASE("91 on a sibling", "lk204-25", "\xfe\x91\x02", SAVE_CONTRAST, 0, "\x02", ""),
	CASE("on for good", "lk402-25", "\xfe\x42\x00", LIGHT_ON, 0, "", ""),
	CASE("on for minutes", "lk402-25", "\xfe\x42\xff", LIGHT_TIMED, 0, "\xff", ""),
	CASE("on in 90 minutes", "lk204-7t-1u", "\xfe\x42\x5a", LIGHT_TIMED, 0, "\x5a", ""),
	CASE("on in 91", "lk204-7t-1u", "\xfe\x42\x5b", LIGHT_TIMED, -EINVAL, "\x5b", ""),
	CASE("column 0", "lk204-7t-1u", "\xfe\x47\x00\x01", GOTO, -EINVAL, "\x00\x01", ""),
	CASE("past the row", "lk162-12", "\xfe\x47\x11\x01", GOTO, -EINVAL, "\x11\x01", ""),
	CASE("to the next row", "lk204-7t-1u", "\xfe\x47\x15\x01", GOTO, 0, "\x01\x02", ""),
	CASE("to the first row", "lk204-7t-1u", "\xfe\x47\x63\x04", GOTO, 0, "\x01\x01", ""),
	CASE("past both", "lk204-7t-1u", "\xfe\x47\x15\x05", GOTO, -EINVAL, "\x15\x05", ""),
	CASE("lacking", "vk162-12", "\xfe\x99\xff", BRIGHTNESS, -EOPNOTSUPP, "\xff", ""),
	CASE("the only output", "lcd2041", "\xfe\x57", ONLY_GPO_ON, 0, "", ""),
	CASE("a fan", "lk202-24-usb", "\xfe\xc0\x01\x80", FAN_POWER, 0, "\x01\x80", ""),
	CASE("a fan's speed", "lk202-24-usb", "\xfe\xc1\x01", FAN_SPEED, 0, "\x01", ""),
	CASE("fan 4", "lk202-24-usb", "\xfe\xc0\x04\x80", FAN_POWER, -EINVAL, "\x04\x80", ""),
	CASE("fans' pulses", "lk202-24-usb", "\xfe\xc4\x01", FAN_RATE, 0, "\x01", ""),
	CASE("flow control", "lk202-24-usb", "\xfe:AB", FLOW_ON, 0, "AB", ""),
	CASE("a serial number", "lk202-24-usb", "\xfe\x34XY", SAVE_SERIAL, 0, "XY", ""),
	CASE("reading that", "lk202-24-usb", "\xfe\x35", READ_SERIAL, 0, "", ""),
	CASE("wide rows", "lk402-25", "\xfeN\x01\xff\x20\x41\x1f\0\0\0\xe1", GLYPH, 0,
	     "\x01\x1f\0\x01\x1f\0\0\0\x01", ""),
	CASE("wide stored rows", "lk402-25", "\xfe\xc1\x04\x07\xff\0\0\0\0\0\0\xe1", SAVE_GLYPH, 0,
	     "\x04\x07\x1f\0\0\0\0\0\0\x01", ""),
	CASE("sibling's digit", "lk204-25", "\xfe\x6f\x01\x01\x09", MEDIUM, 0, "\x01\x01\x09", ""),
	CASE("a colour", "adafruit", "\xfe\xd0\xfe\x00\x01", COLOR, 0, "\xfe\x00\x01", ""),
	CASE("too wide", "adafruit", "\xfe\xd1\x15\x02", SAVE_SIZE, -EINVAL, "\x15\x02", ""),
	CASE("a step for a board", "generic", "\xfe\x4c", BACK, 0, "", ""),
	CASE("sibling's output", "lk402-12", "\xfe\x56\x01", GPO_OFF, -EOPNOTSUPP, "\x01", ""),
	CASE("no keys", "lcd2041", "\xfe\xd5", SAVE_KEY_CODES, -EOPNOTSUPP, "", ""),
	CASE("wrong key", "lk402-25", "\xfe\xca\xf5\x00\x80", LOCK, -EINVAL, "\x80", ""),
	CASE("reset", "lk162b-7t", "\xfe\xfdMOun", RESET, 0, "", "\xfe\xd4"),
	CASE("wrong reset", "lk162b-7t", "\xfe\xfdMOum", RESET, -EINVAL, "", ""),
	CASE("no reset", "lk402-25", "\xfe\xfdMOun", RESET, -EOPNOTSUPP, "", ""),
	CASE("search", "lk402-25", "\xfe\xc8\x02", W1_SEARCH, 0, "",
	     "\x23\x2a\x0a\x31\x02\0\0\0\0\0\0\0\0\0"),
	CASE("no bus", "lk162b-7t", "\xfe\xc8\x02", W1_SEARCH, -EOPNOTSUPP, "", ""),
	CASE("transfer", "lk402-25", "\xfe\xc8\x01\x01\x09\x08\xcc\x01", W1_TRANSFER, 0,
	     "\x01\x09\x08\xcc\x01", NO_DEVICES),
	CASE("transfer with a CRC", "lk402-25", "\xfe\xc8\x01\x03\x00\x08", W1_TRANSFER, -EINVAL,
	     "\x03\x00\x08", NO_DEVICES),
	CASE("unknown on 1-Wire", "lk402-25", "\xfe\xc8\x03", W1_OTHER, 0, "\x03",
	     "\x23\x2a\x01\x31\x01"),
};

KUNIT_ARRAY_PARAM_DESC(decoding, decodings, name);

static void the_last_byte_gives_the_command(struct kunit *test)
{
	const struct decoding *c = test->param_value;
	u8 answer[MO_FIXED_ANSWER_MAX];
	struct rig *r = test->priv;
	struct mo_decoded cmd;
	size_t i;

	fixture_reset(test, c->model, 0, 0);
	for (i = 0; i < c->input_len; i++)
		KUNIT_ASSERT_EQ(test, mo_decode(&r->decoder, &r->caps, c->input[i], &cmd),
				i + 1 == c->input_len);
	KUNIT_EXPECT_EQ(test, cmd.op, c->op);
	KUNIT_EXPECT_EQ(test, cmd.error, c->error);
	KUNIT_ASSERT_EQ(test, cmd.len, c->len);
	KUNIT_EXPECT_MEMEQ(test, cmd.args, c->args, c->len);
	KUNIT_ASSERT_EQ(test, mo_fixed_answer(&cmd, answer), c->answer_len);
	KUNIT_EXPECT_MEMEQ(test, answer, c->answer, c->answer_len);
}

/* Its manual asks for 80 bytes, and its screen has 32 cells. */
static void an_lk162b_takes_a_start_up_screen_of_either_length(struct kunit *test)
{
	struct rig *r = test->priv;
	u8 screen[82] = { 0xfe, 0x40 };

	memset(screen + 2, 'x', 80);
	fixture_reset(test, "lk162b-7t", 0, 0);
	rig_write_port(r, screen, 82);
	rig_write_port(r, BYTES("long "));
	rig_write_port(r, screen, 34);
	rig_write_port(r, BYTES("\xfeKshort"));
	EXPECT_SCREEN("long short");
}

static void the_largest_start_up_screen_is_swallowed_whole(struct kunit *test)
{
	struct rig *r = test->priv;
	u8 screen[162] = { 0xfe, 0x40 };

	memset(screen + 2, 'x', 160);
	fixture_reset(test, "lk404-25", 0, 0);
	rig_write_port(r, screen, sizeof(screen));
	rig_write_port(r, BYTES("after"));
	EXPECT_SCREEN("after");

	/* The firmware counts its own cells, not those of a smaller panel. */
	fixture_reset(test, "lk204-25", 16, 4);
	rig_write_port(r, screen, 82);
	rig_write_port(r, BYTES("after"));
	EXPECT_SCREEN("after");
}

static void the_encoder_refuses_what_only_programs_send(struct kunit *test)
{
	struct rig *r = test->priv;
	enum mo_op op;
	size_t len;
	u8 out[8];

	for (op = MO_OP_LAST_SENT + 1; op < MO_OPS; op++)
		for (len = 0; len <= 1; len++)
			KUNIT_EXPECT_EQ(test, mo_encode(&r->caps, op, "\x01", len, out),
					-EOPNOTSUPP);
}

static struct kunit_case decode_cases[] = {
	KUNIT_CASE(each_opcode_takes_the_manuals_arguments),
	KUNIT_CASE_PARAM(the_last_byte_gives_the_command, decoding_gen_params),
	KUNIT_CASE(an_lk162b_takes_a_start_up_screen_of_either_length),
	KUNIT_CASE(the_largest_start_up_screen_is_swallowed_whole),
	KUNIT_CASE(the_encoder_refuses_what_only_programs_send),
	{}
};

static struct kunit_suite decode_suite = {
	.name = "mo-decode", .init = fixture_init, .test_cases = decode_cases
};

kunit_test_suite(decode_suite);
