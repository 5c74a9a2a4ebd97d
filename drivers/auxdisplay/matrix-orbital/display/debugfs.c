// SPDX-License-Identifier: GPL-2.0
/* The counters in debugfs, and a switch for the self-test. */
#include <linux/debugfs.h>

#include "private.h"

static struct dentry *mo_debugfs_root;

void mo_debugfs_init(void)
{
	mo_debugfs_root = debugfs_create_dir(MO_DRIVER_NAME, NULL);
}

void mo_debugfs_exit(void)
{
	debugfs_remove_recursive(mo_debugfs_root);
}

void mo_debugfs_add(struct mo_display *mo)
{
	struct mo_counters *count = &mo->link.count;
	struct dentry *dir = debugfs_create_dir(dev_name(mo_dev(mo)), mo_debugfs_root);

	debugfs_create_u32("tx_bytes", 0444, dir, &count->tx_bytes);
	debugfs_create_u32("rx_bytes", 0444, dir, &count->rx_bytes);
	debugfs_create_u32("commands", 0444, dir, &count->commands);
	debugfs_create_u32("keys", 0444, dir, &count->keys);
	debugfs_create_u32("frames", 0444, dir, &count->frames);
	debugfs_create_u32("refreshes", 0444, dir, &count->refreshes);
	debugfs_create_u32("saves", 0444, dir, &count->saves);
	debugfs_create_u32("retries", 0444, dir, &count->retries);
	debugfs_create_u32("timeouts", 0444, dir, &count->timeouts);
	debugfs_create_u32("errors", 0444, dir, &count->errors);
	debugfs_create_bool("pause_renewals", 0644, dir, &mo->light.renewals_paused);
	mo->debugfs = dir;
}
