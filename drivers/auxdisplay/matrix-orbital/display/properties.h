/* SPDX-License-Identifier: GPL-2.0 */
/* Device properties, and the words that they share with the attributes. */
#ifndef _MO_PROPERTIES_H
#define _MO_PROPERTIES_H

#include "../protocol/command.h"

struct device;

#define MO_UNSET		U32_MAX
#define MO_DEBOUNCE_MAX_MS	1671
#define MO_DEBOUNCE_UNIT_US	6554
#define MO_POLL_MAX_MS		10000
#define MO_FIRST_GPO_MAX	(2 * MO_INDICATORS + 1)

enum mo_header { MO_HEADER_UNCHANGED, MO_HEADER_KEYPAD, MO_HEADER_GPO, MO_HEADER_MODES };

extern const char *const mo_charset_names[MO_CHARSETS];
extern const char *const mo_header_names[MO_HEADER_MODES];
extern const char *const mo_color_names[MO_COLORS];

/**
 * struct mo_safe_values - the values that outputs fall back to, with bit n for line n
 * @lines: the lines that have one; the others keep whatever they were last set to
 * @on: those of them whose value is 1
 * @count: how many lines the user has listed
 */
struct mo_safe_values {
	unsigned long lines;
	unsigned long on;
	unsigned int count;
};

/**
 * struct mo_config - a device's properties; a number that is absent is MO_UNSET
 * @cols: display-width-chars
 * @rows: display-height-chars
 * @debounce_ms: debounce-delay-ms
 * @poll_ms: poll-interval
 * @first_gpo: matrix-orbital,first-gpo
 * @charset: matrix-orbital,charset, as an enum mo_charset
 * @header: matrix-orbital,header-mode, as an enum mo_header
 * @safe: matrix-orbital,gpo-safe
 * @led_map: matrix-orbital,led-map, or its default
 * @brightness_reversed: matrix-orbital,brightness-reversed
 * @separate_gpos: matrix-orbital,separate-gpos
 * @old_firmware: matrix-orbital,old-firmware
 */
struct mo_config {
	u32 cols;
	u32 rows;
	u32 debounce_ms;
	u32 poll_ms;
	u32 first_gpo;
	u32 charset;
	u32 header;
	struct mo_safe_values safe;
	u8 led_map[MO_COLORS];
	bool brightness_reversed;
	bool separate_gpos;
	bool old_firmware;
};

/**
 * mo_read_config() - read and check the properties that need no model
 * @dev: the device
 * @config: the result
 *
 * Return: 0, or -EINVAL after a message that names the property.
 */
int mo_read_config(struct device *dev, struct mo_config *config);

/**
 * mo_read_number() - read an optional number
 * @dev: the device
 * @name: the property
 * @min: its least value
 * @max: its greatest
 * @value: the result, untouched if the property is absent
 *
 * Return: 0, or -EINVAL after a message that names the property.
 */
int mo_read_number(struct device *dev, const char *name, u32 min, u32 max, u32 *value);

/**
 * mo_parse_led_map() - parse four colours, each named once
 * @text: the words
 * @map: the colour for each state of a pair of outputs, the odd one in bit 0
 *
 * Return: 0 or -EINVAL.
 */
int mo_parse_led_map(const char *text, u8 *map);

/**
 * mo_parse_safe_values() - parse the words 0, 1 and keep, with blanks or commas between them
 * @text: the words, of which there may be none
 * @safe: gets them for the lines after those that it has already
 *
 * Return: 0 or -EINVAL.
 */
int mo_parse_safe_values(const char *text, struct mo_safe_values *safe);

#endif
