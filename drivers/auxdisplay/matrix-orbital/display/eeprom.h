/* SPDX-License-Identifier: GPL-2.0 */
/* Writes to the display's EEPROM, which only ever happen on a user's request. */
#ifndef _MO_EEPROM_H
#define _MO_EEPROM_H

#include "../protocol/command.h"

struct mo_display;

/* The things that are saved separately. */
enum mo_item {
	MO_ITEM_SCREEN,
	MO_ITEM_SETTINGS,
	MO_ITEM_COLOR,
	MO_ITEM_LINK,
	MO_ITEM_KEY_CODES,
	MO_ITEM_CUSTOMER,
	MO_ITEM_SAVED_LOCK,
	MO_ITEM_GPO,		/* plus the output's number */
	MO_ITEM_GLYPH = MO_ITEM_GPO + MO_GPO_MAX + 1,	/* plus 8 * bank + slot */
	MO_ITEMS = MO_ITEM_GLYPH + MO_BANKS * MO_SLOTS
};

/**
 * struct mo_eeprom - what is known of the EEPROM; under link.lock
 * @saved: a hash of what was last saved as each item, or 0
 * @spent: saves that count against the limit
 * @spent_at: when @spent was last brought up to date, in seconds since boot
 * @refused: a save was refused, and that was logged
 * @lock: the data lock, as far as the driver has set it
 * @saved_lock: the lock that a reset brings back
 * @remembering: Remember is on, so any setting is a save
 * @remember_unsure: it may be on, and must go off before the next command
 */
struct mo_eeprom {
	u64 saved[MO_ITEMS];
	unsigned int spent;
	time64_t spent_at;
	bool refused;
	u8 lock;
	u8 saved_lock;
	bool remembering;
	bool remember_unsure;
};

/**
 * mo_eeprom_spend() - count a save against the limit
 * @mo: the display, with link.lock held
 *
 * Return: 0, or -EAGAIN if there have been too many.
 */
int mo_eeprom_spend(struct mo_display *mo);

/*
 * These take link.lock. Each returns 0 once the display has had time to save,
 * -EINVAL, -EPERM under a lock, -EAGAIN over the limit, or the link's error.
 */

/**
 * mo_save() - send a command that saves an item, unless it has just been saved
 * @mo: the display
 * @item: the item
 * @op: the command
 * @args: its arguments
 * @len: their number
 *
 * Return: 0 or an error.
 */
int mo_save(struct mo_display *mo, enum mo_item item, enum mo_op op, const u8 *args, size_t len);

/**
 * mo_save_settings() - keep the settings that users have set over a power cycle
 * @mo: the display
 *
 * Return: 0 or an error.
 */
int mo_save_settings(struct mo_display *mo);

/**
 * mo_save_speed() - move both ends of a serial link to another speed
 * @mo: the display
 * @baud: the speed
 *
 * Return: 0 or an error.
 */
int mo_save_speed(struct mo_display *mo, u32 baud);

/**
 * mo_save_address() - move the display to another I2C address, and follow it
 * @mo: the display
 * @address: the 7-bit address
 *
 * Return: 0 or an error; -EBUSY if it is in use.
 */
int mo_save_address(struct mo_display *mo, u8 address);

/**
 * mo_set_lock() - set the data lock
 * @mo: the display
 * @lock: MO_LOCK_* bits
 * @save: it also holds after a power cycle
 *
 * Return: 0 or an error.
 */
int mo_set_lock(struct mo_display *mo, u8 lock, bool save);

#endif
