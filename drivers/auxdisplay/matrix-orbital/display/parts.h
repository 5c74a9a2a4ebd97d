/* SPDX-License-Identifier: GPL-2.0 */
/* The devices that users see. Each has a file, and that file one struct mo_part. */
#ifndef _MO_PARTS_H
#define _MO_PARTS_H

#include "display.h"

/**
 * struct mo_part - one kind of device
 * @needs: MO_F_* bits without which a display does not get it
 * @add: register it; -EOPNOTSUPP means that this display has none, for now
 * @remove: unregister it; no callback of it runs afterwards
 */
struct mo_part {
	u32 needs;
	int (*add)(struct mo_display *mo);
	void (*remove)(struct mo_display *mo);
};

extern const struct mo_part mo_backlight_part;
extern const struct mo_part mo_charlcd_part;
extern const struct mo_part mo_gpo_part;
extern const struct mo_part mo_indicators_part;
extern const struct mo_part mo_key_light_part;
extern const struct mo_part mo_keypad_part;
extern const struct mo_part mo_node_part;
extern const struct mo_part mo_nvmem_part;
extern const struct mo_part mo_onewire_part;

/* The attributes, and those under saved/. Their device's data is &mo->misc. */
extern const struct attribute_group *mo_groups[];
extern const struct attribute_group mo_saved_group;

static inline struct mo_display *mo_of_attrs(struct device *dev)
{
	return container_of(dev_get_drvdata(dev), struct mo_display, misc);
}

/**
 * mo_parts_add() - name the display, and register the devices that it still lacks
 * @mo: the display, whose model is known
 *
 * Return: 0 or an error. If that was the first time, none is left registered.
 */
int mo_parts_add(struct mo_display *mo);

/**
 * mo_parts_remove() - unregister all the display's devices
 * @mo: the display
 */
void mo_parts_remove(struct mo_display *mo);

/**
 * mo_keypad_report() - pass a key on to the input device, if there is one
 * @mo: the display, with link.rx_lock held
 * @code: the press or release byte
 */
void mo_keypad_report(struct mo_display *mo, u8 code);

/**
 * mo_keypad_wake() - have the keypad see to its polling, from any context
 * @mo: the display
 * @unsure: a key's release may be stranded in the display's buffer
 */
void mo_keypad_wake(struct mo_display *mo, bool unsure);

/**
 * mo_keypad_sweep() - have the display's key buffer emptied soon, from any context
 * @mo: the display
 */
void mo_keypad_sweep(struct mo_display *mo);

/**
 * mo_backlight_sync() - bring the class device in line, after a backlight escape
 * @mo: the display
 */
void mo_backlight_sync(struct mo_display *mo);

#endif
