// SPDX-License-Identifier: GPL-2.0
/*
 * The key worker. Where the link does not push keys, it polls while anybody wants
 * them, and on the others while the display holds keys back. On any link it fetches
 * keys that were left in the display's buffer, and releases those whose release will
 * never come.
 *
 * The console keeps most keypads open for good, so being open says nothing of use.
 * A keypad rests until a key comes, and the display's buffer keeps the keys meanwhile.
 */
#include "private.h"

#define MO_POLL_MS		16	/* between polls */
#define MO_REST_POLL_MS		96	/* the same at rest; no HZ rounds this up past 100 */
#define MO_REST_AFTER_MS	10000	/* without a key */
#define MO_HELD_POLL_MS		100U	/* between polls at most, while a key is down */
#define MO_WATCH_MS		100	/* between looks at pushed keys that are held */
#define MO_HOLD_MIN_MS		2000U

static bool mo_keys_polling(struct mo_display *mo)
{
	if (mo_link_type(mo)->pushes_keys)
		return READ_ONCE(mo->link.keys_held);
	return atomic_read(&mo->keys.listeners) || READ_ONCE(mo->light.timeout_s);
}

static u32 mo_keys_down(struct mo_display *mo)
{
	return READ_ONCE(mo->link.rx.down);
}

/* A timer fires a tick after its delay is over, which would add to a promised interval. */
static unsigned long mo_interval_to_delay(unsigned int ms)
{
	return max(msecs_to_jiffies(ms), 2UL) - 1;
}

static unsigned long mo_keys_period(struct mo_display *mo)
{
	u32 fixed = mo->config.poll_ms;

	if (mo_link_type(mo)->pushes_keys)
		return msecs_to_jiffies(mo_keys_polling(mo) ? MO_POLL_MS : MO_WATCH_MS);
	/* A release that came much later than this would let a tap repeat. */
	if (fixed != MO_UNSET)
		return mo_interval_to_delay(mo_keys_down(mo) ? min(fixed, MO_HELD_POLL_MS) : fixed);
	if (mo_keys_down(mo) || jiffies - mo->keys.used_at < msecs_to_jiffies(MO_REST_AFTER_MS))
		return msecs_to_jiffies(MO_POLL_MS);
	return mo_interval_to_delay(MO_REST_POLL_MS);
}

/* Have the next poll come after @delay, and no earlier. The display's lock is held. */
static void mo_poll_after(struct mo_display *mo, unsigned long delay)
{
	mo->keys.polled_at = jiffies;
	mo->keys.poll_delay = delay;
	mo_work_after(mo, &mo->keys.work, delay);
}

/* Cut a longer wait for the next poll short. The display's lock is held. */
static void mo_poll_sooner(struct mo_display *mo, unsigned long delay)
{
	if (delay < mo->keys.poll_delay)
		mo_poll_after(mo, delay);
}

/* Have the worker run within its period. The display's lock is held. */
static void mo_keys_queue(struct mo_display *mo)
{
	if (!delayed_work_pending(&mo->keys.work))
		mo_work_after(mo, &mo->keys.work, mo_keys_period(mo));
}

void mo_keys_wake(struct mo_display *mo)
{
	spin_lock_irq(&mo->lock);
	/* Polling stops while the link is down, and is woken when it is back. */
	if (mo_keys_down(mo) || (mo_keys_polling(mo) && !mo_link_can_ask(&mo->link)))
		mo_keys_queue(mo);
	spin_unlock_irq(&mo->lock);
}

static void mo_watch_press(struct mo_display *mo, u8 code)
{
	struct mo_key_watch *k = &mo->keys;

	WRITE_ONCE(k->pressed_at[code - 'A'], jiffies);
	/* It may have come with the last poll before that, which is not waited for. */
	if (jiffies - k->resumed_at < msecs_to_jiffies(MO_REPLY_MS))
		k->stranded = true;
	mo_keys_queue(mo);
}

void mo_keys_changed(struct mo_display *mo, u8 code)
{
	unsigned long flags;

	spin_lock_irqsave(&mo->lock, flags);
	mo->keys.used_at = jiffies;
	mo_poll_sooner(mo, mo_keys_period(mo));
	if (!(code & MO_KEY_RELEASE))
		mo_watch_press(mo, code);
	spin_unlock_irqrestore(&mo->lock, flags);
}

static void mo_log_unknown_key(struct mo_display *mo)
{
	if (!mo_has(mo, MO_F_KEYPAD) || test_and_set_bit(0, &mo->keys.unknown_logged))
		return;
	dev_notice(mo_dev(mo), "the display sent 0x%02x, which is none of its keys; if other software has changed their codes, %s\n",
		   READ_ONCE(mo->link.rx.unknown),
		   mo_has(mo, MO_F_KEY_CODES) ? "write default to saved/key_codes" :
						"have it restore them");
}

void mo_keys_event(struct mo_display *mo, unsigned int events)
{
	struct mo_key_watch *k = &mo->keys;
	unsigned long flags;

	if (events & MO_RX_UNKNOWN)
		mo_log_unknown_key(mo);

	spin_lock_irqsave(&mo->lock, flags);
	if (events & MO_LINK_KEYS_HELD)
		mo_poll_after(mo, mo_keys_period(mo));
	if (events & MO_LINK_KEYS_LEFT)
		mo_poll_sooner(mo, msecs_to_jiffies(MO_POLL_MS));
	if (events & MO_LINK_KEYS_RESUMED) {
		k->resumed_at = jiffies;
		k->stranded = mo_keys_down(mo);
		if (k->stranded)
			mo_keys_queue(mo);
	}
	if (events & MO_RX_BUFFERED) {
		k->buffered = true;
		mo_work_after(mo, &k->work, 0);
	}
	spin_unlock_irqrestore(&mo->lock, flags);
}

void mo_keys_poll(struct mo_display *mo)
{
	struct mo_key_watch *k = &mo->keys;
	bool due;

	if (mo_link_can_ask(&mo->link))
		return;

	spin_lock_irq(&mo->lock);
	due = k->buffered || (mo_keys_polling(mo) && jiffies - k->polled_at >= k->poll_delay);
	k->buffered = false;
	if (due && mo_keys_polling(mo) && !mo_link_type(mo)->pushes_keys)
		mo_poll_after(mo, mo_keys_period(mo));
	spin_unlock_irq(&mo->lock);

	if (due)
		mo_collect_keys(&mo->link);
}

/*
 * A display that lost power never sends the release, and nothing says that it
 * did. So no key stays down for longer than a refresh takes to come round.
 */
static void mo_release_stuck_keys(struct mo_display *mo)
{
	unsigned int i, ms = READ_ONCE(mo->health.interval_ms);
	u32 limit = msecs_to_jiffies(max(ms, MO_HOLD_MIN_MS));
	unsigned long down = mo_keys_down(mo);

	for_each_set_bit(i, &down, MO_KEYS)
		if (ms && time_after32(jiffies, READ_ONCE(mo->keys.pressed_at[i]) + limit))
			mo_link_release_keys(&mo->link, BIT(i));
}

static void mo_keys_work(struct work_struct *work)
{
	struct mo_display *mo = container_of(work, struct mo_display, keys.work.work);
	struct mo_key_watch *k = &mo->keys;
	bool wanted;

	spin_lock_irq(&mo->lock);
	if (k->stranded && mo_keys_down(mo))
		k->buffered = true;
	k->stranded = false;
	wanted = k->buffered || mo_keys_polling(mo);
	spin_unlock_irq(&mo->lock);

	if (wanted) {
		mutex_lock(&mo->link.lock);
		mo_keys_poll(mo);
		mutex_unlock(&mo->link.lock);
	}
	mo_release_stuck_keys(mo);
	mo_keys_wake(mo);
}

void mo_keys_start(struct mo_display *mo)
{
	/* What was pressed while nobody listened is not meant for this listener. */
	if (!mo_keys_polling(mo) && !mo_link_can_ask(&mo->link)) {
		mo_send0(&mo->link, MO_OP_KEYS_CLEAR);
		mo_link_release_keys(&mo->link, ~0U);
	}
	atomic_inc(&mo->keys.listeners);
	mo_keys_wake(mo);
}

void mo_stop_listening(struct mo_display *mo)
{
	if (mo_link_type(mo)->pushes_keys)
		return;
	atomic_dec(&mo->keys.listeners);
	if (!mo_keys_polling(mo))
		mo_link_release_keys(&mo->link, ~0U);
}

void mo_keys_init(struct mo_display *mo)
{
	INIT_DELAYED_WORK(&mo->keys.work, mo_keys_work);
	mo->keys.used_at = jiffies - msecs_to_jiffies(MO_REST_AFTER_MS);
}
