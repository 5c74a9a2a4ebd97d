// SPDX-License-Identifier: GPL-2.0
/*
 * The attributes beside the node. Most are made from the table of settings, and the
 * rest are listed here. Documentation/ABI describes each.
 */
#include <linux/string.h>
#include <linux/sysfs.h>

#include "devices.h"

/* Define <name>_show() from the arguments of a sysfs_emit(), which may use mo. */
#define MO_SHOW(name, ...)								\
static ssize_t name##_show(struct device *dev, struct device_attribute *attr, char *buf) \
{											\
	struct mo_display *mo = mo_of_attrs(dev);					\
											\
	return sysfs_emit(buf, __VA_ARGS__);						\
}

MO_SHOW(model, "%s\n", mo_caps(mo)->model->name)
MO_SHOW(firmware_version, "%x.%x\n", mo_version(mo) >> 4, mo_version(mo) & 0xf)
MO_SHOW(columns, "%u\n", mo_caps(mo)->cols)
MO_SHOW(rows, "%u\n", mo_caps(mo)->rows)
MO_SHOW(responding, "%d\n", mo_responding(mo))
MO_SHOW(data_lock, "%u\n", mo_get_data_lock(mo))

/* Show one word for each line: what @get returns, or @otherwise in place of an error. */
static ssize_t mo_show_lines(struct mo_display *mo, char *buf, const char *otherwise,
			     int (*get)(struct mo_display *mo, unsigned int line))
{
	unsigned int line, count = mo_caps(mo)->model->gpos;
	int len = 0;

	for (line = 0; line < count; line++) {
		int value = get(mo, line);

		len += sysfs_emit_at(buf, len, "%s%c", value < 0 ? otherwise : value ? "1" : "0",
				     line + 1 < count ? ' ' : '\n');
	}
	return len;
}

static ssize_t gpo_state_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return mo_show_lines(mo_of_attrs(dev), buf, "unknown", mo_output_state);
}

static ssize_t gpo_safe_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return mo_show_lines(mo_of_attrs(dev), buf, "keep", mo_output_safe_value);
}

static ssize_t gpo_safe_store(struct device *dev, struct device_attribute *attr,
			      const char *buf, size_t count)
{
	struct mo_safe_values safe = { };

	if (strlen(buf) != count || mo_parse_safe_values(buf, &safe))
		return -EINVAL;
	return mo_set_safe_values(mo_of_attrs(dev), &safe) ?: count;
}

static ssize_t led_map_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	u8 map[MO_COLORS];

	mo_get_led_map(mo_of_attrs(dev), map);
	return sysfs_emit(buf, "%s %s %s %s\n", mo_color_names[map[0]], mo_color_names[map[1]],
			  mo_color_names[map[2]], mo_color_names[map[3]]);
}

static ssize_t led_map_store(struct device *dev, struct device_attribute *attr,
			     const char *buf, size_t count)
{
	u8 map[MO_COLORS];

	if (mo_parse_led_map(buf, map))
		return -EINVAL;
	mo_set_led_map(mo_of_attrs(dev), map);
	return count;
}

static ssize_t data_lock_store(struct device *dev, struct device_attribute *attr,
			       const char *buf, size_t count)
{
	u8 lock;

	if (kstrtou8(buf, 0, &lock))
		return -EINVAL;
	return mo_set_data_lock(mo_of_attrs(dev), lock, false) ?: count;
}

static ssize_t reset_store(struct device *dev, struct device_attribute *attr,
			   const char *buf, size_t count)
{
	u8 value;

	if (kstrtou8(buf, 10, &value) || value != 1)
		return -EINVAL;
	return mo_reset(mo_of_attrs(dev)) ?: count;
}

/* Some models get their outputs only once they have told their version. */
static bool mo_may_have_outputs(struct mo_display *mo)
{
	return mo_version(mo) ? mo_has(mo, MO_F_GPO) : mo_caps(mo)->model->gpos;
}

static struct attribute *mo_other_attrs[] = {
	MO_ATTR(RO, model),
	MO_ATTR(RO, firmware_version),
	MO_ATTR(RO, columns),
	MO_ATTR(RO, rows),
	MO_ATTR(RO, responding),
	MO_ATTR(RW, gpo_safe, .present = mo_may_have_outputs),
	MO_ATTR(RO, gpo_state, .present = mo_may_have_outputs),
	MO_ATTR(RW, led_map, .needs = MO_F_INDICATORS),
	MO_ATTR(RW, data_lock, .needs = MO_F_STORE),
	MO_ATTR(WO, reset, .needs = MO_F_RESET),
	NULL
};

/* The first is indexed by enum mo_setting, and the second lists those that have a name. */
static struct mo_attr mo_setting_attrs[MO_SETTINGS];
static struct attribute *mo_named_settings[MO_SETTINGS + 1];

static enum mo_setting mo_setting_of(struct device_attribute *attr)
{
	return container_of(attr, struct mo_attr, dev_attr) - mo_setting_attrs;
}

static ssize_t setting_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return mo_setting_show(mo_of_attrs(dev), mo_setting_of(attr), buf);
}

static ssize_t setting_store(struct device *dev, struct device_attribute *attr,
			     const char *buf, size_t count)
{
	return mo_setting_store(mo_of_attrs(dev), mo_setting_of(attr), buf) ?: count;
}

void __init mo_attributes_init(void)
{
	struct attribute **next = mo_named_settings;
	unsigned int which;

	for (which = 0; which < MO_SETTINGS; which++) {
		struct mo_attr *attr = &mo_setting_attrs[which];

		*attr = (struct mo_attr){ __ATTR_RW(setting), .needs = mo_settings[which].needs };
		attr->dev_attr.attr.name = mo_settings[which].name;
		if (mo_settings[which].name)
			*next++ = &attr->dev_attr.attr;
	}
}

static const struct attribute_group mo_settings_group = {
	.attrs = mo_named_settings,
	.is_visible = mo_attr_visible,
};

static const struct attribute_group mo_other_group = {
	.attrs = mo_other_attrs,
	.is_visible = mo_attr_visible,
};

const struct attribute_group *mo_groups[] = {
	&mo_settings_group, &mo_other_group, &mo_saved_group, NULL
};
