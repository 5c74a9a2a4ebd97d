// SPDX-License-Identifier: GPL-2.0
/*
 * Turns settings into commands.
 *
 * Some commands may have a second effect, which no manual rules out: a brightness
 * may light a dark display, switching that on may light the keypad, and a line of
 * an LK162B-7T's header may also be one of an indicator's outputs. A refresh must
 * not be seen, so it leaves out a command whose second effect would show.
 */
#include <linux/bitops.h>
#include <linux/string.h>

#include "private.h"

/* These light a dark display, or may. */
#define MO_SET_LIGHTING	(BIT(MO_SET_BRIGHTNESS) | BIT(MO_SET_COLOR))
/* These have no value that a user could have left unset. */
#define MO_SET_ALWAYS	(BIT(MO_SET_MODES) | BIT(MO_SET_OLDER_GPOS) | BIT(MO_SET_GPOS))

static bool mo_lights_keypad_unasked(struct mo_display *mo)
{
	return mo_get(mo, MO_SET_LIGHT) && !mo_get(mo, MO_SET_KEY_LIGHT);
}

static unsigned long mo_unsafe_to_refresh(struct mo_display *mo)
{
	return BIT(MO_SET_OLDER_GPOS) | mo_overridden_indicators(mo) |
	       (mo_lights_keypad_unasked(mo) ? BIT(MO_SET_LIGHT) | BIT(MO_SET_HANG_TIMER) : 0);
}

void mo_restore(struct mo_display *mo, enum mo_restore why)
{
	unsigned long bits = READ_ONCE(mo->settings.set) | MO_SET_ALWAYS;

	if (why == MO_REFRESH)
		bits &= ~mo_unsafe_to_refresh(mo);
	bits |= why == MO_REFRESH || why == MO_PATCH ? MO_DRAW_REFRESH : MO_DRAW_FORGET;
	/* The header's mode may be kept in EEPROM, so it is never sent on a timer. */
	if (why == MO_POWERED_UP)
		bits |= BIT(MO_SET_HEADER);
	mo_mark_unsent(mo, bits);
}

static int mo_send_indicator(struct mo_display *mo, u8 index, u8 color)
{
	u8 outputs, odd = mo_first_indicator_output(mo) + 2 * index;

	if (mo_has(mo, MO_F_LED_COMMAND))
		return mo_send(&mo->link, MO_OP_INDICATOR, (u8[]){ index, color }, 2);

	outputs = mo_indicator_outputs(mo, color);
	return mo_send_output(mo, odd, outputs & 1) ?: mo_send_output(mo, odd + 1, outputs & 2);
}

/* On a display that stores it, a new value counts against the limit on saves. */
static int mo_send_level(struct mo_display *mo, enum mo_autosave item, enum mo_op op,
			 const u8 *args, size_t len)
{
	u32 *stored = &mo->eeprom.autosaved[item], value = 1;
	size_t i;

	for (i = 0; i < len; i++)
		value = value << BITS_PER_BYTE | args[i];
	if (mo_op_autosaves(mo_caps(mo), op) && value != *stored) {
		int err = mo_link_count_save(&mo->link);

		if (err)
			return err;
		*stored = value;
	}
	return mo_send(&mo->link, op, args, len);
}

static int mo_send_color(struct mo_display *mo)
{
	u8 rgb[MO_RGB];

	spin_lock_irq(&mo->lock);
	memcpy(rgb, mo->settings.color, MO_RGB);
	spin_unlock_irq(&mo->lock);
	return mo_send_level(mo, MO_AUTOSAVE_COLOR, MO_OP_COLOR, rgb, MO_RGB);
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
static int mo_send_light(struct mo_display *mo, bool on)
{
	int err = on || mo->light.timer_running ? mo_send0(&mo->link, MO_OP_LIGHT_ON) : 0;

	if (err)
		return err;
	mo->light.timer_running = false;
	return on ? 0 : mo_send0(&mo->link, MO_OP_LIGHT_OFF);
}

static int mo_send_hang_timer(struct mo_display *mo)
{
	u8 minutes = mo_timer_minutes(mo);

	if (!minutes)
		return mo->light.timer_running ? mo_send_light(mo, mo_get(mo, MO_SET_LIGHT)) : 0;
	mo->light.timer_running = true;
	return mo_send1(&mo->link, MO_OP_LIGHT_TIMED, minutes);
}

int mo_send_setting(struct mo_display *mo, enum mo_setting which, u8 value)
{
	struct mo_link *link = &mo->link;

	switch (which) {
	case MO_SET_MODES:
		return mo_send_modes(link);
	case MO_SET_HEADER:
		return mo_send_header(mo, mo->outputs.header);
	case MO_SET_OLDER_GPOS:
	case MO_SET_GPOS:
		return mo_send_outputs(mo, which == MO_SET_OLDER_GPOS);
	case MO_SET_BRIGHTNESS:
		if (mo_has(mo, MO_F_VFD))
			return mo_send1(link, MO_OP_VFD_DIM, mo_vfd_code(&mo->settings, value));
		return mo_send_level(mo, MO_AUTOSAVE_BRIGHTNESS, MO_OP_BRIGHTNESS, &value, 1);
	case MO_SET_COLOR:
		return mo_send_color(mo);
	case MO_SET_LIGHT:
		return mo_send_light(mo, value);
	case MO_SET_HANG_TIMER:
		return mo_send_hang_timer(mo);
	case MO_SET_CONTRAST:
		return mo_send_level(mo, MO_AUTOSAVE_CONTRAST, MO_OP_CONTRAST, &value, 1);
	case MO_SET_KEY_LIGHT:
		if (!value)
			return mo_send0(link, MO_OP_KEY_LIGHT_OFF);
		return mo_send1(link, MO_OP_KEY_LIGHT, value);
	case MO_SET_DEBOUNCE:
		return mo_send1(link, MO_OP_DEBOUNCE, value);
	case MO_SET_KEY_BEEP:
		return mo_send1(link, MO_OP_KEY_BEEP, value);
	case MO_SET_BEEP:
		return mo_send1(link, MO_OP_BEEP, value);
	default:
		return mo_send_indicator(mo, which - MO_SET_INDICATOR, value);
	}
}

/* Return: the settings to send now. A brightness or a colour waits until the light is on. */
static unsigned long mo_take_settings(struct mo_display *mo)
{
	unsigned long bits = mo_take_unsent(mo, GENMASK(MO_SETTINGS - 1, 0));

	if (bits & BIT(MO_SET_LIGHT)) {
		bits |= READ_ONCE(mo->settings.set) & (MO_SET_LIGHTING | BIT(MO_SET_HANG_TIMER));
		if (mo_lights_keypad_unasked(mo))
			bits |= BIT(MO_SET_KEY_LIGHT);
	}
	/* Starting the timer and cancelling it are both done by switching the light on. */
	if (bits & BIT(MO_SET_HANG_TIMER) && (mo_timer_minutes(mo) || mo->light.timer_running) &&
	    !mo_get(mo, MO_SET_KEY_LIGHT))
		bits |= BIT(MO_SET_KEY_LIGHT);
	if (!mo_get(mo, MO_SET_LIGHT))
		bits &= ~MO_SET_LIGHTING;
	return bits & ~mo_blocked_indicators(mo);
}

int mo_send_settings(struct mo_display *mo)
{
	unsigned long bits = mo_take_settings(mo);
	unsigned int which;

	for_each_set_bit(which, &bits, MO_SETTINGS) {
		int err = mo_send_setting(mo, which, mo_get(mo, which));

		/* Firmware that lacks a command, or the limit on saves, is no link error. */
		if (err && err != -EOPNOTSUPP && err != -EAGAIN) {
			spin_lock_irq(&mo->lock);
			mo->unsent |= bits & ~BIT(MO_SET_BEEP) & -BIT(which);
			spin_unlock_irq(&mo->lock);
			return err;
		}
	}
	return 0;
}
