/* SPDX-License-Identifier: GPL-2.0 */
/* The devices that users see. Each has one struct mo_part. */
#ifndef _MO_DEVICES_H
#define _MO_DEVICES_H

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

/**
 * mo_charlcd_serves() - whether the kernel's charlcd core provides a display's node
 * @mo: the display
 *
 * Return: true only for the first, since the core can serve no more.
 */
static inline bool mo_charlcd_serves(const struct mo_display *mo)
{
	return IS_ENABLED(CONFIG_MATRIX_ORBITAL_CHARLCD) && !mo_id(mo);
}

#endif
