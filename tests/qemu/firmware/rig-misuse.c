// SPDX-License-Identifier: GPL-2.0
/*
 * Do to the driver what only the kernel's own code can. The files are in rig-misuse/
 * in debugfs:
 *
 * i2c_bus:      write the number of an adapter, whose EIO becomes i2c_errno from then on
 * i2c_errno:    that error, as a positive number
 * i2c_name:     write a name for that adapter, to pass it off as another kind
 * nvmem_offset: where the next two start, in the first display's customer data
 * nvmem_read:   write a length to call nvmem_device_read(), and get its error
 * nvmem_write:  the same for nvmem_device_write(), with bytes that are all 'x'
 * bad_byte:     write "<tty> <character>" to have that received with a framing error
 */

#include <linux/debugfs.h>
#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/nvmem-consumer.h>
#include <linux/tty.h>
#include <linux/tty_flip.h>
#include <linux/uaccess.h>

static const struct i2c_algorithm *real_algorithm;
static struct i2c_algorithm algorithm;
static int i2c_number = -1;
static u32 i2c_errno = EIO;
static u32 nvmem_offset;

static int transfer(struct i2c_adapter *adapter, struct i2c_msg *messages, int count)
{
	int result = real_algorithm->master_xfer(adapter, messages, count);

	return result == -EIO ? -(int)i2c_errno : result;
}

static int i2c_bus_set(void *data, u64 number)
{
	struct i2c_adapter *adapter = i2c_get_adapter(number);

	if (!adapter)
		return -ENODEV;

	i2c_number = number;
	if (adapter->algo != &algorithm) {
		real_algorithm = adapter->algo;
		algorithm = *real_algorithm;
		algorithm.master_xfer = transfer;
		adapter->algo = &algorithm;
	}
	i2c_put_adapter(adapter);

	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(i2c_bus_fops, NULL, i2c_bus_set, "%llu\n");

static ssize_t i2c_name_write(struct file *file, const char __user *buf, size_t len, loff_t *pos)
{
	struct i2c_adapter *adapter = i2c_get_adapter(i2c_number);
	ssize_t result;

	if (!adapter)
		return -ENODEV;

	memset(adapter->name, 0, sizeof(adapter->name));
	result = simple_write_to_buffer(adapter->name, sizeof(adapter->name) - 1, pos, buf, len);
	i2c_put_adapter(adapter);

	return result;
}

static const struct file_operations i2c_name_fops = {
	.owner = THIS_MODULE,
	.write = i2c_name_write,
};

static int is_customer_data(struct device *dev, const void *unused)
{
	return !strcmp(dev_name(dev), "lcd-customer-data");
}

static int nvmem_set(void *writes, u64 len)
{
	struct nvmem_device *nvmem;
	u8 bytes[64];
	int result;

	if (len > sizeof(bytes))
		return -E2BIG;
	nvmem = nvmem_device_find(NULL, is_customer_data);
	if (IS_ERR(nvmem))
		return -ENOENT;

	memset(bytes, 'x', sizeof(bytes));
	result = writes ? nvmem_device_write(nvmem, nvmem_offset, len, bytes) :
			  nvmem_device_read(nvmem, nvmem_offset, len, bytes);
	nvmem_device_put(nvmem);

	return min(result, 0);
}
DEFINE_DEBUGFS_ATTRIBUTE(nvmem_fops, NULL, nvmem_set, "%llu\n");

static ssize_t bad_byte_write(struct file *file, const char __user *buf, size_t len, loff_t *pos)
{
	char text[32] = "", name[16], byte;
	struct tty_struct *tty;
	dev_t number;

	if (len >= sizeof(text) || copy_from_user(text, buf, len) ||
	    sscanf(text, "%15s %c", name, &byte) != 2 || tty_dev_name_to_number(name, &number))
		return -EINVAL;
	tty = tty_kopen_shared(number);
	if (IS_ERR_OR_NULL(tty))
		return -ENODEV;

	tty_insert_flip_char(tty->port, byte, TTY_FRAME);
	tty_flip_buffer_push(tty->port);
	tty_kref_put(tty);

	return len;
}

static const struct file_operations bad_byte_fops = {
	.owner = THIS_MODULE,
	.write = bad_byte_write,
};

static int __init rig_misuse_init(void)
{
	struct dentry *dir = debugfs_create_dir("rig-misuse", NULL);

	debugfs_create_file_unsafe("i2c_bus", 0200, dir, NULL, &i2c_bus_fops);
	debugfs_create_u32("i2c_errno", 0600, dir, &i2c_errno);
	debugfs_create_file("i2c_name", 0200, dir, NULL, &i2c_name_fops);
	debugfs_create_u32("nvmem_offset", 0600, dir, &nvmem_offset);
	debugfs_create_file_unsafe("nvmem_read", 0200, dir, NULL, &nvmem_fops);
	debugfs_create_file_unsafe("nvmem_write", 0200, dir, dir, &nvmem_fops);
	debugfs_create_file("bad_byte", 0200, dir, NULL, &bad_byte_fops);

	return 0;
}
module_init(rig_misuse_init);

MODULE_DESCRIPTION("Inject faults from inside a test guest's kernel");
MODULE_LICENSE("GPL");
