// SPDX-License-Identifier: GPL-2.0
/*
 * The backlight, or a VFD's brightness. The first half decides whether the light is on,
 * from the user's wish, the colour, a flash and the time since the last key. The second
 * half sends the result.
 */
#include <linux/bitops.h>

#include "private.h"

#define MO_FLASH_S	4	/* as in charlcd */
#define MO_RENEW_S	30	/* half of the shortest hang timeout */

/* A backlight that nobody has touched stays as the display has it, unless @force. */
static void mo_light_apply(struct mo_display *mo, bool force)
{
	struct mo_light *light = &mo->light;
	bool dark = !light->on || light->idle || light->black || light->zero;
	bool lit = light->flashing || !dark || !mo_has(mo, MO_F_LIGHT);

	if (force || lit != mo_get(mo, MO_SET_LIGHT))
		mo_set_locked(mo, MO_SET_LIGHT, lit);
	mo_text_start_ticker(mo);
}

static void mo_light_wake(struct mo_display *mo, bool force)
{
	unsigned long timeout_s = mo_get(mo, MO_SET_LIGHT_TIMEOUT);

	mo->light.idle = false;
	if (timeout_s)
		mo_work_after(mo, &mo->light.idle_work, timeout_s * HZ);
	mo_light_apply(mo, force);
}

static void mo_light_idle_work(struct work_struct *work)
{
	struct mo_display *mo = container_of(work, struct mo_display, light.idle_work.work);
	struct mo_light *light = &mo->light;

	spin_lock_irq(&mo->lock);
	/* A key may have come since the timer fired. */
	light->idle = mo_get(mo, MO_SET_LIGHT_TIMEOUT) && !delayed_work_pending(&light->idle_work);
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

/* A refresh restarts the display's timer too, but refreshes may be rare or switched off. */
static void mo_light_renew_work(struct work_struct *work)
{
	struct mo_display *mo = container_of(work, struct mo_display, light.renew_work.work);

	spin_lock_irq(&mo->lock);
	if (mo_get(mo, MO_SET_HANG_TIMER)) {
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

/* The brightness that the user wants is 0 while the light is switched off. */
u8 mo_light_level(struct mo_display *mo)
{
	u8 level;

	spin_lock_irq(&mo->lock);
	level = mo->light.on ? mo_get(mo, MO_SET_BRIGHTNESS) : 0;
	spin_unlock_irq(&mo->lock);
	return level;
}

/* This is for the backlight device, where the level 0 and @blanked both mean off. */
void mo_light_set(struct mo_display *mo, u8 level, bool blanked)
{
	spin_lock_irq(&mo->lock);
	mo->light.on = level && !blanked;
	if (mo->light.on) {
		mo->light.black = false;
		mo->light.zero = false;
		/* Unblanking chooses no level, and the display may have stored another. */
		if (!mo->light.blanked || level != mo_get(mo, MO_SET_BRIGHTNESS))
			mo_set_locked(mo, MO_SET_BRIGHTNESS, level);
	}
	mo->light.blanked = blanked;
	mo_light_wake(mo, true);
	spin_unlock_irq(&mo->lock);
}

/*
 * Set the brightness, and leave the light on or off as it is. Here an LCD's 0 is only its
 * dimmest level. The caller holds mo_text_lock().
 */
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

/* The light comes on at the level that it last had. The caller holds mo_text_lock(). */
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

/*
 * Set the colour, from any context. On the backpack, black only switches the light off, so
 * that blinking does not wear it out. NULL undoes black, and leaves the colour as it is.
 */
void mo_light_color(struct mo_display *mo, const u8 *rgb)
{
	u32 color = rgb ? rgb[0] << 16 | rgb[1] << 8 | rgb[2] : 0;
	unsigned long flags;

	spin_lock_irqsave(&mo->lock, flags);
	mo->light.black = rgb && !color && mo_has(mo, MO_F_AUTOSAVE);
	if (rgb && !mo->light.black)
		mo_set_locked(mo, MO_SET_COLOR, color);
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

int mo_light_set_timeout(struct mo_display *mo, u32 seconds)
{
	spin_lock_irq(&mo->lock);
	mo_set_quietly(mo, MO_SET_LIGHT_TIMEOUT, seconds);
	mo_light_wake(mo, false);
	spin_unlock_irq(&mo->lock);
	/* A key must wake the light even if no program reads the keypad. */
	mo_keys_wake(mo);
	return 0;
}

/* Have the display put its light out by itself once the host has hung for so long. */
int mo_light_set_hang_timeout(struct mo_display *mo, u32 minutes)
{
	spin_lock_irq(&mo->lock);
	mo_set_locked(mo, MO_SET_HANG_TIMER, minutes);
	if (minutes) {
		/* An earlier hang may have left the light off. */
		mo_light_apply(mo, true);
		mo_work_after(mo, &mo->light.renew_work, 0);
	}
	spin_unlock_irq(&mo->lock);
	return 0;
}

/* A key restarts the timeout. This may be called in any context. */
void mo_light_key(struct mo_display *mo)
{
	unsigned long flags;

	spin_lock_irqsave(&mo->lock, flags);
	mo_light_wake(mo, false);
	spin_unlock_irqrestore(&mo->lock, flags);
}

/* The manuals say that a VFD's argument 0 is its brightest, but on some units it is reversed. */
int mo_light_reverse_vfd(struct mo_display *mo, u32 reversed)
{
	mo_set_quietly(mo, MO_SET_VFD_REVERSED, reversed);
	mo_resend(mo, BIT(MO_SET_BRIGHTNESS));
	return 0;
}

/* Levels run from 1, the dimmest, to MO_VFD_LEVELS. The command's argument is a code from 0. */
u8 mo_vfd_level(struct mo_display *mo, u8 code)
{
	return mo_get(mo, MO_SET_VFD_REVERSED) ? code + 1 : MO_VFD_LEVELS - code;
}

static u8 mo_vfd_code(struct mo_display *mo, u8 level)
{
	return mo_get(mo, MO_SET_VFD_REVERSED) ? level - 1 : MO_VFD_LEVELS - level;
}

int mo_send_brightness(struct mo_display *mo, enum mo_setting which, u32 level)
{
	if (mo_has(mo, MO_F_VFD))
		return mo_send1(&mo->link, MO_OP_VFD_DIM, mo_vfd_code(mo, level));
	return mo_send_level(mo, which, MO_OP_BRIGHTNESS, (u8[]){ level }, 1);
}

int mo_save_brightness(struct mo_display *mo, enum mo_setting which, u32 level)
{
	if (mo_has(mo, MO_F_VFD))
		return mo_send1(&mo->link, MO_OP_SAVE_VFD_DIM, mo_vfd_code(mo, level));
	return mo_send1(&mo->link, MO_OP_SAVE_BRIGHTNESS, level);
}

int mo_send_color(struct mo_display *mo, enum mo_setting which, u32 color)
{
	u8 rgb[MO_RGB] = { color >> 16, color >> 8, color };

	return mo_send_level(mo, which, mo_has(mo, MO_F_RGB) ? MO_OP_SAVE_COLOR : MO_OP_COLOR, rgb,
			     MO_RGB);
}

int mo_send_key_light(struct mo_display *mo, enum mo_setting which, u32 level)
{
	if (!level)
		return mo_send0(&mo->link, MO_OP_KEY_LIGHT_OFF);
	return mo_send1(&mo->link, MO_OP_KEY_LIGHT, level);
}

/*
 * By one manual, "backlight on" with minutes switches the light off after that time, and
 * by another it switches it on. So the timer runs only while the light is on already.
 */
static u8 mo_timer_minutes(struct mo_display *mo)
{
	return mo_get(mo, MO_SET_LIGHT) && !mo_unattended(mo) ? mo_get(mo, MO_SET_HANG_TIMER) : 0;
}

/* "On" without minutes also cancels the timer, which "off" is not known to do. */
int mo_send_light(struct mo_display *mo, enum mo_setting which, u32 on)
{
	int err = on || mo->light.timer_running ? mo_send0(&mo->link, MO_OP_LIGHT_ON) : 0;

	if (err)
		return err;
	mo->light.timer_running = false;
	return on ? 0 : mo_send0(&mo->link, MO_OP_LIGHT_OFF);
}

int mo_send_hang_timer(struct mo_display *mo, enum mo_setting which, u32 unused)
{
	u8 minutes = mo_timer_minutes(mo);

	if (!minutes && !mo->light.timer_running)
		return 0;
	if (!minutes)
		return mo_send_light(mo, MO_SET_LIGHT, mo_get(mo, MO_SET_LIGHT));
	mo->light.timer_running = true;
	return mo_send1(&mo->link, MO_OP_LIGHT_TIMED, minutes);
}

/* No manual rules out that "backlight on" also lights a keypad that the user wants dark. */
static bool mo_lights_keypad_unasked(struct mo_display *mo)
{
	return mo_get(mo, MO_SET_LIGHT) && !mo_get(mo, MO_SET_KEY_LIGHT);
}

/* A refresh must not be seen, so it leaves out what could make the keypad flash. */
unsigned long mo_light_unsafe_to_refresh(struct mo_display *mo)
{
	return mo_lights_keypad_unasked(mo) ? BIT(MO_SET_LIGHT) | BIT(MO_SET_HANG_TIMER) : 0;
}

/* Given the settings that have changed, return those to send, allowing for side effects. */
unsigned long mo_light_adjust_unsent(struct mo_display *mo, unsigned long bits)
{
	/* These may light a dark display, so they wait until the light is on. */
	const unsigned long levels = BIT(MO_SET_BRIGHTNESS) | BIT(MO_SET_COLOR);

	if (bits & BIT(MO_SET_LIGHT)) {
		bits |= READ_ONCE(mo->settings.set) & (levels | BIT(MO_SET_HANG_TIMER));
		if (mo_lights_keypad_unasked(mo))
			bits |= BIT(MO_SET_KEY_LIGHT);
	}
	/* Starting the timer and cancelling it are both done by switching the light on. */
	if (bits & BIT(MO_SET_HANG_TIMER) && (mo_timer_minutes(mo) || mo->light.timer_running) &&
	    !mo_get(mo, MO_SET_KEY_LIGHT))
		bits |= BIT(MO_SET_KEY_LIGHT);
	return mo_get(mo, MO_SET_LIGHT) ? bits : bits & ~levels;
}
