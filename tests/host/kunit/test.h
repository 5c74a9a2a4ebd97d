/* SPDX-License-Identifier: GPL-2.0 */
/* As much of KUnit's interface as the suites need, for runner.c to run them on the host. */
#ifndef _MO_HOST_KUNIT_TEST_H
#define _MO_HOST_KUNIT_TEST_H

#include <stdnoreturn.h>

#define KUNIT_PARAM_DESC_SIZE	128

struct kunit {
	void *priv;
	const void *param_value;
	const char *name;
	bool failed;
};

struct kunit_case {
	void (*run_case)(struct kunit *test);
	const char *name;
	const void *(*generate_params)(const void *previous, char *description);
};

struct kunit_suite {
	const char *name;
	int (*init)(struct kunit *test);
	void (*exit)(struct kunit *test);
	struct kunit_case *test_cases;
	struct kunit_suite *next;
};

#define KUNIT_CASE(function)			{ function, #function }
#define KUNIT_CASE_SLOW				KUNIT_CASE
#define KUNIT_CASE_PARAM(function, generator)	{ function, #function, generator }

#define KUNIT_ARRAY_PARAM_DESC(prefix, array, member)					\
static const void *prefix##_gen_params(const void *previous, char *description)		\
{											\
	__auto_type rows = &(array);							\
	typeof(rows[0][0]) *row;							\
											\
	row = host_next_row(previous, rows, sizeof(*rows), sizeof(*row));		\
	if (row)									\
		snprintf(description, KUNIT_PARAM_DESC_SIZE, "%s", row[0].member);	\
	return row;									\
}

#define kunit_test_suite(suite)								\
static void __attribute__((__constructor__)) add_##suite(void)				\
{											\
	host_add_suite(&(suite));							\
}

#define GFP_KERNEL	0

/* Each case has a process of its own, whose end frees the memory. */
static inline void *kunit_kcalloc(struct kunit *test, size_t count, size_t size, int flags)
{
	return calloc(count, size);
}

#define kunit_kzalloc(test, size, flags)	kunit_kcalloc(test, 1, size, flags)

/* The kernel's build checks the formats. */
#define __printf(...)

const void *host_next_row(const void *row, const void *array, size_t size, size_t row_size);
void host_add_suite(struct kunit_suite *suite);
void kunit_info(struct kunit *test, const char *format, ...);

/* A failure is reported in this order: where and what, the values, the suite's own message. */
void host_fail(struct kunit *test, const char *file, int line, const char *check);
void host_detail(const char *format, ...);
noreturn void host_end_case(void);

/* After a failure, an expectation lets the case go on and an assertion ends it. */
#define HOST_EXPECT()	((void)0)
#define HOST_ASSERT()	host_end_case()

#define HOST_CHECK(then, test, holds, text, values, ...) do {				\
	if (!(holds)) {									\
		host_fail(test, __FILE__, __LINE__, text);				\
		(values);								\
		__VA_OPT__(host_detail(__VA_ARGS__);)					\
		HOST_##then();								\
	}										\
} while (0)

#define HOST_TRUTH(then, test, wanted, condition, ...)					\
	HOST_CHECK(then, test, (bool)(condition) == (wanted), #condition " is " #wanted,	\
		   (void)0, __VA_ARGS__)

#define HOST_NUMBERS(then, test, op, left, right, ...) do {				\
	__auto_type _left = (left) + 0;							\
	__auto_type _right = (right) + 0;						\
											\
	HOST_CHECK(then, test, _left op _right, #left " " #op " " #right,		\
		   host_detail("left %lld, right %lld", (long long)_left, (long long)_right), \
		   __VA_ARGS__);							\
} while (0)

#define HOST_POINTERS(then, test, op, left, right, ...) do {				\
	const void *_left = (left), *_right = (right);					\
											\
	HOST_CHECK(then, test, _left op _right, #left " " #op " " #right,		\
		   host_detail("left %p, right %p", _left, _right), __VA_ARGS__);	\
} while (0)

#define HOST_STRINGS(then, test, left, right, ...) do {					\
	const char *_left = (left), *_right = (right);					\
											\
	HOST_CHECK(then, test, _left && _right && !strcmp(_left, _right),		\
		   #left " equals " #right,						\
		   host_detail("left \"%s\", right \"%s\"", _left ?: "(null)",		\
			       _right ?: "(null)"), __VA_ARGS__);			\
} while (0)

#define HOST_BYTES(then, test, left, right, size, ...) do {				\
	const void *_left = (left), *_right = (right);					\
	int _size = (size);								\
											\
	HOST_CHECK(then, test, _left && _right && !memcmp(_left, _right, _size),	\
		   #left " equals " #right,						\
		   host_detail("left [%*ph], right [%*ph]", _size, _left, _size, _right), \
		   __VA_ARGS__);							\
} while (0)

#define HOST_FAIL(then, test, ...)	HOST_CHECK(then, test, false, "not to get here", \
						   (void)0, __VA_ARGS__)

#define KUNIT_FAIL(...)			HOST_FAIL(EXPECT, __VA_ARGS__)
#define KUNIT_FAIL_AND_ABORT(...)	HOST_FAIL(ASSERT, __VA_ARGS__)

#define KUNIT_EXPECT_TRUE(test, ...)		HOST_TRUTH(EXPECT, test, true, __VA_ARGS__)
#define KUNIT_EXPECT_FALSE(test, ...)		HOST_TRUTH(EXPECT, test, false, __VA_ARGS__)
#define KUNIT_EXPECT_EQ(test, ...)		HOST_NUMBERS(EXPECT, test, ==, __VA_ARGS__)
#define KUNIT_EXPECT_NE(test, ...)		HOST_NUMBERS(EXPECT, test, !=, __VA_ARGS__)
#define KUNIT_EXPECT_LT(test, ...)		HOST_NUMBERS(EXPECT, test, <, __VA_ARGS__)
#define KUNIT_EXPECT_LE(test, ...)		HOST_NUMBERS(EXPECT, test, <=, __VA_ARGS__)
#define KUNIT_EXPECT_GT(test, ...)		HOST_NUMBERS(EXPECT, test, >, __VA_ARGS__)
#define KUNIT_EXPECT_GE(test, ...)		HOST_NUMBERS(EXPECT, test, >=, __VA_ARGS__)
#define KUNIT_EXPECT_PTR_EQ(test, ...)		HOST_POINTERS(EXPECT, test, ==, __VA_ARGS__)
#define KUNIT_EXPECT_PTR_NE(test, ...)		HOST_POINTERS(EXPECT, test, !=, __VA_ARGS__)
#define KUNIT_EXPECT_NULL(test, ...)		HOST_POINTERS(EXPECT, test, ==, NULL, __VA_ARGS__)
#define KUNIT_EXPECT_NOT_NULL(test, ...)	HOST_POINTERS(EXPECT, test, !=, NULL, __VA_ARGS__)
#define KUNIT_EXPECT_STREQ(test, ...)		HOST_STRINGS(EXPECT, test, __VA_ARGS__)
#define KUNIT_EXPECT_MEMEQ(test, ...)		HOST_BYTES(EXPECT, test, __VA_ARGS__)

#define KUNIT_EXPECT_TRUE_MSG			KUNIT_EXPECT_TRUE
#define KUNIT_EXPECT_FALSE_MSG			KUNIT_EXPECT_FALSE
#define KUNIT_EXPECT_EQ_MSG			KUNIT_EXPECT_EQ
#define KUNIT_EXPECT_NE_MSG			KUNIT_EXPECT_NE
#define KUNIT_EXPECT_LT_MSG			KUNIT_EXPECT_LT
#define KUNIT_EXPECT_LE_MSG			KUNIT_EXPECT_LE
#define KUNIT_EXPECT_GT_MSG			KUNIT_EXPECT_GT
#define KUNIT_EXPECT_GE_MSG			KUNIT_EXPECT_GE
#define KUNIT_EXPECT_PTR_EQ_MSG			KUNIT_EXPECT_PTR_EQ
#define KUNIT_EXPECT_PTR_NE_MSG			KUNIT_EXPECT_PTR_NE
#define KUNIT_EXPECT_NULL_MSG			KUNIT_EXPECT_NULL
#define KUNIT_EXPECT_NOT_NULL_MSG		KUNIT_EXPECT_NOT_NULL
#define KUNIT_EXPECT_STREQ_MSG			KUNIT_EXPECT_STREQ
#define KUNIT_EXPECT_MEMEQ_MSG			KUNIT_EXPECT_MEMEQ

#define KUNIT_ASSERT_TRUE(test, ...)		HOST_TRUTH(ASSERT, test, true, __VA_ARGS__)
#define KUNIT_ASSERT_FALSE(test, ...)		HOST_TRUTH(ASSERT, test, false, __VA_ARGS__)
#define KUNIT_ASSERT_EQ(test, ...)		HOST_NUMBERS(ASSERT, test, ==, __VA_ARGS__)
#define KUNIT_ASSERT_NE(test, ...)		HOST_NUMBERS(ASSERT, test, !=, __VA_ARGS__)
#define KUNIT_ASSERT_LT(test, ...)		HOST_NUMBERS(ASSERT, test, <, __VA_ARGS__)
#define KUNIT_ASSERT_LE(test, ...)		HOST_NUMBERS(ASSERT, test, <=, __VA_ARGS__)
#define KUNIT_ASSERT_GT(test, ...)		HOST_NUMBERS(ASSERT, test, >, __VA_ARGS__)
#define KUNIT_ASSERT_GE(test, ...)		HOST_NUMBERS(ASSERT, test, >=, __VA_ARGS__)
#define KUNIT_ASSERT_PTR_EQ(test, ...)		HOST_POINTERS(ASSERT, test, ==, __VA_ARGS__)
#define KUNIT_ASSERT_PTR_NE(test, ...)		HOST_POINTERS(ASSERT, test, !=, __VA_ARGS__)
#define KUNIT_ASSERT_NULL(test, ...)		HOST_POINTERS(ASSERT, test, ==, NULL, __VA_ARGS__)
#define KUNIT_ASSERT_NOT_NULL(test, ...)	HOST_POINTERS(ASSERT, test, !=, NULL, __VA_ARGS__)
#define KUNIT_ASSERT_STREQ(test, ...)		HOST_STRINGS(ASSERT, test, __VA_ARGS__)
#define KUNIT_ASSERT_MEMEQ(test, ...)		HOST_BYTES(ASSERT, test, __VA_ARGS__)

#define KUNIT_ASSERT_TRUE_MSG			KUNIT_ASSERT_TRUE
#define KUNIT_ASSERT_FALSE_MSG			KUNIT_ASSERT_FALSE
#define KUNIT_ASSERT_EQ_MSG			KUNIT_ASSERT_EQ
#define KUNIT_ASSERT_NE_MSG			KUNIT_ASSERT_NE
#define KUNIT_ASSERT_LT_MSG			KUNIT_ASSERT_LT
#define KUNIT_ASSERT_LE_MSG			KUNIT_ASSERT_LE
#define KUNIT_ASSERT_GT_MSG			KUNIT_ASSERT_GT
#define KUNIT_ASSERT_GE_MSG			KUNIT_ASSERT_GE
#define KUNIT_ASSERT_PTR_EQ_MSG			KUNIT_ASSERT_PTR_EQ
#define KUNIT_ASSERT_PTR_NE_MSG			KUNIT_ASSERT_PTR_NE
#define KUNIT_ASSERT_NULL_MSG			KUNIT_ASSERT_NULL
#define KUNIT_ASSERT_NOT_NULL_MSG		KUNIT_ASSERT_NOT_NULL
#define KUNIT_ASSERT_STREQ_MSG			KUNIT_ASSERT_STREQ
#define KUNIT_ASSERT_MEMEQ_MSG			KUNIT_ASSERT_MEMEQ

#endif
