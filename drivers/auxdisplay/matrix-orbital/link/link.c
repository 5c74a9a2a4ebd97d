// SPDX-License-Identifier: GPL-2.0
/* A link's start, and its trace events. */
#include "link.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

static void mo_link_key(struct mo_rx *rx, u8 code)
{
	struct mo_link *link = container_of(rx, struct mo_link, rx);

	link->count.keys++;
	link->hooks->key(link, code);
}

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
	link->rx.out_of_step = true;
	mutex_init(&link->lock);
	spin_lock_init(&link->rx_lock);
	init_waitqueue_head(&link->wait);
}
