/* SPDX-License-Identifier: GPL-2.0 */
/* The ways to reach a display, and what they share. */
#ifndef _MO_TRANSPORT_H
#define _MO_TRANSPORT_H

#include <linux/mod_devicetable.h>

#include "../display/display.h"

/* Each entry's data is the model's name, or NULL for "ask the display". */
extern const struct of_device_id mo_of_match[];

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
