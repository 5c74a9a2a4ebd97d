// SPDX-License-Identifier: GPL-2.0
/*
 * The paint worker, which sends what has changed.
 *
 * Each run takes one frame and draws it whole, so a flood of writes neither tears
 * a frame nor starves a row. It goes out in batches of a few bytes. Between two,
 * the link is free for others, and changed settings are sent.
 */
#include <linux/moduleparam.h>

#include "private.h"

#define MO_DRAW_ANY		(MO_DRAW_CHANGES | MO_DRAW_REFRESH | MO_DRAW_FORGET)
#define MO_EMPTY_FRAME_NS	(8 * NSEC_PER_MSEC)	/* about what a batch takes */
#define MO_FAILED_FRAME_MS	250	/* from a failure to the next try */
#define MO_PIECES_MAX_MS	5	/* the longest wait for the rest of a frame */
#define MO_SCROLL_CELL_US	50	/* a panel's controller takes about 40 for a character */

static bool mo_hardware_scroll = true;
module_param_named(hardware_scroll, mo_hardware_scroll, bool, 0644);
MODULE_PARM_DESC(hardware_scroll, "Let a display move a log up by itself (default on)");

/* Return whether there is a frame to draw. */
static bool mo_take_frame(struct mo_display *mo)
{
	unsigned long bits = mo_take_unsent(mo, MO_DRAW_ANY);
	struct mo_plan *plan = &mo->paint.plan;

	if (!bits && !mo->paint.error)
		return false;
	if (bits & MO_DRAW_FORGET)
		mo_plan_forget(plan);
	else if (bits & MO_DRAW_REFRESH)
		mo_plan_refresh(plan);

	if (!mo_text_take_frame(mo, plan,
				READ_ONCE(mo_hardware_scroll) && mo_has(mo, MO_F_LOG_SCROLL)))
		return false;
	mo->link.count.frames++;
	return true;
}

static int mo_room_for(const struct mo_step *step)
{
	return (step->op == MO_OP_TEXT ? 1 : 2 + step->len) + step->tail;
}

/*
 * A scroll keeps the display from its buffer, so later bytes must wait. The buffer has
 * room for the delay of one, which lets a frame's last scroll be paid for after its line.
 */
static bool mo_pays_for_scroll(const struct mo_plan *plan, const struct mo_step *step)
{
	return step->op == MO_OP_SCROLL_OFF || (step->op == MO_OP_SCROLL_ON && plan->scrolls > 1);
}

/* Send @step and as many after it as there is room for; @more says if any is left. */
static int mo_send_batch(struct mo_display *mo, struct mo_step *step, bool *more)
{
	struct mo_link *link = &mo->link;
	int size, room = mo_link_wait_for_room(link);
	unsigned int scrolls = 0;
	bool unbroken;

	do {
		size = mo_queue(link, step->op, step->args, step->len);
		room -= size;
		scrolls += mo_pays_for_scroll(&mo->paint.plan, step);
		unbroken = step->tail;
		*more = size > 0 && mo_plan_next(&mo->paint.plan, step);
	} while (*more && (unbroken || room >= mo_room_for(step)));
	/* An error from the link has emptied the queue, but one from the encoder has not. */
	if (!link->unfinished)
		size = mo_link_flush(link) ?: size;
	mo_link_add_busy_time(link, scrolls * mo->paint.plan.cells * MO_SCROLL_CELL_US);
	return min(size, 0);
}

/*
 * The wire sets the pace of frames, but not of those that need no bytes. Each of them is
 * charged a fixed time instead, so that a flood of them does not keep the worker busy.
 */
static void mo_pace_empty_frame(struct mo_paint *paint)
{
	paint->rest_until = max(paint->rest_until + MO_EMPTY_FRAME_NS, ktime_get());
}

/* The later the frame is taken, the newer and the more complete it is. */
static void mo_wait_for_frame(struct mo_display *mo)
{
	ktime_t limit = ktime_add_ms(ktime_get(), MO_PIECES_MAX_MS), when = mo->paint.rest_until;

	do {
		mo_link_yield(&mo->link, when);
		when = min(mo_text_more_until(mo), limit);
	} while (ktime_before(ktime_get(), when));
}

/*
 * Send what has changed. The caller holds the link's lock, which is dropped between
 * batches, and sees to it that the paint worker does not run meanwhile.
 */
int mo_paint(struct mo_display *mo)
{
	struct mo_paint *paint = &mo->paint;
	struct mo_link *link = &mo->link;
	struct mo_step step;
	bool taken, more;
	u32 sent_before;
	int err;

	mo_wait_for_frame(mo);
	sent_before = link->count.tx_bytes;
	taken = mo_take_frame(mo);
	more = taken && mo_plan_next(&paint->plan, &step);

	for (;;) {
		/* One turn for both, or blinking LEDs would leave text none on a busy link. */
		err = mo_send_settings(mo);
		if (!err && more)
			err = mo_save_scroll_off(link) ?: mo_send_batch(mo, &step, &more);
		if (err || !more)
			break;
		mo_link_yield(link, 0);
	}

	if (taken && link->count.tx_bytes == sent_before)
		mo_pace_empty_frame(paint);
	if (err) {
		mo_plan_forget(&paint->plan);
		/* A busy writer must not keep the bus busy with a display that is away. */
		paint->rest_until = ktime_add_ms(ktime_get(), MO_FAILED_FRAME_MS);
	}

	spin_lock_irq(&mo->lock);
	/* A frame that was cut off may have left auto scroll on. */
	if (err)
		mo->unsent |= BIT(MO_SET_MODES);
	WRITE_ONCE(paint->error, err);
	mo_text_start_ticker(mo);
	spin_unlock_irq(&mo->lock);
	return err;
}

static void mo_paint_work(struct work_struct *work)
{
	struct mo_display *mo = container_of(work, struct mo_display, paint.work);

	mutex_lock(&mo->link.lock);
	mo_paint(mo);
	mutex_unlock(&mo->link.lock);
}

void mo_paint_init(struct mo_display *mo)
{
	INIT_WORK(&mo->paint.work, mo_paint_work);
}

static int mo_run_drain(struct mo_display *mo, void *arg)
{
	return mo_confirm_sent(&mo->link);
}

/* This is mo_flush(), except that a level which is still changing may stay unsent. */
int mo_await_paint(struct mo_display *mo)
{
	int err;

	/* A run that starts now also retries whatever an earlier one failed at. */
	mo_mark_unsent(mo, 0);
	flush_work(&mo->paint.work);
	err = READ_ONCE(mo->paint.error);
	return mo_request(mo, mo_run_drain, NULL) ?: err;
}

/* Wait until all text and settings so far have been sent, and return 0 or the link's error. */
int mo_flush(struct mo_display *mo)
{
	int err;

	mo_levels_hurry(mo, true);
	err = mo_await_paint(mo);
	mo_levels_hurry(mo, false);
	return err;
}
