// SPDX-License-Identifier: GPL-2.0
/*
 * The key worker, which polls the display for keys and releases those that are stuck.
 * link/keys.c decides what is due and when.
 */
#include "private.h"

/* A backlight that times out needs keys to come on again. */
static bool mo_keys_wanted(struct mo_display *mo)
{
	return atomic_read(&mo->keys.listeners) || mo_get(mo, MO_SET_LIGHT_TIMEOUT);
}

static struct mo_key_worker mo_keys_worker(struct mo_display *mo)
{
	lockdep_assert_held(&mo->lock);
	return (struct mo_key_worker){
		.now = jiffies,
		.wanted = mo_keys_wanted(mo),
		.queued = delayed_work_pending(&mo->keys.work),
	};
}

static void mo_keys_run_after(struct mo_display *mo, long delay)
{
	if (delay != MO_KEYS_NO_CHANGE)
		mo_work_after(mo, &mo->keys.work, delay);
}

/* Start polling, if the link needs that and anybody wants keys. */
void mo_keys_wake(struct mo_display *mo)
{
	spin_lock_irq(&mo->lock);
	mo_keys_run_after(mo, mo_link_keys_next_run(&mo->link, mo_keys_worker(mo)));
	spin_unlock_irq(&mo->lock);
}

/* For the link's key hook, in any context. */
void mo_keys_changed(struct mo_display *mo, u8 code)
{
	unsigned long flags;

	spin_lock_irqsave(&mo->lock, flags);
	mo_keys_run_after(mo, mo_link_keys_changed(&mo->link, mo_keys_worker(mo), code));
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

/* For the link's event hook, in any context. */
void mo_keys_event(struct mo_display *mo, unsigned int events)
{
	unsigned long flags;

	if (events & MO_RX_UNKNOWN)
		mo_log_unknown_key(mo);

	spin_lock_irqsave(&mo->lock, flags);
	mo_keys_run_after(mo, mo_link_keys_event(&mo->link, mo_keys_worker(mo), events));
	spin_unlock_irqrestore(&mo->lock, flags);
}

/* Fetch keys from the display's buffer, if that is due. Needs the link's lock. */
void mo_keys_poll(struct mo_display *mo)
{
	struct mo_key_worker worker;
	bool due;

	if (mo_link_can_ask(&mo->link))
		return;

	spin_lock_irq(&mo->lock);
	worker = mo_keys_worker(mo);
	due = mo_link_keys_poll_due(&mo->link, worker);
	if (due)
		mo_keys_run_after(mo, mo_link_keys_begin_poll(&mo->link, worker));
	spin_unlock_irq(&mo->lock);

	if (due)
		mo_collect_keys(&mo->link);
}

static void mo_keys_work(struct work_struct *work)
{
	struct mo_display *mo = container_of(work, struct mo_display, keys.work.work);
	bool may_poll;

	spin_lock_irq(&mo->lock);
	may_poll = mo_link_keys_begin_run(&mo->link, mo_keys_worker(mo));
	spin_unlock_irq(&mo->lock);

	if (may_poll) {
		mutex_lock(&mo->link.lock);
		mo_keys_poll(mo);
		mutex_unlock(&mo->link.lock);
	}
	mo_link_keys_release_stuck(&mo->link, jiffies, mo_get(mo, MO_SET_REFRESH));
	mo_keys_wake(mo);
}

/* Whether there are keys that come only if they are polled for. */
bool mo_keys_need_listeners(struct mo_display *mo)
{
	return mo_has(mo, MO_F_KEYPAD) && !mo_link_type(mo)->pushes_keys;
}

/* Add a listener, where that is needed. Needs the link's lock. */
void mo_keys_add_listener(struct mo_display *mo)
{
	/* What was pressed while nobody listened is not meant for this listener. */
	if (!mo_keys_wanted(mo) && !mo_link_can_ask(&mo->link)) {
		mo_send0(&mo->link, MO_OP_KEYS_CLEAR);
		mo_link_release_keys(&mo->link, ~0U);
	}
	atomic_inc(&mo->keys.listeners);
	mo_keys_wake(mo);
}

/* Undo one mo_start_listening(). Without polls, no release would be seen. */
void mo_stop_listening(struct mo_display *mo)
{
	if (!mo_keys_need_listeners(mo))
		return;
	atomic_dec(&mo->keys.listeners);
	if (!mo_keys_wanted(mo))
		mo_link_release_keys(&mo->link, ~0U);
}

/* The properties must have been read. */
void mo_keys_init(struct mo_display *mo)
{
	u32 poll_ms = mo->config.poll_ms;

	INIT_DELAYED_WORK(&mo->keys.work, mo_keys_work);
	mo_link_keys_init(&mo->link, poll_ms == MO_UNSET ? 0 : poll_ms, jiffies);
}
