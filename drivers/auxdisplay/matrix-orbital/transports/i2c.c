// SPDX-License-Identifier: GPL-2.0
/*
 * A display on I2C. Each byte is a transfer of its own, since Linux cannot pause
 * inside one. That is SMBus's "send byte" or "receive byte", so an adapter that
 * has only SMBus will do.
 */
#include <linux/i2c.h>
#include <linux/input.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/string.h>

#include "../compat.h"
#include "transport.h"

struct mo_i2c {
	struct mo_display *mo;
	struct i2c_client *client;
	struct i2c_client *target;	/* @client, or a dummy at the display's new address */
};

/* Adapters report a missing ACK as any of these, and the CP2112 as a timeout. */
static bool mo_i2c_nak(const struct mo_i2c *i2c, int err)
{
	if (err == -ETIMEDOUT)
		return strstarts(i2c->client->adapter->name, "CP2112");
	return err == -ENXIO || err == -EREMOTEIO || err == -ECONNREFUSED;
}

static int mo_i2c_write(void *context, const u8 *bytes, size_t len)
{
	struct mo_i2c *i2c = context;
	int err = i2c_smbus_write_byte(i2c->target, bytes[0]);

	if (!err)
		return 1;
	/*
	 * After lost arbitration or a busy bus, too, the byte was not taken. EIO can
	 * mean anything, but is how several adapters report a data byte's NAK.
	 */
	return mo_i2c_nak(i2c, err) || err == -EAGAIN || err == -EBUSY || err == -EIO ? 0 : err;
}

static int mo_i2c_read(void *context)
{
	struct mo_i2c *i2c = context;
	int result = i2c_smbus_read_byte(i2c->target);

	return mo_i2c_nak(i2c, result) ? -EAGAIN : result;
}

static void mo_i2c_drop(struct mo_i2c *i2c, struct i2c_client *target)
{
	if (target != i2c->client)
		i2c_unregister_device(target);
}

static int mo_i2c_set_address(void *context, u8 address, bool vacant)
{
	struct mo_i2c *i2c = context;
	struct i2c_client *target = i2c->client;

	if (address != target->addr)
		target = i2c_new_dummy_device(target->adapter, address);
	if (IS_ERR(target))
		return PTR_ERR(target);

	/* A chip that the kernel has not been told of counts too. */
	if (vacant && i2c_smbus_read_byte(target) >= 0) {
		mo_i2c_drop(i2c, target);
		return -EBUSY;
	}
	mo_i2c_drop(i2c, i2c->target);
	i2c->target = target;
	return 0;
}

static const struct mo_link_type mo_i2c_link_type = {
	.write = mo_i2c_write,
	.read = mo_i2c_read,
	.set_address = mo_i2c_set_address,
	.reply_route = MO_REPLY_TO_I2C,
	.reply_max = 16,
	.byte_gap_us = 625,
	.read_gap_us = 3000,
	.bus = BUS_I2C,
};

static int mo_i2c_probe(struct i2c_client *client)
{
	struct device *dev = &client->dev;
	struct mo_i2c *i2c;
	int err;

	if (!i2c_check_functionality(client->adapter, I2C_FUNC_SMBUS_BYTE))
		return dev_err_probe(dev, -ENODEV, "the adapter cannot transfer single bytes\n");

	i2c = devm_kzalloc(dev, sizeof(*i2c), GFP_KERNEL);
	if (!i2c)
		return -ENOMEM;
	i2c->client = client;
	i2c->target = client;
	i2c_set_clientdata(client, i2c);

	i2c->mo = mo_display_new(dev, device_get_match_data(dev) ?: client->name,
				 &mo_i2c_link_type, i2c, client->addr);
	if (IS_ERR(i2c->mo))
		return PTR_ERR(i2c->mo);

	err = mo_display_attach(i2c->mo, true);
	if (err)
		mo_display_put(i2c->mo);
	return err;
}

static void mo_i2c_remove(struct i2c_client *client)
{
	struct mo_i2c *i2c = i2c_get_clientdata(client);

	mo_display_detach(i2c->mo);
	mo_i2c_drop(i2c, i2c->target);
	mo_display_put(i2c->mo);
}

static const struct i2c_device_id mo_i2c_ids[] = {
#define MO_PART_NUMBERS_ONLY
#define MO_MODEL(name, ...)	{ name },
#include "../protocol/model-list.h"
	{ MO_DRIVER_NAME },
	{ }
};
MODULE_DEVICE_TABLE(i2c, mo_i2c_ids);

static struct i2c_driver mo_i2c_driver = {
	.driver = {
		.name = MO_DRIVER_NAME,
		.of_match_table = mo_of_match,
	},
	.MO_I2C_PROBE = mo_i2c_probe,
	.remove = mo_i2c_remove,
	.id_table = mo_i2c_ids,
};

static int mo_i2c_init(void)
{
	return i2c_add_driver(&mo_i2c_driver);
}

static void mo_i2c_exit(void)
{
	i2c_del_driver(&mo_i2c_driver);
}

const struct mo_transport mo_i2c_transport = { mo_i2c_init, mo_i2c_exit };
