// SPDX-License-Identifier: GPL-2.0
/*
 * The LED class devices: the light behind the keys, the three red and green indicators,
 * and the backlight's colour. Setting one never sleeps, so triggers can do it from a timer.
 */
#include <linux/led-class-multicolor.h>
#include <linux/leds.h>
#include <linux/slab.h>

#include "devices.h"

#define MO_LED_FLAGS		(LED_RETAIN_AT_SHUTDOWN | LED_HW_PLUGGABLE)

struct mo_key_light {
	struct mo_display *mo;
	struct led_classdev led;
	char name[32];
};

static void mo_key_light_set(struct led_classdev *led, enum led_brightness brightness)
{
	mo_set(container_of(led, struct mo_key_light, led)->mo, MO_SET_KEY_LIGHT, brightness);
}

/* The level is read back, since a program on the port can change it too. */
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
	light->led.flags = MO_LED_FLAGS;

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

#if IS_REACHABLE(CONFIG_LEDS_CLASS_MULTICOLOR)

/*
 * A display may have stored a colour that the driver cannot read. The LED class does not say
 * whether the intensities have been written, so a value just short of white marks that.
 */
#define MO_INTENSITY_UNSET	254

struct mo_multicolor {
	struct mo_display *mo;
	struct led_classdev_mc mc;
	struct mc_subled parts[MO_RGB];	/* red, green and, for the backlight, blue */
	char name[48];
	u8 index;	/* of an indicator, from 0 */
	bool chosen;	/* a user has given the backlight a colour, not only switched it */
};

static struct mo_multicolor *mo_multicolor_of(struct led_classdev *led)
{
	return container_of(lcdev_to_mccdev(led), struct mo_multicolor, mc);
}

/* The caller has filled in the name, the intensities, the brightness and its setter. */
static int mo_multicolor_register(struct mo_multicolor *m, struct mo_display *mo,
				  unsigned int colors)
{
	m->mo = mo;
	m->parts[0].color_index = LED_COLOR_ID_RED;
	m->parts[1].color_index = LED_COLOR_ID_GREEN;
	m->parts[2].color_index = LED_COLOR_ID_BLUE;
	m->mc.subled_info = m->parts;
	m->mc.num_colors = colors;
	m->mc.led_cdev.name = m->name;
	m->mc.led_cdev.flags = MO_LED_FLAGS;
	return led_classdev_multicolor_register(mo_dev(mo), &m->mc);
}

static void mo_multicolor_free(struct mo_multicolor *all, unsigned int registered)
{
	while (registered--)
		led_classdev_multicolor_unregister(&all[registered].mc);
	kfree(all);
}

static void mo_indicator_set(struct led_classdev *led, enum led_brightness brightness)
{
	struct mo_multicolor *m = mo_multicolor_of(led);
	u8 color = MO_DARK;

	/* Any intensity is "on", since older kernels let it exceed max_brightness. */
	if (brightness && m->parts[0].intensity)
		color |= MO_RED;
	if (brightness && m->parts[1].intensity)
		color |= MO_GREEN;
	mo_set_indicator(m->mo, m->index, color);
}

static void *mo_indicators_add(struct mo_display *mo)
{
	struct mo_multicolor *all = kcalloc(MO_INDICATORS, sizeof(*all), GFP_KERNEL);
	unsigned int i;

	if (!all)
		return ERR_PTR(-ENOMEM);

	for (i = 0; i < MO_INDICATORS; i++) {
		struct mo_multicolor *m = &all[i];
		int err;

		snprintf(m->name, sizeof(m->name), "%s:multicolor:indicator-%u", mo_name(mo),
			 i + 1);
		m->index = i;
		m->parts[1].intensity = 1;
		m->mc.led_cdev.max_brightness = 1;
		m->mc.led_cdev.brightness_set = mo_indicator_set;
		err = mo_multicolor_register(m, mo, 2);
		if (err) {
			mo_multicolor_free(all, i);
			return ERR_PTR(err);
		}
	}
	return all;
}

static void mo_indicators_remove(void *all)
{
	mo_multicolor_free(all, MO_INDICATORS);
}

const struct mo_part mo_indicators_part = {
	.name = "indicators",
	.needs = MO_F_INDICATORS,
	.add = mo_indicators_add,
	.remove = mo_indicators_remove,
};

static void mo_color_led_set(struct led_classdev *led, enum led_brightness brightness)
{
	struct mo_multicolor *m = mo_multicolor_of(led);
	u8 rgb[MO_RGB];
	unsigned int i;

	/* Older kernels let an intensity exceed max_brightness. */
	for (i = 0; i < MO_RGB; i++) {
		rgb[i] = DIV_ROUND_CLOSEST(min_t(u32, m->parts[i].intensity, U8_MAX) * brightness,
					   U8_MAX);
		m->chosen |= m->parts[i].intensity != MO_INTENSITY_UNSET;
	}
	/* Dimming is a change of colour, which cannot start from one that is unknown. */
	m->chosen |= brightness && brightness != U8_MAX;
	mo_light_color(m->mo, brightness && !m->chosen ? NULL : rgb);
}

static void *mo_color_led_add(struct mo_display *mo)
{
	struct mo_multicolor *m = kzalloc(sizeof(*m), GFP_KERNEL);
	unsigned int i;
	int err;

	if (!m)
		return ERR_PTR(-ENOMEM);
	snprintf(m->name, sizeof(m->name), "%s:rgb:" LED_FUNCTION_BACKLIGHT, mo_name(mo));
	for (i = 0; i < MO_RGB; i++)
		m->parts[i].intensity = MO_INTENSITY_UNSET;
	m->mc.led_cdev.max_brightness = U8_MAX;
	m->mc.led_cdev.brightness = U8_MAX;
	m->mc.led_cdev.brightness_set = mo_color_led_set;

	err = mo_multicolor_register(m, mo, MO_RGB);
	if (!err)
		return m;
	kfree(m);
	return ERR_PTR(err);
}

static void mo_color_led_remove(void *data)
{
	mo_multicolor_free(data, 1);
}

const struct mo_part mo_color_part = {
	.name = "backlight's colour",
	.needs = MO_F_COLOR,
	.add = mo_color_led_add,
	.remove = mo_color_led_remove,
};

#endif /* CONFIG_LEDS_CLASS_MULTICOLOR */
