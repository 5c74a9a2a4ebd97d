/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The link to one display. All that goes to a display or comes from it passes through here.
 *
 * Unless its definition says otherwise, a function needs the link's lock and may sleep, and
 * an int result is 0 or a negative error. A "question" is a command that the display answers.
 */
#ifndef _MO_LINK_H
#define _MO_LINK_H

#include <linux/ktime.h>
#include <linux/mutex.h>
#include <linux/spinlock.h>
#include <linux/wait.h>

#include "../protocol/command.h"
#include "../protocol/reply.h"
#include "type.h"

struct device;
struct mo_link;

#define MO_REPLY_MS		500	/* five times the slowest reply on record */
#define MO_EEPROM_BYTE_MS	10
#define MO_NOT_REFUSED		U8_MAX
#define MO_KEYS_NO_CHANGE	(-1L)

/* Events besides the MO_RX_* bits. The last three are only for mo_link_keys_event(). */
#define MO_LINK_FAILED		BIT(8)	/* the link has just fallen out of step */
#define MO_LINK_REFUSED		BIT(9)	/* a byte was refused, so one may be lost */
#define MO_LINK_KEYS_RESUMED	BIT(10)	/* keys are pushed again; one may be stranded */
#define MO_LINK_KEYS_HELD	BIT(11)	/* keys stay held, and must be polled */
#define MO_LINK_KEYS_LEFT	BIT(12)	/* a turn of polls has not emptied the buffer */

/* How the link reports upwards. None may sleep, and the first two run with rx_lock held. */
struct mo_link_hooks {
	void (*key)(struct mo_link *link, u8 code);
	void (*stray)(struct mo_link *link, u8 byte);
	void (*event)(struct mo_link *link, unsigned int events);
};

struct mo_wear {
	time64_t counted_at;		/* when saves was last reduced, in seconds since boot */
	unsigned int saves;		/* those that still count against the limit */
	bool refused;			/* a save was refused, and that was logged */
};

/* Totals since attaching, for debugfs. They wrap. */
struct mo_counters {
	u32 tx_bytes;
	u32 rx_bytes;
	u32 commands;			/* not counting text */
	u32 keys;			/* presses and releases */
	u32 frames;
	u32 refreshes;			/* times that all state was sent again */
	u32 saves;			/* writes to the EEPROM that users asked for */
	u32 retries;			/* bytes that the transport or the display refused */
	u32 timeouts;			/* replies that did not come */
	u32 errors;			/* writes and reads that failed */
};

/* Private to link/keys.c. Times are in jiffies. */
struct mo_link_keys {
	u32 poll_ms;			/* a fixed interval, or 0 */

	/* Changed under the link's lock. */
	bool held;			/* a display that could push keys is left holding them */
	bool polls_unread;		/* answers to polls may be left in its reply buffer */

	/* Changed under the display's spinlock. */
	bool buffered;			/* keys wait in the display's buffer */
	bool stranded;			/* the release of a key that is down may wait there */
	unsigned long polled_at;	/* when the last regular poll began */
	unsigned long poll_delay;	/* how long after that the next is due */
	unsigned long used_at;		/* when a key last went down or up */
	unsigned long resumed_at;	/* when the display was last told to push keys again */
	u32 pressed_at[MO_KEYS];	/* only the low bits */
};

/* What the key worker tells link/keys.c, whenever it asks for a decision. */
struct mo_key_worker {
	unsigned long now;		/* in jiffies */
	bool wanted;			/* somebody wants keys, even if that takes polling */
	bool queued;			/* the worker's next run is already set */
};

struct mo_link {
	struct device *dev;
	const struct mo_link_hooks *hooks;
	const struct mo_link_type *type;
	void *context;			/* the transport's own data */
	struct mo_counters count;
	struct mo_link_keys keys;
	bool closing;			/* the display is being detached: no more questions */
	bool input_lost;		/* bytes were discarded since the last question */

	/*
	 * Guards the transport and the fields from here to rx_lock, and is held from a
	 * question to its reply. Only the driver's own workers take it.
	 */
	struct mutex lock;
	struct mo_caps caps;		/* the model and the size never change once known */
	struct mo_wear wear;
	ktime_t idle_at;		/* when the display will have processed all it was sent */
	ktime_t read_at;		/* the earliest time for a read */
	u32 setting;			/* the line's speed, or the display's address */
	bool suspended;			/* the transport may be asleep: no questions */
	bool remembering;		/* Remember is on, so any setting is a save */
	bool remember_unsure;		/* it may be on, and must go off before the next command */
	bool scroll_unsure;		/* mo_save_scroll_off() has yet to succeed */
	bool prompted;			/* mo_ask_without_waiting() has run */
	bool undrained;			/* the transport has taken bytes since its last drain() */
	bool write_failed;		/* the last write was given up; read without the lock */
	bool unfinished;		/* out holds what must end a command that was cut off */
	bool after_command;		/* the last byte that was sent by itself was a command's */
	bool terminator_due;		/* that command may have lost a byte, and wait for one */
	/*
	 * The earliest place, after a command's first byte, at which the display has refused
	 * one since a caller set this to MO_NOT_REFUSED.
	 */
	u8 refused_at;
	size_t out_len;
	u8 out[MO_REST_MAX];		/* bytes queued for the transport */

	spinlock_t rx_lock;		/* guards rx and the reply that it points to */
	struct mo_rx rx;
	wait_queue_head_t wait;		/* woken when a reply is complete */
};

/* These three need no lock. */

/* Whether the display answers on this link only after it has been told to. */
static inline bool mo_link_reroutes_replies(const struct mo_link *link)
{
	return link->type->reply_route != MO_REPLY_TO_UART;
}

/* Whether the display has all of these MO_F_* bits. */
static inline bool mo_link_has(const struct mo_link *link, u64 features)
{
	return (READ_ONCE(link->caps.features) & features) == features;
}

static inline bool mo_link_in_step(const struct mo_link *link)
{
	return !READ_ONCE(link->rx.out_of_step);
}

/* link.c */
void mo_link_init(struct mo_link *link, struct device *dev, const struct mo_link_hooks *hooks,
		  const struct mo_link_type *type, void *context, u32 setting);
int mo_link_can_ask(const struct mo_link *link);
void mo_link_fail(struct mo_link *link);
void mo_link_resume(struct mo_link *link, u8 type, u32 keys);
void mo_link_release_keys(struct mo_link *link, u32 keys);
void mo_link_input_lost(struct mo_link *link);
void mo_link_receive(struct mo_link *link, const u8 *bytes, size_t len);
void mo_link_expect(struct mo_link *link, struct mo_reply *reply);
void mo_link_allow_packets(struct mo_link *link, u8 kind);

/* send.c */
void mo_link_yield(struct mo_link *link, ktime_t not_before);
size_t mo_link_wait_for_room(struct mo_link *link);
int mo_link_pause(struct mo_link *link, unsigned int ms);
void mo_link_hold_off(struct mo_link *link, unsigned int ms);
void mo_link_add_busy_time(struct mo_link *link, unsigned int us);
int mo_link_flush(struct mo_link *link);
int mo_link_queue(struct mo_link *link, const u8 *bytes, size_t len);
int mo_link_read(struct mo_link *link);
unsigned int mo_link_travel_ms(struct mo_link *link, unsigned int bytes);
void mo_link_reclaim(struct mo_link *link);
int mo_link_tune(struct mo_link *link, u32 setting);
int mo_link_tune_back(struct mo_link *link, u32 setting);
int mo_link_try_tune(struct mo_link *link, u32 setting, u32 actual);

/* exchange.c */
int mo_queue(struct mo_link *link, enum mo_op op, const u8 *args, size_t len);
int mo_send(struct mo_link *link, enum mo_op op, const u8 *args, size_t len);
int mo_send_undisturbed(struct mo_link *link, enum mo_op op, u8 arg);
int mo_send_remember(struct mo_link *link, bool on);
void mo_link_wait_quiet(struct mo_link *link);
int mo_link_await(struct mo_link *link, struct mo_reply *reply, unsigned int ms);
int mo_send_question(struct mo_link *link, enum mo_op op, const u8 *args, size_t len,
		     struct mo_reply *reply);
int mo_ask(struct mo_link *link, enum mo_op op, const u8 *args, size_t len, struct mo_reply *reply);
int mo_ping(struct mo_link *link);
int mo_confirm_sent(struct mo_link *link);
int mo_link_allow_saves(struct mo_link *link, unsigned int count);
int mo_link_count_save(struct mo_link *link);
int mo_send_checked(struct mo_link *link, int (*send)(struct mo_link *link, const void *arg),
		    const void *arg, size_t significant);

static inline int mo_send0(struct mo_link *link, enum mo_op op)
{
	return mo_send(link, op, NULL, 0);
}

static inline int mo_send1(struct mo_link *link, enum mo_op op, u8 arg)
{
	return mo_send(link, op, &arg, 1);
}

/* keys.c */
int mo_send_key_modes(struct mo_link *link);
int mo_send_factory_key_modes(struct mo_link *link);
int mo_hold_keys(struct mo_link *link);
int mo_hold_keys_to_identify(struct mo_link *link);
int mo_unhold_keys(struct mo_link *link);
int mo_collect_keys(struct mo_link *link);
void mo_resume_keys(struct mo_link *link);
int mo_skip_unread_polls(struct mo_link *link);
void mo_link_keys_init(struct mo_link *link, u32 poll_ms, unsigned long now);
long mo_link_keys_next_run(const struct mo_link *link, struct mo_key_worker w);
long mo_link_keys_changed(struct mo_link *link, struct mo_key_worker w, u8 code);
long mo_link_keys_event(struct mo_link *link, struct mo_key_worker w, unsigned int events);
bool mo_link_keys_begin_run(struct mo_link *link, struct mo_key_worker w);
bool mo_link_keys_poll_due(const struct mo_link *link, struct mo_key_worker w);
long mo_link_keys_begin_poll(struct mo_link *link, struct mo_key_worker w);
void mo_link_keys_release_stuck(struct mo_link *link, unsigned long now, unsigned int refresh_ms);

/* control.c */
int mo_save_scroll_off(struct mo_link *link);
int mo_send_modes(struct mo_link *link);
void mo_send_factory_modes(struct mo_link *link);
int mo_ask_identity(struct mo_link *link, u8 *type, u8 *version);
void mo_ask_without_waiting(struct mo_link *link);
int mo_ask_onewire(struct mo_link *link, enum mo_op op, const u8 *args, size_t len,
		   struct mo_reply *reply);
int mo_ask_fan(struct mo_link *link, u8 fan, u8 *payload);
int mo_ask_serial(struct mo_link *link, u8 *number);
int mo_ask_customer(struct mo_link *link, u8 *data);
int mo_ask_reset(struct mo_link *link);

#endif
