// SPDX-License-Identifier: GPL-2.0
/* The encoder against the manuals' bytes and ranges. */
#include "fixture.h"

static const char *const models[] = {
	"lk162b-7t", "lk162-12", "vk162-12", "lk204-7t-1u", "lk402-25"
};

enum { NONE, LK162B = 1, LK162 = 2, VK162 = 4, LK204 = 8, LK402 = 16, ALL = 31 };

#define PIXELS		"\x08\x14\x08\x03\x04\x04\x03\x00"
#define SAMPLE(op, models, head, args) { #op, MO_OP_##op, models, BYTES(head), BYTES(args) }

static const struct sample {
	const char *name;
	enum mo_op op;
	u8 models;		/* those that have the command */
	const char *head;
	size_t head_len;
	const char *args;
	size_t len;
} samples[] = {
	SAMPLE(TEXT,		ALL,		"", "A"),
	SAMPLE(CLEAR,		ALL,		"\xfe\x58", ""),
	SAMPLE(HOME,		ALL,		"\xfe\x48", ""),
	SAMPLE(BACK,		ALL,		"\xfe\x4c", ""),
	SAMPLE(FORWARD,		ALL,		"\xfe\x4d", ""),
	SAMPLE(GOTO,		ALL,		"\xfe\x47", "\x10\x02"),
	SAMPLE(UNDERLINE_ON,	ALL,		"\xfe\x4a", ""),
	SAMPLE(UNDERLINE_OFF,	ALL,		"\xfe\x4b", ""),
	SAMPLE(BLOCK_ON,	ALL,		"\xfe\x53", ""),
	SAMPLE(BLOCK_OFF,	ALL,		"\xfe\x54", ""),
	SAMPLE(GLYPH,		ALL,		"\xfe\x4e", "\x07" PIXELS),
	SAMPLE(LOAD_BANK,	ALL,		"\xfe\xc0", "\x04"),
	SAMPLE(INIT_HBAR,	ALL,		"\xfe\x68", ""),
	SAMPLE(INIT_WIDE,	ALL,		"\xfe\x76", ""),
	SAMPLE(INIT_NARROW,	ALL,		"\xfe\x73", ""),
	SAMPLE(INIT_MEDIUM,	ALL,		"\xfe\x6d", ""),
	SAMPLE(INIT_LARGE,	LK204,		"\xfe\x6e", ""),
	SAMPLE(HBAR,		ALL,		"\xfe\x7c", "\x10\x02\x01\x32"),
	SAMPLE(VBAR,		ALL,		"\xfe\x3d", "\x03\x10"),
	SAMPLE(MEDIUM,		ALL,		"\xfe\x6f", "\x01\x05\x09"),
	SAMPLE(LARGE,		LK204,		"\xfe\x23", "\x05\x09"),
	SAMPLE(SCROLL_ON,	ALL,		"\xfe\x51", ""),
	SAMPLE(SCROLL_OFF,	ALL,		"\xfe\x52", ""),
	SAMPLE(WRAP_ON,		ALL - LK402,	"\xfe\x43", ""),
	SAMPLE(REPLY_TO,	ALL,		"\xfe\xa0", "\x00"),
	SAMPLE(KEYS_PUSHED,	ALL,		"\xfe\x41", ""),
	SAMPLE(KEYS_POLLED,	ALL,		"\xfe\x4f", ""),
	SAMPLE(KEYS_CLEAR,	ALL,		"\xfe\x45", ""),
	SAMPLE(KEY_MODE,	ALL,		"\xfe\x7e", "\x01"),
	SAMPLE(DEBOUNCE,	ALL,		"\xfe\x55", "\x08"),
	SAMPLE(KEY_LIGHT_OFF,	LK162B | LK204,	"\xfe\x9b", ""),
	SAMPLE(KEY_LIGHT,	LK162B | LK204,	"\xfe\x9c", "\x80"),
	SAMPLE(LIGHT_ON,	ALL,		"\xfe\x42\x00", ""),
	SAMPLE(LIGHT_TIMED,	ALL,		"\xfe\x42", "\x5a"),
	SAMPLE(LIGHT_OFF,	ALL,		"\xfe\x46", ""),
	SAMPLE(BRIGHTNESS,	ALL - VK162,	"\xfe\x99", "\xfe"),
	SAMPLE(VFD_DIM,		VK162,		"\xfe\x59", "\x03"),
	SAMPLE(CONTRAST,	ALL - VK162,	"\xfe\x50", "\x80"),
	SAMPLE(COLOR,		NONE,		"\xfe\xd0", "\x01\x80\xff"),
	SAMPLE(ONLY_GPO_OFF,	NONE,		"\xfe\x56", ""),
	SAMPLE(ONLY_GPO_ON,	NONE,		"\xfe\x57", ""),
	SAMPLE(GPO_OFF,		ALL,		"\xfe\x56", "\x02"),
	SAMPLE(GPO_ON,		ALL,		"\xfe\x57", "\x02"),
	SAMPLE(FAN_POWER,	NONE,		"\xfe\xc0", "\x01\x80"),
	SAMPLE(INDICATOR,	LK162B,		"\xfe\x5a", "\x02\x03"),
	SAMPLE(BEEP,		LK162B,		"\xfe\x8c", "\x05"),
	SAMPLE(KEY_BEEP,	LK162B,		"\xfe\xb6", "\x03"),
	SAMPLE(POLL_KEY,	ALL,		"\xfe\x26", ""),
	SAMPLE(READ_TYPE,	ALL,		"\xfe\x37", ""),
	SAMPLE(READ_VERSION,	ALL,		"\xfe\x36", ""),
	SAMPLE(READ_CUSTOMER,	ALL,		"\xfe\x35", ""),
	SAMPLE(READ_SERIAL,	NONE,		"\xfe\x35", ""),
	SAMPLE(FAN_SPEED,	NONE,		"\xfe\xc1", "\x03"),
	SAMPLE(W1_SEARCH,	ALL - LK162B,	"\xfe\xc8\x02", ""),
	SAMPLE(W1_TRANSFER,	ALL - LK162B,	"\xfe\xc8\x01", "\x01\x10\x48\xcc\xbe"),
	SAMPLE(RESET,		LK162B,		"\xfe\xfd\x4d\x4f\x75\x6e", ""),
	SAMPLE(REMEMBER,	ALL,		"\xfe\x93", "\x01"),
	SAMPLE(HEADER_MODE,	LK162 | VK162,	"\xfe\x25", "\x01"),
	SAMPLE(LOCK,		ALL,		"\xfe\xca\xf5\xa0", "\x98"),
	SAMPLE(SAVE_LOCK,	ALL,		"\xfe\xcb\xf5\xa0", "\x00"),
	SAMPLE(SAVE_ADDRESS,	ALL,		"\xfe\x33", "\x50"),
	SAMPLE(SAVE_SPEED,	ALL,		"\xfe\x39", "\x33"),
	SAMPLE(SAVE_DIVISOR,	ALL - LK204,	"\xfe\xa4", "\x93\x00"),
	SAMPLE(SAVE_GLYPH,	ALL,		"\xfe\xc1", "\x04\x07" PIXELS),
	SAMPLE(SAVE_BOOT_GLYPH,	ALL,		"\xfe\xc2", "\x07" PIXELS),
	SAMPLE(SAVE_GPO,	ALL,		"\xfe\xc3", "\x02\x01"),
	SAMPLE(SAVE_BRIGHTNESS,	ALL - VK162,	"\xfe\x98", "\xff"),
	SAMPLE(SAVE_VFD_DIM,	VK162,		"\xfe\x91", "\x02"),
	SAMPLE(SAVE_CONTRAST,	ALL - VK162,	"\xfe\x91", "\x80"),
	SAMPLE(SAVE_COLOR,	LK204,		"\xfe\x82", "\x01\x80\xff"),
	SAMPLE(SAVE_SIZE,	NONE,		"\xfe\xd1", "\x14\x04"),
	SAMPLE(SAVE_CUSTOMER,	ALL,		"\xfe\x34", "0123456789abcde\xfe"),
};

KUNIT_ARRAY_PARAM_DESC(sample, samples, name);

/* The two commands whose length depends on the model have a case of their own. */
static_assert(ARRAY_SIZE(samples) + 2 == MO_OP_LAST_SENT + 1);

static struct mo_caps caps_of(const char *name, u8 version)
{
	const struct mo_model *m = model_named(name);

	return (struct mo_caps){ m, mo_model_features(m, version), m->cols, m->rows };
}

static int encode(const char *model, u8 version, enum mo_op op, const u8 *args, size_t len)
{
	struct mo_caps caps = caps_of(model, version);
	u8 out[MO_COMMAND_MAX + 8];

	return mo_encode(&caps, op, args, len, out);
}

static const struct sample *sample_of(enum mo_op op)
{
	const struct sample *s = samples;

	while (s->op != op)
		s++;
	return s;
}

static void bytes_are_the_manuals(struct kunit *test)
{
	const struct sample *s = test->param_value;
	u8 longer[20] = {}, out[32];
	unsigned int i;

	KUNIT_EXPECT_PTR_EQ(test, sample_of(s->op), s);
	memcpy(longer, s->args, s->len);
	for (i = 0; i < ARRAY_SIZE(models); i++) {
		struct mo_caps caps = caps_of(models[i], 0);
		int len;

		memset(out, 0xa5, sizeof(out));
		len = mo_encode(&caps, s->op, s->args, s->len, out);
		if (!(s->models & BIT(i))) {
			KUNIT_EXPECT_EQ_MSG(test, len, -EOPNOTSUPP, "%s", models[i]);
			KUNIT_EXPECT_NULL(test, memchr_inv(out, 0xa5, sizeof(out)));
			continue;
		}
		KUNIT_ASSERT_EQ_MSG(test, len, s->head_len + s->len, "%s", models[i]);
		KUNIT_EXPECT_MEMEQ(test, out, s->head, s->head_len);
		KUNIT_EXPECT_MEMEQ(test, out + s->head_len, s->args, s->len);
		KUNIT_EXPECT_NULL(test, memchr_inv(out + len, 0xa5, sizeof(out) - len));

		KUNIT_EXPECT_EQ(test, mo_encode(&caps, s->op, longer, s->len + 1, out), -EINVAL);
		if (s->len)
			KUNIT_EXPECT_EQ(test, mo_encode(&caps, s->op, longer, s->len - 1, out),
					-EINVAL);
	}
}

static void the_decoder_reads_them_back(struct kunit *test)
{
	const struct sample *s = test->param_value;
	struct mo_decoder decoder = {};
	struct mo_decoded cmd;
	unsigned int i, at;

	for (i = 0; i < ARRAY_SIZE(models); i++) {
		struct mo_caps caps = caps_of(models[i], 0);
		unsigned int len = s->models & BIT(i) ? s->head_len + s->len : 0;

		for (at = 0; at < len; at++) {
			u8 byte = at < s->head_len ? s->head[at] : s->args[at - s->head_len];

			KUNIT_ASSERT_EQ(test, mo_decode(&decoder, &caps, byte, &cmd),
					at + 1 == len);
		}
		KUNIT_EXPECT_TRUE_MSG(test, !len || (cmd.op == s->op && !cmd.error &&
						     cmd.len == s->len &&
						     !memcmp(cmd.args, s->args, s->len)),
				      "%s", models[i]);
	}
}

static void lengths_follow_the_model(struct kunit *test)
{
	static const u8 screen[] = { 80, 32, 32, 80, 80 }, keys[] = { 18, 0, 0, 18, 50 };
	struct mo_caps caps = caps_of("lk402-25", 0);
	u8 args[81], out[sizeof(args) + 6];
	int i, len;

	memset(args, 'A', sizeof(args));
	for (i = 0; i < ARRAY_SIZE(models); i++) {
		for (len = 0; len <= sizeof(args); len++) {
			KUNIT_EXPECT_EQ(test, encode(models[i], 0, MO_OP_SAVE_SCREEN, args, len),
					len == screen[i] ? len + 2 : -EINVAL);
			KUNIT_EXPECT_EQ(test, encode(models[i], 0, MO_OP_SAVE_KEY_CODES, args, len),
					!keys[i] ? -EOPNOTSUPP :
					len == keys[i] ? len + 2 : -EINVAL);
		}
	}
	mo_encode(&caps, MO_OP_SAVE_SCREEN, args, 80, out);
	KUNIT_EXPECT_MEMEQ(test, out, "\xfe\x40\x41", 3);
	mo_encode(&caps, MO_OP_SAVE_KEY_CODES, args, 50, out);
	KUNIT_EXPECT_MEMEQ(test, out, "\xfe\xd5\x41", 3);
	for (i = 0; i < 80; i++) {
		args[i] = 0xfe;
		KUNIT_EXPECT_EQ(test, mo_encode(&caps, MO_OP_SAVE_SCREEN, args, 80, out), -EINVAL);
		args[i] = 'A';
	}
}

static void old_firmware_lacks_commands(struct kunit *test)
{
	unsigned int i, version;

	for (i = 0; i < ARRAY_SIZE(samples); i++) {
		const struct sample *s = &samples[i];
		u8 since = 0;

		if (s->op == MO_OP_BEEP || s->op == MO_OP_KEY_BEEP)
			since = 0x72;
		if (s->op == MO_OP_INDICATOR || s->op == MO_OP_RESET)
			since = 0x73;
		for (version = 0x50; s->models & LK162B && version <= 0x80; version++)
			KUNIT_EXPECT_EQ_MSG(test,
					    encode("lk162b-7t", version, s->op, s->args, s->len),
					    version < since ? -EOPNOTSUPP :
					    (int)(s->head_len + s->len),
					    "%s, version %02x", s->name, version);
	}
}

static void eeprom_writers_and_locks_are_marked(struct kunit *test)
{
	static const char saves[] = "\x82\x91\x98\xc1\xc2\xc3\x34\xd1", line[] = "\x33\x39\xa4";
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(samples); i++) {
		const struct sample *s = &samples[i];
		/* A fan's speed is asked with the opcode that saves a glyph on other models. */
		u8 opcode = s->head_len && s->op != MO_OP_FAN_SPEED ? s->head[1] : ' ';
		u8 lock = strchr(line, opcode) ? BIT(3) : strchr(saves, opcode) ? BIT(4) : 0;

		KUNIT_EXPECT_EQ_MSG(test, mo_op_lock(s->op), lock, "%s", s->name);
		KUNIT_EXPECT_EQ_MSG(test, mo_op_writes_eeprom(s->op),
				    lock || strchr("\x25\x93\xca\xcb", opcode), "%s", s->name);
	}
	KUNIT_EXPECT_TRUE(test, mo_op_writes_eeprom(MO_OP_SAVE_SCREEN));
	KUNIT_EXPECT_TRUE(test, mo_op_writes_eeprom(MO_OP_SAVE_KEY_CODES));
	KUNIT_EXPECT_EQ(test, mo_op_lock(MO_OP_SAVE_SCREEN), BIT(4));
	KUNIT_EXPECT_EQ(test, mo_op_lock(MO_OP_SAVE_KEY_CODES), BIT(4));
}

#define TEXT_OPS	"\x58\x48\x47\x4a\x4b\x53\x54"
#define VENDOR_OPS	TEXT_OPS "\x4e\x51\x52\x42\x46\x37\x36"
#define KEY_OPS		"\x41\x4f\x45\x7e\x55\x26"
#define SIBLING_OPS	VENDOR_OPS KEY_OPS "\x4c\x4d\x68\x76\x73\x7c\x3d"

/* Displays with no manual at hand, and every opcode that a source or a released driver gives. */
static const struct repertoire {
	const char *model;
	u8 version;
	const char *opcodes;
} repertoires[] = {
	{ "generic", 0, TEXT_OPS },
	{ "adafruit", 0, TEXT_OPS "\x4c\x4d\x4e\x51\x52\x42\x46\x99\x50\xd0\xd1\x56\x57\xc0\xc1" },
	{ "lk162-12", 0x41, SIBLING_OPS "\x35\x43\x50\x93\x56\x57" },
	{ "vk162-12", 0x4f, SIBLING_OPS "\x35\x43\x59\x93\x56\x57" },
	{ "lk202-25", 0x41, SIBLING_OPS "\x35\x43\x50\x93" },
	{ "lk202-25", 0, SIBLING_OPS "\x43\x50\x93\x99\xa0" },
	{ "lk202-25", 0x50, SIBLING_OPS "\x43\x50\x93\x99\xa0\x56\x57" },
	{ "vk202-25", 0x41, SIBLING_OPS "\x35\x43\x59\x93\x56\x57" },
	{ "vk204-25", 0x50, SIBLING_OPS "\x43\x59\x93\xa0\x56\x57\xc8" },
	{ "lk402-12", 0x50, SIBLING_OPS "\x50\x93\x99\xa0" },
	{ "lk404-25", 0x50, VENDOR_OPS KEY_OPS "\x50\x93\x99\xa0" },
	{ "ok162-12", 0x10, VENDOR_OPS KEY_OPS "\x93\x99\xa0" },
	{ "ok202-25", 0x10, VENDOR_OPS KEY_OPS "\x93\x99\xa0\xc8" },
	{ "lk202-24-usb", 0x21, VENDOR_OPS KEY_OPS "\x35\x50\x93\x99\x56\x57\xc0\xc1\xc8" },
	{ "vk202-24-usb", 0x21, VENDOR_OPS KEY_OPS "\x35\x93\x56\x57\xc0\xc1\xc8" },
	{ "lcd2041", 0x41, VENDOR_OPS "\x35\x50\x56\x57" },
	{ "vfd2041", 0x50, VENDOR_OPS "\x59\x93\xa0\x56\x57" },
	{ "mos", 0x10, VENDOR_OPS "\x50\x93\x99\xa0" },
};

KUNIT_ARRAY_PARAM_DESC(repertoire, repertoires, model);

static void other_displays_get_what_they_have_and_no_more(struct kunit *test)
{
	const struct repertoire *r = test->param_value;
	DECLARE_BITMAP(sent, U8_MAX + 1) = {};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(samples); i++) {
		const struct sample *s = &samples[i];

		if (s->head_len &&
		    encode(r->model, r->version, s->op, s->args, s->len) != -EOPNOTSUPP)
			__set_bit((u8)s->head[1], sent);
	}
	for (i = 1; i <= U8_MAX; i++)
		KUNIT_EXPECT_EQ_MSG(test, test_bit(i, sent), !!strchr(r->opcodes, i), "%02x", i);
	KUNIT_EXPECT_EQ(test, encode(r->model, r->version, MO_OP_SAVE_SCREEN, "", 0), -EOPNOTSUPP);
}

static void a_lone_output_takes_no_number(struct kunit *test)
{
	KUNIT_EXPECT_EQ(test, encode("lcd2041", 0, MO_OP_GPO_ON, "\x01", 1), -EINVAL);
	KUNIT_EXPECT_EQ(test, encode("lcd2041", 0, MO_OP_GPO_OFF, "\x01", 1), -EINVAL);
	KUNIT_EXPECT_EQ(test, encode("lcd2041", 0, MO_OP_ONLY_GPO_ON, NULL, 0), 2);
	KUNIT_EXPECT_EQ(test, encode("lcd2041", 0, MO_OP_ONLY_GPO_OFF, NULL, 0), 2);
	KUNIT_EXPECT_EQ(test, encode("lcd2041", 0, MO_OP_ONLY_GPO_ON, "\x01", 1), -EINVAL);
	KUNIT_EXPECT_EQ(test, encode("lcd2041", 0, MO_OP_ONLY_GPO_OFF, "\x01", 1), -EINVAL);
}

static void only_the_backpack_stores_its_settings(struct kunit *test)
{
	struct mo_caps backpack = caps_of("adafruit", 0), other = caps_of("lk162-12", 0);
	unsigned int i;

	for (i = 1; i < ARRAY_SIZE(samples); i++) {
		const struct sample *s = &samples[i];

		KUNIT_EXPECT_EQ_MSG(test, mo_op_autosaves(&backpack, s->op),
				    !!strchr("\x50\x51\x52\x99\xd0", s->head[1]), "%s", s->name);
		KUNIT_EXPECT_FALSE(test, mo_op_autosaves(&other, s->op));
	}
}

#define RANGE(op, model, index, first, last) \
	{ #op " " #index " to " #last, MO_OP_##op, model, index, first, last }

/* One argument of a command's sample takes every value. */
static const struct arg_range {
	const char *name;
	enum mo_op op;
	const char *model;
	u8 index, first, last;
} ranges[] = {
	RANGE(GOTO, "lk162-12", 0, 1, 16), RANGE(GOTO, "lk162-12", 1, 1, 2),
	RANGE(GOTO, "lk402-25", 0, 1, 40), RANGE(GOTO, "lk204-7t-1u", 1, 1, 4),
	RANGE(GLYPH, "lk402-25", 0, 0, 7), RANGE(GLYPH, "lk402-25", 1, 0, 31),
	RANGE(GLYPH, "lk402-25", 8, 0, 31), RANGE(LOAD_BANK, "lk402-25", 0, 0, 4),
	RANGE(HBAR, "lk402-25", 0, 1, 40), RANGE(HBAR, "lk402-25", 1, 1, 2),
	RANGE(HBAR, "lk402-25", 2, 0, 1), RANGE(HBAR, "lk402-25", 3, 0, 100),
	RANGE(VBAR, "lk402-25", 0, 1, 40), RANGE(VBAR, "lk402-25", 1, 0, 16),
	RANGE(VBAR, "lk204-7t-1u", 1, 0, 32), RANGE(MEDIUM, "lk402-25", 0, 1, 1),
	RANGE(MEDIUM, "lk204-7t-1u", 0, 1, 3), RANGE(MEDIUM, "lk402-25", 1, 1, 40),
	RANGE(MEDIUM, "lk402-25", 2, 0, 9), RANGE(LARGE, "lk204-7t-1u", 0, 1, 20),
	RANGE(LARGE, "lk204-7t-1u", 1, 0, 9), RANGE(REPLY_TO, "lk402-25", 0, 0, 1),
	RANGE(KEY_MODE, "lk402-25", 0, 0, 1), RANGE(DEBOUNCE, "lk402-25", 0, 0, 255),
	RANGE(BRIGHTNESS, "lk402-25", 0, 0, 255), RANGE(CONTRAST, "lk402-25", 0, 0, 255),
	RANGE(VFD_DIM, "vk162-12", 0, 0, 3), RANGE(SAVE_VFD_DIM, "vk162-12", 0, 0, 3),
	RANGE(GPO_ON, "lk402-25", 0, 1, 6), RANGE(GPO_OFF, "lk162-12", 0, 1, 7),
	RANGE(GPO_ON, "lk204-7t-1u", 0, 1, 9), RANGE(GPO_ON, "lk162b-7t", 0, 1, 8),
	RANGE(INDICATOR, "lk162b-7t", 0, 0, 2), RANGE(INDICATOR, "lk162b-7t", 1, 0, 3),
	RANGE(KEY_BEEP, "lk162b-7t", 0, 0, 3), RANGE(W1_TRANSFER, "lk402-25", 0, 0, 1),
	RANGE(W1_TRANSFER, "lk402-25", 1, 9, 16), RANGE(W1_TRANSFER, "lk402-25", 2, 0, 248),
	RANGE(REMEMBER, "lk402-25", 0, 0, 1), RANGE(HEADER_MODE, "lk162-12", 0, 0, 1),
	RANGE(SAVE_DIVISOR, "lk402-25", 0, 12, 255), RANGE(SAVE_DIVISOR, "lk402-25", 1, 0, 7),
	RANGE(SAVE_GLYPH, "lk402-25", 0, 0, 4), RANGE(SAVE_GLYPH, "lk402-25", 1, 0, 7),
	RANGE(SAVE_GLYPH, "lk402-25", 9, 0, 31), RANGE(SAVE_BOOT_GLYPH, "lk402-25", 0, 0, 7),
	RANGE(SAVE_GPO, "lk402-25", 0, 1, 6), RANGE(SAVE_GPO, "lk402-25", 1, 0, 1),
	RANGE(SAVE_SIZE, "adafruit", 0, 1, 20), RANGE(SAVE_SIZE, "adafruit", 1, 1, 4),
};

KUNIT_ARRAY_PARAM_DESC(range, ranges, name);

static void arguments_stay_in_range(struct kunit *test)
{
	const struct arg_range *r = test->param_value;
	const struct sample *s = sample_of(r->op);
	int value, len = s->head_len + s->len;
	u8 args[16];

	/* A check that looks past the last argument finds a byte that it would refuse. */
	memset(args, 0xff, sizeof(args));
	memcpy(args, s->args, s->len);
	for (value = 0; value <= U8_MAX; value++) {
		args[r->index] = value;
		KUNIT_ASSERT_EQ_MSG(test, encode(r->model, 0, r->op, args, s->len),
				    value >= r->first && value <= r->last ? len : -EINVAL,
				    "value %d", value);
	}
}

/* The counts are in bits, and an exchange has at most 31 bytes each way. */
static void a_transfer_has_the_data_that_it_counts(struct kunit *test)
{
	int len, bits;

	for (len = 1; len <= 3 + 32; len++) {
		/* No longer than they are said to be, so that a sanitizer sees any overrun. */
		u8 *args = kunit_kzalloc(test, len, GFP_KERNEL);

		KUNIT_ASSERT_NOT_NULL(test, args);
		for (bits = 0; bits <= U8_MAX; bits++) {
			bool valid = bits <= 248 && len == 3 + (bits + 7) / 8;

			if (len > 1)
				args[1] = bits;
			KUNIT_ASSERT_EQ_MSG(test,
					    encode("lk402-25", 0, MO_OP_W1_TRANSFER, args, len),
					    valid ? 3 + len : -EINVAL, "%d bits in %d", bits, len);
		}
	}
}

static void a_divisor_is_12_to_2047(struct kunit *test)
{
	int divisor;

	for (divisor = 0; divisor <= U16_MAX; divisor++) {
		u8 args[] = { divisor % 256, divisor / 256 };

		KUNIT_ASSERT_EQ_MSG(test, encode("lk402-25", 0, MO_OP_SAVE_DIVISOR, args, 2),
				    divisor >= 12 && divisor <= 2047 ? 4 : -EINVAL, "%d", divisor);
	}
}

static bool takes(enum mo_op op, u8 value)
{
	return encode("lk402-25", 0, op, &value, 1) > 0;
}

static void arguments_stay_in_their_sets(struct kunit *test)
{
	static const u8 speeds[] = { 83, 41, 207, 103, 51, 34, 25, 16, 8 };
	unsigned int v;

	for (v = 0; v <= U8_MAX; v++) {
		KUNIT_EXPECT_EQ(test, takes(MO_OP_TEXT, v), v != 0xfe && (v < 8 || v > 15));
		/* Neither a reserved bit nor the command lock, which is bit 6. */
		KUNIT_EXPECT_EQ(test, takes(MO_OP_LOCK, v), !(v & 0x67));
		KUNIT_EXPECT_EQ(test, takes(MO_OP_SAVE_LOCK, v), !(v & 0x67));
		KUNIT_EXPECT_EQ(test, takes(MO_OP_SAVE_ADDRESS, v),
				v % 2 == 0 && v >= 0x10 && v <= 0xee);
		KUNIT_EXPECT_EQ(test, takes(MO_OP_SAVE_SPEED, v),
				!!memchr(speeds, v, sizeof(speeds)));
	}
}

static void standard_speeds_use_their_codes(struct kunit *test)
{
	static const u32 table[][2] = {
		{ 1200, 83 }, { 2400, 41 }, { 4800, 207 }, { 9600, 103 }, { 19200, 51 },
		{ 28800, 34 }, { 38400, 25 }, { 57600, 16 }, { 115200, 8 },
	};
	struct mo_caps caps = caps_of("lk204-7t-1u", 0);
	unsigned int i, j, listed;
	struct mo_speed speed;

	for (i = 0; i < ARRAY_SIZE(table); i++) {
		KUNIT_ASSERT_EQ(test, mo_encode_speed(&caps, table[i][0], &speed), 0);
		KUNIT_EXPECT_EQ(test, speed.op, MO_OP_SAVE_SPEED);
		KUNIT_EXPECT_EQ(test, speed.len, 1);
		KUNIT_EXPECT_EQ(test, speed.args[0], table[i][1]);
		KUNIT_EXPECT_EQ(test, speed.actual, table[i][0]);
		for (listed = 0, j = 0; mo_standard_speed(j); j++)
			listed += mo_standard_speed(j) == table[i][0];
		KUNIT_EXPECT_EQ(test, listed, 1);
		KUNIT_EXPECT_EQ(test, j, ARRAY_SIZE(table));
	}
	KUNIT_EXPECT_EQ(test, mo_standard_speed(0), 19200);
	KUNIT_EXPECT_EQ(test, mo_encode_speed(&caps, 14400, &speed), -EINVAL);
}

static void other_speeds_divide_the_crystal(struct kunit *test)
{
	struct mo_caps caps = caps_of("lk402-25", 0);
	struct mo_speed speed;
	u32 baud, actual;
	u8 out[8];

	KUNIT_ASSERT_EQ(test, mo_encode_speed(&caps, 13500, &speed), 0);
	KUNIT_ASSERT_EQ(test, mo_encode(&caps, speed.op, speed.args, speed.len, out), 4);
	KUNIT_EXPECT_MEMEQ(test, out, "\xfe\xa4\x93\x00", 4);
	/* Halfway between what the divisors 12 and 13 give. */
	KUNIT_EXPECT_EQ(test, mo_encode_speed(&caps, 148000, &speed), -EINVAL);
	KUNIT_EXPECT_EQ(test, mo_encode_speed(&caps, U32_MAX, &speed), -EINVAL);
	KUNIT_EXPECT_EQ(test, mo_encode_speed(&caps, 153800, &speed), 0);

	for (baud = 0; baud < 160000; baud++) {
		if (mo_encode_speed(&caps, baud, &speed)) {
			/* Up to here the divisors lie close enough for any speed. */
			KUNIT_ASSERT_TRUE_MSG(test, baud < 977 || baud > 115000, "%u", baud);
			continue;
		}
		KUNIT_ASSERT_TRUE_MSG(test, baud >= 977 && baud <= 153800, "%u", baud);
		KUNIT_ASSERT_GT(test, mo_encode(&caps, speed.op, speed.args, speed.len, out), 0);
		if (speed.op == MO_OP_SAVE_SPEED)
			continue;
		actual = 16000000 / (8 * (out[2] + 256 * out[3] + 1));
		KUNIT_ASSERT_EQ(test, speed.actual, actual);
		KUNIT_ASSERT_LE(test, abs((int)(actual - baud)) * 100, baud * 3);
	}
}

static void speeds_agree_within_3_percent(struct kunit *test)
{
	KUNIT_EXPECT_TRUE(test, mo_speeds_agree(10000, 10299));
	KUNIT_EXPECT_TRUE(test, mo_speeds_agree(10000, 9701));
	KUNIT_EXPECT_FALSE(test, mo_speeds_agree(10000, 10301));
	KUNIT_EXPECT_FALSE(test, mo_speeds_agree(10000, 9699));
	KUNIT_EXPECT_FALSE(test, mo_speeds_agree(19200, 0));
	KUNIT_EXPECT_FALSE(test, mo_speeds_agree(19200, U32_MAX));
	/* These are 2.9999 % and 3 % apart. */
	KUNIT_EXPECT_TRUE(test, mo_speeds_agree(10067, 10369));
	KUNIT_EXPECT_FALSE(test, mo_speeds_agree(10000, 10300));
}

static struct kunit_case command_cases[] = {
	KUNIT_CASE_PARAM(bytes_are_the_manuals, sample_gen_params),
	KUNIT_CASE_PARAM(the_decoder_reads_them_back, sample_gen_params),
	KUNIT_CASE(lengths_follow_the_model),
	KUNIT_CASE(old_firmware_lacks_commands),
	KUNIT_CASE(eeprom_writers_and_locks_are_marked),
	KUNIT_CASE_PARAM(other_displays_get_what_they_have_and_no_more, repertoire_gen_params),
	KUNIT_CASE(a_lone_output_takes_no_number),
	KUNIT_CASE(only_the_backpack_stores_its_settings),
	KUNIT_CASE_PARAM(arguments_stay_in_range, range_gen_params),
	KUNIT_CASE(a_transfer_has_the_data_that_it_counts),
	KUNIT_CASE(a_divisor_is_12_to_2047),
	KUNIT_CASE(arguments_stay_in_their_sets),
	KUNIT_CASE(standard_speeds_use_their_codes),
	KUNIT_CASE(other_speeds_divide_the_crystal),
	KUNIT_CASE(speeds_agree_within_3_percent),
	{}
};

static struct kunit_suite command_suite = { .name = "mo-command", .test_cases = command_cases };

kunit_test_suite(command_suite);
