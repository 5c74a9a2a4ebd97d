// SPDX-License-Identifier: GPL-2.0
/*
 * Settings are state, not a queue: a setter notes the value and wakes the paint
 * worker, which sends the newest. So setters work in any context, and nothing
 * piles up.
 */
#include <linux/bitops.h>
#include <linux/string.h>

#include "private.h"

void mo_settings_init(struct mo_display *mo)
{
	struct mo_settings *s = &mo->settings;

	s->value[MO_SET_BRIGHTNESS] = U8_MAX;
	s->value[MO_SET_LIGHT] = 1;
	s->value[MO_SET_CONTRAST] = 128;
	s->value[MO_SET_KEY_LIGHT] = U8_MAX;
	s->value[MO_SET_DEBOUNCE] = 8;
	s->value[MO_SET_BEEP] = 1;
	memcpy(s->led_map, mo->config.led_map, sizeof(s->led_map));
	s->reversed = mo->config.brightness_reversed;
}

u8 mo_get(struct mo_display *mo, enum mo_setting which)
{
	return READ_ONCE(mo->settings.value[which]);
}

bool mo_is_set(struct mo_display *mo, enum mo_setting which)
{
	return READ_ONCE(mo->settings.set) & BIT(which);
}

void mo_set_locked(struct mo_display *mo, enum mo_setting which, u8 value)
{
	struct mo_settings *s = &mo->settings;

	lockdep_assert_held(&mo->lock);
	/* Class devices turn themselves off when they go, but the display is to stay. */
	if (mo_stopping(mo) || (s->set & BIT(which) && s->value[which] == value))
		return;
	WRITE_ONCE(s->value[which], value);
	s->set |= BIT(which);
	mo_mark_unsent_locked(mo, BIT(which));
}

void mo_set(struct mo_display *mo, enum mo_setting which, u8 value)
{
	unsigned long flags;

	spin_lock_irqsave(&mo->lock, flags);
	mo_set_locked(mo, which, value);
	spin_unlock_irqrestore(&mo->lock, flags);
}

void mo_set_debounce(struct mo_display *mo, unsigned int ms)
{
	mo_set(mo, MO_SET_DEBOUNCE, DIV_ROUND_CLOSEST(ms * 1000, MO_DEBOUNCE_UNIT_US));
}

void mo_set_beep_length(struct mo_display *mo, unsigned int ms)
{
	WRITE_ONCE(mo->settings.value[MO_SET_BEEP], DIV_ROUND_CLOSEST(ms, MO_BEEP_UNIT_MS));
}

void mo_beep(struct mo_display *mo)
{
	mo_mark_unsent(mo, BIT(MO_SET_BEEP));
}

void mo_resend(struct mo_display *mo, unsigned long bits)
{
	mo_mark_unsent(mo, bits & READ_ONCE(mo->settings.set));
}

void mo_lasting_settings(struct mo_display *mo, struct mo_settings *out)
{
	const struct mo_settings *s = &mo->settings;
	unsigned int which;

	memset(out, 0, sizeof(*out));
	spin_lock_irq(&mo->lock);
	out->set = s->set & ~(BIT(MO_SET_KEY_BEEP) | BIT(MO_SET_HANG_TIMER));
	for_each_set_bit(which, &out->set, MO_SETTINGS)
		out->value[which] = which == MO_SET_LIGHT ? mo->light.on : s->value[which];
	memcpy(out->led_map, s->led_map, sizeof(s->led_map));
	out->reversed = s->reversed;
	spin_unlock_irq(&mo->lock);
}

bool mo_brightness_reversed(struct mo_display *mo)
{
	return READ_ONCE(mo->settings.reversed);
}

void mo_reverse_brightness(struct mo_display *mo, bool reversed)
{
	WRITE_ONCE(mo->settings.reversed, reversed);
	mo_resend(mo, BIT(MO_SET_BRIGHTNESS));
}

u8 mo_vfd_code(const struct mo_settings *settings, u8 level)
{
	return READ_ONCE(settings->reversed) ? level - 1 : MO_VFD_LEVELS - level;
}

u8 mo_vfd_level(struct mo_display *mo, u8 code)
{
	return mo_brightness_reversed(mo) ? code + 1 : MO_VFD_LEVELS - code;
}

bool mo_keys_shared(struct mo_display *mo)
{
	return READ_ONCE(mo->settings.share_keys);
}

void mo_share_keys(struct mo_display *mo, bool shared)
{
	WRITE_ONCE(mo->settings.share_keys, shared);
}

void mo_get_led_map(struct mo_display *mo, u8 *map)
{
	spin_lock_irq(&mo->lock);
	memcpy(map, mo->settings.led_map, MO_COLORS);
	spin_unlock_irq(&mo->lock);
}

void mo_set_led_map(struct mo_display *mo, const u8 *map)
{
	spin_lock_irq(&mo->lock);
	memcpy(mo->settings.led_map, map, MO_COLORS);
	spin_unlock_irq(&mo->lock);
	mo_resend(mo, MO_SET_INDICATORS);
}

u8 mo_indicator_outputs(struct mo_display *mo, enum mo_color color)
{
	u8 outputs = 0;

	spin_lock_irq(&mo->lock);
	while (mo->settings.led_map[outputs] != color)
		outputs++;
	spin_unlock_irq(&mo->lock);
	return outputs;
}
