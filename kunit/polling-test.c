// SPDX-License-Identifier: GPL-2.0
/* What link/keys.c tells the key worker, and when it has a display hold its keys. */
#include <linux/jiffies.h>

#include "fake-link.h"

#define HOLD		"\xfe\x4f"
#define POLL		"\xfe\x26"
#define PUSH		"\xfe\x41"
#define RELEASE_MODE	"\xfe\x7e\x01"
#define PING		"\xfe\x37"

#define TICKS(ms)	((long)msecs_to_jiffies(ms))
#define IN_USE		TICKS(16)
#define AT_REST		(TICKS(96) - 1)	/* the timer adds a tick */
#define WATCH		TICKS(100)

/* Every test that involves time starts at each of these. */
static const struct start {
	const char *name;
	unsigned long jiffies;
} starts[] = {
	{ "far from a wrap", 1000000 },
	{ "as 32 bits wrap", U32_MAX },
	{ "as jiffies wrap", ULONG_MAX },
};

KUNIT_ARRAY_PARAM_DESC(start, starts, name);

static struct fake_link *keypad(struct kunit *test, enum fake_transport transport, u32 poll_ms)
{
	struct fake_link *f = fake_link_new(test, transport);
	const struct start *start = test->param_value ?: starts;

	f->worker.now = start->jiffies;
	f->worker.wanted = true;
	mo_link_keys_init(&f->link, poll_ms, f->worker.now);
	return f;
}

/* Returns the delay that these bytes from the display make link/keys.c ask for. */
static long receive(struct fake_link *f, const char *bytes)
{
	f->delay = MO_KEYS_NO_CHANGE;
	mo_link_receive(&f->link, bytes, strlen(bytes));
	return f->delay;
}

/* The same for emptying the display's buffer, which holds these. */
static long collect(struct kunit *test, struct fake_link *f, const char *buffer)
{
	f->delay = MO_KEYS_NO_CHANGE;
	f->buffer = buffer;
	KUNIT_EXPECT_EQ(test, mo_collect_keys(&f->link), 0);
	return f->delay;
}

static long next_run(struct fake_link *f)
{
	return mo_link_keys_next_run(&f->link, f->worker);
}

static bool begin_run(struct fake_link *f)
{
	return mo_link_keys_begin_run(&f->link, f->worker);
}

static bool poll_due(struct fake_link *f)
{
	return mo_link_keys_poll_due(&f->link, f->worker);
}

static long begin_poll(struct fake_link *f)
{
	return mo_link_keys_begin_poll(&f->link, f->worker);
}

static void expect_due_after(struct kunit *test, struct fake_link *f, long ticks)
{
	for (; ticks; ticks--, f->worker.now++)
		KUNIT_EXPECT_FALSE_MSG(test, poll_due(f), "%ld ticks early", ticks);
	KUNIT_EXPECT_TRUE(test, poll_due(f));
}

static void i2c_is_polled_only_while_keys_are_wanted(struct kunit *test)
{
	struct fake_link *f = keypad(test, FAKE_I2C, 0);

	KUNIT_EXPECT_EQ(test, next_run(f), AT_REST);
	KUNIT_EXPECT_TRUE(test, begin_run(f));
	KUNIT_EXPECT_TRUE(test, poll_due(f));

	f->worker.wanted = false;
	KUNIT_EXPECT_EQ(test, next_run(f), MO_KEYS_NO_CHANGE);
	KUNIT_EXPECT_FALSE(test, begin_run(f));
	KUNIT_EXPECT_FALSE(test, poll_due(f));
	KUNIT_EXPECT_EQ(test, begin_poll(f), MO_KEYS_NO_CHANGE);
}

static void waking_does_not_put_off_a_queued_run(struct kunit *test)
{
	struct fake_link *f = keypad(test, FAKE_I2C, 0);

	f->worker.queued = true;
	KUNIT_EXPECT_EQ(test, next_run(f), MO_KEYS_NO_CHANGE);
}

static void polling_stops_while_no_question_can_be_asked(struct kunit *test)
{
	struct fake_link *f = keypad(test, FAKE_I2C, 0);

	f->link.suspended = true;
	KUNIT_EXPECT_EQ(test, next_run(f), MO_KEYS_NO_CHANGE);
	KUNIT_EXPECT_EQ(test, mo_collect_keys(&f->link), -EBUSY);
	f->link.suspended = false;
	KUNIT_EXPECT_EQ(test, next_run(f), AT_REST);
	mo_link_fail(&f->link);
	KUNIT_EXPECT_EQ(test, next_run(f), MO_KEYS_NO_CHANGE);
	KUNIT_EXPECT_EQ(test, mo_collect_keys(&f->link), -ETIMEDOUT);
	EXPECT_TAKEN(f, "");
}

static void keypad_is_in_use_until_ten_seconds_after_the_last_release(struct kunit *test)
{
	struct fake_link *f = keypad(test, FAKE_I2C, 0);

	KUNIT_EXPECT_EQ(test, begin_poll(f), AT_REST);
	f->worker.queued = true;
	KUNIT_EXPECT_EQ(test, collect(test, f, "B"), IN_USE);
	expect_due_after(test, f, IN_USE);

	f->worker.now += TICKS(60000);
	KUNIT_EXPECT_EQ(test, begin_poll(f), IN_USE);
	KUNIT_EXPECT_EQ(test, collect(test, f, "b"), MO_KEYS_NO_CHANGE);
	f->worker.now += TICKS(10000) - 1;
	KUNIT_EXPECT_EQ(test, begin_poll(f), IN_USE);
	f->worker.now++;
	KUNIT_EXPECT_EQ(test, begin_poll(f), AT_REST);
}

static void tap_keeps_the_keypad_in_use_for_ten_seconds(struct kunit *test)
{
	struct fake_link *f = keypad(test, FAKE_I2C, 0);

	collect(test, f, "Bb");
	KUNIT_EXPECT_EQ(test, next_run(f), IN_USE);
	f->worker.now += TICKS(10000) - 1;
	KUNIT_EXPECT_EQ(test, next_run(f), IN_USE);
	f->worker.now++;
	KUNIT_EXPECT_EQ(test, next_run(f), AT_REST);
}

static void poll_is_due_one_period_after_the_last_began(struct kunit *test)
{
	struct fake_link *f = keypad(test, FAKE_I2C, 0);

	expect_due_after(test, f, begin_poll(f));
	expect_due_after(test, f, begin_poll(f));
	f->worker.now += TICKS(60000);
	KUNIT_EXPECT_TRUE(test, poll_due(f));
}

static void poll_interval_holds_except_while_a_key_is_down(struct kunit *test)
{
	static const struct { u32 ms; long up, down; } intervals[] = {
		{ 1, 1, 1 },
		{ 50, HZ / 20 - 1, HZ / 20 - 1 },
		{ 10000, 10 * HZ - 1, HZ / 10 - 1 },
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(intervals); i++) {
		struct fake_link *f = keypad(test, FAKE_I2C, intervals[i].ms);

		KUNIT_EXPECT_EQ(test, begin_poll(f), intervals[i].up);
		collect(test, f, "B");
		expect_due_after(test, f, intervals[i].down);
		KUNIT_EXPECT_EQ(test, begin_poll(f), intervals[i].down);
		collect(test, f, "b");
		KUNIT_EXPECT_EQ(test, begin_poll(f), intervals[i].up);
	}
}

static void keys_left_after_a_turn_are_fetched_soon(struct kunit *test)
{
	struct fake_link *f = keypad(test, FAKE_I2C, 10000);

	begin_poll(f);
	f->worker.queued = true;
	/* BbCcDd, each with the bit that says that there are more. */
	KUNIT_EXPECT_EQ(test, collect(test, f, "\xc2\xe2\xc3\xe3\xc4\xe4"), IN_USE);
	EXPECT_TAKEN(f, POLL POLL POLL POLL);
	KUNIT_EXPECT_STREQ(test, f->keys, "BbCc");
	expect_due_after(test, f, IN_USE);
}

static void late_answers_to_polls_are_skipped_once(struct kunit *test)
{
	struct fake_link *f = keypad(test, FAKE_I2C, 0);

	collect(test, f, "");
	KUNIT_EXPECT_EQ(test, mo_skip_unread_polls(&f->link), 0);
	KUNIT_EXPECT_EQ(test, mo_skip_unread_polls(&f->link), 0);
	EXPECT_TAKEN(f, POLL PING);

	f = keypad(test, FAKE_SERIAL, 0);
	collect(test, f, "");
	KUNIT_EXPECT_EQ(test, mo_skip_unread_polls(&f->link), 0);
	EXPECT_TAKEN(f, HOLD POLL POLL PUSH);
}

static void pushed_keys_are_watched_while_down_but_not_polled(struct kunit *test)
{
	struct fake_link *f = keypad(test, FAKE_SERIAL, 50);

	KUNIT_EXPECT_EQ(test, next_run(f), MO_KEYS_NO_CHANGE);
	KUNIT_EXPECT_EQ(test, receive(f, "B"), WATCH);
	KUNIT_EXPECT_FALSE(test, begin_run(f));
	KUNIT_EXPECT_FALSE(test, poll_due(f));
	KUNIT_EXPECT_EQ(test, next_run(f), WATCH);
	KUNIT_EXPECT_EQ(test, receive(f, "b"), MO_KEYS_NO_CHANGE);
	KUNIT_EXPECT_EQ(test, next_run(f), MO_KEYS_NO_CHANGE);
}

static void keys_stay_held_and_are_polled_while_one_is_down(struct kunit *test)
{
	struct fake_link *f = keypad(test, FAKE_SERIAL, 0);

	f->worker.wanted = false;
	KUNIT_EXPECT_EQ(test, collect(test, f, "B"), IN_USE);
	EXPECT_TAKEN(f, HOLD POLL POLL);
	expect_due_after(test, f, IN_USE);
	KUNIT_EXPECT_TRUE(test, begin_run(f));

	/* A refresh must not let them through either. */
	KUNIT_EXPECT_EQ(test, mo_send_key_modes(&f->link), 0);
	EXPECT_TAKEN(f, RELEASE_MODE HOLD);

	KUNIT_EXPECT_EQ(test, collect(test, f, "b"), MO_KEYS_NO_CHANGE);
	EXPECT_TAKEN(f, HOLD POLL POLL POLL PUSH);
	KUNIT_EXPECT_STREQ(test, f->keys, "Bb");
	KUNIT_EXPECT_FALSE(test, begin_run(f));
	KUNIT_EXPECT_EQ(test, next_run(f), MO_KEYS_NO_CHANGE);
	KUNIT_EXPECT_EQ(test, mo_send_key_modes(&f->link), 0);
	EXPECT_TAKEN(f, RELEASE_MODE PUSH);
}

static void keys_are_not_pushed_out_of_step_or_on_i2c(struct kunit *test)
{
	struct fake_link *f = keypad(test, FAKE_SERIAL, 0);

	mo_link_fail(&f->link);
	KUNIT_EXPECT_EQ(test, mo_send_key_modes(&f->link), 0);
	EXPECT_TAKEN(f, RELEASE_MODE);

	f = keypad(test, FAKE_I2C, 0);
	mo_resume_keys(&f->link);
	KUNIT_EXPECT_EQ(test, mo_send_key_modes(&f->link), 0);
	EXPECT_TAKEN(f, RELEASE_MODE HOLD);
}

/* Its release may have slipped into the buffer before the command to push. */
static void press_soon_after_pushing_resumes_causes_one_poll(struct kunit *test)
{
	static const struct { unsigned long after; const char *bytes; bool polled; } cases[] = {
		{ 0, "B", true },
		{ HZ / 2 - 1, "B", true },
		{ HZ / 2, "B", false },
		{ 0, "Bb", false },
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		struct fake_link *f = keypad(test, FAKE_SERIAL, 0);

		collect(test, f, "");
		f->worker.now += cases[i].after;
		KUNIT_EXPECT_EQ(test, receive(f, cases[i].bytes), WATCH);
		KUNIT_EXPECT_FALSE(test, poll_due(f));
		KUNIT_EXPECT_EQ_MSG(test, begin_run(f), cases[i].polled, "case %zu", i);
		KUNIT_EXPECT_EQ_MSG(test, poll_due(f), cases[i].polled, "case %zu", i);
		KUNIT_EXPECT_EQ(test, begin_poll(f), MO_KEYS_NO_CHANGE);
		KUNIT_EXPECT_FALSE(test, begin_run(f));
	}
}

static void press_in_the_last_poll_causes_another(struct kunit *test)
{
	struct fake_link *f = keypad(test, FAKE_SERIAL, 0);

	/* The first poll finds the buffer empty, and the second is not waited for. */
	f->empty_polls = 1;
	KUNIT_EXPECT_EQ(test, collect(test, f, "B"), WATCH);
	EXPECT_TAKEN(f, HOLD POLL POLL PUSH);
	KUNIT_EXPECT_TRUE(test, begin_run(f));
	KUNIT_EXPECT_TRUE(test, poll_due(f));
}

static void release_of_a_stranded_press_causes_a_poll_at_once(struct kunit *test)
{
	struct fake_link *f = keypad(test, FAKE_SERIAL, 0);

	f->worker.queued = true;
	KUNIT_EXPECT_EQ(test, receive(f, "b"), 0);
	KUNIT_EXPECT_TRUE(test, begin_run(f));
	KUNIT_EXPECT_TRUE(test, poll_due(f));
	begin_poll(f);
	collect(test, f, "B");
	KUNIT_EXPECT_STREQ(test, f->keys, "Bb");
	KUNIT_EXPECT_FALSE(test, poll_due(f));
}

static void each_stuck_key_is_released_after_the_refresh_interval(struct kunit *test)
{
	static const struct { unsigned int refresh_ms, limit_ms; } limits[] = {
		{ 5000, 5000 }, { 100, 2000 },
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(limits); i++) {
		struct fake_link *f = keypad(test, FAKE_SERIAL, 0);
		unsigned long pressed = f->worker.now, end = pressed + TICKS(limits[i].limit_ms);

		receive(f, "B");
		f->worker.now++;
		receive(f, "A");
		mo_link_keys_release_stuck(&f->link, pressed, limits[i].refresh_ms);
		mo_link_keys_release_stuck(&f->link, end, limits[i].refresh_ms);
		KUNIT_EXPECT_STREQ(test, f->keys, "BA");
		mo_link_keys_release_stuck(&f->link, end + 1, limits[i].refresh_ms);
		KUNIT_EXPECT_STREQ(test, f->keys, "BAb");
		mo_link_keys_release_stuck(&f->link, end + 2, limits[i].refresh_ms);
		KUNIT_EXPECT_STREQ(test, f->keys, "BAba");
	}
}

static void no_key_is_stuck_without_refreshes(struct kunit *test)
{
	struct fake_link *f = keypad(test, FAKE_SERIAL, 0);

	receive(f, "B");
	mo_link_keys_release_stuck(&f->link, f->worker.now + 3600 * HZ, 0);
	KUNIT_EXPECT_STREQ(test, f->keys, "B");
}

#define TIMED_CASE(name)	KUNIT_CASE_PARAM(name, start_gen_params)

static struct kunit_case polling_cases[] = {
	KUNIT_CASE(i2c_is_polled_only_while_keys_are_wanted),
	KUNIT_CASE(waking_does_not_put_off_a_queued_run),
	KUNIT_CASE(polling_stops_while_no_question_can_be_asked),
	TIMED_CASE(keypad_is_in_use_until_ten_seconds_after_the_last_release),
	TIMED_CASE(tap_keeps_the_keypad_in_use_for_ten_seconds),
	TIMED_CASE(poll_is_due_one_period_after_the_last_began),
	TIMED_CASE(poll_interval_holds_except_while_a_key_is_down),
	TIMED_CASE(keys_left_after_a_turn_are_fetched_soon),
	KUNIT_CASE(late_answers_to_polls_are_skipped_once),
	KUNIT_CASE(pushed_keys_are_watched_while_down_but_not_polled),
	TIMED_CASE(keys_stay_held_and_are_polled_while_one_is_down),
	KUNIT_CASE(keys_are_not_pushed_out_of_step_or_on_i2c),
	TIMED_CASE(press_soon_after_pushing_resumes_causes_one_poll),
	KUNIT_CASE(press_in_the_last_poll_causes_another),
	KUNIT_CASE(release_of_a_stranded_press_causes_a_poll_at_once),
	TIMED_CASE(each_stuck_key_is_released_after_the_refresh_interval),
	KUNIT_CASE(no_key_is_stuck_without_refreshes),
	{}
};

static struct kunit_suite polling_suite = {
	.name = "mo-link-polling", .test_cases = polling_cases,
};

kunit_test_suite(polling_suite);
