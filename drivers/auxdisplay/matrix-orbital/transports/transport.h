/* SPDX-License-Identifier: GPL-2.0 */
/* What a transport needs to attach a display. */
#ifndef _MO_TRANSPORT_H
#define _MO_TRANSPORT_H

#include <linux/mod_devicetable.h>

#include "../display/display.h"

/* Each entry's data is the model's name, or NULL for "ask the display". */
extern const struct of_device_id mo_of_match[];

/**
 * mo_display_new() - make a display, to which nothing is sent yet
 * @dev: the device that has its properties, and is its devices' parent
 * @name: the name of its model; NULL or any other name means "ask the display"
 * @ops: the transport
 * @port: the transport's data for @ops
 * @setting: the line's speed, or the I2C address
 *
 * Return: the display with one reference, or an ERR_PTR().
 */
struct mo_display *mo_display_new(struct device *dev, const char *name,
				  const struct mo_port_ops *ops, void *port, u32 setting);

/**
 * mo_display_attach() - start driving a display whose port is open
 * @mo: the display
 * @wait: ask it now, so that the devices of one that is there exist on return
 *
 * A display that is silent or unknown is no error, and is asked again later.
 *
 * Return: 0, or an error, after which it is detached.
 */
int mo_display_attach(struct mo_display *mo, bool wait);

/**
 * mo_display_detach() - remove its devices, send what is left, and let go of the port
 * @mo: the display
 *
 * Nothing calls the transport afterwards, but mo_link_receive() stays safe until
 * the last reference goes. A second call does nothing.
 */
void mo_display_detach(struct mo_display *mo);

/**
 * mo_divided_speed() - the speed that a UART with a whole divisor really runs at
 * @base: its speed with a divisor of 1
 * @baud: the speed that it reports, which is only what it was asked for
 *
 * Return: the speed.
 */
static inline u32 mo_divided_speed(u32 base, u32 baud)
{
	return baud ? base / max(DIV_ROUND_CLOSEST(base, baud), 1U) : 0;
}

/**
 * struct mo_transport - one of the ways in
 * @init: register it with its subsystem
 * @exit: unregister it, detaching its displays
 */
struct mo_transport {
	int (*init)(void);
	void (*exit)(void);
};

extern const struct mo_transport mo_i2c_transport;
extern const struct mo_transport mo_serdev_transport;
extern const struct mo_transport mo_tty_transport;

#endif
