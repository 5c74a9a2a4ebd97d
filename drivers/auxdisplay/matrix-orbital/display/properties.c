// SPDX-License-Identifier: GPL-2.0
/*
 * Reads a display's properties, from a device tree or from ACPI, and parses the lists that
 * they share with the sysfs attributes.
 */
#include <linux/ctype.h>
#include <linux/device.h>
#include <linux/property.h>
#include <linux/string.h>

#include "private.h"

#define MO_POLL_MAX_MS		10000

const char *const mo_charset_names[MO_CHARSETS] = { "european", "japanese", "ascii" };
const char *const mo_header_names[MO_HEADER_MODES] = { "unchanged", "keypad", "gpo" };
const char *const mo_color_names[MO_COLORS] = { "dark", "green", "red", "yellow" };

/*
 * Parse four colours, each named once. @map gets the colour for each state of an
 * indicator's two outputs, with the odd output in bit 0.
 */
int mo_parse_led_map(const char *text, u8 *map)
{
	unsigned int i, color, seen = 0;
	size_t len = 0;

	for (i = 0; i < MO_COLORS; i++) {
		text = skip_spaces(text);
		for (color = 0; color < MO_COLORS; color++) {
			len = str_has_prefix(text, mo_color_names[color]);
			if (len && (!text[len] || isspace(text[len])))
				break;
		}
		if (color == MO_COLORS || seen & BIT(color))
			return -EINVAL;
		seen |= BIT(color);
		map[i] = color;
		text += len;
	}
	return *skip_spaces(text) ? -EINVAL : 0;
}

/*
 * Parse any number of the words 0, 1 and keep, with blanks or commas between them. They
 * are for the lines after those that @safe has already.
 */
int mo_parse_safe_values(const char *text, struct mo_safe_values *safe)
{
	bool more = *skip_spaces(text);

	while (more) {
		size_t len;

		text = skip_spaces(text);
		len = strcspn(text, ", \t\r\n");
		if (safe->count == MO_GPO_MAX)
			return -EINVAL;
		if (len == 1 && (*text == '0' || *text == '1')) {
			safe->lines |= BIT(safe->count);
			safe->on |= *text == '1' ? BIT(safe->count) : 0;
		} else if (!len || len != str_has_prefix(text, "keep")) {
			/* Skipping an empty word would give the later values to the wrong lines. */
			return -EINVAL;
		}
		safe->count++;

		text = skip_spaces(text + len);
		more = *text;
		text += *text == ',';
	}
	return 0;
}

/* An absent property leaves @value as it is. A bad one is logged, and gives -EINVAL. */
int mo_read_number(struct device *dev, const char *name, u32 min, u32 max, u32 *value)
{
	if (!device_property_present(dev, name))
		return 0;
	if (device_property_count_u32(dev, name) > 1 ||
	    device_property_read_u32(dev, name, value) || *value < min || *value > max)
		return dev_err_probe(dev, -EINVAL, "%s must be a number from %u to %u\n",
				     name, min, max);
	return 0;
}

static int mo_read_word(struct device *dev, const char *name, const char *const *words,
			size_t count, const char *hint, u32 *value)
{
	const char *text;
	int index = -EINVAL;

	if (!device_property_present(dev, name))
		return 0;
	if (!device_property_read_string(dev, name, &text))
		index = match_string(words, count, text);
	if (index < 0)
		return dev_err_probe(dev, -EINVAL, "%s must be %s\n", name, hint);
	*value = index;
	return 0;
}

static int mo_read_led_map(struct device *dev, u8 *map)
{
	const char *name = "matrix-orbital,led-map", *text;

	if (!device_property_present(dev, name))
		return 0;
	if (device_property_read_string(dev, name, &text) || mo_parse_led_map(text, map))
		return dev_err_probe(dev, -EINVAL,
				     "%s must be one string with dark, green, red and yellow in some order\n",
				     name);
	return 0;
}

static int mo_read_safe_values(struct device *dev, struct mo_config *c)
{
	const char *name = "matrix-orbital,gpo-safe", *texts[MO_GPO_MAX];
	int i, count;
	bool bad;

	if (!device_property_present(dev, name))
		return 0;
	/* ACPI reads a lone string only if it is asked for exactly one. */
	count = device_property_string_array_count(dev, name);
	bad = count <= 0 || count > ARRAY_SIZE(texts) ||
	      device_property_read_string_array(dev, name, texts, count) < 0;
	for (i = 0; !bad && i < count; i++)
		bad = !*skip_spaces(texts[i]) || mo_parse_safe_values(texts[i], &c->safe);
	if (bad)
		return dev_err_probe(dev, -EINVAL, "%s must have 0, 1 or keep for each line\n",
				     name);
	if (c->safe.lines && c->header == MO_HEADER_KEYPAD)
		return dev_err_probe(dev, -EINVAL, "%s cannot hold pins that scan a keypad\n",
				     name);
	return 0;
}

/* Read the properties that can be checked before the model is known. */
int mo_read_config(struct device *dev, struct mo_config *c)
{
	*c = (struct mo_config){
		.cols = MO_UNSET, .rows = MO_UNSET, .debounce_ms = MO_UNSET, .poll_ms = MO_UNSET,
		.first_gpo = MO_UNSET, .charset = MO_UNSET, .header = MO_HEADER_UNCHANGED,
		.led_map = { MO_YELLOW, MO_RED, MO_GREEN, MO_DARK },
	};

	if (mo_read_number(dev, "display-width-chars", 1, MO_MAX_COLS, &c->cols) ||
	    mo_read_number(dev, "display-height-chars", 1, MO_MAX_ROWS, &c->rows) ||
	    mo_read_number(dev, "debounce-delay-ms", 0, MO_DEBOUNCE_MAX_MS, &c->debounce_ms) ||
	    mo_read_number(dev, "poll-interval", 1, MO_POLL_MAX_MS, &c->poll_ms) ||
	    mo_read_number(dev, "matrix-orbital,first-gpo", 1, MO_FIRST_GPO_MAX, &c->first_gpo) ||
	    mo_read_word(dev, "matrix-orbital,charset", mo_charset_names, MO_CHARSETS,
			 "european, japanese or ascii", &c->charset) ||
	    mo_read_word(dev, "matrix-orbital,header-mode", mo_header_names, MO_HEADER_MODES,
			 "unchanged, keypad or gpo", &c->header))
		return -EINVAL;
	c->brightness_reversed = device_property_present(dev, "matrix-orbital,brightness-reversed");
	c->separate_gpos = device_property_present(dev, "matrix-orbital,separate-gpos");
	c->old_firmware = device_property_present(dev, "matrix-orbital,old-firmware");
	return mo_read_led_map(dev, c->led_map) ?: mo_read_safe_values(dev, c);
}
