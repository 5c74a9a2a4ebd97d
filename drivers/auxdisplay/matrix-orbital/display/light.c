// SPDX-License-Identifier: GPL-2.0
/* Decides whether the backlight is on: the user's wish, a flash, the key timeout. */
#include "parts.h"

#define MO_FLASH_S	4	/* as in charlcd */

/* A backlight that nobody has touched stays as the display has it, unless @force. */
static void mo_light_apply(struct mo_display *mo, bool force)
{
	struct mo_light *light = &mo->state.light;
	bool lit = light->flashing || (light->on && !light->idle);

	if (force || lit != mo->state.settings.value[MO_SET_LIGHT])
		mo_set_locked(mo, MO_SET_LIGHT, lit);
}

static void mo_light_wake(struct mo_display *mo, bool force)
{
	struct mo_light *light = &mo->state.light;

	light->idle = false;
	if (light->timeout_s && !mo->state.stopping)
		mod_delayed_work(mo_workqueue, &light->idle_work,
				 (unsigned long)light->timeout_s * HZ);
	mo_light_apply(mo, force);
}

static void mo_light_idle_work(struct work_struct *work)
{
	struct mo_display *mo = container_of(work, struct mo_display, state.light.idle_work.work);
	struct mo_light *light = &mo->state.light;

	spin_lock_irq(&mo->state.lock);
	/* A key may have come since the timer fired. */
	light->idle = light->timeout_s && !delayed_work_pending(&light->idle_work);
	mo_light_apply(mo, false);
	spin_unlock_irq(&mo->state.lock);
}

static void mo_light_flash_work(struct work_struct *work)
{
	struct mo_display *mo = container_of(work, struct mo_display, state.light.flash_work.work);
	struct mo_light *light = &mo->state.light;

	spin_lock_irq(&mo->state.lock);
	light->flashing = delayed_work_pending(&light->flash_work);
	mo_light_apply(mo, false);
	spin_unlock_irq(&mo->state.lock);
}

void mo_light_init(struct mo_display *mo)
{
	mo->state.light.on = true;
	INIT_DELAYED_WORK(&mo->state.light.idle_work, mo_light_idle_work);
	INIT_DELAYED_WORK(&mo->state.light.flash_work, mo_light_flash_work);
}

u8 mo_light_level(struct mo_display *mo)
{
	u8 level;

	spin_lock_irq(&mo->state.lock);
	level = mo->state.light.on ? mo->state.settings.value[MO_SET_BRIGHTNESS] : 0;
	spin_unlock_irq(&mo->state.lock);
	return level;
}

void mo_light_set(struct mo_display *mo, u8 level)
{
	spin_lock_irq(&mo->state.lock);
	mo->state.light.on = level;
	if (level)
		mo_set_locked(mo, MO_SET_BRIGHTNESS, level);
	mo_light_wake(mo, true);
	spin_unlock_irq(&mo->state.lock);
}

void mo_light_switch(struct mo_display *mo, bool on)
{
	bool changed;

	spin_lock_irq(&mo->state.lock);
	changed = mo->state.light.on != on;
	mo->state.light.on = on;
	mo_light_wake(mo, true);
	spin_unlock_irq(&mo->state.lock);

	if (IS_REACHABLE(CONFIG_BACKLIGHT_CLASS_DEVICE) && changed)
		mo_backlight_sync(mo);
}

void mo_light_flash(struct mo_display *mo)
{
	spin_lock_irq(&mo->state.lock);
	mo->state.light.flashing = true;
	if (!mo->state.stopping)
		mod_delayed_work(mo_workqueue, &mo->state.light.flash_work, MO_FLASH_S * HZ);
	mo_light_apply(mo, false);
	spin_unlock_irq(&mo->state.lock);
}

void mo_light_set_timeout(struct mo_display *mo, unsigned int seconds)
{
	spin_lock_irq(&mo->state.lock);
	WRITE_ONCE(mo->state.light.timeout_s, seconds);
	mo_light_wake(mo, false);
	spin_unlock_irq(&mo->state.lock);
	/* On I2C, somebody now has to look for the key. */
	mo_keypad_wake(mo, false);
}

void mo_light_key(struct mo_display *mo)
{
	unsigned long flags;

	spin_lock_irqsave(&mo->state.lock, flags);
	mo_light_wake(mo, false);
	spin_unlock_irqrestore(&mo->state.lock, flags);
}
