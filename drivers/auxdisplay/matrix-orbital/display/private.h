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
#include "../protocol/model.h"
#include "../screen/plan.h"
#include "display.h"
#include "health-state.h"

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

struct mo_key_watch {
	struct delayed_work work;
	atomic_t listeners;		/* parts that want keys polled */
	unsigned long unknown_logged;	/* bit 0: a byte that is no key has been logged */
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

/* Whether the host is suspending, shutting down or letting go of the display. */
static inline bool mo_unattended(struct mo_display *mo)
{
	return mo_stopping(mo) || READ_ONCE(mo->link.suspended);
}

/* work.c */

/* Runs all work but requests. It is frozen during suspend. */
extern struct workqueue_struct *mo_workqueue;
/* Runs requests. It is not frozen, since displays come and go during suspend too. */
extern struct workqueue_struct *mo_request_workqueue;

/**
 * mo_work_init() - make the workqueues
 *
 * Return: 0 or -ENOMEM.
 */
int mo_work_init(void);

/**
 * mo_work_exit() - destroy the workqueues
 */
void mo_work_exit(void);

/**
 * mo_work_after() - set when a worker runs next, unless the display is stopping
 * @mo: the display, with its lock held
 * @work: the worker
 * @delay: the time from now, in jiffies
 */
void mo_work_after(struct mo_display *mo, struct delayed_work *work, unsigned long delay);

/**
 * mo_mark_unsent_locked() - give the paint worker something to do, and wake it
 * @mo: the display, with its lock held
 * @bits: BIT() of each enum mo_setting, and MO_DRAW_* bits
 */
void mo_mark_unsent_locked(struct mo_display *mo, unsigned long bits);

/**
 * mo_mark_unsent() - mo_mark_unsent_locked() for any context
 * @mo: the display
 * @bits: as there
 */
void mo_mark_unsent(struct mo_display *mo, unsigned long bits);

/**
 * mo_take_unsent() - fetch and clear some of what the paint worker has to do
 * @mo: the display
 * @mask: the bits of interest
 *
 * Return: those that were set.
 */
unsigned long mo_take_unsent(struct mo_display *mo, unsigned long mask);

/**
 * mo_work_stop() - queue no more work but requests, and ask no more questions
 * @mo: the display
 *
 * What is queued or running already may go on.
 */
void mo_work_stop(struct mo_display *mo);

/* debugfs.c */

/**
 * mo_debugfs_init() - make the driver's directory
 */
void mo_debugfs_init(void);

/**
 * mo_debugfs_exit() - remove it
 */
void mo_debugfs_exit(void);

/**
 * mo_debugfs_add() - show a display's counters
 * @mo: the display
 */
void mo_debugfs_add(struct mo_display *mo);

/* parts.c */

/**
 * mo_parts_set_list() - take the module's list of parts
 * @parts: as for mo_displays_init()
 * @count: likewise
 */
void mo_parts_set_list(const struct mo_part *const *parts, unsigned int count);

/**
 * mo_parts_init() - start with no name and no parts
 * @mo: the display
 */
void mo_parts_init(struct mo_display *mo);

/**
 * mo_parts_add() - name the display, and register the parts that it still lacks
 * @mo: the display, whose model is known
 *
 * Parts make requests, so this must not run on the link.
 *
 * Return: 0, MO_BAD_PROPERTY, or the error of an essential part. After an error on
 * the first call, none is left registered.
 */
int mo_parts_add(struct mo_display *mo);

/**
 * mo_parts_remove() - unregister all the display's parts
 * @mo: the display
 */
void mo_parts_remove(struct mo_display *mo);

/**
 * mo_parts_key() - call the parts' key hooks
 * @mo: the display, with interrupts off
 * @code: the press or release byte
 */
void mo_parts_key(struct mo_display *mo, u8 code);

/**
 * mo_parts_light_switched() - call the parts' light_switched hooks
 * @mo: the display
 * @on: the backlight's new state
 */
void mo_parts_light_switched(struct mo_display *mo, bool on);

/**
 * mo_parts_responding_changed() - call the parts' responding_changed hooks
 * @mo: the display
 */
void mo_parts_responding_changed(struct mo_display *mo);

/* keys.c */
void mo_keys_init(struct mo_display *mo);
void mo_keys_wake(struct mo_display *mo);
void mo_keys_changed(struct mo_display *mo, u8 code);
void mo_keys_event(struct mo_display *mo, unsigned int events);
void mo_keys_poll(struct mo_display *mo);
void mo_keys_start(struct mo_display *mo);

/* request.c */

/**
 * mo_requests_init() - prepare the request worker
 * @mo: the display
 */
void mo_requests_init(struct mo_display *mo);

/**
 * mo_request() - have a function run on the link, and wait until it has
 * @mo: the display
 * @run: the function, which must not make a request itself
 * @arg: its argument
 *
 * Requests run in the order in which they were made. Signals do not end the wait.
 *
 * Return: what @run returned, or -ENODEV once the display is detached.
 */
int mo_request(struct mo_display *mo, int (*run)(struct mo_display *mo, void *arg), void *arg);

/**
 * mo_requests_close() - finish the requests that wait, and take no more
 * @mo: the display
 */
void mo_requests_close(struct mo_display *mo);

/* settings.c */

/**
 * mo_settings_init() - start from the factory's values
 * @mo: the display
 */
void mo_settings_init(struct mo_display *mo);

/**
 * mo_set_locked() - mo_set() for callers that hold the display's lock
 * @mo: the display
 * @which: the setting
 * @value: its value
 */
void mo_set_locked(struct mo_display *mo, enum mo_setting which, u8 value);

/**
 * mo_resend() - have settings sent again, if a user has set them
 * @mo: the display
 * @bits: BIT() of each
 */
void mo_resend(struct mo_display *mo, unsigned long bits);

/**
 * mo_lasting_settings() - the settings that can be saved, without passing effects
 * @mo: the display
 * @settings: the result; all else in it is 0
 */
void mo_lasting_settings(struct mo_display *mo, struct mo_settings *settings);

/**
 * mo_vfd_code() - the argument for one of a VFD's levels
 * @settings: the settings, which say which way it counts
 * @level: from 1, the dimmest, to MO_VFD_LEVELS
 *
 * Return: the argument.
 */
u8 mo_vfd_code(const struct mo_settings *settings, u8 level);

/* tick.c */

/**
 * mo_tick_init() - prepare the ticker's timer
 * @mo: the display
 * @step: the work that makes a step
 */
void mo_tick_init(struct mo_display *mo, work_func_t step);

/**
 * mo_tick_runs() - whether the ticker has something to do that anybody could see
 * @mo: the display, with its lock held
 *
 * Return: true if it is to make steps.
 */
bool mo_tick_runs(struct mo_display *mo);

/**
 * mo_tick_start() - have the next step made in its time, if the ticker runs
 * @mo: the display, with its lock held
 */
void mo_tick_start(struct mo_display *mo);

/* light.c */

/**
 * mo_light_init() - prepare the backlight's timers
 * @mo: the display
 */
void mo_light_init(struct mo_display *mo);

/**
 * mo_light_key() - note a key, from any context
 * @mo: the display
 */
void mo_light_key(struct mo_display *mo);

/* outputs.c */

/**
 * mo_outputs_init() - on the link: start from the model, which is now known, and the properties
 * @mo: the display
 */
void mo_outputs_init(struct mo_display *mo);

/**
 * mo_send_safe_values() - on the link: switch every line that has a safe value to it
 * @mo: the display, for which mo_unattended() is true
 */
void mo_send_safe_values(struct mo_display *mo);

/**
 * mo_blocked_indicators() - those that are left alone, lest they undo a line's safe value
 * @mo: the display
 *
 * Return: BIT() of their settings.
 */
unsigned long mo_blocked_indicators(struct mo_display *mo);

/**
 * mo_send_output() - on the link: switch one output
 * @mo: the display
 * @number: the display's number for it
 * @on: which way
 *
 * Return: 0 or the link's error.
 */
int mo_send_output(struct mo_display *mo, u8 number, bool on);

/**
 * mo_send_outputs() - on the link: send lines of the header that a user has set
 * @mo: the display
 * @overridden: those that an indicator may have switched since, or else the others
 *
 * Return: 0 or the link's error.
 */
int mo_send_outputs(struct mo_display *mo, bool overridden);

/**
 * mo_overridden_indicators() - on the link: those that a line may have changed since
 * @mo: the display
 *
 * Return: BIT() of their settings.
 */
unsigned long mo_overridden_indicators(struct mo_display *mo);

/**
 * mo_send_header() - on the link: say what the shared header's pins are for
 * @mo: the display
 * @header: the mode
 *
 * Return: 0, -EAGAIN over the limit on saves, or the link's error.
 */
int mo_send_header(struct mo_display *mo, enum mo_header header);

/* apply.c */

enum mo_restore {
	MO_REFRESH,		/* the display is believed to be right */
	MO_PATCH,		/* it may have missed a byte */
	MO_REPAIR,		/* bytes have gone astray */
	MO_POWERED_UP,		/* it has lost power, or may have */
};

/**
 * mo_restore() - have all settings and text sent again
 * @mo: the display
 * @why: how much may be wrong
 */
void mo_restore(struct mo_display *mo, enum mo_restore why);

/**
 * mo_send_setting() - on the link: send one setting
 * @mo: the display
 * @which: the setting
 * @value: its value
 *
 * Return: 0 or an error.
 */
int mo_send_setting(struct mo_display *mo, enum mo_setting which, u8 value);

/**
 * mo_send_settings() - on the link: send the settings that have changed
 * @mo: the display
 *
 * Return: 0 or the link's error.
 */
int mo_send_settings(struct mo_display *mo);

/* text.c */

/**
 * mo_text_init() - prepare for edits
 * @mo: the display
 */
void mo_text_init(struct mo_display *mo);

/**
 * mo_text_more_until() - how long to wait for the rest of a frame that comes in pieces
 * @mo: the display
 *
 * Return: the time, which each further piece puts off.
 */
ktime_t mo_text_more_until(struct mo_display *mo);

/**
 * mo_text_take_frame() - start the planner on the screen copy as it is now
 * @mo: the display
 * @plan: the planner
 * @may_scroll: as for mo_plan_begin()
 *
 * Return: false if nothing has been written yet, so that there is no frame.
 */
bool mo_text_take_frame(struct mo_display *mo, struct mo_plan *plan, bool may_scroll);

/* paint.c */

/**
 * mo_paint_init() - prepare the paint worker
 * @mo: the display
 */
void mo_paint_init(struct mo_display *mo);

/**
 * mo_paint() - on the link: send what has changed, letting others in between batches
 * @mo: the display, whose paint worker must not run meanwhile
 *
 * Return: 0 or the link's error.
 */
int mo_paint(struct mo_display *mo);

/* choose.c */

/**
 * mo_listed_model() - look in the model= parameter
 * @tty: a port's name, or "" for the entry that has none
 *
 * Return: that entry, whose model is NULL if there is none.
 */
struct mo_choice mo_listed_model(const char *tty);

/**
 * mo_features_at() - what a display can do, if it is a certain model
 * @mo: the display, whose properties may say that its firmware is old
 * @model: the model
 * @version: its version byte, or 0 if it has given none
 *
 * Return: MO_F_* bits.
 */
u64 mo_features_at(struct mo_display *mo, const struct mo_model *model, u8 version);

/**
 * mo_size_known() - whether a choice, its model or the properties give a size
 * @mo: the display
 * @choice: the choice, which has a model
 *
 * Return: false if it cannot be driven for want of one.
 */
bool mo_size_known(struct mo_display *mo, const struct mo_choice *choice);

/**
 * mo_assume_model() - on the link: settle the model and the size, unless they are settled
 * @mo: the display
 * @choice: a model whose size is known, or none, which does nothing
 */
void mo_assume_model(struct mo_display *mo, const struct mo_choice *choice);

/* identify.c */

/**
 * mo_health_step() - move the display's health on, from any context
 * @mo: the display
 * @event: what has happened
 *
 * Return: whether that changed the state.
 */
bool mo_health_step(struct mo_display *mo, enum mo_health_event event);

/**
 * mo_identify() - on the link: look for a display that is out of step
 * @mo: the display
 *
 * Return: true if it has answered. It is then in step, and will get all its state.
 */
bool mo_identify(struct mo_display *mo);

/* health.c */

/**
 * mo_health_init() - prepare the health worker
 * @mo: the display
 */
void mo_health_init(struct mo_display *mo);

/**
 * mo_health_check_now() - have the display checked, and register its parts
 * @mo: the display, whose health worker has not been started
 *
 * Return: 0, or the error that kept its parts from being registered.
 */
int mo_health_check_now(struct mo_display *mo);

/**
 * mo_health_start() - let the health worker run from now on
 * @mo: the display
 */
void mo_health_start(struct mo_display *mo);

/**
 * mo_health_event() - react to events from the link, in any context
 * @mo: the display
 * @events: the events
 */
void mo_health_event(struct mo_display *mo, unsigned int events);

#endif
