// SPDX-License-Identifier: GPL-2.0
/*
 * The health worker, which watches a display and heals it.
 *
 * A display does not announce that it has lost power, and no command reads its
 * state back. So while it answers, all state is sent again at intervals. When a
 * reply is missed, the link falls out of step and the display is identified anew.
 * While it stays silent it is asked less and less often.
 */
#include "private.h"

#define MO_REFRESH_MS		10000
#define MO_RECOVER_MS		50U	/* from a fault to the next check */
#define MO_BACKOFF_MIN_MS	500U
#define MO_BACKOFF_MAX_MS	30000U
#define MO_UNDRIVEN_MS		(8 * MO_BACKOFF_MIN_MS)	/* the backoff after four checks */

bool mo_responding(struct mo_display *mo)
{
	return mo_health_responding(READ_ONCE(mo->health.state));
}

/* Have the worker run in @ms at the latest. */
static void mo_check_within(struct mo_display *mo, unsigned int ms)
{
	struct mo_health *h = &mo->health;
	unsigned long flags, delay = msecs_to_jiffies(ms);

	spin_lock_irqsave(&mo->lock, flags);
	if (h->started && h->state != MO_UNSUPPORTED &&
	    (!delayed_work_pending(&h->work) || time_before(jiffies + delay, h->due))) {
		h->due = jiffies + delay;
		mo_work_after(mo, &h->work, delay);
	}
	spin_unlock_irqrestore(&mo->lock, flags);
}

void mo_health_event(struct mo_display *mo, unsigned int events)
{
	struct mo_health *h = &mo->health;
	unsigned long flags;

	if (events & MO_RX_NOISE && mo_health_step(mo, MO_HEARD))
		mo_check_within(mo, 0);
	/* If the recovery itself fails, each new try comes later than the last. */
	if (events & MO_LINK_FAILED)
		mo_check_within(mo, max(MO_RECOVER_MS, READ_ONCE(h->backoff_ms)));
	if (events & (MO_LINK_REFUSED | MO_RX_LOST_MODE)) {
		spin_lock_irqsave(&mo->lock, flags);
		h->repair_due = true;
		spin_unlock_irqrestore(&mo->lock, flags);
		mo_check_within(mo, events & MO_LINK_REFUSED ? READ_ONCE(h->repair_ms) : 0);
	}
}

unsigned int mo_get_refresh_interval(struct mo_display *mo)
{
	return READ_ONCE(mo->health.interval_ms);
}

static void mo_restart_interval(struct mo_display *mo)
{
	WRITE_ONCE(mo->health.refresh_at, jiffies + msecs_to_jiffies(mo_get_refresh_interval(mo)));
}

void mo_set_refresh_interval(struct mo_display *mo, unsigned int ms)
{
	WRITE_ONCE(mo->health.interval_ms, ms);
	mo_restart_interval(mo);
	if (ms)
		mo_check_within(mo, ms);
}

/* An early refresh can lose the byte that causes the next, so a series of them slows down. */
static bool mo_take_repair(struct mo_display *mo)
{
	struct mo_health *h = &mo->health;
	bool series = time_before(jiffies, h->repaired_at + msecs_to_jiffies(2 * h->repair_ms));
	bool due;

	spin_lock_irq(&mo->lock);
	due = h->repair_due;
	h->repair_due = false;
	spin_unlock_irq(&mo->lock);

	if (due)
		h->repaired_at = jiffies;
	if (!series)
		WRITE_ONCE(h->repair_ms, MO_BACKOFF_MIN_MS);
	else if (due)
		WRITE_ONCE(h->repair_ms, min(2 * h->repair_ms, MO_BACKOFF_MAX_MS));
	return due;
}

/* The half of a check that runs on the link. Return: 1 if parts may be missing, else 0. */
static int mo_check_link(struct mo_display *mo, void *arg)
{
	struct mo_link *link = &mo->link;
	bool first = !mo->parts.registered, patch = mo_take_repair(mo), identified;
	bool due = patch || (mo_get_refresh_interval(mo) &&
			     time_after_eq(jiffies, READ_ONCE(mo->health.refresh_at)));

	if (due)
		mo_ping(link);
	if (mo_stopping(mo))
		return 0;

	identified = !mo_link_in_step(link) && mo_identify(mo);
	if (identified || due || first)
		mo_restart_interval(mo);
	if (!link->caps.model)
		return 0;

	if (!identified && (due || first)) {
		link->count.refreshes++;
		mo_restore(mo, first ? MO_POWERED_UP : patch ? MO_PATCH : MO_REFRESH);
	}
	/*
	 * Keys must send releases before anyone can listen to them. The paint worker
	 * would see to that, but it may be frozen.
	 */
	if (first)
		mo_send_modes(link);
	return first || identified;
}

static int mo_add_parts(struct mo_display *mo)
{
	int err = mo_parts_add(mo);

	if (mo->parts.registered)
		return 0;
	if (err != MO_BAD_PROPERTY)
		return err;
	mo_health_step(mo, MO_REJECTED);
	return -EINVAL;
}

static void mo_plan_check(struct mo_display *mo)
{
	struct mo_health *h = &mo->health;
	bool well = mo->parts.registered &&
		    (mo_link_in_step(&mo->link) || READ_ONCE(h->state) == MO_UNASKED);
	long left = READ_ONCE(h->refresh_at) - jiffies;

	if (mo->parts.registered && mo_get_refresh_interval(mo))
		mo_check_within(mo, jiffies_to_msecs(max(left, 0L)));

	WRITE_ONCE(h->backoff_ms,
		   well ? 0 : clamp(2 * h->backoff_ms, MO_BACKOFF_MIN_MS, MO_BACKOFF_MAX_MS));
	if (!well)
		mo_check_within(mo, h->backoff_ms);
}

static void mo_report_undriven(struct mo_display *mo)
{
	const struct mo_link_type *type = mo_link_type(mo);
	bool for_good = READ_ONCE(mo->health.state) == MO_UNSUPPORTED;

	if (type->undriven && !mo->parts.registered && !mo_stopping(mo) &&
	    (for_good || mo->health.backoff_ms >= MO_UNDRIVEN_MS))
		type->undriven(mo->link.context, for_good);
}

static void mo_health_work(struct work_struct *work)
{
	struct mo_display *mo = container_of(work, struct mo_display, health.work.work);
	bool responding = mo_responding(mo), add_parts;

	/* A check may have been queued during the one that gave the display up. */
	if (READ_ONCE(mo->health.state) == MO_UNSUPPORTED)
		return;

	mutex_lock(&mo->link.lock);
	add_parts = mo_check_link(mo, NULL);
	mutex_unlock(&mo->link.lock);

	if (responding != mo_responding(mo))
		mo_parts_responding_changed(mo);
	if (add_parts)
		mo_add_parts(mo);
	mo_plan_check(mo);
	mo_report_undriven(mo);
}

int mo_health_check_now(struct mo_display *mo)
{
	return mo_request(mo, mo_check_link, NULL) > 0 ? mo_add_parts(mo) : 0;
}

void mo_health_init(struct mo_display *mo)
{
	struct mo_health *h = &mo->health;

	INIT_DELAYED_WORK(&h->work, mo_health_work);
	h->state = MO_SEARCHING;
	h->interval_ms = MO_REFRESH_MS;
	h->refresh_at = jiffies;
	h->repair_ms = MO_BACKOFF_MIN_MS;
	h->repaired_at = jiffies - msecs_to_jiffies(MO_BACKOFF_MAX_MS);
}

void mo_health_start(struct mo_display *mo)
{
	spin_lock_irq(&mo->lock);
	mo->health.started = true;
	spin_unlock_irq(&mo->lock);
	mo_check_within(mo, READ_ONCE(mo->health.state) == MO_MISSING ? MO_BACKOFF_MIN_MS : 0);
}
