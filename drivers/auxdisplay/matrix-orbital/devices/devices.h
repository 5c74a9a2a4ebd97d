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
extern const struct mo_part mo_onewire_part;
extern const struct mo_part mo_port_part;

struct tty_struct;

/**
 * mo_tty_reserve_session() - keep a tty from becoming anyone's controlling terminal
 * @tty: the tty
 * @reserve: false to undo that, which a hangup and the last close do as well
 */
void mo_tty_reserve_session(struct tty_struct *tty, bool reserve);

/**
 * mo_ttymo_init() - register the tty driver of all displays' ports
 *
 * Return: 0 or an error.
 */
int mo_ttymo_init(void);

/**
 * mo_ttymo_exit() - undo mo_ttymo_init(), once every display is detached
 */
void mo_ttymo_exit(void);

/**
 * mo_is_ttymo() - whether a tty is a /dev/ttyMO<n>
 * @tty: the tty
 *
 * Return: true if so.
 */
bool mo_is_ttymo(const struct tty_struct *tty);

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
