/* SPDX-License-Identifier: GPL-2.0 */
/*
 * One display, and what the driver's files ask of each other.
 *
 * Locks nest in this order: screen_lock or link.lock (never both), link.rx_lock,
 * the input device's own, state.lock.
 */
#ifndef _MO_DISPLAY_H
#define _MO_DISPLAY_H

#include <linux/device.h>
#include <linux/kref.h>
#include <linux/miscdevice.h>
#include <linux/notifier.h>
#include <linux/workqueue.h>

#include "eeprom.h"
#include "../link/link.h"
#include "../screen/plan.h"
#include "properties.h"
#include "settings.h"

#define MO_DRIVER_NAME		"matrix-orbital"

/**
 * struct mo_health - what is known of the display's condition
 * @work: asks, identifies and refreshes
 * @due: when @work is to run, in jiffies; under state.lock
 * @interval_ms: time between refreshes, or 0 for none
 * @refresh_at: when the next is due, in jiffies
 * @backoff_ms: time until a silent display is asked again
 * @doubt_ms: time from a hint that a byte was lost to the refresh for it
 * @doubted_at: when the last such refresh was, in jiffies
 * @flags: requests to @work, as atomic bits
 * @complaint: the last trouble that was logged, so that it is logged once
 * @responding: the display answered the last question
 */
struct mo_health {
	struct delayed_work work;
	unsigned long due;
	unsigned int interval_ms;
	unsigned long refresh_at;
	unsigned int backoff_ms;
	unsigned int doubt_ms;
	unsigned long doubted_at;
	unsigned long flags;
	int complaint;
	bool responding;
};

/**
 * struct mo_display - one display
 * @ref: held by the transport and by each open file
 * @dev: the serdev, the I2C client, or a device made for the tty
 * @config: its properties
 * @named: the model that its compatible or I2C id names, or NULL
 * @health: its condition
 * @state: the settings that users have asked for
 * @pm_notifier: follows suspend and resume
 * @reboot_notifier: sends the last text
 * @debugfs: the counters' directory
 * @link: the link, whose lock also guards the fields from here to @screen_lock
 * @caps: what it can do; the model and size never change once they are known
 * @version: its firmware's version byte, 0 until it has answered
 * @eeprom: what is known of its EEPROM
 * @gpo: its outputs
 * @polls_open: on I2C, answers to key polls may be left in the reply buffer
 * @suspended: the port may be asleep, so no questions are asked
 * @screen_lock: guards the fields from here to @paint_work
 * @screen: the screen copy
 * @written: a user has written to it, which ends the start-up screen
 * @gone: the node has been removed
 * @paint_work: sends settings and text, and owns the next two fields
 * @plan: the frame being drawn
 * @paint_error: how its last run ended
 * @parts: bit for each class device that is registered. Like the fields after
 *	it, it changes only in health.work, or with that stopped
 * @id: the number in the node's name, or -1
 * @name: "lcd", "lcd1", ...
 * @misc: the node
 * @attrs: the device that has the attributes
 * @hangup: woken when the node is removed
 * @keypad: the input device's data; under both link.rx_lock and state.lock
 * @backlight: the backlight class device
 * @chip: the gpio_chip's data
 * @indicators: the multicolor LEDs
 * @key_light: the keypad's LED
 * @onewire: the bus master's data
 * @nvmem: the customer data
 * @nvmem_tries: times that the display has failed to return it
 * @charlcd: the charlcd core's display, if that serves the node
 */
struct mo_display {
	struct kref ref;
	struct device *dev;
	struct mo_config config;
	const struct mo_model *named;
	struct mo_health health;
	struct mo_state state;
	struct notifier_block pm_notifier;
	struct notifier_block reboot_notifier;
	struct dentry *debugfs;

	struct mo_link link;
	struct mo_caps caps;
	u8 version;
	struct mo_eeprom eeprom;
	struct mo_gpo gpo;
	bool polls_open;
	bool suspended;

	struct mutex screen_lock;	/* see above */
	struct mo_screen screen;
	bool written;
	bool gone;

	struct work_struct paint_work;
	struct mo_plan plan;
	int paint_error;

	unsigned long parts;
	int id;
	char name[16];
	struct miscdevice misc;
	struct device *attrs;
	wait_queue_head_t hangup;
	struct mo_keypad *keypad;
	struct backlight_device *backlight;
	struct gpio_chip *chip;
	struct mo_indicator *indicators;
	struct mo_key_light *key_light;
	struct mo_onewire *onewire;
	struct nvmem_device *nvmem;
	u8 nvmem_tries;
	struct charlcd *charlcd;
};

/* Runs the work of every display. It is frozen during suspend. */
extern struct workqueue_struct *mo_workqueue;
extern struct dentry *mo_debugfs_root;

/**
 * mo_has() - whether a display has something
 * @mo: the display
 * @features: MO_F_* bits
 *
 * Return: true if it has all of them.
 */
static inline bool mo_has(const struct mo_display *mo, u32 features)
{
	return (READ_ONCE(mo->caps.features) & features) == features;
}

/**
 * mo_display_put() - drop a reference
 * @mo: the display
 */
void mo_display_put(struct mo_display *mo);

/**
 * mo_display_adopt() - settle which model a display is, once
 * @mo: the display
 * @model: the model
 */
void mo_display_adopt(struct mo_display *mo, const struct mo_model *model);

/**
 * mo_health_init() - prepare to watch a display
 * @mo: the display
 */
void mo_health_init(struct mo_display *mo);

/**
 * mo_health_check() - ask the display, act on the answer, and plan the next time
 * @mo: the display
 *
 * This is the body of health.work, which must not run meanwhile.
 *
 * Return: 0, or the error that kept its devices from being registered.
 */
int mo_health_check(struct mo_display *mo);

/**
 * mo_health_start() - let health.work run from now on
 * @mo: the display
 */
void mo_health_start(struct mo_display *mo);

/**
 * mo_health_event() - react to events from the link, in any context
 * @mo: the display
 * @events: the events
 */
void mo_health_event(struct mo_display *mo, unsigned int events);

/**
 * mo_health_set_interval() - change the time between refreshes
 * @mo: the display
 * @ms: the time, or 0 for never
 */
void mo_health_set_interval(struct mo_display *mo, unsigned int ms);

/**
 * mo_paint_init() - prepare the worker that sends settings and text
 * @mo: the display
 */
void mo_paint_init(struct mo_display *mo);

/**
 * mo_paint() - send what has changed; paint_work must not run meanwhile
 * @mo: the display
 *
 * Return: 0 or the link's error.
 */
int mo_paint(struct mo_display *mo);

/**
 * mo_paint_flush() - wait until the display has been sent all changes so far
 * @mo: the display
 *
 * Return: 0 or the link's error.
 */
int mo_paint_flush(struct mo_display *mo);

/**
 * mo_screen_edited() - have the screen copy drawn, after a write to it
 * @mo: the display, with screen_lock held
 */
void mo_screen_edited(struct mo_display *mo);

#endif
