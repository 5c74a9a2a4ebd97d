// SPDX-License-Identifier: GPL-2.0
/* The attributes under saved/, each of which writes the display's EEPROM. */
#include <linux/ctype.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "../compat.h"
#include "devices.h"

/* Parse @count decimal numbers up to 255, and return the text that follows them, or NULL. */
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

/* Return the next character, or a ROM code marked with MO_STRAY_BYTE. */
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
 * Turn the next character and its accents into at most MO_SPELLING_MAX ROM codes, and
 * return their number or -EINVAL.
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

static ssize_t screen_store(struct device *dev, struct device_attribute *attr,
			    const char *buf, size_t count)
{
	struct mo_display *mo = mo_of_attrs(dev);
	const struct mo_caps *caps = mo_caps(mo);
	struct {
		struct mo_screen screen;
		struct mo_frame frame;
	} *shown;
	const char *obstacle;
	int err = -EINVAL;

	if (!sysfs_streq(buf, "1"))
		return -EINVAL;
	shown = kmalloc(sizeof(*shown), GFP_KERNEL);
	if (!shown)
		return -ENOMEM;

	mo_text_get(mo, &shown->screen);
	obstacle = mo_frame_for_startup(&shown->frame, &shown->screen);
	if (caps->cols != caps->model->cols || caps->rows != caps->model->rows)
		obstacle = "another size than its model";
	if (obstacle)
		dev_warn(mo_dev(mo), "start-up screen not saved: the screen has %s\n", obstacle);
	else
		err = mo_save_frame(mo, &shown->frame);
	kfree(shown);
	return err ?: count;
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
	args[0] += mo_get(mo, MO_SET_FIRST_GPO) - model->first_gpo;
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

static struct attribute *mo_saved_attrs[] = {
	MO_ATTR(WO, startup_screen, .needs = MO_F_STORE),
	MO_ATTR(WO, screen, .needs = MO_F_STORE),
	MO_ATTR(WO, glyph, .needs = MO_F_BANKS),
	MO_ATTR(WO, gpo, .needs = MO_F_STORE),
	MO_ATTR(WO, settings, .needs = MO_F_STORE),
	MO_ATTR(WO, backlight_color, .needs = MO_F_STORE | MO_F_RGB),
	MO_ATTR(WO, size, .needs = MO_F_SIZE),
	MO_ATTR(WO, baud_rate, .needs = MO_F_STORE, .present = mo_has_speed),
	MO_ATTR(WO, i2c_address, .needs = MO_F_STORE, .present = mo_has_address),
	MO_ATTR(WO, key_codes, .needs = MO_F_STORE | MO_F_KEY_CODES),
	MO_ATTR(WO, data_lock, .needs = MO_F_STORE),
	NULL
};

const struct attribute_group mo_saved_group = {
	.name = "saved",
	.attrs = mo_saved_attrs,
	.is_visible = mo_attr_visible,
};
