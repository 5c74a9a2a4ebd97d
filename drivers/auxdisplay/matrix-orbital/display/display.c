// SPDX-License-Identifier: GPL-2.0
/* A display's reference count, and the facts about it that parts may know. */
#include <linux/slab.h>

#include "private.h"

void mo_display_get(struct mo_display *mo)
{
	kref_get(&mo->ref);
}

static void mo_display_free(struct kref *ref)
{
	struct mo_display *mo = container_of(ref, struct mo_display, ref);

	put_device(mo_dev(mo));
	kfree(mo);
}

void mo_display_put(struct mo_display *mo)
{
	kref_put(&mo->ref, mo_display_free);
}

struct device *mo_dev(const struct mo_display *mo)
{
	return mo->link.dev;
}

int mo_id(const struct mo_display *mo)
{
	return mo->parts.id;
}

const char *mo_name(const struct mo_display *mo)
{
	return mo->parts.name;
}

const struct mo_caps *mo_caps(const struct mo_display *mo)
{
	return &mo->link.caps;
}

bool mo_has(const struct mo_display *mo, u64 features)
{
	return mo_link_has(&mo->link, features);
}

u8 mo_version(const struct mo_display *mo)
{
	return READ_ONCE(mo->health.version);
}

u8 mo_type_byte(const struct mo_display *mo)
{
	return READ_ONCE(mo->link.rx.type) ?: mo_caps(mo)->model->types[0];
}

struct mo_channel *mo_tty_channel(const struct mo_display *mo)
{
	return mo->tty_channel;
}

const struct mo_link_type *mo_link_type(const struct mo_display *mo)
{
	return mo->link.type;
}

bool mo_stopping(const struct mo_display *mo)
{
	return READ_ONCE(mo->link.closing);
}
