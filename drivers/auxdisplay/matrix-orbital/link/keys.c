// SPDX-License-Identifier: GPL-2.0
/*
 * Decides whether a display pushes its keys or holds them, and when it is polled.
 *
 * On a serial line the display sends ("pushes") each key as it happens. Around a question
 * whose reply could be mistaken for keys, it is told to hold them in its buffer instead.
 * Afterwards that is polled until it is empty, and keys are pushed again.
 *
 * An event that comes between the last poll and the command to push is "stranded" in the
 * buffer, since a display cannot be polled while it pushes. A stranded press shows by its
 * release, but a stranded release would show by nothing. So keys stay held, and are
 * polled, for as long as one is down.
 *
 * On I2C keys are always held, and are polled while anybody wants them. The console keeps
 * most keypads open for good, so being open says nothing of use. A keypad is therefore
 * polled slowly until a key comes, and the display's buffer keeps the keys meanwhile.
 */
#include <linux/jiffies.h>

#include "link.h"

#define MO_POLLS_TO_EMPTY	32	/* the buffer holds ten, but may be refilled */
#define MO_POLLS_A_TURN		4	/* the rest can wait there while others have the link */
#define MO_POLL_MS		16	/* between polls */
#define MO_REST_POLL_MS		96	/* the same at rest; no HZ rounds this up past 100 */
#define MO_REST_AFTER_MS	10000	/* without a key */
#define MO_DOWN_POLL_MS		100U	/* between polls at most, while a key is down */
#define MO_WATCH_MS		100	/* between checks of pushed keys that are down */
#define MO_STUCK_MIN_MS		2000U

enum { MO_KEYS_REPEAT, MO_KEYS_RELEASE };

static u32 mo_keys_down(const struct mo_link *link)
{
	return READ_ONCE(link->rx.down);
}

int mo_send_key_modes(struct mo_link *link)
{
	bool pushed = link->type->pushes_keys && !link->keys.held;
	int err;

	if (!mo_link_has(link, MO_F_KEYPAD))
		return 0;
	err = mo_send1(link, MO_OP_KEY_MODE, MO_KEYS_RELEASE);
	/* Until the display is identified its bytes are dropped, so leave keys in its buffer. */
	if (!err && (!pushed || mo_link_in_step(link)))
		err = mo_send0(link, pushed ? MO_OP_KEYS_PUSHED : MO_OP_KEYS_POLLED);
	return err;
}

int mo_send_factory_key_modes(struct mo_link *link)
{
	if (!mo_link_has(link, MO_F_KEYPAD))
		return 0;
	return mo_send0(link, MO_OP_KEYS_PUSHED) ?: mo_send1(link, MO_OP_KEY_MODE, MO_KEYS_REPEAT);
}

/* Keep keys out of a reply, or fail as mo_link_can_ask() does. mo_unhold_keys() follows. */
int mo_hold_keys(struct mo_link *link)
{
	int err = mo_link_can_ask(link);

	if (err || !link->type->pushes_keys || !mo_link_has(link, MO_F_KEYPAD))
		return err;
	return mo_send0(link, MO_OP_KEYS_POLLED);
}

/* The same while out of step. mo_resume_keys() follows once the display is identified. */
int mo_hold_keys_to_identify(struct mo_link *link)
{
	if (!link->type->pushes_keys || !mo_link_has(link, MO_F_KEYPAD))
		return 0;
	/*
	 * Skip this on first contact. The Remember mode would be switched off before it, and old
	 * firmware may lack that command.
	 */
	return link->rx.type || !link->remember_unsure ? mo_send0(link, MO_OP_KEYS_POLLED) : 0;
}

/*
 * Poll the buffer, and have keys pushed again if the transport can take them and none is
 * down. After an error they stay held, until the link is back in step.
 */
static int mo_fetch_held_keys(struct mo_link *link)
{
	bool pushed = link->type->pushes_keys;
	unsigned int polls = pushed ? MO_POLLS_TO_EMPTY : MO_POLLS_A_TURN;
	int err;
	u8 key;

	do {
		struct mo_reply reply = { MO_EXPECT_KEY, &key, 1 };

		err = mo_ask(link, MO_OP_POLL_KEY, NULL, 0, &reply);
	} while (!err && key && --polls);
	link->keys.polls_unread = !pushed;
	if (!err && key & MO_KEY_MORE)
		link->hooks->event(link, MO_LINK_KEYS_LEFT);
	if (err || !pushed)
		return err;

	WRITE_ONCE(link->keys.held, mo_keys_down(link));
	if (link->keys.held) {
		link->hooks->event(link, MO_LINK_KEYS_HELD);
		return 0;
	}

	/* Back to back, these leave a key only a millisecond in which to be stranded. */
	err = mo_queue(link, MO_OP_POLL_KEY, NULL, 0);
	if (err >= 0)
		err = mo_send0(link, MO_OP_KEYS_PUSHED);
	link->hooks->event(link, MO_LINK_KEYS_RESUMED);
	return err;
}

/* On I2C the keys stay where they are, for the next regular poll. */
int mo_unhold_keys(struct mo_link *link)
{
	if (!link->type->pushes_keys || !mo_link_has(link, MO_F_KEYPAD))
		return 0;
	return mo_fetch_held_keys(link);
}

/* Fetch the keys that wait in the display's buffer, whichever mode it is in. */
int mo_collect_keys(struct mo_link *link)
{
	if (!mo_link_has(link, MO_F_KEYPAD))
		return 0;
	return mo_hold_keys(link) ?: mo_fetch_held_keys(link);
}

void mo_resume_keys(struct mo_link *link)
{
	if (link->type->pushes_keys)
		mo_collect_keys(link);
}

/*
 * On I2C, a late answer to a poll stays in the display's reply buffer. Read past it, so
 * that a long reply fits.
 */
int mo_skip_unread_polls(struct mo_link *link)
{
	if (!link->keys.polls_unread)
		return 0;
	link->keys.polls_unread = false;
	return mo_ping(link);
}

/*
 * The rest decides for the key worker in display/keys.c. It never sleeps, reads no clock and
 * needs no link->lock. The display's spinlock must be held for all that takes a struct
 * mo_key_worker, so that a decision and the queueing that it asks for are one step. A long
 * result is the delay in jiffies after which the worker is to run, or MO_KEYS_NO_CHANGE.
 */

/* @poll_ms is the poll-interval property, or 0. The keypad starts at rest. */
void mo_link_keys_init(struct mo_link *link, u32 poll_ms, unsigned long now)
{
	link->keys.poll_ms = poll_ms;
	link->keys.used_at = now - msecs_to_jiffies(MO_REST_AFTER_MS);
}

static bool mo_polling(const struct mo_link *link, struct mo_key_worker w)
{
	return link->type->pushes_keys ? READ_ONCE(link->keys.held) : w.wanted;
}

/* A timer fires a tick after its delay is over, which would add to a promised interval. */
static unsigned long mo_interval_to_delay(unsigned int ms)
{
	return max(msecs_to_jiffies(ms), 2UL) - 1;
}

static unsigned long mo_period(const struct mo_link *link, struct mo_key_worker w)
{
	u32 fixed = link->keys.poll_ms, down = mo_keys_down(link);

	if (link->type->pushes_keys)
		return msecs_to_jiffies(mo_polling(link, w) ? MO_POLL_MS : MO_WATCH_MS);
	/* A release that came much later than this would let a tap repeat. */
	if (fixed)
		return mo_interval_to_delay(down ? min(fixed, MO_DOWN_POLL_MS) : fixed);
	if (down || w.now - link->keys.used_at < msecs_to_jiffies(MO_REST_AFTER_MS))
		return msecs_to_jiffies(MO_POLL_MS);
	return mo_interval_to_delay(MO_REST_POLL_MS);
}

/* Have the next poll come after @delay, and no earlier. */
static long mo_poll_after(struct mo_link *link, struct mo_key_worker w, unsigned long delay)
{
	link->keys.polled_at = w.now;
	link->keys.poll_delay = delay;
	return delay;
}

static long mo_poll_sooner(struct mo_link *link, struct mo_key_worker w, unsigned long delay)
{
	return delay < link->keys.poll_delay ? mo_poll_after(link, w, delay) : MO_KEYS_NO_CHANGE;
}

static long mo_run_within_period(const struct mo_link *link, struct mo_key_worker w)
{
	return w.queued ? MO_KEYS_NO_CHANGE : mo_period(link, w);
}

/* Polling stops while no question can be asked, so call this also when that changes. */
long mo_link_keys_next_run(const struct mo_link *link, struct mo_key_worker w)
{
	if (mo_keys_down(link) || (mo_polling(link, w) && !mo_link_can_ask(link)))
		return mo_run_within_period(link, w);
	return MO_KEYS_NO_CHANGE;
}

/* For each call of the key hook. */
long mo_link_keys_changed(struct mo_link *link, struct mo_key_worker w, u8 code)
{
	struct mo_link_keys *k = &link->keys;
	long delay;

	k->used_at = w.now;
	delay = mo_poll_sooner(link, w, mo_period(link, w));
	if (code & MO_KEY_RELEASE)
		return delay;

	WRITE_ONCE(k->pressed_at[code - 'A'], w.now);
	/* The press may be the answer to the last poll before pushing, which is not awaited. */
	if (w.now - k->resumed_at < msecs_to_jiffies(MO_REPLY_MS))
		k->stranded = true;
	return delay == MO_KEYS_NO_CHANGE ? mo_run_within_period(link, w) : delay;
}

/* For each call of the event hook. No call has more than one of these bits. */
long mo_link_keys_event(struct mo_link *link, struct mo_key_worker w, unsigned int events)
{
	struct mo_link_keys *k = &link->keys;

	if (events & MO_LINK_KEYS_HELD)
		return mo_poll_after(link, w, mo_period(link, w));
	if (events & MO_LINK_KEYS_LEFT)
		return mo_poll_sooner(link, w, msecs_to_jiffies(MO_POLL_MS));
	if (events & MO_LINK_KEYS_RESUMED) {
		k->resumed_at = w.now;
		k->stranded = mo_keys_down(link);
		return k->stranded ? mo_run_within_period(link, w) : MO_KEYS_NO_CHANGE;
	}
	if (events & MO_RX_BUFFERED) {
		k->buffered = true;
		return 0;
	}
	return MO_KEYS_NO_CHANGE;
}

/* The worker has begun to run. Returns whether a poll may be due, for which it needs the link. */
bool mo_link_keys_begin_run(struct mo_link *link, struct mo_key_worker w)
{
	struct mo_link_keys *k = &link->keys;

	if (k->stranded && mo_keys_down(link))
		k->buffered = true;
	k->stranded = false;
	return k->buffered || mo_polling(link, w);
}

bool mo_link_keys_poll_due(const struct mo_link *link, struct mo_key_worker w)
{
	const struct mo_link_keys *k = &link->keys;

	return k->buffered || (mo_polling(link, w) && w.now - k->polled_at >= k->poll_delay);
}

/* mo_collect_keys() follows. On a serial line, its outcome sets the time of the next poll. */
long mo_link_keys_begin_poll(struct mo_link *link, struct mo_key_worker w)
{
	link->keys.buffered = false;
	if (link->type->pushes_keys || !w.wanted)
		return MO_KEYS_NO_CHANGE;
	return mo_poll_after(link, w, mo_period(link, w));
}

/*
 * A display that lost power never sends the release, and nothing says that it did. So no key
 * stays down for longer than @refresh_ms, unless that is 0. This calls the key hook, so the
 * worker's lock must not be held.
 */
void mo_link_keys_release_stuck(struct mo_link *link, unsigned long now, unsigned int refresh_ms)
{
	u32 limit = msecs_to_jiffies(max(refresh_ms, MO_STUCK_MIN_MS));
	unsigned long down = mo_keys_down(link);
	unsigned int i;

	for_each_set_bit(i, &down, MO_KEYS)
		if (refresh_ms && time_after32(now, READ_ONCE(link->keys.pressed_at[i]) + limit))
			mo_link_release_keys(link, BIT(i));
}
