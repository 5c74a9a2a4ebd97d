// SPDX-License-Identifier: GPL-2.0
/*
 * All that reaches into the w1 core's own data.
 *
 * The core's interface for a bus master is w1_add_master_device(), its opposite,
 * and the callbacks. That is not enough for a master that searches by itself and
 * can be unplugged. Each function here says what is missing, so that it can go
 * once the core provides that.
 */
#include <linux/sysfs.h>

#include "onewire.h"

/* The core walks its list of masters without a lock when it removes one. */
static DEFINE_MUTEX(mo_w1_masters_lock);

int mo_w1_add_master(struct w1_bus_master *master)
{
	int err;

	mutex_lock(&mo_w1_masters_lock);
	err = w1_add_master_device(master);
	mutex_unlock(&mo_w1_masters_lock);
	return err;
}

/*
 * The w1 core has a slave's driver free its data first, and removes the attributes
 * that use it afterwards, so a reader of w1_therm's can oops. Remove them now, which
 * waits for their readers. The core does not mind finding them gone.
 */
static void mo_w1_end_readers(struct w1_master *bus)
{
	struct w1_slave *sl;

	mutex_lock(&bus->mutex);
	mutex_lock(&bus->list_mutex);
	list_for_each_entry(sl, &bus->slist, w1_slave_entry) {
		const struct w1_family_ops *fops = sl->family->fops;

		/* bus->mutex keeps a slave in place, unless it has expired already. */
		if (!sl->ttl || !fops || !fops->remove_slave)
			continue;
		/* A reader may be waiting for a bulk conversion, which needs the list. */
		mutex_unlock(&bus->list_mutex);
		sysfs_remove_groups(&sl->dev.kobj, fops->groups);
		mutex_lock(&bus->list_mutex);
	}
	mutex_unlock(&bus->list_mutex);
	mutex_unlock(&bus->mutex);
}

void mo_w1_remove_master(struct w1_bus_master *master, struct w1_master *bus)
{
	if (bus)
		mo_w1_end_readers(bus);
	mutex_lock(&mo_w1_masters_lock);
	w1_remove_master_device(master);
	mutex_unlock(&mo_w1_masters_lock);
}

/* The core calls a master's search without the lock that slave drivers transfer under. */
void mo_w1_lock_bus(struct w1_master *bus)
{
	mutex_lock(&bus->bus_mutex);
}

void mo_w1_unlock_bus(struct w1_master *bus)
{
	mutex_unlock(&bus->bus_mutex);
}

/* It does not tell the master whether a search is a periodic one. */
bool mo_w1_search_requested(const struct w1_master *bus)
{
	return bus->search_count > 0;
}

/* Nor can a master turn those off, other than as w1_master_search does. */
void mo_w1_stop_searches(struct w1_master *bus)
{
	bus->search_count = 0;
}
