/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the files of this folder ask of each other, lowest first.
 *
 * "On the link" marks a function that needs the link's lock, and so runs only in
 * one of the driver's workers.
 */
#ifndef _MO_INTERNAL_H
#define _MO_INTERNAL_H

#include "private.h"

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

/**
 * mo_keys_init() - prepare the key worker
 * @mo: the display
 */
void mo_keys_init(struct mo_display *mo);

/**
 * mo_keys_wake() - start polling, if the link needs that and anybody wants keys
 * @mo: the display
 */
void mo_keys_wake(struct mo_display *mo);

/**
 * mo_keys_changed() - note that the keypad is in use, and watch a press; from any context
 * @mo: the display
 * @code: the press or release byte
 */
void mo_keys_changed(struct mo_display *mo, u8 code);

/**
 * mo_keys_event() - react to events from the link, in any context
 * @mo: the display
 * @events: the events
 */
void mo_keys_event(struct mo_display *mo, unsigned int events);

/**
 * mo_keys_poll() - on the link: fetch keys from the display's buffer, if that is due
 * @mo: the display
 */
void mo_keys_poll(struct mo_display *mo);

/**
 * mo_keys_start() - on the link: forget old keys, and poll for new ones from now on
 * @mo: the display
 */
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
