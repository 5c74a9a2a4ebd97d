// SPDX-License-Identifier: GPL-2.0
/* Turns settings into commands. */
#include <linux/bitops.h>

#include "../link/exchange.h"
#include "internal.h"

static int mo_send_indicator(struct mo_display *mo, u8 index, u8 color)
{
	u8 outputs;

	if (mo_has(mo, MO_F_LED_COMMAND))
		return mo_send(&mo->link, MO_OP_INDICATOR, (u8[]){ index, color }, 2);

	outputs = mo_indicator_outputs(mo, color);
	return mo_send_output(mo, 2 * index + 1, outputs & 1) ?:
	       mo_send_output(mo, 2 * index + 2, outputs & 2);
}

int mo_send_setting(struct mo_display *mo, enum mo_setting which, u8 value)
{
	struct mo_link *link = &mo->link;

	switch (which) {
	case MO_SET_MODES:
		return mo_send_modes(link);
	case MO_SET_HEADER:
		return mo_send_header(mo, mo->outputs.header);
	case MO_SET_GPOS:
		return mo_send_outputs(mo);
	case MO_SET_BRIGHTNESS:
		if (mo_has(mo, MO_F_VFD))
			return mo_send1(link, MO_OP_VFD_DIM, MO_VFD_LEVELS - value);
		return mo_send1(link, MO_OP_BRIGHTNESS, value);
	case MO_SET_LIGHT:
		return mo_send0(link, value ? MO_OP_LIGHT_ON : MO_OP_LIGHT_OFF);
	case MO_SET_CONTRAST:
		return mo_send1(link, MO_OP_CONTRAST, value);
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

int mo_send_settings(struct mo_display *mo)
{
	unsigned long bits = mo_take_unsent(mo, GENMASK(MO_SETTINGS - 1, 0));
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
