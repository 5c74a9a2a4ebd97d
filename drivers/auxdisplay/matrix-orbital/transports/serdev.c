// SPDX-License-Identifier: GPL-2.0
/* A display on a UART that the device tree or ACPI describes. */
#include <linux/input.h>
#include <linux/of.h>
#include <linux/property.h>
#include <linux/serdev.h>

#include "../compat.h"
#include "transport.h"

#define MO_PC_UART_BASE		115200

static int mo_serdev_write(void *context, const u8 *bytes, size_t len)
{
	/* Unlike serdev_device_write(), this is never interrupted halfway. */
	return serdev_device_write_buf(context, bytes, len);
}

static void mo_serdev_drain(void *context, long timeout)
{
	serdev_device_wait_until_sent(context, timeout);
}

/* A PL011 has a fractional divider, and the Raspberry Pi's mini UART a fast clock. */
static const struct of_device_id mo_uarts_of_any_speed[] __maybe_unused = {
	{ .compatible = "arm,pl011" },
	{ .compatible = "arm,pl011-axi" },
	{ .compatible = "brcm,bcm2835-aux-uart" },
	{ }
};

static u32 mo_serdev_set_speed(void *context, u32 baud)
{
	struct serdev_device *serdev = context;

	baud = serdev_device_set_baudrate(serdev, baud);
	/* serdev does not tell a UART's clock, so take any other UART to be like a PC's. */
	if (of_match_node(mo_uarts_of_any_speed, serdev->ctrl->dev.of_node))
		return baud;
	return mo_divided_speed(MO_PC_UART_BASE, baud);
}

static const struct mo_link_type mo_serdev_link_type = {
	.write = mo_serdev_write,
	.drain = mo_serdev_drain,
	.set_speed = mo_serdev_set_speed,
	.pushes_keys = true,
	.reply_route = MO_REPLY_TO_UART,
	.bus = BUS_RS232,
};

static MO_SERDEV_COUNT mo_serdev_receive(struct serdev_device *serdev, const u8 *bytes,
					 size_t len)
{
	mo_display_receive(serdev_device_get_drvdata(serdev), bytes, len);
	return len;
}

static const struct serdev_device_ops mo_serdev_ops = {
	.receive_buf = mo_serdev_receive,
};

static int mo_serdev_probe(struct serdev_device *serdev)
{
	struct device *dev = &serdev->dev;
	u32 baud = MO_DEFAULT_SPEED;
	struct mo_display *mo;
	int err;

	err = mo_read_number(dev, "current-speed", MO_SPEED_MIN, MO_SPEED_MAX, &baud);
	if (err)
		return err;
	mo = mo_display_new(dev, device_get_match_data(dev), &mo_serdev_link_type, serdev, baud);
	if (IS_ERR(mo))
		return PTR_ERR(mo);

	serdev_device_set_drvdata(serdev, mo);
	serdev_device_set_client_ops(serdev, &mo_serdev_ops);
	err = serdev_device_open(serdev);
	if (err) {
		dev_err_probe(dev, err, "cannot open the UART\n");
		goto put;
	}

	serdev_device_set_flow_control(serdev, false);
	if (!mo_speeds_agree(baud, serdev_device_set_baudrate(serdev, baud))) {
		err = dev_err_probe(dev, -EINVAL, "the UART cannot do current-speed %u\n", baud);
		goto close;
	}

	err = mo_display_attach(mo, true);
	if (!err)
		return 0;
close:
	serdev_device_close(serdev);
put:
	mo_display_put(mo);
	return err;
}

static void mo_serdev_remove(struct serdev_device *serdev)
{
	struct mo_display *mo = serdev_device_get_drvdata(serdev);

	mo_display_detach(mo);
	/* A UART that is being removed sends nothing more, and closing would wait 30 s for it. */
	serdev_device_write_flush(serdev);
	serdev_device_close(serdev);
	mo_display_put(mo);
}

static struct serdev_device_driver mo_serdev_driver = {
	.driver = {
		.name = MO_DRIVER_NAME,
		.of_match_table = mo_of_match,
	},
	.probe = mo_serdev_probe,
	.remove = mo_serdev_remove,
};

static int mo_serdev_init(void)
{
	return serdev_device_driver_register(&mo_serdev_driver);
}

static void mo_serdev_exit(void)
{
	serdev_device_driver_unregister(&mo_serdev_driver);
}

const struct mo_transport mo_serdev_transport = { mo_serdev_init, mo_serdev_exit };
