// SPDX-License-Identifier: GPL-2.0
/* The kernel's charlcd core in place of the driver's node, on the same screen copy. */
#include <linux/slab.h>
#include <linux/string.h>

#include <charlcd.h>

#include "../compat.h"
#include "../screen/language.h"
#include "devices.h"

/* This is freed when its device is released. */
struct mo_charlcd {
	struct device dev;	/* has the attributes, since the core keeps its misc device */
	struct mo_attrs attrs;
	struct charlcd *lcd;
};

static struct mo_screen *mo_edit(struct charlcd *lcd)
{
	struct mo_charlcd *c = lcd->drvdata;

	return mo_text_begin(c->attrs.mo);
}

static int mo_edited(struct charlcd *lcd)
{
	struct mo_charlcd *c = lcd->drvdata;

	mo_text_commit(c->attrs.mo);
	return 0;
}

static void mo_charlcd_backlight(struct charlcd *lcd, enum charlcd_onoff on)
{
	struct mo_charlcd *c = lcd->drvdata;

	mo_edit(lcd);
	mo_light_switch(c->attrs.mo, on);
	mo_edited(lcd);
}

static int mo_charlcd_print(struct charlcd *lcd, int c)
{
	mo_screen_put(mo_edit(lcd), (u8)c);
	return mo_edited(lcd);
}

/* Past the end of a row, the arguments stop at its last column. lcd->addr is the true place. */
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

/* @esc starts at the escape's 'G'. The core wants 1 once the escape is complete. */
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

static void mo_charlcd_release(struct device *dev)
{
	kfree(container_of(dev, struct mo_charlcd, dev));
}

static int mo_charlcd_register(struct mo_charlcd *c)
{
	const struct mo_caps *caps = mo_caps(c->attrs.mo);
	int err;

	c->lcd = mo_charlcd_alloc();
	if (!c->lcd)
		return -ENOMEM;
	c->lcd->ops = &mo_charlcd_ops;
	c->lcd->width = caps->cols;
	c->lcd->height = caps->rows;
	c->lcd->drvdata = c;

	err = charlcd_register(c->lcd);
	if (err) {
		/* The core turned the backlight off as it gave up. */
		mo_charlcd_backlight(c->lcd, CHARLCD_ON);
		charlcd_free(c->lcd);
	}
	return err;
}

static void *mo_charlcd_add(struct mo_display *mo)
{
	struct mo_charlcd *c;
	int err;

	if (!mo_charlcd_serves(mo))
		return ERR_PTR(-EOPNOTSUPP);
	c = kzalloc(sizeof(*c), GFP_KERNEL);
	if (!c)
		return ERR_PTR(-ENOMEM);

	c->attrs.mo = mo;
	c->dev.parent = mo_dev(mo);
	c->dev.init_name = mo_name(mo);
	c->dev.groups = mo_groups;
	c->dev.release = mo_charlcd_release;
	dev_set_drvdata(&c->dev, &c->attrs.misc);
	err = device_register(&c->dev);
	if (err) {
		put_device(&c->dev);
		return ERR_PTR(err);
	}

	err = mo_charlcd_register(c);
	if (!err)
		return c;
	device_unregister(&c->dev);
	return ERR_PTR(err);
}

static void mo_charlcd_remove(void *data)
{
	struct mo_charlcd *c = data;

	charlcd_unregister(c->lcd);
	charlcd_free(c->lcd);
	device_unregister(&c->dev);
}

static void mo_charlcd_responding_changed(void *data)
{
	struct mo_charlcd *c = data;

	sysfs_notify(&c->dev.kobj, NULL, "responding");
}

const struct mo_part mo_charlcd_part = {
	.name = "node",
	.essential = true,
	.add = mo_charlcd_add,
	.remove = mo_charlcd_remove,
	.responding_changed = mo_charlcd_responding_changed,
};
