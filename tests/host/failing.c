// SPDX-License-Identifier: GPL-2.0
/* Cases that go wrong on purpose, for test_runner.py. */
#include <kunit/test.h>

static void expectations_that_hold(struct kunit *test)
{
	KUNIT_EXPECT_TRUE(test, 2);
	KUNIT_EXPECT_FALSE(test, 0);
	KUNIT_EXPECT_EQ(test, 1, 1);
	KUNIT_EXPECT_NE(test, 1, 2);
	KUNIT_EXPECT_LT(test, -1, 2);
	KUNIT_EXPECT_LE(test, 2, 2);
	KUNIT_EXPECT_GT(test, 2, 1);
	KUNIT_EXPECT_GE(test, 2, 2);
	KUNIT_EXPECT_PTR_EQ(test, test, test);
	KUNIT_EXPECT_PTR_NE(test, test, test + 1);
	KUNIT_EXPECT_NULL(test, test->priv);
	KUNIT_EXPECT_NOT_NULL(test, test);
	KUNIT_EXPECT_STREQ(test, "ab", "ab");
	KUNIT_EXPECT_MEMEQ(test, "a\0b", "a\0c", 2);
}

static void expectations_that_fail(struct kunit *test)
{
	KUNIT_EXPECT_TRUE(test, 0);
	KUNIT_EXPECT_FALSE(test, 2);
	KUNIT_EXPECT_EQ(test, 6 * 7, -1);
	KUNIT_EXPECT_NE(test, 1, 1);
	KUNIT_EXPECT_LT(test, 2, 2);
	KUNIT_EXPECT_LE(test, 3, 2);
	KUNIT_EXPECT_GT(test, 2, 2);
	KUNIT_EXPECT_GE(test, 1, 2);
	KUNIT_EXPECT_PTR_EQ(test, test, test + 1);
	KUNIT_EXPECT_PTR_NE(test, test, test);
	KUNIT_EXPECT_NULL(test, test);
	KUNIT_EXPECT_NOT_NULL(test, test->priv);
	KUNIT_EXPECT_STREQ(test, "ab", "abc");
	KUNIT_EXPECT_MEMEQ(test, "a\0b", "a\0c", 3);
	KUNIT_FAIL(test, "%d%% %*ph, %zu %*pE %.*s.", 5, 2, "\xfeX", (size_t)7, 2, "a\n", 1, "yz");
}

static void assertion(struct kunit *test)
{
	KUNIT_ASSERT_EQ_MSG(test, 1, 2, "the first");
	KUNIT_FAIL(test, "the second");
}

static void overrun(struct kunit *test)
{
	char *bytes = kunit_kzalloc(test, strlen(test->name), GFP_KERNEL);

	bytes[strlen(test->name)] = 1;
	test->priv = bytes;
}

static void overflow(struct kunit *test)
{
	kunit_info(test, "%d\n", INT_MAX + (int)strlen(test->name));
}

static void signalled(struct kunit *test)
{
	abort();
}

static const struct number {
	const char *name;
	int value;
} numbers[] = { { "one", 1 }, { "two", 2 }, { "three", 3 } };

KUNIT_ARRAY_PARAM_DESC(number, numbers, name);

static void parameters(struct kunit *test)
{
	const struct number *number = test->param_value;

	KUNIT_EXPECT_NE(test, number->value, 2);
}

static struct kunit_case failing_cases[] = {
	KUNIT_CASE(expectations_that_hold),
	KUNIT_CASE(expectations_that_fail),
	KUNIT_CASE(assertion),
	KUNIT_CASE(overrun),
	KUNIT_CASE(overflow),
	KUNIT_CASE(signalled),
	KUNIT_CASE_PARAM(parameters, number_gen_params),
	{}
};

static struct kunit_suite failing_suite = { .name = "failing", .test_cases = failing_cases };

kunit_test_suite(failing_suite);

static int refuse(struct kunit *test)
{
	return -ENOMEM;
}

static struct kunit_suite refusing_suite = {
	.name = "refusing", .init = refuse, .test_cases = failing_cases
};

kunit_test_suite(refusing_suite);
