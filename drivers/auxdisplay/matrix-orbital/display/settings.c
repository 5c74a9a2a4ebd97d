// SPDX-License-Identifier: GPL-2.0
/*
 * Settings are state, not a queue: a setter notes the value and wakes the worker,
 * which sends the newest. So setters work in any context, and nothing piles up.
 */
#include <linux/bitops.h>
#include <linux/string.h>

#include "../link/exchange.h"

/* These have no value that a user could have left unset. */
#define MO_SET_ALWAYS	(BIT(MO_SET_MODES) | BIT(MO_SET_GPOS))

void mo_state_init(struct mo_display *mo)
{
	struct mo_settings *s = &mo->state.settings;

	spin_lock_init(&mo->state.lock);
	s->value[MO_SET_BRIGHTNESS] = U8_MAX;
	s->value[MO_SET_LIGHT] = 1;
	s->value[MO_SET_CONTRAST] = 128;
	s->value[MO_SET_KEY_LIGHT] = U8_MAX;
	s->value[MO_SET_DEBOUNCE] = 8;
	s->value[MO_SET_BEEP] = 1;
	memcpy(s->led_map, mo->config.led_map, sizeof(s->led_map));
	mo_light_init(mo);
}

static void mo_request_locked(struct mo_display *mo, unsigned long bits)
{
	mo->state.dirty |= bits;
	if (!mo->state.stopping)
		queue_work(mo_workqueue, &mo->paint_work);
}

void mo_request(struct mo_display *mo, unsigned long bits)
{
	unsigned long flags;

	spin_lock_irqsave(&mo->state.lock, flags);
	mo_request_locked(mo, bits);
	spin_unlock_irqrestore(&mo->state.lock, flags);
}

unsigned long mo_take_requests(struct mo_display *mo, unsigned long mask)
{
	unsigned long bits;

	spin_lock_irq(&mo->state.lock);
	bits = mo->state.dirty & mask;
	mo->state.dirty &= ~mask;
	spin_unlock_irq(&mo->state.lock);
	return bits;
}

void mo_set_locked(struct mo_display *mo, enum mo_setting which, u8 value)
{
	struct mo_settings *s = &mo->state.settings;

	lockdep_assert_held(&mo->state.lock);
	/* Class devices turn themselves off when they go, but the display is to stay. */
	if (mo->state.stopping || (s->set & BIT(which) && s->value[which] == value))
		return;
	WRITE_ONCE(s->value[which], value);
	s->set |= BIT(which);
	mo_request_locked(mo, BIT(which));
}

void mo_set(struct mo_display *mo, enum mo_setting which, u8 value)
{
	unsigned long flags;

	spin_lock_irqsave(&mo->state.lock, flags);
	mo_set_locked(mo, which, value);
	spin_unlock_irqrestore(&mo->state.lock, flags);
}

void mo_set_debounce(struct mo_display *mo, unsigned int ms)
{
	mo_set(mo, MO_SET_DEBOUNCE, DIV_ROUND_CLOSEST(ms * 1000, MO_DEBOUNCE_UNIT_US));
}

void mo_resend(struct mo_display *mo, unsigned long bits)
{
	mo_request(mo, bits & READ_ONCE(mo->state.settings.set));
}

void mo_restore(struct mo_display *mo, enum mo_restore why)
{
	unsigned long bits = READ_ONCE(mo->state.settings.set) | MO_SET_ALWAYS;

	bits |= BIT(why == MO_REFRESH ? MO_DRAW_DOUBT : MO_DRAW_FORGET);
	/* The header's mode may be kept in EEPROM, so it is never sent on a timer. */
	if (why == MO_POWERED_UP)
		bits |= BIT(MO_SET_HEADER);
	mo_request(mo, bits);
}

void mo_lasting_settings(struct mo_display *mo, struct mo_settings *out)
{
	const struct mo_settings *s = &mo->state.settings;
	unsigned int which;

	memset(out, 0, sizeof(*out));
	spin_lock_irq(&mo->state.lock);
	out->set = s->set & ~BIT(MO_SET_KEY_BEEP);
	for_each_set_bit(which, &out->set, MO_SETTINGS)
		out->value[which] = which == MO_SET_LIGHT ? mo->state.light.on : s->value[which];
	memcpy(out->led_map, s->led_map, sizeof(s->led_map));
	spin_unlock_irq(&mo->state.lock);
}

u8 mo_indicator_outputs(struct mo_display *mo, enum mo_color color)
{
	u8 outputs = 0;

	spin_lock_irq(&mo->state.lock);
	while (mo->state.settings.led_map[outputs] != color)
		outputs++;
	spin_unlock_irq(&mo->state.lock);
	return outputs;
}

static int mo_send_output(struct mo_display *mo, u8 number, bool on)
{
	return mo_send1(mo, on ? MO_OP_GPO_ON : MO_OP_GPO_OFF, number);
}

int mo_send_gpo(struct mo_display *mo, unsigned int line)
{
	return mo_send_output(mo, mo->gpo.first + line, mo->gpo.on & BIT(line));
}

static int mo_send_indicator(struct mo_display *mo, u8 index, u8 color)
{
	u8 outputs;

	if (mo_has(mo, MO_F_LED_COMMAND))
		return mo_send(mo, MO_OP_INDICATOR, (u8[]){ index, color }, 2);

	outputs = mo_indicator_outputs(mo, color);
	return mo_send_output(mo, 2 * index + 1, outputs & 1) ?:
	       mo_send_output(mo, 2 * index + 2, outputs & 2);
}

static int mo_send_header(struct mo_display *mo, enum mo_header header)
{
	if (header == MO_HEADER_UNCHANGED)
		return 0;
	return mo_eeprom_spend(mo) ?: mo_send1(mo, MO_OP_HEADER_MODE, header == MO_HEADER_GPO);
}

int mo_set_header(struct mo_display *mo, enum mo_header header)
{
	int err = 0;

	mutex_lock(&mo->link.lock);
	if (mo->gpo.held && header != mo->gpo.header)
		err = -EBUSY;
	else
		err = mo_send_header(mo, header);
	if (!err && header != mo->gpo.header) {
		mo->gpo.header = header;
		mo->gpo.set = 0;
		mo->gpo.on = 0;
		mo_link_release_keys(&mo->link, ~0U);
	}
	mutex_unlock(&mo->link.lock);
	return err;
}

int mo_send_setting(struct mo_display *mo, enum mo_setting which, u8 value)
{
	unsigned int line;
	int err = 0;

	switch (which) {
	case MO_SET_MODES:
		return mo_send_modes(mo);
	case MO_SET_HEADER:
		return mo_send_header(mo, mo->gpo.header);
	case MO_SET_GPOS:
		for_each_set_bit(line, &mo->gpo.set, MO_GPO_MAX)
			err = err ?: mo_send_gpo(mo, line);
		return err;
	case MO_SET_BRIGHTNESS:
		if (mo_has(mo, MO_F_VFD))
			return mo_send1(mo, MO_OP_VFD_DIM, MO_VFD_LEVELS - value);
		return mo_send1(mo, MO_OP_BRIGHTNESS, value);
	case MO_SET_LIGHT:
		return mo_send0(mo, value ? MO_OP_LIGHT_ON : MO_OP_LIGHT_OFF);
	case MO_SET_CONTRAST:
		return mo_send1(mo, MO_OP_CONTRAST, value);
	case MO_SET_KEY_LIGHT:
		if (!value)
			return mo_send0(mo, MO_OP_KEY_LIGHT_OFF);
		return mo_send1(mo, MO_OP_KEY_LIGHT, value);
	case MO_SET_DEBOUNCE:
		return mo_send1(mo, MO_OP_DEBOUNCE, value);
	case MO_SET_KEY_BEEP:
		return mo_send1(mo, MO_OP_KEY_BEEP, value);
	case MO_SET_BEEP:
		return mo_send1(mo, MO_OP_BEEP, value);
	default:
		return mo_send_indicator(mo, which - MO_SET_INDICATOR, value);
	}
}

int mo_send_settings(struct mo_display *mo)
{
	unsigned long bits = mo_take_requests(mo, MO_SET_ALL);
	unsigned int which;

	for_each_set_bit(which, &bits, MO_SETTINGS) {
		int err = mo_send_setting(mo, which, READ_ONCE(mo->state.settings.value[which]));

		/* Firmware that lacks a command, or the limit on saves, is no link error. */
		if (err && err != -EOPNOTSUPP && err != -EAGAIN) {
			spin_lock_irq(&mo->state.lock);
			mo->state.dirty |= bits & ~BIT(MO_SET_BEEP) & -BIT(which);
			spin_unlock_irq(&mo->state.lock);
			return err;
		}
	}
	return 0;
}
