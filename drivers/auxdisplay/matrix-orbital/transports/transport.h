/* SPDX-License-Identifier: GPL-2.0 */
/* The ways to reach a display, and what they share. */
#ifndef _MO_TRANSPORT_H
#define _MO_TRANSPORT_H

#include <linux/mod_devicetable.h>

#include "../display/display.h"

/* Each entry's data is the model's name, or NULL for "ask the display". */
extern const struct of_device_id mo_of_match[];

/*
 * The speed that a UART with a whole divisor really runs at. @base is its speed with a
 * divisor of 1. @baud is what it reports, which is only what it was asked for.
 */
static inline u32 mo_divided_speed(u32 base, u32 baud)
{
	return baud ? base / max(DIV_ROUND_CLOSEST(base, baud), 1U) : 0;
}

/* A transport registers with its subsystem as the module loads. @exit detaches its displays. */
struct mo_transport {
	int (*init)(void);
	void (*exit)(void);
};

extern const struct mo_transport mo_i2c_transport;
extern const struct mo_transport mo_serdev_transport;

#endif
