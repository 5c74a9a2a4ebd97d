// SPDX-License-Identifier: GPL-2.0
/* The backlight, or a VFD's brightness, as a backlight class device. */
#include <linux/backlight.h>

#include "../compat.h"
#include "devices.h"

static int mo_backlight_update(struct backlight_device *bd)
{
	int level = bd->props.brightness;

	/* A light that can only be switched may yet be swapped for one that can be dimmed. */
	mo_light_set(bl_get_data(bd), level && bd->props.max_brightness == 1 ? U8_MAX : level,
		     backlight_is_blank(bd));
	return 0;
}

/* Unlike the brightness that was asked for, this follows a flash or the timeout. */
static int mo_backlight_actual(struct backlight_device *bd)
{
	struct mo_display *mo = bl_get_data(bd);

	if (!mo_get(mo, MO_SET_LIGHT))
		return 0;
	return min_t(int, mo_get(mo, MO_SET_BRIGHTNESS), bd->props.max_brightness);
}

/* It lights no framebuffer, so it must not go dark with the console. */
static MO_BACKLIGHT_BOOL mo_backlight_controls(struct backlight_device *bd,
					       struct MO_BACKLIGHT_SCREEN *screen)
{
	return false;
}

static const struct backlight_ops mo_backlight_ops = {
	.update_status = mo_backlight_update,
	.get_brightness = mo_backlight_actual,
	.MO_BACKLIGHT_CONTROLS = mo_backlight_controls,
};

/*
 * Bring the class device in line. A level is read back rather than set, since one
 * that no user has chosen must not be sent: the display may have stored another.
 */
static void mo_backlight_switched(void *data, bool on)
{
	struct backlight_device *bd = data;

	if (on) {
		/* backlight_enable() does no more than this, except to set the level. */
		bd->props.power = 0;
		backlight_force_update(bd, BACKLIGHT_UPDATE_SYSFS);
	} else {
		backlight_device_set_brightness(bd, 0);
	}
}

static u8 mo_backlight_max(struct mo_display *mo)
{
	if (mo_has(mo, MO_F_VFD))
		return MO_VFD_LEVELS;
	return mo_has(mo, MO_F_DIMMER) ? U8_MAX : 1;
}

static void *mo_backlight_add(struct mo_display *mo)
{
	struct backlight_properties props = {
		.type = BACKLIGHT_RAW,
		.max_brightness = mo_backlight_max(mo),
		.brightness = min(mo_light_level(mo), mo_backlight_max(mo)),
	};

	return backlight_device_register(mo_name(mo), mo_dev(mo), mo, &mo_backlight_ops, &props);
}

static void mo_backlight_remove(void *data)
{
	backlight_device_unregister(data);
}

const struct mo_part mo_backlight_part = {
	.name = "backlight",
	.needs = MO_F_LIGHT,
	.add = mo_backlight_add,
	.remove = mo_backlight_remove,
	.light_switched = mo_backlight_switched,
};
