/* SPDX-License-Identifier: GPL-2.0 */
/* The attributes, which belong to whichever part provides the node. */
#ifndef _MO_ATTRIBUTES_H
#define _MO_ATTRIBUTES_H

#include <linux/miscdevice.h>

#include "../display/display.h"

/**
 * struct mo_attrs - leads from the device that has the attributes to their display
 * @misc: what the device's data points to, since the misc class has it so
 * @mo: the display
 */
struct mo_attrs {
	struct miscdevice misc;
	struct mo_display *mo;
};

/* All of them, and those under saved/. */
extern const struct attribute_group *mo_groups[];
extern const struct attribute_group mo_saved_group;

static inline struct mo_display *mo_of_attrs(struct device *dev)
{
	return container_of(dev_get_drvdata(dev), struct mo_attrs, misc)->mo;
}

#endif
