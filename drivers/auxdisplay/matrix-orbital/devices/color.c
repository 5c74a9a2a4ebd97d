// SPDX-License-Identifier: GPL-2.0
/* The backlight's colour, as a multicolor LED. */
#include <linux/led-class-multicolor.h>
#include <linux/slab.h>

#include "../display/display.h"
#include "devices.h"

/*
 * The display has stored a colour that the driver cannot read. The LED class does not say
 * whether the intensities have been written, so a value just short of white marks that.
 */
#define MO_INTENSITY_UNSET	254

/**
 * struct mo_color_led - the LED
 * @mo: the display
 * @mc: the class device
 * @parts: red, green and blue
 * @name: its name
 * @chosen: a colour has been chosen through this LED, which so far had only been switched
 */
struct mo_color_led {
	struct mo_display *mo;
	struct led_classdev_mc mc;
	struct mc_subled parts[MO_RGB];
	char name[32];
	bool chosen;
};

/* This never sleeps, so triggers can call it from a timer. */
static void mo_color_led_set(struct led_classdev *led, enum led_brightness brightness)
{
	struct mo_color_led *c = container_of(lcdev_to_mccdev(led), struct mo_color_led, mc);
	u8 rgb[MO_RGB];
	unsigned int i;

	/* Older kernels let an intensity exceed max_brightness. */
	for (i = 0; i < MO_RGB; i++) {
		rgb[i] = DIV_ROUND_CLOSEST(min_t(u32, c->parts[i].intensity, U8_MAX) * brightness,
					   U8_MAX);
		c->chosen |= c->parts[i].intensity != MO_INTENSITY_UNSET;
	}
	/* Dimming is a change of colour, which cannot start from one that is unknown. */
	c->chosen |= brightness && brightness != U8_MAX;
	mo_light_color(c->mo, brightness && !c->chosen ? NULL : rgb);
}

static void *mo_color_led_add(struct mo_display *mo)
{
	static const u8 ids[MO_RGB] = { LED_COLOR_ID_RED, LED_COLOR_ID_GREEN, LED_COLOR_ID_BLUE };
	struct mo_color_led *c = kzalloc(sizeof(*c), GFP_KERNEL);
	struct led_classdev *led;
	unsigned int i;
	int err;

	if (!c)
		return ERR_PTR(-ENOMEM);
	c->mo = mo;
	for (i = 0; i < MO_RGB; i++) {
		c->parts[i].color_index = ids[i];
		c->parts[i].intensity = MO_INTENSITY_UNSET;
	}
	c->mc.subled_info = c->parts;
	c->mc.num_colors = MO_RGB;

	snprintf(c->name, sizeof(c->name), "%s:rgb:" LED_FUNCTION_BACKLIGHT, mo_name(mo));
	led = &c->mc.led_cdev;
	led->name = c->name;
	led->max_brightness = U8_MAX;
	led->brightness = U8_MAX;
	led->brightness_set = mo_color_led_set;
	led->flags = LED_RETAIN_AT_SHUTDOWN | LED_HW_PLUGGABLE;

	err = led_classdev_multicolor_register(mo_dev(mo), &c->mc);
	if (!err)
		return c;
	kfree(c);
	return ERR_PTR(err);
}

static void mo_color_led_remove(void *data)
{
	struct mo_color_led *c = data;

	led_classdev_multicolor_unregister(&c->mc);
	kfree(c);
}

const struct mo_part mo_color_part = {
	.name = "backlight's colour",
	.needs = MO_F_COLOR,
	.add = mo_color_led_add,
	.remove = mo_color_led_remove,
};
