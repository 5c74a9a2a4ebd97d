// SPDX-License-Identifier: GPL-2.0
/* The attributes beside the node. Documentation/ABI describes each. */
#include <linux/string.h>
#include <linux/sysfs.h>

#include "../display/display.h"
#include "attributes.h"

#define MO_REFRESH_MIN_MS	100
#define MO_TIME_MAX_S		86400

static const char *const mo_mode_names[] = {
	[MO_MODE_TEXT] = "text", [MO_MODE_RAW] = "raw", [MO_MODE_LATIN1] = "latin1"
};

static const char *const mo_key_beep_names[] = { "none", "press", "release", "both" };

/* Return: the number, or -EINVAL. */
static int mo_number(const char *buf, unsigned int min, unsigned int max)
{
	unsigned int value;

	return kstrtouint(buf, 10, &value) || value < min || value > max ? -EINVAL : value;
}

/* Defines <name>_show() from the arguments of a sysfs_emit(), which may use mo. */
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
MO_SHOW(contrast, "%u\n", mo_get(mo, MO_SET_CONTRAST))
MO_SHOW(brightness_reversed, "%d\n", mo_brightness_reversed(mo))
MO_SHOW(mode, "%s\n", mo_mode_names[mo_text_mode(mo)])
MO_SHOW(charset, "%s\n", mo_charset_names[mo_text_charset(mo)])
MO_SHOW(scroll_step_ms, "%u\n", mo_get_scroll_step(mo))
MO_SHOW(debounce_ms, "%u\n",
	DIV_ROUND_CLOSEST(mo_get(mo, MO_SET_DEBOUNCE) * MO_DEBOUNCE_UNIT_US, 1000))
MO_SHOW(beep_ms, "%u\n", mo_get(mo, MO_SET_BEEP) * MO_BEEP_UNIT_MS)
MO_SHOW(key_beep, "%s\n", mo_key_beep_names[mo_get(mo, MO_SET_KEY_BEEP)])
MO_SHOW(share_keys, "%d\n", mo_keys_shared(mo))
MO_SHOW(backlight_timeout_s, "%u\n", mo_light_timeout(mo))
MO_SHOW(hang_timeout_min, "%u\n", mo_get(mo, MO_SET_HANG_TIMER))
MO_SHOW(header_mode, "%s\n", mo_header_names[mo_get_header(mo)])
MO_SHOW(first_gpo, "%u\n", mo_get_first_output(mo))
MO_SHOW(separate_gpos, "%d\n", mo_outputs_separate(mo))
MO_SHOW(refresh_interval_ms, "%u\n", mo_get_refresh_interval(mo))
MO_SHOW(data_lock, "%u\n", mo_get_data_lock(mo))

static ssize_t contrast_store(struct device *dev, struct device_attribute *attr,
			      const char *buf, size_t count)
{
	int value = mo_number(buf, 0, U8_MAX);

	if (value < 0)
		return value;
	mo_set(mo_of_attrs(dev), MO_SET_CONTRAST, value);
	return count;
}

static ssize_t brightness_reversed_store(struct device *dev, struct device_attribute *attr,
					 const char *buf, size_t count)
{
	int value = mo_number(buf, 0, 1);

	if (value < 0)
		return value;
	mo_reverse_brightness(mo_of_attrs(dev), value);
	return count;
}

static ssize_t mode_store(struct device *dev, struct device_attribute *attr,
			  const char *buf, size_t count)
{
	int value = sysfs_match_string(mo_mode_names, buf);

	if (value < 0)
		return value;
	mo_text_set_mode(mo_of_attrs(dev), value);
	return count;
}

static ssize_t charset_store(struct device *dev, struct device_attribute *attr,
			     const char *buf, size_t count)
{
	int value = sysfs_match_string(mo_charset_names, buf);

	if (value < 0)
		return value;
	mo_text_set_charset(mo_of_attrs(dev), value);
	return count;
}

static ssize_t scroll_step_ms_store(struct device *dev, struct device_attribute *attr,
				    const char *buf, size_t count)
{
	int value = mo_number(buf, 0, MO_TIME_MAX_S * MSEC_PER_SEC);

	if (value < 0)
		return value;
	mo_set_scroll_step(mo_of_attrs(dev), value);
	return count;
}

static ssize_t debounce_ms_store(struct device *dev, struct device_attribute *attr,
				 const char *buf, size_t count)
{
	int value = mo_number(buf, 0, MO_DEBOUNCE_MAX_MS);

	if (value < 0)
		return value;
	mo_set_debounce(mo_of_attrs(dev), value);
	return count;
}

static ssize_t beep_ms_store(struct device *dev, struct device_attribute *attr,
			     const char *buf, size_t count)
{
	int value = mo_number(buf, MO_BEEP_UNIT_MS, U8_MAX * MO_BEEP_UNIT_MS);

	if (value < 0)
		return value;
	mo_set_beep_length(mo_of_attrs(dev), value);
	return count;
}

static ssize_t key_beep_store(struct device *dev, struct device_attribute *attr,
			      const char *buf, size_t count)
{
	int value = sysfs_match_string(mo_key_beep_names, buf);

	if (value < 0)
		return value;
	mo_set(mo_of_attrs(dev), MO_SET_KEY_BEEP, value);
	return count;
}

static ssize_t share_keys_store(struct device *dev, struct device_attribute *attr,
				const char *buf, size_t count)
{
	int value = mo_number(buf, 0, 1);

	if (value < 0)
		return value;
	mo_share_keys(mo_of_attrs(dev), value);
	return count;
}

static ssize_t backlight_timeout_s_store(struct device *dev, struct device_attribute *attr,
					 const char *buf, size_t count)
{
	int value = mo_number(buf, 0, MO_TIME_MAX_S);

	if (value < 0)
		return value;
	mo_light_set_timeout(mo_of_attrs(dev), value);
	return count;
}

static ssize_t hang_timeout_min_store(struct device *dev, struct device_attribute *attr,
				      const char *buf, size_t count)
{
	int value = mo_number(buf, 0, MO_LIGHT_MINUTES_MAX);

	if (value < 0)
		return value;
	mo_light_set_hang_timeout(mo_of_attrs(dev), value);
	return count;
}

static ssize_t header_mode_store(struct device *dev, struct device_attribute *attr,
				 const char *buf, size_t count)
{
	int value = sysfs_match_string(mo_header_names, buf);

	if (value < 0)
		return value;
	return mo_set_header(mo_of_attrs(dev), value) ?: count;
}

static ssize_t first_gpo_store(struct device *dev, struct device_attribute *attr,
			       const char *buf, size_t count)
{
	int value = mo_number(buf, 1, MO_FIRST_GPO_MAX);

	if (value < 0)
		return value;
	return mo_set_first_output(mo_of_attrs(dev), value) ?: count;
}

static ssize_t separate_gpos_store(struct device *dev, struct device_attribute *attr,
				   const char *buf, size_t count)
{
	int value = mo_number(buf, 0, 1);

	if (value < 0)
		return value;
	mo_set_outputs_separate(mo_of_attrs(dev), value);
	return count;
}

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

static ssize_t refresh_interval_ms_store(struct device *dev, struct device_attribute *attr,
					 const char *buf, size_t count)
{
	int value = mo_number(buf, 0, MO_TIME_MAX_S * MSEC_PER_SEC);

	if (value < 0 || (value && value < MO_REFRESH_MIN_MS))
		return -EINVAL;
	mo_set_refresh_interval(mo_of_attrs(dev), value);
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
	if (mo_number(buf, 1, 1) < 0)
		return -EINVAL;
	return mo_reset(mo_of_attrs(dev)) ?: count;
}

static DEVICE_ATTR_RO(model);
static DEVICE_ATTR_RO(firmware_version);
static DEVICE_ATTR_RO(columns);
static DEVICE_ATTR_RO(rows);
static DEVICE_ATTR_RO(responding);
static DEVICE_ATTR_RW(contrast);
static DEVICE_ATTR_RW(brightness_reversed);
static DEVICE_ATTR_RW(mode);
static DEVICE_ATTR_RW(charset);
static DEVICE_ATTR_RW(scroll_step_ms);
static DEVICE_ATTR_RW(debounce_ms);
static DEVICE_ATTR_RW(beep_ms);
static DEVICE_ATTR_RW(key_beep);
static DEVICE_ATTR_RW(share_keys);
static DEVICE_ATTR_RW(backlight_timeout_s);
static DEVICE_ATTR_RW(hang_timeout_min);
static DEVICE_ATTR_RW(header_mode);
static DEVICE_ATTR_RW(first_gpo);
static DEVICE_ATTR_RW(separate_gpos);
static DEVICE_ATTR_RW(gpo_safe);
static DEVICE_ATTR_RO(gpo_state);
static DEVICE_ATTR_RW(led_map);
static DEVICE_ATTR_RW(refresh_interval_ms);
static DEVICE_ATTR_RW(data_lock);
static DEVICE_ATTR_WO(reset);

static struct attribute *mo_attrs[] = {
	&dev_attr_model.attr,
	&dev_attr_firmware_version.attr,
	&dev_attr_columns.attr,
	&dev_attr_rows.attr,
	&dev_attr_responding.attr,
	&dev_attr_contrast.attr,
	&dev_attr_brightness_reversed.attr,
	&dev_attr_mode.attr,
	&dev_attr_charset.attr,
	&dev_attr_scroll_step_ms.attr,
	&dev_attr_debounce_ms.attr,
	&dev_attr_beep_ms.attr,
	&dev_attr_key_beep.attr,
	&dev_attr_share_keys.attr,
	&dev_attr_backlight_timeout_s.attr,
	&dev_attr_hang_timeout_min.attr,
	&dev_attr_header_mode.attr,
	&dev_attr_first_gpo.attr,
	&dev_attr_separate_gpos.attr,
	&dev_attr_gpo_safe.attr,
	&dev_attr_gpo_state.attr,
	&dev_attr_led_map.attr,
	&dev_attr_refresh_interval_ms.attr,
	&dev_attr_data_lock.attr,
	&dev_attr_reset.attr,
	NULL
};

static umode_t mo_attr_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	static const struct {
		const struct device_attribute *attr;
		u64 needs;
	} optional[] = {
		{ &dev_attr_contrast, MO_F_CONTRAST },
		{ &dev_attr_brightness_reversed, MO_F_VFD },
		{ &dev_attr_debounce_ms, MO_F_KEYPAD },
		{ &dev_attr_beep_ms, MO_F_BUZZER },
		{ &dev_attr_key_beep, MO_F_BUZZER },
		{ &dev_attr_share_keys, MO_F_KEYPAD },
		{ &dev_attr_backlight_timeout_s, MO_F_KEYPAD },
		{ &dev_attr_hang_timeout_min, MO_F_LIGHT_TIMER },
		{ &dev_attr_header_mode, MO_F_SHARED_HEADER },
		{ &dev_attr_first_gpo, MO_F_GPO_UNSURE },
		{ &dev_attr_separate_gpos, MO_F_GPO_UNSURE },
		{ &dev_attr_led_map, MO_F_INDICATORS },
		{ &dev_attr_data_lock, MO_F_STORE },
		{ &dev_attr_reset, MO_F_RESET },
	};
	struct mo_display *mo = mo_of_attrs(kobj_to_dev(kobj));
	unsigned int i;

	if (attr == &dev_attr_share_keys.attr && !IS_ENABLED(CONFIG_MATRIX_ORBITAL_PORT))
		return 0;
	/* Some models get their outputs only once they have told their version. */
	if ((attr == &dev_attr_gpo_safe.attr || attr == &dev_attr_gpo_state.attr) &&
	    !(mo_version(mo) ? mo_has(mo, MO_F_GPO) : mo_caps(mo)->model->gpos))
		return 0;
	for (i = 0; i < ARRAY_SIZE(optional); i++)
		if (attr == &optional[i].attr->attr && !mo_has(mo, optional[i].needs))
			return 0;
	return attr->mode;
}

static const struct attribute_group mo_group = {
	.attrs = mo_attrs,
	.is_visible = mo_attr_visible,
};

const struct attribute_group *mo_groups[] = { &mo_group, &mo_saved_group, NULL };
