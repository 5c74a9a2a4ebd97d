/* SPDX-License-Identifier: GPL-2.0 */
/* The settings that users ask for. None of these functions waits for the wire. */
#ifndef _MO_SETTINGS_H
#define _MO_SETTINGS_H

#include "display.h"

#define MO_VFD_LEVELS		4
#define MO_BEEP_UNIT_MS		100

/* In the order in which they are sent. */
enum mo_setting {
	MO_SET_MODES,		/* what the driver itself relies on; no value */
	MO_SET_HEADER,		/* outputs.h has the value */
	MO_SET_OLDER_GPOS,	/* and these: lines that an indicator may have overridden */
	MO_SET_BRIGHTNESS,	/* light.h decides this */
	MO_SET_COLOR,		/* and this, which has three bytes of its own */
	MO_SET_LIGHT,		/* 1 for on; and this */
	MO_SET_HANG_TIMER,	/* minutes that the light outlasts the host, or 0 for ever */
	MO_SET_CONTRAST,
	MO_SET_KEY_LIGHT,
	MO_SET_DEBOUNCE,
	MO_SET_KEY_BEEP,
	MO_SET_INDICATOR,	/* three of these, each an enum mo_color */
	MO_SET_GPOS = MO_SET_INDICATOR + MO_INDICATORS,	/* the other lines */
	MO_SET_BEEP,		/* its length; sent once a bell */
	MO_SETTINGS
};

#define MO_SET_INDICATORS	GENMASK(MO_SET_GPOS - 1, MO_SET_INDICATOR)

/**
 * mo_get() - read a setting
 * @mo: the display
 * @which: the setting
 *
 * Return: its value, which is the factory's until a user sets it.
 */
u8 mo_get(struct mo_display *mo, enum mo_setting which);

/**
 * mo_is_set() - whether a user has set a setting
 * @mo: the display
 * @which: the setting
 *
 * Return: false while the display is left to its own value.
 */
bool mo_is_set(struct mo_display *mo, enum mo_setting which);

/**
 * mo_set() - change a setting and have it sent, from any context
 * @mo: the display
 * @which: the setting
 * @value: its value
 */
void mo_set(struct mo_display *mo, enum mo_setting which, u8 value);

/**
 * mo_set_debounce() - mo_set() for the debounce time
 * @mo: the display
 * @ms: the time, which is rounded to the display's units
 */
void mo_set_debounce(struct mo_display *mo, unsigned int ms);

/**
 * mo_set_beep_length() - set how long a beep is, without beeping
 * @mo: the display
 * @ms: the time, which is rounded to MO_BEEP_UNIT_MS
 */
void mo_set_beep_length(struct mo_display *mo, unsigned int ms);

/**
 * mo_beep() - have the buzzer beep once, from any context
 * @mo: the display
 */
void mo_beep(struct mo_display *mo);

/**
 * mo_brightness_reversed() - which way a VFD counts its levels
 * @mo: the display
 *
 * Return: true if 0 is taken to be the dimmest, against the manuals.
 */
bool mo_brightness_reversed(struct mo_display *mo);

/**
 * mo_reverse_brightness() - say which way a VFD counts, and have its level sent again
 * @mo: the display
 * @reversed: as from mo_brightness_reversed()
 */
void mo_reverse_brightness(struct mo_display *mo, bool reversed);

/**
 * mo_vfd_level() - the level that a VFD's argument stands for
 * @mo: the display
 * @code: the argument, below MO_VFD_LEVELS
 *
 * Return: from 1, the dimmest, to MO_VFD_LEVELS.
 */
u8 mo_vfd_level(struct mo_display *mo, u8 code);

/**
 * mo_keys_shared() - who gets keys while a program reads the port
 * @mo: the display
 *
 * Return: true if the input device gets them too.
 */
bool mo_keys_shared(struct mo_display *mo);

/**
 * mo_share_keys() - choose who gets keys while a program reads the port
 * @mo: the display
 * @shared: as from mo_keys_shared()
 */
void mo_share_keys(struct mo_display *mo, bool shared);

/**
 * mo_get_led_map() - read how the indicators are wired
 * @mo: the display
 * @map: room for MO_COLORS bytes, as from mo_parse_led_map()
 */
void mo_get_led_map(struct mo_display *mo, u8 *map);

/**
 * mo_set_led_map() - say how the indicators are wired, and have them sent again
 * @mo: the display
 * @map: as from mo_parse_led_map()
 */
void mo_set_led_map(struct mo_display *mo, const u8 *map);

/**
 * mo_indicator_outputs() - how a pair of outputs shows a colour
 * @mo: the display
 * @color: the colour
 *
 * Return: the odd output in bit 0, the even one in bit 1.
 */
u8 mo_indicator_outputs(struct mo_display *mo, enum mo_color color);

#endif
