// SPDX-License-Identifier: GPL-2.0
/* The light behind the keys, as an LED. */
#include <linux/leds.h>
#include <linux/slab.h>

#include "../display/display.h"
#include "devices.h"

/**
 * struct mo_key_light - the LED's data
 * @mo: the display
 * @led: the class device
 * @name: its name
 */
struct mo_key_light {
	struct mo_display *mo;
	struct led_classdev led;
	char name[32];
};

static void mo_key_light_set(struct led_classdev *led, enum led_brightness brightness)
{
	mo_set(container_of(led, struct mo_key_light, led)->mo, MO_SET_KEY_LIGHT, brightness);
}

/* The port can change it too. */
static enum led_brightness mo_key_light_get(struct led_classdev *led)
{
	return mo_get(container_of(led, struct mo_key_light, led)->mo, MO_SET_KEY_LIGHT);
}

static void *mo_key_light_add(struct mo_display *mo)
{
	struct mo_key_light *light = kzalloc(sizeof(*light), GFP_KERNEL);
	int err;

	if (!light)
		return ERR_PTR(-ENOMEM);
	snprintf(light->name, sizeof(light->name), "%s::" LED_FUNCTION_KBD_BACKLIGHT, mo_name(mo));
	light->mo = mo;
	light->led.name = light->name;
	light->led.max_brightness = U8_MAX;
	light->led.brightness = U8_MAX;
	light->led.brightness_set = mo_key_light_set;
	light->led.brightness_get = mo_key_light_get;
	light->led.flags = LED_RETAIN_AT_SHUTDOWN | LED_HW_PLUGGABLE;

	err = led_classdev_register(mo_dev(mo), &light->led);
	if (!err)
		return light;
	kfree(light);
	return ERR_PTR(err);
}

static void mo_key_light_remove(void *data)
{
	struct mo_key_light *light = data;

	led_classdev_unregister(&light->led);
	kfree(light);
}

const struct mo_part mo_key_light_part = {
	.name = "keypad light",
	.needs = MO_F_KEY_LIGHT,
	.add = mo_key_light_add,
	.remove = mo_key_light_remove,
};
