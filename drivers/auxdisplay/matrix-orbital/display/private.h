/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A display's data, and what the files of this folder ask of each other.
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

#define MO_UNSET		U32_MAX
#define MO_DEBOUNCE_MAX_MS	1671
#define MO_DEBOUNCE_UNIT_US	6554
#define MO_FIRST_GPO_MAX	(2 * MO_INDICATORS + 1)
#define MO_SET_INDICATORS	GENMASK(MO_SET_INDICATOR + MO_INDICATORS - 1, MO_SET_INDICATOR)

/* The paint worker's work is a mask with BIT() of each unsent setting, and these. */
#define MO_DRAW_CHANGES		BIT(MO_SETTINGS)
#define MO_DRAW_REFRESH		BIT(MO_SETTINGS + 1)	/* see mo_plan_refresh() */
#define MO_DRAW_FORGET		BIT(MO_SETTINGS + 2)	/* see mo_plan_forget() */

static_assert(MO_SETTINGS + 3 <= 32, "the mask of unsent work must fit a 32-bit long");
static_assert(MO_SET_INDICATOR_3 - MO_SET_INDICATOR + 1 == MO_INDICATORS);

/* What the pins are for, on a model whose keypad and outputs share one header. */
enum mo_header { MO_HEADER_UNCHANGED, MO_HEADER_KEYPAD, MO_HEADER_GPO, MO_HEADER_MODES };

/* Why all settings and text are sent again. */
enum mo_restore {
	MO_REFRESH,		/* the display is believed to be right */
	MO_PATCH,		/* it may have missed a byte */
	MO_REPAIR,		/* bytes have gone astray */
	MO_POWERED_UP,		/* it has lost power, or may have */
};

/* The device's properties. A number that is absent is MO_UNSET. */
struct mo_config {
	u32 cols;
	u32 rows;
	u32 debounce_ms;
	u32 poll_ms;
	u32 first_gpo;
	u32 charset;
	u32 header;
	struct mo_safe_values safe;
	u8 led_map[MO_COLORS];
	bool brightness_reversed;
	bool separate_gpos;
	bool old_firmware;
};

/* The display's lock guards all but the values that only mo_set_quietly() changes. */
struct mo_values {
	unsigned long set;	/* BIT() of each that a user has set; no other is restored */
	u32 value[MO_SETTINGS];
	u8 led_map[MO_COLORS];	/* the colour for each state of an indicator's two outputs */
};

struct mo_light {
	struct delayed_work flash_work;	/* ends a flash */
	struct delayed_work idle_work;	/* switches the light off after the last key */
	struct delayed_work renew_work;	/* restarts the display's own timer */
	bool on;		/* the user wants the light on */
	bool blanked;		/* the backlight device is blanked, whatever its level */
	bool flashing;		/* the light is on for a flash, whatever else holds */
	bool idle;		/* it is off because no key has been pressed for a while */
	bool black;		/* it is off in place of the colour black */
	bool zero;		/* it is off in place of the brightness 0 */
	bool renewals_paused;	/* the self-test wants to see the display's timer run out */
	bool timer_running;	/* that timer may be running; under the link's lock */
};

/* A level's arguments are kept behind a leading 1 bit, so that 0 means none. */
struct mo_level {
	u32 stored;			/* as far as the driver knows */
	u32 wanted;
	unsigned long changed_at;	/* when @wanted last changed */
};

struct mo_levels {
	struct delayed_work work;	/* has those in @unsettled looked at again */
	struct mo_level level[3];	/* under the link's lock */
	unsigned long unsettled;	/* BIT() of each setting that has been held back */
	unsigned int hurried;		/* callers that wait for all values to be sent */
};

struct mo_text {
	struct mutex edit_lock;		/* admits one writer; the link never waits for it */
	struct mo_stack stack;		/* what edits change; under edit_lock */
	struct mo_screen shown;		/* a copy of the screen that shows, as of the last edit */
	wait_queue_head_t changed;	/* woken when @changes goes up */
	struct delayed_work step_work;	/* moves the ticker by one step */
	ktime_t more_until;		/* until then, another edit may belong to the same frame */
	u32 changes;			/* counts the edits that may have changed its look */
	u8 switches;			/* counts the times that it became another screen's */
	bool unseen;			/* nobody has copied @shown since @changes went up */
	bool written;			/* there has been an edit, so there is a frame to draw */
	bool ticking;			/* a step of the ticker would have something to do */
};

struct mo_key_work {
	struct delayed_work work;
	atomic_t listeners;		/* parts that want keys polled */
	unsigned long unknown_logged;	/* bit 0: a byte that is no key has been logged */
};

struct mo_requests {
	struct work_struct work;
	struct list_head queue;	/* oldest first */
	bool closed;		/* the transport is gone, so no more are taken */
};

/* Only a health check changes this, unless noted. Times are in jiffies. */
struct mo_health {
	struct delayed_work work;
	unsigned long due;		/* when the worker is to run; under the display's lock */
	unsigned long refresh_at;	/* when the next refresh is due; users move it too */
	unsigned long repaired_at;	/* when the last early refresh was */
	struct mo_choice named;		/* from the compatible, the I2C id or model= */
	enum mo_health_state state;	/* under the display's lock */
	unsigned int backoff_ms;	/* until a missing display is asked again */
	unsigned int repair_ms;		/* from a sign of a lost byte to the early refresh */
	/* The last trouble that was logged, so that it is logged only once. */
	enum { MO_TROUBLE_NONE, MO_TROUBLE_SILENT, MO_TROUBLE_UNKNOWN_TYPE } logged;
	u8 logged_type;			/* the type byte, with MO_TROUBLE_UNKNOWN_TYPE */
	u8 version;			/* of the firmware; 0 until the display has answered */
	bool started;			/* the worker may run; under the display's lock */
	bool repair_due;		/* a byte may have been lost; under the display's lock */
};

/* The masks have bit n for line n. */
struct mo_outputs {
	struct mo_safe_values safe;
	unsigned long held;	/* requested by a user */
	unsigned long set;	/* set by a user, or given a safe value */
	unsigned long on;
	unsigned long newer;	/* set after the indicator that may share the pin; atomic */
	unsigned long logged;	/* warnings that have been given, and are not repeated */
	unsigned long fans;	/* lines that have ever been given a power */
	u8 power[MO_FANS];	/* what such a line has while it is on */
};

/* What the driver knows of the EEPROM, so that it never writes a value twice. */
struct mo_eeprom {
	u32 saved[MO_ITEMS];		/* a hash of what was last saved, or 0 */
	u8 customer[MO_CUSTOMER_LEN];	/* read under the display's lock */
	bool customer_known;		/* those have been read, and cannot have changed since */
	u8 customer_tries;		/* failures to read them; only a health check counts */
	u8 lock;			/* the data lock, as far as the driver has set it */
	u8 saved_lock;			/* the data lock that a reset brings back */
};

struct mo_paint {
	struct work_struct work;
	struct mo_plan plan;	/* the frame being drawn, and what the display shows */
	ktime_t rest_until;	/* no frame starts earlier, after an empty or a failed one */
	int error;		/* how the last run ended */
};

/* Unless noted, only a health check changes this, or detaching once the checks have stopped. */
struct mo_parts {
	struct mutex hook_lock;		/* keeps data[] in place during a hook that may sleep */
	spinlock_t key_lock;		/* keeps data[] in place during a key hook */
	struct mo_writer *key_reader;	/* its screen gets keys; set under key_lock by an edit */
	u8 routes[MO_KEYS];		/* see mo_route_key(); under key_lock */
	void *data[MO_PARTS_MAX];	/* NULL for a part that is not registered */
	int id;				/* the number in the name, or -1 */
	char name[16];
	bool registered;		/* the display has parts */
};

struct mo_display {
	struct kref ref;	/* held by the transport, and by data that can outlive a part */
	struct mo_config config;
	struct mo_parts parts;
	struct mo_health health;
	struct notifier_block pm_notifier;
	struct notifier_block reboot_notifier;
	struct dentry *debugfs;
	struct mo_channel *tty_channel;	/* only passed on, from the transport to the port */

	spinlock_t lock;	/* guards this group, and the queueing of all work */
	unsigned long unsent;	/* what the paint worker has yet to do */
	struct mo_values settings;
	struct mo_levels levels;
	struct mo_light light;
	struct mo_text text;
	struct mo_key_work keys;
	struct mo_requests requests;

	struct mo_link link;	/* whose lock also guards this group */
	struct mo_outputs outputs;
	struct mo_eeprom eeprom;
	struct mo_paint paint;
};

/* Whether the host is suspending, shutting down or letting go of the display. */
static inline bool mo_unattended(struct mo_display *mo)
{
	return mo_stopping(mo) || READ_ONCE(mo->link.suspended);
}

/*
 * Each file calls only those before it here. The mo_send_*() and mo_save_*() functions
 * below need the link's lock, and so run only in the driver's workers.
 */

/* display.c */
extern struct workqueue_struct *mo_request_workqueue;
int mo_work_init(void);
void mo_work_exit(void);
void mo_work_after(struct mo_display *mo, struct delayed_work *work, unsigned long delay);
void mo_work_stop(struct mo_display *mo);
void mo_mark_unsent_locked(struct mo_display *mo, unsigned long bits);
void mo_mark_unsent(struct mo_display *mo, unsigned long bits);
unsigned long mo_take_unsent(struct mo_display *mo, unsigned long mask);
void mo_set_quietly(struct mo_display *mo, enum mo_setting which, u32 value);
void mo_set_locked(struct mo_display *mo, enum mo_setting which, u32 value);
void mo_resend(struct mo_display *mo, unsigned long bits);

/* properties.c */
extern const char *const mo_charset_names[MO_CHARSETS];
extern const char *const mo_header_names[MO_HEADER_MODES];
int mo_read_config(struct device *dev, struct mo_config *config);

/* parts.c */
void mo_parts_set_list(const struct mo_part *const *parts, unsigned int count);
void mo_parts_init(struct mo_display *mo);
int mo_parts_add(struct mo_display *mo);
void mo_parts_remove(struct mo_display *mo);
void mo_parts_set_key_reader(struct mo_display *mo, struct mo_writer *reader);
void mo_parts_key(struct mo_display *mo, u8 code);
void mo_parts_stray(struct mo_display *mo, u8 byte);
void mo_parts_light_switched(struct mo_display *mo, bool on);
void mo_parts_responding_changed(struct mo_display *mo);

/* keys.c */
void mo_keys_init(struct mo_display *mo);
void mo_keys_wake(struct mo_display *mo);
void mo_keys_changed(struct mo_display *mo, u8 code);
void mo_keys_event(struct mo_display *mo, unsigned int events);
void mo_keys_poll(struct mo_display *mo);
bool mo_keys_need_listeners(struct mo_display *mo);
void mo_keys_add_listener(struct mo_display *mo);

/* request.c */
void mo_requests_init(struct mo_display *mo);
int mo_request(struct mo_display *mo, int (*run)(struct mo_display *mo, void *arg), void *arg);
void mo_requests_close(struct mo_display *mo);

/* text.c */
void mo_text_init(struct mo_display *mo);
void mo_text_set_model(struct mo_display *mo, enum mo_charset charset);
void mo_text_start_ticker(struct mo_display *mo);
ktime_t mo_text_more_until(struct mo_display *mo);
bool mo_text_take_frame(struct mo_display *mo, struct mo_plan *plan, bool may_scroll);
int mo_text_set_mode(struct mo_display *mo, u32 mode);
int mo_text_set_charset(struct mo_display *mo, u32 charset);
int mo_text_set_scroll_step(struct mo_display *mo, u32 ms);

/* levels.c */
void mo_levels_init(struct mo_display *mo);
void mo_levels_hurry(struct mo_display *mo, bool hurry);
void mo_forget_color(struct mo_display *mo);
int mo_send_level(struct mo_display *mo, enum mo_setting which, enum mo_op op, const u8 *args,
		  size_t len);

/* light.c */
void mo_light_init(struct mo_display *mo);
void mo_light_key(struct mo_display *mo);
int mo_light_set_timeout(struct mo_display *mo, u32 seconds);
int mo_light_set_hang_timeout(struct mo_display *mo, u32 minutes);
int mo_light_reverse_vfd(struct mo_display *mo, u32 reversed);
unsigned long mo_light_unsafe_to_refresh(struct mo_display *mo);
unsigned long mo_light_adjust_unsent(struct mo_display *mo, unsigned long bits);
int mo_send_brightness(struct mo_display *mo, enum mo_setting which, u32 level);
int mo_save_brightness(struct mo_display *mo, enum mo_setting which, u32 level);
int mo_send_color(struct mo_display *mo, enum mo_setting which, u32 color);
int mo_send_light(struct mo_display *mo, enum mo_setting which, u32 on);
int mo_send_hang_timer(struct mo_display *mo, enum mo_setting which, u32 unused);
int mo_send_key_light(struct mo_display *mo, enum mo_setting which, u32 level);

/* outputs.c */
void mo_outputs_init(struct mo_display *mo);
int mo_set_header(struct mo_display *mo, u32 header);
int mo_set_first_output(struct mo_display *mo, u32 first);
int mo_set_outputs_separate(struct mo_display *mo, u32 separate);
unsigned long mo_blocked_indicators(struct mo_display *mo);
unsigned long mo_overridden_indicators(struct mo_display *mo);
void mo_send_safe_values(struct mo_display *mo);
int mo_send_outputs(struct mo_display *mo, enum mo_setting which, u32 unused);
int mo_send_header(struct mo_display *mo, enum mo_setting which, u32 header);
int mo_send_indicator(struct mo_display *mo, enum mo_setting which, u32 color);
int mo_save_indicator(struct mo_display *mo, enum mo_setting which, u32 color);

/* identify.c */
struct mo_choice mo_listed_model(const char *tty);
u64 mo_features_at(struct mo_display *mo, const struct mo_model *model, u8 version);
bool mo_size_known(struct mo_display *mo, const struct mo_choice *choice);
void mo_assume_without_asking(struct mo_display *mo);
void mo_assume_default(struct mo_display *mo);
enum mo_health_event mo_recognise(struct mo_display *mo, u8 type);

/* health.c */
void mo_health_init(struct mo_display *mo);
void mo_health_event(struct mo_display *mo, unsigned int events);
void mo_restore(struct mo_display *mo, enum mo_restore why);
int mo_set_refresh_interval(struct mo_display *mo, u32 ms);
int mo_health_check_now(struct mo_display *mo);
void mo_health_start(struct mo_display *mo);

/* settings.c */
void mo_settings_init(struct mo_display *mo);
int mo_send_settings(struct mo_display *mo);

/* paint.c */
void mo_paint_init(struct mo_display *mo);
int mo_paint(struct mo_display *mo);

#endif
