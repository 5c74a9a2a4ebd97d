// SPDX-License-Identifier: GPL-2.0
/*
 * Change the ACPI description of a running test guest. Debian's kernels are
 * built without ACPI_CONFIGFS. The files are in rig-acpi/ in debugfs:
 *
 * load:   write a whole SSDT in one call; its devices appear shortly after
 * index:  the number of the table that was loaded last
 * settle: write a number to wait for the scan that is under way, and to let
 *         serdev find again the devices that it has removed
 * unload: write the number of a table
 * adopt:  write the number of an I2C adapter to make it \_SB.I2CB, which lets
 *         tables describe the clients of a USB adapter
 * leak:   write a number to lose memory, as a test of kmemleak
 * stale:  write a number to use freed memory, as a test of KASAN
 * invert: write a number to take two locks in both orders, as a test of lockdep
 */

#include <linux/acpi.h>
#include <linux/debugfs.h>
#include <linux/i2c.h>
#include <linux/kernel.h>
#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/slab.h>

/* Newer kernels declare bin2hex() only here, and 6.1 has no such header. */
#if __has_include("linux/hex.h")
#include <linux/hex.h>
#endif

static u32 last_index;

static ssize_t load_write(struct file *file, const char __user *buf, size_t len, loff_t *pos)
{
	struct acpi_table_header *table;

	/* ACPICA keeps pointing at a table even after unloading it: never freed. */
	table = memdup_user(buf, len);
	if (IS_ERR(table))
		return PTR_ERR(table);

	if (len < sizeof(*table) || table->length != len) {
		kfree(table);
		return -EINVAL;
	}

	if (ACPI_FAILURE(acpi_load_table(table, &last_index)))
		return -EINVAL;

	return len;
}

static const struct file_operations load_fops = {
	.owner = THIS_MODULE,
	.write = load_write,
};

static int renew(struct device *dev, void *unused)
{
	struct acpi_device *adev = to_acpi_device(dev);

	if (adev->flags.enumeration_by_parent && !adev->physical_node_count)
		acpi_device_clear_enumerated(adev);

	return 0;
}

static int settle_set(void *data, u64 unused)
{
	acpi_scan_lock_acquire();
	acpi_bus_for_each_dev(renew, NULL);
	acpi_scan_lock_release();

	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(settle_fops, NULL, settle_set, "%llu\n");

static int unload_set(void *data, u64 index)
{
	return ACPI_FAILURE(acpi_unload_table(index)) ? -EINVAL : 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(unload_fops, NULL, unload_set, "%llu\n");

static int adopt_set(void *data, u64 number)
{
	struct i2c_adapter *adapter;
	acpi_handle handle;

	if (ACPI_FAILURE(acpi_get_handle(NULL, "\\_SB.I2CB", &handle)))
		return -ENOENT;

	adapter = i2c_get_adapter(number);
	if (!adapter)
		return -ENODEV;

	ACPI_COMPANION_SET(&adapter->dev, acpi_fetch_acpi_dev(handle));
	i2c_put_adapter(adapter);

	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(adopt_fops, NULL, adopt_set, "%llu\n");

static int leak_set(void *data, u64 unused)
{
	int i;

	/* Several, since a stale pointer on some stack can hide one. */
	for (i = 0; i < 8; i++)
		if (!kmemdup("leak", 4, GFP_KERNEL))
			return -ENOMEM;

	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(leak_fops, NULL, leak_set, "%llu\n");

/* Once here, and once in the kernel's own code, which is built with other flags. */
static int stale_set(void *data, u64 unused)
{
	u8 *freed = kzalloc(sizeof(*freed), GFP_KERNEL);
	u8 *stale = freed;
	char hex[2];

	if (!freed)
		return -ENOMEM;

	OPTIMIZER_HIDE_VAR(stale);
	kfree(freed);
	READ_ONCE(*stale);
	bin2hex(hex, stale, 1);

	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(stale_fops, NULL, stale_set, "%llu\n");

static void lock_both(struct mutex *outer, struct mutex *inner)
{
	mutex_lock(outer);
	mutex_lock(inner);
	mutex_unlock(inner);
	mutex_unlock(outer);
}

static int invert_set(void *data, u64 unused)
{
	static DEFINE_MUTEX(first);
	static DEFINE_MUTEX(second);

	lock_both(&first, &second);
	lock_both(&second, &first);

	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(invert_fops, NULL, invert_set, "%llu\n");

static int __init rig_acpi_init(void)
{
	struct dentry *dir = debugfs_create_dir("rig-acpi", NULL);

	debugfs_create_file("load", 0200, dir, NULL, &load_fops);
	debugfs_create_u32("index", 0400, dir, &last_index);
	debugfs_create_file_unsafe("settle", 0200, dir, NULL, &settle_fops);
	debugfs_create_file_unsafe("unload", 0200, dir, NULL, &unload_fops);
	debugfs_create_file_unsafe("adopt", 0200, dir, NULL, &adopt_fops);
	debugfs_create_file_unsafe("leak", 0200, dir, NULL, &leak_fops);
	debugfs_create_file_unsafe("stale", 0200, dir, NULL, &stale_fops);
	debugfs_create_file_unsafe("invert", 0200, dir, NULL, &invert_fops);

	return 0;
}
module_init(rig_acpi_init);

MODULE_DESCRIPTION("Load and unload ACPI tables in a test guest");
MODULE_LICENSE("GPL");
