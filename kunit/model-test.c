// SPDX-License-Identifier: GPL-2.0
/* The model table against the manuals and the vendor's list of type bytes. */
#include <linux/input-event-codes.h>

#include "fixture.h"

static const struct model_facts {
	const char *name;
	const char *types;
	const char *keys;
	u8 cols, rows, first_gpo, gpos;
	enum mo_charset charset;
} models[] = {
	{ "lk162b-7t", "\x32\x3f", "ABCDEGH", 16, 2, 1, 2, MO_EUROPEAN },
	{ "lk162-12", "\x34\x40", "ABCFGHKLMPQR", 16, 2, 1, 7, MO_EUROPEAN },
	{ "vk162-12", "\x3b", "ABCFGHKLMPQR", 16, 2, 1, 7, MO_JAPANESE },
	{ "lk204-7t-1u", "\x2b\x2c", "ABCDEGH", 20, 4, 7, 3, MO_EUROPEAN },
	{ "lk402-25", "\x4b\x76\x77", "ABCDEFGHIJKLMNOPQRSTUVWXY", 40, 2, 1, 6, MO_EUROPEAN },
};

KUNIT_ARRAY_PARAM_DESC(model, models, name);

static void model_is_as_documented(struct kunit *test)
{
	const struct model_facts *facts = test->param_value;
	const struct mo_model *model = mo_model_by_name(facts->name);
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
	const struct mo_keys *keys = mo_model_by_name("lk204-7t-1u")->keys;

	KUNIT_EXPECT_STREQ(test, keys->codes, "ABCDEFGHI");
	KUNIT_EXPECT_MEMEQ(test, keys->linux_keys, seven, sizeof(seven));
	keys = mo_model_by_name("lk162-12")->keys;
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
		KUNIT_EXPECT_PTR_EQ(test, mo_model_by_name(m->name), m);
		/* The part number says it: VK204 is a VFD of 20 by 4. */
		KUNIT_EXPECT_EQ(test, m->features & (MO_F_LCD | MO_F_VFD),
				m->name[0] == 'v' ? MO_F_VFD : MO_F_LCD);
		KUNIT_EXPECT_EQ(test, m->cols, (m->name[2] - '0') * 10 + m->name[3] - '0');
		KUNIT_EXPECT_EQ(test, m->rows, m->name[4] - '0');

		KUNIT_EXPECT_EQ(test, !!m->keys, !!(m->features & MO_F_KEYPAD));
		KUNIT_EXPECT_EQ(test, !!m->gpos, !!(m->features & MO_F_GPO));
		KUNIT_EXPECT_EQ(test, !!m->startup_len, !!(m->features & MO_F_STORE));
		KUNIT_EXPECT_LE(test, m->startup_len + 2, MO_COMMAND_MAX);
		KUNIT_EXPECT_LE(test, m->first_gpo + m->gpos - 1, MO_GPO_MAX);
		if (m->keys)
			KUNIT_EXPECT_EQ(test, strlen(m->keys->codes),
					m->keys->rows * m->keys->cols);
		for (j = 0; j < ARRAY_SIZE(m->types) && m->types[j]; j++)
			KUNIT_EXPECT_PTR_EQ(test, mo_model_by_type(m->types[j]), m);
	}
}

static void only_whole_names_match(struct kunit *test)
{
	KUNIT_EXPECT_PTR_EQ(test, mo_model_by_name("lk402-25\n"), mo_model_by_type(0x4b));
	KUNIT_EXPECT_NULL(test, mo_model_by_name(""));
	KUNIT_EXPECT_NULL(test, mo_model_by_name("lk402"));
	KUNIT_EXPECT_NULL(test, mo_model_by_name("lk402-25x"));
}

static void silent_and_ambiguous_types_are_unknown(struct kunit *test)
{
	KUNIT_EXPECT_NULL(test, mo_model_by_type(0x00));
	KUNIT_EXPECT_NULL(test, mo_model_by_type(0x41));
	KUNIT_EXPECT_NULL(test, mo_model_by_type(0xff));
}

static void graphic_types_are_recognised(struct kunit *test)
{
	unsigned int type;

	for (type = 0; type <= U8_MAX; type++) {
		switch (type) {
		case 0x10: case 0x13: case 0x15: case 0x1e ... 0x2a: case 0x5d ... 0x62:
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
	KUNIT_CASE(only_whole_names_match),
	KUNIT_CASE(silent_and_ambiguous_types_are_unknown),
	KUNIT_CASE(graphic_types_are_recognised),
	{}
};

static struct kunit_suite model_suite = { .name = "mo-model", .test_cases = model_cases };

kunit_test_suite(model_suite);
