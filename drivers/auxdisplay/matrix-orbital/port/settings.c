// SPDX-License-Identifier: GPL-2.0
/*
 * The port's lights, levels and outputs.
 *
 * LCDd sends them all eight times a second. Only a value that differs from the port's
 * last is passed on, so that what another user has set meanwhile stays.
 */
#include <linux/bitops.h>
#include <linux/string.h>

#include "../display/display.h"
#include "port.h"

/* Note a value. Return: true unless it is the one that the port was told last. */
static bool mo_is_news(struct mo_port *v, enum mo_setting which, u8 value)
{
	struct mo_port_settings *s = &v->settings;
	bool same = __test_and_set_bit(which, &s->known) && s->value[which] == value;

	s->value[which] = value;
	return !same;
}

static bool mo_output_is_news(struct mo_port *v, u8 number, bool on)
{
	struct mo_port_settings *s = &v->settings;
	bool same = __test_and_set_bit(number, &s->outputs_known) &&
		    test_bit(number, &s->outputs_on) == on;

	__assign_bit(number, &s->outputs_on, on);
	return !same;
}

static void mo_port_set(struct mo_port *v, enum mo_setting which, u8 value)
{
	if (!mo_is_news(v, which, value))
		return;
	if (which != MO_SET_LIGHT && which != MO_SET_BRIGHTNESS) {
		mo_set(v->mo, which, value);
		return;
	}

	/* The lock keeps this in order with the node's escapes for the light. */
	mo_text_lock(v->mo);
	if (which == MO_SET_LIGHT)
		mo_light_switch(v->mo, value);
	else
		mo_light_dim(v->mo, value);
	mo_text_unlock(v->mo);
}

static void mo_light_work(struct work_struct *work)
{
	struct mo_port *v = container_of(work, struct mo_port, settings.light_work.work);
	struct mo_port_settings *s = &v->settings;

	mutex_lock(&v->lock);
	/* Another command may have come since the timer fired. */
	if (s->light_timed && !delayed_work_pending(&s->light_work) && !READ_ONCE(v->gone))
		mo_port_set(v, MO_SET_LIGHT, mo_has(v->mo, MO_F_LIGHT_DELAY));
	mutex_unlock(&v->lock);
}

static void mo_port_light(struct mo_port *v, bool on, unsigned int minutes)
{
	struct mo_port_settings *s = &v->settings;

	s->light_timed = minutes;
	if (minutes)
		mod_delayed_work(system_freezable_wq, &s->light_work, minutes * 60UL * HZ);
	if (!minutes || !mo_has(v->mo, MO_F_LIGHT_DELAY))
		mo_port_set(v, MO_SET_LIGHT, on);
}

static void mo_port_color(struct mo_port *v, const u8 *rgb)
{
	struct mo_port_settings *s = &v->settings;

	if (!__test_and_set_bit(MO_SET_COLOR, &s->known) || memcmp(s->color, rgb, MO_RGB))
		mo_light_color(v->mo, rgb);
	memcpy(s->color, rgb, MO_RGB);
}

static void mo_port_indicator(struct mo_port *v, unsigned int index, enum mo_color color)
{
	u8 odd = mo_first_indicator_output(v->mo) + 2 * index;
	u8 outputs = mo_indicator_outputs(v->mo, color);
	bool news = mo_output_is_news(v, odd, outputs & 1);

	if (mo_output_is_news(v, odd + 1, outputs & 2) || news)
		mo_set_indicator(v->mo, index, color);
}

static void mo_port_output(struct mo_port *v, u8 number, bool on)
{
	struct mo_display *mo = v->mo;
	unsigned int line = number - mo_get_first_output(mo), first = mo_first_indicator_output(mo);
	unsigned int index = (number - first) / 2;
	bool known = test_bit(number, &v->settings.outputs_known);
	u8 map[MO_COLORS];

	if (!mo_output_is_news(v, number, on))
		return;
	if (line < mo_caps(mo)->model->gpos && mo_output_set_if_free(mo, line, on) == -EPERM &&
	    !__test_and_set_bit(MO_OP_GPO_ON, v->logged))
		dev_notice(mo_dev(mo), "the port does not switch line %u, which has a safe value; see gpo_safe\n",
			   line);
	if (!mo_has(mo, MO_F_INDICATORS) || index >= MO_INDICATORS)
		return;

	/* A program that starts with "all off" need not mean the LEDs that others have set. */
	if (!known && !on && mo_is_set(mo, MO_SET_INDICATOR + index))
		return;
	mo_get_led_map(mo, map);
	mo_set_indicator(mo, index, map[v->settings.outputs_on >> (first + 2 * index) & 3]);
}

void mo_port_setting_command(struct mo_port *v, const struct mo_decoded *cmd)
{
	const u8 *a = cmd->args;

	switch (cmd->op) {
	case MO_OP_LIGHT_ON:
	case MO_OP_LIGHT_OFF:
		mo_port_light(v, cmd->op == MO_OP_LIGHT_ON, 0);
		break;
	case MO_OP_LIGHT_TIMED:
		mo_port_light(v, true, a[0]);
		break;
	case MO_OP_BRIGHTNESS:
	case MO_OP_SAVE_BRIGHTNESS:
		mo_port_set(v, MO_SET_BRIGHTNESS, a[0]);
		break;
	case MO_OP_VFD_DIM:
	case MO_OP_SAVE_VFD_DIM:
		mo_port_set(v, MO_SET_BRIGHTNESS, mo_vfd_level(v->mo, a[0]));
		break;
	case MO_OP_CONTRAST:
	case MO_OP_SAVE_CONTRAST:
		mo_port_set(v, MO_SET_CONTRAST, a[0]);
		break;
	case MO_OP_COLOR:
		mo_port_color(v, a);
		break;
	case MO_OP_KEY_LIGHT:
	case MO_OP_SAVE_KEY_LIGHT:
		mo_port_set(v, MO_SET_KEY_LIGHT, a[0]);
		break;
	case MO_OP_KEY_LIGHT_OFF:
		mo_port_set(v, MO_SET_KEY_LIGHT, 0);
		break;
	case MO_OP_DEBOUNCE:
		mo_port_set(v, MO_SET_DEBOUNCE, a[0]);
		break;
	case MO_OP_KEY_BEEP:
		mo_port_set(v, MO_SET_KEY_BEEP, a[0]);
		break;
	case MO_OP_BEEP:
		mo_sound_buzzer(v->mo, a[0]);
		break;
	case MO_OP_INDICATOR:
		mo_port_indicator(v, a[0], a[1]);
		break;
	case MO_OP_GPO_OFF:
	case MO_OP_GPO_ON:
		mo_port_output(v, a[0], cmd->op == MO_OP_GPO_ON);
		break;
	case MO_OP_ONLY_GPO_OFF:
	case MO_OP_ONLY_GPO_ON:
		mo_port_output(v, 1, cmd->op == MO_OP_ONLY_GPO_ON);
		break;
	case MO_OP_RESET:
		v->settings.known = 0;
		v->settings.outputs_known = 0;
		v->settings.light_timed = false;
		break;
	default:
		break;
	}

	if (mo_has(v->mo, MO_F_LEVEL_LIGHTS) &&
	    (cmd->op == MO_OP_BRIGHTNESS || cmd->op == MO_OP_SAVE_BRIGHTNESS ||
	     cmd->op == MO_OP_COLOR))
		mo_port_light(v, true, 0);
}

void mo_port_settings_init(struct mo_port *v)
{
	INIT_DELAYED_WORK(&v->settings.light_work, mo_light_work);
}
