// SPDX-License-Identifier: GPL-2.0
/* Decides whether the backlight is on: the user's wish, its colour, a flash, the key timeout. */
#include <linux/string.h>

#include "private.h"

#define MO_FLASH_S	4	/* as in charlcd */
#define MO_RENEW_S	30	/* half of the shortest hang timeout */

/* A backlight that nobody has touched stays as the display has it, unless @force. */
static void mo_light_apply(struct mo_display *mo, bool force)
{
	struct mo_light *light = &mo->light;
	bool dark = !light->on || light->idle || light->black || light->zero;
	bool lit = light->flashing || !dark || !mo_has(mo, MO_F_LIGHT);

	if (force || lit != mo->settings.value[MO_SET_LIGHT])
		mo_set_locked(mo, MO_SET_LIGHT, lit);
	mo_tick_start(mo);
}

static void mo_light_wake(struct mo_display *mo, bool force)
{
	struct mo_light *light = &mo->light;

	light->idle = false;
	if (light->timeout_s)
		mo_work_after(mo, &light->idle_work, (unsigned long)light->timeout_s * HZ);
	mo_light_apply(mo, force);
}

static void mo_light_idle_work(struct work_struct *work)
{
	struct mo_display *mo = container_of(work, struct mo_display, light.idle_work.work);
	struct mo_light *light = &mo->light;

	spin_lock_irq(&mo->lock);
	/* A key may have come since the timer fired. */
	light->idle = light->timeout_s && !delayed_work_pending(&light->idle_work);
	mo_light_apply(mo, false);
	spin_unlock_irq(&mo->lock);
}

static void mo_light_flash_work(struct work_struct *work)
{
	struct mo_display *mo = container_of(work, struct mo_display, light.flash_work.work);
	struct mo_light *light = &mo->light;

	spin_lock_irq(&mo->lock);
	light->flashing = delayed_work_pending(&light->flash_work);
	mo_light_apply(mo, false);
	spin_unlock_irq(&mo->lock);
}

static void mo_light_renew_work(struct work_struct *work)
{
	struct mo_display *mo = container_of(work, struct mo_display, light.renew_work.work);

	spin_lock_irq(&mo->lock);
	if (mo->settings.value[MO_SET_HANG_TIMER]) {
		if (!READ_ONCE(mo->light.renewals_paused))
			mo_mark_unsent_locked(mo, BIT(MO_SET_HANG_TIMER));
		mo_work_after(mo, &mo->light.renew_work, MO_RENEW_S * HZ);
	}
	spin_unlock_irq(&mo->lock);
}

void mo_light_init(struct mo_display *mo)
{
	mo->light.on = true;
	INIT_DELAYED_WORK(&mo->light.idle_work, mo_light_idle_work);
	INIT_DELAYED_WORK(&mo->light.flash_work, mo_light_flash_work);
	INIT_DELAYED_WORK(&mo->light.renew_work, mo_light_renew_work);
}

u8 mo_light_level(struct mo_display *mo)
{
	u8 level;

	spin_lock_irq(&mo->lock);
	level = mo->light.on ? mo->settings.value[MO_SET_BRIGHTNESS] : 0;
	spin_unlock_irq(&mo->lock);
	return level;
}

void mo_light_set(struct mo_display *mo, u8 level, bool blanked)
{
	spin_lock_irq(&mo->lock);
	mo->light.on = level && !blanked;
	if (mo->light.on) {
		mo->light.black = false;
		mo->light.zero = false;
		/* Unblanking chooses no level, and the display may have stored another. */
		if (!mo->light.blanked || level != mo->settings.value[MO_SET_BRIGHTNESS])
			mo_set_locked(mo, MO_SET_BRIGHTNESS, level);
	}
	mo->light.blanked = blanked;
	mo_light_wake(mo, true);
	spin_unlock_irq(&mo->lock);
}

void mo_light_dim(struct mo_display *mo, u8 level)
{
	bool on;

	spin_lock_irq(&mo->lock);
	on = mo->light.on;
	/* Programs blink with this, which must not wear out a display that stores each level. */
	mo->light.zero = !level && mo_has(mo, MO_F_AUTOSAVE);
	if (!mo->light.zero)
		mo_set_locked(mo, MO_SET_BRIGHTNESS, level);
	mo_light_wake(mo, false);
	spin_unlock_irq(&mo->lock);

	if (on)
		mo_parts_light_switched(mo, true);
}

void mo_light_switch(struct mo_display *mo, bool on)
{
	bool changed;

	spin_lock_irq(&mo->lock);
	changed = mo->light.on != on;
	mo->light.on = on;
	mo_light_wake(mo, true);
	spin_unlock_irq(&mo->lock);

	if (changed)
		mo_parts_light_switched(mo, on);
}

void mo_light_color(struct mo_display *mo, const u8 *rgb)
{
	struct mo_settings *s = &mo->settings;
	unsigned long flags;

	spin_lock_irqsave(&mo->lock, flags);
	mo->light.black = rgb && !memchr_inv(rgb, 0, MO_RGB);
	if (rgb && !mo->light.black && !mo_stopping(mo) && memcmp(s->color, rgb, MO_RGB)) {
		memcpy(s->color, rgb, MO_RGB);
		s->set |= BIT(MO_SET_COLOR);
		mo_mark_unsent_locked(mo, BIT(MO_SET_COLOR));
	}
	mo_light_apply(mo, false);
	spin_unlock_irqrestore(&mo->lock, flags);
}

void mo_light_flash(struct mo_display *mo)
{
	spin_lock_irq(&mo->lock);
	mo->light.flashing = true;
	mo_work_after(mo, &mo->light.flash_work, MO_FLASH_S * HZ);
	mo_light_apply(mo, false);
	spin_unlock_irq(&mo->lock);
}

unsigned int mo_light_timeout(struct mo_display *mo)
{
	return READ_ONCE(mo->light.timeout_s);
}

void mo_light_set_timeout(struct mo_display *mo, unsigned int seconds)
{
	spin_lock_irq(&mo->lock);
	WRITE_ONCE(mo->light.timeout_s, seconds);
	mo_light_wake(mo, false);
	spin_unlock_irq(&mo->lock);
	/* Somebody may now have to poll for the key. */
	mo_keys_wake(mo);
}

void mo_light_set_hang_timeout(struct mo_display *mo, u8 minutes)
{
	spin_lock_irq(&mo->lock);
	mo_set_locked(mo, MO_SET_HANG_TIMER, minutes);
	if (minutes) {
		/* An earlier hang may have left the light off. */
		mo_light_apply(mo, true);
		mo_work_after(mo, &mo->light.renew_work, 0);
	}
	spin_unlock_irq(&mo->lock);
}

void mo_light_key(struct mo_display *mo)
{
	unsigned long flags;

	spin_lock_irqsave(&mo->lock, flags);
	mo_light_wake(mo, false);
	spin_unlock_irqrestore(&mo->lock, flags);
}
