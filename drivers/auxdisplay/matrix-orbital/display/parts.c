// SPDX-License-Identifier: GPL-2.0
/*
 * Names a display, registers and removes its parts (the devices that users see) in order,
 * and calls their hooks.
 */
#include <linux/idr.h>

#include "private.h"

#define MO_NAME_TRIES		4

static const struct mo_part *const *mo_part_list;
static unsigned int mo_part_count;
static DEFINE_IDA(mo_ids);

void mo_parts_set_list(const struct mo_part *const *parts, unsigned int count)
{
	mo_part_list = parts;
	mo_part_count = count;
}

void mo_parts_init(struct mo_display *mo)
{
	mutex_init(&mo->parts.hook_lock);
	spin_lock_init(&mo->parts.key_lock);
	mo->parts.id = -1;
}

static void mo_set_part_data(struct mo_parts *parts, unsigned int index, void *data)
{
	mutex_lock(&parts->hook_lock);
	spin_lock_irq(&parts->key_lock);
	parts->data[index] = data;
	spin_unlock_irq(&parts->key_lock);
	mutex_unlock(&parts->hook_lock);
}

/* Whether another driver has the name, or the minor number of /dev/lcd. */
static bool mo_name_taken(int err)
{
	return err == -EBUSY || err == -EEXIST;
}

/* Most parts may fail without harm. An error means that this name or display is of no use. */
static int mo_add_missing(struct mo_display *mo, bool may_rename)
{
	unsigned int i;

	for (i = 0; i < mo_part_count; i++) {
		const struct mo_part *part = mo_part_list[i];
		void *data;
		int err;

		if (!part || mo->parts.data[i] || !mo_has(mo, part->needs))
			continue;
		data = part->add(mo);
		err = PTR_ERR_OR_ZERO(data);
		if (!err) {
			mo_set_part_data(&mo->parts, i, data);
			WRITE_ONCE(mo->parts.registered, true);
		} else if (err == MO_BAD_PROPERTY || (may_rename && mo_name_taken(err))) {
			return err;
		} else if (err != -EOPNOTSUPP) {
			dev_err(mo_dev(mo), "cannot register the %s: %pe\n", part->name, data);
			if (part->essential)
				return err;
		}
	}
	return 0;
}

void mo_parts_remove(struct mo_display *mo)
{
	struct mo_parts *parts = &mo->parts;
	unsigned int i = mo_part_count;

	while (i--) {
		void *data = parts->data[i];

		if (data) {
			mo_set_part_data(parts, i, NULL);
			mo_part_list[i]->remove(data);
		}
	}
	WRITE_ONCE(parts->registered, false);

	if (parts->id >= 0)
		ida_free(&mo_ids, parts->id);
	parts->id = -1;
}

static int mo_add_named(struct mo_display *mo)
{
	int tries, err, id = -1;

	for (tries = MO_NAME_TRIES; tries; tries--) {
		id = ida_alloc_min(&mo_ids, id + 1, GFP_KERNEL);
		if (id < 0)
			return id;
		mo->parts.id = id;
		snprintf(mo->parts.name, sizeof(mo->parts.name), id ? "lcd%d" : "lcd", id);

		err = mo_add_missing(mo, tries > 1);
		if (err)
			mo_parts_remove(mo);
		if (!mo_name_taken(err))
			break;
	}
	return err;
}

/*
 * Register the parts that a display of known model still lacks. Parts make requests, so
 * the link's lock must not be held.
 *
 * Return 0, MO_BAD_PROPERTY, or the error of an essential part. After an error on the
 * first call, no part is left registered.
 */
int mo_parts_add(struct mo_display *mo)
{
	return mo->parts.registered ? mo_add_missing(mo, false) : mo_add_named(mo);
}

/* The writer whose own screen gets keys, or NULL. This is for the key hooks. */
struct mo_writer *mo_key_reader(const struct mo_display *mo)
{
	lockdep_assert_held(&mo->parts.key_lock);
	return mo->parts.key_reader;
}

/* The caller holds mo_text_lock(). On return no hook uses the former reader any more. */
void mo_parts_set_key_reader(struct mo_display *mo, struct mo_writer *reader)
{
	spin_lock_irq(&mo->parts.key_lock);
	mo->parts.key_reader = reader;
	spin_unlock_irq(&mo->parts.key_lock);
}

/* Interrupts are off here, since the link holds its rx_lock. */
void mo_parts_key(struct mo_display *mo, u8 code)
{
	struct mo_parts *parts = &mo->parts;
	u8 askers = 0, route;
	unsigned int i;

	spin_lock(&parts->key_lock);
	for (i = 0; i < mo_part_count; i++)
		if (parts->data[i] && mo_part_list[i]->wants_keys &&
		    mo_part_list[i]->wants_keys(parts->data[i]))
			askers |= mo_part_list[i]->key_route;

	route = mo_route_key(parts->routes, code, askers, mo_get(mo, MO_SET_SHARE_KEYS));
	for (i = 0; i < mo_part_count; i++)
		if (parts->data[i] && mo_part_list[i]->key_route & route)
			mo_part_list[i]->key(parts->data[i], code);
	spin_unlock(&parts->key_lock);
}

/* Interrupts are off here too. */
void mo_parts_stray(struct mo_display *mo, u8 byte)
{
	unsigned int i;

	spin_lock(&mo->parts.key_lock);
	for (i = 0; i < mo_part_count; i++)
		if (mo->parts.data[i] && mo_part_list[i]->stray)
			mo_part_list[i]->stray(mo->parts.data[i], byte);
	spin_unlock(&mo->parts.key_lock);
}

void mo_parts_light_switched(struct mo_display *mo, bool on)
{
	unsigned int i;

	mutex_lock(&mo->parts.hook_lock);
	for (i = 0; i < mo_part_count; i++)
		if (mo->parts.data[i] && mo_part_list[i]->light_switched)
			mo_part_list[i]->light_switched(mo->parts.data[i], on);
	mutex_unlock(&mo->parts.hook_lock);
}

void mo_parts_responding_changed(struct mo_display *mo)
{
	unsigned int i;

	mutex_lock(&mo->parts.hook_lock);
	for (i = 0; i < mo_part_count; i++)
		if (mo->parts.data[i] && mo_part_list[i]->responding_changed)
			mo_part_list[i]->responding_changed(mo->parts.data[i]);
	mutex_unlock(&mo->parts.hook_lock);
}
