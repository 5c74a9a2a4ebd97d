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

#include "master.h"

#define MO_W1_MASTERS_MAX	1024

/* The core walks its list of masters without a lock when it removes one. */
static DEFINE_MUTEX(mo_w1_masters_lock);

/*
 * The core shows a master its side only in a search, and searches can be turned off.
 * But it names each after the lowest free number, in the set that all devices are in.
 */
static struct w1_master *mo_w1_find_bus(struct w1_bus_master *master, struct kset *devices)
{
	struct w1_master *bus = NULL;
	unsigned int id;

	for (id = 1; !bus && id <= MO_W1_MASTERS_MAX; id++) {
		struct kobject *kobj;
		char name[32];

		snprintf(name, sizeof(name), "w1_bus_master%u", id);
		kobj = kset_find_obj(devices, name);
		if (kobj && dev_to_w1_master(kobj_to_dev(kobj))->bus_master->data == master->data)
			bus = dev_to_w1_master(kobj_to_dev(kobj));
		kobject_put(kobj);
	}
	return bus;
}

struct w1_master *mo_w1_add_master(struct w1_bus_master *master, struct device *dev)
{
	struct w1_master *bus = NULL;
	int err;

	mutex_lock(&mo_w1_masters_lock);
	err = w1_add_master_device(master);
	if (!err) {
		bus = mo_w1_find_bus(master, dev->kobj.kset);
		if (!bus)
			w1_remove_master_device(master);
	}
	mutex_unlock(&mo_w1_masters_lock);
	return bus ?: ERR_PTR(err ?: -ENODEV);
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
