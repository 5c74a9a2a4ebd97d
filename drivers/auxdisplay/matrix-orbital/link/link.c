// SPDX-License-Identifier: GPL-2.0
/*
 * A link's state, and what it receives.
 *
 * Nothing frames the bytes from a display. After a missed reply or a failed write, the
 * driver cannot tell what the next one means, and the link is "out of step": bytes are
 * dropped and questions fail, until the display has been identified again.
 */
#include "link.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

static void mo_link_key(struct mo_rx *rx, u8 code)
{
	struct mo_link *link = container_of(rx, struct mo_link, rx);

	link->hooks->key(link, code);
	/* Whoever sees the count finds the key delivered. */
	link->count.keys++;
}

static void mo_link_stray(struct mo_rx *rx, u8 byte)
{
	struct mo_link *link = container_of(rx, struct mo_link, rx);

	link->hooks->stray(link, byte);
}

/* @link must be zeroed. It starts unlocked and out of step. */
void mo_link_init(struct mo_link *link, struct device *dev, const struct mo_link_hooks *hooks,
		  const struct mo_link_type *type, void *context, u32 setting)
{
	link->dev = dev;
	link->hooks = hooks;
	link->type = type;
	link->context = context;
	link->setting = setting;
	link->caps.features = MO_F_UNIDENTIFIED;
	link->remember_unsure = true;
	link->scroll_unsure = true;
	link->rx.key = mo_link_key;
	link->rx.stray = mo_link_stray;
	link->rx.out_of_step = true;
	mutex_init(&link->lock);
	spin_lock_init(&link->rx_lock);
	init_waitqueue_head(&link->wait);
}

/* Returns 0 if a question may be asked. The lock is needed only to keep that true. */
int mo_link_can_ask(const struct mo_link *link)
{
	if (READ_ONCE(link->closing))
		return -ENODEV;
	if (READ_ONCE(link->suspended))
		return -EBUSY;
	return mo_link_in_step(link) ? 0 : -ETIMEDOUT;
}

/* Fall out of step, which releases all keys and withdraws the reply that is awaited. */
void mo_link_fail(struct mo_link *link)
{
	bool was_in_step;

	spin_lock_irq(&link->rx_lock);
	was_in_step = mo_link_in_step(link);
	mo_rx_lose_step(&link->rx);
	spin_unlock_irq(&link->rx_lock);

	if (was_in_step)
		link->hooks->event(link, MO_LINK_FAILED);
}

/* Be in step again, with a display that has this type byte and these keys (as in mo_rx). */
void mo_link_resume(struct mo_link *link, u8 type, u32 keys)
{
	spin_lock_irq(&link->rx_lock);
	link->rx.type = type;
	link->rx.keys = keys;
	link->rx.out_of_step = false;
	spin_unlock_irq(&link->rx_lock);
}

/* Report releases that the display has not sent. The link's lock is not needed. */
void mo_link_release_keys(struct mo_link *link, u32 keys)
{
	spin_lock_irq(&link->rx_lock);
	mo_rx_release(&link->rx, keys);
	spin_unlock_irq(&link->rx_lock);
}

/* Bytes from the display may have been discarded, and with them releases or an answer. */
void mo_link_input_lost(struct mo_link *link)
{
	WRITE_ONCE(link->input_lost, true);
	mo_link_release_keys(link, ~0U);
}

/* Take in bytes from the display. This needs no lock, and works in any context. */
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
		link->hooks->event(link, events & ~MO_RX_DONE);
}

/* Call this before the question is sent, as @reply may come at once. NULL withdraws it. */
void mo_link_expect(struct mo_link *link, struct mo_reply *reply)
{
	lockdep_assert_held(&link->lock);
	spin_lock_irq(&link->rx_lock);
	link->rx.reply = reply;
	spin_unlock_irq(&link->rx_lock);
}

/* Call this with a MO_PACKET_* kind before a command that may be answered so, and 0 after it. */
void mo_link_allow_packets(struct mo_link *link, u8 kind)
{
	lockdep_assert_held(&link->lock);
	spin_lock_irq(&link->rx_lock);
	mo_rx_allow_packets(&link->rx, kind);
	spin_unlock_irq(&link->rx_lock);
}
