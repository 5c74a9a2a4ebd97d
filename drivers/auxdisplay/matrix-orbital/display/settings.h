/* SPDX-License-Identifier: GPL-2.0 */
/* The settings that users have asked for. One path sends them, now or again. */
#ifndef _MO_STATE_H
#define _MO_STATE_H

#include <linux/spinlock.h>
#include <linux/workqueue.h>

#include "properties.h"

struct mo_display;

#define MO_VFD_LEVELS		4
#define MO_BEEP_UNIT_MS		100

/* In the order in which they are sent. */
enum mo_setting {
	MO_SET_MODES,		/* what the driver itself relies on; no value */
	MO_SET_HEADER,		/* the value is in struct mo_gpo */
	MO_SET_GPOS,		/* so are these */
	MO_SET_BRIGHTNESS,	/* never 0 */
	MO_SET_LIGHT,		/* 1 for on */
	MO_SET_CONTRAST,
	MO_SET_KEY_LIGHT,
	MO_SET_DEBOUNCE,
	MO_SET_KEY_BEEP,
	MO_SET_INDICATOR,	/* three of these, each an enum mo_color */
	MO_SET_BEEP = MO_SET_INDICATOR + MO_INDICATORS,	/* its length; sent once a bell */
	MO_SETTINGS,

	/* Not settings, but work for the same worker. */
	MO_DRAW_TEXT = MO_SETTINGS,
	MO_DRAW_DOUBT,
	MO_DRAW_FORGET,
};

#define MO_SET_ALL		GENMASK(MO_SETTINGS - 1, 0)
#define MO_SET_INDICATORS	GENMASK(MO_SET_BEEP - 1, MO_SET_INDICATOR)

enum mo_restore {
	MO_REFRESH,		/* the display is believed to be right */
	MO_REPAIR,		/* bytes have gone astray */
	MO_POWERED_UP,		/* it has lost power, or may have */
};

/**
 * struct mo_settings - values, and which of them came from a user
 * @set: bit for each setting that a user has set; no other is ever sent
 * @value: the values, which start as the factory's
 * @led_map: the colour for each state of an indicator's two outputs
 */
struct mo_settings {
	unsigned long set;
	u8 value[MO_SETTINGS];
	u8 led_map[MO_COLORS];
};

/**
 * struct mo_light - who wants the backlight on or off
 * @flash_work: ends a flash
 * @idle_work: ends the time after the last key
 * @timeout_s: that time, or 0 for none
 * @on: the user wants it on
 * @flashing: it is on for a flash, whatever else holds
 * @idle: it is off for want of a key
 */
struct mo_light {
	struct delayed_work flash_work;
	struct delayed_work idle_work;
	unsigned int timeout_s;
	bool on;
	bool flashing;
	bool idle;
};

/**
 * struct mo_state - what users want
 * @lock: guards all of this, and the queueing of any of the display's work
 * @settings: the settings
 * @light: the backlight
 * @dirty: bit for each enum mo_setting that is still to be sent
 * @stopping: the display is being detached, so no work may be queued
 */
struct mo_state {
	spinlock_t lock;	/* see above */
	struct mo_settings settings;
	struct mo_light light;
	unsigned long dirty;
	bool stopping;
};

/**
 * struct mo_gpo - the header's outputs; under link.lock, with bit n for line n
 * @header: what the header's pins are for
 * @first: the number that the display has for line 0
 * @held: lines that a user has requested
 * @set: lines that a user has set
 * @on: those of them that are on
 */
struct mo_gpo {
	enum mo_header header;
	u8 first;
	unsigned long held;
	unsigned long set;
	unsigned long on;
};

/**
 * mo_state_init() - start from the factory's values
 * @mo: the display
 */
void mo_state_init(struct mo_display *mo);

/**
 * mo_set() - change a setting and have it sent, from any context
 * @mo: the display
 * @which: the setting
 * @value: its value
 */
void mo_set(struct mo_display *mo, enum mo_setting which, u8 value);

/**
 * mo_set_locked() - mo_set() for callers that hold state.lock
 * @mo: the display
 * @which: the setting
 * @value: its value
 */
void mo_set_locked(struct mo_display *mo, enum mo_setting which, u8 value);

/**
 * mo_set_debounce() - mo_set() for the debounce time
 * @mo: the display
 * @ms: the time, which is rounded to the display's units
 */
void mo_set_debounce(struct mo_display *mo, unsigned int ms);

/**
 * mo_request() - give the worker something to do, from any context
 * @mo: the display
 * @bits: BIT() of each enum mo_setting
 */
void mo_request(struct mo_display *mo, unsigned long bits);

/**
 * mo_resend() - have settings sent again, if a user has set them
 * @mo: the display
 * @bits: BIT() of each
 */
void mo_resend(struct mo_display *mo, unsigned long bits);

/**
 * mo_restore() - have all settings and text sent again
 * @mo: the display
 * @why: how much may be wrong
 */
void mo_restore(struct mo_display *mo, enum mo_restore why);

/**
 * mo_take_requests() - fetch and clear some of what the worker has to do
 * @mo: the display
 * @mask: the bits of interest
 *
 * Return: those that were set.
 */
unsigned long mo_take_requests(struct mo_display *mo, unsigned long mask);

/**
 * mo_send_settings() - send the settings that have changed
 * @mo: the display, with link.lock held
 *
 * Return: 0 or the link's error.
 */
int mo_send_settings(struct mo_display *mo);

/**
 * mo_send_setting() - send one setting
 * @mo: the display, with link.lock held
 * @which: the setting
 * @value: its value
 *
 * Return: 0 or an error.
 */
int mo_send_setting(struct mo_display *mo, enum mo_setting which, u8 value);

/**
 * mo_send_gpo() - send the state of one of the header's lines
 * @mo: the display, with link.lock held
 * @line: the line, from 0
 *
 * Return: 0 or the link's error.
 */
int mo_send_gpo(struct mo_display *mo, unsigned int line);

/**
 * mo_set_header() - choose what the shared header's pins are for
 * @mo: the display, whose link.lock this takes
 * @header: the mode
 *
 * Return: 0, -EBUSY while a line is held, or as mo_save().
 */
int mo_set_header(struct mo_display *mo, enum mo_header header);

/**
 * mo_indicator_outputs() - how a pair of outputs shows a colour
 * @mo: the display
 * @color: the colour
 *
 * Return: the odd output in bit 0, the even one in bit 1.
 */
u8 mo_indicator_outputs(struct mo_display *mo, enum mo_color color);

/**
 * mo_lasting_settings() - the settings that can be saved, without passing effects
 * @mo: the display
 * @settings: the result; all else in it is 0
 */
void mo_lasting_settings(struct mo_display *mo, struct mo_settings *settings);

/**
 * mo_light_init() - prepare the backlight's timers
 * @mo: the display
 */
void mo_light_init(struct mo_display *mo);

/**
 * mo_light_level() - the brightness that the user wants
 * @mo: the display
 *
 * Return: the level, 0 for dark.
 */
u8 mo_light_level(struct mo_display *mo);

/**
 * mo_light_set() - set the brightness
 * @mo: the display
 * @level: the level, 0 for dark
 */
void mo_light_set(struct mo_display *mo, u8 level);

/**
 * mo_light_switch() - turn the backlight off, or on at the level that it last had
 * @mo: the display, with screen_lock held and its node in place
 * @on: which
 */
void mo_light_switch(struct mo_display *mo, bool on);

/**
 * mo_light_flash() - turn the backlight on for a few seconds
 * @mo: the display
 */
void mo_light_flash(struct mo_display *mo);

/**
 * mo_light_set_timeout() - set how long the backlight lasts after a key
 * @mo: the display
 * @seconds: the time, or 0 for ever
 */
void mo_light_set_timeout(struct mo_display *mo, unsigned int seconds);

/**
 * mo_light_key() - note a key, from any context
 * @mo: the display
 */
void mo_light_key(struct mo_display *mo);

#endif
