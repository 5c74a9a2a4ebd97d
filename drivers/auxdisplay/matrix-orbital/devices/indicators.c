// SPDX-License-Identifier: GPL-2.0
/* The three red and green indicators, as multicolor LEDs. */
#include <linux/led-class-multicolor.h>
#include <linux/slab.h>

#include "../display/display.h"
#include "devices.h"

/**
 * struct mo_indicator - one indicator
 * @mo: the display
 * @mc: the class device
 * @parts: its red half, then its green one
 * @index: its number from 0
 * @name: its name
 */
struct mo_indicator {
	struct mo_display *mo;
	struct led_classdev_mc mc;
	struct mc_subled parts[2];
	u8 index;
	char name[48];
};

/* This never sleeps, so triggers can call it from a timer. */
static void mo_indicator_set(struct led_classdev *led, enum led_brightness brightness)
{
	struct mo_indicator *ind = container_of(lcdev_to_mccdev(led), struct mo_indicator, mc);
	u8 color = MO_DARK;

	/* Any intensity is "on", since older kernels let it exceed max_brightness. */
	if (brightness && ind->parts[0].intensity)
		color |= MO_RED;
	if (brightness && ind->parts[1].intensity)
		color |= MO_GREEN;
	mo_set_indicator(ind->mo, ind->index, color);
}

static void mo_indicators_unwind(struct mo_indicator *all, unsigned int count)
{
	while (count--)
		led_classdev_multicolor_unregister(&all[count].mc);
	kfree(all);
}

static void *mo_indicators_add(struct mo_display *mo)
{
	struct mo_indicator *all = kcalloc(MO_INDICATORS, sizeof(*all), GFP_KERNEL);
	unsigned int i;

	if (!all)
		return ERR_PTR(-ENOMEM);

	for (i = 0; i < MO_INDICATORS; i++) {
		struct mo_indicator *ind = &all[i];
		struct led_classdev *led = &ind->mc.led_cdev;
		int err;

		ind->mo = mo;
		ind->index = i;
		ind->parts[0].color_index = LED_COLOR_ID_RED;
		ind->parts[1].color_index = LED_COLOR_ID_GREEN;
		ind->parts[1].intensity = 1;
		ind->mc.subled_info = ind->parts;
		ind->mc.num_colors = ARRAY_SIZE(ind->parts);

		snprintf(ind->name, sizeof(ind->name), "%s:multicolor:indicator-%u",
			 mo_name(mo), i + 1);
		led->name = ind->name;
		led->max_brightness = 1;
		led->brightness_set = mo_indicator_set;
		led->flags = LED_RETAIN_AT_SHUTDOWN | LED_HW_PLUGGABLE;

		err = led_classdev_multicolor_register(mo_dev(mo), &ind->mc);
		if (err) {
			mo_indicators_unwind(all, i);
			return ERR_PTR(err);
		}
	}
	return all;
}

static void mo_indicators_remove(void *all)
{
	mo_indicators_unwind(all, MO_INDICATORS);
}

const struct mo_part mo_indicators_part = {
	.name = "indicators",
	.needs = MO_F_INDICATORS,
	.add = mo_indicators_add,
	.remove = mo_indicators_remove,
};
