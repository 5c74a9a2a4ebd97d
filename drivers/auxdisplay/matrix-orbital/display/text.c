// SPDX-License-Identifier: GPL-2.0
/*
 * The screen copy.
 *
 * Writers and the paint worker each work on a copy of their own, and hold the
 * display's spinlock only to take it or put it back. So the worker never waits for
 * a writer that has lost the processor, and it is woken only if the edit shows.
 */
#include <linux/string.h>

#include "../screen/screen.h"
#include "private.h"

#define MO_NEXT_PIECE_US	1000

void mo_text_get(struct mo_display *mo, struct mo_screen *copy)
{
	spin_lock_irq(&mo->lock);
	mo_screen_copy(copy, &mo->text.screen);
	spin_unlock_irq(&mo->lock);
	mo_screen_set_features(copy, READ_ONCE(mo_caps(mo)->features));
}

void mo_text_lock(struct mo_display *mo)
{
	mutex_lock(&mo->text.edit_lock);
}

void mo_text_unlock(struct mo_display *mo)
{
	mutex_unlock(&mo->text.edit_lock);
}

static void mo_begin(struct mo_display *mo, struct mo_screen *draft)
{
	unsigned int row;

	mutex_lock(&mo->text.edit_lock);
	mo_text_get(mo, draft);
	mo_ticker_rewind(draft);
	for (row = 0; row < MO_MAX_ROWS; row++)
		mo->text.tails[row] = mo->text.lines[row].tail;
}

void mo_text_begin(struct mo_display *mo, struct mo_screen *draft)
{
	mo_begin(mo, draft);
	mo_screen_take_over(draft);
}

void mo_text_begin_piece(struct mo_display *mo, struct mo_screen *draft)
{
	mo_begin(mo, draft);
	spin_lock_irq(&mo->lock);
	mo->text.more_until = ktime_add_us(ktime_get(), MO_NEXT_PIECE_US);
	spin_unlock_irq(&mo->lock);
	if (!mo->text.written)
		mo_screen_keep_glass(draft);
}

ktime_t mo_text_more_until(struct mo_display *mo)
{
	ktime_t when;

	spin_lock_irq(&mo->lock);
	when = mo->text.more_until;
	spin_unlock_irq(&mo->lock);
	return when;
}

void mo_text_commit(struct mo_display *mo, struct mo_screen *draft)
{
	struct mo_text *text = &mo->text;
	bool ticking = mo_ticker_show(draft);

	spin_lock_irq(&mo->lock);
	/* A frame that is due will have this edit too. One that failed gets another try. */
	if (!(mo->unsent & MO_DRAW_CHANGES) &&
	    (!text->written || READ_ONCE(mo->paint.error) ||
	     mo_frame_may_differ(&text->screen, draft)))
		mo_mark_unsent_locked(mo, MO_DRAW_CHANGES);
	/* The worker may have handed out glyph slots meanwhile. */
	memcpy(draft->drawn, text->screen.drawn, sizeof(draft->drawn));
	mo_screen_copy(&text->screen, draft);
	WRITE_ONCE(text->written, true);
	mo->tick.wanted = ticking;
	mo_tick_start(mo);
	spin_unlock_irq(&mo->lock);
	mutex_unlock(&text->edit_lock);
}

void mo_text_cancel(struct mo_display *mo)
{
	unsigned int row;

	for (row = 0; row < MO_MAX_ROWS; row++)
		mo->text.lines[row].tail = mo->text.tails[row];
	mutex_unlock(&mo->text.edit_lock);
}

/* A step is an edit like any other, so it is drawn at the same cost and never touches the link. */
static void mo_step_work(struct work_struct *work)
{
	struct mo_display *mo = container_of(work, struct mo_display, tick.work.work);
	struct mo_screen draft;
	bool runs;

	mo_begin(mo, &draft);
	spin_lock_irq(&mo->lock);
	runs = mo_tick_runs(mo);
	spin_unlock_irq(&mo->lock);

	if (runs) {
		mo_ticker_step(&draft);
		mo_text_commit(mo, &draft);
	} else {
		mo_text_cancel(mo);
	}
}

void mo_text_init(struct mo_display *mo)
{
	mutex_init(&mo->text.edit_lock);
	mo_tick_init(mo, mo_step_work);
}

bool mo_text_take_frame(struct mo_display *mo, struct mo_plan *plan, bool may_scroll)
{
	struct mo_screen screen;

	if (!READ_ONCE(mo->text.written))
		return false;
	mo_text_get(mo, &screen);
	mo_plan_begin(plan, &screen, may_scroll);

	spin_lock_irq(&mo->lock);
	memcpy(mo->text.screen.drawn, screen.drawn, sizeof(screen.drawn));
	spin_unlock_irq(&mo->lock);
	return true;
}

enum mo_mode mo_text_mode(struct mo_display *mo)
{
	return READ_ONCE(mo->text.screen.mode);
}

void mo_text_set_mode(struct mo_display *mo, enum mo_mode mode)
{
	struct mo_screen draft;

	mo_begin(mo, &draft);
	if (mo->text.written) {
		mo_screen_set_mode(&draft, mode);
		mo_text_commit(mo, &draft);
	} else {
		/* A first edit would wipe the start-up screen. */
		WRITE_ONCE(mo->text.screen.mode, mode);
		mo_text_cancel(mo);
	}
}

enum mo_charset mo_text_charset(struct mo_display *mo)
{
	return READ_ONCE(mo->text.screen.charset);
}

void mo_text_set_charset(struct mo_display *mo, enum mo_charset charset)
{
	mutex_lock(&mo->text.edit_lock);
	spin_lock_irq(&mo->lock);
	if (charset != mo->text.screen.charset)
		mo_mark_unsent_locked(mo, MO_DRAW_CHANGES);
	WRITE_ONCE(mo->text.screen.charset, charset);
	spin_unlock_irq(&mo->lock);
	mutex_unlock(&mo->text.edit_lock);
}
