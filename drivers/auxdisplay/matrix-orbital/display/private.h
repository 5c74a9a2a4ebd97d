/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A display's data, which no file outside this folder sees.
 *
 * Documentation/internals.rst gives the order of the locks.
 */
#ifndef _MO_PRIVATE_H
#define _MO_PRIVATE_H

#include <linux/kref.h>
#include <linux/notifier.h>
#include <linux/workqueue.h>

#include "../link/link.h"
#include "../protocol/choice.h"
#include "../screen/plan.h"
#include "display.h"
#include "eeprom.h"
#include "health-state.h"
#include "properties.h"
#include "settings.h"

/* Besides BIT() of each enum mo_setting, these are work for the paint worker. */
#define MO_DRAW_CHANGES		BIT(MO_SETTINGS)
#define MO_DRAW_REFRESH		BIT(MO_SETTINGS + 1)	/* see mo_plan_refresh() */
#define MO_DRAW_FORGET		BIT(MO_SETTINGS + 2)	/* see mo_plan_forget() */

/**
 * struct mo_settings - values, and which of them came from a user
 * @set: bit for each setting that a user has set; no other is ever sent
 * @value: the values, which start as the factory's
 * @color: the value of MO_SET_COLOR
 * @led_map: the colour for each state of an indicator's two outputs
 * @reversed: a VFD takes 0 for its dimmest level
 * @share_keys: keys that go to the port go to the input device too
 */
struct mo_settings {
	unsigned long set;
	u8 value[MO_SETTINGS];
	u8 color[MO_RGB];
	u8 led_map[MO_COLORS];
	bool reversed;
	bool share_keys;
};

/**
 * struct mo_light - who wants the backlight on or off
 * @flash_work: ends a flash
 * @idle_work: ends the time after the last key
 * @renew_work: restarts the display's own timer, in case no refresh does
 * @timeout_s: the time after the last key, or 0 for none
 * @on: the user wants it on
 * @blanked: the backlight device was last told to be off, whatever its level
 * @flashing: it is on for a flash, whatever else holds
 * @idle: it is off for want of a key
 * @black: it is off in place of the colour black
 * @zero: it is off in place of the brightness 0
 * @renewals_paused: @renew_work is to do nothing, so that the self-test can see the timer end
 * @timer_running: the display's own timer may be running; under the link's lock
 */
struct mo_light {
	struct delayed_work flash_work;
	struct delayed_work idle_work;
	struct delayed_work renew_work;
	unsigned int timeout_s;
	bool on;
	bool blanked;
	bool flashing;
	bool idle;
	bool black;
	bool zero;
	bool renewals_paused;
	bool timer_running;
};

/**
 * struct mo_text - what users have written
 * @edit_lock: lets one writer edit at a time; nobody on the link waits for it
 * @screen: the screen copy as of the last edit
 * @lines: the long lines that it points to; under @edit_lock
 * @tails: how long they were when the edit began
 * @more_until: until this time, another edit may belong to the same frame
 * @written: there has been an edit, so that there is a frame to draw
 */
struct mo_text {
	struct mutex edit_lock;	/* see above */
	struct mo_screen screen;
	struct mo_line lines[MO_MAX_ROWS];
	u16 tails[MO_MAX_ROWS];
	ktime_t more_until;
	bool written;
};

/**
 * struct mo_tick - the timer for the ticker's steps
 * @work: makes one step
 * @step_ms: the time between two, or 0 for none
 * @wanted: the screen has something for a step to do
 */
struct mo_tick {
	struct delayed_work work;
	unsigned int step_ms;
	bool wanted;
};

/**
 * struct mo_key_watch - the worker that polls keys and watches those that are held
 * @work: the worker
 * @polled_at: when the last regular poll began, in jiffies
 * @poll_delay: how long after that the next is due
 * @used_at: when a key last went down or up
 * @resumed_at: when the display was last told to push keys again
 * @unknown_logged: bit 0 is set once a byte that is no key has been logged
 * @pressed_at: when each key was last pressed, in the low bits of jiffies
 * @listeners: the number of parts that want keys polled
 * @buffered: keys wait in the display's buffer
 * @stranded: the release of a key that is held may wait there
 */
struct mo_key_watch {
	struct delayed_work work;
	unsigned long polled_at;
	unsigned long poll_delay;
	unsigned long used_at;
	unsigned long resumed_at;
	unsigned long unknown_logged;
	u32 pressed_at[MO_KEYS];
	atomic_t listeners;
	bool buffered;
	bool stranded;
};

/**
 * struct mo_requests - the worker that uses the link for callers
 * @work: the worker
 * @queue: the requests that wait, oldest first
 * @closed: the transport is gone, so no more are taken
 */
struct mo_requests {
	struct work_struct work;
	struct list_head queue;
	bool closed;
};

/**
 * struct mo_health - the display's condition; only a check changes it, unless noted
 * @work: the worker that checks
 * @due: when @work is to run, in jiffies; under the display's lock
 * @refresh_at: when the next refresh is due, in jiffies; users move it too
 * @repaired_at: when the last early refresh was, in jiffies
 * @named: the model that its compatible, its I2C id or its tty's entry in model= names
 * @state: where it stands; under the display's lock
 * @interval_ms: the user's time between refreshes, or 0 for none
 * @backoff_ms: time until a missing display is asked again
 * @repair_ms: time from a hint that a byte was lost to the early refresh for it
 * @logged: the last trouble that was logged, so that it is logged once
 * @logged_type: the type byte, if that trouble is MO_TROUBLE_UNKNOWN_TYPE
 * @version: its firmware's version byte, 0 until it has answered
 * @customer_tries: times that it has failed to show that it has customer data
 * @started: @work may run; under the display's lock
 * @repair_due: there has been such a hint; under the display's lock
 */
struct mo_health {
	struct delayed_work work;
	unsigned long due;
	unsigned long refresh_at;
	unsigned long repaired_at;
	struct mo_choice named;
	enum mo_health_state state;
	unsigned int interval_ms;
	unsigned int backoff_ms;
	unsigned int repair_ms;
	enum { MO_TROUBLE_NONE, MO_TROUBLE_SILENT, MO_TROUBLE_UNKNOWN_TYPE } logged;
	u8 logged_type;
	u8 version;
	u8 customer_tries;
	bool started;
	bool repair_due;
};

/**
 * struct mo_outputs - the header's outputs, with bit n for line n
 * @header: what the header's pins are for
 * @first: the number that the display has for line 0
 * @separate: the user knows that no indicator shares a line
 * @logged: a bit for each warning that has been given and is not to be repeated
 * @safe: the values that lines have while nobody holds them
 * @held: lines that a user has requested
 * @set: lines that a user has set, or that have a safe value
 * @on: those of them that are on
 * @newer: those that were set after the indicator that may share them; changed atomically
 */
struct mo_outputs {
	enum mo_header header;
	u8 first;
	bool separate;
	unsigned long logged;
	struct mo_safe_values safe;
	unsigned long held;
	unsigned long set;
	unsigned long on;
	unsigned long newer;
};

enum mo_autosave { MO_AUTOSAVE_BRIGHTNESS, MO_AUTOSAVE_CONTRAST, MO_AUTOSAVE_COLOR, MO_AUTOSAVES };

/**
 * struct mo_eeprom - what is known of the EEPROM
 * @saved: a hash of what was last saved as each item, or 0
 * @autosaved: the brightness, the contrast and the colour that the display has stored
 *	by itself, each below a 1 bit; 0 if none has been sent
 * @customer: the customer data, if @customer_known; read under the display's lock
 * @customer_known: they have been read, and cannot have changed since
 * @lock: the data lock, as far as the driver has set it
 * @saved_lock: the lock that a reset brings back
 */
struct mo_eeprom {
	u32 saved[MO_ITEMS];
	u32 autosaved[MO_AUTOSAVES];
	u8 customer[MO_CUSTOMER_LEN];
	bool customer_known;
	u8 lock;
	u8 saved_lock;
};

/**
 * struct mo_paint - the worker that sends settings and text
 * @work: the worker
 * @plan: the frame being drawn
 * @rest_until: the earliest time for another frame, after some that sent nothing or failed
 * @error: how its last run ended
 */
struct mo_paint {
	struct work_struct work;
	struct mo_plan plan;
	ktime_t rest_until;
	int error;
};

/**
 * struct mo_parts - a display's parts; changed only by a health check, or with those stopped
 * @hook_lock: keeps @data in place during a hook that may sleep
 * @key_lock: the same during a key hook
 * @id: the number in @name, or -1
 * @data: each part's own data, or NULL if it is not registered
 * @name: "lcd", "lcd1", ...
 * @registered: the display has parts
 */
struct mo_parts {
	struct mutex hook_lock;	/* see above */
	spinlock_t key_lock;	/* see above */
	int id;
	void *data[MO_PARTS_MAX];
	char name[16];
	bool registered;
};

/**
 * struct mo_display - one display
 * @ref: held by the transport, and by a part's data that can outlive the part
 * @config: its properties
 * @parts: the devices that users see
 * @health: its condition
 * @pm_notifier: follows suspend and resume
 * @reboot_notifier: sends the last text
 * @debugfs: the counters' directory
 * @tty_channel: passed from the transport to the port, and not looked at here
 * @lock: guards the fields from here to @link, and the queueing of all work
 * @unsent: what the paint worker has yet to do
 * @settings: the settings that users have asked for
 * @light: the backlight
 * @text: the screen
 * @tick: the pace of its ticker
 * @keys: the keys
 * @requests: callers that wait for the link
 * @link: the link, whose lock also guards the rest
 * @outputs: the header's outputs
 * @eeprom: what is known of the EEPROM
 * @paint: what is known of the glass
 */
struct mo_display {
	struct kref ref;
	struct mo_config config;
	struct mo_parts parts;
	struct mo_health health;
	struct notifier_block pm_notifier;
	struct notifier_block reboot_notifier;
	struct dentry *debugfs;
	struct mo_channel *tty_channel;

	spinlock_t lock;	/* see above */
	unsigned long unsent;
	struct mo_settings settings;
	struct mo_light light;
	struct mo_text text;
	struct mo_tick tick;
	struct mo_key_watch keys;
	struct mo_requests requests;

	struct mo_link link;
	struct mo_outputs outputs;
	struct mo_eeprom eeprom;
	struct mo_paint paint;
};

#endif
