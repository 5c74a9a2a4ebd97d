// SPDX-License-Identifier: GPL-2.0
/* The attributes under saved/, each of which writes the display's EEPROM. */
#include <linux/ctype.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "../compat.h"
#include "../display/display.h"
#include "../protocol/reply.h"
#include "attributes.h"

/* Parse @count decimal numbers up to 255. Return: what follows them, or NULL. */
static const char *mo_scan(const char *text, u8 *values, unsigned int count)
{
	while (count--) {
		unsigned int value = 0;

		text = skip_spaces(text);
		if (!isdigit(*text))
			return NULL;
		while (isdigit(*text) && value <= U8_MAX)
			value = value * 10 + *text++ - '0';
		if (value > U8_MAX || (*text && !isspace(*text)))
			return NULL;
		*values++ = value;
	}
	return skip_spaces(text);
}

static bool mo_scan_all(const char *text, u8 *values, unsigned int count)
{
	text = mo_scan(text, values, count);
	return text && !*text;
}

/* Return: the next character, or a ROM code with MO_STRAY_BYTE. */
static u32 mo_next_char(enum mo_mode mode, const u8 **text, const u8 *end)
{
	u32 ch;
	int len = mo_utf8_decode(*text, end - *text, &ch);

	if (mode != MO_MODE_RAW && len > 0 && ch >= ' ' && ch != 0x7f) {
		*text += len;
		return ch;
	}
	ch = *(*text)++;
	return mode == MO_MODE_LATIN1 && ch >= 0x80 ? mo_latin1_char(ch) : MO_STRAY_BYTE | ch;
}

/*
 * Turn the next character and its accents into at most MO_SPELLING_MAX codes.
 *
 * Return: how many, or -EINVAL.
 */
static int mo_next_codes(struct mo_display *mo, const u8 **text, const u8 *end, u8 *codes)
{
	enum mo_mode mode = mo_text_mode(mo);
	u16 spelled[MO_SPELLING_MAX], unused[MO_SPELLING_MAX];
	u32 ch = mo_next_char(mode, text, end);
	int i, len;

	if (ch & MO_STRAY_BYTE) {
		u8 code = ch;

		if (code == '\r' && *text < end && **text == '\n')
			return 0;
		*codes = code == '\t' || (code >= 0x80 && !mo_printable(code)) ? ' ' : code;
		/* An escape would be saved as text, which nobody means. */
		return mo_printable(*codes) && code != 0x1b ? 1 : -EINVAL;
	}

	len = mo_spell(ch, spelled);
	while (len && *text < end) {
		const u8 *next = *text;

		ch = mo_next_char(mode, &next, end);
		if (ch & MO_STRAY_BYTE || mo_spell(ch, unused))
			break;
		spelled[len - 1] = mo_compose(spelled[len - 1], ch);
		*text = next;
	}
	for (i = 0; i < len; i++)
		codes[i] = mo_plain_code(mo_text_charset(mo), spelled[i]);
	return len;
}

static int mo_bad_screen(struct mo_display *mo, unsigned int row, const char *why)
{
	dev_warn(mo_dev(mo), "start-up screen not saved: line %u %s\n", row + 1, why);
	return -EINVAL;
}

static ssize_t startup_screen_store(struct device *dev, struct device_attribute *attr,
				    const char *buf, size_t count)
{
	struct mo_display *mo = mo_of_attrs(dev);
	const struct mo_model *model = mo_caps(mo)->model;
	const u8 *text = buf, *end = buf + count;
	unsigned int col = 0, row = 0;
	u8 codes[MO_COMMAND_MAX];

	/* UTF-16 would be saved as a glyph after every letter. */
	if (mo_text_mode(mo) != MO_MODE_RAW && mo_encoding_has_mark(buf, count))
		return mo_bad_screen(mo, row, "is UTF-16, not UTF-8");

	memset(codes, ' ', sizeof(codes));
	while (text < end) {
		u8 next[MO_SPELLING_MAX];
		int i, len;

		if (*text == '\n') {
			text++;
			row++;
			col = 0;
			continue;
		}
		len = mo_next_codes(mo, &text, end, next);
		if (len < 0)
			return mo_bad_screen(mo, row, "has an escape or a control character");
		for (i = 0; i < len; i++) {
			if (col < model->cols && row < model->rows)
				codes[row * model->cols + col++] = next[i];
			else if (next[i] != ' ')
				return mo_bad_screen(mo, row, "does not fit the display");
		}
	}

	return mo_save(mo, MO_ITEM_SCREEN, MO_OP_SAVE_SCREEN, codes, model->startup_len) ?: count;
}

static ssize_t glyph_store(struct device *dev, struct device_attribute *attr,
			   const char *buf, size_t count)
{
	struct mo_display *mo = mo_of_attrs(dev);
	u8 args[2 + MO_GLYPH_ROWS];
	const char *hex = mo_scan(buf, args, 2);
	enum mo_item item;
	int err;

	if (!hex || args[0] >= MO_BANKS || args[1] >= MO_SLOTS ||
	    hex2bin(args + 2, hex, MO_GLYPH_ROWS) || *skip_spaces(hex + 2 * MO_GLYPH_ROWS))
		return -EINVAL;

	item = MO_ITEM_GLYPH + args[0] * MO_SLOTS + args[1];
	if (args[0] || !mo_has(mo, MO_F_STORE))
		err = mo_save(mo, item, MO_OP_SAVE_GLYPH, args, sizeof(args));
	else
		err = mo_save(mo, item, MO_OP_SAVE_BOOT_GLYPH, args + 1, sizeof(args) - 1);
	return err ?: count;
}

static ssize_t gpo_store(struct device *dev, struct device_attribute *attr,
			 const char *buf, size_t count)
{
	struct mo_display *mo = mo_of_attrs(dev);
	const struct mo_model *model = mo_caps(mo)->model;
	u8 args[2];

	if (!mo_scan_all(buf, args, 2) || args[0] < model->first_gpo ||
	    args[0] >= model->first_gpo + model->gpos)
		return -EINVAL;

	/* From the number on the header to the one that the display goes by. */
	args[0] += mo_get_first_output(mo) - model->first_gpo;
	return mo_save(mo, MO_ITEM_GPO + args[0], MO_OP_SAVE_GPO, args, sizeof(args)) ?: count;
}

static ssize_t settings_store(struct device *dev, struct device_attribute *attr,
			      const char *buf, size_t count)
{
	if (!sysfs_streq(buf, "1"))
		return -EINVAL;
	return mo_save_settings(mo_of_attrs(dev)) ?: count;
}

static ssize_t backlight_color_store(struct device *dev, struct device_attribute *attr,
				     const char *buf, size_t count)
{
	struct mo_display *mo = mo_of_attrs(dev);
	u8 rgb[MO_RGB];

	if (!mo_scan_all(buf, rgb, sizeof(rgb)))
		return -EINVAL;
	return mo_save(mo, MO_ITEM_COLOR, MO_OP_SAVE_COLOR, rgb, sizeof(rgb)) ?: count;
}

static ssize_t size_store(struct device *dev, struct device_attribute *attr,
			  const char *buf, size_t count)
{
	struct mo_display *mo = mo_of_attrs(dev);
	u8 size[2] = { mo_caps(mo)->cols, mo_caps(mo)->rows };

	if (!sysfs_streq(buf, "1"))
		return -EINVAL;
	return mo_save(mo, MO_ITEM_SIZE, MO_OP_SAVE_SIZE, size, sizeof(size)) ?: count;
}

static ssize_t baud_rate_store(struct device *dev, struct device_attribute *attr,
			       const char *buf, size_t count)
{
	u32 baud;

	if (kstrtou32(buf, 10, &baud))
		return -EINVAL;
	return mo_save_speed(mo_of_attrs(dev), baud) ?: count;
}

static ssize_t i2c_address_store(struct device *dev, struct device_attribute *attr,
				 const char *buf, size_t count)
{
	u8 address;

	if (kstrtou8(buf, 0, &address) || address < MO_ADDRESS_MIN || address > MO_ADDRESS_MAX)
		return -EINVAL;
	return mo_save_address(mo_of_attrs(dev), address) ?: count;
}

static ssize_t key_codes_store(struct device *dev, struct device_attribute *attr,
			       const char *buf, size_t count)
{
	struct mo_display *mo = mo_of_attrs(dev);
	const char *codes = mo_caps(mo)->model->keys->codes;
	size_t i, keys = strlen(codes);
	u8 table[MO_COMMAND_MAX];

	if (!sysfs_streq(buf, "default"))
		return -EINVAL;
	for (i = 0; i < keys; i++) {
		table[i] = codes[i];
		table[keys + i] = codes[i] + MO_KEY_RELEASE;
	}
	return mo_save(mo, MO_ITEM_KEY_CODES, MO_OP_SAVE_KEY_CODES, table, 2 * keys) ?: count;
}

static ssize_t data_lock_store(struct device *dev, struct device_attribute *attr,
			       const char *buf, size_t count)
{
	u8 lock;

	if (kstrtou8(buf, 0, &lock))
		return -EINVAL;
	return mo_set_data_lock(mo_of_attrs(dev), lock, true) ?: count;
}

static DEVICE_ATTR_WO(startup_screen);
static DEVICE_ATTR_WO(glyph);
static DEVICE_ATTR_WO(gpo);
static DEVICE_ATTR_WO(settings);
static DEVICE_ATTR_WO(backlight_color);
static DEVICE_ATTR_WO(size);
static DEVICE_ATTR_WO(baud_rate);
static DEVICE_ATTR_WO(i2c_address);
static DEVICE_ATTR_WO(key_codes);
static DEVICE_ATTR_WO(data_lock);

static struct attribute *mo_saved_attrs[] = {
	&dev_attr_startup_screen.attr,
	&dev_attr_glyph.attr,
	&dev_attr_gpo.attr,
	&dev_attr_settings.attr,
	&dev_attr_backlight_color.attr,
	&dev_attr_size.attr,
	&dev_attr_baud_rate.attr,
	&dev_attr_i2c_address.attr,
	&dev_attr_key_codes.attr,
	&dev_attr_data_lock.attr,
	NULL
};

static umode_t mo_saved_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	struct mo_display *mo = mo_of_attrs(kobj_to_dev(kobj));
	bool visible = true;

	if (attr == &dev_attr_size.attr)
		return mo_has(mo, MO_F_SIZE) ? attr->mode : 0;
	if (attr == &dev_attr_glyph.attr)
		return mo_has(mo, MO_F_BANKS) ? attr->mode : 0;
	if (attr == &dev_attr_backlight_color.attr)
		visible = mo_has(mo, MO_F_RGB);
	else if (attr == &dev_attr_key_codes.attr)
		visible = mo_has(mo, MO_F_KEY_CODES);
	else if (attr == &dev_attr_baud_rate.attr)
		visible = mo_link_type(mo)->set_speed;
	else if (attr == &dev_attr_i2c_address.attr)
		visible = mo_link_type(mo)->set_address;
	return visible && mo_has(mo, MO_F_STORE) ? attr->mode : 0;
}

const struct attribute_group mo_saved_group = {
	.name = "saved",
	.attrs = mo_saved_attrs,
	.is_visible = mo_saved_visible,
};
