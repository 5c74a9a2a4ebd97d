// SPDX-License-Identifier: GPL-2.0
/* The list in the model= parameter. */
#include "fixture.h"
#include "protocol/model.h"

static const struct lookup {
	const char *list;
	const char *tty;
	const char *name;	/* or "" for no entry */
	u8 cols, rows;
} lookups[] = {
	{ "", "", "" },
	{ "\n", "ttyS0", "" },
	{ "lk402-25", "", "lk402-25" },
	{ "LK204-7T-1U\n", "", "lk204-7t-1u" },
	{ "lk402-25", "ttyS0", "" },
	{ "ttyS0:generic", "", "" },
	{ "ttyACM0:adafruit@16x2,lk402-25", "ttyACM0", "adafruit", 16, 2 },
	{ "ttyACM0:adafruit@16x2,lk402-25", "", "lk402-25" },
	{ "ttyACM0:adafruit@16x2,lk402-25", "ttyACM1", "" },
	{ "ttyUSB1:generic", "ttyUSB10", "" },
	{ "ttyUSB10:generic", "ttyUSB1", "" },
	{ "ttyS0:generic@40x4,ttyS1:Adafruit@20X4,ttyS0:mos@8x1\n", "ttyS0", "mos", 8, 1 },
	{ "ttyS0:generic@40x4,ttyS1:Adafruit@20X4,ttyS0:mos@8x1\n", "ttyS1", "adafruit", 20, 4 },
	{ "generic@20x4,lk162-12", "", "lk162-12" },
};

static void the_last_entry_for_a_port_is_found(struct kunit *test)
{
	const struct lookup *l;
	struct mo_choice c;

	for (l = lookups; l < lookups + ARRAY_SIZE(lookups); l++) {
		KUNIT_ASSERT_NULL_MSG(test, mo_parse_model_list(l->list, l->tty, &c),
				      "%s", l->list);
		KUNIT_EXPECT_STREQ_MSG(test, c.model ? c.model->name : "", l->name, "%s", l->list);
		KUNIT_EXPECT_EQ_MSG(test, c.cols, l->cols, "%s", l->list);
		KUNIT_EXPECT_EQ_MSG(test, c.rows, l->rows, "%s", l->list);
	}
}

static void a_bad_list_is_told_what_is_wrong(struct kunit *test)
{
	static const char *const lists[][2] = {
		{ "lk999", "model" }, { "lk402", "model" }, { "lk402-25x", "model" },
		{ "generic,", "model" }, { ",generic", "model" }, { "generic, mos@16x2", "model" },
		{ "ttyS0:", "model" }, { "ttyS0:a:generic", "model" }, { "@16x2", "model" },
		{ "ttyS0:generic,lk999", "model" },
		{ ":generic", "tty" }, { "/dev/ttyS0:generic", "tty" }, { " ttyS0:generic", "tty" },
		{ "mos", "needs a size" }, { "ttyS0:mou,generic", "needs a size" },
		{ "generic@", "40x4" }, { "generic@16", "40x4" }, { "generic@16x", "40x4" },
		{ "generic@0x2", "40x4" }, { "generic@41x2", "40x4" }, { "generic@16x5", "40x4" },
		{ "generic@16x2x1", "40x4" }, { "generic@-1x2", "40x4" },
		{ "generic@4294967312x2", "40x4" }, { "generic@272x2", "40x4" },
		{ "adafruit@21x2", "20x4" },
		{ "generic\nadafruit", "one line" }, { "\ngeneric", "one line" },
	};
	struct mo_choice c;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(lists); i++) {
		const char *fault = mo_parse_model_list(lists[i][0], "ttyS9", &c);

		KUNIT_EXPECT_TRUE_MSG(test, fault && strstr(fault, lists[i][1]), "%s: %s",
				      lists[i][0], fault);
	}
}

static struct kunit_case choice_cases[] = {
	KUNIT_CASE(the_last_entry_for_a_port_is_found),
	KUNIT_CASE(a_bad_list_is_told_what_is_wrong),
	{}
};

static struct kunit_suite choice_suite = { .name = "mo-choice", .test_cases = choice_cases };

kunit_test_suite(choice_suite);
