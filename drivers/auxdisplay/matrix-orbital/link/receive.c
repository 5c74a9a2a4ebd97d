// SPDX-License-Identifier: GPL-2.0
/* The link's receiving half: feeds the reply parser, and waits for what it finds. */
#include <linux/jiffies.h>
#include <linux/sched.h>

#include "link.h"
#include "trace.h"

#define MO_QUIET_MS		120	/* longer than the slowest reply on record */
#define MO_QUIET_TRIES		8

void mo_link_fail(struct mo_link *link)
{
	bool was_in_step;

	spin_lock_irq(&link->rx_lock);
	was_in_step = mo_link_in_step(link);
	mo_rx_lose_step(&link->rx);
	spin_unlock_irq(&link->rx_lock);

	if (was_in_step)
		link->event(link, MO_LINK_FAILED);
}

void mo_link_resume(struct mo_link *link, u8 type, u32 keys)
{
	spin_lock_irq(&link->rx_lock);
	link->rx.type = type;
	link->rx.keys = keys;
	link->rx.out_of_step = false;
	spin_unlock_irq(&link->rx_lock);
}

void mo_link_release_keys(struct mo_link *link, u32 keys)
{
	spin_lock_irq(&link->rx_lock);
	mo_rx_release(&link->rx, keys);
	spin_unlock_irq(&link->rx_lock);
}

void mo_link_receive(struct mo_link *link, const u8 *bytes, size_t len)
{
	unsigned int events = 0;
	unsigned long flags;

	trace_mo_reply(link->dev, bytes, len);
	spin_lock_irqsave(&link->rx_lock, flags);
	link->count.rx_bytes += len;
	while (len--)
		events |= mo_rx_feed(&link->rx, *bytes++);
	spin_unlock_irqrestore(&link->rx_lock, flags);

	if (events & MO_RX_DONE)
		wake_up(&link->wait);
	if (events & ~MO_RX_DONE)
		link->event(link, events & ~MO_RX_DONE);
}

/* Read a byte on I2C and take it in, unless it is 0 and @skip_zero is set. */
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

void mo_link_settle(struct mo_link *link)
{
	unsigned int i;

	for (i = 0; i < MO_QUIET_TRIES; i++) {
		u32 before = READ_ONCE(link->count.rx_bytes);

		mo_link_pause(link, MO_QUIET_MS);
		if (READ_ONCE(link->count.rx_bytes) == before)
			break;
	}
	for (i = 0; mo_link_polled(link) && i < MO_I2C_REPLY_MAX; i++)
		if (mo_read_one(link, true))
			break;
}

void mo_link_expect(struct mo_link *link, struct mo_reply *reply)
{
	lockdep_assert_held(&link->lock);
	spin_lock_irq(&link->rx_lock);
	link->rx.reply = reply;
	spin_unlock_irq(&link->rx_lock);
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
	unsigned int reads = ms * USEC_PER_MSEC / MO_I2C_READ_GAP_US;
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
	int err = mo_link_polled(link) ? mo_await_polled(link, reply, ms) :
					 mo_await_pushed(link, reply, ms);

	link->count.timeouts += err == -ETIMEDOUT;
	if (err)
		mo_link_fail(link);
	return err;
}
