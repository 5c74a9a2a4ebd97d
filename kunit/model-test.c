// SPDX-License-Identifier: GPL-2.0
/* The model table against the manuals and the vendor's list of type bytes. */
#include <linux/input-event-codes.h>

#include "fixture.h"
#include "protocol/model.h"

#define KEYS_12		"ABCFGHKLMPQR"
#define KEYS_24		"ABCDEFGHIJKLMNOPQRSTUVWX"
#define KEYS_25		KEYS_24 "Y"

static const struct model_facts {
	const char *name;
	const char *types;
	const char *keys;
	u8 cols, rows, first_gpo, gpos;
	enum mo_charset charset;
} models[] = {
	{ "lk162b-7t", "\x32\x3f", "ABCDEGH", 16, 2, 1, 2, MO_EUROPEAN },
	{ "lk162-12", "\x34\x40", KEYS_12, 16, 2, 1, 7, MO_EUROPEAN },
	{ "vk162-12", "\x3b", KEYS_12, 16, 2, 1, 7, MO_JAPANESE },
	{ "lk204-7t-1u", "\x2b\x2c", "ABCDEGH", 20, 4, 7, 3, MO_EUROPEAN },
	{ "lk402-25", "\x4b\x76\x77", KEYS_25, 40, 2, 1, 6, MO_EUROPEAN },
	{ "lk202-25", "\x08\x55", KEYS_25, 20, 2, 1, 6, MO_EUROPEAN },
	{ "vk202-25", "\x0e\x56", KEYS_25, 20, 2, 1, 6, MO_JAPANESE },
	{ "lk204-25", "\x09\x57\x59\x35", KEYS_25, 20, 4, 1, 6, MO_EUROPEAN },
	{ "vk204-25", "\x0f\x58\x5a", KEYS_25, 20, 4, 1, 6, MO_JAPANESE },
	{ "ok162-12", "\x10\x2d", KEYS_12, 16, 2, 0, 0, MO_JAPANESE },
	{ "ok202-25", "\x11\x2e", KEYS_25, 20, 2, 0, 0, MO_JAPANESE },
	{ "ok204-25", "\x12\x2f\x30", KEYS_25, 20, 4, 0, 0, MO_JAPANESE },
	{ "lk404-25", "\x73\x74\x75", KEYS_25, 40, 4, 0, 0, MO_EUROPEAN },
	{ "lk404-55", "\x0a", "", 40, 4, 0, 0, MO_EUROPEAN },
	{ "lk404-at", "\x31", "", 40, 4, 0, 0, MO_EUROPEAN },
	{ "lk162-4t", "\x3c\x3e", KEYS_25, 16, 2, 0, 0, MO_EUROPEAN },
	{ "lk202-24-usb", "\x36", KEYS_24, 20, 2, 1, 6, MO_EUROPEAN },
	{ "vk202-24-usb", "\x37", KEYS_24, 20, 2, 1, 6, MO_JAPANESE },
	{ "pk202-24-usb", "\x42", KEYS_24, 20, 2, 1, 6, MO_JAPANESE },
	{ "lk204-24-usb", "\x38", KEYS_24, 20, 4, 1, 6, MO_EUROPEAN },
	{ "vk204-24-usb", "\x39", KEYS_24, 20, 4, 1, 6, MO_JAPANESE },
	{ "lk402-12", "\x33", KEYS_25, 40, 2, 0, 0, MO_EUROPEAN },
	{ "vk402-12", "\x49", KEYS_25, 40, 2, 0, 0, MO_JAPANESE },
	{ "vk402-25", "\x4c", KEYS_25, 40, 2, 0, 0, MO_JAPANESE },
	{ "lcd0821", "\x01", "", 8, 2, 1, 1, MO_EUROPEAN },
	{ "lcd1641", "\x04", "", 16, 4, 1, 1, MO_EUROPEAN },
	{ "lcd2021", "\x02\x03", "", 20, 2, 1, 1, MO_EUROPEAN },
	{ "lcd2041", "\x05", "", 20, 4, 1, 1, MO_EUROPEAN },
	{ "lcd4021", "\x06", "", 40, 2, 1, 1, MO_EUROPEAN },
	{ "lcd4041", "\x07", "", 40, 4, 1, 1, MO_EUROPEAN },
	{ "vfd2021", "\x0b", "", 20, 2, 1, 1, MO_JAPANESE },
	{ "vfd2041", "\x0c", "", 20, 4, 1, 1, MO_JAPANESE },
	{ "vfd4021", "\x0d", "", 40, 2, 1, 1, MO_JAPANESE },
	{ "mos", "\x4f", "", 0, 0, 0, 0, MO_EUROPEAN },
	{ "moi", "\x50", "", 0, 0, 0, 0, MO_EUROPEAN },
	{ "mou", "\x51\x53", "", 0, 0, 0, 0, MO_EUROPEAN },
	{ "adafruit", "", "", 16, 2, 1, 4, MO_JAPANESE },
	{ "generic", "", "", 16, 2, 0, 0, MO_ASCII },
};

KUNIT_ARRAY_PARAM_DESC(model, models, name);

static void model_is_as_documented(struct kunit *test)
{
	const struct model_facts *facts = test->param_value;
	const struct mo_model *model = model_named(facts->name);
	unsigned int type;
	const char *key;
	u32 keys = 0;

	KUNIT_ASSERT_NOT_NULL(test, model);
	KUNIT_EXPECT_EQ(test, model->cols, facts->cols);
	KUNIT_EXPECT_EQ(test, model->rows, facts->rows);
	KUNIT_EXPECT_EQ(test, model->first_gpo, facts->first_gpo);
	KUNIT_EXPECT_EQ(test, model->gpos, facts->gpos);
	KUNIT_EXPECT_EQ(test, model->charset, facts->charset);
	for (type = 1; type <= U8_MAX; type++)
		KUNIT_EXPECT_EQ_MSG(test, mo_model_by_type(type) == model,
				    !!strchr(facts->types, type), "type %02x", type);
	for (key = facts->keys; *key; key++)
		keys |= BIT(*key - 'A');
	KUNIT_EXPECT_EQ(test, mo_model_key_mask(model), keys);
}

static void keys_are_laid_out_by_rows(struct kunit *test)
{
	static const u16 seven[] = {
		KEY_MENU, KEY_UP, KEY_RIGHT, KEY_LEFT, KEY_ENTER, 0, KEY_ESC, KEY_DOWN, 0
	};
	const struct mo_keys *keys = model_named("lk204-7t-1u")->keys;

	KUNIT_EXPECT_STREQ(test, keys->codes, "ABCDEFGHI");
	KUNIT_EXPECT_MEMEQ(test, keys->linux_keys, seven, sizeof(seven));
	keys = model_named("lk162-12")->keys;
	KUNIT_EXPECT_STREQ(test, keys->codes, "AFKPBGLQCHMR");
	KUNIT_EXPECT_EQ(test, keys->cols, 4);
}

static void rows_are_consistent(struct kunit *test)
{
	unsigned int type, j;

	for (type = 0; type <= U8_MAX; type++) {
		const struct mo_model *m = mo_model_by_type(type);

		if (!m)
			continue;
		KUNIT_EXPECT_PTR_EQ(test, model_named(m->name), m);
		KUNIT_EXPECT_EQ(test, !!m->keys, !!(m->features & MO_F_KEYPAD));
		KUNIT_EXPECT_EQ(test, !!m->gpos, !!(m->features & MO_F_GPO));
		KUNIT_EXPECT_EQ(test, !!m->startup_len, !!(m->features & MO_F_STORE));
		KUNIT_EXPECT_LE(test, m->startup_len + 2, MO_COMMAND_MAX);
		KUNIT_EXPECT_LE(test, m->first_gpo + m->gpos - 1, MO_GPO_MAX);
		/* A log switches auto scroll for each line, which must never be stored. */
		if (m->features & MO_F_LOG_SCROLL)
			KUNIT_EXPECT_EQ(test, m->features & (MO_F_REMEMBER | MO_F_AUTOSAVE),
					MO_F_REMEMBER);
		/* Only an LCD has a contrast, and only a VFD four levels. */
		KUNIT_EXPECT_EQ(test, !!(m->features & MO_F_CONTRAST), !!strchr("lm", m->name[0]));
		KUNIT_EXPECT_TRUE(test, m->name[0] == 'v' || !(m->features & MO_F_VFD));
		/* A 1-Wire answer is told from keys by having those held back. */
		KUNIT_EXPECT_TRUE(test, m->keys || !(m->features & MO_F_ONEWIRE));
		if (m->keys)
			KUNIT_EXPECT_EQ(test, strlen(m->keys->codes),
					m->keys->rows * m->keys->cols);
		for (j = 0; j < ARRAY_SIZE(m->types) && m->types[j]; j++)
			KUNIT_EXPECT_PTR_EQ(test, mo_model_by_type(m->types[j]), m);
	}
}

static void old_units_with_a_keypad_may_have_remember(struct kunit *test)
{
	unsigned int type;

	for (type = 0; type <= U8_MAX; type++) {
		const struct mo_model *m = mo_model_by_type(type);

		if (m && m->old_lacks)
			KUNIT_EXPECT_EQ_MSG(test, !(mo_model_features(m, 0x41) & MO_F_REMEMBER),
					    !m->keys, "%s", m->name);
	}
}

static void only_whole_names_match(struct kunit *test)
{
	KUNIT_EXPECT_PTR_EQ(test, model_named("LK402-25"), mo_model_by_type(0x4b));
	KUNIT_EXPECT_NULL(test, model_named(""));
	KUNIT_EXPECT_NULL(test, model_named("lk402"));
	KUNIT_EXPECT_NULL(test, model_named("lk402-25x"));
}

static void silent_and_ambiguous_types_are_unknown(struct kunit *test)
{
	KUNIT_EXPECT_NULL(test, mo_model_by_type(0x00));
	KUNIT_EXPECT_NULL(test, mo_model_by_type(0x41));
	KUNIT_EXPECT_NULL(test, mo_model_by_type(0xff));
}

static void a_type_with_a_rival_comes_with_a_valid_choice(struct kunit *test)
{
	unsigned int type;

	for (type = 1; type <= U8_MAX; type++) {
		const struct mo_rival *rival = mo_rival_by_type(type);
		struct mo_choice choice;

		KUNIT_EXPECT_EQ_MSG(test, !!rival,
				    !!strchr("\x03\x04\x10\x32\x3c\x3e\x3f\x40\x74", type),
				    "type %02x", type);
		if (!rival || !rival->choice)
			continue;
		KUNIT_EXPECT_NULL(test, mo_parse_model_list(rival->choice, "", &choice));
		KUNIT_EXPECT_PTR_NE(test, choice.model, mo_model_by_type(type));
	}
}

static void graphic_types_are_recognised(struct kunit *test)
{
	unsigned int type;

	for (type = 0; type <= U8_MAX; type++) {
		switch (type) {
		case 0x13: case 0x15: case 0x1e ... 0x2a: case 0x5d ... 0x62:
		case 0x68 ... 0x70: case 0x72: case 0x78 ... 0x81:
			KUNIT_EXPECT_NOT_NULL_MSG(test, mo_graphic_name(type), "type %02x", type);
			KUNIT_EXPECT_NULL_MSG(test, mo_model_by_type(type), "type %02x", type);
			break;
		default:
			KUNIT_EXPECT_NULL_MSG(test, mo_graphic_name(type), "type %02x", type);
		}
	}
}

static struct kunit_case model_cases[] = {
	KUNIT_CASE_PARAM(model_is_as_documented, model_gen_params),
	KUNIT_CASE(keys_are_laid_out_by_rows),
	KUNIT_CASE(rows_are_consistent),
	KUNIT_CASE(old_units_with_a_keypad_may_have_remember),
	KUNIT_CASE(only_whole_names_match),
	KUNIT_CASE(silent_and_ambiguous_types_are_unknown),
	KUNIT_CASE(a_type_with_a_rival_comes_with_a_valid_choice),
	KUNIT_CASE(graphic_types_are_recognised),
	{}
};

static struct kunit_suite model_suite = { .name = "mo-model", .test_cases = model_cases };

kunit_test_suite(model_suite);
