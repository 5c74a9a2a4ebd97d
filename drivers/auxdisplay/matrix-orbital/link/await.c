// SPDX-License-Identifier: GPL-2.0
/* Waits for a reply, and reads it where the link does not push it. */
#include <linux/jiffies.h>
#include <linux/sched.h>

#include "link.h"

#define MO_QUIET_MS		120	/* longer than the slowest reply on record */
#define MO_QUIET_TRIES		8

/* Read a byte and take it in, unless it is 0 and @skip_zero is set. */
static int mo_read_one(struct mo_link *link, bool skip_zero)
{
	int result = mo_link_read(link);
	u8 byte = result;

	if (result == -EAGAIN || (!result && skip_zero))
		return 0;
	if (result < 0) {
		link->count.errors++;
		return result;
	}
	mo_link_receive(link, &byte, 1);
	return 0;
}

void mo_link_wait_quiet(struct mo_link *link)
{
	unsigned int i;

	for (i = 0; i < MO_QUIET_TRIES; i++) {
		u32 before = READ_ONCE(link->count.rx_bytes);

		mo_link_pause(link, MO_QUIET_MS);
		if (READ_ONCE(link->count.rx_bytes) == before)
			break;
	}
	for (i = 0; link->type->read && i < link->type->reply_max; i++)
		if (mo_read_one(link, true))
			break;
}

static bool mo_answered(struct mo_link *link)
{
	bool answered;

	spin_lock_irq(&link->rx_lock);
	answered = !link->rx.reply;
	spin_unlock_irq(&link->rx_lock);
	return answered;
}

/* An empty reply buffer reads as 0, which only a longer reply can contain too. */
static int mo_await_polled(struct mo_link *link, struct mo_reply *reply, unsigned int ms)
{
	bool blind = reply->expect == MO_EXPECT_BYTES;
	unsigned int reads = ms * USEC_PER_MSEC / link->type->read_gap_us;
	int err = 0;

	if (blind && reply->size > 1)
		mo_link_pause(link, MO_QUIET_MS);
	while (!err && !mo_answered(link))
		err = reads-- ? mo_read_one(link, blind && reply->size == 1) : -ETIMEDOUT;
	return err;
}

static int mo_await_pushed(struct mo_link *link, struct mo_reply *reply, unsigned int ms)
{
	size_t before;

	ms += mo_link_travel_ms(link, MO_PACKET_MAX);
	/* Progress is bounded by the reply's buffer, so this ends. */
	do {
		before = READ_ONCE(reply->len);
		if (wait_event_idle_timeout(link->wait, mo_answered(link), msecs_to_jiffies(ms)))
			return 0;
	} while (READ_ONCE(reply->len) != before);
	return -ETIMEDOUT;
}

int mo_link_await(struct mo_link *link, struct mo_reply *reply, unsigned int ms)
{
	int err = link->type->pushes_keys ? mo_await_pushed(link, reply, ms) :
					    mo_await_polled(link, reply, ms);

	link->count.timeouts += err == -ETIMEDOUT;
	if (err)
		mo_link_fail(link);
	return err;
}
