// SPDX-License-Identifier: GPL-2.0
/* The link's receiving half: feeds the reply parser, and reports what that finds. */
#include "link.h"
#include "trace.h"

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
		link->hooks->event(link, events & ~MO_RX_DONE);
}

void mo_link_expect(struct mo_link *link, struct mo_reply *reply)
{
	lockdep_assert_held(&link->lock);
	spin_lock_irq(&link->rx_lock);
	link->rx.reply = reply;
	spin_unlock_irq(&link->rx_lock);
}
