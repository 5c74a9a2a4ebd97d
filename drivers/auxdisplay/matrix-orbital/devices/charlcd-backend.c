// SPDX-License-Identifier: GPL-2.0
/* The kernel's charlcd core in place of the driver's node, on the same screen copy. */
#include <linux/slab.h>
#include <linux/string.h>

#include <charlcd.h>

#include "../compat.h"
#include "../screen/language.h"
#include "../display/parts.h"

static struct mo_screen *mo_edit(struct charlcd *lcd)
{
	struct mo_display *mo = lcd->drvdata;

	mutex_lock(&mo->screen_lock);
	return &mo->screen;
}

static int mo_edited(struct charlcd *lcd)
{
	struct mo_display *mo = lcd->drvdata;

	mo_screen_edited(mo);
	mutex_unlock(&mo->screen_lock);
	return 0;
}

static void mo_charlcd_backlight(struct charlcd *lcd, enum charlcd_onoff on)
{
	mo_edit(lcd);
	mo_light_switch(lcd->drvdata, on);
	mo_edited(lcd);
}

static int mo_charlcd_print(struct charlcd *lcd, int c)
{
	mo_screen_put(mo_edit(lcd), (u8)c);
	return mo_edited(lcd);
}

/* At the end of a row the arguments hold the cursor back, which the frame does too. */
static int mo_charlcd_gotoxy(struct charlcd *lcd, unsigned int x, unsigned int y)
{
	mo_screen_move(mo_edit(lcd), min_t(unsigned long, lcd->addr.x, MO_NUMBER_MAX),
		       min_t(unsigned long, lcd->addr.y, MO_NUMBER_MAX));
	return mo_edited(lcd);
}

static int mo_charlcd_home(struct charlcd *lcd)
{
	return mo_charlcd_gotoxy(lcd, 0, 0);
}

static int mo_charlcd_clear(struct charlcd *lcd)
{
	mo_screen_clear(mo_edit(lcd));
	return mo_edited(lcd);
}

static int mo_charlcd_init(struct charlcd *lcd)
{
	/* The core forgets that this moves the cursor. */
	lcd->addr.x = 0;
	lcd->addr.y = 0;
	mo_screen_reset(mo_edit(lcd));
	return mo_edited(lcd);
}

static int mo_charlcd_shift_cursor(struct charlcd *lcd, enum charlcd_shift_dir dir)
{
	mo_edit(lcd)->x += dir == CHARLCD_SHIFT_LEFT ? -1 : 1;
	return mo_edited(lcd);
}

static int mo_charlcd_shift_display(struct charlcd *lcd, enum charlcd_shift_dir dir)
{
	mo_screen_shift(mo_edit(lcd), dir == CHARLCD_SHIFT_LEFT);
	return mo_edited(lcd);
}

static int mo_charlcd_display(struct charlcd *lcd, enum charlcd_onoff on)
{
	mo_edit(lcd)->hidden = !on;
	return mo_edited(lcd);
}

static int mo_charlcd_cursor(struct charlcd *lcd, enum charlcd_onoff on)
{
	mo_edit(lcd)->underline = on;
	return mo_edited(lcd);
}

static int mo_charlcd_blink(struct charlcd *lcd, enum charlcd_onoff on)
{
	mo_edit(lcd)->block = on;
	return mo_edited(lcd);
}

static int mo_charlcd_fontsize(struct charlcd *lcd, enum charlcd_fontsize size)
{
	return 0;
}

static int mo_charlcd_lines(struct charlcd *lcd, enum charlcd_lines lines)
{
	return 0;
}

/* Return: 1 once the escape, which @esc has from its 'G' on, is complete. */
static int mo_charlcd_redefine(struct charlcd *lcd, char *esc)
{
	if (!strchr(esc, ';'))
		return 0;
	mo_screen_define(mo_edit(lcd), esc + 1);
	mo_edited(lcd);
	return 1;
}

static const struct charlcd_ops mo_charlcd_ops = {
	.backlight = mo_charlcd_backlight,
	.print = mo_charlcd_print,
	.gotoxy = mo_charlcd_gotoxy,
	.home = mo_charlcd_home,
	.clear_display = mo_charlcd_clear,
	.init_display = mo_charlcd_init,
	.shift_cursor = mo_charlcd_shift_cursor,
	.shift_display = mo_charlcd_shift_display,
	.display = mo_charlcd_display,
	.cursor = mo_charlcd_cursor,
	.blink = mo_charlcd_blink,
	.fontsize = mo_charlcd_fontsize,
	.lines = mo_charlcd_lines,
	.redefine_char = mo_charlcd_redefine,
};

static void mo_attrs_release(struct device *dev)
{
	kfree(dev);
}

/* The core's misc device is its own, so the attributes get one under the port. */
static int mo_attrs_add(struct mo_display *mo)
{
	struct device *dev = kzalloc(sizeof(*dev), GFP_KERNEL);
	int err;

	if (!dev)
		return -ENOMEM;
	dev->parent = mo->dev;
	dev->init_name = mo->name;
	dev->groups = mo_groups;
	dev->release = mo_attrs_release;
	dev_set_drvdata(dev, &mo->misc);

	err = device_register(dev);
	if (err)
		put_device(dev);
	else
		mo->attrs = dev;
	return err;
}

static void mo_attrs_remove(struct mo_display *mo)
{
	device_unregister(mo->attrs);
	mo->attrs = NULL;
}

static int mo_charlcd_add(struct mo_display *mo)
{
	struct charlcd *lcd;
	int err;

	/* The core serves one display. Others get the driver's own node. */
	if (mo->id)
		return -EOPNOTSUPP;

	lcd = mo_charlcd_alloc();
	if (!lcd)
		return -ENOMEM;
	lcd->ops = &mo_charlcd_ops;
	lcd->width = mo->caps.cols;
	lcd->height = mo->caps.rows;
	lcd->drvdata = mo;

	err = mo_attrs_add(mo);
	if (err)
		goto free;
	err = charlcd_register(lcd);
	if (err)
		goto remove_attrs;
	mo->charlcd = lcd;
	return 0;

remove_attrs:
	mo_attrs_remove(mo);
	/* The core turned the backlight off as it gave up. */
	mo_charlcd_backlight(lcd, CHARLCD_ON);
free:
	charlcd_free(lcd);
	return err;
}

static void mo_charlcd_remove(struct mo_display *mo)
{
	charlcd_unregister(mo->charlcd);
	charlcd_free(mo->charlcd);
	mo->charlcd = NULL;
	mo_attrs_remove(mo);
}

const struct mo_part mo_charlcd_part = { .add = mo_charlcd_add, .remove = mo_charlcd_remove };
