// SPDX-License-Identifier: GPL-2.0
/* Decides when the ticker makes its next step. Each step asks for the one after it. */
#include "private.h"

#define MO_SCROLL_STEP_MS	300	/* much faster, and an LCD's letters blur */

void mo_tick_init(struct mo_display *mo, work_func_t step)
{
	INIT_DELAYED_WORK(&mo->tick.work, step);
	mo->tick.step_ms = MO_SCROLL_STEP_MS;
}

/* A paint comes after each of these has ended, and starts the ticker again. */
static bool mo_glass_would_follow(struct mo_display *mo)
{
	return !READ_ONCE(mo->paint.error) && !READ_ONCE(mo->link.suspended) &&
	       !(READ_ONCE(mo->eeprom.lock) & MO_LOCK_TEXT);
}

bool mo_tick_runs(struct mo_display *mo)
{
	const u8 *value = mo->settings.value;

	lockdep_assert_held(&mo->lock);
	return mo->tick.wanted && mo->tick.step_ms && value[MO_SET_LIGHT] &&
	       value[MO_SET_BRIGHTNESS] && mo_glass_would_follow(mo);
}

void mo_tick_start(struct mo_display *mo)
{
	/* A step that is on its way is not put off, or frequent writes would stop the ticker. */
	if (mo_tick_runs(mo) && !delayed_work_pending(&mo->tick.work))
		mo_work_after(mo, &mo->tick.work, msecs_to_jiffies(mo->tick.step_ms));
}

unsigned int mo_get_scroll_step(struct mo_display *mo)
{
	return READ_ONCE(mo->tick.step_ms);
}

void mo_set_scroll_step(struct mo_display *mo, unsigned int ms)
{
	spin_lock_irq(&mo->lock);
	if (ms != mo->tick.step_ms)
		cancel_delayed_work(&mo->tick.work);
	WRITE_ONCE(mo->tick.step_ms, ms);
	mo_tick_start(mo);
	spin_unlock_irq(&mo->lock);
}
