// SPDX-License-Identifier: GPL-2.0
/* The backlight, or a VFD's brightness, as a backlight class device. */
#include <linux/backlight.h>

#include "../compat.h"
#include "../display/parts.h"

static int mo_backlight_update(struct backlight_device *bd)
{
	mo_light_set(bl_get_data(bd), backlight_get_brightness(bd));
	return 0;
}

/* Unlike the brightness that was asked for, this follows a flash or the timeout. */
static int mo_backlight_actual(struct backlight_device *bd)
{
	struct mo_display *mo = bl_get_data(bd);
	const u8 *value = mo->state.settings.value;

	return READ_ONCE(value[MO_SET_LIGHT]) ? READ_ONCE(value[MO_SET_BRIGHTNESS]) : 0;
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

void mo_backlight_sync(struct mo_display *mo)
{
	struct backlight_device *bd = mo->backlight;

	mutex_lock(&bd->ops_lock);
	bd->props.brightness = mo_light_level(mo);
	if (bd->props.brightness)
		bd->props.power = 0;
	mutex_unlock(&bd->ops_lock);
	sysfs_notify(&bd->dev.kobj, NULL, "actual_brightness");
}

static int mo_backlight_add(struct mo_display *mo)
{
	struct backlight_properties props = {
		.type = BACKLIGHT_RAW,
		.max_brightness = mo_has(mo, MO_F_VFD) ? MO_VFD_LEVELS : U8_MAX,
		.brightness = mo_light_level(mo),
	};

	mo->backlight = backlight_device_register(mo->name, mo->dev, mo, &mo_backlight_ops, &props);
	return PTR_ERR_OR_ZERO(mo->backlight);
}

static void mo_backlight_remove(struct mo_display *mo)
{
	backlight_device_unregister(mo->backlight);
}

const struct mo_part mo_backlight_part = { .add = mo_backlight_add, .remove = mo_backlight_remove };
