// SPDX-License-Identifier: GPL-2.0
/*
 * The worker that sends what has changed.
 *
 * Each run takes one frame and draws it whole, so a flood of writes neither tears
 * a frame nor starves a row. It goes out in batches of a few bytes. Between two,
 * the link is free for others, and changed settings are sent.
 */
#include "../link/exchange.h"

#define MO_DRAW_ANY	(BIT(MO_DRAW_TEXT) | BIT(MO_DRAW_DOUBT) | BIT(MO_DRAW_FORGET))

/* Return: whether there is a frame to draw. */
static bool mo_take_frame(struct mo_display *mo)
{
	unsigned long bits = mo_take_requests(mo, MO_DRAW_ANY);
	bool written;

	if (!bits && !mo->paint_error)
		return false;
	if (bits & BIT(MO_DRAW_FORGET))
		mo_plan_forget(&mo->plan);
	else if (bits & BIT(MO_DRAW_DOUBT))
		mo_plan_refresh(&mo->plan);

	mutex_lock(&mo->screen_lock);
	written = mo->written;
	if (written)
		mo_plan_begin(&mo->plan, &mo->screen);
	mutex_unlock(&mo->screen_lock);

	mo->link.count.frames += written;
	return written;
}

/* Send @step and as many after it as there is room for; @more says if any is left. */
static int mo_send_batch(struct mo_display *mo, struct mo_step *step, bool *more)
{
	int size, room = mo_link_room(&mo->link);

	do {
		size = mo_queue(mo, step->op, step->args, step->len);
		room -= size;
		*more = size > 0 && mo_plan_next(&mo->plan, step);
	} while (*more && room >= (step->op == MO_OP_TEXT ? 1 : 2 + step->len));
	/* An error from the link has emptied the queue, but one from the encoder has not. */
	if (!mo->link.owed)
		size = mo_link_flush(&mo->link) ?: size;
	return min(size, 0);
}

int mo_paint(struct mo_display *mo)
{
	struct mo_step step;
	bool more;
	int err;

	/* The later the frame is taken, the newer it is. */
	mo_link_wait_room(&mo->link);
	more = mo_take_frame(mo) && mo_plan_next(&mo->plan, &step);

	for (;;) {
		/* One turn for both, or blinking LEDs would leave text none on a busy link. */
		mutex_lock(&mo->link.lock);
		err = mo_send_settings(mo);
		if (!err && more)
			err = mo_send_batch(mo, &step, &more);
		mutex_unlock(&mo->link.lock);
		if (err || !more)
			break;
		mo_link_wait_room(&mo->link);
	}

	if (err)
		mo_plan_forget(&mo->plan);
	WRITE_ONCE(mo->paint_error, err);
	return err;
}

static void mo_paint_work(struct work_struct *work)
{
	mo_paint(container_of(work, struct mo_display, paint_work));
}

void mo_paint_init(struct mo_display *mo)
{
	INIT_WORK(&mo->paint_work, mo_paint_work);
}

int mo_paint_flush(struct mo_display *mo)
{
	int err;

	/* A run that starts now also retries whatever an earlier one failed at. */
	mo_request(mo, 0);
	flush_work(&mo->paint_work);
	err = READ_ONCE(mo->paint_error);

	mutex_lock(&mo->link.lock);
	mo_link_pause(&mo->link, 0);
	mutex_unlock(&mo->link.lock);
	return err;
}

void mo_screen_edited(struct mo_display *mo)
{
	lockdep_assert_held(&mo->screen_lock);
	mo->written = true;
	mo_request(mo, BIT(MO_DRAW_TEXT));
}
