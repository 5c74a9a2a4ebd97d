// SPDX-License-Identifier: GPL-2.0
/* Matrix Orbital character displays: what all displays share, and loading. */
#include <linux/debugfs.h>
#include <linux/module.h>

#include "transports/transport.h"

struct workqueue_struct *mo_workqueue;
struct dentry *mo_debugfs_root;

static const struct mo_transport *const mo_transports[] = {
	PTR_IF(IS_REACHABLE(CONFIG_TTY), &mo_tty_transport),
	PTR_IF(IS_REACHABLE(CONFIG_SERIAL_DEV_BUS), &mo_serdev_transport),
	PTR_IF(IS_REACHABLE(CONFIG_I2C), &mo_i2c_transport),
};

static void mo_unwind(unsigned int transports)
{
	while (transports--)
		if (mo_transports[transports])
			mo_transports[transports]->exit();
	debugfs_remove_recursive(mo_debugfs_root);
	destroy_workqueue(mo_workqueue);
}

static int __init mo_init(void)
{
	unsigned int i;

	mo_workqueue = alloc_workqueue(MO_DRIVER_NAME, WQ_UNBOUND | WQ_HIGHPRI | WQ_FREEZABLE, 0);
	if (!mo_workqueue)
		return -ENOMEM;
	mo_debugfs_root = debugfs_create_dir(MO_DRIVER_NAME, NULL);

	for (i = 0; i < ARRAY_SIZE(mo_transports); i++) {
		int err = mo_transports[i] ? mo_transports[i]->init() : 0;

		if (err) {
			mo_unwind(i);
			return err;
		}
	}
	return 0;
}
module_init(mo_init);

static void __exit mo_exit(void)
{
	mo_unwind(ARRAY_SIZE(mo_transports));
}
module_exit(mo_exit);

MODULE_DESCRIPTION("Matrix Orbital character displays");
MODULE_LICENSE("GPL");
