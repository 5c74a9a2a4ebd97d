// SPDX-License-Identifier: GPL-2.0
/* Names a display, and registers and removes its devices in order. */
#include <linux/idr.h>

#include "parts.h"

#define MO_NAME_TRIES		4
#define MO_PART(option, part)	PTR_IF(IS_REACHABLE(option), &(part))

/* The node comes last and goes first, so whoever sees it finds the rest in place. */
static const struct mo_part *const mo_parts[] = {
	MO_PART(CONFIG_GPIOLIB, mo_gpo_part),
	MO_PART(CONFIG_LEDS_CLASS_MULTICOLOR, mo_indicators_part),
	MO_PART(CONFIG_LEDS_CLASS, mo_key_light_part),
	MO_PART(CONFIG_BACKLIGHT_CLASS_DEVICE, mo_backlight_part),
	&mo_keypad_part,
	MO_PART(CONFIG_NVMEM, mo_nvmem_part),
	MO_PART(CONFIG_W1, mo_onewire_part),
	MO_PART(CONFIG_MATRIX_ORBITAL_CHARLCD, mo_charlcd_part),
	&mo_node_part,
};

static DEFINE_IDA(mo_ids);

static int mo_add_missing(struct mo_display *mo)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(mo_parts); i++) {
		const struct mo_part *part = mo_parts[i];
		int err;

		if (!part || mo->parts & BIT(i) || !mo_has(mo, part->needs))
			continue;
		err = part->add(mo);
		if (!err)
			mo->parts |= BIT(i);
		else if (err != -EOPNOTSUPP)
			return err;
	}
	return 0;
}

void mo_parts_remove(struct mo_display *mo)
{
	int i;

	for (i = ARRAY_SIZE(mo_parts) - 1; i >= 0; i--)
		if (mo->parts & BIT(i))
			mo_parts[i]->remove(mo);
	mo->parts = 0;

	if (mo->id >= 0)
		ida_free(&mo_ids, mo->id);
	mo->id = -1;
}

static int mo_add_named(struct mo_display *mo)
{
	int tries, err, id = -1;

	/* Another driver may have the name, or /dev/lcd's minor number. */
	for (tries = 0; tries < MO_NAME_TRIES; tries++) {
		id = ida_alloc_min(&mo_ids, id + 1, GFP_KERNEL);
		if (id < 0)
			return id;
		mo->id = id;
		snprintf(mo->name, sizeof(mo->name), id ? "lcd%d" : "lcd", id);

		err = mo_add_missing(mo);
		if (err)
			mo_parts_remove(mo);
		if (err != -EBUSY && err != -EEXIST)
			break;
	}
	return err;
}

int mo_parts_add(struct mo_display *mo)
{
	int err = mo->parts ? mo_add_missing(mo) : mo_add_named(mo);

	/* A bad property has had a message of its own. */
	if (err && err != -EINVAL)
		dev_err(mo->dev, "cannot register the display's devices: %pe\n", ERR_PTR(err));
	return err;
}
