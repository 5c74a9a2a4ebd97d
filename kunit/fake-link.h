/* SPDX-License-Identifier: GPL-2.0 */
/* The real link, on a scripted transport and a clock that only sleeping moves. */
#ifndef _MO_TEST_FAKE_LINK_H
#define _MO_TEST_FAKE_LINK_H

#include <kunit/test.h>
#include <linux/hrtimer.h>

#include "link/link.h"

#define FAKE_TYPE	0x2b
#define FAKE_GAP_US	625
#define FAKE_LOG	256

/* An LK204-7T-1U that is in step, with Remember known to be off. */
struct fake_link {
	struct mo_link link;

	/*
	 * What becomes of each byte that is offered on I2C: '.' is taken, 'n' is refused, 'N' is
	 * refused for ever, and 'e' fails with -EPROTO. After the end, all are taken.
	 */
	const char *script;
	const char *buffer;		/* the answers to polls for keys; after the end, 0 */
	unsigned int empty_polls;	/* polls that are answered with 0 before those */
	bool silent;			/* no question is answered */

	u8 taken[FAKE_LOG];
	size_t len;
	ktime_t offered_at[FAKE_LOG];
	size_t offers;
	u8 answer;			/* waits to be read */
	unsigned int events;		/* all that have been reported */
	char keys[FAKE_LOG];		/* likewise */

	/* The hooks pass this to link/keys.c, and note the last delay that it asks for. */
	struct mo_key_worker worker;
	long delay;
};

enum fake_transport { FAKE_I2C, FAKE_SERIAL };

/* Returns a new link with its lock held. */
struct fake_link *fake_link_new(struct kunit *test, enum fake_transport transport);

/* Expect the display to have taken exactly this string literal since the last such check. */
#define EXPECT_TAKEN(f, literal) \
	fake_expect_taken(test, f, "" literal, sizeof(literal) - 1, __LINE__)
void fake_expect_taken(struct kunit *test, struct fake_link *f, const void *bytes, size_t len,
		       int line);

/* Kbuild has link/send.c call these in place of the kernel's. */
ktime_t fake_ktime_get(void);
int fake_sleep(ktime_t *until, u64 slack, const enum hrtimer_mode mode);

#endif
