/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The devices that users see. Each has one struct mo_part, except for the attributes,
 * which belong to whichever part provides the node.
 */
#ifndef _MO_DEVICES_H
#define _MO_DEVICES_H

#include <linux/miscdevice.h>

#include "../display/display.h"

extern const struct mo_part mo_backlight_part;
extern const struct mo_part mo_charlcd_part;
extern const struct mo_part mo_color_part;
extern const struct mo_part mo_gpo_part;
extern const struct mo_part mo_indicators_part;
extern const struct mo_part mo_key_light_part;
extern const struct mo_part mo_keypad_part;
extern const struct mo_part mo_node_part;
extern const struct mo_part mo_nvmem_part;

/* The kernel's charlcd core can serve only one display, so it gets the first. */
static inline bool mo_charlcd_serves(const struct mo_display *mo)
{
	return IS_ENABLED(CONFIG_MATRIX_ORBITAL_CHARLCD) && !mo_id(mo);
}

/* The misc class points a device's data at the miscdevice, so the display is found from that. */
struct mo_attrs {
	struct miscdevice misc;
	struct mo_display *mo;
};

static inline struct mo_display *mo_of_attrs(struct device *dev)
{
	return container_of(dev_get_drvdata(dev), struct mo_attrs, misc)->mo;
}

/* An attribute exists if the display has the MO_F_* bits, and present() agrees or is NULL. */
struct mo_attr {
	struct device_attribute dev_attr;
	u64 needs;
	bool (*present)(struct mo_display *mo);
};

#define MO_ATTR(access, name, ...) \
	(&((struct mo_attr){ __ATTR_##access(name), __VA_ARGS__ }).dev_attr.attr)

static inline umode_t mo_attr_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	const struct mo_attr *a = container_of(attr, struct mo_attr, dev_attr.attr);
	struct mo_display *mo = mo_of_attrs(kobj_to_dev(kobj));

	return mo_has(mo, a->needs) && (!a->present || a->present(mo)) ? attr->mode : 0;
}

extern const struct attribute_group *mo_groups[];
extern const struct attribute_group mo_saved_group;

void mo_attributes_init(void);

#endif
