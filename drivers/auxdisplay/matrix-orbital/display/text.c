// SPDX-License-Identifier: GPL-2.0
/*
 * The driver's copy of the screen, and the timer that moves the ticker through it.
 *
 * Writers take turns at editing a draft, and the paint worker draws from a snapshot. Each
 * holds the display's spinlock only to copy the screen. So the worker never waits for a
 * writer that has lost the processor, and it is woken only if the edit can be seen.
 */
#include <linux/string.h>

#include "private.h"

#define MO_NEXT_PIECE_US	1000

/*
 * The ticker stands still while nobody could see it move: in the dark, after a failed
 * paint, during suspend and under a text lock. A paint follows the end of each of those,
 * and starts it again.
 */
static bool mo_ticker_runs(struct mo_display *mo)
{
	lockdep_assert_held(&mo->lock);
	return mo->text.ticking && mo_get(mo, MO_SET_SCROLL_STEP) && mo_get(mo, MO_SET_LIGHT) &&
	       mo_get(mo, MO_SET_BRIGHTNESS) && !READ_ONCE(mo->paint.error) &&
	       !READ_ONCE(mo->link.suspended) && !(READ_ONCE(mo->eeprom.lock) & MO_LOCK_TEXT);
}

/* A step that is already due is not put off, or frequent writes would stop the ticker. */
void mo_text_start_ticker(struct mo_display *mo)
{
	if (mo_ticker_runs(mo) && !delayed_work_pending(&mo->text.step_work))
		mo_work_after(mo, &mo->text.step_work,
			      msecs_to_jiffies(mo_get(mo, MO_SET_SCROLL_STEP)));
}

int mo_text_set_scroll_step(struct mo_display *mo, u32 ms)
{
	spin_lock_irq(&mo->lock);
	if (ms != mo_get(mo, MO_SET_SCROLL_STEP))
		cancel_delayed_work(&mo->text.step_work);
	mo_set_quietly(mo, MO_SET_SCROLL_STEP, ms);
	mo_text_start_ticker(mo);
	spin_unlock_irq(&mo->lock);
	return 0;
}

/* Keep other writers out, for a change that must stay in order with their text. */
void mo_text_lock(struct mo_display *mo)
{
	mutex_lock(&mo->text.edit_lock);
}

void mo_text_unlock(struct mo_display *mo)
{
	mutex_unlock(&mo->text.edit_lock);
}

void mo_text_get(struct mo_display *mo, struct mo_screen *copy)
{
	spin_lock_irq(&mo->lock);
	mo_screen_copy(copy, &mo->text.screen);
	spin_unlock_irq(&mo->lock);
	mo_screen_set_features(copy, READ_ONCE(mo_caps(mo)->features));
}

static struct mo_screen *mo_begin(struct mo_display *mo)
{
	struct mo_text *text = &mo->text;
	unsigned int row;

	mo_text_lock(mo);
	/*
	 * After a commit the draft equals the screen, which saves most writes a copy. Only its
	 * drawn[] gets out of date, and no edit reads that.
	 */
	if (!text->draft_current || text->draft.features != READ_ONCE(mo->link.caps.features))
		mo_text_get(mo, &text->draft);
	text->draft_current = false;
	if (text->draft.moving)
		mo_ticker_rewind(&text->draft);
	for (row = 0; row < MO_MAX_ROWS; row++)
		text->tails[row] = text->lines[row].tail;
	return &text->draft;
}

/*
 * Start an edit, and return the draft that the caller may change until mo_text_commit() or
 * mo_text_cancel(). The first commit wipes whatever the display showed before the driver
 * had it.
 */
struct mo_screen *mo_text_begin(struct mo_display *mo)
{
	struct mo_screen *draft = mo_begin(mo);

	mo_screen_take_over(draft);
	return draft;
}

/*
 * Start an edit for a program that believes it has a bare display. Cells that it has not
 * written stay as the display has them. It may send a frame in many writes, so drawing
 * waits a moment for more.
 */
struct mo_screen *mo_text_begin_piece(struct mo_display *mo)
{
	struct mo_screen *draft = mo_begin(mo);

	spin_lock_irq(&mo->lock);
	mo->text.more_until = ktime_add_us(ktime_get(), MO_NEXT_PIECE_US);
	spin_unlock_irq(&mo->lock);
	if (!mo->text.written)
		mo_screen_keep_startup(draft);
	return draft;
}

ktime_t mo_text_more_until(struct mo_display *mo)
{
	ktime_t when;

	spin_lock_irq(&mo->lock);
	when = mo->text.more_until;
	spin_unlock_irq(&mo->lock);
	return when;
}

/* Make the draft the screen, and have it drawn if it looks different. */
void mo_text_commit(struct mo_display *mo)
{
	struct mo_text *text = &mo->text;
	struct mo_screen *draft = &text->draft;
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
	text->ticking = ticking;
	if (ticking)
		mo_text_start_ticker(mo);
	spin_unlock_irq(&mo->lock);
	text->draft_current = true;
	mo_text_unlock(mo);
}

/* The edit may have cut long lines short, but must not have written or scrolled any. */
void mo_text_cancel(struct mo_display *mo)
{
	unsigned int row;

	for (row = 0; row < MO_MAX_ROWS; row++)
		mo->text.lines[row].tail = mo->text.tails[row];
	mo_text_unlock(mo);
}

/* A step is an edit like any other, so it is drawn at the same cost and never touches the link. */
static void mo_step_work(struct work_struct *work)
{
	struct mo_display *mo = container_of(work, struct mo_display, text.step_work.work);
	struct mo_screen *draft = mo_begin(mo);
	bool runs;

	spin_lock_irq(&mo->lock);
	runs = mo_ticker_runs(mo);
	spin_unlock_irq(&mo->lock);

	if (runs) {
		mo_ticker_step(draft);
		mo_text_commit(mo);
	} else {
		mo_text_cancel(mo);
	}
}

void mo_text_init(struct mo_display *mo)
{
	mutex_init(&mo->text.edit_lock);
	INIT_DELAYED_WORK(&mo->text.step_work, mo_step_work);
}

/* Start the planner on the screen as it is now. There is no frame before the first edit. */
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

u32 mo_text_mode(struct mo_display *mo)
{
	return READ_ONCE(mo->text.screen.mode);
}

int mo_text_set_mode(struct mo_display *mo, u32 mode)
{
	struct mo_screen *draft = mo_begin(mo);

	if (mo->text.written) {
		mo_screen_set_mode(draft, mode);
		mo_text_commit(mo);
	} else {
		/* A first edit would wipe the start-up screen. */
		WRITE_ONCE(mo->text.screen.mode, mode);
		mo_text_cancel(mo);
	}
	return 0;
}

u32 mo_text_charset(struct mo_display *mo)
{
	return READ_ONCE(mo->text.screen.charset);
}

int mo_text_set_charset(struct mo_display *mo, u32 charset)
{
	mo_text_lock(mo);
	spin_lock_irq(&mo->lock);
	if (charset != mo->text.screen.charset)
		mo_mark_unsent_locked(mo, MO_DRAW_CHANGES);
	WRITE_ONCE(mo->text.screen.charset, charset);
	spin_unlock_irq(&mo->lock);
	mo->text.draft_current = false;
	mo_text_unlock(mo);
	return 0;
}
